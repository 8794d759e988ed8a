//! One staged file: the kind that it is read as, a menu for each column, and its first rows beside
//! what they become.
//!
//! A file's menu of kinds is named `kind-` and the file's id. Its value is blank for no change, the
//! name of a kind, or [`REMOVE`].

use std::sync::Arc;

use allot_registrar::sheets::{Column, FilePreview, GlossaryTerm, Kind, PreviewRow};
use allot_registrar::{PreviewedFile, Round};
use leptos::prelude::*;

use super::agenda::Agenda;
use super::questions::question_id;
use super::terms::{Menu, TermFields, meaning_field};
use crate::components::layout::Card;
use crate::error::AppError;
use crate::pages::admin::common::file_fields::kind_label;

const KIND_FIELD_PREFIX: &str = "kind-";
const REMOVE: &str = "remove";

/// A header or a cell is cut off at this length.
const MAX_CELL_CHARS: usize = 120;

#[component]
pub(super) fn FileCard(round: Round, file: PreviewedFile, agenda: Arc<Agenda>) -> AnyView {
    let name = format!("{KIND_FIELD_PREFIX}{}", file.id);
    let options = kind_options(&round, file.kind);
    let table = file.table.filter(|table| !table.columns.is_empty());
    view! {
        <Card title=file.name class="staged">
            <p class="kind">
                <label for=name.clone()>"This file holds"</label>
                <Menu name options current="" />
            </p>
            {table.map(|table| view! { <FirstRows table agenda /> })}
        </Card>
    }
    .into_any()
}

/// The file's own kind, the others that the round takes, and its removal.
fn kind_options(round: &Round, current: Option<Kind>) -> Vec<(String, String)> {
    let mut options = vec![("", current.map_or("Choose", kind_label))];
    for &kind in Kind::ALL {
        if round.accepts_file(kind) && kind != Kind::Glossary && Some(kind) != current {
            options.push((kind.name(), kind_label(kind)));
        }
    }
    options.push((REMOVE, "Nothing of use: remove it"));
    let owned = |(value, text): (&str, &str)| (value.to_owned(), text.to_owned());
    options.into_iter().map(owned).collect()
}

/// Each file whose kind was changed, by its id, with its new kind or `None` to remove it.
pub(super) fn changed_kinds(
    fields: &[(String, String)],
) -> Result<Vec<(String, Option<Kind>)>, AppError> {
    let mut kinds = Vec::new();
    for (name, value) in fields {
        let Some(id) = name.strip_prefix(KIND_FIELD_PREFIX) else {
            continue;
        };
        let kind = match value.as_str() {
            "" => continue,
            REMOVE => None,
            name => Some(Kind::named(name).ok_or_else(AppError::malformed)?),
        };
        kinds.push((id.to_owned(), kind));
    }
    Ok(kinds)
}

/// What a row becomes stands first, where it can be seen without scrolling past a wide file.
#[component]
fn FirstRows(table: FilePreview, agenda: Arc<Agenda>) -> AnyView {
    let kind = table.kind;
    let label = format!("The first rows of the {} file", kind.name());
    let key = |position: usize| format!("{}{position}", kind.name());
    let headers = table.columns.iter().enumerate().map(|(position, column)| {
        let header = shortened(&column.header);
        let is_asked = (agenda.position(&GlossaryTerm::header(kind, &column.header))).is_some();
        let menu = (!is_asked).then(|| meaning_field(&key(position)));
        match menu {
            Some(id) => view! {
                <th scope="col">
                    <label for=id>{header}</label>
                </th>
            }
            .into_any(),
            None => view! { <th scope="col">{header}</th> }.into_any(),
        }
    });
    let headers = headers.collect_view();
    let menus = table
        .columns
        .into_iter()
        .enumerate()
        .map(|(position, column)| {
            view! { <ColumnMenu key=key(position) kind column agenda=agenda.clone() /> }
        });
    let menus = menus.collect_view();
    let is_unread = !table.rows.is_empty() && table.rows.iter().all(|row| row.becomes.is_empty());
    let unread_hint = is_unread.then(|| {
        view! {
            <p class="hint">
                "These rows are read once the points above are settled. More columns may be \
                recognised then."
            </p>
        }
    });
    let rows = table.rows.into_iter().map(|row| view! { <FileRow row /> });
    view! {
        {unread_hint}
        <div class="scroll first-rows" role="region" aria-label=label tabindex="0">
            <table>
                <thead>
                    <tr>
                        <th scope="col" rowspan="2" class="becomes">
                            "What each row becomes"
                        </th>
                        {headers}
                    </tr>
                    <tr>{menus}</tr>
                </thead>
                <tbody>{rows.collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

/// The menu that says what a column holds. A column that is asked about links to its question
/// instead, so that the form cannot give it two meanings.
#[component]
fn ColumnMenu(key: String, kind: Kind, column: Column, agenda: Arc<Agenda>) -> AnyView {
    let term = GlossaryTerm::header(kind, &column.header);
    if let Some(position) = agenda.position(&term) {
        let href = format!("#{}", question_id(position));
        return view! {
            <td>
                <a href=href>"See the question"</a>
            </td>
        }
        .into_any();
    }
    let field = column.field.unwrap_or_default();
    let mut options = vec![(String::new(), "Left out".to_owned())];
    options.extend(
        kind.fields()
            .map(|field| (field.to_owned(), kind.field_label(field))),
    );
    // The reading is shown only where it says more than the menu does.
    let label = column.field.map(|field| kind.field_label(field));
    let reading = Some(column.reading)
        .filter(|text| label.as_ref().is_some_and(|label| text != label) && text != field)
        .map(|text| view! { <small>{shortened(&text)}</small> });
    view! {
        <td>
            <TermFields key=key.clone() term meaning=field />
            <Menu name=meaning_field(&key) options current=field />
            {reading}
        </td>
    }
    .into_any()
}

#[component]
fn FileRow(row: PreviewRow) -> AnyView {
    let becomes = match row.becomes.as_str() {
        "" => "Not read".to_owned(),
        _ => row.becomes,
    };
    let cells = row
        .cells
        .iter()
        .map(|cell| view! { <td>{shortened(cell)}</td> });
    view! {
        <tr>
            <th scope="row" class="becomes">
                <small>{format!("Row {}", row.number)}</small>
                " "
                {becomes}
            </th>
            {cells.collect_view()}
        </tr>
    }
    .into_any()
}

/// Cuts out the middle of a long text. A form's headers often differ only at their ends.
fn shortened(text: &str) -> String {
    let length = text.chars().count();
    if length <= MAX_CELL_CHARS {
        return text.to_owned();
    }
    let start: String = text.chars().take(MAX_CELL_CHARS / 2).collect();
    let end: String = text.chars().skip(length - MAX_CELL_CHARS / 2).collect();
    format!("{start}…{end}")
}
