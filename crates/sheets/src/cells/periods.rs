//! Named periods and blocks, which stand in for clock times in many schools' timetables.

use std::collections::BTreeMap;

use super::Parsed;
use super::days::{EVERY_DAY, format_day_set, parse_days};
use super::no_meeting::means_no_meeting;
use super::notation::Notation;
use super::period_names::{expand, expand_all, significant_words};
use crate::names::has_digit;
use crate::vocabulary::{TERMS, TIMETABLE};

/// This bounds the number of periods that the ranges in one part of a cell can stand for.
const MAX_PART_BYTES: usize = 80;

/// A longer word is a period's name, such as `Morning`, and not a code.
const MAX_CODE_CHARS: usize = 3;

const NOT_PERIODS: &str = "is not a list of periods. Write them like A, or Mon 3-4; Wed 2.";

/// The days on which a section meets in each period, by the period's name.
pub(crate) type Periods = BTreeMap<String, u8>;

/// Parses a cell such as `A`, `Block 2`, `Mon 3-4; Wed 2` or `1(A-B)`. A period without days of its
/// own takes those of the period before it, and the first takes `days`.
pub(crate) fn parse_periods(text: &str, days: u8, notation: Notation) -> Parsed<Periods> {
    let mut periods = Periods::new();
    for part in text
        .split([';', '\n', '|'])
        .filter(|part| !means_no_meeting(part))
    {
        add_part(&mut periods, part, days, notation).ok_or(NOT_PERIODS)?;
    }
    Ok(periods)
}

/// Formats periods like `A` or `Mon Wed 3; Fri 4`, which [`parse_periods`] reads back.
pub(crate) fn format_periods(periods: &Periods) -> String {
    let format = |(name, &days): (&String, &u8)| match days {
        EVERY_DAY => name.clone(),
        _ => format!("{} {name}", format_day_set(days)),
    };
    periods.iter().map(format).collect::<Vec<_>>().join("; ")
}

/// Whether the cell says that it is a period, as `Block A` and `Morning` do.
pub(crate) fn names_a_period(cell: &str) -> bool {
    let is_coded = cell.split(' ').all(|word| SlotCode::parse(word).is_some());
    let says_so =
        TIMETABLE.mentions(cell, "period") || TIMETABLE.means(cell, "time of day") || is_coded;
    says_so && parse_periods(cell, EVERY_DAY, Notation::default()).is_ok()
}

/// Whether the cell names days of a rotating timetable, as `A` or `A/B` does.
pub(crate) fn names_rotating_days(cell: &str) -> bool {
    let mut letters = cell
        .split([' ', ',', '/', '-', '&'])
        .filter(|word| !word.is_empty() && !word.eq_ignore_ascii_case("day"));
    letters.clone().next().is_some()
        && letters.all(|letter| matches!(letter.as_bytes(), [b'A'..=b'E']))
}

/// Adds the periods in one part of a cell, such as `Mon Wed 3-4`. `None` if it cannot be read.
fn add_part(periods: &mut Periods, part: &str, mut days: u8, notation: Notation) -> Option<()> {
    if part.len() > MAX_PART_BYTES || TERMS.means(part, "whole") {
        return None;
    }
    if part.contains('(') {
        return add_bracketed(periods, part, days, notation);
    }
    let words = significant_words(part);
    let mut follows_day = false;
    let mut previous_was_name = false;
    for (position, word) in words.iter().enumerate() {
        if let Some(code) = SlotCode::parse(word) {
            add_names(periods, code.names, code.days);
            continue;
        }
        if let Some(named) = days_before_period(word, words.get(position + 1), notation) {
            days = if follows_day { days | named } else { named };
            follows_day = true;
            continue;
        }
        // Several words, such as "Late morning", would otherwise pass for several periods.
        let is_name = word.chars().count() > MAX_CODE_CHARS && !has_digit(word);
        let follows_period = position > 0 && !follows_day;
        let adjoins_name = is_name || previous_was_name;
        if follows_period && adjoins_name {
            return None;
        }
        previous_was_name = is_name;
        follows_day = false;
        add_names(periods, expand(word)?, days);
    }
    (!words.is_empty()).then_some(())
}

