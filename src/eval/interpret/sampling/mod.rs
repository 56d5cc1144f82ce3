//! Makes a curve from a function of the shaft angle: surveys it, finds its period, and fits it.

mod outside;
mod period;
mod survey;
mod trace;

use std::sync::{Arc, PoisonError};

use super::Interpreter;
use super::curves::bounded;
use super::mismatch::expected;
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span};
use crate::eval::schema::Period;
use crate::eval::value::{Function, Sampled, Signal};
use crate::limits;
use crate::numeric::{Curve, Sampler};
use crate::units::Quantity;
use crate::units::measure::ANGLE;
use survey::Survey;
pub(super) use trace::Sampling;

/// A call that takes fewer steps is a plain formula, however often a long table makes it necessary.
const PLAIN_CALL: u64 = 1000;
/// The calls that the survey and the fit make for each point of a table that is read.
const CALLS_FOR_A_POINT: usize = 16;

impl Interpreter<'_> {
    /// A one-argument function as a curve.
    pub fn sample(
        &mut self,
        function: &Arc<Function>,
        period: Period,
        span: Span,
    ) -> Fallible<Signal> {
        let cache = || {
            function
                .curves
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        let known = cache()
            .iter()
            .find(|sampled| sampled.period == period)
            .cloned();
        let sampled = match known {
            Some(sampled) => sampled,
            None => {
                let outer = self.sampling.replace(Sampling::new());
                let sampled = Subject {
                    interpreter: self,
                    function,
                    span,
                    free_calls: 0,
                }
                .sample(period);
                self.sampling = outer;
                let hint = "as a curve, a function is called many times at each place where it switches or swings; \
                            make it simpler, and check that it comes to an end if it calls itself";
                let is_exhausted = self.is_exhausted();
                let sampled = sampled.map_err(|failure| {
                    if is_exhausted {
                        failure.map(|error| error.hint(hint))
                    } else {
                        failure
                    }
                });
                sampled.inspect(|sampled| cache().push(sampled.clone()))?
            }
        };
        self.warnings.extend(sampled.warning);
        Ok(sampled.signal)
    }
}

/// A function that is being sampled.
struct Subject<'a, 'p> {
    interpreter: &'a mut Interpreter<'p>,
    function: &'a Arc<Function>,
    /// Where it is used as a curve.
    span: Span,
    /// Reading a long table takes many calls, which are no sign of a runaway function.
    free_calls: usize,
}

impl Subject<'_, '_> {
    fn sample(&mut self, asked: Period) -> Fallible<Sampled> {
        let (survey, warning) = self.survey_one_period(asked)?;
        let provenance = self.provenance(&survey)?;

        // The survey looks beyond the period, and only what the fit reads counts.
        self.sampling()?.impulse = None;
        let curve = self.fit(&survey)?;
        let sampling = self.sampling()?;
        let (kind, provenance) = (
            sampling.kind,
            provenance.with_impulse(sampling.impulse.take()).distorted(),
        );
        Ok(Sampled {
            period: asked,
            signal: bounded(
                Signal {
                    curve,
                    kind,
                    provenance,
                },
                self.span,
            )?,
            warning,
        })
    }

    fn fit(&mut self, survey: &Survey) -> Fallible<Curve> {
        let sampler = Sampler::fine(survey.period)
            .swinging(survey.features.beats.min(limits::SWINGS))
            .breaks(survey.breaks())
            .seeds(survey.features.seeds.iter().copied());
        let fitted = sampler.try_fit(&[0.0], |angle, row| {
            row[0] = self.at(angle)?;
            Ok::<_, Failure>(())
        });
        Ok(fitted?.remove(0))
    }

    fn sampling(&mut self) -> Fallible<&mut Sampling> {
        self.interpreter
            .sampling
            .as_mut()
            .ok_or_else(Failure::upstream)
    }

    fn name(&self) -> &str {
        &self.interpreter.program.nodes[self.function.node].name
    }

    /// The function's value, in SI.
    fn at(&mut self, angle: f64) -> Fallible<f64> {
        let span = self.span;
        let steps = self.interpreter.steps;
        let number = self.call(self.function, angle)?;
        if self.free_calls > 0 && self.interpreter.steps - steps < PLAIN_CALL {
            self.free_calls -= 1;
            self.interpreter.steps = steps;
        }

        let kind = &mut self.sampling()?.kind;
        *kind = kind.beside(number).map_err(|_| {
            let (first, later) = (kind.dimension.describe(), number.dimension.describe());
            let message = format!(
                "this function gives {first} at some angles and {later} at {}",
                ANGLE.of(angle)
            );
            Diagnostic::error(span, message)
                .hint("all branches of an `if` must give the same quantity")
        })?;
        Ok(number.value)
    }

    /// Calls this function or another with the shaft angle.
    fn call(&mut self, function: &Arc<Function>, angle: f64) -> Fallible<Quantity> {
        self.sampling()?.begin_call(angle);
        let value = self.interpreter.apply(
            function,
            [Quantity::computed(angle, ANGLE.dimension).into()],
            self.span,
        )?;
        Ok(value
            .as_quantity()
            .ok_or_else(|| expected("a function that gives numbers", &value, self.span))?)
    }
}
