//! The kinds of file that make up a round, and the columns of each.

use strum::{EnumString, IntoStaticStr, VariantArray};

/// The columns of a form's export, beside those of a row for each rating.
const FORM_FIELDS: [&str; 10] = [
    "rank",
    "email",
    "name",
    "first_name",
    "last_name",
    "group",
    "timestamp",
    "choices",
    "refused",
    "course_column",
];

/// The columns that hold a student's first choice, their second, and so on.
pub(crate) const CHOICE_FIELDS: [&str; 12] = [
    "choice_1",
    "choice_2",
    "choice_3",
    "choice_4",
    "choice_5",
    "choice_6",
    "choice_7",
    "choice_8",
    "choice_9",
    "choice_10",
    "choice_11",
    "choice_12",
];

/// The columns of a section's meeting: its days, its start, its end, and both times together.
pub(crate) const MEETING_FIELDS: [&str; 4] = ["days", "start", "end", "meets"];

/// The same columns for its further meetings. Three numbered sets come first. Then come the
/// weekdays from Monday, which have no column of days.
pub(crate) const FURTHER_MEETING_FIELDS: [[&str; 4]; 10] = [
    ["days_2", "start_2", "end_2", "meets_2"],
    ["days_3", "start_3", "end_3", "meets_3"],
    ["days_4", "start_4", "end_4", "meets_4"],
    ["", "monday_start", "monday_end", "monday"],
    ["", "tuesday_start", "tuesday_end", "tuesday"],
    ["", "wednesday_start", "wednesday_end", "wednesday"],
    ["", "thursday_start", "thursday_end", "thursday"],
    ["", "friday_start", "friday_end", "friday"],
    ["", "saturday_start", "saturday_end", "saturday"],
    ["", "sunday_start", "sunday_end", "sunday"],
];

/// The position of Monday in [`FURTHER_MEETING_FIELDS`].
pub(crate) const FIRST_WEEKDAY_FIELDS: usize = 3;

/// What a file holds. A round has at most one file of each kind.
// The variants stand in the order in which files are listed, and keep their released numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[non_exhaustive]
pub enum Kind {
    /// The catalogue: every section, with its seats, times and rules.
    Courses = 0,
    /// The roster: every student, with their groups and limits.
    Students = 1,
    /// Who may take the courses that are not open to all.
    Eligibility = 7,
    /// Seats that an administrator has fixed by hand.
    Placements = 8,
    /// Students' ratings of single courses or sections, or a form's export of their choices.
    Ratings = 2,
    /// What whole schedules are worth to students.
    Bids = 3,
    /// Students' rankings of whole schedules.
    Rankings = 4,
    /// Students' opinions of how well two sections go together.
    Pairings = 5,
    /// An earlier allocation, from which as few students as possible should be moved.
    Previous = 9,
    /// What the other files' headers and cells mean, where they cannot be read as they stand.
    Glossary = 6,
}

