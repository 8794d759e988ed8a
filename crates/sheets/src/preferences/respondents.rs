//! Finds the student who gave each row's answers.

use std::cell::Cell;

use super::course_names::means_nothing;
use super::identity::{Clue, Identity};
use crate::cells::Parsed;
use crate::glossary::{ANY_HEADER, GlossaryTerm, Question, Topic};
use crate::kind::Kind;
use crate::names::nearest;
use crate::problem::{Problem, Severity, quoted};
use crate::records::{FITS_SEVERAL_STUDENTS, NameIndex};
use crate::table::{Row, Table};

/// Finding a near miss takes a pass over the roster, so only this many are looked for.
const MAX_SUGGESTIONS: usize = 20;

/// What the glossary says that a clue means, or else its own text.
pub(super) fn meaning<'a>(table: &'a Table, clue: &'a Clue) -> &'a str {
    definition(table, clue).unwrap_or(&clue.text)
}

/// Whether the glossary says that the clue is nobody's.
pub(super) fn means_nothing_said(table: &Table, clue: &Clue) -> bool {
    definition(table, clue).is_some_and(means_nothing)
}

fn definition<'a>(table: &'a Table, clue: &Clue) -> Option<&'a str> {
    table.glossary.meaning(Kind::Ratings, "student", &clue.text)
}

/// The id of a student who is known only by a name that one in another class has too.
pub(super) fn id_in_class(name: &str, class: &str) -> String {
    format!("{name} ({class})")
}

/// Looks up the students of a form's rows.
pub(super) struct Respondents<'a> {
    pub(super) identity: &'a Identity,
    pub(super) roster: &'a NameIndex<'a>,
    suggestions_left: Cell<usize>,
}

impl<'a> Respondents<'a> {
    pub(super) fn new(identity: &'a Identity, roster: &'a NameIndex<'a>) -> Self {
        Self {
            identity,
            roster,
            suggestions_left: Cell::new(MAX_SUGGESTIONS),
        }
    }

    /// The error for a file in which no column says who answered.
    pub(super) fn anonymity_error(&self, table: &Table) -> Option<Problem> {
        let message = "has no column named student, and none that says who answered. \
                       Say which column holds the students' ids, e-mail addresses or names.";
        let question = Question::from(GlossaryTerm::header(Kind::Ratings, ANY_HEADER));
        let error = table
            .header_problem(Severity::Error, message)
            .asking(question.suggesting(Some("student")));
        self.identity.is_empty().then_some(error)
    }

    /// The row's student. `None` if the row is to be left out, or if an error has been recorded.
    /// Where `is_typed`, students have filled in the cells themselves, which must then agree.
    pub(super) fn student(&self, row: &mut Row, is_typed: bool) -> Option<usize> {
        let table = row.table;
        let clues = self.identity.clues(&table.rows()[row.index]);
        let Some(first) = clues.first() else {
            row.error("student", "is blank. Fill it in, or delete the row.");
            return None;
        };
        if means_nothing_said(table, first) {
            row.describe(|| "Left out, as the glossary says".to_owned());
            return None;
        }
        let index = row.index;
        let look_up = |clue: &Clue| self.look_up(table, index, clue, is_typed);
        let mut known = clues
            .iter()
            .filter_map(|clue| Some((clue, look_up(clue).ok()?)));
        let Some((clue, student)) = known.next() else {
            self.report_unknown(row, &clues, &look_up(first).err()?);
            return None;
        };
        let must_agree = is_typed && definition(table, clue).is_none();
        if must_agree && let Some((other_clue, other)) = known.find(|&(_, other)| other != student)
        {
            self.report_disagreement(row, [clue, other_clue], [student, other]);
            return None;
        }
        if clue.field == "name" && first.field != "name" {
            self.warn_of_match_by_name(row, first, student);
        }
        Some(student)
    }

    /// The student whom a clue in the row at this index names. A file in Allot's own form must name
    /// them exactly.
    fn look_up(&self, table: &Table, index: usize, clue: &Clue, is_typed: bool) -> Parsed<usize> {
        let text = meaning(table, clue);
        if table.has_own_names && !is_typed {
            return self.roster.student(text);
        }
        self.roster.student_loosely(text).or_else(|reason| {
            let id = id_in_class(&clue.text, table.raw(index, "group"));
            self.roster.student(&id).or(Err(reason))
        })
    }

    fn id(&self, student: usize) -> &str {
        &self.roster.students[student].id
    }

    /// Records that two clues of the row name different students, and asks who answered.
    fn report_disagreement(&self, row: &mut Row, [clue, other]: [&Clue; 2], students: [usize; 2]) {
        let message = format!(
            "{} and {} are different students. Correct one of them, or say who answered.",
            quoted(&clue.text),
            quoted(&other.text)
        );
        let ids = students.map(|student| self.id(student));
        let question = Question::from(row.term("student", &clue.text)).with_options(ids);
        row.ask("student", message, question);
    }

    /// Warns that the row's id or address is unknown, unless it is one that several students share.
    fn warn_of_match_by_name(&self, row: &mut Row, unknown: &Clue, student: usize) {
        if self.roster.student(&unknown.text) == Err(FITS_SEVERAL_STUDENTS.into()) {
            return;
        }
        let message = format!(
            "{} is not in the students file, so the row was taken for {} by its name.",
            quoted(&unknown.text),
            quoted(self.id(student))
        );
        row.warn("student", message);
    }

    /// Records that no clue names a student: as an error, unless such rows are to be left out.
    fn report_unknown(&self, row: &mut Row, clues: &[Clue], reason: &str) {
        let text = &clues[0].text;
        if row.table.answer(Topic::UnknownStudents).as_deref() == Some("leave out") {
            row.warn(
                "student",
                format!(
                    "{} is not in the students file, and was left out.",
                    quoted(text)
                ),
            );
            return row.describe(|| "Left out, since the student is not on the roster".to_owned());
        }
        let suggestion = if reason == FITS_SEVERAL_STUDENTS {
            None
        } else {
            self.near_miss(clues)
        };
        let hint = suggestion.map(|id| format!(" The nearest is {}.", quoted(id)));
        let message = format!("{} {reason}{}", quoted(text), hint.unwrap_or_default());
        let error = row
            .table
            .row_problem(Severity::Error, row.index, message)
            .in_column("student");
        let question = Question::from(row.term("student", text)).suggesting(suggestion);
        row.problems.push(
            error
                .asking(question)
                .asking(row.table.question(Topic::UnknownStudents)),
        );
    }

    /// The id of the student whose name, or else whose address or id, is nearest to the row's.
    fn near_miss(&self, clues: &[Clue]) -> Option<&'a str> {
        self.suggestions_left
            .set(self.suggestions_left.get().checked_sub(1)?);
        // Addresses share their domain, which would make them all alike.
        let local_part = |text: &'a str| text.split('@').next().unwrap_or(text);
        clues.iter().rev().find_map(|clue| {
            let spellings = self.roster.students.iter().map(|student| {
                let spelling = match clue.field {
                    "name" if !student.name.is_empty() => &student.name,
                    "email" if !student.email.is_empty() => &student.email,
                    _ => &student.id,
                };
                (local_part(spelling), student.id.as_str())
            });
            nearest(clue.text.split('@').next()?, spellings)
        })
    }
}
