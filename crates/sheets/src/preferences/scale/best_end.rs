//! Weighs the evidence on whether a scale's lowest or highest number is best.

use crate::glossary::Topic;
use crate::names::fold;
use crate::preferences::direction::{Best, cannot_be_ranks, stated};
use crate::problem::{Problem, Severity};
use crate::table::Table;

/// What is known of a scale apart from its cells.
pub(crate) struct Context<'a> {
    /// The column under which the glossary explains its cells.
    pub(crate) field: &'static str,
    /// The text of the question, or of the header.
    pub(crate) question: &'a str,
    /// The best end, unless the question, the cells or the glossary show otherwise.
    pub(crate) usual: Option<Best>,
    /// Whether numbers up to 100 are ratings already, and are kept as they are.
    pub(crate) keeps_numbers: bool,
    /// How many courses a student could have ranked.
    pub(crate) courses: usize,
}

/// Takes the strongest evidence that there is, and fails with a question if there is none.
pub(super) fn best_end(
    table: &Table,
    numbers: &[f64],
    labels: &[&str],
    context: &Context,
) -> Result<Best, Problem> {
    // A column that is called "rating" or "rank" means what Allot means by that.
    let has_own_name = context.keeps_numbers && fold(context.question) == context.field;
    if has_own_name && let Some(best) = context.usual {
        return Ok(best);
    }
    let said = answered(table)
        .or_else(|| stated(context.question))
        .or_else(|| stated(&labels.join("; ")));
    if let Some(best) = said {
        return Ok(best);
    }
    let are_points = cannot_be_ranks(numbers, context.courses);
    let are_ticks = numbers
        .iter()
        .all(|&number| number <= 1.0 && number.fract() == 0.0);
    match context.usual {
        _ if are_points && !context.keeps_numbers => Ok(Best::Highest),
        Some(best) => Ok(best),
        None if are_points || are_ticks => Ok(Best::Highest),
        None => Err(unknown_end_error(table, numbers)),
    }
}

/// The end that the glossary says is best.
fn answered(table: &Table) -> Option<Best> {
    match table.answer(Topic::Best)?.as_str() {
        "lowest" => Some(Best::Lowest),
        _ => Some(Best::Highest),
    }
}

fn unknown_end_error(table: &Table, numbers: &[f64]) -> Problem {
    let lowest = numbers.iter().copied().fold(f64::INFINITY, f64::min);
    let highest = numbers.iter().copied().fold(0.0, f64::max);
    let message = format!(
        "has numbers from {lowest} to {highest}, and nothing says whether they are ranks or \
         points. Say whether the lowest or the highest is best."
    );
    table
        .header_problem(Severity::Error, message)
        .asking(table.question(Topic::Best))
}
