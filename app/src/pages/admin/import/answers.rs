//! Reading what the preview's form sends: answers, kinds of file and capacities.

use allot_registrar::PreviewAnswers;
use axum::Form;
use axum::response::Redirect;

use super::capacities::changed_capacities;
use super::file_card::changed_kinds;
use super::terms::changed_meanings;
use crate::error::AppError;
use crate::http::extract::AsAdmin;
use crate::pages::admin::paths::round_path;

/// Stages the answers, and shows the preview as the files read with them.
pub(crate) async fn save(
    AsAdmin(admin, round_id): AsAdmin,
    Form(fields): Form<Vec<(String, String)>>,
) -> Result<Redirect, AppError> {
    admin.answer_preview(round_id, changes(&fields)?).await?;
    Ok(Redirect::to(&round_path(round_id, "/import")))
}

/// Whatever differs from what the form showed.
pub(super) fn changes(fields: &[(String, String)]) -> Result<PreviewAnswers, AppError> {
    let mut answers = PreviewAnswers::default();
    answers.meanings = changed_meanings(fields)?;
    answers.kinds = changed_kinds(fields)?;
    answers.capacities = changed_capacities(fields)?;
    Ok(answers)
}
