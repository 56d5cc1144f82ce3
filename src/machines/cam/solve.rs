//! Sizes a cam's base circle, and checks that the cam can be made and can run.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::OnceLock;

use super::dynamics::Dynamics;
use super::geometry::Disc;
use super::outputs::Cam;
use super::programme::Programme;
use super::read::{self, DERIVATIVES};
use crate::diagnostic::{Diagnostic, Failure, Fallible, listed};
use crate::drawing::degrees;
use crate::eval::{Block, Context, Solved};
use crate::limits;
use crate::machines::{below, cycle, pace};
use crate::numeric::roots::{root, summit};
use crate::numeric::{Extreme, spaced};
use crate::units::measure::{ANGLE, LENGTH, SPEED};

/// A sized cam keeps this much convex radius, as a share of its base radius, so that it is not undercut.
const KEENEST: f64 = 1e-3;
/// From this pressure angle on, the friction of an ordinary guide multiplies the forces or jams the follower.
const STEEP: f64 = 60.0 * std::f64::consts::PI / 180.0;

pub fn solve(block: &Block, context: &mut Context) -> Fallible<Box<dyn Solved>> {
    let (follower, conjugate) = (
        block.one("follower").ok_or_else(Failure::upstream)?,
        block.one("conjugate"),
    );
    let programme = read::programme(block, read::oscillates(follower))?;
    let sense = if block.text("rotation") == Some("cw") {
        -1.0
    } else {
        1.0
    };
    let mut first = Disc {
        follower: read::follower(follower, None),
        base: 0.0,
        sense,
        side: 1.0,
        rest: programme.lowest,
    };
    first.base = block
        .optional("base_radius")
        .map_or_else(|| smallest_base(block, &programme, first), Ok)?;
    let mut discs = vec![first];
    if let Some(part) = conjugate {
        let base = part.optional("base_radius").unwrap_or(first.base);
        let mut second = Disc {
            follower: read::follower(follower, conjugate),
            base,
            side: -1.0,
            rest: programme.highest,
            ..first
        };
        if !block.has("base_radius")
            && !part.has("base_radius")
            && excess(block, &second, &programme) > 1e-9
        {
            second.base = smallest_base(block, &programme, second)?;
        }
        discs.push(second);
    }
    for (disc, part) in discs.iter().zip([block].into_iter().chain(conjugate)) {
        check(disc, &programme, block, part, &mut context.warnings)?;
    }
    let load = follower.curve("load");
    let dynamics = Dynamics {
        omega: block.number("speed"),
        mass: follower
            .optional(if read::oscillates(follower) {
                "inertia"
            } else {
                "mass"
            })
            .unwrap_or(0.0),
        period: cycle(block, TAU, [&load])?,
        load,
        spring_rate: follower.number("spring_rate"),
        preload: follower.number("spring_preload"),
        lowest: programme.lowest,
    };
    context
        .warnings
        .extend(pace::at_other_speeds(block.input("speed")));
    context.warnings.extend(motion_warnings(
        block,
        &programme,
        read::oscillates(follower),
    ));
    if let Some(speed) = conjugate
        .is_none()
        .then(|| dynamics.separation_speed(&programme))
        .flatten()
        .filter(|&speed| speed * (1.0 + 1e-9) < dynamics.omega)
    {
        let place = degrees(
            dynamics
                .curve(&programme, |angle, lift| dynamics.demand(angle, lift))
                .extremes()
                .0
                .angle,
        );
        let message = format!(
            "the follower of `{}` leaves the cam around {place}, from a speed of {} on",
            block.name,
            SPEED.of(speed)
        );
        context.warnings.push(
            Diagnostic::warning(follower.span, message)
                .hint("raise `spring_preload` or `spring_rate`, or add `conjugate {}`"),
        );
    }
    Ok(Box::new(Cam {
        programme,
        discs,
        dynamics,
        laminas: [OnceLock::new(), OnceLock::new()],
        forces: [OnceLock::new(), OnceLock::new()],
    }))
}

/// How far a disc is beyond its limits, as a share. It meets them at 0 and below.
fn excess(block: &Block, disc: &Disc, programme: &Programme) -> f64 {
    let (low, high) = disc.follower.base_range();
    if disc.base <= low || disc.base >= high {
        return 1e3;
    }
    let steepest = block
        .optional("pressure_angle_limit")
        .unwrap_or(0.999 * FRAC_PI_2);
    let keenest = block
        .optional("curvature_radius_limit")
        .unwrap_or(0.0)
        .max(KEENEST * disc.base);
    let too_steep = disc.max_pressure_angle(programme).value / steepest - 1.0;
    let cutter = block
        .optional("cutter_radius")
        .filter(|_| programme.jumps(1).next().is_none());
    let too_hollow = cutter
        .and_then(|cutter| Some(cutter / disc.deepest_hollow(programme)?.value - 1.0))
        .unwrap_or(-1.0);
    too_steep
        .max(too_hollow)
        .max((keenest - disc.sharpest(programme).value) / keenest.max(0.1 * disc.base))
        .min(1e3)
}

