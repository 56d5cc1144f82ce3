//! The ways to call a function that is being sampled.

use crate::diagnostic::{Diagnostic, Failure, Fallible, Span};
use crate::eval::interpret::Interpreter;
use crate::eval::interpret::trace::{Sampling, Trace};
use crate::eval::mismatch::expected;
use crate::eval::program::Node;
use crate::eval::value::{Function, Value};
use crate::limits;
use crate::numeric::scan::{Features, scan};
use crate::phrase::phrase;
use crate::units::Quantity;
use crate::units::measure::ANGLE;

/// A call that takes fewer steps is a plain formula, however often a long table makes it necessary.
const PLAIN_CALL_STEPS: u64 = 1000;

/// Two values of a function that differ by less than this share are the same.
pub const SAME_VALUE: f64 = 1e-6;

/// A function that is being sampled.
pub struct Subject<'a, 'p> {
    interpreter: &'a mut Interpreter<'p>,
    pub function: &'a Function,
    /// Where it is used as a curve.
    pub span: Span,
    /// The plain calls that do not count against the limit on steps. Reading a long table takes
    /// many, which are no sign of a runaway function.
    pub free_calls: usize,
}

/// A call with what happened in it, which is known even if it failed.
pub struct Traced {
    pub value: Fallible<f64>,
    pub trace: Trace,
}

impl<'a, 'p> Subject<'a, 'p> {
    pub fn new(interpreter: &'a mut Interpreter<'p>, function: &'a Function, span: Span) -> Self {
        Self {
            interpreter,
            function,
            span,
            free_calls: 0,
        }
    }

    pub fn sampling(&mut self) -> Fallible<&mut Sampling> {
        let sampling = self.interpreter.sampling.as_mut();
        sampling.ok_or_else(Failure::upstream)
    }

    /// The function's definition.
    pub fn node(&self) -> &'p Node {
        self.node_of(self.function)
    }

    pub fn node_of(&self, function: &Function) -> &'p Node {
        &self.interpreter.program.nodes[function.node]
    }

    /// The function's value, in SI. It must be of the same kind at all angles.
    pub fn at(&mut self, angle: f64) -> Fallible<f64> {
        let steps_before = self.interpreter.steps;
        let number = self.call(self.function, angle)?;
        if self.free_calls > 0 && self.interpreter.steps - steps_before < PLAIN_CALL_STEPS {
            self.free_calls -= 1;
            self.interpreter.steps = steps_before;
        }

        let span = self.span;
        let sampling = self.sampling()?;
        sampling.kind = match sampling.kind.beside(number) {
            Ok(kind) => kind,
            Err(_) => return Err(changing_kind(sampling.kind, number, angle, span).into()),
        };
        Ok(number.value)
    }

    /// The value of this function or another, if it has one there.
    pub fn value_of(&mut self, function: &Function, angle: f64) -> Option<f64> {
        let number = self.call(function, angle).ok()?;
        Some(number.value)
    }

    /// Whether a function at an angle outside the period differs from the value that the curve has
    /// there.
    pub fn differs_outside(&mut self, function: &Function, angle: f64, period: f64) -> bool {
        let angles = [angle, angle.rem_euclid(period)];
        match angles.map(|angle| self.value_of(function, angle)) {
            [Some(outside), Some(inside)] => {
                (outside - inside).abs() > SAME_VALUE * outside.abs().max(inside.abs())
            }
            _ => false,
        }
    }

    /// As [`Self::at`], with a trace. It fails only if there are no steps left.
    pub fn traced_at(&mut self, angle: f64) -> Fallible<Traced> {
        self.traced(|subject| subject.at(angle))
    }

    /// The same for any function.
    pub fn traced_call(&mut self, function: &Function, angle: f64) -> Fallible<Traced> {
        self.traced(|subject| Ok(subject.call(function, angle)?.value))
    }

    /// Looks for switches and narrow features between some rising angles.
    pub fn scan(&mut self, angles: &[f64]) -> Fallible<Features> {
        // A point without a value is left to the fit, which may never come to it.
        let watches_at = |angle| Ok(self.traced_at(angle)?.trace.watches);
        scan(angles, limits::SWINGS, watches_at)
    }

    fn traced(&mut self, call: impl FnOnce(&mut Self) -> Fallible<f64>) -> Fallible<Traced> {
        self.sampling()?.trace = Some(Trace::default());
        let value = call(self);
        let trace = self.sampling()?.trace.take().unwrap_or_default();

        match value {
            Err(failure) if self.interpreter.is_exhausted() => Err(failure),
            value => Ok(Traced { value, trace }),
        }
    }

    /// Calls this function or another with the shaft angle.
    fn call(&mut self, function: &Function, angle: f64) -> Fallible<Quantity> {
        self.sampling()?.begin_call(angle);
        let argument = Quantity::computed(angle, ANGLE.dimension).into();
        match self.interpreter.apply(function, [argument], self.span)? {
            Value::Number(number) => Ok(number),
            other => Err(expected("a function that gives numbers", &other, self.span).into()),
        }
    }
}

#[cold]
fn changing_kind(earlier: Quantity, later: Quantity, angle: f64, span: Span) -> Diagnostic {
    let message = phrase!(
        "this function gives {earlier} at some angles and {later} at {angle}",
        earlier = earlier.dimension.describe(),
        later = later.dimension.describe(),
        angle = ANGLE.of(angle)
    );
    Diagnostic::error(span, message).hint("all branches of an `if` must give the same quantity")
}
