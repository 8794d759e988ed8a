//! The preview's questions: asking once, suggesting, and changing an earlier answer.

use crate::support::{Office, Page};

const COURSES: &str = "course,title,capacity\nART 110,Pottery,2\nBIO 120,Gardening,2\n";
const ROSTER: &str = "student,max_courses\ns1,1\ns2,1\n";

/// Previews responses in which two students misspell one course.
async fn preview_near_miss(office: &Office) -> Page {
    let responses = "student,1st choice,2nd choice\ns1,Potery,Gardening\ns2,Gardening,Potery\n";
    let files = [
        ("courses", COURSES),
        ("students", ROSTER),
        ("ratings", responses),
    ];
    office.preview(&files).await.ok()
}

#[tokio::test]
async fn a_suggestion_is_offered_once_and_saved_only_when_it_is_chosen() {
    let office = Office::with_draft("welfare", 1).await;
    let preview = preview_near_miss(&office).await;
    let prompts = preview.texts(".question legend");
    assert!(
        prompts.len() == 1 && prompts[0].contains("Potery"),
        "{prompts:?}"
    );
    assert!(
        preview.texts(".alert").is_empty(),
        "it is not also an error"
    );

    let untouched = office.answer(&preview, &[]).await;
    assert_eq!(untouched.texts(".question legend"), prompts);

    let suggested = ".question label:has(.badge) input";
    let name = preview.attributes(suggested, "name").remove(0);
    let value = preview.attributes(suggested, "value").remove(0);
    let answered = office.answer(&preview, &[(&name, &value)]).await;
    assert!(answered.texts(".question").is_empty());
    office.store(&answered).await.ok();
    assert_eq!(office.seats_of_draft().await, ["s1 ART 110", "s2 BIO 120"]);
}

#[tokio::test]
async fn an_earlier_answer_can_be_corrected_and_forgotten() {
    let office = Office::with_draft("welfare", 1).await;
    let courses = "course,capacity\nA,lots\nB,lots\n";
    let preview = office.preview(&[("courses", courses)]).await;
    let wrong = office
        .answer(&preview, &[(&preview.answer_field("lots"), "many")])
        .await;
    assert_eq!(
        wrong.attributes(".question [name^=means]", "value"),
        ["many"]
    );
    assert!(wrong.texts(".cause[open]")[0].contains("\"many\""));

    let right = office
        .answer(&wrong, &[(&wrong.answer_field("lots"), "30")])
        .await;
    let changed = office
        .answer(&right, &[(&right.answer_field("lots"), "40")])
        .await;
    assert_eq!(
        changed.texts("[aria-label=Sections] td:nth-child(2)"),
        ["40", "40"]
    );
    let forgotten = office
        .answer(&changed, &[(&changed.answer_field("lots"), "")])
        .await;
    assert_eq!(
        forgotten.attributes(".question [name^=means]", "value"),
        [""]
    );
}

#[tokio::test]
async fn a_column_that_is_asked_about_has_no_second_menu_and_can_be_left_out() {
    let office = Office::with_draft("welfare", 1).await;
    let courses = "course,capacity,Xyz\nA,1,Mon 09:00-10:00\nB,1,Tue 11:00-12:00\n";
    let preview = office.preview(&[("courses", courses)]).await;
    assert_eq!(preview.texts("[value='courses header Xyz']").len(), 1);
    assert_eq!(preview.texts(".first-rows thead a"), ["See the question"]);

    let left_out = office
        .answer(&preview, &[(&preview.answer_field("Xyz"), "(left out)")])
        .await;
    assert!(left_out.texts(".question").is_empty());
    left_out.shows(200, "no fixed time");
    let read = office
        .answer(&left_out, &[(&left_out.answer_field("Xyz"), "meets")])
        .await;
    assert_eq!(
        read.texts("[aria-label=Sections] td:nth-child(3)"),
        ["Mon 09:00-10:00", "Tue 11:00-12:00"]
    );
}

#[tokio::test]
async fn storing_with_a_new_answer_shows_its_effect_first() {
    let office = Office::with_draft("welfare", 1).await;
    let preview = office.preview(&[("courses", COURSES)]).await;
    let menu = preview.answer_field("title");
    let again = office
        .admin
        .submit(&preview, "Store the files", &[(&menu, "")])
        .await;
    again.shows(200, "Nothing is stored yet");
    office.page("").await.shows(200, "0 sections");
    office
        .store(&preview)
        .await
        .shows(409, "have changed since");

    office.store(&again).await.shows(200, "2 sections");
    assert!(!office.page("/sections").await.text().contains("Pottery"));
}
