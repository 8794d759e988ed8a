//! Finds the course that a form's text names: by its code, its title or both, with or without a
//! section, and with other words around it, as in `HIS 21 - Castles (Monday)`.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use crate::cells::{DayLanguage, parse_ordinal};
use crate::glossary::{Glossary, GlossaryTerm, Question};
use crate::kind::Kind;
use crate::names::{fold, has_digit, has_letter, nearest, without_accents};
use crate::problem::{quoted, quoted_list};
use crate::records::{NameIndex, Section};
use crate::vocabulary::{COMPONENTS, FORMS, TICKS, TIMETABLE};

/// Words past this many are not searched for a name.
const MAX_WORDS: usize = 60;

/// Finding a near miss takes a pass over the catalogue, so only this many are looked for.
const MAX_SUGGESTIONS: usize = 50;

/// The sections that a text names, in rising order. They are all of one course.
pub(super) type Items = Rc<[usize]>;

/// What a text was found to name.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Found {
    Course(Items),
    /// The text says that there is no choice, as "None" does.
    Nothing,
    /// The codes of the courses that it fits equally well.
    Several(Vec<String>),
    Unknown,
}

/// How much other text may stand around a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fit {
    /// None.
    Whole,
    /// Any that is set off from a title by punctuation, so that "Pottery II" is not Pottery.
    SetOff,
    /// Any, as in a question.
    Anywhere,
}

/// What a spelling is, from the weakest evidence to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Spelling {
    Title,
    CodeAndSection,
    Code,
}

struct Word {
    text: String,
    /// Whether it starts a word, and not only a run of letters or digits within one.
    follows_space: bool,
    follows_punctuation: bool,
}

impl Word {
    fn is_number(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit())
    }
}

pub(super) struct CourseNames<'a> {
    pub(super) index: &'a NameIndex<'a>,
    glossary: &'a Glossary,
    /// The sections that each spelling names, by its words. It is not needed for plain codes.
    spellings: OnceCell<HashMap<String, (Spelling, BTreeSet<usize>)>>,
    characters: OnceCell<BTreeSet<char>>,
    found: RefCell<HashMap<(String, Fit), Found>>,
    suggestions_left: Cell<usize>,
}

/// Whether the text is blank, or says that there is no choice.
pub(super) fn means_nothing(text: &str) -> bool {
    text.is_empty() || FORMS.means(text, "nothing") || TICKS.means(text, "no")
}

impl<'a> CourseNames<'a> {
    pub(super) fn new(index: &'a NameIndex<'a>, glossary: &'a Glossary) -> Self {
        Self {
            index,
            glossary,
            spellings: OnceCell::new(),
            characters: OnceCell::new(),
            found: RefCell::default(),
            suggestions_left: Cell::new(MAX_SUGGESTIONS),
        }
    }

    pub(super) fn find(&self, text: &str, fit: Fit) -> Found {
        let key = (text.to_owned(), fit);
        if let Some(found) = self.found.borrow().get(&key) {
            return found.clone();
        }
        let text = self
            .glossary
            .meaning(Kind::Ratings, "course", text)
            .unwrap_or(text);
        let found = match self.index.course(text) {
            Ok(course) => Found::Course(course.into()),
            Err(_) => match self.search(&words_of(text), fit) {
                Found::Unknown if means_nothing(text) => Found::Nothing,
                found => found,
            },
        };
        self.found.borrow_mut().insert(key, found.clone());
        found
    }

    /// Whether any course's code or title holds the character.
    pub(super) fn has_title_with(&self, character: char) -> bool {
        let names = || {
            self.index
                .sections
                .iter()
                .flat_map(|section| [&section.course, &section.title])
        };
        let characters = self
            .characters
            .get_or_init(|| names().flat_map(|name| name.chars()).collect());
        characters.contains(&character)
    }

