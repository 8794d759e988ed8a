//! Sample files, and shorthands for reading them.

use allot_engine::{Bundle, Rule};
use allot_sheets::{
    Contents, Faculty, Glossary, Kind, Problems, ReadOptions, Section, Source, inspect_with, read,
};

/// Four sections, of which two have codes that hold the separators of a bundle.
pub(crate) const SAMPLE_COURSES: &str = "\
course,section,title,capacity,credits,days,start,end
ART 1,01,Café culture,30,1.5,Mon Wed,09:00,10:15
ART 1,02,Café culture,25,1.5,Tue,13:30,14:45
C++,,\"Templates, at length\",5,3,Mon,10:00,11:00
I/O + More,A,Devices,5,3,,,
";

const SAMPLE_STUDENTS: &str = "student,name,max_courses\n007,Student Seven,2\ns2,Student Two,\n";

const ROSTER_WITH_GROUPS: &str = "student,group,max_courses\n007,Year 1,2\ns2,Year 2,2\ns3,,2\n";

pub(crate) fn bundle(items: &[usize]) -> Bundle {
    items.iter().copied().collect()
}

/// Reads the sample courses and students for an auction, with one file replaced or added. Problems
/// are returned as they are displayed.
pub(crate) fn read_sample_with(
    kind: Kind,
    bytes: impl Into<Vec<u8>>,
) -> Result<Contents, Vec<String>> {
    let mut sources = vec![
        Source::csv(Kind::Courses, SAMPLE_COURSES),
        Source::csv(Kind::Students, SAMPLE_STUDENTS),
    ];
    sources.retain(|source| source.kind != kind);
    sources.push(Source::csv(kind, bytes));
    read(&sources, Rule::Auction)
        .map_err(|problems| problems.iter().map(ToString::to_string).collect())
}

/// Reads a catalogue beside a roster of one student.
pub(crate) fn read_catalogue(
    bytes: impl Into<Vec<u8>>,
    glossary: &Glossary,
) -> Result<Faculty, Problems> {
    let sources = [
        Source::csv(Kind::Courses, bytes),
        Source::csv(Kind::Students, "student\ns1\n"),
        glossary.to_source(),
    ];
    read(&sources, Rule::Welfare).map(|contents| contents.faculty)
}

/// The sections of a catalogue that must be readable without a glossary.
pub(crate) fn sections_of(text: &str) -> Vec<Section> {
    match read_catalogue(text, &Glossary::default()) {
        Ok(faculty) => faculty.sections().to_vec(),
        Err(problems) => panic!("{text}\n{problems:#?}"),
    }
}

/// Reads the files beside a roster of three students in different groups. Each file is named like
/// `my courses.csv`, to show that problems use a file's own name.
pub(crate) fn read_with_roster(files: &[(Kind, &str)]) -> Result<Contents, Problems> {
    let sources: Vec<Source> = files
        .iter()
        .chain(&[(Kind::Students, ROSTER_WITH_GROUPS)])
        .map(|&(kind, text)| Source {
            kind,
            name: format!("my {}.csv", kind.name()),
            bytes: text.into(),
        })
        .collect();
    read(&sources, Rule::Welfare)
}

/// The courses that the forms of these tests choose among. One title holds a comma, and one code
/// starts another.
pub(crate) const CLUBS: &str = "\
course,title,capacity
C 1,Clay,5
C 12,Clay and Glass,5
K 2,Kites,5
S 3,\"Sun, Moon and Stars\",5
";

pub(crate) const PUPILS: &str = "\
student,name,email,max_courses
1,Pupil One,one@example.edu,1
2,Pupil Two,two@example.edu,1
3,Pupil Three,three@example.edu,1
";

/// Reads files with a glossary of these rows. Any respondents who are on no roster take one course.
pub(crate) fn read_answered(files: &[(Kind, &str)], glossary: &str) -> Result<Contents, Problems> {
    let mut sources: Vec<Source> = files
        .iter()
        .map(|&(kind, text)| Source::csv(kind, text))
        .collect();
    sources.push(Source::csv(
        Kind::Glossary,
        format!("file,column,text,means\n{glossary}\n"),
    ));
    let mut options = ReadOptions::default();
    options.max_courses = Some(1);
    match inspect_with(&sources, Rule::Welfare, options) {
        (Some(contents), errors) if errors.is_empty() => Ok(contents),
        (_, errors) => Err(errors),
    }
}

pub(crate) fn read_form(form: &str, glossary: &str) -> Result<Contents, Problems> {
    read_answered(
        &[
            (Kind::Courses, CLUBS),
            (Kind::Students, PUPILS),
            (Kind::Ratings, form),
        ],
        glossary,
    )
}

/// Each student's ratings, like `1: C 1 100, K 2 80; 2: S 3 100`.
pub(crate) fn ratings(contents: &Contents) -> String {
    let faculty = &contents.faculty;
    let answered = faculty
        .students()
        .iter()
        .zip(&contents.answers)
        .filter(|(_, answers)| !answers.ratings.is_empty());
    let lines = answered.map(|(student, answers)| {
        let rated = answers
            .ratings
            .iter()
            .map(|(&item, rating)| format!("{} {rating}", faculty.sections()[item].label()));
        format!("{}: {}", student.id, rated.collect::<Vec<_>>().join(", "))
    });
    lines.collect::<Vec<_>>().join("; ")
}

/// The glossary rows that the problems ask for.
pub(crate) fn questions(problems: &Problems) -> Vec<String> {
    let questions = problems.iter().flat_map(|problem| &problem.questions);
    questions
        .map(|question| question.term.glossary_row())
        .collect()
}
