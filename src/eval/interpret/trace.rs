//! What the interpreter notes while it calls a function that is to become a curve.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::conditions::Comparison;
use crate::eval::noise::{Equality, rounding_noise};
use crate::eval::program::{Builtin, Code};
use crate::eval::provenance::Impulse;
use crate::eval::value::{Function, Signal, Value};
use crate::numeric::Curve;
use crate::numeric::scan::{Effect, Watch};
use crate::syntax::tree::{Operator, Relation};
use crate::units::Quantity;

/// From this exponent on, a power of a number near 1 is a narrow peak.
const HIGH_POWER: f64 = 50.0;

/// Above this, a wave is near its crest.
const CREST: f64 = 0.99;

/// A curve that is read this close to an impulse is read at it. The sampler comes closer than this
/// to each break of such a curve.
const AT_A_BREAK: f64 = 1e-8;

/// Two ways to the same value differ by up to this share, which is no switch between them.
const SAME_VALUE: f64 = 1e-13;

/// A quotient peaks where its divisor comes closest to 0, however close that is.
const AS_A_DIVISOR: Effect = Effect::Peak(None);

/// An exponential changes its course where its exponent is within about 1 of 0.
const AS_AN_EXPONENT: Effect = Effect::Peak(Some(1.0));

/// A root has a corner where its argument comes to 0.
const UNDER_A_ROOT: Effect = Effect::Switch {
    band: 0,
    low: 0.0,
    high: f64::INFINITY,
};

/// The state of one sampling.
pub struct Sampling {
    /// The argument of the current call.
    angle: f64,
    /// Whether the current call has taken a sine or a cosine.
    has_wave: bool,
    /// Has the dimension of the values so far.
    pub kind: Quantity,
    /// Present while the function is studied, and absent while it is only fitted.
    pub trace: Option<Trace>,
    /// Set once a curve is read where it has no bound.
    pub impulse: Option<Impulse>,
}

impl Sampling {
    pub fn new() -> Self {
        Self {
            angle: 0.0,
            has_wave: false,
            // A bare 0 fits whatever comes first.
            kind: Quantity::written(0.0, None),
            trace: None,
            impulse: None,
        }
    }

    pub fn begin_call(&mut self, angle: f64) {
        self.angle = angle;
        self.has_wave = false;
    }

    /// Notes a comparison, and says whether it has to be exact, because a tolerance would move its
    /// jump.
    pub fn note_comparison(&mut self, comparison: &Comparison) -> Equality {
        let (Value::Number(left), Value::Number(right)) = (comparison.left, comparison.right)
        else {
            return Equality::Tolerant;
        };

        // At its crest a wave is so flat that the tolerance is worth a wide angle.
        let is_at_crest = self.has_wave
            && !comparison.tests_equality()
            && is_near_one(left)
            && is_near_one(right);
        let threshold = self.threshold(left, right);
        let equality = if threshold.is_some() || is_at_crest {
            Equality::Exact
        } else {
            Equality::Tolerant
        };
        let Some(trace) = &mut self.trace else {
            return equality;
        };

        let code = comparison.codes[0];
        if let Some(threshold) = threshold {
            trace.thresholds.push(threshold);
        } else if left.dimension.is_angle() || right.dimension.is_angle() {
            trace.windows.push(site(code));
        }

        // `<` and `>=` switch where the left side comes within the tolerance from below, and `>`
        // and `<=` where it leaves it above. `==` and `!=` switch at both places.
        let tolerance = equality.tolerance(left.value, right.value);
        if !matches!(comparison.relation, Relation::Greater | Relation::AtMost) {
            trace.watch_sign(code, right.value - left.value - tolerance);
        }
        if !matches!(comparison.relation, Relation::Less | Relation::AtLeast) {
            trace.watch_sign(code, left.value - right.value - tolerance);
        }
        equality
    }

