//! Checks one section's seats, and the names in its `excludes` and `goes_with`.

use super::validator::Validator;
use crate::kind::Kind;
use crate::market::items::{MAX_PERIODS, period_names};
use crate::names::folded_names;
use crate::problem::quoted;

impl Validator<'_> {
    pub(super) fn check_section(&mut self, item: usize) {
        self.check_seats(item);
        self.check_excludes(item);
        self.check_goes_with(item);
    }

    /// Named periods cannot be compared with clock times.
    pub(super) fn check_periods(&mut self) {
        let sections = &self.faculty.sections;
        if period_names(sections).len() > MAX_PERIODS {
            let message =
                format!("has more than {MAX_PERIODS} named periods. Give their days and times.");
            self.file_error(Kind::Courses, message);
        }
        if let Some(item) = sections
            .iter()
            .position(|section| !section.periods.is_empty())
            && sections.iter().any(|section| !section.meetings.is_empty())
        {
            let predicate = "has a named period, which never clashes with the clock times that \
                             other sections have. Give all sections periods, or all of them times.";
            self.section_warning(item, "periods", predicate);
        }
    }

    fn check_seats(&mut self, item: usize) {
        let section = &self.faculty.sections[item];
        let rules = &self.faculty.market.items()[item];
        let capacity = section.capacity;
        let reserved: u64 = rules
            .reserved
            .iter()
            .map(|&(_, seats)| u64::from(seats))
            .sum();
        if reserved > u64::from(capacity) {
            let predicate = format!(
                "has {reserved} seats reserved of {capacity}. Reserve fewer, or raise its capacity."
            );
            self.section_error(item, "reserved", &predicate);
        }
        // A cross-listed section can reach its minimum with the students of its other codes.
        if section.min_size > capacity && rules.class.is_empty() {
            let predicate = "needs more students than it has seats, and will be cancelled. \
                             Lower its minimum size if it should run.";
            self.section_warning(item, "min_size", predicate);
        }
    }

    fn check_excludes(&mut self, item: usize) {
        for name in folded_names(&self.faculty.sections[item].excludes) {
            if self.catalogue.sections_named(&name).is_empty() {
                let predicate = format!(
                    "excludes {}, which is not in the catalogue. \
                     Spell it as there, and separate several with \";\".",
                    quoted(&name)
                );
                self.section_warning(item, "excludes", &predicate);
            }
        }
    }

    fn check_goes_with(&mut self, item: usize) {
        for name in folded_names(&self.faculty.sections[item].goes_with) {
            if self.catalogue.linked_section(item, &name).is_none() {
                let predicate = format!(
                    "goes with {}, which is no section of another component of its course. \
                     Name such sections, separated by \";\".",
                    quoted(&name)
                );
                self.section_error(item, "goes_with", &predicate);
            }
        }
    }
}
