//! Shows how a file was understood, so that an administrator can correct it.

use super::reader::Table;
use crate::columns::Sample;
use crate::glossary::Glossary;
use crate::preview::{Column, FilePreview, PreviewRow};
use crate::reading::Reading;
use crate::source::Source;

const SAMPLES_PER_COLUMN: usize = 3;

/// A preview has this many rows.
pub(super) const PREVIEW_ROWS: usize = 8;

/// The file's columns that are not wholly blank. The list is empty if the file cannot be opened.
///
/// The columns of a form's export can be told only beside the catalogue and the roster, and are in
/// [`Contents::previews`](crate::Contents::previews).
pub fn columns(source: &Source, glossary: &Glossary) -> Vec<Column> {
    let table = Table::open(source, &mut Reading::new(glossary));
    table
        .map(|table| table.preview().columns)
        .unwrap_or_default()
}

impl Table<'_> {
    /// Records what a row became, if it is among those that are shown.
    pub(crate) fn describe(&self, index: usize, becomes: impl FnOnce() -> String) {
        if index < PREVIEW_ROWS {
            self.descriptions.borrow_mut().insert(index, becomes());
        }
    }

    pub(crate) fn preview(&self) -> FilePreview {
        self.preview_with(|_| None)
    }

    /// `reading` may say more about the column at a position than the name of its field does.
    pub(crate) fn preview_with(&self, reading: impl Fn(usize) -> Option<String>) -> FilePreview {
        let mut positions = Vec::new();
        let mut columns = Vec::new();
        for (position, caption) in self.header.captions.iter().enumerate() {
            let samples = self.samples(position);
            if samples.is_empty() && self.header.row.cell(position).is_empty() {
                continue;
            }
            let field = self.header.fields[position];
            positions.push(position);
            columns.push(Column {
                header: caption.clone(),
                field,
                samples,
                reading: reading(position)
                    .unwrap_or_else(|| field.unwrap_or("left out").replace('_', " ")),
            });
        }
        FilePreview {
            kind: self.source.kind,
            name: self.source.name.clone(),
            columns,
            rows: self.preview_rows(&positions),
        }
    }

    /// The first few distinct cells of the column at this position.
    fn samples(&self, position: usize) -> Vec<String> {
        let cells = Sample::of(self.rows(), position).cells.into_iter();
        cells.take(SAMPLES_PER_COLUMN).map(str::to_owned).collect()
    }

    /// The first rows, cut down to the columns at these positions.
    fn preview_rows(&self, positions: &[usize]) -> Vec<PreviewRow> {
        let descriptions = self.descriptions.borrow();
        let mut rows = Vec::new();
        for (index, row) in self.rows().iter().take(PREVIEW_ROWS).enumerate() {
            let cells = positions.iter().map(|&position| row.cell(position));
            rows.push(PreviewRow {
                number: row.number,
                cells: cells.map(str::to_owned).collect(),
                becomes: descriptions.get(&index).cloned().unwrap_or_default(),
            });
        }
        rows
    }
}
