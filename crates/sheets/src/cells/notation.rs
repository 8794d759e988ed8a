//! The ways of writing days and times that no single cell reveals, and that hold for a whole file.

use std::sync::LazyLock;

use regex::Regex;

use super::date::without_dates;
use super::days::{DayLanguage, parse_days};
use super::meetings::parse_meetings;
use super::no_meeting::means_no_meeting;
use super::time::LAST_AFTERNOON_HOUR;
use super::time_range::{TimeRange, time_ranges};

/// Matches three days or more that are joined by dashes, as in `M-W-F`.
static DASHED_LIST: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"\b[A-Z][A-Za-z]{0,2}(-[A-Z][A-Za-z]{0,2}){2,}\b").expect("the pattern is valid")
});

/// How a file writes its days and times. The default is English, with nothing else known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Notation {
    pub(crate) language: DayLanguage,
    pub(crate) dash: Option<Dash>,
    pub(crate) clock: Option<Clock>,
}

/// What a dash between two days means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dash {
    And,
    Through,
}

/// How to read a time that does not say AM or PM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clock {
    /// From 1:00 to 6:59 is the afternoon.
    Twelve,
    TwentyFour,
}

impl Notation {
    /// Infers the notation from a file's distinct cells of days and times.
    pub(crate) fn infer(cells: &[&str]) -> Self {
        let dash = cells.iter().any(|cell| {
            let mut lists = DASHED_LIST.find_iter(cell);
            lists.any(|list| parse_days(list.as_str(), Self::default()).is_ok())
        });
        Self {
            language: Self::infer_language(cells),
            dash: dash.then_some(Dash::And),
            clock: shows_24_hour_clock(cells).then_some(Clock::TwentyFour),
        }
    }

    /// The language in which the most cells can be read. The earlier language wins a tie.
    pub(crate) fn infer_language(cells: &[&str]) -> DayLanguage {
        let cells: Vec<&str> = cells
            .iter()
            .copied()
            .filter(|cell| !means_no_meeting(cell))
            .collect();
        let mut best = DayLanguage::default();
        let mut best_count = 0;
        for language in DayLanguage::all() {
            let notation = Self::lenient(language);
            let is_readable = |cell: &&&str| {
                parse_days(cell, notation).is_ok() || parse_meetings(cell, "", notation).is_ok()
            };
            let count = cells.iter().filter(is_readable).count();
            // A language that fits only a few cells does so by chance.
            let is_plausible = 2 * count > cells.len() || language == DayLanguage::default();
            if is_plausible && count > best_count {
                best = language;
                best_count = count;
            }
            if count == cells.len() {
                break;
            }
        }
        best
    }

    /// Parses in this notation's language, or else in English, in which a glossary's meanings and
    /// the names of weekdays' columns are written whatever the file's language.
    pub(crate) fn or_in_english<T, E>(self, parse: impl Fn(Self) -> Result<T, E>) -> Result<T, E> {
        let english = Self {
            language: DayLanguage::default(),
            ..self
        };
        parse(self).or_else(|error| {
            if self == english {
                Err(error)
            } else {
                parse(english).or(Err(error))
            }
        })
    }

    /// A notation that leaves nothing open, for telling whether text is days and times at all.
    pub(crate) fn lenient(language: DayLanguage) -> Self {
        Self {
            language,
            dash: Some(Dash::And),
            clock: Some(Clock::Twelve),
        }
    }
}

/// Whether some range of times reaches past 12, and none starts at an hour that could be meant for
/// the afternoon, or could be the number of a period.
fn shows_24_hour_clock(cells: &[&str]) -> bool {
    let mut hours = Vec::new();
    for cell in cells {
        let undated = without_dates(cell);
        hours.extend(
            time_ranges(&undated)
                .iter()
                .flat_map(TimeRange::plain_hours),
        );
    }
    hours.iter().any(|hour| (13..=24).contains(hour))
        && hours.iter().all(|&hour| hour > LAST_AFTERNOON_HOUR)
}
