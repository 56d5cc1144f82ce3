//! Checks that a train can be built as it is written, and that its loads resist.

use super::solve::{Gears, Tie, bodies, tie_blocks};
use crate::diagnostic::{Diagnostic, Failure, Fallible};
use crate::eval::Block;
use crate::units::measure::{POWER, SPEED, VELOCITY};

/// The errors of a train that cannot be built, or else its warnings.
pub fn check(gears: &Gears, block: &Block) -> Fallible<Vec<Diagnostic>> {
    let train = Train {
        gears,
        bodies: bodies(block),
        parts: tie_blocks(block),
        meshes: block.all("mesh").count(),
    };
    let axes = (0..train.meshes).filter_map(|mesh| train.misplaced_axis(mesh));
    let (errors, mut warnings): (Vec<_>, Vec<_>) = axes.partition(Diagnostic::is_error);
    // One wrong carrier shows from both of its sides.
    Failure(errors.into_iter().take(1).collect()).check()?;

    warnings
        .extend((train.meshes..gears.ties.len()).filter_map(|belt| train.pulley_left_behind(belt)));
    warnings.extend(gears.misfits(block));

    // With a gear in the wrong place, the senses of rotation say nothing.
    if warnings.is_empty() {
        warnings.extend((0..train.bodies.len()).filter_map(|body| train.load_that_drives(body)));
    }
    Ok(warnings)
}

struct Train<'a> {
    gears: &'a Gears,
    bodies: Vec<&'a Block>,
    /// The blocks of the ties, of which the first are meshes.
    parts: Vec<&'a Block>,
    meshes: usize,
}

impl Train<'_> {
    fn name(&self, body: usize) -> &str {
        &self.bodies[body].name
    }

    /// The member that holds the axes of a tie. Without one, they do not go round.
    fn holder(&self, tie: usize) -> Option<usize> {
        self.gears.ties[tie].carrier.filter(|_| tie < self.meshes)
    }

    /// A tie of this body whose axes are held by something other than `holder`.
    fn tie_elsewhere(&self, body: usize, holder: usize) -> Option<usize> {
        let is_elsewhere = |tie: &usize| {
            self.gears.ties[*tie].bodies.contains(&body) && self.holder(*tie) != Some(holder)
        };
        (0..self.gears.ties.len()).find(is_elsewhere)
    }

    fn idles(&self, body: usize) -> bool {
        !self.bodies[body].has("speed") && !self.bodies[body].has("torque")
    }

    fn may_be_planet(&self, body: usize) -> bool {
        self.idles(body) && self.gears.ties.iter().all(|tie| tie.carrier != Some(body))
    }

    fn teeth(&self, mesh: usize, body: usize) -> f64 {
        let Tie { bodies, sizes, .. } = &self.gears.ties[mesh];
        sizes[usize::from(bodies[1] == body)]
    }

    fn is_ring(&self, mesh: usize, body: usize) -> bool {
        let [first, second] = self.gears.ties[mesh].sizes;
        self.parts[mesh].flag("internal") && self.teeth(mesh, body) == first.max(second)
    }

    /// Of two gears on a carrier, one goes round with it. A gear whose axis is held elsewhere too cannot be that one.
    fn misplaced_axis(&self, mesh: usize) -> Option<Diagnostic> {
        let carrier = self.holder(mesh)?;
        let [first, second] = self.gears.ties[mesh].bodies;
        let (held, tie, other) = match [first, second].map(|gear| self.tie_elsewhere(gear, carrier))
        {
            [None, None] => return None,
            [Some(tie), None] => (first, tie, second),
            [None, Some(tie)] => (second, tie, first),
            [Some(tie), Some(_)] if self.may_be_planet(first) => (first, tie, second),
            [Some(_), Some(tie)] => (second, tie, first),
        };
        let other_is_held = self.tie_elsewhere(other, carrier).is_some();
        if !other_is_held && self.idles(other) {
            return None;
        }

        // A gear may go round without turning, as Watt's does, or give off its torque through pins. But none is driven,
        // and no ring goes round the gear that another one drives.
        let is_one_gear = tie < self.meshes && self.teeth(tie, held) == self.teeth(mesh, held);
        let is_driven = self.bodies[other]
            .optional("speed")
            .is_some_and(|speed| speed != 0.0);
        let is_impossible = other_is_held
            || (self.idles(held) && (is_one_gear || is_driven || self.is_ring(mesh, other)));
        let speed_of =
            |holder: Option<usize>| holder.map_or(0.0, |body| self.gears.solution.speeds[body]);
        let moves = speed_of(Some(carrier)) != speed_of(self.holder(tie));

        let elsewhere = self.holder(tie).map_or("in the frame".into(), |holder| {
            format!("on `{}`", self.name(holder))
        });
        let (held, other, carrier) = (self.name(held), self.name(other), self.name(carrier));
        let fault = if is_impossible && moves {
            Diagnostic::error(
                self.parts[tie].span,
                format!("the axis of `{held}` cannot be both {elsewhere} and on `{carrier}`"),
            )
        } else {
            let message = format!(
                "the axis of `{held}` is {elsewhere}, so it is `{other}` that goes round with `{carrier}`"
            );
            Diagnostic::warning(self.parts[tie].span, message)
        };
        let fault = fault.label(
            self.parts[mesh].span_of("carrier"),
            format!("here `{carrier}` holds it"),
        );
        let cure = match self.holder(tie) {
            None => format!("`carrier = {carrier}`"),
            Some(holder) => format!(
                "the same `carrier`: `{}` or `{carrier}`, whichever holds it",
                self.name(holder)
            ),
        };
        Some(fault.hint(format!(
            "if `{held}` is a planet, give each of its meshes {cure}"
        )))
    }

    /// A pulley that a slide carries in one belt, and the frame in another.
    fn pulley_left_behind(&self, belt: usize) -> Option<Diagnostic> {
        let ties = &self.gears.ties;
        let pulley = ties[belt].bodies[1];
        let slide = ties[self.meshes..]
            .iter()
            .find_map(|other| other.carrier.filter(|_| other.bodies[1] == pulley))?;
        (ties[belt].carrier != Some(slide)).then(|| {
            let (pulley, slide) = (self.name(pulley), self.name(slide));
            Diagnostic::warning(
                self.parts[belt].span,
                format!("`{pulley}` rides on `{slide}` in another belt, but not in this one"),
            )
            .hint(format!(
                "add `carrier = {slide}`, unless the rope's first pulley rides on `{slide}` too"
            ))
        })
    }

    fn load_that_drives(&self, body: usize) -> Option<Diagnostic> {
        let part = self.bodies[body];
        let (field, measure) = if part.kind.name == "member" {
            ("torque", SPEED)
        } else {
            ("force", VELOCITY)
        };
        let (load, speed) = (part.quantity(field)?, self.gears.solution.speeds[body]);
        (load.value * speed > 0.0 && !part.flag("drives")).then(|| {
            let message = format!(
                "`{}` moves at {}, so its {field} of {load} drives the train with {} and is no load",
                part.name,
                measure.of(speed),
                POWER.of(load.value * speed)
            );
            let turned = format!("{} {}", load.with(-load.value).number(load.digits()), load.unit_code());
            Diagnostic::warning(part.span_of(field), message).hint(format!(
                "a load opposes its motion: write `{field} = {turned}`; if it does drive, add `drives = true`"
            ))
        })
    }
}
