//! Finds the header: which of a file's candidate grids holds the table, and on which row it starts.

use super::candidate::{Candidate, header_candidates};
use crate::columns::{missing_fields, supplied_header};
use crate::glossary::{Glossary, GlossaryTerm, HEADER, Question, Topic};
use crate::grid::{Grid, GridRow};
use crate::kind::Kind;
use crate::names::{fold, has_digit};
use crate::problem::{Problem, quoted_list};
use crate::source::Source;

/// A first row with fewer filled cells may be a title, and does not show that a header is lacking.
const MIN_CELLS_OF_DATA_ROW: usize = 3;

/// Returns the row that looks most like a header, and its grid cut down to the rows under it.
pub(super) fn split_at_header(
    source: &Source,
    glossary: &Glossary,
    mut grids: Vec<Grid>,
) -> Result<(GridRow, Grid), Problem> {
    let kind = source.kind;
    keep_chosen_sheet(kind, glossary, &mut grids);
    let candidates = header_candidates(kind, glossary, &grids);
    let Some(best) = candidates.iter().min() else {
        let columns = kind.required_columns().join(", ");
        let message = format!("is empty. It needs a header row with the columns: {columns}.");
        return Err(Problem::error(&source.name, message));
    };

    check_one_sheet_fits(source, &grids, &candidates, best)?;
    if best.missing_fields > 0 {
        for (index, grid) in grids.iter().enumerate() {
            if let Some(header) = supplied_header(kind, &grid.rows) {
                return Ok((header, grids.swap_remove(index)));
            }
        }
    }

    let mut grid = grids.swap_remove(best.grid_index);
    if let Some(error) = grid.syntax_error.take() {
        return Err(error);
    }
    if let Some(header) = blank_header(kind, glossary, &grid.rows[0], best) {
        return Ok((header, grid));
    }
    let header_row = grid.rows.drain(..=best.row_index).next_back();
    Ok((header_row.expect("the header is one of the rows"), grid))
}

/// Drops the other sheets, if the glossary names one that the workbook has.
fn keep_chosen_sheet(kind: Kind, glossary: &Glossary, grids: &mut Vec<Grid>) {
    let Some(chosen) = glossary.answer(kind, Topic::Sheet) else {
        return;
    };
    let is_chosen = |grid: &Grid| {
        grid.sheet_name
            .as_deref()
            .is_some_and(|name| fold(name) == chosen)
    };
    if grids.iter().any(is_chosen) {
        grids.retain(is_chosen);
    }
}

/// Asks which sheet to read, if several have a header as good as the best.
fn check_one_sheet_fits(
    source: &Source,
    grids: &[Grid],
    candidates: &[Candidate],
    best: &Candidate,
) -> Result<(), Problem> {
    let mut sheets: Vec<&str> = candidates
        .iter()
        .filter(|other| fits_as_well(source.kind, other, best))
        .filter_map(|other| grids[other.grid_index].sheet_name.as_deref())
        .collect();
    sheets.dedup();
    if sheets.len() < 2 {
        return Ok(());
    }
    let message = format!(
        "has several sheets that look like {}: {}. Keep one, or say which to read.",
        source.kind.name(),
        quoted_list(&sheets)
    );
    let question = Question::from(GlossaryTerm::topic(source.kind, Topic::Sheet));
    Err(Problem::error(&source.name, message).asking(question.with_options(sheets)))
}

/// Whether a row fits the kind of file as well as the best one does.
fn fits_as_well(kind: Kind, other: &Candidate, best: &Candidate) -> bool {
    if best.missing_fields == 0 {
        return other.missing_fields == 0;
    }
    // A form's export lacks the required columns, and is told by the other captions that it has.
    kind == Kind::Ratings
        && best.has_several_known_captions()
        && other.known_captions == best.known_captions
}

/// A header of blank cells, if the file seems to have none: no row names the columns, and the first
/// has numbers in it. Its columns are then called `(column 1)` and so on, and no row is lost.
fn blank_header(
    kind: Kind,
    glossary: &Glossary,
    first: &GridRow,
    best: &Candidate,
) -> Option<GridRow> {
    let is_defined = |cell: &str| glossary.meaning(kind, HEADER, cell).is_some();
    let names_no_columns = best.missing_fields == missing_fields(kind, glossary, &[]).len()
        && !best.has_several_known_captions();
    let starts_with_data = first.filled_cells().any(has_digit)
        && first.filled_cells().count() >= MIN_CELLS_OF_DATA_ROW
        && !first.filled_cells().any(is_defined);
    let lacks_header = kind == Kind::Courses && names_no_columns && starts_with_data;
    lacks_header.then(|| GridRow {
        number: first.number,
        cells: vec![String::new(); first.cells.len()],
    })
}
