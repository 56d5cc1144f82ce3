//! Running text.

use super::math::Math;
use crate::phrase::Phrase;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Text(pub Vec<Run>);

/// A stretch of text in one style.
#[derive(Debug, Clone, PartialEq)]
pub enum Run {
    Plain(Phrase),
    Strong(Phrase),
    /// Less important, such as the remark that a value is a default.
    Quiet(Phrase),
    /// As it stands in a spec.
    Code(Phrase),
    Math(Math),
    /// The compiler's own words, with formulas in backticks.
    Prose(Phrase),
    /// An error or a warning, with code in backticks.
    Message(Phrase),
}

impl Text {
    /// The compiler's own words, with formulas in backticks.
    pub fn prose(words: impl Into<Phrase>) -> Self {
        let words = words.into();
        if words.is_empty() {
            Self::default()
        } else {
            Run::Prose(words).into()
        }
    }

    /// An error or a warning, with code in backticks.
    pub fn message(words: impl Into<Phrase>) -> Self {
        Run::Message(words.into()).into()
    }

    /// A name or an expression, as it stands in a spec.
    pub fn code(code: impl Into<String>) -> Self {
        Run::Code(Phrase::verbatim(code)).into()
    }

    /// With more text after it. An empty remark is left out.
    pub fn then(mut self, more: impl Into<Self>) -> Self {
        for run in more.into().0 {
            let is_empty_remark = matches!(&run, Run::Quiet(words) if words.is_empty());
            if !is_empty_remark {
                self.0.push(run);
            }
        }
        self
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

/// Plain words, in which a backtick means nothing.
impl<T: Into<Phrase>> From<T> for Text {
    fn from(words: T) -> Self {
        let words = words.into();
        if words.is_empty() {
            Self::default()
        } else {
            Run::Plain(words).into()
        }
    }
}
