//! Reads the sheets of an XLSX workbook.
//!
//! A small workbook can unpack to any size, so everything is counted against limits as it is read.

use std::io::{self, Cursor, Read};

use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use zip::ZipArchive;

use super::hidden_rows::Package;
use super::limits::{MAX_CELLS, MAX_COLUMNS, too_large};
use super::rows::{Grid, GridRow, clean_cell};
use crate::cells::{MINUTES_PER_DAY, format_time};
use crate::problem::Problem;
use crate::source::Source;

/// This limits the workbook's unpacked parts together. It also limits the text of its cells, since
/// many cells can refer to one long string.
const MAX_UNPACKED_BYTES: u64 = 256 << 20;

/// A grid for each visible worksheet.
pub(super) fn sheets(source: &Source) -> Result<Vec<Grid>, Problem> {
    check_unpacked_size(&source.bytes)
        .and_then(|()| read_sheets(&source.bytes))
        .map_err(|error| error.into_problem(source))
}

enum WorkbookError {
    TooLarge,
    Archive(io::Error),
    Contents(XlsxError),
}

impl From<io::Error> for WorkbookError {
    fn from(cause: io::Error) -> Self {
        Self::Archive(cause)
    }
}

impl From<XlsxError> for WorkbookError {
    fn from(cause: XlsxError) -> Self {
        Self::Contents(cause)
    }
}

impl WorkbookError {
    fn into_problem(self, source: &Source) -> Problem {
        let cause = match self {
            Self::TooLarge => {
                let megabytes = MAX_UNPACKED_BYTES >> 20;
                let cause = format!("unpacks to over {megabytes} MB or {MAX_CELLS} cells");
                return too_large(source, &cause);
            }
            Self::Archive(cause) => cause.to_string(),
            Self::Contents(cause) => cause.to_string(),
        };
        let message = format!(
            "is not a readable .xlsx workbook ({cause}). Save it again as .xlsx or as CSV."
        );
        Problem::error(&source.name, message)
    }
}

/// The sizes that an archive states need not be true, so the parts are unpacked and counted.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), WorkbookError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(io::Error::from)?;
    let mut bytes_left = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(io::Error::from)?;
        if part.size() > bytes_left {
            return Err(WorkbookError::TooLarge);
        }
        let size = io::copy(&mut part.take(bytes_left + 1), &mut io::sink())?;
        bytes_left = bytes_left
            .checked_sub(size)
            .ok_or(WorkbookError::TooLarge)?;
    }
    Ok(())
}

fn read_sheets(bytes: &[u8]) -> Result<Vec<Grid>, WorkbookError> {
    let mut reader = SheetReader {
        workbook: Xlsx::new(Cursor::new(bytes))?,
        cell_count: 0,
        text_bytes: 0,
    };
    let mut package = Package::new(ZipArchive::new(Cursor::new(bytes)).map_err(io::Error::from)?);
    let mut grids = Vec::new();
    for sheet in reader.workbook.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet || sheet.visible != SheetVisible::Visible {
            continue;
        }
        let mut rows = reader.read_rows(&sheet.name)?;
        for range in reader.workbook.merge_cells_by_sheet_name(&sheet.name)? {
            reader.fill_merged_range(&mut rows, range)?;
        }
        grids.push(Grid {
            rows,
            hidden_rows: package.hidden_rows(&sheet.name),
            sheet_name: Some(sheet.name),
            ..Grid::default()
        });
    }
    Ok(grids)
}

/// A workbook, with running totals of what has been read from all its sheets.
struct SheetReader<'a> {
    workbook: Xlsx<Cursor<&'a [u8]>>,
    cell_count: usize,
    text_bytes: u64,
}

