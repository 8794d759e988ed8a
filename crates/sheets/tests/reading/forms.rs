//! Students' wishes as form tools save them.

use allot_sheets::{Glossary, Kind, Source, courses_named_in};

use crate::support::{PUPILS, questions, ratings, read_answered, read_form};

/// What each of [`RANKINGS`] says.
const RANKED: &str = "1: C 1 80, C 12 66.67, K 2 100; 2: C 1 66.67, K 2 80, S 3 100";

const RANKINGS: [&str; 15] = [
    "student,course,rank\n1,K 2,1\n1,C 1,2\n1,C 12,3\n2,S 3,1\n2,K 2,2\n2,C 1,3\n",
    "Email,Club,Preference\none@example.edu,Kites,1\none@example.edu,clay,2\none@example.edu,Clay & Glass,3\n\
     two@example.edu,S3,1\ntwo@example.edu,K 2 Kites,2\ntwo@example.edu,Clay,3\n",
    "Timestamp,Email Address,Parent's email,1st choice,Why is it your 1st choice?,2nd choice,3rd choice\n\
     1/20/2027 9:00:00,one@example.edu,two@example.edu,Kites,I like Clay less,Clay,Clay and Glass\n\
     1/20/2027 9:05:00,TWO@example.edu,,\"Sun, Moon and Stars\",,Kites,Clay\n",
    "Zeitstempel;Vorname;Nachname;Drittwunsch;Erstwunsch;Zweitwunsch\n20.01.2027 09:00:00;Pupil;One;Clay and Glass;Kites;Clay\n\
     20.01.2027 09:05:00;pupil;two;Clay;Sun, Moon and Stars;Kites\n",
    "Your name,Pick [First choice],Pick [Second choice],Backup\n\"One, Pupil\",K 2 - Kites (Room 4),C 1 - Clay,C 12: Clay and Glass\n\
     Pupil Two,\"S 3 - Sun, Moon and Stars\",Kites (Room 4),C 1\n",
    "Student ID,Rank them [Clay],Rank them [Clay and Glass],Rank them [Kites],\"Rank them [Sun, Moon and Stars]\"\n1,2,3,1,\n2,3,,2,1\n",
    "Student ID,Clubs [Clay],Clubs [Clay and Glass],Clubs [Kites],Clubs [S 3]\n1,2nd choice,3rd choice,1st choice,\n2,Third,,Second,First\n",
    "Student ID,Clubs (1 = best) [C 1],Clubs (1 = best) [C 12],Clubs (1 = best) [K 2],Clubs (1 = best) [S 3]\n1,2,3,1,0\n2,3,N/A,2,1\n",
    // Microsoft Forms numbers its responses, and the numbers are students' ids too.
    "ID,Start time,Completion time,Email,Name,Name2,Put the clubs in order\n\
     1,1/20/27 9:00:00,1/20/27 9:01:00,anonymous,,Pupil Two,\"Sun, Moon and Stars;Kites;Clay;\"\n\
     2,1/20/27 9:02:00,1/20/27 9:03:00,anonymous,,Pupil One,Kites;Clay;Clay and Glass;\n",
    "Name,Your ranking\nPupil One,\"1. Kites, 2. Clay, 3. Clay and Glass\"\nPupil Two,\"Sun, Moon and Stars, Kites, Clay\"\n",
    "Name,Preferred club,Alternate 1,Alternate 2\nPupil One,Kites with the teacher,Clay,Clay and Glass\nPupil Two,S 3,Kites,Clay\n",
    "Name,\"List them in order, favourite first\"\nPupil One,\"K 2, C 1, C 12\"\nPupil Two,\"S 3, K 2, C 1\"\n",
    "Name,Club,Rank\nPupil One,Kites,1\n,Clay,2\n,Clay and Glass,3\nPupil Two,S 3,1\n,Kites,2\n,Clay,3\n",
    // Qualtrics, with a preview of the survey among the responses.
    "StartDate,EndDate,Status,RecipientEmail,Q1_1,Q1_2,Q1_3,Q1_4\n\
     Start Date,End Date,Response Type,Recipient Email,Rank these - Clay,Rank these - Clay and Glass,Rank these - Kites,Rank these - S 3\n\
     \"{\"\"ImportId\"\":\"\"a\"\"}\",\"{\"\"ImportId\"\":\"\"b\"\"}\",,,,,,\n\
     2027-01-19 09:00:00,2027-01-19 09:01:00,Survey Preview,,1,2,3,4\n\
     2027-01-20 09:00:00,2027-01-20 09:01:00,IP Address,one@example.edu,2,3,1,\n\
     2027-01-20 09:00:00,2027-01-20 09:01:00,IP Address,two@example.edu,3,,2,1\n",
    // SurveyMonkey, whose second row names the options.
    "Respondent ID,Start Date,Your e-mail,Rank the clubs,,,\n,,Open-Ended Response,Clay,Clay and Glass,Kites,S 3\n\
     901,01/20/2027 09:00:00 AM,one@example.edu,2,3,1,\n902,01/20/2027 09:05:00 AM,two@example.edu,3,,2,1\n",
];

