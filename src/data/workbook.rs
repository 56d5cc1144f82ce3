//! The cells of one sheet of an .xlsx workbook.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetVisible, Xlsx};

use super::display::{Display, Format};
use super::grid::Grid;
use super::number::{EXACT, Sign, UNCALCULATED, is_number};
use super::{Problem, Request, Selector, package};
use crate::diagnostic::quoted;
use crate::limits;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

#[derive(Default)]
pub struct Sheet {
    pub grid: Grid,
    pub display: Display,
}

fn damaged(error: impl std::fmt::Display) -> Problem {
    Problem::new(
        format!("this is no readable .xlsx workbook ({error})"),
        "save it again as .xlsx or .csv",
    )
}

/// The sheet that is asked for, or the only one that holds numbers.
pub fn read(bytes: &[u8], request: &Request) -> Result<Sheet, Problem> {
    check_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = workbook.sheet_names();
    if let Some(sheet) = &request.sheet {
        let name = match sheet {
            Selector::Number(number) => names.get(number - 1),
            Selector::Name(wanted) => names
                .iter()
                .find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase()),
        };
        let missing = || {
            Problem::new(
                format!("there is no sheet {sheet}"),
                format!("the sheets are {}", quoted(&names, "and")),
            )
        };
        return read_sheet(
            bytes,
            &mut workbook,
            name.ok_or_else(|| missing().of_field("sheet"))?,
            request,
        );
    }
    let visible = workbook.sheets_metadata().iter().filter(|sheet| {
        sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet
    });
    let mut filled: Option<(String, Sheet)> = None;
    for name in visible.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let sheet = read_sheet(bytes, &mut workbook, &name, request)?;
        if sheet
            .grid
            .rows()
            .filter(|row| {
                row.cells()
                    .any(|cell| is_number(cell) || cell == UNCALCULATED)
            })
            .nth(1)
            .is_none()
        {
            continue;
        }
        if let Some((first, _)) = filled {
            let message = format!("the sheets `{first}` and `{name}` both hold numbers");
            return Err(Problem::new(
                message,
                format!("choose one, as in `sheet = \"{first}\"`"),
            ));
        }
        filled = Some((name, sheet));
    }
    Ok(filled.map(|(_, sheet)| sheet).unwrap_or_default())
}

/// Unpacks everything once without keeping it, because an archive may understate its sizes.
fn check_size(bytes: &[u8]) -> Result<(), Problem> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = limits::WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let stated = entry.size();
        let size = if stated > room {
            stated
        } else {
            std::io::copy(&mut entry.take(room + 1), &mut std::io::sink()).map_err(damaged)?
        };
        room = room.checked_sub(size).ok_or_else(|| {
            let message = format!(
                "it unpacks to more than the limit of {} MiB",
                limits::WORKBOOK_BYTES >> 20
            );
            Problem::new(message, "save the one sheet as .csv")
        })?;
    }
    Ok(())
}

fn read_sheet(
    bytes: &[u8],
    workbook: &mut Workbook,
    name: &str,
    request: &Request,
) -> Result<Sheet, Problem> {
    let settings = package::settings(bytes, name);
    let has_placeholders = settings.awaits_calculation && only_zeros_are_stored(workbook, name)?;
    let formats = formats(workbook, name)?;

    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut grid, mut open) = (Grid::default(), 0);
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let (row, column) = (cell.pos.0.saturating_add(1), cell.pos.1 as usize);
        let number = |stored: f64| match formats.get(&(row, column)) {
            Some(Format::Sign(Sign::Percent)) => format!("{EXACT}{:?}%", 100.0 * stored),
            Some(Format::Sign(Sign::Degree)) => format!("{EXACT}{stored:?}°"),
            _ => format!("{EXACT}{stored:?}"),
        };
        if row != open {
            grid.end_row(std::mem::replace(&mut open, row))?;
        }
        let text = match &cell.value {
            _ if !request.has_row(row) => continue,
            value if cell.formula.is_some() && (has_placeholders || *value == DataRef::Empty) => {
                UNCALCULATED.into()
            }
            DataRef::Empty => continue,
            DataRef::Int(stored) => number(*stored as f64),
            DataRef::Float(stored) => number(*stored),
            DataRef::SharedString(text) => (*text).into(),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                text.clone()
            }
            DataRef::Bool(truth) => truth.to_string(),
            DataRef::DateTime(_) => "a date".into(),
            DataRef::Error(error) => error.to_string(),
        };
        grid.put(column, &text)
            .map_err(|problem| problem.in_row(row))?;
    }
    grid.end_row(open)?;
    Ok(Sheet {
        grid,
        display: Display {
            hidden: settings.hidden,
            formats,
        },
    })
}

/// A program that cannot calculate may store 0 for each formula.
fn only_zeros_are_stored(workbook: &mut Workbook, name: &str) -> Result<bool, Problem> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        if cell.formula.is_some()
            && !matches!(
                cell.value,
                DataRef::Empty | DataRef::Int(0) | DataRef::Float(0.0)
            )
        {
            return Ok(false);
        }
    }
    Ok(true)
}

fn formats(workbook: &mut Workbook, name: &str) -> Result<BTreeMap<(u32, usize), Format>, Problem> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let of_style: Vec<Option<Format>> = reader
        .styles()
        .iter()
        .map(|style| Format::parse(&style.number_format.as_ref()?.format_code))
        .collect();
    let mut formats = BTreeMap::new();
    while of_style.iter().any(Option::is_some)
        && formats.len() < limits::DATA_CELLS
        && let Some((row, column, style)) = reader.next_style_id().map_err(damaged)?
    {
        formats.extend(
            of_style[style].map(|format| ((row.saturating_add(1), column as usize), format)),
        );
    }
    Ok(formats)
}
