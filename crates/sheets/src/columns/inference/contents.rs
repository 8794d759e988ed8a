//! Says whether a column's cells can hold a field.

use crate::cells::{
    names_a_period, names_rotating_days, parse_credits, parse_number_cell, parse_ordinal,
    parse_variable_credits,
};
use crate::columns::sample::Sample;
use crate::names::{has_digit, has_letter};
use crate::vocabulary::{COMPONENTS, FURTHER_HEADERS, STATUSES, TICKS};

/// A rank in figures, such as `12th`, is no longer than this.
const MAX_RANK_BYTES: usize = 4;

/// A shorter cell of letters and digits is a code, and not a meeting.
const MIN_MEETING_BYTES: usize = 4;

/// Whether a column with these cells can hold the field.
pub(super) fn can_hold(field: &str, sample: &Sample) -> bool {
    // The second meeting's "start_2" and Monday's "monday_start" hold what "start" does.
    let is_part = |part: &str| field.split('_').any(|word| word == part);
    match field {
        "student" => true,
        _ if sample.cells.is_empty() => false,
        "role" => sample.any(|cell| FURTHER_HEADERS.means(cell, "student")),
        "capacity" => sample.at_least_half(is_seat_count),
        "part_of_term" => !sample.can_be_date_ranges(),
        "rating" => sample.at_least_half(starts_with_digit),
        "min_size" | "max_courses" => sample.mostly(is_number),
        "credits" => sample.mostly(is_credits),
        "rank" => can_hold_ranks(sample),
        "number" | "class_number" | "duration" => sample.mostly(has_digit),
        "email" => sample.mostly(|cell| cell.contains('@')),
        "start_date" | "end_date" => sample.holds_dates(),
        "dates" => sample.can_be_date_ranges(),
        "periods" => sample.can_be_periods() || sample.holds_time_ranges(),
        "status" => sample.any(is_status) || sample.mostly(is_tick),
        "cancelled" => sample.mostly(is_tick) || sample.has_cancellation(),
        "type" => sample.any(|cell| COMPONENTS.meaning(cell).is_some()),
        _ if is_part("days") => can_hold_days(sample),
        _ if is_part("start") || is_part("end") => sample.can_be_times() || sample.holds_times(),
        _ if is_part("meets") => can_hold_meetings(sample),
        _ => true,
    }
}

fn can_hold_ranks(sample: &Sample) -> bool {
    sample.mostly(|cell| starts_with_digit(cell) && cell.len() <= MAX_RANK_BYTES)
        || sample.mostly(|cell| parse_ordinal(cell).is_some())
}

fn can_hold_days(sample: &Sample) -> bool {
    sample.can_be_days() || sample.holds_meetings() || sample.mostly(names_rotating_days)
}

fn can_hold_meetings(sample: &Sample) -> bool {
    sample.may_hold_times()
        || sample.mostly(may_be_meeting)
        || sample.holds_meetings()
        || sample.mostly(names_a_period)
}

/// Whether the cell mixes letters and digits as a meeting does, and is no number of credits.
fn may_be_meeting(cell: &str) -> bool {
    has_digit(cell)
        && has_letter(cell)
        && cell.len() >= MIN_MEETING_BYTES
        && parse_credits(cell, false).is_err()
}

/// Whether the cell is written like `30` or `12/30`.
fn is_seat_count(cell: &str) -> bool {
    cell.split('/').all(|part| is_number(part.trim()))
}

fn is_number(cell: &str) -> bool {
    parse_number_cell(cell, false).is_ok()
}

fn is_credits(cell: &str) -> bool {
    parse_credits(cell, false).is_ok() || parse_variable_credits(cell, false).is_some()
}

fn is_status(cell: &str) -> bool {
    STATUSES
        .meaning(cell)
        .is_some_and(|meaning| meaning != "remark")
}

fn is_tick(cell: &str) -> bool {
    TICKS.meaning(cell).is_some()
}

fn starts_with_digit(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit())
}
