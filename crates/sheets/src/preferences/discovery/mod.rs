//! Finds the courses that a form names, for a round that has no catalogue to look them up in.
//!
//! | module | finds |
//! | --- | --- |
//! | `in_cells` | the courses of a form whose answers name them |
//! | `in_headers` | the courses of a form with a column for each |
//! | `pieces` | the names in cells that may list several |

mod in_cells;
mod in_headers;
mod pieces;

use std::collections::BTreeMap;

use super::course_names::means_nothing;
use super::identity::Identity;
use super::roles::Column;
use super::submissions::timestamp_columns;
use crate::conventions::course_code;
use crate::glossary::Glossary;
use crate::kind::Kind;
use crate::names::words;
use crate::reading::Reading;
use crate::records::NameIndex;
use crate::source::Source;
use crate::table::Table;

/// More different names than this are free text, and no list of courses.
const MAX_COURSES: usize = 1_000;

/// Finds the names of the courses if the form has one particular shape.
type Shape = fn(&Table, &[Column]) -> Vec<String>;

/// The shapes of form, from the least to the most easily mistaken.
const SHAPES: [Shape; 7] = [
    in_cells::choices,
    in_headers::grid_options,
    in_cells::requested_list,
    in_headers::worded_grid,
    in_headers::bare_grid,
    in_cells::shared_answers,
    in_cells::any_list,
];

/// The names of the courses in a file of ratings, sorted. The list is empty if it shows none.
///
/// With these as the codes of a catalogue, the file can be read.
pub fn courses_named_in(ratings: &Source, glossary: &Glossary) -> Vec<String> {
    let Some(mut table) = Table::open(ratings, &mut Reading::new(glossary)) else {
        return Vec::new();
    };
    let names = if table.header.errors.is_empty() {
        table
            .indices()
            .filter(|&index| !table.has_lone_cell(index))
            .map(|index| course_code(&table, index, ""))
            .collect()
    } else {
        names_in_wide_form(&mut table)
    };
    let courses = distinct_courses(&names, glossary);
    if courses.len() > MAX_COURSES {
        Vec::new()
    } else {
        courses
    }
}

/// The names that the first shape to find several finds.
fn names_in_wide_form(table: &mut Table) -> Vec<String> {
    Identity::find(table, &NameIndex::new(&[], &[])).label(table, false);
    for position in timestamp_columns(table) {
        table.header.assign(position, "timestamp");
    }
    let columns = Column::all(table);
    SHAPES
        .iter()
        .map(|shape| shape(table, &columns))
        .find(|names| names.len() > 1)
        .unwrap_or_default()
}

/// Spellings that differ only in case, accents or punctuation are one course, under the first.
fn distinct_courses(names: &[String], glossary: &Glossary) -> Vec<String> {
    let mut by_words = BTreeMap::new();
    for name in names {
        let name = glossary
            .meaning(Kind::Ratings, "course", name)
            .unwrap_or(name);
        if !means_nothing(name) {
            // These signs tell C, C++ and C# apart.
            let signs: String = name.matches(['+', '#']).collect();
            by_words
                .entry((words(name), signs))
                .or_insert_with(|| name.to_owned());
        }
    }
    by_words.into_values().collect()
}
