//! Words and running text.

use super::math;
use crate::phrase::Phrase;
use crate::render::text::{Piece, on_paper, pieces};
use crate::report::Text;

/// On one line, and with the spaces and the minus sign of a keyboard, so that it can be searched.
pub fn typed(printed: &str) -> String {
    printed
        .replace(['\u{a0}', '\n'], " ")
        .replace('\u{202f}', "")
        .replace('−', "-")
}

pub fn words(phrase: &Phrase) -> String {
    typed(&on_paper(phrase))
}

pub fn write(text: &Text) -> String {
    write_pieces(&pieces(text))
}

/// Formulas and code stand in backticks.
pub fn write_pieces(pieces: &[Piece]) -> String {
    let write_piece = |piece: &Piece| match piece {
        Piece::Plain(words) | Piece::Strong(words) | Piece::Quiet(words) => typed(words),
        Piece::Code(code) => format!("`{}`", typed(code)),
        Piece::Math(formula) => format!("`{}`", math::write(formula)),
    };
    pieces.iter().map(write_piece).collect()
}
