//! Finds the mistakes that no single row shows: rules that name nothing, bind nobody, or cannot all
//! hold.

mod components;
mod cross_listing;
mod lists;
mod roster;
mod sections;
mod validator;

use super::cross_listing::cross_listed_classes;
use super::faculty::Faculty;
use crate::problem::Problems;
use validator::Validator;

impl Faculty {
    /// Checks the rules of the catalogue, the roster and the lists against one another.
    ///
    /// The problems have no row. Each has the [name of a kind](crate::Kind::name) for its file,
    /// since a faculty does not know what its files were called.
    pub fn validate(&self) -> Problems {
        let mut validator = Validator::new(self);
        for (item, section) in self.sections.iter().enumerate() {
            if section.capacity > 0 {
                validator.check_section(item);
                validator.check_cross_list(item);
            }
        }
        for class in cross_listed_classes(&validator.catalogue) {
            validator.check_class(&class);
        }
        for course in validator.catalogue.courses.clone().values() {
            validator.check_components(course);
        }
        if !self.sections.is_empty() && !self.students.is_empty() {
            validator.check_against_roster();
        }
        validator.check_periods();
        validator.check_eligibility();
        validator.check_placements();
        validator.problems
    }
}
