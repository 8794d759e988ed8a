//! A file's kind is told from its contents.

use allot_sheets::{Kind, Source};

fn kind(name: &str, text: &str) -> Option<Kind> {
    Source::detect(name, text.into())
        .ok()
        .map(|source| source.kind)
}

#[test]
fn a_files_contents_show_its_kind() {
    let files = [
        (
            "Subj,Cat#,Enr Cap,Instructor ID\nART,101,30,7\n",
            Kind::Courses,
        ),
        (
            "Kurs;Titel;Tag;Beginn;Ende\nA;Ton;Mo;9:00;10:00\n",
            Kind::Courses,
        ),
        (
            "First name,Last name,Email address,Groups\nPupil,One,one@example.edu,\n",
            Kind::Students,
        ),
        (
            "Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1,Quiz 2,Quiz 3\nOne,1,u1,one,Red,1,2,3\n",
            Kind::Students,
        ),
        (
            "Timestamp,Name,1st choice,2nd choice\n1/20/2027 9:00:00,Pupil One,Clay,Kites\n",
            Kind::Ratings,
        ),
        (
            ",Clay,Kites,Drums\nPupil One,1,2,3\nPupil Two,3,2,1\n",
            Kind::Ratings,
        ),
        ("Name\tCourse\tRank\nPupil One\tClay\t1\n", Kind::Ratings),
    ];
    for (text, expected) in files {
        assert_eq!(kind("export (1).csv", text), Some(expected), "{text}");
    }
}

#[test]
fn lists_that_have_the_same_columns_are_told_by_their_names() {
    for &expected in Kind::ALL {
        let has_twin = [Kind::Eligibility, Kind::Placements, Kind::Previous].contains(&expected);
        assert_eq!(
            kind("export.csv", expected.template()),
            (!has_twin).then_some(expected)
        );
        assert_eq!(
            kind(&format!("{}.csv", expected.name()), expected.template()),
            Some(expected)
        );
    }
    assert_eq!(kind("notes.txt", "Remember the keys.\n"), None);
}
