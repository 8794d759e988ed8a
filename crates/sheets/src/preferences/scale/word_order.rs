//! Rates the words of a scale that has no numbers.

use std::collections::HashMap;

use super::mark::{MAX_RATING, MAX_SCALE_WORDS, Mark, parse_mark};
use crate::cells::Parsed;
use crate::glossary::Topic;
use crate::kind::Kind;
use crate::names::{fold, folded_names, has_letter};
use crate::problem::{Problem, Severity, quoted_list};
use crate::table::Table;

/// Spreads the words of a scale evenly from 100 down, in the order that the glossary gives, or asks
/// for that order if several are unknown. A word that means never stays at 0.
pub(super) fn order_words<'a>(
    table: &Table,
    in_order: &[&'a str],
    marks: &mut HashMap<&'a str, Parsed<Mark>>,
) -> Result<(), Problem> {
    let mut order = folded_names(&table.answer(Topic::Scale).unwrap_or_default());
    order.retain(|word| parse_mark(word, false) != Ok(Mark::REFUSAL));
    for (cell, mark) in marks.iter_mut() {
        let is_explained = table
            .glossary
            .meaning(Kind::Ratings, "rating", cell)
            .is_some();
        let position = order.iter().position(|word| *word == fold(cell));
        if !is_explained && let Some(position) = position {
            let share = (order.len() - position) as f64 / order.len() as f64;
            *mark = Ok(Mark::Rating((MAX_RATING * share).round()));
        }
    }
    let unknown = marks
        .iter()
        .filter(|(cell, mark)| mark.is_err() && has_letter(cell))
        .count();
    if unknown < 2 || in_order.len() > MAX_SCALE_WORDS {
        return Ok(());
    }
    let words = in_order
        .iter()
        .filter(|cell| marks[**cell] != Ok(Mark::Nothing));
    let message = format!(
        "has a scale of words whose order is not known: {}. List them from best to worst.",
        quoted_list(words)
    );
    Err(table
        .header_problem(Severity::Error, message)
        .asking(table.question(Topic::Scale)))
}
