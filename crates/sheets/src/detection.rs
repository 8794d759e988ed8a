//! Tells what kind of file an upload is, by its name and its contents.

use crate::columns::{Confidence, layout_fields, missing_fields};
use crate::glossary::{GUESSES, Glossary};
use crate::kind::Kind;
use crate::preferences::courses_named_in;
use crate::problem::Problem;
use crate::reading::Reading;
use crate::source::{Source, kind_named_by};
use crate::table::Table;
use crate::vocabulary::FORMS;

/// The kinds that their required columns alone give away, the most particular first.
const KINDS_OF_OWN_COLUMNS: [Kind; 5] = [
    Kind::Glossary,
    Kind::Rankings,
    Kind::Bids,
    Kind::Pairings,
    Kind::Ratings,
];

/// Only this much of a text file is looked at, since each kind is tried in turn.
const MAX_EXAMINED_BYTES: usize = 256 << 10;

impl Source {
    /// A file whose kind is told from its contents, and from its name where they leave it open.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, or is like no kind, the error says so.
    pub fn detect(name: &str, bytes: Vec<u8>) -> Result<Self, Problem> {
        let name = name.to_owned();
        let mut start = Self {
            kind: Kind::Courses,
            name: name.clone(),
            bytes: beginning(&bytes).to_vec(),
        };
        // A cell of several lines may have been cut in two.
        let kind = kind_of(&mut start).or_else(|error| {
            if start.bytes.len() == bytes.len() {
                return Err(error);
            }
            start.bytes.clone_from(&bytes);
            kind_of(&mut start)
        })?;
        Ok(Self { kind, name, bytes })
    }
}

/// The first whole lines of a long text file. A workbook or a file in UTF-16 cannot be cut so.
fn beginning(bytes: &[u8]) -> &[u8] {
    let start = bytes
        .get(..MAX_EXAMINED_BYTES)
        .filter(|start| !start.contains(&0));
    let end = start.and_then(|start| start.iter().rposition(|&byte| byte == b'\n'));
    &bytes[..end.unwrap_or(bytes.len())]
}

/// What the header of a file holds, if the file is of one kind.
struct Fit {
    /// The fields that its headers name.
    fields: Vec<&'static str>,
    has_known_layout: bool,
    /// Whether it has timestamps, or a first header that is blank.
    is_of_a_form: bool,
    has_required_columns: bool,
}

fn fit(source: &mut Source, kind: Kind) -> Result<Fit, Problem> {
    source.kind = kind;
    let glossary = Glossary::default();
    let mut reading = Reading::new(&glossary);
    let Some(table) = Table::open(source, &mut reading) else {
        let error = reading
            .problems
            .pop()
            .expect("a table that does not open has an error");
        // Several sheets that fit are a question for later, and show that the kind is right.
        let fields = kind.required_columns().to_vec();
        return if error.term.is_some() {
            Ok(Fit {
                fields,
                has_known_layout: false,
                is_of_a_form: false,
                has_required_columns: true,
            })
        } else {
            Err(error)
        };
    };
    // The columns that only their cells explain are in the questions about them.
    let header = &table.header;
    let matched = header
        .matches
        .iter()
        .flatten()
        .filter(|found| found.confidence > Confidence::Remote)
        .map(|found| found.field);
    let guesses = header
        .errors
        .iter()
        .flat_map(|error| &error.questions)
        .filter(|question| question.term.column == GUESSES);
    let guessed = guesses.flat_map(|question| {
        kind.fields()
            .filter(|field| question.term.text.contains(&format!("= {field}")))
    });
    let fields: Vec<&str> = matched.chain(guessed).collect();
    Ok(Fit {
        has_required_columns: missing_fields(kind, &glossary, &fields).is_empty(),
        is_of_a_form: header.row.cells[0].is_empty() && header.row.filled_cells().count() > 1
            || header
                .captions
                .iter()
                .any(|caption| FORMS.means(caption, "timestamp")),
        has_known_layout: layout_fields(kind, &table.header.captions).is_some(),
        fields,
    })
}

fn kind_of(source: &mut Source) -> Result<Kind, Problem> {
    let named = kind_named_by(&source.name);
    let courses = fit(source, Kind::Courses)?;
    if let Some(kind) = named.filter(|&kind| {
        fit(source, kind).is_ok_and(|fit| fit.has_required_columns && kind != Kind::Students)
    }) {
        return Ok(kind);
    }
    let students = fit(source, Kind::Students)?;
    if courses.has_known_layout || students.has_known_layout {
        return Ok(if courses.has_known_layout {
            Kind::Courses
        } else {
            Kind::Students
        });
    }
    let names_courses = ["course", "number"]
        .iter()
        .any(|field| courses.fields.contains(field));
    let has_times = ["days", "start", "meets", "periods", "monday"]
        .iter()
        .any(|field| courses.fields.contains(field));
    let names_students = students
        .fields
        .iter()
        .any(|field| ["student", "email", "last_name"].contains(field));
    let lists_seats = courses.fields.contains(&"capacity") && courses.fields.contains(&"min_size");
    if courses.has_required_columns && (!names_students || has_times || lists_seats) {
        return Ok(Kind::Courses);
    }
    for kind in KINDS_OF_OWN_COLUMNS {
        if fit(source, kind)?.has_required_columns {
            return Ok(kind);
        }
    }
    let is_plain_roster = students
        .fields
        .iter()
        .any(|field| ["max_courses", "max_credits"].contains(field))
        || named == Some(Kind::Students);
    let is_of_a_form = fit(source, Kind::Ratings)?.is_of_a_form;
    let is_timetable =
        !is_of_a_form && names_courses && has_times && !names_students && courses.fields.len() > 2;
    // A form says who answered, unless it is a bare table whose first header is blank.
    let is_form = names_students || students.has_required_columns || !names_courses || is_of_a_form;
    source.kind = Kind::Ratings;
    if !is_plain_roster
        && !is_timetable
        && is_form
        && !courses_named_in(source, &Glossary::default()).is_empty()
    {
        return Ok(Kind::Ratings);
    }
    let pairs_students_with_courses =
        fit(source, Kind::Placements)?.has_required_columns && students.fields == ["student"];
    let kind = match named {
        Some(kind) => Some(kind),
        None if courses.has_required_columns || is_timetable => Some(Kind::Courses),
        None if pairs_students_with_courses && !is_plain_roster => None,
        None if names_students || (students.has_required_columns && courses.fields.len() < 2) => {
            Some(Kind::Students)
        }
        None => names_courses.then_some(Kind::Courses),
    };
    kind.ok_or_else(|| {
        let message =
            "does not show what kind of file it is. Upload it under the name of its kind.";
        Problem::error(&source.name, message)
    })
}