fn smallest_base(block: &Block, programme: &Programme, disc: Disc) -> Fallible<f64> {
    if !block.has("curvature_radius_limit")
        && (!block.has("pressure_angle_limit") || disc.follower.roller.is_none())
    {
        let limits = if disc.follower.roller.is_none() {
            "`curvature_radius_limit`"
        } else {
            "`pressure_angle_limit` or `curvature_radius_limit`"
        };
        Err(block
            .missing("base_radius", "or a limit to size it by")
            .hint(format!("add `base_radius`, or {limits}")))?;
    }
    let excess = |base: f64| excess(block, &Disc { base, ..disc }, programme);
    let (low, high) = disc.follower.base_range();
    let size = (programme.highest - programme.lowest)
        .max(block.optional("curvature_radius_limit").unwrap_or(0.0))
        .max(1e-6);
    let trials: Vec<f64> = if high.is_finite() {
        spaced(low, high, 48).collect()
    } else {
        spaced(-7.0, 10.0, 34)
            .map(|power| low + size * libm::exp(power))
            .collect()
    };
    let mut best = (f64::INFINITY, 0);
    for (index, &base) in trials.iter().enumerate() {
        match excess(base) {
            here if here > 0.0 => best = if here < best.0 { (here, index) } else { best },
            _ if index > 0 => return Ok(root(excess, trials[index - 1], base)),
            _ => Err(block
                .missing("base_radius", "because its limits hold for any base circle")
                .hint("add `base_radius`, or a tighter limit"))?,
        }
    }
    // The radii that pass may all lie between two trials.
    let before = trials[best.1.saturating_sub(1)];
    let nearest = summit(
        |base| -excess(base),
        before,
        trials[(best.1 + 1).min(trials.len() - 1)],
        30,
    );
    if nearest.y >= 0.0 {
        return Ok(root(excess, before, nearest.x));
    }
    let disc = Disc {
        base: nearest.x,
        ..disc
    };
    let (angle, radius) = (
        ANGLE.of(disc.max_pressure_angle(programme).value),
        LENGTH.of(disc.sharpest(programme).value.max(0.0)),
    );
    let hint = format!(
        "the nearest is {}, with a pressure angle of {angle} and a smallest radius of {radius}; relax a limit, or change the follower or the spans",
        LENGTH.of(nearest.x)
    );
    Err(Diagnostic::error(
        block.span,
        format!("no base circle of `{}` meets its limits", block.name),
    )
    .hint(hint)
    .into())
}

