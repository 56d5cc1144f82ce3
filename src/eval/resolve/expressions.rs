//! Turns the tree of an expression into code.

use super::Resolver;
use super::names::Scope;
use crate::diagnostic::{Diagnostic, Span};
use crate::eval::program::{Builtin, Code, Op};
use crate::eval::value::Value;
use crate::phrase::{counted, phrase};
use crate::syntax::tree::{Expr, ExprKind, UnitText, Word};
use crate::units::{Quantity, Unit, UnitError};

impl Resolver<'_> {
    pub(super) fn code(&mut self, expr: &Expr, scope: Scope) -> Code {
        // A word that a field offers is a choice only where it can be the field's whole value:
        // alone, in brackets, or as a branch of an `if`. Anywhere else it is a name.
        let inner = scope.without_choices();

        let op = match &expr.kind {
            ExprKind::Brackets(content) => return self.code(content, scope),
            ExprKind::Name(name) => self.name(name, expr.span, scope),
            ExprKind::If(parts) => Op::If(Box::new([
                self.code(&parts[0], inner),
                self.code(&parts[1], scope),
                self.code(&parts[2], scope),
            ])),

            ExprKind::Number(number) => Op::Constant(Quantity::written(*number, None).into()),
            ExprKind::Bool(truth) => Op::Constant(Value::Bool(*truth)),
            ExprKind::Text(text) => Op::Constant(Value::Text(text.as_str().into())),
            ExprKind::WithUnit(bare, unit) => self.with_unit(bare, unit, inner),
            ExprKind::Convert(value, unit) => self.conversion(value, unit, inner),

            ExprKind::List(items) => Op::List(self.codes(items, inner)),
            ExprKind::Point(pair) => Op::Point(self.pair(pair, inner)),
            ExprKind::Index(pair) => Op::Index(self.pair(pair, inner)),

            ExprKind::Negate(operand) => Op::Negate(Box::new(self.code(operand, inner))),
            ExprKind::Not(operand) => Op::Not(Box::new(self.code(operand, inner))),
            ExprKind::Binary(operator, pair) => Op::Binary(*operator, self.pair(pair, inner)),
            ExprKind::Compare(operands, relations) => {
                Op::Compare(self.codes(operands, inner), relations.clone())
            }

            ExprKind::Access(base, member) => self.access(base, member, inner),
            ExprKind::Call(callee, arguments) => self.call(callee, arguments, expr.span, inner),
            ExprKind::Broken => Op::Broken,
        };
        Code {
            op,
            span: expr.span,
        }
    }

    fn codes(&mut self, exprs: &[Expr], scope: Scope) -> Vec<Code> {
        exprs.iter().map(|expr| self.code(expr, scope)).collect()
    }

    fn pair(&mut self, [first, second]: &[Expr; 2], scope: Scope) -> Box<[Code; 2]> {
        Box::new([self.code(first, scope), self.code(second, scope)])
    }

    /// A number, a list or a point, followed by a unit.
    fn with_unit(&mut self, bare: &Expr, unit: &UnitText, scope: Scope) -> Op {
        let Some(unit) = self.unit(unit, scope) else {
            return Op::Broken;
        };
        match bare.kind {
            ExprKind::Number(number) => Op::Constant(Quantity::written(number, Some(unit)).into()),
            _ => Op::WithUnit(Box::new(self.code(bare, scope)), unit),
        }
    }

    /// `value -> unit`.
    fn conversion(&mut self, value: &Expr, unit: &UnitText, scope: Scope) -> Op {
        let value = self.code(value, scope);
        match self.unit(unit, scope) {
            Some(unit) => Op::Convert(Box::new(value), unit),
            None => Op::Broken,
        }
    }

    /// The unit that the parser read. If it is faulty, its error is reported only here, because the
    /// hint depends on the spec's names: in `5 mm*ratio`, the unknown unit `ratio` may be a `let`.
    fn unit(&mut self, text: &UnitText, scope: Scope) -> Option<Unit> {
        let error = match &text.unit {
            Ok(unit) => return Some(*unit),
            Err(error) => error,
        };

        let is_known = |name| self.lookup(name, scope).is_some() || Builtin::named(name).is_some();
        let hint = match error {
            UnitError::Unknown(name) if is_known(name) => phrase!(
                "a unit ends at the first space; to use `{name}`, put spaces round the operator \
                 before it",
                name
            ),
            _ => error.hint().into(),
        };
        let error = Diagnostic::error(text.span, error.message()).hint(hint);
        self.errors.push(error);
        None
    }

    /// `base.member`. If the base names a block, the member is looked up now. So what reads a field
    /// depends on that field alone, and not on the solution of its machine.
    fn access(&mut self, base: &Expr, member: &Word, scope: Scope) -> Op {
        let base = self.code(base, scope);
        match base.op {
            Op::Block(block) => self.member(block, member),
            _ => Op::Access(Box::new(base), member.clone()),
        }
    }

    fn call(&mut self, callee: &Expr, arguments: &[Expr], span: Span, scope: Scope) -> Op {
        let arguments = self.codes(arguments, scope);

        // The spec's own names win over the builtin ones.
        if let ExprKind::Name(name) = &callee.kind
            && self.lookup(name, scope).is_none()
            && let Some(function) = Builtin::named(name)
        {
            return match wrong_count(function, arguments.len(), span) {
                Some(error) => self.fail(error),
                None => Op::Builtin(function, arguments),
            };
        }
        Op::Call(Box::new(self.code(callee, scope)), arguments)
    }
}

/// The error for a builtin function that does not take this many arguments.
fn wrong_count(function: Builtin, count: usize, span: Span) -> Option<Diagnostic> {
    let wanted = match function.arity() {
        Some(arity) if count != arity => counted(arity, "argument"),
        None if count == 0 => "at least 1 argument".into(),
        _ => return None,
    };
    let message = phrase!(
        "`{name}` takes {wanted}, but has {count}",
        name = function.name(),
        wanted,
        count
    );
    let hint = "commas separate arguments; a decimal takes a point";
    Some(Diagnostic::error(span, message).hint(hint))
}
