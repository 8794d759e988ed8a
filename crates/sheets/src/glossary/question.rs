//! What a problem asks of the administrator.

use super::term::GlossaryTerm;

/// A question whose answer, as the meaning of its term, settles a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Question {
    /// The term that the answer defines. Its [`prompt`](GlossaryTerm::prompt) words the question.
    pub term: GlossaryTerm,
    /// The answers to choose from, or an empty list where the answer is free text.
    pub options: Vec<String>,
    /// The most likely answer. It is never applied until the administrator gives it.
    pub suggestion: Option<String>,
}

impl Question {
    pub(crate) fn with_options(
        mut self,
        options: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.options = options.into_iter().map(Into::into).collect();
        self
    }

    pub(crate) fn suggesting(mut self, suggestion: Option<impl Into<String>>) -> Self {
        self.suggestion = suggestion.map(Into::into);
        self
    }
}

impl From<GlossaryTerm> for Question {
    fn from(term: GlossaryTerm) -> Self {
        Self {
            options: term.choices().iter().map(ToString::to_string).collect(),
            suggestion: None,
            term,
        }
    }
}
