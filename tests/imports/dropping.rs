//! Dropping files and pasting cells: telling their kinds, and changing them in the preview.

use crate::support::{Office, Page};

const COURSES: &str = "Course Code,Title,Seats\nART 110,Drawing,2\nBIO 120,Cells,2\n";
const OTHER_COURSES: &str = "Course Code,Title,Seats\nMUS 140,Harmony,9\n";
const ROSTER: &str = "Student ID,Name,Email,max_courses\n\
    s1,Student 1,s1@example.edu,1\ns2,Student 2,s2@example.edu,1\n";
const RESPONSES: &str = "Timestamp,Email,1st choice,2nd choice\n\
    2040-01-10 09:00,s1@example.edu,Drawing,Cells\n2040-01-10 09:05,s2@example.edu,Cells,Drawing\n";
const OF_NO_KIND: &str = "Colour,Weight\nred,heavy\nblue,light\n";

/// Returns each file of a preview as its name and the kind that its menu shows.
fn kinds(preview: &Page) -> Vec<String> {
    let names = preview.texts(".staged h2");
    let kinds = preview.texts(".kind option[selected]");
    let pairs = names.iter().zip(kinds);
    pairs
        .map(|(name, kind)| format!("{name}: {kind}"))
        .collect()
}

/// Chooses `value` in the menu of kinds of the file with this name.
async fn choose_kind(office: &Office, preview: &Page, file: &str, value: &str) -> Page {
    let names = preview.texts(".staged h2");
    let position = names.iter().position(|name| name == file).expect(file);
    let menu = preview.attributes(".kind select", "name").remove(position);
    office.answer(preview, &[(&menu, value)]).await
}

#[tokio::test]
async fn dropped_files_are_told_apart_by_their_contents() {
    let office = Office::with_draft("welfare", 1).await;
    let files = [("c.csv", RESPONSES), ("b.csv", ROSTER), ("a.csv", COURSES)];
    let preview = office.drop_files(&files).await.ok();
    assert_eq!(
        kinds(&preview),
        [
            "a.csv: Courses",
            "b.csv: Students",
            "c.csv: Students' choices or ratings"
        ]
    );
    let rows = preview.texts("[aria-label*=ratings] tbody .becomes");
    assert!(
        rows[0].contains("s1") && rows[0].contains("ART 110"),
        "{rows:?}"
    );
    office
        .store(&preview)
        .await
        .shows(200, "2 sections · 4 seats · 2 students");
    assert_eq!(office.seats_of_draft().await, ["s1 ART 110", "s2 BIO 120"]);
}

#[tokio::test]
async fn pasted_cells_are_read_like_a_file() {
    let office = Office::with_draft("welfare", 1).await;
    office.paste(" \r\n").await.shows(422, "no file was chosen");
    let as_copied = |csv: &str| csv.replace(',', "\t").replace('\n', "\r\n");
    office.paste(&as_copied(COURSES)).await.ok();
    let preview = office.paste(&as_copied(ROSTER)).await;
    assert_eq!(
        kinds(&preview),
        ["Pasted cells: Courses", "Pasted cells 2: Students"]
    );
    office
        .store(&preview)
        .await
        .shows(200, "2 sections · 4 seats · 2 students");
}

#[tokio::test]
async fn a_file_of_no_known_kind_waits_while_the_others_are_read() {
    let office = Office::with_draft("welfare", 1).await;
    let files = [("a.csv", COURSES), ("odd.csv", OF_NO_KIND)];
    let preview = office.drop_files(&files).await.ok();
    assert_eq!(kinds(&preview), ["odd.csv: Choose", "a.csv: Courses"]);
    assert!(preview.texts(".alert li")[0].starts_with("odd.csv: "));
    assert!(preview.texts("[name=seal]").is_empty());

    let as_roster = choose_kind(&office, &preview, "odd.csv", "students").await;
    assert_eq!(kinds(&as_roster), ["a.csv: Courses", "odd.csv: Students"]);
    let without = choose_kind(&office, &as_roster, "odd.csv", "remove").await;
    assert_eq!(kinds(&without), ["a.csv: Courses"]);
    // The same form, sent a second time, finds nothing to remove.
    let again = choose_kind(&office, &as_roster, "odd.csv", "remove").await;
    assert_eq!(kinds(&again), ["a.csv: Courses"]);

    let emptied = choose_kind(&office, &again, "a.csv", "remove").await;
    assert_eq!(emptied.path, "/admin/rounds/1");
}

