//! The form fields that give a meaning to a *term* of the glossary: a header, or a text in a
//! column.
//!
//! Each term on the page has a key, which ends the names of its fields:
//!
//! | field | value |
//! | --- | --- |
//! | `termKEY` | the term's file, column and text, with a space between them |
//! | `wasKEY` | the meaning that the form showed |
//! | `meansKEY` | the meaning that the administrator gave |
//! | `acceptKEY` | a suggested meaning, if the administrator ticked it |

use std::collections::HashMap;

use allot_registrar::sheets::{GlossaryTerm, Kind};
use leptos::prelude::*;

use crate::components::field::HiddenField;
use crate::error::AppError;

/// The answer that leaves a column out, where a blank one would mean that none was given.
pub(super) const LEFT_OUT: &str = "(left out)";

/// The hidden fields that say which term an answer is about, and what it meant before.
#[component]
pub(super) fn TermFields(
    key: String,
    term: GlossaryTerm,
    #[prop(into)] meaning: String,
) -> impl IntoView {
    view! {
        <HiddenField name=format!("term{key}") value=encode_term(&term) />
        <HiddenField name=format!("was{key}") value=meaning />
    }
}

/// A menu whose id is its name. An option is a pair of its value and its text.
#[component]
pub(super) fn Menu(
    name: String,
    options: Vec<(String, String)>,
    #[prop(into)] current: String,
) -> AnyView {
    let options = options.into_iter().map(|(value, text)| {
        let is_selected = value == current;
        view! {
            <option value=value selected=is_selected>
                {text}
            </option>
        }
    });
    view! {
        <select id=name.clone() name=name>
            {options.collect_view()}
        </select>
    }
    .into_any()
}

pub(super) fn meaning_field(key: &str) -> String {
    format!("means{key}")
}

pub(super) fn suggestion_field(key: &str) -> String {
    format!("accept{key}")
}

/// Each term whose answer was changed, with its new meaning or `None` to forget the term.
///
/// A blank answer about a cell forgets it. A blank answer about a header is a meaning: it leaves
/// that column out. An answer that was typed or chosen counts before a ticked suggestion.
pub(super) fn changed_meanings(
    fields: &[(String, String)],
) -> Result<Vec<(GlossaryTerm, Option<String>)>, AppError> {
    let values: HashMap<&str, &str> = fields
        .iter()
        .map(|(name, value)| (name.as_str(), value.trim()))
        .collect();
    let value_of = |name: String| values.get(name.as_str()).copied();
    let mut meanings = Vec::new();
    for (name, value) in fields {
        let Some(key) = name.strip_prefix("term") else {
            continue;
        };
        let term = decode_term(value).ok_or_else(AppError::malformed)?;
        let before = value_of(format!("was{key}"));
        let own_answer = value_of(meaning_field(key)).filter(|&after| Some(after) != before);
        let meaning = match own_answer.or(value_of(suggestion_field(key))) {
            None => continue,
            Some("" | LEFT_OUT) if term.is_header() => Some(String::new()),
            Some("") => None,
            Some(meaning) => Some(meaning.to_owned()),
        };
        meanings.push((term, meaning));
    }
    Ok(meanings)
}

fn encode_term(term: &GlossaryTerm) -> String {
    format!("{} {} {}", term.kind.name(), term.column, term.text)
}

fn decode_term(encoded: &str) -> Option<GlossaryTerm> {
    let (kind, rest) = encoded.split_once(' ')?;
    let (column, text) = rest.split_once(' ')?;
    GlossaryTerm::new(Kind::named(kind)?, column, text)
}
