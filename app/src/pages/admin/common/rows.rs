//! Sections and students as rows of the courses and students files, and the links that edit them.

use allot_registrar::Round;
use allot_registrar::sheets::{Cells, Kind};
use leptos::either::Either;
use leptos::prelude::*;

use crate::components::table::Table;
use crate::pages::admin::paths::round_path;

/// The columns that identify a row. Answers refer to a row by them, so they cannot be edited.
pub(crate) const KEY_COLUMNS: [&str; 3] = ["course", "section", "student"];

/// One section or student in a [`RowTable`].
pub(crate) struct Row {
    /// The section's label or the student's id.
    pub(crate) name: String,
    /// The address of the form that edits the row, if the name should link to it.
    pub(crate) edit_href: Option<String>,
    /// The row's text in each column of its file.
    pub(crate) cells: Cells,
}

/// A table of sections or students, without the columns that are blank in every row.
#[component]
pub(crate) fn RowTable(
    /// The file that the rows belong to.
    kind: Kind,
    rows: Vec<Row>,
) -> impl IntoView {
    let list = RowList::of(kind);
    let filled_columns = columns_to_show(&rows);
    let mut columns = vec![list.noun];
    columns.extend(&filled_columns);

    let rows = rows
        .into_iter()
        .map(|row| {
            let cells = cell_texts(row.cells, &filled_columns);
            view! { <NamedRow name=row.name edit_href=row.edit_href cells /> }
        })
        .collect_view();
    view! {
        <Table label=list.title columns>
            {rows}
        </Table>
    }
}

/// The columns that some row fills. Meeting times are shown unless every row has periods instead,
/// so that staff notice when a file gave neither.
fn columns_to_show(rows: &[Row]) -> Vec<&'static str> {
    let Some(first_row) = rows.first() else {
        return Vec::new();
    };
    let lacks_periods = |row: &Row| row.cells.contains(&("periods", String::new()));
    let needs_times = rows.iter().any(lacks_periods);
    first_row
        .cells
        .iter()
        .map(|&(column, _)| column)
        .filter(|column| !KEY_COLUMNS.contains(column))
        .filter(|&column| (column == "meets" && needs_times) || is_filled_anywhere(rows, column))
        .collect()
}

fn is_filled_anywhere(rows: &[Row], wanted_column: &str) -> bool {
    rows.iter()
        .flat_map(|row| &row.cells)
        .any(|(column, text)| *column == wanted_column && !text.is_empty())
}

fn cell_texts(cells: Cells, columns: &[&str]) -> Vec<String> {
    let has_periods = (cells.iter()).any(|(column, text)| *column == "periods" && !text.is_empty());
    cells
        .into_iter()
        .filter(|(column, _)| columns.contains(column))
        .map(|(column, text)| match column {
            "meets" if text.is_empty() && !has_periods => "no fixed time".to_owned(),
            _ => text,
        })
        .collect()
}

/// A table row that starts with the name of a section or a student.
#[component]
pub(crate) fn NamedRow(
    name: String,
    /// Where the name links to, if anywhere.
    edit_href: Option<String>,
    /// The text of the cells after the name.
    cells: Vec<String>,
) -> AnyView {
    let name = match edit_href {
        Some(href) => Either::Left(view! { <a href=href>{name}</a> }),
        None => Either::Right(name),
    };
    let cells = cells.into_iter().map(|cell| view! { <td>{cell}</td> });
    view! {
        <tr>
            <td>{name}</td>
            {cells.collect_view()}
        </tr>
    }
    .into_any()
}

/// A link to the form that adds a section or a student, while the round takes changes.
#[component]
pub(crate) fn NewRowLink(round: Round, kind: Kind) -> impl IntoView {
    let href = edit_path(round.id, kind, None);
    let text = format!("Add a {}", RowList::of(kind).noun);
    round.accepts_files().then(|| {
        view! {
            <p>
                <a href=href>{text}</a>
            </p>
        }
    })
}

/// The address of the form that edits the row called `name`, while the round takes changes.
pub(crate) fn edit_href(round: &Round, kind: Kind, name: &str) -> Option<String> {
    round
        .accepts_files()
        .then(|| edit_path(round.id, kind, Some(name)))
}

/// The address of the form that edits the row called `name`, or without a name adds a row.
pub(crate) fn edit_path(round_id: i64, kind: Kind, name: Option<&str>) -> String {
    let mut query = form_urlencoded::Serializer::new(String::new());
    query.append_pair("file", kind.name());
    if let Some(name) = name {
        query.append_pair("row", name);
    }
    round_path(round_id, &format!("/edit?{}", query.finish()))
}

/// The page that lists the rows of a file: the catalogue or the roster.
pub(crate) struct RowList {
    /// What one row is called.
    pub(crate) noun: &'static str,
    /// The page's title.
    pub(crate) title: &'static str,
    /// The page's address under the round's.
    pub(crate) path_suffix: &'static str,
}

impl RowList {
    /// The catalogue for the courses file, and otherwise the roster.
    pub(crate) fn of(kind: Kind) -> Self {
        match kind {
            Kind::Courses => Self {
                noun: "section",
                title: "Sections",
                path_suffix: "/sections",
            },
            _ => Self {
                noun: "student",
                title: "Students",
                path_suffix: "/students",
            },
        }
    }
}
