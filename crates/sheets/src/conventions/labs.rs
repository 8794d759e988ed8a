//! Labs that have a code of their own, as `CHEM 101L` has beside `CHEM 101`.

use std::collections::{HashMap, HashSet};

use super::rows::{CodedRow, coded_rows};
use crate::cells::parse_credits;
use crate::glossary::Topic;
use crate::names::{fold, has_digit, words};
use crate::problem::{Problem, Severity, quoted};
use crate::table::Table;
use crate::vocabulary::COMPONENTS;

/// The components that catalogues list as courses.
const LISTED_COMPONENTS: [&str; 4] = ["lab", "discussion", "recitation", "tutorial"];

/// Makes such labs components of their courses if the administrator has said so, or else asks.
pub(super) fn tie_labs(table: &mut Table) -> Option<Problem> {
    let rows = coded_rows(table);
    let courses = Courses::new(table, &rows);
    let labs: Vec<Lab> = rows
        .iter()
        .filter_map(|row| Lab::of(table, row, &courses))
        .collect();
    match table.answer(Topic::Labs).as_deref() {
        Some("together") => {
            tie(table, &rows, &labs);
            None
        }
        Some("separate") => None,
        _ => question(table, &labs),
    }
}

/// A row that seems to be the lab, or another component, of a course with another code.
struct Lab {
    index: usize,
    code: String,
    component: &'static str,
    /// What its code has after the course's, or else the first letter of the component.
    letters: String,
    /// The code of its course.
    course: String,
    /// The first row of its course.
    course_index: usize,
}

impl Lab {
    /// The row as a lab, if it names a component and its code or title leads to another course.
    fn of(table: &Table, row: &CodedRow, courses: &Courses) -> Option<Self> {
        let title = title_words(table, row);
        let stem = row.code.trim_end_matches(char::is_alphabetic);
        let suffix = &row.code[stem.len()..];
        let in_code =
            listed_component(suffix).or(suffix.eq_ignore_ascii_case("l").then_some("lab"));
        let mut ends = [title.last(), title.first()].into_iter().flatten();
        let in_title = ends.find_map(|word| listed_component(word));
        let in_type = listed_component(table.text(row.index, "type"));
        let component = in_code.or(in_title).or(in_type)?;

        let (course, letters) = match courses.with_code(stem) {
            Some(course) if !suffix.is_empty() => (course, suffix),
            _ if in_title.is_some() => (courses.named_in_title(row, &title)?, &component[..1]),
            _ => return None,
        };
        let is_other_course = fold(&course.code) != fold(&row.code);
        let is_plausible = in_type.is_some() || title_fits_lab(&title, &title_words(table, course));
        (is_other_course && is_plausible).then(|| Self {
            index: row.index,
            code: row.code.clone(),
            component,
            letters: letters.to_uppercase(),
            course: course.code.clone(),
            course_index: course.index,
        })
    }
}

/// The first row of each course, for finding the one to which a lab belongs.
struct Courses<'a> {
    by_code: HashMap<String, &'a CodedRow>,
    by_subject_and_title: HashMap<(Vec<String>, Vec<String>), &'a CodedRow>,
}

impl<'a> Courses<'a> {
    fn new(table: &Table, rows: &'a [CodedRow]) -> Self {
        let mut by_code = HashMap::new();
        let mut by_subject_and_title = HashMap::new();
        for row in rows {
            by_code.entry(fold(&row.code)).or_insert(row);
            let key = (subject_words(row), title_words(table, row));
            by_subject_and_title.entry(key).or_insert(row);
        }
        Self {
            by_code,
            by_subject_and_title,
        }
    }

    /// The numbered course whose code is this, apart from any punctuation at its end.
    fn with_code(&self, code: &str) -> Option<&'a CodedRow> {
        let code = fold(code.trim_end_matches([' ', '-', '.']));
        self.by_code
            .get(&code)
            .copied()
            .filter(|_| has_digit(&code))
    }

    /// The course that the title of a numbered lab names by its title or its code, as "Cells Lab",
    /// "Lab: Cells" and "Lab for BI 202" do.
    fn named_in_title(&self, lab: &CodedRow, title: &[String]) -> Option<&'a CodedRow> {
        let without_last = title.split_last()?.1;
        let after_first = title.get(1..)?;
        let after_second = title.get(2..).unwrap_or_default();
        let named = |words: &[String]| {
            let by_title = self
                .by_subject_and_title
                .get(&(subject_words(lab), words.to_vec()));
            by_title
                .copied()
                .or_else(|| self.with_code(&words.join(" ")))
        };
        let names = [without_last, after_first, after_second].into_iter();
        names
            .filter(|words| !words.is_empty())
            .find_map(named)
            .filter(|_| has_digit(&lab.code))
    }
}

/// The words of the row's code that stand before its number.
fn subject_words(row: &CodedRow) -> Vec<String> {
    let subject = row.code.split(|c: char| c.is_ascii_digit()).next();
    words(subject.unwrap_or_default())
}

fn title_words(table: &Table, row: &CodedRow) -> Vec<String> {
    words(table.text(row.index, "title"))
}

/// Whether a lab of the course could have this title. `LANG 101L` may be Latin, which its title
/// then shows.
fn title_fits_lab(title: &[String], course_title: &[String]) -> bool {
    title.is_empty()
        || title.first() == course_title.first()
        || title.iter().any(|word| listed_component(word).is_some())
}

fn listed_component(text: &str) -> Option<&'static str> {
    COMPONENTS
        .meaning(text)
        .filter(|component| LISTED_COMPONENTS.contains(component))
}

/// Section 01 of `CHEM 101L` becomes section L01 of `CHEM 101`.
fn tie(table: &mut Table, rows: &[CodedRow], labs: &[Lab]) {
    let courses: HashSet<String> = labs.iter().map(|lab| fold(&lab.course)).collect();
    for CodedRow { index, code } in rows {
        if courses.contains(&fold(code)) && table.text(*index, "component").is_empty() {
            table.rewrite(*index, "component", "lecture");
        }
    }
    for lab in labs {
        let name = format!("{}{}", lab.letters, table.text(lab.index, "section"));
        table.rewrite(lab.index, "section", name);
        table.rewrite(lab.index, "course", &lab.course);
        table.rewrite(lab.index, "component", lab.component);
    }
}

/// A lab that earns credits of its own can stand alone, so it gets only a warning. So does any lab
/// in a file with Allot's own names, where a code of its own is documented to make it a course.
fn question(table: &Table, labs: &[Lab]) -> Option<Problem> {
    let credits = |index: usize| parse_credits(table.text(index, "credits"), false).unwrap_or(0);
    let earns_nothing = |lab: &&Lab| [0, credits(lab.course_index)].contains(&credits(lab.index));
    let dependent = labs.iter().find(earns_nothing);
    let lab = dependent.or(labs.first())?;
    let (severity, remedy) = if dependent.is_some() && !table.has_own_names {
        (
            Severity::Error,
            "Say whether such courses are taken together or are separate.",
        )
    } else {
        (
            Severity::Warning,
            "It was read as a separate course. Say so if such courses are taken together.",
        )
    };
    let message = format!(
        "{} looks like the {} of {} (such rows: {}). {remedy}",
        quoted(&lab.code),
        lab.component,
        quoted(&lab.course),
        labs.len()
    );
    let suggestion = dependent.map(|_| "together");
    let problem = table.header_problem(severity, message).in_column("course");
    Some(problem.asking(table.question(Topic::Labs).suggesting(suggestion)))
}
