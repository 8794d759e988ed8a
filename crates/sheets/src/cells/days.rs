//! Days of the week. A set of days is a bit mask with Monday lowest, as in [`Meeting::days`].

use std::collections::HashMap;
use std::sync::LazyLock;

use allot_engine::Meeting;

use super::Parsed;
use super::notation::{Dash, Notation};
use crate::names::without_accents;
use crate::vocabulary::{DAYS, TIMETABLE};

/// The English names of the days of the week, from Monday.
pub const DAY_NAMES: [&str; 7] = [
    "Monday",
    "Tuesday",
    "Wednesday",
    "Thursday",
    "Friday",
    "Saturday",
    "Sunday",
];

pub(crate) const EVERY_DAY: u8 = 0b111_1111;

const MONDAY_TO_FRIDAY: u8 = 0b1_1111;

/// A longer word is not tried as a run of days, which bounds the backtracking.
const MAX_WORD_BYTES: usize = 24;

const NOT_DAYS: &str = "is not a list of days. Write them like Mon Wed Fri.";

/// Each language's name, with the day that each of its spellings and abbreviations stands for.
static LANGUAGES: LazyLock<Vec<(&str, HashMap<String, u8>)>> = LazyLock::new(|| {
    let by_language = DAYS.entries().chunk_by(|a, b| a.language == b.language);
    by_language
        .map(|days| {
            let spellings = days.iter().map(|day| day.spellings.as_slice());
            (days[0].language, abbreviations(spellings))
        })
        .collect()
});

/// One of the languages of the vocabulary of days. The default is English.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct DayLanguage(usize);

impl DayLanguage {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..LANGUAGES.len()).map(Self)
    }

    /// Whether days are written as numbers, which does not show where the week starts.
    pub(crate) fn is_numbers(self) -> bool {
        LANGUAGES[self.0].0 == "numbers"
    }

    /// The one day that a word in lower case and without accents stands for, from 0 for Monday.
    pub(crate) fn day(self, word: &str) -> Option<u8> {
        LANGUAGES[self.0].1.get(word).copied()
    }

    /// Parses days that are run together, such as `tuth` or `mwf`, in which no day may come twice.
    /// It tries longer abbreviations first, and backtracks if the rest cannot be parsed.
    pub(crate) fn days_in_word(self, word: &str) -> Option<u8> {
        if word.is_empty() {
            return Some(0);
        }
        if word.len() > MAX_WORD_BYTES {
            return None;
        }
        (1..=word.len()).rev().find_map(|length| {
            let (first, rest) = word.split_at_checked(length)?;
            let first_day = 1 << self.day(first)?;
            let other_days = self.days_in_word(rest)?;
            (other_days & first_day == 0).then_some(other_days | first_day)
        })
    }
}

/// Formats the days of a meeting like `Mon Wed Fri`.
pub fn format_days(meeting: Meeting) -> String {
    format_day_set(meeting.days)
}

/// Formats a set of days like `Mon Wed Fri`.
pub(crate) fn format_day_set(days: u8) -> String {
    let names: Vec<&str> = (0..DAY_NAMES.len())
        .filter(|&day| days & (1 << day) != 0)
        .map(|day| &DAY_NAMES[day][..3])
        .collect();
    names.join(" ")
}

/// Parses one or more days. `M-W-F` is a list and `Mon-Fri` is a range, but `Mon-Wed` is refused
/// unless the notation says whether a dash means "and" or "through".
pub(crate) fn parse_days(text: &str, notation: Notation) -> Parsed<u8> {
    let text = without_accents(text).replace('–', "-");
    if TIMETABLE.means(&text, "weekdays") {
        return Ok(MONDAY_TO_FRIDAY);
    }
    let is_dashed_list = text.matches('-').count() > 1 && !text.contains([',', ';', ' ']);
    let dash = if is_dashed_list {
        Some(Dash::And)
    } else {
        notation.dash
    };
    let spaced = text.replace('-', " - ");
    let words = spaced.split(|c: char| c.is_whitespace() || ",;/&.+|[]'\"_".contains(c));

    let mut days = 0;
    // The days of the word before, and the dash or the word "to" that has followed it.
    let mut previous = 0;
    let mut link = None;
    for word in words.filter(|word| !word.is_empty()) {
        if word == "-" {
            link = Some(dash);
        } else if let Some(next) = notation.language.days_in_word(word) {
            days |= next;
            if let Some(dash) = link.take() {
                days |= days_between(previous, next, dash).ok_or(NOT_DAYS)?;
            }
            previous = next;
        } else if TIMETABLE.means(word, "to") {
            link = Some(Some(Dash::Through));
        } else if TIMETABLE.means(word, "and") {
            link = None;
        } else {
            return Err(NOT_DAYS.into());
        }
    }
    if days == 0 {
        return Err(NOT_DAYS.into());
    }
    Ok(days)
}

