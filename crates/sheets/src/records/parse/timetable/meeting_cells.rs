//! Parses one set of a row's cells of days and times.
//!
//! Catalogues use three cells (`days`, `start`, `end`), two (`days`, `meets`) or one, and often put
//! a whole range or a whole meeting under the wrong caption.

use allot_engine::Meeting;

use crate::cells::{
    Clock, IS_AN_ERROR_VALUE, Meetings, Notation, is_error_value, means_no_meeting, parse_days,
    parse_meetings, parse_time,
};
use crate::glossary::{MEETS, WORD};
use crate::names::{fold, has_digit, has_letter};
use crate::problem::quoted;
use crate::table::Row;

/// One set of cells, with the glossary's meanings in place of their texts and words.
#[derive(Clone)]
pub(super) struct MeetingCells {
    /// The columns of the four cells below.
    pub(super) fields: [&'static str; 4],
    pub(super) days: String,
    pub(super) start: String,
    pub(super) end: String,
    pub(super) meets: String,
    /// The filled cells as they are written, joined by spaces. Whatever is wrong with them, the
    /// glossary can give a meaning to this text as a whole.
    pub(super) joined: String,
    /// The meaning that the glossary gives to `joined`.
    meaning: Option<String>,
}

/// Why a set of cells cannot be read, and which column is to blame.
pub(super) struct CellError {
    pub(super) column: &'static str,
    pub(super) message: String,
    /// Whether there are days and no times, or times and no days.
    pub(super) is_incomplete: bool,
}

impl CellError {
    fn new(column: &'static str, message: impl Into<String>) -> Self {
        Self {
            column,
            message: message.into(),
            is_incomplete: false,
        }
    }

    /// The error for a cell that a parser has refused for this reason.
    fn unparsed(column: &'static str, text: &str, reason: &str) -> Self {
        Self::new(column, format!("{} {reason}", quoted(text)))
    }
}

impl MeetingCells {
    pub(super) fn of(row: &Row, fields: [&'static str; 4]) -> Self {
        let (glossary, kind) = (row.table.glossary, row.table.source.kind);
        let mut filled = fields.map(|field| row.raw(field)).to_vec();
        filled.retain(|cell| !cell.is_empty());
        let joined = filled.join(" ");
        let [days, start, end, meets] = fields
            .map(|field| replace_words(row.text(field), |word| glossary.meaning(kind, WORD, word)));
        // The meaning of blank cells is a time for the sections that have none, and holds once.
        let is_first_set = fields[3] == MEETS;
        let meaning = glossary
            .meaning(kind, MEETS, &joined)
            .filter(|_| is_first_set || !joined.is_empty());
        Self {
            fields,
            days,
            start,
            end,
            meets,
            meaning: meaning.map(str::to_owned),
            joined,
        }
    }

    pub(super) fn is_defined(&self) -> bool {
        self.meaning.is_some()
    }

    pub(super) fn has_no_times(&self) -> bool {
        [&self.start, &self.end, &self.meets]
            .into_iter()
            .all(|cell| means_no_meeting(cell))
    }

    pub(super) fn parse(&self, notation: Notation) -> Result<Meetings, CellError> {
        notation.or_in_english(|notation| self.parse_in(notation))
    }

    /// Parses what the glossary says of the cells' pattern, if it says anything.
    pub(super) fn parse_by_pattern(
        &self,
        row: &Row,
        notation: Notation,
    ) -> Option<Result<Meetings, CellError>> {
        let meaning =
            row.table
                .glossary
                .meaning_of_pattern(row.table.source.kind, MEETS, &self.joined)?;
        let explained = Self {
            meaning: Some(meaning),
            ..self.clone()
        };
        Some(explained.parse(notation))
    }

    pub(super) fn parse_days(&self, notation: Notation) -> Result<u8, CellError> {
        let days = notation.or_in_english(|notation| parse_days(&self.days, notation));
        days.map_err(|reason| CellError::unparsed(self.fields[0], &self.days, &reason))
    }

    fn parse_in(&self, notation: Notation) -> Result<Meetings, CellError> {
        let [days_field, start_field, end_field, meets_field] = self.fields;
        let cells = [&self.days, &self.start, &self.end, &self.meets];
        let [days, start, end, meets] = cells;
        let one_cell = |column: &'static str, text: &str, days: &str| {
            parse_meetings(text, days, notation)
                .map_err(|reason| CellError::unparsed(column, text, &reason))
        };
        if let Some(meaning) = &self.meaning {
            return one_cell(meets_field, meaning, days);
        }
        if let Some(position) = cells.iter().position(|cell| is_error_value(cell)) {
            return Err(CellError::unparsed(
                self.fields[position],
                cells[position],
                IS_AN_ERROR_VALUE,
            ));
        }
        let [has_days, has_start, has_end, has_meets] = cells.map(|cell| !means_no_meeting(cell));

        if has_start && has_end {
            // Some systems write midnight to midnight for a section with no set time.
            let is_midnight = |time: &str| parse_time(time, Some(Clock::TwentyFour)) == Ok(0);
            if is_midnight(start) && is_midnight(end) {
                return Ok(Meetings::default());
            }
            if has_days {
                return match pair_starts_with_ends(start, end) {
                    Some(ranges) => one_cell(start_field, &ranges, days),
                    None => self.parse_three_cells(notation),
                };
            }
            if has_meets {
                return one_cell(meets_field, meets, days);
            }
        } else if !has_start && !has_end {
            if has_meets {
                return one_cell(meets_field, meets, days).map_err(|error| {
                    let with_days =
                        notation.or_in_english(|notation| parse_meetings(meets, "Mon", notation));
                    let is_incomplete =
                        !has_days && with_days.is_ok_and(|read| read.passed_over.is_none());
                    CellError {
                        is_incomplete,
                        ..error
                    }
                });
            }
            if !has_days {
                return Ok(Meetings::default());
            }
            if (has_digit(days) && self.parse_days(notation).is_err())
                || fold(days).ends_with(" tba")
            {
                return one_cell(days_field, days, "");
            }
            // Days beside a time that is still to be announced clash with nothing yet.
            if [start, end, meets].into_iter().any(|cell| has_letter(cell)) {
                return Ok(Meetings::default());
            }
        } else if has_start && !has_meets && start.contains(['-', '–']) {
            return one_cell(start_field, start, days);
        }

        let column = match (has_days, has_start) {
            (false, _) => days_field,
            (true, false) => start_field,
            (true, true) => end_field,
        };
        let message = "is not set. Give days, start and end, or say what the row means without it.";
        Err(CellError {
            is_incomplete: has_start == has_end,
            ..CellError::new(column, message)
        })
    }

