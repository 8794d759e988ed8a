//! Notices the column of a grid whose course is misspelled or missing from the catalogue, so that
//! its answers are not dropped in silence.

use std::collections::HashSet;

use super::column::Column;
use super::role::Role;
use crate::preferences::course_names::{CourseNames, Fit, Found};
use crate::problem::{Problem, Severity};
use crate::table::Table;

/// Whether a column with no role seems to be one of a grid's.
pub(super) fn is_unknown_course(
    column: &Column,
    columns: &[Column],
    roles: &[Option<Role>],
    names: &CourseNames,
) -> bool {
    if column.sample.cells.is_empty() || names.find(column.subject(), Fit::Whole) == Found::Nothing
    {
        return false;
    }
    if column.field.is_some() {
        return true;
    }
    if roles.iter().all(Option::is_none) {
        return column.caption.option.is_some() && column.holds_marks();
    }
    let grid: Vec<&Column> = columns
        .iter()
        .filter(|other| matches!(roles[other.position], Some(Role::Course(_))))
        .collect();
    grid.iter()
        .any(|other| are_options_of_one_question(column, other))
        || resembles_grid(column, &grid, names)
}

fn are_options_of_one_question(a: &Column, b: &Column) -> bool {
    a.caption.option.is_some()
        && b.caption.option.is_some()
        && a.caption.question == b.caption.question
}

/// Whether the column's header, place and answers are like those of the grid's columns.
fn resembles_grid(column: &Column, grid: &[&Column], names: &CourseNames) -> bool {
    let (Some(first), Some(last)) = (grid.first(), grid.last()) else {
        return false;
    };
    let has_option = column.caption.option.is_some();
    if grid
        .iter()
        .all(|other| other.caption.option.is_some() != has_option)
    {
        return false;
    }
    let answers: HashSet<&str> = grid
        .iter()
        .flat_map(|other| other.sample.cells.iter().copied())
        .collect();
    let is_inside = (first.position..last.position).contains(&column.position);
    let is_beside = column.position + 1 == first.position || column.position == last.position + 1;
    let touches_grid = is_inside || is_beside;
    if touches_grid && column.sample.mostly(|cell| answers.contains(cell)) {
        return true;
    }
    if !column.holds_marks() {
        return false;
    }
    is_inside || names.near_miss(column.subject()).is_some()
}

/// Says that the column's header names no one course, and asks which it is.
pub(super) fn unknown_course_error(table: &Table, column: &Column, names: &CourseNames) -> Problem {
    let text = column.subject();
    let (message, question) = names.complaint(text, &names.find(text, Fit::SetOff));
    table
        .header_problem(Severity::Error, message)
        .in_column("course")
        .asking(question)
}
