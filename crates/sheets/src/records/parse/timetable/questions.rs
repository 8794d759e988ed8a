//! Asks about cells of days and times that cannot be read. One answer about the file's notation, or
//! about a word, settles many rows, so those are tried before the cells as a whole.

use super::meeting_cells::{CellError, MeetingCells, replace_words};
use crate::cells::{Clock, Dash, Notation, belongs_among_days};
use crate::glossary::{MEETS, Topic, WORD};
use crate::names::without_accents;
use crate::problem::quoted;
use crate::table::Row;

/// The letters that may stand beside the digits of a time.
const TIME_MARKS: [&str; 5] = ["am", "pm", "a", "p", "h"];

/// Records the error, with the question whose answer would solve it.
pub(super) fn report(cells: &MeetingCells, error: CellError, notation: Notation, row: &mut Row) {
    let with_dash = Notation {
        dash: notation.dash.or(Some(Dash::And)),
        ..notation
    };
    let with_both = Notation {
        clock: notation.clock.or(Some(Clock::Twelve)),
        ..with_dash
    };
    if can_read(cells, with_dash) {
        let message = "has days with a dash, which may mean \"and\" or \"through\". Say which.";
        row.ask(error.column, message, row.table.question(Topic::DayDash));
    } else if can_read(cells, with_both) {
        let question = row.table.question(Topic::Clock).suggesting(Some("12-hour"));
        row.ask(error.column, error.message, question);
    } else if let Some(word) = unknown_day(cells, with_both) {
        let message = format!(
            "{} is not the name of a day. Write it like Mon, or say which it is.",
            quoted(&word)
        );
        row.ask(error.column, message, row.term(WORD, &word));
    } else if error.column == cells.fields.days
        && !cells.has_no_times()
        && cells.parse_days(with_both).is_err()
    {
        row.ask(
            error.column,
            error.message,
            row.term(error.column, row.raw(error.column)),
        );
    } else {
        row.ask(error.column, error.message, row.term(MEETS, &cells.joined));
    }
}

fn can_read(cells: &MeetingCells, notation: Notation) -> bool {
    // Beside periods, only the days are to be read.
    let has_only_days = cells.has_no_times() && cells.parse_days(notation).is_ok();
    has_only_days || cells.parse(notation).is_ok()
}

/// The first word that is no day, if the cells could be read were every such word a day.
fn unknown_day(cells: &MeetingCells, notation: Notation) -> Option<String> {
    let mut first = None;
    let mut guessed = cells.clone();
    let text = if cells.days.is_empty() {
        &mut guessed.meets
    } else {
        &mut guessed.days
    };
    *text = replace_words(text, |word| {
        let plain = without_accents(word);
        if belongs_among_days(&plain, notation.language) || TIME_MARKS.contains(&plain.as_str()) {
            return None;
        }
        first.get_or_insert_with(|| word.to_owned());
        Some("Mon")
    });
    let may_start_with_day = !cells.days.is_empty() || cells.meets.starts_with(char::is_alphabetic);
    first.filter(|_| may_start_with_day && can_read(&guessed, notation))
}
