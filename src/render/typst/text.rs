//! Running text to Typst.

use super::literal::string;
use super::math;
use crate::render::text::{Piece, pieces};
use crate::report::Text;

/// A word of code with more bytes may not fit a line. A SHA-256 digest just stays whole.
const LONGEST_WORD: usize = 64;

/// Where a longer word of code may break: after one of these.
const CODE_BREAKS: [char; 7] = ['+', '-', '*', '/', ',', '.', '_'];
const ZERO_WIDTH_SPACE: &str = "\u{200b}";

pub fn write(text: &Text) -> String {
    write_pieces(&pieces(text))
}

/// An expression that gives the text, which is `none` for an empty one.
pub fn write_pieces(pieces: &[Piece]) -> String {
    if pieces.is_empty() {
        return "none".into();
    }
    let written: Vec<String> = pieces.iter().map(write_piece).collect();
    written.join(" + ")
}

fn write_piece(piece: &Piece) -> String {
    match piece {
        Piece::Plain(words) => string(words),
        Piece::Strong(words) => format!("strong({})", string(words)),
        Piece::Quiet(words) => format!("quiet({})", string(words)),
        Piece::Code(code) => format!("code({})", string(&breakable(code))),
        Piece::Math(formula) => format!("${}$", math::write(formula)),
    }
}

/// Long code without spaces needs places to break.
fn breakable(code: &str) -> String {
    if code.split(' ').all(|word| word.len() <= LONGEST_WORD) {
        return code.into();
    }
    let stretches: Vec<&str> = code.split_inclusive(CODE_BREAKS).collect();
    stretches.join(ZERO_WIDTH_SPACE)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::phrase::phrase;
    use crate::report::Run;
    use crate::units::measure::NUMBER;

    #[test]
    fn backticks_hold_formulas_in_prose_and_code_in_messages() {
        let words = phrase!("`x = {x}` gives {x}", x = NUMBER.of(-2.0));
        assert_eq!(
            write(&Text::message(words)),
            r#"code("x = -2") + " gives −2""#
        );
        assert_eq!(write(&Text::prose("With `a^2`")), r#""With " + $a^(2)$"#);
        assert_eq!(write(&"With `a^2`".into()), r#""With `a^2`""#);
    }

    #[test]
    fn runs_keep_their_styles() {
        let text = Text::from(Run::Strong("R1".into())).then(Run::Quiet(" (binding)".into()));
        assert_eq!(write(&text), r#"strong("R1") + quiet(" (binding)")"#);
        assert_eq!(write(&Text::default()), "none");
    }
}
