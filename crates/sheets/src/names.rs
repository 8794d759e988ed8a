//! How the names of students, courses, sections and groups are compared and joined.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Two spellings are a near miss if more than this share of their characters needs no edit.
const MIN_SIMILARITY: f64 = 0.65;

/// Edit distance is quadratic in length, so only this many first characters are compared.
const MAX_COMPARED_CHARS: usize = 60;

/// Folds a name into the form in which names are compared: lower case, with single spaces between
/// its words and none around them.
pub fn fold(name: &str) -> String {
    let words: Vec<&str> = name.split_whitespace().collect();
    words.join(" ").to_lowercase()
}

/// The folded names in a cell that separates them by `;`.
pub(crate) fn folded_names(cell: &str) -> Vec<String> {
    cell.split(';')
        .map(fold)
        .filter(|name| !name.is_empty())
        .collect()
}

/// `course/section`, or the course's code alone where the section has no name.
pub(crate) fn section_label(course: &str, section: &str) -> String {
    if section.is_empty() {
        course.to_owned()
    } else {
        format!("{course}/{section}")
    }
}

pub(crate) fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

pub(crate) fn has_letter(text: &str) -> bool {
    text.contains(char::is_alphabetic)
}

/// The text in lower case and without accents, which people and systems drop at will.
pub(crate) fn without_accents(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let plain: String = text.nfkd().filter(|&c| !is_combining_mark(c)).collect();
    plain.to_lowercase().replace('ß', "ss")
}

/// The text's runs of letters and digits, [without accents](without_accents).
pub(crate) fn words(text: &str) -> Vec<String> {
    without_accents(text)
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// The text's [words] run together.
pub(crate) fn letters_and_digits(text: &str) -> String {
    let mut plain = without_accents(text);
    plain.retain(char::is_alphanumeric);
    plain
}

/// The pattern of a code, with `A` for each run of letters and `9` for each run of digits:
/// `CS 101` gives `A 9`.
pub(crate) fn code_pattern(code: &str) -> String {
    let mut classes: Vec<char> = code
        .chars()
        .map(|c| match c {
            _ if c.is_alphabetic() => 'A',
            _ if c.is_numeric() => '9',
            _ => c,
        })
        .collect();
    classes.dedup();
    classes.into_iter().collect()
}

/// The candidate whose spelling is nearest to the text, if any is near enough to have been meant.
/// Each candidate is a spelling, with what to return for it.
pub(crate) fn nearest<'a, T>(
    text: &str,
    candidates: impl Iterator<Item = (&'a str, T)>,
) -> Option<T> {
    let shorten = |text: &str| -> String {
        words(text)
            .join(" ")
            .chars()
            .take(MAX_COMPARED_CHARS)
            .collect()
    };
    let text = shorten(text);
    let mut best = None;
    let mut best_similarity = MIN_SIMILARITY;
    for (spelling, candidate) in candidates {
        let spelling = shorten(spelling);
        let mut similarity = strsim::normalized_damerau_levenshtein(&text, &spelling);
        // A name that is cut short, or that has more words after it, is a near miss too.
        let shared = text.len().min(spelling.len());
        if shared > 3 && (text.starts_with(&spelling) || spelling.starts_with(&text)) {
            similarity = (similarity + 2.0) / 3.0;
        }
        if shared > 0 && similarity > best_similarity {
            best = Some(candidate);
            best_similarity = similarity;
        }
    }
    best
}

/// A person's name from whichever of three cells are filled. Beside a first name, a column that is
/// only called "name" holds the last name in many languages.
pub(crate) fn full_name(name: &str, first: &str, last: &str) -> String {
    let joined = match (name, last) {
        ("", _) => format!("{first} {last}"),
        (_, "") if !name.contains(first) && !name.contains(' ') => format!("{first} {name}"),
        (_, _) if first.is_empty() && !name.contains(last) => format!("{name} {last}"),
        _ => name.to_owned(),
    };
    joined.trim().to_owned()
}

/// The form in which e-mail addresses and people's names are compared. The order of a name's words
/// does not count, so that "Example, Alfa" is "Alfa Example".
pub(crate) fn person_key(text: &str) -> String {
    if text.contains('@') || has_digit(text) && !text.contains(' ') {
        return fold(text);
    }
    let mut words = words(text);
    words.sort();
    words.join(" ")
}
