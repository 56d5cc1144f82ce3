//! Checks that a disc can be made and can run, and that it keeps to its limits.

use std::f64::consts::{FRAC_PI_2, PI};

use super::declaration::CamBlock;
use super::disc::{Disc, Side};
use super::programme::Programme;
use super::sizing::{LEAST_RADIUS_SHARE, LIMIT_ROUNDING};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::drawing::degrees;
use crate::eval::kind::Input;
use crate::limits;
use crate::machines::checks::below;
use crate::numeric::Extreme;
use crate::phrase::{Phrase, phrase};
use crate::units::measure::{ANGLE, LENGTH, NUMBER};

/// From this pressure angle on, the friction of an ordinary guide multiplies the forces or jams
/// the follower.
const STEEP: f64 = 60.0 * PI / 180.0;

/// A convex radius below this share of the base radius is all but an undercut. It lies just above
/// [`LEAST_RADIUS_SHARE`], so that a cam which was sized right down to that gets the warning.
const NEARLY_UNDERCUT: f64 = 1.01 * LEAST_RADIUS_SHARE;

/// The warnings about a disc, or the first reason why it cannot work.
pub fn inspect(block: CamBlock, programme: &Programme, disc: &Disc) -> Fallible<Vec<Diagnostic>> {
    if disc.is_out_of_reach() {
        return Err(out_of_reach(block, disc).into());
    }

    let inspection = Inspection::new(block, programme, disc);
    inspection.check_jamming()?;
    inspection.check_undercut()?;
    inspection.check_resolution()?;
    inspection.check_room_for_shaft()?;
    inspection.check_cutter()?;

    let warnings = [
        inspection.steep_flank(),
        inspection.swept_pivot(),
        inspection.sharp_nose(),
    ];
    Ok(warnings.into_iter().flatten().collect())
}

/// What a message calls a disc.
fn name_of(block: CamBlock, side: Side) -> Phrase {
    match side {
        Side::First => phrase!("`{name}`", name = block.name),
        Side::Conjugate => phrase!("the conjugate of `{name}`", name = block.name),
    }
}

/// The field that an error about a disc's shape points at.
fn base_radius_of(block: CamBlock<'_>, side: Side) -> Input<'_> {
    match (side, block.conjugate()) {
        (Side::Conjugate, Some(conjugate)) => conjugate.base_radius,
        _ => block.base_radius,
    }
}

fn out_of_reach(block: CamBlock, disc: &Disc) -> Diagnostic {
    let (smallest, largest) = disc.follower.base_range();
    let hint = if largest.is_finite() {
        phrase!(
            "with these dimensions of the follower, the base radius must lie between {smallest} \
             and {largest}",
            smallest = LENGTH.of(smallest),
            largest = LENGTH.of(largest.max(smallest)),
        )
    } else {
        phrase!(
            "with these dimensions of the follower, the base radius must lie above {smallest}",
            smallest = LENGTH.of(smallest),
        )
    };

    let message = phrase!(
        "the follower cannot reach the base circle of {name}",
        name = name_of(block, disc.side)
    );
    base_radius_of(block, disc.side).error(message).hint(hint)
}

/// A disc whose follower reaches it, with the extremes that several checks need.
struct Inspection<'a> {
    block: CamBlock<'a>,
    programme: &'a Programme,
    disc: &'a Disc,
    /// The largest pressure angle.
    steepest: Extreme,
    /// The smallest convex radius, edges aside.
    sharpest: Extreme,
    /// The farthest reach of the follower plus the cutter's radius. No exported path goes beyond.
    path_reach: f64,
}

impl<'a> Inspection<'a> {
    fn new(block: CamBlock<'a>, programme: &'a Programme, disc: &'a Disc) -> Self {
        let contact_at = disc.contacts();
        let farthest = programme.greatest(|_, lift| contact_at(lift).reach);
        Self {
            block,
            programme,
            disc,
            steepest: disc.max_pressure_angle(programme),
            sharpest: disc.sharpest(programme),
            path_reach: farthest.value + block.cutter_radius().unwrap_or(0.0),
        }
    }

    fn name(&self) -> Phrase {
        name_of(self.block, self.disc.side)
    }

    fn shape_error(&self, message: Phrase) -> Diagnostic {
        base_radius_of(self.block, self.disc.side).error(message)
    }

    fn check_jamming(&self) -> Fallible<()> {
        if self.steepest.value < FRAC_PI_2 {
            return Ok(());
        }

        let message = phrase!(
            "{name} jams at {angle}, where the pressure angle reaches 90°",
            name = self.name(),
            angle = degrees(self.steepest.angle),
        );
        let hint = "reduce the lift, or change the base circle or the follower's arm and pivot";
        Err(self.shape_error(message).hint(hint).into())
    }

    fn check_undercut(&self) -> Fallible<()> {
        if self.sharpest.value > 0.0 {
            return Ok(());
        }

        let message = phrase!(
            "the profile of {name} is undercut at {angle}",
            name = self.name(),
            angle = degrees(self.sharpest.angle),
        );
        let hint = if self.disc.follower.is_flat() {
            "use a larger base circle, a longer span or a gentler law"
        } else {
            "use a smaller roller, a larger base circle, a longer span or a gentler law"
        };
        Err(self.shape_error(message).hint(hint).into())
    }

