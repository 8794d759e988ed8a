//! Tells what kind of file an upload is, by its name and its contents.
//!
//! `fit` tries the file as one kind, and this module weighs what the trials show.

mod fit;

use crate::glossary::Glossary;
use crate::kind::Kind;
use crate::preferences::courses_named_in;
use crate::problem::Problem;
use crate::source::{Source, kind_named_by};
use fit::Fit;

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

/// A timetable without capacities has at least this many of a catalogue's columns.
const MIN_TIMETABLE_FIELDS: usize = 3;

/// A roster may have this many of a catalogue's columns by chance.
const MAX_CATALOGUE_FIELDS_OF_ROSTER: usize = 1;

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
        let mut kind = kind_of(&mut start);
        if kind.is_err() && start.bytes.len() < bytes.len() {
            // A cell of several lines may have been cut in two.
            start.bytes.clone_from(&bytes);
            kind = kind_of(&mut start);
        }
        Ok(Self {
            kind: kind?,
            name,
            bytes,
        })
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

/// Tries the signs of each kind, the surest first.
fn kind_of(source: &mut Source) -> Result<Kind, Problem> {
    let named = kind_named_by(&source.name);
    let courses = Fit::of(source, Kind::Courses)?;
    // Almost any file has a roster's one required column, so that column does not prove the name.
    if let Some(kind) = named
        && kind != Kind::Students
        && Fit::of(source, kind).is_ok_and(|fit| fit.has_required_columns)
    {
        return Ok(kind);
    }
    let students = Fit::of(source, Kind::Students)?;
    let signs = Signs {
        named,
        courses,
        students,
    };
    if let Some(kind) = signs.evident_kind() {
        return Ok(kind);
    }
    for kind in KINDS_OF_OWN_COLUMNS {
        if Fit::of(source, kind)?.has_required_columns {
            return Ok(kind);
        }
    }

    let as_ratings = Fit::of(source, Kind::Ratings)?;
    if signs.may_be_responses(&as_ratings)
        && !courses_named_in(source, &Glossary::default()).is_empty()
    {
        return Ok(Kind::Ratings);
    }
    let as_placements = Fit::of(source, Kind::Placements)?;
    let kind = named.or_else(|| signs.likeliest_kind(&as_ratings, &as_placements));
    kind.ok_or_else(|| {
        let message =
            "does not show what kind of file it is. Upload it under the name of its kind.";
        Problem::error(&source.name, message)
    })
}

/// What a file's name says, and how its header fits a catalogue and a roster.
struct Signs {
    named: Option<Kind>,
    courses: Fit,
    students: Fit,
}

impl Signs {
    /// The kind of a known system's export, or of a file that can only be a catalogue.
    fn evident_kind(&self) -> Option<Kind> {
        if self.courses.has_known_layout {
            Some(Kind::Courses)
        } else if self.students.has_known_layout {
            Some(Kind::Students)
        } else {
            self.is_catalogue().then_some(Kind::Courses)
        }
    }

    /// The kind of a file that nothing surer explains, if the header leans to one.
    fn likeliest_kind(&self, as_ratings: &Fit, as_placements: &Fit) -> Option<Kind> {
        let pairs_students_with_courses =
            as_placements.has_required_columns && self.students.fields == ["student"];
        let is_bare_roster = self.students.has_required_columns
            && self.courses.fields.len() <= MAX_CATALOGUE_FIELDS_OF_ROSTER;
        if self.courses.has_required_columns || self.is_timetable(as_ratings) {
            Some(Kind::Courses)
        } else if pairs_students_with_courses && !self.is_plain_roster() {
            // Several kinds of list have these same columns.
            None
        } else if self.names_students() || is_bare_roster {
            Some(Kind::Students)
        } else {
            self.names_courses().then_some(Kind::Courses)
        }
    }

    /// A file with courses and seats that also names people needs a further sign of a catalogue.
    fn is_catalogue(&self) -> bool {
        let has_size_limits = self.courses.has("capacity") && self.courses.has("min_size");
        let is_about_sections = !self.names_students() || self.has_times() || has_size_limits;
        self.courses.has_required_columns && is_about_sections
    }

    /// Whether the file may be a form's export. A form says who answered, unless it is a bare table
    /// whose first caption is blank.
    fn may_be_responses(&self, as_ratings: &Fit) -> bool {
        let is_like_a_form = self.names_students()
            || self.students.has_required_columns
            || !self.names_courses()
            || as_ratings.is_of_a_form;
        is_like_a_form && !self.is_plain_roster() && !self.is_timetable(as_ratings)
    }

    /// Whether the file is a catalogue in all but its capacities.
    fn is_timetable(&self, as_ratings: &Fit) -> bool {
        !as_ratings.is_of_a_form
            && self.names_courses()
            && self.has_times()
            && !self.names_students()
            && self.courses.fields.len() >= MIN_TIMETABLE_FIELDS
    }

    fn is_plain_roster(&self) -> bool {
        self.named == Some(Kind::Students) || self.students.has_any(&["max_courses", "max_credits"])
    }

    fn names_courses(&self) -> bool {
        self.courses.has_any(&["course", "number"])
    }

    fn names_students(&self) -> bool {
        self.students.has_any(&["student", "email", "last_name"])
    }

    fn has_times(&self) -> bool {
        self.courses
            .has_any(&["days", "start", "meets", "periods", "monday"])
    }
}
