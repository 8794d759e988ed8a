//! Finds the students, courses, sections and bundles that a file names.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use allot_engine::Bundle;

use super::section::{Section, sections_by_course, sections_by_label};
use super::student::{Student, students_by_id};
use crate::cells::Parsed;
use crate::names::{fold, person_key};
use crate::problem::quoted;

/// How a rating names a section that has no name, in a course whose other sections do. A blank
/// would rate them all.
pub(crate) const UNNAMED_SECTION: &str = "(unnamed)";

/// Why a name or an e-mail address names no one student.
pub(crate) const FITS_SEVERAL_STUDENTS: &str =
    "fits several students. Write the id of the one who is meant.";

/// A label may hold plus signs itself, as `C++` does. One label spans at most this many of the
/// pieces between a bundle's separators, which bounds the work of splitting the bundle.
const MAX_PIECES_PER_LABEL: usize = 9;

/// The most leading zeros that a student's id is thought to have lost.
const MAX_LOST_ZEROS: usize = 9;

/// Keys that need not be unique. One that fits several students has `None`.
type Aliases = HashMap<String, Option<usize>>;

/// Looks up records by name. It returns positions, which are the engine's agents and items.
pub(crate) struct NameIndex<'a> {
    pub(crate) sections: &'a [Section],
    pub(crate) students: &'a [Student],
    agents_by_id: HashMap<String, usize>,
    /// The students by their e-mail addresses and names, and by [looser](Self::student_loosely)
    /// keys.
    agents_by_alias: OnceCell<Aliases>,
    agents_by_loose_key: OnceCell<Aliases>,
    /// A course is here under its folded code, and under its number too if that is unique.
    items_by_course: HashMap<String, Vec<usize>>,
    items_by_label: HashMap<String, usize>,
}

impl<'a> NameIndex<'a> {
    pub(crate) fn new(sections: &'a [Section], students: &'a [Student]) -> Self {
        let courses = sections_by_course(sections);
        let mut items_by_course = courses_by_unique_number(&courses);
        // Where one course's whole code is another's number, the whole code wins.
        items_by_course.extend(courses);
        Self {
            sections,
            students,
            agents_by_id: students_by_id(students),
            agents_by_alias: OnceCell::new(),
            agents_by_loose_key: OnceCell::new(),
            items_by_course,
            items_by_label: sections_by_label(sections),
        }
    }

    /// The student with this id, or else the only one with this e-mail address or name.
    pub(crate) fn student(&self, text: &str) -> Parsed<usize> {
        if let Some(&agent) = self.agents_by_id.get(&fold(text)) {
            return Ok(agent);
        }
        let aliases = self.agents_by_alias.get_or_init(|| {
            self.aliases(|student| {
                [&student.id, &student.email, &student.name].map(|text| person_key(text))
            })
        });
        match aliases.get(&person_key(text)) {
            Some(&Some(agent)) => Ok(agent),
            Some(None) => Err(FITS_SEVERAL_STUDENTS.into()),
            None => Err("is not in the students file. \
                         Spell it as there, leading zeros too, or add the student."
                .into()),
        }
    }

    /// The [student](Self::student), or else the only one whose id differs by its leading zeros or
    /// by the `.0` that some programs add to a number, or is what an e-mail address has before its
    /// `@`.
    pub(crate) fn student_loosely(&self, text: &str) -> Parsed<usize> {
        let key = |text: &str| {
            fold(text.split('@').next().unwrap_or(text))
                .trim_start_matches('0')
                .trim_end_matches(".0")
                .to_owned()
        };
        self.student(text).or_else(|reason| {
            let keys = self
                .agents_by_loose_key
                .get_or_init(|| self.aliases(|student| [key(&student.id), key(&student.email)]));
            let agent = keys.get(&key(text)).copied().flatten();
            // Two addresses that differ only in their domain may be two people's.
            let is_other_address =
                |agent: usize| text.contains('@') && key(&self.students[agent].email) == key(text);
            agent
                .filter(|&agent| !is_other_address(agent))
                .ok_or(reason)
        })
    }

    fn aliases<const N: usize>(&self, keys: impl Fn(&Student) -> [String; N]) -> Aliases {
        let mut aliases = Aliases::new();
        for (agent, student) in self.students.iter().enumerate() {
            for key in keys(student).into_iter().filter(|key| !key.is_empty()) {
                aliases
                    .entry(key)
                    .or_insert(Some(agent))
                    .take_if(|first| *first != agent);
            }
        }
        aliases
    }

    /// Whether this would be a student's id if it had more leading zeros.
    pub(crate) fn is_id_without_zeros(&self, id: &str) -> bool {
        (1..=MAX_LOST_ZEROS).any(|zeros| {
            let padded = "0".repeat(zeros) + &fold(id);
            self.agents_by_id.contains_key(&padded)
        })
    }

