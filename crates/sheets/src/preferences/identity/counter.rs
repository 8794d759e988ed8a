//! Tells a form's own count of its responses, which Microsoft Forms and Moodle call "ID", from the
//! students' ids.

use std::collections::HashSet;

use super::clues;
use super::columns::{IdentityColumn, is_defined};
use crate::grid::filled_cells_in_column;
use crate::preferences::submissions::timestamp_columns;
use crate::records::NameIndex;
use crate::table::Table;
use crate::vocabulary::PEOPLE;

/// A number of more digits is a student's id, and counts no responses.
const MAX_COUNTER_DIGITS: usize = 4;

/// Deleted responses leave gaps, so a count may reach this many times the number that are left.
const MAX_COUNT_PER_RESPONSE: usize = 2;

/// This many rows show whether two columns name the same students.
const MAX_COMPARED_ROWS: usize = 500;

/// Whether the column at this position counts the responses. Small numbers may be students' ids
/// too, and the other columns show whether they are.
pub(super) fn numbers_responses(
    table: &Table,
    position: usize,
    columns: &[IdentityColumn],
    roster: &NameIndex,
) -> bool {
    // A header that merely speaks of an id, such as "Session ID", may count anything.
    let header = &table.header;
    let may_count =
        PEOPLE.means(&header.captions[position], "counter") || header.matches[position].is_none();
    if !may_count || is_defined(table, position) {
        return false;
    }
    let Some(counts) = distinct_counts(table, position) else {
        return false;
    };
    let mut others = columns.to_vec();
    others.retain(|other| other.position != position);
    if let Some(agrees) = agrees_with_others(table, position, &others, roster) {
        return !agrees;
    }
    if roster.students.is_empty() && !others.is_empty() {
        return true;
    }
    let counts_from_one = counts
        .iter()
        .all(|&count| count <= MAX_COUNT_PER_RESPONSE * counts.len());
    counts_from_one && !timestamp_columns(table).is_empty()
}

/// The column's numbers, if its cells are all different small numbers without leading zeros.
fn distinct_counts(table: &Table, position: usize) -> Option<Vec<usize>> {
    let mut seen = HashSet::new();
    let mut counts = Vec::new();
    for cell in filled_cells_in_column(table.rows(), position) {
        if cell.len() > MAX_COUNTER_DIGITS || cell.starts_with('0') || !seen.insert(cell) {
            return None;
        }
        counts.push(cell.parse().ok()?);
    }
    Some(counts)
}

/// Whether the column always names the student that the others do. `None` if they name nobody.
fn agrees_with_others(
    table: &Table,
    position: usize,
    others: &[IdentityColumn],
    roster: &NameIndex,
) -> Option<bool> {
    let mut agrees = None;
    for row in table.rows().iter().take(MAX_COMPARED_ROWS) {
        let clues = clues::in_row(others, row);
        if let Some(student) = clues
            .iter()
            .find_map(|clue| roster.student(&clue.text).ok())
        {
            if roster.student(row.cell(position)) != Ok(student) {
                return Some(false);
            }
            agrees = Some(true);
        }
    }
    agrees
}
