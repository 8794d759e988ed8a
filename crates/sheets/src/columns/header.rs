//! Decides which of a file's columns holds each field.

use std::cmp::Reverse;

use super::inference::choose_matches;
use super::layouts::layout_fields;
use super::spellings::{Confidence, FieldMatch, possible_matches};
use super::weekdays::weekday_fields;
use crate::glossary::{ANY_HEADER, Glossary, GlossaryTerm, HEADER, Question};
use crate::grid::{GridRow, MAX_COLUMNS, filled_cells_in_column};
use crate::kind::{FIRST_WEEKDAY_FIELDS, FURTHER_MEETING_FIELDS, Kind};
use crate::names::letters_and_digits;
use crate::problem::{Problem, Problems, quoted};
use crate::source::Source;

/// Fields with no bearing on an allocation. If several columns could hold one, the first will do.
const DISPLAY_FIELDS: [&str; 6] = [
    "title",
    "name",
    "first_name",
    "last_name",
    "email",
    "class_number",
];

/// Fields for which a wrong choice between two likely columns would do harm that nobody would see.
const WEIGHTY_FIELDS: [&str; 6] = ["capacity", "days", "start", "end", "rating", "rank"];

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
        let mut matched_fields = Vec::new();
        for field in kind.fields() {
            let Some(contenders) = Contenders::of(field, &header.matches) else {
                continue;
            };
            matched_fields.push(field);
            match contenders.winner(body) {
                Some(position) => header.fields[position] = Some(field),
                None => header.report_ambiguous(source, &contenders),
            }
        }
        if kind == Kind::Courses {
            matched_fields.extend(header.settle_left_out(source, glossary, body));
        }
        for field in missing_fields(kind, glossary, &matched_fields) {
            header.report_missing(source, field);
        }
        let unknown = header.unexplained(kind, glossary).filter(|&position| {
            !header.row.cells[position].is_empty()
                && filled_cells_in_column(body, position).next().is_some()
        });
        header.unknown_captions = unknown
            .map(|position| header.captions[position].clone())
            .collect();
        header
    }

    /// Gives a column a field that was found in another way, and withdraws what was said of either.
    pub(crate) fn assign(&mut self, position: usize, field: &'static str) {
        self.fields[position] = Some(field);
        self.unknown_captions
            .retain(|caption| *caption != self.captions[position]);
        let settled = if ["email", "name", "last_name"].contains(&field) {
            "student"
        } else {
            field
        };
        self.errors.retain(|error| {
            error
                .questions
                .iter()
                .all(|question| question.suggestion.as_deref() != Some(settled))
        });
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
            "the header {} has no column named {field}. A {} file needs the columns: {}. {remedy}",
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
            .find(|(known, _)| known.eq_ignore_ascii_case(caption));
        let weekday = weekdays.get(position).copied().flatten();
        match (glossary.meaning(kind, HEADER, caption), in_layout, weekday) {
            (None, Some(&(_, field)), _) => {
                Vec::from_iter(field.map(|field| FieldMatch::new(field, Confidence::Layout)))
            }
            (None, None, Some(field)) => vec![FieldMatch::last_resort(field)],
            _ => possible_matches(kind, glossary, caption),
        }
    };
    captions.iter().enumerate().map(possible).collect()
}

/// The columns that could hold one field.
struct Contenders {
    field: &'static str,
    /// The positions of the columns, the most confident match first. There is at least one.
    positions: Vec<usize>,
    best_confidence: Confidence,
}

impl Contenders {
    /// `None` if no column matches the field.
    fn of(field: &'static str, matches: &[Option<FieldMatch>]) -> Option<Self> {
        let confidence = |position: usize| {
            let found = matches[position]?;
            (found.field == field).then_some(found.confidence)
        };
        let best_confidence = (0..matches.len()).filter_map(confidence).max()?;
        // A doubtful "Room Cap" still contends with a usual "Enr Cap", but not with "capacity".
        let contends = |other: Confidence| match (best_confidence, other) {
            (Confidence::Usual | Confidence::Likely(_), Confidence::Doubtful) => true,
            (Confidence::Likely(_), Confidence::Likely(_)) if WEIGHTY_FIELDS.contains(&field) => {
                true
            }
            _ => other == best_confidence,
        };
        let mut positions: Vec<usize> = (0..matches.len())
            .filter(|&position| confidence(position).is_some_and(contends))
            .collect();
        positions.sort_by_key(|&position| Reverse(confidence(position)));
        Some(Self {
            field,
            positions,
            best_confidence,
        })
    }

    /// The position of the column to use, or `None` if the administrator must be asked.
    fn winner(&self, body: &[GridRow]) -> Option<usize> {
        if self.best_confidence <= Confidence::Doubtful {
            return None;
        }
        let (&first, others) = self.positions.split_first()?;
        let agrees_with_first = |&other: &usize| {
            body.iter()
                .all(|row| row.cells.get(other) == row.cells.get(first))
        };
        let first_will_do = matches!(self.best_confidence, Confidence::Likely(_))
            && !WEIGHTY_FIELDS.contains(&self.field);
        let choice_is_harmless = DISPLAY_FIELDS.contains(&self.field)
            || first_will_do
            || others.iter().all(agrees_with_first);
        choice_is_harmless.then_some(first)
    }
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

/// The required fields that are not `present`. A `number` column stands in for `course`, a
/// rank for a rating, a default in the glossary for `capacity`, and in a roster or a form, an e-mail
/// address or a name for `student`.
pub(crate) fn missing_fields(
    kind: Kind,
    glossary: &Glossary,
    present: &[&str],
) -> Vec<&'static str> {
    let is_provided = |field: &'static str| {
        present.contains(&field)
            || (field == "course" && present.contains(&"number"))
            || (field == "rating" && present.contains(&"rank"))
            || (field == "student"
                && kind != Kind::Previous
                && ["email", "name", "last_name"]
                    .iter()
                    .any(|field| present.contains(field)))
            || (field == "capacity" && glossary.meaning(kind, field, "").is_some())
    };
    let required = kind.required_columns().iter().copied();
    required.filter(|field| !is_provided(field)).collect()
}
