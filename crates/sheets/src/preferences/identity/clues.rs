//! Reads the ways in which one row names its student.

use std::borrow::Cow;

use super::columns::IdentityColumn;
use crate::grid::GridRow;
use crate::names::full_name;
use crate::vocabulary::PEOPLE;

/// One of a row's ways of naming its student.
pub(crate) struct Clue<'a> {
    /// `student`, `email` or `name`.
    pub(crate) field: &'static str,
    pub(crate) text: Cow<'a, str>,
}

/// The row's clues that are not blank, the most reliable first.
pub(super) fn in_row<'a>(columns: &[IdentityColumn], row: &'a GridRow) -> Vec<Clue<'a>> {
    let clues_of = |field: &'static str| {
        cells(columns, row, field).map(move |text| Clue {
            field,
            text: text.into(),
        })
    };
    let mut clues: Vec<Clue> = clues_of("student").chain(clues_of("email")).collect();
    match name_from_parts(columns, row) {
        Some(name) => clues.push(Clue {
            field: "name",
            text: name.into(),
        }),
        None => clues.extend(clues_of("name")),
    }
    clues
}

/// The whole name, if the row has a first or a last name. A "Name" stands in for a missing part.
fn name_from_parts(columns: &[IdentityColumn], row: &GridRow) -> Option<String> {
    let cell = |field| cells(columns, row, field).next();
    match (cell("first_name"), cell("last_name")) {
        (None, None) => None,
        (Some(first), Some(last)) => Some(full_name("", first, last)),
        (first, last) => Some(full_name(
            cell("name").unwrap_or_default(),
            first.unwrap_or_default(),
            last.unwrap_or_default(),
        )),
    }
}

/// The row's cells of this field, but for blanks, and names or addresses such as "anonymous".
fn cells<'a>(
    columns: &[IdentityColumn],
    row: &'a GridRow,
    field: &'static str,
) -> impl Iterator<Item = &'a str> {
    columns
        .iter()
        .filter(move |column| column.field == field)
        .map(|column| row.cell(column.position))
        .filter(|cell| !cell.is_empty())
        .filter(move |cell| field == "student" || !PEOPLE.means(cell, "anonymous"))
}
