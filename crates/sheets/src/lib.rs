//! Reads a round's CSV and XLSX files as people save them, and writes its results.
//!
//! This crate is where students, sections and schedules become the engine's agents, items and
//! bundles. [`read()`] is the way in, and takes each file through these modules in turn:
//!
//! | module | turns | into |
//! | --- | --- | --- |
//! | `source` | a folder or an upload | the bytes of each file ([`Source`]) |
//! | `grid` | bytes | rows of text, whatever the encoding, separator or workbook format |
//! | `shape` | a grid | one header, and the rows of data under it |
//! | `columns` | a header and its cells | Allot's name for each column |
//! | `table` | those rows | rows whose cells are found by column name |
//! | `conventions` | a registrar's catalogue | the same table in Allot's own conventions |
//! | `records` | a table | [`Section`]s, [`Student`]s and [`Lists`] |
//! | `market` | records | the engine's market, kept with the records in a [`Faculty`] |
//! | `preferences` | the table of ratings, which may be a form's export | each student's ratings |
//! | `answers` | the tables of bids, rankings and pairings | each student's other answers |
//!
//! On the way out, `write` makes CSV, XLSX and iCalendar files, `report` summarises an allocation,
//! and `difference` compares two versions of a round.
//!
//! The steps share a few small modules: `kind` lists the kinds of file and their columns, `cells`
//! parses and formats single values, `names` compares names, `vocabulary` holds the words that
//! files use, and `glossary` holds an administrator's explanations of what is ambiguous. A step
//! does not stop at the first mistake in a file. It records a [`Problem`] in the `reading` and goes
//! on, so that all the mistakes can be shown at once, beside a [`FilePreview`] of what was
//! understood.
//!
//! `detection` tries the steps on a file of unknown kind.
//!
//! ```
//! use allot_engine::Rule;
//! use allot_sheets::{Kind, Source, read};
//!
//! let courses = Source::csv(Kind::Courses, "Course Code,Seats\nART 101,30\n");
//! let students = Source::csv(Kind::Students, "Student ID\ns1\n");
//! let contents = read(&[courses, students], Rule::Welfare).unwrap();
//! assert_eq!(contents.faculty.sections()[0].capacity, 30);
//! ```

#![warn(missing_docs)]

// Shared by all the steps.
mod cells;
mod glossary;
mod kind;
mod names;
mod preview;
mod problem;
mod reading;
mod vocabulary;

// The way in.
mod answers;
mod columns;
mod conventions;
mod detection;
mod grid;
mod market;
mod preferences;
mod read;
mod records;
mod shape;
mod source;
mod table;

// The way out.
mod difference;
mod report;
mod write;

mod compat;

pub use cells::{
    DAY_NAMES, format_cents, format_credits, format_days, format_meetings, format_time,
    pairing_name, pairing_named, parse_cents, parse_number,
};
#[allow(deprecated)]
pub use compat::{MOST_BYTES, Term};
pub use difference::{Change, Difference};
pub use glossary::{Glossary, GlossaryTerm, Question};
pub use kind::Kind;
pub use market::Faculty;
pub use names::fold;
pub use preferences::courses_named_in;
pub use preview::{Column, FilePreview, PreviewRow};
pub use problem::{Problem, Problems, Severity};
pub use read::{Contents, ReadOptions, inspect, inspect_with, read};
pub use records::{Entry, Lists, Section, Student};
pub use report::{Comparison, FairnessReport, Report, Summary};
pub use source::{MAX_FILE_BYTES, Source, folder_sources, misnamed_files};
pub use table::columns;
pub use write::{
    Calendar, Cells, Listing, assignments, assignments_csv, csv_text, previous_file, questions_csv,
    round_files, zipped,
};
