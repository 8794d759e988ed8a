//! The search box and the filters above the list of courses.

use std::collections::BTreeSet;

use allot_registrar::sheets::{DAY_NAMES, Section};
use leptos::prelude::*;
use strum::IntoEnumIterator;

use super::search::{NOT_RATED, RATED, Search, TimeOfDay, subject};
use crate::pages::student::context::StudentContext;
use crate::periods::Period;

/// The fields of a [`Search`]. They must come first in their form, so that Enter presses "Search".
#[component]
pub(crate) fn SearchFields(search: Search) -> AnyView {
    let student = StudentContext::current();
    let catalogue = student.access.catalogue().into_iter();
    let sections: Vec<&Section> = catalogue.map(|item| student.section(item)).collect();
    let days = days_taught(&sections);
    let times = if sections.iter().all(|section| section.meetings.is_empty()) {
        Vec::new()
    } else {
        times_of_day()
    };
    let subjects = subjects(&sections);
    let rating_states = vec![RATED.to_owned(), NOT_RATED.to_owned()];
    view! {
        <div class="finder" role="search">
            <div class="query">
                <input
                    id="q"
                    name="q"
                    type="search"
                    aria-label="Search by code or title"
                    placeholder="Search by code or title"
                    enterkeyhint="search"
                    data-search
                    value=search.text
                />
                <button class="quiet" name="go" value="search" data-search>
                    "Search"
                </button>
            </div>
            <FilterMenu name="day" label="Day" options=days chosen=search.day />
            <FilterMenu name="time" label="Time" options=times chosen=search.time />
            <FilterMenu name="subject" label="Subject" options=subjects chosen=search.subject />
            <FilterMenu name="show" label="Show" options=rating_states chosen=search.show />
        </div>
    }
    .into_any()
}

/// A menu whose first option filters nothing. It is left out where there is nothing to choose.
#[component]
fn FilterMenu(
    name: &'static str,
    label: &'static str,
    options: Vec<String>,
    chosen: String,
) -> impl IntoView {
    if options.len() < 2 {
        return None;
    }
    let options = options.into_iter().map(|text| {
        let is_chosen = text == chosen;
        let value = text.clone();
        view! {
            <option selected=is_chosen value=value>
                {text}
            </option>
        }
    });
    let menu = view! {
        <select id=name name=name aria-label=label data-search>
            <option value="">{label}</option>
            {options.collect_view()}
        </select>
    };
    Some(menu.into_any())
}

fn days_taught(sections: &[&Section]) -> Vec<String> {
    let meetings = || sections.iter().flat_map(|section| &section.meetings);
    let periods = || sections.iter().flat_map(|section| Period::all_of(section));
    (0..DAY_NAMES.len())
        .filter(|&day| {
            meetings().any(|meeting| meeting.is_on(day))
                || periods().any(|period| period.is_on(day))
        })
        .map(|day| DAY_NAMES[day].to_owned())
        .collect()
}

fn times_of_day() -> Vec<String> {
    TimeOfDay::iter()
        .map(|time| <&str>::from(time).to_owned())
        .collect()
}

/// The distinct subjects, in alphabetical order.
fn subjects(sections: &[&Section]) -> Vec<String> {
    let names: BTreeSet<String> = sections.iter().map(|section| subject(section)).collect();
    names.into_iter().filter(|name| !name.is_empty()).collect()
}
