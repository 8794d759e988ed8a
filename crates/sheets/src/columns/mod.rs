//! The fourth step of reading: which of a file's columns holds what.
//!
//! In this module a *field* is one of Allot's own column names (`Kind::fields`), such as
//! `capacity`, and a *caption* is what a file's header calls a column, such as `Enr Cap`.
//!
//! - `spellings` matches one caption to a field by its text. `layouts` and `weekdays` match the
//!   captions that make sense only together.
//! - `inference` corrects each match by the cells under it, which `sample` describes.
//! - `header` gives each field one column, or reports why it cannot. `contenders` chooses among
//!   the columns that match the same field, and `required` says which fields a file still lacks.
//! - `left_out` looks among the other columns for any that must not be lost unasked, and `suspects`
//!   asks about what it finds.

mod contenders;
mod header;
mod inference;
mod layouts;
mod left_out;
mod required;
mod sample;
mod spellings;
mod suspects;
mod weekdays;

pub(crate) use header::{Header, distinct_captions};
pub(crate) use layouts::{layout_fields, supplied_header};
pub(crate) use required::missing_fields;
pub(crate) use sample::Sample;
pub(crate) use spellings::{Confidence, match_caption, split_camel_case};
