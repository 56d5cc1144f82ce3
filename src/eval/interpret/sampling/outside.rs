//! What the author of a function wrote for angles outside its period, where the curve never reads it.

use std::sync::Arc;

use super::Subject;
use super::survey::{Probe, Survey};
use super::trace::{Source, Trace};
use crate::diagnostic::Fallible;
use crate::eval::value::Function;
use crate::numeric::scan::Effect;
use crate::numeric::{extent, spaced};
use crate::units::measure::ANGLE;

/// Two periods, or two rates of an angle, that differ by less than this share are the same.
pub const SAME: f64 = 1e-9;
/// The share of its height at which a smooth pulse may be cut off. A bell then loses 0.3 % of its area.
const TAIL: f64 = 0.02;

/// Why the curve may not be what the author of the function meant.
pub struct Doubt {
    /// Goes on from "but".
    pub fault: String,
    pub cure: Option<String>,
}

impl Doubt {
    pub fn new(fault: String) -> Self {
        Self { fault, cure: None }
    }
}

/// A comparison of the argument with an angle that it never has.
pub fn threshold_outside(survey: &Survey) -> Option<Doubt> {
    let inside = -SAME..=survey.period * (1.0 + SAME);
    survey
        .thresholds
        .iter()
        .find(|at| !inside.contains(at))
        .map(|&angle| switches_outside(angle))
}

impl Subject<'_, '_> {
    /// A doubt about a period that the author did not choose.
    pub(super) fn part_outside(&mut self, survey: &Survey) -> Fallible<Option<Doubt>> {
        if let Some(doubt) = self.branch_beyond(survey)? {
            return Ok(Some(doubt));
        }
        match self
            .window_outside(survey)?
            .or_else(|| self.shifted_function(survey))
        {
            Some(doubt) => Ok(Some(doubt)),
            None => self.pulse_outside(survey),
        }
    }

    /// A branch that begins just where the period ends, as in `if a < 360 deg then 0 else kick(a - 360 deg)`.
    fn branch_beyond(&mut self, survey: &Survey) -> Fallible<Option<Doubt>> {
        let period = survey.period;
        let is_end = |angle: f64| (angle - period).abs() <= SAME * period;
        if !survey.thresholds.iter().any(|&angle| is_end(angle)) {
            return Ok(None);
        }

        let sites = |trace: &Trace| {
            trace
                .cycles
                .iter()
                .map(|cycle| cycle.site)
                .collect::<Vec<usize>>()
        };
        let known: Vec<usize> = survey
            .probes
            .iter()
            .flat_map(|probe| sites(&probe.trace))
            .collect();
        let has_one_course = survey.features.breaks.is_empty();
        for probe in &survey.probes {
            let (Ok(value), trace) = self.traced(|subject| subject.at(probe.angle + period))?
            else {
                continue;
            };
            if let Some(&angle) = trace
                .thresholds
                .iter()
                .find(|&&angle| angle > period && !is_end(angle))
            {
                return Ok(Some(switches_outside(angle)));
            }
            // A last `else 0` only closes a formula.
            let is_new = has_one_course || sites(&trace).iter().any(|site| !known.contains(site));
            if is_new && value != 0.0 && self.differs(self.function, probe.angle + period, period) {
                return Ok(Some(Doubt::new(format!(
                    "has a branch for the angles above {}",
                    rounded(period)
                ))));
            }
        }
        Ok(None)
    }

