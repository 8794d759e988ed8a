//! Labs that have a code of their own, as `CHEM 101L` has beside `CHEM 101`.

use std::collections::{HashMap, HashSet};

use super::codes::coded_rows;
use crate::cells::parse_credits;
use crate::glossary::Topic;
use crate::names::{fold, has_digit, words};
use crate::problem::{Problem, Severity, quoted};
use crate::table::Table;
use crate::vocabulary::COMPONENTS;

/// The components that catalogues list as courses.
const LISTED_COMPONENTS: [&str; 4] = ["lab", "discussion", "recitation", "tutorial"];

/// A row that seems to be the lab, or another component, of a course with another code.
struct Lab {
    index: usize,
    code: String,
    component: &'static str,
    /// What its code has after the course's, or else the first letter of the component.
    letters: String,
    /// The code of its course, and that course's first row.
    course: String,
    course_index: usize,
}

/// Makes such labs components of their courses if the administrator has said so, and otherwise asks.
pub(super) fn tie_labs(table: &mut Table) -> Option<Problem> {
    let rows = coded_rows(table);
    let labs = find_labs(table, &rows);
    match table.answer(Topic::Labs).as_deref() {
        Some("together") => {
            tie(table, &rows, &labs);
            None
        }
        Some("separate") => None,
        _ => question(table, &labs),
    }
}

fn find_labs(table: &Table, rows: &[(usize, String)]) -> Vec<Lab> {
    let subject = |code: &str| {
        words(
            code.split(|c: char| c.is_ascii_digit())
                .next()
                .unwrap_or_default(),
        )
    };
    let mut by_code = HashMap::new();
    let mut by_title = HashMap::new();
    for row @ (index, code) in rows.iter().rev() {
        by_code.insert(fold(code), row);
        by_title.insert((subject(code), words(table.text(*index, "title"))), row);
    }
    let lab = |(index, code): &(usize, String)| {
        let mut title = words(table.text(*index, "title"));
        let in_title = title.last().and_then(|word| listed_component(word));
        let stem = code.trim_end_matches(char::is_alphabetic);
        let letters = &code[stem.len()..];
        let in_code =
            listed_component(letters).or(letters.eq_ignore_ascii_case("l").then_some("lab"));
        let in_type = listed_component(table.text(*index, "type"));
        let component = in_code.or(in_title).or(in_type)?;

        let stem = fold(stem.trim_end_matches([' ', '-', '.']));
        let with_stem = by_code
            .get(&stem)
            .filter(|_| !letters.is_empty() && has_digit(&stem));
        title.pop();
        let with_title = || {
            by_title
                .get(&(subject(code), title))
                .filter(|_| in_title.is_some() && has_digit(code))
        };
        let (course_index, course) = with_stem
            .or_else(with_title)
            .filter(|(_, course)| fold(course) != fold(code))?;
        // `LANG 101L` may be Latin, which its title then shows.
        let own_title = words(table.text(*index, "title"));
        let shares_title = own_title.first() == words(table.text(*course_index, "title")).first();
        let title_says_so = own_title
            .iter()
            .any(|word| listed_component(word).is_some());
        if !(own_title.is_empty() || shares_title || title_says_so || in_type.is_some()) {
            return None;
        }
        Some(Lab {
            index: *index,
            code: code.clone(),
            component,
            letters: if with_stem.is_some() {
                letters
            } else {
                &component[..1]
            }
            .to_uppercase(),
            course: course.clone(),
            course_index: *course_index,
        })
    };
    rows.iter().filter_map(lab).collect()
}

fn listed_component(text: &str) -> Option<&'static str> {
    COMPONENTS
        .meaning(text)
        .filter(|component| LISTED_COMPONENTS.contains(component))
}

/// Section 01 of `CHEM 101L` becomes section L01 of `CHEM 101`.
fn tie(table: &mut Table, rows: &[(usize, String)], labs: &[Lab]) {
    let courses: HashSet<String> = labs.iter().map(|lab| fold(&lab.course)).collect();
    for (index, code) in rows {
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
    let problem = table.header_problem(severity, message).in_column("course");
    Some(
        problem.asking(
            table
                .question(Topic::Labs)
                .suggesting(dependent.map(|_| "together")),
        ),
    )
}
