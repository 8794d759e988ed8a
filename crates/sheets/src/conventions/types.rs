//! A column of types, such as `LEC` and `LAB`. Unlike Allot's own `component`, it also marks exams
//! and ways of attending, and a section's name need be unique only within its type.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::codes::{coded_rows, leave_out_section};
use super::status::is_cancelled;
use crate::names::fold;
use crate::table::Table;
use crate::vocabulary::COMPONENTS;

/// The components that are often the whole of a course.
const MAIN_COMPONENTS: [&str; 3] = ["seminar", "studio", "workshop"];

/// An exam has its own row in some exports, but does not recur every week.
pub(super) fn leave_out_exams(table: &mut Table) {
    let is_exam = |index: usize| COMPONENTS.means(table.text(index, "type"), "exam");
    let rows = coded_rows(table);
    let taught: HashSet<&String> = rows
        .iter()
        .filter(|(index, _)| !is_exam(*index))
        .map(|(_, code)| code)
        .collect();
    // A course that has no other row is one that is assessed by an exam.
    let assessed: HashSet<usize> = rows
        .iter()
        .filter(|(_, code)| !taught.contains(code))
        .map(|&(index, _)| index)
        .collect();
    let exams: Vec<usize> = table
        .cells("type")
        .map(|(index, _)| index)
        .filter(|&index| is_exam(index) && !assessed.contains(&index))
        .collect();
    for index in exams {
        leave_out_section(table, index, "it is an exam");
    }
}

/// Gives a component to each row of a course that has sections of several types.
pub(super) fn name_components(table: &mut Table) {
    if !table.has_column("type") {
        return;
    }
    let mut courses: HashMap<String, BTreeMap<String, Vec<usize>>> = HashMap::new();
    for (index, code) in coded_rows(table) {
        let component = component_of(table.text(index, "type"));
        courses
            .entry(fold(&code))
            .or_default()
            .entry(component)
            .or_default()
            .push(index);
    }
    for mut components in courses.into_values() {
        // A seminar or a studio is a further component only beside a lecture that is called one.
        let is_called_lecture =
            |&index: &usize| COMPONENTS.means(table.text(index, "type"), "lecture");
        if !components
            .get("lecture")
            .is_some_and(|rows| rows.iter().any(is_called_lecture))
        {
            for name in MAIN_COMPONENTS {
                let rows = components.remove(name).unwrap_or_default();
                components
                    .entry("lecture".to_owned())
                    .or_default()
                    .extend(rows);
            }
            components.retain(|_, rows| !rows.is_empty());
        }
        let is_offered = |rows: &&Vec<usize>| rows.iter().any(|&index| !is_cancelled(table, index));
        if components.values().filter(is_offered).count() > 1 {
            name_components_of_course(table, &components);
        }
    }
}

/// A type that is not known is taken for another way of attending the lecture, since requiring it
/// of every student would be the greater mistake.
fn component_of(cell: &str) -> String {
    let first_word = cell.split([' ', '-', ':']).next().unwrap_or_default();
    match COMPONENTS
        .meaning(cell)
        .or_else(|| COMPONENTS.meaning(first_word))
    {
        None | Some("alternative") => "lecture".to_owned(),
        Some(component) => component.to_owned(),
    }
}

fn name_components_of_course(table: &mut Table, components: &BTreeMap<String, Vec<usize>>) {
    let name = |index: usize| fold(table.text(index, "section"));
    let main = components.get("lecture").or(components.values().next());
    let main_rows: HashMap<String, usize> = main
        .into_iter()
        .flatten()
        .rev()
        .map(|&index| (name(index), index))
        .collect();
    // A lab that has a lecture's name, and no seats or class number of its own, is one more meeting
    // of that lecture's section.
    let is_meeting_of_main = |&index: &usize| {
        main_rows.get(&name(index)).is_some_and(|&first| {
            let agrees = |field| ["", table.text(first, field)].contains(&table.text(index, field));
            agrees("capacity") && agrees("class_number")
        })
    };
    let mut cells = Vec::new();
    for (component, rows) in components {
        let is_main = Some(rows) == main;
        if !is_main && rows.iter().all(is_meeting_of_main) {
            continue;
        }
        let has_taken_name = !is_main
            && rows
                .iter()
                .any(|&index| main_rows.contains_key(&name(index)));
        for &index in rows {
            cells.push((index, "component", component.clone()));
            if has_taken_name {
                let name = format!(
                    "{} {}",
                    table.text(index, "type"),
                    table.text(index, "section")
                );
                cells.push((index, "section", name.trim().to_owned()));
            }
        }
    }
    if cells.len() == main.map_or(0, Vec::len) {
        return;
    }
    for (index, field, text) in cells {
        table.rewrite(index, field, text);
    }
}
