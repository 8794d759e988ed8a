//! Importing files: the preview, its questions about unfamiliar columns, and importing again into a
//! round that has begun.

mod dropping;
mod editing;
mod questions;
mod responses;

use crate::support::{Chromium, Folder, Office, PASSWORD, rows};

/// A catalogue with a title line, semicolons, no capacities, and headers and times in a language
/// that Allot does not know.
const FOREIGN_CATALOGUE: &str = "Luennot\nKurssi;Nimi;Aika\nMAT 101;Algebra;Aamun vuoro\nBIO 102;Botanik;Aamun vuoro\nKEM 103;Chemie;Mon 14:00-15:30\n";

#[tokio::test]
async fn a_foreign_catalogue_gets_in_by_answering_questions_in_chromium() {
    let office = Office::with_draft("welfare", 1).await;
    let folder = Folder::with(&[("courses", FOREIGN_CATALOGUE)]);
    let admin = Chromium::start(true).await;
    admin
        .go(&format!("{}/admin/rounds/1", office.server.url))
        .await;
    admin.fill("#login", "registrar").await;
    admin.fill("#password", PASSWORD).await;
    admin.follow("Sign in").await;
    admin.tap("#kinds summary").await;
    admin
        .choose_files("#courses", &[folder.file("courses.csv")])
        .await;
    admin.follow("Upload").await;
    admin.look("preview-columns").await;

    let preview = office.page("/import").await;
    preview.shows(200, "Kurssi = course; Nimi = title; Aika = meets");
    for (header, column) in [("Kurssi", "course"), ("Nimi", "title"), ("Aika", "meets")] {
        let menu = preview.column_menu(header);
        admin.tap(&format!("#{menu} [value={column}]")).await;
    }
    let seats = preview.answer_field("How many seats");
    admin.fill(&format!("#{seats}"), "20").await;
    admin.follow("Read them this way").await;
    admin
        .expect(".question legend", &["When is “Aamun vuoro”?"])
        .await;
    admin.fill(".question input[id]", "TR 8-9:30 AM").await;
    admin.follow("Read them this way").await;
    admin
        .expect(
            "[aria-label=Sections] tr:nth-child(1) td",
            &["BIO 102", "Botanik", "20", "Tue Thu 08:00-09:30"],
        )
        .await;
    admin.look("preview-understood").await;
    office.page("").await.shows(200, "0 sections");

    admin.follow("Store the files").await;
    admin.follow("See the sections").await;
    admin.look("sections").await;
    admin.follow("KEM 103").await;
    admin.fill("#meets", "Mon 15:30-14:00").await;
    admin.follow("Save").await;
    admin.wait_for("ends before it starts").await;
    admin.look("edit-section").await;
    admin.fill("#meets", "F 2-3 PM").await;
    admin.follow("Save").await;
    admin.wait_for("Fri 14:00-15:00").await;

    // On a second upload the earlier answers still apply, and the manual edit shows as a change.
    let again = office.preview(&[("courses", FOREIGN_CATALOGUE)]).await;
    assert_eq!(
        again.texts("[aria-label=Changes] td"),
        ["KEM 103", "meets", "Fri 14:00-15:00", "Mon 14:00-15:30"]
    );
}

#[tokio::test]
async fn importing_again_into_an_open_round_keeps_the_answers() {
    let folder = Folder::with(&[
        ("courses", "course,capacity\nB,1\nC,1\nD,1\n"),
        ("students", "student,max_courses\nleaver,1\nstayer,2\n"),
        (
            "ratings",
            "student,course,rating\nleaver,B,100\nstayer,B,50\n",
        ),
    ]);
    let office = Office::with_open_round("welfare", 2, &folder).await;
    let student = office.student("stayer").await;
    let old_page = student.press("/rounds/1/ratings", "s2:80", &[]).await;
    for (query, value) in [("s=0&s=2", "90"), ("s=1", "95")] {
        student
            .press(
                &format!("/rounds/1/build?{query}"),
                "Save this schedule",
                &[("value", value)],
            )
            .await
            .ok();
    }
    office
        .preview(&[("ratings", "student,course,rating\nstayer,B,1\n")])
        .await
        .shows(409, "not at that stage");

    let preview = office
        .preview(&[
            ("courses", "course,Seats\nA,1\nB,1\nD,2\n"),
            ("students", "student,max_courses\njoiner,1\nstayer,2\n"),
        ])
        .await;
    preview.shows(
        200,
        "1 section added, 1 changed, 1 removed. 1 student added, 0 changed, 1 removed.",
    );
    preview.shows(200, "Delete for good the answers of 1 student");
    office
        .admin
        .submit(&preview, "Store the files", &[])
        .await
        .ok();
    office
        .admin
        .submit(&preview, "Store the files", &[])
        .await
        .shows(409, "have changed since");

    // Adding section A shifted the indexes, so those on the old page refer to other sections.
    student
        .submit(&old_page, "s0:0", &[])
        .await
        .shows(409, "have changed since");
    assert_eq!(
        student
            .get("/rounds/1/ratings")
            .await
            .attributes(".rating [type=number]", "value"),
        ["", "50", "80"]
    );
    student
        .press(
            "/rounds/1/build?s=0&s=3",
            "Save this schedule",
            &[("value", "20")],
        )
        .await
        .ok();
    let answers = student.get("/rounds/1/answers").await;
    assert_eq!(answers.texts(".rows label"), ["B + D", "C", "A + D"]);
    answers.shows(200, "C is no longer on offer");
    office
        .student("joiner")
        .await
        .press("/rounds/1/ratings", "s0:60", &[])
        .await
        .ok();

    let seats = rows(&office.allocate().await);
    let seats: Vec<String> = seats
        .iter()
        .map(|row| format!("{} {}", row["student"], row["course"]))
        .collect();
    assert_eq!(seats, ["joiner A", "stayer B", "stayer D"]);
    office
        .preview(&[("courses", "course,capacity\nA,1\n")])
        .await
        .shows(409, "not at that stage");
}
