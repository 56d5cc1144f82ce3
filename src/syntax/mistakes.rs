//! Syntax errors in the author's words.

use super::grammar::{Rule, Stop};
use super::scan::{self, Level, STATEMENT_WORDS, is_digit};
use crate::diagnostic::{Diagnostic, SourceId, Span};
use crate::phrase::{Phrase, did_you_mean, phrase};

/// The most characters of an unexpected word that a message quotes. A word may be as long as its
/// file.
const LONGEST_QUOTE: usize = 40;

/// A statement or member at which the grammar gave up.
pub struct Mistake<'a> {
    pub source: SourceId,
    /// The whole source.
    pub text: &'a str,
    /// Where the statement or member starts.
    pub start: usize,
    pub stop: Stop,
    pub level: Level,
}

/// What should have stood at the stop.
struct Expectation {
    wanted: &'static str,
    hint: &'static str,
}

impl Mistake<'_> {
    /// The most specific explanation that fits.
    pub fn explain(&self) -> Diagnostic {
        self.foreign_notation()
            .or_else(|| self.misused_equals())
            .or_else(|| self.missing_piece())
            .or_else(|| self.reserved_word())
            .or_else(|| self.mistaken_for_a_block())
            .or_else(|| self.open_bracket())
            .unwrap_or_else(|| self.unexpected_text())
    }

    /// The statement or member up to the stop.
    fn before(&self) -> &str {
        &self.text[self.start..self.stop.offset]
    }

    /// All the text from the stop on.
    fn rest(&self) -> &str {
        &self.text[self.stop.offset..]
    }

    /// The word or character at the stop.
    fn found(&self) -> &str {
        scan::first_token(self.rest())
    }

    fn expects(&self, rule: Rule) -> bool {
        self.stop.expected.contains(&rule)
    }

    fn expects_any(&self, rules: &[Rule]) -> bool {
        rules.iter().any(|&rule| self.expects(rule))
    }

    /// An error that points at what was found.
    fn error(&self, message: impl Into<Phrase>) -> Diagnostic {
        let length = match self.found() {
            "\n" => 0,
            found => found.len(),
        };
        Diagnostic::error(self.span(self.stop.offset, length), message)
    }

    fn span(&self, offset: usize, length: usize) -> Span {
        Span::new(self.source, offset, offset + length)
    }

    /// Characters that word processors, other languages and other locales bring in.
    fn foreign_notation(&self) -> Option<Diagnostic> {
        let before = self.before();
        let rest = self.rest();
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
            _ => return None,
        };
        Some(self.error(message).hint(hint))
    }

    fn misused_equals(&self) -> Option<Diagnostic> {
        if self.found() != "=" {
            return None;
        }

        // After `a =` and a line end, the name of the next field is taken for the value.
        let follows_empty_field = self
            .before()
            .rsplit_once('\n')
            .is_some_and(|(earlier_lines, _)| earlier_lines.trim_end().ends_with('='));
        let follows_complete_item = self.stop.expected.is_empty();

        if follows_empty_field {
            let error = self.error("the line before this has no value after its `=`");
            Some(error.hint("give it a value, or remove it"))
        } else if follows_complete_item && !self.rest().starts_with("==") {
            let error = self.error("`=` gives a name its value and cannot compare");
            Some(error.hint("compare with `==`, `<=` or `>=`; separate fields with `,`"))
        } else if self.expects(Rule::kw_then) {
            let error = self.error("`=` cannot compare");
            Some(error.hint("compare with `==`, `<=` or `>=`"))
        } else {
            None
        }
    }

    /// A quote, a name, an operand or an operator that was left out.
    fn missing_piece(&self) -> Option<Diagnostic> {
        let before = self.before();
        let quotes_left_on_line = scan::first_line(self.rest()).matches('"').count();
        let (message, hint) = match self.found() {
            "\"" if quotes_left_on_line % 2 == 1 => (
                "this string is not closed",
                "end it with `\"` on the same line, and write `\\n` for a line break",
            ),
            "over" if before.trim_end() == "sweep" => {
                ("a sweep needs a name", "write `sweep NAME over …`")
            }
            "+" | "-" | "*" | "/" if before.is_empty() => (
                "a line cannot start with an operator",
                "end the line before with it, or put the whole expression in brackets",
            ),
            found if found.starts_with(is_digit) && before.trim_end().ends_with(is_digit) => (
                "expected an operator between these numbers",
                "write a number without spaces, and a comma between list items",
            ),
            _ => return None,
        };
        Some(self.error(message).hint(hint))
    }

    /// A reserved word where something is given its name, as in `let step = 2`.
    fn reserved_word(&self) -> Option<Diagnostic> {
        let word = self.found();
        let expects_new_name = self.expects(Rule::name) && !self.expects(Rule::quantity);
        if !scan::is_reserved(word) || !expects_new_name || self.before().trim_end().is_empty() {
            return None;
        }
        let message = phrase!("`{word}` is a reserved word and cannot be a name", word);
        Some(self.error(message).hint("choose another name"))
    }

    /// The grammar takes any unknown first word for the kind of a block, and then misses the `{`.
    fn mistaken_for_a_block(&self) -> Option<Diagnostic> {
        let before = self.before().trim_end();
        let word = scan::first_word(before);
        if word.is_empty() || STATEMENT_WORDS.contains(&word) || !self.expects(Rule::open_curly) {
            return None;
        }

        if self.level == Level::Block {
            let message = phrase!("expected `=` after `{word}`", word);
            let hint = phrase!(
                "write a field as `{word} = value`, and a nested block as `{word} name {{ … }}`",
                word
            );
            return Some(self.error(message).hint(hint));
        }

        let word_span = self.span(self.start, word.len());
        if before == word && matches!(self.found(), "=" | "(") {
            let message = phrase!("expected `let` before `{word}`", word);
            let hint = phrase!("write `let {word} = …`", word);
            return Some(Diagnostic::error(word_span, message).hint(hint));
        }

        let hint = match did_you_mean(word, STATEMENT_WORDS) {
            Some(suggestion) => suggestion,
            None if self.found() == "=" => "a name is defined with `let`".into(),
            None => return None,
        };
        let message = phrase!("`{word}` does not start a statement", word);
        Some(Diagnostic::error(word_span, message).hint(hint))
    }

    /// A bracket that is still open where its expression has ended.
    fn open_bracket(&self) -> Option<Diagnostic> {
        let (offset, bracket) = scan::innermost_open_bracket(self.before())?;

        let found = self.found();
        let ends_expression = matches!(found, "" | "}" | "=" | "\"");
        let starts_line = self.before().trim_end_matches([' ', '\t']).ends_with('\n');
        let starts_next_item = starts_line && found.starts_with(char::is_alphabetic);
        if !ends_expression && !starts_next_item {
            return None;
        }

        let closer = if bracket == "(" { ')' } else { ']' };
        let message = phrase!("this `{bracket}` is never closed", bracket);
        let hint = phrase!("add the missing `{closer}`", closer);
        Some(Diagnostic::error(self.span(self.start + offset, 1), message).hint(hint))
    }

    /// Says what was expected and what was found, which fits any mistake.
    fn unexpected_text(&self) -> Diagnostic {
        let expectation = self
            .expected_item()
            .or_else(|| self.expected_in_expression())
            .or_else(|| self.expected_in_statement())
            .unwrap_or_else(|| self.expected_end());

        let found = match self.found() {
            "" => "the end of the file".into(),
            "\n" => "the end of the line".into(),
            "\"" => "a string".into(),
            token => {
                let characters = token.chars().take(LONGEST_QUOTE);
                let escaped: String = characters.flat_map(char::escape_debug).collect();
                phrase!("`{escaped}`", escaped)
            }
        };
        let wanted = Phrase::from(expectation.wanted);
        self.error(phrase!("expected {wanted}, found {found}", wanted, found))
            .hint(expectation.hint)
    }

    /// If the grammar gave up at the very start.
    fn expected_item(&self) -> Option<Expectation> {
        if !self.before().is_empty() {
            return None;
        }
        Some(match self.level {
            Level::Block => expect("a field", "write a field as `name = value`"),
            Level::File => expect(
                "a statement",
                "start with `let`, `require`, or a block such as `flywheel main {`",
            ),
        })
    }

    fn expected_in_expression(&self) -> Option<Expectation> {
        let expectation = if self.expects(Rule::kw_then) {
            expect("`then`", "write `if condition then value else value`")
        } else if self.expects(Rule::kw_else) {
            expect(
                "`else`",
                "every `if` needs both branches; `else 0` fits any quantity",
            )
        } else if self.expects_any(&[Rule::quantity, Rule::expression, Rule::enclosed]) {
            expect(
                "a value",
                "write a number, a name or an expression in brackets",
            )
        } else if self.expects(Rule::close_round) {
            expect("an operator, `,` or `)`", "a product needs `*`")
        } else if self.expects(Rule::close_square) {
            expect(
                "an operator, `,` or `]`",
                "separate the items of a list with commas",
            )
        } else {
            return None;
        };
        Some(expectation)
    }

    fn expected_in_statement(&self) -> Option<Expectation> {
        // Where an operator may follow too, a unit or a string is only optional.
        let may_go_on = self.expects(Rule::plus);

        let expectation = if self.expects(Rule::kw_in) {
            expect("`in`", "write `name in low .. high`")
        } else if self.expects(Rule::kw_over) {
            expect(
                "`over`",
                "write `sweep name over x in low .. high step size { … }`",
            )
        } else if self.expects(Rule::equals) {
            expect(
                "`=`",
                "write `let name = value`; a name has no spaces or hyphens",
            )
        } else if self.expects(Rule::open_curly) {
            expect("`{`", "write a block as `kind name { field = value }`")
        } else if self.expects_any(&[Rule::name, Rule::word, Rule::domain]) {
            expect(
                "a name",
                "a name starts with a letter, and goes on with letters, digits and `_`",
            )
        } else if self.expects(Rule::unit) && !may_go_on {
            expect("a unit", "write `value -> mm`")
        } else if self.expects(Rule::string) && !may_go_on {
            expect("a string", "put the text in double quotes")
        } else {
            return None;
        };
        Some(expectation)
    }

    /// Nothing is missing, so the item should have ended.
    fn expected_end(&self) -> Expectation {
        if self.found() == "\"" {
            return expect(
                "the end of the field",
                "only `let`, `find` and `require` take a description",
            );
        }
        let wanted = match self.level {
            Level::Block => "an operator, `,` or a new line",
            Level::File => "an operator or a new line",
        };
        expect(
            wanted,
            "a product needs `*`, and a unit has no spaces: `N*m`",
        )
    }
}

fn expect(wanted: &'static str, hint: &'static str) -> Expectation {
    Expectation { wanted, hint }
}
