//! Finds the one scale of all the columns that stand for a course.

use std::collections::HashSet;

use super::layout::Layout;
use crate::preferences::course_names::{CourseNames, Fit, Items};
use crate::preferences::direction::{Best, implied};
use crate::preferences::grids::question_of;
use crate::preferences::roles::is_companion;
use crate::preferences::scale::{Context, Scale, is_mark};
use crate::problem::Problem;
use crate::table::Table;

/// What stands for a cell that repeats the name of its column's course.
const TICK: &str = "yes";

/// Some forms put the question above the first column only, and the bare names above the others, so
/// only this many different headers are searched for it.
const MAX_QUESTIONS: usize = 2;

/// Fails with a question if the form does not show what the grid's cells stand for.
pub(super) fn grid_scale<'a>(
    table: &'a Table,
    layout: &Layout,
    names: &CourseNames,
) -> Result<Scale<'a>, Problem> {
    let captions = &table.header.row.cells;
    let mut questions: Vec<String> = layout
        .grid()
        .map(|(position, items)| question_of(&captions[position], items, names))
        .collect();
    questions.dedup();
    questions.truncate(MAX_QUESTIONS);
    let question = questions.join("; ");
    let usual = if is_from_moodle(captions) {
        Some(Best::Highest)
    } else {
        implied(&question)
    };
    let context = Context {
        field: "rating",
        question: &question,
        usual,
        keeps_numbers: false,
        courses: layout.grid().count(),
    };
    let mut marks = Vec::new();
    for (position, items) in layout.grid() {
        let mut seen = HashSet::new();
        for index in table.indices() {
            let cell = table.rows()[index].cell(position);
            if seen.insert(cell) {
                marks.push(mark(cell, items, names));
            }
        }
    }
    Scale::new(table, marks.into_iter(), &context)
}

/// The cell of a course's column, with the course's own name taken for a tick.
pub(super) fn mark<'c>(cell: &'c str, items: &Items, names: &CourseNames) -> &'c str {
    if is_mark(cell) {
        return cell;
    }
    match names.find(cell, Fit::SetOff).into_course() {
        Some(named) if named.contains(&items[0]) => TICK,
        _ => cell,
    }
}

/// Whether a course's column has the companion that Moodle writes, whose highest number is best.
fn is_from_moodle(captions: &[String]) -> bool {
    captions
        .iter()
        .any(|caption| caption.contains(" - Text") && is_companion(caption, captions))
}
