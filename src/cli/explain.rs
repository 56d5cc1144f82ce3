//! `mechc explain` and the reference pages, both made from the kinds' declarations.

use super::fault::{CommandResult, fault};
use super::page::{Format, Headings, Page, Row};
use crate::eval::field;
use crate::eval::schema::{
    Absent, Count, Field, Kind, Machine, Nested, Output, Shape, Valid, label,
};
use crate::machines;
use crate::phrase::{Phrase, did_you_mean, joined, listed, phrase, quoted};
use crate::units::Unit;

const KINDS: Headings = Headings {
    title: "Kinds",
    columns: &["Kind", "What it does"],
};
const MEASURES: Headings = Headings {
    title: "Measures",
    columns: &["Measure", "Units"],
};
const FIELDS: Headings = Headings {
    title: "Fields",
    columns: &["Field", "Meaning", "Takes", "If left out"],
};
const OUTPUTS: Headings = Headings {
    title: "Outputs",
    columns: &["Output", "Meaning", "Is"],
};

/// The page about a kind or the units. Without a topic, it lists the kinds.
pub fn text(topic: Option<&str>, format: Format) -> CommandResult<String> {
    let mut page = Page::new(format);
    match topic {
        None => write_index(&mut page),
        Some("units") => write_units(&mut page),
        Some(name) => write_machine(&mut page, find_machine(name)?),
    }
    Ok(page.finish())
}

pub fn find_machine(name: &str) -> CommandResult<&'static Machine> {
    let mut all = machines::ALL.iter().copied();
    all.find(|machine| machine.kind.name == name)
        .ok_or_else(|| {
            let message = phrase!("there is no kind of block called `{name}`", name);
            fault(message, unknown_kind_hint(name))
        })
}

fn unknown_kind_hint(name: &str) -> Phrase {
    let kinds = machines::ALL.iter().map(|machine| machine.kind);
    let holds_it = |kind: &&Kind| kind.nested.iter().any(|part| part.kind.name == name);
    if let Some(holder) = kinds.clone().find(holds_it) {
        return phrase!(
            "`{name}` is a part of `{holder}`",
            name,
            holder = holder.name
        );
    }

    let names = kinds.map(|kind| kind.name);
    did_you_mean(name, names.clone())
        .unwrap_or_else(|| phrase!("the kinds are {names}", names = quoted(names, "and")))
}

fn write_index(page: &mut Page) {
    let format = page.format;
    let row = |kind: &Kind| Row {
        name: match format {
            Format::Markdown => phrase!("[`{name}`]({name}.md)", name = kind.name),
            Format::Plain => Phrase::verbatim(kind.name),
        },
        meaning: label(kind.summary).into(),
        details: Vec::new(),
    };

    page.title("Kinds of block");
    page.table(KINDS, machines::ALL.iter().map(|machine| row(machine.kind)));
    page.paragraph(
        "`mechc explain KIND` prints a kind's fields, outputs and method, and `mechc new KIND` a \
         spec to start from.",
    );
    page.paragraph(match format {
        Format::Markdown => "The [units](units.md) have a page of their own.",
        Format::Plain => "`mechc explain units` lists the units.",
    });
}

fn write_units(page: &mut Page) {
    page.title("Units");
    page.paragraph(
        "Units combine with `*`, `·`, `/` and powers, as in `kg*m^2` and `N/mm²`. Other spellings \
         stand in brackets.",
    );

    // The catalogue keeps the units of one dimension together.
    let catalogue: Vec<_> = Unit::catalogue().collect();
    let groups = catalogue.chunk_by(|(_, dimension), (_, next)| dimension == next);
    let rows = groups.map(|units| {
        let (_, dimension) = units[0];
        let names = units.iter().map(|(spellings, _)| unit_name(spellings));
        Row {
            name: dimension.describe().into(),
            meaning: joined(names, ", "),
            details: Vec::new(),
        }
    });
    page.table(MEASURES, rows);
}

