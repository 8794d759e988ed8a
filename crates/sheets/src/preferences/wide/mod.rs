//! Reads a form with a row for each student: a column for each choice, a column for each course, or
//! lists in cells.
//!
//! | module | finds |
//! | --- | --- |
//! | `layout` | the columns that hold wishes, and what is wrong with them as a whole |
//! | `grid_scale` | the scale of the columns that stand for a course |
//! | `list_order` | how the courses of columns that state no rank are ranked |
//! | `form` | the wishes in each row |

mod form;
mod grid_scale;
mod layout;
mod list_order;

use super::course_names::CourseNames;
use super::grids::choose_question;
use super::respondents::Respondents;
use super::roles::{Role, find_roles};
use super::wishes::{Wish, label};
use crate::problem::Problems;
use crate::table::Table;
use form::Form;
use layout::Layout;
use list_order::Order;

/// Returns the wishes, and how each column was read, by its position.
pub(super) fn read(
    table: &mut Table,
    respondents: &Respondents,
    names: &CourseNames,
    problems: &mut Problems,
) -> (Vec<Wish>, Vec<Option<String>>) {
    let known_problems = problems.len();
    let mut roles = find_roles(table, names, problems);
    problems.extend(choose_question(table, names, &mut roles));
    for (field, role) in table.header.fields.iter_mut().zip(&roles) {
        *field = role.as_ref().map(Role::field).or(*field);
    }
    let layout = Layout::new(&roles);
    let refusal = layout
        .no_wishes_error(table, respondents)
        .or_else(|| respondents.anonymity_error(table));
    let is_refused = refusal.is_some();
    // A problem with one of the columns is the likely cause, and says more.
    if problems.len() == known_problems {
        problems.extend(refusal);
    }
    problems.extend(layout.pooled_rankings_warning(table));

    let form = Form::new(table, layout, names);
    let readings = roles
        .iter()
        .map(|role| Some(describe(role.as_ref()?, names, form.as_ref().ok())))
        .collect();
    let wishes = match form {
        Ok(_) if is_refused => Vec::new(),
        Ok(form) => form.read(table, respondents, problems),
        Err(question) => {
            problems.push(question);
            Vec::new()
        }
    };
    (wishes, readings)
}

/// Says how a column was read. There is no form while a question about its scale or lists is open.
fn describe(role: &Role, names: &CourseNames, form: Option<&Form>) -> String {
    match role {
        Role::Choice(rank) => format!("choice {rank}"),
        Role::Reserve => "choices after the ranked ones".to_owned(),
        Role::List => match form.map(|form| form.order) {
            None => "choices".to_owned(),
            Some(Order::Equal) => "choices, all equal".to_owned(),
            Some(_) => "choices, best first".to_owned(),
        },
        Role::Refused => "courses never to be given".to_owned(),
        Role::Course(items) => {
            let noun = form.map_or("answers", |form| form.scale.noun);
            format!("{noun} for {}", label(names.index, items))
        }
    }
}
