//! Reads a file with a row for each of a student's ratings or ranks.

use std::collections::HashMap;

use super::course_names::{CourseNames, Fit, Found, Items};
use super::direction::Best;
use super::respondents::Respondents;
use super::scale::{Context, Scale};
use super::wishes::Wish;
use crate::cells::{parse_number, rank_named_in};
use crate::columns::{Confidence, Sample};
use crate::conventions::course_code;
use crate::glossary::Topic;
use crate::problem::{Problem, Problems, Severity, quoted};
use crate::table::{Row, Table};
use crate::vocabulary::HEADER_WORDS;

/// Fewer students could all rate their courses 1, 2, 3 by chance.
const MIN_STUDENTS_OF_A_PATTERN: usize = 3;

/// Whether the file has this form. If its column of courses is known only by its cells, the header
/// is put right.
pub(super) fn recognise(table: &mut Table, names: &CourseNames) -> bool {
    let header = &table.header;
    let confidence = |fields: [&str; 2]| {
        let matches = header.matches.iter().flatten();
        matches
            .filter(|found| fields.contains(&found.field))
            .map(|found| found.confidence)
            .max()
    };
    let Some(of_value) = confidence(["rating", "rank"]) else {
        return false;
    };
    let of_course = confidence(["course", "number"]);
    if of_value >= Confidence::Usual && of_course >= Some(Confidence::Usual) {
        return true;
    }
    // A form may ask for a student's "Course" and "Points" beside their choices.
    if header
        .captions
        .iter()
        .any(|caption| caption.ends_with(']') || rank_named_in(caption).is_some())
    {
        return false;
    }
    let names_courses = |&position: &usize| {
        let is_free = header.fields[position].is_none_or(|field| field == "course");
        is_free
            && Sample::of(table.rows(), position)
                .mostly(|cell| matches!(names.find(cell, Fit::SetOff), Found::Course(_)))
    };
    let by_cells = (0..header.captions.len()).find(names_courses);
    if of_course.is_none()
        && let Some(position) = by_cells
    {
        table.header.assign(position, "course");
    }
    of_course.is_some() || by_cells.is_some()
}

/// The wishes of all the rows.
pub(super) fn read(
    table: &Table,
    respondents: &Respondents,
    names: &CourseNames,
    problems: &mut Problems,
) -> Vec<Wish> {
    if let Some(error) = respondents.anonymity_error(table) {
        problems.push(error);
        return Vec::new();
    }
    let field = if table.has_column("rating") {
        "rating"
    } else {
        "rank"
    };
    let cells = table.indices().map(|index| table.raw(index, field));
    let scale = match Scale::new(table, cells, &context(table, field, respondents, problems)) {
        Ok(scale) => scale,
        Err(question) => {
            problems.push(question.in_column(field));
            return Vec::new();
        }
    };
    let mut reader = RowReader {
        respondents,
        names,
        field,
        scale,
        student: None,
    };
    let mut wishes = Vec::new();
    table.read_rows(problems, |row| wishes.extend(reader.wish(row)));
    wishes
}

/// Reads the rows from top to bottom.
struct RowReader<'a, 'n> {
    respondents: &'a Respondents<'a>,
    names: &'a CourseNames<'n>,
    /// `rating` or `rank`.
    field: &'static str,
    scale: Scale<'a>,
    /// The student last named, since a sheet that is kept by hand may name each only once.
    student: Option<usize>,
}

impl RowReader<'_, '_> {
    /// The row's wish. `None` if it has none, or if an error has been recorded.
    fn wish(&mut self, row: &mut Row) -> Option<Wish> {
        let roster = self.respondents.roster;
        if row
            .lone_cell()
            .is_some_and(|text| roster.student(text).is_err())
        {
            row.warn_skipped_as_heading();
            return None;
        }
        let table = row.table;
        let clues = self.respondents.identity.clues(&table.rows()[row.index]);
        let rating = self.rating(row);
        let code = course_code(table, row.index, "");
        let is_unused_rank = code.is_empty() && self.field == "rank";
        let Some(rating) = rating.filter(|_| !is_unused_rank) else {
            if !clues.is_empty() {
                self.student = clues
                    .iter()
                    .find_map(|clue| roster.student_loosely(&clue.text).ok());
            }
            row.describe(|| "No rating".to_owned());
            return None;
        };
        if clues.is_empty() && !table.has_own_names && self.student.is_some() {
            let message = "is blank, and was taken to be the student of the row above.";
            row.warn("student", message);
        } else {
            self.student = self.respondents.student(row, false);
        }
        // The course is read even if the student is unknown, so that its mistakes are reported.
        let items = sections(row, &code, self.names)?;
        Some(Wish {
            student: self.student?,
            row: row.index,
            items,
            names_section: !row.text("section").is_empty(),
            rating,
            is_rank: self.scale.noun == "ranks",
        })
    }

