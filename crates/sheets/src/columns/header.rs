//! Decides which of a file's columns holds each field.

use super::contenders::Contenders;
use super::inference::choose_matches;
use super::layouts::layout_fields;
use super::required::{STAND_INS_FOR_STUDENT, missing_fields};
use super::spellings::{Confidence, FieldMatch, possible_matches};
use super::weekdays::weekday_fields;
use crate::glossary::{ANY_HEADER, Glossary, GlossaryTerm, HEADER, Question};
use crate::grid::{GridRow, MAX_COLUMNS, filled_cells_in_column};
use crate::kind::{FIRST_WEEKDAY_FIELDS, FURTHER_MEETING_FIELDS, Kind};
use crate::names::letters_and_digits;
use crate::problem::{Problem, Problems, quoted};
use crate::source::Source;

/// A file's header row, with the field that each of its columns holds.
pub(crate) struct Header {
    pub(crate) row: GridRow,
    /// The caption of each column, made distinct and not blank.
    pub(crate) captions: Vec<String>,
    /// What each column seems to hold, before any choice among columns that seem to hold the same.
    pub(crate) matches: Vec<Option<FieldMatch>>,
    /// The field of each column, or `None` if the column is left out.
    pub(crate) fields: Vec<Option<&'static str>>,
    /// The missing and ambiguous columns, any of which keeps the rows from being read.
    pub(crate) errors: Problems,
    /// The captions that were neither used nor left out on purpose by the glossary.
    pub(crate) unknown_captions: Vec<String>,
    /// Whether one column holds whole meetings, so that none is needed for days.
    pub(crate) has_days_in_cells: bool,
}

impl Header {
    /// Interprets `row` as the header of the rows in `body`.
    pub(crate) fn new(
        source: &Source,
        glossary: &Glossary,
        row: GridRow,
        body: &[GridRow],
    ) -> Self {
        let kind = source.kind;
        let captions = distinct_captions(&row);
        let possible = possible_fields(kind, glossary, &captions);
        let mut header = Self {
            matches: choose_matches(kind, glossary, &captions, &possible, body),
            fields: vec![None; captions.len()],
            row,
            captions,
            errors: Problems::new(),
            unknown_captions: Vec::new(),
            has_days_in_cells: false,
        };
        let mut matched_fields = header.assign_matched_fields(source, body);
        if kind == Kind::Courses {
            matched_fields.extend(header.settle_left_out(source, glossary, body));
        }
        for field in missing_fields(kind, glossary, &matched_fields) {
            header.report_missing(source, field);
        }
        header.unknown_captions = header
            .unexplained(kind, glossary)
            .filter(|&position| header.has_caption_and_cells(position, body))
            .map(|position| header.captions[position].clone())
            .collect();
        header
    }

