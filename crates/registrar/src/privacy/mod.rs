//! All that is kept of one student: handing it over, and erasing it.

mod erasure;
mod export;
