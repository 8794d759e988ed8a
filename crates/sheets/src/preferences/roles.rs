//! Tells what each column of a form with a row for each student holds, by its header and its cells.

use std::collections::HashSet;

use super::course_names::{CourseNames, Fit, Found, Items};
use super::lists::courses_in;
use super::scale::is_mark;
use crate::cells::{MAX_RANK, parse_ordinal, rank_named_in};
use crate::columns::Sample;
use crate::glossary::{GlossaryTerm, HEADER, Question};
use crate::kind::{CHOICE_FIELDS, Kind};
use crate::names::{fold, has_letter};
use crate::problem::{Problem, Problems, Severity, quoted, quoted_list};
use crate::table::Table;
use crate::vocabulary::FORMS;

/// A column with more different answers than this, which are no numbers, is free text.
const MAX_SCALE_WORDS: usize = 12;

/// This many of a column's answers show whether it names courses.
const MAX_JUDGED_CELLS: usize = 60;

/// What a column holds.
#[derive(Clone, PartialEq)]
pub(super) enum Role {
    /// The course of this rank, or several that tie.
    Choice(u32),
    /// Courses that come after all the ranked choices.
    Reserve,
    /// One course or a list, with no rank stated.
    List,
    /// Courses that the student must not be given.
    Refused,
    /// Ranks, points or words for these sections.
    Course(Items),
}

/// A header, as a question and the option of a grid that the column is for.
pub(super) struct Caption<'a> {
    pub(super) question: &'a str,
    pub(super) option: Option<&'a str>,
}

impl<'a> Caption<'a> {
    /// Splits `Question [Option]`, as Google Forms writes it, or `Question - Option`, as Qualtrics
    /// does.
    pub(super) fn of(text: &'a str) -> Self {
        let bracketed = text
            .strip_suffix(']')
            .and_then(|rest| rest.split_once(" [").or(rest.split_once('[')));
        match bracketed.or_else(|| text.split_once(" - ")) {
            Some((question, option)) => Self {
                question: question.trim(),
                option: Some(option.trim()),
            },
            None => Self {
                question: text,
                option: None,
            },
        }
    }

    /// The rank of the choice that the column asks for.
    pub(super) fn rank(&self) -> Option<u32> {
        let of_option = |option: &str| {
            parse_ordinal(option)
                .or_else(|| rank_named_in(option))
                .or_else(|| {
                    option
                        .trim_start_matches('#')
                        .parse()
                        .ok()
                        .filter(|rank| (1..=MAX_RANK).contains(rank))
                })
        };
        let is_aside = FORMS.mentions(self.question, "aside")
            && self
                .question
                .split(' ')
                .take(4)
                .any(|word| FORMS.means(word, "aside"));
        let of_question = || parse_ordinal(self.question).or_else(|| rank_named_in(self.question));
        self.option
            .and_then(of_option)
            .or_else(of_question)
            .filter(|_| !is_aside)
    }
}

/// The role of each column that the header has not already given a field.
pub(super) fn find_roles(
    table: &Table,
    names: &CourseNames,
    problems: &mut Problems,
) -> Vec<Option<Role>> {
    let columns: Vec<Option<Column>> = (0..table.header.captions.len())
        .map(|position| Column::of(table, position))
        .collect();
    let mut roles: Vec<Option<Role>> = columns
        .iter()
        .map(|column| column.as_ref()?.role(names))
        .collect();
    drop_side_questions(&columns, &mut roles, names);
    let stated = roles.clone();
    let has_grid = stated
        .iter()
        .flatten()
        .any(|role| matches!(role, Role::Course(_)));
    let has_ranks_or_grid = stated
        .iter()
        .flatten()
        .any(|role| matches!(role, Role::Choice(_) | Role::Course(_)));
    for (column, role) in columns.iter().zip(&mut roles) {
        let Some(column) = column else { continue };
        // Beside a grid, numbers are ranks or points even if they are courses' codes too.
        role.take_if(|role| {
            *role == Role::List && has_grid && column.field.is_none() && column.holds_marks()
        });
        match role {
            Some(Role::List)
                if has_ranks_or_grid
                    && (column.field.is_some() || FORMS.mentions(column.text, "choice")) =>
            {
                *role = Some(Role::Reserve)
            }
            Some(Role::List) if has_ranks_or_grid => {
                *role = None;
                problems.push(column.unexplained_list_error(table));
            }
            // A choice whose answers are all misspelled, or are missing from the catalogue.
            None if column.field.is_none()
                && column
                    .caption
                    .rank()
                    .is_some_and(|rank| !stated.contains(&Some(Role::Choice(rank))))
                && !column.holds_marks() =>
            {
                *role = column.caption.rank().map(Role::Choice);
            }
            None if column.is_unknown_course(&columns, &stated, names) => {
                let text = column.caption.option.unwrap_or(column.text);
                let (message, question) = names.complaint(text, &names.find(text, Fit::SetOff));
                problems.push(
                    table
                        .header_problem(Severity::Error, message)
                        .in_column("course")
                        .asking(question),
                );
            }
            _ => {}
        }
    }
    roles
}

