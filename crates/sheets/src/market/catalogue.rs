//! Resolves the names by which a section's rules refer to other courses and sections.

use std::collections::{BTreeMap, HashMap};

use crate::names::fold;
use crate::records::components::{component_name, main_component};
use crate::records::{Section, sections_by_course, sections_by_label};

/// The sections, grouped into courses and components. An item is a position in `sections`.
pub(super) struct Catalogue<'a> {
    pub(super) sections: &'a [Section],
    /// The items of each course, by its folded code.
    pub(super) courses: BTreeMap<String, Vec<usize>>,
    /// The component of each item. That of a course's main component is empty.
    pub(super) components: Vec<String>,
    items_by_label: HashMap<String, usize>,
}

impl<'a> Catalogue<'a> {
    pub(super) fn new(sections: &'a [Section]) -> Self {
        let courses = sections_by_course(sections);
        let mut components = vec![String::new(); sections.len()];
        for course in courses.values() {
            let main = main_component(sections, course);
            for &item in course {
                if let Some(name) = component_name(&sections[item].component)
                    && name != main
                {
                    components[item] = name;
                }
            }
        }
        Self {
            sections,
            courses,
            components,
            items_by_label: sections_by_label(sections),
        }
    }

    /// All the items of the item's course, itself included.
    pub(super) fn course_of(&self, item: usize) -> &[usize] {
        &self.courses[&fold(&self.sections[item].course)]
    }

    pub(super) fn have_same_component(&self, first: usize, second: usize) -> bool {
        self.components[first] == self.components[second]
    }

    pub(super) fn section(&self, label: &str) -> Option<usize> {
        self.items_by_label.get(&fold(label)).copied()
    }

    /// The items that a folded name refers to: all those of the course with that code, or else the
    /// one with that label, or else none.
    pub(super) fn sections_named(&self, name: &str) -> Vec<usize> {
        match self.courses.get(name) {
            Some(course) => course.clone(),
            None => self.section(name).into_iter().collect(),
        }
    }

    /// The item that a folded name in the item's `goes_with` refers to: a section of another
    /// component of the same course. The name may have lost its leading zeros.
    pub(super) fn linked_section(&self, item: usize, name: &str) -> Option<usize> {
        let candidates = || {
            let course = self.course_of(item).iter().copied();
            course.filter(|&other| !self.have_same_component(item, other))
        };
        let name_of = |other: usize| fold(&self.sections[other].section);
        candidates()
            .find(|&other| name_of(other) == name)
            .or_else(|| candidates().find(|&other| name_of(other).trim_start_matches('0') == name))
    }
}
