//! What the interpreter notes while it calls a function that is to become a curve.

use std::f64::consts::TAU;
use std::sync::Arc;

use crate::eval::interpret::arithmetic::TOLERANCE;
use crate::eval::interpret::builtins::rounding_noise;
use crate::eval::program::{Builtin, Code};
use crate::eval::provenance::Impulse;
use crate::eval::value::{Function, Signal, Value};
use crate::numeric::scan::{Effect, Watch};
use crate::syntax::tree::{Operator, Relation};
use crate::units::Quantity;

/// From this exponent on, a power of a number near 1 is a narrow peak.
const HIGH_POWER: f64 = 50.0;
/// Above this, a wave is near its crest.
const CREST: f64 = 0.99;
/// The sampler comes closer than this to each break of a curve that is read.
const AT_A_BREAK: f64 = 1e-8;

/// The state of one sampling.
pub struct Sampling {
    /// The argument of the current call.
    pub(super) angle: f64,
    /// Whether the current call has taken a sine or a cosine.
    has_wave: bool,
    /// Has the dimension of the values so far.
    pub(super) kind: Quantity,
    /// Present while the function is studied, and absent while it is only fitted.
    pub(super) trace: Option<Trace>,
    /// Set once a curve is read where it has no bound.
    pub(super) impulse: Option<Impulse>,
}

/// What happened in one call.
#[derive(Default)]
pub struct Trace {
    pub watches: Vec<Watch>,
    /// The angles that the argument itself is compared with.
    pub thresholds: Vec<f64>,
    /// The sites at which other angles are compared.
    pub windows: Vec<usize>,
    pub cycles: Vec<Cycle>,
    /// The functions that are called with another angle.
    pub calls: Vec<(Arc<Function>, f64)>,
}

/// A place at which something periodic is read.
pub struct Cycle {
    pub site: usize,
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

/// Identifies a place in a formula.
fn site(code: &Code) -> usize {
    std::ptr::from_ref(code).addr()
}

impl Trace {
    fn watch(&mut self, code: &Code, value: f64, effect: Effect) {
        self.watches.push(Watch {
            site: site(code),
            value,
            effect,
        });
    }

    fn watch_sign(&mut self, code: &Code, value: f64) {
        self.watch(code, value, Effect::sign(value));
    }

    fn watch_floor(&mut self, code: &Code, value: f64) {
        let on_paper = value + rounding_noise(value);
        self.watch(code, on_paper, Effect::whole(on_paper.floor()));
    }

