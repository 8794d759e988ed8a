//! Calendar dates, alone or as a range.

use std::borrow::Cow;
use std::sync::LazyLock;

use jiff::civil::Date;
use regex::Regex;

use super::Parsed;
use crate::names::without_accents;
use crate::vocabulary::{MONTHS, ORDINALS, TIMETABLE};

/// The time of day that some systems append to every date.
static TRAILING_TIME: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?i)[ T][0-9]{1,2}:[0-9:.]+( ?[ap]m|z)?$").expect("the pattern is valid")
});

/// Matches a date in digits inside a longer text, or a range of two that have no year.
static DATE_IN_TEXT: LazyLock<Regex> = LazyLock::new(|| {
    let iso = "[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}";
    let slashed = "[0-9]{1,2}/[0-9]{1,2}/(?:[0-9]{4}|[0-9]{2})";
    let dotted = r"[0-9]{1,2}[.-][0-9]{1,2}[.-]20[0-9]{2}";
    let yearless = r"[0-9]{1,2}/[0-9]{1,2} ?[-–] ?[0-9]{1,2}/[0-9]{1,2}";
    Regex::new(&format!(r"\b(?:{iso}|{slashed}|{dotted}|{yearless})\b"))
        .expect("the pattern is valid")
});

/// A range is split at no more than this many places, which bounds the work on a cell of dashes.
const MAX_RANGE_SPLITS: usize = 12;

/// Stands in for the year of a date that has none. It is a leap year, and no term's.
const UNKNOWN_YEAR: i16 = 4;

/// Whether a file writes 31 January as `31/01/2027` or as `01/31/2027`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl DateOrder {
    /// The order that the glossary calls by this name.
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "day first" => Some(Self::DayFirst),
            "month first" => Some(Self::MonthFirst),
            _ => None,
        }
    }

    /// Infers a file's order from its dates: some date must be valid only in that order, and none
    /// only in the other.
    pub(crate) fn infer<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<Self> {
        let is_required = |order: Self, other: Self| {
            let mut cells = cells.clone();
            cells.any(|cell| order.can_parse(cell) && !other.can_parse(cell))
        };
        let needs_day_first = is_required(Self::DayFirst, Self::MonthFirst);
        let needs_month_first = is_required(Self::MonthFirst, Self::DayFirst);
        match (needs_day_first, needs_month_first) {
            (true, false) => Some(Self::DayFirst),
            (false, true) => Some(Self::MonthFirst),
            _ => None,
        }
    }

    fn can_parse(self, cell: &str) -> bool {
        parse_date(cell, Some(self)).is_ok() || parse_date_range(cell, Some(self)).is_ok()
    }
}

/// Parses a date. One such as `01/02/2027` is refused unless the file's `order` is known. A date
/// may [lack its year](lacks_year).
pub(crate) fn parse_date(text: &str, order: Option<DateOrder>) -> Parsed<Date> {
    let text = without_accents(&TRAILING_TIME.replace(text, ""));
    let mut parts: Vec<&str> = text
        .split(['-', '/', '.', ',', ' '])
        .filter(|part| !part.is_empty() && !TIMETABLE.means(part, "and"))
        .collect();
    let is_month_name = |part: &str| month_named(part).is_some();
    match parts[..] {
        [digits] if digits.len() == 8 && digits.is_ascii() && digits.starts_with("20") => {
            parts = vec![&digits[..4], &digits[4..6], &digits[6..]];
        }
        // Two numbers with a dash between them are more likely weeks than a date.
        [a, b] if !text.contains('-') || is_month_name(a) || is_month_name(b) => parts.push(""),
        _ => {}
    }
    let date = match (&parts[..], order) {
        (&[year, month, day], _) if year.len() == 4 && year.parse::<i16>().is_ok() => {
            date_of(year, month, day)
        }
        (&[month, day, year], _) if is_month_name(month) => date_of(year, month, day),
        // Dates with full stops come from countries that put the day first.
        (&[day, month, year], _) if is_month_name(month) || text.contains('.') => {
            date_of(year, month, day)
        }
        (&[day, month, year], Some(DateOrder::DayFirst))
        | (&[month, day, year], Some(DateOrder::MonthFirst)) => date_of(year, month, day),
        (&[day, month, year], None) if day == month => date_of(year, month, day),
        _ => None,
    };
    date.ok_or_else(|| {
        "is not a date with one reading. Write year-month-day, like 2027-01-31.".into()
    })
}

