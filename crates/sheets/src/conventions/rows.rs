//! Finds the course that each row of a catalogue is about.

use crate::names::fold;
use crate::table::Table;

/// A row that names a course.
pub(super) struct CodedRow {
    pub(super) index: usize,
    pub(super) code: String,
}

/// A course's code and a section's name, both folded so that they can be compared.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct SectionKey {
    pub(super) course: String,
    pub(super) section: String,
}

impl CodedRow {
    /// What this row shares with the other rows of its section.
    pub(super) fn section_key(&self, table: &Table) -> SectionKey {
        SectionKey {
            course: fold(&self.code),
            section: fold(table.text(self.index, "section")),
        }
    }
}

/// Each row that has a code and is no heading. A blank subject is that of the row above.
pub(super) fn coded_rows(table: &Table) -> Vec<CodedRow> {
    let mut subject = "";
    let mut rows = Vec::new();
    for index in table.indices().filter(|&index| !table.has_lone_cell(index)) {
        let code = course_code(table, index, subject);
        if !table.text(index, "subject").is_empty() {
            subject = table.text(index, "subject");
        }
        if !code.is_empty() {
            rows.push(CodedRow { index, code });
        }
    }
    rows
}

/// The row's course code, joined from its subject and its number where the file splits it.
/// `default_subject` stands in for a blank subject.
pub(crate) fn course_code(table: &Table, index: usize, default_subject: &str) -> String {
    let subject = match table.text(index, "subject") {
        "" => default_subject,
        subject => subject,
    };
    let course = table.text(index, "course");
    let (code, lacks_subject) = if table.header.has_field("course") || !course.is_empty() {
        (course, is_course_number(course))
    } else {
        let number = table.text(index, "number");
        (number, !number.is_empty())
    };
    let starts_with_subject = code
        .strip_prefix(subject)
        .is_some_and(|rest| rest.starts_with([' ', '-', '.']));
    if lacks_subject && !subject.is_empty() && !starts_with_subject {
        format!("{subject} {code}")
    } else {
        code.to_owned()
    }
}

/// Whether the code is written like `101` or `101L`.
fn is_course_number(code: &str) -> bool {
    code.starts_with(|c: char| c.is_ascii_digit()) && code.chars().all(char::is_alphanumeric)
}

/// Leaves out a row, and the rows under it that have no code and so continue it.
pub(super) fn leave_out_section(table: &mut Table, index: usize, reason: &str) {
    table.leave_out(index, reason);
    if course_code(table, index, "").is_empty() {
        return;
    }
    for below in index + 1..table.rows().len() {
        let continues =
            course_code(table, below, "").is_empty() && table.text(below, "section").is_empty();
        if !continues {
            break;
        }
        table.leave_out(below, reason);
    }
}
