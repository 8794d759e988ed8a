//! Times of day, which are held as minutes after midnight.

use std::sync::LazyLock;

use regex::Regex;

use super::Parsed;
use super::notation::Clock;
use super::number::parse_number;

pub(crate) const MINUTES_PER_DAY: u16 = 24 * 60;

/// Midday. Adding it to a time in the morning gives the same time in the evening.
pub(crate) const NOON: u16 = 12 * 60;

/// No meeting lasts fewer minutes than this.
const MIN_MINUTES: f64 = 15.0;

/// On the 12-hour clock, an hour up to this is in the afternoon.
pub(super) const LAST_AFTERNOON_HOUR: u16 = 6;

/// Matches a time with the date, and perhaps the time zone, that a workbook or a database has put
/// around it.
static LEADING_DATE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[ T]+([0-9].*?)(?:Z|\+[0-9:]+)?$")
        .expect("the pattern is valid")
});

/// Formats minutes after midnight on the 24-hour clock, like `09:05`.
pub fn format_time(minutes: u16) -> String {
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

/// Parses a time on either clock. `1:30` often means the afternoon, so it is refused unless the
/// file's `clock` is known.
pub(crate) fn parse_time(text: &str, clock: Option<Clock>) -> Parsed<u16> {
    let unreadable = || "is not a time of day. Write it like 13:30 or 1:30 PM.".to_owned();
    let text = normalise(&LEADING_DATE.replace(text, "$1"));
    // The offset is the hour at which the named half of the day begins.
    let (digits, half_day_offset) = match (text.strip_suffix("am"), text.strip_suffix("pm")) {
        (Some(digits), _) => (digits, Some(0)),
        (_, Some(digits)) => (digits, Some(12)),
        _ => (text.as_str(), None),
    };
    let hours_will_do = half_day_offset.is_some() || clock.is_some();
    let (hours, minutes) = split_clock(digits, hours_will_do).ok_or_else(unreadable)?;
    let (Ok(hour), Ok(minute @ 0..60)) = (hours.parse::<u16>(), minutes.parse::<u16>()) else {
        return Err(unreadable());
    };
    match (hour, half_day_offset) {
        (1..=12, Some(offset)) => Ok((hour % 12 + offset) * 60 + minute),
        (1..=LAST_AFTERNOON_HOUR, None) if clock == Some(Clock::Twelve) => {
            Ok((hour + 12) * 60 + minute)
        }
        (0..=LAST_AFTERNOON_HOUR, None) if hours.len() == 1 && clock.is_none() => {
            Err("could be morning or afternoon. Add AM or PM, or write it like 13:30.".into())
        }
        (0..=23, None) => Ok(hour * 60 + minute),
        (24, None) if minute == 0 => Ok(MINUTES_PER_DAY),
        // A spreadsheet shows a time on its first day as a duration of more than 24 hours.
        (30..=47, None) if digits.matches(':').count() == 2 => Ok((hour - 24) * 60 + minute),
        _ => Err(unreadable()),
    }
}

/// Parses the length of a meeting into minutes: `90`, `90 min`, `1:30`, `1h30` or `1.5 hours`.
/// A bare number that is small enough for hours is refused, since it may count periods.
pub(crate) fn parse_duration(text: &str) -> Parsed<u16> {
    let text = text.to_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let is_written_as_time = text.contains(':') || unit.ends_with(|c: char| c.is_ascii_digit());
    let minutes = match (parse_number(number), unit.chars().next()) {
        _ if is_written_as_time => parse_time(&text, Some(Clock::TwentyFour))
            .ok()
            .map(f64::from),
        (Some(hours), Some('h')) => Some(hours * 60.0),
        (Some(minutes), Some('m') | None) if minutes >= MIN_MINUTES => Some(minutes),
        _ => None,
    };
    minutes
        .filter(|minutes| (1.0..f64::from(MINUTES_PER_DAY)).contains(minutes))
        .map(|minutes| minutes.round() as u16)
        .ok_or_else(|| "is not a length of time. Write it in minutes, like 90.".into())
}

/// Removes spaces, and spells the half of the day as `am` or `pm`: `1:30 P.M.` becomes `1:30pm`.
/// The marks of other languages become plain times: `8h` is `8:00`, and `8.15 Uhr` is `8.15`.
fn normalise(time: &str) -> String {
    let mut normal: String = time
        .to_lowercase()
        .replace(".m.", "m")
        .replace("noon", "pm")
        .split_whitespace()
        .collect();
    let is_hour_mark = |c: char| "uhrs".contains(c);
    let number = normal.trim_end_matches(is_hour_mark);
    if number.len() < normal.len() {
        let minutes = if number.len() <= 2 { ":00" } else { "" };
        normal = format!("{number}{minutes}");
    }
    normal = normal.replace('h', ":");
    let is_noon_alone = normal == "pm" && time.len() == "noon".len();
    if is_noon_alone {
        normal.insert_str(0, "12");
    } else if normal.ends_with(['a', 'p']) {
        normal.push('m');
    }
    normal
}

/// Splits `9:05`, `9.05`, `9:05:00` or `0905` into the digits of its hours and its minutes. Hours
/// alone are a time only if `hours_will_do`.
fn split_clock(clock: &str, hours_will_do: bool) -> Option<(&str, &str)> {
    let is_allowed = |byte: u8| byte.is_ascii_digit() || b":.".contains(&byte);
    if !clock.bytes().all(is_allowed) {
        return None;
    }
    let parts: Vec<&str> = clock.split([':', '.']).collect();
    let are_zeros = |parts: &[&str]| {
        let is_zero = |part: &&str| part.len() > 1 && part.bytes().all(|byte| byte == b'0');
        parts.iter().all(is_zero)
    };
    match parts[..] {
        [hours, minutes, ref seconds @ ..] if minutes.len() == 2 && are_zeros(seconds) => {
            Some((hours, minutes))
        }
        [digits] | [digits, "0"] if matches!(digits.len(), 3 | 4) => {
            Some(digits.split_at(digits.len() - 2))
        }
        [hours] if hours_will_do => Some((hours, "00")),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_on_either_clock() {
        let read = [
            ("13:30", "13:30"),
            ("1:30 PM", "13:30"),
            ("12:15 a.m.", "00:15"),
            ("12:15pm", "12:15"),
            ("0900", "09:00"),
            ("9.05", "09:05"),
            ("13:00:00", "13:00"),
            ("9am", "09:00"),
            ("Noon", "12:00"),
            ("1:30p", "13:30"),
            ("1900-01-01 13:30", "13:30"),
            ("24:00", "24:00"),
            ("8h", "08:00"),
            ("14h30", "14:30"),
            ("10.15 Uhr", "10:15"),
            ("09.30.00.000000", "09:30"),
            ("1/1/1900 1:30:00 PM", "13:30"),
            ("930.0", "09:30"),
        ];
        for (text, time) in read {
            assert_eq!(
                parse_time(text, None).map(format_time).as_deref(),
                Ok(time),
                "{text}"
            );
        }
        for text in [
            "1:30", "25:00", "9:5", "9:60", "13:00 PM", "9", "PM", "0.54", "é00", "9.5",
        ] {
            assert!(parse_time(text, None).is_err(), "{text}");
        }
    }
}
