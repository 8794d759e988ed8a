//! Says which of its required fields a file lacks.

use crate::glossary::Glossary;
use crate::kind::Kind;

/// In a roster or a form, any of these fields tells who the student is.
pub(super) const STAND_INS_FOR_STUDENT: [&str; 3] = ["email", "name", "last_name"];

/// The required fields that are not `present`, and for which nothing stands in.
pub(crate) fn missing_fields(
    kind: Kind,
    glossary: &Glossary,
    present: &[&str],
) -> Vec<&'static str> {
    let has_stand_in = |field: &'static str| match field {
        "course" => present.contains(&"number"),
        "rating" => present.contains(&"rank"),
        "student" if kind != Kind::Previous => STAND_INS_FOR_STUDENT
            .iter()
            .any(|other| present.contains(other)),
        // The glossary can give every section one capacity, as the meaning of a blank cell.
        "capacity" => glossary.meaning(kind, field, "").is_some(),
        _ => false,
    };
    let required = kind.required_columns().iter().copied();
    required
        .filter(|field| !present.contains(field) && !has_stand_in(field))
        .collect()
}
