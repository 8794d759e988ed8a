//! The student's pages.

pub(super) mod builder;
pub(super) mod overview;
pub(super) mod questions;
pub(super) mod ranking;
pub(super) mod ratings;

use std::collections::BTreeMap;
use std::str::FromStr;

use allot_registrar::sheets::{Section, fold, format_cents};
use allot_registrar::{Phase, Round, Sitting};
use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Redirect, Response};
use leptos::prelude::*;

use super::page::Page;
use super::visit::{AsStudent, Visit};
use super::widgets::{heading, particulars, round_list};
use crate::islands::{CourseFilter, ScoreInput};
use crate::notice::Notice;

/// Sends people on where there is only one place to go.
pub(super) async fn home(visit: Visit) -> Result<Response, Notice> {
    let account = visit.signed_in()?;
    if account.is_admin() {
        return Ok(Redirect::to("/admin").into_response());
    }
    let rounds = visit.registrar.rounds_of(account).await?;
    if let [only] = &rounds[..] {
        return Ok(Redirect::to(&round_path(only.id, "")).into_response());
    }
    let page = Page::new("Your rounds", move || {
        let none = rounds
            .is_empty()
            .then(|| view! { <p>"You are signed up. No round is open to you yet; come back when it opens."</p> });
        view! { <section class="card narrow"><h1>"Your rounds"</h1>{none}{round_list(rounds, "/rounds")}</section> }
            .into_any()
    });
    Ok(page.into_response())
}

/// A student whose round is open. Any other is sent to the round's overview.
pub(super) struct Answering(Sitting);

impl<S: Sync> FromRequestParts<S> for Answering {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Response> {
        let AsStudent(sitting) = AsStudent::from_request_parts(parts, state).await.map_err(Notice::into_response)?;
        if sitting.round().phase != Phase::Open {
            return Err(Redirect::to(&round_path(sitting.round().id, "")).into_response());
        }
        Ok(Self(sitting))
    }
}

fn round_path(round: i64, page: &str) -> String {
    format!("/rounds/{round}{page}")
}

fn step_heading(round: &Round, title: impl Into<String>) -> AnyView {
    heading(title, &round.name, round_path(round.id, ""))
}

/// A score or bid as its field takes it.
fn format_value(round: &Round, value: f64) -> String {
    if round.rule.uses_money() { format_cents(value as u64) } else { ((value * 100.0).round() / 100.0).to_string() }
}

/// The form field `value`: a score, or a bid in an auction.
fn value_field(round: &Round, earlier: Option<f64>) -> AnyView {
    let initial = earlier.map(|value| format_value(round, value)).unwrap_or_default();
    if round.rule.uses_money() {
        return view! {
            <label for="value">"What is the most you would pay for this schedule?"</label>
            <input id="value" name="value" type="number" min="0" max="100000000000" step="0.01" inputmode="decimal" required value=initial />
            <p class="hint">"You win at most one of your bids, and never pay more than it. Bid 0 if you do not want this schedule."</p>
        }
        .into_any();
    }
    view! {
        <label for="value">"How good is this schedule for you?"</label>
        <ScoreInput initial />
        <p class="hint">"0 is no better than no courses, and 100 is your ideal term."</p>
    }
    .into_any()
}

/// The student's catalogue by course, with `control` beside each section. The control for item
/// `n` must have the id `s{n}`.
fn catalogue(sitting: &Sitting, control: impl Fn(usize) -> AnyView) -> AnyView {
    let sections = sitting.faculty().sections();
    let row = |&item: &usize| {
        let section: &Section = &sections[item];
        let name =
            if section.section.is_empty() { "One section".to_owned() } else { format!("Section {}", section.section) };
        view! {
            <div class="section">
                <label for=format!("s{item}")>{name}" "<small>{particulars(section)}</small></label>
                {control(item)}
            </div>
        }
    };
    let items = sitting.catalogue();
    let is_alike = |&a: &usize, &b: &usize| {
        fold(&sections[a].course) == fold(&sections[b].course) && sections[a].title == sections[b].title
    };
    let courses = items.chunk_by(is_alike).map(|items| {
        let first = &sections[items[0]];
        view! {
            <fieldset class="course">
                <legend><strong>{first.course.clone()}</strong>" "{first.title.clone()}</legend>
                {items.iter().map(row).collect_view()}
            </fieldset>
        }
    });
    view! { <div class="catalogue">{courses.collect_view()}</div> }.into_any()
}

/// Stands outside the form, where pressing Enter in it submits nothing.
fn catalogue_filter() -> AnyView {
    view! { <CourseFilter /> }.into_any()
}

/// Reads fields named like `rating[s12]`. The letter keeps the form decoder from seeing a list.
fn by_number<N: FromStr + Ord>(fields: BTreeMap<String, String>) -> Result<BTreeMap<N, String>, Notice> {
    let numbered = |(key, text): (String, String)| Some((key.strip_prefix('s')?.parse().ok()?, text));
    fields.into_iter().map(numbered).collect::<Option<_>>().ok_or_else(Notice::malformed)
}