    /// Rejects paths that would need too many points.
    fn check_resolution(&self) -> Fallible<()> {
        if self.path_reach <= limits::CAM_RESOLUTION * self.block.tolerance() {
            return Ok(());
        }

        let message = phrase!(
            "{name} reaches {reach} from its axis, which is above the limit of {limit} times its \
             tolerance",
            name = self.name(),
            reach = LENGTH.of(self.path_reach),
            limit = NUMBER.exactly(limits::CAM_RESOLUTION),
        );
        let hint = "check the units of its dimensions, or give a larger `tolerance`";
        Err(self.block.tolerance.error(message).hint(hint).into())
    }

    /// Rejects a profile that cuts into its bore or its axis.
    fn check_room_for_shaft(&self) -> Fallible<()> {
        // A polynomial that overshoots takes the profile inside the base circle.
        let contact_at = self.disc.contacts();
        let nearest_reach = self.programme.least(|lift| contact_at(lift).reach);
        let least_radius = nearest_reach.value - self.disc.follower.radius();

        let widest_bore = 2.0 * least_radius.min(self.disc.base_radius);
        if let Err(failure) = below(self.block.bore, widest_bore, "the base circle's diameter") {
            if self.block.base_radius.is_given() {
                return Err(failure);
            }
            let hint = "the limits allow a base circle that small; give a `base_radius` that \
                        leaves a wall round the bore";
            return Err(failure.map(|error| error.hint(hint)));
        }

        if least_radius <= 0.0 {
            let message = phrase!(
                "the profile of {name} runs into its own axis",
                name = self.name()
            );
            return Err(self
                .shape_error(message)
                .hint("use a larger base circle")
                .into());
        }
        Ok(())
    }

    fn check_cutter(&self) -> Fallible<()> {
        let Some(cutter_radius) = self.block.cutter_radius() else {
            return Ok(());
        };
        let is_too_tight = |hollow: &Extreme| cutter_radius > hollow.value * (1.0 + LIMIT_ROUNDING);
        let Some(hollow) = self
            .disc
            .tightest_hollow(self.programme)
            .filter(is_too_tight)
        else {
            return Ok(());
        };

        let message = phrase!(
            "the cutter does not fit the hollow of {name} at {angle}, whose radius is {radius}",
            name = self.name(),
            angle = degrees(hollow.angle),
            radius = LENGTH.of(hollow.value),
        );
        let hint = "use a smaller cutter, or a larger base circle";
        Err(self.block.cutter_radius.error(message).hint(hint).into())
    }

    /// A warning for a pressure angle above its limit or, without one, above what is usual.
    fn steep_flank(&self) -> Option<Diagnostic> {
        let pressure_angle = self.steepest.value;
        let finding = || {
            phrase!(
                "the pressure angle of {name} is {value} at {angle}",
                name = self.name(),
                value = ANGLE.of(pressure_angle),
                angle = degrees(self.steepest.angle),
            )
        };

        match self.block.pressure_angle_limit() {
            Some(limit) if pressure_angle > limit * (1.0 + LIMIT_ROUNDING) => {
                let message = phrase!("{finding}, which is above its limit", finding = finding());
                let hint = "leave out `base_radius` to have it sized";
                Some(self.block.pressure_angle_limit.warning(message).hint(hint))
            }
            None if pressure_angle > STEEP => {
                let message = phrase!(
                    "{finding}, where friction, which is left out, can jam the follower",
                    finding = finding()
                );
                let hint = "use a larger base circle or a longer span, or allow it with \
                            `pressure_angle_limit`";
                Some(self.block.base_radius.warning(message).hint(hint))
            }
            _ => None,
        }
    }

    /// A warning for a profile that reaches past the follower's pivot.
    fn swept_pivot(&self) -> Option<Diagnostic> {
        let follower = self.disc.follower;
        let cutter_radius = self.block.cutter_radius().unwrap_or(0.0);
        let profile_reach = self.path_reach - cutter_radius - follower.radius();
        if follower.pivot_distance? >= profile_reach {
            return None;
        }

        let message = phrase!(
            "{name} reaches {reach} from its axis, and so sweeps over the follower's pivot",
            name = self.name(),
            reach = LENGTH.of(profile_reach),
        );
        let hint = "make `pivot_distance` larger or the cam smaller, unless the pivot's shaft \
                    ends beside the cam";
        Some(self.block.base_radius.warning(message).hint(hint))
    }

    /// A warning for a convex radius below its limit, or close to an undercut.
    fn sharp_nose(&self) -> Option<Diagnostic> {
        let Extreme {
            angle,
            value: radius,
        } = match self.disc.first_edge(self.programme) {
            Some(angle) => Extreme { angle, value: 0.0 },
            None => self.sharpest,
        };

        let limit = self.block.curvature_radius_limit();
        if limit.is_some_and(|limit| radius < limit * (1.0 - LIMIT_ROUNDING)) {
            let message = phrase!(
                "the profile of {name} has a radius of {radius} at {angle}, which is below its \
                 limit",
                name = self.name(),
                radius = LENGTH.of(radius),
                angle = degrees(angle),
            );
            let hint = "leave out `base_radius` to have it sized, and avoid jumps in velocity";
            return Some(
                self.block
                    .curvature_radius_limit
                    .warning(message)
                    .hint(hint),
            );
        }

        // An edge, whose radius is 0, already has the warning about its jump in velocity.
        if radius > 0.0 && radius < NEARLY_UNDERCUT * self.disc.base_radius {
            let message = phrase!(
                "the profile of {name} is all but undercut at {angle}",
                name = self.name(),
                angle = degrees(angle),
            );
            let hint = "give a `curvature_radius_limit`, or a larger base circle";
            return Some(self.block.base_radius.warning(message).hint(hint));
        }
        None
    }
}
