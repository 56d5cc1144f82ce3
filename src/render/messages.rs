//! Errors and warnings as a terminal shows them.

use std::ops::Range;

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, NamedSource};

use super::Colouring;
use super::text::as_spelled;
use crate::diagnostic::{Diagnostic, Severity, Sources, Span};
use crate::phrase::{Phrase, phrase};

/// A line of more bytes is not quoted. A place near it is given as `file:line:column` instead.
const LONGEST_LINE: usize = 600;

/// The lines of one place that are underlined, at most.
const MOST_LINES: usize = 8;

/// With `?` for the control characters, which would steer a terminal. The length in bytes stays the
/// same, so that spans into the text still hold.
pub fn printable(text: &str) -> String {
    let mut clean = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() && !matches!(character, '\n' | '\t') {
            clean.extend(std::iter::repeat_n('?', character.len_utf8()));
        } else {
            clean.push(character);
        }
    }
    clean
}

/// The message, the lines of the source that it points at, and the hint.
pub fn show(diagnostic: &Diagnostic, sources: &Sources, colouring: Colouring) -> String {
    let message = &diagnostic.message;
    let (severity, headline) = match diagnostic.severity {
        Severity::Error => (
            miette::Severity::Error,
            phrase!("error: {message}", message),
        ),
        Severity::Warning => (
            miette::Severity::Warning,
            phrase!("warning: {message}", message),
        ),
    };
    let mut shown = MietteDiagnostic::new(for_terminal(&headline)).with_severity(severity);
    shown.help = diagnostic.hint.as_ref().map(for_terminal);

    let report = match diagnostic.span {
        Some(span) => with_places(shown, span, &diagnostic.labels, sources),
        None => miette::Report::new(shown),
    };
    drawn(&report, colouring)
}

fn for_terminal(phrase: &Phrase) -> String {
    printable(&as_spelled(phrase))
}

/// Quotes the source at the main place. A place that the quote cannot show gets a line of its own.
fn with_places(
    mut shown: MietteDiagnostic,
    main: Span,
    labels: &[(Span, Phrase)],
    sources: &Sources,
) -> miette::Report {
    let can_quote = is_quotable(main, sources);
    let mut main_label = None;
    let mut quoted_labels = Vec::new();
    for (place, text) in labels {
        if *place == main {
            main_label = main_label.or(Some(text));
        } else if can_quote && place.source == main.source && is_quotable(*place, sources) {
            quoted_labels.push((*place, text));
        } else {
            let file = sources.name(place.source);
            let line = sources.line(*place);
            shown.message += &for_terminal(&phrase!("\n{text}: {file}:{line}", text, file, line));
        }
    }

    let source = sources.get(main.source);
    let path = printable(&source.path.to_string_lossy());
    if !can_quote {
        let line = sources.line(main);
        let column = sources.column(main);
        shown.message += &as_spelled(&phrase!("\nat {path}:{line}:{column}", path, line, column));
        return miette::Report::new(shown);
    }

    // Where labels mark several parts of the main place, a bare line under all of it adds nothing.
    let labels_within_main = quoted_labels
        .iter()
        .filter(|(place, _)| main.contains(*place));
    let mut underlines = Vec::new();
    if main_label.is_some() || labels_within_main.count() <= 1 {
        let text = main_label.map(for_terminal);
        underlines.push(LabeledSpan::new_primary_with_span(
            text,
            underlined(main, sources),
        ));
    }
    for (place, text) in quoted_labels {
        underlines.push(LabeledSpan::at(
            underlined(place, sources),
            for_terminal(text),
        ));
    }
    shown.labels = Some(underlines);
    miette::Report::new(shown).with_source_code(NamedSource::new(path, printable(&source.text)))
}

/// Whether none of the lines that a quote of this place could show is too long. Those are the
/// underlined ones, one before them and one after them.
fn is_quotable(span: Span, sources: &Sources) -> bool {
    let start_of = |line: usize| sources.line_start(span.source, line);
    let line_before = sources.line(span).saturating_sub(1);
    let mut lines = line_before..line_before + MOST_LINES + 2;
    lines.all(|line| start_of(line + 1) - start_of(line) <= LONGEST_LINE)
}

/// The bytes of a place, up to its last line that is underlined.
fn underlined(span: Span, sources: &Sources) -> Range<usize> {
    let latest_end = sources.line_start(span.source, sources.line(span) + MOST_LINES);
    let bytes = span.range();
    bytes.start..bytes.end.min(latest_end)
}

fn drawn(report: &miette::Report, colouring: Colouring) -> String {
    let theme = match colouring {
        Colouring::Coloured => GraphicalTheme::unicode(),
        Colouring::Plain => GraphicalTheme::unicode_nocolor(),
    };
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_links(false)
        .with_wrap_lines(false);

    let mut text = String::new();
    _ = handler.render_report(&mut text, report.as_ref());
    text
}
