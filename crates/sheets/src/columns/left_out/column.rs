//! A column that no caption explains, and the guess at what it holds.

use crate::columns::sample::Sample;

/// A column that would be left out, and the field that it seems to hold.
pub(crate) struct Suspect {
    pub(crate) position: usize,
    pub(crate) field: &'static str,
    /// What its cells look like, as a message would say it.
    pub(crate) looks_like: &'static str,
    /// Whether it is the one piece that the file's other days and times lack, so that there is no
    /// need to ask.
    pub(crate) is_certain: bool,
}

impl Suspect {
    pub(super) fn new(position: usize, field: &'static str, looks_like: &'static str) -> Self {
        Self {
            position,
            field,
            looks_like,
            is_certain: false,
        }
    }
}

/// A column that holds no field yet.
pub(super) struct FreeColumn<'a> {
    pub(super) position: usize,
    pub(super) sample: Sample<'a>,
}

impl FreeColumn<'_> {
    pub(super) fn is_among(&self, suspects: &[Suspect]) -> bool {
        suspects
            .iter()
            .any(|suspect| suspect.position == self.position)
    }
}