impl Kind {
    /// Every kind, in the order in which files are listed.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The file's name without its extension, such as `courses`.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// The kind with this [name](Self::name), in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        name.parse().ok()
    }

    /// The columns that a file of this kind must have.
    pub fn required_columns(self) -> &'static [&'static str] {
        match self {
            Self::Courses => &["course", "capacity"],
            Self::Students => &["student"],
            Self::Ratings => &["student", "course", "rating"],
            Self::Bids => &["student", "bundle", "value"],
            Self::Rankings => &["student", "rank", "bundle"],
            Self::Pairings => &["student", "bundle", "fit"],
            Self::Eligibility | Self::Placements | Self::Previous => &["student", "course"],
            Self::Glossary => &["file", "column", "text", "means"],
        }
    }

    /// The standard columns that a file of this kind may leave out.
    pub fn optional_columns(self) -> &'static [&'static str] {
        match self {
            Self::Courses => &[
                "section",
                "title",
                "credits",
                "days",
                "start",
                "end",
                "part_of_term",
                "start_date",
                "end_date",
                "component",
                "groups",
                "min_size",
                "goes_with",
                "reserved",
                "cross_list",
                "shared_capacity",
                "excludes",
                "periods",
            ],
            Self::Students => &[
                "name",
                "email",
                "group",
                "max_courses",
                "max_credits",
                "priority",
            ],
            Self::Ratings | Self::Eligibility | Self::Placements => &["section"],
            // The output of `allot allocate` has these, and must read back without a warning.
            Self::Previous => &["section", "name", "email", "title"],
            Self::Bids | Self::Pairings | Self::Glossary => &[],
            Self::Rankings => &["list"],
        }
    }

    /// Every column that can be read: the required ones, the optional ones, alternatives that split
    /// a standard column (`subject` and `number`) or join several (`meets`), and those that only
    /// other systems' exports have (`status`, `choice_1`).
    pub fn fields(self) -> impl Iterator<Item = &'static str> {
        let (exported, numbered): (&[&str], &[&str]) = match self {
            Self::Courses => (
                &[
                    "status",
                    "cancelled",
                    "term",
                    "type",
                    "class_number",
                    "duration",
                ],
                FURTHER_MEETING_FIELDS.as_flattened(),
            ),
            Self::Students => (&["role"], &[]),
            Self::Ratings => (&FORM_FIELDS, &CHOICE_FIELDS),
            _ => (&[], &[]),
        };
        let further = exported.iter().chain(numbered).copied();
        self.own_fields()
            .chain(further.filter(|field| !field.is_empty()))
    }

    /// The columns that Allot's own files are written with. A file that uses no others is read by
    /// the documented meaning of each, and no habit of another system is looked for in it.
    pub(crate) fn own_fields(self) -> impl Iterator<Item = &'static str> {
        let alternatives: &[&str] = match self {
            Self::Courses => &["subject", "number", "meets", "dates"],
            Self::Students => &["first_name", "last_name"],
            Self::Ratings | Self::Eligibility | Self::Placements => &["subject", "number"],
            _ => &[],
        };
        self.required_columns()
            .iter()
            .chain(self.optional_columns())
            .chain(alternatives)
            .copied()
    }

    /// One of the kind's [fields](Self::fields) in words, as for a menu.
    pub fn field_label(self, field: &'static str) -> String {
        let note = match (self, field) {
            (_, "meets") => " (both times, or days and times)",
            (_, "number") => " (joined to the subject)",
            (_, "dates") => " (first and last day)",
            (_, "periods") => " (or blocks)",
            (_, "type") => " (lecture, lab and so on)",
            (_, "cancelled") => " (yes or no)",
            (Self::Ratings, "student") => " (id)",
            (_, "rank") => " (1 is best)",
            (_, "choices") => " (one or more courses)",
            (_, "refused") => " (courses never to be given)",
            (_, "course_column") => " (its header names the course)",
            _ => "",
        };
        field.replace('_', " ") + note
    }

    /// An example file of this kind to start from. Together, the templates make a valid round.
    pub fn template(self) -> &'static str {
        match self {
            Self::Courses => {
                "course,section,title,capacity,credits,days,start,end,part_of_term,start_date,end_date,groups,\
                 component,min_size,reserved,cross_list,excludes\n\
                 DEPT 101,01,Course 101,30,3,Mon Wed,09:00,10:15,,,,,,,Year 1: 10,,\n\
                 DEPT 101,02,Course 101,30,3,Tue Thu,13:00,14:15,,,,,,,,,\n\
                 DEPT 202,01,Course 202,12,1.5,Fri,10:00,12:00,First half,2027-02-01,2027-03-19,Year 2;Year 3,,,,,\n\
                 DEPT 303,01,Course 303,40,4,Tue Thu,09:00,10:15,,,,,Lecture,10,,,\n\
                 DEPT 303,L1,Course 303,20,,Mon,14:00,17:00,,,,,Lab,,,,\n\
                 DEPT 303,L2,Course 303,20,,Wed,14:00,17:00,,,,,Lab,,,,\n\
                 DEPT 404,01,Course 404,25,3,Mon Wed,11:00,12:15,,,,,,,,OTHER 404,DEPT 303\n\
                 OTHER 404,01,Course 404,25,3,Mon Wed,11:00,12:15,,,,,,,,DEPT 404,DEPT 303\n"
            }
            Self::Students => {
                "student,name,email,group,max_courses,max_credits,priority\n\
                 s001,Student 001,s001@example.edu,Year 1,4,,\n\
                 s002,Student 002,s002@example.edu,Year 2,4,12,1.5\n"
            }
            Self::Ratings => {
                "student,course,section,rating\ns001,DEPT 101,,80\ns002,DEPT 101,02,60\ns002,DEPT 202,,100\n"
            }
            Self::Eligibility => "student,course,section\ns002,DEPT 202,\n",
            Self::Placements | Self::Previous => "student,course,section\ns001,DEPT 404,01\n",
            Self::Bids => "student,bundle,value\ns002,DEPT 101/02 + DEPT 202/01,95\n",
            Self::Rankings => {
                "student,rank,bundle,list\ns001,1,DEPT 101/01,\ns001,2,DEPT 101/02,\n"
            }
            Self::Pairings => "student,bundle,fit\ns002,DEPT 101/02 + DEPT 202/01,well\n",
            Self::Glossary => {
                "file,column,text,means\ncourses,header,Room Cap,capacity\ncourses,meets,Slot A,Mon Wed 09:00-10:15\n"
            }
        }
    }
}
