//! Finds the header: which of a file's candidate grids holds the table, and on which row it starts.

use std::cmp::Reverse;

use crate::columns::{
    Confidence, FieldMatch, distinct_captions, match_caption, missing_fields, supplied_header,
};
use crate::glossary::{Glossary, GlossaryTerm, HEADER, Question, Topic};
use crate::grid::{Grid, GridRow};
use crate::kind::Kind;
use crate::names::{fold, has_digit, has_letter};
use crate::problem::{Problem, quoted_list};
use crate::source::Source;
use crate::vocabulary::FORMS;

/// The header is looked for among this many first rows, since titles and notes may stand above it.
const MAX_HEADER_DEPTH: usize = 30;

/// A row that might be the header. The candidate that sorts first is chosen, so the order of the
/// fields is the order of the criteria, and ties go to the first grid and the first row.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    missing_fields: usize,
    known_captions: Reverse<usize>,
    cells_with_letters: Reverse<usize>,
    filled_cells: Reverse<usize>,
    grid_index: usize,
    row_index: usize,
}

/// Returns the row that looks most like a header, and its grid cut down to the rows under it.
pub(super) fn split_at_header(
    source: &Source,
    glossary: &Glossary,
    mut grids: Vec<Grid>,
) -> Result<(GridRow, Grid), Problem> {
    let kind = source.kind;
    let chosen = glossary.answer(kind, Topic::Sheet);
    let is_chosen =
        |grid: &Grid| chosen.is_some() && grid.sheet_name.as_deref().map(fold) == chosen;
    if grids.iter().any(is_chosen) {
        grids.retain(is_chosen);
    }
    let candidates = header_candidates(kind, glossary, &grids);
    let Some(best) = candidates.iter().min() else {
        let columns = kind.required_columns().join(", ");
        let message = format!("is empty. It needs a header row with the columns: {columns}.");
        return Err(Problem::error(&source.name, message));
    };

    check_one_sheet_fits(source, &grids, &candidates, best)?;
    if best.missing_fields > 0
        && let Some((index, header)) = (grids.iter().enumerate())
            .find_map(|(index, grid)| Some((index, supplied_header(kind, &grid.rows)?)))
    {
        return Ok((header, grids.swap_remove(index)));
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

fn check_one_sheet_fits(
    source: &Source,
    grids: &[Grid],
    candidates: &[Candidate],
    best: &Candidate,
) -> Result<(), Problem> {
    // A form's export lacks the required columns, and is told by the other headers that it has.
    let fits = |other: &&Candidate| match best.missing_fields {
        0 => other.missing_fields == 0,
        _ => {
            source.kind == Kind::Ratings
                && best.known_captions.0 > 1
                && other.known_captions == best.known_captions
        }
    };
    let mut sheets: Vec<&str> = (candidates.iter().filter(fits))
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

/// A header of blank cells, if the file seems to have none: no row names the columns, and the first
/// has numbers in it. Its columns are then called `(column 1)` and so on, and no row is lost.
fn blank_header(
    kind: Kind,
    glossary: &Glossary,
    first: &GridRow,
    best: &Candidate,
) -> Option<GridRow> {
    let numbers = first.filled_cells().filter(|cell| has_digit(cell)).count();
    let is_defined = |cell: &str| glossary.meaning(kind, HEADER, cell).is_some();
    let lacks_header = kind == Kind::Courses
        && best.missing_fields == missing_fields(kind, glossary, &[]).len()
        && best.known_captions.0 < 2
        && numbers > 0
        && first.filled_cells().count() > 2
        && !first.filled_cells().any(is_defined);
    lacks_header.then(|| GridRow {
        number: first.number,
        cells: vec![String::new(); first.cells.len()],
    })
}

/// The first rows of each grid, as possible headers of a file of this kind.
fn header_candidates(kind: Kind, glossary: &Glossary, grids: &[Grid]) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for (grid_index, grid) in grids.iter().enumerate() {
        for row_index in 0..grid.rows.len().min(MAX_HEADER_DEPTH) {
            candidates.extend(Candidate::new(kind, glossary, grid, grid_index, row_index));
        }
    }
    candidates
}

impl Candidate {
    fn new(
        kind: Kind,
        glossary: &Glossary,
        grid: &Grid,
        grid_index: usize,
        row_index: usize,
    ) -> Option<Self> {
        let row = &grid.rows[row_index];
        let mut captions = distinct_captions(row);
        // A blank cell is no sign of a header, whatever the glossary says of its column.
        let mut cells = row.cells.iter();
        captions.retain(|_| cells.next().is_some_and(|cell| !cell.is_empty()));
        let mut fields: Vec<&str> = captions
            .iter()
            .filter_map(|caption| {
                // A cell of data such as "A" or "No" is too easily a short word of some language.
                let is_telling = |found: &FieldMatch| {
                    found.confidence >= Confidence::Usual || caption.chars().count() > 2
                };
                Some(
                    match_caption(kind, glossary, caption)
                        .filter(is_telling)?
                        .field,
                )
            })
            .collect();
        if kind == Kind::Ratings
            && captions
                .iter()
                .any(|caption| FORMS.means(caption, "timestamp"))
        {
            fields.push("timestamp");
        }
        // A caption in the glossary is a sign of the header even if its column is left out.
        let in_glossary = captions
            .iter()
            .filter(|caption| glossary.meaning(kind, HEADER, caption).is_some())
            .count();
        // A row of answers may hold a word such as "Course" or "Project", and be fuller than a
        // form's header, so below a full row, a header that lacks columns needs more proof.
        let missing_fields = missing_fields(kind, glossary, &fields).len();
        let is_below_full_row = grid.rows[..row_index]
            .iter()
            .any(|above| 2 * above.filled_cells().count() > row.cells.len().max(3));
        let names_students = ["timestamp", "student", "email", "name", "last_name"]
            .iter()
            .any(|field| fields.contains(field));
        let is_form = kind == Kind::Ratings && missing_fields > 0;
        let is_unproven = if is_form {
            !names_students
        } else {
            missing_fields > 0 && fields.len() + in_glossary < 2
        };
        if is_below_full_row && is_unproven {
            return None;
        }
        Some(Self {
            missing_fields: if is_form { 1 } else { missing_fields },
            known_captions: Reverse(fields.len() + in_glossary),
            cells_with_letters: Reverse(row.filled_cells().filter(|cell| has_letter(cell)).count()),
            filled_cells: Reverse(row.filled_cells().count()),
            grid_index,
            row_index,
        })
    }
}
