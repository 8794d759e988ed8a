//! End-to-end tests of Allot. They run the real binary, and drive it through the command line, HTTP
//! and Chromium.
//!
//! Each module tests one topic. To write a new test, start from the helpers in [`support`].

mod add_drop;
mod browser;
mod budgets;
mod command_line;
mod comparisons;
mod courses;
mod exports;
mod gestures;
mod imports;
mod learning;
mod lsvm;
mod mishaps;
mod office;
mod periods;
mod questions;
mod reruns;
mod results;
mod rounds;
mod service;
mod simulate;
mod speed;
mod support;
mod survey;
mod terms;
mod trials;
mod uploads;
mod worked_example;
