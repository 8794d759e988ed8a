//! Learns what bundles are worth to agents, chooses what to ask them, and decides who gets what.
//!
//! The engine does no I/O and reads no clock. Every search is limited by a count of steps, so the
//! same market, answers and seed give the same result on any number of threads, unless an [`Alarm`] cuts it short.

mod answers;
mod belief;
mod bundle;
mod enrolment;
mod equilibrium;
mod error;
mod fairness;
mod grounds;
mod guide;
mod learning;
mod lottery;
mod market;
mod network;
pub mod paper;
mod progress;
mod questions;
mod rules;
mod settings;
#[cfg(test)]
mod testing;
mod timetable;
mod valuation;
mod wdp;

pub use answers::{Answers, Pairing};
pub use bundle::Bundle;
pub use enrolment::{Enrolment, Hindrance, Wish};
pub use equilibrium::Clearing;
pub use error::Error;
pub use fairness::{Fairness, Lot};
pub use grounds::{Grounds, Inquiry, Reason};
pub use guide::{Guide, Understanding, live_question, refresh_prices};
pub use market::{Agent, Conflict, Item, Market, Violation};
use progress::Watch;
pub use progress::{Alarm, Observer, Progress, Stage};
pub use questions::{ask, opening_questions};
pub use rules::{Award, Outcome, allocate, allocate_until, reallocate};
pub use settings::{Learner, Objective, Rule, Settings, Silent};
pub use timetable::{Meeting, Term};
pub use wdp::Stop;
