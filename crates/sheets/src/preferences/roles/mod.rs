//! Tells what each column of a form with a row for each student holds, by its header and its cells.
//!
//! | module | finds |
//! | --- | --- |
//! | `caption` | the question, the option and the rank in a header |
//! | `column` | the columns that may hold wishes, and what their cells are like |
//! | `role` | the role that a column has when it is judged on its own |
//! | `unknown_course` | the columns of a grid whose course the catalogue lacks |
//!
//! This module then corrects each column's role in the light of the others'.

mod caption;
mod column;
mod role;
mod unknown_course;

pub(super) use caption::{Caption, is_companion};
pub(super) use column::Column;
pub(super) use role::Role;

use super::course_names::{CourseNames, Fit};
use crate::glossary::{GlossaryTerm, Question};
use crate::kind::Kind;
use crate::problem::{Problem, Problems, Severity, quoted, quoted_list};
use crate::table::Table;
use role::role_of;
use unknown_course::{is_unknown_course, unknown_course_error};

/// The role of each column that the header has not already given a field, by its position.
pub(super) fn find_roles(
    table: &Table,
    names: &CourseNames,
    problems: &mut Problems,
) -> Vec<Option<Role>> {
    let columns = Column::all(table);
    let mut own_roles = vec![None; table.header.captions.len()];
    for column in &columns {
        own_roles[column.position] = role_of(column, names);
    }
    drop_side_questions(&columns, &mut own_roles, names);

    let has_grid = own_roles.iter().flatten().any(Role::is_course);
    let has_ranks_or_grid = has_grid || own_roles.iter().flatten().any(Role::is_choice);
    let mut roles = own_roles.clone();
    for column in &columns {
        let role = &mut roles[column.position];
        // Beside a grid, numbers are ranks or points even if they are courses' codes too.
        if *role == Some(Role::List) && has_grid && column.field.is_none() && column.holds_marks() {
            *role = None;
        }
        if *role == Some(Role::List) && has_ranks_or_grid {
            if column.field.is_some() || column.mentions("choice") {
                *role = Some(Role::Reserve);
            } else {
                *role = None;
                problems.push(unexplained_list_error(table, column));
            }
        } else if role.is_none() {
            *role = unrecognised_choice(column, &own_roles);
            if role.is_none() && is_unknown_course(column, &columns, &own_roles, names) {
                problems.push(unknown_course_error(table, column, names));
            }
        }
    }
    roles
}

/// Beside choices, a question that merely mentions a course, such as "Do you own an instrument for
/// Band?", is no rating of it. Beside a list, several such questions may still be a grid.
fn drop_side_questions(columns: &[Column], roles: &mut [Option<Role>], names: &CourseNames) {
    let side_questions: Vec<&Column> = columns
        .iter()
        .filter(|column| matches!(roles[column.position], Some(Role::Course(_))))
        .filter(|column| column.field.is_none() && column.course(names, Fit::SetOff).is_none())
        .collect();
    let has_choices = roles.iter().flatten().any(Role::is_choice);
    let is_alone_beside_list = side_questions.len() == 1 && roles.contains(&Some(Role::List));
    if has_choices || is_alone_beside_list {
        for column in side_questions {
            roles[column.position] = None;
        }
    }
}

/// The role of a choice whose answers are all misspelled or missing from the catalogue, unless
/// another column has its rank.
fn unrecognised_choice(column: &Column, roles: &[Option<Role>]) -> Option<Role> {
    let choice = Role::Choice(column.caption.rank()?);
    let is_taken = roles.iter().flatten().any(|role| *role == choice);
    (column.field.is_none() && !is_taken && !column.holds_marks()).then_some(choice)
}

/// The error for a column of courses that stands beside ranked choices or a grid for no known end.
fn unexplained_list_error(table: &Table, column: &Column) -> Problem {
    let caption = &table.header.captions[column.position];
    let message = format!(
        "the column {} names courses, such as {}, but not as a ranked choice. \
         Say whether they are further choices, are refused, or are to be left out.",
        quoted(caption),
        quoted_list(column.sample.cells.iter().take(1))
    );
    let question = Question::from(GlossaryTerm::header(Kind::Ratings, caption));
    table
        .header_problem(Severity::Error, message)
        .asking(question)
}
