//! Gives the grammar's flat expressions their precedence.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::grammar::{Pair, Rule};
use super::tree::{Expr, ExprKind, Operator, Relation, UnitText, Word};
use crate::diagnostic::{Diagnostic, Fallible, SourceId, Span, both, gather};
use crate::limits;
use crate::units::Unit;

/// From the loosest to the tightest.
static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(Op::postfix(Rule::convert))
        .op(Op::prefix(Rule::condition))
        .op(left(Rule::kw_or))
        .op(left(Rule::kw_and))
        .op(Op::prefix(Rule::kw_not))
        .op(left(Rule::compare))
        .op(left(Rule::range))
        .op(left(Rule::plus) | left(Rule::minus))
        .op(left(Rule::times) | left(Rule::divide))
        .op(Op::prefix(Rule::negate) | Op::prefix(Rule::keep_sign))
        .op(Op::infix(Rule::power, Assoc::Right))
        .op(Op::postfix(Rule::arguments) | Op::postfix(Rule::index) | Op::postfix(Rule::access))
});

/// Builds trees from the pairs of one statement.
#[derive(Clone, Copy)]
pub struct Builder {
    source: SourceId,
    /// Where the parsed text starts in the source.
    offset: usize,
    /// Operators in the expressions around the current one.
    operators: usize,
}

impl Builder {
    pub fn new(source: SourceId, offset: usize) -> Self {
        Self {
            source,
            offset,
            operators: 0,
        }
    }

    /// The place of a pair, up to its last token: pest includes the blanks before an absent optional part.
    pub fn span(self, pair: &Pair) -> Span {
        let end = pair
            .clone()
            .into_inner()
            .next_back()
            .map_or(self.offset + pair.as_span().end(), |last| {
                self.span(&last).end as usize
            });
        Span::new(self.source, self.offset + pair.as_span().start(), end)
    }

    pub fn word(self, pair: &Pair) -> Word {
        Word {
            text: pair.as_str().into(),
            span: self.span(pair),
        }
    }

    /// The content of a string literal.
    pub fn string(self, pair: &Pair) -> Fallible<Word> {
        let span = self.span(pair);
        let quoted = pair.as_str();
        let mut text = String::new();
        let mut characters = quoted[1..quoted.len() - 1].chars();
        while let Some(character) = characters.next() {
            text.push(match (character, if character == '\\' { characters.next() } else { None }) {
                (_, None) => character,
                (_, Some('n')) => '\n',
                (_, Some(escaped @ ('"' | '\\'))) => escaped,
                (_, Some(other)) => Err(Diagnostic::error(span, format!("`\\{other}` is not an escape"))
                    .hint("a string knows `\\\"`, `\\\\` and `\\n`; in a path, write `/` between folders"))?,
            });
        }
        Ok(Word { text, span })
    }

    pub fn expression(mut self, pair: Pair) -> Fallible<Expr> {
        self.operators += pair.clone().into_inner().len() / 2;
        if self.operators > limits::OPERATORS {
            let start = self.offset + pair.as_span().start();
            Err(Diagnostic::error(
                Span::new(self.source, start, start),
                format!(
                    "this expression has more than the limit of {} operators",
                    limits::OPERATORS
                ),
            )
            .hint("split it into several `let`s, or use `sum` on a list"))?;
        }
        PRECEDENCE
            .map_primary(|pair| self.primary(pair))
            .map_prefix(|operator, operand| self.prefix(operator, operand?))
            .map_postfix(|operand, operator| self.postfix(operand?, operator))
            .map_infix(|left, operator, right| {
                let (left, right) = both(left, right)?;
                self.check_operator(&left, &operator)
                    .map(|()| infix(left, &operator, right))
            })
            .parse(pair.into_inner())
    }

    /// Rejects an operator that looks like a part of the unit before it, but would apply to the number too.
    fn check_operator(self, left: &Expr, operator: &Pair) -> Fallible<()> {
        let span = self.span(operator);
        let (message, hint) = match (&left.kind, operator.as_rule()) {
            (ExprKind::WithUnit(..), Rule::power) if left.span.end == span.start => (
                "the power of a unit is a plain number",
                "write `2 m^2` for the unit alone, or `(2 m)^k` to raise the number too",
            ),
            (
                ExprKind::Convert(..),
                Rule::power | Rule::times | Rule::divide | Rule::plus | Rule::minus,
            ) => (
                "a calculation cannot go on after `->`",
                "put `->` last, and write its unit without spaces, as in `-> N*m`",
            ),
            _ => return Ok(()),
        };
        Err(Diagnostic::error(span, message).hint(hint).into())
    }

    /// The expressions inside a pair.
    fn items(self, pair: &Pair) -> Fallible<Vec<Expr>> {
        let inner = pair
            .clone()
            .into_inner()
            .filter(|inner| inner.as_rule() == Rule::enclosed);
        gather(inner.map(|inner| self.expression(inner)))
    }

