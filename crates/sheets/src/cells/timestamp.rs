//! The moments at which a form's responses were submitted.

use std::sync::LazyLock;

use jiff::civil::{Date, DateTime};
use jiff::{SignedDuration, civil};
use regex::Regex;

use super::date::{DateOrder, month_named, parse_date};
use crate::names::{has_digit, without_accents};

/// Matches the time in a timestamp: hours, minutes, seconds, and the `a` or `p`.
static TIME: LazyLock<Regex> = LazyLock::new(|| {
    let pattern =
        r"(?i)[ T,]+([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))?(?:\.[0-9]+)?\s*(?:([ap])\.?\s?m\b)?";
    Regex::new(pattern).expect("the pattern is valid")
});

/// The day from which spreadsheets count, and the counts that fall in this century.
const SPREADSHEET_EPOCH: Date = civil::date(1899, 12, 30);
const SPREADSHEET_DAYS: std::ops::Range<f64> = 36_526.0..73_050.0;

/// Parses a date with or without a time, in the spellings of form tools. A time zone is passed
/// over, since one file has one.
pub(crate) fn parse_timestamp(text: &str, order: Option<DateOrder>) -> Option<DateTime> {
    if let Ok(days) = text.replace(',', ".").parse::<f64>()
        && SPREADSHEET_DAYS.contains(&days)
    {
        let elapsed = SignedDuration::from_secs_f64(days * 86_400.0);
        return DateTime::from(SPREADSHEET_EPOCH).checked_add(elapsed).ok();
    }
    let time = TIME.captures(text);
    let date = &text[..time
        .as_ref()
        .map_or(text.len(), |time| time.get_match().start())];
    // The day of the week may come first.
    let date = match date.split_once(' ') {
        Some((first, rest))
            if !has_digit(first)
                && (first.ends_with(',')
                    || month_named(without_accents(first).trim_end_matches('.')).is_none()) =>
        {
            rest
        }
        _ => date,
    };
    let date = parse_date(date, order).ok()?;
    let Some(time) = time else {
        return Some(date.into());
    };
    let number = |group: usize| {
        time.get(group)
            .map_or(Some(0), |digits| digits.as_str().parse::<i8>().ok())
    };
    let hour = match time.get(4) {
        Some(half) => {
            number(1)? % 12
                + if half.as_str().eq_ignore_ascii_case("p") {
                    12
                } else {
                    0
                }
        }
        None => number(1)?,
    };
    Some(date.to_datetime(civil::Time::new(hour, number(2)?, number(3)?, 0).ok()?))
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
