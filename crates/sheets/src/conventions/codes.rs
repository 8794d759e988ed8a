//! A course's code as exports write it: split over two cells, or joined with its section and title.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use regex::Regex;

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
    let joined = format!(
        r"(?:[-*./_:](?<joined>{section})| (?:- )?(?:(?i:sec\w*\.?) )?(?<spaced>{section})(?:$|(?: [-–]|:) (?<after>.+)))"
    );
    let title = r"(?: \([0-9]+\))?(?:(?: [-–]|:)? (?<title>.+))?";
    Regex::new(&format!(r"^(?<course>{course}){joined}?{title}$")).expect("the pattern is valid")
});

/// Matches a code whose number runs into its section's, as in `ACCT6110001`.
static RUN_TOGETHER: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^(?<course>[^\W\d]+ ?[0-9]{3,4}?[A-Z]?)(?<joined>[0-9]{3}|0[0-9])$")
        .expect("the pattern is valid")
});

/// The row's course code, joined from its subject and its number where the file splits it.
/// `default_subject` stands in for a blank subject.
pub(crate) fn course_code(table: &Table, index: usize, default_subject: &str) -> String {
    let subject = match table.text(index, "subject") {
        "" => default_subject,
        subject => subject,
    };
    let course = table.text(index, "course");
    let (code, lacks_subject) = if table.header.has_field("course") || !course.is_empty() {
        (course, is_course_number(course))
    } else {
        let number = table.text(index, "number");
        (number, !number.is_empty())
    };
    let starts_with_subject = code
        .strip_prefix(subject)
        .is_some_and(|rest| rest.starts_with([' ', '-', '.']));
    if lacks_subject && !subject.is_empty() && !starts_with_subject {
        format!("{subject} {code}")
    } else {
        code.to_owned()
    }
}

/// Whether the code is written like `101` or `101L`.
fn is_course_number(code: &str) -> bool {
    code.starts_with(|c: char| c.is_ascii_digit()) && code.chars().all(char::is_alphanumeric)
}

/// The index and the code of each row that has one and is no heading.
pub(super) fn coded_rows(table: &Table) -> Vec<(usize, String)> {
    let mut subject = "";
    let mut rows = Vec::new();
    for index in table.indices().filter(|&index| !table.has_lone_cell(index)) {
        let code = course_code(table, index, subject);
        if !table.text(index, "subject").is_empty() {
            subject = table.text(index, "subject");
        }
        if !code.is_empty() {
            rows.push((index, code));
        }
    }
    rows
}

/// Leaves out a row, and the rows under it that have no code and so continue it.
pub(super) fn leave_out_section(table: &mut Table, index: usize, reason: &str) {
    table.leave_out(index, reason);
    if course_code(table, index, "").is_empty() {
        return;
    }
    for below in index + 1..table.rows().len() {
        let continues =
            course_code(table, below, "").is_empty() && table.text(below, "section").is_empty();
        if !continues {
            break;
        }
        table.leave_out(below, reason);
    }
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

/// Moves the section and the title out of the cell of the code, where the file has put them there.
pub(super) fn split_codes(table: &mut Table) -> Option<Problem> {
    let answer = table.answer(Topic::Codes);
    if answer.as_deref() == Some("course only") {
        return None;
    }
    let rows = coded_rows(table);
    let parts: Vec<Parts> = rows
        .iter()
        .filter_map(|(index, code)| Parts::of(*index, code))
        .collect();
    let is_common = |count: usize| 2 * count > rows.len();
    let has_sections = is_common(
        parts
            .iter()
            .filter(|parts| !parts.section.is_empty())
            .count(),
    );
    let has_titles = is_common(parts.iter().filter(|parts| !parts.title.is_empty()).count());
    let repeats_section =
        |parts: &Parts| ["", &parts.section].contains(&table.text(parts.index, "section"));

    let caption = table.caption("course");
    let splits_sections = has_sections
        && parts
            .iter()
            .all(|parts| parts.section.is_empty() || repeats_section(parts))
        && (answer.is_some()
            || TIMETABLE.mentions(caption, "section")
            || have_sibling_sections(table, &parts));
    if splits_sections && table.has_own_names && answer.is_none() {
        return Some(own_names_warning(table, &parts));
    }
    let is_listing = has_titles && !has_sections && fold(caption) != "course";
    if splits_sections || is_listing || sections_repeat_codes(table, &parts) {
        for parts in parts {
            put_in_own_cells(table, parts);
        }
    }
    None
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
        "codes such as {} may hold a section, but were read as separate courses, of which a student \
         may get several. Move the sections to a column of their own if they are sections.",
        quoted(table.text(parts[0].index, "course"))
    );
    let warning = table
        .header_problem(Severity::Warning, message)
        .in_column("course");
    warning.asking(table.question(Topic::Codes))
}

/// Where rows of one course and section have different class numbers, they are different sections,
/// and the numbers tell them apart.
pub(super) fn name_sections_by_class_number(table: &mut Table) {
    if !table.has_column("class_number") || table.answer(Topic::Repeats).is_some() {
        return;
    }
    let rows = coded_rows(table);
    let label = |index: usize, code: &str| {
        (
            fold(code),
            fold(table.text(index, "section")),
            table.text(index, "type"),
        )
    };
    let mut numbers: HashMap<_, HashSet<&str>> = HashMap::new();
    for (index, code) in &rows {
        let number = Some(table.text(*index, "class_number")).filter(|number| !number.is_empty());
        numbers
            .entry(label(*index, code))
            .or_default()
            .extend(number);
    }
    let has_no_sections = table.column_values("section").next().is_none();
    let has_repeats = numbers.len() < rows.len();
    let names: Vec<(usize, String)> = (rows.iter())
        .filter(|(index, code)| {
            (has_no_sections && has_repeats) || numbers[&label(*index, code)].len() > 1
        })
        .map(|&(index, _)| {
            (
                index,
                format!(
                    "{} {}",
                    table.text(index, "section"),
                    table.text(index, "class_number")
                ),
            )
        })
        .collect();
    for (index, name) in names {
        table.rewrite(index, "section", name.trim());
    }
}
