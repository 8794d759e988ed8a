//! Matches a column's caption to one of Allot's fields by its text.

use crate::glossary::{Glossary, HEADER};
use crate::kind::{FIRST_WEEKDAY_FIELDS, FURTHER_MEETING_FIELDS, Kind, MEETING_FIELDS};
use crate::names::{letters_and_digits, words};
use crate::vocabulary::{FURTHER_HEADERS, HEADER_WORDS, HEADERS, Vocabulary};

/// A longer text is a form's question or a note, and not the name of a column.
const MAX_CAPTION_BYTES: usize = 80;

/// What follows a full stop is a column's own name only if it is at least this long.
const MIN_QUALIFIED_NAME_BYTES: usize = 4;

/// A caption that ends in "title" or "topic" names the title if it has at most this many words.
const MAX_TITLE_CAPTION_WORDS: usize = 3;

/// The field that a caption seems to name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FieldMatch {
    pub(crate) field: &'static str,
    pub(crate) confidence: Confidence,
}

/// How surely a caption names a field, from the least sure to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Confidence {
    /// It is asked about only if no other caption could name the field.
    Remote,
    /// It might name the field, so the administrator is asked.
    Doubtful,
    /// It is a further spelling of the field. Of two, the one with the higher number wins.
    Likely(usize),
    /// It is a usual spelling of the field.
    Usual,
    /// It is Allot's own name for a standard column.
    Exact,
    /// The file is a known system's export, in which the column holds this field.
    Layout,
    /// The glossary says so.
    Defined,
}

impl Confidence {
    pub(super) fn is_likely(self) -> bool {
        matches!(self, Self::Likely(_))
    }
}

impl FieldMatch {
    pub(super) fn new(field: &'static str, confidence: Confidence) -> Self {
        Self { field, confidence }
    }

    pub(super) fn usual(field: &'static str) -> Self {
        Self::new(field, Confidence::Usual)
    }

    /// A match that is as sure as this one, for another field.
    pub(super) fn with_field(self, field: &'static str) -> Self {
        Self { field, ..self }
    }

    /// A match that any other for the same field beats.
    pub(super) fn last_resort(field: &'static str) -> Self {
        Self::new(field, Confidence::Likely(0))
    }
}

/// The field that a caption most probably names.
pub(crate) fn match_caption(kind: Kind, glossary: &Glossary, caption: &str) -> Option<FieldMatch> {
    possible_matches(kind, glossary, caption).first().copied()
}

/// The fields that a caption may name, by the glossary or else by its spelling, the most probable
/// first. "Beginn" may stand over times or over dates, and only its cells can tell.
pub(super) fn possible_matches(kind: Kind, glossary: &Glossary, caption: &str) -> Vec<FieldMatch> {
    if let Some(meaning) = glossary.meaning(kind, HEADER, caption) {
        let field = kind
            .fields()
            .find(|field| field.eq_ignore_ascii_case(meaning));
        return Vec::from_iter(field.map(|field| FieldMatch::new(field, Confidence::Defined)));
    }
    if caption.len() > MAX_CAPTION_BYTES {
        return Vec::new();
    }
    // The second of two equal captions must match too, so that the ambiguity is noticed.
    let caption = caption.strip_suffix(" (2)").unwrap_or(caption);
    let caption = &html_escape::decode_html_entities(caption).replace('#', " number ");
    let normal = letters_and_digits(caption);
    let mut matches = Vec::from_iter(match_own_name(kind, &normal));
    matches.extend(match_usual_spelling(kind, caption, &normal));
    matches.extend(match_further_spellings(kind, caption));
    matches.extend(match_numbered_meeting(kind, caption));
    let exported = kind
        .fields()
        .find(|field| letters_and_digits(field) == normal);
    matches.extend(exported.map(FieldMatch::last_resort));
    matches.extend(match_possible_capacity(kind, caption, &normal));
    matches
}

fn match_own_name(kind: Kind, normal: &str) -> Option<FieldMatch> {
    let field = kind
        .own_fields()
        .find(|field| letters_and_digits(field) == normal)?;
    let is_standard =
        kind.required_columns().contains(&field) || kind.optional_columns().contains(&field);
    let confidence = if is_standard {
        Confidence::Exact
    } else {
        Confidence::Usual
    };
    Some(FieldMatch { field, confidence })
}

/// Tries the caption whole, then without a trailing "number" (`Section No`), and then without the
/// name of a database table that an export has put in front (`zc.days`).
fn match_usual_spelling(kind: Kind, caption: &str, normal: &str) -> Option<FieldMatch> {
    let without_number = ["number", "nbr", "num", "no"]
        .iter()
        .find_map(|suffix| normal.strip_suffix(suffix));
    // In "Sect. No" or "Cat. Number", the full stop only ends an abbreviation.
    let without_table = caption
        .rsplit_once('.')
        .map(|(_, last)| letters_and_digits(last))
        .filter(|last| last.len() >= MIN_QUALIFIED_NAME_BYTES && last != "number");
    [Some(normal), without_number, without_table.as_deref()]
        .into_iter()
        .flatten()
        .find_map(|spelling| {
            let own = kind.own_fields().find(|&field| field == spelling);
            own.or_else(|| {
                fields_spelled(kind, &HEADERS, spelling)
                    .map(|(_, field)| field)
                    .next()
            })
        })
        .map(FieldMatch::usual)
}