/// Parses a first and a last day in one cell. A date may hold dashes itself, so each dash is tried
/// as the place where the first date ends.
pub(crate) fn parse_date_range(text: &str, order: Option<DateOrder>) -> Parsed<(Date, Date)> {
    let mut separators = ["-", "–", "—"].map(String::from).to_vec();
    let word_for_to = text
        .split(' ')
        .find(|word| *word == "a" || TIMETABLE.means(word, "to"));
    separators.extend(word_for_to.map(|word| format!(" {word} ")));
    // The range may stand in brackets, or have a remark in brackets after it.
    let text = text.trim_matches(['(', ')']);
    let text = text.split('(').next().unwrap_or(text);
    separators
        .iter()
        .flat_map(|separator| text.match_indices(separator))
        .take(MAX_RANGE_SPLITS)
        .find_map(|(offset, separator)| {
            let first = parse_date(text[..offset].trim(), order).ok()?;
            let last = parse_date(text[offset + separator.len()..].trim(), order).ok()?;
            if lacks_year(first) && !lacks_year(last) {
                let wraps = first.month() > last.month();
                return Some((in_year(first, last.year() - i16::from(wraps)), last));
            }
            Some((first, last))
        })
        .ok_or_else(|| {
            "is not two dates with one reading. Write them like 2027-01-31 to 2027-03-15.".into()
        })
}

/// Whether the date was written without a year, and must be [given one](in_year).
pub(crate) fn lacks_year(date: Date) -> bool {
    date.year() == UNKNOWN_YEAR
}

/// The same day in another year. 29 February becomes the 28th where that year has none.
pub(crate) fn in_year(date: Date, year: i16) -> Date {
    let same_day = Date::new(year, date.month(), date.day());
    same_day.or_else(|_| Date::new(year, 2, 28)).unwrap_or(date)
}

/// The dates in digits that stand inside a longer text. Two that have no year come as one range.
pub(crate) fn dates_in(text: &str) -> impl Iterator<Item = &str> {
    DATE_IN_TEXT.find_iter(text).map(|date| date.as_str())
}

/// The text with a bar in place of each of its [dates](dates_in).
pub(crate) fn without_dates(text: &str) -> Cow<'_, str> {
    DATE_IN_TEXT.replace_all(text, "|")
}

/// The year has two or four digits or is blank, and the month is a number or a name.
fn date_of(year: &str, month: &str, day: &str) -> Option<Date> {
    let year = match year.len() {
        0 => UNKNOWN_YEAR,
        2 => 2000 + year.parse::<i16>().ok()?,
        4 => year.parse().ok()?,
        _ => return None,
    };
    let month = month_named(month).or(month.parse().ok())?;
    let number = day.trim_end_matches(char::is_alphabetic);
    if number != day && !ORDINALS.means(&day[number.len()..], "suffix") {
        return None;
    }
    Date::new(year, month, number.parse().ok()?).ok()
}

/// The number of the one month whose name, in some language, starts with these three or more
/// letters. They are in lower case and have no accents.
pub(super) fn month_named(prefix: &str) -> Option<i8> {
    if prefix.len() < 3 || prefix.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let mut months = MONTHS.entries().iter().filter(|month| {
        let mut names = month.spellings.iter();
        names.any(|name| without_accents(name).starts_with(prefix))
    });
    let number = months.next()?.meaning;
    months
        .all(|month| month.meaning == number)
        .then(|| number.parse().ok())?
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn a_date_that_could_be_either_way_round_needs_another_to_prove_the_order() {
        for text in [
            "2027-01-02",
            "2.1.2027",
            "Jan 2, 2027",
            "02-JAN-27",
            "2 January 2027",
            "2027-01-02 00:00:00",
            "20270102",
            "2. Jänner 2027",
            "2 janv. 2027",
            "2 de enero de 2027",
            "2 de janeiro de 2027",
            "January 2nd, 2027",
        ] {
            assert_eq!(parse_date(text, None), Ok(date(2027, 1, 2)), "{text}");
        }
        assert!(
            ["01/02/2027", "2027-02-30", "2 jui 2027", "1-7"]
                .iter()
                .all(|text| parse_date(text, None).is_err())
        );
        let order = |cells: &[&str]| DateOrder::infer(cells.iter().copied());
        assert_eq!(
            order(&["01/02/2027", "01/18/2027 - 03/05/2027"]),
            Some(DateOrder::MonthFirst)
        );
        assert_eq!(
            order(&["01/02/2027", "18/01/2027"]),
            Some(DateOrder::DayFirst)
        );
        assert_eq!(
            order(&["01/02/2027"]).or(order(&["18/01/2027", "01/18/2027"])),
            None
        );
        for text in [
            "1/2/27-3/5/27",
            "2027-01-02 - 2027-03-05",
            "Jan 2 2027 to 2027-03-05",
        ] {
            assert_eq!(
                parse_date_range(text, Some(DateOrder::MonthFirst)),
                Ok((date(2027, 1, 2), date(2027, 3, 5))),
                "{text}"
            );
        }
    }
}
