//! Timetables that give each meeting's start and its length, or only its start.

use crate::cells::{Clock, format_time, means_no_meeting, parse_duration, parse_time};
use crate::glossary::{GlossaryTerm, MEETS, Topic};
use crate::problem::{Problem, Problems, Severity, quoted};
use crate::table::Table;

/// Stands in for a length that cannot be read, so that its row is not reported a second time.
const PLACEHOLDER_MINUTES: u16 = 1;

/// Gives each meeting its end. Where the file has no lengths, one is asked for all.
pub(super) fn add_ends(table: &mut Table, problems: &mut Problems) {
    // A glossary may give such rows their times one by one.
    let is_explained = table.glossary.has_terms(table.source.kind, MEETS)
        || table.glossary.has_terms(table.source.kind, "end");
    if table.has_column("end") || table.has_column("meets") || is_explained {
        return;
    }
    let clock = (table.answer(Topic::Clock).as_deref() == Some("12-hour")).then_some(Clock::Twelve);
    let starts = table
        .cells("start")
        .filter(|(_, start)| !means_no_meeting(start));
    let starts: Vec<(usize, u16)> = starts
        .filter_map(|(index, start)| Some((index, parse_time(start, clock).ok()?)))
        .collect();
    for (index, start) in starts {
        let minutes = match parse_duration(table.text(index, "duration")) {
            Ok(minutes) => minutes,
            Err(reason) => {
                problems.push(duration_error(table, index, &reason));
                PLACEHOLDER_MINUTES
            }
        };
        table.rewrite(index, "end", format_time(start + minutes));
    }
}

/// Asks for the length of a meeting whose cell is blank, or was refused for this reason.
fn duration_error(table: &Table, index: usize, reason: &str) -> Problem {
    let message = match table.text(index, "duration") {
        "" => "has a start but no end. Add its end, or say how many minutes such meetings last."
            .to_owned(),
        text => format!("{} {reason}", quoted(text)),
    };
    let term = GlossaryTerm::of(table.source.kind, "duration", table.raw(index, "duration"));
    table
        .row_problem(Severity::Error, index, message)
        .in_column("duration")
        .asking(term)
}
