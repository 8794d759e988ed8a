//! Finds the columns of a form that say who answered.
//!
//! | module | finds |
//! | --- | --- |
//! | `columns` | the columns whose header or cells suggest that they name a student |
//! | `clues` | the id, the address and the name that those columns give in one row |
//! | `counter` | the form's own count of its responses, which looks like an id |

mod clues;
mod columns;
mod counter;

pub(super) use clues::Clue;

use crate::columns::Sample;
use crate::grid::GridRow;
use crate::records::NameIndex;
use crate::table::Table;
use crate::vocabulary::PEOPLE;
use columns::{FIELDS, IdentityColumn, is_defined, named_columns, unnamed_column};
use counter::numbers_responses;

/// The columns that say who answered, in the order of [`FIELDS`].
pub(super) struct Identity {
    columns: Vec<IdentityColumn>,
}

impl Identity {
    /// The roster may be empty. If it is not, it shows which columns name its students.
    pub(super) fn find(table: &Table, roster: &NameIndex) -> Self {
        let mut columns = named_columns(table);
        let counter = columns
            .iter()
            .position(|column| numbers_responses(table, column.position, &columns, roster));
        if let Some(counter) = counter {
            columns.remove(counter);
        }
        if columns.is_empty() {
            columns.extend(unnamed_column(table, roster));
        }
        keep_columns_of_students(&mut columns, table, roster);
        Self { columns }
    }

    /// The position of the column of the students' groups or classes.
    pub(super) fn group_column(table: &Table) -> Option<usize> {
        let is_of_classes = |&position: &usize| {
            let is_course =
                table.header.errors.is_empty() && table.header.fields[position].is_some();
            PEOPLE.means(&table.header.captions[position], "class")
                && !is_defined(table, position)
                && !is_course
        };
        table
            .header
            .position("group")
            .or_else(|| (0..table.header.captions.len()).find(is_of_classes))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// Makes the table's header show these columns, and no others, as those of the student. In a
    /// wide file, it shows nothing else yet but the students' groups.
    pub(super) fn label(&self, table: &mut Table, is_long: bool) {
        if let Some(position) = Self::group_column(table).filter(|_| !is_long) {
            table.header.assign(position, "group");
        }
        let header = &mut table.header;
        for field in &mut header.fields {
            field.take_if(|field| FIELDS.contains(field));
            if !is_long && *field != Some("group") {
                *field = None;
            }
        }
        for column in &self.columns {
            header.assign(column.position, column.field);
        }
    }

    /// The row's clues that are not blank, the most reliable first.
    pub(super) fn clues<'a>(&self, row: &'a GridRow) -> Vec<Clue<'a>> {
        clues::in_row(&self.columns, row)
    }
}

/// Drops the columns that name none of the roster's students while another names some, such as a
/// platform's own ids, or the names of courses.
fn keep_columns_of_students(columns: &mut Vec<IdentityColumn>, table: &Table, roster: &NameIndex) {
    let names_students = |column: &IdentityColumn| {
        Sample::of(table.rows(), column.position).count(|cell| roster.student_loosely(cell).is_ok())
            > 0
    };
    if !columns.iter().any(names_students) {
        return;
    }
    let has_parts = columns.iter().any(IdentityColumn::is_part_of_name);
    columns.retain(|column| {
        // Beside a first or a last name, a "Name" may be the other part.
        let may_be_other_part = has_parts && column.field == "name";
        column.is_part_of_name()
            || may_be_other_part
            || is_defined(table, column.position)
            || table
                .header
                .has_own_name(table.source.kind, column.position)
            || names_students(column)
    });
}
