use std::io::Cursor;

use calamine::{Data, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::{Grid, GridRow, clean};
use crate::{Problem, Source};

/// A stray cell far to the right would otherwise pad its row to thousands of cells.
const WIDEST: usize = 512;

pub(super) fn sheets(source: &Source) -> Result<Vec<Grid>, Problem> {
    read(&source.bytes).map_err(|cause| {
        let message = format!("is not a readable .xlsx workbook ({cause}). Save it again as .xlsx or as CSV.");
        Problem::error(&source.name, message)
    })
}

fn read(bytes: &[u8]) -> Result<Vec<Grid>, XlsxError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes))?;
    let mut grids = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet || sheet.visible != SheetVisible::Visible {
            continue;
        }
        let mut rows: Vec<GridRow> = Vec::new();
        let mut reader = workbook.worksheet_cells_reader(&sheet.name)?;
        while let Some(cell) = reader.next_cell()? {
            let (row, column) = cell.get_position();
            let (number, column) = (row as usize + 1, column as usize);
            let text = text(cell.get_value().clone().into());
            if text.is_empty() || column >= WIDEST {
                continue;
            }
            let mut row = rows.pop_if(|last| last.number == number).unwrap_or(GridRow { number, cells: Vec::new() });
            row.cells.resize(row.cells.len().max(column + 1), String::new());
            row.cells[column] = text;
            rows.push(row);
        }
        // Cells cannot slip sideways in a workbook, so notes beside the table are harmless.
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        rows.iter_mut().for_each(|row| row.cells.resize(width, String::new()));
        grids.push(Grid { rows, semicolons: false, flaw: None });
    }
    Ok(grids)
}

fn text(cell: Data) -> String {
    match cell {
        Data::DateTime(moment) if moment.as_f64() <= 1.0 => {
            crate::format_time((moment.as_f64() * 1440.0).round() as u16)
        }
        Data::DateTime(moment) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        other => clean(&other.to_string()),
    }
}
