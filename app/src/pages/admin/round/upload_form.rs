//! The form that uploads a round's files. The `import` module receives them.

use allot_registrar::sheets::Kind;
use allot_registrar::{Phase, Round};
use leptos::prelude::*;

use crate::components::form::Submit;
use crate::components::layout::Disclosure;
use crate::pages::admin::common::file_fields::{DropFields, kind_label};
use crate::pages::admin::paths::round_path;

/// An area for files of any kind, over a folded picker for each kind that the round takes.
#[component]
pub(super) fn UploadForm(
    round: Round,
    /// The kind and the name of each file that the round has already.
    stored_files: Vec<(Kind, String)>,
) -> AnyView {
    let lead = match round.phase {
        Phase::Draft => {
            "Upload the courses, the students or a form's responses as you have them, in CSV or \
             XLSX. The responses alone are enough."
        }
        _ if round.skipped_opening => {
            "Upload new courses, students or lists. For newer responses, return to the draft."
        }
        _ => "Upload new courses, students or lists. Students keep their answers.",
    };
    let pickers = (Kind::ALL.iter().copied())
        .filter(|&kind| round.accepts_file(kind) && kind != Kind::Glossary)
        .map(|kind| view! { <FileField kind /> })
        .collect_view();
    let action = round_path(round.id, "/import");
    view! {
        <form class="card" id="files" method="post" enctype="multipart/form-data" action=action>
            <h2>"Files"</h2>
            <p>{lead} " You see how they were understood before anything changes."</p>
            <StoredFiles stored_files />
            <DropFields />
            <Disclosure summary="Templates, and a picker for each kind of file" id="kinds">
                {pickers}
            </Disclosure>
            <Submit label="Upload" />
        </form>
    }
    .into_any()
}

/// The files that the round has, in the order of their kinds, or nothing if it has none.
#[component]
fn StoredFiles(stored_files: Vec<(Kind, String)>) -> impl IntoView {
    let entry = |&kind: &Kind| {
        let (_, name) = stored_files.iter().find(|(stored, _)| *stored == kind)?;
        let badge = view! { <span class="badge file">{format!("✓ {name}")}</span> };
        Some(view! { <li>{kind_label(kind)} " " {badge}</li> })
    };
    let kinds = Kind::ALL.iter().filter(|&&kind| kind != Kind::Glossary);
    let entries: Vec<_> = kinds.filter_map(entry).collect();
    (!entries.is_empty()).then(|| view! { <ul class="stored">{entries}</ul> }.into_any())
}

/// A picker for one kind of file, with a link to its template.
#[component]
fn FileField(kind: Kind) -> AnyView {
    let name = kind.name();
    let required_columns = kind.required_columns().join(", ");
    view! {
        <label for=name>{kind_label(kind)}</label>
        <input id=name name=name type="file" />
        <p class="hint">
            {format!("In Allot's own columns, it needs: {required_columns}. ")}
            <a href=format!("/admin/templates/{name}.csv")>{format!("Template for {name}")}</a>
        </p>
    }
    .into_any()
}
