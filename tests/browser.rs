//! Whole rounds in Chromium, from the first start to the exported file.

use fantoccini::key::Key;

use crate::support::{Chromium, Folder, Server, Visitor, eventually, rows};

#[tokio::test]
async fn a_welfare_round_runs_in_chromium() {
    whole_round("welfare", true).await;
}

#[tokio::test]
async fn an_auction_runs_in_chromium() {
    whole_round("auction", true).await;
}

#[tokio::test]
async fn a_round_runs_in_chromium_with_scripts_off() {
    whole_round("welfare", false).await;
}

async fn whole_round(rule: &str, scripts: bool) {
    let (mut server, folder) = (Server::start("serve"), Folder::generated(12));
    let name = if scripts { rule } else { "plain" };
    let admin = Chromium::start(scripts).await;
    let links = set_up(&admin, &server.setup_link(), &folder, rule, name).await;

    let student = Chromium::start(scripts).await;
    student.join(&links[0], None).await;
    rate(&student, scripts, name).await;
    student.follow(if rule == "auction" { "Bid on schedules" } else { "Score schedules" }).await;
    student.look(&format!("{name}-question")).await;
    if scripts && rule == "welfare" {
        student.fill("#value", "30").await;
        student.revealed("input[type=range]").await.send_keys(&Key::Right).await.unwrap();
        assert_eq!(student.value("#value").await, "31", "the slider and the field follow each other");
    }
    answer(&student, &["70", "95", "40"]).await;
    let mut others = Vec::new();
    for link in &links[1..] {
        others.push(Visitor::join(&server.url, link, &[]).await);
    }
    let others_answer = async |count: usize| {
        for (number, other) in others.iter().enumerate() {
            for turn in 0..count {
                let value = (20 + (number * 17 + turn * 29) % 60).to_string();
                other.press("/rounds/1/questions", "Save and go on", &[("value", &value)]).await.ok();
            }
        }
    };
    if rule == "auction" {
        student.wait_for("You have answered wave 1 of 2").await;
        student.look("auction-waiting").await;
    }
    others_answer(3).await;
    eventually("the next questions", async || {
        student.go(&format!("{}/rounds/1/questions", server.url)).await;
        student.texts("h2").await.concat().contains("Schedule 4")
    })
    .await;
    answer(&student, &["65", "80"]).await;
    others_answer(2).await;
    for rival in others.iter().filter(|_| rule == "auction") {
        rival.press("/rounds/1/build?s=2", "Save this schedule", &[("value", "300")]).await.ok();
    }
    push_and_rank(&student, if rule == "auction" { "900.50" } else { "100" }, name).await;

    admin.go(&format!("{}/admin/rounds/1", server.url)).await;
    assert_eq!(admin.texts("#participation dd").await, ["12", "12", "12", "12", "1"]);
    admin.look(&format!("{name}-open")).await;
    admin.follow("Close the round").await;
    admin.follow("Run the allocation").await;
    admin.wait_for("Download the CSV").await;
    admin.look(&format!("{name}-review")).await;
    student.go(&server.url).await;
    student.wait_for("This round has closed").await;
    student.look(&format!("{name}-closed")).await;

    admin.find("#final").await.click().await.unwrap();
    admin.follow("Publish the result").await;
    let csv = admin.download("Download the CSV", "round-1-assignments.csv").await;
    let schedules = folder.rules().check(&csv);
    admin.follow("Each student's schedule").await;
    admin.look(&format!("{name}-students")).await;

    student.go(&server.url).await;
    assert!(!schedules["s001"].is_empty());
    assert_eq!(student.texts(".legend strong").await, schedules["s001"]);
    assert_eq!(student.texts("#payment").await.first(), rows(&csv)[0].get("payment"));
    assert_ne!(student.texts("#payment").await, ["0.00"]);
    student.look(&format!("{name}-result")).await;
    student.follow("Sign out").await;
    student.look("sign-in").await;
}

/// From the first start to an open round. Returns the students' links.
async fn set_up(admin: &Chromium, link: &str, folder: &Folder, rule: &str, name: &str) -> Vec<String> {
    admin.go(link).await;
    admin.look("setup").await;
    admin.join(link, Some("registrar")).await;
    admin.fill("#name", "Spring term").await;
    admin.find(&format!("input[value={rule}]")).await.click().await.unwrap();
    admin.fill("#questions", "5").await;
    admin.look("rounds").await;
    admin.follow("Create round").await;

    let choose = async |kind: &str, file: &str| {
        admin.find(&format!("#{kind}")).await.send_keys(folder.file(file).to_str().unwrap()).await.unwrap();
    };
    folder.write("typo", &folder.read("courses").replacen("09:00", "9 o'clock", 1));
    choose("courses", "typo.csv").await;
    admin.follow("Upload").await;
    admin.wait_for("typo.csv, row 2, column start").await;
    admin.look("bad-upload").await;
    for kind in ["courses", "students", "ratings"] {
        choose(kind, &format!("{kind}.csv")).await;
    }
    admin.follow("Upload").await;
    admin.look(&format!("{name}-draft")).await;
    let links = admin.download("Download sign-up links", "round-1-links.csv").await;
    admin.follow("Open the round").await;
    rows(&links).iter().map(|row| row["link"].clone()).collect()
}

async fn rate(student: &Chromium, scripts: bool, name: &str) {
    student.follow("Rate courses").await;
    for (field, rating) in [("#s0", "90"), ("#s3", "40"), ("#s4", "75"), ("#s7", "0"), ("#s8", "60"), ("#s11", "80")] {
        student.fill(field, rating).await;
    }
    student.look(&format!("{name}-ratings")).await;
    if scripts {
        student.revealed("#filter").await.send_keys("course 103").await.unwrap();
        assert_eq!(student.texts(".course legend").await, ["DEPT 103 Course 103"]);
    } else {
        assert!(!student.find("#filter").await.is_displayed().await.unwrap());
    }
    student.follow("Save ratings").await;
    student.wait_for("6 sections rated").await;
    student.look(&format!("{name}-overview")).await;
}

async fn answer(student: &Chromium, values: &[&str]) {
    for value in values {
        assert!(!student.texts(".week .block").await.is_empty(), "the question is a timetable");
        student.fill("#value", value).await;
        student.follow("Save and go on").await;
    }
}

async fn push_and_rank(student: &Chromium, value: &str, name: &str) {
    student.follow("Add a schedule of your own").await;
    for section in ["#s2", "#s5"] {
        student.find(section).await.click().await.unwrap();
    }
    student.follow("Show this week").await;
    student.fill("#value", value).await;
    student.look(&format!("{name}-build")).await;
    student.follow("Save this schedule").await;
    assert_eq!(student.texts(".ranking .card:first-child .legend strong").await, ["DEPT 102/01", "DEPT 104/01"]);
    student.fill(".ranking .card:last-child input", "2").await;
    student.look(&format!("{name}-ranking")).await;
    student.follow("Save ranking").await;
    student.wait_for("schedules ranked").await;
}
