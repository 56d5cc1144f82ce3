//! Parses a file statement by statement, and goes on after an error.

use super::builder::Builder;
use super::grammar::{self, Pair, Rule, Stop};
use super::mistakes::Mistake;
use super::scan::{self, Level};
use super::tree::{Body, Expr, ExprKind, Field, Statement, Word};
use crate::diagnostic::{Diagnostic, Fallible, SourceId, Span};
use crate::limits;
use crate::phrase::phrase;

/// The statements of a file, and its syntax errors.
pub fn parse(source: SourceId, text: &str) -> (Vec<Statement>, Vec<Diagnostic>) {
    if let Err(failure) = check_depth(source, text) {
        return (vec![Statement::Broken(Vec::new())], failure.0);
    }

    let mut parser = Parser {
        source,
        text,
        position: 0,
        errors: Vec::new(),
    };
    let statements = parser.statements();
    (statements, parser.errors)
}

/// Parses `name = value`, the argument of `--set`.
pub fn parse_assignment(source: SourceId, text: &str) -> Fallible<Field> {
    check_depth(source, text)?;

    let Ok(pair) = grammar::apply(Rule::assignment, text, 0) else {
        let span = Span::new(source, 0, text.len());
        let error = Diagnostic::error(span, "expected a name, `=` and a value")
            .hint("write it as in a spec, for example `--set \"speed = 320.5 rpm\"`");
        return Err(error.into());
    };
    Builder::new(source, 0).field(&pair)
}

/// Parses an expression that the compiler itself wrote.
pub fn parse_expression(text: &str) -> Option<Expr> {
    let pair = grammar::apply(Rule::expression, text, 0).ok()?;
    if pair.as_str() != text {
        return None;
    }
    Builder::new(SourceId::default(), 0).expression(pair).ok()
}

/// The grammar recurses, so text that nests too deeply would overflow the stack.
fn check_depth(source: SourceId, text: &str) -> Fallible<()> {
    let Some(offset) = scan::too_deep(text) else {
        return Ok(());
    };
    let message = phrase!(
        "this is nested deeper than the limit of {limit}",
        limit = limits::NESTING
    );
    let error = Diagnostic::error(Span::new(source, offset, offset + 1), message)
        .hint("give the inner parts names with `let`");
    Err(error.into())
}

struct Parser<'a> {
    source: SourceId,
    text: &'a str,
    /// The offset of the first byte that is not yet parsed.
    position: usize,
    errors: Vec<Diagnostic>,
}

/// Statements and their bodies.
impl Parser<'_> {
    fn statements(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        loop {
            self.skip_blanks();
            if self.is_done() {
                return statements;
            }

            let start = self.position;
            match self.statement() {
                Ok(statement) => statements.push(statement),
                Err(failure) => {
                    self.errors.extend(failure.0);
                    statements.push(Statement::Broken(self.first_two_tokens(start)));
                }
            }
        }
    }

    fn statement(&mut self) -> Fallible<Statement> {
        let builder = Builder::new(self.source, self.position);
        let pair = self.item(Level::File)?;
        match pair.as_rule() {
            Rule::binding => builder.binding(&pair),
            Rule::require => builder.requirement(&pair),
            Rule::import => builder.text(&pair).map(Statement::Import),
            Rule::heading => builder.text(&pair).map(Statement::Heading),
            Rule::note => builder.text(&pair).map(Statement::Note),
            Rule::find => builder.find(&pair),
            Rule::objective => builder.objective(&pair),
            Rule::sweep => {
                let columns = self.fields_only("a sweep holds only `name = value` lines");
                builder.sweep(&pair, columns)
            }
            Rule::variant => {
                let changes = self.fields_only("a variant holds only `name = value` lines");
                builder.variant(&pair, changes)
            }
            Rule::block => builder.block(&pair, self.body()).map(Statement::Block),
            _ => Err(grammar::out_of_place(&pair)),
        }
    }

    /// Parses a body that may hold no blocks. Each block in it gets the complaint.
    fn fields_only(&mut self, complaint: &'static str) -> Vec<Field> {
        let body = self.body();
        for block in body.blocks {
            let error = Diagnostic::error(block.kind.span, complaint)
                .hint("define the block outside, and vary a `let`");
            self.errors.push(error);
        }
        body.fields
    }

    /// Parses the members that follow a `{`, and the `}`.
    fn body(&mut self) -> Body {
        let brace = Span::new(self.source, self.position - 1, self.position);
        let mut body = Body::default();
        loop {
            self.skip_blanks();
            if self.is_done() || scan::starts_statement(self.rest()) {
                // An error inside may have swallowed the `}`.
                if !body.is_broken {
                    self.errors.push(self.never_closed(brace));
                }
                body.is_broken = true;
                return body;
            }
            if self.skip('}') {
                return body;
            }

            let start = self.position;
            if let Err(failure) = self.add_member(&mut body) {
                self.errors.extend(failure.0);
                body.fields.extend(self.broken_field(start));
                body.is_broken = true;
            }
        }
    }

    /// Parses one field or nested block.
    fn add_member(&mut self, body: &mut Body) -> Fallible<()> {
        let builder = Builder::new(self.source, self.position);
        let pair = self.item(Level::Block)?;
        if pair.as_rule() == Rule::field {
            body.fields.push(builder.field(&pair)?);
        } else {
            body.blocks.push(builder.block(&pair, self.body())?);
            self.skip_blanks();
            self.skip(',');
        }
        Ok(())
    }

    /// Stands for a faulty member that starts like a field, so that its name is still known.
    fn broken_field(&self, start: usize) -> Option<Field> {
        let [name, second] = <[Word; 2]>::try_from(self.first_two_tokens(start)).ok()?;
        if second.text != "=" {
            return None;
        }
        let value = Expr {
            kind: ExprKind::Broken,
            span: name.span,
        };
        Some(Field { name, value })
    }

    fn never_closed(&self, brace: Span) -> Diagnostic {
        let hint = match scan::first_word(self.rest()) {
            "" => "add the missing `}`".into(),
            word => phrase!(
                "add the missing `}}`; `{word}` cannot stand inside a block",
                word
            ),
        };
        Diagnostic::error(brace, "this `{` is never closed").hint(hint)
    }
}

