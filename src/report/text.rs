//! Running text.

use super::Math;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Text(pub Vec<Run>);

#[derive(Debug, Clone, PartialEq)]
pub enum Run {
    Plain(String),
    Strong(String),
    /// Less important, such as the remark that a value is a default.
    Quiet(String),
    /// As it stands in a spec.
    Code(String),
    Math(Math),
}

impl Text {
    /// The compiler's own words, with formulas in backticks.
    pub fn prose(text: &str) -> Self {
        Self::alternating(text, |formula| Run::Math(Math::parse(formula)))
    }

    /// A message, with code in backticks.
    pub fn message(text: &str) -> Self {
        Self::alternating(text, |code| Run::Code(code.into()))
    }

    fn alternating(text: &str, quoted: impl Fn(&str) -> Run) -> Self {
        let pieces = text.split('`').enumerate().filter(|(_, piece)| !piece.is_empty());
        Self(pieces.map(|(i, piece)| if i % 2 == 0 { Run::Plain(piece.into()) } else { quoted(piece) }).collect())
    }

    pub fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0.into_iter().filter(|run| *run != Run::Quiet(String::new())));
        self
    }

    /// Roughly, its characters in print.
    pub fn length(&self) -> usize {
        let length = |run: &Run| match run {
            Run::Plain(words) | Run::Strong(words) | Run::Quiet(words) | Run::Code(words) => words.chars().count(),
            Run::Math(_) => 6,
        };
        self.0.iter().map(length).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl From<Run> for Text {
    fn from(run: Run) -> Self {
        Self(vec![run])
    }
}

impl From<Math> for Text {
    fn from(math: Math) -> Self {
        Run::Math(math).into()
    }
}

/// Words that stay as they are.
impl From<String> for Text {
    fn from(text: String) -> Self {
        if text.is_empty() { Self::default() } else { Run::Plain(text).into() }
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}
