//! The author's formulas, set from the expressions that were evaluated.

use super::composer::Composer;
use crate::eval::Value;
use crate::eval::program::{Builtin, Code, Op};
use crate::phrase::{Argument, Phrase};
use crate::report::Math;
use crate::syntax::tree::Operator;
use crate::units::{Count, Quantity, Turn};

/// Absent if it is or holds a curve or a function, which no formula can show.
pub fn value_math(value: &Value) -> Option<Math> {
    Some(match value {
        Value::Number(quantity) => Math::Number(*quantity),
        Value::Bool(_) | Value::Text(_) | Value::Block(_) => Math::Text(value.to_phrase()),
        Value::List(items) => Math::List(items.iter().map(value_math).collect::<Option<_>>()?),
        Value::Point(coordinates) => Math::Point(coordinates.map(Math::Number).into()),
        Value::Range(ends) => {
            let [low, high] = ends.map(Math::Number);
            Math::binary(Operator::Range, low, high)
        }
        Value::Curve(_) | Value::Function(_) => return None,
    })
}

impl Composer<'_> {
    /// An expression, with the value of each name in it.
    pub fn formula(&self, code: &Code) -> Math {
        self.formula_in_function(code, &[])
    }

    /// The same, for the whole right side of a `let`.
    ///
    /// A call of one of the spec's functions is usually replaced by its value. In `let y = f(x)`
    /// that value is the result, which is printed anyway. So the call stays, with its arguments put
    /// in: y = f(x) = f(2) = 4.
    pub fn formula_of_let(&self, code: &Code) -> Math {
        let scope = self.scope(&[]);
        if let Op::Call(callee, arguments) = &code.op
            && let Some(Value::Function(_)) = self.evaluate(callee)
        {
            return scope.call(callee, arguments);
        }
        scope.math(code)
    }

    /// The same, in the body of a function with these parameters.
    pub fn formula_in_function(&self, code: &Code, parameters: &[String]) -> Math {
        self.scope(parameters).math(code)
    }

    fn scope<'a>(&'a self, parameters: &'a [String]) -> Scope<'a> {
        Scope {
            composer: self,
            parameters,
        }
    }
}

/// Where an expression stands.
struct Scope<'a> {
    composer: &'a Composer<'a>,
    parameters: &'a [String],
}

impl Scope<'_> {
    fn math(&self, code: &Code) -> Math {
        match &code.op {
            Op::Constant(value) => value_math(value).unwrap_or(Math::Text(Phrase::default())),
            Op::Pi => Math::Symbol("pi".into()),
            Op::Parameter(index) => {
                Math::Symbol(self.parameters.get(*index).cloned().unwrap_or_default())
            }
            Op::Node(_)
            | Op::Block(_)
            | Op::Default(..)
            | Op::Output(..)
            | Op::Access(..)
            | Op::Broken => self.name(code),
            Op::WithUnit(bare, unit) => Math::WithUnit(Box::new(self.math(bare)), *unit),
            Op::Convert(inner, _) => self.math(inner),
            Op::List(items) => Math::List(self.each(items)),
            Op::Point(coordinates) => Math::Point(self.each(&coordinates[..])),
            Op::Negate(inner) => Math::Negate(Box::new(self.math(inner))),
            Op::Not(inner) => Math::Not(Box::new(self.math(inner))),
            Op::Binary(operator @ (Operator::Multiply | Operator::Divide), operands) => {
                self.product(code, *operator, operands)
            }
            Op::Binary(operator, operands) => self.binary(*operator, operands),
            Op::Compare(operands, relations) => {
                Math::Compare(self.each(operands), relations.clone())
            }
            Op::If(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(|part| self.math(part));
                Math::conditional(condition, then, otherwise)
            }
            Op::Index(parts) => {
                let [list, index] = parts.each_ref().map(|part| self.math(part));
                self.with_value(Math::item(list, index), code)
            }
            Op::Builtin(function, arguments) => self.builtin(code, *function, arguments),
            Op::Call(callee, arguments) => self.with_value(self.call(callee, arguments), code),
        }
    }

    fn each(&self, codes: &[Code]) -> Vec<Math> {
        codes.iter().map(|code| self.math(code)).collect()
    }

    /// A name or a path, as it is written.
    fn name(&self, code: &Code) -> Math {
        let written = self.composer.excerpt(code);
        let symbol = Math::Symbol(written.trim_matches(['(', ')', ' ']).into());
        self.with_value(symbol, code)
    }

    /// Pairs `math` with the value of `code`, which takes its place when the numbers are put in.
    /// Without a value that a formula can show, `math` stays as it is.
    fn with_value(&self, math: Math, code: &Code) -> Math {
        match self.composer.evaluate(code).as_ref().and_then(value_math) {
            Some(value) => Math::known(math, value),
            None => math,
        }
    }

    fn binary(&self, operator: Operator, [left, right]: &[Code; 2]) -> Math {
        Math::binary(operator, self.math(left), self.math(right))
    }

    /// A product or a quotient whose printed numbers multiply out to its result.
    fn product(&self, code: &Code, operator: Operator, operands: &[Code; 2]) -> Math {
        match self.composer.quantity(code) {
            // A speed times a ratio multiplies out in the speed's own unit.
            Some(result) if is_scaled_speed(result) => self.factors_as_written(code),
            Some(result) if absorbs_angles(result) => self.binary(operator, operands).in_radians(),
            _ => self.binary(operator, operands),
        }
    }

    /// A row of products and quotients, with no angle or speed among them converted to radians.
    fn factors_as_written(&self, code: &Code) -> Math {
        let Op::Binary(operator @ (Operator::Multiply | Operator::Divide), operands) = &code.op
        else {
            return self.math(code);
        };
        let [left, right] = operands
            .each_ref()
            .map(|operand| self.factors_as_written(operand));
        Math::binary(*operator, left, right)
    }

    fn builtin(&self, code: &Code, function: Builtin, arguments: &[Code]) -> Math {
        let name = function.name().into();

        // A curve has no numbers to put in, so the value of the whole call stands for it.
        if arguments
            .iter()
            .any(|argument| self.is_curve_or_function(argument))
        {
            return self.with_value(Math::Function(name, self.each(arguments)), code);
        }
        // An angle in an exponent counts in radians, as in `exp(mu * wrap)`.
        if function == Builtin::Exp {
            return Math::Function(name, vec![self.math(&arguments[0]).in_radians()]);
        }
        Math::Function(name, self.each(arguments))
    }

    fn is_curve_or_function(&self, code: &Code) -> bool {
        let value = self.composer.evaluate(code);
        matches!(value, Some(Value::Curve(_) | Value::Function(_)))
    }

    /// A call of one of the spec's functions, or of a curve.
    fn call(&self, callee: &Code, arguments: &[Code]) -> Math {
        Math::Call(Box::new(self.math(callee)), self.each(arguments))
    }
}

/// Whether it is a speed that shows in rpm or hertz, because such a speed went into it.
fn is_scaled_speed(result: Quantity) -> bool {
    let counts_turns = matches!(
        result.turn,
        Turn::Absorbed(Count::Revolutions | Count::Cycles)
    );
    result.dimension.is_rate() && counts_turns
}

/// Whether the angles and speeds that went into it count as radians, as in a rim speed or a power.
fn absorbs_angles(result: Quantity) -> bool {
    !result.dimension.is_dimensionless() && !result.dimension.is_rate()
}
