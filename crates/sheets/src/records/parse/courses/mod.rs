//! Reads the catalogue.
//!
//! - `reader` gathers the rows into sections.
//! - `identity` tells headings from sections, and works out which section a row is about.

mod identity;
mod reader;

use std::collections::BTreeSet;

use super::checks::report_no_rows;
use super::credits::count_repeated_credits_once;
use super::leading_zeros::restore_leading_zeros;
use crate::cells::{format_credits, format_meetings};
use crate::conventions::normalise_catalogue;
use crate::names::fold;
use crate::problem::{Problem, quoted_list};
use crate::reading::Reading;
use crate::records::section::Section;
use crate::source::Source;
use crate::table::Table;
use reader::CatalogueReader;

/// The engine's table of clashes grows with the square of the number of sections.
const MAX_SECTIONS: usize = 20_000;

/// Reads the sections, sorted by name. `earlier` is the catalogue that this one replaces, if any.
///
/// A row with a bad cell is kept, so that answers which name it raise no further errors.
pub(crate) fn read_courses(
    source: &Source,
    earlier: &[Section],
    reading: &mut Reading,
) -> Vec<Section> {
    let Some(mut table) = Table::open(source, reading) else {
        return Vec::new();
    };
    let problems = &mut reading.problems;
    if table.header.errors.is_empty() {
        normalise_catalogue(&mut table, problems);
    }
    let mut reader = CatalogueReader::new(&table);
    table.read_rows(problems, |row| reader.add_row(row));
    problems.extend(reader.notation_warnings(&table));

    let mut sections = reader.sections;
    problems.extend(count_repeated_credits_once(&table, &mut sections));
    for (index, position) in reader.positions {
        table.describe(index, || describe(&sections[position]));
    }
    reading.previews.push(table.preview());
    if sections.is_empty() {
        report_no_rows(source, problems);
    } else if sections.len() > MAX_SECTIONS {
        let message =
            format!("has more than {MAX_SECTIONS} sections. Split it into several rounds.");
        problems.push(Problem::error(&source.name, message));
        return Vec::new();
    }
    if !problems.iter().any(Problem::is_error) {
        problems.extend(undated_parts_warning(source, &sections));
    }
    restore_leading_zeros(&mut sections, earlier, &source.name, problems);
    sections.sort_by_cached_key(Section::sort_key);
    sections
}

/// The section in a line, as a preview shows it.
fn describe(section: &Section) -> String {
    let when = match (section.meetings.is_empty(), section.periods.is_empty()) {
        (true, true) => "no set time".to_owned(),
        (true, false) => format!("period {}", section.periods),
        (false, _) => format_meetings(&section.meetings),
    };
    let credits =
        (section.credits > 0).then(|| format!("credits: {}", format_credits(section.credits)));
    let dates = section
        .start_date
        .zip(section.end_date)
        .map(|(first, last)| format!("{first} to {last}"));
    let mut parts = vec![
        section.label(),
        section.title.clone(),
        section.component.clone(),
        format!("seats: {}", section.capacity),
        credits.unwrap_or_default(),
        when,
        dates.unwrap_or_else(|| section.part_of_term.clone()),
    ];
    parts.retain(|part| !part.is_empty());
    parts.join(" · ")
}

/// Without dates, different parts of the term are assumed not to overlap, which may be wrong.
fn undated_parts_warning(source: &Source, sections: &[Section]) -> Option<Problem> {
    let parts: BTreeSet<String> = sections
        .iter()
        .filter(|section| section.start_date.is_none() && !section.is_for_full_term())
        .map(|section| fold(&section.part_of_term))
        .collect();
    if parts.len() < 2 {
        return None;
    }
    let message = format!(
        "the parts of the term {} are taken never to clash. \
         Write Full for one that spans the others, or give dates.",
        quoted_list(parts)
    );
    Some(Problem::warning(&source.name, message))
}