    /// The other side of a comparison, if one side is the argument itself.
    fn threshold(&self, left: &Quantity, right: &Quantity) -> Option<f64> {
        let is_argument = |side: &Quantity| side.value == self.angle && side.dimension.is_angle();
        if is_argument(left) {
            Some(right.value)
        } else {
            is_argument(right).then_some(left.value)
        }
    }

    /// Notes that a curve is read at an angle.
    pub fn note_reading(&mut self, signal: &Signal, angle: f64, code: &Code) {
        if self.impulse.is_none() {
            self.impulse = impulse_at(signal, angle).map(Impulse::anywhere);
        }
        let Some(trace) = &mut self.trace else { return };

        let curve = &signal.curve;
        trace.cycle(code, angle, curve.period(), Source::Curve(signal.clone()));
        trace.watch(code, curve.pieces_before(angle), Effect::Pieces);

        // At the argument itself, the breaks are known without a search.
        if angle != self.angle
            && let Some((band, low, high)) = curve.breaks_around(angle)
        {
            trace.watch(code, angle, Effect::Switch { band, low, high });
        }
    }

    pub fn note_call(&mut self, function: &Arc<Function>, arguments: &[Value]) {
        if let (Some(trace), [Value::Number(angle)]) = (&mut self.trace, arguments)
            && angle.dimension.is_angle()
            && angle.value != self.angle
        {
            trace.calls.push(ShiftedCall {
                function: function.clone(),
                angle: angle.value,
            });
        }
    }

    pub fn note_operator(&mut self, operator: Operator, left: &Value, right: &Value, code: &Code) {
        let Some(trace) = &mut self.trace else { return };
        let (Value::Number(left), Value::Number(right)) = (left, right) else {
            return;
        };
        match operator {
            Operator::Divide => trace.watch(code, right.value, AS_A_DIVISOR),
            Operator::Power => trace.watch_power(code, left.value, *right),
            _ => {}
        }
    }

    pub fn note_builtin(&mut self, function: Builtin, arguments: &[Value], code: &Code) {
        self.has_wave |= matches!(function, Builtin::Sin | Builtin::Cos);
        if let Some(trace) = &mut self.trace {
            let numbers = arguments.iter().flat_map(Value::numbers);
            let values: Vec<f64> = numbers.map(|number| number.value).collect();
            trace.watch_builtin(code, function, &values);
        }
    }
}

fn is_near_one(number: &Quantity) -> bool {
    number.dimension.is_plain() && (CREST..=1.0).contains(&number.value.abs())
}

/// The impulse of a curve, if it may lie at this angle.
fn impulse_at(signal: &Signal, angle: f64) -> Option<&Impulse> {
    let impulse = signal.provenance.impulse()?;
    let period = signal.curve.period();
    let is_here = |place: &f64| libm::remainder(angle - place, period).abs() < AT_A_BREAK;
    (impulse.angles.is_empty() || impulse.angles.iter().any(is_here)).then_some(impulse)
}

/// Identifies a place in a formula, by the address of its code.
pub type Site = usize;

fn site(code: &Code) -> Site {
    std::ptr::from_ref(code).addr()
}

/// What happened in one call.
#[derive(Default)]
pub struct Trace {
    pub watches: Vec<Watch>,
    /// The angles that the argument itself is compared with, such as the 90° of `a < 90 deg`.
    pub thresholds: Vec<f64>,
    /// The sites at which other angles are compared, as in `abs(a - 90 deg) < 5 deg`.
    pub windows: Vec<Site>,
    pub cycles: Vec<Cycle>,
    pub calls: Vec<ShiftedCall>,
}

/// A call of a function with an angle other than the argument.
pub struct ShiftedCall {
    pub function: Arc<Function>,
    pub angle: f64,
}

/// A place at which something periodic is read.
pub struct Cycle {
    pub site: Site,
    pub angle: f64,
    pub period: f64,
    pub source: Source,
}

