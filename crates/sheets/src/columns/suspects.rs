//! Reads, or asks about, the columns of a catalogue that only their cells explain.

use super::header::Header;
use super::left_out::{Suspect, suspects};
use super::sample::Sample;
use crate::glossary::{GUESSES, Glossary, GlossaryTerm, Question};
use crate::grid::GridRow;
use crate::kind::Kind;
use crate::problem::{Problem, quoted, quoted_list};
use crate::source::Source;

/// A message shows this many of a column's cells.
const QUOTED_CELLS: usize = 3;

impl Header {
    /// Gives a field to each such column that is certain or has been confirmed, and asks about the
    /// others. Returns all their fields, so that none is reported as missing too.
    pub(super) fn settle_left_out(
        &mut self,
        source: &Source,
        glossary: &Glossary,
        body: &[GridRow],
    ) -> Vec<&'static str> {
        self.has_days_in_cells = ["days", "meets"]
            .into_iter()
            .filter_map(|field| self.position(field))
            .any(|position| Sample::of(body, position).holds_meetings());
        let positions: Vec<usize> = self
            .unexplained(source.kind, glossary)
            .filter(|&position| !self.is_in_question(position))
            .collect();
        let suspects = suspects(self, glossary, &positions, body);
        let fields = suspects.iter().map(|suspect| suspect.field).collect();

        let (mut settled, doubtful): (Vec<Suspect>, Vec<Suspect>) =
            suspects.into_iter().partition(|suspect| suspect.is_certain);
        let term = self.term_for_guesses(source.kind, &doubtful);
        let answer = glossary.meaning(source.kind, GUESSES, &term.text);
        match answer.map(str::to_lowercase).as_deref() {
            Some("yes") => settled.extend(doubtful),
            None if doubtful.len() > 1 => self.report_guesses(source, &doubtful, term),
            _ => {
                for suspect in &doubtful {
                    self.report_suspect(source, suspect, body);
                }
            }
        }
        for suspect in settled {
            self.fields[suspect.position] = Some(suspect.field);
        }
        fields
    }

    /// Whether the column matches a field that no column was given, and so is asked about already.
    fn is_in_question(&self, position: usize) -> bool {
        self.matches[position].is_some_and(|found| !self.has_field(found.field))
    }

    /// Several guesses are one question. Its text lists them, so that the answer holds for no
    /// others.
    fn term_for_guesses(&self, kind: Kind, suspects: &[Suspect]) -> GlossaryTerm {
        let guesses: Vec<String> = suspects
            .iter()
            .map(|suspect| format!("{} = {}", self.captions[suspect.position], suspect.field))
            .collect();
        GlossaryTerm::of(kind, GUESSES, &guesses.join("; "))
    }

    fn report_guesses(&mut self, source: &Source, suspects: &[Suspect], term: GlossaryTerm) {
        let describe = |suspect: &Suspect| {
            format!(
                "{} like {}",
                quoted(&self.captions[suspect.position]),
                suspect.field
            )
        };
        let guesses: Vec<String> = suspects.iter().map(describe).collect();
        let message = format!(
            "has columns that their headers do not explain, \
             and whose cells look like those of Allot's: {}. \
             Say whether that is right, or what each holds.",
            guesses.join(", ")
        );
        let error = Problem::error(&source.name, message).at_row(self.row.number);
        self.errors
            .push(error.asking(Question::from(term).suggesting(Some("yes"))));
    }

    fn report_suspect(&mut self, source: &Source, suspect: &Suspect, body: &[GridRow]) {
        let caption = &self.captions[suspect.position];
        let sample = Sample::of(body, suspect.position);
        let message = format!(
            "the column {} would be left out, but its cells look like {}: {}. \
             Say what it holds, or that it is to be left out.",
            quoted(caption),
            suspect.looks_like,
            quoted_list(sample.cells.iter().take(QUOTED_CELLS))
        );
        let question = Question::from(GlossaryTerm::header(source.kind, caption));
        let error = Problem::error(&source.name, message)
            .at_row(self.row.number)
            .in_column(suspect.field);
        self.errors
            .push(error.asking(question.suggesting(Some(suspect.field))));
    }
}
