//! Reads the catalogue, deciding for each row whether it is a heading, a new section, or another
//! meeting of a section that has been seen.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::checks::{reject_totals, report_no_rows};
use super::credits::count_repeated_credits_once;
use super::leading_zeros::restore_leading_zeros;
use super::merge::merge_row;
use super::section_cells::read_section_cells;
use super::timetable::{Calendar, Timetable};
use crate::cells::{format_credits, format_days, format_meetings, format_time, is_error_value};
use crate::conventions::{course_code, is_cancelled, normalise_catalogue};
use crate::glossary::Topic;
use crate::names::{code_pattern, fold};
use crate::problem::{Problem, Severity, quoted, quoted_list};
use crate::reading::Reading;
use crate::records::section::Section;
use crate::source::Source;
use crate::table::{Row, Table};

/// The engine's table of clashes grows with the square of the number of sections.
const MAX_SECTIONS: usize = 20_000;

/// First words of headings that could pass for course codes, such as `Level 100`.
const HEADING_WORDS: [&str; 9] = [
    "level", "year", "term", "semester", "fall", "autumn", "spring", "summer", "page",
];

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
    if !reader.sections.is_empty() {
        problems.extend(reader.timetable.numbered_days_warning(&table));
        problems.extend(reader.calendar.guessed_year_warning(&table));
    }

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

struct CatalogueReader {
    sections: Vec<Section>,
    /// The index of each row that was read, with the position of its section.
    positions: Vec<(usize, usize)>,
    /// Where each section was first seen, by its folded label.
    seen: HashMap<String, FirstSeen>,
    /// The position in `sections` of the section on the row above.
    section_above: Option<usize>,
    /// The last subject that was given, which holds for the rows below that leave theirs blank.
    current_subject: String,
    /// How often each generated label has been used.
    generated_label_counts: HashMap<String, usize>,
    timetable: Timetable,
    calendar: Calendar,
    /// The glossary's answer to what rows with the same course and no section are.
    repeats: Option<String>,
    /// The patterns of the file's course codes, by which a course that has lost its other cells is
    /// told from a heading.
    code_patterns: HashSet<String>,
}

#[derive(Clone, Copy)]
struct FirstSeen {
    /// The position in [`CatalogueReader::sections`].
    position: usize,
    row_number: usize,
}

/// The section that a row is about.
struct RowIdentity {
    /// The section with only its code, name and title filled in.
    section: Section,
    /// Whether the row gives only another meeting of the section above it.
    is_continuation: bool,
}

impl CatalogueReader {
    fn new(table: &Table) -> Self {
        let codes = table
            .column_values("course")
            .chain(table.column_values("number"));
        Self {
            sections: Vec::new(),
            positions: Vec::new(),
            seen: HashMap::new(),
            section_above: None,
            current_subject: String::new(),
            generated_label_counts: HashMap::new(),
            timetable: Timetable::new(table),
            calendar: Calendar::new(table),
            repeats: table.answer(Topic::Repeats),
            code_patterns: codes.map(code_pattern).collect(),
        }
    }

    fn add_row(&mut self, row: &mut Row) {
        let code = course_code(row.table, row.index, &self.current_subject);
        if reject_totals(row.lone_cell().unwrap_or(&code), row, "course") {
            return;
        }
        if self.is_heading(row) {
            self.section_above = None;
            row.warn_skipped_as_heading();
            return;
        }
        if !row.text("subject").is_empty() {
            self.current_subject = row.text("subject").to_owned();
        }
        for column in ["course", "subject", "number", "section"] {
            if is_error_value(row.text(column)) {
                row.name(column);
            }
        }
        let Some(identity) = self.identify(code, row) else {
            return row.error("course", "is blank. Fill it in, or delete the row.");
        };
        let known_problems = row.problems.len();
        self.add_section(identity, row);
        let position = self.section_above.expect("the row has a section");
        // The other cells of a cancelled section are often emptied, and no longer matter.
        if is_cancelled(row.table, row.index) {
            row.problems.truncate(known_problems);
            self.sections[position] = self.sections[position].withdrawn();
        }
        if row.problems[known_problems..].iter().any(Problem::is_error) {
            row.describe(String::new);
        } else {
            self.positions.push((row.index, position));
        }
    }

