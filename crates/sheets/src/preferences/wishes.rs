//! What a form says that its students want, and the ratings that come of it.

use std::cmp::Reverse;

use allot_engine::Answers;

use super::course_names::Items;
use crate::problem::{Problems, Severity, quoted};
use crate::records::NameIndex;
use crate::table::Table;

/// One student's rating of a course, or of some of its sections.
pub(super) struct Wish {
    pub(super) student: usize,
    /// The index of the row that holds it.
    pub(super) row: usize,
    /// The sections. A wish with none only marks its row as one of the student's submissions.
    pub(super) items: Items,
    /// Whether the row names a section, whose own rating wins over its course's.
    pub(super) names_section: bool,
    pub(super) rating: f64,
    /// Whether it comes of a rank. A course that is ranked twice keeps its better rank, but two
    /// ratings of one course must agree.
    pub(super) is_rank: bool,
}

/// Returns each student's answers, with their ratings filled in. The order of rows cannot matter.
pub(super) fn into_ratings(
    table: &Table,
    index: &NameIndex,
    mut wishes: Vec<Wish>,
    problems: &mut Problems,
) -> Vec<Answers> {
    describe_rows(table, index, &wishes);
    let mut answers = vec![Answers::default(); index.students.len()];
    let key = |wish: &Wish| {
        (
            wish.student,
            wish.names_section,
            Reverse(wish.items.len()),
            wish.items.clone(),
        )
    };
    wishes.sort_by_key(key);
    for same in wishes.chunk_by(|a, b| key(a) == key(b)) {
        let first = &same[0];
        let mut rating = first.rating;
        for other in same.iter().filter(|other| other.rating != first.rating) {
            if other.is_rank || first.is_rank {
                // A refusal outweighs any rank.
                rating = if rating.min(other.rating) == 0.0 {
                    0.0
                } else {
                    rating.max(other.rating)
                };
                continue;
            }
            let message = if other.row == first.row {
                let course = &index.sections[first.items[0]].course;
                format!(
                    "rates {} twice. Leave out the columns of one of the questions.",
                    quoted(course)
                )
            } else {
                let row = table.rows()[first.row].number;
                format!(
                    "differs from the same student's answer on row {row}. Keep one of the rows."
                )
            };
            problems.push(
                table
                    .row_problem(Severity::Error, other.row, message)
                    .in_column("rating"),
            );
        }
        answers[first.student]
            .ratings
            .extend(first.items.iter().map(|&item| (item, rating)));
    }
    answers
}

/// The name of a course, or of its section if only one of several is meant.
pub(super) fn label(index: &NameIndex, items: &[usize]) -> String {
    let section = &index.sections[items[0]];
    match index.course(&section.course) {
        Ok(course) if course.len() > items.len() => {
            let names: Vec<&str> = items
                .iter()
                .map(|&item| index.sections[item].section.as_str())
                .collect();
            format!("{}/{}", section.course, names.join(", "))
        }
        _ => section.course.clone(),
    }
}

fn describe_rows(table: &Table, index: &NameIndex, wishes: &[Wish]) {
    for of_row in wishes.chunk_by(|a, b| a.row == b.row) {
        table.describe(of_row[0].row, || {
            let mut best_first: Vec<&Wish> = of_row.iter().collect();
            best_first.sort_by(|a, b| b.rating.total_cmp(&a.rating));
            let rated = best_first
                .iter()
                .map(|wish| format!("{}: {}", label(index, &wish.items), wish.rating));
            let rated: Vec<String> = rated.collect();
            format!(
                "{} rates {}",
                index.students[of_row[0].student].id,
                rated.join(" · ")
            )
        });
    }
}
