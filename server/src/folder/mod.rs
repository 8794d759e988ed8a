//! The commands that work on a round folder, without a database: `check`, `tidy`, `ask` and
//! `allocate`.

pub(crate) mod allocate;
pub(crate) mod ask;
pub(crate) mod check;
mod loading;
pub(crate) mod tidy;
