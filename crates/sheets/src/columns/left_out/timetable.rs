//! Guesses which of the unexplained columns hold days, times, periods or dates.

use super::column::{FreeColumn, Suspect};
use crate::cells::names_a_period;
use crate::columns::header::Header;
use crate::columns::sample::Sample;
use crate::kind::{FIRST_WEEKDAY_FIELDS, FURTHER_MEETING_FIELDS, MEETING_FIELDS};
use crate::names::has_digit;

/// A school's timetable has at most this many blocks.
const MAX_BLOCKS: usize = 12;

/// Gives a column of days or times the field of the first meeting that still lacks them.
pub(super) fn meeting_suspect(
    header: &Header,
    taken: &[&str],
    column: &FreeColumn,
) -> Option<Suspect> {
    let sample = &column.sample;
    let has = |field: &str| taken.contains(&field);
    let has_both_ends = has("start") && has("end");
    let has_times = header.has_days_in_cells || has("meets") || has_both_ends;
    let has_part = has("days") || has("start") || has("end");
    let lacks_only_days = has_times && !has("days") && !header.has_days_in_cells;
    let fills_in_times = has_part && !has_times && sample.may_hold_plain_times();
    let fills_in_days = lacks_only_days && may_hold_named_days(sample);

    // Where nothing else gives a time, even one meeting among other text is too much to lose.
    let has_only_meetings = !has_times && !has_part && sample.has_a_meeting();

    let (field, looks_like) = if sample.holds_time_ranges() || has_only_meetings {
        let field = if has_times {
            further_field("meets", taken)?
        } else {
            "meets"
        };
        (field, "times")
    } else if sample.holds_times() || fills_in_times {
        (time_field(has_times, taken)?, "times")
    } else if sample.holds_days() || fills_in_days {
        let field = if has("days") {
            further_field("days", taken)?
        } else {
            "days"
        };
        (field, "days")
    } else if !has_times && !has("periods") && sample.scheduled().mostly(names_a_period) {
        ("periods", "periods")
    } else {
        return None;
    };
    Some(Suspect::new(column.position, field, looks_like))
}

/// The field for a column of single times, which are taken for starts and ends in turn.
fn time_field(has_times: bool, taken: &[&str]) -> Option<&'static str> {
    if !has_times {
        return Some(if taken.contains(&"start") {
            "end"
        } else {
            "start"
        });
    }
    let start = further_field("start", taken)?;
    let end = further_field("end", taken)?;
    let meeting_number = |field: &str| field.chars().last();
    Some(if meeting_number(end) < meeting_number(start) {
        end
    } else {
        start
    })
}

/// The first numbered field for this part of a meeting that is not taken, such as `days_2`.
fn further_field(part: &str, taken: &[&str]) -> Option<&'static str> {
    let index = MEETING_FIELDS.iter().position(|&field| field == part)?;
    FURTHER_MEETING_FIELDS[..FIRST_WEEKDAY_FIELDS]
        .iter()
        .map(|fields| fields[index])
        .find(|field| !taken.contains(field))
}

/// The column for the days of a second meeting that has only times. Its days may be too few to be
/// known by themselves.
pub(super) fn further_days_suspect(
    taken: &[&str],
    columns: &[FreeColumn],
    suspects: &[Suspect],
) -> Option<Suspect> {
    let [[days, times @ ..], ..] = FURTHER_MEETING_FIELDS;
    if taken.contains(&days) || !times.iter().any(|field| taken.contains(field)) {
        return None;
    }
    let column = columns
        .iter()
        .find(|column| may_hold_named_days(&column.sample) && !column.is_among(suspects))?;
    Some(Suspect::new(column.position, days, "days"))
}

/// Whether the cells can be read as days, and none is a number.
fn may_hold_named_days(sample: &Sample) -> bool {
    sample.can_be_days() && !sample.any(has_digit)
}

/// In a file without meetings, a column of a few single characters may name a school's blocks.
pub(super) fn blocks_suspect(
    taken: &[&str],
    columns: &[FreeColumn],
    suspects: &[Suspect],
) -> Option<Suspect> {
    if MEETING_FIELDS.iter().any(|field| taken.contains(field)) {
        return None;
    }
    let is_free = |column: &&FreeColumn| {
        suspects
            .iter()
            .all(|suspect| suspect.position != column.position)
    };
    let column = columns
        .iter()
        .filter(is_free)
        .find(|column| holds_blocks(&column.sample))?;
    Some(Suspect::new(column.position, "periods", "periods"))
}

fn holds_blocks(sample: &Sample) -> bool {
    (2..=MAX_BLOCKS).contains(&sample.cells.len()) && sample.mostly(|cell| cell.len() == 1)
}

/// In a file without a header, the first columns of dates are taken for a section's start and end.
pub(super) fn date_suspect(
    header: &Header,
    taken: &[&str],
    column: &FreeColumn,
) -> Option<Suspect> {
    let field = ["start_date", "end_date"]
        .into_iter()
        .find(|field| !taken.contains(field))?;
    let sample = &column.sample;
    let has_year = |cell: &str| cell.len() > "31.12".len();
    let holds_dates = header.is_blank() && sample.can_be_dates() && sample.mostly(has_year);
    holds_dates.then(|| Suspect::new(column.position, field, "dates"))
}
