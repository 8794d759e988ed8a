//! Writes sections, students and list entries in Allot's own columns.

use super::delimited::csv_text;
use crate::cells::{format_credits, format_meetings};
use crate::kind::Kind;
use crate::records::{Entry, Section, Student};
use crate::source::Source;

/// One row of a file, as the name of each column with its cell.
pub type Cells = Vec<(&'static str, String)>;

impl Source {
    /// A CSV file of rows that all have the same columns. With no rows, its header has only the
    /// required columns.
    pub fn of_rows(kind: Kind, rows: Vec<Cells>) -> Self {
        let header: Vec<&str> = match rows.first() {
            Some(row) => row.iter().map(|&(column, _)| column).collect(),
            None => kind.required_columns().to_vec(),
        };
        let rows = rows
            .into_iter()
            .map(|row| row.into_iter().map(|(_, cell)| cell).collect());
        Self::csv(kind, csv_text(&header, rows))
    }
}

impl Section {
    /// The section as a row of a courses file.
    pub fn cells(&self) -> Cells {
        let credits = (self.credits != 0).then(|| format_credits(self.credits));
        let min_size = (self.min_size != 0).then_some(self.min_size);
        vec![
            ("course", self.course.clone()),
            ("section", self.section.clone()),
            ("title", self.title.clone()),
            ("capacity", self.capacity.to_string()),
            ("credits", or_blank(credits)),
            ("meets", format_meetings(&self.meetings)),
            ("part_of_term", self.part_of_term.clone()),
            ("start_date", or_blank(self.start_date)),
            ("end_date", or_blank(self.end_date)),
            ("component", self.component.clone()),
            ("groups", self.groups.clone()),
            ("min_size", or_blank(min_size)),
            ("goes_with", self.goes_with.clone()),
            ("reserved", self.reserved.clone()),
            ("cross_list", self.cross_list.clone()),
            ("shared_capacity", or_blank(self.shared_capacity)),
            ("excludes", self.excludes.clone()),
            ("periods", self.periods.clone()),
        ]
    }
}

impl Student {
    /// The student as a row of a students file.
    pub fn cells(&self) -> Cells {
        vec![
            ("student", self.id.clone()),
            ("name", self.name.clone()),
            ("email", self.email.clone()),
            ("group", self.group.clone()),
            ("max_courses", or_blank(self.max_courses)),
            (
                "max_credits",
                or_blank(self.max_credits.map(format_credits)),
            ),
            ("priority", or_blank(self.priority)),
        ]
    }
}

impl Entry {
    /// The entry as a row of an eligibility or placements file.
    pub fn cells(&self) -> Cells {
        vec![
            ("student", self.student.clone()),
            ("course", self.course.clone()),
            ("section", self.section.clone()),
        ]
    }
}

fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
