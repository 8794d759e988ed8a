//! The errors and warnings that reading a file can give.

mod repeats;

pub(crate) use repeats::merge_repeats;

use std::fmt;

use crate::glossary::{GlossaryTerm, Question};

/// A message quotes at most this many characters of a file's own text.
const MAX_QUOTED_CHARS: usize = 80;

/// A message lists at most this many texts, and counts the rest.
const MAX_QUOTED_TEXTS: usize = 12;

/// Something wrong in a file: where it is, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// Whether the problem keeps the files from being used.
    pub severity: Severity,
    /// The name of the file.
    pub file: String,
    /// The row as a spreadsheet numbers it, from 1.
    pub row: Option<usize>,
    /// Allot's own name for the column, whatever the file's header calls it.
    pub column: Option<&'static str>,
    /// The cause, then the remedy.
    pub message: String,
    /// The text whose definition in the glossary would solve the problem, if there is one.
    pub term: Option<Box<GlossaryTerm>>,
    /// The questions whose answers would solve it, starting with the one about `term`. Those of a
    /// warning need no answer.
    pub questions: Vec<Question>,
}

/// Every problem found, in the order of the files.
pub type Problems = Vec<Problem>;

/// How serious a [`Problem`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The files were refused.
    Error,
    /// The files were read, perhaps not as their author meant.
    Warning,
}

impl Problem {
    /// An error that concerns the file as a whole.
    pub fn error(file: &str, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, file, message)
    }

    /// A warning that concerns the file as a whole.
    pub fn warning(file: &str, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, file, message)
    }

    pub(crate) fn new(severity: Severity, file: &str, message: impl Into<String>) -> Self {
        Self {
            severity,
            file: file.to_owned(),
            row: None,
            column: None,
            message: message.into(),
            term: None,
            questions: Vec::new(),
        }
    }

    pub(crate) fn at_row(mut self, row: usize) -> Self {
        self.row = Some(row);
        self
    }

    pub(crate) fn in_column(mut self, column: &'static str) -> Self {
        self.column = Some(column);
        self
    }

    pub(crate) fn asking(mut self, question: impl Into<Question>) -> Self {
        let question = question.into();
        self.term
            .get_or_insert_with(|| Box::new(question.term.clone()));
        self.questions.push(question);
        self
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file)?;
        if let Some(row) = self.row {
            write!(f, ", row {row}")?;
        }
        if let Some(column) = self.column {
            write!(f, ", column {column}")?;
        }
        write!(f, ": {}", self.message)
    }
}

/// Quotes a file's own text for a message. Long text is cut short, and control characters become
/// spaces so that none reaches a terminal.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String = text
        .chars()
        .take(MAX_QUOTED_CHARS)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    let is_cut = text.chars().count() > MAX_QUOTED_CHARS;
    let ellipsis = if is_cut { "…" } else { "" };
    format!("\"{shown}{ellipsis}\"")
}

/// Quotes the first few of some texts, separated by commas.
pub(crate) fn quoted_list<T: AsRef<str>>(texts: impl IntoIterator<Item = T>) -> String {
    let mut texts = texts.into_iter();
    let first = texts.by_ref().take(MAX_QUOTED_TEXTS);
    let shown: Vec<String> = first.map(|text| quoted(text.as_ref())).collect();
    match texts.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
