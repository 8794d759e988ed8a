//! Named periods and blocks, which stand in for clock times in many schools' timetables.

use std::collections::BTreeMap;

use allot_engine::Meeting;

use super::Parsed;
use super::days::{EVERY_DAY, format_days, parse_days};
use super::meetings::means_no_meeting;
use super::notation::Notation;
use crate::names::{code_pattern, has_digit};
use crate::vocabulary::{ORDINALS, TERMS, TIMETABLE};

/// A larger number is an hour, a room or a code.
const MAX_PERIOD_NUMBER: u8 = 20;

const MAX_NAME_CHARS: usize = 20;

/// This bounds the number of periods that the ranges in one part of a cell can stand for.
const MAX_PART_BYTES: usize = 80;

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
        _ => format!(
            "{} {name}",
            format_days(Meeting {
                days,
                start: 0,
                end: 0
            })
        ),
    };
    periods.iter().map(format).collect::<Vec<_>>().join("; ")
}

/// Whether the cell says that it is a period, as `Block A` and `Morning` do.
pub(crate) fn names_a_period(cell: &str) -> bool {
    let is_coded = cell.split(' ').all(|word| slot_code(word).is_some());
    (TIMETABLE.mentions(cell, "period") || TIMETABLE.means(cell, "time of day") || is_coded)
        && parse_periods(cell, EVERY_DAY, Notation::default()).is_ok()
}

/// Whether the cell names days of a rotating timetable, as `A` or `A/B` does.
pub(crate) fn names_rotating_days(cell: &str) -> bool {
    let mut letters = cell
        .split([' ', ',', '/', '-', '&'])
        .filter(|word| !word.is_empty() && !word.eq_ignore_ascii_case("day"));
    letters.clone().next().is_some()
        && letters.all(|letter| matches!(letter.as_bytes(), [b'A'..=b'E']))
}

/// Reads a Brazilian slot code: `24M12` is the second and the fourth day of the week, which starts on
/// Sunday, in the morning's first and second periods.
fn slot_code(word: &str) -> Option<(u8, Vec<String>)> {
    let (days, rest) = word.split_at(word.find(['M', 'T', 'N'])?);
    let (shift, numbers) = rest.split_at(1);
    let is_code = !days.is_empty()
        && !numbers.is_empty()
        && days.bytes().all(|day| matches!(day, b'2'..=b'7'))
        && numbers.bytes().all(|number| number.is_ascii_digit());
    is_code.then(|| {
        let mask = days.bytes().fold(0, |mask, day| mask | 1 << (day - b'2'));
        (
            mask,
            numbers
                .chars()
                .map(|number| format!("{shift}{number}"))
                .collect(),
        )
    })
}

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
        if let Some((own_days, names)) = slot_code(word) {
            for name in names {
                *periods.entry(name).or_default() |= own_days;
            }
            continue;
        }
        // A letter is a day only before a number, since blocks are lettered too.
        let next = words.get(position + 1);
        let may_be_day = next.is_some_and(|next| word.chars().count() > 1 || has_digit(next));
        if may_be_day
            && !has_digit(word)
            && let Ok(named) = parse_days(word, notation)
        {
            days = if follows_day { days | named } else { named };
            follows_day = true;
            continue;
        }
        // Several words, such as "Late morning", would otherwise pass for several periods.
        let is_name = word.chars().count() > 3 && !has_digit(word);
        if (is_name || previous_was_name) && position > 0 && !follows_day {
            return None;
        }
        previous_was_name = is_name;
        follows_day = false;
        for name in expand(word)? {
            *periods.entry(name).or_default() |= days;
        }
    }
    (!words.is_empty()).then_some(())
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
        let expand_all = |text: &str| -> Option<Vec<String>> {
            let lists: Option<Vec<_>> = significant_words(text)
                .iter()
                .map(|word| expand(word))
                .collect();
            lists.map(|lists| lists.concat())
        };
        let letters =
            expand_all(when).filter(|letters| letters.iter().all(|day| day.len() == 1))?;
        for name in expand_all(names)? {
            for letter in &letters {
                *periods.entry(format!("{name}{letter}")).or_default() |= days;
            }
        }
    }
    Some(())
}

/// The words of a list, without those such as "Period" and "and". A range stays one word.
fn significant_words(text: &str) -> Vec<String> {
    let joined = text
        .replace('–', "-")
        .replace(" - ", "-")
        .replace(".-", "-");
    let is_filler =
        |word: &str| word.len() > 1 && matches!(TIMETABLE.meaning(word), Some("period" | "and"));
    joined
        .split(|c: char| c.is_whitespace() || ",/&+.".contains(c))
        .filter(|word| !word.is_empty() && !is_filler(word))
        .map(str::to_owned)
        .collect()
}

/// The names of the periods in one word, which may be a range such as `3-5`, `P3-P5` or `A-C`.
fn expand(word: &str) -> Option<Vec<String>> {
    let Some((first, last)) = word.split_once('-') else {
        return Some(vec![period_name(word)?]);
    };
    let (first, last) = (period_name(first)?, period_name(last)?);
    if let (&[from], &[to]) = (first.as_bytes(), last.as_bytes())
        && from.is_ascii_uppercase()
        && to.is_ascii_uppercase()
    {
        return (from < to).then(|| {
            (from..=to)
                .map(|letter| char::from(letter).into())
                .collect()
        });
    }
    let prefix = first.trim_end_matches(|c: char| c.is_ascii_digit());
    let from: u8 = first[prefix.len()..].parse().ok()?;
    let to: u8 = last.strip_prefix(prefix).unwrap_or(&last).parse().ok()?;
    (from < to).then(|| {
        (from..=to)
            .map(|number| format!("{prefix}{number}"))
            .collect()
    })
}

/// The standard spelling of one period's name, so that `03` and `3rd` are both `3`.
fn period_name(word: &str) -> Option<String> {
    let digits: String = word.chars().filter(char::is_ascii_digit).collect();
    if digits.is_empty() {
        let is_name =
            word.chars().all(char::is_alphabetic) && word.chars().count() <= MAX_NAME_CHARS;
        let (first, rest) = word.split_at(word.chars().next()?.len_utf8());
        let name = match word.chars().count() {
            ..=2 => word.to_uppercase(),
            _ => first.to_uppercase() + &rest.to_lowercase(),
        };
        return is_name.then_some(name);
    }
    let number = digits
        .parse::<u8>()
        .ok()
        .filter(|&number| number <= MAX_PERIOD_NUMBER)?;
    let letters = word
        .trim_matches(|c: char| c.is_ascii_digit())
        .to_uppercase();
    match code_pattern(word).as_str() {
        "9" => Some(number.to_string()),
        "9A" if letters.len() > 1 && ORDINALS.means(&letters, "suffix") => Some(number.to_string()),
        "9A" if letters.len() == 1 => Some(format!("{number}{letters}")),
        "A9" if letters.len() <= 3 => Some(format!("{letters}{number}")),
        _ => None,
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
