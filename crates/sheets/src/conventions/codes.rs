//! Cells that join a course's code with its section or its title.

use std::collections::HashMap;
use std::sync::LazyLock;

use regex::Regex;

use super::rows::coded_rows;
use crate::glossary::Topic;
use crate::names::{fold, letters_and_digits};
use crate::problem::{Problem, Severity, quoted};
use crate::table::Table;
use crate::vocabulary::TIMETABLE;

/// Matches a code, then perhaps a section, and then perhaps a class number and a title, as in
/// `CS 1400-01`, `ACC*101*A (12345) Accounts` or `GEOL 110 - Rocks`.
static CODE_AND_MORE: LazyLock<Regex> = LazyLock::new(|| {
    let course = r"[^\W\d][\w&]*?(?:[ -][^\W\d]{1,4})?[ *.-]?[0-9]{2,5}[A-Z]{0,2}";
    let section = r"[A-Z]{0,3}[0-9]{1,4}[A-Z]{0,2}[0-9]?|[A-Z]{1,3}";
    let spaced = format!(r" (?:- )?(?:(?i:sec\w*\.?) )?(?<spaced>{section})");
    let after_spaced = r"(?:$|(?: [-–]|:) (?<after>.+))";
    let joined = format!(r"(?:[-*./_:](?<joined>{section})|{spaced}{after_spaced})");
    let title = r"(?: \([0-9]+\))?(?:(?: [-–]|:)? (?<title>.+))?";
    Regex::new(&format!(r"^(?<course>{course}){joined}?{title}$")).expect("the pattern is valid")
});

/// Matches a code whose number runs into its section's, as in `ACCT6110001`.
static RUN_TOGETHER: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^(?<course>[^\W\d]+ ?[0-9]{3,4}?[A-Z]?)(?<joined>[0-9]{3}|0[0-9])$")
        .expect("the pattern is valid")
});

/// Moves the section and the title out of the cell of the code, where the file has put them there.
pub(super) fn split_codes(table: &mut Table) -> Option<Problem> {
    let answer = table.answer(Topic::Codes);
    if answer.as_deref() == Some("course only") {
        return None;
    }
    let rows = coded_rows(table);
    let parts: Vec<Parts> = rows
        .iter()
        .filter_map(|row| Parts::of(row.index, &row.code))
        .collect();
    let with_section = parts.iter().filter(|parts| !parts.section.is_empty());
    let with_title = parts.iter().filter(|parts| !parts.title.is_empty());
    let most_have_sections = 2 * with_section.count() > rows.len();
    let most_have_titles = 2 * with_title.count() > rows.len();

    let caption = table.caption("course");
    let sections_are_meant = answer.is_some()
        || TIMETABLE.mentions(caption, "section")
        || have_sibling_sections(table, &parts);
    let splits_sections = most_have_sections
        && sections_are_meant
        && parts
            .iter()
            .all(|parts| agrees_with_section_cell(table, parts));
    if splits_sections && table.has_own_names && answer.is_none() {
        return Some(own_names_warning(table, &parts));
    }
    let splits_titles = most_have_titles && !most_have_sections && fold(caption) != "course";
    if splits_sections || splits_titles || sections_repeat_codes(table, &parts) {
        for parts in parts {
            put_in_own_cells(table, parts);
        }
    }
    None
}

/// A cell taken apart. The section and the title may be blank.
struct Parts {
    index: usize,
    course: String,
    section: String,
    title: String,
}

impl Parts {
    fn of(index: usize, cell: &str) -> Option<Self> {
        let found = RUN_TOGETHER
            .captures(cell)
            .or_else(|| CODE_AND_MORE.captures(cell))?;
        let group = |names: [&str; 2]| {
            let text = names.into_iter().find_map(|name| found.name(name));
            text.map_or("", |text| text.as_str()).to_owned()
        };
        Some(Self {
            index,
            course: found["course"].to_owned(),
            section: group(["joined", "spaced"]),
            title: group(["after", "title"]),
        })
    }
}

/// Whether the code and the row's cell of the section name the same section, where both name one.
fn agrees_with_section_cell(table: &Table, parts: &Parts) -> bool {
    let cell = table.text(parts.index, "section");
    parts.section.is_empty() || cell.is_empty() || cell == parts.section
}

/// Whether some course has several sections, and such sections mostly have one title. Codes that
/// merely look joined, such as `LAW 12-1` and `LAW 12-2` for two subjects, do not.
fn have_sibling_sections(table: &Table, parts: &[Parts]) -> bool {
    let mut first_of_course: HashMap<&str, &Parts> = HashMap::new();
    let (mut siblings, mut with_same_title) = (0, 0);
    for later in parts {
        let first = *first_of_course.entry(&later.course).or_insert(later);
        if first.section != later.section {
            let title =
                |parts: &Parts| (fold(&parts.title), fold(table.text(parts.index, "title")));
            siblings += 1;
            with_same_title += usize::from(title(first) == title(later));
        }
    }
    siblings > 0 && 2 * with_same_title >= siblings
}

/// Whether the cells of sections say the code and the title again, as Workday's do.
fn sections_repeat_codes(table: &Table, parts: &[Parts]) -> bool {
    parts.iter().any(|course| {
        section_within(table, course).is_some_and(|section| !section.title.is_empty())
    })
}

/// The row's cell of the section taken apart, if it starts with the course's code.
fn section_within(table: &Table, course: &Parts) -> Option<Parts> {
    let section = Parts::of(course.index, table.text(course.index, "section"))?;
    (letters_and_digits(&section.course) == letters_and_digits(&course.course)).then_some(section)
}

fn put_in_own_cells(table: &mut Table, mut parts: Parts) {
    if let Some(within) = section_within(table, &parts) {
        parts.section = within.section;
        if !within.title.is_empty() {
            parts.title = within.title;
        }
    }
    table.rewrite(parts.index, "course", parts.course);
    if !parts.section.is_empty() {
        table.rewrite(parts.index, "section", parts.section);
    }
    if table.text(parts.index, "title").is_empty() {
        table.rewrite(parts.index, "title", parts.title);
    }
}

fn own_names_warning(table: &Table, parts: &[Parts]) -> Problem {
    let message = format!(
        "codes such as {} may hold a section, but were read as separate courses, of which a \
         student may get several. Move the sections to a column of their own if they are sections.",
        quoted(table.text(parts[0].index, "course"))
    );
    let warning = table
        .header_problem(Severity::Warning, message)
        .in_column("course");
    warning.asking(table.question(Topic::Codes))
}
