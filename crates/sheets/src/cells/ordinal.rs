//! Ordinal numbers, in words or digits, and the ranks that a form's questions and answers name.

use crate::names::words;
use crate::vocabulary::{FORMS, ORDINALS};

/// No form offers more choices than this, so a larger number is something else.
pub(crate) const MAX_RANK: u32 = 99;

/// At most this many words stand between an ordinal and its noun, as in "first elective choice".
const MAX_WORDS_BETWEEN: usize = 2;

/// A longer word is not tried as a rank that runs into its noun, which bounds the work.
const MAX_COMPOUND_BYTES: usize = 23;

/// The words that may stand between a noun and its number, as in "Choice no. 2".
const NUMBER_SIGNS: [&str; 4] = ["no", "nr", "number", "n"];

/// Parses a text that is a rank and nothing else, such as `2nd`, `Second choice` or `Choice 2`.
pub(crate) fn parse_ordinal(text: &str) -> Option<u32> {
    match &rank_words(text)[..] {
        [word] => ordinal(word),
        words if words.len() <= 3 => rank_named_in(text),
        _ => None,
    }
}

/// The rank of the choice that a question asks for, as in "Your 2nd choice of club", "Wahl 2",
/// "Zweitwunsch" or "Top choice".
pub(crate) fn rank_named_in(text: &str) -> Option<u32> {
    let words = rank_words(text);
    for (position, word) in words.iter().enumerate() {
        if FORMS.means(word, "choice")
            && let Some(rank) = rank_beside_noun(&words[..position], &words[position + 1..])
        {
            return Some(rank);
        }
    }
    // "Rank these, with your favourite first" asks for more than the favourite.
    (FORMS.mentions(text, "top") && !FORMS.mentions(text, "ranked")).then_some(1)
}

/// The rank among the words before and after a noun such as "choice". The order of the attempts
/// matters: in "Block 1 choice 2", the number after the noun is the choice's.
fn rank_beside_noun(before: &[String], after: &[String]) -> Option<u32> {
    let previous = before.last().map(String::as_str);
    let next = after
        .iter()
        .map(String::as_str)
        .find(|word| !NUMBER_SIGNS.contains(word));
    let mut nearby = before.iter().rev().take(MAX_WORDS_BETWEEN + 1);
    previous
        .and_then(ordinal)
        .or_else(|| next.and_then(cardinal))
        .or_else(|| next.and_then(ordinal))
        .or_else(|| previous.and_then(cardinal))
        .or_else(|| nearby.find_map(|word| ordinal(word)))
}

/// The text's words, with those that run a rank into its noun taken apart: `choice2`, `erstwunsch`.
fn rank_words(text: &str) -> Vec<String> {
    let mut parts = Vec::new();
    for word in words(text) {
        match split_compound(&word) {
            Some((first, second)) => parts.extend([first.to_owned(), second.to_owned()]),
            None => parts.push(word),
        }
    }
    parts
}

/// Splits a word that is a rank and a noun for a choice, in either order.
fn split_compound(word: &str) -> Option<(&str, &str)> {
    if word.len() > MAX_COMPOUND_BYTES {
        return None;
    }
    (1..word.len())
        .filter_map(|at| word.split_at_checked(at))
        .find(|(first, second)| {
            are_rank_and_noun(first, second) || are_rank_and_noun(second, first)
        })
}

fn are_rank_and_noun(rank: &str, noun: &str) -> bool {
    let is_rank = rank.parse::<u32>().is_ok() || ordinal(rank).is_some();
    is_rank && FORMS.means(noun, "choice")
}

/// Parses a plain number that could be a rank.
fn cardinal(word: &str) -> Option<u32> {
    word.parse()
        .ok()
        .filter(|rank| (1..=MAX_RANK).contains(rank))
}

/// Parses one word such as `second`, `2nd` or `2eme`.
fn ordinal(word: &str) -> Option<u32> {
    let suffix = word.trim_start_matches(|c: char| c.is_ascii_digit());
    if suffix.len() == word.len() {
        return ORDINALS.meaning(word)?.parse().ok();
    }
    let rank = cardinal(&word[..word.len() - suffix.len()])?;
    ORDINALS.means(suffix, "suffix").then_some(rank)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_question_names_the_rank_beside_its_word_for_a_choice() {
        for text in [
            "2nd choice",
            "What is your second elective choice?",
            "Choice #2",
            "choice2",
            "Period 1, choice 2",
            "First term: second choice",
            "Zweitwunsch",
            "2. Wahl",
            "2ème choix",
            "Vœu n°2",
            "Segunda opción",
            "2ª opção",
        ] {
            assert_eq!(rank_named_in(text), Some(2), "{text}");
        }
        for text in [
            "First name",
            "Rank your top 3 choices",
            "Period 2",
            "Choice",
        ] {
            assert_eq!(rank_named_in(text), None, "{text}");
        }
    }
}
