//! The builtin functions that make one number of a whole curve.

use super::Call;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::interpret::arithmetic::finite;
use crate::eval::mismatch::{expected, expected_but_found};
use crate::eval::noise::TOLERANCE;
use crate::eval::program::Builtin;
use crate::eval::value::{Signal, Value};
use crate::limits;
use crate::phrase::phrase;
use crate::units::measure::NUMBER;
use crate::units::{Dimension, Quantity};

/// The lowest order of a four-stroke engine.
const ENGINE_BASE_ORDER: f64 = 0.5;

impl Call<'_> {
    pub(super) fn reduce(&self, signal: &Signal) -> Fallible<Quantity> {
        let impulse = signal.provenance.impulse();
        let impulses_cancel = self.function == Builtin::Mean
            && impulse.is_some_and(|impulse| impulse.cancels_in_the_mean);
        if !impulses_cancel {
            signal.require_no_impulse(self.span)?;
        }

        let value = match self.function {
            Builtin::Min => signal.curve.min(),
            Builtin::Max => signal.curve.max(),
            Builtin::Mean => signal.curve.mean(),
            Builtin::Rms => signal.curve.rms(),
            other => {
                let name = other.name();
                let message = phrase!("`{name}` does not apply to a single curve", name);
                let hint = "the integral of a curve is `mean(c)` times its period";
                return Err(Diagnostic::error(self.span, message).hint(hint).into());
            }
        };
        finite(signal.kind.with(value), self.span)
    }

    /// `amplitude(curve, order)`.
    pub(super) fn amplitude(&self, curve: &Value, order: &Value) -> Fallible<Quantity> {
        match (curve, order) {
            (Value::Curve(signal), Value::Number(order)) => self.harmonic_amplitude(signal, *order),
            (Value::Number(constant), Value::Number(order)) => {
                self.on_numbers(&[*constant, *order])
            }
            (Value::Curve(_), _) => Err(expected("an order", order, self.arguments[1].span).into()),
            _ => Err(expected("a curve", curve, self.arguments[0].span).into()),
        }
    }

    fn harmonic_amplitude(&self, signal: &Signal, order: Quantity) -> Fallible<Quantity> {
        signal.require_no_impulse(self.span)?;
        self.require_order(order)?;

        let base_order = signal.curve.base_order();
        let amplitude = if is_multiple(order.value, base_order) {
            signal.curve.harmonic(order.value).amplitude()
        } else if is_multiple(order.value, ENGINE_BASE_ORDER) {
            // The curve does not have this order, but an engine could, so to ask is no slip.
            0.0
        } else {
            let message = phrase!("this curve has no order {order}", order);
            let base = Quantity::plain(base_order);
            let hint = phrase!("its orders are the multiples of {base}", base);
            let error = Diagnostic::error(self.arguments[1].span, message);
            return Err(error.hint(hint).into());
        };
        finite(signal.kind.with(amplitude), self.span)
    }

    fn require_order(&self, order: Quantity) -> Fallible<()> {
        let is_plain = order.fits(Dimension::NONE).is_ok();
        if is_plain && order.value > 0.0 && order.value <= limits::ORDER {
            return Ok(());
        }

        let limit = NUMBER.exactly(limits::ORDER);
        let wanted = phrase!("an order above 0 and at most {limit}", limit);
        let error = expected_but_found(wanted, order, self.arguments[1].span);
        let hint = "an order counts cycles per shaft revolution; for the constant part use `mean`";
        Err(error.hint(hint).into())
    }
}

fn is_multiple(order: f64, base: f64) -> bool {
    let nearest = (order / base).round() * base;
    (nearest - order).abs() <= TOLERANCE * order
}
