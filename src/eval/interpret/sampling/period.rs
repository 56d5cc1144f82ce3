//! The period of a function, and a warning wherever one period does not hold all that its author wrote.

use std::f64::consts::TAU;

use super::Subject;
use super::outside::{Doubt, SAME, threshold_outside};
use super::survey::Survey;
use super::trace::{Cycle, Source};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::provenance::Provenance;
use crate::eval::schema::Period;
use crate::numeric::common_multiple;
use crate::units::measure::ANGLE;

/// The step from which the rate of an angle is taken, where the function does not go on for a whole period.
const STEP: f64 = 1e-4;
/// A longer common period is left for the function's own, if it has one.
const SHORT_CYCLE: f64 = 8.0 * TAU;

/// Something periodic that the function reads, at an angle that runs at some rate beside its own.
struct Reading<'a> {
    cycle: &'a Cycle,
    /// Absent if the angle runs unevenly.
    rate: Option<f64>,
    /// Whether it is read at the function's own angle.
    is_direct: bool,
    /// Whether it is still read one period later.
    goes_on: bool,
}

impl Reading<'_> {
    /// The angle of the function after which it repeats.
    fn period(&self) -> Option<f64> {
        self.rate
            .filter(|&rate| rate != 0.0)
            .map(|rate| self.cycle.period / rate.abs())
    }

    fn is_of_a_curve(&self) -> bool {
        matches!(&self.cycle.source, Source::Curve(signal) if signal.curve.as_constant().is_none())
    }
}

fn is_multiple(long: f64, short: f64) -> bool {
    libm::remainder(long, short).abs() <= SAME * long.abs().max(short)
}

fn common(periods: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut periods = periods.into_iter();
    let first = periods.next()?;
    periods.try_fold(first, common_multiple)
}

impl Subject<'_, '_> {
    /// Surveys the function over the period that is asked for, or over the one that follows from what it reads.
    pub(super) fn survey_one_period(
        &mut self,
        asked: Period,
    ) -> Fallible<(Survey, Option<Diagnostic>)> {
        let first = self.survey(asked.angle())?;
        let (longer, mut doubt) = self.period_that_follows(&first, asked)?;
        let survey = longer.unwrap_or(first);

        doubt = threshold_outside(&survey).or(doubt);
        if doubt.is_none() && matches!(asked, Period::Usual(_)) {
            doubt = self.part_outside(&survey)?;
        }

        let node = &self.interpreter.program.nodes[self.function.node];
        let warning = doubt.map(|Doubt { fault, cure }| {
            let message = format!(
                "`{}` serves as a curve from 0° to {}, but {fault}",
                node.name,
                ANGLE.of(survey.period)
            );
            let general = format!(
                "to choose its period, write `curve NAME {{ y = {}, period = … }}`",
                node.name
            );
            Diagnostic::warning(node.span, message)
                .hint(cure.map_or(general.clone(), |cure| format!("{cure}; {general}")))
        });
        Ok((survey, warning))
    }

    /// A survey over another period than the one asked for, or a doubt, or neither if that one serves.
    fn period_that_follows(
        &mut self,
        first: &Survey,
        asked: Period,
    ) -> Fallible<(Option<Survey>, Option<Doubt>)> {
        let (is_chosen, asked) = (matches!(asked, Period::Chosen(_)), asked.angle());
        let readings = self.readings(first)?;

        // Within the period, `mod(a, …)` cannot be told from the angle itself. Before it, it can.
        let (_, before) = self.traced(|subject| subject.at(-first.probes[0].angle))?;
        let has_window = before
            .thresholds
            .iter()
            .any(|&threshold| threshold <= asked * (1.0 + SAME));

        // A curve that is squeezed into a window need not fit the period, and a chosen period needs no reason.
        let counts = |reading: &&Reading| match (&reading.cycle.source, reading.period()) {
            _ if reading.is_direct && reading.is_of_a_curve() => true,
            (_, None) => false,
            _ if is_chosen => false,
            (Source::Curve(_), Some(period)) => {
                reading.is_of_a_curve() && (period > asked || (reading.goes_on && !has_window))
            }
            (Source::Remainder, Some(period)) => period > asked && is_multiple(period, asked),
            (Source::Wave, _) => false,
        };
        let binding: Vec<&Reading> = readings.iter().filter(counts).collect();
        let periods = || binding.iter().filter_map(|reading| reading.period());

        if !periods().all(|period| is_multiple(asked, period)) {
            let is_direct = binding.iter().all(|reading| reading.is_direct);
            let (whole, own) = (
                common(periods().chain([asked])),
                common(periods()).filter(|_| !is_direct),
            );
            let candidates = if whole.is_some_and(|whole| whole <= SHORT_CYCLE) {
                [whole, own]
            } else {
                [own, whole]
            };
            for period in candidates.into_iter().flatten().filter(|_| !has_window) {
                if let Some(survey) = self
                    .survey(period)
                    .ok()
                    .filter(|survey| self.repeats(survey, period))
                {
                    return Ok((Some(survey), None));
                }
            }
            let fault = match common(periods()) {
                Some(period) => format!("reads a curve that repeats after {}", ANGLE.of(period)),
                None => {
                    "has no period, because the curves that it reads never repeat together".into()
                }
            };
            return Ok((None, Some(Doubt::new(fault))));
        }
        if is_chosen || has_window {
            return Ok((None, None));
        }

        let is_uneven = readings
            .iter()
            .any(|reading| reading.is_of_a_curve() && reading.goes_on && reading.rate.is_none());
        let free: Vec<f64> = readings.iter().filter_map(Reading::period).collect();
        if (!is_uneven && free.iter().all(|&period| is_multiple(asked, period)))
            || self.repeats(first, asked)
        {
            return Ok((None, None));
        }
        let fault = match common(free).filter(|&period| self.repeats(first, period)) {
            Some(period) => format!("repeats after {}", ANGLE.of(period)),
            None if is_uneven => {
                "has no period, because it reads a curve at an angle that runs unevenly".into()
            }
            None => return Ok((None, None)),
        };
        Ok((None, Some(Doubt::new(fault))))
    }