/// Beside choices, a question that merely mentions a course, such as "Do you own an instrument for
/// Band?", is no rating of it. Beside a list, several such questions may still be a grid.
fn drop_side_questions(
    columns: &[Option<Column>],
    roles: &mut [Option<Role>],
    names: &CourseNames,
) {
    let only_mentions_course = |column: &&Column| {
        matches!(roles[column.position], Some(Role::Course(_)))
            && column.field.is_none()
            && column.course(names, Fit::SetOff).is_none()
    };
    let side_questions: Vec<usize> = columns
        .iter()
        .flatten()
        .filter(only_mentions_course)
        .map(|column| column.position)
        .collect();
    let has_choices = roles
        .iter()
        .any(|role| matches!(role, Some(Role::Choice(_))));
    if has_choices || (roles.contains(&Some(Role::List)) && side_questions.len() == 1) {
        for position in side_questions {
            roles[position] = None;
        }
    }
}

/// A column that may hold wishes.
pub(super) struct Column<'a> {
    pub(super) position: usize,
    pub(super) text: &'a str,
    pub(super) caption: Caption<'a>,
    /// The field that the glossary gives the column.
    pub(super) field: Option<String>,
    pub(super) sample: Sample<'a>,
}

impl<'a> Column<'a> {
    /// `None` if the column has another field, is left out, or only accompanies another.
    pub(super) fn of(table: &'a Table, position: usize) -> Option<Self> {
        let header = &table.header;
        let text = &header.row.cells[position];
        let caption = Caption::of(text);
        let defined = |text: &str| {
            table
                .glossary
                .meaning(Kind::Ratings, HEADER, text)
                .map(fold)
        };
        // What the glossary says of a grid's question holds for all its columns.
        let field = defined(&header.captions[position])
            .or_else(|| defined(caption.question).filter(|_| caption.option.is_some()));
        let is_free = match field.as_deref() {
            Some(field) => {
                field.starts_with("choice") || ["refused", "course_column"].contains(&field)
            }
            None => header.fields[position].is_none() && !is_companion(text, &header.row.cells),
        };
        is_free.then(|| Self {
            position,
            text,
            caption,
            field,
            sample: Sample::of(table.rows(), position),
        })
    }

    fn role(&self, names: &CourseNames) -> Option<Role> {
        match self.field.as_deref() {
            Some("choices") => return Some(Role::List),
            Some("refused") => return Some(Role::Refused),
            Some("course_column") => return self.course(names, Fit::Anywhere).map(Role::Course),
            Some(field) => {
                return (1..)
                    .zip(CHOICE_FIELDS)
                    .find(|&(_, known)| known == field)
                    .map(|(rank, _)| Role::Choice(rank));
            }
            None => {}
        }
        let rank = self.caption.rank();
        let names_courses = self.names_courses(names);
        let is_choice = rank.is_some()
            && (names_courses || (self.sample.cells.is_empty() && self.caption.option.is_none()));
        // A box that is ticked may be saved as the name of its course.
        let repeats_own_name = |items: &Items| {
            self.sample.cells.len() == 1
                && names.find(self.sample.cells[0], Fit::SetOff) == Found::Course(items.clone())
        };
        let fit = if self.holds_marks() && !FORMS.mentions(self.text, "aside") {
            Fit::Anywhere
        } else {
            Fit::SetOff
        };
        let holds_scale = |items: &Items| {
            self.holds_marks() || repeats_own_name(items) || (!names_courses && self.holds_words())
        };
        if !is_choice && let Some(items) = self.course(names, fit).filter(holds_scale) {
            return Some(Role::Course(items));
        }
        if !is_choice && !names_courses {
            return None;
        }
        let mentions = |meaning: &str| FORMS.mentions(self.text, meaning);
        let is_reserve = mentions("reserve") && (rank.is_none() || !mentions("choice"));
        match rank {
            _ if is_reserve => Some(Role::Reserve),
            // "Put them in order, first choice first" asks for the whole ranking.
            Some(1)
                if self.caption.option.is_none()
                    && mentions("ranked")
                    && self
                        .sample
                        .mostly(|cell| courses_in(cell, names, true).len() > 1) =>
            {
                Some(Role::List)
            }
            Some(rank) => Some(Role::Choice(rank)),
            None if !self.sample.any(has_letter) && !mentions("choice") && self.holds_marks() => {
                None
            }
            None if mentions("ranked")
                || mentions("ticked") && !mentions("refusal") && !mentions("aside") =>
            {
                Some(Role::List)
            }
            None if mentions("refusal") => Some(Role::Refused),
            None if mentions("aside") => None,
            None => Some(Role::List),
        }
    }