#[tokio::test]
async fn of_two_files_of_one_kind_neither_is_lost() {
    let office = Office::with_draft("welfare", 1).await;
    let files = [("a.csv", COURSES), ("b.csv", OTHER_COURSES)];
    let preview = office.drop_files(&files).await;
    preview.shows(
        200,
        "b.csv: looks like a courses file, but \"a.csv\" is read as that",
    );

    let swapped = choose_kind(&office, &preview, "b.csv", "courses").await;
    assert_eq!(kinds(&swapped), ["a.csv: Choose", "b.csv: Courses"]);
    choose_kind(&office, &swapped, "a.csv", "remove").await.ok();

    // A corrected file replaces the one of its name, and no other.
    let corrected = OTHER_COURSES.replace('9', "7");
    let preview = office.drop_files(&[("b.csv", &corrected)]).await;
    assert_eq!(kinds(&preview), ["b.csv: Courses"]);
    let later = office.drop_files(&[("c.csv", COURSES)]).await;
    assert_eq!(kinds(&later), ["b.csv: Choose", "c.csv: Courses"]);
    let swapped = choose_kind(&office, &later, "b.csv", "courses").await;
    let preview = choose_kind(&office, &swapped, "c.csv", "remove").await;
    office
        .store(&preview)
        .await
        .shows(200, "1 section · 7 seats");
}

#[tokio::test]
async fn an_open_round_keeps_dropped_responses_out() {
    let office = Office::with_draft("welfare", 1).await;
    let files = [("courses", COURSES), ("students", ROSTER)];
    office.upload(&files).await.ok();
    office.drop_files(&[("early.csv", RESPONSES)]).await.ok();
    office.press("Open the round").await.ok();

    let preview = office.drop_files(&[("late.csv", RESPONSES)]).await;
    for name in ["early.csv", "late.csv"] {
        let message = format!("{name}: looks like a ratings file, which only a draft takes");
        preview.shows(200, &message);
    }
    choose_kind(&office, &preview, "late.csv", "ratings")
        .await
        .shows(409, "not at that stage");
}

#[tokio::test]
async fn too_many_files_are_refused_together() {
    let office = Office::with_draft("welfare", 1).await;
    let names: Vec<String> = (0..21).map(|number| format!("{number}.csv")).collect();
    let files: Vec<(&str, &str)> = names.iter().map(|name| (&**name, OF_NO_KIND)).collect();
    office.drop_files(&files[..20]).await.ok();
    let refusal = office.drop_files(&files[20..]).await;
    refusal.shows(422, "more files than a preview can hold");
    assert_eq!(kinds(&office.page("/import").await).len(), 20);
}

#[tokio::test]
async fn a_dropped_files_text_stays_text() {
    const MARKUP: &str = "<b id=injected>x</b>";
    let office = Office::with_draft("welfare", 1).await;
    let responses =
        format!("Email,Rank [{MARKUP}],Rank [Chess],{MARKUP}\ns1@example.edu,1,2,{MARKUP}\n");
    let preview = office.drop_files(&[(MARKUP, &responses)]).await.ok();
    assert_eq!(preview.texts(".staged h2"), [MARKUP]);
    assert_eq!(preview.texts(".capacities label"), [MARKUP, "Chess"]);
    assert!(preview.texts("#injected").is_empty());
}
