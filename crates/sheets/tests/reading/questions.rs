//! One answer settles a doubt on however many rows it stands, and each cause is reported once.

use allot_sheets::Kind;

use crate::support::{questions, read_answered, sections_of};

/// A header over 40 rows, in which `{n}` is the row's number and `{odd}` is whether that is odd.
fn catalogue(header: &str, row: &str) -> String {
    let fill = |n: usize| {
        row.replace("{n}", &n.to_string())
            .replace("{odd}", &(n % 2).to_string())
    };
    let rows: Vec<String> = (10..50).map(fill).collect();
    format!("{header}\n{}\n", rows.join("\n"))
}

#[test]
fn one_answer_settles_every_row() {
    // The header and a row, the question, its answer, and the row in Allot's own columns.
    let cases = [
        (
            "Code,Cap,Time",
            "C{n},9,Mon 1:{n}-3:00",
            "clock,",
            "12-hour",
            "C{n},,9,Mon 13:{n}-15:00",
        ),
        (
            "Code,Cap,Time",
            "C{n},9,Mon-Wed 13:{n}-15:00",
            "day_dash,",
            "through",
            "C{n},,9,MTW 13:{n}-15:00",
        ),
        (
            "Code,Cap,Time",
            "C{n},9,Środa 13:{n}-15:00",
            "word,Środa",
            "Wed",
            "C{n},,9,W 13:{n}-15:00",
        ),
        (
            "Code,Cap,Time",
            "C{n},9,Week {n}",
            "meets,week #",
            "TBA",
            "C{n},,9,",
        ),
        (
            "Code,Cap,Days,Time",
            "C{n},9,,13:{n}-15:00",
            "incomplete_meetings,",
            "no meeting",
            "C{n},,9,",
        ),
        (
            "Code,Cap,Days,Start",
            "C{n},9,Mon,13:{n}",
            "duration,",
            "60",
            "C{n},,9,Mon 13:{n}-14:{n}",
        ),
        (
            "Code,Cap",
            "C{n},3 of {n}",
            "capacity,# of #",
            "#2",
            "C{n},,{n},",
        ),
        (
            "Code,Cap,Status",
            "C{n},9,C",
            "status,C",
            "cancelled",
            "C{n},,0,",
        ),
        (
            "Code,Cap,Held On,Held At",
            "C{n},9,Mon,13:{n}-15:00",
            "guesses,Held On = days; Held At = meets",
            "yes",
            "C{n},,9,Mon 13:{n}-15:00",
        ),
        (
            "Code,Cap,Remark",
            "C{n},9,Cancelled",
            "header,Remark",
            "status",
            "C{n},,0,",
        ),
        (
            "Code,Cap,Time,Lab",
            "C{n},9,M 9:00-10:00,F 13:{n}-15:00",
            "header,Lab",
            "meets_2",
            "C{n},,9,M 9:00-10:00; F 13:{n}-15:00",
        ),
        (
            "Code,Cap,Term",
            "C{n},9,Fall Quarter - 2027\nC{n},5,Spring",
            "chosen_term,",
            "Spring",
            "C{n},,5,",
        ),
    ];
    for (header, row, asked, answer, plain_row) in cases {
        let export = catalogue(header, row);
        let problems = read_answered(&[(Kind::Courses, &export)], "").expect_err(row);
        assert_eq!(problems.len(), 1, "{problems:#?}");
        assert_eq!(questions(&problems), [format!("courses,{asked},…")]);
        let contents = read_answered(
            &[(Kind::Courses, &export)],
            &format!("courses,{asked},{answer}"),
        )
        .expect(row);
        let expected = sections_of(&catalogue("course,section,capacity,meets", plain_row));
        assert_eq!(contents.faculty.sections(), expected, "{row}");
    }
}

#[test]
fn labs_with_codes_of_their_own_are_tied_by_one_answer() {
    let export = catalogue("Code,Sec,Units,Cap", "CH {n},01,4,9\nCH {n}L,01,{odd}.0,9")
        .replace(",1.0,", ",4,");
    let ratings = "student,course,section,rating\ns1,CH 11L,01,70\n";
    let files = [(Kind::Courses, export.as_str()), (Kind::Ratings, ratings)];
    assert_eq!(
        questions(&read_answered(&files, "").unwrap_err()),
        ["courses,labs,,…"]
    );

    let contents = read_answered(&files, "courses,labs,,together").unwrap();
    let plain = catalogue(
        "course,section,component,credits,capacity",
        "CH {n},01,lecture,4,9\nCH {n},L01,lab,,9",
    );
    assert_eq!(contents.faculty.sections(), sections_of(&plain));
    assert_eq!(crate::support::ratings(&contents), "s1: CH 11/L01 70");
}

#[test]
fn a_file_with_no_header_loses_no_row() {
    let export = catalogue(
        "9,ART,200,01,First course,MW,0900,1015",
        "{n},ART,1{n},01,Another course,TR,1300,1415",
    );
    let asked = questions(&read_answered(&[(Kind::Courses, &export)], "").unwrap_err());
    let glossary = format!(
        "{}\n{}",
        asked[0].replace('…', "yes"),
        asked[1].replace('…', "9")
    );
    let contents = read_answered(&[(Kind::Courses, &export)], &glossary).unwrap();
    let plain = catalogue(
        "course,section,title,capacity,meets\nART 200,01,First course,9,MW 09:00-10:15",
        "ART 1{n},01,Another course,9,TR 13:00-14:15",
    );
    assert_eq!(
        (asked.len(), contents.faculty.sections()),
        (2, &sections_of(&plain)[..])
    );
}

#[test]
fn a_warning_of_one_cause_is_given_once() {
    let export = catalogue(
        "course,section,component,capacity",
        "C{n},1,Part 1,9\nC{n},2,Part 2,9",
    );
    let warnings = read_answered(&[(Kind::Courses, &export)], "")
        .unwrap()
        .warnings;
    assert_eq!(warnings.len(), 1, "{warnings:#?}");
    assert!(
        warnings[0].message.contains("\"C11/1\"") && warnings[0].message.ends_with("and 27 more."),
        "{warnings:#?}"
    );
}

#[test]
fn a_glossary_of_whole_cells_still_has_the_last_word() {
    let export = "Kurs,Plätze,Units,Days,Slot\nA,9,1-3,Di Do,B2\n";
    let glossary = "courses,header,Kurs,course\ncourses,credits,1-3,3\ncourses,days,Di Do,Mon\ncourses,meets,Di Do B2,09:00-10:00";
    let contents = read_answered(&[(Kind::Courses, export)], glossary).unwrap();
    assert_eq!(
        contents.faculty.sections(),
        sections_of("course,capacity,credits,meets\nA,9,3,Mon 09:00-10:00\n")
    );
}

#[test]
fn an_answer_that_is_none_of_the_choices_is_refused() {
    let problems = read_answered(
        &[(Kind::Courses, "course,capacity\nA,1\n")],
        "courses,labs,,maybe",
    )
    .unwrap_err();
    assert!(
        problems[0]
            .message
            .ends_with("Write one of: together, separate."),
        "{problems:?}"
    );
}

#[test]
fn a_lab_may_name_its_course_in_its_title() {
    for title in ["Cells Lab", "Lab: Cells", "Lab for BI 202"] {
        let export = format!("Code,Title,Units,Cap\nBI 202,Cells,4,9\nBI 212,{title},0,9\n");
        let problems = read_answered(&[(Kind::Courses, &export)], "").unwrap_err();
        assert_eq!(questions(&problems), ["courses,labs,,…"], "{title}");
    }
}
