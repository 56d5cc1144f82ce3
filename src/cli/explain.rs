//! `mechc explain` and the reference pages, both made from the kinds' declarations.

use std::fmt::Write;

use super::Outcome;
use crate::diagnostic::{Diagnostic, did_you_mean, quoted};
use crate::eval::field;
use crate::eval::schema::{Absent, Count, Field, Kind, Machine, Output, Shape, Valid, label};
use crate::machines;
use crate::units::Unit;

const WIDTH: usize = 100;

pub fn machine(name: &str) -> Outcome<&'static Machine> {
    let names = || machines::ALL.iter().map(|machine| machine.kind.name);
    machines::ALL
        .iter()
        .copied()
        .find(|machine| machine.kind.name == name)
        .ok_or_else(|| {
            let holder = machines::ALL.iter().find(|machine| {
                machine
                    .kind
                    .nested
                    .iter()
                    .any(|nested| nested.kind.name == name)
            });
            let hint = holder
                .map(|holder| format!("`{name}` is a part of `{}`", holder.kind.name))
                .or_else(|| did_you_mean(name, names()));
            let error =
                Diagnostic::error(None, format!("there is no kind of block called `{name}`"));
            error
                .hint(hint.unwrap_or_else(|| format!("the kinds are {}", quoted(names(), "and"))))
                .into()
        })
}

pub fn page(topic: Option<&str>, is_markdown: bool) -> Outcome<String> {
    let mut page = Page {
        text: String::new(),
        is_markdown,
    };
    match topic {
        None => page.index(),
        Some("units") => page.units(),
        Some(name) => page.machine(machine(name)?),
    }
    Ok(format!("{}\n", page.text.trim_end()))
}

struct Page {
    text: String,
    is_markdown: bool,
}

impl Page {
    fn heading(&mut self, level: usize, title: &str) {
        _ = match self.is_markdown {
            true => write!(self.text, "{} {title}\n\n", "#".repeat(level)),
            false => {
                write!(
                    self.text,
                    "{title}\n{}\n\n",
                    if level == 1 { "=" } else { "-" }.repeat(title.chars().count())
                )
            }
        };
    }

    fn wrapped(&mut self, text: &str, indent: usize) {
        let mut column = indent;
        for (index, word) in text.split(' ').enumerate() {
            if index > 0 {
                let is_full = column + 1 + word.chars().count() > WIDTH
                    && !word.starts_with(['-', '+', '*', '>', '=']);
                self.text += &if is_full {
                    format!("\n{:indent$}", "")
                } else {
                    " ".into()
                };
                column = if is_full { indent } else { column + 1 };
            }
            self.text += word;
            column += word.chars().count();
        }
        self.text.push('\n');
    }

    fn paragraph(&mut self, text: &str) {
        self.wrapped(&text.replace(" == ", " = "), 0);
        self.text.push('\n');
    }

    /// Rows of a name and its descriptions.
    fn table(&mut self, headings: &[&str], rows: Vec<Vec<String>>) {
        if rows.is_empty() {
            return;
        }
        if self.is_markdown {
            _ = write!(
                self.text,
                "| {} |\n|{}\n",
                headings.join(" | "),
                "---|".repeat(headings.len())
            );
            rows.iter()
                .for_each(|row| _ = writeln!(self.text, "| {} |", row.join(" | ")));
        } else {
            let width = rows
                .iter()
                .map(|row| row[0].replace('`', "").chars().count())
                .max()
                .unwrap_or(0);
            _ = writeln!(self.text, "{}s:", headings[0]);
            for row in &rows {
                _ = write!(self.text, "  {:width$}  ", row[0].replace('`', ""));
                let details = row[2..]
                    .iter()
                    .filter(|cell| !cell.is_empty())
                    .cloned()
                    .collect::<Vec<_>>()
                    .join("; ");
                self.wrapped(
                    &if details.is_empty() {
                        row[1].clone()
                    } else {
                        format!("{} ({details})", row[1])
                    },
                    width + 4,
                );
            }
        }
        self.text.push('\n');
    }

    fn index(&mut self) {
        self.heading(1, "Kinds of block");
        let name = |name: &str| {
            if self.is_markdown {
                format!("[`{name}`]({name}.md)")
            } else {
                name.into()
            }
        };
        let rows = machines::ALL
            .iter()
            .map(|machine| vec![name(machine.kind.name), label(machine.kind.summary).into()])
            .collect();
        self.table(&["Kind", "What it does"], rows);
        self.paragraph("`mechc explain KIND` prints a kind's fields, outputs and method, and `mechc new KIND` a spec to start from.");
        self.paragraph(if self.is_markdown {
            "The [units](units.md) have a page of their own."
        } else {
            "`mechc explain units` lists the units."
        });
    }

