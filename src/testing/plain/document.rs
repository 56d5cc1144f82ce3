//! A report from its title to its data files, with a blank line after each item.

use super::text::{self, words};
use super::{chart, math, scene, table};
use crate::render::csv;
use crate::report::{DataFile, Item, Report, Step};

/// The characters after which a paragraph or a step goes on in the next line.
const LINE_WIDTH: usize = 100;

pub fn report(report: &Report) -> String {
    let mut blocks = vec![head(report)];
    blocks.extend(report.summary.iter().chain(&report.body).map(item));
    blocks.extend(report.data.iter().map(data_file));

    let mut written = String::new();
    for lines in blocks {
        for line in lines {
            written += line.trim_end();
            written += "\n";
        }
        written += "\n";
    }
    written
}

fn head(report: &Report) -> Vec<String> {
    let document = &report.document;
    let verdict = report.passed.map_or("none", table::verdict);
    vec![
        format!("Title: {}", document.title),
        format!("Author: {}", document.author),
        format!("Number: {}", document.number),
        format!("Revision: {}", document.revision),
        format!("Date: {}", document.date),
        format!("Spec: {}", report.spec),
        format!("Verdict ({verdict}): {}", words(&report.verdict)),
    ]
}

fn item(item: &Item) -> Vec<String> {
    match item {
        Item::Heading(level, title) => vec![format!("{} {}", "#".repeat(*level), words(title))],
        Item::Subheading(title) => vec![format!("**{}**", words(title))],
        Item::Paragraph(content) => wrapped(&text::write(content), ""),
        Item::List(entries) => {
            let lines = |entry| wrapped(&format!("- {}", text::write(entry)), "  ");
            entries.iter().flat_map(lines).collect()
        }
        Item::Step(content) => step(content),
        Item::Table(content) => table::lines(content),
        Item::Chart(content) => chart::lines(content),
        Item::Figure(caption, sketch) => {
            let mut lines = wrapped(&format!("Figure: {}", words(caption)), "  ");
            lines.extend(scene::sketch(sketch));
            lines
        }
    }
}

/// The label, and below it the sides. If they do not fit one line, each has its own.
fn step(step: &Step) -> Vec<String> {
    let mut sides: Vec<String> = step.sides.iter().map(math::write).collect();
    sides.dedup();

    let sign = match step.verdict {
        Some(passed) => {
            sides.push(table::verdict(passed).into());
            "=>"
        }
        None => "=",
    };
    let mut working = sides.join(&format!(" {sign} "));
    if working.chars().count() > LINE_WIDTH {
        working = sides.join(&format!("\n    {sign} "));
    }

    let mut lines = wrapped(&format!("Step: {}", text::write(&step.label)), "  ");
    lines.push(format!("  {working}"));
    lines
}

fn data_file(file: &DataFile) -> Vec<String> {
    let headers: Vec<String> = file.columns.iter().map(csv::header).collect();
    let mut lines = vec![format!("Data: {}.csv, {} rows", file.name, file.rows())];
    lines.extend(wrapped(&format!("  {}", headers.join(", ")), "  "));
    lines
}

/// Broken at spaces, with `indent` before each line but the first.
fn wrapped(text: &str, indent: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for word in text.split_inclusive(' ') {
        if line.chars().count() + word.trim_end().chars().count() > LINE_WIDTH {
            lines.push(std::mem::replace(&mut line, indent.to_owned()));
        }
        line += word;
    }
    lines.push(line);
    lines
}