    /// A pulse without a comparison, such as `exp(-(a / 5 deg)^2)`, of which a part lies outside the period.
    fn pulse_outside(&mut self, survey: &Survey) -> Fallible<Option<Doubt>> {
        let traces = || survey.probes.iter().map(|probe| &probe.trace);
        let is_periodic = traces()
            .flat_map(|trace| &trace.cycles)
            .any(|cycle| !matches!(cycle.source, Source::Remainder));
        let may_peak = traces()
            .flat_map(|trace| &trace.watches)
            .any(|watch| match watch.effect {
                Effect::Peak(_) | Effect::Switch { .. } => survey.varies(watch.site),
                Effect::Swing | Effect::Pieces => false,
            });
        if is_periodic || !may_peak || !survey.thresholds.is_empty() {
            return Ok(None);
        }

        let period = survey.period;
        let inside = survey
            .features
            .seeds
            .iter()
            .filter_map(|&angle| self.value_of(self.function, angle));
        let (low, high) = extent(inside.chain(survey.probes.iter().map(|probe| probe.value)));
        for (start, step) in [(-1e-6, -period), (period + 1e-6, period)] {
            // Far from a pulse, the function has come to rest.
            let [Some(rest), Some(later)] =
                [2.371, 3.713].map(|far| self.value_of(self.function, start + far * step))
            else {
                continue;
            };
            if (rest - later).abs() > TAIL * (high - low) {
                continue;
            }

            let mut angles: Vec<f64> =
                spaced(start.min(start + step), start.max(start + step), 24).collect();
            angles.extend(self.scan(&angles)?.seeds);
            angles.sort_by(|a, b| (a - start).abs().total_cmp(&(b - start).abs()));
            for angle in angles {
                let heights = [angle, angle.rem_euclid(period)].map(|angle| {
                    self.value_of(self.function, angle)
                        .map(|value| (value - rest).abs())
                });
                let [Some(height), Some(seen)] = heights else {
                    continue;
                };
                if height > TAIL * (high - low) && height > 1e-9 * rest.abs() && seen < 0.1 * height
                {
                    let end = rounded(if step < 0.0 { 0.0 } else { period });
                    let cure = "to let it come in at the other end, measure from its middle `m` with \
                                `mod(a - m + 180 deg, 360 deg) - 180 deg`";
                    return Ok(Some(Doubt {
                        fault: format!("has a pulse that reaches past {end}"),
                        cure: Some(cure.into()),
                    }));
                }
            }
        }
        Ok(None)
    }

    /// A window such as `abs(a) < 5 deg`, which reaches past an end of the period and does not come in at the other.
    fn window_outside(&mut self, survey: &Survey) -> Fallible<Option<Doubt>> {
        let traces = || survey.probes.iter().map(|probe| &probe.trace);
        // Among waves and curves, only a comparison of angles is a window. Anything else switches in every cycle.
        let is_periodic = traces().any(|trace| !trace.cycles.is_empty());
        let is_window =
            |site: usize| !is_periodic || traces().any(|trace| trace.windows.contains(&site));
        let is_plain = traces().all(|trace| trace.watches.len() <= trace.thresholds.len());
        if is_plain || (is_periodic && traces().all(|trace| trace.windows.is_empty())) {
            return Ok(None);
        }

        let period = survey.period;
        let inside: Vec<f64> = survey.breaks().chain([0.0]).collect();
        for (start, end) in [(0.0, -period / 2.0), (period, 1.5 * period)] {
            let angles: Vec<f64> = spaced(start.min(end), start.max(end), 12).collect();
            let is_lost = |angle: &f64| {
                inside
                    .iter()
                    .all(|known| libm::remainder(known - angle, period).abs() > 1e-7)
            };
            let found = self.scan(&angles)?.breaks;
            let lost = found
                .iter()
                .filter(|(_, site)| site.is_some_and(is_window))
                .map(|&(angle, _)| angle)
                .filter(is_lost);
            let Some(nearest) = lost.min_by(|a, b| (a - start).abs().total_cmp(&(b - start).abs()))
            else {
                continue;
            };

            let beyond = nearest + 1e-6 * (end - start);
            if [start.midpoint(nearest), beyond]
                .into_iter()
                .any(|angle| self.differs(self.function, angle, period))
            {
                return Ok(Some(switches_outside(nearest)));
            }
        }
        Ok(None)
    }

