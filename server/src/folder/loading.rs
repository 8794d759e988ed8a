//! Reading a round folder, and printing its problems on standard error.

use std::collections::HashSet;

use allot_engine::Rule;
use allot_sheets::{
    Contents, Problem, Problems, Question, ReadOptions, Severity, folder_sources, inspect_with,
    misnamed_files,
};
use anyhow::{Result, bail};

use crate::cli::folder::FolderFlags;

/// Commands other than `check` print no more than this many problems.
pub(super) const MAX_PROBLEMS_SHOWN: usize = 20;

/// Reads the folder, and prints up to `max_shown` of its errors and warnings.
pub(super) fn load(folder: &FolderFlags, rule: Rule, max_shown: usize) -> Result<Contents> {
    let (contents, errors) = inspect_folder(folder, rule);
    accept(folder, contents, errors, max_shown)
}

/// As much of the folder as can be understood, and the errors in it.
pub(super) fn inspect_folder(folder: &FolderFlags, rule: Rule) -> (Option<Contents>, Problems) {
    let mut options = ReadOptions::default();
    options.max_courses = folder.max_courses;
    let (mut contents, errors) = match folder_sources(&folder.path) {
        Ok(files) => inspect_with(&files, rule, options),
        Err(errors) => (None, errors),
    };
    if let Some(contents) = &mut contents {
        contents.warnings.extend(misnamed_files(&folder.path));
    }
    (contents, errors)
}

/// Prints the errors and then the warnings, and returns the contents if there was no error.
pub(super) fn accept(
    folder: &FolderFlags,
    contents: Option<Contents>,
    errors: Problems,
    max_shown: usize,
) -> Result<Contents> {
    let warnings = contents.iter().flat_map(|contents| &contents.warnings);
    print_problems(
        &errors.iter().chain(warnings).collect::<Vec<_>>(),
        max_shown,
    );
    match contents {
        Some(contents) if errors.is_empty() => Ok(contents),
        _ => bail!("the files in {} were refused", folder.path.display()),
    }
}

/// Where a row of the glossary would settle a problem, that row is suggested once.
fn print_problems(problems: &[&Problem], max_shown: usize) {
    let mut suggested_rows = HashSet::new();
    for problem in problems.iter().take(max_shown) {
        // The lines under a warning are marked as such, so that none is taken for an error's.
        let (severity, indent) = match problem.severity {
            Severity::Error => ("error", " "),
            Severity::Warning => ("warning", "warning:  "),
        };
        eprintln!("{severity}: {problem}");
        for question in problem.questions.iter().take(max_shown) {
            let row = question.term.glossary_row();
            if !suggested_rows.insert(row.clone()) {
                continue;
            }
            eprintln!(
                "{indent} or answer it in glossary.csv, under the header file,column,text,means, \
                 with: {row}"
            );
            if let Some(answers) = possible_answers(question) {
                eprintln!(
                    "{indent} where … is {}",
                    answers.replace(char::is_control, " ")
                );
            }
        }
    }
    if problems.len() > max_shown {
        let omitted = problems.len() - max_shown;
        eprintln!("... and {omitted} more, which `allot check` lists.");
    }
}

/// What may stand in place of the `…` of a question's row.
fn possible_answers(question: &Question) -> Option<String> {
    if !question.options.is_empty() {
        return Some(format!("one of: {}", question.options.join(" | ")));
    }
    match (&question.suggestion, question.term.example()) {
        (Some(suggestion), _) => Some(format!("probably: {suggestion}")),
        (None, "") => None,
        (None, example) => Some(format!("something like: {example}")),
    }
}
