//! Numbers, dates and sections as text, for pages and mail alike.

use allot_registrar::sheets::{Section, format_credits, format_days, format_time};
use allot_registrar::{Meeting, Round};

use crate::periods::Period;

/// The `strftime` pattern that gives "Friday 15 January 2027 at 17:00, Europe/Zurich time".
pub(crate) const DEADLINE_FORMAT: &str = "%A %-d %B %Y at %H:%M, %Q time";

/// Credits are stored in thousandths.
const ONE_CREDIT: u32 = 1000;

/// A part of the term with a name up to this long is taken to be a code, such as "A" or "H1".
const MAX_TERM_CODE_LENGTH: usize = 3;

/// A count with its noun, such as "1 section" or "2 sections", joined by a no-break space.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{count}\u{a0}{noun}{plural}")
}

/// A share from 0 to 1 as a percentage with one decimal.
pub(crate) fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

/// The clause ", and at the latest on …", which ends a sentence about when the next wave starts.
/// It is empty when the current wave has no time limit.
pub(crate) fn wave_deadline_clause(round: &Round) -> String {
    let Some(end) = round.wave_deadline() else {
        return String::new();
    };
    let end = round.dates.format(end, DEADLINE_FORMAT);
    format!(", and at the latest on {end}")
}

/// A meeting's days, start and end.
pub(crate) fn format_meeting(meeting: Meeting) -> String {
    format!(
        "{} {}–{}",
        format_days(meeting),
        format_time(meeting.start),
        format_time(meeting.end)
    )
}

/// One line with a section's component, its meetings or periods, its dates and its credits.
pub(crate) fn section_details(section: &Section) -> String {
    let mut parts = Vec::new();
    if !section.component.is_empty() {
        parts.push(section.component.clone());
    }
    if section.meetings.is_empty() && section.periods.is_empty() {
        parts.push("No fixed time".to_owned());
    }
    parts.extend(section.meetings.iter().copied().map(format_meeting));
    parts.extend(Period::all_of(section).map(|period| period.to_string()));
    match section.part_of_term.as_str() {
        "" => {}
        code if code.len() <= MAX_TERM_CODE_LENGTH => {
            parts.push(format!("part {code} of the term"))
        }
        name => parts.push(name.to_owned()),
    }
    parts.extend(section.start_date.map(|date| format!("from {date}")));
    parts.extend(section.end_date.map(|date| format!("until {date}")));
    match section.credits {
        0 => {}
        ONE_CREDIT => parts.push("1\u{a0}credit".to_owned()),
        credits => parts.push(format!("{}\u{a0}credits", format_credits(credits))),
    }
    parts.join(" · ")
}
