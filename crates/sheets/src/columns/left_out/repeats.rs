//! Tells the columns that only repeat a catalogue's days or times, and can safely be left out.

use super::column::FreeColumn;
use crate::cells::{Notation, parse_days, parse_meetings, parse_time, time_ranges, without_dates};
use crate::columns::header::Header;
use crate::grid::GridRow;
use crate::kind::MEETING_FIELDS;

/// This many rows are enough to show that two columns say the same.
const MAX_COMPARED_ROWS: usize = 200;

/// A column repeats others if it agrees with them in more than this percentage of its rows.
const MIN_AGREEMENT_PERCENT: usize = 90;

/// Whether the column only says again, in other words, what the columns of days and times say.
pub(super) fn repeats_meetings(header: &Header, column: &FreeColumn, body: &[GridRow]) -> bool {
    let is_days = column.sample.can_be_days();
    if is_days && header.has_weekdays() {
        return true;
    }
    let notation = column.sample.notation();
    let values_in = if is_days { days_in } else { times_in };
    let filled_rows = body
        .iter()
        .filter(|row| !row.cell(column.position).is_empty());
    let mut compared = 0;
    let mut repeated = 0;
    for row in filled_rows.take(MAX_COMPARED_ROWS) {
        let own = values_in(row.cell(column.position), notation);
        if own.is_empty() {
            continue;
        }
        let known: Vec<u16> = MEETING_FIELDS
            .iter()
            .flat_map(|field| values_in(header.cell(row, field), notation))
            .collect();
        compared += 1;
        if own.iter().all(|value| known.contains(value)) {
            repeated += 1;
        }
    }
    100 * repeated > MIN_AGREEMENT_PERCENT * compared
}

/// The set of days that the cell or its first meeting names, as one value, or else nothing.
fn days_in(cell: &str, notation: Notation) -> Vec<u16> {
    let days = parse_days(cell, notation).ok().or_else(|| {
        let read = parse_meetings(cell, "", notation).ok()?;
        Some(read.meetings.first()?.days)
    });
    Vec::from_iter(days.map(u16::from))
}

/// Both ends of the cell's first range of times, or its single time, or else nothing.
fn times_in(cell: &str, notation: Notation) -> Vec<u16> {
    let undated = without_dates(cell);
    let ranges = time_ranges(&undated);
    match ranges.first().map(|range| range.parse(notation.clock)) {
        Some(Ok((start, end))) => vec![start, end],
        _ => Vec::from_iter(parse_time(cell, notation.clock)),
    }
}
