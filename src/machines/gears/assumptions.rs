//! Checks that a train can be built as it is written, and that its loads resist.

use super::declaration::MeshBlock;
use super::fit;
use super::train::{Body, Tie, Train};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::phrase::{Form, Phrase, phrase};
use crate::units::measure::{POWER, SPEED, VELOCITY};

/// The error of a train that cannot be built, or else its warnings.
pub fn check(train: &Train, speeds: &[f64]) -> Fallible<Vec<Diagnostic>> {
    let mut warnings = Vec::new();
    for axis in train
        .ties
        .iter()
        .filter_map(|tie| HeldAxis::in_mesh(train, tie))
    {
        // One wrong carrier shows from both of its sides, so the first error is enough.
        let fault = axis.fault(speeds);
        if fault.is_error() {
            return Err(fault.into());
        }
        warnings.push(fault);
    }

    let belts = train.ties.iter().filter(|tie| !tie.is_mesh());
    warnings.extend(belts.filter_map(|belt| pulley_left_behind(train, belt)));
    warnings.extend(fit::warnings(train));

    // With a gear in the wrong place, the senses of rotation say nothing.
    if warnings.is_empty() {
        let bodies = train.bodies.iter().zip(speeds);
        warnings.extend(bodies.filter_map(|(&body, &speed)| load_that_drives(body, speed)));
    }
    Ok(warnings)
}

/// The member that holds the axes of a tie. Without one, they do not go round.
fn holder(tie: &Tie) -> Option<usize> {
    tie.carrier.filter(|_| tie.is_mesh())
}

/// A tie of this gear whose axes are held by something other than `carrier`.
fn tie_elsewhere<'a>(train: &'a Train, gear: usize, carrier: usize) -> Option<&'a Tie<'a>> {
    let mut ties = train.ties.iter();
    ties.find(|tie| tie.joins(gear) && holder(tie) != Some(carrier))
}

fn may_be_planet(train: &Train, gear: usize) -> bool {
    let is_carrier = train.ties.iter().any(|tie| tie.carrier == Some(gear));
    train.bodies[gear].idles() && !is_carrier
}

/// Of two gears on a carrier, one goes round with it. A gear whose axis is held elsewhere too
/// cannot be that one.
struct HeldAxis<'a> {
    train: &'a Train<'a>,
    /// The mesh of the two gears, with its tie and its carrier.
    mesh: MeshBlock<'a>,
    on_carrier: &'a Tie<'a>,
    carrier: usize,
    /// The gear that is held, and the tie that holds it.
    held: usize,
    elsewhere: &'a Tie<'a>,
    /// The gear that is left to go round.
    other: usize,
    is_other_held: bool,
}

impl<'a> HeldAxis<'a> {
    /// Absent if the mesh has a gear that idles and is free to go round, as a planet is.
    fn in_mesh(train: &'a Train, tie: &'a Tie) -> Option<Self> {
        let mesh = tie.mesh()?;
        let carrier = tie.carrier?;

        // If both are held, the one that looks like a planet is taken to lack its carrier.
        let [first, second] = tie.bodies;
        let ties_elsewhere = tie.bodies.map(|gear| tie_elsewhere(train, gear, carrier));
        let (held, elsewhere, other) = match ties_elsewhere {
            [None, None] => return None,
            [Some(elsewhere), None] => (first, elsewhere, second),
            [Some(elsewhere), Some(_)] if may_be_planet(train, first) => (first, elsewhere, second),
            [_, Some(elsewhere)] => (second, elsewhere, first),
        };

        let is_other_held = ties_elsewhere.iter().all(Option::is_some);
        if !is_other_held && train.bodies[other].idles() {
            return None;
        }
        Some(Self {
            train,
            mesh,
            on_carrier: tie,
            carrier,
            held,
            elsewhere,
            other,
            is_other_held,
        })
    }

