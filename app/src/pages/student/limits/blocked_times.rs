//! Blocking the times at which a student cannot attend, and freeing them again.
//!
//! A blocked time is a [`Meeting`]: a set of days, with a start and an end in minutes after
//! midnight.

use std::collections::BTreeMap;

use allot_registrar::sheets::DAY_NAMES;
use allot_registrar::{Meeting, Refusal};
use leptos::prelude::*;
use leptos::server_fn::ServerFn;

use super::summary::blocked_section_count;
use crate::components::choice::ChoiceGroup;
use crate::components::field::{Field, HiddenField, InputType};
use crate::components::form::Submit;
use crate::components::week::{Highlight, TimeBlock, WeekGrid};
use crate::error::AppError;
use crate::format::{counted, format_meeting};
use crate::islands::FormMode;
use crate::pages::student::context::{StudentContext, signed_in_student};
use crate::pages::student::fields::parse_numbered;
use crate::pages::student::form::StudentForm;
use crate::pages::student::paths::go_to;

const HOUR: u16 = 60;
const END_OF_DAY: u16 = 24 * HOUR;
const START_OF_TEACHING: u16 = 8 * HOUR;
const END_OF_TEACHING: u16 = 18 * HOUR;

/// A box for each day, and the hours to block on those that are ticked.
#[component]
pub(super) fn BlockTimeForm() -> impl IntoView {
    let student = StudentContext::current();
    let mut sections = student.faculty().sections().iter();
    let periods_hint = sections
        .any(|section| !section.periods.is_empty())
        .then_some(
            " Periods have no clock times, so this does not rule them out. Rate such a course 0 \
         instead.",
        );
    let days = DAY_NAMES.into_iter().enumerate().map(|(day, name)| {
        view! {
            <label>
                <input type="checkbox" name=format!("on[s{day}]") aria-label=name />
                {&name[..3]}
            </label>
        }
    });
    view! {
        <StudentForm action=BlockTime::PATH mode=FormMode::Stay>
            <ChoiceGroup legend="Days">
                <div class="days">{days.collect_view()}</div>
            </ChoiceGroup>
            <div class="pair">
                <Field label="From" name="from" input_type=InputType::Time nested=true />
                <Field label="Until" name="until" input_type=InputType::Time nested=true />
            </div>
            <p class="hint">"Leave both blank for the whole day." {periods_hint}</p>
            <Submit label="Block this time" />
        </StudentForm>
    }
}

/// Blocks a time on the ticked days. A blank start or end stands for midnight.
#[server(endpoint = "block_time")]
async fn block_time(
    round: i64,
    #[server(default)] on: BTreeMap<String, String>,
    from: String,
    until: String,
) -> Result<(), AppError> {
    let access = signed_in_student(round).await?;
    let days = parse_days(on)?;
    let start = parse_time(&from)?.unwrap_or(0);
    let end = match parse_time(&until)? {
        None | Some(0) => END_OF_DAY,
        Some(end) => end,
    };
    let time = Meeting { days, start, end };
    access.set_time_blocked(time, true).await?;
    go_to(round, "/limits")
}

/// Reads the ticked boxes into a bit for each day, with Monday lowest.
fn parse_days(ticked: BTreeMap<String, String>) -> Result<u8, AppError> {
    let mut days = 0;
    for day in parse_numbered::<u8>(ticked)?.into_keys() {
        if usize::from(day) < DAY_NAMES.len() {
            days |= 1 << day;
        }
    }
    Ok(days)
}

/// Reads a time field, which holds `HH:MM` or nothing.
fn parse_time(text: &str) -> Result<Option<u16>, Refusal> {
    if text.is_empty() {
        return Ok(None);
    }
    let (hour, minute) = text.split_once(':').ok_or(Refusal::BadTime)?;
    match (hour.parse::<u16>(), minute.parse::<u16>()) {
        (Ok(hour @ 0..=24), Ok(minute @ 0..60)) => Ok(Some(hour * HOUR + minute)),
        _ => Err(Refusal::BadTime),
    }
}

/// The student's blocked times, as a list and on a week.
#[component]
pub(super) fn BlockedTimes() -> AnyView {
    let student = StudentContext::current();
    let blocked = &student.answers.limits.blocked;
    let effect = if blocked.is_empty() {
        "None yet. A job or a long commute could go here.".to_owned()
    } else {
        let sections = counted(blocked_section_count(&student), "section");
        format!("They rule out {sections}.")
    };
    let rows = blocked.iter().map(|&time| view! { <BlockedTime time /> });
    let blocks = blocked.iter().copied().map(time_block).collect();
    view! {
        <section class="card" id="blocked" data-swap>
            <h2>"Your blocked times"</h2>
            <p>{effect}</p>
            <ul class="rows">{rows.collect_view()}</ul>
            <WeekGrid blocks />
        </section>
    }
    .into_any()
}

/// A time that runs from or to midnight is drawn only through the teaching hours, or for one hour
/// if it lies outside them, so that it does not stretch the grid over the whole day.
fn time_block(time: Meeting) -> TimeBlock {
    let mut meeting = time;
    if time.start == 0 {
        meeting.start = time.end.saturating_sub(HOUR).min(START_OF_TEACHING);
    }
    if time.end == END_OF_DAY {
        meeting.end = (meeting.start + HOUR).clamp(END_OF_TEACHING, END_OF_DAY);
    }
    TimeBlock {
        label: "Blocked".to_owned(),
        meeting,
        highlight: Highlight::Muted,
    }
}

#[component]
fn BlockedTime(time: Meeting) -> impl IntoView {
    view! {
        <li>
            <span>{format_meeting(time)}</span>
            <StudentForm action=FreeTime::PATH mode=FormMode::Stay>
                <HiddenField name="days" value=time.days.to_string() />
                <HiddenField name="start" value=time.start.to_string() />
                <HiddenField name="end" value=time.end.to_string() />
                <button class="plain">
                    "Free" <span class="unseen">" " {format_meeting(time)}</span>
                </button>
            </StudentForm>
        </li>
    }
}

/// Removes a blocked time.
#[server(endpoint = "free_time")]
async fn free_time(round: i64, days: u8, start: u16, end: u16) -> Result<(), AppError> {
    let access = signed_in_student(round).await?;
    let time = Meeting { days, start, end };
    access.set_time_blocked(time, false).await?;
    go_to(round, "/limits")
}
