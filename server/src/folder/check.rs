//! `allot check`, which says what a round folder holds and how its columns were read, and lists all
//! its problems.

use allot_engine::Answers;
use allot_sheets::FilePreview;
use anyhow::Result;

use super::loading::{accept, inspect_folder};
use crate::cli::folder::CheckFlags;
use crate::terminal::print;

/// A header is cut off at this many characters, keeping its end, where a form names the course.
const MAX_HEADER_CHARS: usize = 48;

pub(crate) fn run(flags: &CheckFlags) -> Result<()> {
    let (contents, errors) = inspect_folder(&flags.folder, flags.rule);
    let previews = contents.iter().flat_map(|contents| &contents.previews);
    let columns: String = previews.map(describe_columns).collect();
    // How the columns were read often explains an error, so it is shown for refused files too.
    let contents = accept(&flags.folder, contents, errors, usize::MAX)
        .inspect_err(|_| eprint!("{columns}"))?;
    let market = contents.faculty.market();
    let answers = &contents.answers;
    let courses = market.items().chunk_by(|a, b| a.course == b.course).count();
    let sections = contents.faculty.sections().len();
    let seats = market.total_seats();
    let students = contents.faculty.students().len();
    let silent = answers.iter().filter(|answers| answers.is_empty()).count();
    let ratings = describe_total(answers, |answers| answers.ratings.len());
    let bids = describe_total(answers, |answers| answers.values.len());
    let rankings = describe_total(answers, |answers| answers.rankings.len());
    let warnings = contents.warnings.len();
    print(&format!(
        "courses   {courses}\n\
         sections  {sections}\n\
         seats     {seats}\n\
         students  {students}, of whom {silent} gave no answers\n\
         ratings   {ratings}\n\
         bids      {bids}\n\
         rankings  {rankings}\n\
         problems  no errors, warnings: {warnings}\n\
         {columns}"
    ))
}

/// The file's name, over a line for each of its columns.
fn describe_columns(file: &FilePreview) -> String {
    let headers: Vec<String> = file
        .columns
        .iter()
        .map(|column| shorten(&column.header))
        .collect();
    let width = headers
        .iter()
        .map(|header| header.chars().count())
        .max()
        .unwrap_or(0);
    let lines = headers.iter().zip(&file.columns).map(|(header, column)| {
        let reading = column.reading.replace(char::is_control, " ");
        format!("  {header:width$}  -> {reading}\n")
    });
    format!("\n{}\n{}", file.name, lines.collect::<String>())
}

fn shorten(header: &str) -> String {
    let header = header.replace(char::is_control, " ");
    match header.chars().count().checked_sub(MAX_HEADER_CHARS) {
        None | Some(0) => header,
        Some(surplus) => "…"
            .chars()
            .chain(header.chars().skip(surplus + 1))
            .collect(),
    }
}

/// Says how many answers of one kind there are, and how many students gave any.
fn describe_total(answers: &[Answers], count: fn(&Answers) -> usize) -> String {
    let total: usize = answers.iter().map(count).sum();
    let students = answers.iter().filter(|answers| count(answers) > 0).count();
    format!("{total} from {students} of the students")
}
