//! What a form says that its students want, and the ratings that come of it.

use std::cmp::Reverse;

use allot_engine::Answers;

use super::course_names::Items;
use crate::problem::{Problem, Problems, Severity, quoted};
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

impl Wish {
    /// Whose wish it is and what for. A narrower wish sorts later, and so overrides a wider one.
    fn subject(&self) -> impl Ord + '_ {
        (
            self.student,
            self.names_section,
            Reverse(self.items.len()),
            &self.items,
        )
    }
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
    wishes.sort_by(|a, b| a.subject().cmp(&b.subject()));
    for same in wishes.chunk_by(|a, b| a.subject() == b.subject()) {
        let rating = agreed_rating(table, index, same, problems);
        let Wish { student, items, .. } = &same[0];
        answers[*student]
            .ratings
            .extend(items.iter().map(|&item| (item, rating)));
    }
    answers
}

/// The one rating of a student's wishes for the same sections. Two that differ and are not ranks
/// are recorded as an error.
fn agreed_rating(table: &Table, index: &NameIndex, same: &[Wish], problems: &mut Problems) -> f64 {
    let first = &same[0];
    let mut rating = first.rating;
    for other in same.iter().filter(|other| other.rating != first.rating) {
        if !first.is_rank && !other.is_rank {
            problems.push(contradiction_error(table, index, first, other));
        } else if rating.min(other.rating) == 0.0 {
            // A refusal outweighs any rank.
            rating = 0.0;
        } else {
            rating = rating.max(other.rating);
        }
    }
    rating
}

fn contradiction_error(table: &Table, index: &NameIndex, first: &Wish, other: &Wish) -> Problem {
    let message = if other.row == first.row {
        let course = quoted(&index.sections[first.items[0]].course);
        format!("rates {course} twice. Leave out the columns of one of the questions.")
    } else {
        let row = table.rows()[first.row].number;
        format!("differs from the same student's answer on row {row}. Keep one of the rows.")
    };
    table
        .row_problem(Severity::Error, other.row, message)
        .in_column("rating")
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

/// Tells the preview what each row rates, the best first.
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