    /// The first of the sections, which has their course's code and title.
    pub(super) fn section(&self, items: &[usize]) -> &'a Section {
        &self.index.sections[items[0]]
    }

    /// Says that the text names no one course, and asks which it is.
    pub(super) fn complaint(&self, text: &str, found: &Found) -> (String, Question) {
        let question = Question::from(GlossaryTerm::of(Kind::Ratings, "course", text));
        if let Found::Several(codes) = found {
            let message = format!(
                "{} fits several courses: {}. Say which it is.",
                quoted(text),
                quoted_list(codes)
            );
            return (message, question.with_options(codes));
        }
        let section = self.near_miss(text);
        let hint = section.map(|section| {
            format!(
                " The nearest is {}.",
                quoted(format!("{} {}", section.course, section.title).trim())
            )
        });
        let message = format!(
            "{} is not in the courses file. Spell it as there, add the course, or say that it is none.{}",
            quoted(text),
            hint.unwrap_or_default()
        );
        (
            message,
            question.suggesting(section.map(|section| &section.course)),
        )
    }

    pub(super) fn near_miss(&self, text: &str) -> Option<&'a Section> {
        self.suggestions_left
            .set(self.suggestions_left.get().checked_sub(1)?);
        let sections = self.index.sections.iter();
        nearest(
            text,
            sections.flat_map(|section| {
                [
                    (section.title.as_str(), section),
                    (section.course.as_str(), section),
                ]
            }),
        )
    }

    /// Keeps the sections that some words of a question single out, such as "Monday" or "Block B".
    pub(super) fn narrow(&self, items: Items, question: &str) -> Items {
        let mut words = words_of(question);
        // In a question, a number on its own is a choice's, and "segunda" is not Monday but second.
        words.retain(|word| parse_ordinal(&word.text).is_none());
        for word in &mut words {
            word.follows_punctuation &= has_letter(&word.text) && word.text.len() > 2;
        }
        self.narrow_by(
            items.iter().copied().collect(),
            &words.iter().collect::<Vec<_>>(),
        )
    }

    /// Finds each name among the words that is not inside a longer one. They must all agree.
    fn search(&self, words: &[Word], fit: Fit) -> Found {
        let mut named: Option<BTreeSet<usize>> = None;
        let mut all_named = BTreeSet::new();
        let mut others = Vec::new();
        let mut start = 0;
        while start < words.len() {
            let Some((end, items)) = self.longest_name(words, start, fit) else {
                others.push(&words[start]);
                start += 1;
                continue;
            };
            all_named.extend(items);
            named = Some(named.map_or_else(|| items.clone(), |so_far| &so_far & items));
            start = end;
        }
        let Some(named) = named else {
            return Found::Unknown;
        };
        let codes = |items: &BTreeSet<usize>| {
            let mut codes: Vec<String> = items
                .iter()
                .map(|&item| self.index.sections[item].course.clone())
                .collect();
            codes.dedup_by_key(|code| fold(code));
            codes
        };
        if named.is_empty() {
            return Found::Several(codes(&all_named));
        }
        let items = self.narrow_by(named, &others);
        match codes(&items.iter().copied().collect()) {
            codes if codes.len() > 1 => Found::Several(codes),
            _ => Found::Course(items),
        }
    }

    /// The end of the longest name that starts at this word, and the sections that it names.
    fn longest_name(
        &self,
        words: &[Word],
        start: usize,
        fit: Fit,
    ) -> Option<(usize, &BTreeSet<usize>)> {
        let spellings = self
            .spellings
            .get_or_init(|| spellings(self.index.sections));
        let mut key = String::new();
        let mut longest = None;
        for (end, word) in (start + 1..).zip(&words[start..]) {
            key += if key.is_empty() { "" } else { " " };
            key += &word.text;
            let Some((spelling, items)) = spellings.get(&key) else {
                continue;
            };
            let at_both_ends = |is_edge: fn(&Word) -> bool| {
                (start == 0 || is_edge(&words[start])) && words.get(end).is_none_or(is_edge)
            };
            let is_distinctive_code =
                *spelling != Spelling::Title && has_letter(&key) && has_digit(&key);
            let ends_well = words.get(end).is_none_or(|next| {
                next.follows_punctuation || self.may_start_title(next, &words[end - 1], items)
            });
            // A code that is only a number or a letter is one only at the start of an answer.
            let is_slight = !has_letter(&key) || key.len() < 2;
            let fits = match fit {
                _ if start == 0 && end == words.len() => true,
                Fit::Whole => false,
                _ if is_slight => start == 0 && at_both_ends(|word| word.follows_punctuation),
                Fit::SetOff if !is_distinctive_code => {
                    at_both_ends(|word| word.follows_punctuation)
                }
                Fit::SetOff => ends_well && at_both_ends(|word| word.follows_space),
                Fit::Anywhere => at_both_ends(|word| word.follows_space),
            };
            if fits {
                longest = Some((end, items));
            }
        }
        longest
    }

    /// Whether the word after a code may start the course's title, and so does not make it another
    /// course, as it does in "Spanish 1 Honors" and "CS 101 Lab".
    fn may_start_title(&self, word: &Word, code_end: &Word, items: &BTreeSet<usize>) -> bool {
        let title = items
            .first()
            .map_or("", |&item| &self.index.sections[item].title);
        match words_of(title).first() {
            _ if TIMETABLE.means(&word.text, "section") => true,
            Some(first) => first.text == word.text,
            None => {
                code_end.text.len() > 2
                    && has_letter(&word.text)
                    && COMPONENTS.meaning(&word.text).is_none()
            }
        }
    }

    fn narrow_by(&self, items: BTreeSet<usize>, hints: &[&Word]) -> Items {
        let is_hinted = |item: &usize| {
            let section = &self.index.sections[*item];
            let periods = section.named_periods();
            let days = section
                .meetings
                .iter()
                .map(|meeting| meeting.days)
                .chain(periods.values().copied());
            let days = days.fold(0, |all, days| all | days);
            hints.iter().enumerate().any(|(position, word)| {
                let follows =
                    |noun: &str| position > 0 && TIMETABLE.means(&hints[position - 1].text, noun);
                let stands_alone = word.follows_punctuation
                    && hints
                        .get(position + 1)
                        .is_none_or(|next| next.follows_punctuation);
                let is_word = |name: &str| {
                    fold(name).trim_start_matches('0') == word.text.trim_start_matches('0')
                        && !name.is_empty()
                };
                let day = DayLanguage::all().find_map(|language| language.day(&word.text));
                ((follows("section") || stands_alone) && is_word(&section.section))
                    || ((follows("period") || word.text.len() > 3)
                        && periods.keys().any(|name| is_word(name)))
                    || (word.text.len() > 2
                        && (stands_alone || word.text.len() > 4)
                        && day.is_some_and(|day| days >> day & 1 == 1))
            })
        };
        let hinted: Vec<usize> = items
            .iter()
            .copied()
            .filter(|item| items.len() > 1 && !hints.is_empty() && is_hinted(item))
            .collect();
        if hinted.is_empty() {
            items.into_iter().collect()
        } else {
            hinted.into()
        }
    }
}

