//! The columns of a form that hold wishes, and the problems that they have as a whole.

use std::collections::HashSet;

use crate::glossary::{ANY_HEADER, GlossaryTerm};
use crate::grid::GridRow;
use crate::preferences::course_names::Items;
use crate::preferences::respondents::Respondents;
use crate::preferences::roles::Role;
use crate::problem::{Problem, Severity, quoted, quoted_list};
use crate::table::Table;

/// The columns that hold wishes, from left to right.
pub(super) struct Layout {
    pub(super) columns: Vec<WishColumn>,
}

pub(super) struct WishColumn {
    pub(super) position: usize,
    pub(super) role: Role,
}

impl Layout {
    pub(super) fn new(roles: &[Option<Role>]) -> Self {
        let mut columns = Vec::new();
        for (position, role) in roles.iter().enumerate() {
            if let Some(role) = role.clone() {
                columns.push(WishColumn { position, role });
            }
        }
        Self { columns }
    }

    /// The positions of the columns with this role.
    pub(super) fn positions(&self, role: &Role) -> Vec<usize> {
        self.columns
            .iter()
            .filter(|column| column.role == *role)
            .map(|column| column.position)
            .collect()
    }

    /// The position and the sections of each column that stands for a course.
    pub(super) fn grid(&self) -> impl Iterator<Item = (usize, &Items)> {
        self.columns.iter().filter_map(|column| match &column.role {
            Role::Course(items) => Some((column.position, items)),
            _ => None,
        })
    }

    /// The worst rank that a choice or a column of the grid can give.
    pub(super) fn last_rank(&self) -> u32 {
        let ranks = self.columns.iter().filter_map(|column| match column.role {
            Role::Choice(rank) => Some(rank),
            _ => None,
        });
        ranks.fold(self.grid().count() as u32, u32::max)
    }

    /// The error for a file with no column of wishes, or with one that has a row for each wish and
    /// says nothing of how much it is wanted.
    pub(super) fn no_wishes_error(
        &self,
        table: &Table,
        respondents: &Respondents,
    ) -> Option<Problem> {
        let is_one_list = matches!(&self.columns[..], [only] if only.role == Role::List);
        let lacks_ratings =
            is_one_list && !table.has_column("timestamp") && repeats_a_student(table, respondents);
        let header = quoted(&table.header.captions.join(", "));
        let message = if lacks_ratings {
            format!(
                "the header {header} has no column named rating or rank, and students have \
                 several rows. Add one, or say which column it is."
            )
        } else if self.columns.is_empty() {
            format!(
                "the header {header} has no column named course and rating, and no column holds \
                 choices among the courses. Check that the courses file has their titles, or say \
                 which columns hold the choices."
            )
        } else {
            return None;
        };
        let question = GlossaryTerm::header(table.source.kind, ANY_HEADER);
        Some(
            table
                .header_problem(Severity::Error, message)
                .asking(question),
        )
    }

    /// A form may ask for a first choice in each block or term, but Allot keeps one list of wishes.
    pub(super) fn pooled_rankings_warning(&self, table: &Table) -> Option<Problem> {
        let firsts = self.positions(&Role::Choice(1));
        let has_several = |row: &GridRow| {
            let filled = firsts
                .iter()
                .filter(|&&position| !row.cell(position).is_empty());
            filled.count() > 1
        };
        if !table.rows().iter().any(has_several) {
            return None;
        }
        let captions = firsts
            .iter()
            .map(|&position| &table.header.captions[position]);
        let message = format!(
            "has several first choices for one student, under {}. They were pooled, so a student \
             gets one from each only if the courses of each meet at one time.",
            quoted_list(captions)
        );
        Some(table.header_problem(Severity::Warning, message))
    }
}

/// Whether two rows name their student in the same way.
fn repeats_a_student(table: &Table, respondents: &Respondents) -> bool {
    let mut seen = HashSet::new();
    table
        .rows()
        .iter()
        .filter_map(|row| respondents.identity.clues(row).into_iter().next())
        .any(|clue| !seen.insert(clue.text))
}
