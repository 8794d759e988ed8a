//! Forms that ask several things about each course, such as interest in it and experience of it.
//! Only one of those questions can hold the wishes.

use std::collections::HashMap;

use super::course_names::CourseNames;
use super::roles::{Caption, Role};
use crate::glossary::Topic;
use crate::grid::GridRow;
use crate::names::fold;
use crate::problem::{Problem, Severity, quoted_list};
use crate::table::Table;

/// The question of a course's column, which is its header without the name of the course.
pub(super) fn question_of(caption: &str, items: &[usize], names: &CourseNames) -> String {
    let parts = Caption::of(caption);
    let section = names.section(items);
    let own_names = [&section.course, &section.title]
        .into_iter()
        .filter(|name| name.len() > 1);
    let question = match parts.option {
        Some(_) if !own_names.clone().any(|name| parts.question.contains(name)) => parts.question,
        _ => caption,
    };
    let question = own_names.fold(question.to_owned(), |question, name| {
        question.replace(name, "")
    });
    question.trim_matches([' ', '-', ':', '[', ']']).to_owned()
}

/// Where students have answered several questions about one course, takes away the roles of all but
/// the chosen question's columns, or asks which that is.
pub(super) fn choose_question(
    table: &Table,
    names: &CourseNames,
    roles: &mut [Option<Role>],
) -> Option<Problem> {
    let questions = rival_questions(table, names, roles);
    if questions.len() < 2 {
        return None;
    }
    let answer = table.answer(Topic::Question);
    let chosen = questions
        .iter()
        .find(|question| Some(fold(question)) == answer);
    let kept = chosen.unwrap_or(&questions[0]);
    for (role, caption) in roles.iter_mut().zip(&table.header.row.cells) {
        let Some(Role::Course(items)) = role else {
            continue;
        };
        let question = question_of(caption, items, names);
        if question != *kept && questions.contains(&question) {
            *role = None;
        }
    }
    if chosen.is_some() {
        return None;
    }
    let message = format!(
        "asks several things about each course: {}. Say which of them is how much it is wanted.",
        quoted_list(&questions)
    );
    let question = table.question(Topic::Question).with_options(&questions);
    Some(
        table
            .header_problem(Severity::Error, message)
            .asking(question),
    )
}

/// The questions that some student has answered about the same course. A form with a question for
/// each year or block has each student answer about a course only once, and so has none.
fn rival_questions(table: &Table, names: &CourseNames, roles: &[Option<Role>]) -> Vec<String> {
    let mut first_columns = HashMap::new();
    let mut questions = Vec::new();
    for (position, role) in roles.iter().enumerate() {
        let Some(Role::Course(items)) = role else {
            continue;
        };
        let first = *first_columns.entry(items).or_insert(position);
        let fills_both =
            |row: &GridRow| !row.cell(first).is_empty() && !row.cell(position).is_empty();
        if first == position || !table.rows().iter().any(fills_both) {
            continue;
        }
        for column in [first, position] {
            let question = question_of(&table.header.row.cells[column], items, names);
            if !questions.contains(&question) {
                questions.push(question);
            }
        }
    }
    questions
}
