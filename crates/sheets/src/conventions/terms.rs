//! Exports that hold several terms, of which a round is usually for one.

use std::collections::{HashMap, HashSet};

use super::rows::{CodedRow, coded_rows, leave_out_section};
use crate::cells::dates_in;
use crate::glossary::Topic;
use crate::names::{fold, words};
use crate::problem::{Problem, Severity, quoted_list};
use crate::table::Table;
use crate::vocabulary::TERMS;

/// The answer that a round is for all the terms of the file.
pub(super) const ALL_TERMS: &str = "all";

/// The answer that the column holds something other than terms.
const NOT_TERMS: &str = "not terms";

/// Allot's name for the part of the term that spans the others.
pub(super) const FULL: &str = "Full";

/// A column with more different values than this does not hold terms, or parts of one.
pub(super) const MAX_TERMS: usize = 40;

/// A term that is copied to the rows below it is cut to this length.
const MAX_TERM_CHARS: usize = 100;

const SEMESTERS_PER_YEAR: u8 = 2;

/// Keeps the rows of the term that the administrator has chosen, or asks which that is.
pub(super) fn choose_term(table: &mut Table) -> Option<Problem> {
    fill_terms_down(table);
    let terms = distinct(
        table
            .column_values("term")
            .filter(|term| !spans_terms(term)),
    );
    if !(2..=MAX_TERMS).contains(&terms.len()) {
        return None;
    }
    match table.answer(Topic::ChosenTerm) {
        Some(answer) if answer == NOT_TERMS => None,
        Some(answer) if terms.iter().any(|term| key(term) == key(&answer)) => {
            keep_term(table, &answer);
            None
        }
        Some(answer) if answer == ALL_TERMS => {
            keep_terms_apart(table);
            None
        }
        _ => {
            let problem = several_terms_problem(table, terms);
            // Until there is an answer, a course's rows of two terms must not look like a mistake.
            if problem.is_error() {
                keep_terms_apart(table);
            }
            Some(problem)
        }
    }
}

/// Where each term is written only once, it heads the rows below it.
fn fill_terms_down(table: &mut Table) {
    let written = table.column_values("term").count();
    if written < 2 || distinct(table.column_values("term")).len() < written {
        return;
    }
    let mut above = String::new();
    for index in table.indices().collect::<Vec<usize>>() {
        match table.text(index, "term") {
            "" => table.rewrite(index, "term", &above),
            term => above = term.chars().take(MAX_TERM_CHARS).collect(),
        }
    }
}

/// The first spelling of each term among the cells.
pub(super) fn distinct<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut seen = HashSet::new();
    cells
        .filter(|cell| seen.insert(key(cell)))
        .map(str::to_owned)
        .collect()
}

/// The form in which terms are compared, so that `Fall 2027` is `fall 27`.
fn key(term: &str) -> String {
    let short = |word: String| match word.strip_prefix("20") {
        Some(year) if year.len() == 2 => year.to_owned(),
        _ => word,
    };
    words(term)
        .into_iter()
        .map(short)
        .collect::<Vec<_>>()
        .join(" ")
}

/// Whether the cell is written like `Full year` or `Fall/Spring`.
fn spans_terms(cell: &str) -> bool {
    let seasons = words(cell)
        .iter()
        .filter(|word| TERMS.means(word, "season"))
        .count();
    let lists_seasons = seasons > 1 && cell.contains(['/', '&', '-', ',']);
    TERMS.means(cell, "whole") || lists_seasons
}

/// Leaves out the sections that do not run in the chosen term.
fn keep_term(table: &mut Table, chosen: &str) {
    let is_other = |term: &str| key(term) != key(chosen) && !spans_terms(term);
    let others = table.cells("term").filter(|(_, term)| is_other(term));
    for index in others.map(|(index, _)| index).collect::<Vec<usize>>() {
        leave_out_section(table, index, "it is of another term");
    }
}

/// Makes each term a part of one long term, and adds it to the name of a section that recurs.
fn keep_terms_apart(table: &mut Table) {
    let recurring = recurring_sections(table);
    let terms: Vec<(usize, String)> = table
        .cells("term")
        .map(|(index, term)| (index, term.to_owned()))
        .collect();
    for (index, term) in terms {
        if recurring.contains(&index) {
            let name = format!("{} {term}", table.text(index, "section"));
            table.rewrite(index, "section", name.trim());
        }
        let part = if spans_terms(&term) { FULL } else { &term };
        table.rewrite(index, "part_of_term", part);
    }
}

/// The rows whose course and section stand in another term too.
fn recurring_sections(table: &Table) -> HashSet<usize> {
    let mut rows_by_label: HashMap<_, Vec<usize>> = HashMap::new();
    for CodedRow { index, code } in coded_rows(table) {
        rows_by_label
            .entry((fold(&code), table.text(index, "section")))
            .or_default()
            .push(index);
    }
    let has_several_terms = |rows: &Vec<usize>| {
        rows.iter()
            .any(|&index| table.text(index, "term") != table.text(rows[0], "term"))
    };
    rows_by_label
        .into_values()
        .filter(has_several_terms)
        .flatten()
        .collect()
}

/// Asks which of the terms the round is for.
fn several_terms_problem(table: &Table, terms: Vec<String>) -> Problem {
    let (severity, remedy) = if can_read_together(table, &terms) {
        (
            Severity::Warning,
            "They were all read. Say which to keep if the round is for one.",
        )
    } else {
        (
            Severity::Error,
            "Say which the round is for, or that it is for all of them.",
        )
    };
    let message = format!("holds several terms: {}. {remedy}", quoted_list(&terms));
    let options = terms
        .into_iter()
        .chain([ALL_TERMS, NOT_TERMS].map(String::from));
    let problem = table.header_problem(severity, message).in_column("term");
    problem.asking(table.question(Topic::ChosenTerm).with_options(options))
}

/// Whether reading all the terms as one would change no clash and merge no sections.
fn can_read_together(table: &Table, terms: &[String]) -> bool {
    let are_dated = table
        .cells("term")
        .all(|(index, _)| has_dates(table, index));
    let changes_no_clash = are_dated || !has_times(table) || are_semesters_of_study(table, terms);
    changes_no_clash && recurring_sections(table).is_empty()
}

/// A semester with a higher number than a year has is the semester of study for which a course is
/// meant, and not the one in which it runs.
fn are_semesters_of_study(table: &Table, terms: &[String]) -> bool {
    let mut numbers = terms.iter().filter_map(|term| term.parse::<u8>().ok());
    fold(table.caption("term")).starts_with("semest")
        && numbers.any(|number| number > SEMESTERS_PER_YEAR)
}

/// Whether the file has a column that says when sections meet.
pub(super) fn has_times(table: &Table) -> bool {
    ["days", "start", "meets", "periods", "monday"]
        .iter()
        .any(|field| table.has_column(field))
}

/// Whether the row gives dates, in cells of their own or among its meetings.
pub(super) fn has_dates(table: &Table, index: usize) -> bool {
    let in_meetings = dates_in(table.text(index, "meets")).next().is_some();
    in_meetings
        || ["start_date", "dates"]
            .iter()
            .any(|field| !table.text(index, field).is_empty())
}
