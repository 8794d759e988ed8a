//! Importing a round's files.
//!
//! `upload` receives the files and stages them, which changes nothing in the round. `preview` shows
//! how they were understood, and stores or discards them. That page is one form, which `answers`
//! reads, and has these parts:
//!
//! | module | what it shows |
//! | --- | --- |
//! | `capacities` | the courses that a form's responses name, with a box for the seats of each |
//! | `questions` | what could not be read without asking, and the earlier answers |
//! | `file_card` | one file: its kind, a menu for each column, and what its first rows become |
//! | `understood` | the whole timetable and roster |
//! | `differences` | what storing the files would change |
//!
//! `agenda` decides which problems become questions, and `terms` holds the fields in which an
//! answer about a term of the glossary is sent.

mod agenda;
pub(crate) mod answers;
mod capacities;
mod differences;
mod file_card;
pub(crate) mod preview;
mod questions;
mod terms;
mod understood;
pub(crate) mod upload;
