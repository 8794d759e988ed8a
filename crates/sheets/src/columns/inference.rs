//! Chooses among the fields that a caption may name by looking at the cells under it.
//!
//! Some captions mean different things in different catalogues. "Hours" may be credits, meeting
//! times or hours of teaching, and "Course" may be a code, a subject or a title.

use std::cell::OnceCell;

use super::sample::Sample;
use super::spellings::{Confidence, FieldMatch};
use crate::cells::{
    has_clock_time, names_a_period, names_rotating_days, parse_credits, parse_number_cell,
    parse_ordinal, parse_variable_credits,
};
use crate::glossary::{Glossary, MEETS};
use crate::grid::{GridRow, filled_cells_in_column};
use crate::kind::Kind;
use crate::names::{fold, has_digit, has_letter};
use crate::vocabulary::{COMPONENTS, FURTHER_HEADERS, HEADER_WORDS, STATUSES, TICKS, TIMETABLE};

/// How the names of components start: lecture, lab, seminar, tutorial and discussion.
const COMPONENT_PREFIXES: [&str; 5] = ["lec", "lab", "sem", "tut", "dis"];

/// A number of "hours" above this, in thousandths, is taken for hours of teaching.
const MAX_PLAUSIBLE_CREDITS: u32 = 12_000;

/// Returns the match of each column, chosen among its `possible` ones and corrected in the light of
/// its cells and of the other columns.
pub(super) fn choose_matches(
    kind: Kind,
    glossary: &Glossary,
    captions: &[String],
    possible: &[Vec<FieldMatch>],
    body: &[GridRow],
) -> Vec<Option<FieldMatch>> {
    let samples: Vec<OnceCell<Sample>> = captions.iter().map(|_| OnceCell::new()).collect();
    let first_that_fits = |(position, possible): (usize, &Vec<FieldMatch>)| {
        let needs_proof = |found: &FieldMatch| {
            matches!(
                found.confidence,
                Confidence::Remote | Confidence::Likely(_) | Confidence::Layout
            )
        };
        let mut possible = possible.iter().copied();
        possible.find(|found| {
            !needs_proof(found)
                || fits(
                    found.field,
                    samples[position].get_or_init(|| Sample::of(body, position)),
                )
        })
    };
    let matches: Vec<Option<FieldMatch>> =
        possible.iter().enumerate().map(first_that_fits).collect();
    let has_standard_captions = (kind.required_columns().iter())
        .all(|&field| matches.contains(&Some(FieldMatch::new(field, Confidence::Exact))));
    let correct = |position: usize| {
        let evidence = Evidence {
            glossary,
            captions,
            position,
            body,
            matches: &matches,
            samples: &samples,
            has_standard_captions,
        };
        evidence.correct(matches[position]?)
    };
    (0..captions.len()).map(correct).collect()
}

