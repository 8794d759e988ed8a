//! Reads the files of bids, rankings and pairings.

use std::collections::BTreeMap;

use allot_engine::{Answers, Bundle, Pairing, Rule};

use super::consistent_map::ConsistentMap;
use crate::cells::{Cents, Parsed, pairing_named, whole_number};
use crate::kind::Kind;
use crate::market::Faculty;
use crate::names::fold;
use crate::reading::Reading;
use crate::records::NameIndex;
use crate::records::parse::read_rows_of_students;
use crate::source::{Source, find_source};
use crate::table::Row;

/// Reads whichever files of bids, rankings and pairings are among the sources, and returns each
/// student's answers. `answers` holds their ratings, since bids and rankings are checked against
/// the sections rated 0.
pub(crate) fn read_answers(
    sources: &[Source],
    faculty: &Faculty,
    rule: Rule,
    answers: Vec<Answers>,
    reading: &mut Reading,
) -> Vec<Answers> {
    let mut reader = AnswerReader {
        faculty,
        index: faculty.name_index(),
        rule,
        answers,
    };
    if let Some(source) = find_source(sources, Kind::Bids) {
        reader.read_bids(source, reading);
    }
    if let Some(source) = find_source(sources, Kind::Rankings) {
        reader.read_rankings(source, reading);
    }
    if let Some(source) = find_source(sources, Kind::Pairings) {
        reader.read_pairings(source, reading);
    }
    reader.answers
}

struct AnswerReader<'a> {
    faculty: &'a Faculty,
    index: NameIndex<'a>,
    rule: Rule,
    /// The answers that have been read so far, indexed by student.
    answers: Vec<Answers>,
}

impl AnswerReader<'_> {
    fn read_bids(&mut self, source: &Source, reading: &mut Reading) {
        let mut bids = ConsistentMap::new("value");
        let mut has_warned_of_rounding = false;
        read_rows_of_students(source, &self.index, reading, |row| {
            let student_and_bundle = self.student_and_bundle(row);
            let value = if self.rule.uses_money() {
                read_cents(row, &mut has_warned_of_rounding)
            } else {
                row.required("value", row.number_parser(Ok))
            };
            if let (Some(student_and_bundle), Some(value)) = (student_and_bundle, value) {
                bids.insert(student_and_bundle, value, row);
            }
        });
        for ((student, bundle), value) in bids.into_answers() {
            self.answers[student].values.insert(bundle, value);
        }
    }

    /// Each student's rankings are kept in the order of the names of their lists.
    fn read_rankings(&mut self, source: &Source, reading: &mut Reading) {
        let mut ranks = ConsistentMap::new("rank");
        read_rows_of_students(source, &self.index, reading, |row| {
            let student_and_bundle = self.student_and_bundle(row);
            let rank = row.required("rank", row.number_parser(whole_number));
            if let (Some((student, bundle)), Some(rank)) = (student_and_bundle, rank) {
                ranks.insert((student, fold(row.text("list")), bundle), rank, row);
            }
        });
        let mut rankings: BTreeMap<(usize, String), BTreeMap<Bundle, u32>> = BTreeMap::new();
        for ((student, list_name, bundle), rank) in ranks.into_answers() {
            let ranking = rankings.entry((student, list_name)).or_default();
            ranking.insert(bundle, rank);
        }
        for ((student, _), ranking) in rankings {
            self.answers[student].rankings.push(ranking);
        }
    }

    fn read_pairings(&mut self, source: &Source, reading: &mut Reading) {
        let index = &self.index;
        let mut pairings = ConsistentMap::new("fit");
        read_rows_of_students(source, index, reading, |row| {
            let student = row.required("student", |id| index.student(id));
            let pair = row.required("bundle", |text| parse_pair(index, text));
            let fit = row.required("fit", parse_fit);
            if let (Some(student), Some(pair), Some(fit)) = (student, pair, fit) {
                pairings.insert((student, pair), fit, row);
            }
        });
        for ((student, pair), fit) in pairings.into_answers() {
            self.answers[student].pairings.insert(pair, fit);
        }
    }

    /// Reads the row's student and bundle, and warns if the student can never get that bundle.
    fn student_and_bundle(&self, row: &mut Row) -> Option<(usize, Bundle)> {
        let student = row.required("student", |id| self.index.student(id));
        let bundle = row.required("bundle", |text| self.index.bundle(text));
        let (student, bundle) = student.zip(bundle)?;
        if let Some(reason) = self.why_unassignable(student, &bundle) {
            let message =
                format!("cannot be assigned, since {reason}. Correct it if it should be.");
            row.warn("bundle", message);
        }
        Some((student, bundle))
    }

    fn why_unassignable(&self, student: usize, bundle: &Bundle) -> Option<String> {
        let placed = &self.faculty.market().agents()[student].placed;
        if let Some(reason) = self.faculty.why_infeasible(student, &bundle.union(placed)) {
            return Some(reason);
        }
        // In an auction a bid stands, whatever the student's ratings say.
        if self.rule.uses_money() {
            return None;
        }
        let refused = bundle
            .iter()
            .find(|&item| self.answers[student].refuses(item) && !placed.contains(item))?;
        let label = self.faculty.sections()[refused].label();
        Some(format!("the student rated {label} 0"))
    }
}

/// Reads the row's bid in cents. Only the first bid in a file that is rounded gets a warning.
fn read_cents(row: &mut Row, has_warned_of_rounding: &mut bool) -> Option<f64> {
    let cents = row.required("value", row.number_parser(Cents::round_down))?;
    if !cents.is_exact && !*has_warned_of_rounding {
        *has_warned_of_rounding = true;
        let message =
            "fractions of a cent are rounded down, here and below. Write two decimals at most.";
        row.warn("value", message);
    }
    Some(cents.count as f64)
}

fn parse_pair(index: &NameIndex, text: &str) -> Parsed<(usize, usize)> {
    match index.bundle(text)?.items() {
        &[first, second] => Ok((first, second)),
        _ => Err("is not two sections. Write two, joined by \" + \".".into()),
    }
}

fn parse_fit(text: &str) -> Parsed<Pairing> {
    pairing_named(text).ok_or_else(|| "is unknown. Write well, badly or neither.".into())
}
