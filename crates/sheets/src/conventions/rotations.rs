//! Timetables of periods whose days are lettered, or in which a class may take the whole day.

use std::collections::BTreeSet;

use crate::cells::names_rotating_days;
use crate::table::Table;
use crate::vocabulary::TERMS;

/// No school has more periods in a day, or more days in a rotation.
const MAX_PERIODS_A_DAY: usize = 40;

/// A longer cell is a list of periods that other cells name too, and is not copied.
const MAX_CELL_BYTES: usize = 24;

/// Spells out "All day" as every period of the file, and writes period 1 on day A as `1(A)`.
pub(super) fn spell_out_periods(table: &mut Table) {
    let every_period = every_period(table);
    let every_day = every_rotating_day(table);
    let cells: Vec<(usize, String)> = table
        .cells("periods")
        .map(|(index, cell)| (index, cell.to_owned()))
        .collect();
    for (index, mut periods) in cells {
        if is_whole_day(&periods) && !every_period.is_empty() {
            periods.clone_from(&every_period);
        }
        if !every_day.is_empty() {
            let own_days = day_letters(table.text(index, "days"));
            let days = if own_days.is_empty() {
                &every_day
            } else {
                &own_days
            };
            periods = format!("{}({days})", periods.replace(';', ","));
            table.rewrite(index, "days", "");
        }
        if periods != table.text(index, "periods") {
            table.rewrite(index, "periods", periods);
        }
    }
}

fn is_whole_day(cell: &str) -> bool {
    TERMS.means(cell, "whole")
}

/// A list of all the periods that the file names.
fn every_period(table: &Table) -> String {
    let periods = table
        .column_values("periods")
        .filter(|cell| !is_whole_day(cell) && cell.len() <= MAX_CELL_BYTES);
    join_distinct(periods.map(str::to_owned).collect(), "; ")
}

/// A list of all the lettered days that the file names. It is blank if its days do not rotate.
fn every_rotating_day(table: &Table) -> String {
    if !table.column_values("days").all(names_rotating_days) {
        return String::new();
    }
    let days = table
        .column_values("days")
        .filter(|cell| cell.len() <= MAX_CELL_BYTES);
    join_distinct(days.map(day_letters).collect(), ",")
}

fn join_distinct(names: BTreeSet<String>, separator: &str) -> String {
    let names: Vec<String> = names.into_iter().take(MAX_PERIODS_A_DAY).collect();
    names.join(separator)
}

/// The cell without the word "Day", so that `Day A` is `A`.
fn day_letters(cell: &str) -> String {
    cell.replace("Day", "").replace("day", "").trim().to_owned()
}
