//! The moments at which a form's responses were submitted.

use std::sync::LazyLock;

use jiff::civil::{Date, DateTime};
use jiff::{SignedDuration, civil};
use regex::{Captures, Regex};

use super::date::{DateOrder, month_named, parse_date};
use crate::names::{has_digit, without_accents};

/// Matches the time in a timestamp. The group `half` is the `a` or `p` of the half of the day.
static TIME: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = concat!(
        r"(?i)[ T,]+(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(?::(?<second>[0-9]{2}))?",
        r"(?:\.[0-9]+)?\s*(?:(?<half>[ap])\.?\s?m\b)?",
    );
    Regex::new(pattern).expect("the pattern is valid")
});

/// The day from which spreadsheets count, and the counts that fall in this century.
const SPREADSHEET_EPOCH: Date = civil::date(1899, 12, 30);
const SPREADSHEET_DAYS: std::ops::Range<f64> = 36_526.0..73_050.0;

const SECONDS_PER_DAY: f64 = 86_400.0;

/// Parses a date with or without a time, in the spellings of form tools. A time zone is passed
/// over, since one file has one.
pub(crate) fn parse_timestamp(text: &str, order: Option<DateOrder>) -> Option<DateTime> {
    if let Ok(days) = text.replace(',', ".").parse::<f64>()
        && SPREADSHEET_DAYS.contains(&days)
    {
        let elapsed = SignedDuration::from_secs_f64(days * SECONDS_PER_DAY);
        return DateTime::from(SPREADSHEET_EPOCH).checked_add(elapsed).ok();
    }
    let (date, time) = match TIME.captures(text) {
        Some(found) => (&text[..found.get_match().start()], time_of_day(&found)?),
        None => (text, civil::Time::midnight()),
    };
    let date = parse_date(without_weekday(date), order).ok()?;
    Some(date.to_datetime(time))
}

/// The date without the day of the week, which may come first.
fn without_weekday(date: &str) -> &str {
    let Some((first, rest)) = date.split_once(' ') else {
        return date;
    };
    let is_month = !first.ends_with(',')
        && month_named(without_accents(first).trim_end_matches('.')).is_some();
    if has_digit(first) || is_month {
        date
    } else {
        rest
    }
}

/// The time that [`TIME`] has matched, if there is such a time.
fn time_of_day(found: &Captures) -> Option<civil::Time> {
    let number = |group: &str| match found.name(group) {
        Some(digits) => digits.as_str().parse::<i8>().ok(),
        None => Some(0),
    };
    let hour = number("hour")?;
    let hour = match found.name("half").map(|half| half.as_str()) {
        Some("p" | "P") => hour % 12 + 12,
        Some(_) => hour % 12,
        None => hour,
    };
    civil::Time::new(hour, number("minute")?, number("second")?, 0).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn timestamps_are_read_as_form_tools_write_them() {
        let expected = civil::date(2027, 1, 13).at(18, 0, 0, 0);
        for text in [
            "1/13/2027 18:00:00",
            "2027/01/13 6:00:00 PM GMT+1",
            "2027/01/13 6:00:00 p. m. CET",
            "13.01.2027 18:00:00",
            "2027-01-13T18:00:00.000Z",
            "Wednesday, 13 January 2027, 6:00 PM",
            "Jan 13, 2027 6:00 pm",
            "46400.75",
        ] {
            let moment = parse_timestamp(text, Some(DateOrder::MonthFirst));
            assert_eq!(moment, Some(expected), "{text}");
        }
    }
}
