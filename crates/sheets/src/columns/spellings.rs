//! Matches a column's caption to one of Allot's fields by its text.

use crate::glossary::{Glossary, HEADER};
use crate::kind::{FIRST_WEEKDAY_FIELDS, FURTHER_MEETING_FIELDS, Kind, MEETING_FIELDS};
use crate::names::{letters_and_digits, words};
use crate::vocabulary::{FURTHER_HEADERS, HEADER_WORDS, HEADERS, Vocabulary};

/// A longer text is a form's question or a note, and not the name of a column.
const MAX_CAPTION_BYTES: usize = 80;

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

impl FieldMatch {
    pub(super) fn new(field: &'static str, confidence: Confidence) -> Self {
        Self { field, confidence }
    }

    pub(super) fn usual(field: &'static str) -> Self {
        Self::new(field, Confidence::Usual)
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
    let caption = &caption.replace('#', " number ").replace("&amp;", "&");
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
        .filter(|last| last.len() > 3 && last != "number");
    [Some(normal), without_number, without_table.as_deref()]
        .into_iter()
        .flatten()
        .find_map(|spelling| {
            let own = kind.own_fields().find(|&field| field == spelling);
            own.or_else(|| Some(fields_spelled(kind, &HEADERS, spelling).next()?.1))
        })
        .map(FieldMatch::usual)
}

/// Tries the caption whole, and then with its abbreviations spelled out, with fewer and fewer of its
/// words: without a remark in brackets, and without the words that add nothing.
pub(super) fn match_further_spellings(kind: Kind, caption: &str) -> Vec<FieldMatch> {
    let unbracketed = caption.split(['(', '[']).next().unwrap_or(caption);
    let written = words(&split_camel_case(unbracketed));
    let spell_out = |word: &String| match HEADER_WORDS.meaning(word) {
        Some(meaning) if !meaning.starts_with('(') => meaning.to_owned(),
        _ => word.clone(),
    };
    // Outside a catalogue, "Course ID" is not an "ID".
    let is_needed = |word: &&String| kind != Kind::Courses || !HEADER_WORDS.means(word, "(filler)");
    let after_fillers = written.iter().skip_while(|word| !is_needed(word));
    let last_word = written.last().filter(|word| {
        kind == Kind::Courses && written.len() <= 3 && ["title", "topic"].contains(&word.as_str())
    });
    let spellings: [String; 7] = [
        caption.to_owned(),
        unbracketed.to_owned(),
        written.iter().map(spell_out).collect(),
        written
            .iter()
            .skip(usize::from(
                written.first().is_some_and(|first| !is_needed(&first)),
            ))
            .map(spell_out)
            .collect(),
        after_fillers.map(spell_out).collect(),
        written.iter().filter(is_needed).map(spell_out).collect(),
        last_word.cloned().unwrap_or_default(),
    ];
    let last_row = FURTHER_HEADERS.entries().len();
    let mut matches = Vec::new();
    for spelling in &spellings {
        // "Class Number" is not a course's number, though "Number" may be.
        if !matches.is_empty() {
            break;
        }
        let further = fields_spelled(kind, &FURTHER_HEADERS, spelling);
        matches.extend(
            further.map(|(row, field)| FieldMatch::new(field, Confidence::Likely(last_row - row))),
        );
        let usual = fields_spelled(kind, &HEADERS, spelling);
        matches.extend(usual.map(|(_, field)| FieldMatch::last_resort(field)));
    }
    // A title names the course in other files. In a catalogue, it does so only for want of a code.
    if matches.iter().any(|found| found.field == "title") {
        matches.retain(|found| found.field != "course");
    }
    matches
}

/// Matches a caption such as `Days 1` or `Begin Time 2` to that field of a numbered meeting.
fn match_numbered_meeting(kind: Kind, caption: &str) -> Option<FieldMatch> {
    let digits: String = caption.chars().filter(char::is_ascii_digit).collect();
    let number: usize = digits.parse().ok().filter(|_| kind == Kind::Courses)?;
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
    let speaks_of_seats =
        normal.ends_with("cap") || normal.contains("capacity") || normal.contains("seats");
    let is_another_count = (HEADER_WORDS.entries().iter())
        .filter(|entry| entry.meaning == "(other seats)")
        .flat_map(|entry| &entry.spellings)
        .any(|word| normal.contains(word))
        || HEADER_WORDS.mentions(caption, "(other limit)");
    let confidence = if speaks_of_seats {
        Confidence::Doubtful
    } else {
        Confidence::Remote
    };
    let is_possible = speaks_of_seats || HEADER_WORDS.mentions(caption, "(seats)");
    (kind == Kind::Courses && is_possible && !is_another_count)
        .then_some(FieldMatch::new("capacity", confidence))
}
