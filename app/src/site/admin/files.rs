//! Uploading a round's files. Multipart server functions ignore body limits, so this is a handler.

use allot_registrar::Error;
use allot_registrar::sheets::{Kind, Problem, Problems, Severity, Source};
use axum::extract::Multipart;
use axum::extract::multipart::MultipartError;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};
use leptos::prelude::*;

use super::{round, round_path};
use crate::notice::Notice;
use crate::site::visit::AsAdmin;
use crate::site::widgets::counted;

pub(in crate::site) const UPLOAD_BYTES: usize = 64 << 20;
const PROBLEMS_SHOWN: usize = 50;

pub(super) fn upload_form(round: i64, uploads: &[(Kind, String)]) -> AnyView {
    let field = |kind: Kind, title: &'static str| {
        let stored = uploads.iter().find(|(stored, _)| *stored == kind);
        let optional = kind.optional_columns().join(", ");
        let optional = if optional.is_empty() { optional } else { format!(" Optional: {optional}.") };
        view! {
            <label for=kind.name()>{title}" "{stored.map(|(_, name)| view! { <span class="badge file">{format!("✓ {name}")}</span> })}</label>
            <input id=kind.name() name=kind.name() type="file" accept=".csv,.tsv,.txt,.xlsx" />
            <p class="hint">{format!("Columns: {}.{optional}", kind.required_columns().join(", "))}</p>
        }
        .into_any()
    };
    view! {
        <form class="card" method="post" enctype="multipart/form-data" action=round_path(round, "/upload")>
            <h2>"Files"</h2>
            <p>"CSV or XLSX. A new file replaces the earlier one of its kind."</p>
            {field(Kind::Courses, "Courses")}
            {field(Kind::Students, "Students")}
            {field(Kind::Ratings, "Ratings, if you have them")}
            <details>
                <summary>"Schedules that students have scored or ranked elsewhere"</summary>
                {field(Kind::Bids, "Scores or bids")}
                {field(Kind::Rankings, "Rankings")}
            </details>
            <p class="actions"><button>"Upload"</button></p>
        </form>
    }
    .into_any()
}

pub(in crate::site) async fn upload(AsAdmin(admin, id): AsAdmin, form: Multipart) -> Result<Response, Notice> {
    let refuse = |message: String| Err(Error::Upload(vec![Problem::error("The upload", message)]));
    let result = match sources(form).await {
        Ok(sources) if sources.is_empty() => refuse("no file was chosen. Choose at least one.".to_owned()),
        Ok(sources) => admin.upload(id, sources).await,
        Err(_) => refuse(format!("it was cut off, or is over {} MB. Try again, a file at a time.", UPLOAD_BYTES >> 20)),
    };
    let (status, problems) = match result {
        Ok(warnings) if warnings.is_empty() => return Ok(Redirect::to(&round_path(id, "")).into_response()),
        Ok(warnings) => (StatusCode::OK, warnings),
        Err(Error::Upload(problems)) => (StatusCode::UNPROCESSABLE_ENTITY, problems),
        Err(other) => return Err(other.into()),
    };
    Ok(round::with_problems(&admin, id, problems).await?.with_status(status).into_response())
}

/// A list of problems leaves this address in the browser, where it may be loaded again.
pub(in crate::site) async fn after_upload(AsAdmin(_, id): AsAdmin) -> Redirect {
    Redirect::to(&round_path(id, ""))
}

async fn sources(mut form: Multipart) -> Result<Vec<Source>, MultipartError> {
    let mut sources = Vec::new();
    while let Some(field) = form.next_field().await? {
        let name: String = field.file_name().unwrap_or_default().chars().take(200).collect();
        if let Some(kind) = field.name().and_then(Kind::named).filter(|_| !name.is_empty()) {
            sources.push(Source { kind, name, bytes: field.bytes().await?.into() });
        }
    }
    Ok(sources)
}

pub(super) fn problem_list(mut problems: Problems) -> Option<AnyView> {
    let is_error = |problem: &Problem| problem.severity == Severity::Error;
    let refused = problems.iter().any(is_error);
    problems.retain(|problem| is_error(problem) == refused);
    let (class, title) = match (problems.len(), refused) {
        (0, _) => return None,
        (count, true) => ("alert", format!("Nothing was changed: {} to correct", counted(count, "problem"))),
        (count, false) => ("note", format!("Stored, with {}", counted(count, "warning"))),
    };
    let more = problems.len().saturating_sub(PROBLEMS_SHOWN);
    let shown = problems.iter().take(PROBLEMS_SHOWN).map(|problem| view! { <li>{problem.to_string()}</li> });
    let view = view! {
        <section class=class role="alert">
            <h2>{title}</h2>
            <ul>{shown.collect_view()}</ul>
            {(more > 0).then(|| view! { <p>{format!("And {more} more.")}</p> })}
        </section>
    };
    Some(view.into_any())
}
