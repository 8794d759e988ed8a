//! The fifth step of reading: a file as rows whose cells are found by column name.
//!
//! - `reader` takes a file through the steps before, and goes through its rows.
//! - `row` reads cells by column name, and reports what is wrong with them.
//! - `preview` records how the first rows were understood.

mod preview;
mod reader;
mod row;

pub use preview::columns;
pub(crate) use reader::{Table, read_rows};
pub(crate) use row::Row;