/// `part` is the cam's block or its conjugate's.
fn check(
    disc: &Disc,
    programme: &Programme,
    block: &Block,
    part: &Block,
    warnings: &mut Vec<Diagnostic>,
) -> Fallible<()> {
    let name = if disc.side > 0.0 {
        format!("`{}`", block.name)
    } else {
        format!("the conjugate of `{}`", block.name)
    };
    let (low, high) = disc.follower.base_range();
    if disc.base <= low || disc.base >= high {
        let range = if high.is_finite() {
            format!(
                "between {} and {}",
                LENGTH.of(low),
                LENGTH.of(high.max(low))
            )
        } else {
            format!("above {}", LENGTH.of(low))
        };
        let error = part.error(
            "base_radius",
            format!("the follower cannot reach the base circle of {name}"),
        );
        Err(error.hint(format!(
            "with these dimensions of the follower, the base radius must lie {range}"
        )))?;
    }
    let (steepest, sharpest) = (disc.max_pressure_angle(programme), disc.sharpest(programme));
    if steepest.value >= FRAC_PI_2 {
        let message = format!(
            "{name} jams at {}, where the pressure angle reaches 90°",
            degrees(steepest.angle)
        );
        Err(part
            .error("base_radius", message)
            .hint("reduce the lift, or change the base circle or the follower's arm and pivot"))?;
    }
    if sharpest.value <= 0.0 {
        let cure = if disc.follower.roller.is_some() {
            "use a smaller roller, a larger base circle"
        } else {
            "use a larger base circle"
        };
        let message = format!(
            "the profile of {name} is undercut at {}",
            degrees(sharpest.angle)
        );
        Err(part
            .error("base_radius", message)
            .hint(format!("{cure}, a longer span or a gentler law")))?;
    }
    let contact = disc.contacts();
    let reach = programme.greatest(|_, lift| contact(lift).reach).value
        + block.optional("cutter_radius").unwrap_or(0.0);
    if reach > limits::CAM_RESOLUTION * block.number("tolerance") {
        let message = format!(
            "{name} reaches {} from its axis, which is above the limit of {:e} times its tolerance",
            LENGTH.of(reach),
            limits::CAM_RESOLUTION
        );
        Err(block
            .error("tolerance", message)
            .hint("check the units of its dimensions, or give a larger `tolerance`"))?;
    }
    let nearest =
        -programme.greatest(|_, lift| -contact(lift).reach).value - disc.follower.radius();
    below(block.input("bore"), 2.0 * nearest.min(disc.base), "the base circle's diameter").map_err(|failure| {
        let hint = "the limits allow a base circle that small; give a `base_radius` that leaves a wall round the bore";
        if block.has("base_radius") { failure } else { failure.map(|error| error.hint(hint)) }
    })?;
    if nearest <= 0.0 {
        Err(part
            .error(
                "base_radius",
                format!("the profile of {name} runs into its own axis"),
            )
            .hint("use a larger base circle"))?;
    }
    if let Some(Extreme { angle, value }) = disc.deepest_hollow(programme).filter(|hollow| {
        block
            .optional("cutter_radius")
            .is_some_and(|cutter| cutter > hollow.value * (1.0 + 1e-9))
    }) {
        let message = format!(
            "the cutter does not fit the hollow of {name} at {}, whose radius is {}",
            degrees(angle),
            LENGTH.of(value)
        );
        Err(block
            .error("cutter_radius", message)
            .hint("use a smaller cutter, or a larger base circle"))?;
    }
    let mut warn = |field: &str, message: String, hint: &str| {
        warnings.push(Diagnostic::warning(block.span_of(field), message).hint(hint))
    };
    let sharpest = disc
        .edges(programme)
        .next()
        .map_or(sharpest, |angle| Extreme { angle, value: 0.0 });
    if block
        .optional("pressure_angle_limit")
        .is_some_and(|limit| steepest.value > limit * (1.0 + 1e-9))
    {
        let message = format!(
            "the pressure angle of {name} is {} at {}, which is above its limit",
            ANGLE.of(steepest.value),
            degrees(steepest.angle)
        );
        warn(
            "pressure_angle_limit",
            message,
            "leave out `base_radius` to have it sized",
        );
    }
    if steepest.value > STEEP && !block.has("pressure_angle_limit") {
        let message = format!(
            "the pressure angle of {name} is {} at {}, where friction, which is left out, can jam the follower",
            ANGLE.of(steepest.value),
            degrees(steepest.angle)
        );
        warn(
            "base_radius",
            message,
            "use a larger base circle or a longer span, or allow it with `pressure_angle_limit`",
        );
    }
    let profile = reach - block.optional("cutter_radius").unwrap_or(0.0) - disc.follower.radius();
    if disc.follower.pivot.is_some_and(|pivot| pivot < profile) {
        let message = format!(
            "{name} reaches {} from its axis, and so sweeps over the follower's pivot",
            LENGTH.of(profile)
        );
        warn(
            "base_radius",
            message,
            "make `pivot_distance` larger or the cam smaller, unless the pivot's shaft ends beside the cam",
        );
    }
    if block
        .optional("curvature_radius_limit")
        .is_some_and(|limit| sharpest.value < limit * (1.0 - 1e-9))
    {
        let message = format!(
            "the profile of {name} has a radius of {} at {}, which is below its limit",
            LENGTH.of(sharpest.value),
            degrees(sharpest.angle)
        );
        warn(
            "curvature_radius_limit",
            message,
            "leave out `base_radius` to have it sized, and avoid jumps in velocity",
        );
    } else if sharpest.value > 0.0 && sharpest.value < 1.01 * KEENEST * disc.base {
        warn(
            "base_radius",
            format!(
                "the profile of {name} is all but undercut at {}",
                degrees(sharpest.angle)
            ),
            "give a `curvature_radius_limit`, or a larger base circle",
        );
    }
    Ok(())
}

fn motion_warnings(block: &Block, programme: &Programme, swings: bool) -> Vec<Diagnostic> {
    let span_of = |segment: usize| {
        block
            .all("segment")
            .nth(segment)
            .map_or(block.span, |part| part.span)
    };
    let hints = [
        "the follower is struck there, which the forces leave out, and where the velocity drops the profile has an edge; use a law that starts and ends at rest",
        "the force jumps there too, and sets the follower vibrating; `cycloidal`, `modified_sine` and `poly345` avoid it",
    ];
    let mut warnings = Vec::new();
    for (order, hint) in (1..).zip(hints) {
        let seams: Vec<_> = programme.jumps(order).collect();
        let message = format!(
            "the {} of `{}` jumps at {}",
            DERIVATIVES[order - 1],
            block.name,
            listed(
                seams.iter().map(|seam| degrees(seam.angle).to_string()),
                "and"
            )
        );
        warnings.extend(
            seams
                .first()
                .map(|seam| Diagnostic::warning(span_of(seam.segment), message).hint(hint)),
        );
    }
    let beyond =
        programme.greatest(|_, [lift, ..]| (programme.lowest - lift).max(lift - programme.highest));
    if beyond.value > 1e-6 * (programme.highest - programme.lowest) + 1e-12 {
        let message = format!(
            "the lift of `{}` overshoots the ends of its segments by {} at {}",
            block.name,
            read::measure(0, swings).of(beyond.value),
            degrees(beyond.angle)
        );
        let segment = programme
            .segments
            .partition_point(|segment| segment.start <= beyond.angle)
            .max(1)
            - 1;
        warnings.push(
            Diagnostic::warning(span_of(segment), message)
                .hint("if that is not meant, change the polynomial's conditions"),
        );
    }
    warnings
}
