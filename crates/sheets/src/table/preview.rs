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
        let header = &self.header;
        let mut positions = Vec::new();
        let mut columns = Vec::new();
        for (position, caption) in header.captions.iter().enumerate() {
            let cells = Sample::of(self.rows(), position).cells;
            if cells.is_empty() && header.row.cells[position].is_empty() {
                continue;
            }
            let field = header.fields[position];
            positions.push(position);
            columns.push(Column {
                header: caption.clone(),
                field,
                samples: cells
                    .into_iter()
                    .take(SAMPLES_PER_COLUMN)
                    .map(str::to_owned)
                    .collect(),
                reading: reading(position)
                    .unwrap_or_else(|| field.unwrap_or("left out").replace('_', " ")),
            });
        }
        let descriptions = self.descriptions.borrow();
        let rows =
            (self.rows().iter().take(PREVIEW_ROWS).enumerate()).map(|(index, row)| PreviewRow {
                number: row.number,
                cells: positions
                    .iter()
                    .map(|&position| row.cell(position).to_owned())
                    .collect(),
                becomes: descriptions.get(&index).cloned().unwrap_or_default(),
            });
        FilePreview {
            kind: self.source.kind,
            name: self.source.name.clone(),
            columns,
            rows: rows.collect(),
        }
    }
}