    fn units(&mut self) {
        self.heading(1, "Units");
        self.paragraph("Units combine with `*`, `·`, `/` and powers, as in `kg*m^2` and `N/mm²`. Other spellings stand in brackets.");
        let catalogue: Vec<_> = Unit::catalogue().collect();
        let spell = |names: &[&str]| {
            if names.len() > 1 {
                format!("`{}` ({})", names[0], quoted(&names[1..], "or"))
            } else {
                format!("`{}`", names[0])
            }
        };
        let row = |group: &[(&[&str], crate::units::Dimension)]| {
            vec![
                group[0].1.describe().to_string(),
                group
                    .iter()
                    .map(|(names, _)| spell(names))
                    .collect::<Vec<_>>()
                    .join(", "),
            ]
        };
        self.table(
            &["Measure", "Units"],
            catalogue.chunk_by(|a, b| a.1 == b.1).map(row).collect(),
        );
    }

    fn machine(&mut self, machine: &Machine) {
        self.heading(1, machine.kind.name);
        self.kind(&machine.kind, "", &mut Vec::new());
        if !machine.method.is_empty() {
            self.heading(2, "Method");
            machine
                .method
                .iter()
                .for_each(|paragraph| self.paragraph(paragraph));
            self.heading(2, "Assumptions and limits");
            self.paragraph(machine.assumptions);
        }
        if !machine.literature.is_empty() {
            self.heading(2, "Literature");
            machine
                .literature
                .iter()
                .for_each(|work| self.paragraph(work));
        }
        if self.is_markdown {
            self.heading(2, "Example");
            _ = write!(
                self.text,
                "`mechc new {}` prints this spec.\n\n```mech\n{}```\n",
                machine.kind.name, machine.starter
            );
        }
    }

    /// `seen` holds the kinds already described, which several parts may share.
    fn kind(&mut self, kind: &Kind, count: &str, seen: &mut Vec<*const Kind>) {
        if seen.contains(&std::ptr::from_ref(kind)) {
            return self.paragraph(&format!("As above. {count}"));
        }
        seen.push(kind);
        self.paragraph(format!("{}. {count}", kind.summary).trim_end());
        self.table(
            &["Field", "Meaning", "Takes", "If left out"],
            kind.fields.iter().map(field_row).collect(),
        );
        self.table(
            &["Output", "Meaning", "Is"],
            kind.outputs.iter().map(output_row).collect(),
        );
        for nested in kind.nested {
            let name = nested.kind.name;
            self.heading(2, &format!("{name} in {}", kind.name));
            let count = match nested.count {
                Count::One => format!("Exactly one, as `{name} {{ … }}`."),
                Count::Optional => format!("At most one, as `{name} {{ … }}`."),
                Count::Named => format!("Any number, as `{name} NAME {{ … }}`."),
                Count::Any => format!("Any number, as `{name} {{ … }}`, with a name or without."),
            };
            self.kind(nested.kind, &count, seen);
        }
    }
}

fn field_row(field: &Field) -> Vec<String> {
    let range = if field.valid == Valid::ANY {
        String::new()
    } else {
        format!(", {}", field.valid.describe(field.measure))
    };
    let absent = match field.absent {
        Absent::Error => "required".into(),
        Absent::Allowed => "optional".into(),
        Absent::Number(0.0) => "default 0".into(),
        Absent::Number(value) => format!("default {}", field.measure.exactly(value)),
        Absent::Bool(truth) => format!("default `{truth}`"),
        Absent::Choice(word) => format!("default `{word}`"),
    };
    vec![
        format!("`{}`", field.name),
        field.help.into(),
        format!("{}{range}", field::describe(field)),
        absent,
    ]
}

fn output_row(output: &Output) -> Vec<String> {
    let quantity = output
        .alternative
        .map_or(output.measure.name.into(), |other| {
            format!("{} or {}", output.measure.name, other.name)
        });
    let shape = match output.shape {
        Shape::Curve => format!("{quantity}, as a curve"),
        Shape::List => format!("a list, each {quantity}"),
        Shape::Custom(description) => description.into(),
        _ => quantity,
    };
    vec![format!("`{}`", output.name), output.help.into(), shape]
}
