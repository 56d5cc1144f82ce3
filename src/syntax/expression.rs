//! Gives the grammar's flat expressions their precedence.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::builder::Builder;
use super::grammar::{Pair, Rule, out_of_place, part, parts};
use super::tree::{Expr, ExprKind, Operator, Relation, UnitText};
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span, both, gather};
use crate::limits;
use crate::phrase::phrase;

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

impl Builder {
    pub fn expression(mut self, pair: Pair) -> Fallible<Expr> {
        // Operands and operators take turns, so about half of the parts are operators.
        self.operators += pair.clone().into_inner().len() / 2;
        if self.operators > limits::OPERATORS {
            return Err(too_many_operators(self.span(&pair)).into());
        }

        PRECEDENCE
            .map_primary(|pair| self.primary(&pair))
            .map_prefix(|operator, operand| self.prefix(&operator, operand?))
            .map_postfix(|operand, operator| self.postfix(operand?, &operator))
            .map_infix(|left, operator, right| {
                let (left, right) = both(left, right)?;
                self.check_operator(&left, &operator)?;
                infix(left, &operator, right)
            })
            .parse(pair.into_inner())
    }

    /// The expressions inside a pair, such as the items of a list.
    fn items(self, pair: &Pair) -> Fallible<Vec<Expr>> {
        gather(parts(pair, Rule::enclosed).map(|item| self.expression(item)))
    }

    /// An operand without its prefixes and postfixes, but with its unit.
    fn primary(self, pair: &Pair) -> Fallible<Expr> {
        let span = self.span(pair);
        let unit = self.unit(pair);
        let kind = match pair.as_rule() {
            Rule::quantity => number(&part(pair, Rule::number)?, span)?,
            Rule::string => ExprKind::Text(self.string(pair)?.text),
            Rule::kw_true => ExprKind::Bool(true),
            Rule::kw_false => ExprKind::Bool(false),
            Rule::list => ExprKind::List(self.items(pair)?),
            Rule::round => brackets_or_point(self.items(pair)?, unit.as_ref(), span)?,
            Rule::name => ExprKind::Name(pair.as_str().into()),
            _ => return Err(out_of_place(pair)),
        };

        let bare = Expr { kind, span };
        let Some(unit) = unit else {
            return Ok(bare);
        };
        let kind = ExprKind::WithUnit(Box::new(bare), unit);
        Ok(Expr { kind, span })
    }

    fn prefix(self, operator: &Pair, operand: Expr) -> Fallible<Expr> {
        let span = self.span(operator).to(operand.span);
        let kind = match operator.as_rule() {
            Rule::negate => ExprKind::Negate(Box::new(operand)),
            Rule::kw_not => ExprKind::Not(Box::new(operand)),
            // To the grammar, `if … then … else` is a prefix of the last branch.
            Rule::condition => {
                let mut parts = self.items(operator)?;
                parts.push(operand);
                parts.try_into().map_or(ExprKind::Broken, ExprKind::If)
            }
            Rule::keep_sign => operand.kind,
            _ => return Err(out_of_place(operator)),
        };
        Ok(Expr { kind, span })
    }

    fn postfix(self, operand: Expr, operator: &Pair) -> Fallible<Expr> {
        let span = operand.span.to(self.span(operator));
        let kind = match operator.as_rule() {
            Rule::convert => {
                let unit = self.unit(operator).ok_or_else(Failure::upstream)?;
                ExprKind::Convert(Box::new(operand), unit)
            }
            Rule::access => {
                let member = self.word(&part(operator, Rule::word)?);
                ExprKind::Access(Box::new(operand), member)
            }
            Rule::index => {
                let index = self.expression(part(operator, Rule::enclosed)?)?;
                ExprKind::Index(Box::new([operand, index]))
            }
            Rule::arguments => ExprKind::Call(Box::new(operand), self.items(operator)?),
            _ => return Err(out_of_place(operator)),
        };
        Ok(Expr { kind, span })
    }

