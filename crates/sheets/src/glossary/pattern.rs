//! Patterns, by which one definition covers many cells. A pattern has `#` in place of each number:
//! `25 of 30` has the pattern `# of #`. In its meaning, `#1` is the cell's first number and `#2`
//! the second, and a bare `#` is the next that no bare `#` has taken.

use std::sync::LazyLock;

use regex::{Captures, Regex};

static NUMBER: LazyLock<Regex> =
    LazyLock::new(|| Regex::new("[0-9]+").expect("the pattern is valid"));

static PLACEHOLDER: LazyLock<Regex> =
    LazyLock::new(|| Regex::new("#([1-9])?").expect("the pattern is valid"));

/// The pattern of a cell, or `None` if it has no number.
pub(crate) fn pattern_of(cell: &str) -> Option<String> {
    let pattern = NUMBER.replace_all(cell, "#");
    (pattern != cell).then(|| pattern.into_owned())
}

/// The meaning of a pattern, with the numbers of one cell in it.
pub(super) fn fill_in(meaning: &str, cell: &str) -> String {
    let numbers: Vec<&str> = NUMBER.find_iter(cell).map(|found| found.as_str()).collect();
    let mut in_order = numbers.iter();
    let filled = PLACEHOLDER.replace_all(meaning, |placeholder: &Captures| {
        let number = match placeholder
            .get(1)
            .and_then(|digit| digit.as_str().parse::<usize>().ok())
        {
            Some(position) => numbers.get(position - 1),
            None => in_order.next(),
        };
        number.copied().unwrap_or("#")
    });
    filled.into_owned()
}
