//! Whole rounds in Chromium, from the server's first start to the exported result. Every page on
//! the way is also checked for layout and accessibility.

mod admin;
mod preview;
mod student;
mod teacher;

use self::admin::{allocate_and_run_trial, inspect_open_round, set_up_round};
use self::student::{
    answer_questions, build_schedule, check_result, check_slider, rank_schedules, rate_courses,
    review_and_finish,
};
use crate::support::{Chromium, Folder, Server, Visitor};

#[tokio::test]
async fn a_welfare_round_runs_in_chromium() {
    run_whole_round("welfare", true).await;
}

#[tokio::test]
async fn an_auction_runs_in_chromium() {
    run_whole_round("auction", true).await;
}

#[tokio::test]
async fn a_round_runs_in_chromium_with_scripts_off() {
    run_whole_round("welfare", false).await;
}

/// Runs a round with the administrator and one student in Chromium, and the other students over
/// plain HTTP.
async fn run_whole_round(rule: &str, scripts: bool) {
    let mut server = Server::start("serve");
    let folder = Folder::generated(12);
    let name = if scripts { rule } else { "plain" };
    let admin = Chromium::start(scripts).await;
    let links = set_up_round(&admin, &server.setup_link(), &folder, rule, name).await;

    let student = Chromium::start(scripts).await;
    student.join(&links[0], None).await;
    student.look(&format!("{name}-overview")).await;
    student
        .wait_for("Friday 15 January 2100 at 17:00, America/New_York time")
        .await;
    rate_courses(&student, name).await;
    student.look(&format!("{name}-question")).await;
    if scripts && rule == "welfare" {
        check_slider(&student).await;
    }
    answer_questions(&student, &["70", "95", "40"]).await;
    let mut others = Vec::new();
    for link in &links[1..] {
        others.push(Visitor::join(&server.url, link, &[]).await);
    }
    let others_answer = async |count: usize| {
        for (number, other) in others.iter().enumerate() {
            for turn in 0..count {
                let value = (20 + (number * 17 + turn * 29) % 60).to_string();
                other
                    .press(
                        "/rounds/1/questions",
                        "Save and go on",
                        &[("value", &value)],
                    )
                    .await
                    .ok();
            }
        }
    };
    if rule == "auction" {
        student.wait_for("You have answered wave 1 of 2").await;
        student.look("auction-waiting").await;
    }
    others_answer(3).await;
    // The page of a bidder who waits for the next wave advances without a click.
    student.wait_for("Schedule 4").await;
    student.look(&format!("{name}-later-question")).await;
    answer_questions(&student, &["65", "80"]).await;
    others_answer(2).await;
    for rival in others.iter().filter(|_| rule == "auction") {
        rival
            .press(
                "/rounds/1/build?s=2",
                "Save this schedule",
                &[("value", "300")],
            )
            .await
            .ok();
    }
    rank_schedules(&student, name).await;
    build_schedule(
        &student,
        if rule == "auction" { "900.50" } else { "100" },
        name,
    )
    .await;
    review_and_finish(&student, name).await;

    admin.go(&format!("{}/admin/rounds/1", server.url)).await;
    inspect_open_round(&admin, name).await;
    allocate_and_run_trial(&admin, name).await;
    student.go(&server.url).await;
    student.wait_for("This round has closed").await;
    student.look(&format!("{name}-closed")).await;

    admin.find("#final").await.click().await.unwrap();
    admin.follow("Publish the result").await;
    let csv = admin
        .download("Download the CSV", "round-1-assignments.csv")
        .await;
    let schedules = folder.rules().check(&csv);
    admin.follow("Each student's schedule").await;
    admin.look(&format!("{name}-students")).await;

    student.go(&server.url).await;
    check_result(&student, &schedules, &csv, name).await;
    student.follow("Sign out").await;
    student.look("sign-in").await;
}
