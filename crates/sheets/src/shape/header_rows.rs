//! Headers that take several rows, as those of Qualtrics and SurveyMonkey do.

use crate::grid::{GridRow, MAX_COLUMNS};
use crate::kind::Kind;
use crate::names::{has_letter, letters_and_digits};
use crate::vocabulary::FORMS;

/// How each cell of the last header row of a Qualtrics export starts.
const IMPORT_ID: &str = "{\"ImportId\"";

/// A question is repeated for each of its columns, so it is cut to this length.
const MAX_QUESTION_CHARS: usize = 300;

/// One cell of data may spell its caption by chance, but this many do not.
const MIN_RESTATED_CAPTIONS: usize = 2;

/// Moves the rows that are still part of the header out of `rows`, and into `header`.
pub(super) fn complete(kind: Kind, header: &mut GridRow, rows: &mut Vec<GridRow>) {
    if kind != Kind::Ratings {
        return;
    }
    let is_import_ids = |row: &GridRow| row.filled_cells().any(|cell| cell.starts_with(IMPORT_ID));
    let has_import_ids = rows.get(1).is_some_and(is_import_ids);
    if has_import_ids || rows.first().is_some_and(|row| restates(row, header)) {
        // The first row has the questions' short names, and the second has their text.
        *header = rows.remove(0);
    } else if rows.first().is_some_and(|row| names_options(row, header)) {
        add_options(header, &rows.remove(0));
    }
    if rows.first().is_some_and(is_import_ids) {
        rows.remove(0);
    }
}

/// Whether the row spells several of the header's cells in another way.
fn restates(row: &GridRow, header: &GridRow) -> bool {
    let pairs = row.cells.iter().zip(&header.cells);
    let is_same = |(cell, caption): &(&String, &String)| {
        has_letter(cell)
            && cell != caption
            && letters_and_digits(cell) == letters_and_digits(caption)
    };
    pairs.filter(is_same).count() >= MIN_RESTATED_CAPTIONS
}

/// Whether the row names the options of questions that span several columns. It then has text
/// where the header has none, and is blank in the first column and under the timestamps.
fn names_options(row: &GridRow, header: &GridRow) -> bool {
    let pairs = || row.cells.iter().zip(&header.cells);
    let has_timestamp =
        pairs().any(|(cell, caption)| !cell.is_empty() && FORMS.means(caption, "timestamp"));
    let fills_a_gap = pairs().any(|(cell, caption)| has_letter(cell) && caption.is_empty());
    row.cell(0).is_empty() && !has_timestamp && fills_a_gap
}

/// Writes each header as "Question [Option]", which is how other form tools save a grid.
fn add_options(header: &mut GridRow, options: &GridRow) {
    let mut question = String::new();
    let pairs = header.cells.iter_mut().zip(&options.cells);
    for (caption, option) in pairs.take(MAX_COLUMNS) {
        if !caption.is_empty() {
            question = caption.chars().take(MAX_QUESTION_CHARS).collect();
        }
        let is_placeholder = option.is_empty() || option.ends_with("Response");
        if !is_placeholder {
            *caption = format!("{question} [{option}]");
        }
    }
}
