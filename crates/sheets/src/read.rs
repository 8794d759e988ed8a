//! Takes a round's files through all the steps of reading.

use std::collections::BTreeSet;

use allot_engine::{Answers, Bundle, Rule};

use crate::answers::read_answers;
use crate::cells::{parse_number, whole_number};
use crate::glossary::{Glossary, GlossaryTerm};
use crate::kind::Kind;
use crate::market::Faculty;
use crate::names::fold;
use crate::preferences::{new_respondents, read_ratings};
use crate::preview::FilePreview;
use crate::problem::{Problem, Problems, merge_repeats, quoted};
use crate::reading::Reading;
use crate::records::parse::{
    PreviousAllocation, read_courses, read_list, read_previous, read_students,
};
use crate::records::{Lists, NameIndex, Section, Student};
use crate::shape::MAX_STUDENTS;
use crate::source::{Source, find_source};
use crate::table::Table;

/// What a round's files hold. Sections and students are sorted by name, so the order of a file's
/// rows changes nothing.
#[derive(Debug)]
#[non_exhaustive]
pub struct Contents {
    /// The catalogue, the roster and the lists, with their market.
    pub faculty: Faculty,
    /// The answers of each student. Values are in cents if the rule uses money.
    pub answers: Vec<Answers>,
    /// The bundle of each student in the previous allocation, if there is one to keep to.
    pub previous: Option<Vec<Bundle>>,
    /// The students whose previous seats include a section that has left the catalogue.
    pub displaced: BTreeSet<usize>,
    /// What was read, but perhaps not as its author meant.
    pub warnings: Problems,
    /// How each file but the glossary was understood, in the order of their kinds.
    pub previews: Vec<FilePreview>,
}

/// What is known of a round apart from its files.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions<'a> {
    /// Where there is no file of courses, of students or of a list, that part of this is kept.
    pub earlier: Option<&'a Faculty>,
    /// The most courses of each student for whom the files give no limit.
    pub max_courses: Option<u32>,
}

/// Reads the first file of each kind. A kind that is absent counts as empty, except that the roster
/// is then whoever has answered in the file of ratings.
///
/// # Errors
///
/// If the files have any error, all their errors are returned, followed by their warnings.
pub fn read(sources: &[Source], rule: Rule) -> Result<Contents, Problems> {
    match inspect(None, sources, rule) {
        (Some(contents), errors) if errors.is_empty() => Ok(contents),
        (Some(contents), errors) => Err([errors, contents.warnings].concat()),
        (None, errors) => Err(errors),
    }
}

/// Reads as much of the files as can be understood, for a preview, and returns it together with the
/// errors for which [`read`] would refuse them.
///
/// Where there is no file of courses, of students or of a list, that part of `earlier` is kept.
pub fn inspect(
    earlier: Option<&Faculty>,
    sources: &[Source],
    rule: Rule,
) -> (Option<Contents>, Problems) {
    inspect_with(
        sources,
        rule,
        ReadOptions {
            earlier,
            ..ReadOptions::default()
        },
    )
}

/// Does what [`inspect`] does, with further options.
pub fn inspect_with(
    sources: &[Source],
    rule: Rule,
    options: ReadOptions,
) -> (Option<Contents>, Problems) {
    let mut problems = Problems::new();
    let glossary = Glossary::read(sources, &mut problems);
    let mut reading = Reading {
        problems,
        ..Reading::new(&glossary)
    };
    let mut records = options.earlier.map(Records::of).unwrap_or_default();
    records.read_catalogue_and_roster(sources, &mut reading);

    // If the catalogue or the roster is unreadable, every row of the other files would be reported
    // as naming something unknown. Those files are then left unread.
    let lacks_roster =
        records.students.is_empty() && find_source(sources, Kind::Students).is_some();
    let has_errors = reading.problems.iter().any(Problem::is_error);
    let is_unreadable = has_errors && (records.sections.is_empty() || lacks_roster);
    let readable = if is_unreadable { &[] } else { sources };
    let mut ratings =
        find_source(readable, Kind::Ratings).and_then(|source| Table::open(source, &mut reading));
    if let Some(table) = ratings.take_if(|_| records.sections.is_empty()) {
        reading.problems.push(no_catalogue_error(&table));
        reading.previews.push(table.preview());
    }
    if let Some(table) = &ratings {
        records.add_respondents(table, options, &mut reading);
    }
    for student in &mut records.students {
        student.max_courses = student.max_courses.or(options.max_courses);
    }
    let previous = records.read_lists(readable, &mut reading);

    let faculty = match Faculty::with_lists(records.sections, records.students, records.lists) {
        Ok(faculty) => faculty,
        Err(cause) => {
            let error = Problem::error(Kind::Courses.name(), cause.to_string());
            return (None, vec![error]);
        }
    };
    if !is_unreadable {
        reading.problems.extend(validate(&faculty, sources));
    }
    let rated = match ratings {
        Some(table) => read_ratings(table, &faculty.name_index(), &mut reading),
        None => vec![Answers::default(); faculty.students().len()],
    };
    let answers = read_answers(readable, &faculty, rule, rated, &mut reading);

    let unread = if is_unreadable { sources } else { &[] };
    let previews = all_previews(unread, &glossary, reading.previews);
    let (errors, warnings) = merge_repeats(reading.problems)
        .into_iter()
        .partition(Problem::is_error);
    let (previous, displaced) = match previous {
        Some(previous) => (Some(previous.bundles), previous.displaced),
        None => (None, BTreeSet::new()),
    };
    let contents = Contents {
        faculty,
        answers,
        previous,
        displaced,
        warnings,
        previews,
    };
    (Some(contents), errors)
}

