//! What the author of a function wrote for angles outside its period, where the curve never reads
//! it.

use super::doubt::Doubt;
use super::subject::{Subject, Traced};
use super::survey::{SAME_PERIOD, Survey};
use crate::diagnostic::Fallible;
use crate::eval::interpret::trace::{Cycle, Site, Source, Trace};
use crate::numeric::scan::{Effect, Watch};
use crate::numeric::{extent, spaced};

/// The cells from which a scan for a window starts, in half a period.
const WINDOW_CELLS: usize = 12;

/// A break outside the period has a twin inside if one lies this close, whole periods away.
const SAME_BREAK: f64 = 1e-7;

/// The share of the scanned stretch by which a call passes a break, to be sure of its far side.
const PAST_A_BREAK: f64 = 1e-6;

/// The cells from which a scan for a pulse starts, in one period.
const PULSE_CELLS: usize = 24;

/// The angle beyond an end of the period at which that scan starts.
const PAST_AN_END: f64 = 1e-6;

/// Two distances, in periods, at which any pulse has died away. They are odd, so that a function
/// which still moves does not have the same value at both.
const FAR_AWAY: [f64; 2] = [2.371, 3.713];

/// The share of its height at which a smooth pulse may be cut off. A bell then loses 0.3 % of its
/// area.
const TAIL: f64 = 0.02;

/// A height below this share of the value at rest is rounding.
const HEIGHT_NOISE: f64 = 1e-9;

/// A pulse is lost if the curve shows less than this share of it at the other end.
const SEEN_SHARE: f64 = 0.1;

/// One end of the period.
#[derive(Clone, Copy)]
struct End {
    angle: f64,
    /// The sign of a step from here away from the period.
    outward: f64,
}

impl End {
    fn both(period: f64) -> [Self; 2] {
        let start = Self {
            angle: 0.0,
            outward: -1.0,
        };
        let finish = Self {
            angle: period,
            outward: 1.0,
        };
        [start, finish]
    }

    /// The angle that lies this far outside.
    fn beyond(self, distance: f64) -> f64 {
        self.angle + self.outward * distance
    }
}

/// A comparison of the argument with an angle that it never has.
pub fn threshold_outside(survey: &Survey) -> Option<Doubt<'static>> {
    let inside = -SAME_PERIOD..=survey.period * (1.0 + SAME_PERIOD);
    let mut thresholds = survey.thresholds.iter().copied();
    let outside = thresholds.find(|threshold| !inside.contains(threshold));
    outside.map(Doubt::SwitchesAt)
}

