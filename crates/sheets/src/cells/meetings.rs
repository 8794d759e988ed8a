//! Cells that hold both times of a meeting, its days too, or several meetings. Registrars' systems
//! put dates, rooms and the kind of class in the same cell.

use std::sync::LazyLock;

use allot_engine::Meeting;
use regex::Regex;

use super::Parsed;
use super::date::without_dates;
use super::days::{DayLanguage, belongs_among_days, format_days, parse_days};
use super::days_beside::DaysBeside;
use super::no_meeting::means_no_meeting;
use super::notation::Notation;
use super::time::format_time;
use super::time_range::{TimeRange, has_clock_time, time_ranges};
use crate::names::words;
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
        return says_no_meeting(text)
            .then(Meetings::default)
            .ok_or(NOT_A_MEETING.into());
    }

    let gaps = gaps_around(text, &ranges);
    let in_cell = without_numbered_days(notation);
    let beside = match DaysBeside::find(&gaps, in_cell) {
        Some(beside) => beside,
        None => {
            let parts = split_days_cell(days_cell, ranges.len(), has_unannounced_time)?;
            DaysBeside::from_days_cell(&parts, &gaps, notation).ok_or(NOT_A_MEETING)?
        }
    };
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
    let passed_over = beside.passed_over().map(str::to_owned);
    // Beside other text, a letter such as the F of "Hall F" must agree with the cell of days.
    if passed_over.is_some() && has_unlisted_day(&meetings, days_cell, notation) {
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

/// Whether a text without a range of times says, alone or among other words, that there is none.
fn says_no_meeting(text: &str) -> bool {
    let mentions_it = TIMETABLE.mentions(text, "no meeting") && !has_clock_time(text);
    means_no_meeting(text) || mentions_it
}

/// Among times, a number is too easily something other than a day, so English is read instead.
fn without_numbered_days(mut notation: Notation) -> Notation {
    if notation.language.is_numbers() {
        notation.language = DayLanguage::default();
    }
    notation
}

/// Whether the row has a cell of days, and some meeting is on a day that it does not list.
fn has_unlisted_day(meetings: &[Meeting], days_cell: &str, notation: Notation) -> bool {
    parse_days(days_cell, notation)
        .is_ok_and(|listed| meetings.iter().any(|meeting| meeting.days & !listed != 0))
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
            ("M (A 12) W (B 7) 17:00-18:00", "", "Mon Wed 17:00-18:00"),
            ("600- 650PM", "M", "Mon 18:00-18:50"),
            ("Mon 9:00-10:00 Room 5", "", "Mon 09:00-10:00"),
            (
                "2027-02-01 - 2027-05-07 | Tue Thu | 2:00 p.m. - 3:30 p.m. | Hall F\n\n\
                 Fri | 8:00 a.m. - 9:00 a.m. | Hall F",
                "",
                "Tue Thu 14:00-15:30; Fri 08:00-09:00",
            ),
            (
                "02/01/2027-05/07/2027 Lecture Monday, Wednesday 09:00AM - 10:15AM, \
                 North Hall, Room 101-102",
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
