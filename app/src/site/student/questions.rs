use allot_registrar::{Bundle, Next, Round, Scored, Sitting};
use leptos::prelude::*;
use leptos::server_fn::ServerFn;

use super::{Answering, format_value, round_path, step_heading, value_field};
use crate::notice::Notice;
use crate::site::page::Page;
use crate::site::visit::{Visit, see_other};
use crate::site::widgets::schedule;

pub(in crate::site) async fn page(Answering(sitting): Answering) -> Result<Page, Notice> {
    let next = sitting.next_question().await?;
    let (scored, has_rated) = (sitting.scored().await?, !sitting.ratings().await?.is_empty());
    let title = if sitting.round().rule.uses_money() { "Bid on schedules" } else { "Score schedules" };
    Ok(Page::new(title, move || {
        let round = sitting.round();
        let content = match next {
            Next::Question { id, bundle } => question(&sitting, id, &bundle, &scored),
            waiting_or_done => interval(round, waiting_or_done == Next::Waiting),
        };
        let advice = (!has_rated).then(|| {
            view! { <p class="note">"The questions will suit you better if you "<a href=round_path(round.id, "/ratings")>"rate courses"</a>" first."</p> }
        });
        view! { {step_heading(round, title)}{advice}{content} }.into_any()
    }))
}

fn question(sitting: &Sitting, id: i64, bundle: &Bundle, scored: &[Scored]) -> AnyView {
    let round = sitting.round();
    let answered = scored.iter().filter(|schedule| !schedule.pushed).count();
    let position = match round.rule.uses_money() {
        true => format!("Schedule {}, in wave {} of {}", answered + 1, round.wave, round.waves()),
        false => format!("Schedule {} of {}", answered + 1, round.questions),
    };
    let earlier: Vec<String> = scored.iter().map(|schedule| format_value(round, schedule.value)).collect();
    let earlier = (!earlier.is_empty())
        .then(|| view! { <p class="hint">{format!("Your answers so far: {}", earlier.join(", "))}</p> });
    view! {
        <section class="card">
            <h2>{position}</h2>
            {schedule(sitting.faculty(), bundle)}
            <form class="answer" method="post" action=AnswerQuestion::PATH>
                <input type="hidden" name="round" value=round.id />
                <input type="hidden" name="question" value=id />
                {value_field(round, None)}
                {earlier}
                <p class="actions"><button>"Save and go on"</button></p>
            </form>
        </section>
    }
    .into_any()
}

fn interval(round: &Round, is_waiting: bool) -> AnyView {
    let (title, text) = match is_waiting {
        true => (
            format!("You have answered wave {} of {}", round.wave, round.waves()),
            "The next wave starts when everyone has answered, or when the registrar starts it. Come back then.",
        ),
        false => (
            "That was the last question".to_owned(),
            "Your answers are saved. Ranking them lets you check them side by side.",
        ),
    };
    view! {
        <section class="card">
            <h2>{title}</h2>
            <p>{text}</p>
            <p class="actions">
                <a class="button" href=round_path(round.id, "/ranking")>"Rank your schedules"</a>
                <a href=round_path(round.id, "/build")>"Add a schedule of your own"</a>
            </p>
        </section>
    }
    .into_any()
}

#[server(endpoint = "answer")]
async fn answer_question(round: i64, question: i64, value: String) -> Result<(), Notice> {
    Visit::current()?.sitting(round).await?.answer(question, &value).await?;
    see_other(&round_path(round, "/questions"))
}
