//! Where the student stands in a round, and at the end their result.

use allot_registrar::sheets::{format_cents, format_credits};
use allot_registrar::{Phase, Placement, Scored, Sitting};
use leptos::prelude::*;

use super::round_path;
use crate::notice::Notice;
use crate::site::page::Page;
use crate::site::visit::AsStudent;
use crate::site::widgets::{counted, phase_badge, schedule};

pub(in crate::site) async fn page(AsStudent(sitting): AsStudent) -> Result<Page, Notice> {
    let (rated, scored) = (sitting.ratings().await?.len(), sitting.scored().await?);
    let placement = sitting.placement().await?;
    Ok(Page::new(sitting.round().name.clone(), move || {
        let round = sitting.round();
        let content = match placement {
            Some(placement) => result(&sitting, &placement, rated, &scored),
            None if round.phase == Phase::Open => steps(&sitting, rated, &scored),
            None => view! {
                <section class="card">
                    <h2>"This round has closed"</h2>
                    <p>{format!(
                        "We have {} and {} from you. Your result will be here once it is published.",
                        counted(rated, "rating"),
                        counted(scored.len(), if round.rule.uses_money() { "bid" } else { "score" }),
                    )}</p>
                </section>
            }
            .into_any(),
        };
        view! { <h1>{round.name.clone()}" "{phase_badge(round.phase)}</h1>{content} }.into_any()
    }))
}

fn steps(sitting: &Sitting, rated: usize, scored: &[Scored]) -> AnyView {
    let round = sitting.round();
    let pushed = scored.iter().filter(|schedule| schedule.pushed).count();
    let (answered, asked) = (scored.len() - pushed, round.questions as usize);
    let ranked = scored.iter().filter(|schedule| schedule.rank.is_some()).count();
    let (scoring, why) = match round.rule.uses_money() {
        true => ("Bid on schedules", "You can only win a schedule that you bid on. Questions come in waves."),
        false => ("Score schedules", "Whole weeks show us which courses go well together for you."),
    };
    let step = |page: &str, title: &'static str, why: &'static str, state: String, done: bool| {
        view! {
            <li class:done=done>
                <a href=round_path(round.id, page)>{title}</a>
                <p>{why}</p>
                <small>{state}</small>
            </li>
        }
    };
    view! {
        <p class="lead">{limits(sitting)}" You can change any answer until the round closes, and answering early gives no advantage."</p>
        <ol class="steps">
            {step("/ratings", "Rate courses", "Tell us which sections interest you.", format!("{} rated", counted(rated, "section")), rated > 0)}
            {step("/questions", scoring, why, format!("{} of {asked} answered", answered.min(asked)), answered >= asked)}
            {step("/ranking", "Rank your schedules", "Compare them side by side, and correct an answer.", format!("{} ranked", counted(ranked, "schedule")), ranked > 0)}
            {step("/build", "Add a schedule of your own", "Optional: one that we did not ask about.", format!("{pushed} added"), pushed > 0)}
        </ol>
    }
    .into_any()
}

fn limits(sitting: &Sitting) -> String {
    let student = sitting.student();
    let courses = student.max_courses.map(|limit| counted(limit as usize, "course"));
    let credits = student.max_credits.map(|limit| format!("{} credits", format_credits(limit)));
    match [courses, credits].into_iter().flatten().collect::<Vec<_>>().join(" and ") {
        none if none.is_empty() => none,
        limits => format!("You may take up to {limits}."),
    }
}

fn result(sitting: &Sitting, placement: &Placement, rated: usize, scored: &[Scored]) -> AnyView {
    if placement.bundle.is_empty() {
        let reason = match placement.payment {
            Some(_) if scored.is_empty() => "You made no bids, so you pay nothing.",
            Some(_) => "None of your bids won, so you pay nothing.",
            None if rated == 0 && scored.is_empty() => {
                "We had no ratings or scores from you, so there was nothing to assign."
            }
            None => "No seat could be found in a section that you wanted and may take.",
        };
        return view! {
            <section class="card">
                <h2>"You did not get a seat"</h2>
                <p>{reason}" Ask your registrar about seats that are still free."</p>
            </section>
        }
        .into_any();
    }
    let payment = placement.payment.map(|cents| {
        let bid = scored.iter().find(|bid| bid.bundle == placement.bundle).map_or(0, |bid| bid.value as u64);
        view! {
            <p class="payment">
                "You pay "<strong id="payment">{format_cents(cents)}</strong>
                {format!(". You bid {}; the payment is what your seats cost the other bidders.", format_cents(bid))}
            </p>
        }
    });
    view! {
        <section class="card"><h2>"Your schedule"</h2>{payment}{schedule(sitting.faculty(), &placement.bundle)}</section>
    }
    .into_any()
}
