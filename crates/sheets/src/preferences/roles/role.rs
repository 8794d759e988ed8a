//! Tells what one column holds, without regard to the other columns.

use super::column::Column;
use crate::kind::CHOICE_FIELDS;
use crate::names::has_letter;
use crate::preferences::course_names::{CourseNames, Fit, Found, Items};
use crate::preferences::lists::courses_in;

/// What a column holds.
#[derive(Clone, PartialEq)]
pub(crate) enum Role {
    /// The course of this rank, or several that tie.
    Choice(u32),
    /// Courses that come after all the ranked choices.
    Reserve,
    /// One course or a list, with no rank stated.
    List,
    /// Courses that the student must not be given.
    Refused,
    /// Ranks, points or words for these sections.
    Course(Items),
}

impl Role {
    pub(super) fn is_choice(&self) -> bool {
        matches!(self, Self::Choice(_))
    }

    pub(super) fn is_course(&self) -> bool {
        matches!(self, Self::Course(_))
    }

    /// The field under which the preview shows a column with this role.
    pub(crate) fn field(&self) -> &'static str {
        match self {
            Self::Choice(rank) => CHOICE_FIELDS
                .get(*rank as usize - 1)
                .copied()
                .unwrap_or("choices"),
            Self::Reserve | Self::List => "choices",
            Self::Refused => "refused",
            Self::Course(_) => "course_column",
        }
    }
}

/// The role that the glossary gives the column, or else that its header and its cells show.
pub(super) fn role_of(column: &Column, names: &CourseNames) -> Option<Role> {
    if let Some(field) = &column.field {
        return defined_role(column, field, names);
    }
    let rank = column.caption.rank();
    let names_courses = column.names_courses(names);
    let is_unanswered_question = column.sample.cells.is_empty() && column.caption.option.is_none();
    let may_hold_choices = names_courses || is_unanswered_question;
    if let Some(rank) = rank
        && may_hold_choices
    {
        return Some(ranked_role(column, rank, names));
    }
    if let Some(items) = rated_course(column, names_courses, names) {
        return Some(Role::Course(items));
    }
    if names_courses {
        unranked_role(column)
    } else {
        None
    }
}

/// The role of a column to which the glossary gives this field.
fn defined_role(column: &Column, field: &str, names: &CourseNames) -> Option<Role> {
    match field {
        "choices" => Some(Role::List),
        "refused" => Some(Role::Refused),
        "course_column" => column.course(names, Fit::Anywhere).map(Role::Course),
        _ => (1..)
            .zip(CHOICE_FIELDS)
            .find(|&(_, known)| known == field)
            .map(|(rank, _)| Role::Choice(rank)),
    }
}

/// The role of a column of courses whose header states this rank.
fn ranked_role(column: &Column, rank: u32, names: &CourseNames) -> Role {
    if column.mentions("reserve") && !column.mentions("choice") {
        return Role::Reserve;
    }
    // "Put them in order, first choice first" asks for the whole ranking.
    let is_whole_ranking = rank == 1
        && column.caption.option.is_none()
        && column.mentions("ranked")
        && column
            .sample
            .mostly(|cell| courses_in(cell, names, true).len() > 1);
    if is_whole_ranking {
        Role::List
    } else {
        Role::Choice(rank)
    }
}

/// The course that the header names, if the cells could say how much it is wanted.
fn rated_course(column: &Column, names_courses: bool, names: &CourseNames) -> Option<Items> {
    let holds_marks = column.holds_marks();
    let fit = if holds_marks && !column.mentions("aside") {
        Fit::Anywhere
    } else {
        Fit::SetOff
    };
    let items = column.course(names, fit)?;
    // A box that is ticked may be saved as the name of its course.
    let repeats_own_name = match column.sample.cells[..] {
        [only] => names.find(only, Fit::SetOff) == Found::Course(items.clone()),
        _ => false,
    };
    let holds_other_words = !names_courses && column.holds_words();
    (holds_marks || repeats_own_name || holds_other_words).then_some(items)
}

/// The role of a column of courses whose header states no rank.
fn unranked_role(column: &Column) -> Option<Role> {
    if column.mentions("reserve") {
        return Some(Role::Reserve);
    }
    // Numbers may match the codes of courses by chance.
    let holds_only_numbers = !column.sample.any(has_letter) && column.holds_marks();
    if holds_only_numbers && !column.mentions("choice") {
        None
    } else if column.mentions("ranked") {
        Some(Role::List)
    } else if column.mentions("refusal") {
        Some(Role::Refused)
    } else if column.mentions("aside") {
        None
    } else {
        Some(Role::List)
    }
}
