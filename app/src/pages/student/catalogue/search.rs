//! Searching the catalogue, and cutting what is found into pages.

use std::ops::Range;

use allot_registrar::Meeting;
use allot_registrar::sheets::{DAY_NAMES, Section, fold};
use serde::{Deserialize, Serialize};
use strum::{EnumIter, EnumString, IntoStaticStr};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::courses::Course;
use crate::pages::student::context::StudentContext;
use crate::periods::Period;

const COURSES_PER_PAGE: usize = 20;
/// Starts a page reference that names the page's first item and not its number.
const FIRST_ITEM_PREFIX: &str = "from";

/// The options of the field `show`.
pub(super) const RATED: &str = "Rated";
pub(super) const NOT_RATED: &str = "Not rated";

/// The search form's fields, as typed. A blank field does not filter, and neither does a day, a
/// time or a `show` that is not among the options.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Search {
    /// Words that must all occur in a section's code or title.
    #[serde(rename = "q")]
    pub(super) text: String,
    pub(super) day: String,
    /// The name of a [`TimeOfDay`].
    pub(super) time: String,
    pub(super) subject: String,
    /// [`RATED`] or [`NOT_RATED`].
    pub(super) show: String,
    /// A page reference: a number from 1, or `from12` for the page that starts at item 12. The
    /// second form keeps its place while courses drop out of "Not rated" as they are rated.
    pub(crate) page: String,
}

/// One page of the courses that a search found.
pub(crate) struct SearchResults {
    pub(crate) courses: Vec<Course>,
    /// The reference to this page, for [`Search::page`].
    pub(crate) page: String,
    pub(super) next_page: Option<String>,
    /// This page's number, from 1.
    pub(super) page_number: usize,
    pub(super) page_count: usize,
    /// How many courses were found, on all pages.
    pub(super) total: usize,
    /// How many more would match, but only with sections in the student's blocked times.
    pub(super) hidden: usize,
}

impl Search {
    /// Finds the courses that have a matching section outside the student's blocked times.
    pub(in crate::pages::student) fn run(
        &self,
        student: &StudentContext,
        courses: Vec<Course>,
    ) -> SearchResults {
        let filter = Filter::new(self, student);
        let first_item = self.first_item();
        let mut found = Vec::new();
        let mut hidden = 0;
        let mut found_before_first_item = None;
        for course in courses {
            if Some(course[0]) == first_item {
                found_before_first_item = Some(found.len());
            }
            let is_available = |&item: &usize| filter.matches(item) && !student.is_blocked(item);
            if course.iter().any(is_available) {
                found.push(course);
            } else if course.iter().any(|&item| filter.matches(item)) {
                hidden += 1;
            }
        }
        let offset = found_before_first_item
            .filter(|&offset| offset < found.len())
            .unwrap_or_else(|| self.offset_by_number(found.len()));
        SearchResults::new(found, offset, hidden)
    }

    /// The fields that are filled in, as the query of an address.
    pub(crate) fn to_query(&self) -> String {
        let fields = [
            ("q", &self.text),
            ("day", &self.day),
            ("time", &self.time),
            ("subject", &self.subject),
            ("show", &self.show),
            ("page", &self.page),
        ];
        form_urlencoded::Serializer::new(String::new())
            .extend_pairs(fields.into_iter().filter(|(_, value)| !value.is_empty()))
            .finish()
    }

    /// The query without the page, by which two searches can be told apart.
    pub(crate) fn filters_query(&self) -> String {
        let mut filters = self.clone();
        filters.page.clear();
        filters.to_query()
    }

    fn first_item(&self) -> Option<usize> {
        self.page.strip_prefix(FIRST_ITEM_PREFIX)?.parse().ok()
    }

    /// How many of `total` courses come before the page, if its reference is read as a number.
    fn offset_by_number(&self, total: usize) -> usize {
        let last_page = total.div_ceil(COURSES_PER_PAGE).max(1);
        let number = self.page.parse().unwrap_or(1).clamp(1, last_page);
        (number - 1) * COURSES_PER_PAGE
    }
}