impl SheetReader<'_> {
    /// Reads the sheet's rows that are not blank, all padded to one width.
    fn read_rows(&mut self, sheet: &str) -> Result<Vec<GridRow>, WorkbookError> {
        let mut rows: Vec<GridRow> = Vec::new();
        let mut width = 0;
        let mut cells = self.workbook.worksheet_cells_reader(sheet)?;
        while let Some(cell) = cells.next_cell()? {
            let (row_index, column) = cell.get_position();
            let column = column as usize;
            let text = cell_text(cell.get_value().clone().into());
            if text.is_empty() || column >= MAX_COLUMNS {
                continue;
            }
            self.text_bytes += text.len() as u64;
            width = width.max(column + 1);
            put_cell(&mut rows, row_index as usize + 1, column, text);
            if self.text_bytes > MAX_UNPACKED_BYTES
                || self.cell_count + rows.len() * width > MAX_CELLS
            {
                return Err(WorkbookError::TooLarge);
            }
        }
        self.cell_count += rows.len() * width;
        // A CSV row that is longer than its header is refused, because its cells may have slipped
        // sideways. That cannot happen in a workbook, so padding lets notes stand beside the table.
        for row in &mut rows {
            row.cells.resize(width, String::new());
        }
        Ok(rows)
    }

    /// Copies the text of a cell that is merged downwards into each of the rows that it covers.
    fn fill_merged_range(
        &mut self,
        rows: &mut [GridRow],
        range: Dimensions,
    ) -> Result<(), WorkbookError> {
        let (first_index, column) = range.start;
        let (last_index, _) = range.end;
        let first_number = first_index as usize + 1;
        let last_number = last_index as usize + 1;
        let column = column as usize;

        let from = rows.partition_point(|row| row.number < first_number);
        let to = rows.partition_point(|row| row.number <= last_number);
        if let Some([top, below @ ..]) = rows.get_mut(from..to)
            && top.number == first_number
            && let Some(text) = top.cells.get(column)
        {
            self.text_bytes += ((text.len() + 1) * below.len()) as u64;
            if self.text_bytes > MAX_UNPACKED_BYTES {
                return Err(WorkbookError::TooLarge);
            }
            for row in below {
                row.cells[column].clone_from(text);
            }
        }
        Ok(())
    }
}

/// Cells arrive row by row, so each belongs to the last row or starts a new one.
fn put_cell(rows: &mut Vec<GridRow>, number: usize, column: usize, text: String) {
    let mut row = rows
        .pop_if(|last| last.number == number)
        .unwrap_or(GridRow {
            number,
            cells: Vec::new(),
        });
    if row.cells.len() <= column {
        row.cells.resize(column + 1, String::new());
    }
    row.cells[column] = text;
    rows.push(row);
}

/// Spells a cell as a CSV file would. A workbook holds a moment as a number of days, so a number
/// up to 1 is a time of day with no date.
fn cell_text(cell: Data) -> String {
    let moment = match cell {
        Data::DateTime(moment) => moment,
        Data::Float(number) => return without_rounding_noise(number).to_string(),
        other => return clean_cell(&other.to_string()),
    };
    let to_minutes = |days: f64| (days * f64::from(MINUTES_PER_DAY)).round() as u16;
    let days = moment.as_f64();
    if days <= 1.0 {
        return format_time(to_minutes(days));
    }
    let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    match to_minutes(days.fract()) {
        // The seconds of a timestamp tell which of two submissions is the later.
        _ if (1..59).contains(&second) => format!("{date} {hour:02}:{minute:02}:{second:02}"),
        0 => date,
        minutes => format!("{date} {}", format_time(minutes)),
    }
}

/// A formula may save 55.00000000000001 where the workbook shows 55. A spreadsheet keeps 15 digits,
/// so a number whose last five of those are zeros is cut there.
fn without_rounding_noise(number: f64) -> f64 {
    let round_to = |digits: usize| {
        format!("{number:.*e}", digits - 1)
            .parse()
            .unwrap_or(number)
    };
    if number.fract() != 0.0 && round_to(15) == round_to(10) {
        round_to(10)
    } else {
        number
    }
}
