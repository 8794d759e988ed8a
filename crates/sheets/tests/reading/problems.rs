//! Bad input is refused with its place, and doubtful input is read with a warning.

use allot_engine::Rule;
use allot_sheets::{Glossary, Kind, Source, read};

use crate::support::{read_catalogue, read_sample_with};

#[test]
fn bad_input_is_refused_with_its_place() {
    let cases = [
        (
            Kind::Courses,
            "course,room\nA,3\n",
            "courses.csv, row 1: the header \"course, room\" has no column named capacity",
        ),
        (
            Kind::Courses,
            "course,capacity\n\n\nA,many\n",
            "row 4, column capacity: \"many\" is not a usable number",
        ),
        (
            Kind::Courses,
            "course,capacity,title\nA,1,\"x\ny\"\nB,2.5\n",
            "row 3, column capacity: \"2.5\" is not a whole",
        ),
        (
            Kind::Courses,
            "course,capacity\nA,1\na,2\n",
            "row 3, column course: \"a\" is already on row 2",
        ),
        (
            Kind::Courses,
            "course,capacity,capacity\nA,1,2\n",
            "row 1, column capacity: stands twice",
        ),
        (
            Kind::Courses,
            "course,capacity\nA,1,000\n",
            "row 2: has more cells than the header",
        ),
        (
            Kind::Courses,
            "course,capacity,title\nA,1,\"x\nB,2,y\n",
            "row 2: a cell opens with a quotation mark",
        ),
        (
            Kind::Courses,
            "course,capacity,title\nA,1,\"x\nB,2,\"y\"\n",
            "row 2: a cell opens with a quotation mark",
        ),
        (
            Kind::Courses,
            "course,capacity,days,start,end\nA,1,Mon,11:00,10:00\n",
            "row 2, column end: \"10:00\" is not after",
        ),
        (
            Kind::Courses,
            "course,capacity,days\nA,1,Mon\n",
            "row 2, column start: is not set",
        ),
        (
            Kind::Courses,
            "course,capacity,reserved\nA,9,5\n",
            "row 2, column reserved",
        ),
        (
            Kind::Courses,
            "course,capacity,days,start,end\nA,1,Mon,7:00,8:15 PM\n",
            "could be morning or evening",
        ),
        (
            Kind::Courses,
            "course,capacity\n",
            "courses.csv: has no rows",
        ),
        (
            Kind::Ratings,
            "Timestamp,Name,Choice 1,Choice 2\n\"1/20/2027,Student Two,C++,ART 1\"\n",
            "row 2: has all its columns in one cell",
        ),
        (Kind::Courses, "", "courses.csv: is empty"),
        (
            Kind::Courses,
            "PK\x03\x04junk",
            "is not a readable .xlsx workbook",
        ),
        (
            Kind::Students,
            "student,max_courses\na,2\nTotal,2\n",
            "row 3, column student: \"Total\" looks like a row of totals",
        ),
        (
            Kind::Students,
            "student,priority\na,0\n",
            "students.csv, row 2, column priority",
        ),
        (
            Kind::Students,
            "student,name\n,Nameless\n",
            "row 2, column student: is blank",
        ),
        (
            Kind::Ratings,
            "student,course,rating\n7,C++,5\n",
            "row 2, column student: \"7\" is not in the students file",
        ),
        (
            Kind::Ratings,
            "student,course,rating\ns2,C++,101\n",
            "row 2, column rating: \"101\" is over 100",
        ),
        (
            Kind::Ratings,
            "student,course,section,rating\ns2,ART 1,03,5\n",
            "row 2, column section: \"03\" is not a section",
        ),
        (
            Kind::Ratings,
            "student,course,rating\ns2,C++,5\ns2,C++,6\n",
            "row 3, column rating: differs from the same student's answer on row 2",
        ),
        (
            Kind::Bids,
            "student,bundle,value\ns2,C++ + ART 1,5\n",
            "row 2, column bundle: \"C++ + ART 1\" holds \"art 1\"",
        ),
        (
            Kind::Bids,
            "student,bundle,value\ns2,C++ + C++,5\n",
            "names a section twice",
        ),
        (
            Kind::Bids,
            "student,bundle,value\ns2,C++,\"1,250\"\n",
            "could be thousands or decimals",
        ),
        (
            Kind::Rankings,
            "student,rank,bundle\ns2,first,C++\n",
            "rankings.csv, row 2, column rank",
        ),
    ];
    for (kind, text, expected) in cases {
        let problems = read_sample_with(kind, text).expect_err(text);
        assert!(
            problems.iter().any(|problem| problem.contains(expected)),
            "{text:?} gave {problems:#?}"
        );
    }
}

#[test]
fn a_row_that_has_lost_its_cells_or_contradicts_another_is_refused() {
    let cases = [
        (
            "course,capacity\nART 1,5\nART 2\n",
            "row 3, column capacity: is blank",
        ),
        (
            "course,section,capacity,time\nA,1,5,M 9:00-10:00\nA,1,6,W 9:00-10:00\n",
            "row 3, column capacity: \"A/1\" is already on row 2",
        ),
        (
            "course,section,title,capacity\nA,1,Art,5\n,1,Bees,5\n",
            "row 3, column course: is blank",
        ),
        ("course,capacity,units\nA,1,3-Jan\n", "column credits"),
        (
            "course,section,title,capacity\nA,1,Art,5\nA,1,Bees,5\n",
            "row 3, column title",
        ),
        ("course,capacity,dates\nA,1,01/11-03/05\n", "not two dates"),
        (
            "course,capacity,start_date\nA,1,01/02/2027\n",
            "not a date with one reading",
        ),
    ];
    for (text, expected) in cases {
        let problems = read_catalogue(text, &Glossary::default()).expect_err(text);
        assert!(problems[0].to_string().contains(expected), "{problems:#?}");
    }
}

#[test]
fn likely_slips_are_read_with_a_warning() {
    let courses =
        "course,capacity,credits,days,start,end,groups\nA,1,3,Mon,01:30,02:45,CS\nB,1,,,,,\n";
    let students = "student,group,max_credits\ns1,\"CS, Math\",6\nExported on Monday,,\n";
    let sources = [
        Source::csv(Kind::Bids, "student,bundle,value\ns1,B,5\n"),
        Source::csv(Kind::Courses, courses),
        Source::csv(Kind::Students, students),
        Source::csv(Kind::Ratings, "student,course,rating\ns1,B,0\n"),
    ];
    let warnings = format!("{:?}", read(&sources, Rule::Welfare).unwrap().warnings);
    for expected in [
        "before six in the morning",
        "may be a note",
        "sections with no credits",
        "read as one group",
        "rated B 0",
    ] {
        assert!(warnings.contains(expected), "{expected}: {warnings}");
    }
}
