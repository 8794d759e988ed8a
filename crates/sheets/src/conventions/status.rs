//! Sections that an export still lists, although they have been cancelled.

use std::collections::HashSet;

use super::rows::{CodedRow, coded_rows, leave_out_section};
use crate::glossary::GlossaryTerm;
use crate::names::words;
use crate::problem::{Problem, Problems, Severity, quoted, quoted_list};
use crate::table::Table;
use crate::vocabulary::{STATUSES, TICKS};

/// What the cell of status is rewritten to for a cancelled section.
const CANCELLED: &str = "(cancelled)";

/// A longer cell of status is a note.
const MAX_STATUS_WORDS: usize = 3;

/// Marks the rows of cancelled sections. A cancelled row is left out instead if another row of its
/// section still runs.
pub(super) fn mark_cancelled(table: &mut Table, problems: &mut Problems) {
    let mut running = HashSet::new();
    let mut cancelled = Vec::new();
    for row in coded_rows(table) {
        match says_cancelled(table, row.index) {
            Some(true) => cancelled.push(row),
            Some(false) => {
                running.insert(row.section_key(table));
            }
            None => problems.push(unknown_status_error(table, row.index)),
        }
    }
    if cancelled.is_empty() {
        return;
    }
    problems.push(cancelled_warning(table, &cancelled));
    let (superseded, withdrawn): (Vec<CodedRow>, Vec<CodedRow>) = cancelled
        .into_iter()
        .partition(|row| running.contains(&row.section_key(table)));
    for row in superseded {
        leave_out_section(table, row.index, "it is cancelled");
    }
    for row in withdrawn {
        table.rewrite(row.index, "status", CANCELLED);
    }
}

/// Whether [`mark_cancelled`] has marked the row. Its section is kept with no seats, since students
/// may have rated it before it was cancelled.
pub(crate) fn is_cancelled(table: &Table, index: usize) -> bool {
    table.raw(index, "status") == CANCELLED
}

/// Whether any of the row's cells says that it is cancelled. `None` if its status is not known.
fn says_cancelled(table: &Table, index: usize) -> Option<bool> {
    let flag = table.text(index, "cancelled");
    let is_flagged = TICKS.means(flag, "yes") || STATUSES.means(flag, "cancelled");
    let is_noted = !table.has_own_names && has_note_of_cancellation(table, index);
    if is_flagged || is_noted {
        return Some(true);
    }
    status_means_cancelled(table.text(index, "status"), table.caption("status"))
}

/// Hand-kept sheets write "cancelled" in place of the times, or at one end of the title.
fn has_note_of_cancellation(table: &Table, index: usize) -> bool {
    let is_in_times = ["days", "start", "meets"]
        .iter()
        .any(|field| spells_out_cancelled(table.text(index, field)));
    let title = words(table.text(index, "title"));
    let is_in_title = [title.first(), title.last()]
        .into_iter()
        .flatten()
        .any(|word| word.ends_with("ed") && spells_out_cancelled(word));
    is_in_times || is_in_title
}

/// Outside the column of status, a short code such as `C` or `X` could mean anything.
fn spells_out_cancelled(text: &str) -> bool {
    STATUSES.means(text, "cancelled") && text.to_lowercase().contains("ancel")
}

/// Reads a cell of status, whose column has this caption. `None` if its meaning is not known.
fn status_means_cancelled(status: &str, caption: &str) -> Option<bool> {
    let words = words(status);
    let first_word = words.first().filter(|word| word.len() > 1);
    let meaning = STATUSES
        .meaning(status)
        .or_else(|| STATUSES.meaning(first_word?));
    // Under a caption such as "Offered", an X is a tick.
    let may_be_tick = words == ["x"] && !caption.to_lowercase().contains("stat");
    match meaning {
        Some("cancelled") if may_be_tick => None,
        Some("unclear") => None,
        Some(meaning) => Some(meaning == "cancelled"),
        None if words.is_empty() || words.len() > MAX_STATUS_WORDS => Some(false),
        None if STATUSES.means(caption, "active") => TICKS.meaning(status).map(|tick| tick == "no"),
        None => None,
    }
}

fn cancelled_warning(table: &Table, cancelled: &[CodedRow]) -> Problem {
    let labels = cancelled.iter().map(|row| {
        let section = row.section_key(table).section;
        format!("{} {section}", row.code).trim().to_owned()
    });
    let message = format!(
        "has cancelled sections (rows: {}), which were given no seats: {}.",
        cancelled.len(),
        quoted_list(labels)
    );
    table.header_problem(Severity::Warning, message)
}

fn unknown_status_error(table: &Table, index: usize) -> Problem {
    let status = table.raw(index, "status");
    let message = format!(
        "{} does not show whether the section is cancelled. Say whether it is active or cancelled.",
        quoted(status)
    );
    let error = table
        .row_problem(Severity::Error, index, message)
        .in_column("status");
    error.asking(GlossaryTerm::of(table.source.kind, "status", status))
}
