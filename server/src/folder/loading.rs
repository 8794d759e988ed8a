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
        // The lines under a warning say so too, for scripts that tell warnings by their first word.
        let indent = if problem.severity == Severity::Error {
            eprintln!("error: {problem}");
            "  or answer it"
        } else {
            eprintln!("warning: {problem}");
            "warning: that can be changed"
        };
        for question in problem.questions.iter().take(max_shown) {
            let row = question.term.glossary_row();
            if suggested_rows.insert(row.clone()) {
                let answers = possible_answers(question);
                eprintln!(
                    "{indent} in glossary.csv, under the header file,column,text,means, with: {row}{answers}"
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
fn possible_answers(question: &Question) -> String {
    let answers = match (
        &question.options[..],
        &question.suggestion,
        question.term.example(),
    ) {
        ([], None, "") => return String::new(),
        ([], None, example) => format!("for example: {example}"),
        ([], Some(suggestion), _) => format!("probably: {suggestion}"),
        (options, ..) => format!("one of: {}", options.join(" | ")),
    };
    format!("  ({})", answers.replace(char::is_control, " "))
}
