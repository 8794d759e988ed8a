//! Staging files, and what an administrator says about them. They change nothing in the round until
//! they are confirmed.

use std::collections::BTreeMap;

use allot_sheets::{Glossary, GlossaryTerm, Kind, Problems, Source};
use sea_orm::ConnectionTrait;
use tokio::task::spawn_blocking;

use super::Admin;
use super::reading::require_accepted;
use crate::error::{Refusal, Result};
use crate::round::Round;
use crate::store::staged::{self, Staged, StagedFile};
use crate::store::uploads;

/// The most files that may wait for a kind. Each is held in memory for every preview.
const MAX_UNASSIGNED_FILES: usize = 20;

/// What pasted cells are called, followed by a number where others have that name.
const PASTED_NAME: &str = "Pasted cells";

/// A file that was handed in without a word on what it holds.
#[derive(Clone, Debug)]
pub struct DroppedFile {
    /// The file's name, or `None` for cells that were pasted from a spreadsheet.
    pub name: Option<String>,
    /// The contents.
    pub bytes: Vec<u8>,
}

/// What an administrator has changed in a preview.
#[derive(Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PreviewAnswers {
    /// New meanings for terms of the glossary. `None` removes a meaning.
    pub meanings: Vec<(GlossaryTerm, Option<String>)>,
    /// New kinds for files, by their [`id`](crate::PreviewedFile::id). `None` removes the file.
    pub kinds: Vec<(String, Option<Kind>)>,
    /// New capacities for listed courses, by their [`label`](crate::ListedCourse::label).
    pub capacities: BTreeMap<String, u32>,
}

impl Admin {
    /// Stages the files, each in place of any staged file of its kind.
    pub async fn stage_files(&self, round_id: i64, files: Vec<Source>) -> Result<()> {
        self.stage_dropped_files(round_id, files, Vec::new()).await
    }

    /// Stages the `named` files as [`stage_files`](Self::stage_files) does, and each dropped file
    /// as the kind that it seems to be.
    ///
    /// A dropped file replaces only a staged file of the same name and kind. Any other is kept, and
    /// waits to be given a kind if its own cannot be told, is not taken by the round, or went to
    /// another file.
    pub async fn stage_dropped_files(
        &self,
        round_id: i64,
        named: Vec<Source>,
        dropped: Vec<DroppedFile>,
    ) -> Result<()> {
        self.require_write_access()?;
        if dropped.len() > MAX_UNASSIGNED_FILES {
            return Err(Refusal::TooManyFiles.into());
        }
        // Telling a file's kind reads it, so that happens before the write transaction begins.
        let detected: Vec<(Option<Kind>, DroppedFile)> =
            spawn_blocking(move || dropped.into_iter().map(with_detected_kind).collect()).await?;

        let db = self.begin_write().await?;
        let round = Round::load(&db, round_id).await?;
        require_accepted(&round, &named)?;
        let mut staged = Staged::load(&db, &round).await?;
        let mut taken_kinds: Vec<Kind> = named.iter().map(|file| file.kind).collect();
        for (kind, file) in &detected {
            let is_older_version = |old: &StagedFile| {
                Some(&old.name) == file.name.as_ref() && (old.kind == *kind || old.kind.is_none())
            };
            staged.files.retain(|old| !is_older_version(old));
        }
        for file in named {
            staged.replace(file);
        }
        for (kind, file) in detected {
            let kind = kind.filter(|kind| round.accepts_file(*kind) && !taken_kinds.contains(kind));
            taken_kinds.extend(kind);
            let name = file.name.unwrap_or_else(|| unused_pasted_name(&staged));
            let bytes = file.bytes;
            staged.add(StagedFile { kind, name, bytes });
        }
        let unassigned = staged.files.iter().filter(|file| file.kind.is_none());
        if unassigned.count() > MAX_UNASSIGNED_FILES {
            return Err(Refusal::TooManyFiles.into());
        }
        staged.save(&db, round_id).await?;
        Ok(db.commit().await?)
    }

