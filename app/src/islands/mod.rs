//! The parts that run in the browser. Each adds comfort to a page that works without it.

mod course_filter;
mod job_meter;
mod score_input;

use leptos::prelude::*;
#[cfg(feature = "ssr")]
pub(crate) use {course_filter::CourseFilter, job_meter::JobMeter, score_input::ScoreInput};

/// False in the page as it is served, and true once the island is live.
fn is_hydrated() -> ReadSignal<bool> {
    let (hydrated, set_hydrated) = signal(false);
    Effect::new(move || set_hydrated.set(true));
    hydrated
}
