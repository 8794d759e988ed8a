//! Numbers, amounts of money and credits. None of them may be negative.

use super::Parsed;
use crate::vocabulary::TIMETABLE;

/// The largest bid in whole units, which keeps sums of bids in cents exact in a 64-bit float.
const MAX_BID: f64 = 1e11;

/// The characters that may be a decimal mark or may separate thousands.
const DIGIT_SEPARATORS: [char; 6] = ['.', ',', ' ', '\'', '\u{a0}', '\u{202f}'];

/// A spreadsheet's arithmetic leaves errors far smaller than this in a whole number.
const ROUNDING_NOISE: f64 = 1e-9;

/// Parses a number as a person types it. `None` if it is negative, ambiguous or not a number.
pub fn parse_number(text: &str) -> Option<f64> {
    parse_number_cell(text.trim(), false).ok()
}

/// Parses an amount of money into cents. `None` if it is not one, or has a fraction of a cent.
pub fn parse_cents(text: &str) -> Option<u64> {
    let cents = Cents::round_down(parse_number(text)?).ok()?;
    cents.is_exact.then_some(cents.count)
}

/// Formats cents as whole units with two decimals, like `12.05`.
pub fn format_cents(cents: u64) -> String {
    format!("{}.{:02}", cents / 100, cents % 100)
}

/// Formats thousandths of a credit as credits, like `1.5`.
pub fn format_credits(thousandths: u32) -> String {
    (f64::from(thousandths) / 1000.0).to_string()
}

/// Parses a number with a decimal point or comma, grouped thousands and a currency sign.
///
/// `1,234` is refused as ambiguous. So is `1.234` if `point_may_group`, which says that the file
/// may come from a country where a point separates thousands.
pub(crate) fn parse_number_cell(text: &str, point_may_group: bool) -> Parsed<f64> {
    let text = text.trim_matches(['$', '€', '£', ' ', '\u{a0}']);
    let marks: Vec<char> = text
        .chars()
        .filter(|c| DIGIT_SEPARATORS.contains(c))
        .collect();
    let mut groups: Vec<&str> = text.split(DIGIT_SEPARATORS).collect();

    if let (&[mark], &[before, after]) = (&marks[..], &groups[..])
        && matches!((mark, point_may_group), (',', _) | ('.', true))
        && are_thousands(&groups)
        && text.chars().all(|c| c.is_ascii_digit() || c == mark)
    {
        return Err(format!(
            "could be thousands or decimals. Write {before}{after}, or {before}{mark}{after}0."
        ));
    }

    // A last point or comma that occurs only once is the decimal mark.
    let (fraction, group_marks) = match marks.split_last() {
        Some((last @ ('.' | ','), earlier)) if !earlier.contains(last) => (groups.pop(), earlier),
        _ => (None, &marks[..]),
    };
    let has_one_mark = group_marks.iter().all(|&mark| mark == group_marks[0]);
    let groups_thousands = has_one_mark && are_thousands(&groups);
    let is_well_grouped = group_marks.is_empty() || groups_thousands;
    let mut plain = groups.concat();
    if let Some(fraction) = fraction {
        plain.push('.');
        plain.push_str(fraction);
    }
    match plain.parse::<f64>() {
        Ok(number) if is_well_grouped && number < 0.0 => {
            Err("is negative. Write 0 or more.".into())
        }
        // The absolute value turns "-0" into a plain zero.
        Ok(number) if is_well_grouped && number < 1e18 => Ok(number.abs()),
        _ => Err("is not a usable number. Write digits, such as 30.".into()),
    }
}

/// Whether the groups of digits could be those of a number like `12,345,678`.
fn are_thousands(groups: &[&str]) -> bool {
    (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3)
}

pub(crate) fn whole_number(number: f64) -> Parsed<u32> {
    if (number - number.round()).abs() > ROUNDING_NOISE || number > 1e9 {
        return Err("is not a whole number up to a billion. Write one, such as 30.".into());
    }
    Ok(number.round() as u32)
}