    /// The course that the header names, by its option if it has one.
    fn course(&self, names: &CourseNames, fit: Fit) -> Option<Items> {
        let last_part = self
            .text
            .rsplit_once(" - ")
            .map(|(_, last)| last)
            .filter(|_| !self.text.ends_with(']'));
        let tries = [
            (Some(self.text), Fit::Whole),
            (self.caption.option, Fit::SetOff),
            (last_part, Fit::Whole),
        ];
        let whole = Some((self.text, fit)).filter(|_| !self.text.ends_with(']'));
        let tries = tries
            .into_iter()
            .filter_map(|(text, fit)| Some((text?, fit)))
            .chain(whole);
        tries
            .into_iter()
            .find_map(|(text, fit)| match names.find(text, fit) {
                Found::Course(items) => Some(names.narrow(
                    items,
                    self.caption.option.map_or("", |_| self.caption.question),
                )),
                _ => None,
            })
    }

    /// Whether at least half of the answers that say anything name a course.
    fn names_courses(&self, names: &CourseNames) -> bool {
        let (mut known, mut unknown) = (0, 0);
        for cell in self.sample.cells.iter().take(MAX_JUDGED_CELLS) {
            for (_, found) in courses_in(cell, names, false) {
                known += usize::from(matches!(found, Found::Course(_) | Found::Several(_)));
                unknown += usize::from(found == Found::Unknown);
            }
        }
        known > 0 && (known >= unknown || (self.caption.rank().is_some() && 4 * known >= unknown))
    }

    pub(super) fn holds_marks(&self) -> bool {
        self.sample.cells.is_empty() || self.sample.mostly(is_mark)
    }

    pub(super) fn holds_words(&self) -> bool {
        self.sample.cells.len() <= MAX_SCALE_WORDS
            && self.sample.mostly(|cell| cell.split(' ').count() <= 8)
    }

    /// Whether the column seems to be one of a grid's, for a course that the catalogue lacks.
    fn is_unknown_course(
        &self,
        columns: &[Option<Column>],
        roles: &[Option<Role>],
        names: &CourseNames,
    ) -> bool {
        let name = self.caption.option.unwrap_or(self.text);
        if self.sample.cells.is_empty() || names.find(name, Fit::Whole) == Found::Nothing {
            return false;
        }
        let is_course = |column: &&Column| matches!(roles[column.position], Some(Role::Course(_)));
        let grid: Vec<&Column> = columns.iter().flatten().filter(is_course).collect();
        let (Some(first), Some(last)) = (grid.first(), grid.last()) else {
            let has_no_wishes = roles.iter().all(Option::is_none);
            return self.field.is_some()
                || (has_no_wishes && self.caption.option.is_some() && self.holds_marks());
        };
        let has_same_question = |other: &&Column| {
            other.caption.option.is_some() && other.caption.question == self.caption.question
        };
        if self.field.is_some()
            || (self.caption.option.is_some() && grid.iter().any(has_same_question))
        {
            return true;
        }
        let answers: HashSet<&str> = grid
            .iter()
            .flat_map(|column| column.sample.cells.iter().copied())
            .collect();
        let is_inside = (first.position..last.position).contains(&self.position);
        let is_beside = self.position + 1 == first.position || self.position == last.position + 1;
        let has_same_answers = self.sample.mostly(|cell| answers.contains(cell));
        let is_like_the_others = grid
            .iter()
            .any(|other| other.caption.option.is_some() == self.caption.option.is_some());
        is_like_the_others
            && ((has_same_answers && (is_inside || is_beside))
                || (self.holds_marks() && (is_inside || names.near_miss(name).is_some())))
    }

    fn unexplained_list_error(&self, table: &Table) -> Problem {
        let caption = &table.header.captions[self.position];
        let message = format!(
            "the column {} names courses, such as {}, but not as a ranked choice. \
             Say whether they are further choices, are refused, or are to be left out.",
            quoted(caption),
            quoted_list(self.sample.cells.iter().take(1))
        );
        let question = Question::from(GlossaryTerm::header(Kind::Ratings, caption));
        table
            .header_problem(Severity::Error, message)
            .asking(question)
    }
}

/// Whether the header is another's with a word before or after it, as Moodle's "Pottery - Text" and
/// Microsoft Forms' "Feedback - Pottery" are.
pub(super) fn is_companion(text: &str, captions: &[String]) -> bool {
    let before = text.split_once(" - ");
    let after = text.rsplit_once(" - ").map(|(main, word)| (word, main));
    [before, after].into_iter().flatten().any(|(word, main)| {
        FORMS.means(word, "companion") && captions.iter().any(|caption| caption == main)
    })
}
