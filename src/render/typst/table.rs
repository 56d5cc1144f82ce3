//! A table to Typst, with the widths of its columns and its numbers lined up.

use std::fmt::Write;

use super::literal::string;
use super::text;
use crate::fonts::Typeface;
use crate::render::numbers::short;
use crate::render::table::{self, SetCell, SetColumn};
use crate::render::text::Piece;
use crate::report::Table;
use crate::units::Number;

/// The characters that the narrow columns of a table may take together.
const ROOM: usize = 56;

/// In a table that lacks room, a column with more characters than this wraps.
const LONG_COLUMN: usize = 15;

/// The characters that a formula and a number are each taken to be wide.
const FORMULA_LENGTH: usize = 6;
const NUMBER_LENGTH: usize = 7;

/// `number` is printed only with a caption.
pub fn write(table: &Table, number: usize) -> String {
    let columns = table::columns(table);
    let mut code = format!("data-table(\n  (\n{}  ),\n", declarations(&columns));
    if !table.caption.is_empty() {
        let caption = text::write(&table.caption.clone().into());
        _ = writeln!(code, "  number: {number},\n  caption: {caption},");
    }
    if !table.note.is_empty() {
        _ = writeln!(code, "  note: {},", text::write(&table.note));
    }

    let written_columns: Vec<Vec<String>> = columns.iter().map(cells).collect();
    for row in 0..table::row_count(&columns) {
        for group in table.groups.iter().filter(|group| group.first_row == row) {
            let title = text::write(&group.title);
            _ = writeln!(code, "  group({}, {title}),", columns.len());
        }
        let cells: Vec<&str> = written_columns
            .iter()
            .map(|cells| cells.get(row).map_or("none", String::as_str))
            .collect();
        _ = writeln!(code, "  {},", cells.join(", "));
    }
    code + ")"
}

/// A line for each column, with its heading, width, alignment and unit.
fn declarations(columns: &[SetColumn]) -> String {
    let layout = Layout::of(columns);
    let mut code = String::new();
    for column in columns {
        let heading = text::write_pieces(&column.heading);
        let width = layout.width_of(column);
        let alignment = if is_numeric(column) { "center" } else { "left" };
        _ = write!(code, "    column({heading}, {width}, {alignment}");
        if !column.unit.is_empty() {
            _ = write!(code, ", unit: {}", string(&column.unit));
        }
        code += "),\n";
    }
    code
}

/// What the width of a column depends on, besides the column itself.
struct Layout {
    has_wide_column: bool,
    /// Whether the narrow columns would leave the wide ones too little.
    is_crowded: bool,
}

impl Layout {
    fn of(columns: &[SetColumn]) -> Self {
        let narrow = columns.iter().filter(|column| !column.is_wide);
        Self {
            has_wide_column: columns.iter().any(|column| column.is_wide),
            is_crowded: narrow.map(length).sum::<usize>() > ROOM,
        }
    }

    /// `auto` is as wide as the content, and `fr` is a share of what those columns leave.
    fn width_of(&self, column: &SetColumn) -> &'static str {
        if column.is_wide {
            return if self.is_crowded { "1.7fr" } else { "1fr" };
        }

        let fills_the_page = !self.has_wide_column && is_numeric(column);
        let must_wrap = self.is_crowded && length(column) > LONG_COLUMN && can_wrap(column);
        if fills_the_page || must_wrap {
            "1fr"
        } else {
            "auto"
        }
    }
}

/// Whether it holds numbers or verdicts, which are centred.
fn is_numeric(column: &SetColumn) -> bool {
    let is_text = |cell: &SetCell| matches!(cell, SetCell::Text(_));
    !column.cells.iter().all(is_text)
}

