//! Makes a curve from a function of the shaft angle.

use std::sync::{Arc, PoisonError};

use super::Interpreter;
use super::curves::bounded;
use super::mismatch::expected;
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span};
use crate::eval::value::{Function, Sampled, Signal, Value};
use crate::limits;
use crate::numeric::{Curve, Sampler, common_period, peak};
use crate::units::Quantity;
use crate::units::measure::ANGLE;

/// Calls that look for a function's breaks before it is sampled.
const PROBES: usize = 24;

/// What is learned about a function while it is sampled.
pub struct Sampling {
    /// The argument of the current call.
    angle: f64,
    /// Has the dimension of the values so far.
    kind: Quantity,
    /// Present while probing.
    clues: Option<Clues>,
}

#[derive(Default)]
struct Clues {
    /// The angles that the argument is compared with.
    thresholds: Vec<f64>,
    /// The curves that are read at the argument.
    curves: Vec<Curve>,
    /// Angles, and the values there.
    probes: Vec<(f64, f64)>,
}

impl Sampling {
    /// Notes a comparison with the argument, and says whether it is one. Its jump must lie exactly at the threshold.
    pub fn note_comparison(&mut self, a: &Value, b: &Value) -> bool {
        let (Value::Number(a), Value::Number(b)) = (a, b) else { return false };
        let is_argument = |quantity: &Quantity| quantity.value == self.angle && quantity.dimension.is_angle();
        let threshold = if is_argument(a) { Some(b.value) } else { is_argument(b).then_some(a.value) };
        if let Some(clues) = &mut self.clues {
            clues.thresholds.extend(threshold);
        }
        threshold.is_some()
    }

    pub fn note_reading(&mut self, curve: &Curve, angle: f64) {
        if let Some(clues) = self.clues.as_mut().filter(|_| angle == self.angle)
            && !clues.curves.iter().any(|known| known.is(curve))
        {
            clues.curves.push(curve.clone());
        }
    }
}

impl Clues {
    /// Whether another function has the probes' values.
    fn agree(&self, mut f: impl FnMut(f64) -> Option<f64>) -> bool {
        let noise = 1e-6 * peak(self.probes.iter().map(|&(_, value)| value));
        self.probes.iter().all(|&(angle, value)| f(angle).is_some_and(|other| (other - value).abs() <= noise))
    }
}

