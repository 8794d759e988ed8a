use allot_engine::{Rule, Settings};
use sea_orm::{ConnectionTrait, EntityTrait};

use crate::entities::round;
use crate::error::Result;
use crate::{Error, Refusal};

/// The most questions that a round may ask of a student.
pub const MOST_QUESTIONS: u32 = 100;
/// An auction's wave asks one question from the main economy and two from marginal ones.
const WAVE_SIZE: u32 = 3;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    pub id: i64,
    pub name: String,
    pub rule: Rule,
    pub phase: Phase,
    /// How many schedules each student is asked about.
    pub questions: u32,
    /// From 1. Only auctions move on.
    pub wave: u32,
    pub(crate) seed: u64,
    pub(crate) revision: i32,
    pub(crate) prices: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    Draft,
    Open,
    Closed,
    Allocated,
    Published,
}

/// What an administrator can do to a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    Open,
    NextWave,
    Close,
    Reopen,
    Allocate,
    Publish,
}

impl Round {
    pub fn waves(&self) -> u32 {
        self.questions.div_ceil(WAVE_SIZE)
    }

    /// The phase that the step leads to, or `None` where it cannot be taken.
    ///
    /// Allocating only queues the job, which moves the round on when it is done.
    pub fn after(&self, step: Step) -> Option<Phase> {
        let has_more_waves = self.rule == Rule::Auction && self.wave < self.waves();
        match (self.phase, step) {
            (Phase::Draft, Step::Open) | (Phase::Closed | Phase::Allocated, Step::Reopen) => Some(Phase::Open),
            (Phase::Open, Step::NextWave) if has_more_waves => Some(Phase::Open),
            (Phase::Open, Step::Close) | (Phase::Closed, Step::Allocate) => Some(Phase::Closed),
            (Phase::Allocated, Step::Publish) => Some(Phase::Published),
            _ => None,
        }
    }

    pub(crate) fn questions_in_wave(&self, wave: u32) -> usize {
        self.questions.saturating_sub((wave - 1) * WAVE_SIZE).min(WAVE_SIZE) as usize
    }

    pub(crate) fn settings(&self) -> Settings {
        Settings::new(self.rule, self.seed)
    }

    pub(crate) async fn load(db: &impl ConnectionTrait, id: i64) -> Result<Self> {
        Self::from_row(round::Entity::find_by_id(id).one(db).await?.ok_or(Refusal::NotFound)?)
    }

    pub(crate) fn from_row(row: round::Model) -> Result<Self> {
        Ok(Self {
            id: row.id,
            rule: row.rule.parse().map_err(|_| Error::corrupt("rule"))?,
            phase: Phase::named(&row.phase).ok_or_else(|| Error::corrupt("phase"))?,
            questions: row.questions.try_into()?,
            wave: row.wave.try_into()?,
            seed: row.seed.try_into()?,
            name: row.name,
            revision: row.revision,
            prices: row.prices,
        })
    }

    /// A row on which to set the columns to be changed.
    pub(crate) fn change(&self) -> round::ActiveModel {
        round::ActiveModel { id: sea_orm::Unchanged(self.id), ..Default::default() }
    }
}

impl Phase {
    pub fn name(self) -> &'static str {
        match self {
            Self::Draft => "draft",
            Self::Open => "open",
            Self::Closed => "closed",
            Self::Allocated => "allocated",
            Self::Published => "published",
        }
    }

    fn named(name: &str) -> Option<Self> {
        let all = [Self::Draft, Self::Open, Self::Closed, Self::Allocated, Self::Published];
        all.into_iter().find(|phase| phase.name() == name)
    }
}