    /// `a - 720 deg * floor(a / 720 deg)` is a remainder by other means.
    fn rounding(&mut self, code: &Code, value: f64) {
        self.watch_floor(code, value);
        self.cycle(code, value, 1.0, Source::Remainder);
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

impl Sampling {
    pub(super) fn new() -> Self {
        Self {
            angle: 0.0,
            has_wave: false,
            kind: Quantity::written(0.0, None),
            trace: None,
            impulse: None,
        }
    }

    pub(super) fn begin_call(&mut self, angle: f64) {
        (self.angle, self.has_wave) = (angle, false);
    }

    /// Notes a comparison, and says whether it has to be exact, because a tolerance would move its jump.
    pub fn note_comparison(
        &mut self,
        a: &Value,
        relation: Relation,
        b: &Value,
        code: &Code,
    ) -> bool {
        let (Value::Number(a), Value::Number(b)) = (a, b) else {
            return false;
        };
        let is_argument =
            |quantity: &Quantity| quantity.value == self.angle && quantity.dimension.is_angle();
        let threshold = if is_argument(a) {
            Some(b.value)
        } else {
            is_argument(b).then_some(a.value)
        };
        // At its crest a wave is so flat that the tolerance is worth a wide angle.
        let is_crest = self.has_wave
            && !matches!(relation, Relation::Equal | Relation::NotEqual)
            && [a, b]
                .iter()
                .all(|side| side.dimension.is_plain() && (CREST..=1.0).contains(&side.value.abs()));
        let is_exact = threshold.is_some() || is_crest;
        let Some(trace) = &mut self.trace else {
            return is_exact;
        };

        trace.thresholds.extend(threshold);
        if threshold.is_none() && (a.dimension.is_angle() || b.dimension.is_angle()) {
            trace.windows.push(site(code));
        }
        let tolerance = if is_exact {
            0.0
        } else {
            TOLERANCE * a.value.abs().max(b.value.abs())
        };
        if !matches!(relation, Relation::Greater | Relation::AtMost) {
            trace.watch_sign(code, b.value - a.value - tolerance);
        }
        if !matches!(relation, Relation::Less | Relation::AtLeast) {
            trace.watch_sign(code, a.value - b.value - tolerance);
        }
        is_exact
    }

    pub fn note_reading(&mut self, signal: &Signal, angle: f64, code: &Code) {
        let curve = &signal.curve;
        if let Some(impulse) = signal
            .provenance
            .impulse()
            .filter(|_| self.impulse.is_none())
        {
            let is_here = |at: &f64| libm::remainder(angle - at, curve.period()).abs() < AT_A_BREAK;
            if impulse.angles.is_empty() || impulse.angles.iter().any(is_here) {
                self.impulse = Some(Impulse {
                    angles: Vec::new(),
                    ..impulse.clone()
                });
            }
        }

        let is_shifted = angle != self.angle;
        let Some(trace) = &mut self.trace else { return };
        trace.cycle(code, angle, curve.period(), Source::Curve(signal.clone()));
        trace.watch(code, curve.pieces_before(angle), Effect::Pieces);
        // At the argument itself, the breaks are known without a search.
        if let Some((band, low, high)) = curve.breaks_around(angle).filter(|_| is_shifted) {
            trace.watch(code, angle, Effect::Switch { band, low, high });
        }
    }

    pub fn note_call(&mut self, function: &Arc<Function>, arguments: &[Value]) {
        if let (Some(trace), [Value::Number(angle)]) = (&mut self.trace, arguments)
            && angle.dimension.is_angle()
            && angle.value != self.angle
        {
            trace.calls.push((function.clone(), angle.value));
        }
    }

    pub fn note_operator(&mut self, operator: Operator, a: &Value, b: &Value, code: &Code) {
        let (Some(trace), Value::Number(a), Value::Number(b)) = (&mut self.trace, a, b) else {
            return;
        };
        match operator {
            Operator::Divide => trace.watch(code, b.value, Effect::Peak(None)),
            Operator::Power if b.value < 0.0 && b.is_bare() => {
                trace.watch(code, a.value, Effect::Peak(None))
            }
            Operator::Power if b.is_bare() && b.value > HIGH_POWER => {
                trace.watch(
                    code,
                    b.value * (a.value.abs() - 1.0),
                    Effect::Peak(Some(1.0)),
                );
            }
            Operator::Power if !b.is_bare() => trace.watch(code, b.value, Effect::Peak(Some(1.0))),
            _ => {}
        }
    }

    pub fn note_builtin(&mut self, function: Builtin, arguments: &[Value], code: &Code) {
        self.has_wave |= matches!(function, Builtin::Sin | Builtin::Cos);
        let Some(trace) = &mut self.trace else { return };
        let numbers: Vec<Quantity> = arguments.iter().flat_map(Value::numbers).collect();
        let Some(first) = numbers.first().map(|number| number.value) else {
            return;
        };
        match (function, &numbers[1..]) {
            (Builtin::Abs | Builtin::Sign, _) => trace.watch_sign(code, first),
            (Builtin::Floor, _) => trace.rounding(code, first),
            (Builtin::Ceil, _) => trace.rounding(code, -first),
            (Builtin::Round, _) => trace.rounding(code, first + 0.5),
            (Builtin::Mod, [divisor]) if divisor.value != 0.0 => {
                trace.watch_floor(code, first / divisor.value.abs());
                trace.cycle(code, first, divisor.value.abs(), Source::Remainder);
            }
            (Builtin::Sin | Builtin::Cos | Builtin::Tan, _) => {
                trace.watch(code, first, Effect::Swing);
                trace.cycle(code, first, TAU, Source::Wave);
            }
            (Builtin::Exp | Builtin::Tanh | Builtin::Cosh | Builtin::Atan, _) => {
                trace.watch(code, first, Effect::Peak(Some(1.0)));
            }
            // These have a corner where their values come to 0.
            (Builtin::Sqrt, _) => trace.watch(
                code,
                first,
                Effect::Switch {
                    band: 0,
                    low: 0.0,
                    high: f64::INFINITY,
                },
            ),
            (Builtin::Hypot, _) => numbers
                .iter()
                .for_each(|number| trace.watch_sign(code, number.value)),
            (Builtin::Min | Builtin::Max, others) => {
                let sign = if function == Builtin::Max { 1.0 } else { -1.0 };
                let mut best = sign * first;
                for other in others.iter().map(|other| sign * other.value) {
                    // Two ways to the same value differ by rounding, which is no switch.
                    trace.watch_sign(code, other - best - 1e-13 * best.abs());
                    best = best.max(other);
                }
            }
            _ => {}
        }
    }
}
