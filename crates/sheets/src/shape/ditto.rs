//! Ditto marks, which stand for the cell above them.

use crate::grid::GridRow;
use crate::source::MAX_FILE_BYTES;

const DITTO_MARKS: [&str; 10] = ["\"", "''", "〃", "”", "“", "„", "″", "-\"-", "ditto", "do."];

/// Replaces each ditto mark by the nearest cell above it that is not blank.
/// Returns false, part of the way through, if the copies would outgrow the limit on a file.
pub(super) fn expand_ditto_marks(rows: &mut [GridRow]) -> bool {
    let mut copied_bytes = 0;
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    // For each column, the last cell so far that is neither blank nor a mark.
    let mut last_filled: Vec<Option<&str>> = vec![None; width];
    for row in rows {
        for (cell, above) in row.cells.iter_mut().zip(&mut last_filled) {
            if cell.is_empty() {
                continue;
            }
            match above {
                Some(text) if is_ditto_mark(cell) => {
                    copied_bytes += text.len();
                    if copied_bytes > MAX_FILE_BYTES {
                        return false;
                    }
                    (*text).clone_into(cell);
                }
                _ => *above = Some(cell),
            }
        }
    }
    true
}

fn is_ditto_mark(cell: &str) -> bool {
    DITTO_MARKS
        .iter()
        .any(|mark| mark.eq_ignore_ascii_case(cell))
}
