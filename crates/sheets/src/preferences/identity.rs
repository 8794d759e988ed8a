//! Finds the columns of a form that say who answered.

use std::borrow::Cow;
use std::collections::HashSet;

use super::submissions::timestamp_columns;
use crate::cells::rank_named_in;
use crate::columns::{Confidence, Sample, split_camel_case};
use crate::glossary::HEADER;
use crate::grid::{GridRow, filled_cells_in_column};
use crate::names::{full_name, has_letter};
use crate::records::NameIndex;
use crate::table::Table;
use crate::vocabulary::PEOPLE;

/// The fields that identify a student, from the most reliable to the least.
const FIELDS: [&str; 5] = ["student", "email", "name", "first_name", "last_name"];

/// A number of more digits is a student's id, and counts no responses.
const MAX_COUNTER_DIGITS: usize = 4;

/// A longer header is a question about something else, whatever words it has.
const MAX_CAPTION_WORDS: usize = 16;

/// This many rows show whether two columns name the same students.
const MAX_COMPARED_ROWS: usize = 500;

/// The columns that say who answered, each with its field, in the order of [`FIELDS`].
pub(super) struct Identity {
    columns: Vec<(usize, &'static str)>,
}

/// One of a row's ways of naming its student.
pub(super) struct Clue<'a> {
    /// `student`, `email` or `name`.
    pub(super) field: &'static str,
    pub(super) text: Cow<'a, str>,
}

impl Identity {
    /// The roster may be empty. If it is not, it shows which columns name its students.
    pub(super) fn find(table: &Table, roster: &NameIndex) -> Self {
        let positions = 0..table.header.captions.len();
        let mut columns: Vec<(usize, &str)> = positions
            .filter_map(|position| Some((position, field_of(table, position)?)))
            .collect();
        // Beside a "Student ID", any other header that merely speaks of an id is about something else.
        let is_named = |position: usize| table.header.matches[position].is_some();
        let is_student_id = |&(position, field): &(usize, &str)| {
            field == "student"
                && is_named(position)
                && !PEOPLE.means(&table.header.captions[position], "counter")
        };
        if columns.iter().any(is_student_id) {
            columns.retain(|&(position, field)| field != "student" || is_named(position));
        }
        columns.sort_by_key(|(_, field)| FIELDS.iter().position(|known| known == field));
        let mut identity = Self { columns };
        if let Some(counter) = identity
            .columns
            .iter()
            .position(|&(position, _)| identity.numbers_responses(table, position, roster))
        {
            identity.columns.remove(counter);
        }
        if identity.columns.is_empty() {
            identity
                .columns
                .extend(unnamed_column(table, roster).map(|position| (position, "student")));
        }
        identity.keep_columns_of_students(table, roster);
        identity
    }

    /// The position of the column of the students' groups or classes.
    pub(super) fn group_column(table: &Table) -> Option<usize> {
        let is_of_classes = |&position: &usize| {
            let is_course =
                table.header.errors.is_empty() && table.header.fields[position].is_some();
            PEOPLE.means(&table.header.captions[position], "class")
                && !is_defined(table, position)
                && !is_course
        };
        table
            .header
            .position("group")
            .or_else(|| (0..table.header.captions.len()).find(is_of_classes))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// Makes the table's header show these columns, and no others, as those of the student. In a
    /// wide file, it shows nothing else yet but the students' groups.
    pub(super) fn label(&self, table: &mut Table, is_long: bool) {
        if let Some(position) = Self::group_column(table).filter(|_| !is_long) {
            table.header.assign(position, "group");
        }
        let header = &mut table.header;
        for field in &mut header.fields {
            field.take_if(|field| FIELDS.contains(field) || (!is_long && *field != "group"));
        }
        for &(position, field) in &self.columns {
            header.assign(position, field);
        }
    }

    /// The row's clues that are not blank, the most reliable first.
    pub(super) fn clues<'a>(&self, row: &'a GridRow) -> Vec<Clue<'a>> {
        let cells = |wanted: &'static str| {
            let columns = self
                .columns
                .iter()
                .filter(move |(_, field)| *field == wanted);
            let cells = columns.map(|&(position, _)| row.cell(position));
            cells.filter(move |cell| {
                !cell.is_empty() && (wanted == "student" || !PEOPLE.means(cell, "anonymous"))
            })
        };
        let whole = |field: &'static str| {
            cells(field).map(move |text| Clue {
                field,
                text: text.into(),
            })
        };
        let mut clues: Vec<Clue> = whole("student").chain(whole("email")).collect();
        let [name, first, last] = ["name", "first_name", "last_name"]
            .map(|field| cells(field).next().unwrap_or_default());
        if first.is_empty() && last.is_empty() {
            clues.extend(whole("name"));
        } else {
            let name = if first.is_empty() || last.is_empty() {
                name
            } else {
                ""
            };
            clues.push(Clue {
                field: "name",
                text: full_name(name, first, last).into(),
            });
        }
        clues
    }

    /// Whether the column is a form's own count of its responses, which Microsoft Forms and Moodle
    /// call "ID". Small numbers may be students' ids too, and the other columns show whether they are.
    fn numbers_responses(&self, table: &Table, position: usize, roster: &NameIndex) -> bool {
        let mut seen = HashSet::new();
        let is_count = |cell: &str| {
            cell.len() <= MAX_COUNTER_DIGITS
                && cell.parse::<usize>().is_ok()
                && !cell.starts_with('0')
        };
        let mut cells = filled_cells_in_column(table.rows(), position);
        if !PEOPLE.means(&table.header.captions[position], "counter")
            || is_defined(table, position)
            || !cells.all(|cell| is_count(cell) && seen.insert(cell))
        {
            return false;
        }
        let others = Self {
            columns: self
                .columns
                .iter()
                .copied()
                .filter(|&(other, _)| other != position)
                .collect(),
        };
        let (mut agreeing, mut compared) = (0, 0);
        for row in table.rows().iter().take(MAX_COMPARED_ROWS) {
            if let Some(student) = others
                .clues(row)
                .iter()
                .find_map(|clue| roster.student(&clue.text).ok())
            {
                compared += 1;
                agreeing += usize::from(roster.student(row.cell(position)) == Ok(student));
            }
        }
        if compared > 0 {
            return agreeing < compared;
        }
        let counts_from_one = seen.iter().all(|cell| {
            cell.parse()
                .is_ok_and(|count: usize| count <= 2 * seen.len())
        });
        (roster.students.is_empty() && !others.is_empty())
            || (counts_from_one && !timestamp_columns(table).is_empty())
    }

    /// Drops the columns that name far fewer of the roster's students than another does, such as a
    /// platform's own ids, or the names of courses.
    fn keep_columns_of_students(&mut self, table: &Table, roster: &NameIndex) {
        let is_whole = |field: &str| !field.ends_with("_name");
        let has_parts = self.columns.iter().any(|(_, field)| !is_whole(field));
        let known = |position: usize| {
            Sample::of(table.rows(), position).count(|cell| roster.student_loosely(cell).is_ok())
        };
        let counts: Vec<usize> = self
            .columns
            .iter()
            .map(|&(position, _)| known(position))
            .collect();
        let best = counts.iter().copied().max().unwrap_or(0);
        let mut counts = counts.into_iter();
        self.columns.retain(|&(position, field)| {
            let names_few = counts.next() == Some(0) && best > 0;
            let is_part = !is_whole(field) || (field == "name" && has_parts);
            !names_few
                || is_part
                || is_defined(table, position)
                || table.header.has_own_name(table.source.kind, position)
        });
    }
}

