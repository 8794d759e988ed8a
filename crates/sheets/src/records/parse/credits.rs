//! Credits that an export repeats on the lecture and on the lab of one course.

use std::collections::HashSet;

use crate::glossary::Topic;
use crate::names::fold;
use crate::problem::{Problem, Severity, quoted_list};
use crate::records::components::{component_name, main_component};
use crate::records::section::{Section, sections_by_course};
use crate::table::Table;

/// Where a lab shows the same credits as its lecture, those are the whole course's, and are
/// kept on its main component only. In a file with Allot's own names they add up, as documented,
/// unless the glossary says otherwise.
pub(super) fn count_repeated_credits_once(
    table: &Table,
    sections: &mut [Section],
) -> Option<Problem> {
    let answer = table.answer(Topic::ComponentCredits);
    let credits_add_up = match answer.as_deref() {
        Some(answer) => answer == "add up",
        None => table.has_own_names,
    };
    if credits_add_up {
        return None;
    }
    let mut changed = Vec::new();
    for mut course in sections_by_course(sections).into_values() {
        course.retain(|&item| sections[item].capacity > 0);
        for item in repeating_credits(sections, &course) {
            sections[item].credits = 0;
            changed.push(sections[item].course.clone());
        }
    }
    if answer.is_some() || changed.is_empty() {
        return None;
    }
    changed.dedup_by_key(|course| fold(course));
    let message = format!(
        "shows a lecture's credits on its other components too, in {}. They were counted once.",
        quoted_list(&changed)
    );
    let warning = table
        .header_problem(Severity::Warning, message)
        .in_column("credits");
    Some(warning.asking(table.question(Topic::ComponentCredits)))
}

/// The sections of a course's further components that show the credits of its main one.
fn repeating_credits(sections: &[Section], course: &[usize]) -> Vec<usize> {
    let main = main_component(sections, course);
    let is_main =
        |&item: &usize| component_name(&sections[item].component).is_none_or(|name| name == main);
    let (main_items, mut further): (Vec<usize>, Vec<usize>) =
        course.iter().copied().partition(is_main);
    let main_credits: HashSet<u32> = main_items
        .into_iter()
        .map(|item| sections[item].credits)
        .filter(|&credits| credits > 0)
        .collect();
    further.retain(|&item| main_credits.contains(&sections[item].credits));
    further
}
