use std::collections::BTreeMap;

use leptos::prelude::*;
use leptos::server_fn::ServerFn;

use super::{Answering, by_number, catalogue, catalogue_filter, round_path, step_heading};
use crate::notice::Notice;
use crate::site::page::Page;
use crate::site::visit::{Visit, see_other};

pub(in crate::site) async fn page(Answering(sitting): Answering) -> Result<Page, Notice> {
    let ratings = sitting.ratings().await?;
    Ok(Page::new("Rate courses", move || {
        let field = |item: usize| {
            view! {
                <input id=format!("s{item}") name=format!("rating[s{item}]") type="number" min="0" max="100" step="any"
                    inputmode="decimal" placeholder="0–100" value=ratings.get(&item).map(f64::to_string) />
            }
            .into_any()
        };
        view! {
            {step_heading(sitting.round(), "Rate courses")}
            <p class="lead">
                "Give 100 to the sections you want most and less to the others. Rate more than you need, since some will be full. "
                "Leave a section blank if you have no view, and give 0 if you would never take it."
                {sitting.round().rule.uses_money().then_some(" Ratings only guide the questions: a bid stands until you change it.")}
            </p>
            {catalogue_filter()}
            <form method="post" action=SaveRatings::PATH>
                <input type="hidden" name="round" value=sitting.round().id />
                {catalogue(&sitting, field)}
                <p class="actions sticky"><button>"Save ratings"</button></p>
            </form>
        }
        .into_any()
    }))
}

#[server(endpoint = "save_ratings")]
async fn save_ratings(round: i64, #[server(default)] rating: BTreeMap<String, String>) -> Result<(), Notice> {
    Visit::current()?.sitting(round).await?.rate(&by_number(rating)?).await?;
    see_other(&round_path(round, ""))
}
