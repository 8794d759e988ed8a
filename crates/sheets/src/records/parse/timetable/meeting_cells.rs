//! Parses one set of a row's cells of days and times.
//!
//! Catalogues use three cells (`days`, `start`, `end`), two (`days`, `meets`) or one, and often put
//! a whole range or a whole meeting under the wrong caption.

use allot_engine::Meeting;

use super::fields::MeetingFields;
use crate::cells::{
    Clock, IS_AN_ERROR_VALUE, Meetings, NOON, Notation, is_error_value, means_no_meeting,
    parse_days, parse_meetings, parse_time,
};
use crate::glossary::{MEETS, WORD};
use crate::names::{fold, has_digit, has_letter};
use crate::problem::quoted;
use crate::table::Row;

/// One set of cells, with the glossary's meanings in place of their texts and words.
#[derive(Clone)]
pub(super) struct MeetingCells {
    /// The columns of the four cells below.
    pub(super) fields: MeetingFields,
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
    pub(super) fn of(row: &Row, fields: MeetingFields) -> Self {
        let (glossary, kind) = (row.table.glossary, row.table.source.kind);
        let mut filled = fields.names().map(|field| row.raw(field)).to_vec();
        filled.retain(|cell| !cell.is_empty());
        let joined = filled.join(" ");
        let [days, start, end, meets] = fields
            .names()
            .map(|field| replace_words(row.text(field), |word| glossary.meaning(kind, WORD, word)));
        // The meaning of blank cells is a time for the sections that have none, and holds once.
        let is_first_set = fields.meets == MEETS;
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

    /// Whether the glossary gives a meaning to the cells as a whole.
    pub(super) fn is_defined(&self) -> bool {
        self.meaning.is_some()
    }

    pub(super) fn has_no_times(&self) -> bool {
        [&self.start, &self.end, &self.meets]
            .into_iter()
            .all(|cell| means_no_meeting(cell))
    }

    /// The cells for times as a cell of periods, in which a start and an end make a range.
    pub(super) fn as_periods(&self) -> String {
        let Self {
            start, end, meets, ..
        } = self;
        let periods = if start == end {
            format!("{start}{meets}")
        } else {
            format!("{start}-{end}")
        };
        periods.trim_end_matches('-').to_owned()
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
        days.map_err(|reason| CellError::unparsed(self.fields.days, &self.days, &reason))
    }

    /// Chooses how to read the cells by which of them are filled.
    fn parse_in(&self, notation: Notation) -> Result<Meetings, CellError> {
        let Self {
            fields,
            days,
            start,
            end,
            meets,
            ..
        } = self;
        if let Some(meaning) = &self.meaning {
            return parse_cell(fields.meets, meaning, days, notation);
        }
        let cells = [days, start, end, meets];
        for (column, cell) in fields.names().into_iter().zip(cells) {
            if is_error_value(cell) {
                return Err(CellError::unparsed(column, cell, IS_AN_ERROR_VALUE));
            }
        }
        let [has_days, has_start, has_end, has_meets] = cells.map(|cell| !means_no_meeting(cell));
        match (has_start, has_end) {
            // Some systems write midnight to midnight for a section with no set time.
            (true, true) if is_midnight(start) && is_midnight(end) => Ok(Meetings::default()),
            (true, true) if has_days => match pair_starts_with_ends(start, end) {
                Some(ranges) => parse_cell(fields.start, &ranges, days, notation),
                None => self.parse_three_cells(notation),
            },
            (true, true) if has_meets => parse_cell(fields.meets, meets, days, notation),
            (false, false) if has_meets => self.parse_meets(notation),
            (false, false) if has_days => self.parse_days_alone(notation),
            (false, false) => Ok(Meetings::default()),
            (true, false) if !has_meets && start.contains(['-', '–']) => {
                parse_cell(fields.start, start, days, notation)
            }
            _ => Err(self.missing_cell_error()),
        }
    }

    /// Parses the cell that has both times, and notes in an error whether it lacks only its days.
    fn parse_meets(&self, notation: Notation) -> Result<Meetings, CellError> {
        parse_cell(self.fields.meets, &self.meets, &self.days, notation).map_err(|error| {
            let with_days =
                notation.or_in_english(|notation| parse_meetings(&self.meets, "Mon", notation));
            let is_incomplete = means_no_meeting(&self.days)
                && with_days.is_ok_and(|read| read.passed_over.is_none());
            CellError {
                is_incomplete,
                ..error
            }
        })
    }

    /// Parses a cell of days that has no times beside it, and so may hold whole meetings.
    fn parse_days_alone(&self, notation: Notation) -> Result<Meetings, CellError> {
        let holds_times = has_digit(&self.days) && self.parse_days(notation).is_err();
        if holds_times || fold(&self.days).ends_with(" tba") {
            return parse_cell(self.fields.days, &self.days, "", notation);
        }
        // Days beside a time that is still to be announced clash with nothing yet.
        if [&self.start, &self.end, &self.meets]
            .into_iter()
            .any(|cell| has_letter(cell))
        {
            return Ok(Meetings::default());
        }
        Err(self.missing_cell_error())
    }

    /// Blames the first of the days, the start and the end that is not set.
    fn missing_cell_error(&self) -> CellError {
        let column = if means_no_meeting(&self.days) {
            self.fields.days
        } else if means_no_meeting(&self.start) {
            self.fields.start
        } else {
            self.fields.end
        };
        let message = "is not set. Give days, start and end, or say what the row means without it.";
        CellError {
            is_incomplete: means_no_meeting(&self.start) == means_no_meeting(&self.end),
            ..CellError::new(column, message)
        }
    }

    fn parse_three_cells(&self, notation: Notation) -> Result<Meetings, CellError> {
        let Self { start, end, .. } = self;
        let time = |column: &'static str, text: &str| {
            parse_time(text, notation.clock)
                .map_err(|reason| CellError::unparsed(column, text, &reason))
        };
        let mut meeting = Meeting {
            days: self.parse_days(notation)?,
            start: time(self.fields.start, start)?,
            end: time(self.fields.end, end)?,
        };
        // On the 12-hour clock, a class from 6:00 to 8:30 ends in the evening.
        if notation.clock == Some(Clock::Twelve)
            && meeting.end < meeting.start.min(NOON)
            && !has_letter(end)
        {
            meeting.end += NOON;
        }
        if meeting.end <= meeting.start {
            let message = format!(
                "{} is not after the start, {}. Correct it, minding AM and PM.",
                quoted(end),
                quoted(start)
            );
            return Err(CellError::new(self.fields.end, message));
        }
        let only_end_has_am_or_pm = !has_letter(start) && has_letter(end);
        if only_end_has_am_or_pm && meeting.start + NOON < meeting.end {
            let message = "could be morning or evening. Add AM or PM, as the end has.";
            return Err(CellError::new(self.fields.start, message));
        }
        Ok(Meetings {
            meetings: vec![meeting],
            passed_over: None,
        })
    }
}

/// Parses one cell of meetings, and blames an error on its column.
fn parse_cell(
    column: &'static str,
    text: &str,
    days: &str,
    notation: Notation,
) -> Result<Meetings, CellError> {
    parse_meetings(text, days, notation)
        .map_err(|reason| CellError::unparsed(column, text, &reason))
}

fn is_midnight(time: &str) -> bool {
    parse_time(time, Some(Clock::TwentyFour)) == Ok(0)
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
