//! The seventh step of reading: from a table to typed records of sections, students and lists.
//!
//! Records refer to one another by name, as the files do. `parse` makes them from tables, and
//! `index` finds them by the names that other files use.

pub(crate) mod components;
mod index;
mod lists;
pub(crate) mod parse;
mod section;
mod student;

pub(crate) use index::{FITS_SEVERAL_STUDENTS, NameIndex, UNNAMED_SECTION};
pub use lists::{Entry, Lists};
pub use section::Section;
pub(crate) use section::{sections_by_course, sections_by_label};
pub use student::Student;
pub(crate) use student::students_by_id;
