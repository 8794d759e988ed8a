//! What is known of a column, and of the others in its file, when its match is corrected.

use std::cell::OnceCell;

use crate::columns::sample::Sample;
use crate::columns::spellings::{Confidence, FieldMatch};
use crate::glossary::Glossary;
use crate::grid::{GridRow, filled_cells_in_column};

/// What is known about one column.
pub(super) struct Evidence<'a, 'body> {
    pub(super) glossary: &'a Glossary,
    pub(super) captions: &'a [String],
    pub(super) position: usize,
    pub(super) samples: &'a Samples<'body>,
    /// The uncorrected match of every column in the file.
    pub(super) matches: &'a [Option<FieldMatch>],
    /// Whether the required columns have Allot's own names. In such a file, a column with a vague
    /// caption is more likely a note than something to read.
    pub(super) has_standard_captions: bool,
}

impl<'body> Evidence<'_, 'body> {
    pub(super) fn caption(&self) -> &str {
        &self.captions[self.position]
    }

    pub(super) fn sample(&self) -> &Sample<'body> {
        self.samples.at(self.position)
    }

    /// Whether more than half of the column's filled cells pass the test. Unlike a sample, this
    /// counts a cell as often as it is repeated.
    pub(super) fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        let cells = || filled_cells_in_column(self.samples.body, self.position);
        2 * cells().filter(|cell| test(cell)).count() > cells().count()
    }

    /// The positions of the columns that match the field.
    pub(super) fn positions_of(&self, field: &'static str) -> impl Iterator<Item = usize> {
        (0..self.matches.len()).filter(move |&position| {
            self.matches[position].is_some_and(|found| found.field == field)
        })
    }

    /// The samples of the columns that match the field.
    pub(super) fn samples_of(&self, field: &'static str) -> impl Iterator<Item = &Sample<'body>> {
        self.positions_of(field)
            .map(|position| self.samples.at(position))
    }

    pub(super) fn file_has(&self, field: &'static str) -> bool {
        self.positions_of(field).next().is_some()
    }

    /// Whether some column matches the field by a usual spelling, or more surely still.
    pub(super) fn file_has_usual(&self, field: &'static str) -> bool {
        let mut matches = self.matches.iter().flatten();
        matches.any(|found| found.field == field && found.confidence >= Confidence::Usual)
    }

    /// Whether a column other than this one matches the field.
    pub(super) fn file_has_other(&self, field: &'static str) -> bool {
        self.positions_of(field)
            .any(|position| position != self.position)
    }
}

/// The sample of each column of a file, which is taken only once it is needed.
pub(super) struct Samples<'body> {
    body: &'body [GridRow],
    taken: Vec<OnceCell<Sample<'body>>>,
}

impl<'body> Samples<'body> {
    pub(super) fn new(body: &'body [GridRow], columns: usize) -> Self {
        let taken = (0..columns).map(|_| OnceCell::new()).collect();
        Self { body, taken }
    }

    pub(super) fn at(&self, position: usize) -> &Sample<'body> {
        self.taken[position].get_or_init(|| Sample::of(self.body, position))
    }
}
