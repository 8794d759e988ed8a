//! Single cells, from text and to text.

mod days;
mod number;
mod time;

pub(crate) use days::parse_days;
pub use days::{DAY_NAMES, format_days};
pub(crate) use number::{cents, credits, number_in_file, whole};
pub use number::{format_cents, format_credits, parse_cents, parse_number};
pub use time::format_time;
pub(crate) use time::{parse_date, parse_time};

/// The error continues a sentence that starts with the cell's text, and gives a remedy.
pub(crate) type Parsed<T> = Result<T, String>;
