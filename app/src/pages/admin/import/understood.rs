//! The whole timetable or roster, as the staged files were understood.

use std::sync::Arc;

use allot_registrar::UploadPreview;
use allot_registrar::sheets::{Cells, Faculty, Kind};
use leptos::prelude::*;

use crate::components::layout::Card;
use crate::format::counted;
use crate::pages::admin::common::rows::{Row, RowList, RowTable};

/// The number of sections, and of students, that the page shows at most.
const MAX_ROWS_SHOWN: usize = 2_000;

/// The rows that the staged files give the catalogue or the roster, or nothing if they give none.
#[component]
pub(super) fn UnderstoodRows(
    title: &'static str,
    kind: Kind,
    preview: Arc<UploadPreview>,
) -> impl IntoView {
    let faculty = preview.faculty.as_ref()?;
    let is_staged = preview.staged.iter().any(|file| file.kind == Some(kind))
        || (kind == Kind::Students && preview.is_roster_from_ratings);
    let row_count = match kind {
        Kind::Courses => faculty.sections().len(),
        _ => faculty.students().len(),
    };
    if !is_staged || row_count == 0 {
        return None;
    }

    let count = counted(row_count, RowList::of(kind).noun);
    let summary = if row_count > MAX_ROWS_SHOWN {
        format!("{count}, of which the first {MAX_ROWS_SHOWN} are shown.")
    } else {
        format!("{count}.")
    };
    let rows = first_rows(faculty, kind);
    Some(view! {
        <Card title class="long">
            <p>{summary}</p>
            <RowTable kind rows />
        </Card>
    })
}

fn first_rows(faculty: &Faculty, kind: Kind) -> Vec<Row> {
    let row = |name: String, cells: Cells| Row {
        name,
        edit_href: None,
        cells,
    };
    if kind == Kind::Courses {
        let sections = faculty.sections().iter().take(MAX_ROWS_SHOWN);
        sections
            .map(|section| row(section.label(), section.cells()))
            .collect()
    } else {
        let students = faculty.students().iter().take(MAX_ROWS_SHOWN);
        students
            .map(|student| row(student.id.clone(), student.cells()))
            .collect()
    }
}
