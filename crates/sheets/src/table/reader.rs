//! Opens a file as a table, and goes through its rows.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use super::row::Row;
use crate::columns::{Confidence, Header};
use crate::glossary::{Glossary, GlossaryTerm, Question, Topic};
use crate::grid::{Grid, GridRow};
use crate::kind::Kind;
use crate::problem::{Problem, Problems, Severity, quoted, quoted_list};
use crate::reading::Reading;
use crate::shape::{header_and_body, is_nobody};
use crate::source::Source;
use crate::vocabulary::PEOPLE;

/// The position of the column in which Qualtrics marks a preview of the survey.
const SURVEY_STATUS_COLUMN: usize = 2;

const NO_BREAK_SPACE: char = '\u{a0}';

/// A file as rows under a header. A row's *index* is its position among those rows, from 0.
pub(crate) struct Table<'a> {
    pub(crate) source: &'a Source,
    pub(crate) glossary: &'a Glossary,
    pub(crate) header: Header,
    /// Whether every column that is read has Allot's own name.
    pub(crate) has_own_names: bool,
    body: Grid,
    /// The cells that have been put into Allot's own terms, by field and then by index.
    rewritten: HashMap<&'static str, HashMap<usize, String>>,
    /// The indices of the rows that are not to be read.
    left_out: HashSet<usize>,
    /// What the first rows became, by index.
    pub(super) descriptions: RefCell<HashMap<usize, String>>,
}

/// Opens the file, and calls `read_row` for each row under its header.
pub(crate) fn read_rows(source: &Source, reading: &mut Reading, read_row: impl FnMut(&mut Row)) {
    if let Some(table) = Table::open(source, reading) {
        table.read_rows(&mut reading.problems, read_row);
        reading.previews.push(table.preview());
    }
}

impl<'a> Table<'a> {
    /// Finds the file's header and rows. If it cannot, it records why and returns `None`. A header
    /// that lacks columns is not reported until the rows are read, so that it can be previewed.
    pub(crate) fn open<'g: 'a>(source: &'a Source, reading: &mut Reading<'g>) -> Option<Self> {
        let glossary = reading.glossary;
        let (header_row, mut body) = match header_and_body(source, glossary, &mut reading.problems)
        {
            Ok(parts) => parts,
            Err(error) => {
                reading.problems.push(error);
                return None;
            }
        };
        let mut header = Header::new(source, glossary, header_row, &body.rows);
        let has_own_names = header.errors.is_empty()
            && (0..header.fields.len())
                .filter(|&position| header.fields[position].is_some())
                .all(|position| header.has_own_name(source.kind, position));
        // Columns are judged by their cells too, so they are judged again once those are decoded.
        if !has_own_names && decode_html(&mut body.rows) {
            header = Header::new(source, glossary, header.row, &body.rows);
        }
        let mut table = Self {
            source,
            glossary,
            has_own_names,
            header,
            body,
            rewritten: HashMap::new(),
            left_out: HashSet::new(),
            descriptions: RefCell::default(),
        };
        if !table.has_own_names {
            table.leave_out_system_rows();
        }
        Some(table)
    }

    /// Leaves out the rows that a system has added among the students.
    fn leave_out_system_rows(&mut self) {
        // A gradebook has its own rows at the top and the bottom, and a form anywhere. In a plain
        // roster, "Test Student" is somebody's way of trying Allot out.
        let is_gradebook = self
            .header
            .matches
            .iter()
            .flatten()
            .any(|found| found.confidence == Confidence::Layout);
        let is_survey = self.source.kind == Kind::Ratings && !self.header.errors.is_empty();
        for index in 0..self.rows().len() {
            let row = &self.rows()[index];
            let is_preview = is_survey && PEOPLE.means(row.cell(SURVEY_STATUS_COLUMN), "trial");
            let is_gradebook_row = is_gradebook && is_nobody(row);
            if is_preview || is_gradebook_row {
                self.leave_out(index, "it is no student's");
            }
        }
    }

    /// Calls `read_row` for each row, unless the header has errors, which are then recorded.
    pub(crate) fn read_rows(&self, problems: &mut Problems, mut read_row: impl FnMut(&mut Row)) {
        if !self.header.errors.is_empty() {
            problems.extend(self.header.errors.iter().cloned());
            return;
        }
        problems.extend(self.unknown_columns_warning());
        for index in self.indices() {
            if let Some(error) = self.surplus_cells_error(index) {
                problems.push(error);
                continue;
            }
            self.describe(index, || self.describe_by_fields(index));
            read_row(&mut Row {
                table: self,
                index,
                problems,
            });
        }
    }

    pub(crate) fn rows(&self) -> &[GridRow] {
        &self.body.rows
    }

