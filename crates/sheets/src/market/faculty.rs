//! A round's records together with the market that they make.

use allot_engine::{Agent, Bundle, Error, Item, Market};

use super::catalogue::Catalogue;
use super::items::items;
use crate::kind::Kind;
use crate::names::{fold, folded_names};
use crate::problem::quoted;
use crate::records::components::{LECTURE, component_name};
use crate::records::{Entry, Lists, NameIndex, Section, Student, students_by_id};

/// What a faculty, school or department brings to a round: its catalogue, its roster and the lists
/// that pair them, with the engine's [`Market`] for them.
///
/// A section's position is its item in the market, and a student's position is their agent.
#[derive(Clone, Debug)]
pub struct Faculty {
    pub(super) sections: Vec<Section>,
    pub(super) students: Vec<Student>,
    pub(super) lists: Lists,
    pub(super) market: Market,
}

impl Faculty {
    /// A faculty with no eligibility list and no placements.
    pub fn new(sections: Vec<Section>, students: Vec<Student>) -> Result<Self, Error> {
        Self::with_lists(sections, students, Lists::default())
    }

    /// Builds the market. The lists are sorted, and lose their repeats and the placements of
    /// students who are not on the roster.
    ///
    /// Rules that cannot hold are not an error here. [`Faculty::validate`] reports them.
    pub fn with_lists(
        sections: Vec<Section>,
        students: Vec<Student>,
        mut lists: Lists,
    ) -> Result<Self, Error> {
        let catalogue = Catalogue::new(&sections);
        let mut items = items(&catalogue);
        let mut agents: Vec<Agent> = students.iter().map(agent).collect();

        let agents_by_id = students_by_id(&students);
        let agent_of = |entry: &Entry| agents_by_id.get(&fold(&entry.student)).copied();
        lists.placements.retain(|entry| agent_of(entry).is_some());
        lists.sort_and_deduplicate();
        for entry in &lists.eligibility {
            restrict(&mut items, &catalogue, entry, agent_of(entry));
        }
        for entry in &lists.placements {
            if let Some(agent) = agent_of(entry)
                && let Some(item) = catalogue.section(&entry.label())
            {
                agents[agent].placed = agents[agent].placed.union(&Bundle::from_iter([item]));
            }
        }
        Ok(Self {
            market: Market::new(items, agents)?,
            sections,
            students,
            lists,
        })
    }

    /// A faculty with this one's lists, and another catalogue and roster.
    pub fn with_rows(&self, sections: Vec<Section>, students: Vec<Student>) -> Result<Self, Error> {
        Self::with_lists(sections, students, self.lists.clone())
    }

    /// The catalogue, indexed by item.
    pub fn sections(&self) -> &[Section] {
        &self.sections
    }

    /// The roster, indexed by agent.
    pub fn students(&self) -> &[Student] {
        &self.students
    }

    /// The eligibility list and the placements.
    pub fn lists(&self) -> &Lists {
        &self.lists
    }

    /// The same sections, students and rules in the engine's terms.
    pub fn market(&self) -> &Market {
        &self.market
    }

    /// The section with this label, or the only section of the course with this code.
    pub fn item(&self, label: &str) -> Option<usize> {
        match self.name_index().bundle(label).ok()?.items() {
            &[item] => Some(item),
            _ => None,
        }
    }

    /// The bundle as files spell it: its sections' labels, joined by ` + `.
    pub fn label(&self, bundle: &Bundle) -> String {
        let labels: Vec<String> = bundle
            .iter()
            .map(|item| self.sections[item].label())
            .collect();
        labels.join(" + ")
    }

    /// The item's component in lower case, such as `lab`. It is `lecture` if none is given.
    pub fn component(&self, item: usize) -> String {
        component_name(&self.sections[item].component).unwrap_or_else(|| LECTURE.to_owned())
    }

    /// Parses entries for the list of this kind, as a person types them into a form.
    ///
    /// `ids` are separated by commas, semicolons or lines. `sections` are joined by ` + `, or for
    /// eligibility may be a whole course. The error is a sentence that says what to correct.
    pub fn entries(&self, kind: Kind, ids: &str, sections: &str) -> Result<Vec<Entry>, String> {
        let index = self.name_index();
        let names = course_and_section_names(&index, kind, sections)?;
        // An id may hold a comma itself, so the whole text is tried first.
        let ids: Vec<&str> = if index.student(ids).is_ok() {
            vec![ids]
        } else {
            ids.split([',', ';', '\n']).collect()
        };
        let mut entries = Vec::new();
        for id in ids.into_iter().map(str::trim).filter(|id| !id.is_empty()) {
            let agent = index
                .student(id)
                .map_err(|_| format!("No student in this round has the id {}.", quoted(id)))?;
            entries.extend(names.iter().map(|&(course, section)| Entry {
                course: course.to_owned(),
                section: section.to_owned(),
                student: self.students[agent].id.clone(),
            }));
        }
        if entries.is_empty() {
            return Err("Give at least one student's id.".to_owned());
        }
        Ok(entries)
    }

    pub(crate) fn name_index(&self) -> NameIndex<'_> {
        NameIndex::new(&self.sections, &self.students)
    }
}

fn agent(student: &Student) -> Agent {
    let mut agent = Agent::default();
    agent.groups = folded_names(&student.group);
    agent.max_items = student.max_courses;
    agent.max_credits = student.max_credits;
    agent.priority = student.priority.unwrap_or(1.0);
    agent
}

/// Opens the sections of an eligibility entry only to listed students, and lists its `agent`. The
/// sections are restricted even if the entry's student is not on the roster.
fn restrict(items: &mut [Item], catalogue: &Catalogue, entry: &Entry, agent: Option<usize>) {
    for item in catalogue.sections_named(&fold(&entry.label())) {
        items[item].listed.get_or_insert_default().extend(agent);
    }
}

/// The course's code and the section's name, as the catalogue spells them, of each section in the
/// text. A whole course in an eligibility list has a blank for the section.
fn course_and_section_names<'a>(
    index: &NameIndex<'a>,
    kind: Kind,
    text: &str,
) -> Result<Vec<(&'a str, &'a str)>, String> {
    let sections = index.sections;
    if kind == Kind::Eligibility
        && let Ok(course) = index.course(text)
    {
        return Ok(vec![(&sections[course[0]].course, "")]);
    }
    let bundle = index
        .bundle(text)
        .map_err(|reason| format!("{} {reason}", quoted(text)))?;
    Ok(bundle
        .iter()
        .map(|item| &sections[item])
        .map(|section| (section.course.as_str(), section.section.as_str()))
        .collect())
}
