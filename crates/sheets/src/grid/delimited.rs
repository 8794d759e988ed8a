//! Reads CSV and its relatives, whose cells are separated by commas, semicolons, tabs or bars.

use std::iter::Peekable;
use std::str::Chars;

use super::encoding::decode;
use super::limits::{MAX_CELLS, MAX_ROWS, too_large};
use super::rows::{Grid, GridRow, clean_cell};
use crate::problem::{Problem, Problems};
use crate::source::Source;

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

/// The header is near the top, so a delimiter that this many first lines lack is not the file's.
const SAMPLED_LINES: usize = 100;

/// The file's text split at each delimiter that it may use.
pub(super) fn candidates(source: &Source, problems: &mut Problems) -> Result<Vec<Grid>, Problem> {
    let text = decode(source, problems)?
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    let count = |wanted: &[u8]| text.bytes().filter(|byte| wanted.contains(byte)).count();
    if count(b"\n") > MAX_ROWS || count(b"\n,;\t|") > MAX_CELLS {
        let cause = format!("has more than {MAX_ROWS} rows or {MAX_CELLS} cells");
        return Err(too_large(source, &cause));
    }
    let first_lines: Vec<&str> = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .take(SAMPLED_LINES)
        .collect();
    // The comma is always tried, since a file of one column has no delimiter at all.
    let is_plausible = |&delimiter: &char| {
        delimiter == ',' || first_lines.iter().any(|line| line.contains(delimiter))
    };
    Ok(DELIMITERS
        .into_iter()
        .filter(is_plausible)
        .map(|delimiter| split(&source.name, &text, delimiter))
        .collect())
}

fn split(file: &str, text: &str, delimiter: char) -> Grid {
    let scan = QuoteScan::new(text, delimiter);
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter as u8)
        .from_reader(scan.text.as_bytes());
    // Reading valid text from memory, with rows of any length, cannot fail.
    let records = reader.into_records().map_while(Result::ok);
    let rows = records
        .zip(scan.row_numbers)
        .map(|(record, number)| GridRow {
            number,
            cells: record.iter().map(clean_cell).collect(),
        })
        .filter(|row| row.filled_cells().next().is_some())
        .collect();
    let syntax_error = scan.unclosed_quote_row.map(|row| {
        let message =
            "a cell opens with a quotation mark that is never closed. Close it or remove it.";
        Problem::error(file, message).at_row(row)
    });
    Grid {
        rows,
        point_may_group: delimiter == ';',
        syntax_error,
        ..Grid::default()
    }
}

/// A pass over the text before the `csv` crate's, for what that crate passes over in silence:
/// blank lines, spaces before an opening quote, and quotes that are never closed.
struct QuoteScan {
    /// The text without spaces before opening quotes, and with `〃` for each bare ditto mark.
    text: String,
    /// The row number of each record, counting the blank lines between records.
    row_numbers: Vec<usize>,
    /// The first row with an opening quote that swallows the rows after it.
    unclosed_quote_row: Option<usize>,
}

impl QuoteScan {
    fn new(text: &str, delimiter: char) -> Self {
        let mut scan = Self {
            text: String::with_capacity(text.len()),
            row_numbers: Vec::new(),
            unclosed_quote_row: None,
        };
        let mut row = 1;
        let mut cell_start = 0;
        let mut rest = text.chars().peekable();
        while let Some(next) = rest.next() {
            if next != '\n' && scan.row_numbers.last() != Some(&row) {
                scan.row_numbers.push(row);
            }
            if next == '"' && scan.text[cell_start..].bytes().all(|byte| byte == b' ') {
                scan.text.truncate(cell_start);
                if is_ditto_mark(rest.clone(), delimiter) {
                    scan.text.push('〃');
                } else if !scan.copy_quoted_cell(&mut rest, delimiter) {
                    scan.unclosed_quote_row.get_or_insert(row);
                }
                continue;
            }
            scan.text.push(next);
            if next == delimiter || next == '\n' {
                cell_start = scan.text.len();
            }
            if next == '\n' {
                row += 1;
            }
        }
        scan
    }

    /// Copies a cell whose opening quote has just been read, and says whether it is properly
    /// closed. A quote on a later line that does not end a cell is not taken to close this one: it
    /// more likely opens another.
    fn copy_quoted_cell(&mut self, rest: &mut Peekable<Chars>, delimiter: char) -> bool {
        self.text.push('"');
        let mut spans_lines = false;
        while let Some(next) = rest.next() {
            self.text.push(next);
            spans_lines |= next == '\n';
            if next != '"' {
                continue;
            }
            // A doubled quote stands for a quote inside the cell.
            if rest.next_if_eq(&'"').is_some() {
                self.text.push('"');
                continue;
            }
            let ends_cell = rest
                .peek()
                .is_none_or(|after| [delimiter, '\n', ' '].contains(after));
            return ends_cell || !spans_lines;
        }
        false
    }
}

/// Whether a quote at the start of a cell, with `rest` after it, is a ditto mark that was typed
/// bare. It must end its cell, and the next quote, if any, must start a cell, so that it cannot be
/// closing this one.
fn is_ditto_mark(mut rest: Peekable<Chars>, delimiter: char) -> bool {
    let is_cell_boundary = |c: char| c == delimiter || c == '\n';
    if rest.peek().is_some_and(|&next| !is_cell_boundary(next)) {
        return false;
    }
    // A cell may open with a line break. The line after a ditto mark is a row, and has delimiters.
    let mut next_line = rest
        .clone()
        .skip_while(|&c| c == '\n')
        .take_while(|&c| c != '\n')
        .peekable();
    if rest.peek() == Some(&'\n')
        && next_line.peek().is_some()
        && next_line.all(|c| c != delimiter)
        && rest.clone().any(|c| c == '"')
    {
        return false;
    }
    let mut adjacent_pairs = rest.clone().zip(rest.skip(1));
    let next_quote = adjacent_pairs.find(|&(_, second)| second == '"');
    next_quote.is_none_or(|(before_quote, _)| is_cell_boundary(before_quote))
}
