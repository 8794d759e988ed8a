//! Makes a roster of those who answered a form.

use std::collections::{HashMap, HashSet};

use super::identity::{Clue, Identity};
use super::respondents::{id_in_class, meaning, means_nothing_said};
use crate::glossary::Topic;
use crate::names::{fold, nearest, person_key, words};
use crate::problem::{Problem, Problems, Severity, quoted_list};
use crate::records::{NameIndex, Student};
use crate::table::Table;

/// A shorter word that differs from another is a different name, and no misspelling.
const MIN_MISSPELLED_BYTES: usize = 5;

/// The students who answered and are not on the roster. With no roster that is all of them, and
/// with one it is none unless the glossary says to add them.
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
        Some("different students") => tell_apart(&mut students, &shared_ids),
        None if !shared_ids.is_empty() => {
            problems.push(namesakes_error(table, &students, shared_ids))
        }
        _ => {}
    }
    let mut seen = HashSet::new();
    students.retain(|student| {
        let is_new = seen.insert(person_key(&student.id));
        seen.insert(person_key(&student.email));
        is_new && !has_id(roster, &student.id)
    });
    students
}

/// Whether a student of the roster has this very id, and not merely such a name or address.
fn has_id(roster: &NameIndex, id: &str) -> bool {
    roster
        .student(id)
        .is_ok_and(|known| fold(&roster.students[known].id) == fold(id))
}

/// Gives those who share an address their names as ids, and those who share a name their classes.
fn tell_apart(students: &mut [Student], shared_ids: &HashSet<String>) {
    for student in students {
        if shared_ids.contains(&person_key(&student.id)) {
            student.id = if student.email.is_empty() {
                id_in_class(&student.name, &student.group)
            } else {
                student.name.clone()
            };
        }
    }
}

/// Asks whether the rows that share an id are of one student. Each id is listed once.
fn namesakes_error(
    table: &Table,
    students: &[Student],
    mut shared_ids: HashSet<String>,
) -> Problem {
    let mut ids: Vec<&str> = students.iter().map(|student| student.id.as_str()).collect();
    ids.retain(|id| shared_ids.remove(&person_key(id)));
    let message = format!(
        "has rows with the same name and another class, or the same address and another name: {}. \
         Say whether such rows are of one student or of different students.",
        quoted_list(ids)
    );
    table
        .header_problem(Severity::Error, message)
        .asking(table.question(Topic::Namesakes))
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
        let student = Student {
            id: meaning(table, first).to_owned(),
            name: text_of(&clues, "name"),
            email: text_of(&clues, "email"),
            group: group.to_owned(),
            ..Student::default()
        };
        // A file with a row for each wish names each student many times over.
        if students.last() != Some(&student) && !is_on_roster(table, roster, &clues, group) {
            students.push(student);
        }
    }
    students
}

/// The text of the first clue of this field, which is empty if there is none.
fn text_of(clues: &[Clue], field: &str) -> String {
    let clue = clues.iter().find(|clue| clue.field == field);
    clue.map(|clue| clue.text.to_string()).unwrap_or_default()
}

/// Whether a row's clues name a student of the roster. A name is not enough to make a new id or
/// address that of a student who is known.
fn is_on_roster(table: &Table, roster: &NameIndex, clues: &[Clue], group: &str) -> bool {
    let has_only_names = clues.iter().all(|clue| clue.field == "name");
    let is_known = |text: &str| roster.student_loosely(text).is_ok();
    clues
        .iter()
        .filter(|clue| has_only_names || clue.field != "name")
        .any(|clue| is_known(meaning(table, clue)) || is_known(&id_in_class(&clue.text, group)))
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

/// Whether one name may be a shorter or a misspelled form of the other.
fn may_be_one_name(a: &str, b: &str) -> bool {
    let (a, b) = (words(a), words(b));
    let is_within =
        |short: &[String], long: &[String]| short.iter().all(|word| is_among(word, long));
    is_within(&a, &b) || is_within(&b, &a)
}

/// Whether the word is one of the others, in full, cut short or misspelled.
fn is_among(word: &str, others: &[String]) -> bool {
    if others.iter().any(|other| other.starts_with(word)) {
        return true;
    }
    let spellings = others.iter().map(|other| (other.as_str(), ()));
    word.len() >= MIN_MISSPELLED_BYTES && nearest(word, spellings).is_some()
}
