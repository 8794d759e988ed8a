//! The phase that a round is in, and the buttons that move it to another.

use allot_registrar::{AddDropState, Admin, JobStatus, Phase, Round, Step};
use leptos::prelude::*;
use leptos::server_fn::ServerFn;

use crate::components::choice::Confirm;
use crate::components::field::HiddenField;
use crate::components::form::PostForm;
use crate::components::layout::Card;
use crate::components::message::Alert;
use crate::error::AppError;
use crate::format::wave_deadline_clause;
use crate::http::context::RequestContext;
use crate::http::response::see_other;
use crate::pages::admin::common::job::{RunningJobCard, failure_cause};
use crate::pages::admin::paths::round_path;
use crate::steps::{NamedStep, possible_steps, step_named};

const PHASES_IN_ORDER: [Phase; 5] = [
    Phase::Draft,
    Phase::Open,
    Phase::Closed,
    Phase::Allocated,
    Phase::Published,
];

/// What a round's files hold of its students' answers, which decides how a draft goes on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum UploadedAnswers {
    None,
    /// Students on the roster may add to these once the round is open.
    Some,
    /// The roster is whoever gave them, so the round is usually allocated without being opened.
    WithRoster,
}

impl UploadedAnswers {
    pub(super) async fn load(admin: &Admin, round_id: i64) -> Result<Self, AppError> {
        Ok(if !admin.has_uploaded_answers(round_id).await? {
            Self::None
        } else if admin.is_roster_from_ratings(round_id).await? {
            Self::WithRoster
        } else {
            Self::Some
        })
    }
}

/// All the phases in a row, with the current one marked.
#[component]
pub(super) fn PhaseIndicator(current: Phase) -> AnyView {
    let entries = PHASES_IN_ORDER.map(|phase| {
        let marker = (phase == current).then_some("step");
        view! { <li aria-current=marker>{phase.name()}</li> }
    });
    view! {
        <ol class="phases" aria-label="Stage of the round">
            {entries}
        </ol>
    }
    .into_any()
}

/// The progress of the round's job while one runs, and otherwise the steps that can be taken.
#[component]
pub(super) fn NextSteps(
    round: Round,
    job: Option<JobStatus>,
    answers: UploadedAnswers,
) -> impl IntoView {
    match job {
        Some(job) if !job.failed => view! { <RunningJobCard round job /> },
        failed_job => view! { <StepsCard round failed_job answers /> },
    }
}

#[component]
fn StepsCard(round: Round, failed_job: Option<JobStatus>, answers: UploadedAnswers) -> AnyView {
    let failure = failed_job.map(|job| {
        let cause = failure_cause(&job);
        format!("The calculation failed: {cause}. No answer was lost, and you can try again.")
    });
    let has_answers = answers != UploadedAnswers::None;
    let mut steps = possible_steps(&round, has_answers);
    if answers == UploadedAnswers::WithRoster {
        steps.sort_by_key(|named| named.step != Step::AllocateDraft);
    }
    let forms = steps
        .into_iter()
        .enumerate()
        .map(|(position, named)| {
            let is_main =
                position == 0 && named.step != Step::Revise && !is_unneeded(&round, named.step);
            let confirmation = confirmation_text(&round, named.step);
            view! { <StepForm round_id=round.id named is_main confirmation /> }
        })
        .collect_view();
    view! {
        <Card>
            {failure.map(|message| view! { <Alert message /> })}
            <p>{describe_phase(&round, has_answers)}</p> <div class="controls">{forms}</div>
        </Card>
    }
    .into_any()
}

/// A round that skipped its opening has no students who wait for it to be published.
fn is_unneeded(round: &Round, step: Step) -> bool {
    round.skipped_opening && step == Step::Publish
}

/// What the round's phase means for its students, and what happens next.
fn describe_phase(round: &Round, has_answers: bool) -> String {
    match round.phase {
        Phase::Draft if has_answers => "Students cannot see the round yet. Open it to let them \
                                        answer here, or allocate now from the uploaded answers, \
                                        which invites nobody and sends no mail."
            .to_owned(),
        Phase::Draft => "Students cannot see the round yet.".to_owned(),
        Phase::Open => describe_open_round(round),
        Phase::Closed => describe_closed_round(round),
        Phase::Allocated if round.skipped_opening => {
            "Only administrators can see this allocation, and you need not publish it to download \
             it. Return to the draft to upload newer responses or to change the seats."
                .to_owned()
        }
        Phase::Allocated => "Only administrators can see this allocation. Revise it to change \
                             seats, students or placements, or reopen for more answers."
            .to_owned(),
        _ => describe_published_round(round).to_owned(),
    }
}

fn describe_open_round(round: &Round) -> String {
    let wave = format!("Wave {} of {}", round.wave, round.wave_count());
    if round.phase_after(Step::NextWave).is_some() {
        format!(
            "{wave} is open. The next starts by itself when everyone has answered{}; starting it \
             sooner drops the unanswered questions.",
            wave_deadline_clause(round)
        )
    } else if round.rule.uses_money() {
        format!("{wave}, the last, is open.")
    } else if round.dates.deadline.is_some() {
        "Students can answer until the deadline, or until you close the round.".to_owned()
    } else {
        "Students can answer until you close the round.".to_owned()
    }
}

fn describe_closed_round(round: &Round) -> String {
    if round.phase_after(Step::Rerun).is_none() {
        return "Answers are final. Students see nothing of the allocation until you publish it."
            .to_owned();
    }
    let baseline = match round.previous {
        Some(Phase::Published) => "published",
        _ => "last",
    };
    format!(
        "Change any files, rows or placements now. A rerun then takes a seat of the {baseline} \
         allocation from as few students as it can; running the allocation starts afresh."
    )
}

fn describe_published_round(round: &Round) -> &'static str {
    match round.add_drop {
        AddDropState::Open => "Students can drop seats, take free ones and join waitlists.",
        AddDropState::Closed => "Add/drop is closed. Its waitlists go on if you open it again.",
        _ => "Students can see their results.",
    }
}

/// What the administrator must confirm before a step that students see or that cannot be undone.
fn confirmation_text(round: &Round, step: Step) -> Option<&'static str> {
    match step {
        Step::Publish => Some("I have reviewed it, and students may see it"),
        Step::Revise if round.phase == Phase::Published => {
            Some("Take the result off students' pages until I publish again")
        }
        Step::OpenAddDrop if round.add_drop == AddDropState::NotBegun => {
            Some("The allocation needs no more revising")
        }
        _ => None,
    }
}

#[component]
fn StepForm(
    round_id: i64,
    named: NamedStep,
    /// Whether this is the usual next step, whose button stands out.
    is_main: bool,
    /// The text of a box to tick first, if the step needs one.
    confirmation: Option<&'static str>,
) -> impl IntoView {
    let id = (named.step == Step::Publish).then_some("final");
    view! {
        <PostForm class="actions" action=TakeStep::PATH>
            <HiddenField name="round" value=round_id.to_string() />
            {confirmation.map(|label| view! { <Confirm label nostrip:id=id /> })}
            <button name="step" value=named.name class:quiet=!is_main>
                {named.label}
            </button>
        </PostForm>
    }
}

/// Takes the step of the given name, if the round's phase allows it.
#[server(endpoint = "take_step")]
async fn take_step(round: i64, step: String) -> Result<(), AppError> {
    let admin = RequestContext::current()?.admin()?;
    let step = step_named(&step).ok_or_else(AppError::malformed)?;
    admin.take_step(round, step).await?;
    see_other(&round_path(round, ""))
}
