//! What a workbook says about itself that `calamine` does not pass on.
//!
//! A workbook is an archive of XML files, called parts, which point to each other through
//! relationships.

use std::io::{BufReader, Cursor};
use std::ops::RangeInclusive;

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

/// A width counts characters, so a column narrower than this shows nothing.
const NARROWEST_VISIBLE: f64 = 1.0;

#[derive(Default)]
pub struct Settings {
    /// Those of the sheet, counted from 0.
    pub hidden_columns: Vec<RangeInclusive<usize>>,
    /// Whether the program that wrote it left its formulas for a spreadsheet to work out.
    pub awaits_calculation: bool,
}

/// A part that cannot be read has no settings: `calamine` then reports the damage.
pub fn settings(bytes: &[u8], sheet: &str) -> Settings {
    let Ok(archive) = ZipArchive::new(Cursor::new(bytes)) else {
        return Settings::default();
    };
    let mut package = Package(archive);
    let book_path = package.book_path();

    let awaits_calculation = package
        .elements(&book_path, "calcPr")
        .iter()
        .any(|calculation| calculation.is_set("fullCalcOnLoad"));

    let columns = match package.sheet_path(&book_path, sheet) {
        Some(sheet_path) => package.elements(&sheet_path, "col"),
        None => Vec::new(),
    };
    Settings {
        hidden_columns: columns.iter().filter_map(hidden_range).collect(),
        awaits_calculation,
    }
}

/// The columns that a `col` element describes, from 0, if they cannot be seen.
fn hidden_range(columns: &Element) -> Option<RangeInclusive<usize>> {
    let width = columns.attribute("width").parse::<f64>();
    let is_hidden = columns.is_set("hidden") || width.is_ok_and(|width| width < NARROWEST_VISIBLE);
    if !is_hidden {
        return None;
    }

    let first: usize = columns.attribute("min").parse().ok()?;
    let last: usize = columns.attribute("max").parse().ok()?;
    Some(first.checked_sub(1)?..=last.checked_sub(1)?)
}

struct Package<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl Package<'_> {
    /// The path of the part that lists the sheets.
    fn book_path(&mut self) -> String {
        let links = self.elements("_rels/.rels", "Relationship");
        let link = links
            .iter()
            .find(|link| link.attribute("Type").ends_with("/officeDocument"));
        let path = link.map_or("xl/workbook.xml", |link| link.attribute("Target"));
        path.trim_start_matches('/').to_owned()
    }

    fn sheet_path(&mut self, book_path: &str, name: &str) -> Option<String> {
        let sheets = self.elements(book_path, "sheet");
        let sheet = sheets
            .iter()
            .find(|sheet| sheet.attribute("name") == name)?;
        let id = sheet.attribute("id");

        let folder_length = book_path.rfind('/').map_or(0, |slash| slash + 1);
        let (folder, book_name) = book_path.split_at(folder_length);
        let links = self.elements(&format!("{folder}_rels/{book_name}.rels"), "Relationship");
        let link = links.iter().find(|link| link.attribute("Id") == id)?;

        let target = link.attribute("Target");
        Some(match target.strip_prefix('/') {
            Some(from_the_root) => from_the_root.to_owned(),
            None => format!("{folder}{target}"),
        })
    }

    /// The elements of one name in a part, up to the cells of a sheet.
    fn elements(&mut self, part: &str, name: &str) -> Vec<Element> {
        let Ok(file) = self.0.by_name(part) else {
            return Vec::new();
        };
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(file));

        let mut found = Vec::new();
        let mut buffer = Vec::new();
        loop {
            match reader.read_event_into(&mut buffer) {
                Ok(Event::Start(tag) | Event::Empty(tag)) if tag.local_name().as_ref() == name => {
                    found.push(Element::of(&tag));
                }
                Ok(Event::Start(tag)) if tag.local_name().as_ref() == "sheetData" => return found,
                Ok(Event::Eof) | Err(_) => return found,
                Ok(_) => {}
            }
            buffer.clear();
        }
    }
}

/// The attributes of an XML element, by their local names.
struct Element(Vec<(String, String)>);

impl Element {
    fn of(tag: &BytesStart) -> Self {
        let mut attributes = Vec::new();
        for attribute in tag.attributes().flatten() {
            if let Ok(value) = quick_xml::escape::unescape(&attribute.value) {
                let name = attribute.key.local_name().as_ref().to_owned();
                attributes.push((name, value.into_owned()));
            }
        }
        Self(attributes)
    }

    /// Empty if it is absent.
    fn attribute(&self, name: &str) -> &str {
        let attribute = self.0.iter().find(|(own, _)| own == name);
        attribute.map_or("", |(_, value)| value)
    }

    fn is_set(&self, name: &str) -> bool {
        matches!(self.attribute(name), "1" | "true")
    }
}
