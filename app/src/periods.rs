//! The named periods or blocks in which a section meets, in a timetable without clock times.

use std::fmt;

use allot_registrar::sheets::{DAY_NAMES, Section, fold};

/// A period with a name up to this long, such as "3" or "A", is called "period 3" or "period A".
const MAX_CODE_CHARS: usize = 3;

/// One period, on some days or on all that the timetable gives it.
#[derive(Debug, PartialEq)]
pub(crate) struct Period {
    /// Positions in [`DAY_NAMES`]. It is empty if the period names no days.
    days: Vec<usize>,
    name: String,
}

impl Period {
    /// The periods of the section.
    pub(crate) fn all_of(section: &Section) -> impl Iterator<Item = Self> {
        section.named_periods().into_iter().map(|(name, mask)| {
            let mut days: Vec<usize> = (0..DAY_NAMES.len())
                .filter(|day| mask >> day & 1 == 1)
                .collect();
            if days.len() == DAY_NAMES.len() {
                days.clear();
            }
            Self { days, name }
        })
    }

    /// Whether the period names this day, counted from Monday.
    pub(crate) fn is_on(&self, day: usize) -> bool {
        self.days.contains(&day)
    }

    /// The time that two periods share, if they share any.
    pub(crate) fn overlap(&self, other: &Self) -> Option<Self> {
        let days: Vec<usize> = match (&self.days[..], &other.days[..]) {
            ([], days) | (days, []) => days.to_vec(),
            (own, _) => {
                let shared = own.iter().copied().filter(|&day| other.is_on(day));
                Some(shared.collect::<Vec<usize>>()).filter(|days| !days.is_empty())?
            }
        };
        let name = self.name.clone();
        (fold(&name) == fold(&other.name)).then_some(Self { days, name })
    }

    /// The period as the end of a sentence, such as "on Mon Wed in period 3" or "in Block A".
    pub(crate) fn clause(&self) -> String {
        let name = self.spelled_name("period");
        if self.days.is_empty() {
            format!("in {name}")
        } else {
            format!("on {} in {name}", self.spelled_days())
        }
    }

    fn spelled_days(&self) -> String {
        let names: Vec<&str> = self.days.iter().map(|&day| &DAY_NAMES[day][..3]).collect();
        names.join(" ")
    }

    fn spelled_name(&self, noun: &str) -> String {
        if self.name.chars().count() <= MAX_CODE_CHARS {
            format!("{noun} {}", self.name)
        } else {
            self.name.clone()
        }
    }
}

/// Writes the period to stand alone, such as "Mon Wed period 3", "Period A" or "Block A".
impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.days.is_empty() {
            f.write_str(&self.spelled_name("Period"))
        } else {
            write!(f, "{} {}", self.spelled_days(), self.spelled_name("period"))
        }
    }
}
