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
