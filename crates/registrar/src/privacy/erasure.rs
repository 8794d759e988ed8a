//! Erasing a student from every round, and from the stored files and the audit log too.

use allot_sheets::{Glossary, GlossaryTerm, Kind, Problems, fold, round_files};
use sea_orm::sea_query::Expr;
use sea_orm::{
    ActiveModelTrait, ColumnTrait, Condition, DatabaseTransaction, EntityTrait, ModelTrait,
    QueryFilter, Set,
};

use crate::accounts::{find_by_login, is_student};
use crate::admin::Admin;
use crate::audit::{self, Action, NO_ROUND};
use crate::database::connection::vacuum;
use crate::entities::{enrolment, list_entry, round, staged_upload, upload};
use crate::error::{Refusal, Result};
use crate::round::states::{AddDropState, Phase};
use crate::round::{ANSWER_KINDS, Round};
use crate::store::auction_progress::queue_next_wave_if_answered;
use crate::store::query::distinct_ids;
use crate::store::round_data::RoundData;
use crate::store::{answers, awards, job_queue, trials, uploads};

impl Admin {
    /// Deletes a student's account, answers and seats in every round. Nobody else's seats or
    /// payments change.
    ///
    /// Returns whether there was an account. A student who has left every roster has none, but is
    /// still erased from the logs, lists and files.
    pub async fn erase_student(&self, student: &str) -> Result<bool> {
        let db = self.begin_write().await?;
        let login = fold(student);
        let account = find_by_login(&db, student).await?;
        if login.is_empty() || account.as_ref().is_some_and(|row| !is_student(row)) {
            return Err(Refusal::UnknownStudent.into());
        }
        for row in round::Entity::find().all(&db).await? {
            let round = Round::from_row(row)?;
            let data = self.registrar.round_data(&db, &round).await?;
            erase_from_glossary(&db, round.id, &login).await?;
            erase_from_round(&db, &round, &data, &login).await?;
        }
        empty_stored_files(&db).await?;
        audit::redact_student(&db, &login).await?;
        self.log(&db, NO_ROUND, Action::ErasedStudent, "").await?;
        let had_account = account.is_some();
        if let Some(account) = account {
            account.delete(&db).await?;
        }
        db.commit().await?;
        if let Err(cause) = vacuum(&self.registrar.writer).await {
            tracing::warn!(
                %cause,
                "the database's files may keep traces of an erased student until the next erasure"
            );
        }
        Ok(had_account)
    }
}

async fn erase_from_round(
    db: &DatabaseTransaction,
    round: &Round,
    data: &RoundData,
    login: &str,
) -> Result<()> {
    let agent = data.agent_named(login);
    let mut entries = list_entry::Entity::find()
        .filter(list_entry::Column::RoundId.eq(round.id))
        .all(db)
        .await?;
    entries.retain(|entry| fold(&entry.student) == login);
    if agent.is_none() && entries.is_empty() {
        return Ok(());
    }
    // A preview of the student pages is a throwaway copy, so all of it goes.
    if round.rehearses.is_some() {
        round::Entity::delete_by_id(round.id).exec(db).await?;
        return Ok(());
    }
    let mut update = round.empty_update();
    update.revision = Set(round.revision + 1);
    update.update(db).await?;
    for entry in entries {
        erase_list_entry(db, entry).await?;
    }
    if let Some(agent) = agent {
        erase_enrolment(db, round, data, agent).await?;
    }
    Ok(())
}

/// Forgets the answers that say how some file spells the student.
async fn erase_from_glossary(db: &DatabaseTransaction, round_id: i64, login: &str) -> Result<()> {
    let files = uploads::load(db, round_id, &[Kind::Glossary]).await?;
    let mut glossary = Glossary::read(&files, &mut Problems::new());
    let terms: Vec<GlossaryTerm> = glossary
        .terms()
        .filter(|(term, _)| term.column == "student")
        .filter(|(term, meaning)| fold(&term.text) == login || fold(meaning) == login)
        .map(|(term, _)| term)
        .collect();
    if terms.is_empty() {
        return Ok(());
    }
    for term in &terms {
        glossary.define(term, None);
    }
    uploads::save(db, round_id, vec![glossary.to_source()]).await
}

/// An eligibility entry stays, without its name. A course whose list lost its last entry would
/// become open to everyone.
async fn erase_list_entry(db: &DatabaseTransaction, entry: list_entry::Model) -> Result<()> {
    if entry.kind == Kind::Eligibility.name() {
        let mut update: list_entry::ActiveModel = entry.into();
        update.student = Set(audit::ERASED.to_owned());
        update.update(db).await?;
    } else {
        entry.delete(db).await?;
    }
    Ok(())
}

async fn erase_enrolment(
    db: &DatabaseTransaction,
    round: &Round,
    data: &RoundData,
    agent: usize,
) -> Result<()> {
    // The waitlists are ordered by the lottery, which a changed roster would draw differently.
    if round.add_drop == AddDropState::Open {
        return Err(Refusal::AddDropOpen.into());
    }
    job_queue::require_idle(db, round.id).await?;
    job_queue::cancel_all(db, round.id).await?;
    trials::delete_all(db, round.id).await?;
    awards::remove_agent_from_report(db, data, round.id, agent).await?;
    enrolment::Entity::delete_by_id(data.enrolment_ids[agent])
        .exec(db)
        .await?;

    let remaining = RoundData::load(db, round.id).await?;
    if round.phase == Phase::Draft || round.skipped_opening {
        rewrite_answer_files(db, round, &remaining).await?;
    }
    queue_next_wave_if_answered(db, round, &remaining).await
}

/// Replaces a draft's files of answers with ones that are written from its rows. They cannot just
/// be emptied, since the draft's next import reads them again.
async fn rewrite_answer_files(
    db: &DatabaseTransaction,
    round: &Round,
    data: &RoundData,
) -> Result<()> {
    uploads::delete(db, round.id, &ANSWER_KINDS).await?;
    let answers = answers::load_all(db, data, round.id).await?;
    let mut files = round_files(&data.faculty, &answers, round.rule);
    files.retain(|file| ANSWER_KINDS.contains(&file.kind));
    uploads::save(db, round.id, files).await
}

/// Deletes all staged files, and empties the stored ones that are never read again. That leaves
/// only glossaries, and the answers of drafts and of rounds that can return to their draft.
async fn empty_stored_files(db: &DatabaseTransaction) -> Result<()> {
    let is_draft = Condition::any()
        .add(round::Column::Phase.eq(Phase::Draft.name()))
        .add(round::Column::SkippedOpening.eq(true));
    let drafts = round::Entity::find().filter(is_draft);
    let draft_ids = distinct_ids(db, drafts, round::Column::Id).await?;
    for kind in Kind::ALL {
        if *kind == Kind::Glossary {
            continue;
        }
        let mut update = upload::Entity::update_many()
            .col_expr(upload::Column::Bytes, Expr::value(Vec::<u8>::new()))
            .filter(upload::Column::Kind.eq(kind.name()));
        if ANSWER_KINDS.contains(kind) {
            update = update.filter(upload::Column::RoundId.is_not_in(draft_ids.clone()));
        }
        update.exec(db).await?;
    }
    staged_upload::Entity::delete_many().exec(db).await?;
    Ok(())
}
