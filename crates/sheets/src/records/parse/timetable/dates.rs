//! Reads the first and the last day on which a row's section runs.

use std::collections::HashSet;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;

use crate::cells::{
    DateOrder, Parsed, dates_in, in_year, lacks_year, means_no_meeting, parse_date,
    parse_date_range,
};
use crate::columns::Sample;
use crate::glossary::Topic;
use crate::problem::{Problem, Severity, quoted};
use crate::table::{Row, Table};

/// The months in which a year of dates may start, in the order in which they are tried.
const FIRST_MONTHS: [i8; 12] = [1, 8, 7, 9, 6, 10, 5, 4, 3, 2, 11, 12];

/// Dates without a year are taken for the coming term's, unless they began this many months ago or
/// fewer.
const MAX_MONTHS_PAST: i8 = 3;

/// The columns that hold only dates.
const DATE_FIELDS: [&str; 3] = ["start_date", "end_date", "dates"];

/// The columns that may hold dates among days and times.
const MIXED_FIELDS: [&str; 2] = ["meets", "days"];

/// How a catalogue writes its dates.
pub(crate) struct Calendar {
    order: Option<DateOrder>,
    /// Dates that lack a year fall in the twelve months from this month of this year.
    first_month: i8,
    year: i16,
    is_year_guessed: bool,
}

impl Calendar {
    pub(crate) fn new(table: &Table) -> Self {
        let in_meetings = MIXED_FIELDS
            .into_iter()
            .flat_map(|field| table.column_values(field))
            .flat_map(dates_in);
        let own = DATE_FIELDS
            .into_iter()
            .flat_map(|field| table.column_values(field));
        let cells: HashSet<&str> = own.chain(in_meetings).collect();
        let answered = table
            .answer(Topic::DateOrder)
            .and_then(|answer| DateOrder::named(&answer));
        let mut calendar = Self {
            order: DateOrder::infer(cells.iter().copied()).or(answered),
            first_month: 1,
            year: 0,
            is_year_guessed: false,
        };
        calendar.place_in_a_year(table);
        calendar
    }

    /// Chooses a year of dates whose turn falls inside no section's stretch.
    fn place_in_a_year(&mut self, table: &Table) {
        let (yearless, dated): (Vec<Stretch>, Vec<Stretch>) = table
            .indices()
            .filter_map(|index| Stretch::of_row(table, index, self.order))
            .partition(|stretch| lacks_year(stretch.first));
        let Some(earliest_month) = yearless.iter().map(|stretch| stretch.first.month()).min()
        else {
            return;
        };
        self.first_month = FIRST_MONTHS
            .into_iter()
            .find(|&month| yearless.iter().all(|stretch| stretch.fits_year_from(month)))
            .unwrap_or(1);

        let stated = stated_year(table, &dated);
        let today = TimeZone::UTC.to_datetime(Timestamp::now()).date();
        let is_past = earliest_month.max(self.first_month) + MAX_MONTHS_PAST < today.month();
        self.year = stated.unwrap_or(today.year() + i16::from(is_past));
        self.is_year_guessed = stated.is_none();
    }

    /// Asks for the year, if the file has dates without one and nothing shows which it is.
    pub(crate) fn guessed_year_warning(&self, table: &Table) -> Option<Problem> {
        let message = format!(
            "has dates without a year, which were put in {}. That changes no clash, but shows in \
             calendars. Say which year it is if that is wrong.",
            self.year
        );
        let warning = table.header_problem(Severity::Warning, message);
        self.is_year_guessed
            .then(|| warning.asking(table.question(Topic::Year)))
    }

    /// Reads the first and the last day from their own cells, from one cell that has both, or else
    /// from among the days and times.
    pub(crate) fn read(&self, row: &mut Row) -> (Option<Date>, Option<Date>) {
        let mut first = self
            .read_cell(row, "start_date", parse_date)
            .map(|date| self.with_year(date));
        let mut last = self
            .read_cell(row, "end_date", parse_date)
            .map(|date| self.with_year(date));
        if first.is_none() && last.is_none() {
            let range = self
                .read_cell(row, "dates", parse_date_range)
                .or_else(|| self.read_among_times(row));
            (first, last) = range
                .map(|(first, last)| (self.with_year(first), self.with_year(last)))
                .unzip();
        }
        if first.zip(last).is_some_and(|(first, last)| last < first) {
            row.error("end_date", "is before the start date. Correct one of them.");
        }
        (first, last)
    }

