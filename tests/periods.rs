//! Timetables that name periods or blocks in place of clock times.

use crate::support::{Chromium, Folder, Office, rows};

fn folder() -> Folder {
    Folder::with(&[
        (
            "courses",
            "course,capacity,periods\nART,5,Mon Wed 3\nBIO,5,Wed 3; Fri 4\nCHE,5,B\n",
        ),
        ("students", "student,max_courses\ns1,3\n"),
        (
            "ratings",
            "student,course,rating\ns1,ART,90\ns1,BIO,60\ns1,CHE,50\n",
        ),
    ])
}

#[tokio::test]
async fn a_student_sees_periods_and_never_a_clock_time() {
    let office = Office::with_open_round("welfare", 1, &folder()).await;
    let student = office.student("s1").await;
    let catalogue = student.get("/rounds/1/ratings").await;
    for details in [
        "Mon Wed period 3",
        "Wed period 3 · Fri period 4",
        "Period B",
    ] {
        catalogue.shows(200, details);
    }
    assert!(catalogue.texts("select#time").is_empty());
    let friday = student.get("/rounds/1/ratings?day=Friday").await.text();
    assert!(
        friday.contains("BIO") && !friday.contains("ART"),
        "{friday}"
    );
    let morning = student.get("/rounds/1/ratings?time=Morning").await.text();
    assert!(!morning.contains("BIO"), "{morning}");
    let clash = student.get("/rounds/1/build?s=0&s=1").await;
    clash.shows(200, "ART and BIO both meet on Wed in period 3");

    // Whole days are blocked by the clock, which says nothing about periods.
    let week: Vec<String> = (0..7).map(|day| format!("on[s{day}]")).collect();
    let ticked: Vec<(&str, &str)> = week.iter().map(|day| (day.as_str(), "on")).collect();
    let limits = student
        .press("/rounds/1/limits", "Block this time", &ticked)
        .await;
    limits.shows(200, "They rule out 0 sections");
    assert_eq!(office.allocated_courses().await, ["ART", "CHE"]);

    office.press("Publish the result").await.ok();
    let result = student.get("/rounds/1").await;
    result.shows(200, "Mon Wed period 3");
    for page in [catalogue, clash, result] {
        let text = page.text();
        for words in ["No fixed time", "00:", "Add to your calendar"] {
            assert!(!text.contains(words), "{words} in {text}");
        }
    }
    let classes = office
        .page("/export?list=classes&format=csv")
        .await
        .ok()
        .body;
    assert_eq!(rows(&classes)[0]["meets"], "Mon Wed 3");
}

#[tokio::test]
async fn periods_are_edited_copied_and_exported() {
    let office = Office::with_open_round("welfare", 1, &folder()).await;
    let edit = "/admin/rounds/1/edit?file=courses&row=BIO";
    let form = office.admin.get(edit).await;
    assert_eq!(form.attributes("#periods", "value"), ["Wed 3; Fri 4"]);
    let sections = office
        .admin
        .submit(&form, "Save", &[("periods", "B")])
        .await
        .ok();
    assert_eq!(
        sections.texts("tbody td:last-child"),
        ["Mon Wed 3", "B", "B"]
    );
    assert!(!sections.text().contains("no fixed time"));

    assert_eq!(office.allocated_courses().await, ["ART", "BIO"]);
    assert_eq!(
        office.reproduce_from_export().await,
        office.page("/assignments.csv").await.body
    );
    let fields = [("round", "1"), ("name", "Next term")];
    office.admin.post("/api/copy_round", &fields).await.ok();
    let copy = office.admin.get("/admin/rounds/2/sections").await;
    assert_eq!(copy.texts("tbody td:last-child"), ["Mon Wed 3", "B", "B"]);
}

#[tokio::test]
async fn pages_with_periods_hold_together_in_chromium() {
    let office = Office::with_open_round("welfare by comparisons", 1, &folder()).await;
    let student = Chromium::start(true).await;
    student.join(&office.links().await["s1"], None).await;
    for (page, words) in [
        ("ratings", "Mon Wed period 3"),
        ("limits", "Periods have no clock times"),
        ("questions", "period 3"),
    ] {
        student
            .go(&format!("{}/rounds/1/{page}", office.server.url))
            .await;
        student.wait_for(words).await;
        student.look(&format!("periods-{page}")).await;
    }
    office.allocate().await;
    office.press("Publish the result").await.ok();
    student.go(&format!("{}/rounds/1", office.server.url)).await;
    student.wait_for("Period B").await;
    student.look("periods-result").await;
}
