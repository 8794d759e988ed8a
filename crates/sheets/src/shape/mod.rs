//! The third step of reading: from a file's grids to one header with rows under it.
//!
//! - `locate` finds the header row, among the file's sheets or possible delimiters, by the scores
//!   that `candidate` gives.
//! - `header_rows` joins a header of several rows into one.
//! - `ditto` fills in the cells that stand for the one above them.

mod candidate;
mod ditto;
mod header_rows;
mod locate;

use crate::glossary::{Glossary, GlossaryTerm, Topic};
use crate::grid::{self, Grid, GridRow};
use crate::kind::Kind;
use crate::problem::{Problem, Problems};
use crate::source::Source;
use crate::vocabulary::PEOPLE;

/// The most students of one round.
pub(crate) const MAX_STUDENTS: usize = 200_000;

/// The most rows of a catalogue or a glossary.
const MAX_CATALOGUE_ROWS: usize = 100_000;

/// A name such as "Example, Alfa" has a comma of its own, so it takes this many to show a whole
/// row.
const MIN_TELLING_SEPARATORS: usize = 3;

/// Returns the file's header row, and the grid of the rows under it that hold data.
pub(crate) fn header_and_body(
    source: &Source,
    glossary: &Glossary,
    problems: &mut Problems,
) -> Result<(GridRow, Grid), Problem> {
    let grids = grid::candidates(source, problems)?;
    let (mut header, mut body) = locate::split_at_header(source, glossary, grids)?;
    header_rows::complete(source.kind, &mut header, &mut body.rows);
    body.rows.retain(|row| !repeats_header(row, &header));
    let max_rows = max_rows(source.kind);
    if body.rows.len() > max_rows {
        let message = format!("has more than {max_rows} rows. Split it into several rounds.");
        return Err(Problem::error(&source.name, message));
    }
    check_rows_are_split(source, &header, &body.rows)?;
    if !ditto::expand_ditto_marks(&mut body.rows) {
        let message = "is too large once its ditto marks are filled in. \
                       Remove the columns that are not needed.";
        return Err(Problem::error(&source.name, message));
    }
    problems.extend(settle_hidden_rows(source, glossary, &mut body));
    Ok((header, body))
}

/// Whether a learning platform or a form tool has put the row there for its own ends, as Canvas
/// does with "Points Possible" and its test student.
pub(crate) fn is_nobody(row: &GridRow) -> bool {
    row.filled_cells().any(|cell| PEOPLE.means(cell, "nobody"))
}

/// A spreadsheet that opens a file with the wrong separator saves each row as one cell in quotation
/// marks, and may leave the header alone.
fn check_rows_are_split(
    source: &Source,
    header: &GridRow,
    rows: &[GridRow],
) -> Result<(), Problem> {
    let separators = header.filled_cells().count().saturating_sub(1);
    let is_one_cell = |row: &&GridRow| {
        row.filled_cells().count() == 1 && row.cell(0).matches([',', ';']).count() >= separators
    };
    let unsplit: Vec<&GridRow> = rows.iter().filter(is_one_cell).collect();
    if separators < MIN_TELLING_SEPARATORS || 2 * unsplit.len() <= rows.len() {
        return Ok(());
    }
    let message = "has all its columns in one cell, as most rows do. Export the file again, and do \
                   not save it from a spreadsheet that shows it in one column.";
    Err(Problem::error(&source.name, message).at_row(unsplit[0].number))
}

/// Whether the row is the header again, as at the top of each page of a printed catalogue.
fn repeats_header(row: &GridRow, header: &GridRow) -> bool {
    let mut pairs = row.cells.iter().zip(&header.cells);
    row.cells.len() >= header.cells.len()
        && pairs.all(|(cell, caption)| cell.eq_ignore_ascii_case(caption))
}

fn max_rows(kind: Kind) -> usize {
    match kind {
        Kind::Courses | Kind::Glossary => MAX_CATALOGUE_ROWS,
        Kind::Students => MAX_STUDENTS,
        _ => grid::MAX_ROWS,
    }
}

/// A row may be hidden because it no longer counts, or only by a filter that was left on. Until the
/// administrator says which, the rows are kept and this returns the question.
fn settle_hidden_rows(source: &Source, glossary: &Glossary, body: &mut Grid) -> Option<Problem> {
    let is_hidden = |row: &GridRow| body.hidden_rows.binary_search(&row.number).is_ok();
    let first = body.rows.iter().find(|row| is_hidden(row))?.number;
    match glossary.answer(source.kind, Topic::HiddenRows).as_deref() {
        Some("leave out") => body.rows.retain(|row| !is_hidden(row)),
        None if source.kind != Kind::Glossary => {
            let count = body.rows.iter().filter(|row| is_hidden(row)).count();
            let message = format!(
                "is hidden in the workbook (hidden rows: {count}). \
                 Say whether to read hidden rows, or show or delete them."
            );
            let question = GlossaryTerm::topic(source.kind, Topic::HiddenRows);
            let error = Problem::error(&source.name, message).at_row(first);
            return Some(error.asking(question));
        }
        _ => {}
    }
    None
}
