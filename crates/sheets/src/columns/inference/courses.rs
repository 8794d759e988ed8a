//! Corrects the matches of the columns that name a course or give its credits.

use super::evidence::Evidence;
use crate::cells::parse_credits;
use crate::columns::sample::Sample;
use crate::columns::spellings::{Confidence, FieldMatch};
use crate::names::{fold, has_digit, has_letter};
use crate::vocabulary::{HEADER_WORDS, TIMETABLE};

/// A number of "hours" above this, in thousandths, is taken for hours of teaching.
const MAX_PLAUSIBLE_CREDITS: u32 = 12_000;

/// A subject's code, such as `MATH`, has at most this many letters.
const MAX_SUBJECT_LETTERS: usize = 5;

/// A shorter name of a section has no room for its course's code too.
const MIN_FULL_SECTION_BYTES: usize = 7;

/// A subject, a number and a section make at most this many words.
const MAX_FULL_SECTION_WORDS: usize = 3;

/// Corrects the match of a column whose caption names the course.
pub(super) fn correct_course(column: &Evidence, found: FieldMatch) -> Option<FieldMatch> {
    // A merely likely column of numbers does not change what a usual "Course" is.
    let is_beside_number = if found.confidence < Confidence::Usual {
        column.file_has("number")
    } else {
        column.file_has_usual("number")
    };
    if is_too_coarse_for_codes(column, column.position) {
        None
    } else if numbers_classes(column, found) {
        Some(FieldMatch::usual("class_number"))
    } else if holds_sections_of_course(column, found) {
        Some(FieldMatch::last_resort("section"))
    } else if !is_beside_number {
        Some(found)
    } else if column.file_has("subject") {
        correct_beside_subject_and_number(column, found)
    } else {
        correct_beside_number(column, found)
    }
}

/// Beside subjects and numbers, "Course" may hold the whole code, a system's own keys, or titles.
fn correct_beside_subject_and_number(column: &Evidence, found: FieldMatch) -> Option<FieldMatch> {
    match found.confidence {
        Confidence::Likely(_) => None,
        Confidence::Usual if !column.mostly(has_letter) => None,
        _ if !column.has_standard_captions && !column.mostly(has_digit) => {
            Some(FieldMatch::usual("title"))
        }
        _ => Some(found),
    }
}

/// Beside numbers alone, "Course" may also hold the subject.
fn correct_beside_number(column: &Evidence, found: FieldMatch) -> Option<FieldMatch> {
    if column.mostly(is_subject_code) {
        Some(FieldMatch::usual("subject"))
    } else if found.confidence.is_likely() && column.file_has_usual("number") {
        (!column.mostly(has_digit)).then(|| FieldMatch::last_resort("title"))
    } else {
        Some(found)
    }
}

/// Whether a column that might be the course's has far fewer values than one that names courses, as
/// a column of degree programmes has. A usual caption gives way only to another of codes.
fn is_too_coarse_for_codes(file: &Evidence, position: usize) -> bool {
    let sample = file.samples.at(position);
    if holds_codes(sample) || file.file_has("number") {
        return false;
    }
    let values = sample.cells.len();
    match file.matches[position].map(|found| found.confidence) {
        Some(Confidence::Likely(_)) => file
            .samples_of("title")
            .any(|titles| titles.cells.len() >= 2 * values.max(1)),
        Some(Confidence::Usual) => values == 1 && has_codes_under_unusual_caption(file),
        _ => false,
    }
}

/// Whether a column that matches the course less surely than a usual one holds several codes.
fn has_codes_under_unusual_caption(file: &Evidence) -> bool {
    let is_unusual = |found: FieldMatch| found.confidence < Confidence::Usual;
    file.positions_of("course")
        .filter(|&position| file.matches[position].is_some_and(is_unusual))
        .map(|position| file.samples.at(position))
        .any(|sample| sample.cells.len() > 1 && holds_codes(sample))
}

fn holds_codes(sample: &Sample) -> bool {
    sample.mostly(|cell| has_digit(cell) && has_letter(cell))
}

