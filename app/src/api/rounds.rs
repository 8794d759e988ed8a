//! Listing and creating rounds, and moving a round from phase to phase.

use allot_registrar::{Admin, Dates, JobStatus, QuestionKind, Round, Rule};
use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::extract::{Caller, RoundId};
use super::json::{JsonBody, JsonReply};
use super::names::{PhaseName, QuestionKindName, RuleName, StepName, unknown_name};
use crate::error::AppError;
use crate::steps::{possible_steps, step_named};

const DEFAULT_QUESTIONS: u32 = 10;

#[utoipa::path(
    get,
    path = "/rounds",
    operation_id = "listRounds",
    summary = "The rounds, the newest first",
    responses((status = OK, description = "Done.", body = RoundList), AppError)
)]
pub(super) async fn list(Caller(admin): Caller) -> Result<JsonReply<RoundList>, AppError> {
    let rounds = admin.rounds().await?;
    let rounds = rounds.iter().map(RoundSummary::from).collect();
    Ok(JsonReply(RoundList { rounds }))
}

#[derive(Serialize, ToSchema)]
pub(super) struct RoundList {
    rounds: Vec<RoundSummary>,
}

#[utoipa::path(
    get,
    path = "/rounds/{round}",
    operation_id = "getRound",
    summary = "A round, and how its calculation is getting on",
    params(RoundId),
    responses((status = OK, description = "Done.", body = RoundDetails), AppError)
)]
pub(super) async fn show(
    Caller(admin): Caller,
    RoundId(round): RoundId,
) -> Result<JsonReply<RoundDetails>, AppError> {
    RoundDetails::load(&admin, round).await.map(JsonReply)
}

#[utoipa::path(
    post,
    path = "/rounds",
    operation_id = "createRound",
    summary = "Create a draft",
    request_body = NewRound,
    responses((status = CREATED, description = "Done.", body = RoundDetails), AppError)
)]
pub(super) async fn create(
    Caller(admin): Caller,
    JsonBody(new): JsonBody<NewRound>,
) -> Result<(StatusCode, JsonReply<RoundDetails>), AppError> {
    let rule = match new.rule {
        Some(name) => name
            .parse()
            .map_err(|_| unknown_name("rule", &RuleName::all()))?,
        None => Rule::default(),
    };
    let question_kind = match new.asks {
        Some(name) => QuestionKind::named(&name)
            .ok_or_else(|| unknown_name("asks", &QuestionKindName::all()))?,
        None => QuestionKind::default(),
    };
    let questions = new.questions.unwrap_or(DEFAULT_QUESTIONS);
    let round = admin
        .create_round_with_question_kind(&new.name, rule, questions, question_kind)
        .await?;
    let details = RoundDetails::load(&admin, round).await?;
    Ok((StatusCode::CREATED, JsonReply(details)))
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct NewRound {
    #[schema(min_length = 1, max_length = 120)]
    name: String,
    #[schema(value_type = RuleName, required = false, default = json!(Rule::default().name()))]
    rule: Option<String>,
    #[schema(
        value_type = QuestionKindName,
        required = false,
        default = json!(QuestionKind::default().name())
    )]
    asks: Option<String>,
    /// How many questions each student is asked.
    #[schema(nullable = false, minimum = 1, maximum = 100, default = json!(DEFAULT_QUESTIONS))]
    questions: Option<u32>,
}

