//! Finds the rows that a workbook hides, which the `calamine` crate does not report.

use std::collections::HashMap;
use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

/// An XLSX workbook, opened as the zip archive of XML parts that it is.
pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    sheets: Vec<Sheet>,
}

/// A sheet's name, with the path of its part in the archive.
struct Sheet {
    name: String,
    path: String,
}

impl<'a> Package<'a> {
    pub(super) fn new(archive: ZipArchive<Cursor<&'a [u8]>>) -> Self {
        let mut package = Self {
            archive,
            sheets: Vec::new(),
        };
        package.sheets = package.read_sheets();
        package
    }

    /// The workbook names its sheets, and a separate part says where each of them is kept.
    fn read_sheets(&mut self) -> Vec<Sheet> {
        let mut targets = HashMap::new();
        self.for_each_element("xl/_rels/workbook.xml.rels", "Relationship", |element| {
            targets.extend(attribute(element, "Id").zip(attribute(element, "Target")));
        });
        let mut sheets = Vec::new();
        self.for_each_element("xl/workbook.xml", "sheet", |element| {
            if let Some(target) = attribute(element, "id").and_then(|id| targets.remove(&id))
                && let Some(name) = attribute(element, "name")
            {
                let path = part_path(&target);
                sheets.push(Sheet { name, path });
            }
        });
        sheets
    }

    /// The numbers of the sheet's hidden rows, from 1 and in rising order.
    pub(super) fn hidden_rows(&mut self, name: &str) -> Vec<usize> {
        let Some(sheet) = self.sheets.iter().find(|sheet| sheet.name == name) else {
            return Vec::new();
        };
        let path = sheet.path.clone();
        let mut hidden = Vec::new();
        let mut number: usize = 0;
        self.for_each_element(&path, "row", |row| {
            // A row that does not state its number follows the one before.
            let stated = attribute(row, "r").and_then(|stated| stated.parse().ok());
            number = stated.unwrap_or(number.saturating_add(1));
            if matches!(attribute(row, "hidden").as_deref(), Some("1" | "true")) {
                hidden.push(number);
            }
        });
        hidden.sort_unstable();
        hidden
    }

    /// A part that is absent or damaged ends the search quietly, since `calamine` reports it.
    fn for_each_element(&mut self, path: &str, name: &str, mut visit: impl FnMut(&BytesStart)) {
        let Ok(part) = self.archive.by_name(path) else {
            return;
        };
        let mut reader = Reader::from_reader(BufReader::new(part));
        let mut buffer = Vec::new();
        loop {
            match reader.read_event_into(&mut buffer) {
                Ok(Event::Start(element) | Event::Empty(element))
                    if element.local_name().as_ref() == name =>
                {
                    visit(&element)
                }
                Ok(Event::Eof) | Err(_) => return,
                Ok(_) => {}
            }
            buffer.clear();
        }
    }
}

/// A relationship's target is relative to the workbook's folder, unless it starts with a slash.
fn part_path(target: &str) -> String {
    match target.strip_prefix('/') {
        Some(absolute) => absolute.to_owned(),
        None => format!("xl/{target}"),
    }
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let mut attributes = attributes.with_checks(false).map_while(Result::ok);
    let found = attributes.find(|found| found.key.local_name().as_ref() == name)?;
    let value = found.normalized_value(XmlVersion::Implicit1_0).ok()?;
    Some(value.into_owned())
}
