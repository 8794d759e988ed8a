//! Accounts, rounds, answers and jobs, kept in the database.
//!
//! Nothing about a round is reachable without an [`Admin`] or a [`Sitting`], and only a
//! signed-in [`Account`] yields those.

mod accounts;
mod admin;
mod audit;
mod dates;
mod entities;
mod error;
mod jobs;
mod lottery;
mod round;
mod sitting;
mod steps;
mod store;
#[cfg(test)]
mod tests;
mod waves;

use std::sync::Arc;

use sea_orm::DatabaseConnection;
use tokio::sync::{Notify, Semaphore};

pub use accounts::{Account, Invitation, MIN_PASSWORD_LENGTH, SESSION_SECONDS};
pub use admin::{Admin, Allocation, Changes, Demand, Participant, Preview, SignUpLink, Trial, TrialPlan};
pub use allot_engine::{
    Bundle, Hindrance, Meeting, Objective, Pairing, Reason, Rule, Silent, Understanding, Violation,
};
pub use allot_sheets as sheets;
pub use audit::Entry;
pub use dates::Dates;
pub use error::{Error, Refusal};
pub use jobs::JobStatus;
pub use lottery::Lottery;
pub use round::{AddDrop, Asks, MOST_QUESTIONS, Phase, Round, Step};
pub use sitting::{Desk, Next, Obstacle, Placement, Record, Scored, Sitting, Wait};
pub use store::comparisons::{Compared, Verdict};
pub use store::limits::Limits;
pub use store::trials::Variant;

/// A handle on the database. Clones share it.
#[derive(Clone)]
pub struct Registrar {
    /// SQLite takes one writer at a time, so writers queue for this one connection.
    writer: DatabaseConnection,
    readers: DatabaseConnection,
    shared: Arc<Shared>,
}

struct Shared {
    cohorts: store::cohort::Cache,
    dossier: store::dossier::Cache,
    /// Wakes the worker when a job may have been queued.
    wake: Notify,
    /// Bounds the memory that argon2 takes in a rush.
    hashing: Semaphore,
    _lock: std::fs::File,
}

fn now() -> i64 {
    jiff::Timestamp::now().as_second()
}
