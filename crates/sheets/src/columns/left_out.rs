//! Looks among the columns of a catalogue that no caption explains for any that bear on the
//! allocation. Leaving out days or times would switch clashes off, and leaving out a status, a term
//! or a component would give out seats that do not exist or do not go together.

use std::collections::HashMap;

use super::codes::{guess_code_columns, guess_title_column};
use super::header::Header;
use super::sample::Sample;
use super::spellings::{match_caption, split_camel_case};
use crate::cells::{
    Notation, names_a_period, parse_days, parse_meetings, parse_time, time_ranges, without_dates,
};
use crate::glossary::Glossary;
use crate::grid::GridRow;
use crate::kind::{FIRST_WEEKDAY_FIELDS, FURTHER_MEETING_FIELDS, Kind, MEETING_FIELDS};
use crate::names::has_digit;
use crate::vocabulary::HEADER_WORDS;

/// This many rows are enough to show that two columns say the same.
const MAX_COMPARED_ROWS: usize = 200;

/// A school's timetable has at most this many blocks.
const MAX_BLOCKS: usize = 12;

/// A column that would be left out, and the field that it seems to hold.
pub(super) struct Suspect {
    pub(super) position: usize,
    pub(super) field: &'static str,
    /// What its cells look like, as a message would say it.
    pub(super) looks_like: &'static str,
    /// Whether it is the one piece that the file's other days and times lack, so that there is no
    /// need to ask.
    pub(super) is_certain: bool,
}

/// The suspects among the columns at these positions.
pub(super) fn suspects(
    header: &Header,
    glossary: &Glossary,
    positions: &[usize],
    body: &[GridRow],
) -> Vec<Suspect> {
    let is_related = |&&position: &&usize| {
        !HEADER_WORDS.mentions(&split_camel_case(&header.captions[position]), "(unrelated)")
    };
    let mut columns: Vec<(usize, Sample)> = positions
        .iter()
        .filter(is_related)
        .map(|&position| (position, Sample::of(body, position)))
        .collect();
    let mut suspects = code_suspects(header, glossary, &columns);
    columns.retain(|(position, _)| suspects.iter().all(|suspect| suspect.position != *position));

    let mut taken: Vec<&str> = header.fields.iter().flatten().copied().collect();
    for (position, sample) in &columns {
        let found = meeting_field(header, &taken, sample)
            .filter(|_| !repeats_meetings(header, *position, body))
            .or_else(|| other_field(header, *position, sample, body))
            .or_else(|| date_field(&taken, sample).filter(|_| header.is_blank()));
        if let Some((field, looks_like)) = found {
            taken.push(field);
            suspects.push(Suspect::new(*position, field, looks_like));
        }
    }
    // The days of a further meeting may be too few to be known by themselves.
    let [further_days, further_times @ ..] = FURTHER_MEETING_FIELDS[0];
    if !taken.contains(&further_days) && further_times.iter().any(|field| taken.contains(field)) {
        let is_days = |(position, sample): &&(usize, Sample)| {
            sample.can_be_days()
                && !sample.any(has_digit)
                && suspects.iter().all(|suspect| suspect.position != *position)
        };
        let days = columns.iter().find(is_days).map(|&(position, _)| position);
        suspects.extend(days.map(|position| Suspect::new(position, further_days, "days")));
    }
    if header.is_blank() && !MEETING_FIELDS.iter().any(|field| taken.contains(field)) {
        let blocks = columns.iter().find(|(_, sample)| {
            sample.cells.len() <= MAX_BLOCKS
                && sample.cells.len() > 1
                && sample.mostly(|cell| cell.len() == 1)
        });
        suspects.extend(blocks.map(|&(position, _)| Suspect::new(position, "periods", "periods")));
    }
    mark_certain(header, &mut suspects);
    suspects
}

impl Suspect {
    fn new(position: usize, field: &'static str, looks_like: &'static str) -> Self {
        Self {
            position,
            field,
            looks_like,
            is_certain: false,
        }
    }
}

/// The columns that seem to name the course, if no caption does. A column of titles may be standing
/// in for the codes, and goes back to being one if codes are found before it.
fn code_suspects(
    header: &Header,
    glossary: &Glossary,
    columns: &[(usize, Sample)],
) -> Vec<Suspect> {
    let is_title = |&position: &usize| {
        match_caption(Kind::Courses, glossary, &header.captions[position])
            .is_some_and(|found| found.field == "title")
    };
    let stand_in = header.position("course").filter(is_title);
    let has_code = header
        .matches
        .iter()
        .flatten()
        .any(|found| ["course", "number"].contains(&found.field));
    if has_code && stand_in.is_none() {
        return Vec::new();
    }
    let mut guesses = guess_code_columns(columns);
    guesses.retain(|&(position, field)| {
        stand_in.is_none_or(|title| position < title)
            && (field != "section" || !header.has_field(field))
    });
    let is_free = |position: &usize| guesses.iter().all(|(taken, _)| taken != position);
    let title = stand_in.or_else(|| {
        guess_title_column(columns)
            .filter(is_free)
            .filter(|_| !header.has_field("title"))
    });
    match title {
        Some(title) if !guesses.is_empty() => guesses.push((title, "title")),
        Some(title) if stand_in.is_none() => guesses.push((title, "course")),
        _ => {}
    }
    guesses
        .into_iter()
        .map(|(position, field)| Suspect::new(position, field, "the names of courses"))
        .collect()
}