    fn parse_three_cells(&self, notation: Notation) -> Result<Meetings, CellError> {
        let [_, start_field, end_field, _] = self.fields;
        let Self { start, end, .. } = self;
        let time = |column: &'static str, text: &str| {
            parse_time(text, notation.clock)
                .map_err(|reason| CellError::unparsed(column, text, &reason))
        };
        let mut meeting = Meeting {
            days: self.parse_days(notation)?,
            start: time(start_field, start)?,
            end: time(end_field, end)?,
        };
        // On the 12-hour clock, a class from 6:00 to 8:30 ends in the evening.
        if notation.clock == Some(Clock::Twelve)
            && meeting.end < meeting.start.min(12 * 60)
            && !has_letter(end)
        {
            meeting.end += 12 * 60;
        }
        if meeting.end <= meeting.start {
            let message = format!(
                "{} is not after the start, {}. Correct it, minding AM and PM.",
                quoted(end),
                quoted(start)
            );
            return Err(CellError::new(end_field, message));
        }
        let only_end_has_am_or_pm = !has_letter(start) && has_letter(end);
        if only_end_has_am_or_pm && meeting.start + 12 * 60 < meeting.end {
            let message = "could be morning or evening. Add AM or PM, as the end has.";
            return Err(CellError::new(start_field, message));
        }
        Ok(Meetings {
            meetings: vec![meeting],
            passed_over: None,
        })
    }
}

/// Replaces each run of letters for which `meaning` returns a text.
pub(super) fn replace_words<'a>(
    text: &str,
    mut meaning: impl FnMut(&str) -> Option<&'a str>,
) -> String {
    let mut replaced = String::with_capacity(text.len());
    for piece in text.split_inclusive(|c: char| !c.is_alphabetic()) {
        let word = piece.trim_end_matches(|c: char| !c.is_alphabetic());
        let meant = if word.is_empty() { None } else { meaning(word) };
        replaced += meant.unwrap_or(word);
        replaced += &piece[word.len()..];
    }
    replaced
}

/// If the cells list several starts and as many ends, joins them like `9:00-9:50;14:00-15:00`.
fn pair_starts_with_ends(start_cell: &str, end_cell: &str) -> Option<String> {
    let starts: Vec<&str> = start_cell.split(['\n', ';']).collect();
    let ends: Vec<&str> = end_cell.split(['\n', ';']).collect();
    if starts.len() == 1 || starts.len() != ends.len() {
        return None;
    }
    let mut ranges = Vec::new();
    for (start, end) in starts.into_iter().zip(ends) {
        ranges.push(if means_no_meeting(start) {
            "TBA".to_owned()
        } else {
            format!("{start}-{end}")
        });
    }
    Some(ranges.join(";"))
}