    /// Each periodic thing that the function reads, once.
    fn readings<'s>(&mut self, survey: &'s Survey) -> Fallible<Vec<Reading<'s>>> {
        let mut readings: Vec<((usize, usize), Reading)> = Vec::new();
        for probe in survey
            .probes
            .iter()
            .filter(|probe| !probe.trace.cycles.is_empty())
        {
            let (_, later) = self.traced(|subject| subject.at(probe.angle + survey.period))?;
            let (_, near) = self.traced(|subject| subject.at(probe.angle + STEP))?;
            for (key, cycle) in keyed(&probe.trace.cycles) {
                let rate_over = |cycles: &[Cycle], stretch: f64| {
                    keyed(cycles)
                        .find(|(other, _)| *other == key)
                        .map(|(_, other)| (other.angle - cycle.angle) / stretch)
                };
                let long = rate_over(&later.cycles, survey.period);
                let is_direct =
                    cycle.angle == probe.angle && long.is_none_or(|rate| (rate - 1.0).abs() < SAME);
                let rate = if is_direct {
                    Some(1.0)
                } else {
                    long.or(rate_over(&near.cycles, STEP))
                };
                match readings.iter_mut().find(|(known, _)| *known == key) {
                    None => readings.push((
                        key,
                        Reading {
                            cycle,
                            rate,
                            is_direct,
                            goes_on: long.is_some(),
                        },
                    )),
                    Some((_, known)) => {
                        let agrees = |own: &f64| {
                            rate.is_none_or(|rate| (rate - own).abs() <= 1e-7 * own.abs())
                        };
                        known.rate = known.rate.filter(agrees);
                        known.is_direct &= is_direct;
                    }
                }
            }
        }
        Ok(readings.into_iter().map(|(_, reading)| reading).collect())
    }

    /// What the curves that the function reads pass on to it, each geared to the function's own angle.
    pub(super) fn provenance(&mut self, survey: &Survey) -> Fallible<Provenance> {
        let provenance_of = |cycle: &Cycle| match &cycle.source {
            Source::Curve(signal) if !signal.provenance.paces().is_empty() => {
                Some(signal.provenance.clone())
            }
            _ => None,
        };
        if !survey
            .probes
            .iter()
            .flat_map(|probe| &probe.trace.cycles)
            .any(|cycle| provenance_of(cycle).is_some())
        {
            return Ok(Provenance::default());
        }
        let geared = |reading: &Reading| {
            Some(
                provenance_of(reading.cycle)?
                    .geared(1.0 / reading.rate.filter(|&rate| rate != 0.0)?.abs()),
            )
        };
        let parts: Vec<Provenance> = self.readings(survey)?.iter().filter_map(geared).collect();
        Ok(Provenance::joined(&parts))
    }
}

/// Each cycle with its site and with how often that site came before, since a function may be called twice.
fn keyed(cycles: &[Cycle]) -> impl Iterator<Item = ((usize, usize), &Cycle)> {
    let mut counts = std::collections::BTreeMap::new();
    cycles.iter().map(move |cycle| {
        (
            (
                cycle.site,
                *counts
                    .entry(cycle.site)
                    .and_modify(|count| *count += 1)
                    .or_insert(0),
            ),
            cycle,
        )
    })
}
