//! Makes the leaves of the tree from the grammar's pairs: spans, words, strings and units.

use super::grammar::{Pair, Rule, last_part};
use super::tree::{UnitText, Word};
use crate::diagnostic::{Diagnostic, Fallible, SourceId, Span};
use crate::phrase::phrase;
use crate::units::Unit;

/// Builds trees from the pairs of one statement or member.
#[derive(Clone, Copy)]
pub struct Builder {
    source: SourceId,
    /// Where the parsed text starts in the source.
    offset: usize,
    /// How many operators the expressions around the current one have.
    pub operators: usize,
}

impl Builder {
    pub fn new(source: SourceId, offset: usize) -> Self {
        Self {
            source,
            offset,
            operators: 0,
        }
    }

    /// The place of a pair, up to its last token: pest includes the blanks before an optional part
    /// that is absent.
    pub fn span(self, pair: &Pair) -> Span {
        let start = self.offset + pair.as_span().start();
        let end = match last_part(pair) {
            Some(last) => self.span(&last).range().end,
            None => self.offset + pair.as_span().end(),
        };
        Span::new(self.source, start, end)
    }

    pub fn word(self, pair: &Pair) -> Word {
        Word {
            text: pair.as_str().into(),
            span: self.span(pair),
        }
    }

    /// The content of a string literal.
    pub fn string(self, pair: &Pair) -> Fallible<Word> {
        let span = self.span(pair);
        let quoted = pair.as_str();
        let mut characters = quoted[1..quoted.len() - 1].chars();

        let mut text = String::new();
        while let Some(character) = characters.next() {
            if character == '\\'
                && let Some(escaped) = characters.next()
            {
                text.push(unescape(escaped, span)?);
            } else {
                text.push(character);
            }
        }
        Ok(Word { text, span })
    }

    /// The unit that a pair ends in, if it has one.
    pub fn unit(self, pair: &Pair) -> Option<UnitText> {
        let unit = last_part(pair).filter(|last| last.as_rule() == Rule::unit)?;
        Some(UnitText {
            unit: Unit::parse(&unit.as_str().replace('–', "-")),
            span: self.span(&unit),
        })
    }
}

/// What a character stands for after a backslash, in the string at `span`.
fn unescape(escaped: char, span: Span) -> Fallible<char> {
    match escaped {
        'n' => Ok('\n'),
        '"' | '\\' => Ok(escaped),
        _ => {
            let message = phrase!("`\\{escaped}` is not an escape", escaped);
            let hint =
                r#"a string knows `\"`, `\\` and `\n`; in a path, write `/` between folders"#;
            Err(Diagnostic::error(span, message).hint(hint).into())
        }
    }
}
