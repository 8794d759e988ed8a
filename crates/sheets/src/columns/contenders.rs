//! Chooses among the columns that match the same field.

use std::cmp::Reverse;

use super::spellings::{Confidence, FieldMatch};
use crate::grid::GridRow;

/// Fields with no bearing on an allocation. If several columns could hold one, the first will do.
const DISPLAY_FIELDS: [&str; 6] = [
    "title",
    "name",
    "first_name",
    "last_name",
    "email",
    "class_number",
];

/// Fields for which a wrong choice between two likely columns would do harm that nobody would see.
const WEIGHTY_FIELDS: [&str; 6] = ["capacity", "days", "start", "end", "rating", "rank"];

/// The columns that could hold one field.
pub(super) struct Contenders {
    pub(super) field: &'static str,
    /// The positions of the columns, the most confident match first. There is at least one.
    pub(super) positions: Vec<usize>,
    best_confidence: Confidence,
}

impl Contenders {
    /// `None` if no column matches the field.
    pub(super) fn of(field: &'static str, matches: &[Option<FieldMatch>]) -> Option<Self> {
        let confidence = |position: usize| {
            let found = matches[position]?;
            (found.field == field).then_some(found.confidence)
        };
        let best_confidence = (0..matches.len()).filter_map(confidence).max()?;
        // A doubtful "Room Cap" still contends with a usual "Enr Cap", but not with "capacity".
        let contends = |other: Confidence| match (best_confidence, other) {
            (Confidence::Usual | Confidence::Likely(_), Confidence::Doubtful) => true,
            (Confidence::Likely(_), Confidence::Likely(_)) if WEIGHTY_FIELDS.contains(&field) => {
                true
            }
            _ => other == best_confidence,
        };
        let mut positions: Vec<usize> = (0..matches.len())
            .filter(|&position| confidence(position).is_some_and(contends))
            .collect();
        positions.sort_by_key(|&position| Reverse(confidence(position)));
        Some(Self {
            field,
            positions,
            best_confidence,
        })
    }

    /// The position of the column to use, or `None` if the administrator must be asked.
    pub(super) fn winner(&self, body: &[GridRow]) -> Option<usize> {
        if self.best_confidence <= Confidence::Doubtful {
            return None;
        }
        let (&first, others) = self.positions.split_first()?;
        let agrees_with_first = |&other: &usize| {
            body.iter()
                .all(|row| row.cells.get(other) == row.cells.get(first))
        };
        let first_will_do =
            self.best_confidence.is_likely() && !WEIGHTY_FIELDS.contains(&self.field);
        let choice_is_harmless = DISPLAY_FIELDS.contains(&self.field)
            || first_will_do
            || others.iter().all(agrees_with_first);
        choice_is_harmless.then_some(first)
    }
}