    /// Gives each field to the column that matches it best, or asks which that is. Returns every
    /// field that some column matches.
    fn assign_matched_fields(&mut self, source: &Source, body: &[GridRow]) -> Vec<&'static str> {
        let mut matched_fields = Vec::new();
        for field in source.kind.fields() {
            let Some(contenders) = Contenders::of(field, &self.matches) else {
                continue;
            };
            matched_fields.push(field);
            match contenders.winner(body) {
                Some(position) => self.fields[position] = Some(field),
                None => self.report_ambiguous(source, &contenders),
            }
        }
        matched_fields
    }

    fn has_caption_and_cells(&self, position: usize, body: &[GridRow]) -> bool {
        !self.row.cell(position).is_empty()
            && filled_cells_in_column(body, position).next().is_some()
    }

    /// Gives a column a field that was found in another way, and withdraws what was said of either.
    pub(crate) fn assign(&mut self, position: usize, field: &'static str) {
        self.fields[position] = Some(field);
        self.unknown_captions
            .retain(|caption| *caption != self.captions[position]);
        let settled = if STAND_INS_FOR_STUDENT.contains(&field) {
            "student"
        } else {
            field
        };
        let is_settled = |question: &Question| question.suggestion.as_deref() == Some(settled);
        self.errors
            .retain(|error| !error.questions.iter().any(is_settled));
    }

    /// Whether the file has no header at all.
    pub(super) fn is_blank(&self) -> bool {
        self.row.filled_cells().next().is_none()
    }

    pub(crate) fn has_field(&self, field: &'static str) -> bool {
        self.fields.contains(&Some(field))
    }

    /// The position of the column that holds the field.
    pub(crate) fn position(&self, field: &'static str) -> Option<usize> {
        self.fields.iter().position(|&held| held == Some(field))
    }

    /// Whether the column at this position is called by Allot's own name for its field.
    pub(crate) fn has_own_name(&self, kind: Kind, position: usize) -> bool {
        self.fields[position].is_some_and(|field| {
            kind.own_fields().any(|own| own == field)
                && letters_and_digits(field) == letters_and_digits(&self.captions[position])
        })
    }

    /// Whether the file has a column for some day of the week.
    pub(crate) fn has_weekdays(&self) -> bool {
        let mut weekdays = FURTHER_MEETING_FIELDS[FIRST_WEEKDAY_FIELDS..].iter();
        weekdays.any(|&[.., day]| self.has_field(day))
    }

    /// The row's cell for a field. It is empty if the file has no such column.
    pub(crate) fn cell<'r>(&self, row: &'r GridRow, field: &'static str) -> &'r str {
        self.position(field)
            .map_or("", |position| row.cell(position))
    }

    /// The row's only filled cell, if it has just one in a table of several columns.
    pub(crate) fn lone_cell<'r>(&self, row: &'r GridRow) -> Option<&'r str> {
        let mut filled = row.filled_cells();
        let first = filled.next()?;
        (self.captions.len() > 1 && filled.next().is_none()).then_some(first)
    }

    fn report_ambiguous(&mut self, source: &Source, contenders: &Contenders) {
        let captions: Vec<String> = contenders
            .positions
            .iter()
            .map(|&position| quoted(&self.captions[position]))
            .collect();
        let message = if let [only] = &captions[..] {
            format!("{only} may or may not be this column. Say which it is, or rename it.")
        } else {
            let all = captions.join(" and ");
            format!("stands twice in the header, as {all}. Say which it is, or remove one.")
        };
        let term = GlossaryTerm::header(source.kind, &self.captions[contenders.positions[0]]);
        let error = Problem::error(&source.name, message)
            .at_row(self.row.number)
            .in_column(contenders.field)
            .asking(Question::from(term).suggesting(Some(contenders.field)));
        self.errors.push(error);
    }

    fn report_missing(&mut self, source: &Source, field: &'static str) {
        let kind = source.kind;
        // The glossary can give every section one capacity, as the meaning of a blank cell.
        let (remedy, term) = if field == "capacity" {
            let blank_cell = GlossaryTerm::of(kind, field, "");
            ("Say which column it is, or give one for all.", blank_cell)
        } else {
            let placeholder = GlossaryTerm::header(kind, ANY_HEADER);
            ("Say which column it is.", placeholder)
        };
        let message = format!(
            "the header {} has no column named {field}. \
             A {} file needs the columns: {}. {remedy}",
            quoted(&self.captions.join(", ")),
            kind.name(),
            kind.required_columns().join(", ")
        );
        let error = Problem::error(&source.name, message).at_row(self.row.number);
        let suggestion = term.is_header().then_some(field);
        self.errors
            .push(error.asking(Question::from(term).suggesting(suggestion)));
    }

    /// The positions of the columns that are neither used nor left out by the glossary.
    pub(super) fn unexplained(
        &self,
        kind: Kind,
        glossary: &Glossary,
    ) -> impl Iterator<Item = usize> {
        (0..self.captions.len()).filter(move |&position| {
            self.fields[position].is_none()
                && glossary
                    .meaning(kind, HEADER, &self.captions[position])
                    .is_none()
        })
    }
}

/// The fields that each column may hold. The glossary comes first, then what the captions say
/// together, and then what each says alone.
fn possible_fields(kind: Kind, glossary: &Glossary, captions: &[String]) -> Vec<Vec<FieldMatch>> {
    let layout = layout_fields(kind, captions).unwrap_or_default();
    let weekdays = if kind == Kind::Courses {
        weekday_fields(captions)
    } else {
        Vec::new()
    };
    let possible = |(position, caption): (usize, &String)| {
        let in_layout = layout
            .iter()
            .find(|column| column.caption.eq_ignore_ascii_case(caption));
        let weekday = weekdays.get(position).copied().flatten();
        match (glossary.meaning(kind, HEADER, caption), in_layout, weekday) {
            (None, Some(column), _) => Vec::from_iter(
                column
                    .field
                    .map(|field| FieldMatch::new(field, Confidence::Layout)),
            ),
            (None, None, Some(field)) => vec![FieldMatch::last_resort(field)],
            _ => possible_matches(kind, glossary, caption),
        }
    };
    captions.iter().enumerate().map(possible).collect()
}

/// The row's cells as captions that the glossary can tell apart: a blank third cell becomes
/// `(column 3)`, and a second `Cap` becomes `Cap (2)`.
pub(crate) fn distinct_captions(row: &GridRow) -> Vec<String> {
    let mut captions = Vec::new();
    for (position, cell) in row.cells.iter().take(MAX_COLUMNS).enumerate() {
        let occurrence = row.cells[..=position]
            .iter()
            .filter(|other| other.eq_ignore_ascii_case(cell))
            .count();
        captions.push(if cell.is_empty() {
            format!("(column {})", position + 1)
        } else if occurrence > 1 {
            format!("{cell} ({occurrence})")
        } else {
            cell.clone()
        });
    }
    captions
}
