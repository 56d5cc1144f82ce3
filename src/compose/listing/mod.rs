//! Tables of the fields or the outputs of a block and of its parts.

mod line;
mod siblings;

pub use line::{Line, Source};

use super::cells::with_values;
use crate::eval::Block;
use crate::phrase::{Phrase, phrase};
use crate::report::{Run, Table, Text};
use line::with_descriptions;
use siblings::Sibling;

/// The first table lists the block, and each part that is the only one of its kind. Where it has
/// several parts of one kind, such as the segments of a cam, further tables compare those.
///
/// Each caption starts with the `subject`, such as "Inputs".
pub fn tables(
    subject: &'static str,
    block: &Block,
    lines_of: &dyn Fn(&Block) -> Vec<Line>,
) -> Vec<Table> {
    let mut listing = Listing {
        subject: subject.into(),
        lines_of,
        singles: Vec::new(),
        tables_of_siblings: Vec::new(),
    };
    listing.add(block, Phrase::default());

    let caption = phrase!(
        "{subject} of “{name}”",
        subject = listing.subject,
        name = block.name
    );
    let mut tables = vec![table_of_singles(caption, &listing.singles)];
    tables.extend(listing.tables_of_siblings);
    tables
}

struct Listing<'a> {
    subject: Phrase,
    lines_of: &'a dyn Fn(&Block) -> Vec<Line>,
    singles: Vec<Single>,
    tables_of_siblings: Vec<Table>,
}

/// A block that has no sibling of its kind.
struct Single {
    /// Empty for the top-level block.
    title: Phrase,
    lines: Vec<Line>,
}

impl Listing<'_> {
    /// Adds a block and all that it holds.
    fn add(&mut self, block: &Block, title: Phrase) {
        self.singles.push(Single {
            title: title.clone(),
            lines: (self.lines_of)(block),
        });

        for nested in block.kind.nested {
            let parts = block.nested.iter().filter(|part| part.is(nested.kind));
            match parts.collect::<Vec<_>>()[..] {
                [only] => self.add(only, title_within(&title, only)),
                ref parts => self.add_siblings(parts, &title),
            }
        }
    }

    /// Adds parts of one kind, and all that they hold.
    fn add_siblings(&mut self, parts: &[&Block], outer_title: &Phrase) {
        let mut siblings = Vec::new();
        for &part in parts {
            let lines = (self.lines_of)(part);
            if !lines.is_empty() {
                siblings.push(Sibling { part, lines });
            }
        }
        let tables = siblings::tables(&self.subject, &siblings);
        self.tables_of_siblings.extend(tables);

        for part in parts {
            let title = title_within(outer_title, part);
            for inner in &part.nested {
                self.add(inner, phrase!("{title}, {name}", title, name = inner.name));
            }
        }
    }
}

/// The kind and the name of a part, after the title of the block that holds it.
fn title_within(outer_title: &Phrase, part: &Block) -> Phrase {
    let own_title = if part.name.starts_with(part.kind.name) {
        Phrase::verbatim(&*part.name)
    } else {
        phrase!("{kind} {name}", kind = part.kind.name, name = part.name)
    };
    if outer_title.is_empty() {
        own_title
    } else {
        phrase!("{outer_title}, {own_title}", outer_title, own_title)
    }
}

/// A row for each line, with those of each part under its title.
fn table_of_singles(caption: Phrase, singles: &[Single]) -> Table {
    let mut table = Table::new(caption);
    let mut lines: Vec<&Line> = Vec::new();
    for single in singles {
        if !single.title.is_empty() && !single.lines.is_empty() {
            table = table.group(lines.len(), single.title.clone().capitalised());
        }
        lines.extend(&single.lines);
    }

    table = with_descriptions(table, &lines);
    table = with_values(table, lines.iter().map(|line| &line.value));
    if lines.iter().all(|line| line.source == Source::Plain) {
        return table;
    }

    let sources = lines.iter().map(|line| match &line.source {
        Source::Plain => Text::default(),
        Source::Default => Run::Quiet("default".into()).into(),
        Source::Expression(expression) => Text::code(expression),
    });
    table.words("From", sources)
}
