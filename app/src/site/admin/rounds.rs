use allot_registrar::{MOST_QUESTIONS, Rule};
use leptos::prelude::*;
use leptos::server_fn::ServerFn;

use super::round_path;
use crate::notice::Notice;
use crate::site::page::Page;
use crate::site::visit::{Visit, see_other};
use crate::site::widgets::round_list;

pub(in crate::site) async fn page(visit: Visit) -> Result<Page, Notice> {
    let rounds = visit.admin()?.rounds().await?;
    Ok(Page::new("Rounds", move || {
        let list = match rounds.is_empty() {
            true => view! { <p class="lead">"A round gives out one term's seats. Create the first."</p> }.into_any(),
            false => view! { <section class="card">{round_list(rounds, "/admin/rounds")}</section> }.into_any(),
        };
        view! { <h1>"Rounds"</h1>{list}{new_round_form()} }.into_any()
    }))
}

fn new_round_form() -> AnyView {
    let choice = |rule: Rule, title: &'static str, text: &'static str| {
        view! {
            <label class="choice">
                <input type="radio" name="rule" value=rule.name() checked=rule == Rule::Welfare />
                <span><strong>{title}</strong><small>{text}</small></span>
            </label>
        }
    };
    view! {
        <form class="card" method="post" action=CreateRound::PATH>
            <h2>"New round"</h2>
            <label for="name">"Name"</label>
            <input id="name" name="name" maxlength="120" placeholder="Spring term" required />
            <fieldset>
                <legend>"Rule"</legend>
                {choice(Rule::Welfare, "Welfare", "No money. Everyone gets as near to their best schedule as the seats allow, and the worst off count most.")}
                {choice(Rule::Auction, "Auction", "Students bid money on whole schedules, three to a wave. Winners pay what their seats cost the others.")}
            </fieldset>
            <label for="questions">"Schedules to ask each student about"</label>
            <input id="questions" name="questions" type="number" min="1" max=MOST_QUESTIONS value="10" required />
            <p class="actions"><button>"Create round"</button></p>
        </form>
    }
    .into_any()
}

#[server(endpoint = "create_round")]
async fn create_round(name: String, rule: String, questions: u32) -> Result<(), Notice> {
    let admin = Visit::current()?.admin()?;
    let rule: Rule = rule.parse().map_err(|_| Notice::malformed())?;
    see_other(&round_path(admin.create_round(&name, rule, questions).await?, ""))
}
