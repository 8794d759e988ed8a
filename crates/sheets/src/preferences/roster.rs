//! Makes a roster of those who answered a form.

use std::collections::{HashMap, HashSet};

use super::identity::{Clue, Identity};
use super::respondents::{id_in_class, meaning, means_nothing_said};
use crate::glossary::Topic;
use crate::names::{fold, nearest, person_key, words};
use crate::problem::{Problems, Severity, quoted_list};
use crate::records::{NameIndex, Student};
use crate::table::Table;

/// The students who answered and are not on the roster. With no roster that is all of them, and with
/// one it is none unless the glossary says to add them.
pub(crate) fn new_respondents(
    table: &Table,
    roster: &NameIndex,
    problems: &mut Problems,
) -> Vec<Student> {
    let adds = table.answer(Topic::UnknownStudents).as_deref() == Some("add");
    if !adds && !roster.students.is_empty() {
        return Vec::new();
    }
    let mut students = unknown_respondents(table, roster);
    let shared_ids = shared_ids(&students);
    match table.answer(Topic::Namesakes).as_deref() {
        Some("different students") => {
            for student in students
                .iter_mut()
                .filter(|student| shared_ids.contains(&person_key(&student.id)))
            {
                student.id = if student.email.is_empty() {
                    id_in_class(&student.name, &student.group)
                } else {
                    student.name.clone()
                };
            }
        }
        None if !shared_ids.is_empty() => {
            let mut ids: Vec<&str> = students.iter().map(|student| student.id.as_str()).collect();
            let mut unlisted = shared_ids;
            ids.retain(|id| unlisted.remove(&person_key(id)));
            let message = format!(
                "has rows with the same name and another class, or the same address and another name: {}. \
                 Say whether such rows are of one student or of different students.",
                quoted_list(ids)
            );
            problems.push(
                table
                    .header_problem(Severity::Error, message)
                    .asking(table.question(Topic::Namesakes)),
            );
        }
        _ => {}
    }
    let mut seen = HashSet::new();
    students.retain(|student| {
        let is_new = seen.insert(person_key(&student.id));
        seen.insert(person_key(&student.email));
        is_new
            && roster
                .student(&student.id)
                .ok()
                .is_none_or(|known| fold(&roster.students[known].id) != fold(&student.id))
    });
    students
}

/// A student for each row that is of nobody on the roster, so that one may come several times.
fn unknown_respondents(table: &Table, roster: &NameIndex) -> Vec<Student> {
    let identity = Identity::find(table, roster);
    let group_column = Identity::group_column(table);
    let mut students = Vec::new();
    for index in table.indices().filter(|&index| !table.has_lone_cell(index)) {
        let row = &table.rows()[index];
        let clues = identity.clues(row);
        let Some(first) = clues
            .first()
            .filter(|first| !means_nothing_said(table, first))
        else {
            continue;
        };
        let group = group_column.map_or("", |position| row.cell(position));
        // A name is not enough to make a new id or address that of a student who is known.
        let is_known = |clue: &Clue| {
            let texts = [meaning(table, clue), &id_in_class(&clue.text, group)];
            (clue.field != "name" || first.field == "name")
                && texts
                    .iter()
                    .any(|text| roster.student_loosely(text).is_ok())
        };
        let cell = |field: &str| {
            clues
                .iter()
                .find(|clue| clue.field == field)
                .map(|clue| clue.text.to_string())
        };
        let student = Student {
            id: meaning(table, first).to_owned(),
            name: cell("name").unwrap_or_default(),
            email: cell("email").unwrap_or_default(),
            group: group.to_owned(),
            ..Student::default()
        };
        // A file with a row for each wish names each student many times over.
        if students.last() != Some(&student) && !clues.iter().any(is_known) {
            students.push(student);
        }
    }
    students
}

/// The ids that several people may have: a parent's address, or a name that two classes have.
fn shared_ids(students: &[Student]) -> HashSet<String> {
    let mut firsts: HashMap<String, &Student> = HashMap::new();
    let mut shared = HashSet::new();
    for student in students {
        let first = *firsts.entry(person_key(&student.id)).or_insert(student);
        let is_other = if student.id == student.email {
            !may_be_one_name(&first.name, &student.name)
        } else {
            student.id == student.name
                && !first.group.is_empty()
                && !student.group.is_empty()
                && fold(&first.group) != fold(&student.group)
        };
        if is_other {
            shared.insert(person_key(&student.id));
        }
    }
    shared
}

/// Whether each word of one name is in the other, in full, cut short or misspelled.
fn may_be_one_name(a: &str, b: &str) -> bool {
    let is_within = |short: &str, long: &str| {
        let long = words(long);
        words(short).iter().all(|word| {
            let spellings = long.iter().map(|other| (other.as_str(), ()));
            long.iter().any(|other| other.starts_with(word))
                || (word.len() > 4 && nearest(word, spellings).is_some())
        })
    };
    is_within(a, b) || is_within(b, a)
}
