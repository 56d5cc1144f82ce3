//! What a function does over a stretch of angles: where it switches, and what it reads.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::trace::{Source, Trace};
use super::{CALLS_FOR_A_POINT, Subject};
use crate::diagnostic::{Diagnostic, Failure, Fallible};
use crate::eval::value::Function;
use crate::limits;
use crate::numeric::scan::{Effect, Features, scan};
use crate::numeric::{Curve, peak, spaced};

/// Calls that are spread evenly over the period, and at most as many again between its breaks.
const PROBES: usize = 24;
/// The cells in a turn from which the scan starts, if a curve decides where the function switches.
const CELLS_BESIDE_A_CURVE: f64 = 240.0;
/// How far inside its period a function is called at the ends, where it may have no value.
const INSIDE: f64 = 1e-9;

pub struct Probe {
    pub angle: f64,
    pub value: f64,
    pub trace: Trace,
}

pub struct Survey {
    pub period: f64,
    pub probes: Vec<Probe>,
    pub features: Features,
    /// The angles that the argument itself is compared with.
    pub thresholds: Vec<f64>,
    /// The curves that are read at the argument itself.
    pub curves: Vec<Curve>,
}

impl Survey {
    /// Where the function may jump or kink.
    pub fn breaks(&self) -> impl Iterator<Item = f64> {
        let found = self.features.breaks.iter().map(|&(angle, _)| angle);
        let of_curves = self
            .curves
            .iter()
            .flat_map(|curve| curve.breaks(self.period));
        // What was found beside a threshold is that threshold, but for rounding.
        let is_new = |angle: &f64| {
            self.thresholds
                .iter()
                .all(|threshold| (threshold - angle).abs() > 1e-11)
        };
        self.thresholds
            .iter()
            .copied()
            .chain(found.filter(is_new))
            .chain(of_curves)
    }

    /// Whether a watched value differs from one probe to another.
    pub fn varies(&self, site: usize) -> bool {
        let watches = self
            .probes
            .iter()
            .filter_map(|probe| probe.trace.watches.iter().find(|watch| watch.site == site));
        let (low, high) = crate::numeric::extent(watches.map(|watch| watch.value));
        low < high
    }

    fn learn(&mut self, angle: f64, trace: &Trace) {
        for cycle in trace.cycles.iter().filter(|cycle| cycle.angle == angle) {
            if let Source::Curve(signal) = &cycle.source
                && !self.curves.iter().any(|known| known.is(&signal.curve))
            {
                self.curves.push(signal.curve.clone());
            }
        }
    }
}

impl Subject<'_, '_> {
    pub(super) fn survey(&mut self, period: f64) -> Fallible<Survey> {
        let mut survey = Survey {
            period,
            probes: Vec::new(),
            features: Features::default(),
            thresholds: Vec::new(),
            curves: Vec::new(),
        };

        // The odd offset keeps the probes off the round angles at which functions change.
        for index in 0..PROBES {
            let angle = period * (index as f64 + 0.371) / PROBES as f64;
            let (value, trace) = self.traced(|subject| subject.at(angle))?;
            survey.learn(angle, &trace);
            survey.probes.push(Probe {
                angle,
                value: value?,
                trace,
            });
        }

        self.free_calls = CALLS_FOR_A_POINT * points_read(&survey);
        survey.features = self.scan(&starting_angles(&survey))?;
        if survey.features.swings > limits::SWINGS {
            let message = format!(
                "`{}` swings more than the limit of {} times in one period",
                self.name(),
                limits::SWINGS
            );
            let hint = "check the factor of its angle, which counts cycles in a turn, or leave out the fastest wave";
            return Err(Diagnostic::error(self.span, message).hint(hint).into());
        }

        // What happens between two close breaks escapes the even probes.
        let mut breaks: Vec<f64> = survey
            .features
            .breaks
            .iter()
            .map(|&(angle, _)| angle)
            .chain([0.0, period])
            .collect();
        breaks.extend(survey.curves.iter().flat_map(|curve| curve.breaks(period)));
        breaks.sort_by(f64::total_cmp);
        let stretches = breaks
            .windows(2)
            .filter(|ends| ends[1] - ends[0] > 100.0 * INSIDE);
        for ends in stretches.step_by(breaks.len() / PROBES + 1) {
            let angle = ends[0] + 0.371 * (ends[1] - ends[0]);
            if let (Ok(value), trace) = self.traced(|subject| subject.at(angle))? {
                survey.learn(angle, &trace);
                survey.probes.push(Probe {
                    angle,
                    value,
                    trace,
                });
            }
        }

        survey.thresholds = thresholds(&survey.probes);
        Ok(survey)
    }

