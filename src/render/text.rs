//! Running text as it is set on paper.

use crate::phrase::{Medium, Phrase};
use crate::report::{Math, Run, Text};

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

/// With its numbers as a spec spells them, which is how a terminal and the data files show them.
pub fn as_spelled(phrase: &Phrase) -> String {
    phrase.render(Medium::Terminal)
}

pub fn pieces(text: &Text) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for run in &text.0 {
        match run {
            Run::Plain(words) => {
                // The unit of a plain number comes out as nothing.
                let words = on_paper(words);
                if !words.is_empty() {
                    pieces.push(Piece::Plain(words));
                }
            }
            Run::Strong(words) => pieces.push(Piece::Strong(on_paper(words))),
            Run::Quiet(words) => pieces.push(Piece::Quiet(on_paper(words))),
            Run::Code(code) => pieces.push(Piece::Code(as_spelled(code))),
            Run::Math(formula) => pieces.push(Piece::Math(formula.clone())),
            Run::Prose(words) => {
                let as_formula = |quoted: &str| Piece::Math(Math::parse(quoted));
                pieces.extend(split_at_backticks(words, as_formula));
            }
            Run::Message(words) => {
                let as_code = |quoted: &str| Piece::Code(quoted.into());
                pieces.extend(split_at_backticks(words, as_code));
            }
        }
    }
    pieces
}

/// What stands in backticks is spelled as in a spec, and the rest as on paper.
fn split_at_backticks(words: &Phrase, quoted: impl Fn(&str) -> Piece) -> Vec<Piece> {
    let printed = on_paper(words);
    let spelled = as_spelled(words);
    let stretches = printed.split('`').zip(spelled.split('`'));

    let mut pieces = Vec::new();
    for (index, (printed, spelled)) in stretches.enumerate() {
        if printed.is_empty() {
            continue;
        }
        let is_quoted = index % 2 == 1;
        pieces.push(if is_quoted {
            quoted(spelled)
        } else {
            Piece::Plain(printed.into())
        });
    }
    pieces
}