/// Roughly, the characters in the longest cell of a column.
fn length(column: &SetColumn) -> usize {
    let piece_length = |piece: &Piece| match piece {
        Piece::Plain(words) | Piece::Strong(words) | Piece::Quiet(words) | Piece::Code(words) => {
            words.chars().count()
        }
        Piece::Math(_) => FORMULA_LENGTH,
    };
    let cell_length = |cell: &SetCell| match cell {
        SetCell::Text(pieces) => pieces.iter().map(piece_length).sum(),
        SetCell::Number { .. } | SetCell::Verdict(_) => NUMBER_LENGTH,
    };
    column.cells.iter().map(cell_length).max().unwrap_or(0)
}

/// Whether a column has text with spaces to break at.
fn can_wrap(column: &SetColumn) -> bool {
    let has_space = |piece: &Piece| match piece {
        Piece::Plain(words) | Piece::Code(words) => words.contains(' '),
        Piece::Strong(_) | Piece::Quiet(_) | Piece::Math(_) => false,
    };
    let can_break =
        |cell: &SetCell| matches!(cell, SetCell::Text(pieces) if pieces.iter().any(has_space));
    column.cells.iter().any(can_break)
}

/// How far a number reaches to each side of its point, in ems.
#[derive(Clone, Copy, Default)]
struct Reach {
    left: f64,
    right: f64,
}

impl Reach {
    fn of(number: &Number, mark: &str) -> Self {
        Self {
            left: Typeface::Serif.width(&number.head()),
            right: Typeface::Serif.width(&(number.tail() + mark)),
        }
    }
}

fn cells(column: &SetColumn) -> Vec<String> {
    let mut farthest = Reach::default();
    for cell in &column.cells {
        if let SetCell::Number { number, mark } = cell {
            let reach = Reach::of(number, mark);
            farthest.left = farthest.left.max(reach.left);
            farthest.right = farthest.right.max(reach.right);
        }
    }

    let write_cell = |cell: &SetCell| match cell {
        SetCell::Text(pieces) => text::write_pieces(pieces),
        SetCell::Number { number, mark } => aligned_number(number, mark, farthest),
        SetCell::Verdict(passed) => format!("mark({passed})"),
    };
    column.cells.iter().map(write_cell).collect()
}

/// A number with space on one side, so that the points of a column line up when each is centred.
fn aligned_number(number: &Number, mark: &str, farthest: Reach) -> String {
    let reach = Reach::of(number, mark);
    let space_before = farthest.left - reach.left;
    let space_after = farthest.right - reach.right;

    let digits = string(&(number.print() + mark));
    match short(space_before - space_after, 2).as_str() {
        "0" => digits,
        space => format!("num({digits}, {space})"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Cell;
    use crate::units::measure::{FORCE, NUMBER};

    #[test]
    fn a_column_takes_the_unit_of_its_largest_value_and_lines_up_its_points() {
        let table = Table::new("Loads")
            .words("Place", ["left", "right", "middle"])
            .wide()
            .numbers("Force", FORCE, [Some(12_500.0), Some(500.0), None])
            .words("", [true, true, false].map(Cell::Verdict))
            .group(2, "Inside")
            .note("At rest");
        let expected = r#"data-table(
  (
    column("Place", 1fr, left),
    column("Force", auto, center, unit: "kN"),
    column(none, auto, center),
  ),
  number: 3,
  caption: "Loads",
  note: "At rest",
  "left", "12.5", mark(true),
  "right", num("0.5", 0.47), mark(true),
  group(3, "Inside"),
  "middle", "–", mark(false),
)"#;
        assert_eq!(write(&table, 3), expected);
    }

    #[test]
    fn the_parts_of_a_folded_table_share_their_digits() {
        let table = Table::default().numbers("Order", NUMBER, [0.5, 1.0, 2.0]);
        let expected = r#"data-table(
  (
    column("Order", 1fr, center),
    column("Order", 1fr, center),
  ),
  "0.5", "2.0",
  "1.0", none,
)"#;
        assert_eq!(write(&table.folded(2), 0), expected);
    }
}