impl Interpreter<'_> {
    /// A one-argument function as a curve. It has this period, unless it repeats with a longer curve that it reads.
    pub fn sample(&mut self, function: &Arc<Function>, period: f64, span: Span) -> Fallible<Signal> {
        let cache = || function.curves.lock().unwrap_or_else(PoisonError::into_inner);
        let known = cache().iter().find(|sampled| sampled.period == period).cloned();
        let sampled = match known {
            Some(sampled) => sampled,
            None => {
                let outer =
                    self.sampling.replace(Sampling { angle: 0.0, kind: Quantity::written(0.0, None), clues: None });
                let sampled = self.sample_afresh(function, period, span);
                self.sampling = outer;
                sampled.inspect(|sampled| cache().push(sampled.clone()))?
            }
        };
        self.warnings.extend(sampled.warning);
        Ok(sampled.signal)
    }

    fn sample_afresh(&mut self, function: &Arc<Function>, asked: f64, span: Span) -> Fallible<Sampled> {
        let (mut period, mut clues, mut warning) = (asked, self.probe(function, asked, span)?, None);
        let node = &self.program.nodes[function.node];
        let warn = |fault: String, hint: &str| {
            let message = format!("`{}` serves as a curve from 0° to {}, but {fault}", node.name, ANGLE.of(asked));
            let other = format!("for another period, write `curve NAME {{ y = {}, period = … }}`", node.name);
            Some(Diagnostic::warning(node.span, message).hint(format!("{hint}{other}")))
        };
        if let Some(longer) = common_period(asked, &clues.curves).filter(|&longer| longer > asked * (1.0 + 1e-9)) {
            let is_within = clues.thresholds.iter().all(|&threshold| threshold > asked * (1.0 + 1e-9));
            let whole = self.probe(function, longer, span).ok().filter(|_| is_within);
            match whole.filter(|whole| whole.agree(|angle| self.call_at(function, angle + longer, span).ok())) {
                Some(whole) => (period, clues) = (longer, whole),
                None => warning = warn(format!("reads a curve that repeats after {}", ANGLE.of(longer)), ""),
            }
        }
        if let Some(&outside) = clues.thresholds.iter().find(|&&at| !(-1e-9..=period * (1.0 + 1e-9)).contains(&at)) {
            let hint = if outside < 0.0 { "write a stretch across 0° as `a < 20 deg or a > 340 deg`; " } else { "" };
            warning = warn(format!("compares its angle with {}", ANGLE.of(outside)), hint);
        }
        let sampler = Sampler::fine(period).breaks(clues.thresholds.iter().copied()).reading(&clues.curves);
        let mut curve = self.fit(function, &sampler, &clues, period, span)?;
        // A wave that keeps step with the samples hides between them.
        if !clues.agree(|angle| Some(curve.at(angle))) {
            curve = self.fit(function, &sampler.resolving(limits::ORDER / 2.0 + 1.5), &clues, period, span)?;
        }
        let kind = self.sampling.as_ref().ok_or_else(Failure::upstream)?.kind;
        Ok(Sampled { period: asked, signal: bounded(curve, kind, span)?, warning })
    }

    fn probe(&mut self, function: &Arc<Function>, period: f64, span: Span) -> Fallible<Clues> {
        self.sampling.iter_mut().for_each(|sampling| sampling.clues = Some(Clues::default()));
        // The odd offset keeps the probes off the round angles at which functions change.
        let angles = (0..PROBES).map(|probe| period * (probe as f64 + 0.371) / PROBES as f64);
        let probes: Fallible<_> = angles.map(|angle| Ok((angle, self.call_at(function, angle, span)?))).collect();
        let clues = self.sampling.as_mut().and_then(|sampling| sampling.clues.take()).unwrap_or_default();
        Ok(Clues { probes: probes?, ..clues })
    }

    fn fit(
        &mut self,
        function: &Arc<Function>,
        sampler: &Sampler,
        clues: &Clues,
        period: f64,
        span: Span,
    ) -> Fallible<Curve> {
        // Reading a long table takes many calls, which are no sign of a runaway function.
        let mut free_calls = 6 * clues.curves.iter().map(|curve| curve.breaks(period).count()).sum::<usize>();
        let fitted = sampler.try_fit(&[0.0], |angle, row| {
            let steps = self.steps;
            row[0] = self.call_at(function, angle, span)?;
            if free_calls > 0 && self.steps - steps < 1000 {
                (free_calls, self.steps) = (free_calls - 1, steps);
            }
            Ok::<_, Failure>(())
        });
        Ok(fitted?.remove(0))
    }

    fn call_at(&mut self, function: &Arc<Function>, angle: f64, span: Span) -> Fallible<f64> {
        self.sampling.iter_mut().for_each(|sampling| sampling.angle = angle);
        let value = self.apply(function, [Quantity::computed(angle, ANGLE.dimension).into()], span)?;
        let number = value.as_quantity().ok_or_else(|| expected("a function that gives numbers", &value, span))?;
        let Sampling { kind, .. } = self.sampling.as_mut().ok_or_else(Failure::upstream)?;
        *kind = kind.beside(number).map_err(|_| {
            let (first, later) = (kind.dimension.describe(), number.dimension.describe());
            let message = format!("this function gives {first} at some angles and {later} at {}", ANGLE.of(angle));
            Diagnostic::error(span, message).hint("all branches of an `if` must give the same quantity")
        })?;
        Ok(number.value)
    }
}
