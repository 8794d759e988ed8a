//! Who answered a form, which of their submissions counts, and the rosters of learning platforms.

use allot_engine::Rule;
use allot_sheets::{Contents, Kind, Source, read};

use crate::support::{CLUBS, questions, ratings, read_answered, read_form};

fn roster(contents: &Contents) -> Vec<[&str; 4]> {
    let students = contents.faculty.students().iter();
    students
        .map(|student| {
            [&student.id, &student.name, &student.email, &student.group].map(String::as_str)
        })
        .collect()
}

#[test]
fn the_later_of_two_submissions_counts() {
    let forms = [
        // By its timestamp, wherever its row is, and not by the timestamp's text.
        "Timestamp,Student ID,1st choice,2nd choice\n1/20/2027 10:00:00,1,Kites,\n1/9/2027 9:00:00,1,Clay,S 3\n",
        "Timestamp,Student ID,1st choice\n2027/01/20 1:00:00 PM GMT+1,1,Kites\n2027/01/20 11:00:00 AM GMT+1,1,Clay\n",
        // A form saves its rows in the order of time, which shows that the day comes first here.
        "Timestamp,Student ID,1st choice\n03/01/2027 9:00,1,Clay\n01/02/2027 9:00,1,Kites\n",
        // By its row where there is no timestamp, and an empty one replaces nothing.
        "Name,1st choice,2nd choice\nPupil One,Clay,S 3\npupil one,Kites,\nPupil One,,\n",
        "Timestamp,student,course,rank\n2027-01-20 09:00,1,C 1,1\n2027-01-20 09:00,1,S 3,2\n2027-01-21 09:00,1,K 2,1\n2027-01-21 09:00,1,K 2,2\n",
    ];
    for form in forms {
        let contents = read_form(form, "").expect(form);
        assert_eq!(ratings(&contents), "1: K 2 100", "{form}");
        assert!(
            contents.warnings[0]
                .message
                .contains("several submissions from \"1\""),
            "{form}"
        );
    }
}

#[test]
fn dates_that_could_be_either_way_round_are_asked_about_only_if_it_matters() {
    let form = "Timestamp,Student ID,1st choice\n05/05/2027 9:00,2,Clay\n03/01/2027 9:00,1,Clay\n01/02/2027 9:00,1,Kites\n";
    assert_eq!(
        questions(&read_form(form, "").unwrap_err()),
        ["ratings,date_order,,…"]
    );
    assert_eq!(
        ratings(&read_form(form, "ratings,date_order,,month first").unwrap()),
        "1: C 1 100; 2: C 1 100"
    );
    assert!(read_form(&form.replace(",1,Kites", ",3,Kites"), "").is_ok());
}

#[test]
fn a_response_number_is_never_a_student() {
    let form = "ID,Completion time,Email,1st choice\n1,1/20/27 9:00:00,anonymous,Clay\n2,1/20/27 9:05:00,anonymous,Kites\n";
    assert!(read_form(form, "").is_err());
    assert_eq!(
        ratings(&read_form("ID,1st choice\n2,Clay\n1,Kites\n", "").unwrap()),
        "1: K 2 100; 2: C 1 100"
    );
}

#[test]
fn cells_that_name_two_students_are_asked_about() {
    let form = "Student ID,Email,1st choice\n1,two@example.edu,Clay\n";
    let problems = read_form(form, "").unwrap_err();
    assert_eq!(problems[0].questions[0].options, ["1", "2"]);
    assert_eq!(
        ratings(&read_form(form, "ratings,student,1,2").unwrap()),
        "2: C 1 100"
    );
}

#[test]
fn one_answer_settles_all_who_are_not_on_the_roster() {
    let form =
        "Email,1st choice\none@example.edu,Clay\nfour@example.edu,Kites\nfive@example.edu,Kites\n";
    assert!(
        questions(&read_form(form, "").unwrap_err())
            .contains(&"ratings,unknown_students,,…".to_owned())
    );
    assert_eq!(
        ratings(&read_form(form, "ratings,unknown_students,,leave out").unwrap()),
        "1: C 1 100"
    );
    let expected = "1: C 1 100; five@example.edu: K 2 100; four@example.edu: K 2 100";
    assert_eq!(
        ratings(&read_form(form, "ratings,unknown_students,,add").unwrap()),
        expected
    );
}

