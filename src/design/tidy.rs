//! Makes the diagnostics of a spec fit to be read: in order, each once, and not too many.

use crate::diagnostic::{Diagnostic, Severity};
use crate::limits;
use crate::phrase::phrase;

/// In the order of their places. If there are too many, the errors come first.
pub fn tidy(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    let (errors, warnings) = diagnostics.into_iter().partition(Diagnostic::is_error);
    let mut shown = first_distinct(errors);
    shown.extend(first_distinct(warnings));

    match shown.get(limits::ERRORS) {
        None => shown.sort_by_key(|diagnostic| diagnostic.span),
        Some(first_left_out) => {
            let notice = notice_of_more(first_left_out.severity);
            shown.truncate(limits::ERRORS);
            shown.push(notice);
        }
    }
    shown
}

/// Keeps one of each, since a faulty function fails once for each of its callers. It stops at one
/// more than can be shown, so that thousands are not all compared with one another.
fn first_distinct(diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut distinct: Vec<Diagnostic> = Vec::new();
    for new in diagnostics {
        let is_repeated = |old: &Diagnostic| old.span == new.span && old.message == new.message;
        if !distinct.iter().any(is_repeated) {
            distinct.push(new);
        }
        if distinct.len() > limits::ERRORS {
            break;
        }
    }
    distinct
}

fn notice_of_more(severity: Severity) -> Diagnostic {
    let count = limits::ERRORS;
    let message = phrase!("only the first {count} messages are shown", count);
    let notice = Diagnostic::warning(None, message).hint("mend these, and run again");
    Diagnostic { severity, ..notice }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::{SourceId, Span};

    fn place(start: usize) -> Span {
        Span::new(SourceId::default(), start, start + 1)
    }

    #[test]
    fn a_repeat_is_dropped_though_another_message_stands_between() {
        let early = Diagnostic::warning(place(1), "early");
        let first = Diagnostic::error(place(5), "one fault");
        let second = Diagnostic::error(place(5), "another fault");

        let all = [&first, &second, &first, &early].map(Diagnostic::clone);
        assert_eq!(tidy(all.into()), [early, first, second]);
    }

    #[test]
    fn no_count_of_warnings_hides_an_error() {
        let warning = |start| Diagnostic::warning(place(start), "doubt");
        let error = Diagnostic::error(place(3 * limits::ERRORS), "fault");
        let warnings = (0..2 * limits::ERRORS).map(warning);

        let shown = tidy(warnings.chain([error.clone()]).collect());
        assert_eq!(shown[0], error);
        assert_eq!(shown[limits::ERRORS..], [notice_of_more(Severity::Warning)]);
    }
}
