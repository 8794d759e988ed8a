//! The sets of columns in which a catalogue may give a meeting.

use crate::kind::{FIRST_WEEKDAY_FIELDS, FURTHER_MEETING_FIELDS, MEETING_FIELDS};

/// The names of the columns that together give one meeting.
#[derive(Clone, Copy)]
pub(super) struct MeetingFields {
    pub(super) days: &'static str,
    pub(super) start: &'static str,
    pub(super) end: &'static str,
    /// The column for both times together. In a weekday's set, it is the one named after the day.
    pub(super) meets: &'static str,
    /// The day, from 0 for Monday, if the set is one weekday's and so has no column of days.
    pub(super) weekday: Option<usize>,
}

impl MeetingFields {
    /// The first set, which is the only one in most catalogues.
    pub(super) const FIRST: Self = Self::new(MEETING_FIELDS, None);

    const fn new([days, start, end, meets]: [&'static str; 4], weekday: Option<usize>) -> Self {
        Self {
            days,
            start,
            end,
            meets,
            weekday,
        }
    }

    /// The numbered sets after the first, and then those of the weekdays.
    pub(super) fn further() -> impl Iterator<Item = Self> {
        let sets = FURTHER_MEETING_FIELDS.into_iter().enumerate();
        sets.map(|(set, names)| Self::new(names, set.checked_sub(FIRST_WEEKDAY_FIELDS)))
    }

    /// The columns that are named after the weekdays, from Monday.
    pub(super) fn weekday_columns() -> impl Iterator<Item = &'static str> {
        Self::further()
            .filter(|fields| fields.weekday.is_some())
            .map(|fields| fields.meets)
    }

    pub(super) fn names(self) -> [&'static str; 4] {
        [self.days, self.start, self.end, self.meets]
    }
}
