//! Errors and warnings as a terminal shows them.

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, NamedSource};

use crate::diagnostic::{Diagnostic, Sources, Span};

/// A place in a line longer than this is given by its numbers alone.
const LONGEST_LINE: usize = 600;
/// Lines of one place that are shown.
const LINES: usize = 8;

/// Without the characters that would steer a terminal, and at the same length in bytes.
pub fn printable(text: &str) -> String {
    let mut clean = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' | '\t' => clean.push(character),
            _ if character.is_control() => {
                clean.extend(std::iter::repeat_n('?', character.len_utf8()))
            }
            _ => clean.push(character),
        }
    }
    clean
}

pub fn show(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let severity = if diagnostic.is_error() {
        miette::Severity::Error
    } else {
        miette::Severity::Warning
    };
    let word = if diagnostic.is_error() {
        "error"
    } else {
        "warning"
    };
    let mut message = MietteDiagnostic::new(format!(
        "{word}: {}",
        printable(&diagnostic.message.to_string())
    ))
    .with_severity(severity);
    message.help = diagnostic
        .hint
        .as_ref()
        .map(|hint| printable(&hint.to_string()));
    let mut code = None;
    if let Some(span) = diagnostic.span {
        let source = sources.get(span.source);
        let (path, line) = (
            printable(&source.path.to_string_lossy()),
            sources.line(span),
        );
        let is_short = |span: Span| {
            let first = sources.line(span).saturating_sub(1);
            (first..first + LINES + 2).all(|line| {
                sources.line_start(span.source, line + 1) - sources.line_start(span.source, line)
                    <= LONGEST_LINE
            })
        };
        let range = |span: Span| {
            span.start as usize
                ..(span.end as usize)
                    .min(sources.line_start(span.source, sources.line(span) + LINES))
        };
        let (own, others): (Vec<_>, Vec<_>) = diagnostic
            .labels
            .iter()
            .partition(|(place, _)| *place == span);
        let (near, far): (Vec<_>, Vec<_>) = others.into_iter().partition(|(place, _)| {
            place.source == span.source && is_short(*place) && is_short(span)
        });
        for (place, text) in far {
            message.message += &format!(
                "\n{}: {}:{}",
                printable(&text.to_string()),
                printable(&sources.name(place.source)),
                sources.line(*place)
            );
        }
        if is_short(span) {
            let is_split = own.is_empty()
                && near
                    .iter()
                    .filter(|(place, _)| span.contains(*place))
                    .count()
                    > 1;
            let main = LabeledSpan::new_primary_with_span(
                own.first().map(|(_, text)| printable(&text.to_string())),
                range(span),
            );
            let near = near
                .into_iter()
                .map(|(place, text)| LabeledSpan::at(range(*place), printable(&text.to_string())));
            message.labels = Some(
                (!is_split)
                    .then_some(main)
                    .into_iter()
                    .chain(near)
                    .collect(),
            );
            code = Some(NamedSource::new(path, printable(&source.text)));
        } else {
            message.message += &format!("\nat {path}:{line}:{}", sources.column(span));
        }
    }
    let report = match code {
        Some(code) => miette::Report::new(message).with_source_code(code),
        None => miette::Report::new(message),
    };
    let theme = if colour {
        GraphicalTheme::unicode()
    } else {
        GraphicalTheme::unicode_nocolor()
    };
    let mut text = String::new();
    _ = GraphicalReportHandler::new_themed(theme)
        .with_links(false)
        .with_wrap_lines(false)
        .render_report(&mut text, report.as_ref());
    text
}
