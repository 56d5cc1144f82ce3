//! The whole of `report.typ`, and the figures that it refers to.

use std::fmt::Write;

use rayon::prelude::*;

use super::literal::string;
use super::{math, step, table, text};
use crate::drawing::{Framed, Scene};
use crate::phrase::{Phrase, phrase};
use crate::render::text::{Piece, on_paper, pieces};
use crate::render::{Files, plot, svg};
use crate::report::{Chart, Item, Report, Size, Text};

const TEMPLATE: &str = include_str!("../../../templates/mechc.typ");

/// `report.typ`, its template and its figures.
pub fn write(report: &Report) -> Files {
    let mut writer = Writer::default();
    writer.head(report);
    writer.items(&report.summary);
    writer.statement("contents()");
    writer.items(&report.body);
    for sheet in &report.sheets {
        writer.sheet(sheet);
    }

    let numbered_figures = writer.figures.par_iter().enumerate();
    let mut files: Files = numbered_figures
        .map(|(index, figure)| (figure_path(index + 1), figure.svg().into_bytes()))
        .collect();
    let source = format!("{}\n", writer.source.trim_end());
    files.insert("report.typ".into(), source.into_bytes());
    files.insert("mechc.typ".into(), TEMPLATE.into());
    files
}

/// Where the report expects the SVG of a drawing.
pub fn sheet_path(sheet: &Framed) -> String {
    format!("drawings/{}.svg", sheet.name)
}

fn figure_path(number: usize) -> String {
    format!("figures/{number:02}.svg")
}

/// What goes into a file of its own. They are all drawn at the end, side by side in threads.
enum Figure<'a> {
    Chart(&'a Chart),
    Sketch(&'a Scene),
}

impl Figure<'_> {
    fn svg(&self) -> String {
        match self {
            Self::Chart(chart) => svg::figure(&plot::draw(chart)),
            Self::Sketch(scene) => svg::figure(scene),
        }
    }
}

/// It numbers the figures and the tables itself, which spares Typst a pass.
#[derive(Default)]
struct Writer<'a> {
    source: String,
    figures: Vec<Figure<'a>>,
    captioned_tables: usize,
}

impl<'a> Writer<'a> {
    /// Adds a piece of Typst code, and a blank line.
    fn statement(&mut self, code: &str) {
        _ = write!(self.source, "#{code}\n\n");
    }

    /// What identifies the report, and its verdict.
    fn head(&mut self, report: &Report) {
        self.statement("import \"mechc.typ\": *");

        let document = &report.document;
        let mut arguments = String::new();
        for (name, value) in [
            ("title", &document.title),
            ("author", &document.author),
            ("number", &document.number),
            ("revision", &document.revision),
            ("date", &document.date),
            ("spec", &report.spec),
        ] {
            _ = writeln!(arguments, "  {name}: {},", string(value));
        }
        self.statement(&format!("show: report.with(\n{arguments})"));

        let passed = match report.passed {
            Some(passed) => passed.to_string(),
            None => "none".into(),
        };
        self.statement(&format!("verdict({passed}, {})", words(&report.verdict)));
    }

    fn sheet(&mut self, sheet: &Framed) {
        let title = phrase!(
            "Drawing {number}: {part}",
            number = sheet.number,
            part = sheet.part
        );
        let path = string(&sheet_path(sheet));
        self.statement(&format!("sheet({}, image({path}))", words(&title)));
    }

    fn items(&mut self, items: &'a [Item]) {
        let mut items = items.iter().peekable();
        while let Some(item) = items.next() {
            let mut code = self.item(item);
            if is_half_as_wide(item)
                && let Some(neighbour) = items.next_if(|next| is_half_as_wide(next))
            {
                code = format!("pair(\n  {code},\n  {},\n)", self.item(neighbour));
            }
            self.statement(&code);
        }
    }

    fn item(&mut self, item: &'a Item) -> String {
        match item {
            Item::Heading(level, title) => format!("heading(level: {level}, {})", words(title)),
            Item::Subheading(title) => format!("topic({})", words(title)),
            Item::Paragraph(content) => paragraph(content),
            Item::List(entries) => list(entries),
            Item::Step(content) => step::write(content),
            Item::Table(content) => {
                if !content.caption.is_empty() {
                    self.captioned_tables += 1;
                }
                table::write(content, self.captioned_tables)
            }
            Item::Chart(chart) => self.picture(Figure::Chart(chart), &chart.caption),
            Item::Figure(caption, scene) => self.picture(Figure::Sketch(scene), caption),
        }
    }

    fn picture(&mut self, figure: Figure<'a>, caption: &Phrase) -> String {
        self.figures.push(figure);
        let number = self.figures.len();
        let path = string(&figure_path(number));
        format!("picture({number}, image({path}), {})", words(caption))
    }
}

fn is_half_as_wide(item: &Item) -> bool {
    matches!(item, Item::Chart(chart) if matches!(chart.size, Size::Half | Size::Square))
}

fn words(phrase: &Phrase) -> String {
    string(&on_paper(phrase))
}

fn paragraph(content: &Text) -> String {
    let pieces = pieces(content);
    match &pieces[..] {
        [Piece::Math(formula)] => format!("equation(${}$)", math::write(formula)),
        // A colon leads on to the next item, so no page may end after it.
        [.., Piece::Plain(words)] if words.ends_with(':') => {
            format!("lead({})", text::write_pieces(&pieces))
        }
        _ => format!("prose({})", text::write_pieces(&pieces)),
    }
}

fn list(entries: &[Text]) -> String {
    let mut code = String::from("list(\n");
    for entry in entries {
        _ = writeln!(code, "  {},", text::write(entry));
    }
    code + ")"
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::Document;
    use crate::report::{Axis, Section};
    use crate::units::measure::NUMBER;

    #[test]
    fn a_small_report_is_written_in_full() {
        let mut body = Section::default();
        body.items.push(Item::Heading(1, "Spring".into()));
        body.heading("Method");
        body.prose("It obeys:");
        body.prose("`F == k * x`");
        body.items.push(Item::List(vec!["Hooke".into()]));
        for caption in ["Left", "Right", "Alone"] {
            let chart = Chart::new(caption, Axis::new("x", NUMBER), Axis::new("y", NUMBER));
            body.chart(chart.sized(Size::Half));
        }
        let report = Report {
            document: Document {
                title: "A #spring".into(),
                ..Document::default()
            },
            spec: "spring.mech".into(),
            passed: Some(true),
            verdict: "The requirement holds.".into(),
            summary: vec![Item::Paragraph("In short".into())],
            body: body.items,
            sheets: Vec::new(),
            data: Vec::new(),
            discrepancies: Vec::new(),
        };

        let files = write(&report);
        assert!(files.contains_key("mechc.typ") && files.contains_key("figures/03.svg"));
        let expected = r##"#import "mechc.typ": *

#show: report.with(
  title: "A #spring",
  author: "",
  number: "",
  revision: "",
  date: "",
  spec: "spring.mech",
)

#verdict(true, "The requirement holds.")

#prose("In short")

#contents()

#heading(level: 1, "Spring")

#topic("Method")

#lead("It obeys:")

#equation($F = k thin x$)

#list(
  "Hooke",
)

#pair(
  picture(1, image("figures/01.svg"), "Left"),
  picture(2, image("figures/02.svg"), "Right"),
)

#picture(3, image("figures/03.svg"), "Alone")
"##;
        assert_eq!(str::from_utf8(&files["report.typ"]).unwrap(), expected);
    }
}
