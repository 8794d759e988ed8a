//! Sections that an export still lists, although they have been cancelled.

use std::collections::HashSet;

use super::codes::{coded_rows, leave_out_section};
use crate::glossary::GlossaryTerm;
use crate::names::{fold, words};
use crate::problem::{Problem, Problems, Severity, quoted, quoted_list};
use crate::table::Table;
use crate::vocabulary::{STATUSES, TICKS};

/// What the cell of status is rewritten to for a cancelled section.
const CANCELLED: &str = "(cancelled)";

/// A longer cell of status is a note.
const MAX_STATUS_WORDS: usize = 3;

/// Whether [`mark_cancelled`] has marked the row. Its section is kept with no seats, since students
/// may have rated it before it was cancelled.
pub(crate) fn is_cancelled(table: &Table, index: usize) -> bool {
    table.raw(index, "status") == CANCELLED
}

pub(super) fn mark_cancelled(table: &mut Table, problems: &mut Problems) {
    let rows = coded_rows(table);
    let label = |index: usize, code: &str| (fold(code), fold(table.text(index, "section")));
    let mut running = HashSet::new();
    let mut cancelled = Vec::new();
    for (index, code) in &rows {
        match says_cancelled(table, *index) {
            Some(true) => cancelled.push((*index, label(*index, code), code)),
            Some(false) => drop(running.insert(label(*index, code))),
            None => problems.push(unknown_status_error(table, *index)),
        }
    }
    if cancelled.is_empty() {
        return;
    }
    let message = format!(
        "has cancelled sections (rows: {}), which were given no seats: {}.",
        cancelled.len(),
        quoted_list(
            cancelled
                .iter()
                .map(|(_, (_, section), code)| format!("{code} {section}").trim().to_owned())
        )
    );
    problems.push(table.header_problem(Severity::Warning, message));
    for (index, label, _) in cancelled {
        if running.contains(&label) {
            leave_out_section(table, index, "it is cancelled");
        } else {
            table.rewrite(index, "status", CANCELLED);
        }
    }
}

/// `None` if the row's status is a word that is not known.
fn says_cancelled(table: &Table, index: usize) -> Option<bool> {
    let is_word = |text: &str| {
        text.len() > 4 && STATUSES.means(text, "cancelled") && text.to_lowercase().contains("ancel")
    };
    let flag = table.text(index, "cancelled");
    // Hand-kept sheets write the word in place of the times, or at one end of the title.
    let title = words(table.text(index, "title"));
    let is_written_elsewhere = ["days", "start", "meets"]
        .iter()
        .any(|field| is_word(table.text(index, field)))
        || [title.first(), title.last()]
            .into_iter()
            .flatten()
            .any(|word| word.ends_with("ed") && is_word(word));
    if TICKS.means(flag, "yes")
        || STATUSES.means(flag, "cancelled")
        || (is_written_elsewhere && !table.has_own_names)
    {
        return Some(true);
    }

    let status = table.text(index, "status");
    let words = words(status);
    let meaning = STATUSES
        .meaning(status)
        .or_else(|| STATUSES.meaning(words.first().filter(|word| word.len() > 1)?));
    match meaning {
        // Under "Offered", an X is a tick.
        Some("cancelled")
            if words == ["x"] && !table.caption("status").to_lowercase().contains("stat") =>
        {
            None
        }
        Some("unclear") => None,
        Some(meaning) => Some(meaning == "cancelled"),
        None if words.is_empty() || words.len() > MAX_STATUS_WORDS => Some(false),
        None => TICKS
            .meaning(status)
            .filter(|_| STATUSES.means(table.caption("status"), "active"))
            .map(|tick| tick == "no"),
    }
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
