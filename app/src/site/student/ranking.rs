use std::collections::BTreeMap;

use allot_registrar::{Scored, Sitting};
use leptos::prelude::*;
use leptos::server_fn::ServerFn;

use super::{Answering, builder, by_number, format_value, round_path, step_heading};
use crate::notice::Notice;
use crate::site::page::Page;
use crate::site::visit::{Visit, see_other};
use crate::site::widgets::schedule;

const TITLE: &str = "Rank your schedules";

pub(in crate::site) async fn page(Answering(sitting): Answering) -> Result<Page, Notice> {
    let mut scored = sitting.scored().await?;
    if scored.iter().all(|schedule| schedule.rank.is_none()) {
        let values: Vec<f64> = scored.iter().map(|schedule| schedule.value).collect();
        for schedule in &mut scored {
            schedule.rank = Some(1 + values.iter().filter(|&&other| other > schedule.value).count() as u32);
        }
    }
    scored.sort_by_key(|schedule| schedule.rank.unwrap_or(u32::MAX));
    Ok(Page::new(TITLE, move || {
        let round = sitting.round();
        if scored.is_empty() {
            return view! {
                {step_heading(round, TITLE)}
                <p class="note">"There is nothing to rank until you "<a href=round_path(round.id, "/questions")>"answer some questions"</a>"."</p>
            }
            .into_any();
        }
        let effect = match round.rule.uses_money() {
            true => " The ranking guides the next questions; only your bids decide what you win.",
            false => " Where the places and your scores disagree, the places decide the order.",
        };
        view! {
            {step_heading(round, TITLE)}
            <p class="lead">"Give place 1 to the best. Schedules may share a place."{effect}</p>
            <form method="post" action=SaveRanking::PATH>
                <input type="hidden" name="round" value=round.id />
                <div class="ranking">{scored.iter().map(|schedule| entry(&sitting, schedule)).collect_view()}</div>
                <p class="actions sticky"><button>"Save ranking"</button></p>
            </form>
        }
        .into_any()
    }))
}

fn entry(sitting: &Sitting, scored: &Scored) -> AnyView {
    let round = sitting.round();
    let said = if round.rule.uses_money() { "Your bid" } else { "Your score" };
    let label = sitting.faculty().label(&scored.bundle);
    view! {
        <section class="card">
            <div class="place">
                <label>
                    "Place"
                    <input name=format!("rank[s{}]", scored.id) type="number" min="1" max="1000" inputmode="numeric"
                        aria-label=format!("Place of {label}") value=scored.rank />
                </label>
                <span>
                    {format!("{said}: {} ", format_value(round, scored.value))}
                    <a href=builder::path_for(round.id, &scored.bundle)>"Change"</a>
                </span>
            </div>
            {schedule(sitting.faculty(), &scored.bundle)}
        </section>
    }
    .into_any()
}

#[server(endpoint = "save_ranking")]
async fn save_ranking(round: i64, #[server(default)] rank: BTreeMap<String, String>) -> Result<(), Notice> {
    Visit::current()?.sitting(round).await?.rank(&by_number(rank)?).await?;
    see_other(&round_path(round, ""))
}
