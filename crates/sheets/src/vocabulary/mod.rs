//! The words that files use for headers, days, months, statuses and so on, in several languages.
//!
//! Each vocabulary is a CSV file in this folder, so that a new spelling or language needs no code.
//! A row has a meaning, a language, and spellings separated by `;`. A line that starts with `#` is
//! a comment. Spellings are compared without regard to case, accents, spaces and punctuation.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::names::{letters_and_digits, words};

/// No spelling has more words than this.
const MAX_PHRASE_WORDS: usize = 5;

macro_rules! vocabularies {
    ($($name:ident = $file:literal;)*) => {
        $(pub(crate) static $name: LazyLock<Vocabulary> =
            LazyLock::new(|| Vocabulary::parse(include_str!($file)));)*
    };
}

// Each file opens with a comment that says what it is for.
vocabularies! {
    HEADERS = "headers.csv";
    FURTHER_HEADERS = "further_headers.csv";
    HEADER_WORDS = "header_words.csv";
    LAYOUTS = "layouts.csv";
    DAYS = "days.csv";
    MONTHS = "months.csv";
    TIMETABLE = "timetable.csv";
    TERMS = "terms.csv";
    COMPONENTS = "components.csv";
    STATUSES = "statuses.csv";
    TICKS = "ticks.csv";
    PEOPLE = "people.csv";
    FORMS = "forms.csv";
    ORDINALS = "ordinals.csv";
    LIKING = "liking.csv";
}

/// The rows of one file, with an index of their spellings.
pub(crate) struct Vocabulary {
    entries: Vec<Entry>,
    /// The positions of the entries that have each spelling, by its letters and digits.
    positions: HashMap<String, Vec<usize>>,
}

/// One row of a vocabulary.
pub(crate) struct Entry {
    pub(crate) meaning: &'static str,
    pub(crate) language: &'static str,
    pub(crate) spellings: Vec<&'static str>,
}

impl Entry {
    /// Whether some words of the text, in a row, are one of this entry's spellings.
    pub(crate) fn is_mentioned_in(&self, text: &str) -> bool {
        phrases(text).any(|phrase| {
            self.spellings
                .iter()
                .any(|spelling| key(spelling) == phrase)
        })
    }
}

impl Vocabulary {
    fn parse(text: &'static str) -> Self {
        let mut entries = Vec::new();
        let mut positions: HashMap<String, Vec<usize>> = HashMap::new();
        let rows = text.lines().filter(|line| !line.starts_with('#')).skip(1);
        for row in rows {
            let cells: Vec<&str> = row.splitn(3, ',').collect();
            let [meaning, language, spellings] = cells[..] else {
                panic!("a vocabulary's row has three cells, unlike {row:?}");
            };
            let spellings: Vec<&str> = spellings.split(';').map(str::trim).collect();
            for spelling in &spellings {
                positions
                    .entry(key(spelling))
                    .or_default()
                    .push(entries.len());
            }
            entries.push(Entry {
                meaning,
                language,
                spellings,
            });
        }
        Self { entries, positions }
    }

    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Each meaning of the text, with the position of its row, in the order of the rows.
    pub(crate) fn meanings(
        &self,
        text: &str,
    ) -> impl Iterator<Item = (usize, &'static str)> + use<'_> {
        let positions = self.positions.get(&key(text)).into_iter().flatten();
        positions.map(|&position| (position, self.entries[position].meaning))
    }

    /// The first meaning of the text.
    pub(crate) fn meaning(&self, text: &str) -> Option<&'static str> {
        self.meanings(text).next().map(|(_, meaning)| meaning)
    }

    /// Whether this is one of the meanings of the text.
    pub(crate) fn means(&self, text: &str, meaning: &str) -> bool {
        self.meanings(text).any(|(_, found)| found == meaning)
    }

    /// Whether some words of the text, in a row, have this meaning.
    pub(crate) fn mentions(&self, text: &str, meaning: &str) -> bool {
        phrases(text).any(|phrase| self.means(&phrase, meaning))
    }
}

/// Whether the word is the name of a term, such as "Fall", or a word such as "Semester".
pub(crate) fn is_word_for_a_term(word: &str) -> bool {
    TERMS.means(word, "season") || TERMS.means(word, "term")
}

/// Each run of a few of the text's words, run together.
fn phrases(text: &str) -> impl Iterator<Item = String> {
    let words = words(text);
    let runs = (1..=MAX_PHRASE_WORDS).flat_map(|length| words.windows(length));
    runs.map(<[String]>::concat).collect::<Vec<_>>().into_iter()
}

/// A spelling that is only symbols, such as a tick, stands for itself.
fn key(text: &str) -> String {
    let key = letters_and_digits(text);
    if key.is_empty() {
        text.trim().to_owned()
    } else {
        key
    }
}
