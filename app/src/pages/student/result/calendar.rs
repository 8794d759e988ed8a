//! A student's schedule as an iCalendar file.

use allot_registrar::Bundle;
use allot_registrar::sheets::Section;
use axum::extract::Query;
use axum::response::Response;
use leptos::prelude::*;
use serde::Deserialize;

use crate::components::field::{Field, InputType};
use crate::components::form::Submit;
use crate::error::AppError;
use crate::http::extract::AsStudent;
use crate::http::response::download;
use crate::pages::student::context::StudentContext;

/// The button that downloads the calendar, or nothing if none of the sections has a meeting. It
/// asks for the days of classes only where neither the round nor the sections give them.
#[component]
pub(super) fn CalendarForm(held: Bundle) -> impl IntoView {
    let student = StudentContext::current();
    let mut sections: Vec<&Section> = held.iter().map(|item| student.section(item)).collect();
    let periods_hint = sections.iter().any(|section| !section.periods.is_empty()).then(|| {
        view! { <p class="hint">"The calendar leaves out periods, which have no clock times."</p> }
    });
    sections.retain(|section| !section.meetings.is_empty());
    if sections.is_empty() {
        return None;
    }
    let has_dates = |section: &Section| section.start_date.is_some() && section.end_date.is_some();
    let are_dates_known =
        student.round().dates.classes.is_some() || sections.into_iter().all(has_dates);
    let date_fields = (!are_dates_known).then(|| view! { <ClassDateFields /> });
    let form = view! {
        <form method="get" action=student.path("/calendar.ics")>
            {date_fields}
            <Submit label="Add to your calendar" />
            {periods_hint}
        </form>
    };
    Some(form.into_any())
}

#[component]
fn ClassDateFields() -> impl IntoView {
    let field = |label: &'static str, name: &'static str| {
        view! { <Field label name input_type=InputType::Date nested=true required=true /> }
    };
    let first = field("First day of classes", "first");
    let last = field("Last day", "last");
    view! { <div class="pair">{first} {last}</div> }
}

/// The first and last day of classes as the student typed them, or blank if they were not asked.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct ClassDates {
    first: String,
    last: String,
}

/// Sends the student's current schedule as a calendar file.
pub(crate) async fn download_calendar(
    AsStudent(access): AsStudent,
    Query(dates): Query<ClassDates>,
) -> Result<Response, AppError> {
    let calendar = access.calendar(&dates.first, &dates.last).await?;
    let round = access.round().id;
    Ok(download(round, "schedule.ics", "text/calendar", calendar))
}