    pub(super) fn scan(&mut self, angles: &[f64]) -> Fallible<Features> {
        // A point at which the function has no value is left to the fit, which may never come to it.
        scan(angles, limits::SWINGS, |angle| {
            self.traced(|subject| subject.at(angle))
                .map(|(_, trace)| trace.watches)
        })
    }

    /// The result of a call, with its trace. It fails only if there are no steps left.
    pub(super) fn traced<T>(
        &mut self,
        call: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<(Fallible<T>, Trace)> {
        self.sampling()?.trace = Some(Trace::default());
        let result = call(self);
        let trace = self
            .sampling()?
            .trace
            .take()
            .ok_or_else(Failure::upstream)?;
        match result {
            Err(failure) if self.interpreter.is_exhausted() => Err(failure),
            result => Ok((result, trace)),
        }
    }

    /// The value of any function, if it has one there.
    pub(super) fn value_of(&mut self, function: &Arc<Function>, angle: f64) -> Option<f64> {
        self.call(function, angle).ok().map(|number| number.value)
    }

    /// Whether the function has the probes' values again, one stretch later.
    pub(super) fn repeats(&mut self, survey: &Survey, stretch: f64) -> bool {
        let noise = 1e-6 * peak(survey.probes.iter().map(|probe| probe.value));
        survey.probes.iter().all(|probe| {
            self.value_of(self.function, probe.angle + stretch)
                .is_some_and(|later| (later - probe.value).abs() <= noise)
        })
    }
}

/// The points of all the curves that are read, once for each place that reads one.
fn points_read(survey: &Survey) -> usize {
    let of_probe = |probe: &Probe| -> usize {
        let curves = probe
            .trace
            .cycles
            .iter()
            .filter_map(|cycle| match &cycle.source {
                Source::Curve(signal) => Some(&signal.curve),
                _ => None,
            });
        curves
            .map(|curve| curve.break_count() * (survey.period / curve.period()).ceil() as usize)
            .sum()
    };
    survey.probes.iter().map(of_probe).max().unwrap_or(0)
}

fn starting_angles(survey: &Survey) -> Vec<f64> {
    let traces = || survey.probes.iter().map(|probe| &probe.trace);
    let reads_a_curve = traces()
        .flat_map(|trace| &trace.cycles)
        .any(|cycle| matches!(cycle.source, Source::Curve(_)));
    let follows_a_curve = reads_a_curve
        && traces()
            .flat_map(|trace| &trace.watches)
            .any(|watch| watch.effect != Effect::Pieces && survey.varies(watch.site));

    let turns = (survey.period / TAU).max(1.0);
    let cells = if follows_a_curve {
        CELLS_BESIDE_A_CURVE * turns
    } else {
        PROBES as f64 * turns
    };
    let mut angles: Vec<f64> = spaced(INSIDE, survey.period - INSIDE, cells as usize).collect();
    if follows_a_curve {
        let breaks = survey
            .curves
            .iter()
            .flat_map(|curve| curve.breaks(survey.period));
        angles.extend(breaks.filter(|&angle| angle > INSIDE));
        angles.sort_by(f64::total_cmp);
        angles.dedup();
    }
    angles
}

/// The angles that the argument is compared with, rising.
fn thresholds(probes: &[Probe]) -> Vec<f64> {
    let mut thresholds: Vec<f64> = probes
        .iter()
        .flat_map(|probe| probe.trace.thresholds.iter().copied())
        .collect();
    thresholds.sort_by(f64::total_cmp);
    thresholds.dedup();
    thresholds
}
