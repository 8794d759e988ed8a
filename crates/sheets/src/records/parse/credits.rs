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
    if answer
        .as_deref()
        .map_or(table.has_own_names, |answer| answer == "add up")
    {
        return None;
    }
    let mut changed = Vec::new();
    for mut course in sections_by_course(sections).into_values() {
        course.retain(|&item| sections[item].capacity > 0);
        let main = main_component(sections, &course);
        let is_main =
            |section: &Section| component_name(&section.component).is_none_or(|name| name == main);
        let credits: HashSet<u32> = (course.iter().map(|&item| &sections[item]))
            .filter(|section| is_main(section))
            .map(|section| section.credits)
            .collect();
        for item in course {
            let section = &mut sections[item];
            if !is_main(section) && section.credits > 0 && credits.contains(&section.credits) {
                section.credits = 0;
                changed.push(section.course.clone());
            }
        }
    }
    changed.dedup_by_key(|course| fold(course));
    let message = format!(
        "shows a lecture's credits on its other components too, in {}. They were counted once.",
        quoted_list(&changed)
    );
    let warning = table
        .header_problem(Severity::Warning, message)
        .in_column("credits");
    (answer.is_none() && !changed.is_empty())
        .then(|| warning.asking(table.question(Topic::ComponentCredits)))
}
