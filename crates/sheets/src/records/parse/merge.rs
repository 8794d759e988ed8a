//! Merges several rows of the catalogue, one for each meeting, into one section.

use super::timetable::{merge_periods, normalise_meetings};
use crate::cells::format_periods;
use crate::names::{fold, words};
use crate::problem::quoted;
use crate::records::section::Section;
use crate::table::Row;
use crate::vocabulary::COMPONENTS;

/// The most named periods of a section of several rows, which bounds the work of merging them.
const MAX_PERIODS: usize = 60;

/// Merges `later`, which was read from `row`, into the section that began on `first_row`. Apart
/// from its meetings, the later row's cells must be blank or agree with the section's.
pub(super) fn merge_row(section: &mut Section, later: Section, row: &mut Row, first_row: usize) {
    for column in conflicting_columns(section, &later, row) {
        let message = format!(
            "{} is already on row {first_row}, with another value here. \
             Make them agree, or give each section a name of its own.",
            quoted(&section.label())
        );
        row.error(column, message);
    }
    merge_dates(section, &later, row, first_row);
    section.credits = section.credits.max(later.credits);
    section.min_size = section.min_size.max(later.min_size);
    section.capacity = section.capacity.max(later.capacity);
    let mut all_periods = section.named_periods();
    merge_periods(&mut all_periods, later.named_periods());
    if all_periods.len() <= MAX_PERIODS {
        section.periods = format_periods(&all_periods);
    } else {
        section.periods.clear();
        row.error(
            "periods",
            format!("gives the section more than {MAX_PERIODS} periods. Give its days and times."),
        );
    }
    section.meetings.extend(later.meetings);
    normalise_meetings(&mut section.meetings, row);
}

fn conflicting_columns(first: &Section, later: &Section, row: &Row) -> Vec<&'static str> {
    // Some exports give a section's seats on one of its rows, and 0 on the others.
    let one_has_no_seats = later.capacity == 0 || first.capacity == 0;
    let is_filler = !row.table.has_own_names && one_has_no_seats;
    let capacity_differs =
        !row.raw("capacity").is_empty() && later.capacity != first.capacity && !is_filler;
    let title_differs = !first.title.is_empty()
        && contradicts(&later.title, &first.title)
        && !titles_a_meeting(first, later, row);
    let credits_differ = later.credits != 0 && first.credits != 0 && later.credits != first.credits;
    let shared_capacity_differs =
        later.shared_capacity.is_some() && later.shared_capacity != first.shared_capacity;
    [
        ("capacity", capacity_differs),
        ("title", title_differs),
        ("credits", credits_differ),
        ("groups", contradicts(&later.groups, &first.groups)),
        ("goes_with", contradicts(&later.goes_with, &first.goes_with)),
        ("reserved", contradicts(&later.reserved, &first.reserved)),
        (
            "cross_list",
            contradicts(&later.cross_list, &first.cross_list),
        ),
        ("excludes", contradicts(&later.excludes, &first.excludes)),
        ("shared_capacity", shared_capacity_differs),
    ]
    .into_iter()
    .filter_map(|(column, differs)| differs.then_some(column))
    .collect()
}

/// Whether the later row adds a meeting under a title of its own, such as "Signals Recitation".
/// An export's section is known by its name, so any title will do there.
fn titles_a_meeting(first: &Section, later: &Section, row: &Row) -> bool {
    let names_component = words(&later.title)
        .iter()
        .any(|word| word.len() > 2 && COMPONENTS.meaning(word).is_some());
    let extends_title = fold(&later.title).starts_with(&fold(&first.title));
    let lacks_credits = later.credits == 0 && first.credits > 0;
    let is_named_in_export = !row.table.has_own_names && !first.section.is_empty();
    let is_subordinate = is_named_in_export || names_component || extends_title || lacks_credits;
    adds_meeting(first, later) && is_subordinate
}

/// Whether the later row has a meeting that the section lacks.
pub(super) fn adds_meeting(first: &Section, later: &Section) -> bool {
    later
        .meetings
        .iter()
        .any(|meeting| !first.meetings.contains(meeting))
}

/// Whether a later row's cell is filled, and says something other than the first row's.
fn contradicts(later: &str, first: &str) -> bool {
    !later.is_empty() && fold(later) != fold(first)
}

/// A section has one stretch of the term for all its meetings. If the later row gives another, the
/// section is widened to cover both, so that no clash is missed.
fn merge_dates(section: &mut Section, later: &Section, row: &mut Row, first_row: usize) {
    let dates_differ = later.has_dates()
        && (later.start_date, later.end_date) != (section.start_date, section.end_date);
    let part_differs = contradicts(&later.part_of_term, &section.part_of_term);
    if !dates_differ && !part_differs {
        return;
    }
    let column = if dates_differ {
        "start_date"
    } else {
        "part_of_term"
    };
    let message = format!(
        "differs from row {first_row} of the same section. \
         All its meetings are taken to run through both stretches."
    );
    row.warn(column, message);

    // A missing date leaves its end of the stretch open, so it wins over any date.
    section.start_date = section.start_date.min(later.start_date);
    section.end_date = match (section.end_date, later.end_date) {
        (Some(first_end), Some(later_end)) => Some(first_end.max(later_end)),
        _ => None,
    };
    if part_differs {
        section.part_of_term.clear();
    }
}