impl SearchResults {
    /// The page of `found` that starts at `offset`, which need not be a multiple of a page's size.
    fn new(found: Vec<Course>, offset: usize, hidden: usize) -> Self {
        let total = found.len();
        let next_offset = offset + COURSES_PER_PAGE;
        let page_at = |offset: usize| Some(format!("{FIRST_ITEM_PREFIX}{}", found.get(offset)?[0]));
        let page = page_at(offset).unwrap_or_else(|| "1".to_owned());
        let next_page = page_at(next_offset);
        let page_number = offset.div_ceil(COURSES_PER_PAGE) + 1;
        let later_pages = total.saturating_sub(next_offset).div_ceil(COURSES_PER_PAGE);
        Self {
            courses: found.into_iter().take(next_offset).skip(offset).collect(),
            page,
            next_page,
            page_number,
            page_count: page_number + later_pages,
            total,
            hidden,
        }
    }
}

/// A part of the day, in which a meeting may start.
#[derive(Clone, Copy, EnumIter, EnumString, IntoStaticStr)]
pub(super) enum TimeOfDay {
    Morning,
    Afternoon,
    Evening,
}

impl TimeOfDay {
    /// The minutes after midnight that it covers.
    fn minutes(self) -> Range<u16> {
        match self {
            Self::Morning => 0..12 * 60,
            Self::Afternoon => 12 * 60..17 * 60,
            Self::Evening => 17 * 60..24 * 60,
        }
    }
}

/// A search, parsed once so that it can be tried on every section.
struct Filter<'a> {
    search: &'a Search,
    student: &'a StudentContext,
    /// The search's text, normalised.
    words: String,
    day: Option<usize>,
    time: Option<TimeOfDay>,
}

impl<'a> Filter<'a> {
    fn new(search: &'a Search, student: &'a StudentContext) -> Self {
        Self {
            search,
            student,
            words: normalise(&search.text),
            day: DAY_NAMES.iter().position(|&name| name == search.day),
            time: search.time.parse().ok(),
        }
    }

    fn matches(&self, item: usize) -> bool {
        let section = self.student.section(item);
        self.matches_rating(item)
            && (self.search.subject.is_empty() || subject(section) == self.search.subject)
            && self.matches_times(section)
            && self.matches_words(section)
    }

    fn matches_rating(&self, item: usize) -> bool {
        match self.search.show.as_str() {
            RATED => self.student.rating(item).is_some(),
            NOT_RATED => self.student.rating(item).is_none(),
            _ => true,
        }
    }

    /// The day and the time must hold for one and the same meeting.
    fn matches_times(&self, section: &Section) -> bool {
        if self.day.is_none() && self.time.is_none() {
            return true;
        }
        // A period has no time of day, so only a search by day alone can find it.
        if let (Some(day), None) = (self.day, self.time)
            && Period::all_of(section).any(|period| period.is_on(day))
        {
            return true;
        }
        section.meetings.iter().any(|meeting: &Meeting| {
            let starts_in = |time: TimeOfDay| time.minutes().contains(&meeting.start);
            self.day.is_none_or(|day| meeting.is_on(day)) && self.time.is_none_or(starts_in)
        })
    }

    fn matches_words(&self, section: &Section) -> bool {
        if self.words.is_empty() {
            return true;
        }
        // The code is there a second time without spaces, so that "cs101" finds "CS 101".
        let code = section.course.replace(' ', "");
        let text = normalise(&format!("{} {code} {}", section.label(), section.title));
        self.words.split(' ').all(|word| text.contains(word))
    }
}

/// What comes before the number in a course's code: `CS` of `CS 101` or `cs-101`, and `6` of
/// `6.006`. It is empty for a code without a number.
pub(super) fn subject(section: &Section) -> String {
    let code = section.course.as_str();
    let end = if code.starts_with(char::is_numeric) {
        code.find(['.', '-', ' '])
    } else {
        code.find(char::is_numeric)
    };
    code[..end.unwrap_or(0)]
        .trim_end_matches(|c: char| !c.is_alphanumeric())
        .to_uppercase()
}

/// The text without case or accents, which are awkward to type on a phone.
fn normalise(text: &str) -> String {
    let folded = fold(text);
    if text.is_ascii() {
        return folded;
    }
    folded.nfkd().filter(|&c| !is_combining_mark(c)).collect()
}
