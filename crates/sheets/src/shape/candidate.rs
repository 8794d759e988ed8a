//! Scores the first rows of a file's grids as possible headers.

use std::cmp::Reverse;

use crate::columns::{Confidence, distinct_captions, match_caption, missing_fields};
use crate::glossary::{Glossary, HEADER};
use crate::grid::{Grid, GridRow};
use crate::kind::Kind;
use crate::names::has_letter;
use crate::vocabulary::FORMS;

/// The header is looked for among this many first rows, since titles and notes may stand above it.
const MAX_HEADER_DEPTH: usize = 30;

/// Fewer known captions in one row may be there by chance.
const MIN_KNOWN_CAPTIONS: usize = 2;

/// A shorter cell of data, such as "A" or "No", is too easily a caption in some language.
const MIN_UNUSUAL_CAPTION_CHARS: usize = 3;

/// A row with fewer filled cells is a title or a note, however narrow the table.
const MIN_CELLS_OF_FULL_ROW: usize = 2;

/// A form's header has one of these, to say who answered or when.
const RESPONDENT_FIELDS: [&str; 5] = ["timestamp", "student", "email", "name", "last_name"];

/// A row that might be the header. The candidate that sorts first is chosen, so the order of the
/// fields is the order of the criteria, and ties go to the first grid and the first row.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    pub(super) missing_fields: usize,
    pub(super) known_captions: Reverse<usize>,
    cells_with_letters: Reverse<usize>,
    filled_cells: Reverse<usize>,
    pub(super) grid_index: usize,
    pub(super) row_index: usize,
}

/// The first rows of each grid, as possible headers of a file of this kind.
pub(super) fn header_candidates(kind: Kind, glossary: &Glossary, grids: &[Grid]) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for (grid_index, grid) in grids.iter().enumerate() {
        for row_index in 0..grid.rows.len().min(MAX_HEADER_DEPTH) {
            candidates.extend(Candidate::new(kind, glossary, grid, grid_index, row_index));
        }
    }
    candidates
}

impl Candidate {
    /// Scores a row, or returns `None` if it is more likely a row of data.
    fn new(
        kind: Kind,
        glossary: &Glossary,
        grid: &Grid,
        grid_index: usize,
        row_index: usize,
    ) -> Option<Self> {
        let row = &grid.rows[row_index];
        let captions = filled_captions(row);
        let fields = named_fields(kind, glossary, &captions);
        // A caption in the glossary is a sign of the header even if its column is left out.
        let in_glossary = captions
            .iter()
            .filter(|caption| glossary.meaning(kind, HEADER, caption).is_some())
            .count();
        let known_captions = fields.len() + in_glossary;
        let missing_fields = missing_fields(kind, glossary, &fields).len();
        let is_form = kind == Kind::Ratings && missing_fields > 0;

        // A row of answers may hold a word such as "Course" or "Project", and be fuller than a
        // form's header, so below a full row, a header that lacks columns needs more proof.
        let is_proven = if is_form {
            RESPONDENT_FIELDS.iter().any(|field| fields.contains(field))
        } else {
            missing_fields == 0 || known_captions >= MIN_KNOWN_CAPTIONS
        };
        let mut rows_above = grid.rows[..row_index].iter();
        if !is_proven && rows_above.any(|above| is_full(above, row.cells.len())) {
            return None;
        }
        Some(Self {
            missing_fields: if is_form { 1 } else { missing_fields },
            known_captions: Reverse(known_captions),
            cells_with_letters: Reverse(row.filled_cells().filter(|cell| has_letter(cell)).count()),
            filled_cells: Reverse(row.filled_cells().count()),
            grid_index,
            row_index,
        })
    }

    /// Whether the row has more known captions than chance would give it.
    pub(super) fn has_several_known_captions(&self) -> bool {
        self.known_captions.0 >= MIN_KNOWN_CAPTIONS
    }
}

/// The captions of the row's filled cells. A blank cell is no sign of a header, whatever the
/// glossary says of its column.
fn filled_captions(row: &GridRow) -> Vec<String> {
    distinct_captions(row)
        .into_iter()
        .zip(&row.cells)
        .filter(|(_, cell)| !cell.is_empty())
        .map(|(caption, _)| caption)
        .collect()
}

/// The fields that the captions name, with a form's timestamp counted as one.
fn named_fields(kind: Kind, glossary: &Glossary, captions: &[String]) -> Vec<&'static str> {
    let mut fields = Vec::new();
    for caption in captions {
        let Some(found) = match_caption(kind, glossary, caption) else {
            continue;
        };
        let is_long_enough = caption.chars().count() >= MIN_UNUSUAL_CAPTION_CHARS;
        if found.confidence >= Confidence::Usual || is_long_enough {
            fields.push(found.field);
        }
    }
    let is_timestamp = |caption: &String| FORMS.means(caption, "timestamp");
    if kind == Kind::Ratings && captions.iter().any(is_timestamp) {
        fields.push("timestamp");
    }
    fields
}

/// Whether the row fills more than half of a table of this width.
fn is_full(row: &GridRow, width: usize) -> bool {
    let filled = row.filled_cells().count();
    filled >= MIN_CELLS_OF_FULL_ROW && 2 * filled > width
}
