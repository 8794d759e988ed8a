//! Keeps the later of a student's submissions, by its timestamp or else by its row.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use jiff::civil::DateTime;

use super::wishes::Wish;
use crate::cells::{DateOrder, parse_timestamp};
use crate::columns::Sample;
use crate::glossary::{HEADER, Topic};
use crate::problem::{Problem, Severity, quoted_list};
use crate::records::NameIndex;
use crate::table::Table;
use crate::vocabulary::FORMS;

const ORDERS: [DateOrder; 2] = [DateOrder::MonthFirst, DateOrder::DayFirst];

/// The positions of the columns that say when each row was submitted.
pub(super) fn timestamp_columns(table: &Table) -> Vec<usize> {
    let holds_timestamps = |&position: &usize| {
        let caption = &table.header.captions[position];
        if let Some(meaning) = table.glossary.meaning(table.source.kind, HEADER, caption) {
            return meaning.eq_ignore_ascii_case("timestamp");
        }
        let is_named = FORMS.means(caption, "timestamp");
        let is_timestamp = |cell: &str| {
            (is_named || cell.contains(':'))
                && ORDERS
                    .iter()
                    .any(|&order| parse_timestamp(cell, Some(order)).is_some())
        };
        (is_named || position == 0) && Sample::of(table.rows(), position).mostly(is_timestamp)
    };
    (0..table.header.captions.len())
        .filter(holds_timestamps)
        .collect()
}

/// Removes the wishes that a later submission has replaced, and returns a warning that says so, or
/// a question if the dates do not show which is later.
///
/// In a wide file, each row is a whole submission. In a long one, the rows of one timestamp are, and
/// they replace earlier ones only if they contradict them.
pub(super) fn keep_latest(
    table: &Table,
    columns: &[usize],
    index: &NameIndex,
    wishes: &mut Vec<Wish>,
    is_long: bool,
) -> Option<Problem> {
    if is_long && columns.is_empty() {
        return None;
    }
    let mut outcomes: Vec<BTreeSet<usize>> = (possible_timestamps(table, columns).iter())
        .map(|timestamps| replaced_rows(wishes, timestamps, is_long))
        .collect();
    outcomes.dedup();
    let replaced = outcomes
        .first()
        .filter(|rows| !rows.is_empty() || outcomes.len() > 1)?;
    let students: BTreeSet<usize> = wishes
        .iter()
        .filter(|wish| replaced.contains(&wish.row))
        .map(|wish| wish.student)
        .collect();
    let ids = quoted_list(students.iter().map(|&student| &index.students[student].id));
    wishes.retain(|wish| !replaced.contains(&wish.row));
    if outcomes.len() > 1 {
        let message = format!(
            "has several submissions from {ids}, and which is later depends on whether its dates \
             put the day or the month first. Say which."
        );
        let error = table
            .header_problem(Severity::Error, message)
            .in_column("timestamp");
        return Some(error.asking(table.question(Topic::DateOrder)));
    }
    for &row in replaced {
        table.describe(row, || "Replaced by a later submission".to_owned());
    }
    let by = if columns.is_empty() {
        "the one on the lower row"
    } else {
        "the latest"
    };
    let message = format!(
        "has several submissions from {ids}, of which {by} counts. The first that was replaced is on row {}.",
        table.rows()[*replaced.first()?].number
    );
    Some(Problem::warning(&table.source.name, message))
}

/// The moment of each row, in each order of day and month that the file leaves possible.
fn possible_timestamps(table: &Table, columns: &[usize]) -> Vec<Vec<Option<DateTime>>> {
    let read = |order: DateOrder| -> Vec<Option<DateTime>> {
        let mut parsed = HashMap::new();
        let mut parse = |cell| {
            *parsed
                .entry(cell)
                .or_insert_with(|| parse_timestamp(cell, Some(order)))
        };
        table
            .rows()
            .iter()
            .map(|row| {
                columns
                    .iter()
                    .filter_map(|&position| parse(row.cell(position)))
                    .max()
            })
            .collect()
    };
    let answered = table
        .answer(Topic::DateOrder)
        .and_then(|answer| DateOrder::named(&answer));
    let mut possible: Vec<(DateOrder, Vec<Option<DateTime>>)> = ORDERS
        .into_iter()
        .map(|order| (order, read(order)))
        .collect();
    // An order is the more probable if it reads more of the dates, then if the glossary names it,
    // and then if it finds the rows in the order of time, as a form saves them.
    let merit = |(order, moments): &(DateOrder, Vec<Option<DateTime>>)| {
        (
            moments.iter().flatten().count(),
            Some(*order) == answered,
            moments.iter().flatten().is_sorted(),
        )
    };
    let best = possible.iter().map(merit).max();
    possible.retain(|reading| Some(merit(reading)) == best);
    possible.into_iter().map(|(_, moments)| moments).collect()
}

fn replaced_rows(
    wishes: &[Wish],
    timestamps: &[Option<DateTime>],
    is_long: bool,
) -> BTreeSet<usize> {
    let mut submissions: HashMap<usize, BTreeMap<_, Vec<&Wish>>> = HashMap::new();
    for wish in wishes {
        // A row with no timestamp was typed in afterwards.
        let moment = (
            timestamps[wish.row].unwrap_or(DateTime::MAX),
            if is_long { 0 } else { wish.row },
        );
        submissions
            .entry(wish.student)
            .or_default()
            .entry(moment)
            .or_default()
            .push(wish);
    }
    let mut replaced = BTreeSet::new();
    for of_student in submissions
        .into_values()
        .filter(|of_student| of_student.len() > 1)
    {
        let mut later_ratings = HashMap::new();
        let mut later_ranks = HashSet::new();
        let mut has_whole_later_list = false;
        for submission in of_student.into_values().rev() {
            let is_contradicted =
                |wish: &&Wish| match later_ratings.get(&(&wish.items, wish.names_section)) {
                    Some(&rating) => rating != wish.rating,
                    None => wish.is_rank && later_ranks.contains(&wish.rating.to_bits()),
                };
            let is_replaced =
                has_whole_later_list && (!is_long || submission.iter().any(is_contradicted));
            let (lost, kept): (Vec<&Wish>, Vec<&Wish>) = submission
                .into_iter()
                .partition(|wish| is_replaced || is_contradicted(wish));
            replaced.extend(lost.iter().map(|wish| wish.row));
            has_whole_later_list |= !is_long || kept.len() > 1;
            for wish in kept {
                later_ratings.insert((&wish.items, wish.names_section), wish.rating);
                later_ranks.insert(wish.rating.to_bits());
            }
        }
    }
    replaced
}
