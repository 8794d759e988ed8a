//! Reads one row's cells by column name, and records what is wrong with them.

use super::reader::Table;
use crate::cells::{IS_AN_ERROR_VALUE, Parsed, is_error_value, parse_credits, parse_number_cell};
use crate::glossary::{GlossaryTerm, Question};
use crate::problem::{Problems, Severity, quoted};

/// One row of a table. Its methods name a column by Allot's field, whatever the file calls it.
pub(crate) struct Row<'a> {
    pub(crate) table: &'a Table<'a>,
    pub(crate) index: usize,
    pub(crate) problems: &'a mut Problems,
}

impl<'a> Row<'a> {
    /// The row's number as a spreadsheet shows it.
    pub(crate) fn number(&self) -> usize {
        self.table.rows()[self.index].number
    }

    /// The cell as it is written. It is empty if the file has no such column.
    pub(crate) fn raw(&self, column: &'static str) -> &'a str {
        self.table.raw(self.index, column)
    }

    /// What the glossary says that the cell means, or else the cell as it is written.
    pub(crate) fn text(&self, column: &'static str) -> &'a str {
        self.table.text(self.index, column)
    }

    /// The text of a cell that names something. A spreadsheet's error is recorded as an error.
    pub(crate) fn name(&mut self, column: &'static str) -> String {
        let name = |text: &str| {
            if is_error_value(text) {
                Err(String::new())
            } else {
                Ok(text.to_owned())
            }
        };
        self.optional(column, name).unwrap_or_default()
    }

    /// The row's only filled cell, if it has just one in a table of several columns, as a heading
    /// or a note does.
    pub(crate) fn lone_cell(&self) -> Option<&'a str> {
        self.table.header.lone_cell(&self.table.rows()[self.index])
    }

    /// Parses a cell that may be blank. It returns `None` for a blank cell, and also for a bad one,
    /// which it records as an error unless the glossary explains the cell's pattern.
    pub(crate) fn optional<T>(
        &mut self,
        column: &'static str,
        mut parse: impl FnMut(&str) -> Parsed<T>,
    ) -> Option<T> {
        let text = self.text(column);
        if text.is_empty() {
            return None;
        }
        let mut reason = match parse(text) {
            Ok(value) => return Some(value),
            Err(_) if is_error_value(text) => IS_AN_ERROR_VALUE.to_owned(),
            Err(reason) => reason,
        };
        let kind = self.table.source.kind;
        if let Some(meaning) = self.table.glossary.meaning_of_pattern(kind, column, text) {
            if meaning.is_empty() && !kind.required_columns().contains(&column) {
                return None;
            }
            match parse(&meaning) {
                Ok(value) => return Some(value),
                Err(why) => reason = format!("is read as {}, which {why}", quoted(&meaning)),
            }
        }
        let message = format!("{} {reason}", quoted(text));
        self.ask(column, message, self.term(column, self.raw(column)));
        None
    }

    /// Parses a cell that must be filled. Whenever it returns `None`, it has recorded an error.
    pub(crate) fn required<T>(
        &mut self,
        column: &'static str,
        parse: impl FnMut(&str) -> Parsed<T>,
    ) -> Option<T> {
        if !self.text(column).is_empty() {
            return self.optional(column, parse);
        }
        if column == "capacity" {
            let message = "is blank. Fill it in, or give one for all blank cells.";
            self.ask(column, message, self.term(column, ""));
        } else {
            self.error(column, "is blank. Fill it in, or delete the row.");
        }
        None
    }

    /// A parser that reads a number as this file spells them, and hands it to `convert`.
    pub(crate) fn number_parser<T, F: Fn(f64) -> Parsed<T>>(
        &self,
        convert: F,
    ) -> impl Fn(&str) -> Parsed<T> + use<T, F> {
        let point_may_group = self.table.point_may_group();
        move |text| convert(parse_number_cell(text, point_may_group)?)
    }

    /// Parses a cell of credits that may be blank into thousandths.
    pub(crate) fn optional_credits(&mut self, column: &'static str) -> Option<u32> {
        let point_may_group = self.table.point_may_group();
        self.optional(column, |text| parse_credits(text, point_may_group))
    }

    /// The glossary's term for a text in a column of this file.
    pub(crate) fn term(&self, column: &'static str, text: &str) -> GlossaryTerm {
        GlossaryTerm::of(self.table.source.kind, column, text)
    }

    pub(crate) fn error(&mut self, column: &'static str, message: impl Into<String>) {
        let error = self.table.row_problem(Severity::Error, self.index, message);
        self.problems.push(error.in_column(column));
    }

    /// Records an error that an answer in the glossary would solve.
    pub(crate) fn ask(
        &mut self,
        column: &'static str,
        message: impl Into<String>,
        question: impl Into<Question>,
    ) {
        let error = self.table.row_problem(Severity::Error, self.index, message);
        self.problems.push(error.in_column(column).asking(question));
    }

    pub(crate) fn warn(&mut self, column: &'static str, message: impl Into<String>) {
        let warning = self
            .table
            .row_problem(Severity::Warning, self.index, message);
        self.problems.push(warning.in_column(column));
    }

    /// Records that the row is left out because it looks like a heading or a note.
    pub(crate) fn warn_skipped_as_heading(&mut self) {
        let text = quoted(self.lone_cell().unwrap_or_default());
        let message = format!(
            "{text} may be a note or a heading, and was left out. \
             Fill in its other cells if it is neither."
        );
        self.problems.push(
            self.table
                .row_problem(Severity::Warning, self.index, message),
        );
        self.describe(|| "Left out as a heading".to_owned());
    }

    /// Records what the row became, for the preview.
    pub(crate) fn describe(&self, becomes: impl FnOnce() -> String) {
        self.table.describe(self.index, becomes);
    }
}