    /// A gear may go round without turning, as Watt's does, or give off its torque through pins.
    /// But none is driven, and no ring goes round the gear that another one drives.
    fn is_impossible(&self) -> bool {
        let held_teeth = self.on_carrier.size_of(self.held);
        let other_teeth = self.on_carrier.size_of(self.other);
        let is_one_gear =
            self.elsewhere.is_mesh() && self.elsewhere.size_of(self.held) == held_teeth;
        let is_other_a_ring = self.mesh.internal() && other_teeth >= held_teeth;

        let bodies = &self.train.bodies;
        let is_other_driven = bodies[self.other].speed().is_some_and(|speed| speed != 0.0);
        self.is_other_held
            || (bodies[self.held].idles() && (is_one_gear || is_other_driven || is_other_a_ring))
    }

    /// An error if the two holders of the axis would tear it apart, and else a warning.
    fn fault(&self, speeds: &[f64]) -> Diagnostic {
        let other_holder = holder(self.elsewhere);
        let other_speed = other_holder.map_or(0.0, |holder| speeds[holder]);
        let do_holders_part = speeds[self.carrier] != other_speed;

        let held = self.train.name(self.held);
        let carrier = self.train.name(self.carrier);
        let (place, cure) = match other_holder.map(|holder| self.train.name(holder)) {
            None => (
                "in the frame".into(),
                phrase!("`carrier = {carrier}`", carrier),
            ),
            Some(holder) => (
                phrase!("on `{holder}`", holder),
                phrase!(
                    "the same `carrier`: `{holder}` or `{carrier}`, whichever holds it",
                    holder,
                    carrier
                ),
            ),
        };

        let fault = if self.is_impossible() && do_holders_part {
            let message = phrase!(
                "the axis of `{held}` cannot be both {place} and on `{carrier}`",
                held,
                place,
                carrier
            );
            Diagnostic::error(self.elsewhere.block.span, message)
        } else {
            let message = phrase!(
                "the axis of `{held}` is {place}, so it is `{other}` that goes round with \
                 `{carrier}`",
                held,
                place,
                other = self.train.name(self.other),
                carrier
            );
            Diagnostic::warning(self.elsewhere.block.span, message)
        };

        let label = phrase!("here `{carrier}` holds it", carrier);
        let hint = phrase!(
            "if `{held}` is a planet, give each of its meshes {cure}",
            held,
            cure
        );
        fault.label(self.mesh.carrier.span(), label).hint(hint)
    }
}

/// A pulley that a slide carries in one belt, and the frame in another.
fn pulley_left_behind(train: &Train, belt: &Tie) -> Option<Diagnostic> {
    let pulley = belt.bodies[1];
    let ends_at_pulley = |tie: &&Tie| !tie.is_mesh() && tie.bodies[1] == pulley;
    let mut belts = train.ties.iter().filter(ends_at_pulley);
    let slide = belts.find_map(|belt| belt.carrier)?;
    if belt.carrier == Some(slide) {
        return None;
    }

    let slide = train.name(slide);
    let message = phrase!(
        "`{pulley}` rides on `{slide}` in another belt, but not in this one",
        pulley = train.name(pulley),
        slide,
    );
    let hint = phrase!(
        "add `carrier = {slide}`, unless the rope's first pulley rides on `{slide}` too",
        slide
    );
    Some(Diagnostic::warning(belt.block.span, message).hint(hint))
}

fn load_that_drives(body: Body, speed: f64) -> Option<Diagnostic> {
    let load = body.load().quantity()?;
    let power = load.value * speed;
    let is_mistaken = power > 0.0 && !body.is_meant_to_drive();
    if !is_mistaken {
        return None;
    }

    let field = body.load().name();
    let speed_measure = if body.is_slide() { VELOCITY } else { SPEED };
    let message = phrase!(
        "`{name}` moves at {speed}, so its {field} of {load} drives the train with {power} and is \
         no load",
        name = body.name,
        speed = speed_measure.of(speed),
        field,
        load,
        power = POWER.of(power),
    );

    let hint = phrase!(
        "a load opposes its motion: write `{field} = {opposite}`; if it does drive, add \
         `drives = true`",
        field,
        opposite = Phrase::figure(load.with(-load.value), Form::Code(load.digits())),
    );
    Some(body.load().warning(message).hint(hint))
}
