//! The fifth step of reading: from records to the engine's market, and from the engine's positions
//! back to names.
//!
//! - `faculty` holds the records together with the market that they make.
//! - `catalogue`, `components` and `cross_listing` resolve the names in the sections' rules, and
//!   `items` turns the result into the engine's items.
//! - `validation` reports rules that name nothing, bind nobody, or cannot all hold.
//! - `violations` and `conflicts` put the engine's refusals into words.

mod catalogue;
mod conflicts;
mod cross_listing;
mod faculty;
mod items;
mod validation;
mod violations;

pub use faculty::Faculty;
