//! A capacity that shares its cell with another count, as under "Enrolled/Capacity".

use crate::names::has_digit;
use crate::table::Table;
use crate::vocabulary::{FURTHER_HEADERS, HEADERS};

/// Keeps the part of each cell that stands where the header has its word for the capacity.
pub(super) fn keep_capacity(table: &mut Table) {
    let parts: Vec<&str> = table.caption("capacity").split('/').collect();
    let names_capacity =
        |part: &&str| HEADERS.means(part, "capacity") || FURTHER_HEADERS.means(part, "capacity");
    let Some(position) = parts
        .iter()
        .position(names_capacity)
        .filter(|_| parts.len() > 1)
    else {
        return;
    };
    let mut capacities = Vec::new();
    for (index, cell) in table.cells("capacity") {
        let counts: Vec<&str> = cell.split('/').map(str::trim).collect();
        if counts.len() == parts.len() && has_digit(counts[position]) {
            capacities.push((index, counts[position].to_owned()));
        }
    }
    for (index, capacity) in capacities {
        table.rewrite(index, "capacity", capacity);
    }
}
