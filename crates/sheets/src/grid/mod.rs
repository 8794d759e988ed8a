//! The second step of reading: from a file's bytes to rows of text.
//!
//! The format is told from the bytes and never from the file's name. Nothing here knows what the
//! columns mean.

mod delimited;
mod encoding;
mod hidden_rows;
mod limits;
mod rows;
mod workbook;

pub(crate) use limits::{MAX_COLUMNS, MAX_ROWS};
pub(crate) use rows::{Grid, GridRow, filled_cells_in_column};

use crate::problem::{Problem, Problems};
use crate::source::{MAX_FILE_BYTES, Source};
use limits::too_large;

/// The first bytes of a zip archive, which is what an XLSX workbook is.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";

/// The first bytes of an OLE compound file, which is what an XLS or an encrypted workbook is.
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xD0\xCF\x11\xE0";

/// The grids that the file could be: each sheet of a workbook, or the text split at each plausible
/// delimiter. The `shape` module picks the one with the best header.
pub(crate) fn candidates(source: &Source, problems: &mut Problems) -> Result<Vec<Grid>, Problem> {
    if source.bytes.len() > MAX_FILE_BYTES {
        let cause = format!("is over {} MB", MAX_FILE_BYTES >> 20);
        Err(too_large(source, &cause))
    } else if source.bytes.starts_with(ZIP_SIGNATURE) {
        workbook::sheets(source)
    } else if source.bytes.starts_with(COMPOUND_FILE_SIGNATURE) {
        let message =
            "is an old or password-protected workbook. Save it as a plain .xlsx or as CSV.";
        Err(Problem::error(&source.name, message))
    } else {
        delimited::candidates(source, problems)
    }
}
