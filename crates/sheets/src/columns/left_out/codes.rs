//! Guesses which columns name the course, in a catalogue whose header does not say. Allot never
//! acts on these guesses until the administrator has confirmed them.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use regex::Regex;

use super::column::{FreeColumn, Suspect};
use crate::columns::header::Header;
use crate::columns::spellings::match_caption;
use crate::glossary::Glossary;
use crate::kind::Kind;
use crate::names::has_letter;

static CODE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^[A-Z]{2,6}[ *-]?[0-9]{2,5}[A-Z]?\b").expect("the pattern is valid")
});

/// The lengths of a subject's code, such as `MATH`.
const SUBJECT_LENGTHS: RangeInclusive<usize> = 2..=5;

/// A course's number starts with this many digits, and a title has fewer in all.
const NUMBER_DIGITS: usize = 3;

/// The lengths of a course's number, such as `101` or `1010L`.
const NUMBER_LENGTHS: RangeInclusive<usize> = NUMBER_DIGITS..=5;

/// The name of a section has at most this many characters.
const MAX_SECTION_CHARS: usize = 4;

/// Another column of words may have at most this many times as many values as the titles.
const MAX_VARIETY_RATIO: usize = 4;

/// The columns that seem to name the course, if no caption does. A column of titles may be standing
/// in for the codes, and goes back to being one if codes are found before it.
pub(super) fn code_suspects(
    header: &Header,
    glossary: &Glossary,
    columns: &[FreeColumn],
) -> Vec<Suspect> {
    let stand_in = title_standing_in(header, glossary);
    let mut matches = header.matches.iter().flatten();
    let has_code = matches.any(|found| matches!(found.field, "course" | "number"));
    if has_code && stand_in.is_none() {
        return Vec::new();
    }

    let mut suspects = guess_code_columns(columns);
    if header.has_field("section") {
        suspects.retain(|suspect| suspect.field != "section");
    }
    if let Some(title) = stand_in {
        suspects.retain(|suspect| suspect.position < title);
        if !suspects.is_empty() {
            suspects.push(naming_suspect(title, "title"));
        }
    } else if !header.has_field("title")
        && let Some(titles) = guess_title_column(columns)
        && !titles.is_among(&suspects)
    {
        let field = if suspects.is_empty() {
            "course"
        } else {
            "title"
        };
        suspects.push(naming_suspect(titles.position, field));
    }
    suspects
}

fn naming_suspect(position: usize, field: &'static str) -> Suspect {
    Suspect::new(position, field, "the names of courses")
}

/// The position of the column of courses, if its caption calls it one of titles.
fn title_standing_in(header: &Header, glossary: &Glossary) -> Option<usize> {
    let position = header.position("course")?;
    let found = match_caption(Kind::Courses, glossary, &header.captions[position])?;
    (found.field == "title").then_some(position)
}

/// The first neighbouring columns that seem to hold a course's code, and perhaps its section.
fn guess_code_columns(columns: &[FreeColumn]) -> Vec<Suspect> {
    for start in 0..columns.len() {
        let run = &columns[start..];
        let sample = &run[0].sample;
        let mut fields = if sample.mostly(|cell| CODE.is_match(cell)) {
            vec!["course"]
        } else if sample.mostly(is_subject) && !sample.holds_days() && continues(run, 1, is_number)
        {
            vec!["subject", "number"]
        } else {
            continue;
        };
        if continues(run, fields.len(), is_section) {
            fields.push("section");
        }
        return run
            .iter()
            .zip(fields)
            .map(|(column, field)| naming_suspect(column.position, field))
            .collect();
    }
    Vec::new()
}

/// Whether the column directly after the first `length` has cells that mostly pass the test.
fn continues(run: &[FreeColumn], length: usize, test: fn(&str) -> bool) -> bool {
    run.get(length).is_some_and(|next| {
        next.position == run[length - 1].position + 1 && next.sample.mostly(test)
    })
}

/// The first column of words in which few rows are alike, as courses' titles are.
fn guess_title_column<'a, 'body>(
    columns: &'a [FreeColumn<'body>],
) -> Option<&'a FreeColumn<'body>> {
    let mut titles = columns
        .iter()
        .filter(|column| column.sample.mostly(is_title));
    let most_values = titles
        .clone()
        .map(|column| column.sample.cells.len())
        .max()?;
    titles.find(|column| MAX_VARIETY_RATIO * column.sample.cells.len() >= most_values)
}

fn is_subject(cell: &str) -> bool {
    SUBJECT_LENGTHS.contains(&cell.len()) && cell.bytes().all(|byte| byte.is_ascii_uppercase())
}

fn is_number(cell: &str) -> bool {
    NUMBER_LENGTHS.contains(&cell.len())
        && cell
            .bytes()
            .take(NUMBER_DIGITS)
            .all(|byte| byte.is_ascii_digit())
}

fn is_section(cell: &str) -> bool {
    cell.len() <= MAX_SECTION_CHARS
}

fn is_title(cell: &str) -> bool {
    let digits = cell.chars().filter(char::is_ascii_digit).count();
    !is_section(cell) && has_letter(cell) && digits < NUMBER_DIGITS
}
