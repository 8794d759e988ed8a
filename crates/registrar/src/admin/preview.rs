//! The preview of staged files: how they are understood, and what confirming them would change.

use allot_engine::Answers;
use allot_sheets::{
    Column, Difference, Faculty, FilePreview, Glossary, Kind, Lists, Problem, Problems, Source,
};
use tokio::task::spawn_blocking;

use super::Admin;
use super::from_responses::ListedCourse;
use super::reading::Upload;
use crate::error::{Error, Refusal, Result};
use crate::round::Round;
use crate::round::states::Phase;
use crate::store::answers;
use crate::store::staged::{Staged, StagedFile};

/// How the staged files are understood, and what confirming them would change.
///
/// The differences are empty while the files have errors.
#[derive(Debug)]
#[non_exhaustive]
pub struct UploadPreview {
    /// The round that the files are for.
    pub round: Round,
    /// A fingerprint of the files and the round, to pass to [`Admin::confirm_staged_files`].
    pub seal: String,
    /// The kind, the name and the columns of each staged file that has a kind, but the glossary.
    pub files: Vec<(Kind, String, Vec<Column>)>,
    /// Each staged file but the glossary. Those that have no kind come first.
    pub staged: Vec<PreviewedFile>,
    /// The courses whose capacities are typed in, where the catalogue is made from the ratings.
    pub listed_courses: Vec<ListedCourse>,
    /// Whether the roster is made from the ratings.
    pub is_roster_from_ratings: bool,
    /// The meanings that have been given to ambiguous terms in the files.
    pub glossary: Glossary,
    /// The new faculty, as far as it could be understood.
    pub faculty: Option<Faculty>,
    /// The problems that stop the files from being confirmed.
    pub errors: Problems,
    /// The problems that do not.
    pub warnings: Problems,
    /// How the catalogue would change.
    pub sections: Difference,
    /// How the roster would change.
    pub students: Difference,
    /// How the eligibility lists and the placements would change, if they would.
    pub lists: Vec<(Kind, Difference)>,
    /// How many of the removed students have answers, which would be deleted with them.
    pub answers_lost: usize,
}

/// One staged file in an [`UploadPreview`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PreviewedFile {
    /// Identifies the file in [`PreviewAnswers::kinds`](crate::PreviewAnswers::kinds).
    pub id: String,
    /// The name that the file was handed in under.
    pub name: String,
    /// What the file is read as. Without a kind it is not read, and an error says why it has none.
    pub kind: Option<Kind>,
    /// Its columns and first rows, if it could be opened.
    pub table: Option<FilePreview>,
}

impl Admin {
    /// Previews the staged files, or returns `None` if there are none. A reader is refused, since
    /// the preview quotes the files, which may hold students' answers.
    pub async fn preview_staged_files(&self, round_id: i64) -> Result<Option<UploadPreview>> {
        self.require_write_access()?;
        let db = self.registrar.begin_read().await?;
        let round = Round::load(&db, round_id).await?;
        let staged = Staged::load(&db, &round).await?;
        if staged.files.is_empty() {
            return Ok(None);
        }
        let upload = Upload::of_staged(&db, &round, &staged).await?;
        let data = self.registrar.round_data(&db, &round).await?;
        // A draft's answers all come from its files, so an import loses none.
        let answers = if round.phase == Phase::Draft {
            Vec::new()
        } else {
            answers::load_all(&db, &data, round_id).await?
        };
        drop(db);
        let build = move || UploadPreview::new(round, &data.faculty, &answers, &staged, upload);
        Ok(Some(spawn_blocking(build).await??))
    }

    /// Imports the staged files, and returns the warnings. It is refused as outdated unless they
    /// and the round are still as in the preview whose [`seal`](UploadPreview::seal) is given.
    pub async fn confirm_staged_files(&self, round_id: i64, seal: &str) -> Result<Problems> {
        let (round, faculty) = self.faculty(round_id).await?;
        let db = &self.registrar.readers;
        let staged = Staged::load(db, &round).await?;
        if staged.fingerprint(&round) != seal {
            return Err(Refusal::Outdated.into());
        }
        if staged.files.iter().any(|file| file.kind.is_none()) {
            let errors = spawn_blocking(move || unassigned_errors(&round, &staged)).await?;
            return Err(Error::Upload(errors));
        }
        let upload = Upload::of_staged(db, &round, &staged).await?;
        drop(staged);
        self.import(&round, faculty, upload, true).await
    }
}