    /// Rejects an operator that looks like a part of the unit before it, but would apply to the
    /// number too, as in `2 m^k` and `x -> N * m`.
    fn check_operator(self, left: &Expr, operator: &Pair) -> Fallible<()> {
        let span = self.span(operator);
        let rule = operator.as_rule();
        let is_arithmetic = matches!(
            rule,
            Rule::power | Rule::times | Rule::divide | Rule::plus | Rule::minus
        );

        let error = match left.kind {
            ExprKind::WithUnit(..) if rule == Rule::power && left.span.end == span.start => {
                Diagnostic::error(span, "the power of a unit is a plain number")
                    .hint("write `2 m^2` for the unit alone, or `(2 m)^k` to raise the number too")
            }
            ExprKind::Convert(..) if is_arithmetic => {
                Diagnostic::error(span, "a calculation cannot go on after `->`")
                    .hint("put `->` last, and write its unit without spaces, as in `-> N*m`")
            }
            _ => return Ok(()),
        };
        Err(error.into())
    }
}

/// It points at the start alone, since the whole expression would fill the screen.
fn too_many_operators(expression: Span) -> Diagnostic {
    let start = Span {
        end: expression.start,
        ..expression
    };
    let message = phrase!(
        "this expression has more than the limit of {limit} operators",
        limit = limits::OPERATORS
    );
    Diagnostic::error(start, message).hint("split it into several `let`s, or use `sum` on a list")
}

/// The number of the quantity at `span`.
fn number(digits: &Pair, span: Span) -> Fallible<ExprKind> {
    match digits.as_str().replace(['−', '–'], "-").parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(ExprKind::Number(number)),
        _ => Err(Diagnostic::error(span, "this number is too large").into()),
    }
}

/// Round brackets hold one expression, or the two coordinates of a point.
fn brackets_or_point(
    mut items: Vec<Expr>,
    unit: Option<&UnitText>,
    span: Span,
) -> Fallible<ExprKind> {
    let count = items.len();
    if count == 1 {
        if let Some(unit) = unit {
            let message = "expected an operator after the bracket";
            let hint = "a unit stands only after a number, a list or a point; write `(…) * 1 mm`, \
                or `(…) * x` for a name";
            return Err(Diagnostic::error(unit.span, message).hint(hint).into());
        }
        return Ok(ExprKind::Brackets(Box::new(items.remove(0))));
    }

    let Ok(coordinates) = items.try_into() else {
        let message = phrase!("a point has two coordinates, but this has {count}", count);
        let hint = "a list takes square brackets, and a decimal takes a point, as in `1.5`";
        return Err(Diagnostic::error(span, message).hint(hint).into());
    };
    Ok(ExprKind::Point(coordinates))
}

fn infix(left: Expr, operator: &Pair, right: Expr) -> Fallible<Expr> {
    let span = left.span.to(right.span);
    let kind = match operator.as_rule() {
        Rule::compare => comparison(left, relation(operator)?, right),
        _ => ExprKind::Binary(binary_operator(operator)?, Box::new([left, right])),
    };
    Ok(Expr { kind, span })
}

/// If the left side is itself a comparison, this extends its chain, as in `a < b < c`.
fn comparison(left: Expr, relation: Relation, right: Expr) -> ExprKind {
    let ExprKind::Compare(mut operands, mut relations) = left.kind else {
        return ExprKind::Compare(vec![left, right], vec![relation]);
    };
    operands.push(right);
    relations.push(relation);
    ExprKind::Compare(operands, relations)
}

fn binary_operator(operator: &Pair) -> Fallible<Operator> {
    Ok(match operator.as_rule() {
        Rule::plus => Operator::Add,
        Rule::minus => Operator::Subtract,
        Rule::times => Operator::Multiply,
        Rule::divide => Operator::Divide,
        Rule::power => Operator::Power,
        Rule::range => Operator::Range,
        Rule::kw_and => Operator::And,
        Rule::kw_or => Operator::Or,
        _ => return Err(out_of_place(operator)),
    })
}

fn relation(operator: &Pair) -> Fallible<Relation> {
    Ok(match operator.as_str() {
        "==" => Relation::Equal,
        "!=" | "≠" => Relation::NotEqual,
        "<" => Relation::Less,
        "<=" | "≤" => Relation::AtMost,
        ">" => Relation::Greater,
        ">=" | "≥" => Relation::AtLeast,
        _ => return Err(out_of_place(operator)),
    })
}
