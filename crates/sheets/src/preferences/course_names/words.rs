//! Splits a text into the words by which names of courses are compared.

use crate::names::without_accents;
use crate::vocabulary::FORMS;

/// Words past this many are not searched for a name.
const MAX_WORDS: usize = 60;

/// A run of letters or a run of digits.
#[derive(Clone)]
pub(super) struct Word {
    pub(super) text: String,
    /// Whether it starts a word, and not only a run of letters or digits within one.
    pub(super) follows_space: bool,
    /// Whether it is set off from the word before by more than spaces or a hyphen.
    pub(super) follows_punctuation: bool,
}

impl Word {
    fn is_number(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit())
    }
}

/// Splits a text into runs of letters and runs of digits. The signs of `C++` and `C#` count as
/// letters, and `&` is the word "and".
pub(super) fn words_of(text: &str) -> Vec<Word> {
    let text = without_accents(&html_escape::decode_html_entities(text))
        .replace('&', " and ")
        .replace(['\'', '’'], "");
    let mut words: Vec<Word> = Vec::new();
    let mut gap = String::new();
    for character in text.chars() {
        let is_full = words.len() == MAX_WORDS;
        let last = words.last_mut().filter(|_| gap.is_empty());
        let extends_letters =
            "+#".contains(character) && last.as_ref().is_some_and(|word| !word.is_number());
        if !character.is_alphanumeric() && !extends_letters {
            gap.push(character);
            continue;
        }
        match last {
            Some(word) if word.is_number() == character.is_ascii_digit() => {
                word.text.push(character)
            }
            _ if is_full => break,
            _ => words.push(Word {
                text: character.into(),
                follows_space: !gap.is_empty(),
                follows_punctuation: !gap.trim_matches(' ').is_empty() && gap != "-",
            }),
        }
        gap.clear();
    }
    // The "with" of "Pottery with Ms Lee" sets the title off as a dash would.
    for word in &mut words {
        word.follows_punctuation |= FORMS.means(&word.text, "link");
    }
    words
}