/// Moving through the text.
impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// Whether the text has ended, or has too many errors to go on.
    fn is_done(&self) -> bool {
        self.rest().is_empty() || self.errors.len() > limits::ERRORS
    }

    /// Moves past this character if it comes next, and says whether it did.
    fn skip(&mut self, character: char) -> bool {
        let comes_next = self.rest().starts_with(character);
        if comes_next {
            self.position += character.len_utf8();
        }
        comes_next
    }

    /// Moves past blanks, line ends and comments.
    fn skip_blanks(&mut self) {
        // Pasted text brings spaces without width and byte order marks.
        let is_blank = |c: char| c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}';
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            self.position = self.text.len() - rest.len();
            if !rest.starts_with('#') {
                return;
            }
            self.position += scan::first_line(rest).len();
        }
    }

    /// The start of a faulty item. It holds the name that `x = 5` or `let x 5` meant to define.
    fn first_two_tokens(&self, start: usize) -> Vec<Word> {
        let word = |(offset, token): (usize, &str)| Word {
            text: token.into(),
            span: Span::new(self.source, start + offset, start + offset + token.len()),
        };
        scan::tokens(&self.text[start..])
            .take(2)
            .map(word)
            .collect()
    }

    /// Parses one statement or member, up to its end or its `{`. On an error it moves past the
    /// faulty text.
    fn item(&mut self, level: Level) -> Fallible<Pair<'a>> {
        let start = self.position;
        let stop = match self.try_item(level) {
            Ok(pair) => return Ok(pair),
            Err(stop) => stop,
        };

        self.position += scan::faulty_length(self.rest(), stop.offset - start, level);
        let mistake = Mistake {
            source: self.source,
            text: self.text,
            start,
            stop,
            level,
        };
        Err(mistake.explain().into())
    }

    /// As [`Self::item`], but on an error it stays where it is.
    fn try_item(&mut self, level: Level) -> Result<Pair<'a>, Stop> {
        let rule = match level {
            Level::File => Rule::statement,
            Level::Block => Rule::member,
        };
        let pair = grammar::apply(rule, self.text, self.position)?;

        let end = self.position + pair.as_span().end();
        let opens_body = matches!(pair.as_rule(), Rule::block | Rule::sweep | Rule::variant);
        self.position = if opens_body {
            end
        } else {
            self.past_terminator(end, level)?
        };
        Ok(pair)
    }

    /// Where the next item may start, after one whose last token ends at `end`.
    fn past_terminator(&self, end: usize, level: Level) -> Result<usize, Stop> {
        let sequel = self.text[end..].trim_start_matches(|c: char| c != '\n' && c.is_whitespace());

        // Only members are separated by commas, and one before a digit was meant as a decimal mark.
        let is_misused_comma = sequel
            .strip_prefix(',')
            .is_some_and(|after| level == Level::File || after.starts_with(scan::is_digit));
        match grammar::apply(Rule::terminator, self.text, end) {
            Ok(terminator) if !is_misused_comma => Ok(end + terminator.as_span().end()),
            _ => Err(self.fault_in_sequel(self.text.len() - sequel.len())),
        }
    }

    /// Of `let x = a + * b`, the grammar takes `let x = a` and leaves the rest, which starts at
    /// `offset`. This finds the true fault in that rest: the `*`, and not the `+`.
    fn fault_in_sequel(&self, offset: usize) -> Stop {
        match grammar::apply(Rule::sequel, self.text, offset) {
            Err(stop) if stop.offset > offset => stop,
            _ => Stop::at(offset),
        }
    }
}
