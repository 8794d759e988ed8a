//! Moving a round from phase to phase, when an administrator asks or when its time has come.

use jiff::Timestamp;
use sea_orm::{ActiveModelTrait, ColumnTrait, DatabaseTransaction, EntityTrait, QueryFilter, Set};

use crate::audit::{self, Action, SYSTEM_ACTOR};
use crate::clock::now;
use crate::entities::round;
use crate::error::{Error, Refusal, Result};
use crate::mail::queue::{Mailing, queue_mailing};
use crate::registrar::Registrar;
use crate::round::states::{AddDropState, Phase, Step};
use crate::round::{Round, lottery};
use crate::store::job_queue::{self, Job};
use crate::store::{add_drop, awards, baseline, trials, uploads};

impl Registrar {
    /// Takes the step and commits `db`, the write transaction that `round` was read in.
    pub(crate) async fn take_step(
        &self,
        db: DatabaseTransaction,
        round: &Round,
        step: Step,
        actor: &str,
    ) -> Result<()> {
        let phase = round.phase_after(step).ok_or(Refusal::WrongPhase)?;
        if step != Step::Close {
            job_queue::require_idle(&db, round.id).await?;
        }
        let mut update = round.empty_update();
        update.phase = Set(phase.name().to_owned());
        match step {
            Step::Open => self.open_round(&db, round, &mut update).await?,
            Step::NextWave => job_queue::push(&db, round.id, Job::NextWave).await?,
            Step::Close => job_queue::cancel_all(&db, round.id).await?,
            Step::Reopen => self.reopen_round(&db, round, &mut update).await?,
            Step::Allocate | Step::Rerun => {
                update.is_rerun = Set(step == Step::Rerun);
                job_queue::cancel_all(&db, round.id).await?;
                job_queue::push(&db, round.id, Job::Allocation).await?;
            }
            Step::AllocateDraft => self.allocate_draft(&db, round, &mut update).await?,
            Step::ReturnToDraft => self.return_to_draft(&db, round, &mut update).await?,
            Step::Publish => {
                update.skipped_opening = Set(false);
                self.publish(&db, round).await?;
            }
            Step::Revise => self.set_allocation_aside(&db, round, &mut update).await?,
            Step::OpenAddDrop => self.open_add_drop(&db, round, &mut update).await?,
            Step::CloseAddDrop => update.add_drop = Set(AddDropState::Closed.to_column()),
        }
        update.update(&db).await?;
        audit::log(&db, round.id, actor, audit_action(step), "").await?;
        self.commit_and_wake_worker(db).await
    }

