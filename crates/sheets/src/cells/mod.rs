//! Parses and formats the values in single cells: numbers, days, times, dates and so on.
//!
//! The parsers accept the many ways in which people write a value, but refuse any text that could
//! be read in two ways. What only a whole column can show, such as the language of its days, is
//! passed to them as a [`Notation`] or a [`DateOrder`].

mod date;
mod days;
mod days_beside;
mod meetings;
mod no_meeting;
mod notation;
mod number;
mod ordinal;
mod pairing;
mod period_names;
mod periods;
mod reservations;
mod spreadsheet;
mod time;
mod time_range;
mod timestamp;

pub(crate) use date::{
    DateOrder, dates_in, in_year, lacks_year, parse_date, parse_date_range, without_dates,
};
pub use days::{DAY_NAMES, format_days};
pub(crate) use days::{DayLanguage, EVERY_DAY, belongs_among_days, format_day_set, parse_days};
pub use meetings::format_meetings;
pub(crate) use meetings::{Meetings, parse_meetings};
pub(crate) use no_meeting::means_no_meeting;
pub(crate) use notation::{Clock, Dash, Notation};
pub(crate) use number::{
    Cents, parse_credits, parse_number_cell, parse_variable_credits, whole_number,
};
pub use number::{format_cents, format_credits, parse_cents, parse_number};
pub(crate) use ordinal::{MAX_RANK, parse_ordinal, rank_named_in};
pub use pairing::{pairing_name, pairing_named};
pub(crate) use periods::{
    Periods, format_periods, names_a_period, names_rotating_days, parse_periods,
};
pub(crate) use reservations::parse_reservations;
pub(crate) use spreadsheet::{IS_AN_ERROR_VALUE, escape_formula, is_error_value, unescape_formula};
pub use time::format_time;
pub(crate) use time::{MINUTES_PER_DAY, NOON, parse_duration, parse_time};
pub(crate) use time_range::{has_clock_time, time_ranges};
pub(crate) use timestamp::parse_timestamp;

/// The result of parsing a cell. The error is for a person to read: it completes a sentence that
/// starts with the cell's text, and then gives a remedy, as in "is negative. Write 0 or more."
pub(crate) type Parsed<T> = Result<T, String>;
