//! The period of a function: the one that is asked for, or the one that follows from what it reads.

use std::f64::consts::TAU;

use super::doubt::Doubt;
use super::outside::threshold_outside;
use super::readings::Reading;
use super::subject::Subject;
use super::survey::{SAME_PERIOD, Survey};
use crate::diagnostic::Fallible;
use crate::eval::interpret::trace::Source;
use crate::eval::schema::Period;
use crate::numeric::common_multiple;

/// A common multiple of the period asked for and those of the readings is tried first only if it is
/// no longer than this.
const SHORT_CYCLE: f64 = 8.0 * TAU;

/// What follows for the period from the things that a function reads.
enum Finding {
    /// The period that was asked for serves.
    Serves,
    /// The function repeats after another period, over which it was surveyed again.
    OtherPeriod(Survey),
    /// The period stays, for want of a better one.
    Doubtful(Doubt<'static>),
}

/// The period that was asked for, and what speaks for keeping it.
#[derive(Clone, Copy)]
struct Request {
    period: f64,
    /// Whether the author chose it.
    is_chosen: bool,
    /// Whether the function compares its angle with one in the period, and so is written for it.
    has_threshold: bool,
}

impl Request {
    /// Whether the period must hold a whole number of this reading's cycles.
    fn is_bound_by(self, reading: &Reading) -> bool {
        if reading.is_direct && reading.is_of_a_curve() {
            return true;
        }

        // A chosen period needs no reason.
        let Some(period) = reading.period().filter(|_| !self.is_chosen) else {
            return false;
        };
        let is_longer = period > self.period;
        match reading.cycle.source {
            Source::Curve(_) => {
                // A curve that is read only in a part of the period need not fit it.
                let runs_freely = reading.goes_on && !self.has_threshold;
                reading.is_of_a_curve() && (is_longer || runs_freely)
            }
            Source::Remainder => is_longer && is_multiple(period, self.period),
            Source::Wave => false,
        }
    }
}

impl<'p> Subject<'_, 'p> {
    /// Surveys the function over the period that it will have as a curve.
    pub fn survey_one_period(&mut self, asked: Period) -> Fallible<(Survey, Option<Doubt<'p>>)> {
        let first = self.survey(asked.angle())?;
        let (survey, doubt) = match self.check_period(&first, asked)? {
            Finding::Serves => (first, None),
            Finding::OtherPeriod(survey) => (survey, None),
            Finding::Doubtful(doubt) => (first, Some(doubt)),
        };

        let mut doubt = threshold_outside(&survey).or(doubt);
        if doubt.is_none() && matches!(asked, Period::Usual(_)) {
            doubt = self.part_outside(&survey)?;
        }
        Ok((survey, doubt))
    }

    /// Whether the period that was asked for suits what the function reads.
    fn check_period(&mut self, survey: &Survey, asked: Period) -> Fallible<Finding> {
        let readings = self.readings(survey)?;
        let request = Request {
            period: asked.angle(),
            is_chosen: matches!(asked, Period::Chosen(_)),
            has_threshold: self.has_threshold(survey)?,
        };

        let is_binding = |reading: &&Reading| request.is_bound_by(reading);
        let binding: Vec<&Reading> = readings.iter().filter(is_binding).collect();
        if !periods(binding.iter().copied()).all(|period| is_multiple(request.period, period)) {
            return Ok(self.other_period(&binding, request));
        }

        if request.is_chosen || request.has_threshold {
            return Ok(Finding::Serves);
        }
        let doubt = self.doubt_repetition(survey, &readings);
        Ok(doubt.map_or(Finding::Serves, Finding::Doubtful))
    }

    /// Whether the function compares its own angle with one in the period.
    fn has_threshold(&mut self, survey: &Survey) -> Fallible<bool> {
        // Within the period, `mod(a, 360 deg)` has the value of `a` itself. So the function is
        // called at a negative angle, where the two differ.
        let before = self.traced_at(-survey.probes[0].angle)?.trace;
        let end = survey.period * (1.0 + SAME_PERIOD);
        Ok(before.thresholds.iter().any(|&threshold| threshold <= end))
    }

    /// Looks for a period that fits the readings, since the one that was asked for does not.
    fn other_period(&mut self, binding: &[&Reading], request: Request) -> Finding {
        let periods = || periods(binding.iter().copied());
        let of_readings = common_period(periods());

        if !request.has_threshold {
            // Only a function that changes the rate of its curves may drop the period asked for.
            let is_direct = binding.iter().all(|reading| reading.is_direct);
            let without_asked = of_readings.filter(|_| !is_direct);
            let with_asked = common_period(periods().chain([request.period]));
            let candidates = match with_asked {
                Some(period) if period <= SHORT_CYCLE => [with_asked, without_asked],
                _ => [without_asked, with_asked],
            };

            for period in candidates.into_iter().flatten() {
                if let Ok(survey) = self.survey(period)
                    && self.repeats(&survey, period)
                {
                    return Finding::OtherPeriod(survey);
                }
            }
        }

        Finding::Doubtful(match of_readings {
            Some(period) => Doubt::CurveRepeatsAfter(period),
            None => Doubt::CurvesNeverRepeat,
        })
    }

    /// A doubt about a function that does not repeat, because of readings that do not bind it.
    fn doubt_repetition(&mut self, survey: &Survey, all: &[Reading]) -> Option<Doubt<'static>> {
        let is_uneven = |reading: &Reading| {
            reading.is_of_a_curve() && reading.goes_on && reading.rate.is_none()
        };
        let reads_unevenly = all.iter().any(is_uneven);
        let all_fit = periods(all).all(|period| is_multiple(survey.period, period));
        if (all_fit && !reads_unevenly) || self.repeats(survey, survey.period) {
            return None;
        }

        match common_period(periods(all)) {
            Some(period) if self.repeats(survey, period) => Some(Doubt::RepeatsAfter(period)),
            _ => reads_unevenly.then_some(Doubt::CurveReadUnevenly),
        }
    }
}

/// The periods of the readings that have one.
fn periods<'a>(readings: impl IntoIterator<Item = &'a Reading<'a>>) -> impl Iterator<Item = f64> {
    readings.into_iter().filter_map(Reading::period)
}

fn is_multiple(long: f64, short: f64) -> bool {
    libm::remainder(long, short).abs() <= SAME_PERIOD * long.abs().max(short)
}

/// The shortest stretch that holds each period a whole number of times, unless it is very long.
fn common_period(mut periods: impl Iterator<Item = f64>) -> Option<f64> {
    let first = periods.next()?;
    periods.try_fold(first, common_multiple)
}
