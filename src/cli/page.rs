//! Lays out headings, paragraphs and tables, for a terminal or as Markdown.

use crate::phrase::{Phrase, joined, phrase};
use crate::render::text::as_spelled;

/// The columns at which text is wrapped.
const WIDTH: usize = 100;

/// At the start of a line, Markdown would take these for a list, a quote or an underline.
const LINE_MARKS: [char; 5] = ['-', '+', '*', '>', '='];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Plain,
    Markdown,
}

pub struct Page {
    pub format: Format,
    text: String,
}

/// The words around the rows of a table.
pub struct Headings {
    /// Above a plain table.
    pub title: &'static str,
    /// Above the cells of a Markdown table.
    pub columns: &'static [&'static str],
}

pub struct Row {
    pub name: Phrase,
    pub meaning: Phrase,
    /// Further cells, which a plain table puts in brackets after the meaning.
    pub details: Vec<Phrase>,
}

impl Page {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            text: String::new(),
        }
    }

    pub fn finish(self) -> String {
        format!("{}\n", self.text.trim_end())
    }

    pub fn title(&mut self, title: impl Into<Phrase>) {
        self.marked_heading(&title.into(), "#", "=");
    }

    pub fn heading(&mut self, heading: impl Into<Phrase>) {
        self.marked_heading(&heading.into(), "##", "-");
    }

    fn marked_heading(&mut self, heading: &Phrase, prefix: &str, underline: &str) {
        let heading = as_spelled(heading);
        match self.format {
            Format::Markdown => self.line(&format!("{prefix} {heading}")),
            Format::Plain => {
                self.line(&heading);
                self.line(&underline.repeat(heading.chars().count()));
            }
        }
        self.line("");
    }

    pub fn paragraph(&mut self, text: impl Into<Phrase>) {
        // A method writes its equations as a spec would, with `==`.
        let text = as_spelled(&text.into()).replace(" == ", " = ");
        self.wrapped(&text, 0);
        self.line("");
    }

    /// The text of a spec, as a block of Markdown.
    pub fn listing(&mut self, spec: &str) {
        self.line(&format!("```mech\n{spec}```"));
    }

    /// Nothing, if it has no rows.
    pub fn table(&mut self, headings: Headings, rows: impl IntoIterator<Item = Row>) {
        let rows: Vec<Row> = rows.into_iter().collect();
        if rows.is_empty() {
            return;
        }

        match self.format {
            Format::Markdown => self.markdown_table(headings.columns, &rows),
            Format::Plain => self.plain_table(headings.title, &rows),
        }
        self.line("");
    }

    fn markdown_table(&mut self, columns: &[&str], rows: &[Row]) {
        self.line(&format!("| {} |", columns.join(" | ")));
        self.line(&format!("|{}", "---|".repeat(columns.len())));
        for row in rows {
            let cells = [&row.name, &row.meaning].into_iter().chain(&row.details);
            let cells: Vec<String> = cells.map(as_spelled).collect();
            self.line(&format!("| {} |", cells.join(" | ")));
        }
    }

    /// The names stand in one column, and the rest is wrapped beside them.
    fn plain_table(&mut self, title: &str, rows: &[Row]) {
        let name_of = |row: &Row| as_spelled(&row.name).replace('`', "");
        let widths = rows.iter().map(|row| name_of(row).chars().count());
        let width = widths.max().unwrap_or(0);

        self.line(&format!("{title}:"));
        for row in rows {
            let lead = format!("  {:width$}  ", name_of(row));
            self.text += &lead;
            self.wrapped(&as_spelled(&row.description()), lead.chars().count());
        }
    }

    /// Adds a wrapped text to a line that already has `indent` characters. Its further lines are
    /// indented as far.
    fn wrapped(&mut self, text: &str, indent: usize) {
        let mut column = indent;
        for (index, word) in text.split(' ').enumerate() {
            let length = word.chars().count();
            if index > 0 {
                let is_full = column + 1 + length > WIDTH;
                if is_full && !word.starts_with(LINE_MARKS) {
                    self.text.push('\n');
                    self.text += &" ".repeat(indent);
                    column = indent;
                } else {
                    self.text.push(' ');
                    column += 1;
                }
            }
            self.text += word;
            column += length;
        }
        self.text.push('\n');
    }

    fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }
}

impl Row {
    /// The meaning with the details.
    fn description(&self) -> Phrase {
        let filled = self.details.iter().filter(|detail| !detail.is_empty());
        let details = joined(filled, "; ");
        if details.is_empty() {
            return self.meaning.clone();
        }
        phrase!("{meaning} ({details})", meaning = self.meaning, details)
    }
}
