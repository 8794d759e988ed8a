//! A column of types, such as `LEC` and `LAB`. Unlike Allot's own `component`, it also marks exams
//! and ways of attending, and a section's name need be unique only within its type.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::rows::{CodedRow, coded_rows, leave_out_section};
use super::status::is_cancelled;
use crate::names::fold;
use crate::table::Table;
use crate::vocabulary::COMPONENTS;

/// The components that are often the whole of a course.
const MAIN_COMPONENTS: [&str; 3] = ["seminar", "studio", "workshop"];

const LECTURE: &str = "lecture";

/// The indices of one course's rows, by their component.
type RowsByComponent = BTreeMap<&'static str, Vec<usize>>;

/// An exam has its own row in some exports, but does not recur every week.
pub(super) fn leave_out_exams(table: &mut Table) {
    let is_exam = |index: usize| COMPONENTS.means(table.text(index, "type"), "exam");
    let rows = coded_rows(table);
    let taught: HashSet<&String> = rows
        .iter()
        .filter(|row| !is_exam(row.index))
        .map(|row| &row.code)
        .collect();
    // A course that has no other row is one that is assessed by an exam.
    let assessed: HashSet<usize> = rows
        .iter()
        .filter(|row| !taught.contains(&row.code))
        .map(|row| row.index)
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
    let mut courses: HashMap<String, RowsByComponent> = HashMap::new();
    for CodedRow { index, code } in coded_rows(table) {
        let component = component_of(table.text(index, "type"));
        let course = courses.entry(fold(&code)).or_default();
        course.entry(component).or_default().push(index);
    }
    for mut components in courses.into_values() {
        // A seminar or a studio is a further component only beside a lecture that is called one.
        if !has_named_lecture(table, &components) {
            count_main_components_as_lecture(&mut components);
        }
        let offered = components.values().filter(|rows| is_offered(table, rows));
        if offered.count() > 1 {
            name_components_of_course(table, &components);
        }
    }
}

/// A type that is not known is taken for another way of attending the lecture, since requiring it
/// of every student would be the greater mistake.
fn component_of(cell: &str) -> &'static str {
    let first_word = cell.split([' ', '-', ':']).next().unwrap_or_default();
    let meaning = COMPONENTS
        .meaning(cell)
        .or_else(|| COMPONENTS.meaning(first_word));
    match meaning {
        None | Some("alternative") => LECTURE,
        Some(component) => component,
    }
}

/// Whether some row is called a lecture, and is not merely taken for one.
fn has_named_lecture(table: &Table, components: &RowsByComponent) -> bool {
    let mut rows = components.get(LECTURE).into_iter().flatten();
    rows.any(|&index| COMPONENTS.means(table.text(index, "type"), LECTURE))
}

fn count_main_components_as_lecture(components: &mut RowsByComponent) {
    for name in MAIN_COMPONENTS {
        if let Some(rows) = components.remove(name) {
            components.entry(LECTURE).or_default().extend(rows);
        }
    }
}

fn is_offered(table: &Table, rows: &[usize]) -> bool {
    rows.iter().any(|&index| !is_cancelled(table, index))
}

/// Names the components of one course, unless all the others are only meetings of the main one.
fn name_components_of_course(table: &mut Table, components: &RowsByComponent) {
    let lecture = components.get_key_value(LECTURE);
    let Some((&main, main_rows)) = lecture.or(components.first_key_value()) else {
        return;
    };
    let mut main_sections = HashMap::new();
    for &index in main_rows {
        main_sections
            .entry(section_name(table, index))
            .or_insert(index);
    }
    let mut further = components.clone();
    further.remove(main);
    further.retain(|_, rows| {
        !rows
            .iter()
            .all(|&index| is_meeting_of(&main_sections, table, index))
    });
    if further.is_empty() {
        return;
    }

    for &index in main_rows {
        table.rewrite(index, "component", main);
    }
    for (component, rows) in further {
        let has_taken_name = rows
            .iter()
            .any(|&index| main_sections.contains_key(&section_name(table, index)));
        for index in rows {
            table.rewrite(index, "component", component);
            if has_taken_name {
                put_type_before_section(table, index);
            }
        }
    }
}

/// A lab that has a lecture's name, and no seats or class number of its own, is one more meeting
/// of that lecture's section. `main_sections` has the first row of each lecture, by its name.
fn is_meeting_of(main_sections: &HashMap<String, usize>, table: &Table, index: usize) -> bool {
    let Some(&lecture) = main_sections.get(&section_name(table, index)) else {
        return false;
    };
    ["capacity", "class_number"].into_iter().all(|field| {
        let own = table.text(index, field);
        own.is_empty() || own == table.text(lecture, field)
    })
}

fn section_name(table: &Table, index: usize) -> String {
    fold(table.text(index, "section"))
}

/// Renames section `01` to `LAB 01`, which tells it from the lecture `01`.
fn put_type_before_section(table: &mut Table, index: usize) {
    let section = table.text(index, "section");
    let name = format!("{} {section}", table.text(index, "type"));
    table.rewrite(index, "section", name.trim());
}
