//! Cross-listings in an export's own words, such as `Also ART 410-01, HIS 410-01`.

use std::collections::HashMap;

use super::codes::coded_rows;
use crate::names::{letters_and_digits, section_label};
use crate::table::Table;
use crate::vocabulary::TIMETABLE;

/// Rewrites each cell that names sections of the catalogue as a list of their labels.
pub(super) fn name_cross_listed_sections(table: &mut Table) {
    if table.has_own_names || !table.has_column("cross_list") {
        return;
    }
    let mut labels = HashMap::new();
    for (index, code) in coded_rows(table) {
        let label = section_label(&code, table.text(index, "section"));
        labels.insert(letters_and_digits(&label), label);
        labels.insert(letters_and_digits(&code), code);
    }
    let rewrite = |(index, cell): (usize, &str)| {
        let names = match cell.split_once(' ') {
            Some((first, rest)) if TIMETABLE.means(first, "see") => rest,
            _ => cell,
        };
        let label = |name: &str| labels.get(&letters_and_digits(name)).cloned();
        let names = names
            .split([';', ',', '\n'])
            .filter(|name| !name.trim().is_empty());
        let has_known = names.clone().any(|name| label(name).is_some());
        let listed: Vec<String> = names
            .map(|name| label(name).unwrap_or_else(|| name.trim().to_owned()))
            .collect();
        (has_known || listed.len() == 1).then(|| (index, listed.join("; ")))
    };
    for (index, cell) in table
        .cells("cross_list")
        .filter_map(rewrite)
        .collect::<Vec<_>>()
    {
        table.rewrite(index, "cross_list", cell);
    }
}