impl UploadPreview {
    fn new(
        round: Round,
        old: &Faculty,
        old_answers: &[Answers],
        staged: &Staged,
        upload: Upload,
    ) -> Result<Self> {
        let reading = upload.read(old, round.rule)?;
        let tables = reading.contents.as_ref().map(|all| &all.previews[..]);
        let previewed = previewed_files(staged, tables.unwrap_or_default());
        let mut preview = Self {
            seal: staged.fingerprint(&round),
            errors: [unassigned_errors(&round, staged), reading.errors].concat(),
            round,
            files: previewed.iter().filter_map(with_columns).collect(),
            staged: previewed,
            listed_courses: reading.listed_courses,
            is_roster_from_ratings: reading.is_roster_from_ratings,
            glossary: reading.glossary,
            faculty: None,
            warnings: Problems::new(),
            sections: Difference::default(),
            students: Difference::default(),
            lists: Vec::new(),
            answers_lost: 0,
        };
        if let Some(contents) = reading.contents {
            if preview.errors.is_empty() {
                preview.set_differences(old, old_answers, &contents.faculty);
            }
            preview.faculty = Some(contents.faculty);
            preview.warnings = contents.warnings;
        }
        Ok(preview)
    }

    fn set_differences(&mut self, old: &Faculty, old_answers: &[Answers], new: &Faculty) {
        self.sections = Difference::of_sections(old, new);
        if self.round.phase != Phase::Draft {
            // Once a round has opened, a removed section stays with no seats. That is no change
            // for a section that has none already.
            let removed = &mut self.sections.removed;
            removed.retain(|&(item, _)| old.sections()[item].capacity > 0);
        }
        self.students = Difference::of_students(old, new);
        for kind in Lists::KINDS {
            let difference = Difference::of_list(kind, old, new);
            if difference != Difference::default() {
                self.lists.push((kind, difference));
            }
        }
        self.answers_lost = self
            .students
            .removed
            .iter()
            .filter_map(|&(agent, _)| old_answers.get(agent))
            .filter(|answers| !answers.is_empty())
            .count();
    }
}

fn previewed_files(staged: &Staged, tables: &[FilePreview]) -> Vec<PreviewedFile> {
    let previewed = |file: &StagedFile| PreviewedFile {
        id: file.id(),
        name: file.name.clone(),
        kind: file.kind,
        table: (tables.iter().find(|table| Some(table.kind) == file.kind)).cloned(),
    };
    let files = staged.files.iter();
    files
        .filter(|file| file.kind != Some(Kind::Glossary))
        .map(previewed)
        .collect()
}

fn with_columns(file: &PreviewedFile) -> Option<(Kind, String, Vec<Column>)> {
    let columns = file.table.as_ref().map(|table| table.columns.clone());
    Some((file.kind?, file.name.clone(), columns.unwrap_or_default()))
}

/// An error for each file that has no kind, which says why it has none.
fn unassigned_errors(round: &Round, staged: &Staged) -> Problems {
    let error = |file: &StagedFile| match Source::detect(&file.name, file.bytes.clone()) {
        Ok(source) => Problem::error(&file.name, why_unassigned(round, staged, source.kind)),
        Err(mut problem) => {
            problem.message += " You can also say what it holds, or remove it.";
            problem.questions.clear();
            problem
        }
    };
    let unassigned = staged.files.iter().filter(|file| file.kind.is_none());
    unassigned.map(error).collect()
}

/// Why a file is not read as the kind that it looks like, and the remedy.
fn why_unassigned(round: &Round, staged: &Staged, kind: Kind) -> String {
    let holder = staged.files.iter().find(|file| file.kind == Some(kind));
    let cause = match holder {
        Some(other) => format!(
            "but \"{}\" is read as that, and a round has one file of each kind",
            other.name
        ),
        None if kind == Kind::Previous => "but a round keeps to its own allocation".to_owned(),
        None if !round.accepts_file(kind) => "which only a draft takes".to_owned(),
        None => "but is not read as one yet".to_owned(),
    };
    format!(
        "looks like a {} file, {cause}. Say what it holds, or remove it.",
        kind.name()
    )
}
