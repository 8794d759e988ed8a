//! A section of a course, as the catalogue describes it.

use std::collections::{BTreeMap, HashMap};

use allot_engine::Meeting;
use jiff::civil::Date;

use crate::cells::{EVERY_DAY, Notation, parse_periods};
use crate::names::{fold, section_label};

/// The folded names by which catalogues say that a section runs for the whole term.
const FULL_TERM_NAMES: [&str; 6] = [
    "",
    "full",
    "full term",
    "full semester",
    "regular",
    "regular academic session",
];

/// One section of a course. Text that the catalogue does not give is blank.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Section {
    /// The course's code, such as `ART 101`.
    pub course: String,
    /// The section's name within its course, such as `01`.
    pub section: String,
    /// The title that students see.
    pub title: String,
    /// The number of seats.
    pub capacity: u32,
    /// The credits that the section earns, in thousandths.
    pub credits: u32,
    /// The weekly meetings.
    pub meetings: Vec<Meeting>,
    /// The part of the term in which the section runs, such as `First half`.
    pub part_of_term: String,
    /// The first day on which the section runs.
    pub start_date: Option<Date>,
    /// The last day on which the section runs.
    pub end_date: Option<Date>,
    /// The component of its course, such as `Lab`. A student takes one section of each.
    pub component: String,
    /// The groups of students to whom the section is open, separated by `;`. Blank is everybody.
    pub groups: String,
    /// The sections of the course's other components that it may be taken with, separated by `;`.
    pub goes_with: String,
    /// Seats that are kept for groups, each as `group: seats`, separated by `;`.
    pub reserved: String,
    /// The sections or courses that are the same class as this, or a name that they all give,
    /// separated by `;`.
    pub cross_list: String,
    /// The courses or sections that nobody may take beside this one, separated by `;`.
    pub excludes: String,
    /// The number of seats in this section and those cross-listed with it, together.
    pub shared_capacity: Option<u32>,
    /// The fewest students with which the section runs.
    pub min_size: u32,
    /// The named periods or blocks in which the section meets, in a timetable that has no clock
    /// times. They are separated by `;`, and each may follow its days: `A`, or `Mon Wed 3; Fri 4`.
    pub periods: String,
}

impl Section {
    /// `course/section`, or the course's code alone where the section has no name.
    pub fn label(&self) -> String {
        section_label(&self.course, &self.section)
    }

    /// The key by which a catalogue is sorted, which keeps a course's sections together.
    pub fn sort_key(&self) -> (String, String) {
        (fold(&self.course), fold(&self.section))
    }

    /// What is kept of a section that has left the catalogue: its description, with no seats and
    /// no rule that binds any other section.
    pub fn withdrawn(&self) -> Self {
        Self {
            course: self.course.clone(),
            section: self.section.clone(),
            title: self.title.clone(),
            credits: self.credits,
            meetings: self.meetings.clone(),
            periods: self.periods.clone(),
            part_of_term: self.part_of_term.clone(),
            start_date: self.start_date,
            end_date: self.end_date,
            groups: self.groups.clone(),
            ..Self::default()
        }
    }

    /// The days on which the section meets in each of its named periods, by the period's name. The
    /// days are a bit mask as in [`Meeting::days`], with all seven set if the period names none.
    pub fn named_periods(&self) -> BTreeMap<String, u8> {
        parse_periods(&self.periods, EVERY_DAY, Notation::default()).unwrap_or_default()
    }

    pub(crate) fn is_for_full_term(&self) -> bool {
        FULL_TERM_NAMES.contains(&fold(&self.part_of_term).as_str())
    }

    /// Whether the section has a first day, a last day, or both.
    pub(crate) fn has_dates(&self) -> bool {
        self.start_date.is_some() || self.end_date.is_some()
    }
}

/// The positions of each course's sections, by the course's folded code.
pub(crate) fn sections_by_course(sections: &[Section]) -> BTreeMap<String, Vec<usize>> {
    let mut courses: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for (item, section) in sections.iter().enumerate() {
        courses.entry(fold(&section.course)).or_default().push(item);
    }
    courses
}

/// The position of each section, by its folded label.
pub(crate) fn sections_by_label(sections: &[Section]) -> HashMap<String, usize> {
    let labels = sections.iter().map(|section| fold(&section.label()));
    labels.zip(0..).collect()
}
