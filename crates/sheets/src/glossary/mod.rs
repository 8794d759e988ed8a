//! An administrator's explanations of what a file does not make plain.
//!
//! A reader that meets something ambiguous does not guess. It reports a problem that carries a
//! [`Question`] about a [`GlossaryTerm`], the administrator says what the term means, and the files
//! are read again with that definition in the [`Glossary`]. A term is a header, a cell, a word, a
//! [pattern] of cells, or a [`Topic`] that concerns a whole file. The glossary's own file is read
//! in `records::parse` and written in `write`.

mod definitions;
pub(crate) mod pattern;
mod question;
mod term;
mod topic;

pub use definitions::Glossary;
pub use question::Question;
pub use term::GlossaryTerm;
pub(crate) use term::{ANY_HEADER, GUESSES, HEADER, MEETS, WORD};
pub(crate) use topic::Topic;
