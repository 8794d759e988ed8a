//! Reports each cause once, however many rows or courses have it.

use std::collections::{HashMap, HashSet};

use super::{Problem, Problems, Question};
use crate::glossary::pattern::pattern_of;
use crate::glossary::{GUESSES, GlossaryTerm};
use crate::kind::Kind;
use crate::names::fold;

/// Up to this many errors of one cause stay apart, since each may need a remedy of its own.
const MAX_SEPARATE_ERRORS: usize = 3;

/// A merged message names at most this many further places.
const MAX_LISTED_PLACES: usize = 12;

/// A merged problem asks at most this many questions.
const MAX_QUESTIONS: usize = 200;

/// Merges the problems whose messages differ only in their quotations and numbers.
pub(crate) fn merge_repeats(problems: Problems) -> Problems {
    let mut groups: Vec<Problems> = Vec::new();
    let mut positions = HashMap::new();
    for problem in problems {
        let key = (
            problem.file.clone(),
            problem.is_error(),
            problem.column,
            cause(&problem.message),
        );
        let position = *positions.entry(key).or_insert(groups.len());
        if position == groups.len() {
            groups.push(Problems::new());
        }
        groups[position].push(problem);
    }
    groups.into_iter().flat_map(merge_group).collect()
}

/// The message without its quotations and numbers.
fn cause(message: &str) -> String {
    let unquoted = message.split('"').step_by(2).flat_map(str::chars);
    unquoted.filter(|c| !c.is_ascii_digit()).collect()
}

/// Makes one problem of a group with one cause, unless it is a few errors with separate remedies.
fn merge_group(mut group: Problems) -> Problems {
    if group.len() == 1 {
        return group;
    }
    let questions = distinct_questions(&group);
    if group[0].is_error() && group.len() <= MAX_SEPARATE_ERRORS && questions.len() != 1 {
        return group;
    }
    let others = group.split_off(1);
    let mut first = group.remove(0);
    let places = further_places(&first, &others);
    if !places.is_empty() {
        first.message += &format!(" The same goes for {}.", places.join(", "));
    }
    first.term = None;
    first.questions.clear();
    vec![questions.into_iter().fold(first, Problem::asking)]
}

/// The places of the other problems, as the message of the first lists them.
fn further_places(first: &Problem, others: &[Problem]) -> Vec<String> {
    let own_place = place(first, None);
    let mut places: Vec<String> = others
        .iter()
        .take(MAX_LISTED_PLACES)
        .map(|other| place(other, quotation(first)))
        .filter(|place| !place.is_empty() && *place != own_place)
        .collect();
    if others.len() > MAX_LISTED_PLACES {
        places.push(format!("and {} more", others.len() - MAX_LISTED_PLACES));
    }
    places
}

/// The first text that the message quotes, with its quotation marks.
fn quotation(problem: &Problem) -> Option<&str> {
    let start = problem.message.find('"')?;
    let length = problem.message[start + 1..].find('"')?;
    Some(&problem.message[start..start + length + 2])
}

/// The problem's row and the text at fault, unless that is `already_quoted`.
fn place(problem: &Problem, already_quoted: Option<&str>) -> String {
    let text = quotation(problem).filter(|&text| Some(text) != already_quoted);
    match (problem.row, text) {
        (Some(row), Some(text)) => format!("row {row} ({text})"),
        (Some(row), None) => format!("row {row}"),
        (None, text) => text.unwrap_or_default().to_owned(),
    }
}

/// Each question once. Several cells of one pattern become one question about the pattern.
fn distinct_questions(group: &[Problem]) -> Vec<Question> {
    let asked = group.iter().flat_map(|problem| &problem.questions);
    let mut questions: Vec<Question> = asked.cloned().collect();
    remove_duplicates(&mut questions);
    generalise_to_patterns(&mut questions);
    remove_duplicates(&mut questions);
    questions.truncate(MAX_QUESTIONS);
    questions
}

/// Keeps the first question about each term.
fn remove_duplicates(questions: &mut Vec<Question>) {
    let mut seen = HashSet::new();
    questions.retain(|question| seen.insert((question.term.column, fold(&question.term.text))));
}

/// Asks about a pattern in place of a cell, wherever several questions share that pattern.
fn generalise_to_patterns(questions: &mut [Question]) {
    let mut pattern_counts: HashMap<String, usize> = HashMap::new();
    for pattern in questions
        .iter()
        .filter_map(|question| pattern(&question.term))
    {
        *pattern_counts.entry(pattern).or_default() += 1;
    }
    for question in questions {
        if let Some(pattern) = pattern(&question.term)
            && pattern_counts[&pattern] >= MAX_SEPARATE_ERRORS
        {
            question.term.text = pattern;
        }
    }
}

/// Unknown students and courses are unlike one another, however alike they are written.
fn pattern(term: &GlossaryTerm) -> Option<String> {
    let is_name = term.is_header()
        || term.column == GUESSES
        || ["student", "course", "section", "status"].contains(&term.column);
    let has_patterns = !is_name && term.kind != Kind::Ratings;
    pattern_of(&fold(&term.text)).filter(|_| has_patterns)
}
