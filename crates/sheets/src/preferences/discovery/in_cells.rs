//! The shapes of form in which the answers name the courses.

use std::collections::HashSet;

use super::pieces::pieces;
use crate::grid::filled_cells_in_column;
use crate::names::has_letter;
use crate::preferences::roles::{Caption, Column};
use crate::table::Table;

/// Two columns draw on the same names if one in this many of the first's answers is the second's.
const ANSWERS_PER_SHARED_ANSWER: usize = 3;

/// Names that are each mentioned less often than this, on average, are free text.
const MIN_MENTIONS_PER_NAME: f64 = 1.5;

/// The answers under "1st choice", "2nd choice" and so on, and under any reserves.
pub(super) fn choices(table: &Table, columns: &[Column]) -> Vec<String> {
    if !columns.iter().any(is_choice) {
        return Vec::new();
    }
    let ranked = columns.iter().filter(|column| is_choice(column));
    let reserves = columns.iter().filter(|column| column.mentions("reserve"));
    pieces(&answers(table, ranked.chain(reserves)))
}

fn is_choice(column: &Column) -> bool {
    if let Some(field) = &column.field {
        return field.starts_with("choice");
    }
    // Numbers under "Which is your first choice? [Pottery]" are about Pottery.
    let option_is_no_rank = column
        .caption
        .option
        .is_some_and(|option| Caption::of(option).rank().is_none());
    let rates_its_option = option_is_no_rank && column.holds_marks();
    column.caption.rank().is_some() && !rates_its_option
}

/// The answers of the first columns in a row that draw on the same names, or in a file with a row
/// for each rank, those of its first column of words.
pub(super) fn shared_answers(table: &Table, columns: &[Column]) -> Vec<String> {
    let mut matches = table.header.matches.iter().flatten();
    let is_long = matches.any(|found| ["rating", "rank"].contains(&found.field));
    let run = columns.chunk_by(share_answers).find(|run| match run {
        [only] => is_long && !only.holds_marks(),
        _ => true,
    });
    pieces(&answers(table, run.unwrap_or_default()))
}

fn share_answers(a: &Column, b: &Column) -> bool {
    let shared = a.sample.count(|cell| b.sample.cells.contains(&cell));
    !a.holds_marks() && ANSWERS_PER_SHARED_ANSWER * shared >= a.sample.cells.len()
}

/// The longest list of recurring names under a question that speaks of choosing, ranking or
/// ticking.
pub(super) fn requested_list(table: &Table, columns: &[Column]) -> Vec<String> {
    columns
        .iter()
        .filter(|column| {
            column.mentions("ranked") || column.mentions("ticked") || column.mentions("choice")
        })
        .filter_map(|column| recurring_names(table, column))
        .max_by_key(Vec::len)
        .unwrap_or_default()
}

/// The longest list of recurring names in a column whose cells name several, whatever its question.
pub(super) fn any_list(table: &Table, columns: &[Column]) -> Vec<String> {
    columns
        .iter()
        .filter_map(|column| {
            let names = recurring_names(table, column)?;
            let cells = filled_cells_in_column(table.rows(), column.position).count();
            let is_list = names.len() > cells && names.iter().any(|name| has_letter(name));
            is_list.then_some(names)
        })
        .max_by_key(Vec::len)
        .unwrap_or_default()
}

/// Every mention of a name in the column, if it may hold wishes and the same few names recur.
fn recurring_names(table: &Table, column: &Column) -> Option<Vec<String>> {
    let speaks_of_no_wish = column.mentions("aside") || column.mentions("refusal");
    let is_aside = speaks_of_no_wish && !column.mentions("ranked");
    if is_aside || column.holds_marks() {
        return None;
    }
    let mentions = pieces(&answers(table, [column]));
    let distinct: HashSet<&String> = mentions.iter().collect();
    let recur = mentions.len() as f64 >= MIN_MENTIONS_PER_NAME * distinct.len() as f64;
    recur.then_some(mentions)
}

/// The cells of the columns that are not blank, column by column.
fn answers<'a>(
    table: &'a Table,
    columns: impl IntoIterator<Item = &'a Column<'a>>,
) -> Vec<&'a str> {
    columns
        .into_iter()
        .flat_map(|column| filled_cells_in_column(table.rows(), column.position))
        .collect()
}
