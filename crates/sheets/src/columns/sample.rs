//! Describes a column by what its cells look like.

use std::collections::HashSet;

use crate::cells::{
    Clock, DateOrder, DayLanguage, EVERY_DAY, Notation, has_clock_time, is_error_value,
    means_no_meeting, parse_date, parse_date_range, parse_days, parse_meetings, parse_periods,
    parse_time, time_ranges, without_dates,
};
use crate::grid::{GridRow, filled_cells_in_column};
use crate::names::{code_pattern, has_digit, words};
use crate::vocabulary::{COMPONENTS, STATUSES, TERMS};

/// This many distinct cells are enough to judge a column by.
const MAX_CELLS: usize = 300;

/// A longer cell is prose, and is judged by its beginning.
const MAX_CELL_BYTES: usize = 2_000;

/// A column's first distinct cells that are not blank.
pub(crate) struct Sample<'a> {
    pub(crate) cells: Vec<&'a str>,
}

impl<'a> Sample<'a> {
    pub(crate) fn of(rows: &'a [GridRow], position: usize) -> Self {
        Self::of_cells(filled_cells_in_column(rows, position))
    }

    pub(crate) fn of_cells(cells: impl Iterator<Item = &'a str>) -> Self {
        let mut seen = HashSet::new();
        let cells = cells.filter(|cell| seen.insert(*cell)).take(MAX_CELLS);
        let cells = cells.map(|cell| &cell[..cell.floor_char_boundary(MAX_CELL_BYTES)]);
        Self {
            cells: cells.collect(),
        }
    }

