//! Reads the catalogue, the roster and the lists, from which a faculty is built.

use crate::kind::Kind;
use crate::market::Faculty;
use crate::problem::Problem;
use crate::reading::Reading;
use crate::records::parse::{
    PreviousAllocation, read_courses, read_list, read_previous, read_students,
};
use crate::records::{Lists, NameIndex, Section, Student};
use crate::source::{Source, find_source};

/// The records from which a faculty is built. Each file that is read replaces its part of them.
#[derive(Default)]
pub(super) struct Records {
    pub(super) sections: Vec<Section>,
    pub(super) students: Vec<Student>,
    lists: Lists,
}

impl Records {
    pub(super) fn of(faculty: &Faculty) -> Self {
        Self {
            sections: faculty.sections().to_vec(),
            students: faculty.students().to_vec(),
            lists: faculty.lists().clone(),
        }
    }

    pub(super) fn read_catalogue_and_roster(&mut self, sources: &[Source], reading: &mut Reading) {
        if let Some(source) = find_source(sources, Kind::Courses) {
            self.sections = read_courses(source, &self.sections, reading);
        }
        if let Some(source) = find_source(sources, Kind::Students) {
            self.students = read_students(source, &self.students, reading);
        }
    }

    /// Whether errors have left the catalogue empty, or a roster that was handed in.
    pub(super) fn is_unreadable(&self, sources: &[Source], problems: &[Problem]) -> bool {
        let lacks_roster =
            self.students.is_empty() && find_source(sources, Kind::Students).is_some();
        let lacks_records = self.sections.is_empty() || lacks_roster;
        lacks_records && problems.iter().any(Problem::is_error)
    }

    /// Gives this limit to each student who has none.
    pub(super) fn fill_in_max_courses(&mut self, max_courses: Option<u32>) {
        for student in &mut self.students {
            student.max_courses = student.max_courses.or(max_courses);
        }
    }

    /// Reads the files that pair students with sections, and returns the previous allocation if it
    /// is among them.
    pub(super) fn read_lists(
        &mut self,
        sources: &[Source],
        reading: &mut Reading,
    ) -> Option<PreviousAllocation> {
        let index = NameIndex::new(&self.sections, &self.students);
        for kind in Lists::KINDS {
            if let Some(source) = find_source(sources, kind)
                && let Some(list) = self.lists.of_mut(kind)
            {
                *list = read_list(source, &index, reading);
            }
        }
        let source = find_source(sources, Kind::Previous)?;
        Some(read_previous(source, &index, reading))
    }

    pub(super) fn into_faculty(self) -> Result<Faculty, Problem> {
        Faculty::with_lists(self.sections, self.students, self.lists)
            .map_err(|cause| Problem::error(Kind::Courses.name(), cause.to_string()))
    }
}
