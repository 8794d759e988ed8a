use allot_registrar::sheets::{DAY_NAMES, Faculty, Section, format_time};
use allot_registrar::{Bundle, Meeting};
use leptos::prelude::*;

use super::particulars;

const COLOURS: usize = 8;

/// A weekly timetable, with the same facts in a list for screen readers and small screens.
pub(in crate::site) fn schedule(faculty: &Faculty, bundle: &Bundle) -> AnyView {
    let sections: Vec<&Section> = bundle.iter().map(|item| &faculty.sections()[item]).collect();
    let entry = |(index, section): (usize, &&Section)| {
        view! {
            <li class=colour(index)>
                <span><strong>{section.label()}</strong>" "{section.title.clone()}</span>
                <small>{particulars(section)}</small>
            </li>
        }
    };
    view! {
        <div class="schedule">
            {week(&sections)}
            <ul class="legend">{sections.iter().enumerate().map(entry).collect_view()}</ul>
        </div>
    }
    .into_any()
}

struct Block<'a> {
    index: usize,
    course: &'a str,
    meeting: Meeting,
}

fn week(sections: &[&Section]) -> Option<AnyView> {
    let mut blocks: Vec<Block> = Vec::new();
    for (index, section) in sections.iter().enumerate() {
        blocks.extend(section.meetings.iter().map(|&meeting| Block { index, course: &section.course, meeting }));
    }
    blocks.sort_by_key(|block| block.meeting.start);
    let first_hour = (blocks.first()?.meeting.start / 60).min(8);
    let last_hour = blocks.iter().map(|block| block.meeting.end.div_ceil(60)).max()?.max(18);

    let days = (0..7).filter_map(|day| {
        let today: Vec<&Block> = blocks.iter().filter(|block| block.meeting.is_on(day)).collect();
        (day < 5 || !today.is_empty()).then(|| {
            view! { <div class="day"><b>{&DAY_NAMES[day][..3]}</b><div>{column(&today, first_hour)}</div></div> }
        })
    });
    let hours = (first_hour..last_hour).map(|hour| view! { <span>{format!("{hour:02}")}</span> });
    let view = view! {
        <div class="week" aria-hidden="true" style=format!("--hours:{}", last_hour - first_hour)>
            <div class="hours">{hours.collect_view()}</div>
            {days.collect_view()}
        </div>
    };
    Some(view.into_any())
}

/// Sections in different parts of the term can share a slot, and then stand side by side.
fn column(blocks: &[&Block], first_hour: u16) -> Vec<AnyView> {
    let mut lane_ends: Vec<u16> = Vec::new();
    let mut lanes: Vec<usize> = Vec::new();
    for block in blocks {
        let lane = lane_ends.iter().position(|&end| end <= block.meeting.start).unwrap_or(lane_ends.len());
        lane_ends.resize(lane_ends.len().max(lane + 1), 0);
        lane_ends[lane] = block.meeting.end;
        lanes.push(lane);
    }
    let draw = |(block, lane): (&&Block, usize)| {
        let Meeting { start, end, .. } = block.meeting;
        let place = format!(
            "--from:{};--length:{};--lane:{lane};--lanes:{}",
            start - 60 * first_hour,
            end - start,
            lane_ends.len()
        );
        view! {
            <div class=format!("block {}", colour(block.index)) style=place>
                <strong>{block.course.to_owned()}</strong>
                <small>{format_time(start)}</small>
            </div>
        }
        .into_any()
    };
    blocks.iter().zip(lanes).map(draw).collect()
}

fn colour(index: usize) -> String {
    format!("colour-{}", index % COLOURS)
}
