//! Converting between the database's rows and the types of the engine and the sheets.
//!
//! The functions here work inside a transaction that the caller gives them. They check no
//! permission and commit nothing.

pub(crate) mod add_drop;
pub(crate) mod allocation_snapshot;
pub(crate) mod answers;
pub(crate) mod auction_progress;
pub(crate) mod awards;
pub(crate) mod baseline;
pub(crate) mod cohort_model;
pub(crate) mod comparisons;
pub(crate) mod engine_input;
pub(crate) mod faculty;
pub(crate) mod job_queue;
pub(crate) mod limits;
mod lists;
pub(crate) mod progress;
pub(crate) mod query;
pub(crate) mod questions;
pub(crate) mod round_data;
pub(crate) mod staged;
pub(crate) mod student_rows;
pub(crate) mod trials;
pub(crate) mod uploads;
