//! The cells of one sheet of an .xlsx workbook.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::appearance::{Appearance, Format, Formats};
use super::grid::{Grid, Row};
use super::number::{STORED_MARK, UNCALCULATED, UnitSign, is_number};
use super::package;
use super::problem::Problem;
use super::request::{Request, Selector, Setting};
use crate::limits;
use crate::phrase::{phrase, quoted};

/// Stands in the grid for a date, which a workbook stores as a number but which must not pass for
/// one.
const DATE: &str = "a date";

#[derive(Default)]
pub struct Sheet {
    pub grid: Grid,
    pub appearance: Appearance,
}

impl Sheet {
    /// Whether at least two rows hold a number, as those of a curve must.
    fn holds_numbers(&self) -> bool {
        let has_number = |row: &Row| {
            row.cells()
                .any(|cell| is_number(cell) || cell == UNCALCULATED)
        };
        self.grid.rows().filter(has_number).nth(1).is_some()
    }
}

/// The sheet that is asked for, or the only one that holds numbers.
pub fn read(bytes: &[u8], request: &Request) -> Result<Sheet, Problem> {
    check_unpacked_size(bytes)?;
    let mut workbook = Workbook {
        bytes,
        reader: Xlsx::new(Cursor::new(bytes)).map_err(damaged)?,
        request,
    };

    match &request.sheet {
        Some(selector) => {
            let name = workbook.name_of(selector)?;
            workbook.sheet(&name)
        }
        None => workbook.only_sheet_with_numbers(),
    }
}

fn damaged(error: impl std::fmt::Display) -> Problem {
    let reason = error.to_string();
    Problem::new(
        phrase!("this is no readable .xlsx workbook ({reason})", reason),
        "save it again as .xlsx or .csv",
    )
}

/// Unpacks everything once without keeping it, because an archive may understate its sizes.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Problem> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = limits::WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        if entry.size() > room {
            return Err(too_large());
        }
        let true_size = io::copy(&mut entry.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(true_size).ok_or_else(too_large)?;
    }
    Ok(())
}

fn too_large() -> Problem {
    let size = limits::WORKBOOK_BYTES / limits::MEBIBYTE;
    Problem::new(
        phrase!("it unpacks to more than the limit of {size} MiB", size),
        "save the one sheet as .csv",
    )
}

struct Workbook<'a> {
    bytes: &'a [u8],
    reader: Xlsx<Cursor<&'a [u8]>>,
    request: &'a Request,
}

impl Workbook<'_> {
    fn name_of(&self, sheet: &Selector) -> Result<String, Problem> {
        let names = self.reader.sheet_names();
        let loose = |name: &str| name.trim().to_lowercase();
        let found = match sheet {
            Selector::Number(number) => names.get(number - 1),
            Selector::Name(wanted) => names.iter().find(|name| loose(name) == loose(wanted)),
        };

        found.cloned().ok_or_else(|| {
            let message = phrase!("there is no sheet {sheet}", sheet);
            let hint = phrase!("the sheets are {names}", names = quoted(&names, "and"));
            Problem::new(message, hint).of_field(Setting::Sheet)
        })
    }

    /// An empty sheet if none that is visible holds numbers.
    fn only_sheet_with_numbers(&mut self) -> Result<Sheet, Problem> {
        let mut found: Option<(String, Sheet)> = None;
        for name in self.visible_sheets() {
            let sheet = self.sheet(&name)?;
            if !sheet.holds_numbers() {
                continue;
            }
            if let Some((first, _)) = found {
                return Err(Problem::new(
                    phrase!(
                        "the sheets `{first}` and `{name}` both hold numbers",
                        first,
                        name
                    ),
                    phrase!("choose one, as in `sheet = \"{first}\"`", first),
                ));
            }
            found = Some((name, sheet));
        }
        Ok(found.map(|(_, sheet)| sheet).unwrap_or_default())
    }

    fn visible_sheets(&self) -> Vec<String> {
        let sheets = self.reader.sheets_metadata().iter();
        sheets
            .filter(|sheet| sheet.visible == SheetVisible::Visible)
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
            .map(|sheet| sheet.name.clone())
            .collect()
    }

    fn sheet(&mut self, name: &str) -> Result<Sheet, Problem> {
        let settings = package::settings(self.bytes, name);
        let has_placeholders = settings.awaits_calculation && self.all_formulas_give_zero(name)?;
        let formats = self.formats(name)?;

        let mut cells = self.reader.worksheet_cells_reader(name).map_err(damaged)?;
        let mut grid = Grid::default();
        let mut open_row = 0;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let (row, column) = place(cell.pos.0, cell.pos.1);
            if row != open_row {
                grid.end_row(open_row)?;
                open_row = row;
            }
            if !self.request.has_row(row) {
                continue;
            }

            let has_no_result = has_placeholders || cell.value == DataRef::Empty;
            let text = if cell.formula.is_some() && has_no_result {
                Some(UNCALCULATED.to_owned())
            } else {
                cell_text(&cell.value, formats.get(&(row, column)))
            };
            if let Some(text) = text {
                grid.put(column, &text)
                    .map_err(|problem| problem.in_row(row))?;
            }
        }
        grid.end_row(open_row)?;

        let appearance = Appearance {
            hidden_columns: settings.hidden_columns,
            formats,
        };
        Ok(Sheet { grid, appearance })
    }

    /// A program that cannot calculate may store 0 for each formula.
    fn all_formulas_give_zero(&mut self, name: &str) -> Result<bool, Problem> {
        let mut cells = self.reader.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let is_zero = matches!(
                cell.value,
                DataRef::Empty | DataRef::Int(0) | DataRef::Float(0.0)
            );
            if cell.formula.is_some() && !is_zero {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn formats(&mut self, name: &str) -> Result<Formats, Problem> {
        let mut cells = self.reader.worksheet_cells_reader(name).map_err(damaged)?;
        let format_of_style: Vec<Option<Format>> = cells
            .styles()
            .iter()
            .map(|style| Format::parse(&style.number_format.as_ref()?.format_code))
            .collect();

        // Most workbooks have no such format, and are spared a pass over their cells.
        let mut formats = Formats::new();
        if format_of_style.iter().all(Option::is_none) {
            return Ok(formats);
        }

        while formats.len() < limits::DATA_CELLS
            && let Some((row, column, style)) = cells.next_style_id().map_err(damaged)?
        {
            if let Some(format) = format_of_style[style] {
                formats.insert(place(row, column), format);
            }
        }
        Ok(formats)
    }
}

/// The number of the row from 1 and the column from 0, where `calamine` counts both from 0.
fn place(row: u32, column: u32) -> (u32, usize) {
    (row.saturating_add(1), column as usize)
}

/// What the grid holds for a cell, unless it is empty.
fn cell_text(value: &DataRef, format: Option<&Format>) -> Option<String> {
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(stored) => number_text(*stored as f64, format),
        DataRef::Float(stored) => number_text(*stored, format),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(_) => DATE.into(),
        DataRef::Error(error) => error.to_string(),
    })
}

/// A stored number with all its digits, and with the sign that its format shows.
fn number_text(stored: f64, format: Option<&Format>) -> String {
    match format {
        Some(Format::Sign(UnitSign::Percent)) => format!("{STORED_MARK}{:?}%", 100.0 * stored),
        Some(Format::Sign(UnitSign::Degree)) => format!("{STORED_MARK}{stored:?}°"),
        Some(Format::Unit(_) | Format::Scaled) | None => format!("{STORED_MARK}{stored:?}"),
    }
}
