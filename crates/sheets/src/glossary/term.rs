//! The things to which the glossary can give a meaning.

use super::topic::Topic;
use crate::kind::Kind;
use crate::names::fold;

/// The pseudo-column of terms that are a file's headers. Their meaning is the name of a column.
pub(crate) const HEADER: &str = "header";

/// Stands for the header in a question about a column that could not be found.
pub(crate) const ANY_HEADER: &str = "ITS HEADER";

/// The pseudo-column of terms that are single words in cells of days and times.
pub(crate) const WORD: &str = "word";

/// The pseudo-column of terms that list guesses at what some columns hold, to be confirmed.
pub(crate) const GUESSES: &str = "guesses";

/// The column of terms that are all of a row's cells of days and times, joined by spaces.
pub(crate) const MEETS: &str = "meets";

/// A text in one column of one kind of file, which the glossary can give a meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GlossaryTerm {
    /// The kind of file in which the text stands.
    pub kind: Kind,
    /// A column's name, `header` for a header's text, `word` for a word among days and times, or
    /// the name of a question about the whole file, such as `repeats`.
    pub column: &'static str,
    /// The text, or a pattern with `#` for each number. Blank stands both for a blank cell and for
    /// a column that is absent.
    pub text: String,
}

impl GlossaryTerm {
    /// The term for a text in a column, or `None` if that kind of file has no such column.
    pub fn new(kind: Kind, column: &str, text: &str) -> Option<Self> {
        let column = fold(column);
        let topic = column.parse().ok().map(Topic::name);
        let mut columns = kind.fields().chain([HEADER, WORD, GUESSES]).chain(topic);
        let column = columns.find(|known| *known == column)?;
        Some(Self::of(kind, column, text))
    }

    /// The term for one of a file's headers.
    pub fn header(kind: Kind, text: &str) -> Self {
        Self::of(kind, HEADER, text)
    }

    pub(crate) fn of(kind: Kind, column: &'static str, text: &str) -> Self {
        let text = text.to_owned();
        Self { kind, column, text }
    }

    pub(crate) fn topic(kind: Kind, topic: Topic) -> Self {
        Self::of(kind, topic.name(), "")
    }

    /// Whether the text is a header, so that its meaning is the name of a column.
    pub fn is_header(&self) -> bool {
        self.column == HEADER
    }

    /// The meanings to choose from, or an empty list where they are not the same for every file.
    pub fn choices(&self) -> &'static [&'static str] {
        match self.column {
            GUESSES => &["yes", "no"],
            "status" => &["active", "cancelled"],
            column => column.parse().map_or(&[], Topic::choices),
        }
    }

    /// The question whose answer is the term's meaning, as a sentence.
    pub fn prompt(&self) -> String {
        if let Ok(topic) = self.column.parse::<Topic>() {
            return topic.prompt().to_owned();
        }
        let file = self.kind.name();
        let text = &self.text;
        match self.column {
            "max_courses" if text.is_empty() => {
                "How many courses does each student get?".to_owned()
            }
            "duration" if text.is_empty() => "How many minutes does a meeting last?".to_owned(),
            "capacity" if text.is_empty() => {
                "How many seats has a section for which the file gives none?".to_owned()
            }
            column if text.is_empty() => {
                format!("What is the {column} wherever the {file} file gives none?")
            }
            HEADER if text == ANY_HEADER => format!(
                "Which column of the {file} file is the one that is missing? Give its header in place of “{text}”."
            ),
            HEADER => format!("What does the column “{text}” of the {file} file hold?"),
            GUESSES => format!("Do these columns hold what their cells suggest? {text}"),
            WORD => format!("Which day is “{text}”?"),
            MEETS => format!("When is “{text}”?"),
            "days" => format!("Which days are “{text}”?"),
            "status" => format!("What is a section whose status is “{text}”?"),
            "course" => format!("Which course is “{text}”?"),
            "student" => format!("Which student is “{text}”?"),
            "rating" => format!("Which rating, from 0 for never to 100, is “{text}”?"),
            column => format!("What is “{text}” under {column} in the {file} file?"),
        }
    }

    /// An example of the term's meaning, or blank where none would help.
    pub fn example(&self) -> &'static str {
        match self.column {
            MEETS => "Mon Wed 09:00-10:15, or TBA",
            "days" => "Mon Wed",
            WORD => "Mon",
            "year" => "2027",
            "scale" => "Love it; Fine; No",
            "max_courses" => "1",
            "course" => "Its code, or none",
            "student" => "Their id, or none",
            _ if self.text.contains('#') && !self.text.starts_with("#N") => {
                "#1 stands for the first number"
            }
            _ => "",
        }
    }
}