    /// The indices of the rows that are to be read.
    pub(crate) fn indices(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.rows().len()).filter(|index| !self.left_out.contains(index))
    }

    /// Whether `1.234` may mean 1234 in this file.
    pub(crate) fn point_may_group(&self) -> bool {
        self.body.point_may_group
    }

    pub(crate) fn has_column(&self, field: &'static str) -> bool {
        self.header.has_field(field) || self.rewritten.contains_key(field)
    }

    /// The caption of the column that holds the field, or blank if none does.
    pub(crate) fn caption(&self, field: &'static str) -> &str {
        self.header
            .position(field)
            .map_or("", |position| &self.header.captions[position])
    }

    /// A cell as it is written, or rewritten. It is empty if the file has no such column.
    pub(crate) fn raw(&self, index: usize, field: &'static str) -> &str {
        self.rewritten_cell(index, field)
            .unwrap_or_else(|| self.header.cell(&self.rows()[index], field))
    }

    /// What the glossary says that a cell means, or else the cell as it is written.
    pub(crate) fn text(&self, index: usize, field: &'static str) -> &str {
        let raw = self.raw(index, field);
        self.glossary
            .meaning(self.source.kind, field, raw)
            .unwrap_or(raw)
    }

    fn rewritten_cell(&self, index: usize, field: &'static str) -> Option<&str> {
        Some(self.rewritten.get(field)?.get(&index)?)
    }

    /// Has a cell read as this text. The file need not have such a column.
    pub(crate) fn rewrite(&mut self, index: usize, field: &'static str, text: impl Into<String>) {
        self.rewritten
            .entry(field)
            .or_default()
            .insert(index, text.into());
    }

    /// Keeps a row from being read. `reason` completes "Left out, since …".
    pub(crate) fn leave_out(&mut self, index: usize, reason: &str) {
        self.left_out.insert(index);
        self.describe(index, || format!("Left out, since {reason}"));
    }

    /// Whether the row has a single cell, as a heading or a note does.
    pub(crate) fn has_lone_cell(&self, index: usize) -> bool {
        self.header.lone_cell(&self.rows()[index]).is_some()
    }

    /// A field's cells that are not blank, each with the index of its row. Rows with a single cell
    /// are passed over.
    pub(crate) fn cells(&self, field: &'static str) -> impl Iterator<Item = (usize, &str)> + Clone {
        let has_column = self.has_column(field);
        self.indices()
            .take_while(move |_| has_column)
            .filter(|&index| !self.has_lone_cell(index))
            .map(move |index| (index, self.text(index, field)))
            .filter(|(_, cell)| !cell.is_empty())
    }

    /// The same [cells](Self::cells) without their indices.
    pub(crate) fn column_values(&self, field: &'static str) -> impl Iterator<Item = &str> + Clone {
        self.cells(field).map(|(_, cell)| cell)
    }

    /// The glossary's folded answer to a question about this file.
    pub(crate) fn answer(&self, topic: Topic) -> Option<String> {
        self.glossary.answer(self.source.kind, topic)
    }

    pub(crate) fn question(&self, topic: Topic) -> Question {
        GlossaryTerm::topic(self.source.kind, topic).into()
    }

    /// A problem of a whole column or of the whole file, which is reported at the header.
    pub(crate) fn header_problem(&self, severity: Severity, message: impl Into<String>) -> Problem {
        Problem::new(severity, &self.source.name, message).at_row(self.header.row.number)
    }

    pub(crate) fn row_problem(
        &self,
        severity: Severity,
        index: usize,
        message: impl Into<String>,
    ) -> Problem {
        Problem::new(severity, &self.source.name, message).at_row(self.rows()[index].number)
    }

    pub(crate) fn surplus_cells_error(&self, index: usize) -> Option<Problem> {
        let mut surplus = self.rows()[index]
            .cells
            .iter()
            .skip(self.header.row.cells.len());
        let first = quoted(surplus.find(|cell| !cell.is_empty())?);
        let message = format!(
            "has more cells than the header, from {first} on. \
             Put quotation marks around a cell that holds the separator."
        );
        Some(self.row_problem(Severity::Error, index, message))
    }

    fn describe_by_fields(&self, index: usize) -> String {
        let fields = self.header.fields.iter().flatten();
        let described: Vec<String> = fields
            .map(|&field| (field, self.text(index, field)))
            .filter(|(_, cell)| !cell.is_empty())
            .map(|(field, cell)| format!("{field} {cell}"))
            .collect();
        described.join(", ")
    }

    fn unknown_columns_warning(&self) -> Option<Problem> {
        let captions = &self.header.unknown_captions;
        if captions.is_empty() {
            return None;
        }
        let fields: Vec<&str> = self.source.kind.own_fields().collect();
        let message = format!(
            "left out the columns {}. To use one, say which it is of: {}.",
            quoted_list(captions),
            fields.join(", ")
        );
        Some(self.header_problem(Severity::Warning, message))
    }
}

/// Decodes the HTML that a file copied from a web page still has, and says whether it had any.
fn decode_html(rows: &mut [GridRow]) -> bool {
    let mut has_changed = false;
    let cells = rows.iter_mut().flat_map(|row| &mut row.cells);
    for cell in cells.filter(|cell| cell.contains(['&', '<', NO_BREAK_SPACE])) {
        let lines = cell
            .replace("<br />", "\n")
            .replace("<br/>", "\n")
            .replace("<br>", "\n");
        let decoded = html_escape::decode_html_entities(&lines)
            .trim()
            .replace(NO_BREAK_SPACE, " ");
        has_changed |= decoded != *cell;
        *cell = decoded;
    }
    has_changed
}