impl<'p> Subject<'_, 'p> {
    /// Looks for a part of the function that lies outside the period. It is for a period that the
    /// author did not choose.
    pub fn part_outside(&mut self, survey: &Survey) -> Fallible<Option<Doubt<'p>>> {
        if let Some(doubt) = self.branch_beyond(survey)? {
            return Ok(Some(doubt));
        }
        if let Some(doubt) = self.window_outside(survey)? {
            return Ok(Some(doubt));
        }
        if let Some(doubt) = self.shifted_function(survey) {
            return Ok(Some(doubt));
        }
        self.pulse_outside(survey)
    }

    /// A branch that begins just where the period ends, as in
    /// `if a < 360 deg then 0 else kick(a - 360 deg)`.
    fn branch_beyond(&mut self, survey: &Survey) -> Fallible<Option<Doubt<'p>>> {
        let period = survey.period;
        let is_end = |angle: f64| (angle - period).abs() <= SAME_PERIOD * period;
        if !survey.thresholds.iter().copied().any(is_end) {
            return Ok(None);
        }

        let known_sites: Vec<Site> = survey.cycles().map(|cycle| cycle.site).collect();
        let is_new_site = |cycle: &Cycle| !known_sites.contains(&cycle.site);
        let has_one_course = survey.features.breaks.is_empty();

        for probe in &survey.probes {
            let angle = probe.angle + period;
            let Traced { value, trace } = self.traced_at(angle)?;
            let Ok(value) = value else { continue };

            let is_beyond = |&threshold: &f64| threshold > period && !is_end(threshold);
            if let Some(threshold) = trace.thresholds.iter().copied().find(is_beyond) {
                return Ok(Some(Doubt::SwitchesAt(threshold)));
            }

            // A last `else 0` only closes a formula, so the value 0 raises no doubt.
            let is_new_course = has_one_course || trace.cycles.iter().any(is_new_site);
            if is_new_course && value != 0.0 && self.differs_outside(self.function, angle, period) {
                return Ok(Some(Doubt::BranchAbove(period)));
            }
        }
        Ok(None)
    }

    /// A window such as `abs(a) < 5 deg`, which reaches past an end of the period and does not
    /// come in at the other.
    fn window_outside(&mut self, survey: &Survey) -> Fallible<Option<Doubt<'p>>> {
        if !may_have_window(survey) {
            return Ok(None);
        }

        let period = survey.period;
        for end in End::both(period) {
            let farthest = end.beyond(period / 2.0);
            let Some(edge) = self.nearest_lost_edge(survey, end.angle, farthest)? else {
                continue;
            };

            let before_edge = end.angle.midpoint(edge);
            let after_edge = edge + PAST_A_BREAK * (farthest - end.angle);
            if self.differs_outside(self.function, before_edge, period)
                || self.differs_outside(self.function, after_edge, period)
            {
                return Ok(Some(Doubt::SwitchesAt(edge)));
            }
        }
        Ok(None)
    }

    /// The first edge of a window on the way from an end of the period, that has no twin inside.
    fn nearest_lost_edge(
        &mut self,
        survey: &Survey,
        end: f64,
        farthest: f64,
    ) -> Fallible<Option<f64>> {
        let found = self.scan(&rising_angles(end, farthest, WINDOW_CELLS))?;
        let edges = found.breaks.iter().filter_map(|&(angle, site)| {
            let site = site?;
            is_window(survey, site).then_some(angle)
        });

        let inside: Vec<f64> = survey.breaks().chain([0.0]).collect();
        let is_lost = |edge: &f64| {
            let gap = |known: &f64| libm::remainder(known - edge, survey.period).abs();
            inside.iter().all(|known| gap(known) > SAME_BREAK)
        };
        Ok(edges.filter(is_lost).min_by(by_distance_from(end)))
    }

    /// A pulse without a comparison, such as `exp(-(a / 5 deg)^2)`, of which a part lies outside
    /// the period.
    fn pulse_outside(&mut self, survey: &Survey) -> Fallible<Option<Doubt<'p>>> {
        if !may_be_smooth_pulse(survey) {
            return Ok(None);
        }

        // The seeds find a peak that is too narrow for the probes.
        let seeds = survey.features.seeds.iter();
        let at_seeds = seeds.filter_map(|&angle| self.value_of(self.function, angle));
        let (low, high) = extent(at_seeds.chain(survey.values()));
        let tail_height = TAIL * (high - low);

        for end in End::both(survey.period) {
            if self.loses_pulse(end, survey.period, tail_height)? {
                return Ok(Some(Doubt::PulsePast(end.angle)));
            }
        }
        Ok(None)
    }

    /// Whether the function rises above a tail beyond this end, and does not at the other.
    fn loses_pulse(&mut self, end: End, period: f64, tail_height: f64) -> Fallible<bool> {
        let start = end.beyond(PAST_AN_END);
        let stride = end.outward * period;

        // Far from a pulse, the function has come to rest.
        let far_angles = FAR_AWAY.map(|periods| start + periods * stride);
        let far_values = far_angles.map(|angle| self.value_of(self.function, angle));
        let [Some(rest), Some(later)] = far_values else {
            return Ok(false);
        };
        if (rest - later).abs() > tail_height {
            return Ok(false);
        }

        let mut angles = rising_angles(start, start + stride, PULSE_CELLS);
        angles.extend(self.scan(&angles)?.seeds);
        angles.sort_by(by_distance_from(start));

        let mut height_at = |angle| Some((self.value_of(self.function, angle)? - rest).abs());
        for angle in angles {
            let heights = [angle, angle.rem_euclid(period)].map(&mut height_at);
            let [Some(outside), Some(inside)] = heights else {
                continue;
            };
            let stands_out = outside > tail_height && outside > HEIGHT_NOISE * rest.abs();
            if stands_out && inside < SEEN_SHARE * outside {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn reads_something_periodic(survey: &Survey) -> bool {
    survey.cycles().next().is_some()
}

/// Whether the function may switch at something other than a comparison of its argument itself.
fn may_have_window(survey: &Survey) -> bool {
    let has_only_thresholds = |trace: &Trace| trace.watches.len() <= trace.thresholds.len();
    if survey.traces().all(has_only_thresholds) {
        return false;
    }
    !reads_something_periodic(survey) || survey.traces().any(|trace| !trace.windows.is_empty())
}

/// Among waves and curves, only a comparison of angles is a window. Anything else switches in
/// every cycle.
fn is_window(survey: &Survey, site: Site) -> bool {
    !reads_something_periodic(survey) || survey.traces().any(|trace| trace.windows.contains(&site))
}

/// Whether the function has something that can peak, and no threshold, wave or curve.
fn may_be_smooth_pulse(survey: &Survey) -> bool {
    let is_remainder = |cycle: &Cycle| matches!(cycle.source, Source::Remainder);
    let may_peak = |watch: &Watch| match watch.effect {
        Effect::Peak(_) | Effect::Switch { .. } => survey.varies(watch.site),
        Effect::Swing | Effect::Pieces => false,
    };
    survey.thresholds.is_empty()
        && survey.cycles().all(is_remainder)
        && survey.watches().any(may_peak)
}

/// Even cells between two angles, of which either may be the lower.
fn rising_angles(first: f64, second: f64, cells: usize) -> Vec<f64> {
    spaced(first.min(second), first.max(second), cells).collect()
}

fn by_distance_from(origin: f64) -> impl Fn(&f64, &f64) -> std::cmp::Ordering {
    move |first, second| (first - origin).abs().total_cmp(&(second - origin).abs())
}
