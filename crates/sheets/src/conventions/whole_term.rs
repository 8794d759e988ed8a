//! Exports that have a code of their own for the whole term, beside codes for its parts.

use std::collections::BTreeSet;

use super::terms::{ALL_TERMS, FULL, MAX_TERMS, distinct, has_dates, has_times};
use crate::cells::parse_ordinal;
use crate::glossary::Topic;
use crate::names::{code_pattern, fold, has_letter, words};
use crate::problem::{Problem, Severity, quoted_list};
use crate::table::Table;
use crate::vocabulary::{TERMS, is_word_for_a_term};

/// The answer that no part of the term spans the others.
const NO_PART: &str = "none";

/// Banner calls the whole term 1, beside lettered codes for its halves.
const BANNER_WHOLE_TERM: &str = "1";

/// Renames the part of the term that spans the others, or asks which that is. Parts without dates
/// are taken never to clash, so a code for the whole term would hide clashes.
pub(super) fn name_whole_term(table: &mut Table) -> Option<Problem> {
    let answer = table.answer(Topic::WholeTerm);
    let has_parts = table.header.has_field("part_of_term")
        || table.answer(Topic::ChosenTerm).as_deref() == Some(ALL_TERMS);
    let keeps_documented_meaning = table.has_own_names && answer.is_none();
    if !has_parts || keeps_documented_meaning || answer.as_deref() == Some(NO_PART) {
        return None;
    }
    let undated = table
        .cells("part_of_term")
        .filter(|&(index, _)| !has_dates(table, index));
    let parts = distinct(undated.clone().map(|(_, part)| part));
    if parts.len() < 2 {
        return None;
    }
    let Some(whole) = find_whole_term(&parts, answer.as_deref()) else {
        let may_hide_clashes =
            has_times(table) && parts.len() <= MAX_TERMS && !are_a_series(&parts);
        return may_hide_clashes.then(|| unlike_parts_error(table, parts));
    };
    let rows: Vec<usize> = undated
        .filter(|(_, part)| fold(part) == fold(whole))
        .map(|(index, _)| index)
        .collect();
    for index in rows {
        table.rewrite(index, "part_of_term", FULL);
    }
    None
}

/// The part that spans the others, according to the administrator or else to its name.
fn find_whole_term<'a>(parts: &'a [String], answer: Option<&str>) -> Option<&'a String> {
    let answered = parts
        .iter()
        .find(|part| Some(fold(part).as_str()) == answer);
    let named = parts.iter().find(|part| TERMS.means(part, "whole"));
    let are_banner_codes = parts
        .iter()
        .all(|part| part == BANNER_WHOLE_TERM || has_letter(part));
    let numbered = parts
        .iter()
        .find(|part| are_banner_codes && *part == BANNER_WHOLE_TERM);
    answered.or(named).or(numbered)
}

/// Parts that are named alike, such as `H1` and `H2`, follow one another, and so do any two that
/// are written alike. Of `16W`, `8W1` and `8W2`, or of `1`, `2` and `3`, one may span the others.
fn are_a_series(parts: &[String]) -> bool {
    let stems: BTreeSet<String> = parts.iter().map(|part| stem(part)).collect();
    let patterns: BTreeSet<String> = parts.iter().map(|part| code_pattern(part)).collect();
    let are_named_alike = stems.len() == 1 && parts.iter().all(|part| has_letter(part));
    let are_written_alike = patterns.len() == 1;
    let are_seasons = are_written_alike
        && parts
            .iter()
            .all(|part| words(part).iter().any(|word| is_word_for_a_term(word)));
    let are_a_pair = are_written_alike && parts.len() == 2;
    are_named_alike || are_seasons || are_a_pair
}

/// A part's name without its number, so that `First half` and `Half 2` are both `half`.
fn stem(part: &str) -> String {
    let mut words = words(part);
    words.retain(|word| parse_ordinal(word).is_none());
    words
        .concat()
        .trim_end_matches(|c: char| c.is_ascii_digit())
        .to_owned()
}

fn unlike_parts_error(table: &Table, parts: Vec<String>) -> Problem {
    let message = format!(
        "the parts of the term {} have no dates, and one of them may span the others. \
         Say which does, or that none does.",
        quoted_list(&parts)
    );
    let options = parts.into_iter().chain([NO_PART.to_owned()]);
    table
        .header_problem(Severity::Error, message)
        .in_column("part_of_term")
        .asking(table.question(Topic::WholeTerm).with_options(options))
}
