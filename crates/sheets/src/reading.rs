//! What every step of reading shares.

use crate::glossary::Glossary;
use crate::preview::FilePreview;
use crate::problem::Problems;

/// The glossary by which a round's files are read, and what reading them has found so far.
pub(crate) struct Reading<'a> {
    pub(crate) glossary: &'a Glossary,
    pub(crate) problems: Problems,
    pub(crate) previews: Vec<FilePreview>,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(glossary: &'a Glossary) -> Self {
        Self {
            glossary,
            problems: Problems::new(),
            previews: Vec::new(),
        }
    }
}
