//! Describes a column by what its cells look like.

use std::collections::HashSet;

use crate::cells::{
    Clock, DateOrder, DayLanguage, EVERY_DAY, Notation, has_clock_time, is_error_value,
    means_no_meeting, parse_date, parse_date_range, parse_days, parse_meetings, parse_periods,
    parse_time, time_ranges, without_dates,
};
use crate::grid::{GridRow, filled_cells_in_column};
use crate::names::{code_pattern, has_digit, words};
use crate::vocabulary::{COMPONENTS, STATUSES, TERMS, is_word_for_a_term};

/// This many distinct cells are enough to judge a column by.
const MAX_CELLS: usize = 300;

/// A longer cell is prose, and is judged by its beginning.
const MAX_CELL_BYTES: usize = 2_000;

/// Nearly all of a column's cells are more than this percentage of them.
const NEARLY_ALL_PERCENT: usize = 80;

/// A class is taken to start no earlier than this many minutes after midnight.
const EARLIEST_CLASS_TIME: u16 = 7 * 60;

/// A class is taken to start and end on a multiple of this many minutes.
const CLASS_TIME_STEP: u16 = 5;

/// A shorter cell, such as `C`, may stand for other things than a cancellation.
const MIN_CANCELLATION_BYTES: usize = 4;

/// The code of a term has at most this many runs of letters, digits and punctuation.
const MAX_TERM_CODE_RUNS: usize = 5;

/// The name of a term has at most this many words.
const MAX_TERM_WORDS: usize = 4;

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

    pub(super) fn at_least_half(&self, test: impl Fn(&str) -> bool) -> bool {
        2 * self.count(test) >= self.cells.len()
    }

    fn nearly_all(&self, test: impl Fn(&str) -> bool) -> bool {
        100 * self.count(test) > NEARLY_ALL_PERCENT * self.cells.len()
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

    /// A lenient notation, in the language in which the cells seem to name days.
    pub(super) fn notation(&self) -> Notation {
        Notation::lenient(Notation::infer_language(&self.cells))
    }

    /// Whether the cells can be read as days.
    pub(super) fn can_be_days(&self) -> bool {
        let sample = self.scheduled();
        let notation = sample.notation();
        sample.mostly(|cell| parse_days(cell, notation).is_ok())
    }

    /// Whether the cells are days, and unlikely to be anything else. Many short codes can be read
    /// as days, such as `M` and `F`, or `FT`, whose days would be out of order.
    pub(super) fn holds_days(&self) -> bool {
        let sample = self.scheduled();
        let notation = sample.notation();
        let is_days = |cell: &str| names_days_in_order(cell, notation);
        if notation.language.is_numbers() || !sample.nearly_all(is_days) {
            return false;
        }
        // The fewer the values, the longer one of them must be to rule out chance.
        let is_english = notation.language == DayLanguage::default();
        let has_long_value = sample.any(|cell| cell.len() > 2 && is_days(cell));
        match sample.count(is_days) {
            0 | 1 => has_long_value && is_english,
            2 => has_long_value || sample.any(|cell| cell.len() == 2),
            _ => true,
        }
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
        let is_class_time =
            |time: u16| time.is_multiple_of(CLASS_TIME_STEP) && time >= EARLIEST_CLASS_TIME;
        self.scheduled()
            .nearly_all(|cell| parse_time(cell, None).is_ok_and(is_class_time))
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
        2 * self.count_meetings() > self.scheduled().cells.len()
    }

    pub(super) fn has_a_meeting(&self) -> bool {
        self.any(has_clock_time) && self.count_meetings() > 0
    }

    fn count_meetings(&self) -> usize {
        let sample = self.scheduled();
        let notation = sample.notation();
        if notation.language.is_numbers() {
            return 0;
        }
        sample.count(|cell| {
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

    /// Whether the cells can be read as dates, and not as times.
    pub(super) fn holds_dates(&self) -> bool {
        self.can_be_dates() && !self.can_be_times()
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
        self.any(|cell| cell.len() >= MIN_CANCELLATION_BYTES && STATUSES.means(cell, "cancelled"))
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

/// Whether the cell names days, which follow the order of the week if each is a single letter.
fn names_days_in_order(cell: &str, notation: Notation) -> bool {
    if parse_days(cell, notation).is_err() {
        return false;
    }
    let letters = cell.to_lowercase();
    let is_name = notation.language.day(&letters).is_some();
    let day = |letter: char| notation.language.day(&letter.to_string());
    let lettered: Option<Vec<u8>> = letters.chars().map(day).collect();
    is_name || lettered.is_none_or(|days| days.is_sorted())
}

/// Whether the cell is written like `Fall`, `Semester 2`, `Spring 2027` or `2027SP`.
fn names_a_term(cell: &str) -> bool {
    let words = words(cell);
    let names_season =
        words.len() <= MAX_TERM_WORDS && words.iter().any(|word| is_word_for_a_term(word));
    names_season || is_term_code(cell)
}

/// Whether the cell is written like `2027SP` or `SP27`.
fn is_term_code(cell: &str) -> bool {
    let letters: String = cell.chars().filter(|c| c.is_alphabetic()).collect();
    let digits: String = cell.chars().filter(char::is_ascii_digit).collect();
    let has_full_year = digits.starts_with("20") && digits.len() >= "2027".len();
    let has_short_year = digits.len() == "27".len() && letters.len() == "SP".len();
    let has_year = has_full_year || has_short_year;
    has_year
        && code_pattern(cell).len() <= MAX_TERM_CODE_RUNS
        && TERMS.means(&letters, "season code")
}
