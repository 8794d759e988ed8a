//! Finds the courses that a form names, for a round that has no catalogue to look them up in.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::course_names::means_nothing;
use super::identity::Identity;
use super::lists::{split, without_numbering};
use super::roles::{Caption, Column};
use super::submissions::timestamp_columns;
use crate::columns::match_caption;
use crate::conventions::course_code;
use crate::glossary::Glossary;
use crate::grid::filled_cells_in_column;
use crate::kind::Kind;
use crate::names::{has_letter, words};
use crate::reading::Reading;
use crate::records::NameIndex;
use crate::source::Source;
use crate::table::Table;
use crate::vocabulary::{FORMS, FURTHER_HEADERS};

/// A column with more different answers than this is free text, and no list of courses.
const MAX_COURSES: usize = 1_000;

/// A longer number is a measurement, and no rank or rating.
const MAX_MARK_BYTES: usize = 5;

/// Finds the names of the courses if the form has one particular shape.
type Shape = fn(&Table, &[Column]) -> Vec<String>;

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
        Identity::find(&table, &NameIndex::new(&[], &[])).label(&mut table, false);
        for position in timestamp_columns(&table) {
            table.header.assign(position, "timestamp");
        }
        names_in_wide_form(&table)
    };
    // Spellings that differ only in case, accents or punctuation are one course, under the first.
    let mut by_words = BTreeMap::new();
    for name in &names {
        let name = glossary
            .meaning(Kind::Ratings, "course", name)
            .unwrap_or(name);
        if !means_nothing(name) {
            let signs: String = name.chars().filter(|c| "+#".contains(*c)).collect();
            by_words
                .entry((words(name), signs))
                .or_insert_with(|| name.to_owned());
        }
    }
    if by_words.len() > MAX_COURSES {
        return Vec::new();
    }
    by_words.into_values().collect()
}

/// Tries the shapes of form in turn, from the least to the most easily mistaken.
fn names_in_wide_form(table: &Table) -> Vec<String> {
    let columns: Vec<Column> = (0..table.header.captions.len())
        .filter_map(|position| Column::of(table, position))
        .collect();
    let shapes: [Shape; 7] = [
        choices,
        grid_options,
        |table, columns| listed_courses(table, columns, true),
        worded_grid,
        bare_grid,
        shared_answers,
        |table, columns| listed_courses(table, columns, false),
    ];
    let mut found = shapes.into_iter().map(|shape| shape(table, &columns));
    found.find(|names| names.len() > 1).unwrap_or_default()
}

/// The answers under "1st choice", "2nd choice" and so on, and under any reserves.
fn choices(table: &Table, columns: &[Column]) -> Vec<String> {
    let is_choice = |column: &&Column| match column.field.as_deref() {
        Some(field) => field.starts_with("choice"),
        // Numbers under "Which is your first choice? [Pottery]" are about Pottery.
        None => {
            column.caption.rank().is_some()
                && (column
                    .caption
                    .option
                    .is_none_or(|option| Caption::of(option).rank().is_some())
                    || !column.holds_marks())
        }
    };
    let chosen: Vec<&Column> = columns.iter().filter(is_choice).collect();
    let reserves = columns
        .iter()
        .filter(|column| !chosen.is_empty() && FORMS.mentions(column.text, "reserve"));
    let cells = chosen
        .iter()
        .copied()
        .chain(reserves)
        .flat_map(|column| filled_cells_in_column(table.rows(), column.position));
    pieces(cells.collect())
}

/// The options of the largest grid, whose headers share their question.
fn grid_options(_: &Table, columns: &[Column]) -> Vec<String> {
    let mut grids: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for column in columns
        .iter()
        .filter(|column| column.holds_marks() || column.holds_words())
    {
        grids
            .entry(column.caption.question)
            .or_default()
            .extend(column.caption.option.map(str::to_owned));
    }
    let largest = grids.values().map(Vec::len).max().unwrap_or(0);
    // A form may have a grid for each block, and they are then all of some size.
    let is_of_courses = |(question, options): &(&str, Vec<String>)| {
        options.len() == largest
            || (options.len() > 1
                && ["ranked", "choice"]
                    .iter()
                    .any(|meaning| FORMS.mentions(question, meaning)))
    };
    grids
        .into_iter()
        .filter(is_of_courses)
        .flat_map(|(_, options)| without_shared_parts(options))
        .collect()
}

/// Drops what most options start or end with, as in Qualtrics' "Ranks - Top 5 - Pottery - Rank".
/// An option that has fewer parts than those belongs to no course.
fn without_shared_parts(options: Vec<String>) -> Vec<String> {
    let mut parts: Vec<Vec<&str>> = options
        .iter()
        .map(|option| option.split(" - ").collect())
        .collect();
    for end in [0, 0, 0, 1] {
        let at = |parts: &[&str]| if end == 0 { 0 } else { parts.len() - 1 };
        let Some(shared) = parts
            .last()
            .filter(|last| last.len() > 1)
            .map(|last| last[at(last)])
        else {
            break;
        };
        if parts
            .iter()
            .filter(|option| option[at(option)] == shared)
            .count()
            + 1
            >= parts.len().max(3)
        {
            parts.retain(|option| option[at(option)] == shared && option.len() > 1);
            for option in &mut parts {
                option.remove(at(option));
            }
        }
    }
    parts.into_iter().map(|parts| parts.join(" - ")).collect()
}

