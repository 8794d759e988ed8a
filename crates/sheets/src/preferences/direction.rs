//! Tells which end of a scale of numbers is the best.

use std::sync::LazyLock;

use regex::Regex;

use crate::names::without_accents;
use crate::vocabulary::{FORMS, PEOPLE, TIMETABLE, is_word_for_a_term};

/// Matches a word, a number or one sign.
static TOKEN: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\w+|\S").expect("the pattern is valid"));

/// The signs that end a clause.
const BREAKS: [&str; 6] = [",", ";", ")", ".", "?", "/"];

/// A word that describes a number is at most this many words from it.
const MAX_DISTANCE: usize = 7;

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
    let text = without_accents(text);
    let tokens: Vec<&str> = TOKEN.find_iter(&text).map(|token| token.as_str()).collect();
    let mut ends = Vec::new();
    for (position, token) in tokens.iter().enumerate() {
        let before: Vec<&str> = tokens[..position]
            .iter()
            .rev()
            .take(MAX_DISTANCE)
            .copied()
            .collect();
        let after: Vec<&str> = tokens[position + 1..]
            .iter()
            .take(MAX_DISTANCE)
            .copied()
            .collect();
        if let Ok(number) = token.parse::<u32>()
            && !is_count_or_range(&before, &after)
            && let Some(is_good) = definition(&before, &after)
        {
            let is_lowest_best = is_good == (number <= 1);
            ends.push(if is_lowest_best {
                Best::Lowest
            } else {
                Best::Highest
            });
        }
    }
    ends.dedup();
    ends.first().copied().filter(|_| ends.len() == 1)
}

/// Whether the tokens around a number, each side from the nearest, show that it counts or numbers
/// something, as in "your top 3" and "for Term 2", or is one end of a bare "1 to 5".
fn is_count_or_range(before: &[&str], after: &[&str]) -> bool {
    let is_counted = before.first().is_some_and(|word| {
        is_word_for_a_term(word)
            || PEOPLE.means(word, "class")
            || TIMETABLE.means(word, "period")
            || FORMS.means(word, "counts")
    });
    let leads_to_number = |side: &[&str]| match side {
        [link, other, ..] => {
            (["-", "–"].contains(link) || TIMETABLE.means(link, "to"))
                && other.parse::<u32>().is_ok()
        }
        _ => false,
    };
    is_counted || leads_to_number(before) || leads_to_number(after)
}

/// Whether the tokens around a number say that it is good or bad, if they say what it stands for.
fn definition(before: &[&str], after: &[&str]) -> Option<bool> {
    let (previous, earlier) = before.split_first().unwrap_or((&";", &[]));
    let next = after.first().copied().unwrap_or(";");
    let is_introduced = FORMS.means(previous, "introduces");
    let opens_a_label = BREAKS.contains(previous) && sentiment(&[next]).is_some();
    let is_followed = is_introduced || opens_a_label || FORMS.means(next, "defines");
    let following = sentiment(after).filter(|_| is_followed);
    following.or_else(|| sentiment(earlier).filter(|_| is_introduced))
}

/// Whether the words, up to the next number or break, speak well or badly. A bad word outweighs a
/// good one, as in "not very interested".
fn sentiment(tokens: &[&str]) -> Option<bool> {
    let ends_clause = |token: &str| {
        BREAKS.contains(&token)
            || token.parse::<u32>().is_ok()
            || TIMETABLE.means(token, "to")
            || FORMS.means(token, "and")
    };
    let clause: Vec<&str> = tokens
        .iter()
        .copied()
        .take_while(|token| !ends_clause(token))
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
            "Your top 3 (best first)",
            "From 1 to 5 (most to least wanted)",
            "Rate your favourites from 1-5",
            "Rank your favourites for Fall 2027",
            "Your favourites for Term 1",
            "Rank the 5 clubs that you like most",
            "1 = best, 5 = best",
        ] {
            assert_eq!(stated(text), None, "{text}");
        }
    }
}