    fn unit(self, pair: &Pair) -> Option<UnitText> {
        let unit = pair
            .clone()
            .into_inner()
            .next_back()
            .filter(|last| last.as_rule() == Rule::unit)?;
        Some(UnitText {
            unit: Unit::parse(&unit.as_str().replace('–', "-")),
            span: self.span(&unit),
        })
    }

    fn primary(self, pair: Pair) -> Fallible<Expr> {
        let span = self.span(&pair);
        let unit = self.unit(&pair);
        let kind = match pair.as_rule() {
            Rule::quantity => {
                let digits = pair
                    .into_inner()
                    .next()
                    .map(|number| number.as_str().replace(['−', '–'], "-"));
                let number = digits
                    .and_then(|digits| digits.parse().ok())
                    .filter(|number: &f64| number.is_finite());
                ExprKind::Number(
                    number.ok_or_else(|| Diagnostic::error(span, "this number is too large"))?,
                )
            }
            Rule::string => ExprKind::Text(self.string(&pair)?.text),
            Rule::kw_true | Rule::kw_false => ExprKind::Bool(pair.as_rule() == Rule::kw_true),
            Rule::list => ExprKind::List(self.items(&pair)?),
            Rule::round => round(self.items(&pair)?, unit.as_ref(), span)?,
            _ => ExprKind::Name(pair.as_str().into()),
        };
        let bare = Expr { kind, span };
        Ok(match unit {
            Some(unit) => Expr {
                kind: ExprKind::WithUnit(Box::new(bare), unit),
                span,
            },
            None => bare,
        })
    }

    fn prefix(self, operator: Pair, operand: Expr) -> Fallible<Expr> {
        let span = self.span(&operator).to(operand.span);
        let kind = match operator.as_rule() {
            Rule::negate => ExprKind::Negate(Box::new(operand)),
            Rule::kw_not => ExprKind::Not(Box::new(operand)),
            Rule::condition => {
                let mut parts = self.items(&operator)?;
                parts.push(operand);
                parts.try_into().map_or(ExprKind::Broken, ExprKind::If)
            }
            _ => operand.kind,
        };
        Ok(Expr { kind, span })
    }

    fn postfix(self, operand: Expr, operator: Pair) -> Fallible<Expr> {
        let span = operand.span.to(self.span(&operator));
        let last = operator.clone().into_inner().next_back();
        let kind = match (operator.as_rule(), self.unit(&operator), last) {
            (Rule::convert, Some(unit), _) => ExprKind::Convert(Box::new(operand), unit),
            (Rule::access, _, Some(word)) => ExprKind::Access(Box::new(operand), self.word(&word)),
            (Rule::index, ..) => self
                .items(&operator)?
                .pop()
                .map_or(ExprKind::Broken, |index| {
                    ExprKind::Index(Box::new([operand, index]))
                }),
            _ => ExprKind::Call(Box::new(operand), self.items(&operator)?),
        };
        Ok(Expr { kind, span })
    }
}

fn round(mut items: Vec<Expr>, unit: Option<&UnitText>, span: Span) -> Fallible<ExprKind> {
    match (items.len(), unit) {
        (1, None) => Ok(ExprKind::Brackets(Box::new(items.remove(0)))),
        (1, Some(unit)) => Err(Diagnostic::error(unit.span, "expected an operator after the bracket")
            .hint("a unit stands only after a number, a list or a point; write `(…) * 1 mm`, or `(…) * x` for a name")
            .into()),
        (count, _) => items.try_into().map(ExprKind::Point).map_err(|_| {
            Diagnostic::error(span, format!("a point has two coordinates, but this has {count}"))
                .hint("a list takes square brackets, and a decimal takes a point, as in `1.5`")
                .into()
        }),
    }
}

fn infix(left: Expr, operator: &Pair, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    let operator = match operator.as_rule() {
        Rule::compare => {
            return Expr {
                kind: chain(left, operator.as_str(), right),
                span,
            };
        }
        Rule::plus => Operator::Add,
        Rule::minus => Operator::Subtract,
        Rule::times => Operator::Multiply,
        Rule::divide => Operator::Divide,
        Rule::power => Operator::Power,
        Rule::range => Operator::Range,
        Rule::kw_and => Operator::And,
        _ => Operator::Or,
    };
    Expr {
        kind: ExprKind::Binary(operator, Box::new([left, right])),
        span,
    }
}

fn chain(left: Expr, symbol: &str, right: Expr) -> ExprKind {
    let (mut operands, mut relations) = match left.kind {
        ExprKind::Compare(operands, relations) => (operands, relations),
        _ => (vec![left], Vec::new()),
    };
    operands.push(right);
    relations.push(match symbol {
        "==" => Relation::Equal,
        "!=" | "≠" => Relation::NotEqual,
        "<" => Relation::Less,
        "<=" | "≤" => Relation::AtMost,
        ">" => Relation::Greater,
        _ => Relation::AtLeast,
    });
    ExprKind::Compare(operands, relations)
}
