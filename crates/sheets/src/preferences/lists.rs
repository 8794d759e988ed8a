//! Cells that name one course or several, as a ranking or a set of ticked boxes does.

use std::collections::HashSet;
use std::ops::Range;

use super::course_names::{CourseNames, Fit, Found, Items};
use crate::vocabulary::FORMS;

/// The separators of a list. A cell is split at the first of these that it has.
const SEPARATORS: [char; 5] = [';', '\n', '|', '>', ','];

/// A title holds the separator fewer times than this.
const MAX_PIECES_OF_TITLE: usize = 6;

/// The order of a list is judged by this many first courses, since every pair is compared.
const MAX_COMPARED_COURSES: usize = 12;

/// A longer number before a course is no place in a list.
const MAX_NUMBERING_DIGITS: usize = 2;

/// Each text in the cell that should name a course, with what it was found to name.
/// `is_one_choice` says that the cell is expected to name one course, whatever punctuation it has.
pub(super) fn courses_in<'c>(
    cell: &'c str,
    names: &CourseNames,
    is_one_choice: bool,
) -> Vec<(&'c str, Found)> {
    let whole = names.find(cell, Fit::Whole);
    if whole != Found::Unknown {
        return vec![(cell, whole)];
    }
    let listed = split_among_titles(cell, names);
    let are_all_known = listed.iter().all(|(_, found)| *found != Found::Unknown);
    if is_one_choice
        && !are_all_known
        && let found @ Found::Course(_) = names.find(cell, Fit::SetOff)
    {
        return vec![(cell, found)];
    }
    // Short codes may be set apart by spaces alone.
    let by_spaces = || {
        cell.split(' ')
            .map(|code| (code, names.find(code, Fit::Whole)))
    };
    let is_one_piece = matches!(&listed[..], [(_, found)] if !matches!(found, Found::Course(_)));
    if is_one_piece && by_spaces().all(|(_, found)| matches!(found, Found::Course(_))) {
        return by_spaces().collect();
    }
    listed
}

/// Splits the cell at its separators, but not at those that a title has itself.
fn split_among_titles<'c>(cell: &'c str, names: &CourseNames) -> Vec<(&'c str, Found)> {
    let (separator, pieces) = split(cell);
    let mut courses = Vec::new();
    let mut first = 0;
    while first < pieces.len() {
        let text = |count: usize| {
            without_numbering(&cell[pieces[first].start..pieces[first + count - 1].end])
        };
        let is_one_title = |&count: &usize| match names.find(text(count), Fit::SetOff) {
            Found::Course(items) => {
                let section = names.section(&items);
                [&section.title, &section.course]
                    .iter()
                    .any(|name| name.matches(separator).count() + 1 == count)
            }
            _ => false,
        };
        let longest = if names.has_title_with(separator) {
            MAX_PIECES_OF_TITLE.min(pieces.len() - first)
        } else {
            1
        };
        let count = (2..=longest).rev().find(is_one_title).unwrap_or(1);
        if !text(count).is_empty() {
            courses.push((text(count), names.find(text(count), Fit::SetOff)));
        }
        first += count;
    }
    courses
}

/// The cell's separator, and the byte ranges between those that stand outside round brackets.
pub(super) fn split(cell: &str) -> (char, Vec<Range<usize>>) {
    let start = cell.len() - cell.trim_start_matches('[').len();
    let inner = if start > 0 {
        cell.trim_end_matches(']')
    } else {
        cell
    };
    for separator in SEPARATORS {
        let pieces = split_outside_brackets(inner, start, separator);
        if pieces.len() > 1 || separator == ',' {
            return (separator, pieces);
        }
    }
    unreachable!("the comma is the last separator")
}

/// The byte ranges, from `start` on, between the separators that stand outside round brackets.
fn split_outside_brackets(text: &str, mut start: usize, separator: char) -> Vec<Range<usize>> {
    let mut pieces = Vec::new();
    let mut depth = 0usize;
    for (offset, character) in text.char_indices() {
        match character {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ if character == separator && depth == 0 => {
                pieces.push(start..offset);
                start = offset + 1;
            }
            _ => {}
        }
    }
    pieces.push(start..text.len().max(start));
    pieces
}

/// Drops the `1.` or `1)` with which a student may start each course of a list.
pub(super) fn without_numbering(piece: &str) -> &str {
    let piece = piece.trim();
    let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = piece.len() - rest.len();
    match rest.strip_prefix(". ").or(rest.strip_prefix(") ")) {
        Some(course) if (1..=MAX_NUMBERING_DIGITS).contains(&digits) => course.trim(),
        _ => piece,
    }
}

/// Whether the cell numbers its courses from 1.
pub(super) fn is_numbered(cell: &str) -> bool {
    cell.starts_with('1') && without_numbering(cell) != cell
}

/// Whether lists are rankings, as far as their question and their contents show. `None` if they do
/// not show it.
pub(super) fn are_ranked(question: &str, lists: &[Vec<Items>]) -> Option<bool> {
    if FORMS.mentions(question, "ranked") {
        return Some(true);
    }
    if FORMS.mentions(question, "ticked") {
        return Some(false);
    }
    let mut pairs = HashSet::new();
    let mut repeated_pairs = 0;
    for list in lists {
        let first = &list[..list.len().min(MAX_COMPARED_COURSES)];
        for (position, earlier) in first.iter().enumerate() {
            for later in &first[position + 1..] {
                repeated_pairs += usize::from(!pairs.insert((earlier[0], later[0])));
            }
        }
    }
    // Ticked boxes are saved in the form's order, and a ranking question saves every course.
    let have_one_order = pairs
        .iter()
        .all(|&(earlier, later)| !pairs.contains(&(later, earlier)));
    let courses: HashSet<usize> = lists.iter().flatten().map(|items| items[0]).collect();
    let are_complete = lists
        .iter()
        .all(|list| list.is_empty() || list.len() == courses.len());
    match (have_one_order, are_complete) {
        _ if pairs.is_empty() => Some(false),
        (false, true) => Some(true),
        (true, false) if repeated_pairs > 1 => Some(false),
        _ => None,
    }
}
