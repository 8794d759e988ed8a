//! Infers from a whole catalogue what no single cell of days or times shows.

use super::fields::MeetingFields;
use crate::cells::{Clock, Dash, Notation, has_clock_time, means_no_meeting, time_ranges};
use crate::columns::Sample;
use crate::glossary::Topic;
use crate::names::has_digit;
use crate::table::Table;
use crate::vocabulary::TICKS;

/// The notation that the file's cells show, or that the glossary states.
pub(super) fn infer_notation(table: &Table) -> Notation {
    // A start or an end is written as a range, since only ranges are searched for their hours.
    let starts = Sample::of_cells(table.column_values("start")).cells;
    let ends = Sample::of_cells(table.column_values("end")).cells;
    let ranges: Vec<String> = starts
        .iter()
        .chain(&ends)
        .map(|time| format!("{time}-{time}"))
        .collect();
    let cells = table
        .column_values("days")
        .chain(table.column_values("meets"))
        .chain(weekday_cells(table).filter(|cell| is_time(cell)));
    let mut times = Sample::of_cells(cells).cells;
    times.extend(ranges.iter().map(String::as_str));

    let inferred = Notation::infer(&times);
    Notation {
        language: Notation::infer_language(&cells_with_days(table)),
        clock: match table.answer(Topic::Clock).as_deref() {
            Some("12-hour") => Some(Clock::Twelve),
            Some("24-hour") => Some(Clock::TwentyFour),
            _ => inferred.clock,
        },
        dash: match table.answer(Topic::DayDash).as_deref() {
            Some("and") => Some(Dash::And),
            Some("through") => Some(Dash::Through),
            _ => inferred.dash,
        },
    }
}

/// A sample of the column of days, or else of the other places in which days are written.
fn cells_with_days<'a>(table: &'a Table) -> Vec<&'a str> {
    let days = Sample::of_cells(table.column_values("days")).cells;
    if !days.is_empty() {
        return days;
    }
    let first_words = table
        .column_values("periods")
        .filter_map(|cell| Some(cell.split_once(' ')?.0));
    Sample::of_cells(table.column_values("meets").chain(first_words)).cells
}

/// What the columns that are named after weekdays hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WeekdayColumns {
    /// They only tick the days, and the times stand elsewhere.
    Ticks,
    Times,
    Periods,
}

impl WeekdayColumns {
    pub(super) fn infer(table: &Table) -> Self {
        let has_times_elsewhere = ["start", "meets", "periods"]
            .into_iter()
            .flat_map(|field| table.column_values(field))
            .any(|cell| !means_no_meeting(cell));
        if !has_times_elsewhere
            && weekday_cells(table).any(is_period)
            && !weekday_cells(table).any(has_clock_time)
        {
            Self::Periods
        } else if weekday_cells(table).any(is_time) {
            Self::Times
        } else {
            Self::Ticks
        }
    }
}

fn weekday_cells<'a>(table: &'a Table) -> impl Iterator<Item = &'a str> {
    MeetingFields::weekday_columns().flat_map(move |field| table.column_values(field))
}

fn is_time(cell: &str) -> bool {
    has_clock_time(cell) || !time_ranges(cell).is_empty()
}

/// A range such as 3-4 may be of hours, but a number on its own is a period's.
fn is_period(cell: &str) -> bool {
    has_digit(cell) && !is_time(cell) && TICKS.meaning(cell).is_none()
}
