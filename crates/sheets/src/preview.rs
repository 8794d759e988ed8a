//! How a file was understood, in a form that an administrator can check at a glance.

use crate::kind::Kind;

/// A file's columns and its first rows, with what each became.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FilePreview {
    /// What the file holds.
    pub kind: Kind,
    /// The name of the file.
    pub name: String,
    /// Its columns that are not wholly blank.
    pub columns: Vec<Column>,
    /// Its first few rows.
    pub rows: Vec<PreviewRow>,
}

/// One of a file's columns, as it was understood.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Column {
    /// The text of its header, made distinct from the others in the file.
    pub header: String,
    /// Allot's name for the column, or `None` if it is left out.
    pub field: Option<&'static str>,
    /// Its first few distinct values.
    pub samples: Vec<String>,
    /// How it was read, in a few words, such as "capacity" or "ranks of ART 110".
    pub reading: String,
}

/// One of a file's first rows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PreviewRow {
    /// The row's number as a spreadsheet shows it.
    pub number: usize,
    /// A cell for each of the [columns](FilePreview::columns).
    pub cells: Vec<String>,
    /// What the row became, in words. It is blank if an error kept the row from being read.
    pub becomes: String,
}
