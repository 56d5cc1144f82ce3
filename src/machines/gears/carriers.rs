//! Checks that the meshes and belts of a body agree on what holds its axis.
//!
//! The usual slip is a planet that has its `carrier` in only one of its meshes:
//!
//! ```text
//! mesh { between = [sun, planet], teeth = [18, 27], carrier = arm }
//! mesh { between = [planet, ring], teeth = [27, 72], internal = true }
//! ```
//!
//! The first mesh puts the axis of `planet` on `arm`, and the second puts it in the frame.

use super::declaration::MeshBlock;
use super::train::{Tie, Train};
use crate::diagnostic::{Diagnostic, Failure, Fallible};
use crate::phrase::{Phrase, phrase};

/// An error for each slip that makes the train impossible to build, or else the warnings.
pub fn check(train: &Train, speeds: &[f64]) -> Fallible<Vec<Diagnostic>> {
    let ties = || train.ties.iter();
    let conflicts = ties().filter_map(|tie| Conflict::in_mesh(train, tie));
    let (impossible, unusual): (Vec<_>, Vec<_>) =
        conflicts.partition(|conflict| conflict.is_impossible(speeds));

    // One wrong `carrier` conflicts with each mesh next to it, and is reported only once.
    let mut failure = Failure::default();
    for (index, conflict) in impossible.iter().enumerate() {
        let mut earlier = impossible[..index].iter();
        if !earlier.any(|earlier| earlier.shares_a_tie_with(conflict)) {
            failure.push(conflict.error());
        }
    }
    failure.check()?;

    let mut warnings: Vec<Diagnostic> = unusual.iter().map(Conflict::warning).collect();
    warnings.extend(ties().filter_map(|tie| pulley_left_behind(train, tie)));
    Ok(warnings)
}

/// A mesh on a carrier, with a gear whose axis another tie puts off that carrier.
///
/// That alone is no fault, since a pinion in the frame may drive a sun. But one of the two gears
/// must go round with the carrier, so then it has to be the mate.
struct Conflict<'a> {
    train: &'a Train<'a>,
    mesh: MeshBlock<'a>,
    /// The tie of that mesh.
    on_carrier: &'a Tie<'a>,
    carrier: usize,
    /// The gear that is taken for a planet with a wrong `carrier`: `planet` in the example above.
    gear: usize,
    /// The tie that puts its axis off the carrier.
    off_carrier: &'a Tie<'a>,
    /// The gear that it meshes with on the carrier: `sun` in the example.
    mate: usize,
    /// A tie that puts the mate's axis off the carrier too.
    mate_off_carrier: Option<&'a Tie<'a>>,
}

impl<'a> Conflict<'a> {
    /// Absent if no tie puts either gear off the carrier, or if the mate is an ordinary planet.
    fn in_mesh(train: &'a Train, tie: &'a Tie) -> Option<Self> {
        let mesh = tie.mesh()?;
        let carrier = tie.carrier?;
        let tie_off_carrier = |gear: usize| {
            let mut ties = train.ties.iter();
            ties.find(|tie| tie.joins(gear) && planet_carrier(tie) != Some(carrier))
        };

        // If both are put off the carrier, the one that looks like a planet is blamed.
        let [first, second] = tie.bodies;
        let blames_first = tie_off_carrier(first).is_some()
            && (tie_off_carrier(second).is_none() || may_be_planet(train, first));
        let (gear, mate) = if blames_first {
            (first, second)
        } else {
            (second, first)
        };

        let mate_off_carrier = tie_off_carrier(mate);
        let is_mate_a_planet = mate_off_carrier.is_none() && train.bodies[mate].idles();
        if is_mate_a_planet {
            return None;
        }
        Some(Self {
            train,
            mesh,
            on_carrier: tie,
            carrier,
            gear,
            off_carrier: tie_off_carrier(gear)?,
            mate,
            mate_off_carrier,
        })
    }

    /// Whether neither gear can go round with the carrier. That does no harm while the carrier
    /// turns just as the gear's other holder does, such as an arm that is held still in the frame.
    fn is_impossible(&self, speeds: &[f64]) -> bool {
        let other_carrier = planet_carrier(self.off_carrier);
        let other_speed = other_carrier.map_or(0.0, |carrier| speeds[carrier]);
        let do_holders_turn_alike = speeds[self.carrier] == other_speed;
        !do_holders_turn_alike && (self.mate_off_carrier.is_some() || self.is_gear_the_planet())
    }

