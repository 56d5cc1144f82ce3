//! A report to Typst source. The layout is in `templates/`, and all text goes in as string literals.

use std::fmt::Write;

use rayon::prelude::*;

use super::math::{self, string};
use super::text::{Piece, can_wrap, column_length, on_paper, pieces};
use super::{Files, plot, short, svg};
use crate::drawing::Document;
use crate::fonts::Typeface;
use crate::phrase::Phrase;
use crate::report::{Cell, Column, Item, Report, Run, Size, Step, Table, Text};

const TEMPLATE: &str = include_str!("../../templates/mechc.typ");
/// The characters that the narrow columns of a table may take together. Beyond that, the [`LONG`] ones wrap.
const ROOM: usize = 56;
const LONG: usize = 15;

/// `report.typ`, its template and its figures.
pub fn write(report: &Report) -> Files {
    let Document {
        title,
        author,
        number,
        revision,
        date,
    } = &report.document;
    let mut writer = Writer {
        source: String::from("#import \"mechc.typ\": *\n\n#show: report.with(\n"),
        figures: Vec::new(),
        tables: 0,
    };
    for (name, value) in [
        ("title", title),
        ("author", author),
        ("number", number),
        ("revision", revision),
        ("date", date),
        ("spec", &report.spec),
    ] {
        writer.line(format_args!("  {name}: {},", string(value)));
    }
    let passed = report
        .passed
        .map_or("none".into(), |passed| passed.to_string());
    writer.line(format_args!(
        ")\n\n#verdict({passed}, {})\n",
        string(&report.verdict.to_string())
    ));
    writer.items(&report.summary);
    writer.line(format_args!("#contents()\n"));
    writer.items(&report.body);
    for sheet in &report.sheets {
        let (title, path) = (
            format!("Drawing {}: {}", sheet.number, sheet.part),
            format!("drawings/{}.svg", sheet.name),
        );
        writer.line(format_args!(
            "#sheet({}, image({}))\n",
            string(&title),
            string(&path)
        ));
    }
    let draw = |(index, item): (usize, &&Item)| {
        let drawn = match item {
            Item::Chart(chart) => svg::figure(&plot::draw(chart)),
            Item::Figure(_, scene) => svg::figure(scene),
            _ => String::new(),
        };
        (figure_path(index), drawn.into_bytes())
    };
    let mut files: Files = writer.figures.par_iter().enumerate().map(draw).collect();
    files.insert("mechc.typ".into(), TEMPLATE.into());
    files.insert(
        "report.typ".into(),
        format!("{}\n", writer.source.trim_end()).into_bytes(),
    );
    files
}

fn figure_path(index: usize) -> String {
    format!("figures/{:02}.svg", index + 1)
}

struct Writer<'a> {
    source: String,
    figures: Vec<&'a Item>,
    /// How many have a caption so far. Counting here spares Typst a pass.
    tables: usize,
}

impl<'a> Writer<'a> {
    fn line(&mut self, line: std::fmt::Arguments) {
        _ = writeln!(self.source, "{line}");
    }

    fn items(&mut self, mut items: &'a [Item]) {
        let is_half = |item: &Item| matches!(item, Item::Chart(chart) if matches!(chart.size, Size::Half | Size::Square));
        while let [item, rest @ ..] = items {
            items = rest;
            let code = match (item, rest) {
                (first, [second, rest @ ..]) if is_half(first) && is_half(second) => {
                    items = rest;
                    format!(
                        "pair(\n  {},\n  {},\n)",
                        self.item(first),
                        self.item(second)
                    )
                }
                _ => self.item(item),
            };
            self.line(format_args!("#{code}\n"));
        }
    }

    fn item(&mut self, item: &'a Item) -> String {
        let mut figure = |caption: &Phrase| {
            self.figures.push(item);
            let number = self.figures.len();
            format!(
                "picture({number}, image({}), {})",
                string(&figure_path(number - 1)),
                string(&on_paper(caption))
            )
        };
        match item {
            Item::Heading(level, title) => {
                format!("heading(level: {level}, {})", string(&on_paper(title)))
            }
            Item::Subheading(title) => format!("topic({})", string(&on_paper(title))),
            Item::Paragraph(paragraph) => {
                let pieces = pieces(paragraph);
                if let [Piece::Math(equation)] = &pieces[..] {
                    return format!("equation(${}$)", math::write(equation));
                }
                let leads_on =
                    matches!(pieces.last(), Some(Piece::Plain(words)) if words.ends_with(':'));
                format!(
                    "{}({})",
                    if leads_on { "lead" } else { "prose" },
                    text(paragraph)
                )
            }
            Item::List(entries) => {
                format!(
                    "list(\n{})",
                    entries
                        .iter()
                        .map(|entry| format!("  {},\n", text(entry)))
                        .collect::<String>()
                )
            }
            Item::Equation(equation) => format!("equation(${}$)", math::write(equation)),
            Item::Step(content) => step(content),
            Item::Table(content) => {
                self.tables += usize::from(!content.caption.is_empty());
                table(content, self.tables)
            }
            Item::Chart(chart) => figure(&chart.caption),
            Item::Figure(caption, _) => figure(caption),
        }
    }
}

