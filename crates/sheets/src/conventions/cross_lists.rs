//! Cross-listings in an export's own words, such as `Also ART 410-01, HIS 410-01`.

use std::collections::HashMap;

use super::rows::{CodedRow, coded_rows};
use crate::names::{letters_and_digits, section_label};
use crate::table::Table;
use crate::vocabulary::TIMETABLE;

/// Rewrites each cell that names sections of the catalogue as a list of their labels.
pub(super) fn name_cross_listed_sections(table: &mut Table) {
    if table.has_own_names || !table.has_column("cross_list") {
        return;
    }
    let mut labels = HashMap::new();
    for CodedRow { index, code } in coded_rows(table) {
        let label = section_label(&code, table.text(index, "section"));
        labels.insert(letters_and_digits(&label), label);
        labels.insert(letters_and_digits(&code), code);
    }
    let lists: Vec<(usize, String)> = table
        .cells("cross_list")
        .filter_map(|(index, cell)| Some((index, list_of_labels(cell, &labels)?)))
        .collect();
    for (index, list) in lists {
        table.rewrite(index, "cross_list", list);
    }
}

/// The cell's names as a list, each spelt as in `labels`, which are keyed by their letters and
/// digits. `None` if there are several and none is known, since they may then be one group's name.
fn list_of_labels(cell: &str, labels: &HashMap<String, String>) -> Option<String> {
    let names = match cell.split_once(' ') {
        Some((first, rest)) if TIMETABLE.means(first, "see") => rest,
        _ => cell,
    };
    let mut has_known = false;
    let mut listed = Vec::new();
    for name in names
        .split([';', ',', '\n'])
        .filter(|name| !name.trim().is_empty())
    {
        let label = labels.get(&letters_and_digits(name));
        has_known |= label.is_some();
        listed.push(label.map_or(name.trim(), String::as_str));
    }
    (has_known || listed.len() == 1).then(|| listed.join("; "))
}
