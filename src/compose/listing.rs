//! Tables of the fields or the outputs of a block and of its parts.

use crate::diagnostic::capitalised;
use crate::eval::{Block, Signal, Value};
use crate::numeric::spaced;
use crate::report::{Cell, DataFile, Math, Run, Table, Text};
use crate::units::measure::ANGLE;
use crate::units::{Origin, Quantity};

const DEFAULT_MARK: &str = "†";
/// Parts of one kind that stand side by side.
const ABREAST: usize = 4;

/// One field or output of one block.
#[derive(Clone)]
pub struct Line {
    pub name: &'static str,
    pub symbol: &'static str,
    pub meaning: &'static str,
    pub value: Value,
    /// The expression that gave it, unless that is a plain value.
    pub source: Option<String>,
    pub is_default: bool,
}

/// A value and its unit.
pub fn value_cells(value: &Value) -> (Cell, String) {
    match (value, value.quantities()) {
        (Value::Number(quantity), _) => (Cell::number(*quantity), quantity.unit_symbol()),
        (Value::Curve(signal), _) => ("curve".into(), signal.peak().unit_symbol()),
        (Value::List(items), _) if items.is_empty() => ("none".into(), String::new()),
        (Value::List(items), _) if items.len() > 12 => {
            (format!("{} values", items.len()).into(), String::new())
        }
        (_, Some(quantities)) => {
            let like = pattern(quantities.iter().copied());
            (
                value
                    .show(&|quantity| in_unit(quantity, like).number(quantity.digits()).print())
                    .into(),
                like.map(Quantity::unit_symbol).unwrap_or_default(),
            )
        }
        _ => (value.print().into(), String::new()),
    }
}

/// The largest of the quantities, if all can show in its unit.
pub fn pattern(quantities: impl Iterator<Item = Quantity> + Clone) -> Option<Quantity> {
    let rank = |quantity: &Quantity| (!quantity.fits_anything(), quantity.value.abs());
    let largest = quantities
        .clone()
        .reduce(|a, b| if rank(&b) > rank(&a) { b } else { a })?
        .pinned();
    quantities
        .into_iter()
        .all(|quantity| quantity.fits(largest.dimension).is_ok())
        .then_some(largest)
}

fn in_unit(quantity: Quantity, like: Option<Quantity>) -> Quantity {
    let Some(like) = like else { return quantity };
    let keeps_digits = quantity.unit_scale() == like.unit_scale() || quantity.value == 0.0;
    Quantity {
        dimension: like.dimension,
        unit: like.unit,
        origin: if keeps_digits {
            quantity.origin
        } else {
            Origin::Computed
        },
        ..quantity
    }
}

/// Values side by side, in one unit if they can share one.
pub fn row_cells(values: &[Option<&Value>]) -> (Vec<Cell>, String) {
    let quantities = |value: &Value| match value {
        Value::Curve(signal) => vec![signal.peak()],
        _ => value.numbers(),
    };
    let all: Vec<Quantity> = values
        .iter()
        .flatten()
        .flat_map(|value| quantities(value))
        .collect();
    let like = pattern(all.iter().copied());
    let number = |quantity| Cell::number(in_unit(quantity, like));
    let cell = |value: &Option<&Value>| match value {
        None => "–".into(),
        Some(Value::Curve(_)) => "curve".into(),
        Some(value) if like.is_none() => value.print().into(),
        Some(Value::Number(quantity)) => number(*quantity),
        Some(value) => value
            .show(&|quantity| {
                in_unit(quantity, like)
                    .number(in_unit(quantity, like).digits())
                    .print()
            })
            .into(),
    };
    (
        values.iter().map(cell).collect(),
        like.map(Quantity::unit_symbol).unwrap_or_default(),
    )
}

/// One table for the block and its single parts, and one for each kind of which it has several.
pub fn tables(caption: &str, block: &Block, lines: &dyn Fn(&Block) -> Vec<Line>) -> Vec<Table> {
    let (mut singles, mut tables) = (Vec::new(), Vec::new());
    collect(
        caption,
        String::new(),
        block,
        lines,
        &mut singles,
        &mut tables,
    );
    let mut table = Table::new(format!("{caption} of “{}”", block.name));
    let mut all: Vec<Line> = Vec::new();
    for (title, lines) in singles.into_iter().filter(|(_, lines)| !lines.is_empty()) {
        if !title.is_empty() {
            table = table.group(all.len(), capitalised(&title));
        }
        all.extend(lines);
    }
    let (values, units): (Vec<_>, Vec<_>) = all.iter().map(|line| value_cells(&line.value)).unzip();
    let mut table = described(table, &all)
        .words("Value", values)
        .words("Unit", units);
    if all
        .iter()
        .any(|line| line.is_default || line.source.is_some())
    {
        let source = |line: &Line| match &line.source {
            _ if line.is_default => Run::Quiet("default".into()).into(),
            source => source
                .clone()
                .map_or_else(Text::default, |source| Run::Code(source.into()).into()),
        };
        table = table.words("From", all.iter().map(source));
    }
    tables.insert(0, table);
    tables
}

