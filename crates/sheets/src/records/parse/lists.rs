//! Reads the files that pair students with sections: eligibility, placements and a previous
//! allocation.

use std::collections::BTreeSet;

use allot_engine::Bundle;

use super::references::{read_rows_of_students, required_course};
use crate::kind::Kind;
use crate::problem::{Problem, quoted};
use crate::reading::Reading;
use crate::records::index::NameIndex;
use crate::records::lists::Entry;
use crate::source::Source;
use crate::table::{Row, read_rows};

/// Reads the eligibility list or the placements.
///
/// An eligibility list usually reaches beyond the roster, as a list of everybody who has passed a
/// prerequisite does. Its other students are kept, with a warning, in case they join the round.
pub(crate) fn read_list(source: &Source, index: &NameIndex, reading: &mut Reading) -> Vec<Entry> {
    let is_eligibility = source.kind == Kind::Eligibility;
    let mut entries = Vec::new();
    let mut unknown_ids = Vec::new();
    read_rows_of_students(source, index, reading, |row| {
        let student = row.required("student", |id| match index.student(id) {
            Ok(agent) => Ok(index.students[agent].id.clone()),
            Err(_) if is_eligibility && !index.is_id_without_zeros(id) => {
                unknown_ids.push(id.to_owned());
                Ok(id.to_owned())
            }
            Err(reason) => Err(reason),
        });
        let course = required_course(row, index);
        let (Some(student), Some(course)) = (student, course) else {
            return;
        };
        let section = if is_eligibility && row.text("section").is_empty() {
            String::new()
        } else if let Some(item) = required_section(row, index, course) {
            index.sections[item].section.clone()
        } else {
            return;
        };
        entries.push(Entry {
            student,
            course: index.sections[course[0]].course.clone(),
            section,
        });
    });
    let consequence = "They count once they are added";
    reading
        .problems
        .extend(unknown_students_warning(source, &unknown_ids, consequence));
    entries
}

/// An earlier allocation, in terms of the current catalogue and roster.
pub(crate) struct PreviousAllocation {
    /// The sections that each student held and that still exist.
    pub(crate) bundles: Vec<Bundle>,
    /// The students who also held a section that has left the catalogue.
    pub(crate) displaced: BTreeSet<usize>,
}

/// Reads an earlier allocation. Students and sections that have since left give only warnings.
pub(crate) fn read_previous(
    source: &Source,
    index: &NameIndex,
    reading: &mut Reading,
) -> PreviousAllocation {
    let mut items_by_agent = vec![Vec::new(); index.students.len()];
    let mut displaced = BTreeSet::new();
    let mut unknown_ids = Vec::new();
    read_rows(source, reading, |row| {
        // A student who got nothing has a row with a blank course.
        if row.text("course").is_empty() {
            return;
        }
        let Ok(agent) = index.student(row.text("student")) else {
            unknown_ids.push(row.text("student").to_owned());
            return;
        };
        let course = index.course(row.text("course"));
        if let Ok(item) = course.and_then(|course| index.section(course, row.text("section"))) {
            items_by_agent[agent].push(item);
        } else {
            displaced.insert(agent);
            let message = "names a section that is not in the courses file, \
                           so this student loses it. Spell it as there if it is.";
            row.warn("course", message);
        }
    });
    let consequence = "Their seats are taken to be free";
    reading
        .problems
        .extend(unknown_students_warning(source, &unknown_ids, consequence));
    PreviousAllocation {
        bundles: items_by_agent.into_iter().map(Bundle::from_iter).collect(),
        displaced,
    }
}

/// The section that the row names. A blank names the course's only section, or its unnamed one.
fn required_section(row: &mut Row, index: &NameIndex, course: &[usize]) -> Option<usize> {
    if !row.text("section").is_empty() {
        return row.optional("section", |name| index.section(course, name));
    }
    if let &[only] = course {
        return Some(only);
    }
    let unnamed = index.section(course, "").ok();
    if unnamed.is_none() {
        row.error("section", "is blank, and the course has several. Name one.");
    }
    unnamed
}

fn unknown_students_warning(source: &Source, ids: &[String], consequence: &str) -> Option<Problem> {
    let example = quoted(ids.first()?);
    let count = ids.len();
    let message = format!(
        "has students who are not in the students file, such as {example} (rows: {count}). \
         {consequence}; check the spelling if they should be there."
    );
    Some(Problem::warning(&source.name, message))
}
