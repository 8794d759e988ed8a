//! Takes apart the header of a form's column.

use crate::cells::{MAX_RANK, parse_ordinal, rank_named_in};
use crate::vocabulary::FORMS;

/// A word that marks a question as an aside takes its rank away only among this many first words.
const OPENING_WORDS: usize = 4;

/// A header, as a question and the option of a grid that the column is for.
pub(crate) struct Caption<'a> {
    pub(crate) question: &'a str,
    pub(crate) option: Option<&'a str>,
}

impl<'a> Caption<'a> {
    /// Splits `Question [Option]`, as Google Forms writes it, or `Question - Option`, as Qualtrics
    /// does.
    pub(crate) fn of(text: &'a str) -> Self {
        let bracketed = text
            .strip_suffix(']')
            .and_then(|rest| rest.split_once(" [").or(rest.split_once('[')));
        match bracketed.or_else(|| text.split_once(" - ")) {
            Some((question, option)) => Self {
                question: question.trim(),
                option: Some(option.trim()),
            },
            None => Self {
                question: text,
                option: None,
            },
        }
    }

    /// The rank of the choice that the column asks for.
    pub(crate) fn rank(&self) -> Option<u32> {
        if opens_as_aside(self.question) || FORMS.mentions(self.question, "classmate") {
            return None;
        }
        self.option
            .and_then(rank_of_option)
            .or_else(|| rank_in_words(self.question))
    }
}

/// Whether the question starts by asking about something other than a wish.
fn opens_as_aside(question: &str) -> bool {
    let mut opening = question.split(' ').take(OPENING_WORDS);
    FORMS.mentions(question, "aside") && opening.any(|word| FORMS.means(word, "aside"))
}

/// The rank that a grid's option stands for, which may be a bare number such as `2` or `#2`.
fn rank_of_option(option: &str) -> Option<u32> {
    rank_in_words(option).or_else(|| {
        let rank = option.trim_start_matches('#').parse().ok()?;
        (1..=MAX_RANK).contains(&rank).then_some(rank)
    })
}

fn rank_in_words(text: &str) -> Option<u32> {
    parse_ordinal(text).or_else(|| rank_named_in(text))
}

/// Whether the header is another's with a word before or after it, as Moodle's "Pottery - Text" and
/// Microsoft Forms' "Feedback - Pottery" are.
pub(crate) fn is_companion(text: &str, captions: &[String]) -> bool {
    let before = text.split_once(" - ");
    let after = text.rsplit_once(" - ").map(|(main, word)| (word, main));
    [before, after].into_iter().flatten().any(|(word, main)| {
        FORMS.means(word, "companion") && captions.iter().any(|caption| caption == main)
    })
}
