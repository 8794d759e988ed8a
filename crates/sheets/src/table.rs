//! Finds the header in a grid, and reads cells by column name, noting what is wrong with them.

use crate::cells::{Parsed, number_in_file};
use crate::grid::{self, Grid, GridRow};
use crate::problem::quoted;
use crate::{Kind, Problem, Problems, Source, fold};

/// How many rows of titles and notes may stand above the header.
const HEADER_DEPTH: usize = 30;

/// Calls `read` for each row under the header.
pub(crate) fn read_rows(source: &Source, problems: &mut Problems, mut read: impl FnMut(&mut Row)) {
    let (grid, header) = match find_header(source, problems) {
        Ok(found) => found,
        Err(problem) => return problems.push(problem),
    };
    let (header, rows) = (&grid.rows[header], &grid.rows[header + 1..]);
    let columns = column_names(source.kind, header);
    check_header(source, header, &columns, problems);
    let repeats_header = |row: &GridRow| row.cells.first() == header.cells.first() && row.cells == header.cells;
    for GridRow { number, cells } in rows.iter().filter(|row| !repeats_header(row)) {
        let mut row = Row {
            file: &source.name,
            number: *number,
            columns: &columns,
            cells,
            semicolons: grid.semicolons,
            problems,
        };
        match cells.iter().skip(columns.len()).find(|cell| !cell.is_empty()) {
            None => read(&mut row),
            Some(extra) => {
                let message = format!(
                    "has more cells than the header, from {} on. Put quotation marks around a cell that holds the separator.",
                    quoted(extra)
                );
                problems.push(Problem::error(&source.name, message).at(*number, None));
            }
        }
    }
}

/// The grid, and the row in it, that has every required column and the most known ones.
fn find_header(source: &Source, problems: &mut Problems) -> Result<(Grid, usize), Problem> {
    let required = source.kind.required_columns();
    let mut grids = grid::candidates(source, problems)?;
    let mut headers: Vec<(Vec<&str>, usize, usize, usize)> = Vec::new();
    for (reading, grid) in grids.iter().enumerate() {
        for (index, row) in grid.rows.iter().take(HEADER_DEPTH).enumerate() {
            let names = column_names(source.kind, row);
            let missing = required.iter().copied().filter(|&name| !names.contains(&Some(name)));
            headers.push((missing.collect(), names.iter().flatten().count(), reading, index));
        }
    }
    headers.sort_by_key(|(missing, known, ..)| (missing.len(), usize::MAX - known));
    let Some((missing, _, reading, index)) = headers.first() else {
        let message = format!("is empty. It needs a header row with the columns: {}.", required.join(", "));
        return Err(Problem::error(&source.name, message));
    };
    let mut grid = grids.swap_remove(*reading);
    if let Some(flaw) = grid.flaw.take() {
        return Err(flaw);
    }
    let header = &grid.rows[*index];
    if !missing.is_empty() {
        let message = format!(
            "the header {} has no column named {}. A {} file needs the columns: {}.",
            quoted(&header.cells.join(", ")),
            missing.join(" or "),
            source.kind.name(),
            required.join(", ")
        );
        return Err(Problem::error(&source.name, message).at(header.number, None));
    }
    let is_workbook = source.bytes.starts_with(b"PK");
    if is_workbook && headers.iter().any(|other| other.0.is_empty() && other.2 != *reading) {
        let message = format!("has several sheets that look like {}. Keep one.", source.kind.name());
        return Err(Problem::error(&source.name, message));
    }
    Ok((grid, *index))
}

fn column_names(kind: Kind, header: &GridRow) -> Vec<Option<&'static str>> {
    let bare = |name: &str| fold(name).replace([' ', '_', '-'], "");
    let known = || kind.required_columns().iter().chain(kind.optional_columns()).copied();
    header.cells.iter().map(|cell| known().find(|name| bare(name) == bare(cell))).collect()
}

fn check_header(source: &Source, header: &GridRow, columns: &[Option<&'static str>], problems: &mut Problems) {
    for (position, column) in columns.iter().enumerate() {
        if column.is_some() && columns[..position].contains(column) {
            let message = "stands twice in the header. Remove or rename one.";
            problems.push(Problem::error(&source.name, message).at(header.number, *column));
        }
    }
    let unknown = header.cells.iter().zip(columns).filter(|(cell, name)| name.is_none() && !cell.is_empty());
    let unknown: Vec<String> = unknown.map(|(cell, _)| quoted(cell)).collect();
    if !unknown.is_empty() {
        let known = [source.kind.required_columns(), source.kind.optional_columns()].concat().join(", ");
        let message = format!("left out the columns {}. To use one, rename it to one of: {known}.", unknown.join(", "));
        problems.push(Problem::warning(&source.name, message).at(header.number, None));
    }
}

pub(crate) struct Row<'a> {
    file: &'a str,
    pub(crate) number: usize,
    columns: &'a [Option<&'static str>],
    cells: &'a [String],
    semicolons: bool,
    problems: &'a mut Problems,
}

impl<'a> Row<'a> {
    /// Empty when the cell is blank or the column absent.
    pub(crate) fn text(&self, column: &'static str) -> &'a str {
        let position = self.columns.iter().position(|name| *name == Some(column));
        position.and_then(|position| self.cells.get(position)).map_or("", String::as_str)
    }

    pub(crate) fn has_one_of_several_cells(&self) -> bool {
        self.columns.len() > 1 && self.cells.iter().filter(|cell| !cell.is_empty()).count() == 1
    }

    /// `None` when the cell is blank, or wrong, which is then noted.
    pub(crate) fn optional<T>(&mut self, column: &'static str, parse: impl FnOnce(&'a str) -> Parsed<T>) -> Option<T> {
        let text = Some(self.text(column)).filter(|text| !text.is_empty())?;
        parse(text).map_err(|fault| self.error(column, format!("{} {fault}", quoted(text)))).ok()
    }

    pub(crate) fn required<T>(&mut self, column: &'static str, parse: impl FnOnce(&'a str) -> Parsed<T>) -> Option<T> {
        if self.text(column).is_empty() {
            self.error(column, "is blank. Fill it in, or delete the row.");
        }
        self.optional(column, parse)
    }

    /// A parser that reads a number as this file spells them, and hands it to `convert`.
    pub(crate) fn numeric<T, F: FnOnce(f64) -> Parsed<T>>(
        &self,
        convert: F,
    ) -> impl FnOnce(&str) -> Parsed<T> + use<T, F> {
        let semicolons = self.semicolons;
        move |text| convert(number_in_file(text, semicolons)?)
    }

    pub(crate) fn error(&mut self, column: &'static str, message: impl Into<String>) {
        self.problems.push(Problem::error(self.file, message).at(self.number, Some(column)));
    }

    pub(crate) fn warn(&mut self, column: &'static str, message: impl Into<String>) {
        self.problems.push(Problem::warning(self.file, message).at(self.number, Some(column)));
    }
}
