//! Parses a file statement by statement, and goes on after an error.

use pest::Parser as _;
use pest::error::{ErrorVariant, InputLocation};

use super::expression::Builder;
use super::grammar::{Grammar, Pair, Rule};
use super::mistakes::Stop;
use super::scan;
use super::tree::{Block, Body, Domain, Expr, ExprKind, Field, Sense, Statement, Word};
use crate::diagnostic::{Diagnostic, Failure, Fallible, SourceId, Span, gather};
use crate::limits;

/// The statements of a file, and its syntax errors.
pub fn parse(source: SourceId, text: &str) -> (Vec<Statement>, Vec<Diagnostic>) {
    let mut parser = Parser {
        source,
        text,
        at: 0,
        errors: Vec::new(),
    };
    if let Err(failure) = check_depth(source, text) {
        return (vec![Statement::Broken(Vec::new())], failure.0);
    }
    let mut statements = Vec::new();
    while parser.skip_blanks() && parser.errors.len() <= limits::ERRORS {
        let start = parser.at;
        statements.push(parser.statement().unwrap_or_else(|failure| {
            parser.errors.extend(failure.0);
            Statement::Broken(parser.leading_words(start, 2))
        }));
    }
    (statements, parser.errors)
}

/// Parses `name = value`, the argument of `--set`.
pub fn parse_assignment(source: SourceId, text: &str) -> Fallible<Field> {
    check_depth(source, text)?;
    let pair = Grammar::parse(Rule::assignment, text)
        .ok()
        .and_then(|mut pairs| pairs.next())
        .ok_or_else(|| {
            Diagnostic::error(
                Span::new(source, 0, text.len()),
                "expected a name, `=` and a value",
            )
            .hint("write it as in a spec, for example `--set \"speed = 320.5 rpm\"`")
        })?;
    field(Builder::new(source, 0), pair)
}

/// Parses an expression that the compiler itself wrote.
pub fn parse_expression(text: &str) -> Option<Expr> {
    let pair = Grammar::parse(Rule::expression, text)
        .ok()?
        .next()
        .filter(|pair| pair.as_str() == text)?;
    Builder::new(SourceId::default(), 0).expression(pair).ok()
}

fn check_depth(source: SourceId, text: &str) -> Fallible<()> {
    let Some(at) = scan::too_deep(text) else {
        return Ok(());
    };
    let message = format!(
        "this is nested deeper than the limit of {}",
        limits::NESTING
    );
    Err(Diagnostic::error(Span::new(source, at, at + 1), message)
        .hint("give the inner parts names with `let`")
        .into())
}

