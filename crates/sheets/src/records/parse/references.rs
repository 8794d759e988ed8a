//! Reads the cells by which a row refers to a student or a course.

use crate::conventions::course_code;
use crate::problem::quoted;
use crate::reading::Reading;
use crate::records::index::NameIndex;
use crate::source::Source;
use crate::table::{Row, read_rows};

/// Calls `read_row` for each row of a file whose rows each name a student. A row with a single
/// cell that is no student's id is taken for a heading, and is left out with a warning.
pub(crate) fn read_rows_of_students(
    source: &Source,
    index: &NameIndex,
    reading: &mut Reading,
    mut read_row: impl FnMut(&mut Row),
) {
    read_rows(source, reading, |row| match row.lone_cell() {
        Some(text) if index.student(text).is_err() => row.warn_skipped_as_heading(),
        _ => read_row(row),
    });
}

/// The sections of the course that the row names. Whenever it returns `None`, it has recorded an
/// error.
pub(super) fn required_course<'i>(row: &mut Row, index: &'i NameIndex) -> Option<&'i [usize]> {
    let code = course_code(row.table, row.index, "");
    if code == row.text("course") {
        return row.required("course", |code| index.course(code));
    }
    // The code was joined from two cells, so there is no one cell for the glossary to explain.
    match index.course(&code) {
        Ok(course) => Some(course),
        Err(reason) => {
            row.error("course", format!("{} {reason}", quoted(&code)));
            None
        }
    }
}
