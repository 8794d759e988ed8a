//! Reads the file of ratings, in Allot's own form or as a form tool has saved it.
//!
//! | module | finds |
//! | --- | --- |
//! | `identity` | the columns that say who answered |
//! | `respondents` | the student of each row |
//! | `roster` | the students that a roster lacks |
//! | `course_names` | the course that a cell or a header names |
//! | `roles` | the columns that hold choices, and those that stand for a course |
//! | `grids` | the question that holds the wishes, where several are asked about each course |
//! | `lists` | the courses in a cell that names several, and whether their order matters |
//! | `scale`, `direction` | the rating that a number or a word stands for, and which end is best |
//! | `long`, `wide` | the wishes in a file with a row for each, or a row for each student |
//! | `submissions` | which of a student's submissions counts |
//! | `wishes` | each student's ratings, from their wishes |
//! | `discovery` | the courses that a form names, where there is no catalogue |

mod course_names;
mod direction;
mod discovery;
mod grids;
mod identity;
mod lists;
mod long;
mod respondents;
mod roles;
mod roster;
mod scale;
mod submissions;
mod wide;
mod wishes;

pub use discovery::courses_named_in;
pub(crate) use roster::new_respondents;

use allot_engine::Answers;

use crate::reading::Reading;
use crate::records::NameIndex;
use crate::table::Table;
use course_names::CourseNames;
use identity::Identity;
use respondents::Respondents;

/// Returns each student's answers, with only their ratings filled in.
pub(crate) fn read_ratings(
    mut table: Table,
    index: &NameIndex,
    reading: &mut Reading,
) -> Vec<Answers> {
    let names = CourseNames::new(index, reading.glossary);
    let identity = Identity::find(&table, index);
    let respondents = Respondents::new(&identity, index);
    let timestamps = submissions::timestamp_columns(&table);
    let is_long = long::recognise(&mut table, &names);
    identity.label(&mut table, is_long);
    for &position in &timestamps {
        table.header.assign(position, "timestamp");
    }

    let problems = &mut reading.problems;
    let (mut wishes, readings) = if is_long {
        let wishes = long::read(&table, &respondents, &names, problems);
        (wishes, Vec::new())
    } else {
        wide::read(&mut table, &respondents, &names, problems)
    };
    let resubmissions = submissions::keep_latest(&table, &timestamps, index, &mut wishes, is_long);
    problems.extend(resubmissions);
    // A wish with no sections has served its purpose, which was to mark a submission.
    wishes.retain(|wish| !wish.items.is_empty());
    let answers = wishes::into_ratings(&table, index, wishes, problems);
    let preview = table.preview_with(|position| readings.get(position).cloned().flatten());
    reading.previews.push(preview);
    answers
}