/// Whether a column with these cells can hold the field.
fn fits(field: &str, sample: &Sample) -> bool {
    let is_number = |cell: &str| parse_number_cell(cell, false).is_ok();
    let is_tick = |cell: &str| TICKS.meaning(cell).is_some();
    // The second meeting's "start_2" and Monday's "monday_start" hold what "start" does.
    let is_part = |part: &str| field.split('_').any(|word| word == part);
    match field {
        "student" => true,
        "role" => sample.any(|cell| FURTHER_HEADERS.means(cell, "student")),
        "duration" => sample.mostly(has_digit),
        _ if sample.cells.is_empty() => false,
        "capacity" => {
            2 * sample.count(|cell| cell.split('/').all(|part| is_number(part.trim())))
                >= sample.cells.len()
        }
        "part_of_term" => !sample.can_be_date_ranges(),
        "rating" => {
            2 * sample.count(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
                >= sample.cells.len()
        }
        "min_size" | "max_courses" => sample.mostly(is_number),
        "credits" => sample.mostly(|cell| {
            parse_credits(cell, false).is_ok() || parse_variable_credits(cell, false).is_some()
        }),
        "rank" => {
            sample.mostly(|cell| cell.starts_with(|c: char| c.is_ascii_digit()) && cell.len() <= 4)
                || sample.mostly(|cell| parse_ordinal(cell).is_some())
        }
        "number" | "class_number" => sample.mostly(has_digit),
        "email" => sample.mostly(|cell| cell.contains('@')),
        "start_date" | "end_date" => sample.can_be_dates() && !sample.can_be_times(),
        "dates" => sample.can_be_date_ranges(),
        "periods" => sample.can_be_periods() || sample.holds_time_ranges(),
        "status" => {
            sample.any(|cell| {
                STATUSES
                    .meaning(cell)
                    .is_some_and(|meaning| meaning != "remark")
            }) || sample.mostly(is_tick)
        }
        "cancelled" => sample.mostly(is_tick) || sample.has_cancellation(),
        "type" => sample.any(|cell| COMPONENTS.meaning(cell).is_some()),
        _ if is_part("days") => {
            sample.can_be_days() || sample.holds_meetings() || sample.mostly(names_rotating_days)
        }
        _ if is_part("start") || is_part("end") => sample.can_be_times() || sample.holds_times(),
        _ if is_part("meets") => {
            sample.may_hold_times()
                || sample.mostly(|cell| {
                    has_digit(cell)
                        && has_letter(cell)
                        && cell.len() > 3
                        && parse_credits(cell, false).is_err()
                })
                || sample.holds_meetings()
                || sample.mostly(names_a_period)
        }
        _ => true,
    }
}

/// What is known about one column.
struct Evidence<'a, 'b> {
    glossary: &'a Glossary,
    captions: &'a [String],
    position: usize,
    body: &'b [GridRow],
    /// The sample of each column, once it has been needed.
    samples: &'a [OnceCell<Sample<'b>>],
    /// The uncorrected match of every column in the file.
    matches: &'a [Option<FieldMatch>],
    /// Whether the required columns have Allot's own names. In such a file, a column with a vague
    /// caption is more likely a note than something to read.
    has_standard_captions: bool,
}

