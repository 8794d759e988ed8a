//! The meanings that an administrator has given to terms.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

use super::pattern::{fill_in, pattern_of};
use super::term::GlossaryTerm;
use super::topic::Topic;
use crate::kind::Kind;
use crate::names::fold;

/// The meanings that an administrator has given to texts in a round's files.
#[derive(Clone, Debug, Default)]
pub struct Glossary {
    /// Keyed by the names of the kind of file and the column, and then by [`lookup_key`].
    definitions: BTreeMap<(&'static str, &'static str), BTreeMap<String, Definition>>,
}

#[derive(Clone, Debug)]
struct Definition {
    /// The term's text as it was written.
    text: String,
    meaning: String,
}

impl Glossary {
    /// Gives the term a meaning, or with `None` removes the one that it has.
    pub fn define(&mut self, term: &GlossaryTerm, means: Option<&str>) {
        let column = (term.kind.name(), term.column);
        let definitions = self.definitions.entry(column).or_default();
        let key = lookup_key(&term.text);
        if let Some(meaning) = means {
            let definition = Definition {
                text: term.text.clone(),
                meaning: meaning.trim().to_owned(),
            };
            definitions.insert(key, definition);
        } else {
            definitions.remove(&key);
        }
    }

    /// Each term that is defined, with its meaning.
    pub fn terms(&self) -> impl Iterator<Item = (GlossaryTerm, &str)> {
        self.definitions
            .iter()
            .flat_map(|(&(kind, column), definitions)| {
                definitions.values().filter_map(move |definition| {
                    let term = GlossaryTerm::new(Kind::named(kind)?, column, &definition.text)?;
                    Some((term, definition.meaning.as_str()))
                })
            })
    }

    pub(crate) fn meaning(&self, kind: Kind, column: &'static str, text: &str) -> Option<&str> {
        let definitions = self.definitions.get(&(kind.name(), column))?;
        Some(&definitions.get(&lookup_key(text))?.meaning)
    }

    /// The meaning of a cell's pattern, with the cell's own numbers in it.
    pub(crate) fn meaning_of_pattern(
        &self,
        kind: Kind,
        column: &'static str,
        cell: &str,
    ) -> Option<String> {
        Some(fill_in(
            self.meaning(kind, column, &pattern_of(cell)?)?,
            cell,
        ))
    }

    /// The folded answer to a question about a whole file.
    pub(crate) fn answer(&self, kind: Kind, topic: Topic) -> Option<String> {
        let answer = self.meaning(kind, topic.name(), "").map(fold);
        answer.filter(|answer| !answer.is_empty())
    }

    /// Whether any text in this column has a meaning.
    pub(crate) fn has_terms(&self, kind: Kind, column: &'static str) -> bool {
        let definitions = self.definitions.get(&(kind.name(), column));
        definitions.is_some_and(|definitions| !definitions.is_empty())
    }
}

/// Folds the text and composes its accents, since systems differ in whether they store an accent
/// apart from its letter.
fn lookup_key(text: &str) -> String {
    fold(text).nfc().collect()
}
