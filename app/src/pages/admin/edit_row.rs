//! The form that adds or changes one section or student by hand, as a row of its file.

use std::collections::HashMap;

use allot_registrar::sheets::{Cells, Kind, Problem, Section, Student, fold};
use allot_registrar::{Error, Refusal};
use axum::Form;
use axum::extract::Query;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};
use leptos::prelude::*;
use serde::Deserialize;

use super::common::problems::is_error;
use super::common::rows::{KEY_COLUMNS, RowList, edit_path};
use super::import::upload::show_outcome;
use super::paths::round_path;
use crate::components::choice::Confirm;
use crate::components::field::Field;
use crate::components::form::{PostForm, Submit};
use crate::components::navigation::{Link, PageHeading};
use crate::error::AppError;
use crate::http::extract::AsAdmin;
use crate::http::page::Page;

/// The query string that says which row to edit.
#[derive(Deserialize)]
pub(crate) struct RowQuery {
    /// The row's file: `courses` or `students`.
    file: String,
    /// The section's label or the student's id. It is absent for a new row.
    row: Option<String>,
}

/// A row as the form shows it.
struct EditedRow {
    round_id: i64,
    kind: Kind,
    /// The section's label or the student's id, or `None` for a row that is being added.
    name: Option<String>,
    cells: Cells,
}

/// Shows the form, filled in with the row as it is stored.
pub(crate) async fn page(
    AsAdmin(admin, round_id): AsAdmin,
    Query(query): Query<RowQuery>,
) -> Result<Page, AppError> {
    let kind = Kind::named(&query.file).ok_or(Refusal::NotFound)?;
    let (_, rows) = admin.rows(round_id, kind).await?;
    let cells = match &query.row {
        Some(name) => find_row(rows, name).ok_or(Refusal::NotFound)?,
        None => cells_from_fields(kind, HashMap::new()),
    };
    let row = EditedRow {
        round_id,
        kind,
        name: query.row,
        cells,
    };
    Ok(form_page(row, Vec::new()))
}

/// Saves the row or removes the student. A refused row is shown again as it was typed.
pub(crate) async fn save(
    AsAdmin(admin, round_id): AsAdmin,
    Query(query): Query<RowQuery>,
    Form(fields): Form<HashMap<String, String>>,
) -> Result<Response, AppError> {
    let kind = Kind::named(&query.file).ok_or(Refusal::NotFound)?;
    let back_to_list = Redirect::to(&round_path(round_id, RowList::of(kind).path_suffix));

    let is_removal = kind == Kind::Students && fields.contains_key("remove");
    if let Some(student) = query.row.as_ref().filter(|_| is_removal) {
        admin.remove_student(round_id, student).await?;
        return Ok(back_to_list.into_response());
    }

    let cells = cells_from_fields(kind, fields);
    let is_new = query.row.is_none();
    let errors = match admin.put_row(round_id, kind, cells.clone(), is_new).await {
        Ok(warnings) if warnings.is_empty() => return Ok(back_to_list.into_response()),
        Ok(warnings) => return show_outcome(&admin, round_id, Ok(warnings)).await,
        Err(error) => error_messages(error),
    };
    // A round that does not exist gives "not found", and not a form with that error.
    admin.round(round_id).await?;
    let row = EditedRow {
        round_id,
        kind,
        name: query.row,
        cells,
    };
    let page = form_page(row, errors).with_status(StatusCode::UNPROCESSABLE_ENTITY);
    Ok(page.into_response())
}

fn find_row(rows: Vec<(String, Cells)>, name: &str) -> Option<Cells> {
    let wanted = fold(name);
    let (_, cells) = rows.into_iter().find(|(name, _)| fold(name) == wanted)?;
    Some(cells)
}

