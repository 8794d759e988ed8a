//! Decides whether a row of the catalogue is a heading, a new section, or another meeting of the
//! section above it.

use std::collections::HashSet;

use crate::conventions::course_code;
use crate::names::{code_pattern, fold};
use crate::records::parse::timetable::Timetable;
use crate::records::section::Section;
use crate::table::Row;

/// First words of headings that could pass for course codes, such as `Level 100`.
const HEADING_WORDS: [&str; 9] = [
    "level", "year", "term", "semester", "fall", "autumn", "spring", "summer", "page",
];

/// The section that a row is about.
pub(super) struct RowIdentity {
    /// The section with only its code, name and title filled in.
    pub(super) section: Section,
    /// Whether the row gives only another meeting of the section above it.
    pub(super) is_continuation: bool,
}

impl RowIdentity {
    /// The identity of a row that has a course's code.
    pub(super) fn with_code(code: String, row: &Row) -> Self {
        let section = Section {
            course: code,
            section: row.text("section").to_owned(),
            title: row.text("title").to_owned(),
            ..Section::default()
        };
        Self {
            section,
            is_continuation: false,
        }
    }

    /// Catalogues leave blank what a row shares with the one above, so a row with no code may be
    /// another meeting of that section or another section of that course. `None` if it is neither.
    pub(super) fn under(above: &Section, row: &Row, timetable: &Timetable) -> Option<Self> {
        let mut section = Self::with_code(above.course.clone(), row).section;
        if section.title.is_empty() {
            section.title.clone_from(&above.title);
        }
        // In a timetable of blocks, the blocks under one course are more often its sections.
        let is_other_block = !row.table.has_column("section") && !row.text("periods").is_empty();
        if !section.section.is_empty() || is_other_block {
            let is_sibling = section.title == above.title;
            return is_sibling.then_some(Self {
                section,
                is_continuation: false,
            });
        }
        section.section.clone_from(&above.section);
        let is_continuation = timetable.has_cells(row) && row.raw("capacity").is_empty();
        is_continuation.then_some(Self {
            section,
            is_continuation,
        })
    }
}

/// A heading is a row with a single cell that is neither a meeting nor a course's code. A course
/// that has lost its other cells is told from one by the patterns of the file's codes.
pub(super) fn is_heading(
    row: &Row,
    timetable: &Timetable,
    code_patterns: &HashSet<String>,
) -> bool {
    let Some(text) = row.lone_cell() else {
        return false;
    };
    if timetable.has_cells(row) && text.contains([':', '-']) {
        return false;
    }
    if course_code(row.table, row.index, "").is_empty() {
        return true;
    }
    // Where the glossary gives every section a capacity, a code alone is a whole course.
    if !row.text("capacity").is_empty() {
        return false;
    }
    let looks_like_code = code_patterns.is_empty() || code_patterns.contains(&code_pattern(text));
    let folded = fold(text);
    let first_word = folded.split(' ').next().unwrap_or_default();
    !looks_like_code || HEADING_WORDS.contains(&first_word)
}
