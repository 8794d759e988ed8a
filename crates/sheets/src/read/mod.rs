//! From a round's files to a faculty and its answers.

mod answers;
mod courses;
mod students;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use allot_engine::{Answers, Rule};

use crate::problem::{has_errors, quoted};
use crate::table::Row;
use crate::{Faculty, Kind, Problem, Problems, Source, fold};

/// Sections and students are sorted by name, so the order of a file's rows changes nothing.
#[derive(Debug)]
#[non_exhaustive]
pub struct Contents {
    pub faculty: Faculty,
    /// One for each student. Values are in cents where the rule uses money.
    pub answers: Vec<Answers>,
    pub warnings: Problems,
}

/// Reads one file of each kind; a kind that is absent counts as empty.
pub fn read(sources: &[Source], rule: Rule) -> Result<Contents, Problems> {
    let mut problems = Problems::new();
    let source = |kind: Kind| sources.iter().find(|source| source.kind == kind);
    let sections = source(Kind::Courses).map(|file| courses::read(file, &mut problems)).unwrap_or_default();
    let students = source(Kind::Students).map(|file| students::read(file, &mut problems)).unwrap_or_default();
    // Against an unreadable file, every answer would be reported as naming something unknown.
    if has_errors(&problems) && (sections.is_empty() || students.is_empty()) {
        return Err(problems);
    }
    let faculty =
        Faculty::new(sections, students).map_err(|cause| vec![Problem::error("students", cause.to_string())])?;
    if let (Some(courses), Some(students)) = (source(Kind::Courses), source(Kind::Students)) {
        warn_of_idle_rules(&faculty, &courses.name, &students.name, &mut problems);
    }
    let answers = answers::read(sources, &faculty, rule, &mut problems);
    if has_errors(&problems) { Err(problems) } else { Ok(Contents { faculty, answers, warnings: problems }) }
}

/// A rule that binds nobody, or shuts out everybody, is more likely a slip than a wish.
fn warn_of_idle_rules(faculty: &Faculty, courses: &str, students: &str, problems: &mut Problems) {
    let (market, sections) = (faculty.market(), faculty.sections());
    let is_closed = |&item: &usize| !(0..market.agents().len()).any(|agent| market.is_eligible(agent, item));
    for section in (0..sections.len()).filter(is_closed).map(|item| &sections[item]) {
        let message = format!(
            "no student is in the groups {} of {}. Match them to the students' group column, separated by \";\".",
            quoted(&section.groups),
            quoted(&section.label())
        );
        problems.push(Problem::warning(courses, message));
    }
    let limits_credits = faculty.students().iter().any(|student| student.max_credits.is_some());
    if limits_credits && let Some(free) = sections.iter().find(|section| section.credits == 0) {
        let message = format!(
            "sections with no credits, such as {}, do not count towards max_credits. Fill in their credits if they should.",
            quoted(&free.label())
        );
        problems.push(Problem::warning(courses, message));
    }
    let is_restricted = sections.iter().any(|section| !section.groups.is_empty());
    if is_restricted && let Some(student) = faculty.students().iter().find(|student| student.group.contains(',')) {
        let message = format!("{} was read as one group. Separate several with \";\".", quoted(&student.group));
        problems.push(Problem::warning(students, message));
    }
}

/// The row on which each name first stood.
#[derive(Default)]
struct FirstRows(HashMap<String, usize>);

impl FirstRows {
    /// Whether the name can be used. A repeat, or a row of totals, is noted as an error.
    fn claim(&mut self, name: &str, row: &mut Row, column: &'static str, remedy: &str) -> bool {
        if ["total", "totals", "grand total"].contains(&fold(name).trim_end_matches(':')) {
            row.error(
                column,
                format!("{} looks like a row of totals. Delete the row, or use another name.", quoted(name)),
            );
            return false;
        }
        match self.0.entry(fold(name)) {
            Entry::Vacant(entry) => {
                entry.insert(row.number);
                true
            }
            Entry::Occupied(first) => {
                row.error(column, format!("{} is already on row {}. {remedy}", quoted(name), first.get()));
                false
            }
        }
    }
}

/// Notes a file that has a header and nothing under it.
fn require_rows(count: usize, source: &Source, problems: &mut Problems) {
    let already_refused = problems.iter().any(|p| p.file == source.name && has_errors(std::slice::from_ref(p)));
    if count == 0 && !already_refused {
        let message = format!("has no rows under its header. Add the {}.", source.kind.name());
        problems.push(Problem::error(&source.name, message));
    }
}
