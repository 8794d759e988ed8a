//! Finds the course that a form's text names: by its code, its title or both, with or without a
//! section, and with other words around it, as in `HIS 21 - Castles (Monday)`.
//!
//! | module | finds |
//! | --- | --- |
//! | `words` | the words of a text, and what stands between them |
//! | `spellings` | the ways in which the catalogue's sections may be named |
//! | `search` | those names among the words of a text |
//! | `hints` | the sections that the other words single out |

mod hints;
mod search;
mod spellings;
mod words;

pub(super) use search::{Fit, Found, Items};

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{BTreeSet, HashMap};

use crate::glossary::{Glossary, GlossaryTerm, Question};
use crate::kind::Kind;
use crate::names::nearest;
use crate::problem::{quoted, quoted_list};
use crate::records::{NameIndex, Section};
use crate::vocabulary::{FORMS, TICKS};
use search::Catalogue;

/// Finding a near miss takes a pass over the catalogue, so only this many are looked for.
const MAX_SUGGESTIONS: usize = 50;

/// Looks up the courses that texts name, and remembers what it has found.
pub(super) struct CourseNames<'a> {
    pub(super) index: &'a NameIndex<'a>,
    glossary: &'a Glossary,
    /// This is built on first use, since a file of plain codes does not need it.
    catalogue: OnceCell<Catalogue<'a>>,
    /// The characters of all the codes and titles.
    characters: OnceCell<BTreeSet<char>>,
    found: RefCell<HashMap<(String, Fit), Found>>,
    suggestions_left: Cell<usize>,
}

impl<'a> CourseNames<'a> {
    pub(super) fn new(index: &'a NameIndex<'a>, glossary: &'a Glossary) -> Self {
        Self {
            index,
            glossary,
            catalogue: OnceCell::new(),
            characters: OnceCell::new(),
            found: RefCell::default(),
            suggestions_left: Cell::new(MAX_SUGGESTIONS),
        }
    }

    /// What the text names, or what the glossary says that it does.
    pub(super) fn find(&self, text: &str, fit: Fit) -> Found {
        let key = (text.to_owned(), fit);
        if let Some(found) = self.found.borrow().get(&key) {
            return found.clone();
        }
        let meaning = self.glossary.meaning(Kind::Ratings, "course", text);
        let found = self.look_up(meaning.unwrap_or(text), fit);
        self.found.borrow_mut().insert(key, found.clone());
        found
    }

    fn look_up(&self, text: &str, fit: Fit) -> Found {
        if let Ok(course) = self.index.course(text) {
            return Found::Course(course.into());
        }
        let catalogue = self
            .catalogue
            .get_or_init(|| Catalogue::new(self.index.sections));
        match catalogue.search(text, fit) {
            Found::Unknown if means_nothing(text) => Found::Nothing,
            found => found,
        }
    }

    /// Keeps the sections that some words of a question single out, such as "Monday" or "Block B".
    pub(super) fn narrow(&self, items: Items, question: &str) -> Items {
        let hints = hints::in_question(question);
        let items = items.iter().copied().collect();
        hints::narrow(self.index.sections, items, &hints)
            .into_iter()
            .collect()
    }

    /// Whether any course's code or title holds the character.
    pub(super) fn has_title_with(&self, character: char) -> bool {
        let characters = self.characters.get_or_init(|| {
            let sections = self.index.sections.iter();
            sections
                .flat_map(|section| section.course.chars().chain(section.title.chars()))
                .collect()
        });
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
        let mut message = format!(
            "{} is not in the courses file. Spell it as there, add the course, or say that it is \
             none.",
            quoted(text)
        );
        if let Some(section) = section {
            let name = format!("{} {}", section.course, section.title);
            message += &format!(" The nearest is {}.", quoted(name.trim()));
        }
        let code = section.map(|section| &section.course);
        (message, question.suggesting(code))
    }

    /// The section whose title or code the text may misspell. Each call uses up a suggestion.
    pub(super) fn near_miss(&self, text: &str) -> Option<&'a Section> {
        let suggestions_left = self.suggestions_left.get().checked_sub(1)?;
        self.suggestions_left.set(suggestions_left);
        let names = self.index.sections.iter().flat_map(|section| {
            [&section.title, &section.course].map(|name| (name.as_str(), section))
        });
        nearest(text, names)
    }
}

/// Whether the text is blank, or says that there is no choice.
pub(super) fn means_nothing(text: &str) -> bool {
    text.is_empty() || FORMS.means(text, "nothing") || TICKS.means(text, "no")
}
