//! Sentences that tell a student why they cannot take a schedule.

use allot_registrar::sheets::{format_credits, format_days, format_time};
use allot_registrar::{Meeting, ScheduleProblem, Violation};

use super::context::StudentContext;
use crate::format::counted;
use crate::periods::Period;

/// The sentence for a rule that has none of its own.
const OTHER_RULE: &str = "It breaks a rule of this round.";

/// One sentence that names the sections or the limit concerned.
pub(super) fn explain_problem(student: &StudentContext, problem: ScheduleProblem) -> String {
    let label = |item: usize| student.label(item);
    match problem {
        ScheduleProblem::Withdrawn(item) => {
            format!("{} is no longer on offer to you.", label(item))
        }
        ScheduleProblem::Never(item) => format!("You rated {} 0, which means never.", label(item)),
        ScheduleProblem::Blocked(item) => {
            format!("{} meets in a time that you blocked.", label(item))
        }
        ScheduleProblem::SameCourse(a, b) => {
            format!("{} and {} are sections of one course.", label(a), label(b))
        }
        ScheduleProblem::Clash(a, b) => {
            let time = time_of_clash(student, a, b);
            format!("{} and {} both meet {time}.", label(a), label(b))
        }
        ScheduleProblem::Excluded(a, b) => {
            format!("{}.", student.faculty().describe_exclusion(a, b))
        }
        ScheduleProblem::Incomplete(item, missing) => {
            let component = student.faculty().component(missing);
            let label = label(item);
            format!("{label} needs a {component} section of its course too.")
        }
        ScheduleProblem::Unplaced(item) => {
            let label = label(item);
            format!("It lacks {label}, in which the registrar has placed you.")
        }
        ScheduleProblem::Courses(limit) => {
            let courses = counted(limit as usize, "course");
            format!("That is more than your {courses}.")
        }
        ScheduleProblem::Credits(limit) => {
            format!("That is more than your {} credits.", format_credits(limit))
        }
        _ => OTHER_RULE.to_owned(),
    }
}

/// Explains a rule that the engine found broken. `max_courses` is the limit that was in force.
pub(super) fn explain_violation(
    student: &StudentContext,
    violation: Violation,
    max_courses: Option<u32>,
) -> String {
    match student
        .access
        .problem_from_violation(violation, max_courses)
    {
        Some(problem) => explain_problem(student, problem),
        None => OTHER_RULE.to_owned(),
    }
}

/// Whether the problem lies with this section, as opposed to another or the schedule as a whole.
pub(super) fn involves(problem: ScheduleProblem, item: usize) -> bool {
    match problem {
        ScheduleProblem::Withdrawn(one)
        | ScheduleProblem::Never(one)
        | ScheduleProblem::Blocked(one) => one == item,
        ScheduleProblem::SameCourse(a, b)
        | ScheduleProblem::Clash(a, b)
        | ScheduleProblem::Excluded(a, b) => a == item || b == item,
        _ => false,
    }
}

/// When two sections first overlap, like "on Wed at 09:00" or "in period 3".
fn time_of_clash(student: &StudentContext, a: usize, b: usize) -> String {
    for &first in &student.section(a).meetings {
        for &second in &student.section(b).meetings {
            if first.overlaps(second) {
                let days = first.days & second.days;
                let days = format_days(Meeting { days, ..first });
                let start = format_time(first.start.max(second.start));
                return format!("on {days} at {start}");
            }
        }
    }
    for first in Period::all_of(student.section(a)) {
        let mut periods = Period::all_of(student.section(b));
        if let Some(shared) = periods.find_map(|second| first.overlap(&second)) {
            return shared.clause();
        }
    }
    "at the same time".to_owned()
}
