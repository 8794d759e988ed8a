//! Reads when a row's section meets, from whichever of its cells say so.
//!
//! - `meeting_cells` parses one set of cells of days and times.
//! - `questions` finds the broadest question that would settle a set which cannot be read.
//! - `dates` reads the first and the last day.

mod dates;
mod meeting_cells;
mod questions;

pub(super) use dates::Calendar;

use allot_engine::Meeting;

use crate::cells::{
    Clock, DAY_NAMES, Dash, DayLanguage, EVERY_DAY, IS_AN_ERROR_VALUE, MINUTES_PER_DAY, Meetings,
    Notation, Periods, format_days, has_clock_time, is_error_value, means_no_meeting,
    parse_periods, time_ranges,
};
use crate::columns::Sample;
use crate::glossary::Topic;
use crate::kind::{FIRST_WEEKDAY_FIELDS, FURTHER_MEETING_FIELDS, MEETING_FIELDS};
use crate::names::{has_digit, without_accents};
use crate::problem::{Problem, Severity, quoted};
use crate::table::{Row, Table};
use crate::vocabulary::TICKS;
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
    /// Whether the weekdays' columns only tick the days, and the times stand elsewhere.
    ticks_weekdays: bool,
    /// The sets of columns that the file has beside the first, by position in
    /// [`FURTHER_MEETING_FIELDS`].
    further_sets: Vec<usize>,
}

impl Timetable {
    pub(super) fn new(table: &Table) -> Self {
        let further_sets: Vec<usize> = (0..FURTHER_MEETING_FIELDS.len())
            .filter(|&set| {
                FURTHER_MEETING_FIELDS[set]
                    .iter()
                    .any(|field| table.has_column(field))
            })
            .collect();
        let weekday_cells = || {
            let weekdays = FURTHER_MEETING_FIELDS[FIRST_WEEKDAY_FIELDS..].iter();
            weekdays.flat_map(|&[.., day]| table.column_values(day))
        };
        let has_times = ["start", "meets", "periods"].iter().any(|field| {
            table
                .column_values(field)
                .any(|cell| !means_no_meeting(cell))
        });
        let is_time = |cell: &str| has_clock_time(cell) || !time_ranges(cell).is_empty();
        // A range such as 3-4 may be of hours, but a number on its own is a period's.
        let is_period =
            |cell: &str| has_digit(cell) && !is_time(cell) && TICKS.meaning(cell).is_none();
        let weekdays_hold_periods =
            !has_times && weekday_cells().any(is_period) && !weekday_cells().any(has_clock_time);
        let weekdays_hold_times = !weekdays_hold_periods && weekday_cells().any(is_time);
        let answer = table.answer(Topic::Clock);
        Self {
            notation: infer_notation(
                table,
                answer.as_deref(),
                weekday_cells().filter(|cell| is_time(cell)),
            ),
            has_periods_for_times: weekdays_hold_periods || answer.as_deref() == Some("periods"),
            ticks_weekdays: !weekdays_hold_times && !weekdays_hold_periods,
            further_sets,
        }
    }

    /// Numbered days are read from Monday, which changes no clash but may not be what is meant.
    pub(super) fn numbered_days_warning(&self, table: &Table) -> Option<Problem> {
        let message = "has days as numbers, which were read with 1 for Monday. Write their names if that is wrong.";
        self.notation
            .language
            .is_numbers()
            .then(|| table.header_problem(Severity::Warning, message))
    }

    /// Whether any of the row's cells of days and times is filled.
    pub(super) fn has_cells(&self, row: &Row) -> bool {
        let further = self
            .further_sets
            .iter()
            .flat_map(|&set| FURTHER_MEETING_FIELDS[set]);
        let mut fields = MEETING_FIELDS.into_iter().chain(["periods"]).chain(further);
        fields.any(|field| !row.raw(field).is_empty())
    }

    /// Reads the row's meetings and periods. What cannot be read is recorded as an error.
    pub(super) fn read(&self, row: &mut Row) -> Times {
        let mut times = Times::default();
        let mut first = MeetingCells::of(row, MEETING_FIELDS);
        if self.ticks_weekdays && first.days.is_empty() {
            first.days = self.ticked_days(row);
        }
        let periods = row.text("periods");
        let has_periods = !means_no_meeting(periods);
        if !has_periods || !first.has_no_times() {
            self.add(&mut times, &first, row);
        }
        // Beside a time, an export's period is only a name for it. In Allot's own files both count.
        if has_periods && (first.has_no_times() || row.table.has_own_names) {
            self.add_periods(&mut times, &first, "periods", periods, row);
        }
        for &set in &self.further_sets {
            let mut cells = MeetingCells::of(row, FURTHER_MEETING_FIELDS[set]);
            if let Some(day) = set.checked_sub(FIRST_WEEKDAY_FIELDS) {
                if self.ticks_weekdays || (TICKS.means(&cells.meets, "no")) {
                    cells.meets.clear();
                }
                if cells.has_no_times() {
                    continue;
                }
                cells.days = DAY_NAMES[day].to_owned();
            }
            self.add(&mut times, &cells, row);
        }
        times
    }