fn no_catalogue_error(ratings: &Table) -> Problem {
    let message = "names courses, but there is no courses file to give their seats. \
                   Add one with the columns: course, capacity.";
    Problem::error(&ratings.source.name, message)
}

/// The previews of the files that were read, and bare ones of those that were not.
fn all_previews(
    unread: &[Source],
    glossary: &Glossary,
    mut previews: Vec<FilePreview>,
) -> Vec<FilePreview> {
    for &kind in Kind::ALL {
        if ![Kind::Courses, Kind::Students, Kind::Glossary].contains(&kind)
            && let Some(source) = find_source(unread, kind)
        {
            previews.extend(
                Table::open(source, &mut Reading::new(glossary)).map(|table| table.preview()),
            );
        }
    }
    previews.sort_by_key(|preview| Kind::ALL.iter().position(|&kind| kind == preview.kind));
    previews
}

/// The records from which a faculty is built. Each file that is read replaces its part of them.
#[derive(Default)]
struct Records {
    sections: Vec<Section>,
    students: Vec<Student>,
    lists: Lists,
}

impl Records {
    fn of(faculty: &Faculty) -> Self {
        Self {
            sections: faculty.sections().to_vec(),
            students: faculty.students().to_vec(),
            lists: faculty.lists().clone(),
        }
    }

    fn read_catalogue_and_roster(&mut self, sources: &[Source], reading: &mut Reading) {
        if let Some(source) = find_source(sources, Kind::Courses) {
            self.sections = read_courses(source, &self.sections, reading);
        }
        if let Some(source) = find_source(sources, Kind::Students) {
            self.students = read_students(source, &self.students, reading);
        }
    }

    /// Adds those who have answered to a roster that is to be made of them. Nothing says how many
    /// courses they take, and without a limit each would get all that they named, so it is asked.
    fn add_respondents(&mut self, ratings: &Table, options: ReadOptions, reading: &mut Reading) {
        let roster = NameIndex::new(&self.sections, &self.students);
        let mut added = new_respondents(ratings, &roster, &mut reading.problems);
        if added.is_empty() {
            return;
        }
        let answer = reading.glossary.meaning(Kind::Students, "max_courses", "");
        let answered = answer.and_then(|answer| whole_number(parse_number(answer)?).ok());
        let shared = self
            .students
            .first()
            .map(|first| first.max_courses)
            .filter(|&limit| {
                self.students
                    .iter()
                    .all(|student| student.max_courses == limit)
            });
        let limit = options.max_courses.or(answered).map(Some).or(shared);
        if let Some(answer) = answer.filter(|_| answered.is_none()) {
            let message = format!(
                "{} is no number of courses. Write a whole number, such as 1.",
                quoted(answer)
            );
            let question = GlossaryTerm::of(Kind::Students, "max_courses", "");
            reading
                .problems
                .push(Problem::error(&ratings.source.name, message).asking(question));
        } else if limit.is_none() {
            let message = "has students who are on no roster, so nothing says how many courses each of them gets. \
                           Give that number (--max-courses), or add a students file.";
            let question = GlossaryTerm::of(Kind::Students, "max_courses", "");
            reading
                .problems
                .push(Problem::error(&ratings.source.name, message).asking(question));
        }
        for student in &mut added {
            student.max_courses = limit.flatten();
        }
        self.students.extend(added);
        self.students
            .sort_by_cached_key(|student| fold(&student.id));
        if self.students.len() > MAX_STUDENTS {
            let message =
                format!("has more than {MAX_STUDENTS} students. Split it into several rounds.");
            reading
                .problems
                .push(Problem::error(&ratings.source.name, message));
            self.students.truncate(MAX_STUDENTS);
        }
    }

    /// Reads the files that pair students with sections, and returns the previous allocation if it
    /// is among them.
    fn read_lists(
        &mut self,
        sources: &[Source],
        reading: &mut Reading,
    ) -> Option<PreviousAllocation> {
        let index = NameIndex::new(&self.sections, &self.students);
        for kind in Lists::KINDS {
            if let Some(source) = find_source(sources, kind)
                && let Some(list) = self.lists.of_mut(kind)
            {
                *list = read_list(source, &index, reading);
            }
        }
        let source = find_source(sources, Kind::Previous)?;
        Some(read_previous(source, &index, reading))
    }
}

/// Validates the faculty, and names each problem's file as it was handed in.
fn validate(faculty: &Faculty, sources: &[Source]) -> Problems {
    let mut problems = faculty.validate();
    for problem in &mut problems {
        if let Some(kind) = Kind::named(&problem.file)
            && let Some(source) = find_source(sources, kind)
        {
            problem.file.clone_from(&source.name);
        }
    }
    problems
}
