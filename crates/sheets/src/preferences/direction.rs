//! Tells which end of a scale of numbers is the best.

use crate::names::without_accents;
use crate::vocabulary::{FORMS, TIMETABLE};

/// A word that describes a number is at most this many words from it.
const MAX_DISTANCE: usize = 6;

/// A scale that only goes up to this could be one of ranks, however few the courses are.
const MAX_SHORT_SCALE: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Best {
    Lowest,
    Highest,
}

/// The end that a question or the labels of its answers state, as in "1 = most wanted", "with your
/// favourite as 1" or "5 - Love it". `None` if they state none, or both.
pub(super) fn stated(text: &str) -> Option<Best> {
    let spaced = without_accents(text).replace([',', ';', ')', '.', '?', '\n', '/'], " | ");
    let words: Vec<&str> = spaced
        .split(|c: char| !c.is_alphanumeric() && c != '|')
        .filter(|word| !word.is_empty())
        .collect();
    let mut ends = Vec::new();
    for (position, word) in words.iter().enumerate() {
        let Ok(number) = word.parse::<u32>() else {
            continue;
        };
        // The article of "give your favourite a 5" is no word for "to".
        let before = words[..position].iter().rev().filter(|word| **word != "a");
        // In "your top 3" and "your 3 favourites", the number counts courses.
        let neighbours =
            [position.checked_sub(1), Some(position + 1)].map(|at| words.get(at?).copied());
        let is_count = number > 1
            && neighbours
                .iter()
                .flatten()
                .any(|word| ["top", "your", "least", "most"].contains(word))
            && !text.contains(&format!("{number} ("))
            && !text.contains(&format!("{number} ="))
            && !text.contains(&format!("{number}="))
            && !text.contains(&format!("{number} -"));
        let is_good = sentiment(words[position + 1..].iter()).or_else(|| sentiment(before));
        if let Some(is_good) = is_good.filter(|_| !is_count) {
            ends.push(if is_good == (number <= 1) {
                Best::Lowest
            } else {
                Best::Highest
            });
        }
    }
    ends.dedup();
    ends.first().copied().filter(|_| ends.len() == 1)
}

/// Whether the words, up to the next number or break, speak well or badly. A bad word outweighs a
/// good one, as in "not very interested".
fn sentiment<'a>(words: impl Iterator<Item = &'a &'a str>) -> Option<bool> {
    let ends_clause = |word: &str| {
        word == "|"
            || word.parse::<u32>().is_ok()
            || matches!(TIMETABLE.meaning(word), Some("to"))
            || ["and", "und", "et", "y"].contains(&word)
    };
    let clause: Vec<&str> = words
        .copied()
        .take(MAX_DISTANCE)
        .take_while(|word| !ends_clause(word))
        .collect();
    let has = |meaning: &str| clause.iter().any(|word| FORMS.means(word, meaning));
    (has("bad") || has("good")).then(|| !has("bad"))
}

/// The end that a question implies by asking for a ranking, or for points.
pub(super) fn implied(question: &str) -> Option<Best> {
    match (
        FORMS.mentions(question, "ranked"),
        FORMS.mentions(question, "points"),
    ) {
        (true, false) => Some(Best::Lowest),
        (false, true) => Some(Best::Highest),
        _ => None,
    }
}

/// Whether the numbers cannot be ranks among this many courses.
pub(super) fn cannot_be_ranks(numbers: &[f64], courses: usize) -> bool {
    numbers.iter().any(|&number| {
        (number > 0.0 && number < 1.0) || number > MAX_SHORT_SCALE.max(2.0 * courses as f64)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_end_is_read_from_the_words_beside_a_number() {
        for text in [
            "1 = most wanted",
            "Rank them, with your favourite as 1.",
            "From most (1) to least (5) liked",
            "Rank your top 3 (1 is best)",
            "1 being the highest and 6 the lowest",
            "1 = am liebsten",
            "5 = not for me",
        ] {
            assert_eq!(stated(text), Some(Best::Lowest), "{text}");
        }
        for text in [
            "Rank them (5 = best)",
            "1 = not very interested, 5 = very interested",
            "from 1 (least) to 7 (most)",
            "0 - Exclude; 4 - Highly appreciated",
            "de 1 (nada) a 5 (mucho)",
        ] {
            assert_eq!(stated(text), Some(Best::Highest), "{text}");
        }
        for text in [
            "Electives",
            "Choose your top 3",
            "From 1 to 5",
            "Pick at least 2",
            "1 = best, 5 = best",
        ] {
            assert_eq!(stated(text), None, "{text}");
        }
    }
}
