//! Finds the columns of a catalogue that has one for each day of the week.

use super::spellings::{match_further_spellings, split_camel_case};
use crate::cells::DayLanguage;
use crate::kind::{FIRST_WEEKDAY_FIELDS, FURTHER_MEETING_FIELDS, Kind, MEETING_FIELDS};
use crate::names::words;
use crate::vocabulary::HEADER_WORDS;

/// Fewer captions of one or two letters could be days by chance.
const MIN_DAYS_OF_SHORT_CAPTIONS: u32 = 4;

/// The field of each caption that names a weekday, such as `Tues`, `MONDAY_IND` or `Wed Start`.
/// They are read in the language in which they make up the most days.
pub(super) fn weekday_fields(captions: &[String]) -> Vec<Option<&'static str>> {
    let captions: Vec<Vec<String>> = captions
        .iter()
        .map(|caption| caption_words(caption))
        .collect();
    let mut best = vec![None; captions.len()];
    let mut best_count = 0;
    for language in DayLanguage::all().filter(|language| !language.is_numbers()) {
        let found: Vec<Option<(u8, &str)>> = captions
            .iter()
            .map(|words| weekday_field(words, language))
            .collect();
        let days = found
            .iter()
            .flatten()
            .fold(0u8, |days, (day, _)| days | 1 << day);
        let is_spelled_out = (captions.iter().zip(&found))
            .all(|(words, found)| found.is_none() || words[0].len() > 2);
        let min_count = if is_spelled_out {
            2
        } else {
            MIN_DAYS_OF_SHORT_CAPTIONS
        };
        if days.count_ones() >= min_count && days.count_ones() > best_count {
            best_count = days.count_ones();
            best = found.into_iter().map(|found| Some(found?.1)).collect();
        }
    }
    best
}

/// The caption's words that matter. The second `T` of a header, called `T (2)`, becomes `t2`.
fn caption_words(caption: &str) -> Vec<String> {
    let mut words = words(&split_camel_case(&caption.replace(" (2)", "2")));
    words.retain(|word| word != "day" && word != "feira" && !HEADER_WORDS.means(word, "(filler)"));
    words
}

fn weekday_field(words: &[String], language: DayLanguage) -> Option<(u8, &'static str)> {
    let (first, rest) = words.split_first()?;
    let day = language.day(first)?;
    let field = match rest {
        [] => "meets",
        _ => {
            match_further_spellings(Kind::Courses, &rest.join(" "))
                .first()?
                .field
        }
    };
    let position = MEETING_FIELDS
        .iter()
        .position(|&known| known == field)
        .filter(|&position| position > 0)?;
    Some((
        day,
        FURTHER_MEETING_FIELDS[FIRST_WEEKDAY_FIELDS + usize::from(day)][position],
    ))
}
