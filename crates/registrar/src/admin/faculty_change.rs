//! Storing a change to a round's sections, students or lists, with everything that follows from it.

use allot_engine::Answers;
use allot_sheets::{Difference, Faculty, Kind, Lists, Problems, Severity, Source};
use sea_orm::{ActiveModelTrait, DatabaseTransaction, Set};

use super::Admin;
use crate::accounts::roster::{self, RosterChange};
use crate::audit::{Action, describe_difference};
use crate::error::{Error, Refusal, Result};
use crate::round::Round;
use crate::round::states::Phase;
use crate::store::auction_progress::queue_next_wave_if_answered;
use crate::store::job_queue::{self, Job};
use crate::store::round_data::RoundData;
use crate::store::{self, answers, cohort_model, staged, trials, uploads};

/// A round's new faculty, and where it came from.
pub(super) enum FacultyChange {
    FromFiles {
        faculty: Faculty,
        /// Each agent's answers in the files. Only a draft takes them.
        answers: Vec<Answers>,
        new_files: Vec<Source>,
        /// Whether the new files are the round's staged ones, which are then cleared.
        were_staged: bool,
    },
    ByHand(Faculty),
}

impl FacultyChange {
    fn faculty(&self) -> &Faculty {
        match self {
            Self::FromFiles { faculty, .. } | Self::ByHand(faculty) => faculty,
        }
    }

    fn new_files(&self) -> &[Source] {
        match self {
            Self::FromFiles { new_files, .. } => new_files,
            Self::ByHand(_) => &[],
        }
    }

    /// Refuses an edit that introduces an error, and returns the warnings that it introduces.
    /// Files are not checked here, since that was done as they were read.
    fn check_edit(&self, old: &Faculty) -> Result<Problems> {
        if !self.new_files().is_empty() {
            return Ok(Problems::new());
        }
        let old_problems = old.validate();
        let mut problems = self.faculty().validate();
        problems.retain(|problem| !old_problems.contains(problem));
        if problems
            .iter()
            .any(|problem| problem.severity == Severity::Error)
        {
            return Err(Error::Upload(problems));
        }
        Ok(problems)
    }

    fn roster_change<'a>(&'a self, round: &Round, old: &'a Faculty) -> RosterChange<'a> {
        let files = self.new_files();
        let roster_file = files.iter().find(|file| file.kind == Kind::Students);
        RosterChange {
            round_id: round.id,
            old_students: old.students(),
            new_students: self.faculty().students(),
            file_name: roster_file.map_or("students", |file| &file.name),
            may_reassign_ids: round.phase == Phase::Draft && !files.is_empty(),
        }
    }

    fn audit_action(&self) -> Action {
        if self.new_files().is_empty() {
            Action::EditedByHand
        } else {
            Action::ImportedFiles
        }
    }

    /// The names of the new files, then a line for each row that differs from the old faculty.
    fn audit_detail(&self, old: &Faculty) -> String {
        let new = self.faculty();
        let mut lines: Vec<String> = self
            .new_files()
            .iter()
            .map(|file| file.name.clone())
            .collect();
        lines.extend(describe_difference(&Difference::of_sections(old, new)));
        lines.extend(describe_difference(&Difference::of_students(old, new)));
        for kind in Lists::KINDS {
            for line in describe_difference(&Difference::of_list(kind, old, new)) {
                lines.push(format!("{}: {line}", kind.name()));
            }
        }
        lines.join("\n")
    }
}

impl Admin {
    /// Stores the change in one transaction, and returns the warnings. It is refused as outdated
    /// unless the round still has the revision and the phase of `round`.
    pub(super) async fn change_faculty(
        &self,
        round: &Round,
        change: FacultyChange,
    ) -> Result<Problems> {
        let db = self.begin_write().await?;
        require_changeable(&db, round).await?;
        let old = self.registrar.round_data(&db, round).await?;
        let edit_warnings = change.check_edit(&old.faculty)?;

        let roster_change = change.roster_change(round, &old.faculty);
        let accounts = roster_change.sync_accounts(&db).await?;
        match &change {
            FacultyChange::FromFiles {
                faculty, answers, ..
            } if round.phase == Phase::Draft => {
                let data = store::faculty::replace(&db, round.id, faculty, &accounts.ids).await?;
                answers::insert_uploaded(&db, &data, answers, round.rule).await?;
            }
            _ => update_keeping_answers(&db, round, &old, change.faculty(), &accounts.ids).await?,
        }
        roster::delete_unenrolled(&db).await?;
        begin_new_revision(&db, round).await?;

        let detail = change.audit_detail(&old.faculty);
        self.log(&db, round.id, change.audit_action(), &detail)
            .await?;
        if let FacultyChange::FromFiles {
            new_files,
            were_staged,
            ..
        } = change
        {
            uploads::save(&db, round.id, new_files).await?;
            if were_staged {
                staged::delete(&db, round.id).await?;
            }
        }
        self.registrar.commit_and_wake_worker(db).await?;
        Ok([accounts.warnings, edit_warnings].concat())
    }
}

async fn require_changeable(db: &DatabaseTransaction, expected: &Round) -> Result<()> {
    let round = Round::load(db, expected.id).await?;
    if round.revision != expected.revision || round.phase != expected.phase {
        return Err(Refusal::Outdated.into());
    }
    if !round.accepts_files() {
        return Err(Refusal::WrongPhase.into());
    }
    job_queue::require_idle(db, round.id).await
}

async fn update_keeping_answers(
    db: &DatabaseTransaction,
    round: &Round,
    old: &RoundData,
    faculty: &Faculty,
    account_ids: &[i64],
) -> Result<()> {
    let data = store::faculty::update(db, round.id, old, faculty, account_ids).await?;
    // A refresh that is under way would store a model of the old catalogue.
    job_queue::cancel_all(db, round.id).await?;
    if round.phase == Phase::Open && !round.rule.uses_money() {
        job_queue::push(db, round.id, Job::RefreshModel).await?;
    }
    queue_next_wave_if_answered(db, round, &data).await
}

/// Raises the round's revision, and deletes what refers to its items and agents by their indices.
async fn begin_new_revision(db: &DatabaseTransaction, round: &Round) -> Result<()> {
    trials::delete_all(db, round.id).await?;
    cohort_model::delete(db, round.id).await?;
    let mut update = round.empty_update();
    update.revision = Set(round.revision + 1);
    update.update(db).await?;
    Ok(())
}
