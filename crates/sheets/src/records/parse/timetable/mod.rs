//! Reads when a row's section meets, from whichever of its cells say so.
//!
//! - `fields` names the sets of columns that may give a meeting.
//! - `inference` works out how the whole file writes its days and times.
//! - `meeting_cells` parses one set of cells of days and times.
//! - `questions` finds the broadest question that would settle a set which cannot be read.
//! - `dates` reads the first and the last day.

mod dates;
mod fields;
mod inference;
mod meeting_cells;
mod questions;

pub(super) use dates::Calendar;

use allot_engine::Meeting;

use crate::cells::{
    DAY_NAMES, Dash, DayLanguage, EVERY_DAY, IS_AN_ERROR_VALUE, MINUTES_PER_DAY, Meetings,
    Notation, Parsed, Periods, format_day_set, has_clock_time, is_error_value, means_no_meeting,
    parse_periods,
};
use crate::glossary::Topic;
use crate::names::without_accents;
use crate::problem::{Problem, Severity, quoted};
use crate::table::{Row, Table};
use crate::vocabulary::TICKS;
use fields::MeetingFields;
use inference::{WeekdayColumns, infer_notation};
use meeting_cells::{CellError, MeetingCells};

/// The most weekly meetings of one section, which bounds the work of finding clashes.
const MAX_MEETINGS: usize = 30;

/// A start before this, in minutes after midnight, is probably meant for the afternoon.
const EARLIEST_LIKELY_START: u16 = 6 * 60;

/// The period of a section that has only days, in a timetable that has only days.
const WHOLE_DAY: &str = "Day";

/// When one row's section meets.
#[derive(Default)]
pub(super) struct Times {
    pub(super) meetings: Vec<Meeting>,
    pub(super) periods: Periods,
}

/// How a catalogue writes its days and times.
pub(super) struct Timetable {
    notation: Notation,
    /// Whether the columns for times hold the names of periods.
    has_periods_for_times: bool,
    weekday_columns: WeekdayColumns,
    /// The sets of columns that the file has beside the first.
    further_sets: Vec<MeetingFields>,
}

impl Timetable {
    pub(super) fn new(table: &Table) -> Self {
        let weekday_columns = WeekdayColumns::infer(table);
        let further_sets = MeetingFields::further()
            .filter(|fields| fields.names().iter().any(|field| table.has_column(field)))
            .collect();
        Self {
            notation: infer_notation(table),
            has_periods_for_times: weekday_columns == WeekdayColumns::Periods
                || table.answer(Topic::Clock).as_deref() == Some("periods"),
            weekday_columns,
            further_sets,
        }
    }

    /// Numbered days are read from Monday, which changes no clash but may not be what is meant.
    pub(super) fn numbered_days_warning(&self, table: &Table) -> Option<Problem> {
        let message = "has days as numbers, which were read with 1 for Monday. \
                       Write their names if that is wrong.";
        self.notation
            .language
            .is_numbers()
            .then(|| table.header_problem(Severity::Warning, message))
    }

    /// Whether any of the row's cells of days and times is filled.
    pub(super) fn has_cells(&self, row: &Row) -> bool {
        let sets = [&MeetingFields::FIRST]
            .into_iter()
            .chain(&self.further_sets);
        let mut fields = sets.flat_map(|fields| fields.names()).chain(["periods"]);
        fields.any(|field| !row.raw(field).is_empty())
    }

    /// Reads the row's meetings and periods. What cannot be read is recorded as an error.
    pub(super) fn read(&self, row: &mut Row) -> Times {
        let mut times = Times::default();
        let mut first = MeetingCells::of(row, MeetingFields::FIRST);
        if self.weekday_columns == WeekdayColumns::Ticks && first.days.is_empty() {
            first.days = ticked_days(row);
        }
        let periods = row.text("periods");
        let has_periods = !means_no_meeting(periods);
        if !has_periods || !first.has_no_times() {
            self.add(&mut times, &first, row);
        }
        // Beside a time, an export's period is only a name for it. In Allot's own files both count.
        let periods_count = first.has_no_times() || row.table.has_own_names;
        if has_periods && periods_count {
            self.add_periods(&mut times, &first, "periods", periods, row);
        }
        for &fields in &self.further_sets {
            if let Some(cells) = self.further_cells(row, fields) {
                self.add(&mut times, &cells, row);
            }
        }
        times
    }

    /// The row's cells in a further set of columns. `None` for a weekday that has no times.
    fn further_cells(&self, row: &Row, fields: MeetingFields) -> Option<MeetingCells> {
        let mut cells = MeetingCells::of(row, fields);
        let Some(day) = fields.weekday else {
            return Some(cells);
        };
        if self.weekday_columns == WeekdayColumns::Ticks || TICKS.means(&cells.meets, "no") {
            cells.meets.clear();
        }
        cells.days = DAY_NAMES[day].to_owned();
        (!cells.has_no_times()).then_some(cells)
    }

    /// Adds the meetings or the periods in one set of cells.
    fn add(&self, times: &mut Times, cells: &MeetingCells, row: &mut Row) {
        if self.holds_periods(cells) {
            return self.add_periods(times, cells, cells.fields.meets, &cells.as_periods(), row);
        }
        let parsed = cells.parse(self.notation).or_else(|error| {
            let by_pattern = cells.parse_by_pattern(row, self.notation);
            by_pattern.unwrap_or(Err(error))
        });
        match parsed {
            Ok(read) => {
                warn_of_doubts(cells, &read, row);
                times.meetings.extend(read.meetings);
            }
            Err(error) if error.is_incomplete => self.add_incomplete(times, cells, error, row),
            Err(error) => questions::report(cells, error, self.notation, row),
        }
    }