    /// Works out which section the row is about. Catalogues leave blank what a row shares with the
    /// one above, so a row with no code may be another meeting of that section or another section
    /// of that course. `None` if it has no code and is neither.
    fn identify(&self, code: String, row: &Row) -> Option<RowIdentity> {
        let name = row.text("section");
        let title = row.text("title");
        let mut section = Section {
            course: code,
            section: name.to_owned(),
            title: title.to_owned(),
            ..Section::default()
        };
        let mut is_continuation = false;
        if section.course.is_empty() {
            let above = &self.sections[self.section_above?];
            is_continuation =
                name.is_empty() && self.timetable.has_cells(row) && row.raw("capacity").is_empty();
            // In a timetable of blocks, the blocks under one course are more often its sections.
            let is_other_block =
                !row.table.has_column("section") && !row.text("periods").is_empty();
            is_continuation &= !is_other_block;
            let is_sibling =
                (!name.is_empty() || is_other_block) && (title.is_empty() || title == above.title);
            if is_continuation {
                section.section.clone_from(&above.section);
            } else if !is_sibling {
                return None;
            }
            section.course.clone_from(&above.course);
            if title.is_empty() {
                section.title.clone_from(&above.title);
            }
        }
        Some(RowIdentity {
            section,
            is_continuation,
        })
    }

    /// Reads the rest of the row, and adds its section or merges it into the one of the same label.
    fn add_section(&mut self, identity: RowIdentity, row: &mut Row) {
        let RowIdentity {
            mut section,
            is_continuation,
        } = identity;
        let repeats = self.repeats.as_deref();
        let is_named = !section.section.is_empty();
        let needs_name = !is_named && !is_continuation && repeats == Some("sections");
        let are_meetings = repeats == Some("meetings");
        let seen = if needs_name {
            None
        } else {
            self.seen.get(&fold(&section.label())).copied()
        };
        read_section_cells(
            &mut section,
            row,
            &self.timetable,
            &self.calendar,
            seen.is_some(),
        );

        let Some(seen) = seen else {
            if needs_name {
                self.generate_name(&mut section);
            }
            self.push_section(section, row.number());
            return;
        };
        self.section_above = Some(seen.position);
        let first = &mut self.sections[seen.position];
        let only_adds_meeting = row.raw("capacity").is_empty()
            && section
                .meetings
                .iter()
                .any(|meeting| !first.meetings.contains(meeting));
        if is_named || is_continuation || are_meetings || only_adds_meeting {
            if only_adds_meeting
                && !is_named
                && !is_continuation
                && !are_meetings
                && !row.table.has_column("capacity")
            {
                warn_of_merged_repeat(&section, row);
            }
            merge_row(first, section, row, seen.row_number);
        } else {
            let message = format!(
                "{} is already on row {}. Add a section column, \
                 or say whether such rows are the meetings or the sections of a course.",
                quoted(&section.label()),
                seen.row_number
            );
            row.ask("course", message, row.table.question(Topic::Repeats));
        }
    }

    fn push_section(&mut self, section: Section, row_number: usize) {
        let position = self.sections.len();
        self.seen.insert(
            fold(&section.label()),
            FirstSeen {
                position,
                row_number,
            },
        );
        self.section_above = Some(position);
        self.sections.push(section);
    }

    /// Names a section after its first meeting, like `Mon Wed 09:00`. Unlike a row number, that
    /// name stays the same in the next version of the file.
    fn generate_name(&mut self, section: &mut Section) {
        section.section = match section.meetings.first() {
            Some(&first) => format!("{} {}", format_days(first), format_time(first.start)),
            None if section.periods.is_empty() => "Any time".to_owned(),
            None => section.periods.replace(';', ","),
        };
        let label = fold(&section.label());
        let count = self.generated_label_counts.entry(label).or_default();
        *count += 1;
        if *count > 1 {
            section.section += &format!(" ({count})");
        }
    }

    /// A heading is a row with a single cell that is neither a meeting nor a course's code.
    fn is_heading(&self, row: &Row) -> bool {
        let Some(text) = row.lone_cell() else {
            return false;
        };
        if self.timetable.has_cells(row) && text.contains([':', '-']) {
            return false;
        }
        if course_code(row.table, row.index, "").is_empty() {
            return true;
        }
        // Where the glossary gives every section a capacity, a code alone is a whole course.
        if !row.text("capacity").is_empty() {
            return false;
        }
        let looks_like_code =
            self.code_patterns.is_empty() || self.code_patterns.contains(&code_pattern(text));
        let folded = fold(text);
        let first_word = folded.split(' ').next().unwrap_or_default();
        !looks_like_code || HEADING_WORDS.contains(&first_word)
    }
}

/// In a file with no capacities, nothing shows whether a repeated course is a further meeting.
fn warn_of_merged_repeat(section: &Section, row: &mut Row) {
    let message = format!(
        "{} was read as a further meeting of the course. Say so if such rows are its sections.",
        quoted(&section.label())
    );
    let warning = row
        .table
        .row_problem(Severity::Warning, row.index, message)
        .in_column("course");
    row.problems
        .push(warning.asking(row.table.question(Topic::Repeats)));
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