    /// Takes the steps whose time has come. One that is refused is tried again on the next call.
    pub(crate) async fn take_due_steps(&self) -> Result<()> {
        let candidates = round::Entity::find()
            .filter(round::Column::Phase.is_in([Phase::Draft.name(), Phase::Open.name()]))
            .all(&self.readers)
            .await?;
        for row in candidates {
            let id = row.id;
            if due_step(row)?.is_none() {
                continue;
            }
            // The round may have moved on while this waited for its turn to write.
            let db = self.begin_write().await?;
            let Some(row) = round::Entity::find_by_id(id).one(&db).await? else {
                continue;
            };
            let Some((round, step)) = due_step(row)? else {
                continue;
            };
            // A wave whose job has failed waits for a person, or it would be retried for ever.
            if step == Step::NextWave && job_queue::status(&db, id).await?.is_some() {
                continue;
            }
            match self.take_step(db, &round, step, SYSTEM_ACTOR).await {
                Ok(()) | Err(Error::Refused(_)) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    async fn open_round(
        &self,
        db: &DatabaseTransaction,
        round: &Round,
        update: &mut round::ActiveModel,
    ) -> Result<()> {
        if round.dates.is_overdue() {
            return Err(Refusal::PastDeadline.into());
        }
        self.require_faculty(db, round).await?;
        if !round.rule.uses_money() {
            job_queue::push(db, round.id, Job::RefreshModel).await?;
        }
        update.wave_started = Set(Some(now()));
        update.salted_seed = Set(Some(lottery::salt_seed(round.seed)?));
        Ok(())
    }

    async fn allocate_draft(
        &self,
        db: &DatabaseTransaction,
        round: &Round,
        update: &mut round::ActiveModel,
    ) -> Result<()> {
        if !uploads::has_answers(db, round.id).await? {
            return Err(Refusal::NoAnswers.into());
        }
        self.require_faculty(db, round).await?;
        update.skipped_opening = Set(true);
        job_queue::push(db, round.id, Job::Allocation).await
    }

    /// Deletes every result. No student has seen one, so none is kept as the baseline of a rerun.
    async fn return_to_draft(
        &self,
        db: &DatabaseTransaction,
        round: &Round,
        update: &mut round::ActiveModel,
    ) -> Result<()> {
        job_queue::cancel_all(db, round.id).await?;
        trials::delete_all(db, round.id).await?;
        awards::delete_all(db, round.id).await?;
        let data = self.round_data(db, round).await?;
        baseline::replace(db, round.id, &data, &[]).await?;
        update.previous = Set(None);
        update.is_rerun = Set(false);
        update.skipped_opening = Set(false);
        Ok(())
    }

    async fn require_faculty(&self, db: &DatabaseTransaction, round: &Round) -> Result<()> {
        let data = self.round_data(db, round).await?;
        if data.section_ids.is_empty() || data.enrolment_ids.is_empty() {
            return Err(Refusal::NoFaculty.into());
        }
        Ok(())
    }

    async fn reopen_round(
        &self,
        db: &DatabaseTransaction,
        round: &Round,
        update: &mut round::ActiveModel,
    ) -> Result<()> {
        self.set_allocation_aside(db, round, update).await?;
        trials::delete_all(db, round.id).await?;
        update.wave_started = Set(Some(now()));
        if round.dates.is_overdue() {
            update.deadline = Set(None);
        }
        if round.skipped_opening {
            update.skipped_opening = Set(false);
            update.salted_seed = Set(Some(lottery::salt_seed(round.seed)?));
        }
        Ok(())
    }

    async fn publish(&self, db: &DatabaseTransaction, round: &Round) -> Result<()> {
        job_queue::cancel_all(db, round.id).await?;
        // A trial that is a rerun has a baseline other than the seats that students now hold.
        trials::delete_all(db, round.id).await?;
        if self.sends_mail() {
            let data = self.round_data(db, round).await?;
            queue_mailing(db, round.id, &data, Mailing::Results, &Default::default()).await?;
        }
        Ok(())
    }

    /// Deletes the round's allocation, after saving its seats as the baseline of a rerun.
    async fn set_allocation_aside(
        &self,
        db: &DatabaseTransaction,
        round: &Round,
        update: &mut round::ActiveModel,
    ) -> Result<()> {
        job_queue::cancel_all(db, round.id).await?;
        if round.is_own_baseline() {
            let data = self.round_data(db, round).await?;
            let bundles = awards::load_bundles(db, &data, round.id).await?;
            baseline::replace(db, round.id, &data, &bundles).await?;
            update.previous = Set(Some(round.phase.name().to_owned()));
        }
        awards::delete_all(db, round.id).await
    }

    async fn open_add_drop(
        &self,
        db: &DatabaseTransaction,
        round: &Round,
        update: &mut round::ActiveModel,
    ) -> Result<()> {
        if round.add_drop == AddDropState::NotBegun {
            let data = self.round_data(db, round).await?;
            add_drop::copy_published_seats(db, round.id, &data).await?;
            let cancelled = awards::load_cancelled_sections(db, &data, round.id).await?;
            update.cancelled = Set(data.encode(&cancelled));
        }
        update.add_drop = Set(AddDropState::Open.to_column());
        Ok(())
    }
}

/// The step whose time has come, if any, and the round in the phase that its row holds.
fn due_step(row: round::Model) -> Result<Option<(Round, Step)>> {
    let is_stored_as_open = row.phase == Phase::Open.name();
    let mut round = Round::from_row(row)?;
    let step = match round.phase {
        Phase::Draft if has_passed(round.dates.opening) && !round.dates.is_overdue() => Step::Open,
        Phase::Open if has_passed(round.wave_deadline()) => Step::NextWave,
        // The round only reads as closed because its deadline has passed.
        Phase::Closed if is_stored_as_open => {
            round.phase = Phase::Open;
            Step::Close
        }
        _ => return Ok(None),
    };
    Ok(Some((round, step)))
}

fn has_passed(moment: Option<Timestamp>) -> bool {
    moment.is_some_and(|moment| moment.as_second() <= now())
}

fn audit_action(step: Step) -> Action {
    match step {
        Step::Open => Action::Opened,
        Step::NextWave => Action::EndedWave,
        Step::Close => Action::Closed,
        Step::Reopen => Action::Reopened,
        Step::Allocate => Action::StartedAllocation,
        Step::AllocateDraft => Action::StartedDraftAllocation,
        Step::ReturnToDraft => Action::ReturnedToDraft,
        Step::Publish => Action::Published,
        Step::Revise => Action::SetAllocationAside,
        Step::Rerun => Action::StartedRerun,
        Step::OpenAddDrop => Action::OpenedAddDrop,
        Step::CloseAddDrop => Action::ClosedAddDrop,
    }
}
