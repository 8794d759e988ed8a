//! Makes records from the rows of a table, with a function for each kind of file.

mod checks;
mod courses;
mod credits;
mod glossary;
mod leading_zeros;
mod lists;
mod merge;
mod references;
mod section_cells;
mod students;
mod timetable;

pub(crate) use courses::read_courses;
pub(crate) use lists::{PreviousAllocation, read_list, read_previous};
pub(crate) use references::read_rows_of_students;
pub(crate) use students::read_students;
