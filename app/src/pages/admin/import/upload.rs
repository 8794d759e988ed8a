//! Receiving a round's files, and offering templates for them.
//!
//! Uploads go to axum handlers, because multipart server functions ignore the body size limit.

use allot_registrar::sheets::{Kind, MAX_FILE_BYTES, Problem, Problems, Source};
use allot_registrar::{Admin, DroppedFile, Error, Refusal};
use axum::extract::multipart::MultipartError;
use axum::extract::{Multipart, Path};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};

use crate::error::AppError;
use crate::http::context::RequestContext;
use crate::http::extract::AsAdmin;
use crate::http::response::download;
use crate::pages::admin::common::file_fields::{DROPPED_FIELD, PASTED_FIELD};
use crate::pages::admin::paths::round_path;
use crate::pages::admin::round::page_with_problems;

/// The largest upload, counting all of its files together.
pub(crate) const MAX_UPLOAD_BYTES: usize = MAX_FILE_BYTES;

/// A longer name is cut off.
const MAX_FILE_NAME_CHARS: usize = 200;

/// Stages the uploaded files, and goes to their preview.
pub(crate) async fn stage(
    AsAdmin(admin, round_id): AsAdmin,
    form: Multipart,
) -> Result<Response, AppError> {
    let result = match receive_files(form).await {
        Ok(Received { named, dropped }) => {
            admin.stage_dropped_files(round_id, named, dropped).await
        }
        Err(error) => Err(error),
    };
    match result {
        Ok(()) => Ok(Redirect::to(&round_path(round_id, "/import")).into_response()),
        Err(error) => show_outcome(&admin, round_id, Err(error)).await,
    }
}

/// Stores a draft's files at once, for scripts that have no use for a preview.
pub(crate) async fn store_without_preview(
    AsAdmin(admin, round_id): AsAdmin,
    form: Multipart,
) -> Result<Response, AppError> {
    let result = match receive_files(form).await {
        Ok(files) if files.dropped.is_empty() => admin.upload(round_id, files.named).await,
        Ok(_) => Err(upload_error(
            "without a preview, each file must be in a field that is named for its kind.",
        )),
        Err(error) => Err(error),
    };
    show_outcome(&admin, round_id, result).await
}

/// Answers an attempt to store files or rows with the round's page, which lists the attempt's
/// warnings or errors if it had any.
pub(crate) async fn show_outcome(
    admin: &Admin,
    round_id: i64,
    result: Result<Problems, Error>,
) -> Result<Response, AppError> {
    let (status, problems) = match result {
        Ok(warnings) if warnings.is_empty() => {
            return Ok(Redirect::to(&round_path(round_id, "")).into_response());
        }
        Ok(warnings) => (StatusCode::OK, warnings),
        Err(Error::Upload(problems)) => (StatusCode::UNPROCESSABLE_ENTITY, problems),
        Err(other) => return Err(other.into()),
    };
    let page = page_with_problems(admin, round_id, problems).await?;
    Ok(page.with_status(status).into_response())
}

/// Answers a GET of an address that files are posted to. A post that ends in a list of problems
/// leaves that address in the browser, from where it may be loaded again.
pub(crate) async fn back_to_round(AsAdmin(_, round_id): AsAdmin) -> Redirect {
    Redirect::to(&round_path(round_id, ""))
}

/// Downloads the template of one kind of file, such as `courses.csv`.
pub(crate) async fn download_template(
    context: RequestContext,
    Path(file_name): Path<String>,
) -> Result<Response, AppError> {
    context.admin()?;
    let kind = file_name
        .strip_suffix(".csv")
        .and_then(Kind::named)
        .ok_or(Refusal::NotFound)?;
    let file_name = format!("{}.csv", kind.name());
    Ok(download(None, &file_name, "text/csv", kind.template()))
}

/// The files of an upload.
#[derive(Default)]
struct Received {
    /// Those whose field is named after their kind.
    named: Vec<Source>,
    dropped: Vec<DroppedFile>,
}

/// An empty or broken upload is reported like an error in a file.
async fn receive_files(form: Multipart) -> Result<Received, Error> {
    match read_fields(form).await {
        Ok(files) if files.named.is_empty() && files.dropped.is_empty() => Err(upload_error(
            "no file was chosen. Choose at least one, or paste some cells.",
        )),
        Ok(files) => Ok(files),
        Err(_) => Err(upload_error(&format!(
            "it was cut off, or is over {} MB. Try again, a file at a time.",
            MAX_UPLOAD_BYTES >> 20
        ))),
    }
}

fn upload_error(message: &str) -> Error {
    Error::Upload(vec![Problem::error("The upload", message)])
}

async fn read_fields(mut form: Multipart) -> Result<Received, MultipartError> {
    let mut files = Received::default();
    while let Some(field) = form.next_field().await? {
        let field_name = field.name().unwrap_or_default().to_owned();
        let name: String = (field.file_name().unwrap_or_default().chars())
            .filter(|&c| c != '\0')
            .take(MAX_FILE_NAME_CHARS)
            .collect();
        let bytes: Vec<u8> = field.bytes().await?.into();
        if field_name == PASTED_FIELD && !bytes.trim_ascii().is_empty() {
            files.dropped.push(DroppedFile { name: None, bytes });
        } else if name.is_empty() {
            // A picker in which nothing was chosen sends a file without a name.
            continue;
        } else if field_name == DROPPED_FIELD {
            let name = Some(name);
            files.dropped.push(DroppedFile { name, bytes });
        } else if let Some(kind) = Kind::named(&field_name) {
            files.named.push(Source { kind, name, bytes });
        }
    }
    Ok(files)
}
