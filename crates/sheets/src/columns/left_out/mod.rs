//! Looks among the columns of a catalogue that no caption explains for any that bear on the
//! allocation. Leaving out days or times would switch clashes off, and leaving out a status, a term
//! or a component would give out seats that do not exist or do not go together.
//!
//! - `column` holds such a column, and the guess at its field.
//! - `codes` looks for the course's code, `timetable` for days, times and dates, and `sections` for
//!   a status, a term or a component.
//! - `repeats` tells the columns that only say the file's days and times again.

mod codes;
mod column;
mod repeats;
mod sections;
mod timetable;

pub(super) use column::Suspect;

use super::header::Header;
use super::sample::Sample;
use super::spellings::split_camel_case;
use crate::glossary::Glossary;
use crate::grid::GridRow;
use crate::kind::MEETING_FIELDS;
use crate::vocabulary::HEADER_WORDS;
use column::FreeColumn;
use repeats::repeats_meetings;

/// The suspects among the columns at these positions.
pub(super) fn suspects(
    header: &Header,
    glossary: &Glossary,
    positions: &[usize],
    body: &[GridRow],
) -> Vec<Suspect> {
    let mut columns: Vec<FreeColumn> = positions
        .iter()
        .filter(|&&position| !is_unrelated(&header.captions[position]))
        .map(|&position| FreeColumn {
            position,
            sample: Sample::of(body, position),
        })
        .collect();
    let mut suspects = codes::code_suspects(header, glossary, &columns);
    columns.retain(|column| !column.is_among(&suspects));

    let mut taken: Vec<&str> = header.fields.iter().flatten().copied().collect();
    for column in &columns {
        if let Some(suspect) = examine(header, &taken, column, body) {
            taken.push(suspect.field);
            suspects.push(suspect);
        }
    }
    suspects.extend(timetable::further_days_suspect(&taken, &columns, &suspects));
    if header.is_blank() {
        suspects.extend(timetable::blocks_suspect(&taken, &columns, &suspects));
    }
    mark_certain(header, &mut suspects);
    suspects
}

/// Whether the caption speaks of something that has no bearing on an allocation.
fn is_unrelated(caption: &str) -> bool {
    HEADER_WORDS.mentions(&split_camel_case(caption), "(unrelated)")
}

/// What one column seems to hold, given the fields that other columns have `taken`.
fn examine(
    header: &Header,
    taken: &[&str],
    column: &FreeColumn,
    body: &[GridRow],
) -> Option<Suspect> {
    timetable::meeting_suspect(header, taken, column)
        .filter(|_| !repeats_meetings(header, column, body))
        .or_else(|| sections::section_suspect(header, column, body))
        .or_else(|| timetable::date_suspect(header, taken, column))
}

/// Where captions name part of a meeting, and the suspects are exactly its other parts, they can be
/// nothing else.
fn mark_certain(header: &Header, suspects: &mut [Suspect]) {
    let has_part =
        MEETING_FIELDS.iter().any(|field| header.has_field(field)) || header.has_weekdays();
    let has_further_meeting = suspects
        .iter()
        .any(|suspect| suspect.field.ends_with(|c: char| c.is_ascii_digit()));
    if !has_part || header.has_days_in_cells || has_further_meeting {
        return;
    }
    for suspect in suspects {
        suspect.is_certain = MEETING_FIELDS.contains(&suspect.field);
    }
}