/// The names before a word that the most headers over numbers end with, as in "P1 Interest".
fn worded_grid(_: &Table, columns: &[Column]) -> Vec<String> {
    let mut grids: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for column in columns.iter().filter(|column| column.holds_marks()) {
        if let Some((name, word)) = column.text.rsplit_once(' ')
            && (FURTHER_HEADERS.means(word, "rating")
                || FURTHER_HEADERS.means(word, "rank")
                || word.eq_ignore_ascii_case("rating"))
        {
            grids.entry(word).or_default().push(name.to_owned());
        }
    }
    grids.into_values().max_by_key(Vec::len).unwrap_or_default()
}

/// The answers of the first columns in a row that draw on the same names, or in a file with a row
/// for each rank, those of its first column of words.
fn shared_answers(table: &Table, columns: &[Column]) -> Vec<String> {
    let share_answers = |a: &Column, b: &Column| {
        !a.holds_marks()
            && 3 * a.sample.count(|cell| b.sample.cells.contains(&cell)) >= a.sample.cells.len()
    };
    let is_long = table
        .header
        .matches
        .iter()
        .flatten()
        .any(|found| ["rating", "rank"].contains(&found.field));
    let mut runs = columns.chunk_by(share_answers);
    let run = runs
        .find(|run| run.len() > 1 || (is_long && !run[0].holds_marks()))
        .unwrap_or_default();
    pieces(
        run.iter()
            .flat_map(|column| filled_cells_in_column(table.rows(), column.position))
            .collect(),
    )
}

/// The answers of the column in which the same few names recur the most. If `must_be_asked_for`,
/// its question must speak of choosing, ranking or ticking.
fn listed_courses(table: &Table, columns: &[Column], must_be_asked_for: bool) -> Vec<String> {
    let is_aside = |column: &Column| {
        ["aside", "refusal"]
            .iter()
            .any(|meaning| FORMS.mentions(column.text, meaning))
            && !FORMS.mentions(column.text, "ranked")
    };
    let lists = columns
        .iter()
        .filter(|column| !column.holds_marks() && !is_aside(column))
        .filter_map(|column| {
            let cells: Vec<&str> = filled_cells_in_column(table.rows(), column.position).collect();
            let is_asked_for = ["ranked", "ticked", "choice"]
                .iter()
                .any(|meaning| FORMS.mentions(column.text, meaning));
            let mentions = pieces(cells.clone());
            let distinct: HashSet<&String> = mentions.iter().collect();
            let recur = 3 * distinct.len() <= 2 * mentions.len();
            let is_list =
                mentions.len() > cells.len() && distinct.iter().any(|name| has_letter(name));
            let is_of_courses = if must_be_asked_for {
                is_asked_for
            } else {
                is_list
            };
            (recur && is_of_courses).then_some(mentions)
        });
    lists.max_by_key(Vec::len).unwrap_or_default()
}

/// The headers of the longest run of columns of numbers or ticks.
fn bare_grid(table: &Table, columns: &[Column]) -> Vec<String> {
    let is_of_grid = |column: &Column| {
        column.holds_marks()
            && !column.text.is_empty()
            && match_caption(Kind::Ratings, table.glossary, column.text).is_none()
            && !column
                .sample
                .mostly(|cell| cell.len() > MAX_MARK_BYTES && !has_letter(cell))
    };
    let runs = columns.split(|column| !is_of_grid(column));
    // Two such columns among many others are more likely marks or ages.
    let longest = runs
        .max_by_key(|run| run.len())
        .filter(|run| run.len() > 2 || run.len() == columns.len());
    let longest = longest.unwrap_or_default();
    longest
        .iter()
        .map(|column| column.text.to_owned())
        .collect()
}

/// Every name in the cells. Two pieces that only ever stand together, the one after the other, are
/// one title that holds a comma.
fn pieces(cells: Vec<&str>) -> Vec<String> {
    let has_semicolons = cells.iter().any(|cell| split(cell).0 == ';');
    let lists: Vec<(char, Vec<&str>)> = (cells.into_iter())
        .map(|cell| match split(cell) {
            (',', _) if has_semicolons => (';', vec![cell]),
            (separator, ranges) => (
                separator,
                ranges
                    .into_iter()
                    .map(|range| without_numbering(&cell[range]))
                    .filter(|piece| !piece.is_empty())
                    .collect(),
            ),
        })
        .collect();
    let mut counts: HashMap<&str, usize> = HashMap::new();
    let mut pair_counts: HashMap<&[&str], usize> = HashMap::new();
    for (_, list) in &lists {
        list.iter()
            .for_each(|piece| *counts.entry(piece).or_default() += 1);
        list.windows(2)
            .for_each(|pair| *pair_counts.entry(pair).or_default() += 1);
    }
    let mut names = Vec::new();
    for (separator, list) in &lists {
        let belong_together = |a: &&str, b: &&str| {
            let together = pair_counts[&[*a, *b][..]];
            *separator == ','
                && counts[a] == together
                && counts[b] == together
                && (together > 1 || list.len() == 2)
        };
        names.extend(list.chunk_by(belong_together).map(|title| title.join(", ")));
    }
    names
}
