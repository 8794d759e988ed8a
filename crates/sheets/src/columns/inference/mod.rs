//! Chooses among the fields that a caption may name by looking at the cells under it.
//!
//! Some captions mean different things in different catalogues. "Hours" may be credits, meeting
//! times or hours of teaching, and "Course" may be a code, a subject or a title.
//!
//! - `contents` says whether a column's cells can hold a field at all.
//! - `evidence` gathers what is known of a column and of the others in its file.
//! - `courses` corrects the matches of a course's code and credits, and `timetable` those of its
//!   days, times and dates.

mod contents;
mod courses;
mod evidence;
mod timetable;

use super::spellings::{Confidence, FieldMatch};
use crate::glossary::Glossary;
use crate::grid::GridRow;
use crate::kind::Kind;
use contents::can_hold;
use evidence::{Evidence, Samples};

/// Returns the match of each column, chosen among its `possible` ones and corrected in the light of
/// its cells and of the other columns.
pub(super) fn choose_matches(
    kind: Kind,
    glossary: &Glossary,
    captions: &[String],
    possible: &[Vec<FieldMatch>],
    body: &[GridRow],
) -> Vec<Option<FieldMatch>> {
    let samples = Samples::new(body, captions.len());
    let matches: Vec<Option<FieldMatch>> = possible
        .iter()
        .enumerate()
        .map(|(position, possible)| first_that_fits(possible, &samples, position))
        .collect();
    let has_standard_captions = kind
        .required_columns()
        .iter()
        .all(|&field| matches.contains(&Some(FieldMatch::new(field, Confidence::Exact))));

    let mut corrected = Vec::new();
    for (position, found) in matches.iter().enumerate() {
        let column = Evidence {
            glossary,
            captions,
            position,
            samples: &samples,
            matches: &matches,
            has_standard_captions,
        };
        corrected.push(found.and_then(|found| correct(&column, found)));
    }
    corrected
}

/// The first of a column's possible matches that needs no proof, or that its cells bear out.
fn first_that_fits(
    possible: &[FieldMatch],
    samples: &Samples,
    position: usize,
) -> Option<FieldMatch> {
    possible
        .iter()
        .copied()
        .find(|found| match found.confidence {
            Confidence::Remote | Confidence::Likely(_) | Confidence::Layout => {
                can_hold(found.field, samples.at(position))
            }
            Confidence::Doubtful | Confidence::Usual | Confidence::Exact | Confidence::Defined => {
                true
            }
        })
}

/// The corrected match, or `None` if the column should be left out.
fn correct(column: &Evidence, found: FieldMatch) -> Option<FieldMatch> {
    match found.field {
        "course" => courses::correct_course(column, found),
        "duration" if column.file_has("end") || !column.file_has("start") => None,
        "section" | "title" if courses::stands_in_for_code(column, found) => {
            Some(FieldMatch::last_resort("course"))
        }
        // The remaining corrections do not overrule Allot's own names, a layout or the glossary.
        _ if found.confidence > Confidence::Usual => Some(found),
        "subject" if courses::holds_whole_codes(column) => Some(found.with_field("course")),
        "number" if courses::holds_class_numbers(column) => Some(found.with_field("class_number")),
        "credits" => courses::correct_credits(column, found),
        "type" if column.file_has("component") => None,
        "days" => timetable::correct_days(column, found),
        "start" if column.sample().holds_dates() => Some(found.with_field("start_date")),
        "end" if column.sample().holds_dates() => Some(found.with_field("end_date")),
        "meets" => timetable::correct_meets(column, found),
        "periods" => timetable::correct_periods(column, found),
        "dates" => timetable::correct_dates(column, found),
        "part_of_term" => Some(timetable::correct_part_of_term(column, found)),
        _ => Some(found),
    }
}
