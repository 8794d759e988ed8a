//! The questions that concern a whole file, so that one answer settles every row.

use strum::{EnumString, IntoStaticStr};

/// A question about a whole file. In the glossary, its name stands where a column's would, and its
/// text is blank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Topic {
    Sheet,
    HiddenRows,
    Repeats,
    Clock,
    DayDash,
    IncompleteMeetings,
    DateOrder,
    Year,
    ChosenTerm,
    WholeTerm,
    Codes,
    Labs,
    ComponentCredits,
    Best,
    Scale,
    Question,
    Lists,
    UnknownStudents,
    Namesakes,
}

impl Topic {
    pub(crate) fn name(self) -> &'static str {
        self.into()
    }

    /// The possible answers, or an empty list where they depend on the file.
    pub(crate) fn choices(self) -> &'static [&'static str] {
        match self {
            Self::HiddenRows => &["leave out", "read"],
            Self::Repeats => &["meetings", "sections"],
            Self::Clock => &["12-hour", "24-hour", "periods"],
            Self::DayDash => &["and", "through"],
            Self::IncompleteMeetings => &["no meeting", "all day or daily"],
            Self::DateOrder => &["day first", "month first"],
            Self::Codes => &["course and section", "course only"],
            Self::Labs => &["together", "separate"],
            Self::ComponentCredits => &["count once", "add up"],
            Self::Best => &["lowest", "highest"],
            Self::Lists => &["best first", "all equal"],
            Self::Namesakes => &["one student", "different students"],
            Self::UnknownStudents => &["add", "leave out"],
            Self::Sheet
            | Self::Year
            | Self::ChosenTerm
            | Self::WholeTerm
            | Self::Scale
            | Self::Question => &[],
        }
    }

    pub(super) fn prompt(self) -> &'static str {
        match self {
            Self::Sheet => "Which sheet of the workbook should be read?",
            Self::HiddenRows => "What should be done with the workbook's hidden rows?",
            Self::Repeats => "What are rows that have the same course and no section?",
            Self::Clock => "Times such as 1:30 or 3-4 do not say AM or PM. What are they?",
            Self::DayDash => "What does the dash mean in days such as Mon-Wed?",
            Self::IncompleteMeetings => "What do days without times, or times without days, mean?",
            Self::DateOrder => "How are dates such as 01/02 written?",
            Self::Year => "The dates have no year. In which year do they start?",
            Self::ChosenTerm => "Which term is this round for?",
            Self::WholeTerm => "Which part of the term spans all the others?",
            Self::Codes => "What does a code such as CS 1400-01 name?",
            Self::Labs => "How are a course and a lab with a code of its own taken?",
            Self::ComponentCredits => {
                "A lecture and its lab show the same credits. How do they count?"
            }
            Self::Best => "Which number marks the course that a student wants most?",
            Self::Scale => "List the words of the scale from best to worst, separated by \";\".",
            Self::Question => "Which question says how much a student wants each course?",
            Self::Namesakes => "Who gave rows that share only a name, or only an address?",
            Self::Lists => "Where a student names several courses, does their order matter?",
            Self::UnknownStudents => {
                "What should be done with all who answered but are not on the roster?"
            }
        }
    }
}