    fn read_cell<T>(
        &self,
        row: &mut Row,
        column: &'static str,
        parse: fn(&str, Option<DateOrder>) -> Parsed<T>,
    ) -> Option<T> {
        let text = row.text(column);
        if means_no_meeting(text) || self.ask_for_order(row, column, text, parse) {
            return None;
        }
        row.optional(column, |text| parse(text, self.order))
    }

    /// Asks for the order of day and month, and returns true, if only that keeps the text unread.
    fn ask_for_order<T>(
        &self,
        row: &mut Row,
        column: &'static str,
        text: &str,
        parse: fn(&str, Option<DateOrder>) -> Parsed<T>,
    ) -> bool {
        let has_some_order = [DateOrder::DayFirst, DateOrder::MonthFirst]
            .iter()
            .any(|&order| parse(text, Some(order)).is_ok());
        if self.order.is_none()
            && has_some_order
            && let Err(reason) = parse(text, None)
        {
            row.ask(
                column,
                format!("{} {reason}", quoted(text)),
                row.table.question(Topic::DateOrder),
            );
            return true;
        }
        false
    }

    /// The stretch that covers all the dates in the cells of days and times. One date alone may be
    /// a first day or an only one, so it says nothing.
    fn read_among_times(&self, row: &mut Row) -> Option<(Date, Date)> {
        let mut dates = Vec::new();
        for column in MIXED_FIELDS {
            for text in dates_in(row.text(column)) {
                if self.ask_for_order(row, column, text, parse_one_or_two) {
                    return None;
                }
                dates.extend(parse_one_or_two(text, self.order).ok()?);
            }
        }
        if dates.len() < 2 {
            return None;
        }
        let dates = dates.into_iter().map(|date| self.with_year(date));
        dates.clone().min().zip(dates.max())
    }

    fn with_year(&self, date: Date) -> Date {
        if lacks_year(date) {
            in_year(date, self.year + i16::from(date.month() < self.first_month))
        } else {
            date
        }
    }
}

/// The first and the last date that a row gives, either of which may lack its year.
struct Stretch {
    first: Date,
    last: Date,
}

impl Stretch {
    fn of_row(table: &Table, index: usize, order: Option<DateOrder>) -> Option<Self> {
        let dates = written_dates(table, index, order);
        Some(Self {
            first: *dates.first()?,
            last: *dates.last()?,
        })
    }

    /// Whether the stretch runs forwards within a year that starts with this month.
    fn fits_year_from(&self, month: i8) -> bool {
        let position = |date: Date| ((date.month() - month).rem_euclid(12), date.day());
        position(self.first) <= position(self.last)
    }
}

/// The year according to the glossary, or else to the stretches that have one, or else to the name
/// of a term.
fn stated_year(table: &Table, dated: &[Stretch]) -> Option<i16> {
    let answered = table
        .answer(Topic::Year)
        .and_then(|answer| year_in(&answer));
    let earliest = dated.iter().map(|stretch| stretch.first.year()).min();
    let terms = Sample::of_cells(table.column_values("term")).cells;
    let named = terms.iter().find_map(|term| year_in(term));
    answered.or(earliest).or(named)
}

/// The row's dates that can be read, in the order in which they are written.
fn written_dates(table: &Table, index: usize, order: Option<DateOrder>) -> Vec<Date> {
    let own = DATE_FIELDS
        .into_iter()
        .map(|field| table.text(index, field));
    let in_meetings = MIXED_FIELDS
        .into_iter()
        .flat_map(|field| dates_in(table.text(index, field)));
    let cells = own.chain(in_meetings).filter(|cell| !cell.is_empty());
    cells
        .filter_map(|cell| parse_one_or_two(cell, order).ok())
        .flatten()
        .collect()
}

fn parse_one_or_two(text: &str, order: Option<DateOrder>) -> Parsed<Vec<Date>> {
    let range = |_| parse_date_range(text, order).map(|(first, last)| vec![first, last]);
    parse_date(text, order)
        .map(|date| vec![date])
        .or_else(range)
}

/// The first year of this century that a text such as `Fall 2027` or `202710` names.
fn year_in(text: &str) -> Option<i16> {
    let start = text.find("20")?;
    text.get(start..start + 4)?.parse().ok()
}
