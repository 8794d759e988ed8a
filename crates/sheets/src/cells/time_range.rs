//! Finds ranges of times, such as `9:00-10:15 AM`, inside a text.

use std::ops::Range;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::Parsed;
use super::days::DayLanguage;
use super::notation::Clock;
use super::time::{NOON, parse_time};
use crate::names::without_accents;
use crate::vocabulary::TIMETABLE;

/// Matches one time. Its two groups are the digits, and the `a` or `p` if there is one.
const TIME: &str = concat!(
    r"(noon|[0-9]{3,4}|[0-9]{1,2}(?:[:.h][0-9]{2}(?::00)?|h\b)?)",
    r"\s*(?:([ap])(?:\.?\s?m\b\.?|\b)|(?:uhr|hrs?|hs?)\b)?",
);

/// A range of plain numbers is taken for times only if it lasts at least this many minutes.
const MIN_LIKELY_MINUTES: u16 = 30;

/// Matches two times with a dash or a word for "to" between them, or two that both say AM or PM.
static TIME_RANGE: LazyLock<Regex> = LazyLock::new(|| {
    let entries = TIMETABLE
        .entries()
        .iter()
        .filter(|entry| entry.meaning == "to");
    let to: Vec<&str> = entries.flat_map(|entry| entry.spellings.clone()).collect();
    let to = to.join("|");
    let marked = r"([0-9]{1,2}:[0-9]{2})\s*([ap])m";
    let pattern = format!(r"(?i){TIME}\s*(?:-+|–|—|−|~|{to}|as?\s)\s*{TIME}|{marked}\s+{marked}");
    Regex::new(&pattern).expect("the pattern is valid")
});

/// Matches digits that can only be a time of day.
static CLOCK_TIME: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?i)[0-9][:h][0-9]{2}|[0-9]\s*[ap]\.?m\b").expect("the pattern is valid")
});

/// A range of times as it is written.
pub(crate) struct TimeRange<'a> {
    /// Where it stands in its text, in bytes.
    pub(super) span: Range<usize>,
    start: WrittenTime<'a>,
    end: WrittenTime<'a>,
    /// Whether it ends in "Uhr" or "h", which only the 24-hour clock is written with.
    is_24_hour: bool,
}

/// The ranges in a text. Beside a range that is marked as times, one of plain numbers, such as
/// `Room 101-102`, is not taken for another.
pub(crate) fn time_ranges(text: &str) -> Vec<TimeRange<'_>> {
    let mut ranges: Vec<TimeRange> = TIME_RANGE.captures_iter(text).map(TimeRange::new).collect();
    if ranges.iter().any(TimeRange::is_marked) {
        // Plain numbers after a word such as "Fri" are kept, and are then read or refused.
        ranges.retain(|range| {
            range.is_marked() || range.looks_like_times() || follows_day(text, range)
        });
    }
    ranges
}

/// Whether the word before the range is a day in some language.
fn follows_day(text: &str, range: &TimeRange) -> bool {
    let before = text[..range.span.start]
        .strip_suffix(' ')
        .unwrap_or_default();
    let word = without_accents(
        before
            .rsplit(|c: char| !c.is_alphabetic())
            .next()
            .unwrap_or_default(),
    );
    !word.is_empty()
        && range.start.digits.len() <= 2
        && DayLanguage::all().any(|language| language.days_in_word(&word).is_some())
}

/// Whether the text holds something like `9:30` or `9 AM`.
pub(crate) fn has_clock_time(text: &str) -> bool {
    CLOCK_TIME.is_match(text)
}

impl<'a> TimeRange<'a> {
    fn new(found: Captures<'a>) -> Self {
        // The pattern has two alternatives, of four groups each.
        let first = if found.get(1).is_some() { 1 } else { 5 };
        let group = |index: usize| found.get(first + index).map_or("", |text| text.as_str());
        Self {
            span: found.get_match().range(),
            is_24_hour: found[0].to_lowercase().ends_with("uhr") || found[0].ends_with('h'),
            start: WrittenTime::new(group(0), group(1)),
            end: WrittenTime::new(group(2), group(3)),
        }
    }

    /// Parses the start and the end. Where only one of them says AM or PM, the other takes the half
    /// of the day that makes the meeting shortest.
    pub(crate) fn parse(&self, clock: Option<Clock>) -> Parsed<(u16, u16)> {
        let clock = if self.is_24_hour {
            Some(Clock::TwentyFour)
        } else {
            clock
        };
        let in_context = |reason: String| format!("has a time that {reason}");
        let starts = self
            .start
            .possible_times(self.end, clock)
            .map_err(in_context)?;
        let mut ends = self
            .end
            .possible_times(self.start, clock)
            .map_err(in_context)?;
        if clock == Some(Clock::Twelve) && self.end.half_day.is_empty() && ends[0] < NOON {
            ends.push(ends[0] + NOON);
        }
        starts
            .iter()
            .flat_map(|&start| ends.iter().map(move |&end| (start, end)))
            .filter(|(start, end)| start < end)
            .min_by_key(|(start, end)| end - start)
            .ok_or_else(|| "ends before it starts. Correct it, minding AM and PM.".into())
    }

    /// The hour of each end that does not say AM or PM.
    pub(super) fn plain_hours(&self) -> impl Iterator<Item = u16> + use<'a> {
        [self.start, self.end]
            .into_iter()
            .filter(|time| time.half_day.is_empty())
            .filter_map(|time| Some(parse_time(time.digits, Some(Clock::TwentyFour)).ok()? / 60))
    }

    fn is_marked(&self) -> bool {
        self.start.is_marked() || self.end.is_marked()
    }

    /// Whether the range could be a class's, and is unlikely to be one of years or of rooms.
    pub(crate) fn looks_like_times(&self) -> bool {
        let Ok((start, end)) = self.parse(Some(Clock::Twelve)) else {
            return false;
        };
        // Classes start on a multiple of five minutes, and end on one or a minute before.
        let is_round = start % 5 == 0 && matches!(end % 5, 0 | 4);
        let has_minutes = self.start.digits.len() > 2;
        let is_likely = has_minutes && is_round && end - start >= MIN_LIKELY_MINUTES;
        self.is_marked() || is_likely
    }
}

/// One end of a range of times, as it is written.
#[derive(Clone, Copy)]
struct WrittenTime<'a> {
    digits: &'a str,
    /// `a`, `p`, or blank if the half of the day is not named.
    half_day: &'a str,
}

impl<'a> WrittenTime<'a> {
    fn new(digits: &'a str, half_day: &'a str) -> Self {
        if digits.eq_ignore_ascii_case("noon") {
            Self {
                digits: "12",
                half_day: "p",
            }
        } else {
            Self { digits, half_day }
        }
    }

    /// Whether it is marked as a time, and so cannot be the number of a room or a period.
    fn is_marked(self) -> bool {
        !self.half_day.is_empty() || !self.digits.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// The times that this could mean, in minutes after midnight.
    fn possible_times(self, other_end: Self, clock: Option<Clock>) -> Parsed<Vec<u16>> {
        let in_half_day = |half_day: &str| parse_time(&format!("{}{half_day}m", self.digits), None);
        if !self.half_day.is_empty() {
            Ok(vec![in_half_day(self.half_day)?])
        } else if !other_end.half_day.is_empty()
            && let Ok(morning) = in_half_day("a")
        {
            Ok(vec![morning, in_half_day("p")?])
        } else {
            Ok(vec![parse_time(self.digits, clock)?])
        }
    }
}