/// A cell for each column of the file, which is blank where `fields` has no text for the column.
fn cells_from_fields(kind: Kind, mut fields: HashMap<String, String>) -> Cells {
    let default_cells = match kind {
        Kind::Courses => Section::default().cells(),
        _ => Student::default().cells(),
    };
    default_cells
        .into_iter()
        .map(|(column, _)| (column, fields.remove(column).unwrap_or_default()))
        .collect()
}

/// Why a row was refused. The messages name no file or line, since the row came from a form.
fn error_messages(error: Error) -> Vec<String> {
    let message = |problem: Problem| match problem.column {
        Some(column) => format!("{column}: {}", problem.message),
        None => problem.message,
    };
    match error {
        Error::Upload(problems) => problems.into_iter().filter(is_error).map(message).collect(),
        other => vec![AppError::from(other).message],
    }
}

fn form_page(row: EditedRow, errors: Vec<String>) -> Page {
    let title = match &row.name {
        Some(name) => name.clone(),
        None => format!("Add a {}", RowList::of(row.kind).noun),
    };
    Page::new(
        title.clone(),
        move || view! { <EditRowPage title row errors /> },
    )
}

#[component]
fn EditRowPage(title: String, row: EditedRow, errors: Vec<String>) -> impl IntoView {
    let list = RowList::of(row.kind);
    let parent = Link::new(list.title, round_path(row.round_id, list.path_suffix));
    let action = edit_path(row.round_id, row.kind, row.name.as_deref());
    let is_existing_student = row.kind == Kind::Students && row.name.is_some();
    view! {
        <PageHeading title parent />
        <RowForm action=action.clone() row errors />
        {is_existing_student.then(|| view! { <RemoveStudentForm action /> })}
    }
}

#[component]
fn RowForm(action: String, row: EditedRow, errors: Vec<String>) -> impl IntoView {
    let kind = row.kind;
    let is_new = row.name.is_none();
    let fields = row
        .cells
        .into_iter()
        .map(|(column, value)| view! { <CellField kind column value is_new /> })
        .collect_view();
    let mut hint = format!(
        "A later upload of the {} file replaces what is changed here.",
        kind.name()
    );
    if kind == Kind::Courses {
        hint.push_str(" A capacity of 0 withdraws the section.");
    }
    view! {
        <PostForm class="card" action>
            {(!errors.is_empty()).then(|| view! { <ErrorList errors /> })}
            <div class="pair wide">{fields}</div>
            <p class="hint">{hint}</p>
            <Submit label="Save" />
        </PostForm>
    }
}

#[component]
fn ErrorList(errors: Vec<String>) -> impl IntoView {
    let entries = errors.into_iter().map(|error| view! { <li>{error}</li> });
    view! {
        <div class="alert" role="alert">
            <ul>{entries.collect_view()}</ul>
        </div>
    }
}

#[component]
fn CellField(
    kind: Kind,
    column: &'static str,
    value: String,
    /// Whether the row is being added, which is the only time that its key can be typed.
    is_new: bool,
) -> impl IntoView {
    view! {
        <Field
            label=column.replace('_', " ")
            name=column
            value
            placeholder=example_value(column)
            readonly=!is_new && KEY_COLUMNS.contains(&column)
            required=kind.required_columns().contains(&column)
            nested=true
        />
    }
}

fn example_value(column: &str) -> &'static str {
    match column {
        "meets" => "Mon Wed 09:00-10:15; Fri 13:00-13:50",
        "periods" => "A, or Mon Wed 3; Fri 4",
        "start_date" | "end_date" => "2027-01-31",
        "component" => "Lecture, Lab",
        "reserved" => "Year 1: 10; Honours: 5",
        "cross_list" | "excludes" => "DEPT 101; DEPT 102",
        _ => "",
    }
}

#[component]
fn RemoveStudentForm(action: String) -> impl IntoView {
    view! {
        <PostForm class="card" action>
            <Confirm label="Delete this student's answers for good" name="remove" />
            <Submit label="Remove this student" quiet=true />
        </PostForm>
    }
}
