//! The administrator's pages.

pub(super) mod changes;
mod comparison;
mod copies;
pub(super) mod dashboard;
mod dates;
pub(super) mod editing;
pub(super) mod exports;
pub(super) mod fairness;
pub(super) mod files;
mod glossary;
pub(super) mod links;
pub(super) mod log;
mod mail;
pub(super) mod people;
pub(super) mod preview;
pub(super) mod privacy;
pub(super) mod review;
pub(super) mod round;
pub(super) mod rounds;
pub(super) mod rules;
pub(super) mod sections;
pub(super) mod steps;
pub(super) mod students;
pub(super) mod trials;

fn round_path(round: i64, page: &str) -> String {
    format!("/admin/rounds/{round}{page}")
}