pub enum Source {
    Curve(Signal),
    /// `mod` of an angle, or a rounding.
    Remainder,
    /// A sine, a cosine or a tangent.
    Wave,
}

impl Cycle {
    /// The curve that is read here, if one is.
    pub fn curve(&self) -> Option<&Curve> {
        match &self.source {
            Source::Curve(signal) => Some(&signal.curve),
            Source::Remainder | Source::Wave => None,
        }
    }
}

impl Trace {
    fn watch_builtin(&mut self, code: &Code, function: Builtin, values: &[f64]) {
        let Some((&first, others)) = values.split_first() else {
            return;
        };
        match (function, others) {
            (Builtin::Abs | Builtin::Sign, _) => self.watch_sign(code, first),
            (Builtin::Sqrt, _) => self.watch(code, first, UNDER_A_ROOT),
            (Builtin::Hypot, _) => {
                // It has a corner where all its values come to 0.
                for &value in values {
                    self.watch_sign(code, value);
                }
            }
            (Builtin::Max, _) => self.watch_lead(code, first, others.iter().copied()),
            (Builtin::Min, _) => self.watch_lead(code, -first, others.iter().map(|other| -other)),

            (Builtin::Floor, _) => self.watch_rounding(code, first),
            (Builtin::Ceil, _) => self.watch_rounding(code, -first),
            (Builtin::Round, _) => self.watch_rounding(code, first + 0.5),
            (Builtin::Mod, &[divisor]) if divisor != 0.0 => {
                self.watch_floor(code, first / divisor.abs());
                self.cycle(code, first, divisor.abs(), Source::Remainder);
            }

            (Builtin::Sin | Builtin::Cos | Builtin::Tan, _) => {
                self.watch(code, first, Effect::Swing);
                self.cycle(code, first, TAU, Source::Wave);
            }
            (Builtin::Exp | Builtin::Tanh | Builtin::Cosh | Builtin::Atan, _) => {
                self.watch(code, first, AS_AN_EXPONENT);
            }
            _ => {}
        }
    }

    fn watch_power(&mut self, code: &Code, base: f64, exponent: Quantity) {
        // Only a bare exponent is sure to be the same at all angles.
        if !exponent.is_bare() {
            self.watch(code, exponent.value, AS_AN_EXPONENT);
        } else if exponent.value < 0.0 {
            self.watch(code, base, AS_A_DIVISOR);
        } else if exponent.value > HIGH_POWER {
            // Near 1, x^n is about exp(n (x - 1)).
            self.watch(code, exponent.value * (base.abs() - 1.0), AS_AN_EXPONENT);
        }
    }

    /// Watches which of some values is the largest.
    fn watch_lead(&mut self, code: &Code, first: f64, others: impl Iterator<Item = f64>) {
        let mut largest = first;
        for other in others {
            self.watch_sign(code, other - largest - SAME_VALUE * largest.abs());
            largest = largest.max(other);
        }
    }

    /// `a - 720 deg * floor(a / 720 deg)` is a remainder by other means.
    fn watch_rounding(&mut self, code: &Code, value: f64) {
        self.watch_floor(code, value);
        self.cycle(code, value, 1.0, Source::Remainder);
    }

    fn watch_floor(&mut self, code: &Code, value: f64) {
        let on_paper = value + rounding_noise(value);
        self.watch(code, on_paper, Effect::whole(on_paper.floor()));
    }

    fn watch_sign(&mut self, code: &Code, value: f64) {
        self.watch(code, value, Effect::sign(value));
    }

    fn watch(&mut self, code: &Code, value: f64, effect: Effect) {
        self.watches.push(Watch {
            site: site(code),
            value,
            effect,
        });
    }

    fn cycle(&mut self, code: &Code, angle: f64, period: f64, source: Source) {
        self.cycles.push(Cycle {
            site: site(code),
            angle,
            period,
            source,
        });
    }
}