impl<'b> Evidence<'_, 'b> {
    /// The corrected match, or `None` if the column should be left out.
    fn correct(&self, found: FieldMatch) -> Option<FieldMatch> {
        let as_field = |field: &'static str| {
            Some(FieldMatch::new(
                field,
                found.confidence.min(Confidence::Usual),
            ))
        };
        match found.field {
            "course" if self.is_too_coarse_for_codes(self.position) => None,
            "course" if self.holds_sections_of_course(found) => {
                Some(FieldMatch::last_resort("section"))
            }
            "course" => self.correct_course(found),
            "duration" if self.file_has("end") || !self.file_has("start") => None,
            "section" | "title" if self.file_has_no_code() && self.stands_in_for_code(found) => {
                Some(FieldMatch::last_resort("course"))
            }
            _ if found.confidence > Confidence::Usual => Some(found),
            "credits" if self.mostly(|cell| cell.contains(':')) => as_field("meets"),
            "credits" if !self.mostly(has_digit) || self.holds_teaching_hours() => None,
            "days"
                if found.confidence < Confidence::Usual
                    && !self.file_has("periods")
                    && !self.file_has("meets")
                    && self.mostly(names_rotating_days) =>
            {
                None
            }
            "days" if self.file_has_other("days") && self.sample().holds_meetings() => {
                self.correct(FieldMatch::last_resort("meets"))
            }
            "start" if self.holds_dates() => as_field("start_date"),
            "end" if self.holds_dates() => as_field("end_date"),
            "meets" if !self.file_has("days") && self.sample().holds_meetings() => Some(found),
            "meets" | "periods" if self.file_has("start") && self.file_has("end") => None,
            "meets" if self.holds_periods() => Some(FieldMatch::last_resort("periods")),
            "meets" if self.holds_notes_on_meetings() => None,
            "periods" if self.sample().holds_time_ranges() => as_field("meets"),
            "periods" if self.file_has_clock_times() => None,
            "dates" if self.holds_dates_of_meetings() => as_field("start_date"),
            "dates" if self.file_has("start_date") || !self.mostly(may_be_date_range) => None,
            "part_of_term" if self.holds_times_of_day() => Some(FieldMatch::last_resort("periods")),
            "part_of_term" if self.mostly(names_component) => Some(FieldMatch::last_resort("type")),
            "subject" if self.holds_whole_codes() => as_field("course"),
            "number" if self.holds_class_numbers() => as_field("class_number"),
            "type" if self.file_has("component") => None,
            _ => Some(found),
        }
    }

    /// Beside a column of course numbers, "Course" may hold the whole code, the registrar's own
    /// numeric keys, titles, or the subject.
    fn correct_course(&self, found: FieldMatch) -> Option<FieldMatch> {
        if !self.file_has_number_beside(found) {
            return Some(found);
        }
        if self.file_has("subject") {
            if matches!(found.confidence, Confidence::Likely(_))
                || (found.confidence == Confidence::Usual && !self.mostly(has_letter))
            {
                return None;
            }
            if !self.has_standard_captions && !self.mostly(has_digit) {
                return Some(FieldMatch::usual("title"));
            }
        } else if self.mostly(is_subject_code) {
            return Some(FieldMatch::usual("subject"));
        } else if matches!(found.confidence, Confidence::Likely(_)) && self.file_has_usual("number")
        {
            return (!self.mostly(has_digit)).then(|| FieldMatch::last_resort("title"));
        }
        Some(found)
    }

    /// A merely likely column of numbers does not change what a usual "Course" is.
    fn file_has_number_beside(&self, course: FieldMatch) -> bool {
        self.file_has_usual("number")
            || (self.file_has("number") && course.confidence < Confidence::Usual)
    }

    /// Whether a column that might be the course's has far fewer values than one that names courses,
    /// as a column of degree programmes has. A usual caption gives way only to another of codes.
    fn is_too_coarse_for_codes(&self, position: usize) -> bool {
        let confidence = self.matches[position].map(|found| found.confidence);
        let count = |position: usize| self.sample_at(position).cells.len();
        let is_finer = |other: usize| count(other) >= 2 * count(position).max(1);
        let holds_codes = |&other: &usize| {
            self.sample_at(other)
                .mostly(|cell| has_digit(cell) && has_letter(cell))
        };
        let is_code = holds_codes(&position);
        !is_code
            && !self.file_has("number")
            && match confidence {
                Some(Confidence::Likely(_)) => self.positions_of("title").any(is_finer),
                Some(Confidence::Usual) => self
                    .positions_of("course")
                    .filter(|&other| {
                        self.matches[other]
                            .is_some_and(|found| found.confidence < Confidence::Usual)
                    })
                    .filter(holds_codes)
                    .any(|other| count(other) > count(position) && count(position) == 1),
                _ => false,
            }
    }

    /// Beside a column of courses, a "Course Section" holds their sections.
    fn holds_sections_of_course(&self, found: FieldMatch) -> bool {
        found.confidence < Confidence::Usual
            && self.file_has_usual("course")
            && TIMETABLE.mentions(self.caption(), "section")
            && self.mostly(has_digit)
    }

    fn file_has_no_code(&self) -> bool {
        let has_codes = |(position, found): (usize, &Option<FieldMatch>)| match found
            .map(|found| found.field)
        {
            Some("course") => !self.is_too_coarse_for_codes(position),
            Some("number") => true,
            Some("subject") => self.sample_at(position).mostly(has_digit),
            _ => false,
        };
        !self.matches.iter().enumerate().any(has_codes)
    }

    /// Without a column of codes, a section may spell out its course, as `ART 101-01` does, or the
    /// courses may be known by their titles.
    fn stands_in_for_code(&self, found: FieldMatch) -> bool {
        let spells_out_course = |position: usize| {
            self.sample_at(position).mostly(|cell| {
                cell.starts_with(char::is_alphabetic)
                    && has_digit(cell)
                    && cell.len() > 6
                    && cell
                        .split(" - ")
                        .next()
                        .is_some_and(|code| code.split(' ').count() <= 3)
            })
        };
        let first_title = self.positions_of("title").next();
        match found.field {
            _ if found.confidence == Confidence::Defined => false,
            "section" => spells_out_course(self.position),
            _ => {
                first_title == Some(self.position)
                    && !self.positions_of("section").any(spells_out_course)
            }
        }
    }

    fn holds_teaching_hours(&self) -> bool {
        let is_too_many = |cell: &str| {
            parse_credits(cell, false).is_ok_and(|credits| credits > MAX_PLAUSIBLE_CREDITS)
        };
        HEADER_WORDS.means(self.caption(), "(hours)")
            && (self.has_standard_captions
                || self.mostly(is_too_many)
                || self.file_has_other("credits"))
            && !self.mostly(has_letter)
    }

    fn holds_dates(&self) -> bool {
        let sample = self.sample();
        sample.can_be_dates() && !sample.can_be_times()
    }

    /// Whether single dates are all that the file says of the days on which its times fall.
    fn holds_dates_of_meetings(&self) -> bool {
        let has_days = self.file_has("days")
            || self.file_has("monday")
            || self
                .positions_of("meets")
                .any(|position| self.sample_at(position).holds_meetings());
        self.holds_dates()
            && !has_days
            && !self.file_has("start_date")
            && self.file_has_clock_times()
    }

    /// Whether the cells name periods and not times. A glossary that gives the times of such names
    /// keeps them as meetings.
    fn holds_periods(&self) -> bool {
        let sample = self.sample();
        let is_called_period = FURTHER_HEADERS.means(self.caption(), "periods");
        !self.glossary.has_terms(Kind::Courses, MEETS)
            && !self.file_has_clock_times()
            && !sample.holds_terms()
            && ((is_called_period && sample.can_be_periods())
                || sample.scheduled().mostly(names_a_period))
    }

    /// A "Session" may be the morning or the afternoon, in a file that has no other times.
    fn holds_times_of_day(&self) -> bool {
        !self.file_has_clock_times() && self.mostly(|cell| TIMETABLE.means(cell, "time of day"))
    }

    fn holds_notes_on_meetings(&self) -> bool {
        let has_other_times = self.file_has_other("meets") && self.file_has_clock_times();
        let is_vague = HEADER_WORDS.means(self.caption(), "(vague)");
        let sample = self.sample();
        (is_vague && self.has_standard_captions && !sample.any(has_digit))
            || (is_vague && sample.holds_terms())
            || (has_other_times && !sample.any(has_clock_time) && !sample.holds_time_ranges())
    }

    fn holds_whole_codes(&self) -> bool {
        !self.file_has_usual("course") && !self.file_has_usual("number") && self.mostly(has_digit)
    }

    /// Beside a "Catalog Number", any other number is the system's own key for the class.
    fn holds_class_numbers(&self) -> bool {
        let is_catalogue_number = |position: usize| fold(&self.captions[position]).contains("cat");
        !is_catalogue_number(self.position) && self.positions_of("number").any(is_catalogue_number)
    }

    fn file_has_clock_times(&self) -> bool {
        let mut positions = ["start", "meets", "days"]
            .into_iter()
            .flat_map(|field| self.positions_of(field));
        positions.any(|position| {
            let sample = self.sample_at(position);
            sample.any(has_clock_time)
                || sample.may_hold_plain_times()
                || sample.holds_time_ranges()
        })
    }

    fn positions_of(&self, field: &'static str) -> impl Iterator<Item = usize> {
        let holds_field = move |&position: &usize| {
            self.matches[position].is_some_and(|found| found.field == field)
        };
        (0..self.matches.len()).filter(holds_field)
    }

    fn file_has(&self, field: &'static str) -> bool {
        self.positions_of(field).next().is_some()
    }

    fn file_has_usual(&self, field: &'static str) -> bool {
        let mut matches = self.matches.iter().flatten();
        matches.any(|found| found.field == field && found.confidence >= Confidence::Usual)
    }

    fn file_has_other(&self, field: &'static str) -> bool {
        self.positions_of(field)
            .any(|position| position != self.position)
    }

    fn caption(&self) -> &str {
        &self.captions[self.position]
    }

    fn sample(&self) -> &Sample<'b> {
        self.sample_at(self.position)
    }

    fn sample_at(&self, position: usize) -> &Sample<'b> {
        self.samples[position].get_or_init(|| Sample::of(self.body, position))
    }

    /// Whether more than half of the column's filled cells pass the test.
    fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        let cells = || filled_cells_in_column(self.body, self.position);
        2 * cells().filter(|cell| test(cell)).count() > cells().count()
    }
}

/// Whether the cell is too long for one date, or is written like `1/18-3/5` or `Jan 8-Mar 5`.
fn may_be_date_range(cell: &str) -> bool {
    cell.len() > "Jan 31, 2027".len() || (cell.contains(['/', ' ']) && cell.contains('-'))
}

fn names_component(cell: &str) -> bool {
    let cell = fold(cell);
    COMPONENT_PREFIXES
        .iter()
        .any(|prefix| cell.starts_with(prefix))
}

/// Whether the cell is written like `MATH`.
fn is_subject_code(cell: &str) -> bool {
    cell.len() <= 5 && cell.chars().all(|c| c.is_ascii_uppercase())
}
