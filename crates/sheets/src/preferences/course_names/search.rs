//! Searches the words of a text for the names of the catalogue's sections.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::rc::Rc;

use super::hints::narrow;
use super::spellings::{Evidence, Spelling, spellings};
use super::words::{Word, words_of};
use crate::names::{fold, has_digit, has_letter};
use crate::records::Section;
use crate::vocabulary::{COMPONENTS, TIMETABLE};

/// A code that ends in a shorter word, as "Spanish 1" does, may be the start of a longer name.
const MIN_CODE_END_BYTES: usize = 3;

/// The sections that a text names, in rising order. They are all of one course.
pub(crate) type Items = Rc<[usize]>;

/// What a text was found to name.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Found {
    Course(Items),
    /// The text says that there is no choice, as "None" does.
    Nothing,
    /// The codes of the courses that it fits equally well.
    Several(Vec<String>),
    Unknown,
}

impl Found {
    /// The sections, if one course was found.
    pub(crate) fn into_course(self) -> Option<Items> {
        match self {
            Self::Course(items) => Some(items),
            _ => None,
        }
    }
}

/// How much other text may stand around a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Fit {
    /// None.
    Whole,
    /// Any that is set off from a title by punctuation, so that "Pottery II" is not Pottery.
    SetOff,
    /// Any, as in a question.
    Anywhere,
}

/// The sections, with all the ways of naming them.
pub(super) struct Catalogue<'a> {
    sections: &'a [Section],
    spellings: HashMap<String, Spelling>,
}

/// A run of a text's words that spells a name.
struct Candidate<'a> {
    span: Range<usize>,
    /// The words, joined with spaces.
    name: &'a str,
    spelling: &'a Spelling,
}

impl<'a> Catalogue<'a> {
    pub(super) fn new(sections: &'a [Section]) -> Self {
        Self {
            sections,
            spellings: spellings(sections),
        }
    }

    /// Finds each name in the text that is not inside a longer one. They must all agree.
    pub(super) fn search(&self, text: &str, fit: Fit) -> Found {
        let words = words_of(text);
        let mut named = Vec::new();
        let mut other_words = Vec::new();
        let mut start = 0;
        while start < words.len() {
            if let Some((end, items)) = self.longest_name(&words, start, fit) {
                named.push(items);
                start = end;
            } else {
                other_words.push(words[start].clone());
                start += 1;
            }
        }
        if named.is_empty() {
            return Found::Unknown;
        }
        let named_by_any: BTreeSet<usize> = named.iter().copied().flatten().copied().collect();
        let mut named_by_all = named_by_any.clone();
        named_by_all.retain(|item| named.iter().all(|items| items.contains(item)));
        if named_by_all.is_empty() {
            return Found::Several(self.codes(&named_by_any));
        }
        let items = narrow(self.sections, named_by_all, &other_words);
        let codes = self.codes(&items);
        if codes.len() > 1 {
            Found::Several(codes)
        } else {
            Found::Course(items.into_iter().collect())
        }
    }

    /// The codes of the sections' courses.
    fn codes(&self, items: &BTreeSet<usize>) -> Vec<String> {
        let mut codes: Vec<String> = items
            .iter()
            .map(|&item| self.sections[item].course.clone())
            .collect();
        codes.dedup_by_key(|code| fold(code));
        codes
    }

    /// The end of the longest name that starts at this word, and the sections that it names.
    fn longest_name(
        &self,
        words: &[Word],
        start: usize,
        fit: Fit,
    ) -> Option<(usize, &BTreeSet<usize>)> {
        let mut name = String::new();
        let mut longest = None;
        for (end, word) in (start + 1..).zip(&words[start..]) {
            if !name.is_empty() {
                name.push(' ');
            }
            name += &word.text;
            let Some(spelling) = self.spellings.get(&name) else {
                continue;
            };
            let candidate = Candidate {
                span: start..end,
                name: &name,
                spelling,
            };
            if self.fits(&candidate, words, fit) {
                longest = Some((end, &spelling.items));
            }
        }
        longest
    }

    /// Whether the words around the candidate let it count as a name.
    fn fits(&self, candidate: &Candidate, words: &[Word], fit: Fit) -> bool {
        let Candidate {
            span,
            name,
            spelling,
        } = candidate;
        if span.len() == words.len() {
            return true;
        }
        let is_set_off = is_bounded(words, span, |word| word.follows_punctuation);
        let is_whole_words = is_bounded(words, span, |word| word.follows_space);
        // A code that is only a number or a letter is one only at the start of an answer.
        let is_slight = !has_letter(name) || name.len() == 1;
        let is_distinctive_code = spelling.evidence != Evidence::Title && has_digit(name);
        match fit {
            Fit::Whole => false,
            _ if is_slight => span.start == 0 && is_set_off,
            Fit::SetOff if is_distinctive_code => {
                is_whole_words && self.is_complete_code(candidate, words)
            }
            Fit::SetOff => is_set_off,
            Fit::Anywhere => is_whole_words,
        }
    }

    /// Whether what follows a code may be its section or its title, and so does not make it another
    /// course, as it does in "Spanish 1 Honors" and "CS 101 Lab".
    fn is_complete_code(&self, code: &Candidate, words: &[Word]) -> bool {
        let Some(next) = words.get(code.span.end) else {
            return true;
        };
        if next.follows_punctuation || TIMETABLE.means(&next.text, "section") {
            return true;
        }
        let first_item = code.spelling.items.first();
        let title = first_item.map_or("", |&item| &self.sections[item].title);
        if let Some(first_word) = words_of(title).first() {
            return first_word.text == next.text;
        }
        words[code.span.end - 1].text.len() >= MIN_CODE_END_BYTES
            && has_letter(&next.text)
            && COMPONENTS.meaning(&next.text).is_none()
    }
}

/// Whether each end of the span is an end of the text, or comes just before a word that is an edge.
fn is_bounded(words: &[Word], span: &Range<usize>, is_edge: fn(&Word) -> bool) -> bool {
    let starts_at_edge = span.start == 0 || is_edge(&words[span.start]);
    starts_at_edge && words.get(span.end).is_none_or(is_edge)
}
