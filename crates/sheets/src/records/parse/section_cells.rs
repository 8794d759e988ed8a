//! Reads the cells that describe a section: its seats, credits, times and rules.

use super::timetable::{Calendar, Timetable, normalise_meetings};
use crate::cells::{
    Parsed, format_credits, format_periods, means_no_meeting, parse_credits, parse_reservations,
    parse_variable_credits, whole_number,
};
use crate::names::fold;
use crate::problem::quoted;
use crate::records::section::Section;
use crate::table::Row;

/// What catalogues write in a rule's column for a section that has no such rule.
const NO_RULE_WORDS: [&str; 14] = [
    "no", "n", "false", "none", "null", "n/a", "#n/a", "na", "tba", "tbd", "0", "-", "--", "–",
];

/// What catalogues write to say that a rule exists, without saying what it is.
const TICK_WORDS: [&str; 4] = ["yes", "y", "true", "x"];

/// Fills in all of a section but its code, name and title. A bad cell is recorded as an error and
/// read as blank. `is_later_row` says that the section began on an earlier row, whose capacity this
/// one need not repeat.
pub(super) fn read_section_cells(
    section: &mut Section,
    row: &mut Row,
    timetable: &Timetable,
    calendar: &Calendar,
    is_later_row: bool,
) {
    if !is_later_row || !row.raw("capacity").is_empty() {
        let capacity = row.required("capacity", row.number_parser(whole_number));
        section.capacity = capacity.unwrap_or(0);
    }
    section.credits = read_credits(row).unwrap_or(0);
    let times = timetable.read(row);
    section.meetings = times.meetings;
    section.periods = format_periods(&times.periods);
    (section.start_date, section.end_date) = calendar.read(row);
    section.part_of_term = row.name("part_of_term");
    section.component = row.name("component");
    section.groups = row.name("groups");
    section.reserved = read_rule(row, "reserved", check_reservations);
    section.goes_with = read_rule(row, "goes_with", check_names);
    section.cross_list = read_rule(row, "cross_list", check_names);
    section.excludes = read_rule(row, "excludes", check_names);
    // Catalogues fill this column with 0 for the sections that share nothing.
    if !section.cross_list.is_empty() || row.text("shared_capacity") != "0" {
        section.shared_capacity = row.optional("shared_capacity", row.number_parser(whole_number));
    }
    let min_size = row.optional("min_size", row.number_parser(whole_number));
    section.min_size = min_size.unwrap_or(0);
    normalise_meetings(&mut section.meetings, row);
}

/// Variable credits count as the fewest that can be earned, so that no limit keeps a student from a
/// course which they could take within it.
fn read_credits(row: &mut Row) -> Option<u32> {
    let text = row.text("credits");
    let point_may_group = row.table.point_may_group();
    if parse_credits(text, point_may_group).is_err() {
        if let Some(fewest) = parse_variable_credits(text, point_may_group) {
            let message = format!(
                "{} is a range of credits, and counts as the fewest, {}.",
                quoted(text),
                quoted(&format_credits(fewest))
            );
            row.warn("credits", message);
            return Some(fewest);
        }
        if means_no_meeting(text) {
            return None;
        }
    }
    row.optional_credits("credits")
}

/// Rules are kept as text, since the names in them can be resolved only once the whole catalogue
/// is known. `check` returns the text to keep.
fn read_rule(row: &mut Row, column: &'static str, check: fn(&str) -> Parsed<&str>) -> String {
    row.optional(column, |text| check(text).map(str::to_owned))
        .unwrap_or_default()
}

fn check_reservations(cell: &str) -> Parsed<&str> {
    let reserves_nothing = parse_reservations(cell)?.is_empty();
    Ok(if reserves_nothing { "" } else { cell })
}

/// Checks a cell that should name other courses or sections.
fn check_names(cell: &str) -> Parsed<&str> {
    let folded = fold(cell);
    if NO_RULE_WORDS.contains(&folded.as_str()) {
        Ok("")
    } else if TICK_WORDS.contains(&folded.as_str()) {
        Err("does not say with what. \
             Name the other courses or sections, or leave the column out."
            .into())
    } else {
        Ok(cell)
    }
}
