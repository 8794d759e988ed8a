//! A round's settings and state, and the steps that its phase allows.

pub(crate) mod dates;
pub(crate) mod lottery;
pub(crate) mod states;

use std::collections::BTreeSet;
use std::str::FromStr;

use allot_engine::{Objective, Rule, Settings, Silent};
use allot_sheets::Kind;
use jiff::Timestamp;
use sea_orm::{ConnectionTrait, EntityTrait, Unchanged};

use crate::entities::round;
use crate::error::{Error, Refusal, Result};
use dates::Dates;
use lottery::LotteryCommitment;
use states::{AddDropState, Phase, QuestionKind, Step};

/// The most questions that a round may ask of a student.
pub const MAX_QUESTIONS: u32 = 100;
/// The kinds of file that hold students' answers.
pub(crate) const ANSWER_KINDS: [Kind; 4] =
    [Kind::Ratings, Kind::Bids, Kind::Rankings, Kind::Pairings];
/// An auction's wave asks one question from the main economy and two from marginal economies.
const QUESTIONS_PER_WAVE: u32 = 3;

/// A round's settings and state, as they were when it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    /// The round's key in the database.
    pub id: i64,
    /// The name that staff and students see.
    pub name: String,
    /// The mechanism that allocates the seats.
    pub rule: Rule,
    /// What the welfare rule maximises.
    pub objective: Objective,
    /// What students who never answered receive.
    pub silent: Silent,
    /// The current phase. An open round counts as closed from its deadline on.
    pub phase: Phase,
    /// How many questions each student is asked.
    pub questions: u32,
    /// Whether the questions ask for values, comparisons or both.
    pub asks: QuestionKind,
    /// When the round opens and closes, and when its classes run.
    pub dates: Dates,
    /// The current wave of questions, from 1. Only an auction has more than one.
    pub wave: u32,
    /// If this is an administrator's preview of the student pages, the round that it copies.
    pub rehearses: Option<i64>,
    /// The phase that the saved baseline of a rerun had reached when it was set aside. A published
    /// baseline is kept until another allocation is published.
    pub previous: Option<Phase>,
    /// Whether the allocation moves as few students as possible from that baseline.
    pub is_rerun: bool,
    /// Whether add/drop has begun, which it can once the round is published.
    pub add_drop: AddDropState,
    /// Whether the round was allocated as a draft, and has been neither opened nor published since.
    /// All its answers then still come from its files.
    pub skipped_opening: bool,
    /// The sections that add/drop does not offer, encoded like a schedule.
    pub(crate) cancelled: String,
    pub(crate) salted_seed: Option<String>,
    pub(crate) trial_seeds: BTreeSet<u64>,
    pub(crate) seed: u64,
    /// Goes up whenever the sections or the students change.
    pub(crate) revision: i32,
    pub(crate) created_at: i64,
    wave_started: Option<i64>,
}

impl Round {
    /// The phase that the step leads to, or `None` where it cannot be taken.
    ///
    /// Allocating only queues a job, which moves the round on when it is done.
    pub fn phase_after(&self, step: Step) -> Option<Phase> {
        use Phase::{Allocated, Closed, Draft, Open, Published};

        let has_more_waves = self.rule == Rule::Auction && self.wave < self.wave_count();
        let can_rerun = self.previous.is_some() && !self.rule.uses_money();
        let has_add_drop_begun = self.add_drop != AddDropState::NotBegun;
        let is_add_drop_open = self.add_drop == AddDropState::Open;
        match (self.phase, step) {
            (Draft, Step::Open) => Some(Open),
            (Draft, Step::AllocateDraft) => Some(Closed),
            (Closed | Allocated, Step::ReturnToDraft) if self.skipped_opening => Some(Draft),
            (Open, Step::NextWave) if has_more_waves => Some(Open),
            (Open, Step::Close) => Some(Closed),
            (Closed | Allocated, Step::Reopen) => Some(Open),
            (Closed, Step::Allocate) => Some(Closed),
            (Closed, Step::Rerun) if can_rerun => Some(Closed),
            (Allocated, Step::Publish) => Some(Published),
            (Allocated | Published, Step::Revise) if !has_add_drop_begun => Some(Closed),
            (Published, Step::OpenAddDrop) if !is_add_drop_open => Some(Published),
            (Published, Step::CloseAddDrop) if is_add_drop_open => Some(Published),
            _ => None,
        }
    }

    /// Whether the catalogue and the roster can be changed.
    pub fn accepts_files(&self) -> bool {
        matches!(self.phase, Phase::Draft | Phase::Open | Phase::Closed)
    }

    /// Whether the round takes a file of this kind now. Only a draft takes files of answers, and a
    /// round keeps to its own previous allocation.
    pub fn accepts_file(&self, kind: Kind) -> bool {
        self.accepts_files()
            && kind != Kind::Previous
            && (self.phase == Phase::Draft || !ANSWER_KINDS.contains(&kind))
    }

