//! Guesses which of the unexplained columns hold a section's status, term or component.

use std::collections::HashMap;

use super::column::{FreeColumn, Suspect};
use crate::columns::header::Header;
use crate::grid::GridRow;
use crate::names::has_digit;

/// Takes the column for a status, a term or a component, if the file has no other for that.
pub(super) fn section_suspect(
    header: &Header,
    column: &FreeColumn,
    body: &[GridRow],
) -> Option<Suspect> {
    let &FreeColumn {
        position,
        ref sample,
    } = column;
    let lacks = |fields: [&'static str; 2]| !fields.iter().any(|field| header.has_field(field));
    if sample.has_cancellation() && lacks(["status", "cancelled"]) {
        Some(Suspect::new(position, "status", "a status"))
    } else if sample.holds_terms() && lacks(["term", "part_of_term"]) {
        Some(Suspect::new(position, "term", "a term"))
    } else if sample.holds_components()
        && lacks(["type", "component"])
        && varies_within_a_course(header, position, body)
    {
        Some(Suspect::new(position, "type", "a component"))
    } else {
        None
    }
}

/// Whether two rows of one course differ in the column at this position.
fn varies_within_a_course(header: &Header, position: usize, body: &[GridRow]) -> bool {
    let mut first_cells = HashMap::new();
    for row in body {
        let cell = row.cell(position);
        if cell.is_empty() {
            continue;
        }
        let course = [
            header.cell(row, "subject"),
            header.cell(row, "number"),
            without_section(header.cell(row, "course")),
        ];
        if *first_cells.entry(course).or_insert(cell) != cell {
            return true;
        }
    }
    false
}

/// A code may hold its section too, after a dash.
fn without_section(code: &str) -> &str {
    match code.rsplit_once('-') {
        Some((course, _)) if has_digit(course) => course,
        _ => code,
    }
}
