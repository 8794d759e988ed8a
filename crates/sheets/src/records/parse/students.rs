//! Reads the roster.

use std::collections::HashMap;

use super::checks::{reject_totals, report_no_rows};
use super::leading_zeros::restore_leading_zeros;
use crate::cells::{Parsed, is_error_value, whole_number};
use crate::names::{fold, full_name, has_digit};
use crate::problem::quoted;
use crate::reading::Reading;
use crate::records::student::Student;
use crate::source::Source;
use crate::table::{Row, Table};
use crate::vocabulary::PEOPLE;

/// Reads the students, sorted by id. `earlier` is the roster that this one replaces, if any.
pub(crate) fn read_students(
    source: &Source,
    earlier: &[Student],
    reading: &mut Reading,
) -> Vec<Student> {
    let Some(table) = Table::open(source, reading) else {
        return Vec::new();
    };
    let problems = &mut reading.problems;
    let mut reader = RosterReader::new(&table);
    table.read_rows(problems, |row| reader.add_row(row));
    reading.previews.push(table.preview());

    let mut students = reader.students;
    if students.is_empty() {
        report_no_rows(source, problems);
    }
    restore_leading_zeros(&mut students, earlier, &source.name, problems);
    students.sort_by_cached_key(|student| fold(&student.id));
    students
}

struct RosterReader {
    students: Vec<Student>,
    /// The number of each student's row, by their folded id.
    row_numbers: HashMap<String, usize>,
    /// What the ids in rows of several cells have in common. A student may have no cell but their
    /// id, so only text that is unlike every other id can be taken for a heading.
    no_id_has_a_space: bool,
    every_id_has_a_digit: bool,
}

impl RosterReader {
    fn new(table: &Table) -> Self {
        let ids: Vec<&str> = table.column_values("student").collect();
        Self {
            students: Vec::new(),
            row_numbers: HashMap::new(),
            no_id_has_a_space: !ids.is_empty() && !ids.iter().any(|id| id.contains(' ')),
            every_id_has_a_digit: !ids.is_empty() && ids.iter().all(|id| has_digit(id)),
        }
    }

    fn add_row(&mut self, row: &mut Row) {
        if PEOPLE.means(row.text("role"), "staff") {
            return leave_out_staff(row);
        }
        let id_or_name = match row.text("student") {
            "" => row.text("name"),
            id => id,
        };
        if reject_totals(id_or_name, row, "student") {
            return;
        }
        if self.is_heading(row) {
            return row.warn_skipped_as_heading();
        }
        if self.may_be_note(row) {
            let message = "was read as a student, and may be a note. Delete the row if it is.";
            row.warn("student", message);
        }
        let Some(student) = parse_student(row) else {
            return;
        };
        let first_row = *self
            .row_numbers
            .entry(fold(&student.id))
            .or_insert(row.number());
        if first_row == row.number() {
            self.students.push(student);
        } else {
            let message = format!(
                "{} is already on row {first_row}. \
                 Give each student one row and an id of their own.",
                quoted(&student.id)
            );
            row.error("student", message);
        }
    }

    /// Whether the row has a single cell, which cannot be a student's id.
    fn is_heading(&self, row: &Row) -> bool {
        let Some(text) = row.lone_cell() else {
            return false;
        };
        if row.raw("student").is_empty() {
            !row.table.has_own_names && row.table.has_column("student")
        } else {
            text.contains(' ') && self.no_id_has_a_space
        }
    }

    /// Whether the row has only an id, which is unlike the others.
    fn may_be_note(&self, row: &Row) -> bool {
        let Some(text) = row.lone_cell().filter(|_| !row.raw("student").is_empty()) else {
            return false;
        };
        let lacks_usual_digit = self.every_id_has_a_digit && !has_digit(text);
        text.contains(' ') || lacks_usual_digit
    }
}

/// A participant list names teachers too.
fn leave_out_staff(row: &mut Row) {
    let role = quoted(row.text("role"));
    row.warn(
        "role",
        format!("{role} is no student's role, so the row was left out."),
    );
    row.describe(|| "Left out, since it is no student's".to_owned());
}

/// `None` if the row has no id. Its other cells are still checked.
fn parse_student(row: &mut Row) -> Option<Student> {
    let name = full_name(
        row.text("name"),
        row.text("first_name"),
        row.text("last_name"),
    );
    // A participant list may have no ids, or none for some of its students.
    let may_lack_id = !row.table.has_own_names || !row.table.has_column("student");
    let stand_in = [row.text("email"), &name]
        .into_iter()
        .find(|text| may_lack_id && !text.is_empty());
    let id = match stand_in {
        Some(text) if row.text("student").is_empty() => Some(text.to_owned()),
        _ => row.required("student", |id| {
            if is_error_value(id) {
                Err(String::new())
            } else {
                Ok(id.to_owned())
            }
        }),
    };
    let max_courses = row.optional("max_courses", row.number_parser(whole_number));
    let max_credits = row.optional_credits("max_credits");
    let priority = row.optional("priority", row.number_parser(check_priority));
    Some(Student {
        id: id?,
        name,
        email: row.text("email").to_owned(),
        group: groups(row),
        max_courses,
        max_credits,
        priority,
    })
}

/// Moodle and Canvas separate a student's groups by commas, under a header that is not Allot's.
fn groups(row: &mut Row) -> String {
    let groups = row.name("group");
    if fold(row.table.caption("group")) != "group" {
        groups.replace(", ", "; ")
    } else {
        groups
    }
}

/// Weights that are further apart than this range would be lost in the solver's tolerances.
fn check_priority(weight: f64) -> Parsed<f64> {
    if !(0.001..=10_000.0).contains(&weight) {
        return Err(
            "is not a usable weight. Write 0.001 to 10000, or leave it blank for 1.".into(),
        );
    }
    Ok(weight)
}
