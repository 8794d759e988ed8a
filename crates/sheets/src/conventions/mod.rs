//! The sixth step of reading a catalogue: from the conventions of a registrar's export to Allot's.
//!
//! Each module rewrites some of a table's cells, or leaves some of its rows out, so that the step
//! after this one needs to know only Allot's own columns. A file that has only Allot's own names
//! keeps their documented meaning, and gets a warning where another seems to be intended.
//!
//! | module | convention |
//! | --- | --- |
//! | `terms` | several terms in one file |
//! | `codes` | a section or a title in the cell of the code |
//! | `class_numbers` | class numbers that tell sections apart |
//! | `seat_counts` | a capacity in one cell with the enrolment |
//! | `status` | cancelled sections |
//! | `types` | lectures, labs and exams in a column of types |
//! | `labs` | a lab under a code of its own |
//! | `cross_lists` | cross-listed sections in the export's own words |
//! | `dated_meetings` | a date in place of a weekday |
//! | `durations` | a length in place of an end |
//! | `rotations` | lettered days, and classes that take every period |
//! | `whole_term` | a code for the part of the term that spans the others |
//!
//! They share `rows`, which finds each row's course code and leaves out a section's rows.

mod class_numbers;
mod codes;
mod cross_lists;
mod dated_meetings;
mod durations;
mod labs;
mod rotations;
mod rows;
mod seat_counts;
mod status;
mod terms;
mod types;
mod whole_term;

pub(crate) use rows::course_code;
pub(crate) use status::is_cancelled;

use crate::problem::Problems;
use crate::table::Table;

/// Puts a catalogue into Allot's own conventions, and records what must be asked first.
pub(crate) fn normalise_catalogue(table: &mut Table, problems: &mut Problems) {
    problems.extend(codes::split_codes(table));
    types::leave_out_exams(table);
    problems.extend(terms::choose_term(table));
    class_numbers::name_sections_by_class_number(table);
    seat_counts::keep_capacity(table);
    status::mark_cancelled(table, problems);
    types::name_components(table);
    problems.extend(labs::tie_labs(table));
    cross_lists::name_cross_listed_sections(table);
    problems.extend(dated_meetings::name_weekdays(table));
    rotations::spell_out_periods(table);
    durations::add_ends(table, problems);
    problems.extend(whole_term::name_whole_term(table));
}
