//! Errors and warnings, and the source texts that they point into.

use std::path::{Path, PathBuf};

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
        Self { source, start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.source == inner.source && self.start <= inner.start && inner.end <= self.end
    }

    pub fn range(self) -> std::ops::Range<usize> {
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
    pub fn add(&mut self, path: &Path, text: String) -> SourceId {
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(i, _)| i + 1)).collect();
        self.0.push(Source { path: path.to_owned(), text, line_starts });
        SourceId(self.0.len() as u32 - 1)
    }

    pub fn get(&self, id: SourceId) -> &Source {
        &self.0[id.0 as usize]
    }

    /// The source text of a span, on one line and without comments.
    pub fn excerpt(&self, span: Span) -> String {
        let lines = self.get(span.source).text[span.range()].lines();
        let code = lines.map(|line| if line.contains('"') { line } else { line.split('#').next().unwrap_or(line) });
        code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    }

    /// The line on which a span starts, from 1.
    pub fn line(&self, span: Span) -> usize {
        self.get(span.source).line_starts.partition_point(|&start| start <= span.start as usize)
    }

    /// The character in its line at which a span starts, from 1.
    pub fn column(&self, span: Span) -> usize {
        self.get(span.source).text[self.line_start(span.source, self.line(span))..span.start as usize].chars().count()
            + 1
    }

    /// A source's path from the folder of the spec, which is the same wherever the spec is compiled from.
    pub fn name(&self, id: SourceId) -> String {
        let (path, folder) = (&self.get(id).path, self.0[0].path.parent().unwrap_or(Path::new("")));
        path.strip_prefix(folder).unwrap_or(path).to_string_lossy().replace('\\', "/")
    }

    pub fn all(&self) -> impl Iterator<Item = (SourceId, &Source)> {
        (0..).map(SourceId).zip(&self.0)
    }

    /// The byte at which a line starts, or the end of the text past the last line.
    pub fn line_start(&self, id: SourceId, line: usize) -> usize {
        let source = self.get(id);
        source.line_starts.get(line.saturating_sub(1)).copied().unwrap_or(source.text.len())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// Something that the user should know about the spec.
#[derive(Debug, Clone, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// What is wrong, in lower case.
    pub message: String,
    pub span: Option<Span>,
    /// What to do about it.
    pub hint: Option<String>,
    /// Remarks on the main place or on others that are involved.
    pub labels: Vec<(Span, String)>,
}

impl Diagnostic {
    pub fn error(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), span: span.into(), hint: None, labels: Vec::new() }
    }

    pub fn warning(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// Replaces the hint if there is a better one.
    pub fn maybe_hint(self, hint: Option<String>) -> Self {
        Self { hint: hint.or(self.hint), ..self }
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Why something has no value. It is empty when the cause was reported elsewhere, so that one fault gives one error.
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
pub fn both<A, B>(a: Fallible<A>, b: Fallible<B>) -> Fallible<(A, B)> {
    match (a, b) {
        (Ok(a), Ok(b)) => Ok((a, b)),
        (a, b) => Err(Failure(a.err().into_iter().chain(b.err()).flat_map(|failure| failure.0).collect())),
    }
}

/// A "did you mean" hint, if a candidate is close to the word.
pub fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let (written, word) = (word, word.to_lowercase());
    let length = word.chars().count();
    let distance = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let is_part = |whole: &str, part: &str| part.len() > 2 && whole.split('_').any(|piece| piece == part);
        let edits =
            if candidate.len().abs_diff(word.len()) > 8 { usize::MAX } else { strsim::osa_distance(&word, &candidate) };
        if edits <= (length + 1) / 3 {
            Some(edits)
        } else {
            (is_part(&candidate, &word) || is_part(&word, &candidate)).then_some(length)
        }
    };
    let close = candidates.into_iter().filter_map(|candidate| Some((distance(candidate)?, candidate)));
    // The start and the case settle a tie, as between `Nm`, `nm` and `in` for `Nn`.
    let likeness =
        |candidate: &str| (candidate.chars().next() != written.chars().next(), candidate.len().abs_diff(written.len()));
    let best = close.min_by_key(|&(distance, candidate)| (distance, likeness(candidate)));
    best.map(|(_, candidate)| format!("did you mean `{candidate}`?"))
}

/// Names in backticks, as in "`a`, `b` and `c`".
pub fn quoted<S: AsRef<str>>(names: impl IntoIterator<Item = S>, conjunction: &str) -> String {
    listed(names.into_iter().map(|name| format!("`{}`", name.as_ref())), conjunction)
}

/// Phrases joined as in "a, b and c". A long list is cut short.
pub fn listed(phrases: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    const MOST: usize = 30;
    let mut phrases: Vec<String> = phrases.into_iter().collect();
    if phrases.len() > MOST {
        let more = format!("{} more", phrases.len() - MOST + 1);
        phrases.splice(MOST - 1.., [more]);
    }
    match phrases.split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}

/// A count with its noun, as in "1 wheel" and "2 wheels".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The text with a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
