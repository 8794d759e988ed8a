//! Reads one cell of a scale: a number, a rank, a tick or a word of liking.

use crate::cells::{IS_AN_ERROR_VALUE, Parsed, is_error_value, parse_number_cell, parse_ordinal};
use crate::kind::Kind;
use crate::names::{fold, has_letter};
use crate::table::Table;
use crate::vocabulary::{FORMS, LIKING, TICKS};

pub(super) const MAX_RATING: f64 = 100.0;

/// More different words than this are free text, and no scale.
pub(crate) const MAX_SCALE_WORDS: usize = 12;

/// A thousands separator has this many digits after it.
const GROUP_DIGITS: usize = 3;

/// The signs that may stand between a number and its label, as in "5 - Love it".
const LABEL_SEPARATORS: [char; 6] = [' ', '-', '=', ':', '(', '.'];

const IS_NO_MARK: &str =
    "is no rank, number or known word of liking. Write one, or say which rating it is.";

/// What one cell says.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    /// A rank or a number of points, whose rating depends on the other cells.
    Number(f64),
    Rating(f64),
    Tick,
    Nothing,
}

impl Mark {
    /// The mark of a course that must not be given.
    pub(super) const REFUSAL: Self = Self::Rating(0.0);

    pub(super) fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }
}

/// What the cell says, or what the glossary says that it means under this field.
pub(super) fn explained_mark(table: &Table, field: &'static str, cell: &str) -> Parsed<Mark> {
    let mut own = parse_mark(cell, table.point_may_group());
    if own.is_err()
        && !table.has_own_names
        && let Some(points) = points_in_thousands(cell)
    {
        own = Ok(Mark::Number(points.into()));
    }
    let Some(meaning) = table.glossary.meaning(Kind::Ratings, field, cell) else {
        return own;
    };
    // A number that explains a word is its rating, but one that corrects a number is on its scale.
    let explains_word = field == "rating" && !matches!(own, Ok(Mark::Number(_)));
    match parse_mark(meaning, table.point_may_group())? {
        Mark::Number(rating) if explains_word && rating <= MAX_RATING => Ok(Mark::Rating(rating)),
        mark => Ok(mark),
    }
}

/// Nobody gives points to three decimals, so among points 2,500 is in the thousands.
fn points_in_thousands(cell: &str) -> Option<u32> {
    let (thousands, rest) = cell.split_once([',', '.'])?;
    if thousands.is_empty() || thousands.starts_with('0') || rest.len() != GROUP_DIGITS {
        return None;
    }
    format!("{thousands}{rest}").parse().ok()
}

/// Whether the cell is a number, a rank, a tick or a known word of liking.
pub(crate) fn is_mark(cell: &str) -> bool {
    parse_mark(cell, false).is_ok()
}

/// What the cell says, without the glossary.
pub(super) fn parse_mark(cell: &str, point_may_group: bool) -> Parsed<Mark> {
    let reason = match parse_number_cell(cell, point_may_group) {
        Ok(number) => return Ok(Mark::Number(number)),
        Err(_) if is_error_value(cell) => return Err(IS_AN_ERROR_VALUE.into()),
        Err(reason) => reason,
    };
    match ordinal(cell)
        .or_else(|| labelled_number(cell))
        .or_else(|| known_word(cell))
    {
        Some(mark) => Ok(mark),
        None if has_letter(cell) => Err(IS_NO_MARK.into()),
        None => Err(reason),
    }
}

/// Reads a rank in words, such as "2nd choice".
fn ordinal(cell: &str) -> Option<Mark> {
    // "Favourite" is a rank in a question, but one of several degrees of liking in an answer.
    let rank = parse_ordinal(cell).filter(|_| LIKING.meaning(cell).is_none())?;
    Some(Mark::Rating(rating_of_rank(rank.into())))
}

/// Reads a percentage, or a number with a label. A label that refuses outweighs its number.
fn labelled_number(cell: &str) -> Option<Mark> {
    let label = cell.trim_start_matches(|c: char| c.is_ascii_digit());
    let number: f64 = cell.strip_suffix(label)?.parse().ok()?;
    let is_in_words = has_letter(label) && label.starts_with(LABEL_SEPARATORS);
    let is_label = is_in_words || label == "%";
    if !is_label || number > MAX_RATING {
        None
    } else if LIKING.means(label, "0") || fold(label).ends_with(" no") {
        Some(Mark::REFUSAL)
    } else {
        Some(Mark::Number(number))
    }
}

/// Reads a word of liking, a word for no answer, a tick or a cross.
fn known_word(cell: &str) -> Option<Mark> {
    if let Some(rating) = LIKING.meaning(cell).and_then(|rating| rating.parse().ok()) {
        return Some(Mark::Rating(rating));
    }
    if cell.is_empty() || FORMS.means(cell, "nothing") {
        return Some(Mark::Nothing);
    }
    if cell.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    match TICKS.meaning(cell)? {
        "yes" => Some(Mark::Tick),
        _ => Some(Mark::REFUSAL),
    }
}

/// The rating of a rank: 100, 80, 66.67, 57.14, 50 and so on. It does not depend on how many
/// courses a student ranked, so a short list gains nothing, and even the last of a long list is
/// worth more than no course.
pub(crate) fn rating_of_rank(rank: f64) -> f64 {
    let hundredths = 40_000.0 / (rank + 3.0);
    hundredths.round() / 100.0
}