fn collect(
    caption: &str,
    title: String,
    block: &Block,
    lines: &dyn Fn(&Block) -> Vec<Line>,
    singles: &mut Vec<(String, Vec<Line>)>,
    tables: &mut Vec<Table>,
) {
    singles.push((title.clone(), lines(block)));
    let inside = |part: &Block| {
        let name = if part.name.starts_with(part.kind.name) {
            part.name.to_string()
        } else {
            format!("{} {}", part.kind.name, part.name)
        };
        if title.is_empty() {
            name
        } else {
            format!("{title}, {name}")
        }
    };
    for kind in block.kind.nested.iter().map(|nested| nested.kind) {
        let parts: Vec<&Block> = block.nested.iter().filter(|part| part.is(kind)).collect();
        if let [only] = parts[..] {
            collect(caption, inside(only), only, lines, singles, tables);
            continue;
        }
        let listed: Vec<(&Block, Vec<Line>)> = parts
            .iter()
            .map(|&part| (part, lines(part)))
            .filter(|(_, lines)| !lines.is_empty())
            .collect();
        tables.extend(matrices(
            &format!("{caption} for each {}", kind.name),
            &listed,
        ));
        for (part, inner) in parts
            .iter()
            .flat_map(|part| part.nested.iter().map(move |inner| (part, inner)))
        {
            collect(
                caption,
                format!("{}, {}", inside(part), inner.name),
                inner,
                lines,
                singles,
                tables,
            );
        }
    }
}

fn described(table: Table, lines: &[Line]) -> Table {
    let symbol = |line: &Line| {
        if line.symbol.is_empty() {
            Text::default()
        } else {
            Math::parse(line.symbol).into()
        }
    };
    let table = if lines.iter().all(|line| line.symbol.is_empty()) {
        table
    } else {
        table.words("Symbol", lines.iter().map(symbol))
    };
    table
        .words(
            "Meaning",
            lines.iter().map(|line| Text::message(line.meaning)),
        )
        .wide()
}

/// Parts side by side, or below each other if they are many and their lines are few.
fn matrices(caption: &str, parts: &[(&Block, Vec<Line>)]) -> Vec<Table> {
    let Some((first, _)) = parts.first() else {
        return Vec::new();
    };
    let mut names: Vec<&str> = first.kind.fields.iter().map(|field| field.name).collect();
    names.extend(
        first
            .kind
            .outputs
            .iter()
            .map(|output| output.name)
            .filter(|name| first.kind.field_index(name).is_none()),
    );
    let heads: Vec<Line> = names
        .iter()
        .filter_map(|&name| {
            parts
                .iter()
                .flat_map(|(_, lines)| lines)
                .find(|line| line.name == name)
        })
        .cloned()
        .collect();
    let across = |parts: &[(&Block, Vec<Line>)], head: &Line| {
        let lines: Vec<Option<&Line>> = parts
            .iter()
            .map(|(_, lines)| lines.iter().find(|line| line.name == head.name))
            .collect();
        let (mut cells, unit) = row_cells(
            &lines
                .iter()
                .map(|line| line.map(|line| &line.value))
                .collect::<Vec<_>>(),
        );
        for (cell, line) in cells.iter_mut().zip(lines) {
            match (cell, line) {
                (
                    Cell::Number { mark, .. },
                    Some(Line {
                        is_default: true, ..
                    }),
                ) => *mark = DEFAULT_MARK,
                (
                    Cell::Text(text),
                    Some(Line {
                        is_default: true, ..
                    }),
                ) => text.0.push(Run::Plain(DEFAULT_MARK.into())),
                (
                    Cell::Text(text),
                    Some(Line {
                        value: Value::Curve(_),
                        source: Some(source),
                        ..
                    }),
                ) => *text = Run::Code(source.clone().into()).into(),
                _ => {}
            }
        }
        (cells, unit)
    };
    let has_defaults = parts
        .iter()
        .flat_map(|(_, lines)| lines)
        .any(|line| line.is_default);
    let empty = Table::new(caption).note(if has_defaults {
        format!("{DEFAULT_MARK} default")
    } else {
        String::new()
    });
    if heads.len() <= 7 && (parts.len() > ABREAST || heads.len() <= parts.len()) {
        let table = empty
            .words(
                capitalised(first.kind.name),
                parts.iter().map(|(part, _)| &*part.name),
            )
            .wide();
        let add = |table: Table, head: &Line| {
            let (cells, unit) = across(parts, head);
            table.column(
                capitalised(&head.name.replace('_', " ")),
                unit.into(),
                cells,
            )
        };
        let mut table = heads.iter().fold(table, add);
        table
            .columns
            .iter_mut()
            .for_each(|column| column.is_wide = true);
        return vec![table];
    }
    let abreast = |parts: &[(&Block, Vec<Line>)]| {
        let (rows, units): (Vec<_>, Vec<_>) = heads.iter().map(|head| across(parts, head)).unzip();
        let add = |table: Table, (index, (part, _)): (usize, &(&Block, _))| {
            table.words(
                &*part.name,
                rows.iter().map(|row: &Vec<Cell>| row[index].clone()),
            )
        };
        parts
            .iter()
            .enumerate()
            .fold(described(empty.clone(), &heads), add)
            .words("Unit", units)
    };
    parts.chunks(ABREAST).map(abreast).collect()
}

/// Curves at every half degree of their longest period.
pub fn curve_file(name: &str, curves: &[(String, Signal)]) -> DataFile {
    let period = curves
        .iter()
        .map(|(_, signal)| signal.curve.period())
        .fold(0.0, f64::max);
    let angles = spaced(
        0.0,
        period,
        ((period.to_degrees() * 2.0).round() as usize).max(180),
    );
    let file = DataFile::new(name).numbers("angle", ANGLE, angles.clone());
    curves.iter().fold(file, |file, (name, signal)| {
        file.numbers(
            name,
            signal.kind,
            angles.clone().map(|angle| signal.curve.at(angle)),
        )
    })
}