fn text(text: &Text) -> String {
    let run = |run: &Piece| match run {
        Piece::Plain(words) => string(words),
        Piece::Strong(words) => format!("strong({})", string(words)),
        Piece::Quiet(words) => format!("quiet({})", string(words)),
        // Long code without spaces needs places to break.
        Piece::Code(code) if code.split(' ').any(|word| word.len() > 64) => {
            format!(
                "code({})",
                string(
                    &code
                        .split_inclusive(['+', '-', '*', '/', ',', '.', '_'])
                        .collect::<Vec<_>>()
                        .join("\u{200b}")
                )
            )
        }
        Piece::Code(code) => format!("code({})", string(code)),
        Piece::Math(formula) => format!("${}$", math::write(formula)),
    };
    if text.is_empty() {
        "none".into()
    } else {
        pieces(text).iter().map(run).collect::<Vec<_>>().join(" + ")
    }
}

fn step(step: &Step) -> String {
    let mut sides: Vec<Vec<String>> = step.sides.iter().map(math::pieces).collect();
    let mut label = step.label.clone();
    let mut is_whole = true;
    for side in sides
        .iter_mut()
        .filter(|pieces| !math::can_be_set(&pieces.concat()))
    {
        *side = vec!["dots.h".into()];
        is_whole = false;
    }
    if !is_whole {
        label = label.then(Run::Quiet(
            " (the formula is nested too deeply to print; see the specification)".into(),
        ));
    }
    sides.dedup();
    let side = |pieces: &Vec<String>| match () {
        _ if math::is_short(&pieces.concat()) => format!("  ${}$,\n", pieces.join(" ")),
        _ => format!(
            "  ({},),\n",
            pieces
                .iter()
                .map(|piece| format!("${piece}$"))
                .collect::<Vec<_>>()
                .join(", ")
        ),
    };
    let verdict = step
        .verdict
        .map(|passed| format!("  passed: {passed},\n"))
        .unwrap_or_default();
    let long = if sides.iter().map(Vec::len).sum::<usize>() > 40 {
        "  long: true,\n"
    } else {
        ""
    };
    format!(
        "step(\n  {},\n{}{verdict}{long})",
        text(&label),
        sides.iter().map(side).collect::<String>()
    )
}

fn table(table: &Table, number: usize) -> String {
    let has_wide = table.columns.iter().any(|column| column.is_wide);
    let is_numeric = |column: &Column| {
        column
            .cells
            .iter()
            .any(|cell| matches!(cell, Cell::Number(..) | Cell::Verdict(_)))
    };
    let is_crowded = table
        .columns
        .iter()
        .filter(|column| !column.is_wide)
        .map(column_length)
        .sum::<usize>()
        > ROOM;
    let declare = |column: &Column| {
        let width = match () {
            _ if column.is_wide && is_crowded => "1.7fr",
            _ if column.is_wide
                || (!has_wide && is_numeric(column))
                || (is_crowded && column_length(column) > LONG && can_wrap(column)) =>
            {
                "1fr"
            }
            _ => "auto",
        };
        let unit = if column.unit.is_empty() {
            String::new()
        } else {
            format!(", unit: {}", string(&column.unit))
        };
        format!(
            "    column({}, {width}, {}{unit}),\n",
            text(&column.heading),
            if is_numeric(column) { "center" } else { "left" }
        )
    };
    let mut code = format!(
        "data-table(\n  (\n{}  ),\n",
        table.columns.iter().map(declare).collect::<String>()
    );
    code.extend((!table.caption.is_empty()).then(|| format!("  number: {number},\n")));
    for (name, words) in [
        ("caption", &Text::from(&table.caption)),
        ("note", &table.note),
    ] {
        code.extend((!words.is_empty()).then(|| format!("  {name}: {},\n", text(words))));
    }
    let columns: Vec<Vec<String>> = table.columns.iter().map(cells).collect();
    for row in 0..table.rows() {
        let titles = table.groups.iter().filter(|(start, _)| *start == row);
        code.extend(
            titles.map(|(_, title)| format!("  group({}, {}),\n", columns.len(), text(title))),
        );
        _ = writeln!(
            code,
            "  {},",
            columns
                .iter()
                .map(|cells| cells.get(row).map_or("none", String::as_str))
                .collect::<Vec<_>>()
                .join(", ")
        );
    }
    code + ")"
}

/// The cells of a column. Numbers get space on one side, so that their points line up when they are centred.
fn cells(column: &Column) -> Vec<String> {
    let halves = |cell: &Cell| {
        if let Cell::Number(number, mark) = cell {
            Some([number.head(), number.tail() + mark])
        } else {
            None
        }
    };
    let widths = |halves: &[String; 2]| halves.each_ref().map(|half| Typeface::Serif.width(half));
    let all = column
        .cells
        .iter()
        .filter_map(halves)
        .map(|halves| widths(&halves));
    let widest = all.fold([0.0; 2], |widest: [f64; 2], [head, tail]| {
        [widest[0].max(head), widest[1].max(tail)]
    });
    let cell = |cell: &Cell| match cell {
        Cell::Number(..) => {
            let halves = halves(cell).unwrap_or_default();
            let ([head, tail], digits) = (widths(&halves), string(&halves.concat()));
            match short(widest[0] - head - (widest[1] - tail), 2).as_str() {
                "0" => digits,
                space => format!("num({digits}, {space})"),
            }
        }
        Cell::Verdict(passed) => format!("mark({passed})"),
        Cell::Text(words) => text(words),
    };
    column.cells.iter().map(cell).collect()
}
