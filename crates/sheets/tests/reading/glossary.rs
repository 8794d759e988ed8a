//! Ambiguous text is asked about, and the glossary's answer settles it.

use allot_engine::Rule;
use allot_sheets::{Glossary, Kind, Source, columns, read};

use crate::support::{read_catalogue, sections_of};

#[test]
fn what_is_ambiguous_is_asked_about_and_the_answer_settles_it() {
    let cases = [
        (
            "course,Cap,Seats\nA,5,6\n",
            "header,Cap",
            "capacity",
            "A,5,",
        ),
        (
            "course,Enr Cap,Room Cap\nA,5,60\n",
            "header,Enr Cap",
            "capacity",
            "A,5,",
        ),
        (
            "course,Room Capacity\nA,60\n",
            "header,Room Capacity",
            "capacity",
            "A,60,",
        ),
        ("course,title\nA,\nB,\n", "capacity,", "20", "A,20,\nB,20,"),
        (
            "course,cap\nA,unlimited\nB,3\n",
            "capacity,unlimited",
            "999",
            "A,999,\nB,3,",
        ),
        (
            "course,cap,time\nA,1,B2\nB,1,b2\n",
            "meets,B2",
            "Tue 9-10 AM",
            "A,1,Tue 09:00-10:00\nB,1,Tue 09:00-10:00",
        ),
        (
            "course,cap,days,start,end\nA,1,Mon,11:30 PM,12:45 PM\n",
            "meets,Mon 11:30 PM 12:45 PM",
            "11:30-12:45",
            "A,1,Mon 11:30-12:45",
        ),
        (
            "course,cap,days,time\nA,1,Wtorek Thu,10:00-12:00\n",
            "word,Wtorek",
            "Tue",
            "A,1,Tue Thu 10:00-12:00",
        ),
        (
            "course,cap,time\nA,4,M 9:00-9:50\nA,4,W 9:00-9:50\n",
            "repeats,",
            "meetings",
            "A,4,Mon Wed 09:00-09:50",
        ),
    ];
    for (text, asked, means, expected) in cases {
        let mut glossary = Glossary::default();
        let problems = read_catalogue(text, &glossary).expect_err(text);
        let term = problems[0].term.as_ref().expect(text);
        assert_eq!(term.glossary_row(), format!("courses,{asked},…"));
        glossary.define(term, Some(means));
        assert_eq!(
            read_catalogue(text, &glossary).expect(text).sections(),
            sections_of(&format!("course,capacity,meets\n{expected}\n"))
        );
    }
}

#[test]
fn headers_in_another_language_are_shown_and_can_be_mapped() {
    let courses = Source::csv(
        Kind::Courses,
        "Wykłady\nPrzedmiot;Miejsca;Sala\nA;3;H1\nA;4;H2\n",
    );
    let found = columns(&courses, &Glossary::default());
    assert_eq!(
        Vec::from_iter(
            found
                .iter()
                .map(|column| (column.header.as_str(), column.field))
        ),
        [("Przedmiot", None), ("Miejsca", None), ("Sala", None)]
    );
    assert_eq!(found[1].samples, ["3", "4"]);

    let glossary = "file,column,text,means\ncourses,header,przedmiot,course\ncourses,header,Miejsca,capacity\ncourses,header,Sala,\ncourses,repeats,,sections\n";
    let contents = read(
        &[courses, Source::csv(Kind::Glossary, glossary)],
        Rule::Welfare,
    )
    .unwrap();
    assert_eq!(
        contents.faculty.sections(),
        sections_of("course,section,capacity\nA,Any time,3\nA,Any time (2),4\n")
    );
    assert_eq!(contents.warnings, []);
}
