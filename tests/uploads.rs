//! Uploading files: reporting bad rows, keeping accounts with the right people, and escaping the
//! text that users supply.

use crate::support::{Folder, Office, Visitor, rows};

#[tokio::test]
async fn a_bad_upload_names_its_row_and_changes_nothing() {
    let office = Office::with_draft("welfare", 2).await;
    let folder = Folder::generated(4);
    office
        .upload(&[("bids", "student,bundle,value\ns001,DEPT 101/01,50\n")])
        .await
        .shows(422, "Upload those two files first");
    office
        .upload(&[("ratings", &folder.read("ratings"))])
        .await
        .shows(422, "no capacity is known for DEPT 10");
    office.upload(&[]).await.shows(422, "Nothing was changed");
    for kind in ["students", "courses", "ratings"] {
        office
            .upload(&[(kind, &folder.read(kind))])
            .await
            .shows(200, &format!("my {kind}.csv"));
    }
    let state = async || {
        (
            office.page("").await.text(),
            office.page("/students").await.text(),
        )
    };
    let before = state().await;

    let more_students = folder.read("students") + "s999,Student 999,s999@example.edu,2,9\n";
    let bad_courses = folder.read("courses") + "DEPT 200,01,Course 200,lots,3,Mon,09:00,10:00\n";
    let refusal = office
        .upload(&[("students", &more_students), ("courses", &bad_courses)])
        .await;
    refusal.shows(
        422,
        "my courses.csv, row 14, column capacity: \"lots\" is not a usable number",
    );
    office
        .upload(&[("courses", "course,capacity\nOther,3\n")])
        .await
        .shows(422, "my ratings.csv, row 2, column course");
    office
        .upload(&[(
            "students",
            &(more_students.clone() + "Registrar,A name,,,\n"),
        )])
        .await
        .shows(422, "administrator's sign-in name");
    assert_eq!(state().await, before);

    office
        .upload(&[("students", &more_students)])
        .await
        .shows(200, "Of 5 students signed up 0 rated courses 3");
    office.press("Open the round").await.ok();
    office
        .upload(&[("students", &more_students)])
        .await
        .shows(409, "not at that stage");
}

#[tokio::test]
async fn a_student_keeps_one_account_and_nobody_inherits_it() {
    let mut office = Office::with_open_round("welfare", 2, &Folder::generated(2)).await;
    let student = office.student("s001").await;
    office.create_round("auction", 2).await;
    let upload = async |roster| {
        office
            .upload(&[("courses", "course,capacity\nA,1\n"), ("students", roster)])
            .await
    };
    upload("student,name,email\ns001,Student 900,s900@example.edu\n")
        .await
        .shows(422, "belongs to Student 001");

    upload("student\nS001\nmistake\n").await.ok();
    let links = office.links().await;
    assert_eq!(links["S001"], "", "a student with a password needs no link");
    upload("student\nS001\n").await.ok();
    let dropped = links["mistake"].strip_prefix(&office.server.url).unwrap();
    assert_eq!(
        Visitor::new(&office.server.url).get(dropped).await.status,
        410
    );

    assert_eq!(
        student.get(&office.round).await.status,
        404,
        "a draft is hidden"
    );
    office.press("Open the round").await.ok();
    assert_eq!(
        student.get("/").await.attributes(".rounds a", "href"),
        ["/rounds/2", "/rounds/1"]
    );
}

#[tokio::test]
async fn users_text_stays_text_in_pages_and_files() {
    /// Text that would inject HTML or SQL if it were not escaped.
    const MARKUP: &str = "</title><b id=injected>'; DROP TABLE round; --";
    let mut office = Office::with_draft("welfare", 1).await;
    let fields = [("name", MARKUP), ("rule", "welfare"), ("questions", "1")];
    office.round = office
        .admin
        .press("/admin", "Create round", &fields)
        .await
        .path
        .replace("/admin", "");
    let folder = Folder::with(&[
        (
            "courses",
            &format!(
                "course,title,capacity,days,start,end,{MARKUP}\n{MARKUP},@title,1,Mon,09:00,10:00,\n"
            ),
        ),
        (
            "students",
            &format!("student,name,email\ns1,{MARKUP},=1+1\n"),
        ),
    ]);
    let mut pages = vec![office.upload_folder(&folder).await];
    office.press("Open the round").await.ok();
    assert_eq!(
        rows(&office.press("Download sign-up links").await.body)[0]["email"],
        "'=1+1"
    );

    let student = office.student("s1").await;
    pages.push(student.get(&office.path("/questions")).await);
    student
        .submit(&pages[1], "Save and go on", &[("value", "50")])
        .await
        .ok();
    for page in ["", "/ratings", "/ranking", "/build?s=0"] {
        pages.push(student.get(&office.path(page)).await);
    }
    let seat = rows(&office.allocate().await).remove(0);
    assert_eq!(
        [&seat["course"], &seat["title"], &seat["email"]],
        [MARKUP, "'@title", "'=1+1"]
    );
    pages.extend([
        office.page("").await,
        office
            .page("/students?find=%22%3E%3Cb%20id=injected%3E")
            .await,
        office.admin.get("/admin").await,
    ]);
    for page in pages {
        page.shows(200, MARKUP);
        assert!(page.texts("#injected").is_empty(), "{}", page.path);
    }
}

#[tokio::test]
async fn an_id_that_passes_to_another_person_loses_its_password() {
    let office = Office::with_draft("welfare", 1).await;
    office
        .upload(&[("students", "student,name\n1,Student A\n2,Student B\n")])
        .await
        .ok();
    let first = office.student("1").await;
    let second = office.student("2").await;
    office
        .upload(&[("students", "student,name\n1,Student C\n2,student b\n")])
        .await
        .shows(200, "password and links are void");
    assert_eq!(first.get("/").await.path, "/login");
    second.get("/").await.shows(200, "You are signed up");
    assert_ne!(office.links().await["1"], "");
}

#[tokio::test]
async fn a_students_own_answers_replace_uploaded_ones() {
    let office = Office::with_draft("welfare", 2).await;
    let files = [
        ("courses", "course,capacity\nA,1\nB,1\n"),
        ("students", "student,max_courses\ns1,1\n"),
        ("bids", "student,bundle,value\ns1,A,900\ns1,B,200\n"),
        ("rankings", "student,bundle,rank\ns1,A,1\ns1,B,2\n"),
    ];
    office.upload(&files).await.ok();
    office.press("Open the round").await.ok();
    let student = office.student("s1").await;
    student
        .press(
            &office.path("/build?s=0"),
            "Save this schedule",
            &[("value", "10")],
        )
        .await
        .ok();
    student
        .get(&office.path("/ranking"))
        .await
        .shows(200, "Your score: 22.22");
    assert_eq!(rows(&office.allocate().await)[0]["course"], "B");
}