    /// The days whose columns hold a tick, or the day's own letter.
    fn ticked_days(&self, row: &mut Row) -> String {
        let mut days = 0;
        for (day, &[.., field]) in FURTHER_MEETING_FIELDS[FIRST_WEEKDAY_FIELDS..]
            .iter()
            .enumerate()
        {
            let is_ticked = row.optional(field, |cell| match TICKS.meaning(cell) {
                Some(tick) => Ok(tick == "yes"),
                None if means_no_meeting(cell) => Ok(false),
                None if DayLanguage::all()
                    .any(|language| language.day(&without_accents(cell)).is_some()) =>
                {
                    Ok(true)
                }
                None => {
                    Err("does not say whether the section meets on this day. Write Y or N.".into())
                }
            });
            days |= u8::from(is_ticked == Some(true)) << day;
        }
        format_days(Meeting {
            days,
            start: 0,
            end: 0,
        })
    }

    fn add(&self, times: &mut Times, cells: &MeetingCells, row: &mut Row) {
        if self.has_periods_for_times
            && !cells.is_defined()
            && !has_clock_time(&cells.joined)
            && !cells.has_no_times()
        {
            let range = [&cells.start, &cells.end, &cells.meets].map(String::as_str);
            let range = if range[0] == range[1] {
                range[0].to_owned() + range[2]
            } else {
                range[..2].join("-")
            };
            return self.add_periods(
                times,
                cells,
                cells.fields[3],
                range.trim_end_matches('-'),
                row,
            );
        }
        match cells.parse(self.notation).or_else(|error| {
            cells
                .parse_by_pattern(row, self.notation)
                .unwrap_or(Err(error))
        }) {
            Ok(read) => {
                warn_of_doubts(cells, &read, row);
                times.meetings.extend(read.meetings);
            }
            Err(error) if error.is_incomplete => self.add_incomplete(times, cells, error, row),
            Err(error) => questions::report(cells, error, self.notation, row),
        }
    }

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
        match self
            .notation
            .or_in_english(|notation| parse_periods(text, days, notation))
        {
            Ok(periods) => merge_periods(&mut times.periods, periods),
            Err(_) if is_error_value(text) => row.ask(
                column,
                format!("{} {IS_AN_ERROR_VALUE}", quoted(text)),
                row.term(column, text),
            ),
            Err(reason) => row.ask(
                column,
                format!("{} {reason}", quoted(text)),
                row.term(column, row.raw(column)),
            ),
        }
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
            Some(_) if !cells.has_no_times() => {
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
            Some(_)
                if !row.table.has_column("start")
                    && !row.table.has_column("meets")
                    && !row.table.has_column("periods") =>
            {
                self.add_periods(times, cells, "days", WHOLE_DAY, row);
            }
            Some(_) => match cells.parse_days(self.notation) {
                Ok(days) => times.meetings.push(Meeting {
                    days,
                    start: 0,
                    end: MINUTES_PER_DAY,
                }),
                Err(error) => questions::report(cells, error, self.notation, row),
            },
        }
    }
}

/// The notation that the file's cells show, or that the glossary states.
fn infer_notation<'a>(
    table: &'a Table,
    clock: Option<&str>,
    weekday_cells: impl Iterator<Item = &'a str>,
) -> Notation {
    let starts = Sample::of_cells(table.column_values("start")).cells;
    let ends = Sample::of_cells(table.column_values("end")).cells;
    let hours: Vec<String> = starts
        .iter()
        .chain(&ends)
        .map(|time| format!("{time}-{time}"))
        .collect();
    let mut days = Sample::of_cells(table.column_values("days")).cells;
    if days.is_empty() {
        let first_words = table
            .column_values("periods")
            .filter_map(|cell| Some(cell.split_once(' ')?.0));
        days = Sample::of_cells(table.column_values("meets").chain(first_words)).cells;
    }
    let mut times = Sample::of_cells(
        ["days", "meets"]
            .into_iter()
            .flat_map(|field| table.column_values(field))
            .chain(weekday_cells),
    )
    .cells;
    times.extend(hours.iter().map(String::as_str));

    let mut notation = Notation::infer(&times);
    notation.language = Notation::infer_language(&days);
    match clock {
        Some("12-hour") => notation.clock = Some(Clock::Twelve),
        Some("24-hour") => notation.clock = Some(Clock::TwentyFour),
        _ => {}
    }
    match table.answer(Topic::DayDash).as_deref() {
        Some("and") => notation.dash = Some(Dash::And),
        Some("through") => notation.dash = Some(Dash::Through),
        _ => {}
    }
    notation
}

fn warn_of_doubts(cells: &MeetingCells, read: &Meetings, row: &mut Row) {
    let column = cells.fields[if cells.start.is_empty() { 3 } else { 1 }];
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
