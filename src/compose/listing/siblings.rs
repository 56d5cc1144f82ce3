//! Tables that compare the parts of one kind.

use super::line::{Line, Source, with_descriptions};
use crate::compose::cells::Cells;
use crate::eval::schema::Kind;
use crate::eval::{Block, Value};
use crate::phrase::{Phrase, phrase};
use crate::report::{Table, Text};

const DEFAULT_MARK: &str = "†";

/// The parts that the width of a page holds, in a table with a column for each part.
const MOST_PARTS_ABREAST: usize = 4;

/// The fields or outputs that it holds, in a table with a row for each part.
const MOST_LINES_ABREAST: usize = 7;

pub struct Sibling<'a> {
    pub part: &'a Block,
    pub lines: Vec<Line>,
}

impl Sibling<'_> {
    fn line(&self, name: &str) -> Option<&Line> {
        self.lines.iter().find(|line| line.name == name)
    }

    fn name(&self) -> Phrase {
        Phrase::verbatim(&*self.part.name)
    }
}

/// Parts side by side, or below each other if they are many and their lines are few.
pub fn tables(subject: &Phrase, siblings: &[Sibling]) -> Vec<Table> {
    let Some(first) = siblings.first() else {
        return Vec::new();
    };
    let kind = first.part.kind;

    let caption = phrase!("{subject} for each {kind}", subject, kind = kind.name);
    let mut empty_table = Table::new(caption);
    let mut all_lines = siblings.iter().flat_map(|sibling| &sibling.lines);
    if all_lines.any(|line| line.source == Source::Default) {
        empty_table = empty_table.note(phrase!("{mark} default", mark = DEFAULT_MARK));
    }

    let heads = heads(kind, siblings);
    let parts_are_many = siblings.len() > MOST_PARTS_ABREAST || siblings.len() >= heads.len();
    if parts_are_many && heads.len() <= MOST_LINES_ABREAST {
        return vec![with_row_for_each_part(empty_table, kind, siblings, &heads)];
    }
    siblings
        .chunks(MOST_PARTS_ABREAST)
        .map(|chunk| with_column_for_each_part(empty_table.clone(), chunk, &heads))
        .collect()
}

/// One line for each field or output that any of the parts has, in the order of the declaration.
/// Only their names, symbols and meanings are used, to head the rows or the columns.
fn heads<'a>(kind: &Kind, siblings: &'a [Sibling]) -> Vec<&'a Line> {
    let field_names = kind.fields.iter().map(|field| field.name);
    let output_names = kind.outputs.iter().map(|output| output.name);
    let only_outputs = output_names.filter(|name| kind.field_index(name).is_none());

    field_names
        .chain(only_outputs)
        .filter_map(|name| siblings.iter().find_map(|sibling| sibling.line(name)))
        .collect()
}

fn with_row_for_each_part(
    table: Table,
    kind: &Kind,
    siblings: &[Sibling],
    heads: &[&Line],
) -> Table {
    let heading = Phrase::verbatim(kind.name).capitalised();
    let names = siblings.iter().map(Sibling::name);
    let mut table = table.words(heading, names).wide();

    for head in heads {
        let heading = Phrase::verbatim(head.name.replace('_', " ")).capitalised();
        let Cells { cells, unit } = cells_of_line(siblings, head.name);
        table = table.column(heading, unit, cells).wide();
    }
    table
}

fn with_column_for_each_part(table: Table, siblings: &[Sibling], heads: &[&Line]) -> Table {
    let rows: Vec<Cells> = heads
        .iter()
        .map(|head| cells_of_line(siblings, head.name))
        .collect();

    let mut table = with_descriptions(table, heads);
    for (index, sibling) in siblings.iter().enumerate() {
        let cells = rows.iter().map(|row| row.cells[index].clone());
        table = table.words(sibling.name(), cells);
    }
    table.words("Unit", rows.into_iter().map(|row| row.unit))
}

/// The value that each part has for the line with this name.
fn cells_of_line(siblings: &[Sibling], name: &str) -> Cells {
    let lines: Vec<Option<&Line>> = siblings.iter().map(|sibling| sibling.line(name)).collect();
    let values: Vec<Option<&Value>> = lines.iter().map(|&line| Some(&line?.value)).collect();
    let mut row = Cells::of(&values);

    // These tables have no column "From". So a default gets a mark, and a curve shows the
    // expression that it comes from.
    for (cell, line) in row.cells.iter_mut().zip(lines) {
        let Some(line) = line else { continue };
        match (&line.source, &line.value) {
            (Source::Default, _) => *cell = cell.clone().marked(DEFAULT_MARK),
            (Source::Expression(expression), Value::Curve(_)) => {
                *cell = Text::code(expression).into();
            }
            _ => {}
        }
    }
    row
}
