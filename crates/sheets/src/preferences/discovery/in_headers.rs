//! The shapes of form in which the headers name the courses.

use std::collections::BTreeMap;

use crate::columns::match_caption;
use crate::kind::Kind;
use crate::names::has_letter;
use crate::preferences::roles::Column;
use crate::table::Table;
use crate::vocabulary::{FORMS, FURTHER_HEADERS};

/// A longer number is a measurement, and no rank or rating.
const MAX_MARK_BYTES: usize = 5;

/// Fewer columns of numbers, among many others, are more likely marks or ages.
const MIN_BARE_GRID_COLUMNS: usize = 3;

/// What stands between the parts of an option.
const PART_SEPARATOR: &str = " - ";

/// The ends from which a shared part is dropped, in turn.
const TRIMMED_ENDS: [End; 4] = [End::First, End::First, End::First, End::Last];

/// The options of the largest grid, whose headers share their question.
pub(super) fn grid_options(_: &Table, columns: &[Column]) -> Vec<String> {
    let mut grids: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for column in columns {
        let holds_scale = column.holds_marks() || column.holds_words();
        if holds_scale && let Some(option) = column.caption.option {
            grids
                .entry(column.caption.question)
                .or_default()
                .push(option);
        }
    }
    let largest = grids.values().map(Vec::len).max().unwrap_or(0);
    let mut names = Vec::new();
    for (question, options) in grids {
        // A form may have a grid for each block, and they are then all of some size.
        let asks_for_wishes =
            FORMS.mentions(question, "ranked") || FORMS.mentions(question, "choice");
        let is_of_a_block = asks_for_wishes && options.len() > 1;
        if options.len() == largest || is_of_a_block {
            names.extend(without_shared_parts(&options));
        }
    }
    names
}

/// One end of an option's parts.
#[derive(Clone, Copy)]
enum End {
    First,
    Last,
}

impl End {
    fn index(self, parts: &[&str]) -> usize {
        match self {
            Self::First => 0,
            Self::Last => parts.len() - 1,
        }
    }
}

/// Drops what most options start or end with, as in Qualtrics' "Ranks - Top 5 - Pottery - Rank".
/// An option that has fewer parts than those belongs to no course.
fn without_shared_parts(options: &[&str]) -> Vec<String> {
    let mut options: Vec<Vec<&str>> = options
        .iter()
        .map(|option| option.split(PART_SEPARATOR).collect())
        .collect();
    for end in TRIMMED_ENDS {
        let Some(model) = options.last().filter(|parts| parts.len() > 1) else {
            break;
        };
        let shared = model[end.index(model)];
        let has_shared = |parts: &[&str]| parts[end.index(parts)] == shared;
        let sharing = options.iter().filter(|parts| has_shared(parts)).count();
        let lacking = options.len() - sharing;
        if sharing > 1 && lacking <= 1 {
            options.retain(|parts| has_shared(parts) && parts.len() > 1);
            for parts in &mut options {
                parts.remove(end.index(parts));
            }
        }
    }
    options
        .iter()
        .map(|parts| parts.join(PART_SEPARATOR))
        .collect()
}

/// The names before a word that the most headers over numbers end with, as in "P1 Interest".
pub(super) fn worded_grid(_: &Table, columns: &[Column]) -> Vec<String> {
    let mut grids: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for column in columns.iter().filter(|column| column.holds_marks()) {
        if let Some((name, word)) = column.text.rsplit_once(' ')
            && means_rating_or_rank(word)
        {
            grids.entry(word).or_default().push(name.to_owned());
        }
    }
    grids.into_values().max_by_key(Vec::len).unwrap_or_default()
}

fn means_rating_or_rank(word: &str) -> bool {
    FURTHER_HEADERS.means(word, "rating")
        || FURTHER_HEADERS.means(word, "rank")
        || word.eq_ignore_ascii_case("rating")
}

/// The headers of the longest run of columns of numbers or ticks.
pub(super) fn bare_grid(table: &Table, columns: &[Column]) -> Vec<String> {
    let longest = columns
        .split(|column| !may_stand_for_course(table, column))
        .max_by_key(|run| run.len())
        .unwrap_or_default();
    if longest.len() < MIN_BARE_GRID_COLUMNS && longest.len() < columns.len() {
        return Vec::new();
    }
    longest
        .iter()
        .map(|column| column.text.to_owned())
        .collect()
}

/// Whether the column holds ranks, points or ticks, under a header that is no known field's.
fn may_stand_for_course(table: &Table, column: &Column) -> bool {
    let is_measurement = |cell: &str| cell.len() > MAX_MARK_BYTES && !has_letter(cell);
    column.holds_marks()
        && !column.text.is_empty()
        && match_caption(Kind::Ratings, table.glossary, column.text).is_none()
        && !column.sample.mostly(is_measurement)
}
