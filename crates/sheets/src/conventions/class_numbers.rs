//! Class numbers, such as Banner's CRN, that tell apart sections of the same name.

use std::collections::{HashMap, HashSet};

use super::rows::{CodedRow, coded_rows};
use crate::glossary::Topic;
use crate::table::Table;

/// Where rows of one course and section have different class numbers, they are different sections,
/// and the numbers tell them apart.
pub(super) fn name_sections_by_class_number(table: &mut Table) {
    if !table.has_column("class_number") || table.answer(Topic::Repeats).is_some() {
        return;
    }
    for index in rows_to_rename(table) {
        let section = table.text(index, "section");
        let name = format!("{section} {}", table.text(index, "class_number"));
        table.rewrite(index, "section", name.trim());
    }
}

/// The rows whose course, section and type have several class numbers. If the file names no
/// sections and repeats a course, all its rows are renamed, so that they are named alike.
fn rows_to_rename(table: &Table) -> Vec<usize> {
    let rows = coded_rows(table);
    let key = |row: &CodedRow| (row.section_key(table), table.text(row.index, "type"));
    let mut numbers_by_key: HashMap<_, HashSet<&str>> = HashMap::new();
    for row in &rows {
        let numbers = numbers_by_key.entry(key(row)).or_default();
        let number = table.text(row.index, "class_number");
        if !number.is_empty() {
            numbers.insert(number);
        }
    }
    let has_no_sections = table.column_values("section").next().is_none();
    let renames_all = has_no_sections && numbers_by_key.len() < rows.len();
    rows.iter()
        .filter(|row| renames_all || numbers_by_key[&key(row)].len() > 1)
        .map(|row| row.index)
        .collect()
}