struct Parser<'a> {
    source: SourceId,
    text: &'a str,
    at: usize,
    errors: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Moves past blanks, line ends and comments, and says whether anything is left.
    fn skip_blanks(&mut self) -> bool {
        loop {
            let rest = self.rest().trim_start_matches(|c: char| {
                c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}'
            });
            self.at = self.text.len() - rest.len();
            if !rest.starts_with('#') {
                return !rest.is_empty();
            }
            self.at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    fn leading_words(&self, start: usize, count: usize) -> Vec<Word> {
        let tokens = scan::tokens(&self.text[start..])
            .take(count)
            .map(|(offset, token)| (start + offset, token));
        tokens
            .map(|(at, token)| Word {
                text: token.into(),
                span: Span::new(self.source, at, at + token.len()),
            })
            .collect()
    }

    /// Parses one statement or member, up to its end or its `{`. On an error it moves past the faulty text.
    fn item(&mut self, in_block: bool) -> Fallible<(Builder, Pair<'a>)> {
        let start = self.at;
        let rule = if in_block {
            Rule::member
        } else {
            Rule::statement
        };
        let (at, expected) = match Grammar::parse(rule, self.rest()).map(|mut pairs| pairs.next()) {
            Ok(Some(pair)) => {
                let end = start + pair.as_span().end();
                match self.end_of(&pair, end, in_block) {
                    Ok(next) => {
                        self.at = next;
                        return Ok((Builder::new(self.source, start), pair));
                    }
                    Err(at) => self.furthest_stop(start, at),
                }
            }
            Ok(None) => (start, Vec::new()),
            Err(error) => stop(start, error),
        };
        let (source, text) = (self.source, self.text);
        self.at += scan::faulty_length(self.rest(), at - start, in_block);
        Err(Stop {
            source,
            text,
            start,
            at,
            expected: &expected,
            in_block,
        }
        .explain()
        .into())
    }

    /// Where the next item may start, or else where something stands that should not.
    fn end_of(&self, pair: &Pair, end: usize, in_block: bool) -> Result<usize, usize> {
        if matches!(pair.as_rule(), Rule::block | Rule::sweep | Rule::variant) {
            return Ok(end);
        }
        let rest = &self.text[end..];
        let next = end + rest.len()
            - rest
                .trim_start_matches(|c: char| c != '\n' && c.is_whitespace())
                .len();
        let is_digit = |c: char| c.is_ascii_digit();
        let is_misused_comma = self.text[next..]
            .strip_prefix(',')
            .is_some_and(|after| !in_block || after.starts_with(is_digit));
        match Grammar::parse(Rule::terminator, rest)
            .ok()
            .and_then(|mut pairs| pairs.next())
        {
            Some(terminator) if !is_misused_comma => Ok(end + terminator.as_span().end()),
            _ => Err(next),
        }
    }

    /// The grammar stops before an operator or bracket whose sequel is faulty. This finds the fault in the sequel.
    fn furthest_stop(&self, start: usize, at: usize) -> (usize, Vec<Rule>) {
        match Grammar::parse(Rule::sequel, &self.text[at..]).map_err(|error| stop(at, error)) {
            Err((further, expected)) if further > at && at > start => (further, expected),
            _ => (at, Vec::new()),
        }
    }

    fn statement(&mut self) -> Fallible<Statement> {
        let (build, pair) = self.item(false)?;
        let rule = pair.as_rule();
        let parts: Vec<Pair> = pair.clone().into_inner().collect();
        let all = |rule| parts.iter().filter(move |part| part.as_rule() == rule);
        let first = |rule| all(rule).next().cloned().ok_or_else(Failure::upstream);
        let name = || first(Rule::name).map(|name| build.word(&name));
        let value = || build.expression(first(Rule::expression)?);
        let string = || build.string(&first(Rule::string)?);
        let description = || {
            all(Rule::string)
                .next()
                .map(|text| Ok::<_, Failure>(build.string(text)?.text))
                .transpose()
        };
        Ok(match rule {
            Rule::binding => {
                let names = |list: Pair| {
                    list.into_inner()
                        .filter(|p| p.as_rule() == Rule::name)
                        .map(|p| build.word(&p))
                        .collect()
                };
                let parameters = first(Rule::parameters).ok().map(names);
                Statement::Let {
                    name: name()?,
                    parameters,
                    value: value()?,
                    description: description()?,
                }
            }
            Rule::require => Statement::Require {
                condition: value()?,
                label: description()?,
            },
            Rule::import => Statement::Import(string()?),
            Rule::heading => Statement::Heading(string()?),
            Rule::note => Statement::Note(string()?),
            Rule::find => Statement::Find {
                domain: domain(build, first(Rule::domain)?)?,
                equation: first(Rule::kw_where).ok().map(|_| value()).transpose()?,
                description: description()?,
            },
            Rule::objective => {
                let sense = if first(Rule::kw_minimize).is_ok() {
                    Sense::Minimize
                } else {
                    Sense::Maximize
                };
                Statement::Objective {
                    sense,
                    value: value()?,
                    description: description()?,
                }
            }
            Rule::sweep => {
                let columns = self.fields_only("a sweep");
                let domains = gather(all(Rule::domain).map(|pair| domain(build, pair.clone())))?;
                Statement::Sweep {
                    name: name()?,
                    domains,
                    columns,
                }
            }
            Rule::variant => Statement::Variant {
                changes: self.fields_only("a variant"),
                name: name()?,
            },
            _ => Statement::Block(self.block(build, pair)?),
        })
    }

    fn block(&mut self, build: Builder, head: Pair) -> Fallible<Block> {
        let mut names = head
            .into_inner()
            .filter(|part| part.as_rule() == Rule::name)
            .map(|name| build.word(&name));
        Ok(Block {
            kind: names.next().ok_or_else(Failure::upstream)?,
            name: names.next(),
            body: self.body(),
        })
    }

    fn fields_only(&mut self, owner: &str) -> Vec<Field> {
        let body = self.body();
        for block in body.blocks {
            let message = format!("{owner} holds only `name = value` lines");
            self.errors.push(
                Diagnostic::error(block.kind.span, message)
                    .hint("define the block outside, and vary a `let`"),
            );
        }
        body.fields
    }

    /// Parses the members that follow a `{`, and the `}`.
    fn body(&mut self) -> Body {
        let brace = Span::new(self.source, self.at - 1, self.at);
        let mut body = Body::default();
        loop {
            if !self.skip_blanks()
                || scan::starts_statement(self.rest())
                || self.errors.len() > limits::ERRORS
            {
                self.leave_unclosed(brace, body.is_broken);
                return Body {
                    is_broken: true,
                    ..body
                };
            }
            if self.rest().starts_with('}') {
                self.at += 1;
                return body;
            }
            let start = self.at;
            let member = self.item(true).and_then(|(build, pair)| {
                if pair.as_rule() == Rule::field {
                    body.fields.push(field(build, pair)?);
                } else {
                    body.blocks.push(self.block(build, pair)?);
                    self.skip_blanks();
                    self.at += usize::from(self.rest().starts_with(','));
                }
                Ok(())
            });
            if let Err(failure) = member {
                self.errors.extend(failure.0);
                body.is_broken = true;
                if let [name, equals] = &self.leading_words(start, 2)[..]
                    && equals.text == "="
                {
                    body.fields.push(Field {
                        name: name.clone(),
                        value: Expr {
                            kind: ExprKind::Broken,
                            span: name.span,
                        },
                    });
                }
            }
        }
    }

    /// Reports a block without its `}`, unless an error inside may have swallowed it.
    fn leave_unclosed(&mut self, brace: Span, is_broken: bool) {
        if !is_broken {
            let hint = match scan::first_word(self.rest()) {
                "" => "add the missing `}`".into(),
                word => format!("add the missing `}}`; `{word}` cannot stand inside a block"),
            };
            self.errors
                .push(Diagnostic::error(brace, "this `{` is never closed").hint(hint));
        }
    }
}

/// Where the grammar gave up, and what it would have taken there.
fn stop(offset: usize, error: pest::error::Error<Rule>) -> (usize, Vec<Rule>) {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    match error.variant {
        ErrorVariant::ParsingError { positives, .. } => (offset + at, positives),
        ErrorVariant::CustomError { .. } => (offset + at, Vec::new()),
    }
}

fn field(build: Builder, pair: Pair) -> Fallible<Field> {
    let mut parts = pair.into_inner();
    let (name, value) = parts
        .next()
        .zip(parts.next_back())
        .ok_or_else(Failure::upstream)?;
    Ok(Field {
        name: build.word(&name),
        value: build.expression(value)?,
    })
}

fn domain(build: Builder, pair: Pair) -> Fallible<Domain> {
    let mut parts = pair
        .into_inner()
        .filter(|part| matches!(part.as_rule(), Rule::name | Rule::expression));
    let (name, values) = parts
        .next()
        .zip(parts.next())
        .ok_or_else(Failure::upstream)?;
    let step = parts
        .next()
        .map(|step| build.expression(step))
        .transpose()?;
    Ok(Domain {
        name: build.word(&name),
        values: build.expression(values)?,
        step,
    })
}
