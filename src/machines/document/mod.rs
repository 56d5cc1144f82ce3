//! `document`: what identifies the report and its drawings.

use crate::drawing::Document;
use crate::eval::schema::{Field, Kind, Machine, Shape};
use crate::eval::{Block, Reading, Solved};
use crate::report::Section;

pub static MACHINE: Machine = Machine {
    kind: Kind::new(
        "document",
        "The title block of the report and of its drawings",
        &[
            text("title", "Title. Without it, the spec's name serves"),
            text("author", "Who prepared it"),
            text("number", "Document number. It stands on every page, and starts each drawing's number"),
            text("revision", "Revision"),
            text("date", "Date, as it is to be printed. The compiler reads no clock"),
        ],
    ),
    method: &[],
    assumptions: "",
    literature: &[],
    starter: include_str!("starter.mech"),
    solve: |_, _| Ok(Box::new(TitleBlock)),
};

const fn text(name: &'static str, help: &'static str) -> Field {
    Field::of(name, Shape::Text, help).optional()
}

struct TitleBlock;

impl Solved for TitleBlock {
    fn output(&self, _: &Block, _: &Block, _: &str) -> Option<Reading> {
        None
    }

    fn report(&self, block: &Block, section: &mut Section) {
        let text = |field| block.text(field).unwrap_or_default().to_owned();
        let [title, author, number, revision, date] = ["title", "author", "number", "revision", "date"].map(text);
        section.document = Some(Document { title, author, number, revision, date });
    }
}
