use jiff::civil::Date;

use super::Parsed;

pub fn format_time(minutes: u16) -> String {
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

/// Minutes after midnight.
pub(crate) fn parse_time(text: &str) -> Parsed<u16> {
    let unreadable = || "is not a time of day. Write it like 13:30 or 1:30 PM.".to_owned();
    let text: String = text.to_lowercase().replace(".m.", "m").split_whitespace().collect();
    let (clock, half_day) = match (text.strip_suffix("am"), text.strip_suffix("pm")) {
        (Some(clock), _) => (clock, Some(0)),
        (_, Some(clock)) => (clock, Some(12)),
        _ => (text.as_str(), None),
    };
    if !clock.bytes().all(|byte| byte.is_ascii_digit() || b":.".contains(&byte)) {
        return Err(unreadable());
    }
    let (hours, minutes) = match clock.split([':', '.']).collect::<Vec<_>>()[..] {
        [hours, minutes] | [hours, minutes, "00"] if minutes.len() == 2 => (hours, minutes),
        [digits] if matches!(digits.len(), 3 | 4) => digits.split_at(digits.len() - 2),
        [hours] if half_day.is_some() => (hours, "00"),
        _ => return Err(unreadable()),
    };
    let (Ok(hour), Ok(minute @ 0..60)) = (hours.parse::<u16>(), minutes.parse::<u16>()) else {
        return Err(unreadable());
    };
    match (hour, half_day) {
        (1..=12, Some(half_day)) => Ok((hour % 12 + half_day) * 60 + minute),
        (0..=6, None) if hours.len() == 1 => {
            Err("could be morning or afternoon. Add AM or PM, or write it like 13:30.".into())
        }
        (0..=23, None) => Ok(hour * 60 + minute),
        (24, None) if minute == 0 => Ok(24 * 60),
        _ => Err(unreadable()),
    }
}

/// Only forms with one reading: the year first, or day.month.year.
pub(crate) fn parse_date(text: &str) -> Parsed<Date> {
    let date = text.strip_suffix("00:00:00").map_or(text, |date| date.trim_end_matches([' ', 'T']));
    let parts = match date.split(['-', '/', '.']).collect::<Vec<_>>()[..] {
        [year, month, day] if year.len() == 4 => Some((year, month, day)),
        [day, month, year] if year.len() == 4 && date.contains('.') => Some((year, month, day)),
        _ => None,
    };
    parts
        .and_then(|(year, month, day)| Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok())
        .ok_or_else(|| "is not a date with one reading. Write year-month-day, like 2027-01-31.".into())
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
            ("24:00", "24:00"),
        ];
        for (text, time) in read {
            assert_eq!(parse_time(text).map(format_time).as_deref(), Ok(time), "{text}");
        }
        for text in ["1:30", "25:00", "9:5", "9:60", "13:00 PM", "9", "noon", "0.54", "é00", "9.5"] {
            assert!(parse_time(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_date_that_could_be_either_way_round_is_refused() {
        assert_eq!(parse_date("2027-01-02"), Ok(jiff::civil::date(2027, 1, 2)));
        assert_eq!(parse_date("2.1.2027"), Ok(jiff::civil::date(2027, 1, 2)));
        assert!(parse_date("01/02/2027").is_err() && parse_date("2027-02-30").is_err());
    }
}
