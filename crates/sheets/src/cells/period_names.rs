//! The names of periods, alone or as ranges, and their standard spelling.

use crate::names::{code_pattern, has_digit};
use crate::vocabulary::{ORDINALS, TIMETABLE};

/// A larger number is an hour, a room or a code.
const MAX_PERIOD_NUMBER: u8 = 20;

const MAX_NAME_CHARS: usize = 20;

/// At most this many letters stand before a period's number, as in `Per3`.
const MAX_PREFIX_BYTES: usize = 3;

/// The names of all the periods in a list that has no days.
pub(super) fn expand_all(text: &str) -> Option<Vec<String>> {
    let mut names = Vec::new();
    for word in significant_words(text) {
        names.extend(expand(&word)?);
    }
    Some(names)
}

/// The words of a list, without those such as "Period" and "and". A range stays one word.
pub(super) fn significant_words(text: &str) -> Vec<String> {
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
pub(super) fn expand(word: &str) -> Option<Vec<String>> {
    let Some((first, last)) = word.split_once('-') else {
        return Some(vec![period_name(word)?]);
    };
    let (first, last) = (period_name(first)?, period_name(last)?);
    if let (&[from @ b'A'..=b'Z'], &[to @ b'A'..=b'Z']) = (first.as_bytes(), last.as_bytes()) {
        let letters = (from..=to).map(|letter| char::from(letter).to_string());
        return (from < to).then(|| letters.collect());
    }
    let prefix = first.trim_end_matches(|c: char| c.is_ascii_digit());
    let from: u8 = first[prefix.len()..].parse().ok()?;
    let to: u8 = last.strip_prefix(prefix).unwrap_or(&last).parse().ok()?;
    let names = (from..=to).map(|number| format!("{prefix}{number}"));
    (from < to).then(|| names.collect())
}

/// The standard spelling of one period's name.
fn period_name(word: &str) -> Option<String> {
    if has_digit(word) {
        numbered_name(word)
    } else {
        lettered_name(word)
    }
}

/// Spells a name that has a number, so that `03` and `3rd` are both `3`.
fn numbered_name(word: &str) -> Option<String> {
    let digits: String = word.chars().filter(char::is_ascii_digit).collect();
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
        "A9" if letters.len() <= MAX_PREFIX_BYTES => Some(format!("{letters}{number}")),
        _ => None,
    }
}

/// Spells a letter or two in capitals, like `AM`, and a longer name like `Morning`.
fn lettered_name(word: &str) -> Option<String> {
    if !word.chars().all(char::is_alphabetic) {
        return None;
    }
    let (first, rest) = word.split_at(word.chars().next()?.len_utf8());
    match word.chars().count() {
        1..=2 => Some(word.to_uppercase()),
        3..=MAX_NAME_CHARS => Some(first.to_uppercase() + &rest.to_lowercase()),
        _ => None,
    }
}
