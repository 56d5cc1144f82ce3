//! The cells of one sheet of an .xlsx workbook.

use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetVisible, Xlsx};

use super::grid::Grid;
use super::number::{EXACT, is_number};
use super::{Problem, Request, Selector};
use crate::diagnostic::quoted;
use crate::limits;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

fn damaged(error: impl std::fmt::Display) -> Problem {
    Problem::new(format!("this is no readable .xlsx workbook ({error})"), "save it again as .xlsx or .csv")
}

/// The sheet that is asked for, or the only one that holds numbers.
pub fn read(bytes: &[u8], request: &Request) -> Result<Grid, Problem> {
    check_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = workbook.sheet_names();
    if let Some(sheet) = &request.sheet {
        let name = match sheet {
            Selector::Number(number) => names.get(number - 1),
            Selector::Name(wanted) => {
                names.iter().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase())
            }
        };
        let missing =
            || Problem::new(format!("there is no sheet {sheet}"), format!("the sheets are {}", quoted(&names, "and")));
        return cells(&mut workbook, name.ok_or_else(|| missing().of_field("sheet"))?, request);
    }
    let visible = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet);
    let mut filled: Option<(String, Grid)> = None;
    for name in visible.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let grid = cells(&mut workbook, &name, request)?;
        if grid.rows().filter(|row| row.cells().any(is_number)).nth(1).is_none() {
            continue;
        }
        if let Some((first, _)) = filled {
            let message = format!("the sheets `{first}` and `{name}` both hold numbers");
            return Err(Problem::new(message, format!("choose one, as in `sheet = \"{first}\"`")));
        }
        filled = Some((name, grid));
    }
    Ok(filled.map(|(_, grid)| grid).unwrap_or_default())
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
            let message = format!("it unpacks to more than the limit of {} MiB", limits::WORKBOOK_BYTES >> 20);
            Problem::new(message, "save the one sheet as .csv")
        })?;
    }
    Ok(())
}

fn cells(workbook: &mut Workbook, name: &str, request: &Request) -> Result<Grid, Problem> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut grid, mut open) = (Grid::default(), 0);
    while let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
        let (row, column) = cell.pos;
        let row = row.saturating_add(1);
        if row != open {
            grid.end_row(std::mem::replace(&mut open, row))?;
        }
        let text = match &cell.value {
            _ if !request.has_row(row) => continue,
            DataRef::Empty if cell.formula.is_some() => "#UNCALCULATED!".into(),
            DataRef::Empty => continue,
            DataRef::Int(number) => format!("{EXACT}{number}"),
            DataRef::Float(number) => format!("{EXACT}{number:?}"),
            DataRef::SharedString(text) => (*text).into(),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
            DataRef::Bool(truth) => truth.to_string(),
            DataRef::DateTime(_) => "a date".into(),
            DataRef::Error(error) => error.to_string(),
        };
        grid.put(column as usize, &text).map_err(|problem| problem.in_row(row))?;
    }
    grid.end_row(open)?;
    Ok(grid)
}
