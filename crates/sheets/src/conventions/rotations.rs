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
    let is_whole_day = |cell: &&str| TERMS.means(cell, "whole");
    let others: BTreeSet<&str> = table
        .column_values("periods")
        .filter(|cell| !is_whole_day(cell) && cell.len() <= MAX_CELL_BYTES)
        .collect();
    let every_period = others
        .into_iter()
        .take(MAX_PERIODS_A_DAY)
        .collect::<Vec<_>>()
        .join("; ");
    let has_rotation = table.column_values("days").all(names_rotating_days);
    let cells: Vec<(usize, String)> = (table.cells("periods"))
        .map(|(index, cell)| {
            (
                index,
                if is_whole_day(&cell) && !every_period.is_empty() {
                    &every_period
                } else {
                    cell
                }
                .to_owned(),
            )
        })
        .collect();
    let letters: BTreeSet<String> = table
        .column_values("days")
        .filter(|cell| cell.len() <= MAX_CELL_BYTES)
        .map(day_letters)
        .collect();
    let every_day = letters
        .into_iter()
        .take(MAX_PERIODS_A_DAY)
        .collect::<Vec<_>>()
        .join(",");
    for (index, mut periods) in cells {
        if has_rotation && !every_day.is_empty() {
            let own = Some(day_letters(table.text(index, "days"))).filter(|own| !own.is_empty());
            periods = format!(
                "{}({})",
                periods.replace(';', ","),
                own.as_ref().unwrap_or(&every_day)
            );
            table.rewrite(index, "days", "");
        }
        if periods != table.text(index, "periods") {
            table.rewrite(index, "periods", periods);
        }
    }
}

fn day_letters(cell: &str) -> String {
    cell.replace("Day", "").replace("day", "").trim().to_owned()
}
