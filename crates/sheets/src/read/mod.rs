//! Takes a round's files through all the steps of reading.
//!
//! `records` reads the files from which the faculty is built, and `respondents` makes a roster of
//! those who have answered a form.

mod records;
mod respondents;

use std::collections::BTreeSet;

use allot_engine::{Answers, Bundle, Rule};

use crate::answers::read_answers;
use crate::glossary::Glossary;
use crate::kind::Kind;
use crate::market::Faculty;
use crate::preferences::read_ratings;
use crate::preview::FilePreview;
use crate::problem::{Problem, Problems, merge_repeats};
use crate::reading::Reading;
use crate::records::parse::PreviousAllocation;
use crate::source::{Source, find_source};
use crate::table::Table;
use records::Records;
use respondents::add_respondents;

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
    let options = ReadOptions {
        earlier,
        ..ReadOptions::default()
    };
    inspect_with(sources, rule, options)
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
    let is_unreadable = records.is_unreadable(sources, &reading.problems);
    let readable = if is_unreadable { &[] } else { sources };
    let ratings = open_ratings(readable, &records, &mut reading);
    if let Some(table) = &ratings {
        add_respondents(&mut records, table, options.max_courses, &mut reading);
    }
    records.fill_in_max_courses(options.max_courses);
    let previous = records.read_lists(readable, &mut reading);

    let faculty = match records.into_faculty() {
        Ok(faculty) => faculty,
        Err(error) => return (None, vec![error]),
    };
    if is_unreadable {
        reading.previews.extend(bare_previews(sources, &glossary));
    } else {
        reading.problems.extend(validate(&faculty, sources));
    }
    let rated = match ratings {
        Some(table) => read_ratings(table, &faculty.name_index(), &mut reading),
        None => vec![Answers::default(); faculty.students().len()],
    };
    let answers = read_answers(readable, &faculty, rule, rated, &mut reading);
    let (contents, errors) = finish(faculty, answers, previous, reading);
    (Some(contents), errors)
}

/// Opens the file of ratings, if there is one, and a catalogue of the courses that it names.
fn open_ratings<'a, 'g: 'a>(
    sources: &'a [Source],
    records: &Records,
    reading: &mut Reading<'g>,
) -> Option<Table<'a>> {
    let source = find_source(sources, Kind::Ratings)?;
    let table = Table::open(source, reading)?;
    if records.sections.is_empty() {
        let message = "names courses, but there is no courses file to give their seats. \
                       Add one with the columns: course, capacity.";
        reading.problems.push(Problem::error(&source.name, message));
        reading.previews.push(table.preview());
        return None;
    }
    Some(table)
}

/// Previews of the files that are left unread for want of a catalogue or a roster.
fn bare_previews(sources: &[Source], glossary: &Glossary) -> Vec<FilePreview> {
    Kind::ALL
        .iter()
        .filter(|kind| !matches!(kind, Kind::Courses | Kind::Students | Kind::Glossary))
        .filter_map(|&kind| find_source(sources, kind))
        .filter_map(|source| Table::open(source, &mut Reading::new(glossary)))
        .map(|table| table.preview())
        .collect()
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

/// Puts together what was read, with its warnings and previews, and returns the errors beside it.
fn finish(
    faculty: Faculty,
    answers: Vec<Answers>,
    previous: Option<PreviousAllocation>,
    reading: Reading,
) -> (Contents, Problems) {
    let mut previews = reading.previews;
    previews.sort_by_key(|preview| Kind::ALL.iter().position(|&kind| kind == preview.kind));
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
    (contents, errors)
}
