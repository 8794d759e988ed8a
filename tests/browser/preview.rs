//! The preview in Chromium, with every kind of thing that it can ask.

use crate::support::{Chromium, Folder, Office};

const COURSES: &str = "Course Code,Title,Seats,Xyz\n\
    ART 110,Pottery,2,Mon 09:00-10:00\nBIO 120,Gardening,2,Tue 11:00-12:00\n";
const RESPONSES: &str = "Timestamp,Student ID,1st choice,2nd choice\n\
    2040-01-10 09:00,s1,Potery,Gardening\n2040-01-10 09:05,s2,Gardening,Pottery\n";

#[tokio::test]
async fn dropped_and_pasted_files_are_settled_in_chromium() {
    let office = Office::with_draft("welfare", 1).await;
    let odd = "Colour,Weight\nred,heavy\n";
    let folder = Folder::with(&[("term", COURSES), ("form", RESPONSES), ("odd", odd)]);
    let admin = Chromium::start(true).await;
    admin
        .go(&format!("{}/admin/rounds/1", office.server.url))
        .await;
    admin.sign_in("registrar").await;
    let files = ["term.csv", "form.csv", "odd.csv"].map(|name| folder.file(name));
    admin.choose_files("#dropped", &files).await;
    admin.tap("#paste summary").await;
    // A tab that is typed would move the focus, where one that is pasted does not.
    admin.run("pasted.value = 'Student ID\\tName\\tmax_courses\\ns1\\tStudent 1\\t1\\ns2\\tStudent 2\\t1'").await;
    admin.tap("#kinds summary").await;
    admin.look("upload-unfolded").await;
    admin.follow("Upload").await;
    let names = ["odd.csv", "term.csv", "Pasted cells", "form.csv"];
    admin.expect(".staged h2", &names).await;
    admin.look("preview-questions").await;

    admin.tap(".kind [value=remove]").await;
    // Each pass accepts what is suggested. A file may be read only once an earlier one can be.
    for _ in 0..2 {
        let count = admin.texts(".question").await.len();
        for position in 0..count {
            admin
                .tap(&format!("#question{position} label:has(.badge)"))
                .await;
        }
        admin.follow("Read them this way").await;
    }
    admin.wait_for("Mon 09:00-10:00").await;
    admin.tap(".other-files summary").await;
    admin.look("preview-settled").await;
    admin.follow("Store the files").await;
    assert_eq!(office.seats_of_draft().await, ["s1 ART 110", "s2 BIO 120"]);
}
