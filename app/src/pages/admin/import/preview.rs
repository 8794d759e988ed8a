//! The page that shows staged files as they were understood, and stores or discards them.

use std::sync::Arc;

use allot_registrar::sheets::Kind;
use allot_registrar::{PreviewAnswers, UploadPreview};
use axum::Form;
use axum::extract::Query;
use axum::response::{IntoResponse, Redirect, Response};
use leptos::prelude::*;
use serde::Deserialize;

use super::agenda::Agenda;
use super::answers::changes;
use super::capacities::CapacitiesCard;
use super::differences::Differences;
use super::file_card::FileCard;
use super::questions::QuestionsCard;
use super::understood::UnderstoodRows;
use super::upload::show_outcome;
use crate::components::choice::Confirm;
use crate::components::field::HiddenField;
use crate::components::form::{PostForm, Submit};
use crate::components::layout::{Card, Disclosure};
use crate::components::message::StatusNote;
use crate::components::navigation::PageHeading;
use crate::error::AppError;
use crate::format::counted;
use crate::http::extract::AsAdmin;
use crate::http::page::Page;
use crate::pages::admin::common::file_fields::DropFields;
use crate::pages::admin::common::problems::ProblemList;
use crate::pages::admin::paths::{round_link, round_path};

const TITLE: &str = "Check the files";

/// The query string of the preview.
#[derive(Deserialize)]
pub(crate) struct PreviewQuery {
    /// Is present if the files were not stored because the form also held new answers.
    reread: Option<String>,
}

/// Shows the preview, or goes back to the round if no files are staged.
pub(crate) async fn page(
    AsAdmin(admin, round_id): AsAdmin,
    Query(query): Query<PreviewQuery>,
) -> Result<Response, AppError> {
    let Some(preview) = admin.preview_staged_files(round_id).await? else {
        return Ok(Redirect::to(&round_path(round_id, "")).into_response());
    };
    let preview = Arc::new(preview);
    let was_reread = query.reread.is_some();
    let page = Page::new(TITLE, move || view! { <PreviewPage preview was_reread /> });
    Ok(page.into_response())
}

#[component]
fn PreviewPage(preview: Arc<UploadPreview>, was_reread: bool) -> impl IntoView {
    let round_id = preview.round.id;
    let lead = if preview.errors.is_empty() {
        "The files are ready. Nothing in the round changes until you store them."
    } else {
        "The files can be stored once the points below are settled. Nothing in the round has \
         changed."
    };
    let note = "Nothing is stored yet, because you changed how the files are read. Check the \
                result, and store them then.";
    view! {
        <PageHeading title=TITLE parent=round_link(&preview.round) />
        <p class="lead">{lead}</p>
        {was_reread.then(|| view! { <StatusNote message=note /> })}
        <PreviewForm preview />
        <Card class="other-files">
            <MoreFilesForm round_id />
            <DiscardForm round_id />
        </Card>
    }
}

/// What needs attention comes first, then each file, and then what they amount to. It is all one
/// form, so that no button loses what was typed in another part.
#[component]
fn PreviewForm(preview: Arc<UploadPreview>) -> AnyView {
    let agenda = Arc::new(Agenda::of(&preview));
    let errors = agenda.errors.clone();
    let errors_title = format!("{} to correct", counted(errors.len(), "problem"));
    let warnings = agenda.warnings.clone();
    let warnings_title = counted(warnings.len(), "warning");
    let cards = |has_kind: bool| {
        let files = preview.staged.iter();
        files
            .filter(|file| file.kind.is_some() == has_kind)
            .cloned()
            .map(|file| view! { <FileCard round=preview.round.clone() file agenda=agenda.clone() /> })
            .collect_view()
    };
    let (unassigned_files, read_files) = (cards(false), cards(true));
    let rows = |title: &'static str, kind: Kind| {
        view! { <UnderstoodRows title kind preview=preview.clone() /> }
    };
    let timetable = rows("The timetable, as understood", Kind::Courses);
    let roster = rows("The roster, as understood", Kind::Students);
    let changes =
        (preview.errors.is_empty()).then(|| view! { <ChangesCard preview=preview.clone() /> });
    view! {
        <PostForm action=round_path(preview.round.id, "/import/answers")>
            <ProblemList title=errors_title problems=errors />
            {unassigned_files}
            <CapacitiesCard courses=preview.listed_courses.clone() />
            <QuestionsCard agenda />
            <ProblemList title=warnings_title problems=warnings />
            {read_files}
            {timetable}
            {roster}
            {changes}
            <Buttons preview />
        </PostForm>
    }
    .into_any()
}

#[component]
fn ChangesCard(preview: Arc<UploadPreview>) -> impl IntoView {
    let confirmation = (preview.answers_lost > 0).then(|| {
        let students = counted(preview.answers_lost, "student");
        let label = format!("Delete for good the answers of {students} no longer on the roster");
        view! { <Confirm label id="delete" /> }
    });
    view! {
        <Card>
            <Differences preview />
            {confirmation}
        </Card>
    }
}

/// The button that reads the files again comes first, so that Enter never stores them.
#[component]
fn Buttons(preview: Arc<UploadPreview>) -> AnyView {
    let can_store = preview.errors.is_empty();
    // The box that confirms a deletion must be ticked only to store the files.
    let has_confirmation = preview.answers_lost > 0;
    let store = can_store.then(|| {
        view! {
            <HiddenField name="seal" value=preview.seal.clone() />
            <button formaction=round_path(
                preview.round.id,
                "/import/confirm",
            )>"Store the files"</button>
        }
    });
    view! {
        <p class="actions sticky decide">
            <button class:quiet=can_store formnovalidate=has_confirmation>
                "Read them this way"
            </button>
            {store}
        </p>
    }
    .into_any()
}

/// Stores the staged files in the round. If the form also changes how they are read, it stages that
/// change and shows the preview again, so that only what has been shown is ever stored.
pub(crate) async fn store(
    AsAdmin(admin, round_id): AsAdmin,
    Form(fields): Form<Vec<(String, String)>>,
) -> Result<Response, AppError> {
    let answers = changes(&fields)?;
    if answers != PreviewAnswers::default() {
        admin.answer_preview(round_id, answers).await?;
        return Ok(Redirect::to(&round_path(round_id, "/import?reread")).into_response());
    }
    // The seal identifies the preview that was shown.
    let seal = fields.iter().find(|(name, _)| name == "seal");
    let (_, seal) = seal.ok_or_else(AppError::malformed)?;
    let result = admin.confirm_staged_files(round_id, seal).await;
    show_outcome(&admin, round_id, result).await
}

#[component]
fn MoreFilesForm(round_id: i64) -> impl IntoView {
    let action = round_path(round_id, "/import");
    view! {
        <Disclosure summary="Add another file, or a corrected one">
            <form method="post" enctype="multipart/form-data" action=action>
                <DropFields />
                <Submit label="Upload" quiet=true />
            </form>
        </Disclosure>
    }
}

#[component]
fn DiscardForm(round_id: i64) -> impl IntoView {
    view! {
        <PostForm action=round_path(round_id, "/import/discard")>
            <Submit label="Discard the files" quiet=true />
        </PostForm>
    }
}

/// Deletes the staged files, and leaves the round as it is.
pub(crate) async fn discard(AsAdmin(admin, round_id): AsAdmin) -> Result<Redirect, AppError> {
    admin.discard_staged_files(round_id).await?;
    Ok(Redirect::to(&round_path(round_id, "")))
}
