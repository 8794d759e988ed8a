//! Cells that hold both times of a meeting, its days too, or several meetings. Registrars' systems
//! put dates, rooms and the kind of class in the same cell.

use std::sync::LazyLock;

use allot_engine::Meeting;
use regex::Regex;

use super::Parsed;
use super::date::without_dates;
use super::days::{belongs_among_days, format_days, parse_days};
use super::notation::Notation;
use super::spreadsheet::is_error_value;
use super::time::format_time;
use super::time_range::{TimeRange, has_clock_time, time_ranges};
use crate::names::{has_letter, without_accents, words};
use crate::vocabulary::{COMPONENTS, TIMETABLE};

/// Matches one of a cell's meetings whose time is still to be announced, such as `Tue TBA`.
static TO_BE_ANNOUNCED: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?i)(^|[;,\n])[a-z ]*\b(tba|tbd)\b *($|[;,\n])").expect("the pattern is valid")
});

const NOT_A_MEETING: &str =
    "is not a meeting. Write days and times, like Mon Wed 09:00-10:15; Fri 1:00-1:50 PM.";

/// What a cell of meetings holds.
#[derive(Debug, Default)]
pub(crate) struct Meetings {
    pub(crate) meetings: Vec<Meeting>,
    /// The first text in the cell that is neither days, times nor dates, such as a room.
    pub(crate) passed_over: Option<String>,
}

/// Parses a cell of meetings, such as `MW 9:00-9:50; F 1:00-1:50 PM`.
///
/// A range of times without days of its own takes those of the range before it. If the cell names
/// no days at all, they come from `days_cell`, the same row's cell of days.
pub(crate) fn parse_meetings(text: &str, days_cell: &str, notation: Notation) -> Parsed<Meetings> {
    let undated = without_dates(text);
    let has_unannounced_time = TO_BE_ANNOUNCED.is_match(&undated);
    let text = &TO_BE_ANNOUNCED.replace_all(&undated, ";");
    let ranges = time_ranges(text);
    if ranges.is_empty() {
        let says_so = means_no_meeting(text)
            || (TIMETABLE.mentions(text, "no meeting") && !has_clock_time(text));
        return says_so.then(Meetings::default).ok_or(NOT_A_MEETING.into());
    }

    let gaps = gaps_around(text, &ranges);
    // Among times, a number is too easily something other than a day.
    let language = Some(notation.language).filter(|language| !language.is_numbers());
    let in_cell = Notation {
        language: language.unwrap_or_default(),
        ..notation
    };
    let mut beside = DaysBeside::before(&gaps, in_cell);
    if beside.days[0].is_none() {
        beside = DaysBeside::after(&gaps, in_cell);
    }
    if beside.days[0].is_none() {
        beside = DaysBeside::none(&gaps);
        let parts = split_days_cell(days_cell, ranges.len(), has_unannounced_time)?;
        for (days, part) in beside.days.iter_mut().zip(parts) {
            *days = Some(parse_days(part, notation).map_err(|_| NOT_A_MEETING)?);
        }
    }
    if beside.may_hide_a_meeting(in_cell) {
        return Err(NOT_A_MEETING.into());
    }

    let mut meetings: Vec<Meeting> = Vec::new();
    let mut days = 0;
    for ((range, own_days), gap) in ranges.iter().zip(&beside.days).zip(&gaps) {
        days = own_days.unwrap_or(days);
        let (start, end) = range.parse(notation.clock)?;
        if !announces_an_exam(gap, in_cell) {
            meetings.push(Meeting { days, start, end });
        }
    }
    let mut other_text = beside.other_text.into_iter().map(trim_punctuation);
    let passed_over = other_text.find(|text| !is_filler(text)).map(str::to_owned);
    // Beside other text, a letter such as the F of "Hall F" must agree with the cell of days.
    if passed_over.is_some()
        && let Ok(listed) = parse_days(days_cell, notation)
        && meetings.iter().any(|meeting| meeting.days & !listed != 0)
    {
        return Err(NOT_A_MEETING.into());
    }
    Ok(Meetings {
        meetings,
        passed_over,
    })
}

/// Formats meetings like `Mon Wed 09:00-10:15; Fri 13:00-13:50`.
pub fn format_meetings(meetings: &[Meeting]) -> String {
    let formatted: Vec<String> = meetings.iter().copied().map(format_meeting).collect();
    formatted.join("; ")
}

