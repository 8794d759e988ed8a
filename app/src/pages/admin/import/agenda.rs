//! Sorts a preview's problems into questions to ask and problems to list, so that each shows once.

use std::collections::HashMap;

use allot_registrar::sheets::{GlossaryTerm, Problem, Problems, Question, fold};
use allot_registrar::{ListedCourse, UploadPreview};

use crate::pages::admin::common::problems::is_error;

/// Once the form has this many questions, further problems are only listed.
const MAX_QUESTIONS: usize = 200;

/// What the preview asks and reports.
#[derive(Default)]
pub(super) struct Agenda {
    /// The questions that errors raise, and then those that warnings raise.
    pub(super) questions: Vec<OpenQuestion>,
    /// The glossary's terms that raise no question, with their meanings. Headers are left out,
    /// since their columns have menus.
    pub(super) earlier_answers: Vec<(GlossaryTerm, String)>,
    /// The errors that no question covers.
    pub(super) errors: Problems,
    /// The warnings that no question covers.
    pub(super) warnings: Problems,
    /// The position of each term in `questions`.
    positions: HashMap<TermKey, usize>,
}

/// A question, with the problems that raise it.
#[derive(Clone)]
pub(super) struct OpenQuestion {
    pub(super) question: Question,
    /// The first problem that raises it.
    pub(super) problem: Problem,
    /// How many more do.
    pub(super) repeats: usize,
    /// An earlier answer, which did not settle it.
    pub(super) answer: Option<String>,
}

/// Terms that differ only in letter case or spacing are one term.
type TermKey = (&'static str, &'static str, String);

impl Agenda {
    pub(super) fn of(preview: &UploadPreview) -> Self {
        let mut agenda = Self::default();
        let problems = preview.errors.iter().chain(&preview.warnings);
        // The list of courses asks for the missing capacities itself.
        for problem in problems.filter(|problem| !ListedCourse::is_capacity_error(problem)) {
            agenda.add(problem, preview);
        }
        for (term, meaning) in preview.glossary.terms() {
            match agenda.position(&term) {
                Some(position) => agenda.questions[position].answer = Some(meaning.to_owned()),
                None if term.is_header() => {}
                None => agenda.earlier_answers.push((term, meaning.to_owned())),
            }
        }
        agenda
    }

    /// The position of the question about the term, if one is asked.
    pub(super) fn position(&self, term: &GlossaryTerm) -> Option<usize> {
        self.positions.get(&term_key(term)).copied()
    }

    fn add(&mut self, problem: &Problem, preview: &UploadPreview) {
        let mut is_covered = !problem.questions.is_empty();
        for question in &problem.questions {
            match self.position(&question.term) {
                Some(position) => self.questions[position].repeats += 1,
                None if is_about_missing_column(&question.term, preview) => is_covered = false,
                None if self.questions.len() < MAX_QUESTIONS => self.ask(question, problem),
                None => is_covered = false,
            }
        }
        if is_covered {
            return;
        }
        if is_error(problem) {
            self.errors.push(problem.clone());
        } else {
            self.warnings.push(problem.clone());
        }
    }

    fn ask(&mut self, question: &Question, problem: &Problem) {
        let position = self.questions.len();
        self.positions.insert(term_key(&question.term), position);
        self.questions.push(OpenQuestion {
            question: question.clone(),
            problem: problem.clone(),
            repeats: 0,
            answer: None,
        });
    }
}

/// Whether the term is a header that no staged file has. The reader asks about such a stand-in when
/// it lacks a column, and the menu over the right column gives the answer.
fn is_about_missing_column(term: &GlossaryTerm, preview: &UploadPreview) -> bool {
    let tables = preview.staged.iter().filter_map(|file| file.table.as_ref());
    let mut columns = tables
        .filter(|table| table.kind == term.kind)
        .flat_map(|table| &table.columns);
    term.is_header() && columns.all(|column| fold(&column.header) != fold(&term.text))
}

fn term_key(term: &GlossaryTerm) -> TermKey {
    (term.kind.name(), term.column, fold(&term.text))
}