/// Whether the word, in lower case and without accents, may stand in a list of days.
pub(crate) fn belongs_among_days(word: &str, language: DayLanguage) -> bool {
    language.days_in_word(word).is_some()
        || matches!(TIMETABLE.meaning(word), Some("and" | "to" | "weekdays"))
}

/// The days that a dash between two sets of days adds. `None` if that depends on what it means.
fn days_between(first: u8, last: u8, dash: Option<Dash>) -> Option<u8> {
    let is_range = first.is_power_of_two() && last.is_power_of_two() && first < last;
    if !is_range {
        return (dash != Some(Dash::Through)).then_some(0);
    }
    let between = (last - first) & !first;
    match dash {
        Some(Dash::And) => Some(0),
        Some(Dash::Through) => Some(between),
        None if between == 0 || first | between | last == MONDAY_TO_FRIDAY => Some(between),
        None => None,
    }
}

/// Maps the spellings of a language's seven days, and the first letters of their names, to days.
fn abbreviations<'a>(days: impl Iterator<Item = &'a [&'a str]> + Clone) -> HashMap<String, u8> {
    let names: Vec<String> = days.clone().map(|day| without_accents(day[0])).collect();
    let mut abbreviations = HashMap::new();
    for ((day, spellings), name) in (0..).zip(days).zip(&names) {
        for length in 2..name.len() {
            let prefix = &name[..length];
            if names.iter().filter(|name| name.starts_with(prefix)).count() == 1 {
                abbreviations.insert(prefix.to_owned(), day);
            }
        }
        abbreviations.extend(spellings.iter().map(|text| (without_accents(text), day)));
    }
    abbreviations
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_are_read_in_their_usual_spellings() {
        let read = [
            ("Mon Wed Fri", 0b10101),
            ("MWF", 0b10101),
            ("TR", 0b1010),
            ("TuTh", 0b1010),
            ("TTH", 0b1010),
            ("Tues., Thurs.", 0b1010),
            ("MTWRF", 0b11111),
            ("SUNDAY", 0b100_0000),
            ("Sa/Su", 0b110_0000),
            ("Monday and Wednesday", 0b101),
            ("FS", 0b11_0000),
            ("Weds", 0b100),
            ("Mon-Fri", 0b11111),
            ("Tue to Thu", 0b1110),
            ("M-W----", 0b101),
        ];
        for (text, days) in read {
            assert_eq!(parse_days(text, Notation::default()), Ok(days), "{text}");
        }
        for text in ["Mon-Wed", "Funday", "1", "TT", ",", "Mi"] {
            assert!(parse_days(text, Notation::default()).is_err(), "{text}");
        }
    }

    #[test]
    fn a_column_is_read_in_the_language_that_fits_all_its_cells() {
        let columns: [(&[&str], &[u8]); 7] = [
            (&["Di", "Do", "Mo, Mi"], &[0b10, 0b1000, 0b101]),
            (&["Do", "Lu y Mi", "Sá"], &[0b100_0000, 0b101, 0b10_0000]),
            (&["M", "LXV", "J"], &[0b10, 0b10101, 0b1000]),
            (
                &["mer.", "Lundi et jeudi", "Di"],
                &[0b100, 0b1001, 0b100_0000],
            ),
            (
                &["Segunda-feira", "Ter e Qui", "6ª"],
                &[0b1, 0b1010, 0b10000],
            ),
            (&["TH", "MWH"], &[0b1010, 0b1101]),
            (&["135", "2"], &[0b10101, 0b10]),
        ];
        for (cells, expected) in columns {
            let notation = Notation::infer(cells);
            let days = cells.iter().map(|cell| parse_days(cell, notation).unwrap());
            assert_eq!(days.collect::<Vec<u8>>(), expected, "{cells:?}");
        }
    }
}
