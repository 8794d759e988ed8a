//! Markets with true preferences, which the engine only ever sees through answers, and the
//! experiments that measure it on them.

mod campus;
mod error;
mod experiments;
mod sats;
mod statistics;

pub use campus::{Campus, Offering, SimulatedStudent};
pub use error::Error;
pub use experiments::{Auctions, Lab, Method, MilpTimes, Predictions, Tuning};
pub use sats::Domain;