#[test]
fn without_a_roster_it_is_whoever_answered_and_their_load_is_asked() {
    let form = "ID,Completion time,Email,Name,Klasse,1st choice\n1,1/20/27 9:00:00,b@example.edu,Pupil B,8a,Clay\n\
        2,1/20/27 9:05:00,a@example.edu,Pupil A,8b,Kites\n3,1/20/27 9:09:00,B@example.edu,B,8a,Kites\n";
    let mut sources = vec![
        Source::csv(Kind::Courses, CLUBS),
        Source::csv(Kind::Ratings, form),
    ];
    assert_eq!(
        questions(&read(&sources, Rule::Welfare).unwrap_err()),
        ["students,max_courses,,…"]
    );

    sources.push(Source::csv(
        Kind::Glossary,
        "file,column,text,means\nstudents,max_courses,,2\n",
    ));
    let contents = read(&sources, Rule::Welfare).unwrap();
    let expected = [
        ["a@example.edu", "Pupil A", "a@example.edu", "8b"],
        ["b@example.edu", "Pupil B", "b@example.edu", "8a"],
    ];
    assert_eq!(roster(&contents), expected);
    assert_eq!(contents.faculty.students()[1].max_courses, Some(2));
    assert_eq!(
        ratings(&contents),
        "a@example.edu: K 2 100; b@example.edu: K 2 100"
    );
}

#[test]
fn participant_lists_are_rosters() {
    let lists = [
        (
            "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (1)\n    Points Possible,,,,,10\n\"One, Pupil\",41,u1,one@example.edu,Red,9\n\
             \"Two, Pupil\",42,,two@example.edu,Red,8\n\"Student, Test\",49,,0a1b2c,Red,\n",
            [
                ["two@example.edu", "Two, Pupil", "two@example.edu", "Red"],
                ["u1", "One, Pupil", "one@example.edu", "Red"],
            ],
        ),
        (
            "Name,Login ID,SIS ID,Role\nPupil One,one@example.edu,u1,Student\nThe teacher,t@example.edu,u9,Teacher\nPupil Two,two@example.edu,u2,Student\n",
            [
                ["u1", "Pupil One", "one@example.edu", ""],
                ["u2", "Pupil Two", "two@example.edu", ""],
            ],
        ),
        (
            "Vorname,Nachname,E-Mail-Adresse,Gruppen\nPupil,One,one@example.edu,\"Red, Blue\"\nPupil,Two,two@example.edu,\n",
            [
                [
                    "one@example.edu",
                    "Pupil One",
                    "one@example.edu",
                    "Red; Blue",
                ],
                ["two@example.edu", "Pupil Two", "two@example.edu", ""],
            ],
        ),
    ];
    for (list, expected) in lists {
        assert_eq!(
            roster(
                &read_answered(&[(Kind::Courses, CLUBS), (Kind::Students, list)], "").expect(list)
            ),
            expected
        );
    }
}

#[test]
fn siblings_and_namesakes_are_asked_about() {
    let forms = [
        (
            "Email,Name,1st choice\nhome@example.edu,Alfa Example,Clay\nhome@example.edu,Bravo Example,Kites\n",
            "Alfa Example: C 1 100; Bravo Example: K 2 100",
        ),
        (
            "Name,Class,1st choice\nAlfa,5A,Clay\nAlfa,5B,Kites\n",
            "Alfa (5A): C 1 100; Alfa (5B): K 2 100",
        ),
    ];
    for (form, expected) in forms {
        let files = [(Kind::Courses, CLUBS), (Kind::Ratings, form)];
        assert_eq!(
            questions(&read_answered(&files, "").unwrap_err()),
            ["ratings,namesakes,,…"]
        );
        assert_eq!(
            ratings(&read_answered(&files, "ratings,namesakes,,different students").expect(form)),
            expected
        );
        let one = read_answered(&files, "ratings,namesakes,,one student").unwrap();
        assert!(
            one.answers.len() == 1 && ratings(&one).ends_with(": K 2 100"),
            "{form}"
        );
    }
}