/// The ways of naming each section. Of two that are spelled alike, the stronger evidence wins.
fn spellings(sections: &[Section]) -> HashMap<String, (Spelling, BTreeSet<usize>)> {
    let mut spellings: HashMap<String, (Spelling, BTreeSet<usize>)> = HashMap::new();
    for (item, section) in sections.iter().enumerate() {
        let Section {
            course,
            section: name,
            title,
            ..
        } = section;
        // A lab that was listed as CHEM 101L has become section L01 of CHEM 101.
        let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let lab_code = if section.component.is_empty() || letters.is_empty() {
            String::new()
        } else {
            format!("{course}{letters}")
        };
        // Some catalogues put the title after the code, in one cell.
        let (bare_code, own_title) = course.split_once(" - ").unwrap_or_default();
        let texts = [
            (Spelling::Code, course.clone()),
            (Spelling::CodeAndSection, format!("{course} {name}")),
            (Spelling::CodeAndSection, format!("{course}{name}")),
            (Spelling::CodeAndSection, lab_code),
            (Spelling::CodeAndSection, bare_code.to_owned()),
            (Spelling::Title, own_title.to_owned()),
            (Spelling::Title, title.clone()),
            (Spelling::Title, format!("{course} {title}")),
            (Spelling::Title, format!("{title} {course}")),
        ];
        for (spelling, text) in texts.into_iter().filter(|(_, text)| !text.is_empty()) {
            let words: Vec<String> = words_of(&text).into_iter().map(|word| word.text).collect();
            let entry = spellings
                .entry(words.join(" "))
                .or_insert((spelling, BTreeSet::new()));
            if spelling > entry.0 {
                *entry = (spelling, BTreeSet::new());
            }
            if spelling == entry.0 {
                entry.1.insert(item);
            }
        }
    }
    spellings
}

/// Splits a text into runs of letters and runs of digits. The signs of `C++` and `C#` count as
/// letters, and `&` is the word "and".
fn words_of(text: &str) -> Vec<Word> {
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
