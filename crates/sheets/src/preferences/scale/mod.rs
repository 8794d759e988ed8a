//! Turns a form's ranks, points and words into ratings from 0 to 100.
//!
//! | module | finds |
//! | --- | --- |
//! | `mark` | what one cell says |
//! | `word_order` | the ratings of words whose order the glossary gives |
//! | `best_end` | whether the lowest or the highest number is best |

mod best_end;
mod mark;
mod word_order;

pub(super) use best_end::Context;
pub(super) use mark::{MAX_SCALE_WORDS, is_mark, rating_of_rank};

use std::collections::hash_map::{Entry, HashMap};

use super::direction::Best;
use crate::cells::{Parsed, parse_ordinal};
use crate::names::has_letter;
use crate::problem::Problem;
use crate::table::Table;
use best_end::best_end;
use mark::{MAX_RATING, Mark, explained_mark};
use word_order::order_words;

/// Beside "Love it", a plain "Yes" is the lesser wish, and has this rating.
const LESSER_TICK_RATING: f64 = 75.0;

/// The rating that each of a file's cells stands for. A cell may also stand for none.
pub(super) struct Scale<'a> {
    ratings: HashMap<&'a str, Parsed<Option<f64>>>,
    /// How the cells were read: as ranks, points or words.
    pub(super) noun: &'static str,
}

impl<'a> Scale<'a> {
    /// Fails with a question if the cells do not show what they stand for.
    pub(super) fn new(
        table: &Table,
        cells: impl Iterator<Item = &'a str>,
        context: &Context,
    ) -> Result<Self, Problem> {
        let mut in_order = Vec::new();
        let mut marks = HashMap::new();
        for cell in cells {
            if let Entry::Vacant(entry) = marks.entry(cell) {
                in_order.push(cell);
                entry.insert(explained_mark(table, context.field, cell));
            }
        }
        let numbers: Vec<f64> = marks.values().flatten().filter_map(Mark::number).collect();
        if numbers.is_empty() {
            order_words(table, &in_order, &mut marks)?;
        }
        let labels: Vec<&str> = in_order
            .into_iter()
            .filter(|cell| has_letter(cell))
            .take(MAX_SCALE_WORDS)
            .collect();
        let conversion = Conversion {
            best: best_end(table, &numbers, &labels, context)?,
            highest: numbers.iter().copied().reduce(f64::max),
            has_ranks_in_words: labels.iter().any(|cell| parse_ordinal(cell).is_some()),
            has_top_rating: marks
                .values()
                .any(|mark| *mark == Ok(Mark::Rating(MAX_RATING))),
            keeps_numbers: context.keeps_numbers,
            has_own_names: table.has_own_names,
        };
        let ratings = marks
            .into_iter()
            .map(|(cell, mark)| (cell, mark.and_then(|mark| conversion.rating(mark))))
            .collect();
        Ok(Self {
            ratings,
            noun: conversion.noun(),
        })
    }

    /// The rating that one of the file's cells stands for.
    pub(super) fn rating(&self, cell: &str) -> Parsed<Option<f64>> {
        self.ratings.get(cell).cloned().unwrap_or(Ok(None))
    }
}

/// What the rating of one mark depends on, among all the others of its file.
struct Conversion {
    best: Best,
    /// The highest number, if there are any.
    highest: Option<f64>,
    has_ranks_in_words: bool,
    /// Whether some word stands for the highest rating.
    has_top_rating: bool,
    /// Whether numbers up to 100 are ratings already.
    keeps_numbers: bool,
    /// Whether the file's columns have Allot's own names, and so must keep to its own scale.
    has_own_names: bool,
}

impl Conversion {
    fn rating(&self, mark: Mark) -> Parsed<Option<f64>> {
        match (mark, self.best) {
            (Mark::Nothing, _) => Ok(None),
            (Mark::Rating(rating), _) => Ok(Some(rating)),
            (Mark::Tick, _) => self.rating_of_tick().map(Some),
            (Mark::Number(rank), Best::Lowest) => Ok((rank >= 1.0).then(|| rating_of_rank(rank))),
            (Mark::Number(points), Best::Highest) => self.rating_of_points(points).map(Some),
        }
    }

    fn rating_of_tick(&self) -> Parsed<f64> {
        if self.top() > 1.0 || self.has_ranks_in_words {
            let reason = "stands among numbers, and may mean a wish or a refusal. \
                          Write a number, or leave it blank.";
            return Err(reason.into());
        }
        Ok(if self.has_top_rating {
            LESSER_TICK_RATING
        } else {
            MAX_RATING
        })
    }

    fn rating_of_points(&self, points: f64) -> Parsed<f64> {
        let must_be_rating = self.keeps_numbers && self.has_own_names;
        if must_be_rating && points > MAX_RATING {
            let reason = "is over 100. Write a rating from 0 to 100, or call the column points.";
            return Err(reason.into());
        }
        let may_be_rating = self.keeps_numbers && self.top() <= MAX_RATING;
        if points == 0.0 || must_be_rating || may_be_rating {
            return Ok(points);
        }
        // A few points must not be rounded to 0, which is a refusal.
        let hundredths = (points / self.top() * (100.0 * MAX_RATING))
            .round()
            .max(1.0);
        Ok(hundredths / 100.0)
    }

    /// The number of points that stands for the highest rating.
    fn top(&self) -> f64 {
        self.highest.unwrap_or(0.0).max(0.0)
    }

    fn noun(&self) -> &'static str {
        match (self.highest, self.best) {
            _ if self.has_ranks_in_words => "ranks",
            (None, _) => "words",
            (Some(_), Best::Lowest) => "ranks",
            (Some(_), Best::Highest) => "points",
        }
    }
}
