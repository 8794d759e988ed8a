//! Ordinal numbers, in words or digits, and the ranks that a form's questions and answers name.

use crate::names::words;
use crate::vocabulary::{FORMS, ORDINALS};

/// No form offers more choices than this, so a larger number is something else.
pub(crate) const MAX_RANK: u32 = 99;

/// At most this many words stand between an ordinal and its noun, as in "first elective choice".
const MAX_WORDS_BETWEEN: usize = 2;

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
    let number = |word: &String| {
        word.parse()
            .ok()
            .filter(|rank| (1..=MAX_RANK).contains(rank))
    };
    for (position, _) in words
        .iter()
        .enumerate()
        .filter(|(_, word)| FORMS.means(word, "choice"))
    {
        let before = &words[position.saturating_sub(MAX_WORDS_BETWEEN + 1)..position];
        let mut after = words[position + 1..]
            .iter()
            .skip_while(|word| ["no", "nr", "number", "n"].contains(&word.as_str()));
        // In "Block 1 choice 2", the number after the noun is the choice's.
        let rank = (before.last().and_then(|word| ordinal(word)))
            .or_else(|| {
                after
                    .next()
                    .and_then(|word| number(word).or_else(|| ordinal(word)))
            })
            .or_else(|| before.last().and_then(number))
            .or_else(|| before.iter().rev().find_map(|word| ordinal(word)));
        if rank.is_some() {
            return rank;
        }
    }
    // "Rank these, with your favourite first" asks for more than the favourite.
    (FORMS.mentions(text, "top") && !FORMS.mentions(text, "ranked")).then_some(1)
}

/// The text's words, with those that run a rank into its noun taken apart: `choice2`, `erstwunsch`.
fn rank_words(text: &str) -> Vec<String> {
    let mut parts = Vec::new();
    for word in words(text) {
        let is_rank = |part: &str| part.parse::<u32>().is_ok() || ordinal(part).is_some();
        let is_joint = |&at: &usize| {
            word.split_at_checked(at).is_some_and(|(first, second)| {
                (is_rank(first) && FORMS.means(second, "choice"))
                    || (is_rank(second) && FORMS.means(first, "choice"))
            })
        };
        match (1..word.len()).filter(|_| word.len() < 24).find(is_joint) {
            Some(at) => parts.extend([word[..at].to_owned(), word[at..].to_owned()]),
            None => parts.push(word),
        }
    }
    parts
}

/// Parses one word such as `second`, `2nd` or `2eme`.
fn ordinal(word: &str) -> Option<u32> {
    let suffix = word.trim_start_matches(|c: char| c.is_ascii_digit());
    if suffix.len() == word.len() {
        return ORDINALS.meaning(word)?.parse().ok();
    }
    let rank = word[..word.len() - suffix.len()].parse().ok()?;
    ((1..=MAX_RANK).contains(&rank) && ORDINALS.means(suffix, "suffix")).then_some(rank)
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
