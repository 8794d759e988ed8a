//! Recognises the exports of known systems, by the vocabulary of layouts.

use regex::Regex;

use crate::grid::GridRow;
use crate::kind::Kind;
use crate::vocabulary::{Entry, LAYOUTS};

/// This many first rows must match a layout that has no header.
const CHECKED_ROWS: usize = 20;

/// One column of a known system's export.
pub(crate) struct LayoutColumn {
    pub(super) caption: &'static str,
    /// The field that it holds, or `None` if it is left out.
    pub(super) field: Option<&'static str>,
}

/// The columns that the file's layout names, if it has a known layout.
pub(crate) fn layout_fields(kind: Kind, captions: &[String]) -> Option<Vec<LayoutColumn>> {
    let has_caption = |wanted: &str| {
        captions
            .iter()
            .any(|caption| caption.eq_ignore_ascii_case(wanted))
    };
    layouts(kind)
        .map(|layout| columns(layout).collect::<Vec<_>>())
        .find(|columns| columns.iter().all(|column| has_caption(column.caption)))
}

/// The header that the rows would have, if they are a known export that has none.
pub(crate) fn supplied_header(kind: Kind, rows: &[GridRow]) -> Option<GridRow> {
    let first = rows.first()?;
    let layout = layouts(kind).find(|layout| matches_pattern(layout, rows))?;
    let mut cells: Vec<String> = columns(layout)
        .map(|column| column.caption.to_owned())
        .collect();
    cells.resize(first.cells.len(), String::new());
    Some(GridRow {
        number: first.number,
        cells,
    })
}

/// Whether the layout opens with a pattern between slashes, which the first rows all match.
fn matches_pattern(layout: &Entry, rows: &[GridRow]) -> bool {
    let pattern = layout.spellings[0]
        .strip_prefix('/')
        .and_then(|rest| rest.strip_suffix('/'));
    let Some(pattern) = pattern else {
        return false;
    };
    let pattern = Regex::new(pattern).expect("a layout's pattern is valid");
    rows.iter()
        .take(CHECKED_ROWS)
        .all(|row| pattern.is_match(&row.cells.join("\t")))
}

fn layouts(kind: Kind) -> impl Iterator<Item = &'static Entry> {
    LAYOUTS
        .entries()
        .iter()
        .filter(move |layout| layout.meaning == kind.name())
}

/// The layout's columns, each of which is written `caption = field`.
fn columns(layout: &Entry) -> impl Iterator<Item = LayoutColumn> {
    layout
        .spellings
        .iter()
        .filter_map(|column| column.split_once('='))
        .map(|(caption, field)| LayoutColumn {
            caption: caption.trim(),
            field: Some(field.trim()).filter(|field| !field.is_empty()),
        })
}
