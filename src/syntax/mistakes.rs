//! Syntax errors in the author's words.

use super::grammar::Rule;
use super::scan::{self, OTHER_RESERVED, STATEMENT_WORDS};
use crate::diagnostic::{Diagnostic, SourceId, Span, did_you_mean};

/// A place where the grammar gave up.
pub struct Stop<'a> {
    pub source: SourceId,
    pub text: &'a str,
    /// Where the statement or member starts.
    pub start: usize,
    /// Where the unexpected text starts.
    pub at: usize,
    /// What the grammar would have taken. It is empty after a complete statement.
    pub expected: &'a [Rule],
    pub in_block: bool,
}

impl Stop<'_> {
    pub fn explain(&self) -> Diagnostic {
        self.typing_slip()
            .or_else(|| self.misplaced_word())
            .or_else(|| self.open_bracket())
            .unwrap_or_else(|| self.general())
    }

    fn before(&self) -> &str {
        &self.text[self.start..self.at]
    }

    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    /// The word or character at the stop.
    fn found(&self) -> &str {
        let first = self.rest().chars().next().map_or(0, char::len_utf8);
        &self.rest()[..scan::first_word(self.rest()).len().max(first)]
    }

    fn expects(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    fn error(&self, message: impl Into<crate::phrase::Phrase>) -> Diagnostic {
        let length = if self.found() == "\n" {
            0
        } else {
            self.found().len()
        };
        Diagnostic::error(Span::new(self.source, self.at, self.at + length), message)
    }

    /// Characters that word processors, other languages and other locales bring in.
    fn typing_slip(&self) -> Option<Diagnostic> {
        let (before, rest) = (self.before(), self.rest());
        let is_digit = |c: char| c.is_ascii_digit();
        let ends_in_number = before.trim_end().ends_with(is_digit);
        let (message, hint) = match self.found() {
            "," if before.ends_with(is_digit) && rest[1..].starts_with(is_digit) => (
                "a number cannot contain a comma",
                "write a decimal point, as in `1.5`, and no thousands separator",
            ),
            "“" | "”" | "„" | "‘" | "’" | "«" | "»" => (
                "a string needs straight quotes",
                "replace the curly quotes with `\"`; a word processor may have changed them",
            ),
            "'" => ("a string needs double quotes", "replace `'` with `\"`"),
            "\"" if rest.split('\n').next()?.matches('"').count() % 2 == 1 => (
                "this string is not closed",
                "end it with `\"` on the same line, and write `\\n` for a line break",
            ),
            ";" => (
                "a statement does not end in `;`",
                "remove it, and start the next statement on a new line",
            ),
            "*" if before.ends_with('*') => ("`**` is not an operator", "write a power with `^`"),
            "/" if before.ends_with('/') || rest.starts_with("//") => {
                ("`//` does not start a comment", "start it with `#`")
            }
            "&" | "|" | "!" => ("this is not an operator", "write `and`, `or` or `not`"),
            "²" | "³" => (
                "a raised digit belongs only to a unit",
                "write the power with `^`, as in `d^2`",
            ),
            "=" if before
                .rsplit_once('\n')
                .is_some_and(|(line, _)| line.trim_end().ends_with('=')) =>
            {
                (
                    "the line before this has no value after its `=`",
                    "give it a value, or remove it",
                )
            }
            "over" if before.trim_end() == "sweep" => {
                ("a sweep needs a name", "write `sweep NAME over …`")
            }
            "=" if self.expected.is_empty() && !rest.starts_with("==") => (
                "`=` gives a name its value and cannot compare",
                "compare with `==`, `<=` or `>=`; separate fields with `,`",
            ),
            "=" if self.expects(Rule::kw_then) => {
                ("`=` cannot compare", "compare with `==`, `<=` or `>=`")
            }
            "+" | "-" | "*" | "/" if before.is_empty() => (
                "a line cannot start with an operator",
                "end the line before with it, or put the whole expression in brackets",
            ),
            found if found.starts_with(is_digit) && ends_in_number => (
                "expected an operator between these numbers",
                "write a number without spaces, and a comma between list items",
            ),
            _ => return None,
        };
        Some(self.error(message).hint(hint))
    }

    fn misplaced_word(&self) -> Option<Diagnostic> {
        let (found, before) = (self.found(), self.before().trim_end());
        let is_reserved = STATEMENT_WORDS.contains(&found) || OTHER_RESERVED.contains(&found);
        if is_reserved
            && self.expects(Rule::name)
            && !self.expects(Rule::quantity)
            && !before.is_empty()
        {
            return Some(
                self.error(format!("`{found}` is a reserved word and cannot be a name"))
                    .hint("choose another name"),
            );
        }
        let first = scan::first_word(before);
        if first.is_empty() || STATEMENT_WORDS.contains(&first) || !self.expects(Rule::open_curly) {
            return None;
        }
        let at_first = |message: String| {
            Diagnostic::error(
                Span::new(self.source, self.start, self.start + first.len()),
                message,
            )
        };
        if self.in_block {
            return Some(
                self.error(format!("expected `=` after `{first}`"))
                    .hint(format!("write a field as `{first} = value`, and a nested block as `{first} name {{ … }}`")),
            );
        }
        if before == first && (found == "=" || found == "(") {
            return Some(
                at_first(format!("expected `let` before `{first}`"))
                    .hint(format!("write `let {first} = …`")),
            );
        }
        let hint = did_you_mean(first, STATEMENT_WORDS)
            .or((found == "=").then(|| "a name is defined with `let`".into()))?;
        Some(at_first(format!("`{first}` does not start a statement")).hint(hint))
    }

    /// A bracket that is still open where its line has ended.
    fn open_bracket(&self) -> Option<Diagnostic> {
        let mut open = Vec::new();
        for (offset, token) in scan::tokens(self.before()) {
            match token {
                "(" | "[" => open.push((self.start + offset, token)),
                ")" | "]" => _ = open.pop(),
                _ => {}
            }
        }
        let (offset, bracket) = open.pop()?;
        let starts_line = self.before().trim_end_matches([' ', '\t']).ends_with('\n');
        let is_over = self.rest().is_empty()
            || self.found() == "}"
            || self.found() == "="
            || self.found() == "\"";
        let closer = if bracket == "(" { ')' } else { ']' };
        (is_over || (starts_line && self.found().starts_with(char::is_alphabetic))).then(|| {
            Diagnostic::error(
                Span::new(self.source, offset, offset + 1),
                format!("this `{bracket}` is never closed"),
            )
            .hint(format!("add the missing `{closer}`"))
        })
    }

    fn general(&self) -> Diagnostic {
        let in_brackets = self.expects(Rule::close_round) || self.expects(Rule::close_square);
        let (wanted, hint) = match () {
            _ if self.before().is_empty() && self.in_block => {
                ("a field", "write a field as `name = value`")
            }
            _ if self.before().is_empty() => (
                "a statement",
                "start with `let`, `require`, or a block such as `flywheel main {`",
            ),
            _ if self.expects(Rule::kw_then) => {
                ("`then`", "write `if condition then value else value`")
            }
            _ if self.expects(Rule::kw_else) => (
                "`else`",
                "every `if` needs both branches; `else 0` fits any quantity",
            ),
            _ if self.expects(Rule::quantity)
                || self.expects(Rule::expression)
                || self.expects(Rule::enclosed) =>
            {
                (
                    "a value",
                    "write a number, a name or an expression in brackets",
                )
            }
            _ if in_brackets && self.expects(Rule::close_round) => {
                ("an operator, `,` or `)`", "a product needs `*`")
            }
            _ if in_brackets => (
                "an operator, `,` or `]`",
                "separate the items of a list with commas",
            ),
            _ if self.expects(Rule::kw_in) => ("`in`", "write `name in low .. high`"),
            _ if self.expects(Rule::kw_over) => (
                "`over`",
                "write `sweep name over x in low .. high step size { … }`",
            ),
            _ if self.expects(Rule::equals) => (
                "`=`",
                "write `let name = value`; a name has no spaces or hyphens",
            ),
            _ if self.expects(Rule::open_curly) => {
                ("`{`", "write a block as `kind name { field = value }`")
            }
            _ if self.expects(Rule::name)
                || self.expects(Rule::word)
                || self.expects(Rule::domain) =>
            {
                (
                    "a name",
                    "a name starts with a letter, and goes on with letters, digits and `_`",
                )
            }
            _ if self.expects(Rule::unit) && !self.expects(Rule::plus) => {
                ("a unit", "write `value -> mm`")
            }
            _ if self.expects(Rule::string) && !self.expects(Rule::plus) => {
                ("a string", "put the text in double quotes")
            }
            _ if self.found() == "\"" => (
                "the end of the field",
                "only `let`, `find` and `require` take a description",
            ),
            _ if self.in_block => (
                "an operator, `,` or a new line",
                "a product needs `*`, and a unit has no spaces: `N*m`",
            ),
            _ => (
                "an operator or a new line",
                "a product needs `*`, and a unit has no spaces: `N*m`",
            ),
        };
        let found = match self.found() {
            "" => "the end of the file".into(),
            "\n" => "the end of the line".into(),
            "\"" => "a string".into(),
            other => format!(
                "`{}`",
                other
                    .chars()
                    .take(40)
                    .flat_map(char::escape_debug)
                    .collect::<String>()
            ),
        };
        self.error(format!("expected {wanted}, found {found}"))
            .hint(hint)
    }
}
