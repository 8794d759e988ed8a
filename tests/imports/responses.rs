//! A round that is given a form's responses and nothing else.

use serde_json::{Value, json};

use crate::support::{Api, Office, Page};

const RESPONSES: &str = "Timestamp,Email,1st choice,2nd choice\n\
    2040-01-10 09:00,a@example.edu,Pottery,Chess\n\
    2040-01-10 09:05,b@example.edu,Chess,Pottery\n";

fn newer_responses() -> String {
    format!("{RESPONSES}2040-01-11 10:00,c@example.edu,Drama,Chess\n")
}

/// Returns each listed course with the number in its box.
fn capacities(preview: &Page) -> Vec<String> {
    let labels = preview.texts(".capacities label");
    let values = preview.attributes(".capacities [type=number]", "value");
    let mut pairs: Vec<String> = (labels.iter().zip(values))
        .map(|(label, value)| format!("{label}={value}"))
        .collect();
    pairs.sort();
    pairs
}

/// A draft that holds [`RESPONSES`], with three seats in each course and one course a student.
async fn office_with_responses() -> Office {
    let office = Office::with_draft("welfare", 1).await;
    let preview = office.drop_files(&[("form.csv", RESPONSES)]).await;
    let load = preview.answer_field("courses");
    let ready = office
        .answer(&preview, &[("all_seats", "3"), (&load, "1")])
        .await;
    office
        .store(&ready)
        .await
        .shows(200, "2 sections · 6 seats · 2 students");
    office
}

#[tokio::test]
async fn capacities_are_typed_for_each_course_or_for_all() {
    let office = Office::with_draft("welfare", 1).await;
    let preview = office.drop_files(&[("form.csv", &newer_responses())]).await;
    assert_eq!(capacities(&preview), ["Chess=", "Drama=", "Pottery="]);
    let chess = preview.answer_field("Chess");
    let load = preview.answer_field("courses");
    office
        .answer(&preview, &[(&chess, "a few")])
        .await
        .shows(422, "whole number");

    let partial = office
        .answer(&preview, &[(&chess, "4"), (&load, "1")])
        .await;
    partial.shows(200, "missing for 2 courses");
    assert!(partial.texts("[name=seal]").is_empty());
    let filled = office.answer(&partial, &[("all_seats", "9")]).await;
    assert_eq!(capacities(&filled), ["Chess=4", "Drama=9", "Pottery=9"]);
    let changed = office
        .answer(&filled, &[("all_seats", "6"), (&chess, "5")])
        .await;
    assert_eq!(capacities(&changed), ["Chess=5", "Drama=6", "Pottery=6"]);
    office
        .store(&changed)
        .await
        .shows(200, "3 sections · 17 seats · 3 students");
}

#[tokio::test]
async fn newer_responses_add_courses_and_students_and_keep_edits() {
    let office = office_with_responses().await;
    let edit = "/admin/rounds/1/edit?file=courses&row=Chess";
    let fields = [("capacity", "7"), ("title", "Openings")];
    office.admin.press(edit, "Save", &fields).await.ok();

    let preview = office
        .drop_files(&[("form (1).csv", &newer_responses())])
        .await;
    assert_eq!(capacities(&preview), ["Chess=7", "Drama=", "Pottery=3"]);
    let load = preview.answer_field("courses");
    let ready = office
        .answer(&preview, &[("all_seats", "1"), (&load, "2")])
        .await;
    office
        .store(&ready)
        .await
        .shows(200, "3 sections · 11 seats · 3 students");
    office.page("/sections").await.shows(200, "Openings");
    // The new number of courses holds for the earlier respondents too.
    assert_eq!(office.seats_of_draft().await.len(), 6);
    assert_eq!(
        office.reproduce_from_export().await,
        office.page("/assignments.csv").await.body
    );
}

#[tokio::test]
async fn responses_add_nothing_to_a_catalogue_or_roster_that_was_uploaded() {
    let office = office_with_responses().await;
    let files = [
        ("courses", "course,capacity\nPottery,1\nChess,1\n"),
        ("students", "student\na@example.edu\nb@example.edu\n"),
    ];
    office.upload(&files).await.ok();
    let preview = office
        .drop_files(&[("form.csv", &newer_responses())])
        .await
        .ok();
    assert!(capacities(&preview).is_empty());
    assert!(preview.texts("[name=seal]").is_empty());
    let causes = preview.texts(".cause, .problems").concat();
    assert!(causes.contains("c@example.edu"), "{causes}");
}