fn is_defined(table: &Table, position: usize) -> bool {
    let caption = &table.header.captions[position];
    table
        .glossary
        .meaning(table.source.kind, HEADER, caption)
        .is_some()
}

/// The field that the column's header or its cells show, if it is one of [`FIELDS`].
fn field_of(table: &Table, position: usize) -> Option<&'static str> {
    let matched = table.header.matches[position];
    let caption = &table.header.row.cells[position];
    let sample = Sample::of(table.rows(), position);
    let holds_addresses = sample.mostly(|cell| cell.contains('@') && !cell.contains(' '));
    match matched {
        Some(found) if !FIELDS.contains(&found.field) => return None,
        Some(found) if holds_addresses && found.confidence < Confidence::Exact => {
            return Some("email");
        }
        Some(found) => return Some(found.field),
        None if is_defined(table, position) => return None,
        None => {}
    }
    // Microsoft Forms calls a second question about the name "Name2".
    let question = split_camel_case(caption.trim_end_matches(|c: char| c.is_ascii_digit()));
    let is_about_a_course = caption.ends_with(']') || rank_named_in(caption).is_some();
    if is_about_a_course
        || (question.split(' ').count() > MAX_CAPTION_WORDS && !holds_addresses)
        || PEOPLE.mentions(&question, "other")
    {
        return None;
    }
    if holds_addresses {
        return Some("email");
    }
    let entries = PEOPLE
        .entries()
        .iter()
        .filter(|entry| FIELDS.contains(&entry.meaning));
    let field = entries
        .into_iter()
        .find(|entry| entry.is_mentioned_in(&question))?
        .meaning;
    (field == "student" || (field != "email" && sample.mostly(has_letter))).then_some(field)
}

/// Where no header says who answered: the column that names the roster's students, or without a
/// roster, the first column of a plain table if it has a different cell in every row.
fn unnamed_column(table: &Table, roster: &NameIndex) -> Option<usize> {
    let timestamps = timestamp_columns(table);
    let is_free = |&position: &usize| {
        table.header.matches[position].is_none() && !is_defined(table, position)
    };
    let mut positions = (0..table.header.captions.len()).filter(is_free);
    if roster.students.is_empty() {
        let first = positions.find(|position| !timestamps.contains(position))?;
        let cells: HashSet<&str> = filled_cells_in_column(table.rows(), first).collect();
        let is_choice = rank_named_in(&table.header.captions[first]).is_some();
        return (first == 0 && !is_choice && 10 * cells.len() > 8 * table.rows().len())
            .then_some(first);
    }
    positions.find(|&position| {
        let sample = Sample::of(table.rows(), position);
        let could_be_ranks = position > 0 && sample.mostly(|cell| cell.len() <= 2);
        !could_be_ranks && sample.mostly(|cell| roster.student_loosely(cell).is_ok())
    })
}