/// The first spelling, with the others in brackets.
fn unit_name(spellings: &[&str]) -> Phrase {
    let name = spellings[0];
    match &spellings[1..] {
        [] => code(name),
        others => phrase!("`{name}` ({others})", name, others = quoted(others, "or")),
    }
}

fn write_machine(page: &mut Page, machine: &'static Machine) {
    let kind = &machine.kind;
    page.title(Phrase::verbatim(kind.name));
    page.paragraph(summary(kind));
    write_members(page, kind, &mut Vec::new());

    if !machine.method.is_empty() {
        page.heading("Method");
        for &paragraph in machine.method {
            page.paragraph(paragraph);
        }
        page.heading("Assumptions and limits");
        page.paragraph(machine.assumptions);
    }

    if !machine.literature.is_empty() {
        page.heading("Literature");
        for &work in machine.literature {
            page.paragraph(work);
        }
    }

    if page.format == Format::Markdown {
        page.heading("Example");
        page.paragraph(phrase!(
            "`mechc new {name}` prints this spec.",
            name = kind.name
        ));
        page.listing(machine.starter);
    }
}

/// The fields, the outputs and the parts of a kind. `described` holds the kinds of part that are
/// already on the page, since several blocks may share one.
fn write_members(page: &mut Page, kind: &Kind, described: &mut Vec<&'static Kind>) {
    page.table(FIELDS, kind.fields.iter().map(field_row));
    page.table(OUTPUTS, kind.outputs.iter().map(output_row));

    for nested in kind.nested {
        let part = nested.kind;
        let count = how_many(nested);
        page.heading(phrase!(
            "{part} in {whole}",
            part = part.name,
            whole = kind.name
        ));

        if described.iter().any(|&other| std::ptr::eq(other, part)) {
            page.paragraph(phrase!("As above. {count}", count));
        } else {
            described.push(part);
            page.paragraph(joined([summary(part), count], " "));
            write_members(page, part, described);
        }
    }
}

fn summary(kind: &Kind) -> Phrase {
    phrase!("{summary}.", summary = Phrase::from(kind.summary))
}

fn how_many(nested: &Nested) -> Phrase {
    let name = nested.kind.name;
    match nested.count {
        Count::One => phrase!("Exactly one, as `{name} {{ … }}`.", name),
        Count::Optional => phrase!("At most one, as `{name} {{ … }}`.", name),
        Count::Named => phrase!("Any number, as `{name} NAME {{ … }}`.", name),
        Count::Any => phrase!(
            "Any number, as `{name} {{ … }}`, with a name or without.",
            name
        ),
    }
}

fn field_row(field: &Field) -> Row {
    let mut takes = vec![field::describe(field)];
    if field.valid != Valid::ANY {
        takes.push(field.valid.describe(field.measure));
    }

    let if_left_out = match field.absent {
        Absent::Error => "required".into(),
        Absent::Allowed => "optional".into(),
        Absent::Number(0.0) => "default 0".into(),
        Absent::Number(value) => phrase!("default {value}", value = field.measure.exactly(value)),
        Absent::Bool(truth) => phrase!("default `{word}`", word = truth.to_string()),
        Absent::Choice(word) => phrase!("default `{word}`", word),
    };
    Row {
        name: code(field.name),
        meaning: field.help.into(),
        details: vec![joined(takes, ", "), if_left_out],
    }
}

fn output_row(output: &Output) -> Row {
    let measures = [output.measure].into_iter().chain(output.alternative);
    let quantity = listed(measures.map(|measure| Phrase::from(measure.name)), "or");
    let shape = match output.shape {
        Shape::Curve => phrase!("{quantity}, as a curve", quantity),
        Shape::List => phrase!("a list, each {quantity}", quantity),
        Shape::Custom(description) => description.into(),
        _ => quantity,
    };
    Row {
        name: code(output.name),
        meaning: output.help.into(),
        details: vec![shape],
    }
}

fn code(name: &str) -> Phrase {
    phrase!("`{name}`", name)
}
