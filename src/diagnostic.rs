//! Errors and warnings, and the source texts that they point into.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::phrase::Phrase;

/// Identifies a text in [`Sources`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub struct SourceId(u32);

/// A stretch of bytes in a source.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub struct Span {
    pub source: SourceId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(source: SourceId, start: usize, end: usize) -> Self {
        Self {
            source,
            start: start as u32,
            end: end as u32,
        }
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Span) -> Span {
        Span {
            end: last.end,
            ..self
        }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.source == inner.source && self.start <= inner.start && inner.end <= self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The text of a spec, an import or a `--set` argument.
#[derive(Debug)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
    line_starts: Vec<usize>,
}

/// All the texts of one compilation.
#[derive(Debug, Default)]
pub struct Sources(Vec<Source>);

impl Sources {
    /// The first that is added is the spec itself.
    pub fn add(&mut self, path: &Path, text: String) -> SourceId {
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(line_end, _)| line_end + 1));

        let id = SourceId(self.0.len() as u32);
        self.0.push(Source {
            path: path.to_owned(),
            text,
            line_starts,
        });
        id
    }

    pub fn get(&self, id: SourceId) -> &Source {
        &self.0[id.0 as usize]
    }

    pub fn all(&self) -> impl Iterator<Item = (SourceId, &Source)> {
        (0..).map(SourceId).zip(&self.0)
    }

    /// A source's path from the folder of the spec, which is the same wherever the spec is compiled
    /// from.
    pub fn name(&self, id: SourceId) -> String {
        let spec = &self.0[0];
        let folder = spec.path.parent().unwrap_or(Path::new(""));

        let path = &self.get(id).path;
        let from_folder = path.strip_prefix(folder).unwrap_or(path);
        from_folder.to_string_lossy().replace('\\', "/")
    }

    /// The source text of a span, on one line. Comments are dropped, except in a line with a `"`.
    pub fn excerpt(&self, span: Span) -> String {
        let mut words = Vec::new();
        for line in self.get(span.source).text[span.range()].lines() {
            // In a line with a string, the `#` may be part of that.
            let code = match line.split_once('#') {
                Some((code, _)) if !line.contains('"') => code,
                _ => line,
            };
            words.extend(code.split_whitespace());
        }
        words.join(" ")
    }

    /// The line on which a span starts, from 1.
    pub fn line(&self, span: Span) -> usize {
        let line_starts = &self.get(span.source).line_starts;
        line_starts.partition_point(|&start| start <= span.start as usize)
    }

    /// The character in its line at which a span starts, from 1.
    pub fn column(&self, span: Span) -> usize {
        let line_start = self.line_start(span.source, self.line(span));
        let before = &self.get(span.source).text[line_start..span.start as usize];
        before.chars().count() + 1
    }

    /// The byte at which a line starts, or the end of the text past the last line.
    pub fn line_start(&self, id: SourceId, line: usize) -> usize {
        let source = self.get(id);
        let start = source.line_starts.get(line.saturating_sub(1));
        start.copied().unwrap_or(source.text.len())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// What other code needs to know of a message, since none may read its text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    General,
    /// A warning that calls the text at its span "this". A terminal underlines that text, and the
    /// report quotes it.
    MarkedText,
    /// An error for a value of the wrong dimension or type, which a misread unit may have caused.
    Mismatch,
}

/// Something that the user should know about the spec.
#[derive(Debug, Clone, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// What is wrong, in lower case.
    pub message: Phrase,
    pub span: Option<Span>,
    /// What to do about it.
    pub hint: Option<Phrase>,
    /// Remarks on the main place or on others that are involved.
    pub labels: Vec<(Span, Phrase)>,
    pub topic: Topic,
}

impl Diagnostic {
    pub fn error(span: impl Into<Option<Span>>, message: impl Into<Phrase>) -> Self {
        let message: Phrase = message.into();
        Self {
            severity: Severity::Error,
            message,
            span: span.into(),
            hint: None,
            labels: Vec::new(),
            topic: Topic::General,
        }
    }

    pub fn warning(span: impl Into<Option<Span>>, message: impl Into<Phrase>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(span, message)
        }
    }

    pub fn hint(self, hint: impl Into<Phrase>) -> Self {
        Self {
            hint: Some(hint.into()),
            ..self
        }
    }

    /// Replaces the hint if there is a better one.
    pub fn maybe_hint(self, hint: Option<impl Into<Phrase>>) -> Self {
        Self {
            hint: hint.map(Into::into).or(self.hint),
            ..self
        }
    }

    pub fn label(mut self, span: Span, text: impl Into<Phrase>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn about(self, topic: Topic) -> Self {
        Self { topic, ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Why something has no value. It is empty when the cause was reported elsewhere, so that one fault
/// gives one error.
#[derive(Debug, Clone, Default)]
pub struct Failure(pub Vec<Diagnostic>);

pub type Fallible<T> = Result<T, Failure>;

impl Failure {
    /// A failure that only follows from another.
    pub fn upstream() -> Self {
        Self::default()
    }

    pub fn push(&mut self, error: Diagnostic) {
        self.0.push(error);
    }

    /// Succeeds if no error was collected.
    pub fn check(self) -> Fallible<()> {
        if self.0.is_empty() { Ok(()) } else { Err(self) }
    }

    /// Rewrites each error.
    pub fn map(self, change: impl FnMut(Diagnostic) -> Diagnostic) -> Self {
        Self(self.0.into_iter().map(change).collect())
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self(vec![error])
    }
}

/// All the values, or all the errors: unlike `collect`, it goes on after the first.
pub fn gather<T>(results: impl IntoIterator<Item = Fallible<T>>) -> Fallible<Vec<T>> {
    let mut values = Vec::new();
    let mut failure: Option<Failure> = None;
    for result in results {
        match result {
            Ok(value) => values.push(value),
            Err(more) => failure.get_or_insert_default().0.extend(more.0),
        }
    }
    failure.map_or(Ok(values), Err)
}

/// Both values, or the errors of both.
pub fn both<A, B>(first: Fallible<A>, second: Fallible<B>) -> Fallible<(A, B)> {
    match (first, second) {
        (Ok(first), Ok(second)) => Ok((first, second)),
        (Err(failure), Ok(_)) | (Ok(_), Err(failure)) => Err(failure),
        (Err(mut failure), Err(more)) => {
            failure.0.extend(more.0);
            Err(failure)
        }
    }
}