    /// Whether the gear is plainly meant to go round, and not its mate.
    ///
    /// A mate with `speed = 0` or a `torque` may well be the one: the planet of Watt's engine goes
    /// round without turning, and a cycloidal disc gives off its torque through pins.
    fn is_gear_the_planet(&self) -> bool {
        let teeth = self.on_carrier.size_of(self.gear);
        let mate_teeth = self.on_carrier.size_of(self.mate);
        let bodies = &self.train.bodies;

        // A plain planet meshes with its sun and its ring by the same teeth.
        let has_same_teeth_in_both =
            self.off_carrier.is_mesh() && self.off_carrier.size_of(self.gear) == teeth;
        // A gear that a motor turns, or a ring, is taken to stand on the central axis.
        let is_mate_driven = bodies[self.mate].speed().is_some_and(|speed| speed != 0.0);
        let is_mate_a_ring = self.mesh.internal() && mate_teeth >= teeth;

        bodies[self.gear].idles() && (has_same_teeth_in_both || is_mate_driven || is_mate_a_ring)
    }

    /// The ties whose `carrier` may be the wrong one.
    fn ties(&self) -> impl Iterator<Item = &'a Tie<'a>> {
        let of_the_gear = [self.on_carrier, self.off_carrier];
        of_the_gear.into_iter().chain(self.mate_off_carrier)
    }

    fn shares_a_tie_with(&self, other: &Self) -> bool {
        let is_shared = |own: &Tie| other.ties().any(|tie| tie.block.id == own.block.id);
        self.ties().any(is_shared)
    }

    fn error(&self) -> Diagnostic {
        let message = phrase!(
            "the axis of `{gear}` cannot be both {place} and on `{carrier}`",
            gear = self.train.name(self.gear),
            place = self.other_place(),
            carrier = self.train.name(self.carrier),
        );
        self.with_advice(Diagnostic::error(self.off_carrier.block.span, message))
    }

    fn warning(&self) -> Diagnostic {
        let message = phrase!(
            "the axis of `{gear}` is {place}, so it is `{mate}` that goes round with `{carrier}`",
            gear = self.train.name(self.gear),
            place = self.other_place(),
            mate = self.train.name(self.mate),
            carrier = self.train.name(self.carrier),
        );
        self.with_advice(Diagnostic::warning(self.off_carrier.block.span, message))
    }

    /// Where the tie off the carrier puts the gear's axis.
    fn other_place(&self) -> Phrase {
        match planet_carrier(self.off_carrier) {
            None => "in the frame".into(),
            Some(carrier) => phrase!("on `{carrier}`", carrier = self.train.name(carrier)),
        }
    }

    fn with_advice(&self, diagnostic: Diagnostic) -> Diagnostic {
        let carrier = self.train.name(self.carrier);
        let cure = match planet_carrier(self.off_carrier) {
            None => phrase!("`carrier = {carrier}`", carrier),
            Some(other_carrier) => phrase!(
                "the same `carrier`: `{other_carrier}` or `{carrier}`, whichever holds it",
                other_carrier = self.train.name(other_carrier),
                carrier
            ),
        };

        let label = phrase!("here `{carrier}` holds it", carrier);
        let hint = phrase!(
            "if `{gear}` is a planet, give each of its meshes {cure}",
            gear = self.train.name(self.gear),
            cure
        );
        diagnostic.label(self.mesh.carrier.span(), label).hint(hint)
    }
}

/// The member that takes the axes of a mesh round. The carrier of a belt is a slide, which takes
/// nothing round, so it counts like the frame.
fn planet_carrier(tie: &Tie) -> Option<usize> {
    tie.carrier.filter(|_| tie.is_mesh())
}

fn may_be_planet(train: &Train, gear: usize) -> bool {
    let is_carrier = train.ties.iter().any(|tie| tie.carrier == Some(gear));
    train.bodies[gear].idles() && !is_carrier
}

/// A warning if a belt ends at a pulley that another belt puts on a slide, and does not name that
/// slide itself: the sheave of a hoist with `carrier = hook` in only one of its two ropes.
fn pulley_left_behind(train: &Train, belt: &Tie) -> Option<Diagnostic> {
    let pulley = belt.end_of_belt()?;
    let ends_at_pulley = |tie: &&Tie| tie.end_of_belt() == Some(pulley);
    let mut belts = train.ties.iter().filter(ends_at_pulley);
    let carrier = belts.find_map(|belt| belt.carrier)?;
    if belt.carrier == Some(carrier) {
        return None;
    }

    let carrier = train.name(carrier);
    let message = phrase!(
        "`{pulley}` rides on `{carrier}` in another belt, but not in this one",
        pulley = train.name(pulley),
        carrier,
    );
    let hint = phrase!(
        "add `carrier = {carrier}`, unless the rope's first pulley rides on `{carrier}` too",
        carrier
    );
    Some(Diagnostic::warning(belt.block.span, message).hint(hint))
}
