//! Running text as it is set on paper.

use crate::phrase::{Medium, Phrase};
use crate::report::{Cell, Column, Math, Run, Text};

/// The characters that a formula and a number are each taken to be wide.
const FORMULA_LENGTH: usize = 6;
const NUMBER_LENGTH: usize = 7;

/// A stretch of text in one type.
#[derive(Debug, Clone, PartialEq)]
pub enum Piece {
    Plain(String),
    Strong(String),
    Quiet(String),
    Code(String),
    Math(Math),
}

pub fn on_paper(phrase: &Phrase) -> String {
    phrase.render(Medium::Paper)
}

pub fn pieces(text: &Text) -> Vec<Piece> {
    let pieces_of = |run: &Run| match run {
        Run::Plain(words) => vec![Piece::Plain(on_paper(words))],
        Run::Strong(words) => vec![Piece::Strong(on_paper(words))],
        Run::Quiet(words) => vec![Piece::Quiet(on_paper(words))],
        Run::Code(code) => vec![Piece::Code(code.render(Medium::Terminal))],
        Run::Math(formula) => vec![Piece::Math(formula.clone())],
        Run::Prose(words) => split_at_backticks(words, |formula| Piece::Math(Math::parse(formula))),
        Run::Message(words) => split_at_backticks(words, |code| Piece::Code(code.into())),
    };
    text.0.iter().flat_map(pieces_of).collect()
}

/// What stands in backticks is spelled as in a spec, and the rest as on paper.
fn split_at_backticks(words: &Phrase, quoted: impl Fn(&str) -> Piece) -> Vec<Piece> {
    let printed = on_paper(words);
    let spelled = words.render(Medium::Terminal);
    let stretches = printed.split('`').zip(spelled.split('`')).enumerate();
    stretches
        .filter(|(_, (printed, _))| !printed.is_empty())
        .map(|(index, (printed, spelled))| {
            if index % 2 == 0 {
                Piece::Plain(printed.into())
            } else {
                quoted(spelled)
            }
        })
        .collect()
}

/// Roughly, the characters in the longest cell of a column.
pub fn column_length(column: &Column) -> usize {
    let piece_length = |piece: &Piece| match piece {
        Piece::Plain(words) | Piece::Strong(words) | Piece::Quiet(words) | Piece::Code(words) => {
            words.chars().count()
        }
        Piece::Math(_) => FORMULA_LENGTH,
    };
    let cell_length = |cell: &Cell| match cell {
        Cell::Text(text) => pieces(text).iter().map(piece_length).sum(),
        _ => NUMBER_LENGTH,
    };
    column.cells.iter().map(cell_length).max().unwrap_or(0)
}

/// Whether a column has text with spaces to break at.
pub fn can_wrap(column: &Column) -> bool {
    let has_space = |piece: &Piece| matches!(piece, Piece::Plain(words) | Piece::Code(words) if words.contains(' '));
    column
        .cells
        .iter()
        .any(|cell| matches!(cell, Cell::Text(text) if pieces(text).iter().any(has_space)))
}