#[tokio::test]
async fn only_a_round_that_students_never_saw_returns_to_its_draft() {
    let step = async |office: &Office, name: &str| {
        let fields = [("round", "1"), ("step", name)];
        office.admin.post("/api/take_step", &fields).await
    };
    let empty = Office::with_draft("welfare", 1).await;
    step(&empty, "allocate_draft")
        .await
        .shows(409, "Upload the students' choices");

    let reopened = office_with_responses().await;
    reopened.seats_of_draft().await;
    reopened
        .press("Reopen for answers")
        .await
        .shows(200, "lottery");
    reopened.press("Close the round").await.ok();
    step(&reopened, "return_to_draft")
        .await
        .shows(409, "not at that stage");

    let published = office_with_responses().await;
    published.seats_of_draft().await;
    published.press("Publish the result").await.ok();
    published.press("Revise the allocation").await.ok();
    step(&published, "return_to_draft")
        .await
        .shows(409, "not at that stage");
}

#[tokio::test]
async fn a_draft_that_is_returned_to_has_the_answers_of_all_who_were_not_erased() {
    let office = office_with_responses().await;
    office.seats_of_draft().await;
    let fields = [("student", "a@example.edu"), ("sure", "on")];
    office.admin.post("/admin/erase", &fields).await.ok();
    office.press("Return to the draft").await.ok();
    let courses = "course,capacity\nPottery,1\nChess,1\n";
    office.upload(&[("courses", courses)]).await.ok();
    assert_eq!(office.seats_of_draft().await, ["b@example.edu Chess"]);
}

#[tokio::test]
async fn erasing_a_student_forgets_how_a_file_spelt_them() {
    let office = Office::with_draft("welfare", 1).await;
    let files = [
        ("courses", "course,capacity\nA,2\n"),
        ("students", "student\ns1\ns2\n"),
        ("ratings", "student,course,rating\nNickname,A,50\ns2,A,60\n"),
        (
            "glossary",
            "file,column,text,means\nratings,student,Nickname,s1\n",
        ),
    ];
    office.upload(&files).await.ok();
    office.preview(&files[..1]).await.shows(200, "Nickname");
    let fields = [("student", "s1"), ("sure", "on")];
    office.admin.post("/admin/erase", &fields).await.ok();
    assert!(
        !office
            .preview(&files[..1])
            .await
            .ok()
            .body
            .contains("Nickname")
    );
}

#[tokio::test]
async fn a_program_allocates_from_responses_alone() {
    let office = Office::with_draft("welfare", 1).await;
    let api = Api::with_token_of(&office.admin).await;
    let route = "POST /rounds/1/files";
    let (status, reply) = api.call(route, json!({ "ratings": RESPONSES })).await;
    assert_eq!(status, 422);
    let problems = reply["problems"].as_array().unwrap();
    assert!(
        problems
            .iter()
            .any(|problem| problem["column"] == "capacity"),
        "{reply}"
    );
    let asked: Vec<&Value> = (problems.iter())
        .flat_map(|problem| problem["questions"].as_array().unwrap())
        .map(|question| &question["column"])
        .collect();
    assert_eq!(asked, ["max_courses"]);

    let glossary = json!([
        { "file": "students", "column": "max_courses", "text": "", "means": 1 },
        { "file": "courses", "column": "capacity", "text": "", "means": 2 },
    ]);
    api.ok(route, json!({ "ratings": RESPONSES, "glossary": glossary }))
        .await;
    assert_eq!(
        api.get("/rounds/1").await["steps"],
        json!(["open", "allocate_draft"])
    );
    api.step(1, "allocate_draft").await;
    assert_eq!(api.settled(1).await["phase"], "allocated");

    api.step(1, "return_to_draft").await;
    api.ok(route, json!({ "ratings": newer_responses() })).await;
    api.step(1, "allocate_draft").await;
    api.settled(1).await;
    let schedules = Api::schedules(&api.get("/rounds/1/assignments").await);
    let seats: Vec<String> = schedules.into_values().flatten().collect();
    assert_eq!(seats, ["Pottery/", "Chess/", "Drama/"]);
}

#[tokio::test]
async fn columns_of_choices_that_are_not_recognised_are_chosen_from_their_menus() {
    let office = Office::with_draft("welfare", 1).await;
    let responses = "Email,Eka,Toka\na@example.edu,Pottery,Chess\nb@example.edu,Drama,Robotics\n";
    let preview = office.preview(&[("ratings", responses)]).await;
    let errors = preview.texts(".alert li");
    assert!(
        errors.len() == 1 && errors[0].contains("names no courses"),
        "{errors:?}"
    );

    let (first, second) = (preview.answer_field("Eka"), preview.answer_field("Toka"));
    let listed = office
        .answer(&preview, &[(&first, "choice_1"), (&second, "choice_2")])
        .await;
    assert_eq!(
        capacities(&listed),
        ["Chess=", "Drama=", "Pottery=", "Robotics="]
    );
}
