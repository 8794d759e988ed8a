//! Finds the columns of a catalogue that has one for each day of the week.

use std::collections::HashSet;

use super::spellings::{match_further_spellings, split_camel_case};
use crate::cells::DayLanguage;
use crate::kind::{FIRST_WEEKDAY_FIELDS, FURTHER_MEETING_FIELDS, Kind, MEETING_FIELDS};
use crate::names::words;
use crate::vocabulary::HEADER_WORDS;

/// A single caption that names a day does not make a column for each.
const MIN_DAYS: usize = 2;

/// A day's name is short if it has at most this many letters.
const MAX_SHORT_NAME_BYTES: usize = 2;

/// Fewer captions with short names could be days by chance.
const MIN_DAYS_OF_SHORT_CAPTIONS: usize = 4;

/// The words for "day" that follow a weekday's name, as in the Portuguese `segunda-feira`.
const WORDS_FOR_DAY: [&str; 2] = ["day", "feira"];

/// The field of each caption that names a weekday, such as `Tues`, `MONDAY_IND` or `Wed Start`.
/// They are read in the language in which they make up the most days.
pub(super) fn weekday_fields(captions: &[String]) -> Vec<Option<&'static str>> {
    let captions: Vec<Vec<String>> = captions
        .iter()
        .map(|caption| caption_words(caption))
        .collect();
    let mut best = vec![None; captions.len()];
    let mut best_count = 0;
    for language in DayLanguage::all().filter(|language| !language.is_numbers()) {
        let columns: Vec<Option<WeekdayColumn>> = captions
            .iter()
            .map(|words| WeekdayColumn::of(words, language))
            .collect();
        let count = count_days(&columns);
        if count > best_count {
            best_count = count;
            best = columns
                .into_iter()
                .map(|column| Some(column?.field))
                .collect();
        }
    }
    best
}

/// The number of days that the columns name, or 0 if they are so few that it may be chance.
fn count_days(columns: &[Option<WeekdayColumn>]) -> usize {
    let days: HashSet<u8> = columns.iter().flatten().map(|column| column.day).collect();
    let has_short_name = columns.iter().flatten().any(|column| column.has_short_name);
    let min_days = if has_short_name {
        MIN_DAYS_OF_SHORT_CAPTIONS
    } else {
        MIN_DAYS
    };
    if days.len() >= min_days {
        days.len()
    } else {
        0
    }
}

/// The caption's words that matter. The second `T` of a header, called `T (2)`, becomes `t2`.
fn caption_words(caption: &str) -> Vec<String> {
    let mut words = words(&split_camel_case(&caption.replace(" (2)", "2")));
    words.retain(|word| {
        !WORDS_FOR_DAY.contains(&word.as_str()) && !HEADER_WORDS.means(word, "(filler)")
    });
    words
}

/// A column whose caption starts with the name of a weekday.
struct WeekdayColumn {
    /// The day, from 0 for Monday.
    day: u8,
    field: &'static str,
    has_short_name: bool,
}

impl WeekdayColumn {
    fn of(words: &[String], language: DayLanguage) -> Option<Self> {
        let (name, rest) = words.split_first()?;
        let day = language.day(name)?;
        let part = match rest {
            [] => "meets",
            _ => {
                match_further_spellings(Kind::Courses, &rest.join(" "))
                    .first()?
                    .field
            }
        };
        if part == "days" {
            return None;
        }
        let index = MEETING_FIELDS.iter().position(|&field| field == part)?;
        Some(Self {
            day,
            field: FURTHER_MEETING_FIELDS[FIRST_WEEKDAY_FIELDS + usize::from(day)][index],
            has_short_name: name.len() <= MAX_SHORT_NAME_BYTES,
        })
    }
}