    /// A call such as `blow(a - 90 deg)` of a function that is written for one period, and so does not repeat.
    fn shifted_function(&mut self, survey: &Survey) -> Option<Doubt> {
        let period = survey.period;
        let ends = [1e-6, period - 1e-6].map(|angle| {
            self.traced(|subject| subject.at(angle))
                .ok()
                .map(|(_, trace)| trace)
        });
        let traces = survey
            .probes
            .iter()
            .map(|probe| &probe.trace)
            .chain(ends.iter().flatten());
        let calls: Vec<&(Arc<Function>, f64)> = traces.flat_map(|trace| &trace.calls).collect();

        let mut seen = Vec::new();
        for (inner, _) in &calls {
            if seen.contains(&inner.node) {
                continue;
            }
            seen.push(inner.node);
            let thresholds = self.thresholds_of(inner, period);
            if thresholds.is_empty()
                || thresholds
                    .iter()
                    .any(|threshold| !(0.0..=period).contains(threshold))
            {
                continue;
            }

            let (low, high) = extent(
                calls
                    .iter()
                    .filter(|(other, _)| other.node == inner.node)
                    .map(|(_, angle)| *angle),
            );
            let sides = thresholds
                .iter()
                .flat_map(|threshold| [threshold - 1e-6, threshold + 1e-6]);
            let shifted = sides
                .flat_map(|angle| [angle - period, angle + period])
                .chain([low, high]);
            let mut outside = shifted
                .filter(|angle| (low..=high).contains(angle) && !(0.0..period).contains(angle));
            let name = &self.interpreter.program.nodes[inner.node].name;
            let cure = Some(format!(
                "make `{name}` repeat with `curve repeated {{ y = {name} }}`, and read that in its place"
            ));
            if let Some(angle) = outside.find(|&angle| self.differs(inner, angle, period)) {
                let fault = format!(
                    "calls `{name}` at {}, and a function does not repeat",
                    rounded(angle)
                );
                return Some(Doubt { fault, cure });
            }
            if survey.thresholds.is_empty() && is_slowed(&survey.probes, inner) {
                let fault = format!(
                    "calls `{name}` only from {} to {}",
                    rounded(low),
                    rounded(high)
                );
                return Some(Doubt { fault, cure });
            }
        }
        None
    }

    fn thresholds_of(&mut self, function: &Arc<Function>, period: f64) -> Vec<f64> {
        let at = |angle: f64| self.traced(|subject| subject.call(function, angle)).ok();
        spaced(0.01 * period, 0.99 * period, 4)
            .filter_map(at)
            .flat_map(|(_, trace)| trace.thresholds)
            .collect()
    }

    /// Whether a function at an angle outside the period differs from the one that the curve has there.
    fn differs(&mut self, function: &Arc<Function>, angle: f64, period: f64) -> bool {
        let values = self
            .value_of(function, angle)
            .zip(self.value_of(function, angle.rem_euclid(period)));
        values.is_some_and(|(outside, inside)| {
            (outside - inside).abs() > 1e-6 * outside.abs().max(inside.abs())
        })
    }
}

/// Whether every probe calls the function at an angle that runs evenly, and slower than its own.
fn is_slowed(probes: &[Probe], inner: &Function) -> bool {
    let call = |probe: &Probe| {
        Some((
            probe.angle,
            probe
                .trace
                .calls
                .iter()
                .find(|(other, _)| other.node == inner.node)?
                .1,
        ))
    };
    let Some(points) = probes.iter().map(call).collect::<Option<Vec<(f64, f64)>>>() else {
        return false;
    };
    let rate = (points[1].1 - points[0].1) / (points[1].0 - points[0].0);
    let is_even = points
        .iter()
        .all(|(angle, called)| (points[0].1 + rate * (angle - points[0].0) - called).abs() < 1e-6);
    is_even && rate != 0.0 && rate.abs() < 1.0 - 1e-6
}

fn switches_outside(angle: f64) -> Doubt {
    let cure =
        (angle < 0.0).then(|| "write a stretch across 0° as `a < 20 deg or a > 340 deg`".into());
    Doubt {
        fault: format!("compares its angle with {}", rounded(angle)),
        cure,
    }
}

/// To a thousandth of a degree.
fn rounded(angle: f64) -> crate::units::Quantity {
    ANGLE.of(((angle.to_degrees() * 1e3).round() / 1e3).to_radians())
}
