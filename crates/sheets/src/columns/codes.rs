//! Guesses which columns name the course, in a catalogue whose header does not say. Allot never
//! acts on these guesses until the administrator has confirmed them.

use std::sync::LazyLock;

use regex::Regex;

use super::sample::Sample;
use crate::names::has_letter;

static CODE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^[A-Z]{2,6}[ *-]?[0-9]{2,5}[A-Z]?\b").expect("the pattern is valid")
});

/// The name of a section has at most this many characters.
const MAX_SECTION_CHARS: usize = 4;

/// The field of each column that seems to hold a course's code, its section or its title.
/// `columns` are the free columns in their order, each with its position.
pub(super) fn guess_code_columns(columns: &[(usize, Sample)]) -> Vec<(usize, &'static str)> {
    let is_subject = |cell: &str| {
        (2..=5).contains(&cell.len()) && cell.bytes().all(|byte| byte.is_ascii_uppercase())
    };
    let is_number = |cell: &str| {
        (3..=5).contains(&cell.len()) && cell.bytes().take(3).all(|byte| byte.is_ascii_digit())
    };
    // Whether the column at this place in the list directly follows the one before, and passes.
    let next_is = |place: usize, test: &dyn Fn(&str) -> bool| {
        let next = columns
            .get(place)
            .filter(|next| next.0 == columns[place - 1].0 + 1);
        next.is_some_and(|(_, sample)| sample.mostly(test))
    };
    let code = columns.iter().enumerate().find_map(|(place, (_, sample))| {
        if sample.mostly(|cell| CODE.is_match(cell)) {
            Some((place, &["course"][..]))
        } else {
            let is_split =
                sample.mostly(is_subject) && !sample.holds_days() && next_is(place + 1, &is_number);
            is_split.then_some((place, &["subject", "number"][..]))
        }
    });
    let Some((place, fields)) = code else {
        return Vec::new();
    };
    let mut fields = fields.to_vec();
    if next_is(place + fields.len(), &|cell| {
        cell.len() <= MAX_SECTION_CHARS
    }) {
        fields.push("section");
    }
    columns[place..]
        .iter()
        .map(|&(position, _)| position)
        .zip(fields)
        .collect()
}

/// The first column of words in which few rows are alike, as courses' titles are.
pub(super) fn guess_title_column(columns: &[(usize, Sample)]) -> Option<usize> {
    let is_title = |cell: &str| {
        cell.len() > MAX_SECTION_CHARS
            && has_letter(cell)
            && cell.chars().filter(char::is_ascii_digit).count() < 3
    };
    let titles = columns.iter().filter(|(_, sample)| sample.mostly(is_title));
    let most = titles.clone().map(|(_, sample)| sample.cells.len()).max()?;
    let mut varied = titles.filter(|(_, sample)| 4 * sample.cells.len() >= most);
    varied.next().map(|&(position, _)| position)
}
