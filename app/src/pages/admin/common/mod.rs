//! Parts that several of the staff's pages show. Nothing here handles a page's request.

pub(super) mod allocation;
pub(super) mod file_fields;
pub(super) mod job;
pub(super) mod participation;
pub(super) mod problems;
pub(super) mod rows;
pub(super) mod silent_policy;