#[test]
fn every_shape_of_ranking_gives_the_same_ratings() {
    for form in RANKINGS {
        assert_eq!(ratings(&read_form(form, "").expect(form)), RANKED, "{form}");
    }
}

#[test]
fn points_words_and_ticks_become_ratings() {
    let forms = [
        (
            "student,course,points\n1,C 1,750\n1,K 2,150\n2,K 2,\n",
            "1: C 1 100, K 2 20",
        ),
        (
            "student,Rank your favourites for Fall 2027 [Clay],Rank your favourites for Fall 2027 [Kites]\n1,1,2\n",
            "1: C 1 100, K 2 80",
        ),
        (
            "student,1st choice,Have you got Clay at home?\n1,Clay,No\n",
            "1: C 1 100",
        ),
        (
            "student,1st choice\n1,Clay\n2,Kites\n1,None\n",
            "2: K 2 100",
        ),
        (
            "Email,1st choice,2nd choice of partner,SessionID\none@example.edu,Clay,Pupil Two,2\n",
            "1: C 1 100",
        ),
        (
            "Student ID,Course,Bid\n1,C 1,\"2,500\"\n1,K 2,500\n",
            "1: C 1 100, K 2 20",
        ),
        (
            "student,Give your favourite a 5 [Clay],Give your favourite a 5 [Kites]\n1,5,1 - No thanks\n",
            "1: C 1 100, K 2 0",
        ),
        ("Student ID,Course,Rating\n1,C 1,7\n1,K 2,\n", "1: C 1 7"),
        (
            "student,Rank them (5 = best) [Clay],Rank them (5 = best) [Kites]\n1,5,2\n",
            "1: C 1 100, K 2 40",
        ),
        (
            "student,Clay,Kites\n1,4 - Highly wanted,0 - Exclude\n2,1,2\n",
            "1: C 1 100, K 2 0; 2: C 1 25, K 2 50",
        ),
        (
            "ID,Email address,Clay,Clay - Text,Clay - Allocation,Kites,Kites - Text,Kites - Allocation\n2,one@example.edu,1,1,No,4,4,Yes\n",
            "1: C 1 25, K 2 100",
        ),
        (
            "student,Feeling [Clay],Feeling [Kites],Feeling [S 3]\n1,Love it,OK,No\n",
            "1: C 1 100, K 2 50, S 3 0",
        ),
        (
            ",Clay,Kites\nPupil One,x,\nPupil Two,,Kites\n",
            "1: C 1 100; 2: K 2 100",
        ),
        (
            "Name,Tick all you like\nPupil One,\"Clay, Sun, Moon and Stars\"\nPupil Two,None\n",
            "1: C 1 100, S 3 100",
        ),
        (
            "student,Choice 1,Choice 2,Which do you not want?\n1,Clay,Clay,Kites\n",
            "1: C 1 100, K 2 0",
        ),
    ];
    for (form, expected) in forms {
        assert_eq!(
            ratings(&read_form(form, "").expect(form)),
            expected,
            "{form}"
        );
    }
}

#[test]
fn what_a_form_leaves_open_is_one_question() {
    // The form, the question, its answer, and the ratings.
    let forms = [
        (
            "student,Clubs [Clay],Clubs [Kites]\n1,1,2\n",
            "best,",
            "highest",
            "1: C 1 50, K 2 100",
        ),
        (
            "student,Clubs [Clay],Clubs [Kites]\n1,1,2\n",
            "best,",
            "lowest",
            "1: C 1 100, K 2 80",
        ),
        (
            "student,course,priority\n1,C 1,5\n1,K 2,2\n",
            "best,",
            "highest",
            "1: C 1 5, K 2 2",
        ),
        (
            "student,Mood [Clay],Mood [Kites],Mood [S 3]\n1,Meh,Wow,No\n",
            "scale,",
            "Wow; Meh; No",
            "1: C 1 50, K 2 100, S 3 0",
        ),
        (
            "student,Clubs\n1,Kites;Clay\n2,Clay;Kites;S 3\n3,S 3\n",
            "lists,",
            "all equal",
            "1: C 1 100, K 2 100; 2: C 1 100, K 2 100, S 3 100; 3: S 3 100",
        ),
        (
            "student,Q1,Q2\n1,Kites,Clay\n",
            "lists,",
            "best first",
            "1: C 1 80, K 2 100",
        ),
        (
            "student,Clay skill,Clay interest,Kites skill,Kites interest\n1,90,20,10,40\n",
            "question,",
            "interest",
            "1: C 1 50, K 2 100",
        ),
        (
            "student,1st choice,Your club now\n1,Clay,Kites\n",
            "header,Your club now",
            "",
            "1: C 1 100",
        ),
        (
            "student,1st choice,2nd choice\n1,Clay,Clay II\n2,Clay II,\n",
            "course,Clay II",
            "C 12",
            "1: C 1 100, C 12 80; 2: C 12 100",
        ),
        (
            "student,Rank [Clay],Rank [Drums],Rank [Kites]\n1,1,2,3\n",
            "course,Drums",
            "none",
            "1: C 1 100, K 2 66.67",
        ),
    ];
    for (form, asked, answer, expected) in forms {
        assert_eq!(
            questions(&read_form(form, "").expect_err(form)),
            [format!("ratings,{asked},…")],
            "{form}"
        );
        let contents = read_form(form, &format!("ratings,{asked},{answer}")).expect(form);
        assert_eq!(ratings(&contents), expected, "{form}");
    }
}