/// Whether a "Course ID" of plain numbers is the system's key for each class, beside a column whose
/// codes name the courses that those classes belong to.
fn numbers_classes(column: &Evidence, found: FieldMatch) -> bool {
    let values = column.samples.at(column.position).cells.len();
    let groups_classes = |codes: &Sample| holds_codes(codes) && codes.cells.len() < values;
    found.confidence == Confidence::Usual
        && !column.mostly(has_letter)
        && !column.file_has("section")
        && has_codes_under_unusual_caption(column)
        && column.samples_of("course").any(groups_classes)
}

/// Beside a column of courses, a "Course Section" holds their sections.
fn holds_sections_of_course(column: &Evidence, found: FieldMatch) -> bool {
    found.confidence < Confidence::Usual
        && column.file_has_usual("course")
        && TIMETABLE.mentions(column.caption(), "section")
        && column.mostly(has_digit)
}

/// Whether the cell is written like `MATH`.
fn is_subject_code(cell: &str) -> bool {
    cell.len() <= MAX_SUBJECT_LETTERS && cell.chars().all(|c| c.is_ascii_uppercase())
}

/// Without a column of codes, a section may spell out its course, or the courses may be known by
/// their titles.
pub(super) fn stands_in_for_code(column: &Evidence, found: FieldMatch) -> bool {
    if found.confidence == Confidence::Defined || has_column_of_codes(column) {
        return false;
    }
    if found.field == "section" {
        return column.sample().mostly(spells_out_course);
    }
    let is_first_title = column.positions_of("title").next() == Some(column.position);
    let mut sections = column.samples_of("section");
    is_first_title && !sections.any(|sample| sample.mostly(spells_out_course))
}

fn has_column_of_codes(file: &Evidence) -> bool {
    file.file_has("number")
        || file
            .positions_of("course")
            .any(|position| !is_too_coarse_for_codes(file, position))
        || file
            .samples_of("subject")
            .any(|sample| sample.mostly(has_digit))
}

/// Whether a section is written like `ART 101-01`, perhaps with a title after a dash.
fn spells_out_course(cell: &str) -> bool {
    let code = cell.split_once(" - ").map_or(cell, |(code, _)| code);
    cell.starts_with(char::is_alphabetic)
        && has_digit(cell)
        && cell.len() >= MIN_FULL_SECTION_BYTES
        && code.split(' ').count() <= MAX_FULL_SECTION_WORDS
}

/// Whether a "Subject" holds the courses' numbers too.
pub(super) fn holds_whole_codes(column: &Evidence) -> bool {
    !column.file_has_usual("course") && !column.file_has_usual("number") && column.mostly(has_digit)
}

/// Beside a "Catalog Number", any other number is the system's own key for the class.
pub(super) fn holds_class_numbers(column: &Evidence) -> bool {
    let is_catalogue_number = |position: usize| fold(&column.captions[position]).contains("cat");
    !is_catalogue_number(column.position) && column.positions_of("number").any(is_catalogue_number)
}

/// Corrects the match of a caption such as "Hours", which may also stand over times.
pub(super) fn correct_credits(column: &Evidence, found: FieldMatch) -> Option<FieldMatch> {
    if column.mostly(|cell| cell.contains(':')) {
        Some(found.with_field("meets"))
    } else if !column.mostly(has_digit) || holds_teaching_hours(column) {
        None
    } else {
        Some(found)
    }
}

/// Whether bare numbers under "Hours" count hours of teaching, and not credits.
fn holds_teaching_hours(column: &Evidence) -> bool {
    if !HEADER_WORDS.means(column.caption(), "(hours)") || column.mostly(has_letter) {
        return false;
    }
    let is_too_many = |cell: &str| {
        parse_credits(cell, false).is_ok_and(|credits| credits > MAX_PLAUSIBLE_CREDITS)
    };
    column.has_standard_captions || column.mostly(is_too_many) || column.file_has_other("credits")
}
