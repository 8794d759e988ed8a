//! The components of a course, such as its lecture and its lab. A student who takes the course
//! takes one section of each.

use super::section::Section;
use crate::names::fold;
use crate::vocabulary::COMPONENTS;

pub(crate) const LECTURE: &str = "lecture";

/// The components that usually go beside a lecture.
const SECONDARY_COMPONENTS: [&str; 6] = [
    "lab",
    "discussion",
    "tutorial",
    "recitation",
    "practical",
    "exercise",
];

/// The standard name of the component in a cell: `lab` for `LB`. A name that is not known is only
/// folded, and a blank gives `None`.
pub(crate) fn component_name(cell: &str) -> Option<String> {
    let folded = fold(cell);
    let spelling = folded.trim_end_matches('.');
    if spelling.is_empty() {
        return None;
    }
    let known = COMPONENTS
        .meaning(spelling)
        .filter(|name| is_known_component(name));
    Some(known.unwrap_or(spelling).to_owned())
}

pub(crate) fn is_known_component(name: &str) -> bool {
    name == LECTURE || is_secondary(name)
}

fn is_secondary(name: &str) -> bool {
    SECONDARY_COMPONENTS.contains(&name)
}

/// The name of the main component of a course, which is given as the positions of its sections.
/// Sections that name no component belong to the main one.
///
/// It is the lecture if there is one, and otherwise a component that is not secondary, such as a
/// seminar. A secondary component is the main one only if no unlabelled section could be a lecture.
pub(crate) fn main_component(sections: &[Section], course: &[usize]) -> String {
    let sections = || course.iter().map(|&item| &sections[item]);
    let has_unlabelled_section =
        sections().any(|section| section.component.is_empty() && section.capacity > 0);
    let best = sections()
        .filter_map(|section| component_name(&section.component))
        .min_by_key(|name| (name != LECTURE, is_secondary(name)));
    match best {
        Some(name) if !is_secondary(&name) || !has_unlabelled_section => name,
        _ => LECTURE.to_owned(),
    }
}
