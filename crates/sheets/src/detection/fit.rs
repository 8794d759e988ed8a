//! Tries a file as one kind, and says how well its header fits.

use crate::columns::{Confidence, Header, layout_fields, missing_fields};
use crate::glossary::{GUESSES, Glossary};
use crate::kind::Kind;
use crate::problem::Problem;
use crate::reading::Reading;
use crate::source::Source;
use crate::table::Table;
use crate::vocabulary::FORMS;

/// What the header of a file holds, if the file is of one kind.
pub(super) struct Fit {
    /// The fields that its columns seem to hold.
    pub(super) fields: Vec<&'static str>,
    pub(super) has_known_layout: bool,
    /// Whether it has timestamps, or a first caption that is blank.
    pub(super) is_of_a_form: bool,
    pub(super) has_required_columns: bool,
}

impl Fit {
    /// Opens the file as one of this kind, which the source keeps afterwards.
    pub(super) fn of(source: &mut Source, kind: Kind) -> Result<Self, Problem> {
        source.kind = kind;
        let glossary = Glossary::default();
        let mut reading = Reading::new(&glossary);
        let Some(table) = Table::open(source, &mut reading) else {
            let error = reading.problems.pop();
            return Self::of_unopened(
                kind,
                error.expect("a table that does not open has an error"),
            );
        };
        let header = &table.header;
        let mut fields = matched_fields(header);
        fields.extend(guessed_fields(kind, header));
        Ok(Self {
            has_known_layout: layout_fields(kind, &header.captions).is_some(),
            is_of_a_form: is_of_a_form(header),
            has_required_columns: missing_fields(kind, &glossary, &fields).is_empty(),
            fields,
        })
    }

    /// Several sheets that fit are a question for later, and show that the kind is right.
    fn of_unopened(kind: Kind, error: Problem) -> Result<Self, Problem> {
        if error.term.is_none() {
            return Err(error);
        }
        Ok(Self {
            fields: kind.required_columns().to_vec(),
            has_known_layout: false,
            is_of_a_form: false,
            has_required_columns: true,
        })
    }

    pub(super) fn has(&self, field: &str) -> bool {
        self.fields.contains(&field)
    }

    pub(super) fn has_any(&self, fields: &[&str]) -> bool {
        fields.iter().any(|field| self.has(field))
    }
}

/// The fields that the captions name, unless only remotely.
fn matched_fields(header: &Header) -> Vec<&'static str> {
    header
        .matches
        .iter()
        .flatten()
        .filter(|found| found.confidence > Confidence::Remote)
        .map(|found| found.field)
        .collect()
}

/// The fields of the columns that only their cells explain, which are in the questions about them.
fn guessed_fields(kind: Kind, header: &Header) -> Vec<&'static str> {
    let mut fields = Vec::new();
    for question in header.errors.iter().flat_map(|error| &error.questions) {
        if question.term.column == GUESSES {
            let guesses = question.term.text.split("; ");
            let guessed: Vec<&str> = guesses
                .filter_map(|guess| Some(guess.rsplit_once(" = ")?.1))
                .collect();
            fields.extend(kind.fields().filter(|field| guessed.contains(field)));
        }
    }
    fields
}

fn is_of_a_form(header: &Header) -> bool {
    let has_blank_corner = header.row.cell(0).is_empty() && header.row.filled_cells().count() > 1;
    let mut captions = header.captions.iter();
    has_blank_corner || captions.any(|caption| FORMS.means(caption, "timestamp"))
}
