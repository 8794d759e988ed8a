//! Importing files into a round: its catalogue, roster and lists, and a draft's first answers.

use std::sync::Arc;

use allot_sheets::{Faculty, Kind, Problems, Source};
use tokio::task::spawn_blocking;

use super::Admin;
use super::faculty_change::FacultyChange;
use super::from_responses;
use super::reading::Upload;
use crate::error::{Error, Refusal, Result};
use crate::round::Round;
use crate::round::states::Phase;
use crate::store::uploads;

impl Admin {
    /// Imports files into a draft at once, in place of its earlier files of the same kinds. Either
    /// everything is stored or nothing is. Returns the warnings.
    pub async fn upload(&self, round_id: i64, files: Vec<Source>) -> Result<Problems> {
        loop {
            let (round, faculty) = self.faculty(round_id).await?;
            if round.phase != Phase::Draft {
                return Err(Refusal::WrongPhase.into());
            }
            let upload = Upload::of_files(&self.registrar.readers, &round, files.clone()).await?;
            match self.import(&round, faculty, upload, false).await {
                // Somebody changed the round while the files were being read, so read them again.
                Err(Error::Refused(Refusal::Outdated)) => continue,
                outcome => return outcome,
            }
        }
    }

    /// The kind and the name of each file that the round was last given.
    pub async fn uploads(&self, round_id: i64) -> Result<Vec<(Kind, String)>> {
        uploads::load_names(&self.registrar.readers, round_id).await
    }

    /// Whether the round has been given a file of answers, without which a draft is not allocated.
    pub async fn has_uploaded_answers(&self, round_id: i64) -> Result<bool> {
        uploads::has_answers(&self.registrar.readers, round_id).await
    }

    /// Whether the roster was made of those who answered in the uploaded ratings.
    pub async fn is_roster_from_ratings(&self, round_id: i64) -> Result<bool> {
        let files = self.uploads(round_id).await?;
        Ok(from_responses::is_made(&files, Kind::Students))
    }

    /// Reads the upload on top of the round's `old` faculty, and stores the result.
    pub(super) async fn import(
        &self,
        round: &Round,
        old: Arc<Faculty>,
        upload: Upload,
        were_staged: bool,
    ) -> Result<Problems> {
        let rule = round.rule;
        // Reading may take a while, so it happens before the write transaction begins.
        let reading = spawn_blocking(move || upload.read(&old, rule)).await??;
        let Some(contents) = reading.contents.filter(|_| reading.errors.is_empty()) else {
            return Err(Error::Upload(reading.errors));
        };
        let change = FacultyChange::FromFiles {
            faculty: contents.faculty,
            answers: contents.answers,
            new_files: reading.new_files,
            were_staged,
        };
        let mut warnings = contents.warnings;
        warnings.extend(self.change_faculty(round, change).await?);
        Ok(warnings)
    }
}