#[test]
fn a_near_miss_is_suggested_and_never_taken() {
    let problems = read_form(
        "Name,Choice 1,Choice 2\nPupil One,Kits,Clay\nPupl Two,Kites,Clay\n",
        "",
    )
    .unwrap_err();
    let suggestions: Vec<_> = problems
        .iter()
        .map(|problem| (problem.row, problem.questions[0].suggestion.as_deref()))
        .collect();
    assert_eq!(suggestions, [(Some(2), Some("K 2")), (Some(3), Some("2"))]);
}

#[test]
fn a_choice_holds_for_every_section_unless_it_names_one() {
    let courses = "course,section,title,capacity,meets\nA 1,01,Clay,5,Mon 15:00-16:00\nA 1,02,Clay,5,Tue 15:00-16:00\n";
    let form = "student,1st choice\n1,Clay\n2,Clay (Tuesday)\n3,A 1-01\n";
    let files = [
        (Kind::Courses, courses),
        (Kind::Students, PUPILS),
        (Kind::Ratings, form),
    ];
    let expected = "1: A 1/01 100, A 1/02 100; 2: A 1/02 100; 3: A 1/01 100";
    assert_eq!(ratings(&read_answered(&files, "").unwrap()), expected);

    let read = |form| read_answered(&[files[0], files[1], (Kind::Ratings, form)], "");
    for form in [
        "student,Choice #2\n1,Clay\n",
        "student,Segunda opción\n1,Clay\n",
    ] {
        assert_eq!(
            ratings(&read(form).unwrap()),
            "1: A 1/01 80, A 1/02 80",
            "{form}"
        );
    }
    for form in [
        "student,Choice 1\n1,A 1-03\n",
        "student,Choice 1\n1,A 1 Honors\n",
    ] {
        assert_eq!(read(form).unwrap_err()[0].column, Some("course"), "{form}");
    }
}

#[test]
fn a_preview_shows_what_each_column_and_row_became() {
    let contents = read_form(
        "Name,Rank [Clay],Rank [Kites],Remarks\nPupil Two,2,1,Thanks\n",
        "",
    )
    .unwrap();
    let preview = contents
        .previews
        .iter()
        .find(|preview| preview.kind == Kind::Ratings)
        .unwrap();
    let readings: Vec<&str> = preview
        .columns
        .iter()
        .map(|column| column.reading.as_str())
        .collect();
    assert_eq!(
        readings,
        ["name", "ranks for C 1", "ranks for K 2", "left out"]
    );
    assert_eq!(preview.rows[0].cells, ["Pupil Two", "2", "1", "Thanks"]);
    assert_eq!(preview.rows[0].becomes, "2 rates K 2: 100 · C 1: 80");
}

#[test]
fn a_form_alone_shows_its_courses_and_can_be_read_with_them() {
    let forms = [
        "Timestamp,Name,Year,1st choice,2nd choice\n1/20/2027 9:00:00,A,Y1,Kites,\"Sun, Moon\"\n1/20/2027 9:00:00,B,Y1,clay,None\n1/20/2027 9:00:00,C,Y2,Clay,Kites\n",
        "Name,Age,Rank [clay],Rank [Kites],\"Rank [Sun, Moon]\"\nA,9,1,2,3\n",
        "Name,Tick all you like\nA,\"clay, Sun, Moon\"\nB,\"Kites, Sun, Moon\"\nC,\"clay, Kites\"\n",
        "Name,\"Rank these, with your favourite as 1 - clay\",\"Rank these, with your favourite as 1 - Kites\",\"Rank these, with your favourite as 1 - Sun, Moon\"\nA,2,1,3\n",
        "student,clay,Kites,\"Sun, Moon\"\nA,x,,x\n",
        "student,course,rank\nA,clay,1\nA,Kites,2\nB,\"Sun, Moon\",1\n",
    ];
    for form in forms {
        let names = courses_named_in(&Source::csv(Kind::Ratings, form), &Glossary::default());
        assert_eq!(names, ["clay", "Kites", "Sun, Moon"], "{form}");
        let courses = format!("course,capacity\n\"{}\",1\n", names.join("\",1\n\""));
        let contents =
            read_answered(&[(Kind::Courses, &courses), (Kind::Ratings, form)], "").expect(form);
        assert!(contents.answers[0].ratings.len() > 1, "{form}");
    }
}
