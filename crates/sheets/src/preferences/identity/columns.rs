//! Finds the columns whose header or cells suggest that they name a student.

use std::collections::HashSet;

use crate::cells::rank_named_in;
use crate::columns::{Confidence, Sample, split_camel_case};
use crate::glossary::HEADER;
use crate::grid::filled_cells_in_column;
use crate::names::has_letter;
use crate::preferences::submissions::timestamp_columns;
use crate::records::NameIndex;
use crate::table::Table;
use crate::vocabulary::PEOPLE;

/// The fields that identify a student, from the most reliable to the least.
pub(super) const FIELDS: [&str; 5] = ["student", "email", "name", "first_name", "last_name"];

/// A longer header is a question about something else, whatever words it has.
const MAX_CAPTION_WORDS: usize = 16;

/// A column of students has a different cell in more than this percentage of the rows.
const MIN_DISTINCT_PERCENT: usize = 80;

/// A cell of up to this length could be a rank, even if it is a student's id too.
const MAX_RANK_BYTES: usize = 2;

/// A column that says who answered.
#[derive(Clone, Copy)]
pub(super) struct IdentityColumn {
    pub(super) position: usize,
    /// One of [`FIELDS`].
    pub(super) field: &'static str,
}

impl IdentityColumn {
    pub(super) fn is_part_of_name(&self) -> bool {
        matches!(self.field, "first_name" | "last_name")
    }
}

/// The columns whose header or cells show one of [`FIELDS`], in the order of those.
pub(super) fn named_columns(table: &Table) -> Vec<IdentityColumn> {
    let header = &table.header;
    let mut columns = Vec::new();
    for position in 0..header.captions.len() {
        if let Some(field) = field_of(table, position) {
            columns.push(IdentityColumn { position, field });
        }
    }
    // Beside a "Student ID", any other header that merely speaks of an id is about something else.
    let is_matched = |column: &IdentityColumn| header.matches[column.position].is_some();
    let has_student_id = columns.iter().any(|column| {
        column.field == "student"
            && is_matched(column)
            && !PEOPLE.means(&header.captions[column.position], "counter")
    });
    if has_student_id {
        columns.retain(|column| column.field != "student" || is_matched(column));
    }
    columns.sort_by_key(|column| FIELDS.iter().position(|&field| field == column.field));
    columns
}

/// The field that the column's header or its cells show, if it is one of [`FIELDS`].
fn field_of(table: &Table, position: usize) -> Option<&'static str> {
    let sample = Sample::of(table.rows(), position);
    match table.header.matches[position] {
        Some(found) if !FIELDS.contains(&found.field) => None,
        Some(found) if found.confidence < Confidence::Exact && sample.mostly(is_address) => {
            Some("email")
        }
        Some(found) => Some(found.field),
        None if is_defined(table, position) => None,
        None => field_of_question(&table.header.row.cells[position], &sample),
    }
}

/// The field that a question such as "What is your name?" asks for, if its answers bear that out.
fn field_of_question(caption: &str, sample: &Sample) -> Option<&'static str> {
    // Microsoft Forms calls a second question about the name "Name2".
    let question = split_camel_case(caption.trim_end_matches(|c: char| c.is_ascii_digit()));
    let is_about_a_course = caption.ends_with(']') || rank_named_in(caption).is_some();
    if is_about_a_course || PEOPLE.mentions(&question, "other") {
        return None;
    }
    if sample.mostly(is_address) {
        return Some("email");
    }
    if question.split(' ').count() > MAX_CAPTION_WORDS {
        return None;
    }
    let entry = PEOPLE
        .entries()
        .iter()
        .find(|entry| FIELDS.contains(&entry.meaning) && entry.is_mentioned_in(&question))?;
    match entry.meaning {
        "student" => Some("student"),
        "email" => None,
        name => sample.mostly(has_letter).then_some(name),
    }
}

fn is_address(cell: &str) -> bool {
    cell.contains('@') && !cell.contains(' ')
}

/// Where no header says who answered: the column that names the roster's students, or without a
/// roster, the first column of a plain table.
pub(super) fn unnamed_column(table: &Table, roster: &NameIndex) -> Option<IdentityColumn> {
    let mut free = (0..table.header.captions.len()).filter(|&position| {
        table.header.matches[position].is_none() && !is_defined(table, position)
    });
    let position = if roster.students.is_empty() {
        free.next()
            .filter(|&position| position == 0 && tells_rows_apart(table, position))
    } else {
        free.find(|&position| names_roster(table, position, roster))
    }?;
    Some(IdentityColumn {
        position,
        field: "student",
    })
}

/// Whether the column has a different cell in most rows, and holds neither times nor choices.
fn tells_rows_apart(table: &Table, position: usize) -> bool {
    let cells: HashSet<&str> = filled_cells_in_column(table.rows(), position).collect();
    100 * cells.len() > MIN_DISTINCT_PERCENT * table.rows().len()
        && rank_named_in(&table.header.captions[position]).is_none()
        && !timestamp_columns(table).contains(&position)
}

/// Whether the column's cells are mostly students of the roster.
fn names_roster(table: &Table, position: usize, roster: &NameIndex) -> bool {
    let sample = Sample::of(table.rows(), position);
    let could_be_ranks = position > 0 && sample.mostly(|cell| cell.len() <= MAX_RANK_BYTES);
    !could_be_ranks && sample.mostly(|cell| roster.student_loosely(cell).is_ok())
}

/// Whether the glossary says what the column is.
pub(super) fn is_defined(table: &Table, position: usize) -> bool {
    let caption = &table.header.captions[position];
    table
        .glossary
        .meaning(table.source.kind, HEADER, caption)
        .is_some()
}
