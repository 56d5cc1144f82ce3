//! Makes a curve from a function of the shaft angle: surveys it, finds its period, and fits it.

mod doubt;
mod outside;
mod period;
mod readings;
mod shifted;
mod subject;
mod survey;

use super::Interpreter;
use super::curves::bounded;
use super::trace::Sampling;
use crate::diagnostic::{Fallible, Span};
use crate::eval::schema::Period;
use crate::eval::value::{Function, Sampled, Signal};
use crate::limits;
use crate::numeric::{Curve, Sampler};
use subject::Subject;
use survey::Survey;

impl Interpreter<'_> {
    /// A one-argument function as a curve. `span` is where it is used as one.
    pub fn sample(&mut self, function: &Function, period: Period, span: Span) -> Fallible<Signal> {
        let sampled = match function.recall(period) {
            Some(sampled) => sampled,
            None => {
                let sampled = self.sample_afresh(function, period, span)?;
                function.remember(sampled.clone());
                sampled
            }
        };
        self.warnings.extend(sampled.warning);
        Ok(sampled.signal)
    }

    fn sample_afresh(
        &mut self,
        function: &Function,
        period: Period,
        span: Span,
    ) -> Fallible<Sampled> {
        // A function that is being sampled may use another as a curve.
        let outer = self.sampling.replace(Sampling::new());
        let result = Subject::new(self, function, span).sample(period);
        self.sampling = outer;

        match result {
            Err(failure) if self.is_exhausted() => {
                let hint = "as a curve, a function is called many times at each place where it \
                            switches or swings; make it simpler, and check that it comes to an \
                            end if it calls itself";
                Err(failure.map(|error| error.hint(hint)))
            }
            result => result,
        }
    }
}

impl Subject<'_, '_> {
    fn sample(&mut self, asked: Period) -> Fallible<Sampled> {
        let (survey, doubt) = self.survey_one_period(asked)?;
        let provenance = self.provenance(&survey)?;

        // The survey looks beyond the period, and only what the fit reads counts.
        self.sampling()?.impulse = None;
        let curve = self.fit(&survey)?;

        let sampling = self.sampling()?;
        let signal = Signal {
            curve,
            kind: sampling.kind,
            provenance: provenance
                .with_impulse(sampling.impulse.take())
                .after_nonlinear_formula(),
        };
        Ok(Sampled {
            period: asked,
            signal: bounded(signal, self.span)?,
            warning: doubt.map(|doubt| doubt.warning(self.node(), survey.period)),
        })
    }

    fn fit(&mut self, survey: &Survey) -> Fallible<Curve> {
        let sampler = Sampler::fine(survey.period)
            .swinging(survey.features.beats.min(limits::SWINGS))
            .breaks(survey.breaks())
            .seeds(survey.features.seeds.iter().copied());
        let mut fitted = sampler.try_fit(&[0.0], |angle, row| -> Fallible<()> {
            row[0] = self.at(angle)?;
            Ok(())
        })?;
        Ok(fitted.remove(0))
    }
}
