//! Exports that hold several terms, or that have a code of their own for the whole term.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::codes::{coded_rows, leave_out_section};
use crate::cells::{dates_in, parse_ordinal};
use crate::glossary::Topic;
use crate::names::{code_pattern, fold, has_letter, words};
use crate::problem::{Problem, Severity, quoted_list};
use crate::table::Table;
use crate::vocabulary::TERMS;

/// The answers, beside the name of a term, to the question of which term a round is for.
const ALL_TERMS: &str = "all";
const NOT_TERMS: &str = "not terms";

/// The answer that no part of the term spans the others.
const NO_PART: &str = "none";

/// Allot's name for the part of the term that spans the others.
const FULL: &str = "Full";

/// A column with more different values than this does not hold terms, or parts of one.
const MAX_TERMS: usize = 40;

const MAX_TERM_CHARS: usize = 100;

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
            // Until there is an answer, one course's rows of two terms must not look like a mistake.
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

fn distinct<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<String> {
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
    let is_season =
        |word: &&String| TERMS.means(word, "season") && !word.starts_with("sem") && *word != "term";
    TERMS.means(cell, "whole")
        || words(cell).iter().filter(is_season).count() > 1 && cell.contains(['/', '&', '-', ','])
}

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
        table.rewrite(
            index,
            "part_of_term",
            if spans_terms(&term) { FULL } else { &term },
        );
    }
}

/// The rows whose course and section stand in another term too.
fn recurring_sections(table: &Table) -> HashSet<usize> {
    let mut rows_by_label: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, code) in coded_rows(table) {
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

/// It is only a warning where the terms could change no clash: all rows have dates, or none has
/// times.
fn several_terms_problem(table: &Table, terms: Vec<String>) -> Problem {
    let are_dated = table
        .cells("term")
        .all(|(index, _)| has_dates(table, index));
    // A year has two semesters, so a higher number is the semester of study for which a course is meant.
    let counts_study = fold(table.caption("term")).starts_with("semest")
        && terms
            .iter()
            .any(|term| term.parse().is_ok_and(|number: u8| number > 2));
    let is_harmless =
        (are_dated || !has_times(table) || counts_study) && recurring_sections(table).is_empty();
    let (severity, remedy) = if is_harmless {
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

fn has_times(table: &Table) -> bool {
    ["days", "start", "meets", "periods", "monday"]
        .iter()
        .any(|field| table.has_column(field))
}

fn has_dates(table: &Table, index: usize) -> bool {
    let in_meetings = dates_in(table.text(index, "meets")).next().is_some();
    in_meetings
        || ["start_date", "dates"]
            .iter()
            .any(|field| !table.text(index, field).is_empty())
}

/// Renames the part of the term that spans the others, or asks which that is. Parts without dates
/// are taken never to clash, so a code for the whole term would hide clashes.
pub(super) fn name_whole_term(table: &mut Table) -> Option<Problem> {
    let answer = table.answer(Topic::WholeTerm);
    let has_parts = table.header.has_field("part_of_term")
        || table.answer(Topic::ChosenTerm).as_deref() == Some(ALL_TERMS);
    if !has_parts || (table.has_own_names && answer.is_none()) {
        return None;
    }
    let undated: Vec<(usize, &str)> = table
        .cells("part_of_term")
        .filter(|&(index, _)| !has_dates(table, index))
        .collect();
    let parts = distinct(undated.iter().map(|&(_, part)| part));
    let is_answered = |part: &&String| Some(fold(part)) == answer;
    let named = parts
        .iter()
        .find(is_answered)
        .or(parts.iter().find(|part| TERMS.means(part, "whole")));
    // Banner calls the whole term 1, beside lettered codes for its halves.
    let numbered = parts.iter().find(|part| {
        *part == "1"
            && parts
                .iter()
                .all(|other| other == *part || has_letter(other))
    });
    if parts.len() < 2 || answer.as_deref() == Some(NO_PART) {
        return None;
    }
    let Some(whole) = named.or(numbered) else {
        return unlike_parts_error(table, parts);
    };
    let rows: Vec<usize> = undated
        .iter()
        .filter(|(_, part)| fold(part) == fold(whole))
        .map(|&(index, _)| index)
        .collect();
    for index in rows {
        table.rewrite(index, "part_of_term", FULL);
    }
    None
}

/// Parts that are named alike, such as `H1` and `H2`, follow one another, and so do any two that are
/// written alike. Of `16W`, `8W1` and `8W2`, or of `1`, `2` and `3`, one may span the others.
fn unlike_parts_error(table: &Table, parts: Vec<String>) -> Option<Problem> {
    let is_ordinal = |word: &String| parse_ordinal(word).is_some();
    let stem = |part: &String| -> String {
        let mut words = words(part);
        words.retain(|word| !is_ordinal(word));
        words
            .concat()
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .to_owned()
    };
    let stems: BTreeSet<String> = parts.iter().map(stem).collect();
    let patterns: BTreeSet<String> = parts.iter().map(|part| code_pattern(part)).collect();
    let are_seasons =
        parts.iter().all(|part| TERMS.mentions(part, "season")) && patterns.len() == 1;
    let are_a_series = (stems.len() == 1 && parts.iter().all(|part| has_letter(part)))
        || (parts.len() == 2 && patterns.len() == 1);
    if are_seasons || are_a_series || !has_times(table) || parts.len() > MAX_TERMS {
        return None;
    }
    let message = format!(
        "the parts of the term {} have no dates, and one of them may span the others. \
         Say which does, or that none does.",
        quoted_list(&parts)
    );
    let options = parts.into_iter().chain([NO_PART.to_owned()]);
    let error = table
        .header_problem(Severity::Error, message)
        .in_column("part_of_term");
    Some(error.asking(table.question(Topic::WholeTerm).with_options(options)))
}