/// The matches of the fullest of the caption's [`shortened_spellings`] that has any.
pub(super) fn match_further_spellings(kind: Kind, caption: &str) -> Vec<FieldMatch> {
    // "Class Number" is not a course's number, though "Number" may be.
    let mut matches = shortened_spellings(kind, caption)
        .iter()
        .map(|spelling| match_further_spelling(kind, spelling))
        .find(|matches| !matches.is_empty())
        .unwrap_or_default();
    // A title names the course in other files. In a catalogue, it does so only for want of a code.
    if matches.iter().any(|found| found.field == "title") {
        matches.retain(|found| found.field != "course");
    }
    matches
}

/// The fields that have this spelling. An earlier row of the vocabulary gives a surer match.
fn match_further_spelling(kind: Kind, spelling: &str) -> Vec<FieldMatch> {
    let rows = FURTHER_HEADERS.entries().len();
    let further = fields_spelled(kind, &FURTHER_HEADERS, spelling)
        .map(|(row, field)| FieldMatch::new(field, Confidence::Likely(rows - row)));
    let usual =
        fields_spelled(kind, &HEADERS, spelling).map(|(_, field)| FieldMatch::last_resort(field));
    further.chain(usual).collect()
}

/// The caption whole, and then with its abbreviations spelled out, with fewer and fewer of its
/// words: without a remark in brackets, and without the words that add nothing.
fn shortened_spellings(kind: Kind, caption: &str) -> [String; 7] {
    let unbracketed = caption.split(['(', '[']).next().unwrap_or(caption);
    let written = words(&split_camel_case(unbracketed));
    // Outside a catalogue, "Course ID" is not an "ID".
    let is_filler = |word: &&String| kind == Kind::Courses && HEADER_WORDS.means(word, "(filler)");
    let leading_fillers = written.iter().take_while(is_filler).count();
    let may_name_title = kind == Kind::Courses && written.len() <= MAX_TITLE_CAPTION_WORDS;
    let title_word = written
        .last()
        .filter(|word| may_name_title && matches!(word.as_str(), "title" | "topic"));
    [
        caption.to_owned(),
        unbracketed.to_owned(),
        spelled_out(&written),
        spelled_out(&written[leading_fillers.min(1)..]),
        spelled_out(&written[leading_fillers..]),
        spelled_out(written.iter().filter(|word| !is_filler(word))),
        title_word.cloned().unwrap_or_default(),
    ]
}

/// The words run together, with each abbreviation written in full.
fn spelled_out<'a>(words: impl IntoIterator<Item = &'a String>) -> String {
    let mut spelling = String::new();
    for word in words {
        // A meaning in brackets is a class of words, and not a word in full.
        let in_full = HEADER_WORDS
            .meaning(word)
            .filter(|meaning| !meaning.starts_with('('));
        spelling.push_str(in_full.unwrap_or(word));
    }
    spelling
}

/// Matches a caption such as `Days 1` or `Begin Time 2` to that field of a numbered meeting.
fn match_numbered_meeting(kind: Kind, caption: &str) -> Option<FieldMatch> {
    if kind != Kind::Courses {
        return None;
    }
    let digits: String = caption.chars().filter(char::is_ascii_digit).collect();
    let number: usize = digits.parse().ok()?;
    let fields = match number {
        1 => &MEETING_FIELDS,
        _ => FURTHER_MEETING_FIELDS[..FIRST_WEEKDAY_FIELDS].get(number.checked_sub(2)?)?,
    };
    let rest = caption.replace(|c: char| c.is_ascii_digit(), " ");
    let found = *match_further_spellings(kind, &rest).first()?;
    let position = MEETING_FIELDS
        .iter()
        .position(|&field| field == found.field)?;
    Some(FieldMatch::last_resort(fields[position]))
}

/// The fields of this kind of file that have the spelling, each with its row in the vocabulary.
fn fields_spelled<'a>(
    kind: Kind,
    vocabulary: &'a Vocabulary,
    spelling: &str,
) -> impl Iterator<Item = (usize, &'static str)> + use<'a> {
    let meanings = vocabulary.meanings(spelling);
    meanings.filter(move |&(_, meaning)| kind.fields().any(|field| field == meaning))
}

/// Puts a space into `beginTime`.
pub(crate) fn split_camel_case(caption: &str) -> String {
    let mut spaced = String::new();
    for character in caption.chars() {
        if character.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(character);
    }
    spaced
}

/// Any other caption that speaks of capacity or seats, such as `Room Cap`, might be the capacity.
fn match_possible_capacity(kind: Kind, caption: &str, normal: &str) -> Option<FieldMatch> {
    if kind != Kind::Courses || names_another_count(caption, normal) {
        None
    } else if normal.ends_with("cap") || normal.contains("capacity") || normal.contains("seats") {
        Some(FieldMatch::new("capacity", Confidence::Doubtful))
    } else if HEADER_WORDS.mentions(caption, "(seats)") {
        Some(FieldMatch::new("capacity", Confidence::Remote))
    } else {
        None
    }
}

/// Whether the caption speaks of other seats than the section's own, or of a limit on other things.
fn names_another_count(caption: &str, normal: &str) -> bool {
    let names_other_seats = HEADER_WORDS
        .entries()
        .iter()
        .filter(|entry| entry.meaning == "(other seats)")
        .flat_map(|entry| &entry.spellings)
        .any(|word| normal.contains(word));
    names_other_seats || HEADER_WORDS.mentions(caption, "(other limit)")
}