    /// Whether more than half of the cells pass the test.
    pub(crate) fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        2 * self.count(test) > self.cells.len()
    }

    pub(crate) fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.cells.iter().any(|cell| test(cell))
    }

    pub(crate) fn count(&self, test: impl Fn(&str) -> bool) -> usize {
        self.cells.iter().filter(|cell| test(cell)).count()
    }

    /// The sample without cells such as `TBA`, which say nothing about the column.
    pub(super) fn scheduled(&self) -> Self {
        let says_something = |cell: &&str| !means_no_meeting(cell) && !is_error_value(cell);
        Self {
            cells: self.cells.iter().copied().filter(says_something).collect(),
        }
    }

    fn notation(&self) -> Notation {
        Notation::lenient(Notation::infer_language(&self.cells))
    }

    /// Whether the cells can be read as days.
    pub(super) fn can_be_days(&self) -> bool {
        let sample = self.scheduled();
        let notation = sample.notation();
        sample.mostly(|cell| parse_days(cell, notation).is_ok())
    }

    /// Whether the cells are days, and unlikely to be anything else. Many short codes can be read as
    /// days, such as `M` and `F`, or `FT`, whose days would be out of order.
    pub(super) fn holds_days(&self) -> bool {
        let sample = self.scheduled();
        let notation = sample.notation();
        let is_days = |cell: &str| {
            let letters = cell.to_lowercase();
            let day = |letter: char| notation.language.day(letter.encode_utf8(&mut [0; 4]));
            let lettered: Option<Vec<u8>> = letters.chars().map(day).collect();
            let is_name = notation.language.day(&letters).is_some();
            parse_days(cell, notation).is_ok()
                && (is_name || lettered.is_none_or(|days| days.is_sorted()))
        };
        let is_english = notation.language == DayLanguage::default();
        let is_telling = (sample.any(|cell| cell.len() > 2 && is_days(cell))
            && (is_english || sample.cells.len() > 1))
            || sample.count(is_days) > 2
            || (sample.count(is_days) == 2 && sample.any(|cell| cell.len() == 2));
        !notation.language.is_numbers()
            && 5 * sample.count(is_days) > 4 * sample.cells.len()
            && is_telling
    }

    /// Whether the cells can be read as single times of day.
    pub(super) fn can_be_times(&self) -> bool {
        let is_time = |cell: &str| {
            has_digit(cell) && cell.len() > 1 && parse_time(cell, Some(Clock::TwentyFour)).is_ok()
        };
        self.scheduled().mostly(is_time)
    }

    /// Whether the cells are single times that are marked as such, and are no timestamps.
    pub(super) fn holds_times(&self) -> bool {
        let is_time = |cell: &str| cell.len() <= "12:00:00 a.m.".len() && has_clock_time(cell);
        self.scheduled().mostly(is_time)
    }

    /// Whether the cells could be classes' times written like `0930` or `09.30`.
    pub(super) fn may_hold_plain_times(&self) -> bool {
        let is_time =
            |cell: &str| parse_time(cell, None).is_ok_and(|time| time % 5 == 0 && time >= 7 * 60);
        let sample = self.scheduled();
        5 * sample.count(is_time) > 4 * sample.cells.len()
    }

    /// Whether the cells hold ranges of times, with or without days.
    pub(super) fn holds_time_ranges(&self) -> bool {
        let has_range = |cell: &str| {
            time_ranges(&without_dates(cell))
                .iter()
                .any(|range| range.looks_like_times())
        };
        self.scheduled().mostly(has_range)
    }

    /// Whether the cells hold something like times, even if those cannot be read.
    pub(super) fn may_hold_times(&self) -> bool {
        self.scheduled()
            .mostly(|cell| has_clock_time(cell) || !time_ranges(&without_dates(cell)).is_empty())
    }

    /// Whether the cells hold both days and times, perhaps in whole hours.
    pub(super) fn holds_meetings(&self) -> bool {
        let sample = self.scheduled();
        let notation = sample.notation();
        !notation.language.is_numbers()
            && sample.mostly(|cell| {
                parse_meetings(cell, "", notation).is_ok_and(|read| !read.meetings.is_empty())
            })
    }

    pub(super) fn can_be_periods(&self) -> bool {
        let sample = self.scheduled();
        let first_words = sample
            .cells
            .iter()
            .filter_map(|cell| cell.split([' ', ',']).next().filter(|word| word != cell));
        let notation = Self::of_cells(first_words).notation();
        sample.mostly(|cell| parse_periods(cell, EVERY_DAY, notation).is_ok())
    }

    pub(super) fn can_be_dates(&self) -> bool {
        self.in_some_order(|cell, order| parse_date(cell, order).is_ok())
    }

    pub(super) fn can_be_date_ranges(&self) -> bool {
        self.in_some_order(|cell, order| parse_date_range(cell, order).is_ok())
    }

    fn in_some_order(&self, test: impl Fn(&str, Option<DateOrder>) -> bool) -> bool {
        let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
        self.scheduled()
            .mostly(|cell| orders.iter().any(|&order| test(cell, Some(order))))
    }

    /// Whether some cell says in a word that its section is cancelled.
    pub(super) fn has_cancellation(&self) -> bool {
        self.any(|cell| cell.len() > 3 && STATUSES.means(cell, "cancelled"))
    }

    pub(super) fn holds_terms(&self) -> bool {
        self.cells.len() > 1 && self.mostly(names_a_term)
    }

    /// Whether the cells name several components, of which one is a lecture.
    pub(super) fn holds_components(&self) -> bool {
        let components: HashSet<&str> = self
            .cells
            .iter()
            .filter_map(|cell| COMPONENTS.meaning(cell))
            .collect();
        let has_further = components
            .iter()
            .any(|name| !["lecture", "alternative", "exam"].contains(name));
        components.contains("lecture")
            && has_further
            && self.mostly(|cell| COMPONENTS.meaning(cell).is_some())
    }
}

/// Whether the cell is written like `Fall`, `Semester 2`, `Spring 2027` or `2027SP`.
fn names_a_term(cell: &str) -> bool {
    let words = words(cell);
    let letters: String = cell.chars().filter(|c| c.is_alphabetic()).collect();
    let digits: String = cell.chars().filter(char::is_ascii_digit).collect();
    let has_year =
        digits.starts_with("20") && digits.len() >= 4 || digits.len() == 2 && letters.len() == 2;
    let is_code = has_year && code_pattern(cell).len() <= 5 && TERMS.means(&letters, "season code");
    is_code || (words.len() <= 4 && words.iter().any(|word| TERMS.means(word, "season")))
}
