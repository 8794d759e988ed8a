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
    (0..table.header.captions.len())
        .filter(|&position| holds_timestamps(table, position))
        .collect()
}

/// A column that is not named as one of timestamps must be the first, and have times of day.
fn holds_timestamps(table: &Table, position: usize) -> bool {
    let caption = &table.header.captions[position];
    if let Some(meaning) = table.glossary.meaning(table.source.kind, HEADER, caption) {
        return meaning.eq_ignore_ascii_case("timestamp");
    }
    let sample = || Sample::of(table.rows(), position);
    if FORMS.means(caption, "timestamp") {
        sample().mostly(is_timestamp)
    } else {
        position == 0 && sample().mostly(|cell| cell.contains(':') && is_timestamp(cell))
    }
}

fn is_timestamp(cell: &str) -> bool {
    ORDERS
        .iter()
        .any(|&order| parse_timestamp(cell, Some(order)).is_some())
}

/// Removes the wishes that a later submission has replaced, and returns a warning that says so, or
/// a question if the dates do not show which is later.
///
/// In a wide file, each row is a whole submission. In a long one, the rows of one timestamp are,
/// and they replace earlier ones only if they contradict them.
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
    let mut outcomes: Vec<BTreeSet<usize>> = possible_timestamps(table, columns)
        .iter()
        .map(|timestamps| replaced_rows(wishes, timestamps, is_long))
        .collect();
    outcomes.dedup();
    let replaced = outcomes.first()?;
    let students: BTreeSet<usize> = wishes
        .iter()
        .filter(|wish| replaced.contains(&wish.row))
        .map(|wish| wish.student)
        .collect();
    let ids = quoted_list(students.iter().map(|&student| &index.students[student].id));
    wishes.retain(|wish| !replaced.contains(&wish.row));
    if outcomes.len() > 1 {
        return Some(date_order_error(table, &ids));
    }
    let first_replaced = table.rows()[*replaced.first()?].number;
    for &row in replaced {
        table.describe(row, || "Replaced by a later submission".to_owned());
    }
    let by = if columns.is_empty() {
        "the one on the lower row"
    } else {
        "the latest"
    };
    let message = format!(
        "has several submissions from {ids}, of which {by} counts. \
         The first that was replaced is on row {first_replaced}."
    );
    Some(Problem::warning(&table.source.name, message))
}

fn date_order_error(table: &Table, ids: &str) -> Problem {
    let message = format!(
        "has several submissions from {ids}, and which is later depends on whether its dates put \
         the day or the month first. Say which."
    );
    table
        .header_problem(Severity::Error, message)
        .in_column("timestamp")
        .asking(table.question(Topic::DateOrder))
}

/// How probable an order of day and month is. The fields are compared in turn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    dates_read: usize,
    is_in_glossary: bool,
    /// Whether it finds the rows in the order of time, as a form saves them.
    is_chronological: bool,
}

/// The moment of each row, in each order of day and month that the file leaves possible.
fn possible_timestamps(table: &Table, columns: &[usize]) -> Vec<Vec<Option<DateTime>>> {
    let answered = table
        .answer(Topic::DateOrder)
        .and_then(|answer| DateOrder::named(&answer));
    let mut by_merit: BTreeMap<Merit, Vec<_>> = BTreeMap::new();
    for order in ORDERS {
        let moments = timestamps(table, columns, order);
        let merit = Merit {
            dates_read: moments.iter().flatten().count(),
            is_in_glossary: Some(order) == answered,
            is_chronological: moments.iter().flatten().is_sorted(),
        };
        by_merit.entry(merit).or_default().push(moments);
    }
    by_merit.into_values().next_back().unwrap_or_default()
}

/// The latest moment in each row's columns.
fn timestamps(table: &Table, columns: &[usize], order: DateOrder) -> Vec<Option<DateTime>> {
    // A long file repeats each timestamp on many rows.
    let mut parsed = HashMap::new();
    let mut moments = Vec::new();
    for row in table.rows() {
        let cells = columns.iter().map(|&position| row.cell(position));
        let in_row = cells.filter_map(|cell| {
            *parsed
                .entry(cell)
                .or_insert_with(|| parse_timestamp(cell, Some(order)))
        });
        moments.push(in_row.max());
    }
    moments
}

/// The indices of the rows that a later submission by the same student has replaced.
fn replaced_rows(
    wishes: &[Wish],
    timestamps: &[Option<DateTime>],
    is_long: bool,
) -> BTreeSet<usize> {
    let mut submissions: HashMap<usize, BTreeMap<_, Vec<&Wish>>> = HashMap::new();
    for wish in wishes {
        // A row with no timestamp was typed in afterwards.
        let moment = timestamps[wish.row].unwrap_or(DateTime::MAX);
        let own_row = (!is_long).then_some(wish.row);
        let of_student = submissions.entry(wish.student).or_default();
        of_student.entry((moment, own_row)).or_default().push(wish);
    }
    let mut replaced = BTreeSet::new();
    for of_student in submissions
        .into_values()
        .filter(|of_student| of_student.len() > 1)
    {
        let latest_first = of_student.into_values().rev();
        if is_long {
            replaced.extend(contradicted_rows(latest_first));
        } else {
            replaced.extend(latest_first.skip(1).flatten().map(|wish| wish.row));
        }
    }
    replaced
}

/// The rows of one student's submissions in a long file that later ones replace. A single later
/// wish corrects only what it contradicts, but a later list replaces the whole of an earlier one.
fn contradicted_rows<'a>(latest_first: impl Iterator<Item = Vec<&'a Wish>>) -> Vec<usize> {
    let mut rows = Vec::new();
    let mut later_ratings = HashMap::new();
    let mut later_ranks = HashSet::new();
    let mut has_later_list = false;
    for submission in latest_first {
        let is_contradicted =
            |wish: &&Wish| match later_ratings.get(&(&wish.items, wish.names_section)) {
                Some(&rating) => rating != wish.rating,
                None => wish.is_rank && later_ranks.contains(&wish.rating.to_bits()),
            };
        let is_replaced = has_later_list && submission.iter().any(is_contradicted);
        let (lost, kept): (Vec<&Wish>, Vec<&Wish>) = submission
            .into_iter()
            .partition(|wish| is_replaced || is_contradicted(wish));
        rows.extend(lost.iter().map(|wish| wish.row));
        has_later_list |= kept.len() > 1;
        for wish in kept {
            later_ratings.insert((&wish.items, wish.names_section), wish.rating);
            later_ranks.insert(wish.rating.to_bits());
        }
    }
    rows
}
