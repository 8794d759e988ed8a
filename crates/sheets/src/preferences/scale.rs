//! Turns a form's ranks, points and words into ratings from 0 to 100.

use std::collections::HashMap;

use super::direction::{Best, cannot_be_ranks, stated};
use crate::cells::{IS_AN_ERROR_VALUE, Parsed, is_error_value, parse_number_cell, parse_ordinal};
use crate::glossary::Topic;
use crate::kind::Kind;
use crate::names::{fold, folded_names, has_letter};
use crate::problem::{Problem, Severity, quoted_list};
use crate::table::Table;
use crate::vocabulary::{FORMS, LIKING, TICKS};

const MAX_RATING: f64 = 100.0;

/// More unknown words than this are free text, and no scale.
const MAX_SCALE_WORDS: usize = 12;

/// The rating of a rank: 100, 80, 66.67, 57.14, 50 and so on. It does not depend on how many courses
/// a student ranked, so a short list gains nothing, and even the last of a long list is worth more
/// than no course.
pub(super) fn rating_of_rank(rank: f64) -> f64 {
    (40_000.0 / (rank + 3.0)).round() / 100.0
}

/// What one cell says.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Number(f64),
    Rating(f64),
    Tick,
    Nothing,
}

/// What is known of a scale apart from its cells.
pub(super) struct Context<'a> {
    /// The column under which the glossary explains its cells.
    pub(super) field: &'static str,
    /// The text of the question, or of the header.
    pub(super) question: &'a str,
    /// The best end, unless the question, the cells or the glossary show otherwise.
    pub(super) usual: Option<Best>,
    /// Whether numbers up to 100 are ratings already, and are kept as they are.
    pub(super) keeps_numbers: bool,
    pub(super) courses: usize,
}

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
            marks.entry(cell).or_insert_with(|| {
                in_order.push(cell);
                explained_mark(table, context.field, cell)
            });
        }
        let numbers: Vec<f64> = marks
            .values()
            .filter_map(|mark| match mark {
                Ok(Mark::Number(number)) => Some(*number),
                _ => None,
            })
            .collect();
        if numbers.is_empty() {
            order_words(table, &in_order, &mut marks)?;
        }
        let labels: Vec<&str> = in_order
            .iter()
            .copied()
            .filter(|cell| has_letter(cell))
            .take(MAX_SCALE_WORDS)
            .collect();
        let best = best_end(table, &numbers, &labels, context)?;
        let top = numbers.iter().copied().fold(0.0, f64::max);
        let has_ranks_in_words = labels.iter().any(|cell| parse_ordinal(cell).is_some());
        // Beside "Love it", a plain "Yes" is the lesser wish.
        let tick = if marks
            .values()
            .any(|mark| *mark == Ok(Mark::Rating(MAX_RATING)))
        {
            75.0
        } else {
            MAX_RATING
        };
        let rate = |mark: Mark| {
            match (mark, best) {
            (Mark::Nothing, _) => Ok(None),
            (Mark::Rating(rating), _) => Ok(Some(rating)),
            (Mark::Tick, _) if top <= 1.0 && !has_ranks_in_words => Ok(Some(tick)),
            (Mark::Tick, _) => Err("stands among numbers, and may mean a wish or a refusal. Write a number, or leave it blank.".into()),
            (Mark::Number(rank), Best::Lowest) => Ok((rank >= 1.0).then(|| rating_of_rank(rank))),
            (Mark::Number(number), Best::Highest) if context.keeps_numbers && number > MAX_RATING && table.has_own_names => {
                Err("is over 100. Write a rating from 0 to 100, or call the column points.".into())
            }
            (Mark::Number(number), Best::Highest) if number == 0.0 || (context.keeps_numbers && (top <= MAX_RATING || table.has_own_names)) => Ok(Some(number)),
            (Mark::Number(points), Best::Highest) => Ok(Some((points / top * 1e4).round().max(1.0) / 100.0)),
        }
        };
        let noun = match best {
            Best::Lowest if !numbers.is_empty() || has_ranks_in_words => "ranks",
            _ if has_ranks_in_words => "ranks",
            _ if numbers.is_empty() => "words",
            _ => "points",
        };
        let ratings = marks
            .into_iter()
            .map(|(cell, mark)| (cell, mark.and_then(rate)))
            .collect();
        Ok(Self { ratings, noun })
    }

    /// The rating that one of the file's cells stands for.
    pub(super) fn rating(&self, cell: &str) -> Parsed<Option<f64>> {
        self.ratings.get(cell).cloned().unwrap_or(Ok(None))
    }
}

/// Whether the cell is a number, a rank, a tick or a known word of liking.
pub(super) fn is_mark(cell: &str) -> bool {
    parse_mark(cell, false).is_ok()
}

fn explained_mark(table: &Table, field: &'static str, cell: &str) -> Parsed<Mark> {
    // Nobody gives points to three decimals, so among points 2,500 is in the thousands.
    let is_points = !table.has_own_names && cell.len() > 4 && !cell.starts_with('0');
    let in_thousands = |reason: String| match cell.split_once([',', '.']) {
        Some((high, low)) if is_points && low.len() == 3 => format!("{high}{low}")
            .parse::<u32>()
            .map(|number| Mark::Number(number.into()))
            .or(Err(reason)),
        _ => Err(reason),
    };
    let own = parse_mark(cell, table.point_may_group()).or_else(in_thousands);
    let Some(meaning) = table.glossary.meaning(Kind::Ratings, field, cell) else {
        return own;
    };
    match parse_mark(meaning, table.point_may_group())? {
        Mark::Number(rating)
            if field == "rating" && rating <= MAX_RATING && !matches!(own, Ok(Mark::Number(_))) =>
        {
            Ok(Mark::Rating(rating))
        }
        mark => Ok(mark),
    }
}

