//! Benchmarks of the binary, which `scripts/bench` runs. They print their figures, and hold nothing to a time.

mod allocation;
mod compact;
mod faculty;
mod latency;
mod load;
mod plot;
