//! Text that is special to spreadsheets: formulas, which exported text must never become (CSV
//! injection), and the error values that a failed formula leaves.

/// The error values of Excel and its relatives, without their `#`, in several languages.
const ERROR_VALUES: [&str; 18] = [
    "N/A", "REF!", "VALUE!", "DIV/0!", "NAME?", "NUM!", "NULL!", "SPILL!", "CALC!", "ERROR!", "NV",
    "BEZUG!", "WERT!", "N/D", "VALEUR!", "VALOR!", "¡REF!", "¡VALOR!",
];

/// Completes a sentence that starts with an error value.
pub(crate) const IS_AN_ERROR_VALUE: &str =
    "is a spreadsheet's error, and says nothing. Repair its formula, or write the value.";

/// Whether the cell is an error value, or the row of `#` that stands for a cell too narrow to show.
pub(crate) fn is_error_value(cell: &str) -> bool {
    cell.strip_prefix('#').is_some_and(|rest| {
        ERROR_VALUES.contains(&rest) || (rest.len() > 2 && rest.bytes().all(|byte| byte == b'#'))
    })
}

/// Puts an apostrophe before a cell that a spreadsheet would run as a formula.
pub(crate) fn escape_formula(cell: String) -> String {
    if looks_like_formula(&cell) {
        format!("'{cell}")
    } else {
        cell
    }
}

/// Removes the apostrophe that [`escape_formula`] adds, so that an exported file reads back.
/// Other programs write `="007"` to keep a spreadsheet from dropping zeros, which is read as `007`.
pub(crate) fn unescape_formula(cell: &str) -> &str {
    if let Some(text) = cell
        .strip_prefix("=\"")
        .and_then(|rest| rest.strip_suffix('"'))
        && !text.contains('"')
    {
        return text.trim();
    }
    match cell.strip_prefix('\'') {
        Some(rest) if looks_like_formula(rest) => rest,
        _ => cell,
    }
}

fn looks_like_formula(cell: &str) -> bool {
    cell.starts_with(['=', '+', '-', '@', '\t', '\r'])
}
