//! The smallest base circle that meets a cam's limits.

use std::f64::consts::FRAC_PI_2;

use super::contact::Follower;
use super::disc::Disc;
use super::programme::Programme;
use crate::numeric::roots::{Sample, root, summit};
use crate::numeric::spaced;

/// The share by which rounding may take a value past a limit that it was sized to.
pub const LIMIT_ROUNDING: f64 = 1e-9;

/// A sized cam keeps this much convex radius, as a share of its base radius, so that it is not
/// undercut.
pub const LEAST_RADIUS_SHARE: f64 = 1e-3;

/// Without a limit of its own, a sized cam stays just short of the pressure angle that jams it.
const STEEPEST: f64 = 0.999 * FRAC_PI_2;

/// The convex radius that is missing is divided by its limit, but by no less than this share of the
/// base radius. A tiny limit would make it outweigh the other excesses.
const LEAST_RADIUS_SCALE: f64 = 0.1;

/// The excess of a disc that cannot work at all. It is finite, so that a search can go on from it.
const HOPELESS: f64 = 1e3;

/// The even steps between the trial radii, where the follower's arm bounds them.
const BOUNDED_STEPS: usize = 48;

/// Where nothing bounds them, a trial radius is the smallest possible one plus `size · e^power`,
/// with the stroke or the limit on the radius as the size. The powers add from a thousandth of it
/// to 20 000 times it.
const LOWEST_POWER: f64 = -7.0;
const HIGHEST_POWER: f64 = 10.0;
const POWER_STEPS: usize = 34;

/// The size, in metres, that stands for a motion without a stroke.
const LEAST_SIZE: f64 = 1e-6;

/// The golden sections that seek the best radius. They narrow it to a millionth of two steps.
const SUMMIT_ITERATIONS: usize = 30;

/// What a disc must keep to, each where the spec gives it.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The largest that is allowed.
    pub pressure_angle: Option<f64>,
    /// The smallest convex one that is allowed.
    pub curvature_radius: Option<f64>,
    /// No hollow may be tighter.
    pub cutter_radius: Option<f64>,
}

/// Why there is no smallest base circle.
pub enum Fault {
    /// No limit is given that a larger base circle helps to meet.
    NoLimit,
    /// Even the smallest trial meets the limits.
    AlwaysMet,
    /// No base circle meets them. This disc comes nearest.
    NeverMet { nearest: Disc },
}

pub fn breaks_a_limit(limits: Limits, programme: &Programme, disc: &Disc) -> bool {
    excess(limits, programme, disc) > LIMIT_ROUNDING
}

/// How far a disc is beyond the worst of its limits, as a share: a pressure angle of 33° against a
/// limit of 30° gives 0.1. It meets them all at 0 and below.
fn excess(limits: Limits, programme: &Programme, disc: &Disc) -> f64 {
    if disc.is_out_of_reach() {
        return HOPELESS;
    }

    let steepest = limits.pressure_angle.unwrap_or(STEEPEST);
    let too_steep = disc.max_pressure_angle(programme).value / steepest - 1.0;

    let too_hollow = cutter_over_hollow(limits, programme, disc).unwrap_or(0.0) - 1.0;

    let radius_limit = limits.curvature_radius.unwrap_or(0.0);
    let least_radius = radius_limit.max(LEAST_RADIUS_SHARE * disc.base_radius);
    let radius_scale = least_radius.max(LEAST_RADIUS_SCALE * disc.base_radius);
    let too_sharp = (least_radius - disc.sharpest(programme).value) / radius_scale;

    too_steep.max(too_hollow).max(too_sharp).min(HOPELESS)
}

/// The cutter's radius over that of the tightest hollow. Absent without a cutter or a hollow, and
/// where the hollow does not depend on the base circle.
fn cutter_over_hollow(limits: Limits, programme: &Programme, disc: &Disc) -> Option<f64> {
    let cutter_radius = limits.cutter_radius?;

    // The hollow at a leap in velocity has the roller's radius on any base circle.
    if programme.first_impact().is_some() {
        return None;
    }
    Some(cutter_radius / disc.tightest_hollow(programme)?.value)
}

/// The smallest base radius with which a disc meets the limits. `disc.base_radius` is not read.
pub fn smallest_base(limits: Limits, programme: &Programme, disc: Disc) -> Result<f64, Fault> {
    // A flat face cannot be sized by its pressure angle, which a larger cam does not make smaller.
    let is_sized_by_angle = limits.pressure_angle.is_some() && !disc.follower.is_flat();
    if !is_sized_by_angle && limits.curvature_radius.is_none() {
        return Err(Fault::NoLimit);
    }

    let disc_with = |base_radius| Disc {
        base_radius,
        ..disc
    };
    let excess_at = |base_radius| excess(limits, programme, &disc_with(base_radius));

    // The limits are just met between the first trial that passes and the one before it.
    let trials = trial_radii(limits, programme, disc.follower);
    let mut best_trial = 0;
    let mut least_excess = f64::INFINITY;
    for (index, &radius) in trials.iter().enumerate() {
        let excess = excess_at(radius);
        if excess <= 0.0 {
            if index == 0 {
                return Err(Fault::AlwaysMet);
            }
            return Ok(root(excess_at, trials[index - 1], radius));
        }
        if excess < least_excess {
            best_trial = index;
            least_excess = excess;
        }
    }

    // No trial passes, but a narrow range of radii beside the best one may.
    let smaller = trials[best_trial.saturating_sub(1)];
    let larger = trials[(best_trial + 1).min(trials.len() - 1)];
    let margin_at = |radius| -excess_at(radius);
    let Sample {
        x: best_radius,
        y: margin,
    } = summit(margin_at, smaller, larger, SUMMIT_ITERATIONS);
    if margin >= 0.0 {
        return Ok(root(excess_at, smaller, best_radius));
    }
    Err(Fault::NeverMet {
        nearest: disc_with(best_radius),
    })
}

/// In rising order.
fn trial_radii(limits: Limits, programme: &Programme, follower: Follower) -> Vec<f64> {
    let (smallest, largest) = follower.base_range();
    if largest.is_finite() {
        return spaced(smallest, largest, BOUNDED_STEPS).collect();
    }

    let radius_limit = limits.curvature_radius.unwrap_or(0.0);
    let size = programme.stroke().max(radius_limit).max(LEAST_SIZE);
    spaced(LOWEST_POWER, HIGHEST_POWER, POWER_STEPS)
        .map(|power| smallest + size * libm::exp(power))
        .collect()
}
