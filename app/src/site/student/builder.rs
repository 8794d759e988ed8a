//! A schedule of the student's own: choose sections, see the week, then give it a value.

use allot_registrar::{Bundle, Sitting};
use axum::extract::Query;
use leptos::prelude::*;
use leptos::server_fn::ServerFn;

use super::{Answering, catalogue, catalogue_filter, round_path, step_heading, value_field};
use crate::notice::Notice;
use crate::site::page::Page;
use crate::site::visit::{Visit, see_other};
use crate::site::widgets::schedule;

/// The page with the bundle chosen, where its value can be changed.
pub(super) fn path_for(round: i64, bundle: &Bundle) -> String {
    let choices: Vec<String> = bundle.iter().map(|item| format!("s={item}")).collect();
    round_path(round, &format!("/build?{}", choices.join("&")))
}

pub(in crate::site) async fn page(
    Answering(sitting): Answering,
    Query(query): Query<Vec<(String, String)>>,
) -> Result<Page, Notice> {
    let chosen = parse_items(query.iter().filter(|(name, _)| name == "s").map(|(_, item)| item.as_str()))?;
    let earlier = sitting.scored().await?.into_iter().find(|scored| scored.bundle == chosen).map(|scored| scored.value);
    let objection = sitting.objection(&chosen).await?;
    let title = if earlier.is_some() { "Change an answer" } else { "Add a schedule" };
    Ok(Page::new(title, move || {
        let tick = |item: usize| {
            view! { <input id=format!("s{item}") type="checkbox" name="s" value=item checked=chosen.contains(item) /> }
                .into_any()
        };
        view! {
            {step_heading(sitting.round(), title)}
            {(!chosen.is_empty()).then(|| preview(&sitting, &chosen, earlier, objection))}
            <h2>"Choose the sections"</h2>
            {catalogue_filter()}
            <form method="get" action=round_path(sitting.round().id, "/build")>
                {catalogue(&sitting, tick)}
                <p class="actions sticky"><button class:quiet=!chosen.is_empty()>"Show this week"</button></p>
            </form>
        }
        .into_any()
    }))
}

fn preview(sitting: &Sitting, chosen: &Bundle, earlier: Option<f64>, objection: Option<String>) -> AnyView {
    if let Some(objection) = objection {
        let message = format!("You cannot take this schedule: {objection}. Change your choice below.");
        return view! { <p class="alert" role="alert">{message}</p> }.into_any();
    }
    let items: Vec<String> = chosen.iter().map(|item| item.to_string()).collect();
    view! {
        <section class="card">
            {schedule(sitting.faculty(), chosen)}
            <form class="answer" method="post" action=PushSchedule::PATH>
                <input type="hidden" name="round" value=sitting.round().id />
                <input type="hidden" name="sections" value=items.join(" ") />
                {value_field(sitting.round(), earlier)}
                <p class="actions"><button>"Save this schedule"</button></p>
            </form>
        </section>
    }
    .into_any()
}

#[server(endpoint = "push_schedule")]
async fn push_schedule(round: i64, sections: String, value: String) -> Result<(), Notice> {
    let sitting = Visit::current()?.sitting(round).await?;
    sitting.push(&parse_items(sections.split_whitespace())?, &value).await?;
    see_other(&round_path(round, "/ranking"))
}

fn parse_items<'a>(items: impl Iterator<Item = &'a str>) -> Result<Bundle, Notice> {
    items.map(|item| item.parse::<usize>().map_err(|_| Notice::malformed())).collect()
}