    /// Whether the cells for times name periods. Even in a file of periods, some may give a time.
    fn holds_periods(&self, cells: &MeetingCells) -> bool {
        self.has_periods_for_times
            && !cells.is_defined()
            && !has_clock_time(&cells.joined)
            && !cells.has_no_times()
    }

    /// Adds the periods in `text`, on the days of `cells`. An error is blamed on `column`.
    fn add_periods(
        &self,
        times: &mut Times,
        cells: &MeetingCells,
        column: &'static str,
        text: &str,
        row: &mut Row,
    ) {
        let days = match cells.parse_days(self.notation) {
            _ if means_no_meeting(&cells.days) => EVERY_DAY,
            Ok(days) => days,
            Err(error) => return questions::report(cells, error, self.notation, row),
        };
        let parsed = self
            .notation
            .or_in_english(|notation| parse_periods(text, days, notation));
        let (reason, term) = match parsed {
            Ok(periods) => return merge_periods(&mut times.periods, periods),
            Err(_) if is_error_value(text) => {
                (IS_AN_ERROR_VALUE.to_owned(), row.term(column, text))
            }
            Err(reason) => (reason, row.term(column, row.raw(column))),
        };
        row.ask(column, format!("{} {reason}", quoted(text)), term);
    }

    /// Reads days without times, or times without days, as the administrator has said to.
    fn add_incomplete(
        &self,
        times: &mut Times,
        cells: &MeetingCells,
        error: CellError,
        row: &mut Row,
    ) {
        match row.table.answer(Topic::IncompleteMeetings).as_deref() {
            Some("no meeting") => {}
            None => row.ask(
                error.column,
                error.message,
                row.table.question(Topic::IncompleteMeetings),
            ),
            Some(_) if cells.has_no_times() => self.add_whole_days(times, cells, row),
            Some(_) => self.add_on_every_weekday(times, cells, row),
        }
    }

    /// Reads days without times as taking the whole of each day.
    fn add_whole_days(&self, times: &mut Times, cells: &MeetingCells, row: &mut Row) {
        let file_has_times = ["start", "meets", "periods"]
            .iter()
            .any(|field| row.table.has_column(field));
        if !file_has_times {
            return self.add_periods(times, cells, "days", WHOLE_DAY, row);
        }
        match cells.parse_days(self.notation) {
            Ok(days) => times.meetings.push(Meeting {
                days,
                start: 0,
                end: MINUTES_PER_DAY,
            }),
            Err(error) => questions::report(cells, error, self.notation, row),
        }
    }

    /// Reads times without days as holding from Monday to Friday.
    fn add_on_every_weekday(&self, times: &mut Times, cells: &MeetingCells, row: &mut Row) {
        let mut daily = cells.clone();
        daily.days = "Mon-Fri".to_owned();
        let through = Notation {
            dash: Some(Dash::Through),
            ..self.notation
        };
        match daily.parse(through) {
            Ok(read) => times.meetings.extend(read.meetings),
            Err(error) => questions::report(cells, error, self.notation, row),
        }
    }
}

/// The days whose columns are ticked, written as a cell of days.
fn ticked_days(row: &mut Row) -> String {
    let mut days = 0;
    for (day, field) in MeetingFields::weekday_columns().enumerate() {
        if row.optional(field, parse_tick) == Some(true) {
            days |= 1 << day;
        }
    }
    format_day_set(days)
}

/// Parses a cell of a weekday's column, in which a day's own letter counts as a tick.
fn parse_tick(cell: &str) -> Parsed<bool> {
    let word = without_accents(cell);
    match TICKS.meaning(cell) {
        Some(tick) => Ok(tick == "yes"),
        None if means_no_meeting(cell) => Ok(false),
        None if DayLanguage::all().any(|language| language.day(&word).is_some()) => Ok(true),
        None => Err("does not say whether the section meets on this day. Write Y or N.".into()),
    }
}

/// Warns of what was read, but may not be what is meant.
fn warn_of_doubts(cells: &MeetingCells, read: &Meetings, row: &mut Row) {
    let column = if cells.start.is_empty() {
        cells.fields.meets
    } else {
        cells.fields.start
    };
    if read
        .meetings
        .iter()
        .any(|meeting| meeting.start < EARLIEST_LIKELY_START)
    {
        row.warn(
            column,
            "was read as a time before six in the morning. Add PM if it is in the afternoon.",
        );
    }
    if let Some(text) = &read.passed_over {
        let message = format!(
            "{} stands beside the days and times, and was passed over.",
            quoted(text)
        );
        row.warn(column, message);
    }
}

/// Adds more periods, joining the days of those that have the same name.
pub(super) fn merge_periods(periods: &mut Periods, more: Periods) {
    for (name, days) in more {
        *periods.entry(name).or_default() |= days;
    }
}

/// Joins the meetings that have the same hours, and sorts them all, so that the order of a file's
/// rows changes nothing. Too many meetings are recorded as an error in `row`.
pub(super) fn normalise_meetings(meetings: &mut Vec<Meeting>, row: &mut Row) {
    meetings.sort_by_key(|meeting| (meeting.start, meeting.end));
    meetings.dedup_by(|later, kept| {
        let has_same_hours = later.start == kept.start && later.end == kept.end;
        if has_same_hours {
            kept.days |= later.days;
        }
        has_same_hours
    });
    meetings.sort_by_key(|meeting| {
        let first_day = meeting.days.trailing_zeros();
        (first_day, meeting.start, meeting.end)
    });
    if meetings.len() > MAX_MEETINGS {
        meetings.truncate(MAX_MEETINGS);
        let message = format!(
            "gives the section more than {MAX_MEETINGS} weekly meetings. List each only once."
        );
        row.error("meets", message);
    }
}
