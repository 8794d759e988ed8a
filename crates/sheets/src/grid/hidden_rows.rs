//! Finds the rows that a workbook hides, which the `calamine` crate does not report.

use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

/// An XLSX workbook, opened as the zip archive of XML parts that it is.
pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The name of each sheet, with the path of its part.
    sheets: Vec<(String, String)>,
}

impl<'a> Package<'a> {
    pub(super) fn new(archive: ZipArchive<Cursor<&'a [u8]>>) -> Self {
        let mut package = Self {
            archive,
            sheets: Vec::new(),
        };
        let mut targets = std::collections::HashMap::new();
        package.for_each_element("xl/_rels/workbook.xml.rels", "Relationship", |element| {
            targets.extend(attribute(element, "Id").zip(attribute(element, "Target")));
        });
        let mut sheets = Vec::new();
        package.for_each_element("xl/workbook.xml", "sheet", |element| {
            let target = attribute(element, "id").and_then(|id| targets.remove(&id));
            let path = target.map(|target| match target.strip_prefix('/') {
                Some(absolute) => absolute.to_owned(),
                None => format!("xl/{target}"),
            });
            sheets.extend(attribute(element, "name").zip(path));
        });
        package.sheets = sheets;
        package
    }

    /// The numbers of the sheet's hidden rows, from 1 and in rising order.
    pub(super) fn hidden_rows(&mut self, sheet: &str) -> Vec<usize> {
        let Some((_, path)) = self.sheets.iter().find(|(name, _)| name == sheet).cloned() else {
            return Vec::new();
        };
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

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let mut attributes = attributes.with_checks(false).map_while(Result::ok);
    let found = attributes.find(|found| found.key.local_name().as_ref() == name)?;
    Some(
        found
            .normalized_value(XmlVersion::Implicit1_0)
            .ok()?
            .into_owned(),
    )
}
