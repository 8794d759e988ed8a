//! The administrator's steps in a round. `name` is the prefix of the screenshots' names.

use crate::support::{Chromium, Folder, rows};

/// Creates the first administrator and a round, uploads its files, and opens it. Returns the
/// students' sign-up links.
pub(super) async fn set_up_round(
    admin: &Chromium,
    link: &str,
    folder: &Folder,
    rule: &str,
    name: &str,
) -> Vec<String> {
    admin.go(link).await;
    admin.look("setup").await;
    admin.join(link, Some("registrar")).await;
    admin.fill("#name", "Spring term").await;
    admin
        .find(&format!("input[value={rule}]"))
        .await
        .click()
        .await
        .unwrap();
    admin.fill("#questions", "5").await;
    admin.look("rounds").await;
    admin.follow("Create round").await;

    folder.write(
        "typo",
        &folder.read("courses").replacen("09:00", "9 o'clock", 1),
    );
    admin.tap("#kinds summary").await;
    admin
        .choose_files("#courses", &[folder.file("typo.csv")])
        .await;
    admin.follow("Upload").await;
    admin.wait_for("typo.csv, row 2, column start").await;
    admin.look("bad-upload").await;
    admin.follow("Discard the files").await;
    let files = ["courses.csv", "students.csv", "ratings.csv"].map(|name| folder.file(name));
    admin.choose_files("#dropped", &files).await;
    admin.follow("Upload").await;
    admin.look("preview").await;
    admin.follow("Store the files").await;
    // The dates are set by script, because the order of keys in a date field depends on the locale.
    admin
        .run("deadline.value = '2100-01-15T17:00'; first_day.value = '2100-02-01'; last_day.value = '2100-05-01'")
        .await;
    admin.fill("#zone", "America/New_York").await;
    admin.follow("Save dates").await;
    admin.look(&format!("{name}-draft")).await;
    let links = admin
        .download("Download sign-up links", "round-1-links.csv")
        .await;
    admin.follow("Open the round").await;
    rows(&links).iter().map(|row| row["link"].clone()).collect()
}

/// Checks the counts of participation, and visits the dashboard and the audit log.
pub(super) async fn inspect_open_round(admin: &Chromium, name: &str) {
    assert_eq!(
        admin.texts("#participation dd").await,
        ["12", "12", "12", "12", "1"]
    );
    admin.look(&format!("{name}-open")).await;
    for (link, page) in [("Dashboard", "dashboard"), ("Audit log", "log")] {
        admin.follow(link).await;
        admin.look(&format!("{name}-{page}")).await;
        admin.follow("← Spring term").await;
    }
}

/// Closes and allocates the round, and runs a trial with more seats in one section.
pub(super) async fn allocate_and_run_trial(admin: &Chromium, name: &str) {
    admin.follow("Close the round").await;
    admin.follow("Run the allocation").await;
    admin.wait_for("Download the CSV").await;
    admin.look(&format!("{name}-review")).await;
    admin.follow("Trial runs").await;
    admin.fill("#section0", "DEPT 101/01").await;
    admin.fill("#seats0", "9").await;
    admin.follow("Run the trial").await;
    admin.wait_for("DEPT 101/01: 2 → 9").await;
    admin.look(&format!("{name}-trials")).await;
    admin.follow("← Spring term").await;
}