    /// The sections of the course with this code, of which there is at least one.
    pub(crate) fn course(&self, code: &str) -> Parsed<&[usize]> {
        match self.items_by_course.get(&fold(code)) {
            Some(items) => Ok(items),
            None => Err("is not in the courses file. Spell it as there, or add the course.".into()),
        }
    }

    /// The section with this name among those of a course. Spreadsheets drop leading zeros, so `1`
    /// finds `01` where nothing else could be meant.
    pub(crate) fn section(&self, course: &[usize], name: &str) -> Parsed<usize> {
        let name = if name == UNNAMED_SECTION { "" } else { name };
        let without_zeros = |name: &str| fold(name).trim_start_matches('0').to_owned();
        self.unique_section(course, name, fold)
            .or_else(|| self.unique_section(course, name, without_zeros))
            .ok_or_else(|| {
                let names: Vec<&str> = course
                    .iter()
                    .map(|&item| self.sections[item].section.as_str())
                    .collect();
                let names = quoted(&names.join(", "));
                format!("is not a section of this course, which has {names}. Write one.")
            })
    }

    /// The course's only section whose name equals `name` once both are normalised.
    fn unique_section(
        &self,
        course: &[usize],
        name: &str,
        normalise: fn(&str) -> String,
    ) -> Option<usize> {
        let wanted = normalise(name);
        let mut matches = course
            .iter()
            .filter(|&&item| normalise(&self.sections[item].section) == wanted);
        let first = *matches.next()?;
        matches.next().is_none().then_some(first)
    }

    /// Parses labels that are joined by plus signs. Codes may hold `/` and `+` themselves, so the
    /// text is split only where every part is a known label.
    pub(crate) fn bundle(&self, text: &str) -> Parsed<Bundle> {
        let text = fold(text);
        let mut splits = self.split_into_labels(&text, " + ");
        if splits.is_empty() {
            splits = self.split_into_labels(&text, "+");
        }
        match &splits[..] {
            [] => {
                let mut labels = text.split(" + ");
                let unknown = labels.find(|label| self.item(label).is_none());
                Err(format!(
                    "holds {}, which is not a section in the courses file. \
                     Write each as course/section, joined by \" + \".",
                    quoted(unknown.unwrap_or(&text))
                ))
            }
            [items] if BTreeSet::from_iter(items).len() < items.len() => {
                Err("names a section twice. Name each once.".into())
            }
            [items] => Ok(items.iter().copied().collect()),
            _ => Err("can be split into sections in two ways. \
                      Rename the course whose code holds a plus sign."
                .into()),
        }
    }

    /// The ways of cutting the text into known labels at some of its separators, each as a list of
    /// items. This is word segmentation by dynamic programming. Two ways are enough to show that
    /// the text is ambiguous, so no more are kept.
    fn split_into_labels(&self, text: &str, separator: &str) -> Vec<Vec<usize>> {
        let pieces: Vec<&str> = text.split(separator).collect();
        if pieces.len() > self.sections.len() * MAX_PIECES_PER_LABEL {
            return Vec::new();
        }
        // Entry n holds the ways of splitting the first n pieces.
        let mut prefix_splits: Vec<Vec<Vec<usize>>> = vec![vec![Vec::new()]];
        for end in 1..=pieces.len() {
            let mut splits = Vec::new();
            for start in end.saturating_sub(MAX_PIECES_PER_LABEL)..end {
                if !prefix_splits[start].is_empty()
                    && let Some(item) = self.item(pieces[start..end].join(separator).trim())
                {
                    for earlier_items in &prefix_splits[start] {
                        splits.push([earlier_items.as_slice(), &[item]].concat());
                    }
                }
            }
            splits.truncate(2);
            prefix_splits.push(splits);
        }
        prefix_splits.pop().unwrap_or_default()
    }

    /// The section with this folded label. A course's code alone will do if it has one section.
    fn item(&self, label: &str) -> Option<usize> {
        if let Some(&item) = self.items_by_label.get(label) {
            return Some(item);
        }
        if let Some(&[only]) = self.items_by_course.get(label).map(Vec::as_slice) {
            return Some(only);
        }
        let (code, name) = label.rsplit_once('/')?;
        let course = self.items_by_course.get(code.trim())?;
        self.section(course, name).ok()
    }
}

/// The sections of each course by its number alone (`101` for `art 101`), for the numbers that only
/// one course has. Where a catalogue has subjects in a column of their own, other files often give
/// only the number.
fn courses_by_unique_number(courses: &BTreeMap<String, Vec<usize>>) -> HashMap<String, Vec<usize>> {
    let mut by_number: HashMap<&str, Vec<&Vec<usize>>> = HashMap::new();
    for (code, items) in courses {
        if let Some((_, number)) = code.rsplit_once(' ')
            && number.starts_with(|c: char| c.is_ascii_digit())
        {
            by_number.entry(number).or_default().push(items);
        }
    }
    by_number
        .into_iter()
        .filter(|(_, courses)| courses.len() == 1)
        .map(|(number, courses)| (number.to_owned(), courses[0].clone()))
        .collect()
}
