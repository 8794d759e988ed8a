//! Reads the glossary's own file.

use crate::cells::Parsed;
use crate::glossary::{Glossary, GlossaryTerm};
use crate::kind::Kind;
use crate::names::fold;
use crate::problem::{Problems, quoted};
use crate::reading::Reading;
use crate::source::{Source, find_source};
use crate::table::{Row, read_rows};

impl Glossary {
    /// Reads the glossary among the sources, adding its mistakes to `problems`. The glossary is
    /// empty if there is no such file.
    pub fn read(sources: &[Source], problems: &mut Problems) -> Self {
        let mut glossary = Self::default();
        if let Some(source) = find_source(sources, Kind::Glossary) {
            let empty = Self::default();
            let mut reading = Reading::new(&empty);
            read_rows(source, &mut reading, |row| {
                add_definition(&mut glossary, row)
            });
            problems.extend(reading.problems);
        }
        glossary
    }
}

fn add_definition(glossary: &mut Glossary, row: &mut Row) {
    let Some(kind) = row.required("file", parse_kind) else {
        return;
    };
    let text = row.text("text");
    let Some(term) = row.required("column", |column| parse_term(kind, column, text)) else {
        return;
    };
    let meaning = row.text("means");
    // A header with a blank meaning is a column to leave out.
    let names_unknown_column = term.is_header()
        && !meaning.is_empty()
        && kind.fields().all(|field| field != fold(meaning));
    let is_no_choice = !meaning.is_empty()
        && term.column != "repeats"
        && !term.choices().is_empty()
        && !term.choices().contains(&fold(meaning).as_str());
    let contradicts_earlier_row = glossary
        .meaning(kind, term.column, text)
        .is_some_and(|earlier| fold(earlier) != fold(meaning));
    if names_unknown_column {
        let message = format!(
            "{} is no column. Leave it blank, or write one of: {}.",
            quoted(meaning),
            field_list(kind)
        );
        row.error("means", message);
    } else if is_no_choice {
        let message = format!(
            "{} is no answer to this question. Write one of: {}.",
            quoted(meaning),
            term.choices().join(", ")
        );
        row.error("means", message);
    } else if contradicts_earlier_row {
        let message = "differs from an earlier row for the same text. Keep one of the rows.";
        row.error("means", message);
    }
    glossary.define(&term, Some(meaning));
}

/// Parses the name of a kind of file, which may have an extension.
fn parse_kind(file: &str) -> Parsed<Kind> {
    let stem = file.split('.').next().unwrap_or(file);
    match Kind::named(stem) {
        Some(kind) if kind != Kind::Glossary => Ok(kind),
        _ => {
            let kinds = Kind::ALL.iter().filter(|&&kind| kind != Kind::Glossary);
            let names: Vec<&str> = kinds.map(|kind| kind.name()).collect();
            Err(format!(
                "is no kind of file. Write one of: {}.",
                names.join(", ")
            ))
        }
    }
}

fn parse_term(kind: Kind, column: &str, text: &str) -> Parsed<GlossaryTerm> {
    GlossaryTerm::new(kind, column, text)
        .ok_or_else(|| format!("is unknown. Write header, or one of: {}.", field_list(kind)))
}

fn field_list(kind: Kind) -> String {
    kind.fields().collect::<Vec<_>>().join(", ")
}
