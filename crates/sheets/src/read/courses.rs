use std::collections::HashMap;

use allot_engine::Meeting;

use super::{FirstRows, require_rows};
use crate::cells::{credits, parse_date, parse_days, parse_time, whole};
use crate::problem::quoted;
use crate::table::{Row, read_rows};
use crate::{Problem, Problems, Section, Source, fold};

/// The table of clashes grows with the square of this.
const MOST_SECTIONS: usize = 20_000;

/// A row with a bad cell is kept, so that answers which name it raise no further errors.
pub(super) fn read(source: &Source, problems: &mut Problems) -> Vec<Section> {
    let mut sections: Vec<Section> = Vec::new();
    let mut labels = FirstRows::default();
    let mut components: HashMap<String, String> = HashMap::new();
    let mut warned_of_min_size = false;
    read_rows(source, problems, |row| {
        let Some(section) = section(row) else { return };
        let column = if section.section.is_empty() { "course" } else { "section" };
        if !labels.claim(&section.label(), row, column, "Give each section one row and a name of its own.") {
            return;
        }
        if !section.component.is_empty() {
            let first = components.entry(fold(&section.course)).or_insert_with(|| section.component.clone());
            if fold(first) != fold(&section.component) {
                let message = format!(
                    "this course also has a {} section, and a student gets only one section of a course. Give each component a course code of its own.",
                    quoted(first)
                );
                row.error("component", message);
            }
        }
        if section.min_size > 1 && !std::mem::replace(&mut warned_of_min_size, true) {
            row.warn("min_size", "minimum sizes are not enforced. Check small sections in the result.");
        }
        sections.push(section);
    });
    require_rows(sections.len(), source, problems);
    if sections.len() > MOST_SECTIONS {
        let message = format!("has more than {MOST_SECTIONS} sections. Split it into several rounds.");
        problems.push(Problem::error(&source.name, message));
        sections.clear();
    }
    sections.sort_by_cached_key(|section| (fold(&section.course), fold(&section.section)));
    sections
}

fn section(row: &mut Row) -> Option<Section> {
    let course = row.required("course", Ok);
    let section = Section {
        course: course.unwrap_or_default().to_owned(),
        section: row.text("section").to_owned(),
        title: row.text("title").to_owned(),
        capacity: row.required("capacity", row.numeric(whole)).unwrap_or(0),
        credits: row.optional("credits", row.numeric(credits)).unwrap_or(0),
        meetings: meeting(row).into_iter().collect(),
        part_of_term: row.text("part_of_term").to_owned(),
        start_date: row.optional("start_date", parse_date),
        end_date: row.optional("end_date", parse_date),
        component: row.text("component").to_owned(),
        groups: row.text("groups").to_owned(),
        min_size: row.optional("min_size", row.numeric(whole)).unwrap_or(0),
    };
    if section.start_date.zip(section.end_date).is_some_and(|(start, end)| end < start) {
        row.error("end_date", "is before the start date. Correct one of them.");
    }
    course.map(|_| section)
}

fn meeting(row: &mut Row) -> Option<Meeting> {
    let is_unset = |column: &&'static str| {
        ["", "-", "tba", "tbd", "arranged", "online"].contains(&fold(row.text(column)).as_str())
    };
    let unset: Vec<&str> = ["days", "start", "end"].into_iter().filter(is_unset).collect();
    match unset[..] {
        [] => {}
        [_, _, _] => return None,
        [column, ..] => {
            row.error(column, "is not set. Give days, start and end, or leave all three blank for no meeting.");
            return None;
        }
    }
    let days = row.optional("days", parse_days);
    let (start, end) = (row.optional("start", parse_time), row.optional("end", parse_time));
    let meeting = Meeting { days: days?, start: start?, end: end? };
    if meeting.end <= meeting.start {
        let (start, end) = (quoted(row.text("start")), quoted(row.text("end")));
        row.error("end", format!("{end} is not after the start, {start}. Correct it, minding AM and PM."));
    }
    let names_half_day = |column: &'static str| row.text(column).contains(['m', 'M']);
    if !names_half_day("start") && names_half_day("end") && meeting.start + 12 * 60 < meeting.end {
        row.error("start", "could be morning or evening. Add AM or PM, as the end has.");
    } else if !names_half_day("start") && meeting.start < 6 * 60 {
        row.warn("start", "was read as a time before six in the morning. Add PM if it is in the afternoon.");
    }
    Some(meeting)
}
