//! Gathers the rows of the catalogue into sections, of which each may have several rows.

use std::collections::{HashMap, HashSet};

use super::identity::{RowIdentity, is_heading};
use crate::cells::{format_days, format_time, is_error_value};
use crate::conventions::{course_code, is_cancelled};
use crate::glossary::Topic;
use crate::names::{code_pattern, fold};
use crate::problem::{Problem, Severity, quoted};
use crate::records::parse::checks::reject_totals;
use crate::records::parse::merge::{adds_meeting, merge_row};
use crate::records::parse::section_cells::read_section_cells;
use crate::records::parse::timetable::{Calendar, Timetable};
use crate::records::section::Section;
use crate::table::{Row, Table};

/// The sections so far, and what the rows above mean for the next one.
pub(super) struct CatalogueReader {
    pub(super) sections: Vec<Section>,
    /// The index of each row that was read, with the position of its section.
    pub(super) positions: Vec<(usize, usize)>,
    /// Where each section was first seen, by its folded label.
    seen: HashMap<String, FirstSeen>,
    /// The position in `sections` of the section on the row above.
    section_above: Option<usize>,
    /// The last subject that was given, which holds for the rows below that leave theirs blank.
    current_subject: String,
    /// How often each generated label has been used.
    generated_label_counts: HashMap<String, usize>,
    timetable: Timetable,
    calendar: Calendar,
    /// The glossary's answer to what rows with the same course and no section are.
    repeats: Option<String>,
    /// The patterns of the file's course codes.
    code_patterns: HashSet<String>,
}

#[derive(Clone, Copy)]
struct FirstSeen {
    /// The position in [`CatalogueReader::sections`].
    position: usize,
    row_number: usize,
}

impl CatalogueReader {
    pub(super) fn new(table: &Table) -> Self {
        let codes = table
            .column_values("course")
            .chain(table.column_values("number"));
        Self {
            sections: Vec::new(),
            positions: Vec::new(),
            seen: HashMap::new(),
            section_above: None,
            current_subject: String::new(),
            generated_label_counts: HashMap::new(),
            timetable: Timetable::new(table),
            calendar: Calendar::new(table),
            repeats: table.answer(Topic::Repeats),
            code_patterns: codes.map(code_pattern).collect(),
        }
    }

    /// Warns of what had to be guessed about the file's days and dates, if it has any sections.
    pub(super) fn notation_warnings(&self, table: &Table) -> Vec<Problem> {
        let mut warnings = Vec::new();
        if !self.sections.is_empty() {
            warnings.extend(self.timetable.numbered_days_warning(table));
            warnings.extend(self.calendar.guessed_year_warning(table));
        }
        warnings
    }

    /// Reads the next row, which may start a section, add to one, or be a heading.
    pub(super) fn add_row(&mut self, row: &mut Row) {
        let code = course_code(row.table, row.index, &self.current_subject);
        if reject_totals(row.lone_cell().unwrap_or(&code), row, "course") {
            return;
        }
        if is_heading(row, &self.timetable, &self.code_patterns) {
            self.section_above = None;
            row.warn_skipped_as_heading();
            return;
        }
        if !row.text("subject").is_empty() {
            self.current_subject = row.text("subject").to_owned();
        }
        for column in ["course", "subject", "number", "section"] {
            if is_error_value(row.text(column)) {
                // Reading the cell as a name records the error.
                row.name(column);
            }
        }
        let Some(identity) = self.identify(code, row) else {
            return row.error("course", "is blank. Fill it in, or delete the row.");
        };
        let known_problems = row.problems.len();
        self.add_section(identity, row);
        let position = self.section_above.expect("the row has a section");
        // The other cells of a cancelled section are often emptied, and no longer matter.
        if is_cancelled(row.table, row.index) {
            row.problems.truncate(known_problems);
            self.sections[position] = self.sections[position].withdrawn();
        }
        if row.problems[known_problems..].iter().any(Problem::is_error) {
            row.describe(String::new);
        } else {
            self.positions.push((row.index, position));
        }
    }

    /// `None` if the row has no code, and does not belong with the section above it.
    fn identify(&self, code: String, row: &Row) -> Option<RowIdentity> {
        if code.is_empty() {
            RowIdentity::under(&self.sections[self.section_above?], row, &self.timetable)
        } else {
            Some(RowIdentity::with_code(code, row))
        }
    }

    /// Reads the rest of the row, and adds its section or merges it into the one of the same label.
    fn add_section(&mut self, identity: RowIdentity, row: &mut Row) {
        let RowIdentity {
            mut section,
            is_continuation,
        } = identity;
        let repeats = self.repeats.as_deref();
        let is_identified = !section.section.is_empty() || is_continuation;
        let needs_name = !is_identified && repeats == Some("sections");
        let may_repeat = is_identified || repeats == Some("meetings");
        let seen = if needs_name {
            None
        } else {
            self.seen.get(&fold(&section.label())).copied()
        };
        read_section_cells(
            &mut section,
            row,
            &self.timetable,
            &self.calendar,
            seen.is_some(),
        );

        let Some(seen) = seen else {
            if needs_name {
                self.generate_name(&mut section);
            }
            self.push_section(section, row.number());
            return;
        };
        self.section_above = Some(seen.position);
        let first = &mut self.sections[seen.position];
        if may_repeat || accept_unnamed_repeat(first, &section, row, seen.row_number) {
            merge_row(first, section, row, seen.row_number);
        }
    }

    fn push_section(&mut self, section: Section, row_number: usize) {
        let position = self.sections.len();
        let first_seen = FirstSeen {
            position,
            row_number,
        };
        self.seen.insert(fold(&section.label()), first_seen);
        self.section_above = Some(position);
        self.sections.push(section);
    }

    /// Names a section after its first meeting, like `Mon Wed 09:00`. Unlike a row number, that
    /// name stays the same in the next version of the file.
    fn generate_name(&mut self, section: &mut Section) {
        section.section = match section.meetings.first() {
            Some(&first) => format!("{} {}", format_days(first), format_time(first.start)),
            None if section.periods.is_empty() => "Any time".to_owned(),
            None => section.periods.replace(';', ","),
        };
        let label = fold(&section.label());
        let count = self.generated_label_counts.entry(label).or_default();
        *count += 1;
        if *count > 1 {
            section.section += &format!(" ({count})");
        }
    }
}

/// Whether a row that repeats a course, and names no section, gives only a further meeting of it.
/// If it gives more, the administrator is asked what such rows are.
fn accept_unnamed_repeat(
    first: &Section,
    later: &Section,
    row: &mut Row,
    first_row: usize,
) -> bool {
    if row.raw("capacity").is_empty() && adds_meeting(first, later) {
        if !row.table.has_column("capacity") {
            warn_of_merged_repeat(later, row);
        }
        return true;
    }
    let message = format!(
        "{} is already on row {first_row}. Add a section column, \
         or say whether such rows are the meetings or the sections of a course.",
        quoted(&later.label())
    );
    row.ask("course", message, row.table.question(Topic::Repeats));
    false
}

/// In a file with no capacities, nothing shows whether a repeated course is a further meeting.
fn warn_of_merged_repeat(section: &Section, row: &mut Row) {
    let message = format!(
        "{} was read as a further meeting of the course. Say so if such rows are its sections.",
        quoted(&section.label())
    );
    let warning = row
        .table
        .row_problem(Severity::Warning, row.index, message)
        .in_column("course");
    row.problems
        .push(warning.asking(row.table.question(Topic::Repeats)));
}
