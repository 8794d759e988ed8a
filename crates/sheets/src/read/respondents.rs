//! Makes a roster of those who have answered a form.

use super::records::Records;
use crate::cells::{parse_number, whole_number};
use crate::glossary::GlossaryTerm;
use crate::kind::Kind;
use crate::names::fold;
use crate::preferences::new_respondents;
use crate::problem::{Problem, quoted};
use crate::reading::Reading;
use crate::records::{NameIndex, Student};
use crate::shape::MAX_STUDENTS;
use crate::table::Table;

/// Adds those who have answered to a roster that is to be made of them.
pub(super) fn add_respondents(
    records: &mut Records,
    ratings: &Table,
    max_courses: Option<u32>,
    reading: &mut Reading,
) {
    let roster = NameIndex::new(&records.sections, &records.students);
    let mut added = new_respondents(ratings, &roster, &mut reading.problems);
    if added.is_empty() {
        return;
    }
    let file = &ratings.source.name;
    let students = &mut records.students;
    let limit = settle_max_courses(file, students, max_courses, reading);
    for student in &mut added {
        student.max_courses = limit;
    }
    students.extend(added);
    students.sort_by_cached_key(|student| fold(&student.id));
    if students.len() > MAX_STUDENTS {
        let message =
            format!("has more than {MAX_STUDENTS} students. Split it into several rounds.");
        reading.problems.push(Problem::error(file, message));
        students.truncate(MAX_STUDENTS);
    }
}

/// The most courses of each added student: the `given` number, or else the glossary's, or else what
/// the whole roster shares. Without a limit each would get all that they named, so if nothing says
/// what it is, it is asked.
fn settle_max_courses(
    file: &str,
    roster: &[Student],
    given: Option<u32>,
    reading: &mut Reading,
) -> Option<u32> {
    let answer = reading.glossary.meaning(Kind::Students, "max_courses", "");
    let answered = answer.and_then(|answer| whole_number(parse_number(answer)?).ok());
    let stated = given.or(answered);
    let typical = typical_student(roster);
    if let Some(answer) = answer
        && answered.is_none()
    {
        let message = format!(
            "{} is no number of courses. Write a whole number, such as 1.",
            quoted(answer)
        );
        reading.problems.push(max_courses_error(file, &message));
    } else if stated.is_none() && typical.is_none() {
        let message = "has students who are on no roster, \
                       so nothing says how many courses each of them gets. \
                       Give that number (--max-courses), or add a students file.";
        reading.problems.push(max_courses_error(file, message));
    }
    stated.or_else(|| typical?.max_courses)
}

/// The roster's first student, if all the others have the same limit, or the same lack of one.
fn typical_student(roster: &[Student]) -> Option<&Student> {
    let (first, others) = roster.split_first()?;
    let is_shared = others
        .iter()
        .all(|other| other.max_courses == first.max_courses);
    is_shared.then_some(first)
}

fn max_courses_error(file: &str, message: &str) -> Problem {
    Problem::error(file, message).asking(GlossaryTerm::of(Kind::Students, "max_courses", ""))
}
