//! The courses that a form's responses name, for which the administrator types the capacities.
//!
//! Course `N` sends its label as `courseN`, the capacity that was shown as `hadN`, and the one that
//! was typed as `seatsN`.

use std::collections::{BTreeMap, HashMap};

use allot_registrar::ListedCourse;
use leptos::prelude::*;

use crate::components::field::{Field, HiddenField, InputType};
use crate::components::layout::Card;
use crate::error::AppError;
use crate::format::counted;

/// The field that gives one capacity to several courses.
const COMMON_FIELD: &str = "all_seats";

const MAX_CAPACITY: u32 = 100_000;

/// A box for the seats of each course, under one for all of them. Without courses it shows nothing.
#[component]
pub(super) fn CapacitiesCard(courses: Vec<ListedCourse>) -> impl IntoView {
    if courses.is_empty() {
        return None;
    }
    let title = format!("The seats in {}", counted(courses.len(), "course"));
    let lacking = courses.iter().filter(|course| course.capacity.is_none());
    let (lead, common_label) = match lacking.count() {
        0 => (
            "Every course has its number of seats, which you can still change.".to_owned(),
            "Change every course to",
        ),
        count if count == courses.len() => (
            "The responses name these courses. Say how many students each can take.".to_owned(),
            "Seats in every course that you leave blank",
        ),
        count => (
            format!(
                "The number of seats is missing for {}.",
                counted(count, "course")
            ),
            "Seats in every course that you leave blank",
        ),
    };
    let rows = (courses.into_iter().enumerate())
        .map(|(position, course)| view! { <CourseRow position course /> })
        .collect_view();
    let card = view! {
        <Card title id="capacities">
            <p>{lead}</p>
            <Field label=common_label name=COMMON_FIELD input_type=InputType::Number min="0" />
            <ul class="capacities">{rows}</ul>
            <p class="hint">"Nobody is given a course that has 0 seats."</p>
        </Card>
    };
    Some(card.into_any())
}

#[component]
fn CourseRow(position: usize, course: ListedCourse) -> AnyView {
    let value = course
        .capacity
        .map(|seats| seats.to_string())
        .unwrap_or_default();
    view! {
        <li>
            <HiddenField name=format!("course{position}") value=course.label.clone() />
            <HiddenField name=format!("had{position}") value=value.clone() />
            <Field
                label=course.label
                name=format!("seats{position}")
                input_type=InputType::Number
                min="0"
                value
            />
        </li>
    }
    .into_any()
}

/// The new capacity of each course whose capacity was changed, by its label.
///
/// The common number goes to the blank boxes. If every course had a capacity, it also goes to the
/// boxes that were not changed.
pub(super) fn changed_capacities(
    fields: &[(String, String)],
) -> Result<BTreeMap<String, u32>, AppError> {
    let values: HashMap<&str, &str> = fields
        .iter()
        .map(|(name, value)| (name.as_str(), value.trim()))
        .collect();
    let text_of = |name: &str| values.get(name).copied().unwrap_or_default();
    let mut rows: Vec<(&str, &str, &str)> = Vec::new();
    for (name, label) in fields {
        if let Some(position) = name.strip_prefix("course") {
            let had = text_of(&format!("had{position}"));
            rows.push((label, had, text_of(&format!("seats{position}"))));
        }
    }
    let was_complete = rows.iter().all(|(_, had, _)| !had.is_empty());

    let mut capacities = BTreeMap::new();
    for (label, had, own) in rows {
        let takes_common = own.is_empty() || (was_complete && own == had);
        let text = if takes_common {
            text_of(COMMON_FIELD)
        } else {
            own
        };
        if !text.is_empty() && text != had {
            capacities.insert(label.to_owned(), parse_capacity(text)?);
        }
    }
    Ok(capacities)
}

fn parse_capacity(text: &str) -> Result<u32, AppError> {
    let capacity = text.parse().ok().filter(|&seats| seats <= MAX_CAPACITY);
    capacity.ok_or_else(|| {
        let message = format!(
            "A course's seats are a whole number from 0 to {MAX_CAPACITY}. Nothing was saved."
        );
        AppError::new(422, message)
    })
}
