//! Which bidders have answered an auction's current wave, and starting the next when all have.

use std::borrow::Cow;
use std::collections::HashSet;

use allot_engine::opening_questions;
use sea_orm::{ColumnTrait, ConnectionTrait, EntityTrait, QueryFilter};

use super::job_queue::{self, Job};
use super::query::{Scope, distinct_ids};
use super::questions::is_open_question;
use super::round_data::RoundData;
use super::{answers, limits};
use crate::entities::schedule;
use crate::error::Result;
use crate::round::Round;

/// Queues the next wave if there is one and no bidder is pending. Other rounds are left alone.
pub(crate) async fn queue_next_wave_if_answered(
    db: &impl ConnectionTrait,
    round: &Round,
    data: &RoundData,
) -> Result<()> {
    if round.has_next_wave()
        && count_pending_bidders(db, round, data, 0).await? == 0
        && job_queue::is_idle(db, round.id).await?
    {
        job_queue::push(db, round.id, Job::NextWave).await?;
    }
    Ok(())
}

/// Counts the bidders who have yet to answer the current wave.
///
/// A bidder who has not been asked is pending only if there is something to ask them, which takes
/// the engine to find out. Once the count exceeds `exact_up_to`, they are counted without checking.
pub(crate) async fn count_pending_bidders(
    db: &impl ConnectionTrait,
    round: &Round,
    data: &RoundData,
    exact_up_to: usize,
) -> Result<usize> {
    let wave = CurrentWave::load(db, round).await?;
    let mut count = wave.with_open_question.len();
    for (agent, enrolment_id) in data.enrolment_ids.iter().enumerate() {
        if wave.asked.contains(enrolment_id) {
            continue;
        }
        if count > exact_up_to || has_question_left(db, round, data, agent).await? {
            count += 1;
        }
    }
    Ok(count)
}

/// The enrolment ids of the bidders who were asked in the current wave and have no question open.
pub(crate) async fn finished_bidders(
    db: &impl ConnectionTrait,
    round: &Round,
) -> Result<HashSet<i64>> {
    let wave = CurrentWave::load(db, round).await?;
    Ok(&wave.asked - &wave.with_open_question)
}

/// Who has questions in the current wave, by enrolment id.
struct CurrentWave {
    asked: HashSet<i64>,
    with_open_question: HashSet<i64>,
}

impl CurrentWave {
    async fn load(db: &impl ConnectionTrait, round: &Round) -> Result<Self> {
        let enrolment_id = schedule::Column::EnrolmentId;
        let questions = schedule::Entity::find()
            .filter(Scope::Round(round.id).includes(enrolment_id))
            .filter(schedule::Column::Wave.eq(round.wave.cast_signed()))
            .filter(schedule::Column::IsVolunteered.eq(false));
        let open_questions = questions.clone().filter(is_open_question());
        Ok(Self {
            asked: distinct_ids(db, questions, enrolment_id).await?,
            with_open_question: distinct_ids(db, open_questions, enrolment_id).await?,
        })
    }
}

async fn has_question_left(
    db: &impl ConnectionTrait,
    round: &Round,
    data: &RoundData,
    agent: usize,
) -> Result<bool> {
    let mut market = Cow::Borrowed(data.market());
    let mut answers = answers::load_one(db, data, agent).await?;
    if let Some(limits) = limits::load_one(db, data, agent).await? {
        limits.apply(&data.faculty, &mut market, agent, &mut answers);
    }
    let questions = opening_questions(&market, agent, &answers, 1, &round.engine_settings())?;
    Ok(!questions.is_empty())
}
