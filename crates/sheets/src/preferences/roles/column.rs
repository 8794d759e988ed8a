//! The columns of a form that may hold wishes, and what their headers and cells show.

use super::caption::{Caption, is_companion};
use crate::columns::Sample;
use crate::glossary::HEADER;
use crate::kind::Kind;
use crate::names::fold;
use crate::preferences::course_names::{CourseNames, Fit, Found, Items};
use crate::preferences::lists::courses_in;
use crate::preferences::scale::{MAX_SCALE_WORDS, is_mark};
use crate::table::Table;
use crate::vocabulary::FORMS;

/// This many of a column's answers show whether it names courses.
const MAX_JUDGED_CELLS: usize = 60;

/// Under a header that states a rank, one known course outweighs this many unknown names.
const MAX_UNKNOWN_PER_CHOICE: usize = 4;

/// An answer of more words than this is free text, and no step of a scale.
const MAX_LABEL_WORDS: usize = 8;

/// A column that may hold wishes.
pub(crate) struct Column<'a> {
    pub(crate) position: usize,
    /// The whole header.
    pub(crate) text: &'a str,
    pub(crate) caption: Caption<'a>,
    /// The field that the glossary gives the column.
    pub(crate) field: Option<String>,
    pub(crate) sample: Sample<'a>,
}

impl<'a> Column<'a> {
    /// The columns of the table that may hold wishes, from left to right.
    pub(crate) fn all(table: &'a Table) -> Vec<Self> {
        (0..table.header.captions.len())
            .filter_map(|position| Self::of(table, position))
            .collect()
    }

    /// `None` if the column has another field, is left out, or only accompanies another.
    fn of(table: &'a Table, position: usize) -> Option<Self> {
        let header = &table.header;
        let text = &header.row.cells[position];
        let caption = Caption::of(text);
        let defined = |text: &str| {
            table
                .glossary
                .meaning(Kind::Ratings, HEADER, text)
                .map(fold)
        };
        // What the glossary says of a grid's question holds for all its columns.
        let field = defined(&header.captions[position])
            .or_else(|| defined(caption.question).filter(|_| caption.option.is_some()));
        let is_free = match field.as_deref() {
            Some(field) => {
                field.starts_with("choice") || ["refused", "course_column"].contains(&field)
            }
            None => header.fields[position].is_none() && !is_companion(text, &header.row.cells),
        };
        is_free.then(|| Self {
            position,
            text,
            caption,
            field,
            sample: Sample::of(table.rows(), position),
        })
    }

    /// Whether the header has a word with this meaning in the vocabulary of forms.
    pub(crate) fn mentions(&self, meaning: &str) -> bool {
        FORMS.mentions(self.text, meaning)
    }

    /// The part of the header that would name the column's course.
    pub(super) fn subject(&self) -> &'a str {
        self.caption.option.unwrap_or(self.text)
    }

    /// The course that the header names, by its option if it has one.
    pub(super) fn course(&self, names: &CourseNames, fit: Fit) -> Option<Items> {
        let items = self.course_before_narrowing(names, fit)?;
        let question = match self.caption.option {
            Some(_) => self.caption.question,
            None => "",
        };
        Some(names.narrow(items, question))
    }

    /// Tries the whole header, its option, its last part, and then any of its words.
    fn course_before_narrowing(&self, names: &CourseNames, fit: Fit) -> Option<Items> {
        let course = |text: &str, fit: Fit| names.find(text, fit).into_course();
        let named =
            course(self.text, Fit::Whole).or_else(|| course(self.caption.option?, Fit::SetOff));
        // Where the option is in brackets, the rest of the header is only the question.
        if named.is_some() || self.text.ends_with(']') {
            return named;
        }
        self.text
            .rsplit_once(" - ")
            .and_then(|(_, last_part)| course(last_part, Fit::Whole))
            .or_else(|| course(self.text, fit))
    }

    /// Whether at least half of the answers that say anything name a course. Fewer will do under a
    /// header that states a rank.
    pub(super) fn names_courses(&self, names: &CourseNames) -> bool {
        let (mut known, mut unknown) = (0, 0);
        for cell in self.sample.cells.iter().take(MAX_JUDGED_CELLS) {
            for (_, found) in courses_in(cell, names, false) {
                match found {
                    Found::Course(_) | Found::Several(_) => known += 1,
                    Found::Unknown => unknown += 1,
                    Found::Nothing => {}
                }
            }
        }
        let unknown_per_known = match self.caption.rank() {
            Some(_) => MAX_UNKNOWN_PER_CHOICE,
            None => 1,
        };
        known > 0 && unknown <= unknown_per_known * known
    }

    /// Whether the answers, if there are any, are mostly numbers, ranks, ticks or words of liking.
    pub(crate) fn holds_marks(&self) -> bool {
        self.sample.cells.is_empty() || self.sample.mostly(is_mark)
    }

    /// Whether the answers are few and short enough to be the steps of a scale.
    pub(crate) fn holds_words(&self) -> bool {
        self.sample.cells.len() <= MAX_SCALE_WORDS
            && self
                .sample
                .mostly(|cell| cell.split(' ').count() <= MAX_LABEL_WORDS)
    }
}
