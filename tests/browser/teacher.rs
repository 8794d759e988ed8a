//! A teacher who has one form export and nothing else gets an allocation, and invites nobody.

use crate::support::{Chromium, Folder, Server, rows};

/// Invented responses. The second student answered twice, and the later answer counts.
const RESPONSES: &str = "\
Timestamp,Email Address,Your name,1st choice,2nd choice,3rd choice,Anything else?
1/10/2040 9:00:00,a@example.edu,Student A,Pottery,Chess,Drama,
1/10/2040 9:02:00,b@example.edu,Student B,Pottery,Drama,Chess,
1/10/2040 9:03:00,c@example.edu,Student C,Pottery,Chess,Drama,Mornings are best
1/10/2040 9:07:00,d@example.edu,Student D,Drama,Pottery,Chess,
1/10/2040 9:30:00,b@example.edu,Student B,Chess,Drama,Pottery,I changed my mind
";
const LATE_RESPONSE: &str = "1/11/2040 8:00:00,e@example.edu,Student E,Robotics,Chess,Drama,\n";

#[tokio::test]
async fn a_teacher_allocates_from_one_form_export() {
    follow_the_teachers_path(true).await;
}

#[tokio::test]
async fn a_teacher_allocates_from_one_form_export_with_scripts_off() {
    follow_the_teachers_path(false).await;
}

async fn follow_the_teachers_path(scripts: bool) {
    let name = if scripts { "teacher" } else { "plain-teacher" };
    let mut server = Server::start("serve");
    let newer = format!("{RESPONSES}{LATE_RESPONSE}");
    let folder = Folder::with(&[("Clubs (Responses)", RESPONSES), ("Clubs (1)", &newer)]);
    let teacher = Chromium::start(scripts).await;
    teacher.join(&server.setup_link(), Some("teacher")).await;
    teacher.fill("#name", "Clubs").await;
    teacher.follow("Create round").await;
    teacher.look(&format!("{name}-empty")).await;

    upload(&teacher, &folder, "Clubs (Responses).csv").await;
    let mut courses = teacher.texts(".capacities label").await;
    courses.sort();
    assert_eq!(courses, ["Chess", "Drama", "Pottery"]);
    assert_eq!(teacher.texts(".question legend").await.len(), 1);
    teacher.look(&format!("{name}-asked")).await;
    teacher.fill("#all_seats", "1").await;
    teacher
        .fill(".capacities li:has([value=Pottery]) [type=number]", "2")
        .await;
    teacher.fill(".question input[name^=means]", "1").await;
    teacher.follow("Read them this way").await;
    teacher.look(&format!("{name}-ready")).await;
    teacher.follow("Store the files").await;
    teacher.look(&format!("{name}-draft")).await;
    let first = ["a Pottery", "b Chess", "c Pottery", "d Drama"];
    assert_eq!(allocate(&teacher).await, first);
    teacher.look(&format!("{name}-allocated")).await;

    teacher.follow("Return to the draft").await;
    upload(&teacher, &folder, "Clubs (1).csv").await;
    teacher
        .wait_for("The number of seats is missing for 1")
        .await;
    teacher.look(&format!("{name}-newer")).await;
    teacher.fill("#all_seats", "5").await;
    teacher.follow("Read them this way").await;
    teacher.follow("Store the files").await;
    assert_eq!(
        allocate(&teacher).await,
        [&first[..], &["e Robotics"]].concat()
    );

    teacher.follow("Audit log").await;
    let log = teacher.texts("td:nth-child(3)").await;
    assert!(log.contains(&"returned to the draft".to_owned()), "{log:?}");
    for action in ["opened", "made links", "sent mail"] {
        assert!(!log.contains(&action.to_owned()), "{log:?}");
    }
}

async fn upload(teacher: &Chromium, folder: &Folder, file: &str) {
    teacher.choose_files("#dropped", &[folder.file(file)]).await;
    teacher.follow("Upload").await;
}

/// Allocates the draft, and returns each downloaded seat as an address's first part and a course.
async fn allocate(teacher: &Chromium) -> Vec<String> {
    teacher.follow("Allocate now").await;
    teacher.wait_for("Download the CSV").await;
    let csv = teacher
        .download("Download the CSV", "round-1-assignments.csv")
        .await;
    let seats = rows(&csv).into_iter();
    seats
        .map(|row| {
            format!(
                "{} {}",
                row["email"].replace("@example.edu", ""),
                row["course"]
            )
        })
        .collect()
}