#[utoipa::path(
    post,
    path = "/rounds/{round}/steps",
    operation_id = "takeStep",
    summary = "Move the round on",
    description = "allocate, allocate_draft, rerun and next_wave only start a job. Poll the round \
                   until its job is null or has failed.",
    params(RoundId),
    request_body = NewStep,
    responses((status = OK, description = "Done.", body = RoundDetails), AppError)
)]
pub(super) async fn take_step(
    Caller(admin): Caller,
    RoundId(round): RoundId,
    JsonBody(new): JsonBody<NewStep>,
) -> Result<JsonReply<RoundDetails>, AppError> {
    let step = step_named(&new.step).ok_or_else(|| unknown_name("step", &StepName::all()))?;
    admin.take_step(round, step).await?;
    RoundDetails::load(&admin, round).await.map(JsonReply)
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct NewStep {
    #[schema(value_type = StepName)]
    step: String,
}

/// A round's settings, its phase and its dates.
#[derive(Serialize, ToSchema)]
#[schema(as = Round)]
struct RoundSummary {
    id: i64,
    name: String,
    #[schema(value_type = RuleName)]
    rule: &'static str,
    #[schema(value_type = QuestionKindName)]
    asks: &'static str,
    /// How many questions each student is asked.
    questions: u32,
    #[schema(value_type = PhaseName)]
    phase: &'static str,
    /// The auction's current wave of questions.
    wave: u32,
    #[schema(required)]
    time_zone: Option<String>,
    /// RFC 3339, in UTC.
    #[schema(required)]
    opening: Option<String>,
    /// RFC 3339, in UTC.
    #[schema(required)]
    deadline: Option<String>,
    /// The first day of classes.
    #[schema(required)]
    first_day: Option<String>,
    /// The last day of classes.
    #[schema(required)]
    last_day: Option<String>,
    /// The longest that an auction's wave waits.
    #[schema(required)]
    wave_hours: Option<f64>,
}

impl From<&Round> for RoundSummary {
    fn from(round: &Round) -> Self {
        let dates = &round.dates;
        Self {
            id: round.id,
            name: round.name.clone(),
            rule: round.rule.name(),
            asks: round.asks.name(),
            questions: round.questions,
            phase: round.phase.name(),
            wave: round.wave,
            time_zone: dates.zone_name().map(str::to_owned),
            opening: dates.opening.map(|opening| opening.to_string()),
            deadline: dates.deadline.map(|deadline| deadline.to_string()),
            first_day: dates.classes.map(|(first, _)| first.to_string()),
            last_day: dates.classes.map(|(_, last)| last.to_string()),
            wave_hours: wave_hours(dates),
        }
    }
}

/// The time limit of an auction's wave, which is stored in minutes, in hours.
pub(super) fn wave_hours(dates: &Dates) -> Option<f64> {
    dates.wave_minutes.map(|minutes| f64::from(minutes) / 60.0)
}

/// A round, with its size and what can be done with it next.
#[derive(Serialize, ToSchema)]
pub(super) struct RoundDetails {
    #[serde(flatten)]
    summary: RoundSummary,
    /// The number of sections in the catalogue.
    sections: usize,
    /// The number of students on the roster.
    students: usize,
    /// Those that its phase allows. allocate_draft also needs a file of answers.
    #[schema(value_type = Vec<StepName>)]
    steps: Vec<&'static str>,
    #[schema(required)]
    job: Option<Job>,
}

impl RoundDetails {
    pub(super) async fn load(admin: &Admin, id: i64) -> Result<Self, AppError> {
        let (round, job) = admin.round(id).await?;
        let (_, faculty) = admin.faculty(id).await?;
        let steps = possible_steps(&round, admin.has_uploaded_answers(id).await?)
            .iter()
            .map(|named| named.name)
            .collect();
        Ok(Self {
            summary: RoundSummary::from(&round),
            sections: faculty.sections().len(),
            students: faculty.students().len(),
            steps,
            job: job.map(Job::from),
        })
    }
}

/// A calculation that is running or has failed.
#[derive(Serialize, ToSchema)]
struct Job {
    failed: bool,
    /// The stage, or why it failed.
    message: String,
    /// How far it has come, from 0 to 1.
    fraction: f64,
}

impl From<JobStatus> for Job {
    fn from(status: JobStatus) -> Self {
        Self {
            failed: status.failed,
            message: status.message,
            fraction: status.fraction,
        }
    }
}
