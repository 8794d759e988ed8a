//! Corrects the matches of the columns that say when a section meets.

use super::evidence::Evidence;
use crate::cells::{has_clock_time, names_a_period, names_rotating_days};
use crate::columns::sample::Sample;
use crate::columns::spellings::{Confidence, FieldMatch};
use crate::glossary::MEETS;
use crate::kind::Kind;
use crate::names::{fold, has_digit};
use crate::vocabulary::{FURTHER_HEADERS, HEADER_WORDS, TIMETABLE};

/// How the names of components start: lecture, lab, seminar, tutorial and discussion.
const COMPONENT_PREFIXES: [&str; 5] = ["lec", "lab", "sem", "tut", "dis"];

/// Corrects the match of a column of days, which may hold whole meetings.
pub(super) fn correct_days(column: &Evidence, found: FieldMatch) -> Option<FieldMatch> {
    let lacks_periods = !column.file_has("periods") && !column.file_has("meets");
    if found.confidence < Confidence::Usual && lacks_periods && column.mostly(names_rotating_days) {
        None
    } else if column.file_has_other("days") && column.sample().holds_meetings() {
        correct_meets(column, FieldMatch::last_resort("meets"))
    } else {
        Some(found)
    }
}

/// Corrects the match of a column of meetings, which may hold periods or mere notes.
pub(super) fn correct_meets(column: &Evidence, found: FieldMatch) -> Option<FieldMatch> {
    if !column.file_has("days") && column.sample().holds_meetings() {
        Some(found)
    } else if has_start_and_end(column) {
        None
    } else if holds_periods(column) {
        Some(FieldMatch::last_resort("periods"))
    } else if holds_notes_on_meetings(column) {
        None
    } else {
        Some(found)
    }
}

/// Corrects the match of a column of periods, which is needed only in a file without times.
pub(super) fn correct_periods(column: &Evidence, found: FieldMatch) -> Option<FieldMatch> {
    if has_start_and_end(column) {
        None
    } else if column.sample().holds_time_ranges() {
        Some(found.with_field("meets"))
    } else if has_clock_times(column) {
        None
    } else {
        Some(found)
    }
}

/// Corrects the match of a column of date ranges, which may hold the dates of single meetings.
pub(super) fn correct_dates(column: &Evidence, found: FieldMatch) -> Option<FieldMatch> {
    if column.file_has("start_date") {
        None
    } else if holds_dates_of_meetings(column) {
        Some(found.with_field("start_date"))
    } else {
        column.mostly(may_be_date_range).then_some(found)
    }
}

/// A "Session" may also be the morning or the afternoon, or a component such as a lab.
pub(super) fn correct_part_of_term(column: &Evidence, found: FieldMatch) -> FieldMatch {
    if !has_clock_times(column) && column.mostly(|cell| TIMETABLE.means(cell, "time of day")) {
        FieldMatch::last_resort("periods")
    } else if column.mostly(names_component) {
        FieldMatch::last_resort("type")
    } else {
        found
    }
}

/// Whether the cells name periods and not times. A glossary that gives the times of such names
/// keeps them as meetings.
fn holds_periods(column: &Evidence) -> bool {
    let sample = column.sample();
    let is_defined = column.glossary.has_terms(Kind::Courses, MEETS);
    if is_defined || has_clock_times(column) || sample.holds_terms() {
        return false;
    }
    let fits_caption =
        FURTHER_HEADERS.means(column.caption(), "periods") && sample.can_be_periods();
    fits_caption || sample.scheduled().mostly(names_a_period)
}

/// Whether a column such as "Schedule" holds remarks or terms, and not times.
fn holds_notes_on_meetings(column: &Evidence) -> bool {
    let sample = column.sample();
    if HEADER_WORDS.means(column.caption(), "(vague)") {
        let holds_remarks = column.has_standard_captions && !sample.any(has_digit);
        if holds_remarks || sample.holds_terms() {
            return true;
        }
    }
    let has_other_times = column.file_has_other("meets") && has_clock_times(column);
    has_other_times && !sample.any(has_clock_time) && !sample.holds_time_ranges()
}

/// Whether single dates are all that the file says of the days on which its times fall.
fn holds_dates_of_meetings(column: &Evidence) -> bool {
    let has_days = column.file_has("days")
        || column.file_has("monday")
        || column.samples_of("meets").any(Sample::holds_meetings);
    column.sample().holds_dates() && !has_days && has_clock_times(column)
}

fn has_start_and_end(file: &Evidence) -> bool {
    file.file_has("start") && file.file_has("end")
}

/// Whether some column of the file's meetings gives times by the clock.
fn has_clock_times(file: &Evidence) -> bool {
    ["start", "meets", "days"]
        .into_iter()
        .flat_map(|field| file.samples_of(field))
        .any(|sample| {
            sample.any(has_clock_time)
                || sample.may_hold_plain_times()
                || sample.holds_time_ranges()
        })
}

/// Whether the cell is too long for one date, or is written like `1/18-3/5` or `Jan 8-Mar 5`.
fn may_be_date_range(cell: &str) -> bool {
    let has_dash_between_dates = cell.contains(['/', ' ']) && cell.contains('-');
    cell.len() > "Jan 31, 2027".len() || has_dash_between_dates
}

fn names_component(cell: &str) -> bool {
    let cell = fold(cell);
    COMPONENT_PREFIXES
        .iter()
        .any(|prefix| cell.starts_with(prefix))
}
