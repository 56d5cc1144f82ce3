//! What a workbook says about itself that `calamine` does not pass on.

use std::io::{BufReader, Cursor, Read, Seek};
use std::ops::RangeInclusive;

use quick_xml::events::Event;
use zip::ZipArchive;

#[derive(Default)]
pub struct Settings {
    /// The hidden columns of the sheet, counted from 0.
    pub hidden: Vec<RangeInclusive<usize>>,
    /// Whether the program that wrote it left its formulas for a spreadsheet to work out.
    pub awaits_calculation: bool,
}

/// The attributes of an XML element, by their local names.
type Element = Vec<(String, String)>;

/// A part that cannot be read has no settings: `calamine` then reports the damage.
pub fn settings(bytes: &[u8], sheet: &str) -> Settings {
    let Ok(mut archive) = ZipArchive::new(Cursor::new(bytes)) else {
        return Settings::default();
    };
    let roots = elements(&mut archive, "_rels/.rels", "Relationship");
    let root = roots
        .iter()
        .find(|root| attribute(root, "Type").ends_with("/officeDocument"));
    let book = root
        .map_or("xl/workbook.xml", |root| attribute(root, "Target"))
        .trim_start_matches('/');
    let awaits_calculation = elements(&mut archive, book, "calcPr")
        .iter()
        .any(|element| is_set(element, "fullCalcOnLoad"));

    let columns =
        sheet_path(&mut archive, book, sheet).map(|path| elements(&mut archive, &path, "col"));
    // A width counts characters.
    let is_hidden = |column: &&Element| {
        is_set(column, "hidden")
            || attribute(column, "width")
                .parse()
                .is_ok_and(|width: f64| width < 1.0)
    };
    let range = |column: &Element| {
        let [first, last] = ["min", "max"].map(|name| {
            attribute(column, name)
                .parse::<usize>()
                .ok()?
                .checked_sub(1)
        });
        Some(first?..=last?)
    };
    Settings {
        hidden: columns
            .iter()
            .flatten()
            .filter(is_hidden)
            .filter_map(range)
            .collect(),
        awaits_calculation,
    }
}

fn sheet_path(
    archive: &mut ZipArchive<impl Read + Seek>,
    book: &str,
    sheet: &str,
) -> Option<String> {
    let sheets = elements(archive, book, "sheet");
    let id = attribute(
        sheets
            .iter()
            .find(|element| attribute(element, "name") == sheet)?,
        "id",
    );
    let (folder, name) = book.split_at(book.rfind('/').map_or(0, |slash| slash + 1));
    let links = elements(
        archive,
        &format!("{folder}_rels/{name}.rels"),
        "Relationship",
    );
    let target = attribute(
        links.iter().find(|link| attribute(link, "Id") == id)?,
        "Target",
    );
    Some(
        target
            .strip_prefix('/')
            .map_or_else(|| format!("{folder}{target}"), String::from),
    )
}

/// The elements of one name in a part, up to the cells of a sheet.
fn elements(archive: &mut ZipArchive<impl Read + Seek>, part: &str, name: &str) -> Vec<Element> {
    let Ok(file) = archive.by_name(part) else {
        return Vec::new();
    };
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(file));
    let (mut found, mut buffer) = (Vec::new(), Vec::new());
    loop {
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(element) | Event::Empty(element))
                if element.local_name().as_ref() == name =>
            {
                let pairs = element.attributes().flatten().filter_map(|attribute| {
                    let value = quick_xml::escape::unescape(&attribute.value).ok()?;
                    Some((
                        attribute.key.local_name().as_ref().to_owned(),
                        value.into_owned(),
                    ))
                });
                found.push(pairs.collect());
            }
            Ok(Event::Start(element)) if element.local_name().as_ref() == "sheetData" => {
                return found;
            }
            Ok(Event::Eof) | Err(_) => return found,
            Ok(_) => {}
        }
        buffer.clear();
    }
}

fn attribute<'a>(element: &'a Element, name: &str) -> &'a str {
    element
        .iter()
        .find(|(key, _)| key == name)
        .map_or("", |(_, value)| value)
}

fn is_set(element: &Element, name: &str) -> bool {
    matches!(attribute(element, name), "1" | "true")
}