fn parse_mark(cell: &str, point_may_group: bool) -> Parsed<Mark> {
    let reason = match parse_number_cell(cell, point_may_group) {
        Ok(number) => return Ok(Mark::Number(number)),
        Err(_) if is_error_value(cell) => return Err(IS_AN_ERROR_VALUE.into()),
        Err(reason) => reason,
    };
    let label = cell.trim_start_matches(|c: char| c.is_ascii_digit());
    let has_label =
        label == "%" || (has_letter(label) && label.starts_with([' ', '-', '=', ':', '(', '.']));
    let number: Option<f64> = cell[..cell.len() - label.len()].parse().ok();
    let labelled_number = number.filter(|&number| has_label && number <= MAX_RATING);
    // "Favourite" is a rank in a question, but one of several degrees of liking in an answer.
    if let Some(rank) = parse_ordinal(cell).filter(|_| LIKING.meaning(cell).is_none()) {
        Ok(Mark::Rating(rating_of_rank(rank.into())))
    } else if labelled_number.is_some()
        && (LIKING.means(label, "0") || fold(label).ends_with(" no"))
    {
        Ok(Mark::Rating(0.0))
    } else if let Some(number) = labelled_number {
        Ok(Mark::Number(number))
    } else if let Some(rating) = LIKING.meaning(cell).and_then(|rating| rating.parse().ok()) {
        Ok(Mark::Rating(rating))
    } else if cell.is_empty() || FORMS.means(cell, "nothing") {
        Ok(Mark::Nothing)
    } else {
        match TICKS
            .meaning(cell)
            .filter(|_| !cell.contains(|c: char| c.is_ascii_digit()))
        {
            Some("yes") => Ok(Mark::Tick),
            Some(_) => Ok(Mark::Rating(0.0)),
            None if has_letter(cell) => Err(
                "is no rank, number or known word of liking. Write one, or say which rating it is."
                    .into(),
            ),
            None => Err(reason),
        }
    }
}

/// Spreads the words of a scale evenly from 100 down, in the order that the glossary gives, or asks
/// for that order if several are unknown. A word that means never stays at 0.
fn order_words<'a>(
    table: &Table,
    in_order: &[&'a str],
    marks: &mut HashMap<&'a str, Parsed<Mark>>,
) -> Result<(), Problem> {
    let mut order = folded_names(&table.answer(Topic::Scale).unwrap_or_default());
    order.retain(|word| parse_mark(word, false) != Ok(Mark::Rating(0.0)));
    for (cell, mark) in marks.iter_mut() {
        let is_explained = table
            .glossary
            .meaning(Kind::Ratings, "rating", cell)
            .is_some();
        if let Some(position) = order
            .iter()
            .position(|word| *word == fold(cell))
            .filter(|_| !is_explained)
        {
            let share = (order.len() - position) as f64 / order.len() as f64;
            *mark = Ok(Mark::Rating((MAX_RATING * share).round()));
        }
    }
    let unknown = marks
        .iter()
        .filter(|(cell, mark)| mark.is_err() && has_letter(cell))
        .count();
    if unknown < 2 || in_order.len() > MAX_SCALE_WORDS {
        return Ok(());
    }
    let words = in_order
        .iter()
        .filter(|cell| marks[**cell] != Ok(Mark::Nothing));
    let message = format!(
        "has a scale of words whose order is not known: {}. List them from best to worst.",
        quoted_list(words)
    );
    Err(table
        .header_problem(Severity::Error, message)
        .asking(table.question(Topic::Scale)))
}

fn best_end(
    table: &Table,
    numbers: &[f64],
    labels: &[&str],
    context: &Context,
) -> Result<Best, Problem> {
    let is_own_column = context.keeps_numbers
        && context.usual.is_some()
        && [context.field].contains(&fold(context.question).as_str());
    let answered = match table.answer(Topic::Best).as_deref() {
        Some("lowest") => Some(Best::Lowest),
        Some(_) => Some(Best::Highest),
        None => None,
    };
    let are_ticks = numbers
        .iter()
        .all(|&number| number <= 1.0 && number.fract() == 0.0);
    let best = (context.usual.filter(|_| is_own_column))
        .or(answered)
        .or_else(|| stated(context.question))
        .or_else(|| stated(&labels.join("; ")))
        .or_else(|| {
            (cannot_be_ranks(numbers, context.courses) && !context.keeps_numbers)
                .then_some(Best::Highest)
        })
        .or(context.usual)
        .or_else(|| {
            (are_ticks || cannot_be_ranks(numbers, context.courses)).then_some(Best::Highest)
        });
    best.ok_or_else(|| {
        let lowest = numbers.iter().copied().fold(f64::INFINITY, f64::min);
        let highest = numbers.iter().copied().fold(0.0, f64::max);
        let message = format!(
            "has numbers from {lowest} to {highest}, and nothing says whether they are ranks or points. \
             Say whether the lowest or the highest is best."
        );
        table.header_problem(Severity::Error, message).asking(table.question(Topic::Best))
    })
}