fn format_meeting(meeting: Meeting) -> String {
    let days = format_days(meeting);
    let start = format_time(meeting.start);
    let end = format_time(meeting.end);
    format!("{days} {start}-{end}")
}

/// Whether the text is blank or says that there is no set time. A word such as `TBA` may be
/// repeated, once for the days and once for the time.
pub(crate) fn means_no_meeting(text: &str) -> bool {
    let is_known = |phrase: &str| TIMETABLE.means(phrase, "no meeting");
    !is_error_value(text) && (is_known(text) || words(text).iter().all(|word| is_known(word)))
}

/// The text before each range, and then that after the last.
fn gaps_around<'a>(text: &'a str, ranges: &[TimeRange]) -> Vec<&'a str> {
    let mut gaps = Vec::new();
    let mut from = 0;
    for range in ranges {
        gaps.push(&text[from..range.span.start]);
        from = range.span.end;
    }
    gaps.push(&text[from..]);
    gaps
}

/// The days that stand beside each of a cell's ranges of times.
struct DaysBeside<'a> {
    /// One entry for each range.
    days: Vec<Option<u8>>,
    /// The pieces of the cell that are neither ranges nor their days.
    other_text: Vec<&'a str>,
    /// Whether a range has text where its days would stand, which could not be read as days.
    has_unread_days: bool,
}