    /// The row's rating. One that cannot be read is recorded as an error.
    fn rating(&self, row: &mut Row) -> Option<f64> {
        let cell = row.raw(self.field);
        self.scale.rating(cell).unwrap_or_else(|reason| {
            let message = format!("{} {reason}", quoted(cell));
            row.ask(self.field, message, row.term(self.field, cell));
            None
        })
    }
}

/// A rating's highest number is best, and a rank's lowest. A "preference" or a "priority" may be
/// either, and is a rank if every student counts 1, 2, 3.
fn context<'a>(
    table: &'a Table,
    field: &'static str,
    respondents: &Respondents,
    problems: &mut Problems,
) -> Context<'a> {
    let caption = table.caption(field);
    let is_defined = table
        .header
        .position(field)
        .and_then(|position| table.header.matches[position])
        .is_some_and(|found| found.confidence == Confidence::Defined);
    let counts = || every_student_counts_from_one(table, field, respondents);
    let has_no_order = !is_defined && HEADER_WORDS.means(caption, "(no order)");
    let usual = match field {
        "rating" => Some(Best::Highest),
        _ if has_no_order && !counts() => None,
        _ => Some(Best::Lowest),
    };
    if has_no_order && usual.is_some() && table.answer(Topic::Best).is_none() {
        let message = format!("{} was read as ranks, with 1 as the best.", quoted(caption));
        problems.push(
            table
                .header_problem(Severity::Warning, message)
                .asking(table.question(Topic::Best)),
        );
    }
    if field == "rating" && table.rows().len() > MIN_STUDENTS_OF_A_PATTERN && counts() {
        problems.push(ranks_as_ratings_warning(table));
    }
    Context {
        field,
        question: if is_defined { field } else { caption },
        usual,
        keeps_numbers: true,
        courses: respondents.roster.sections.len(),
    }
}

/// Whether each student's numbers are 1, 2, 3 and so on, and some student has several.
fn every_student_counts_from_one(
    table: &Table,
    field: &'static str,
    respondents: &Respondents,
) -> bool {
    let mut numbers: HashMap<String, Vec<f64>> = HashMap::new();
    for (index, cell) in table.cells(field) {
        let clues = respondents.identity.clues(&table.rows()[index]);
        let (Some(clue), Some(number)) = (clues.first(), parse_number(cell)) else {
            return false;
        };
        if number > respondents.roster.sections.len() as f64 {
            return false;
        }
        numbers
            .entry(clue.text.to_string())
            .or_default()
            .push(number);
    }
    let has_list = numbers.values().any(|numbers| numbers.len() > 1);
    has_list
        && numbers.into_values().all(|mut numbers| {
            numbers.sort_by(f64::total_cmp);
            numbers
                .iter()
                .zip(1u32..)
                .all(|(&number, rank)| number == f64::from(rank))
        })
}

fn ranks_as_ratings_warning(table: &Table) -> Problem {
    let message = "counts 1, 2, 3 for every student, and was read with the highest as the best. \
                   Call the column rank if 1 is the first choice.";
    table
        .header_problem(Severity::Warning, message)
        .in_column("rating")
}

/// The sections that the row names. `None` if it names none, or if an error has been recorded.
fn sections(row: &mut Row, code: &str, names: &CourseNames) -> Option<Items> {
    if code.is_empty() {
        row.error("course", "is blank. Fill it in, or delete the row.");
        return None;
    }
    // A plain code is looked up first, since the glossary has had its say on the cell.
    let found = match names.index.course(code) {
        Ok(course) => Found::Course(course.into()),
        Err(_) if row.table.has_own_names => names.find(code, Fit::Whole),
        Err(_) => names.find(code, Fit::SetOff),
    };
    let course = match found {
        Found::Course(course) => course,
        Found::Nothing => return None,
        _ => {
            let (message, question) = names.complaint(code, &found);
            row.ask("course", message, question);
            return None;
        }
    };
    let name = row.text("section");
    if name.is_empty() {
        return Some(course);
    }
    if names.index.section(&course, name).is_err()
        && let Found::Course(items) = names.find(&format!("{code} {name}"), Fit::Whole)
    {
        return Some(items);
    }
    let item = row.optional("section", |name| names.index.section(&course, name))?;
    Some([item].into())
}
