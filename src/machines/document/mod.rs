//! `document`: what identifies the report and its drawings.

use crate::diagnostic::Fallible;
use crate::drawing::Document;
use crate::eval::kind::{NoOutput, Solution, Text, View, kind, solver};
use crate::eval::schema::{Field, Machine};
use crate::eval::{Context, Reading};
use crate::report::Section;

kind! {
    name: "document",
    summary: "The title block of the report and of its drawings",
    fields: DocumentBlock {
        title: Option<Text> = Field::plain("Title. Without it, the spec's name serves"),
        author: Option<Text> = Field::plain("Who prepared it"),
        number: Option<Text> = Field::plain(
            "Document number. It stands on every page, and starts each drawing's number",
        ),
        revision: Option<Text> = Field::plain("Revision"),
        date: Option<Text> = Field::plain(
            "Date, as it is to be printed. The compiler reads no clock",
        ),
    },
}

pub static MACHINE: Machine = Machine {
    kind: DocumentBlock::KIND,
    method: &[],
    assumptions: "",
    literature: &[],
    starter: include_str!("starter.mech"),
    solve: solver::<TitleBlock>,
};

struct TitleBlock;

impl Solution for TitleBlock {
    type Block<'a> = DocumentBlock<'a>;

    fn solve(_: DocumentBlock, _: &mut Context) -> Fallible<Self> {
        Ok(Self)
    }

    fn output(&self, _: DocumentBlock, output: NoOutput) -> Reading {
        match output {}
    }

    fn report(&self, block: DocumentBlock, section: &mut Section) {
        let or_blank = |text: Option<&str>| text.unwrap_or_default().to_owned();
        section.document = Some(Document {
            title: or_blank(block.title()),
            author: or_blank(block.author()),
            number: or_blank(block.number()),
            revision: or_blank(block.revision()),
            date: or_blank(block.date()),
        });
    }
}