/// The days that a word names, if a period may follow it. A letter is a day only before a number,
/// since blocks are lettered too.
fn days_before_period(word: &str, next: Option<&String>, notation: Notation) -> Option<u8> {
    let next = next?;
    let may_be_block = word.chars().count() == 1 && !has_digit(next);
    if may_be_block || has_digit(word) {
        return None;
    }
    parse_days(word, notation).ok()
}

fn add_names(periods: &mut Periods, names: impl IntoIterator<Item = String>, days: u8) {
    for name in names {
        *periods.entry(name).or_default() |= days;
    }
}

/// Reads periods whose days follow in brackets. These may be the lettered days of a rotating
/// timetable, and then period 1 on day A is named `1A`.
fn add_bracketed(periods: &mut Periods, part: &str, days: u8, notation: Notation) -> Option<()> {
    for piece in part.split(')').filter(|piece| !piece.trim().is_empty()) {
        let (names, when) = piece.split_once('(')?;
        if let Ok(days) = parse_days(when, notation) {
            add_part(periods, names, days, notation)?;
            continue;
        }
        let letters =
            expand_all(when).filter(|letters| letters.iter().all(|day| day.len() == 1))?;
        for name in expand_all(names)? {
            let on_each_day = letters.iter().map(|letter| format!("{name}{letter}"));
            add_names(periods, on_each_day, days);
        }
    }
    Some(())
}

/// A Brazilian slot code. `24M12` is the second and the fourth day of the week, which starts on
/// Sunday, in the morning's first and second periods.
struct SlotCode {
    days: u8,
    /// Each period's shift and number, such as `M1`.
    names: Vec<String>,
}

impl SlotCode {
    /// The letters of the morning, the afternoon and the evening.
    const SHIFTS: [char; 3] = ['M', 'T', 'N'];
    const MONDAY: u8 = b'2';
    const SATURDAY: u8 = b'7';

    fn parse(word: &str) -> Option<Self> {
        let (days, rest) = word.split_at(word.find(Self::SHIFTS)?);
        let (shift, numbers) = rest.split_at(1);
        let is_code = !days.is_empty()
            && !numbers.is_empty()
            && days
                .bytes()
                .all(|day| (Self::MONDAY..=Self::SATURDAY).contains(&day))
            && numbers.bytes().all(|number| number.is_ascii_digit());
        is_code.then(|| Self {
            days: days
                .bytes()
                .fold(0, |mask, day| mask | (1 << (day - Self::MONDAY))),
            names: numbers
                .chars()
                .map(|number| format!("{shift}{number}"))
                .collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn periods_are_read_as_schools_write_them_and_read_back() {
        let parse = |text: &str| parse_periods(text, EVERY_DAY, Notation::default());
        let read = [
            ("A", "A"),
            ("Block F", "F"),
            ("F/G", "F; G"),
            ("3rd period", "3"),
            ("Periods 1-3", "1; 2; 3"),
            ("P1-P2", "P1; P2"),
            ("morning", "Morning"),
            ("Mon, Wed 3,4; F 3", "Mon Wed Fri 3; Mon Wed 4"),
            ("Tue B", "Tue B"),
            ("2(A-B) 3(B)", "2A; 2B; 3B"),
            ("4(M,W)", "Mon Wed 4"),
            ("TBA", ""),
            ("24M12 6T3", "Mon Wed M1; Mon Wed M2; Fri T3"),
        ];
        for (text, expected) in read {
            let periods = parse(text).expect(text);
            assert_eq!(format_periods(&periods), expected, "{text}");
            assert_eq!(parse(expected), Ok(periods), "{text}");
        }
        for text in [
            "9:00",
            "94M12",
            "All day",
            "Late morning",
            "Room 5",
            "4-2",
            "0900",
        ] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