    /// Stages a glossary in which the terms have these meanings. `None` removes a meaning.
    pub async fn define_terms(
        &self,
        round_id: i64,
        meanings: &[(GlossaryTerm, Option<String>)],
    ) -> Result<()> {
        let answers = PreviewAnswers {
            meanings: meanings.to_vec(),
            ..PreviewAnswers::default()
        };
        self.answer_preview(round_id, answers).await
    }

    /// Stages the answers. A file that is given another's kind leaves that one without a kind, and
    /// removing the last file discards the answers too.
    pub async fn answer_preview(&self, round_id: i64, answers: PreviewAnswers) -> Result<()> {
        let db = self.begin_write().await?;
        let round = Round::load(&db, round_id).await?;
        let mut new_kinds = answers.kinds.iter().filter_map(|&(_, kind)| kind);
        if !round.accepts_files() || !new_kinds.all(|kind| round.accepts_file(kind)) {
            return Err(Refusal::WrongPhase.into());
        }
        let mut staged = Staged::load(&db, &round).await?;
        change_kinds(&mut staged, &answers.kinds);
        if !answers.meanings.is_empty() {
            let mut glossary = current_glossary(&db, round_id, &staged).await?;
            for (term, meaning) in &answers.meanings {
                glossary.define(term, meaning.as_deref());
            }
            staged.replace(glossary.to_source());
        }
        staged.capacities.extend(answers.capacities);

        let is_glossary = |file: &StagedFile| file.kind == Some(Kind::Glossary);
        if !answers.kinds.is_empty() && staged.files.iter().all(is_glossary) {
            staged::delete(&db, round_id).await?;
        } else if !staged.files.is_empty() {
            staged.save(&db, round_id).await?;
        }
        Ok(db.commit().await?)
    }

    /// Deletes the round's staged files.
    pub async fn discard_staged_files(&self, round_id: i64) -> Result<()> {
        let db = self.begin_write().await?;
        staged::delete(&db, round_id).await?;
        Ok(db.commit().await?)
    }

    /// Whether any file is staged for the round.
    pub async fn has_staged_files(&self, round_id: i64) -> Result<bool> {
        staged::exists(&self.registrar.readers, round_id).await
    }
}

fn with_detected_kind(file: DroppedFile) -> (Option<Kind>, DroppedFile) {
    let name = file.name.as_deref().unwrap_or(PASTED_NAME);
    let source = Source::detect(name, file.bytes.clone());
    (source.ok().map(|source| source.kind), file)
}

fn unused_pasted_name(staged: &Staged) -> String {
    let mut name = PASTED_NAME.to_owned();
    let mut number = 1;
    while staged.files.iter().any(|file| file.name == name) {
        number += 1;
        name = format!("{PASTED_NAME} {number}");
    }
    name
}

/// All the files leave their kinds before any takes a new one, so that two can change places.
fn change_kinds(staged: &mut Staged, kinds: &[(String, Option<Kind>)]) {
    if kinds.is_empty() {
        return;
    }
    let mut ids: Vec<String> = staged.files.iter().map(StagedFile::id).collect();
    let mut moved: Vec<StagedFile> = Vec::new();
    for &(ref id, kind) in kinds {
        let Some(position) = ids.iter().position(|other| other == id) else {
            continue;
        };
        ids.remove(position);
        let file = staged.files.remove(position);
        if kind.is_some() {
            moved.push(StagedFile { kind, ..file });
        }
    }
    for file in moved {
        staged.add(file);
    }
}

/// The staged glossary, or else the round's stored one.
async fn current_glossary(
    db: &impl ConnectionTrait,
    round_id: i64,
    staged: &Staged,
) -> Result<Glossary> {
    let mut files = staged.files.iter();
    let sources = match files.find(|file| file.kind == Some(Kind::Glossary)) {
        Some(file) => vec![Source::csv(Kind::Glossary, file.bytes.clone())],
        None => uploads::load(db, round_id, &[Kind::Glossary]).await?,
    };
    Ok(Glossary::read(&sources, &mut Problems::new()))
}
