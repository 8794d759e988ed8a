//! Tests of reading and writing files through the crate's public functions, with a module for each
//! topic. They are one program so that they are linked once.

mod answers;
mod catalogues;
mod detection;
mod exports;
mod formats;
mod forms;
mod glossary;
mod leading_zeros;
mod problems;
mod questions;
mod respondents;
mod round_trips;
mod rules;
mod support;
mod validation;
