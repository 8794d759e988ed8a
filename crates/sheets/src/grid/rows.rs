//! Rows of text, which is what every file format is read into.

use std::borrow::Cow;

use crate::cells::unescape_formula;
use crate::problem::Problem;

/// Control characters, and a workbook's escapes for them, which survive in files made from one.
const CONTROL_CHARACTERS: [(&str, &str); 7] = [
    ("_x0000_", ""),
    ("_x0009_", " "),
    ("_x000A_", "\n"),
    ("_x000D_", "\r"),
    ("\0", ""),
    ("\r\n", "\n"),
    ("\r", "\n"),
];

/// One sheet of a workbook, or a text file split at one delimiter.
#[derive(Default)]
pub(crate) struct Grid {
    /// The sheet's name. A text file has none.
    pub(crate) sheet_name: Option<String>,
    /// The numbers of the rows that the workbook hides, in rising order.
    pub(crate) hidden_rows: Vec<usize>,
    /// The rows that are not wholly blank.
    pub(crate) rows: Vec<GridRow>,
    /// Whether `1.234` may mean 1234. Countries that write numbers so put semicolons between cells.
    pub(crate) point_may_group: bool,
    /// A syntax error, which is reported only if this candidate is the one that is chosen.
    pub(crate) syntax_error: Option<Problem>,
}

#[derive(Clone)]
pub(crate) struct GridRow {
    /// The row's number as a spreadsheet shows it, from 1.
    pub(crate) number: usize,
    pub(crate) cells: Vec<String>,
}

impl GridRow {
    /// The cell at this position, which is blank past the end of the row.
    pub(crate) fn cell(&self, position: usize) -> &str {
        self.cells.get(position).map_or("", String::as_str)
    }

    /// The cells that are not blank.
    pub(crate) fn filled_cells(&self) -> impl Iterator<Item = &str> {
        let cells = self.cells.iter().map(String::as_str);
        cells.filter(|cell| !cell.is_empty())
    }
}

/// The cells that are not blank in the column at this position.
pub(crate) fn filled_cells_in_column(
    rows: &[GridRow],
    position: usize,
) -> impl Iterator<Item = &str> {
    rows.iter()
        .filter_map(move |row| row.cells.get(position))
        .map(String::as_str)
        .filter(|cell| !cell.is_empty())
}

/// Trims invisible characters, and the marks that keep text from being taken for a formula.
pub(super) fn clean_cell(cell: &str) -> String {
    let is_invisible = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
    let mut cell = Cow::Borrowed(cell);
    if cell.contains(['\0', '\r']) || cell.contains("_x000") {
        for (written, meant) in CONTROL_CHARACTERS {
            cell = cell.replace(written, meant).into();
        }
    }
    unescape_formula(cell.trim_matches(is_invisible)).to_owned()
}
