//! The catalogue and the roster of a round that is given only ratings, such as a form's responses.
//!
//! Both are stored as files under fixed names. Those names tell a later upload that newer ratings
//! may add courses and students, which they may not do to a registrar's own catalogue or roster.

use std::collections::HashSet;

use allot_sheets::{
    Cells, Contents, Faculty, Glossary, GlossaryTerm, Kind, Problem, Problems, Section, Source,
    Student, courses_named_in, fold,
};

use crate::error::Result;
use crate::store::staged::Capacities;

const CATALOGUE_NAME: &str = "The courses named in the ratings";
const ROSTER_NAME: &str = "The students named in the ratings";

/// Stands in for a capacity that is not known yet, so that the ratings can be previewed. It is
/// never stored, since [`CourseList::report`] refuses the list.
const PLACEHOLDER_CAPACITY: u32 = 1_000;

/// An error names at most this many of the courses that lack a capacity.
const MAX_COURSES_NAMED: usize = 5;

/// A course of a catalogue that is made from the ratings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ListedCourse {
    /// The name that the ratings give it, or the label of a section that the round has already.
    pub label: String,
    /// Its seats, or `None` until they have been given.
    pub capacity: Option<u32>,
}

/// The round's sections, followed by the other courses that the ratings name.
pub(super) struct CourseList {
    ratings_name: String,
    sections: Vec<(Section, Option<u32>)>,
}

impl CourseList {
    /// A capacity is the one that was typed, or else the one that the section has, or else the one
    /// that the glossary gives to blank cells.
    pub(super) fn new(
        old: &Faculty,
        ratings: &Source,
        glossary: &Glossary,
        typed: &Capacities,
    ) -> Self {
        let mut known_names: HashSet<String> = HashSet::new();
        let mut sections: Vec<(Section, Option<u32>)> = Vec::new();
        for section in old.sections() {
            known_names
                .extend([&section.course, &section.title, &section.label()].map(|n| fold(n)));
            sections.push((section.clone(), Some(section.capacity)));
        }
        let default_capacity = default_number(glossary, Kind::Courses, "capacity");
        for name in courses_named_in(ratings, glossary) {
            if known_names.insert(fold(&name)) {
                let mut section = Section::default();
                section.course = name;
                sections.push((section, default_capacity));
            }
        }
        for (section, capacity) in &mut sections {
            *capacity = typed.get(&section.label()).copied().or(*capacity);
        }
        Self {
            ratings_name: ratings.name.clone(),
            sections,
        }
    }

    /// The list as a courses file, unless it is empty.
    pub(super) fn to_source(&self) -> Option<Source> {
        let row = |(section, capacity): &(Section, Option<u32>)| {
            let mut section = section.clone();
            section.capacity = capacity.unwrap_or(PLACEHOLDER_CAPACITY);
            section.cells()
        };
        let rows: Vec<Cells> = self.sections.iter().map(row).collect();
        (!rows.is_empty()).then(|| made_file(Kind::Courses, CATALOGUE_NAME, rows))
    }

    /// Adds to the reader's `errors` why the list cannot be stored yet, if it cannot.
    pub(super) fn report(&self, contents: Option<&Contents>, errors: &mut Problems) {
        errors.extend(self.capacity_error());
        let mut previews = contents.into_iter().flat_map(|all| &all.previews);
        if self.sections.is_empty() && previews.any(|file| file.kind == Kind::Ratings) {
            // The reader would ask for a courses file, which is not the only remedy here.
            errors.retain(|error| error.file != self.ratings_name || !error.questions.is_empty());
            let message = "names no courses that Allot can find. Say which columns hold the \
                           choices, or add a file of the courses.";
            errors.push(Problem::error(&self.ratings_name, message));
        }
    }

    fn capacity_error(&self) -> Option<Problem> {
        let lacking = self.sections.iter().filter(|(_, seats)| seats.is_none());
        let names: Vec<&str> = lacking.map(|(section, _)| &*section.course).collect();
        if names.is_empty() {
            return None;
        }
        let mut list = names[..names.len().min(MAX_COURSES_NAMED)].join(", ");
        if names.len() > MAX_COURSES_NAMED {
            list += &format!(" and {} more", names.len() - MAX_COURSES_NAMED);
        }
        let message = format!(
            "no capacity is known for {list}. Give the capacities, or add a file of the courses."
        );
        let mut error = Problem::error(CATALOGUE_NAME, message);
        error.column = Some("capacity");
        Some(error)
    }

    pub(super) fn courses(self) -> Vec<ListedCourse> {
        let listed = |(section, capacity): (Section, Option<u32>)| ListedCourse {
            label: section.label(),
            capacity,
        };
        self.sections.into_iter().map(listed).collect()
    }
}

impl ListedCourse {
    /// Whether this is the error that says that some listed courses have no capacity.
    pub fn is_capacity_error(problem: &Problem) -> bool {
        problem.file == CATALOGUE_NAME
            && problem.row.is_none()
            && problem.column == Some("capacity")
    }
}

/// The roster that the reader made of the respondents, as a students file.
pub(super) fn roster_file(faculty: &Faculty) -> Source {
    let rows = faculty.students().iter().map(Student::cells).collect();
    made_file(Kind::Students, ROSTER_NAME, rows)
}

/// Whether the round's stored file of this kind was made from the ratings.
pub(super) fn is_made(stored_names: &[(Kind, String)], kind: Kind) -> bool {
    stored_names
        .iter()
        .any(|(stored, name)| *stored == kind && [CATALOGUE_NAME, ROSTER_NAME].contains(&&**name))
}

/// The glossary, saying that new respondents join the roster unless it says otherwise already.
pub(super) fn adding_respondents(glossary: &Glossary) -> Glossary {
    let mut glossary = glossary.clone();
    if default_text(&glossary, Kind::Ratings, "unknown_students").is_none()
        && let Some(term) = GlossaryTerm::new(Kind::Ratings, "unknown_students", "")
    {
        glossary.define(&term, Some("add"));
    }
    glossary
}

/// The faculty after a change to the answer on how many courses each student gets. The students who
/// had the old number get the new one, and those whose number was edited by hand keep it.
pub(super) fn with_load(old: &Faculty, before: &Glossary, after: &Glossary) -> Result<Faculty> {
    let old_load = default_number(before, Kind::Students, "max_courses");
    let new_load = default_number(after, Kind::Students, "max_courses");
    let mut students = old.students().to_vec();
    for student in &mut students {
        if student.max_courses == old_load {
            student.max_courses = new_load.or(old_load);
        }
    }
    Ok(old.with_rows(old.sections().to_vec(), students)?)
}

fn made_file(kind: Kind, name: &str, rows: Vec<Cells>) -> Source {
    Source {
        name: name.to_owned(),
        ..Source::of_rows(kind, rows)
    }
}

/// What the glossary puts in the blank cells of a column.
fn default_text<'a>(glossary: &'a Glossary, kind: Kind, column: &str) -> Option<&'a str> {
    let mut terms = glossary.terms();
    let (_, meaning) = terms
        .find(|(term, _)| term.kind == kind && term.column == column && term.text.is_empty())?;
    Some(meaning)
}

fn default_number(glossary: &Glossary, kind: Kind, column: &str) -> Option<u32> {
    default_text(glossary, kind, column)?.parse().ok()
}
