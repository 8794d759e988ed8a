//! Checks courses that have several components, such as a lecture and a lab.

use std::collections::{BTreeMap, HashSet};

use allot_engine::Market;

use super::validator::Validator;
use crate::problem::quoted;
use crate::records::components::is_known_component;

/// The most ways of taking one course. The search for a student's best schedule tries each of them.
const MAX_COMBINATIONS: usize = 5_000;

impl Validator<'_> {
    /// Checks the course that has these items. Problems of the course as a whole are reported
    /// against its first section with seats.
    pub(super) fn check_components(&mut self, course: &[usize]) {
        if self.faculty.market.components(course[0]) == 1 {
            return;
        }
        let components = self.offered_by_component(course);
        let offered = components.concat();
        let Some(&first) = offered.first() else {
            return;
        };
        self.check_combinations(first, &components);
        self.check_blank_components(&offered);
        self.check_component_names(first, &components);
        self.check_repeated_credits(first, &offered);
    }

    /// The items with seats in each component, the main one first. A component may have none.
    fn offered_by_component(&self, course: &[usize]) -> Vec<Vec<usize>> {
        let mut components: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for &item in course {
            let offered = components
                .entry(&self.catalogue.components[item])
                .or_default();
            if self.faculty.sections[item].capacity > 0 {
                offered.push(item);
            }
        }
        components.into_values().collect()
    }

    fn check_combinations(&mut self, first: usize, components: &[Vec<usize>]) {
        let count = count_combinations(&self.faculty.market, components, &mut Vec::new());
        if count == 0 {
            let predicate = "cannot be taken: no sections of its course's components have seats \
                             and fit together. Check their capacities and times.";
            self.section_warning(first, "component", predicate);
        } else if count > MAX_COMBINATIONS {
            let predicate = format!(
                "is of a course that can be taken in more than {MAX_COMBINATIONS} ways. \
                 Tie its sections together with goes_with."
            );
            self.section_error(first, "component", &predicate);
        }
    }

    fn check_blank_components(&mut self, offered: &[usize]) {
        let sections = &self.faculty.sections;
        if let Some(&blank) = offered
            .iter()
            .find(|&&item| sections[item].component.is_empty())
        {
            let predicate = "has none, unlike others of its course, and was taken for the main \
                             one. Fill it in if it is not.";
            self.section_warning(blank, "component", predicate);
        }
    }

    /// An unknown name such as "Evening" may mark an alternative, and not a further requirement.
    fn check_component_names(&mut self, first: usize, components: &[Vec<usize>]) {
        let names: Vec<String> = components
            .iter()
            .filter_map(|items| items.first())
            .map(|&item| self.faculty.component(item))
            .collect();
        if !names.iter().all(|name| is_known_component(name)) {
            let predicate = format!(
                "is of a course from which a student gets one section each of: {}. \
                 Give one name to any that are alternatives.",
                quoted(&names.join(", "))
            );
            self.section_warning(first, "component", &predicate);
        }
    }

    /// Catalogues often repeat a course's credits on every row, but here they would add up.
    fn check_repeated_credits(&mut self, first: usize, offered: &[usize]) {
        let sections = &self.faculty.sections;
        let credits: HashSet<u32> = offered.iter().map(|&item| sections[item].credits).collect();
        if credits.len() == 1 && !credits.contains(&0) {
            let predicate = "has the same credits as the other components of its course, \
                             and they add up. Leave the others blank if they should count once.";
            self.section_warning(first, "credits", predicate);
        }
    }
}

/// Counts the ways of adding one section of each component to those `chosen`, so that all fit
/// together. It stops soon after passing [`MAX_COMBINATIONS`].
fn count_combinations(
    market: &Market,
    components: &[Vec<usize>],
    chosen: &mut Vec<usize>,
) -> usize {
    let Some((component, remaining)) = components.split_first() else {
        return 1;
    };
    let mut count = 0;
    for &item in component {
        if count > MAX_COMBINATIONS {
            break;
        }
        if chosen
            .iter()
            .all(|&other| market.check_pair(other, item).is_ok())
        {
            chosen.push(item);
            count += count_combinations(market, remaining, chosen);
            chosen.pop();
        }
    }
    count
}
