//! The smallest base circle that meets a cam's limits.

use std::f64::consts::FRAC_PI_2;

use super::contact::Follower;
use super::declaration::CamBlock;
use super::disc::Disc;
use super::programme::Programme;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::numeric::roots::{root, summit};
use crate::numeric::spaced;
use crate::phrase::phrase;
use crate::units::measure::{ANGLE, LENGTH};

/// The share by which rounding may take a value past a limit that it was sized to.
pub const LIMIT_ROUNDING: f64 = 1e-9;

/// A sized cam keeps this much convex radius, as a share of its base radius, so that it is not
/// undercut.
pub const KEENEST: f64 = 1e-3;

/// Without a limit of its own, a sized cam stays just short of the pressure angle that jams it.
const STEEPEST: f64 = 0.999 * FRAC_PI_2;

/// A lack of convex radius is measured against at least this share of the base radius, so that a
/// tiny limit does not make it outweigh the other excesses.
const LEAST_RADIUS_SCALE: f64 = 0.1;

/// The excess of a disc that cannot work at all. It is finite, so that a search can go on from it.
const HOPELESS: f64 = 1e3;

/// The even steps between the trial radii, where the follower's arm bounds them.
const BOUNDED_STEPS: usize = 48;

/// Where nothing bounds them, the trial radii exceed the least by the motion's size times the
/// powers of e between these two, in steps of a half: from a thousandth to 20 000 times.
const LOWEST_POWER: f64 = -7.0;
const HIGHEST_POWER: f64 = 10.0;
const POWER_STEPS: usize = 34;

/// The size, in metres, that stands for a motion without a stroke.
const LEAST_SIZE: f64 = 1e-6;

/// The golden sections that seek the best radius. They narrow it to a millionth of two steps.
const SUMMIT_ITERATIONS: usize = 30;

pub fn breaks_a_limit(block: CamBlock, programme: &Programme, disc: &Disc) -> bool {
    excess(block, programme, disc) > LIMIT_ROUNDING
}

/// How far a disc is beyond the worst of its limits, as a share. It meets them at 0 and below.
fn excess(block: CamBlock, programme: &Programme, disc: &Disc) -> f64 {
    if disc.is_out_of_reach() {
        return HOPELESS;
    }

    let steepest = block.pressure_angle_limit().unwrap_or(STEEPEST);
    let too_steep = disc.max_pressure_angle(programme).value / steepest - 1.0;

    let too_hollow = cutter_over_hollow(block, programme, disc).unwrap_or(0.0) - 1.0;

    let radius_limit = block.curvature_radius_limit().unwrap_or(0.0);
    let keenest = radius_limit.max(KEENEST * disc.base_radius);
    let radius_scale = keenest.max(LEAST_RADIUS_SCALE * disc.base_radius);
    let too_sharp = (keenest - disc.sharpest(programme).value) / radius_scale;

    too_steep.max(too_hollow).max(too_sharp).min(HOPELESS)
}

/// The cutter's radius over that of the tightest hollow, if the base circle has a say in that.
fn cutter_over_hollow(block: CamBlock, programme: &Programme, disc: &Disc) -> Option<f64> {
    let cutter_radius = block.cutter_radius()?;

    // The hollow at a leap in velocity has the roller's radius on any base circle.
    if programme.first_impact().is_some() {
        return None;
    }
    Some(cutter_radius / disc.tightest_hollow(programme)?.value)
}

/// The base radius for a disc, whose own is ignored.
pub fn smallest_base(block: CamBlock, programme: &Programme, disc: Disc) -> Fallible<f64> {
    require_a_limit(block, disc.follower)?;
    let excess_at = |base_radius| {
        excess(
            block,
            programme,
            &Disc {
                base_radius,
                ..disc
            },
        )
    };

    // The limits are just met between the first trial that passes and the one before it.
    let trials = trial_radii(block, programme, disc.follower);
    let mut best_trial = 0;
    let mut least_excess = f64::INFINITY;
    for (index, &radius) in trials.iter().enumerate() {
        let excess = excess_at(radius);
        if excess <= 0.0 {
            if index == 0 {
                return Err(limits_never_bind(block).into());
            }
            return Ok(root(excess_at, trials[index - 1], radius));
        }
        if excess < least_excess {
            best_trial = index;
            least_excess = excess;
        }
    }

    // The radii that pass may all lie between two trials.
    let smaller = trials[best_trial.saturating_sub(1)];
    let larger = trials[(best_trial + 1).min(trials.len() - 1)];
    let widest_margin = summit(
        |radius| -excess_at(radius),
        smaller,
        larger,
        SUMMIT_ITERATIONS,
    );
    if widest_margin.y >= 0.0 {
        return Ok(root(excess_at, smaller, widest_margin.x));
    }

    let nearest = Disc {
        base_radius: widest_margin.x,
        ..disc
    };
    Err(limits_never_met(block, programme, &nearest).into())
}

/// In rising order.
fn trial_radii(block: CamBlock, programme: &Programme, follower: Follower) -> Vec<f64> {
    let (smallest, largest) = follower.base_range();
    if largest.is_finite() {
        return spaced(smallest, largest, BOUNDED_STEPS).collect();
    }

    let radius_limit = block.curvature_radius_limit().unwrap_or(0.0);
    let size = programme.stroke().max(radius_limit).max(LEAST_SIZE);
    spaced(LOWEST_POWER, HIGHEST_POWER, POWER_STEPS)
        .map(|power| smallest + size * libm::exp(power))
        .collect()
}

/// A flat face cannot be sized by its pressure angle, which a larger cam does not make smaller.
fn require_a_limit(block: CamBlock, follower: Follower) -> Fallible<()> {
    let is_sized_by_angle = block.pressure_angle_limit.is_given() && !follower.is_flat();
    if is_sized_by_angle || block.curvature_radius_limit.is_given() {
        return Ok(());
    }

    let hint = if follower.is_flat() {
        "add `base_radius`, or `curvature_radius_limit`"
    } else {
        "add `base_radius`, or `pressure_angle_limit` or `curvature_radius_limit`"
    };
    Err(block
        .base_radius
        .missing("or a limit to size it by")
        .hint(hint)
        .into())
}

fn limits_never_bind(block: CamBlock) -> Diagnostic {
    block
        .base_radius
        .missing("because its limits hold for any base circle")
        .hint("add `base_radius`, or a tighter limit")
}

fn limits_never_met(block: CamBlock, programme: &Programme, nearest: &Disc) -> Diagnostic {
    let message = phrase!(
        "no base circle of `{name}` meets its limits",
        name = block.name
    );
    let hint = phrase!(
        "the nearest is {base}, with a pressure angle of {angle} and a smallest radius of \
         {radius}; relax a limit, or change the follower or the spans",
        base = LENGTH.of(nearest.base_radius),
        angle = ANGLE.of(nearest.max_pressure_angle(programme).value),
        radius = LENGTH.of(nearest.sharpest(programme).value.max(0.0)),
    );
    Diagnostic::error(block.span, message).hint(hint)
}
