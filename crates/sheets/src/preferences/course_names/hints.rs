//! Singles out sections by the words around a course's name: a section, a period or a day.

use std::collections::BTreeSet;

use super::words::{Word, words_of};
use crate::cells::{DayLanguage, parse_ordinal};
use crate::names::{fold, has_letter};
use crate::records::Section;
use crate::vocabulary::TIMETABLE;

/// In a question, a shorter word is not taken to stand alone, whatever punctuation is around it.
const MIN_LONE_WORD_BYTES: usize = 3;

/// A shorter name of a period counts only after a word such as "Block".
const MIN_BARE_PERIOD_BYTES: usize = 4;

/// A shorter word is never taken for a day.
const MIN_DAY_BYTES: usize = 3;

/// A shorter name of a day, such as "Sun", may be an ordinary word, and so must stand alone.
const MIN_BARE_DAY_BYTES: usize = 5;

/// Keeps the sections that the words single out, or all of them if they single out none.
pub(super) fn narrow(
    sections: &[Section],
    items: BTreeSet<usize>,
    words: &[Word],
) -> BTreeSet<usize> {
    if items.len() < 2 || words.is_empty() {
        return items;
    }
    let hinted: BTreeSet<usize> = items
        .iter()
        .copied()
        .filter(|&item| is_hinted(&sections[item], words))
        .collect();
    if hinted.is_empty() { items } else { hinted }
}

/// The words of a question that may be hints.
pub(super) fn in_question(question: &str) -> Vec<Word> {
    let mut words = words_of(question);
    // In a question, a number on its own is a choice's, and "segunda" is not Monday but second.
    words.retain(|word| parse_ordinal(&word.text).is_none());
    for word in &mut words {
        word.follows_punctuation &=
            has_letter(&word.text) && word.text.len() >= MIN_LONE_WORD_BYTES;
    }
    words
}

/// Whether any of the words names the section, or one of its periods or days.
fn is_hinted(section: &Section, words: &[Word]) -> bool {
    let periods = section.named_periods();
    let meeting_days = section.meetings.iter().map(|meeting| meeting.days);
    let days = meeting_days
        .chain(periods.values().copied())
        .fold(0, |all, days| all | days);
    (0..words.len()).any(|position| {
        let hint = Hint::at(words, position);
        hint.names_section(&section.section)
            || periods.keys().any(|period| hint.names_period(period))
            || hint.names_one_of(days)
    })
}

/// A word, with as much of its surroundings as shows what it refers to.
struct Hint<'a> {
    text: &'a str,
    previous: Option<&'a Word>,
    /// Whether punctuation sets it off on both sides.
    stands_alone: bool,
}

impl<'a> Hint<'a> {
    fn at(words: &'a [Word], position: usize) -> Self {
        let word = &words[position];
        let ends_phrase = words
            .get(position + 1)
            .is_none_or(|next| next.follows_punctuation);
        Self {
            text: &word.text,
            previous: words[..position].last(),
            stands_alone: word.follows_punctuation && ends_phrase,
        }
    }

    fn names_section(&self, name: &str) -> bool {
        let may_be_section = self.stands_alone || self.follows("section");
        may_be_section && self.spells(name)
    }

    fn names_period(&self, name: &str) -> bool {
        let may_be_period = self.text.len() >= MIN_BARE_PERIOD_BYTES || self.follows("period");
        may_be_period && self.spells(name)
    }

    /// Whether it names one of the days, which are given as one bit each.
    fn names_one_of(&self, days: u8) -> bool {
        let min_bytes = if self.stands_alone {
            MIN_DAY_BYTES
        } else {
            MIN_BARE_DAY_BYTES
        };
        self.text.len() >= min_bytes
            && DayLanguage::all()
                .find_map(|language| language.day(self.text))
                .is_some_and(|day| days & (1 << day) != 0)
    }

    fn follows(&self, meaning: &str) -> bool {
        self.previous
            .is_some_and(|word| TIMETABLE.means(&word.text, meaning))
    }

    /// Whether it is the name, apart from any leading zeros.
    fn spells(&self, name: &str) -> bool {
        !name.is_empty() && fold(name).trim_start_matches('0') == self.text.trim_start_matches('0')
    }
}
