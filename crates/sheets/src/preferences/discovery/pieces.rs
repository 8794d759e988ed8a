//! Splits cells into names, with no catalogue to show which commas belong to a title.

use std::collections::HashMap;

use crate::preferences::lists::{split, without_numbering};

/// Every name in the cells. Two pieces that only ever stand together, the one after the other, are
/// one title that holds a comma.
pub(super) fn pieces(cells: &[&str]) -> Vec<String> {
    let has_semicolons = cells.iter().any(|cell| matches!(split(cell), (';', _)));
    let lists: Vec<List> = cells
        .iter()
        .map(|cell| List::of(cell, has_semicolons))
        .collect();
    let counts = Counts::of(&lists);
    let mut names = Vec::new();
    for list in &lists {
        let titles = list
            .pieces
            .chunk_by(|a, b| counts.are_one_title(a, b, list));
        names.extend(titles.map(|title| title.join(", ")));
    }
    names
}

/// One cell, split at its separator.
struct List<'a> {
    separator: char,
    pieces: Vec<&'a str>,
}

impl<'a> List<'a> {
    /// Where other cells have semicolons between their courses, a comma is part of a title.
    fn of(cell: &'a str, has_semicolons: bool) -> Self {
        let (separator, ranges) = split(cell);
        if separator == ',' && has_semicolons {
            return Self {
                separator: ';',
                pieces: vec![cell],
            };
        }
        let pieces = ranges
            .into_iter()
            .map(|range| without_numbering(&cell[range]))
            .filter(|piece| !piece.is_empty())
            .collect();
        Self { separator, pieces }
    }
}

/// How often each piece occurs, and how often each comes straight after each other.
#[derive(Default)]
struct Counts<'a> {
    pieces: HashMap<&'a str, usize>,
    pairs: HashMap<&'a [&'a str], usize>,
}

impl<'a> Counts<'a> {
    fn of(lists: &'a [List<'a>]) -> Self {
        let mut counts = Self::default();
        for list in lists {
            for piece in &list.pieces {
                *counts.pieces.entry(piece).or_default() += 1;
            }
            for pair in list.pieces.windows(2) {
                *counts.pairs.entry(pair).or_default() += 1;
            }
        }
        counts
    }

    /// Whether two neighbouring pieces of the list are parts of one title.
    fn are_one_title(&self, first: &str, second: &str, list: &List) -> bool {
        let together = self.pairs[&[first, second][..]];
        let are_never_apart = self.pieces[first] == together && self.pieces[second] == together;
        // Two courses that are each named once may be neighbours in a longer list by chance.
        let is_no_chance = together > 1 || list.pieces.len() == 2;
        list.separator == ',' && are_never_apart && is_no_chance
    }
}