impl<'a> DaysBeside<'a> {
    fn before(gaps: &[&'a str], notation: Notation) -> Self {
        let (last, before) = gaps.split_last().expect("a range has gaps around it");
        Self::split(before, last, |gap| split_off_last_days(gap, notation))
    }

    fn after(gaps: &[&'a str], notation: Notation) -> Self {
        Self::split(&gaps[1..], gaps[0], |gap| {
            split_off_first_days(gap, notation)
        })
    }

    fn none(gaps: &[&'a str]) -> Self {
        let mut beside = Self::split(&gaps[1..], gaps[0], |gap| (gap, None));
        beside.has_unread_days = false;
        beside
    }

    /// `spare` is the gap at the other end of the cell, which belongs to no range.
    fn split(
        gaps: &[&'a str],
        spare: &'a str,
        split_off_days: impl Fn(&'a str) -> (&'a str, Option<u8>),
    ) -> Self {
        let (mut other_text, days): (Vec<&str>, Vec<Option<u8>>) =
            gaps.iter().map(|gap| split_off_days(gap)).unzip();
        let has_unread_days =
            (days.iter().zip(&other_text)).any(|(days, text)| days.is_none() && !is_filler(text));
        other_text.push(spare);
        Self {
            days,
            other_text,
            has_unread_days,
        }
    }

    /// Text is passed over only if it cannot be part of a meeting. A single letter may be a
    /// building's, but not where it is all that there is.
    fn may_hide_a_meeting(&self, notation: Notation) -> bool {
        let is_day = |word: &String| word.len() > 2 && notation.language.day(word).is_some();
        self.has_unread_days
            || self.other_text.iter().any(|text| {
                has_clock_time(text)
                    || words(text).iter().any(is_day)
                    || (has_letter(text) && has_days(text, notation))
            })
    }
}

/// Splits the gap before a range into other text, and the days with which it ends. Days do not
/// reach back over a semicolon, a bar or a line's end, where the room of another meeting may stand,
/// unless the gap is nothing but days.
fn split_off_last_days(gap: &str, notation: Notation) -> (&str, Option<u8>) {
    let gap = trim_punctuation(gap);
    if let Ok(days) = parse_days(gap, notation) {
        return ("", Some(days));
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

/// Whether the word before the days of a meeting says that it is an exam, which is not weekly.
fn announces_an_exam(gap: &str, notation: Notation) -> bool {
    let words = words(gap);
    let mut before_days = words
        .iter()
        .rev()
        .skip_while(|word| belongs_among_days(word, notation.language));
    before_days
        .next()
        .is_some_and(|word| COMPONENTS.means(word, "exam"))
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

/// Shares out a separate cell of days among `range_count` ranges of times. The cell has either a
/// line or part for each range, or one set of days for them all.
fn split_days_cell(
    days_cell: &str,
    range_count: usize,
    has_unannounced_time: bool,
) -> Parsed<Vec<&str>> {
    let parts: Vec<&str> = days_cell
        .split(['\n', ';', '|'])
        .filter(|part| !means_no_meeting(part))
        .collect();
    if parts.is_empty() {
        return Err("has no days. Add them, like Mon Wed.".into());
    }
    if parts.len() == range_count {
        return Ok(parts);
    }
    let has_one_range = range_count == 1 && !has_unannounced_time;
    // "MW" beside two ranges holds for both, but "Mon Wed" could be two meetings or four.
    let is_one_word = parts.len() == 1 && days_cell.chars().all(char::is_alphabetic);
    if has_one_range || is_one_word {
        return Ok(vec![days_cell; range_count]);
    }
    Err("has times that do not pair off with its days. Write each with its own days.".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn meetings_are_read_as_registrars_write_them() {
        let read = [
            ("01:00 PM - 02:15 PM", "Tue Thu", "Tue Thu 13:00-14:15"),
            ("0900-0950", "M W", "Mon Wed 09:00-09:50"),
            ("MWF 11:00-12:15pm", "", "Mon Wed Fri 11:00-12:15"),
            ("TuTh 7–8:15 p.m.", "", "Tue Thu 19:00-20:15"),
            ("TR11:30a-12:45p", "", "Tue Thu 11:30-12:45"),
            ("Sunday, 10 AM to noon", "", "Sun 10:00-12:00"),
            (
                "MW 09.00-10.15; F 13:00:00-13:50:00",
                "",
                "Mon Wed 09:00-10:15; Fri 13:00-13:50",
            ),
            (
                "M 9:00AM-9:50AM W 2:00PM-2:50PM, 4:00PM-4:50PM",
                "",
                "Mon 09:00-09:50; Wed 14:00-14:50; Wed 16:00-16:50",
            ),
            (
                "9:00-9:50 (MW)\n14:00-15:00 (F)",
                "",
                "Mon Wed 09:00-09:50; Fri 14:00-15:00",
            ),
            (
                "9:00-9:50\n14:00-15:00",
                "MW\nF",
                "Mon Wed 09:00-09:50; Fri 14:00-15:00",
            ),
            ("Mon 9:00 AM - 1:00; TBA", "", "Mon 09:00-13:00"),
            (
                "M-W-F 9:00-9:50; Tuesdays TBA",
                "",
                "Mon Wed Fri 09:00-09:50",
            ),
            ("9:00-9:50\nTBA", "Mondays\nTBA", "Mon 09:00-09:50"),
            ("MW TBA", "", ""),
            ("Mon 9:00-10:00 Room 5", "", "Mon 09:00-10:00"),
            (
                "2027-02-01 - 2027-05-07 | Tue Thu | 2:00 p.m. - 3:30 p.m. | Hall F\n\nFri | 8:00 a.m. - 9:00 a.m. | Hall F",
                "",
                "Tue Thu 14:00-15:30; Fri 08:00-09:00",
            ),
            (
                "02/01/2027-05/07/2027 Lecture Monday, Wednesday 09:00AM - 10:15AM, North Hall, Room 101-102",
                "",
                "Mon Wed 09:00-10:15",
            ),
            ("NH 101 LEC TTH 01:00PM 02:15PM", "", "Tue Thu 13:00-14:15"),
            ("Mon (odd weeks) from 8h to 9h30", "", "Mon 08:00-09:30"),
            (
                "02/01/2027-05/07/2027 Days to be Announced, Times to be Announced",
                "",
                "",
            ),
        ];
        for (text, days, meetings) in read {
            assert_eq!(
                parse_meetings(text, days, Notation::default())
                    .map(|read| format_meetings(&read.meetings))
                    .as_deref(),
                Ok(meetings),
                "{text}"
            );
        }
        let refused = [
            "A1",
            "Mon 3-4",
            "Mon 9-10",
            "Mon 1:30-2:45",
            "Mon 11:30-10:00",
            "Mon 2 PM-1 PM",
            "9:00-10:00",
            "Mon 9:00-10:00 and Friday",
            "Mon 9:00-10:00; Xy 14:00-15:00",
            "Mon 9:00-10:00, lab at 14:00",
            "Mon 9:00",
        ];
        for text in refused {
            assert!(
                parse_meetings(text, "", Notation::default()).is_err(),
                "{text}"
            );
        }
        assert!(
            parse_meetings("9:00-9:50, 14:00-15:00", "MW F", Notation::default()).is_err()
                && parse_meetings("9:00-9:50\nTBA", "M\nW", Notation::default()).is_err()
        );
        assert!(
            ["", "-", "TBA", "TBA - TBA", "ARRANGED", "(online)", "N/A"]
                .into_iter()
                .all(means_no_meeting)
        );
    }
}