    /// Whether trials can be started and adopted.
    pub fn accepts_trials(&self) -> bool {
        matches!(self.phase, Phase::Closed | Phase::Allocated)
    }

    /// How many of the questions are comparisons.
    pub fn comparison_count(&self) -> usize {
        match self.asks {
            QuestionKind::Values => 0,
            QuestionKind::Comparisons => self.questions as usize,
            QuestionKind::Both => self.questions as usize / 2,
        }
    }

    /// How many of the questions ask for a score or a bid.
    pub fn value_question_count(&self) -> usize {
        self.questions as usize - self.comparison_count()
    }

    /// How many waves an auction needs to ask all its questions.
    pub fn wave_count(&self) -> u32 {
        self.questions.div_ceil(QUESTIONS_PER_WAVE)
    }

    /// When the current wave ends, if it has a time limit and another wave follows it.
    pub fn wave_deadline(&self) -> Option<Timestamp> {
        if !self.has_next_wave() {
            return None;
        }
        let seconds = 60 * i64::from(self.dates.wave_minutes?);
        Timestamp::from_second(self.wave_started? + seconds).ok()
    }

    /// Whether there is an allocation that a trial could be a rerun of.
    pub fn has_baseline(&self) -> bool {
        !self.rule.uses_money() && (self.is_own_baseline() || self.previous.is_some())
    }

    /// The commitment to the lottery's seed. It is `None` before the round opens, and for a round
    /// that was opened by a version without commitments.
    pub fn lottery(&self) -> Option<LotteryCommitment> {
        let salted_seed = self.salted_seed.as_ref()?;
        Some(if self.phase == Phase::Published {
            LotteryCommitment::revealed(salted_seed, self.seed, &self.trial_seeds)
        } else {
            LotteryCommitment::hidden(salted_seed)
        })
    }

    /// Whether a rerun would start from the round's current allocation, and not from one that was
    /// set aside earlier.
    pub(crate) fn is_own_baseline(&self) -> bool {
        self.phase == Phase::Published
            || (self.phase == Phase::Allocated && self.previous != Some(Phase::Published))
    }

    pub(crate) fn has_next_wave(&self) -> bool {
        self.phase_after(Step::NextWave).is_some()
    }

    /// How many questions a wave asks of each bidder. The last wave may be short.
    pub(crate) fn questions_in_wave(&self, wave: u32) -> usize {
        let asked_before = (wave - 1) * QUESTIONS_PER_WAVE;
        let remaining = self.questions.saturating_sub(asked_before);
        remaining.min(QUESTIONS_PER_WAVE) as usize
    }

    pub(crate) fn engine_settings(&self) -> Settings {
        let mut settings = Settings::new(self.rule, self.seed);
        settings.objective = self.objective;
        settings.silent = self.silent;
        settings
    }

    pub(crate) async fn load(db: &impl ConnectionTrait, id: i64) -> Result<Self> {
        let row = round::Entity::find_by_id(id).one(db).await?;
        Self::from_row(row.ok_or(Refusal::NotFound)?)
    }

    pub(crate) fn from_row(row: round::Model) -> Result<Self> {
        let dates = Dates::from_row(&row)?;
        let mut phase = parse_column(&row.phase, "phase")?;
        if phase == Phase::Open && dates.is_overdue() {
            phase = Phase::Closed;
        }
        let trial_seeds = row.trial_seeds.split(' ');
        Ok(Self {
            id: row.id,
            name: row.name,
            rule: parse_column(&row.rule, "rule")?,
            objective: parse_column(&row.objective, "objective")?,
            silent: parse_column(&row.silent, "choice for silent students")?,
            phase,
            questions: row.questions.try_into()?,
            asks: parse_column(&row.question_kind, "kind of question")?,
            dates,
            wave: row.wave.try_into()?,
            rehearses: row.preview_of,
            previous: row.previous.and_then(|phase| phase.parse().ok()),
            is_rerun: row.is_rerun,
            add_drop: match &row.add_drop {
                Some(state) => parse_column(state, "state of add/drop")?,
                None => AddDropState::NotBegun,
            },
            skipped_opening: row.skipped_opening,
            cancelled: row.cancelled,
            salted_seed: row.salted_seed,
            trial_seeds: trial_seeds.filter_map(|seed| seed.parse().ok()).collect(),
            seed: row.seed.try_into()?,
            revision: row.revision,
            created_at: row.created_at,
            wave_started: row.wave_started,
        })
    }

    /// An update of the round's row, in which no column is set yet.
    pub(crate) fn empty_update(&self) -> round::ActiveModel {
        round::ActiveModel {
            id: Unchanged(self.id),
            ..Default::default()
        }
    }
}

/// Parses a stored name. `what` says in the error which kind of value was unreadable.
pub(crate) fn parse_column<T: FromStr>(text: &str, what: &'static str) -> Result<T> {
    text.parse().map_err(|_| Error::Corrupt(what))
}