fn date_field(taken: &[&str], sample: &Sample) -> Option<(&'static str, &'static str)> {
    let field = ["start_date", "end_date"]
        .into_iter()
        .find(|field| !taken.contains(field))?;
    (sample.can_be_dates() && sample.mostly(|cell| cell.len() > "31.12".len()))
        .then_some((field, "dates"))
}

/// The field for a column of days or times: that of the first meeting which still lacks them.
fn meeting_field(
    header: &Header,
    taken: &[&str],
    sample: &Sample,
) -> Option<(&'static str, &'static str)> {
    let has = |field: &str| taken.contains(&field);
    let has_times = header.has_days_in_cells || has("meets") || (has("start") && has("end"));
    let lacks_a_time = !has_times && (has("days") || has("start") || has("end"));
    let further = |column: usize| {
        let sets = FURTHER_MEETING_FIELDS[..FIRST_WEEKDAY_FIELDS].iter();
        sets.map(|fields| fields[column]).find(|field| !has(field))
    };
    if sample.holds_time_ranges() {
        Some((if has_times { further(3)? } else { "meets" }, "times"))
    } else if sample.holds_times() || (lacks_a_time && sample.may_hold_plain_times()) {
        let field = match (has_times, has("start")) {
            (false, false) => "start",
            (false, true) => "end",
            (true, _) => [further(1)?, further(2)?]
                .into_iter()
                .min_by_key(|field| field.chars().last())?,
        };
        Some((field, "times"))
    } else if sample.holds_days()
        || (has_times
            && !has("days")
            && !header.has_days_in_cells
            && sample.can_be_days()
            && !sample.any(has_digit))
    {
        Some((if has("days") { further(0)? } else { "days" }, "days"))
    } else if !has_times && !has("periods") && sample.scheduled().mostly(names_a_period) {
        Some(("periods", "periods"))
    } else {
        None
    }
}

/// Whether the column only says again, in other words, what the columns of days and times say.
fn repeats_meetings(header: &Header, position: usize, body: &[GridRow]) -> bool {
    let sample = Sample::of(body, position);
    let notation = Notation::lenient(Notation::infer_language(&sample.cells));
    let is_days = sample.can_be_days();
    let values = |cell: &str| -> Vec<u16> {
        if is_days {
            let in_meetings = || {
                Some(
                    parse_meetings(cell, "", notation)
                        .ok()?
                        .meetings
                        .first()?
                        .days,
                )
            };
            return Vec::from_iter(
                parse_days(cell, notation)
                    .ok()
                    .or_else(in_meetings)
                    .map(u16::from),
            );
        }
        let undated = without_dates(cell);
        let range = time_ranges(&undated)
            .first()
            .and_then(|range| range.parse(notation.clock).ok());
        range.map_or_else(
            || Vec::from_iter(parse_time(cell, notation.clock)),
            |(start, end)| vec![start, end],
        )
    };
    let mut repeated = Vec::new();
    for row in body
        .iter()
        .filter(|row| !row.cell(position).is_empty())
        .take(MAX_COMPARED_ROWS)
    {
        let own = values(row.cell(position));
        let known: Vec<u16> = MEETING_FIELDS
            .iter()
            .flat_map(|field| values(header.cell(row, field)))
            .collect();
        if !own.is_empty() {
            repeated.push(own.iter().all(|value| known.contains(value)));
        }
    }
    (is_days && header.has_weekdays())
        || 10 * repeated.iter().filter(|&&is_same| is_same).count() > 9 * repeated.len()
}

fn other_field(
    header: &Header,
    position: usize,
    sample: &Sample,
    body: &[GridRow],
) -> Option<(&'static str, &'static str)> {
    let has_any =
        |fields: [&'static str; 2]| fields.into_iter().any(|field| header.has_field(field));
    if sample.has_cancellation() && !has_any(["status", "cancelled"]) {
        Some(("status", "a status"))
    } else if sample.holds_terms() && !has_any(["term", "part_of_term"]) {
        Some(("term", "a term"))
    } else if sample.holds_components()
        && !has_any(["type", "component"])
        && varies_within_a_course(header, position, body)
    {
        Some(("type", "a component"))
    } else {
        None
    }
}

fn varies_within_a_course(header: &Header, position: usize, body: &[GridRow]) -> bool {
    let mut first_cells = HashMap::new();
    body.iter()
        .filter(|row| !row.cell(position).is_empty())
        .any(|row| {
            // A code may hold its section too, after a dash.
            let code = header.cell(row, "course");
            let code = code
                .rsplit_once('-')
                .filter(|(course, _)| has_digit(course))
                .map_or(code, |(course, _)| course);
            let course = (
                header.cell(row, "subject"),
                header.cell(row, "number"),
                code,
            );
            *first_cells.entry(course).or_insert(row.cell(position)) != row.cell(position)
        })
}

/// Where captions name part of a meeting, and the suspects are exactly its other parts, they can be
/// nothing else.
fn mark_certain(header: &Header, suspects: &mut [Suspect]) {
    let has_part =
        MEETING_FIELDS.iter().any(|field| header.has_field(field)) || header.has_weekdays();
    let has_further_meeting = suspects
        .iter()
        .any(|suspect| suspect.field.ends_with(|c: char| c.is_ascii_digit()));
    let is_first_meeting = |suspect: &Suspect| MEETING_FIELDS.contains(&suspect.field);
    for suspect in suspects {
        suspect.is_certain = has_part
            && !header.has_days_in_cells
            && !has_further_meeting
            && is_first_meeting(suspect);
    }
}
