//! The first step of reading: a round's files as bytes, from an upload or from a folder.

mod file;
mod folder;

pub(crate) use file::find_source;
pub use file::{MAX_FILE_BYTES, Source};
pub(crate) use folder::kind_named_by;
pub use folder::{folder_sources, misnamed_files};