/// Parses credits into thousandths. The number may be followed by its unit, as in `3 hours`.
pub(crate) fn parse_credits(text: &str, point_may_group: bool) -> Parsed<u32> {
    let first_letter = text.find(char::is_alphabetic).unwrap_or(text.len());
    let (number, suffix) = text.split_at(first_letter);
    let suffix_is_unit = suffix.split_whitespace().all(is_credit_unit);
    let number = if suffix_is_unit { number } else { text };
    let credits = parse_number_cell(number, point_may_group)?;
    whole_number((credits * 1000.0).round())
        .map_err(|_| "is too many credits. Write up to a million.".into())
}

/// Parses variable credits, such as `1-3`, `1 to 4 hours` or `0 OR 4`, into the fewest thousandths
/// above zero that a student can earn. `None` if the text is no such range.
pub(crate) fn parse_variable_credits(text: &str, point_may_group: bool) -> Option<u32> {
    let is_link = |word: &str| matches!(TIMETABLE.meaning(word), Some("to" | "or")) || word == "a";
    let spaced = text
        .trim_matches(['(', ')'])
        .replace(['-', '–', '/'], " to ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let credits: Vec<u32> = words
        .split(|word| is_link(word))
        .map(|words| parse_credits(&words.join(" "), point_may_group).ok())
        .collect::<Option<_>>()?;
    let is_range = credits.len() > 1 && credits.is_sorted();
    let fewest = credits.into_iter().find(|&credits| credits > 0);
    is_range.then_some(fewest.unwrap_or(0))
}

fn is_credit_unit(word: &str) -> bool {
    TIMETABLE.means(word, "credit unit")
}

/// An amount of money as a whole number of cents.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cents {
    pub(crate) count: u64,
    /// Whether the amount had no fraction of a cent to lose.
    pub(crate) is_exact: bool,
}

impl Cents {
    /// Converts an amount in whole units, rounding down so that nobody pays more than they bid.
    pub(crate) fn round_down(amount: f64) -> Parsed<Self> {
        if amount > MAX_BID {
            return Err("is more than a bid may be. Write up to 100000000000.".into());
        }
        let cents = amount * 100.0;
        // An amount such as 19.99 is not exact in binary, and must not lose a cent for that.
        let is_exact = (cents.round() / 100.0 - amount).abs() <= amount * 1e-15;
        let rounded = if is_exact {
            cents.round()
        } else {
            cents.floor()
        };
        Ok(Self {
            count: rounded as u64,
            is_exact,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_where_one_reading_is_possible() {
        let read = [
            ("30", 30.0),
            ("2.5", 2.5),
            ("2,5", 2.5),
            ("0,125", 0.125),
            ("1.234", 1.234),
            (".5", 0.5),
            ("1,234.50", 1234.5),
            ("1.234,50", 1234.5),
            ("1 234", 1234.0),
            ("1,234,567", 1_234_567.0),
            ("$12.30", 12.3),
            ("1.5e-3", 0.0015),
        ];
        for (text, number) in read {
            assert_eq!(parse_number_cell(text, false), Ok(number), "{text}");
        }
        for text in [
            "1,234", "-1", "NaN", "inf", "1.2.3", "3 4", "12,34,5", "ten", "50%", "", "1e99",
        ] {
            assert!(parse_number_cell(text, false).is_err(), "{text}");
        }
        assert!(parse_number_cell("1.234", true).is_err());
    }

    #[test]
    fn every_amount_in_cents_is_formatted_and_parsed_back() {
        for amount in (0..20_000).chain(9_999_999_990_000..10_000_000_000_000) {
            assert_eq!(parse_cents(&format_cents(amount)), Some(amount));
        }
        let rounded = Cents {
            count: 1000,
            is_exact: false,
        };
        assert_eq!(Cents::round_down(10.009), Ok(rounded));
        assert_eq!(parse_cents("10.009"), None);
    }
}
