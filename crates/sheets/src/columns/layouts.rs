//! Recognises the exports of known systems, by the vocabulary of layouts.

use regex::Regex;

use crate::grid::GridRow;
use crate::kind::Kind;
use crate::vocabulary::{Entry, LAYOUTS};

/// This many first rows must match a layout that has no header.
const CHECKED_ROWS: usize = 20;

/// The caption and the field of each column that the file's layout names, if it has a known layout.
/// The field is `None` for a column that is left out.
pub(crate) fn layout_fields(
    kind: Kind,
    captions: &[String],
) -> Option<Vec<(&'static str, Option<&'static str>)>> {
    let has_caption = |wanted: &str| {
        captions
            .iter()
            .any(|caption| caption.eq_ignore_ascii_case(wanted))
    };
    layouts(kind)
        .map(|layout| columns(layout).collect::<Vec<_>>())
        .find(|columns| columns.iter().all(|&(caption, _)| has_caption(caption)))
}

/// The header that the rows would have, if they are a known export that has none.
pub(crate) fn supplied_header(kind: Kind, rows: &[GridRow]) -> Option<GridRow> {
    let first = rows.first()?;
    let layout = layouts(kind).find(|layout| {
        let pattern = layout.spellings[0]
            .strip_prefix('/')
            .and_then(|rest| rest.strip_suffix('/'));
        pattern.is_some_and(|pattern| {
            let pattern = Regex::new(pattern).expect("a layout's pattern is valid");
            rows.iter()
                .take(CHECKED_ROWS)
                .all(|row| pattern.is_match(&row.cells.join("\t")))
        })
    })?;
    let mut cells: Vec<String> = columns(layout)
        .map(|(caption, _)| caption.to_owned())
        .collect();
    cells.resize(first.cells.len(), String::new());
    Some(GridRow {
        number: first.number,
        cells,
    })
}

fn layouts(kind: Kind) -> impl Iterator<Item = &'static Entry> {
    LAYOUTS
        .entries()
        .iter()
        .filter(move |layout| layout.meaning == kind.name())
}

fn columns(layout: &Entry) -> impl Iterator<Item = (&'static str, Option<&'static str>)> {
    let columns = layout
        .spellings
        .iter()
        .filter_map(|column| column.split_once('='));
    columns.map(|(caption, field)| {
        (
            caption.trim(),
            Some(field.trim()).filter(|field| !field.is_empty()),
        )
    })
}
