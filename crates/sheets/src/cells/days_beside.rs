//! Finds the days in the gaps around a cell's ranges of times, where rooms and remarks stand too.

use super::days::{belongs_among_days, parse_days};
use super::no_meeting::means_no_meeting;
use super::notation::Notation;
use super::time_range::has_clock_time;
use crate::names::{has_letter, without_accents, words};
use crate::vocabulary::TIMETABLE;

/// The days that stand beside each of a cell's ranges of times.
pub(super) struct DaysBeside<'a> {
    /// One entry for each range.
    pub(super) days: Vec<Option<u8>>,
    /// The pieces of the cell that are neither ranges nor their days.
    other_text: Vec<&'a str>,
    /// Whether a range has text where its days would stand, which could not be read as days.
    has_unread_days: bool,
}

impl<'a> DaysBeside<'a> {
    /// Finds the days before each range, or else after each. `None` if the first range has none.
    /// `gaps` has the text before each range, and then that after the last.
    pub(super) fn find(gaps: &[&'a str], notation: Notation) -> Option<Self> {
        let (last, leading) = gaps.split_last()?;
        let before = Self::split(leading, last, |gap| split_off_last_days(gap, notation));
        if before.days.first()?.is_some() {
            return Some(before);
        }
        let (first, trailing) = gaps.split_first()?;
        let after = Self::split(trailing, first, |gap| split_off_first_days(gap, notation));
        after.days.first()?.is_some().then_some(after)
    }

    /// Takes each range's days from its part of a separate cell, so that the gaps are all other
    /// text. `None` if a part is not days.
    pub(super) fn from_days_cell(
        parts: &[&str],
        gaps: &[&'a str],
        notation: Notation,
    ) -> Option<Self> {
        let mut days = Vec::new();
        for part in parts {
            days.push(Some(parse_days(part, notation).ok()?));
        }
        let (first, trailing) = gaps.split_first()?;
        Some(Self {
            days,
            other_text: [trailing, &[*first]].concat(),
            has_unread_days: false,
        })
    }

    /// `spare` is the gap at the other end of the cell, which belongs to no range.
    fn split(
        gaps: &[&'a str],
        spare: &'a str,
        split_off_days: impl Fn(&'a str) -> (&'a str, Option<u8>),
    ) -> Self {
        let (mut other_text, days): (Vec<&str>, Vec<Option<u8>>) =
            gaps.iter().map(|gap| split_off_days(gap)).unzip();
        let has_unread_days = days
            .iter()
            .zip(&other_text)
            .any(|(days, text)| days.is_none() && !is_filler(text));
        other_text.push(spare);
        Self {
            days,
            other_text,
            has_unread_days,
        }
    }

    /// Whether some of the other text could be part of a meeting, and so must not be passed over.
    pub(super) fn may_hide_a_meeting(&self, notation: Notation) -> bool {
        self.has_unread_days
            || self
                .other_text
                .iter()
                .any(|text| may_be_of_a_meeting(text, notation))
    }

    /// The first of the other text that says anything.
    pub(super) fn passed_over(&self) -> Option<&'a str> {
        self.other_text
            .iter()
            .copied()
            .map(trim_punctuation)
            .find(|text| !is_filler(text))
    }
}

/// Whether the text has a time or a day. A letter or two may be a building's, but not where that is
/// all that there is.
fn may_be_of_a_meeting(text: &str, notation: Notation) -> bool {
    let names_a_day = words(text)
        .iter()
        .any(|word| word.len() > 2 && notation.language.day(word).is_some());
    let is_only_days = has_letter(text) && has_days(text, notation);
    has_clock_time(text) || names_a_day || is_only_days
}

/// Splits the gap before a range into other text, and the days with which it ends. Days do not
/// reach back over a semicolon, a bar or a line's end, where the room of another meeting may stand,
/// unless the gap is nothing but days.
fn split_off_last_days(gap: &str, notation: Notation) -> (&str, Option<u8>) {
    let gap = trim_punctuation(gap);
    if let Ok(days) = parse_days(gap, notation) {
        return ("", Some(days));
    }
    if let Some((days, room)) = days_with_rooms(gap, notation) {
        return (room, Some(days));
    }
    // A remark in brackets may stand between the days and their times.
    let is_remark = |text: &str| {
        let after = text.split_once(')').map_or("", |(_, after)| after);
        is_filler(after) && !has_days(text, notation)
    };
    let end = gap.rfind('(').filter(|&at| is_remark(&gap[at..]));
    let days_and_before = gap[..end.unwrap_or(gap.len())].trim_end();
    let mut start = days_and_before.len();
    for piece in days_and_before
        .split_inclusive(|c: char| !c.is_alphanumeric())
        .rev()
    {
        let word = without_accents(trim_punctuation(piece));
        if piece.ends_with([';', '|', '\n']) || !belongs_among_days(&word, notation.language) {
            break;
        }
        start -= piece.len();
    }
    match parse_days(trim_punctuation(&days_and_before[start..]), notation) {
        Ok(days) if start == 0 => (&gap[days_and_before.len()..], Some(days)),
        Ok(days) => (&gap[..start], Some(days)),
        Err(_) => (gap, None),
    }
}

/// Reads days that each have a room after them, as in `M (A 12) W (B 7)`, and returns the first
/// room too. The gap has lost its last bracket with its other punctuation.
fn days_with_rooms(gap: &str, notation: Notation) -> Option<(u8, &str)> {
    let parts = gap.split(')').map(|part| part.split_once('('));
    let (days, rooms): (Vec<&str>, Vec<&str>) =
        parts.collect::<Option<Vec<_>>>()?.into_iter().unzip();
    Some((parse_days(&days.join(" "), notation).ok()?, rooms[0]))
}

/// Splits the gap after a range into the days with which it starts, and other text.
fn split_off_first_days(gap: &str, notation: Notation) -> (&str, Option<u8>) {
    let gap = trim_punctuation(gap);
    let mut end = 0;
    for piece in gap.split_inclusive(|c: char| !c.is_alphanumeric()) {
        let word = without_accents(trim_punctuation(piece));
        if !belongs_among_days(&word, notation.language) {
            break;
        }
        end += piece.len();
        if piece.ends_with([';', '|', '\n', ')']) {
            break;
        }
    }
    match parse_days(trim_punctuation(&gap[..end]), notation) {
        Ok(days) => (&gap[end..], Some(days)),
        Err(_) => (gap, None),
    }
}

fn has_days(text: &str, notation: Notation) -> bool {
    parse_days(trim_punctuation(text), notation).is_ok()
}

fn trim_punctuation(text: &str) -> &str {
    text.trim_matches(|c: char| !c.is_alphanumeric())
}

/// Whether the text only joins two meetings, or says that something has no time.
fn is_filler(text: &str) -> bool {
    means_no_meeting(text) || matches!(TIMETABLE.meaning(text), Some("and" | "to"))
}
