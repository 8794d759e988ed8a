//! Tells how the courses of columns that state no rank are ranked.

use super::layout::Layout;
use crate::columns::Sample;
use crate::glossary::Topic;
use crate::preferences::course_names::{CourseNames, Items};
use crate::preferences::lists::{are_ranked, courses_in, is_numbered};
use crate::preferences::roles::Role;
use crate::problem::{Problem, Severity, quoted_list};
use crate::table::Table;

/// How the courses of columns that state no rank are ranked.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// They are all first choices.
    Equal,
    /// Each cell lists its courses from the best to the worst.
    WithinCells,
    /// Each cell names one course, and the leftmost is the best.
    ByColumn,
}

/// Fails with a question if neither the glossary nor the form shows the order.
pub(super) fn list_order(
    table: &Table,
    layout: &Layout,
    names: &CourseNames,
) -> Result<Order, Problem> {
    let mut questions = Vec::new();
    let mut lists = Vec::new();
    let mut has_numbered_lists = false;
    for position in layout.positions(&Role::List) {
        let sample = Sample::of(table.rows(), position);
        questions.push(table.header.row.cells[position].as_str());
        lists.extend(sample.cells.iter().map(|cell| known_courses(cell, names)));
        has_numbered_lists |= sample.mostly(is_numbered);
    }
    let has_lists = lists.iter().any(|list| list.len() > 1);
    if !has_lists && questions.len() < 2 {
        return Ok(Order::Equal);
    }
    let is_ranked = match table.answer(Topic::Lists) {
        Some(answer) => Some(answer == "best first"),
        None if has_numbered_lists => Some(true),
        None if has_lists => are_ranked(&questions.join("; "), &lists),
        None => None,
    };
    match is_ranked {
        Some(true) if has_lists => Ok(Order::WithinCells),
        Some(true) => Ok(Order::ByColumn),
        Some(false) => Ok(Order::Equal),
        None => Err(unknown_order_error(table, &questions)),
    }
}

fn known_courses(cell: &str, names: &CourseNames) -> Vec<Items> {
    courses_in(cell, names, false)
        .into_iter()
        .filter_map(|(_, found)| found.into_course())
        .collect()
}

fn unknown_order_error(table: &Table, questions: &[&str]) -> Problem {
    let message = format!(
        "students name several courses under {}, and nothing says whether they are ranked. \
         Say whether they are in order, best first, or are all equal.",
        quoted_list(questions)
    );
    table
        .header_problem(Severity::Error, message)
        .asking(table.question(Topic::Lists))
}
