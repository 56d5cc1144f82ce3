//! Checks that the gears of a train fit each other.

use super::declaration::MeshBlock;
use super::mesh::count;
use super::planets::{Mate, Planet, agree};
use super::train::{Tie, Train};
use crate::diagnostic::Diagnostic;
use crate::eval::Block;
use crate::phrase::{Phrase, listed, phrase};
use crate::units::measure::LENGTH;

/// Profile shift takes up a ring that has this many teeth more or fewer than its sun and planet ask
/// for.
const SHIFTED_TEETH: f64 = 2.0;

pub fn warnings(train: &Train) -> Vec<Diagnostic> {
    let planets = train.planets();
    let first_misfit = |planet: &Planet| {
        let block = &train.bodies[planet.body];
        let mut planet_mates = planet.planet_mates.iter();
        planet_as_a_ring(block, planet)
            .or_else(|| unequal_distances(block, planet))
            .or_else(|| unequal_spans(block, planet))
            .or_else(|| planet_mates.find_map(|mate| out_of_reach(planet, mate, &planets)))
    };
    let mut warnings: Vec<Diagnostic> = planets.iter().filter_map(first_misfit).collect();

    let meshes = train.ties.iter().filter_map(Tie::mesh);
    warnings.extend(meshes.filter_map(ring_without_room));
    warnings
}

/// The larger gear of an internal mesh is the ring, whichever is written first.
fn planet_as_a_ring(block: &Block, planet: &Planet) -> Option<Diagnostic> {
    let mates = || planet.central_mates.iter();
    let mate = mates().find(|mate| mate.mesh.internal() && mate.planet_teeth > mate.teeth)?;
    let seem_exchanged = mates().any(|other| other.planet_teeth == mate.teeth);
    if !seem_exchanged {
        return None;
    }

    let message = phrase!(
        "the planet `{name}` has {teeth} teeth here, which makes it the ring",
        name = block.name,
        teeth = count(mate.planet_teeth),
    );
    let hint = "write the teeth in the order of `between`";
    Some(mate.mesh.teeth.warning(message).hint(hint))
}

fn unequal_distances(block: &Block, planet: &Planet) -> Option<Diagnostic> {
    let distances = planet.center_distances();
    if agree(&distances) {
        return None;
    }

    let distances = distances.iter().map(|&distance| LENGTH.of(distance));
    let message = phrase!(
        "the centre distances of the planet `{name}` do not agree: {distances}",
        name = block.name,
        distances = listed(distances, "and"),
    );
    let hint = "change the teeth or a module; a small difference can be taken up by profile shift";
    let warning = Diagnostic::warning(block.span, message).hint(hint);
    Some(warning.maybe_hint(lost_ring(planet)))
}

/// One gear has one module, so without modules its teeth alone say whether it fits.
fn unequal_spans(block: &Block, planet: &Planet) -> Option<Diagnostic> {
    let (sun, ring) = match &planet.central_mates[..] {
        [first, second] if first.teeth <= second.teeth => (first, second),
        [first, second] => (second, first),
        _ => return None,
    };
    let have_modules = sun.mesh.module.is_given() && ring.mesh.module.is_given();
    let is_one_gear = sun.planet_teeth == ring.planet_teeth && !have_modules;
    let do_spans_differ = (sun.span() - ring.span()).abs() > SHIFTED_TEETH;
    if !(is_one_gear && do_spans_differ) {
        return None;
    }

    let message = phrase!(
        "the planet `{name}` does not fit between gears of {sun} and {ring} teeth",
        name = block.name,
        sun = count(sun.teeth),
        ring = count(ring.teeth),
    );
    let hint = phrase!(
        "a ring that fits has {teeth} teeth; for a stepped planet, give each mesh its `module`",
        teeth = count(sun.span() + sun.planet_teeth)
    );
    let warning = Diagnostic::warning(ring.mesh.span, message).hint(hint);
    Some(warning.maybe_hint(lost_ring(planet)))
}

/// A hint, if a planet would fit with its largest mate as a ring.
fn lost_ring(planet: &Planet) -> Option<Phrase> {
    let mates = || planet.central_mates.iter();
    let largest = mates().max_by(|a, b| a.teeth.total_cmp(&b.teeth))?;
    let has_ring = mates().any(|mate| mate.mesh.internal());
    if has_ring || largest.teeth <= 2.0 * largest.planet_teeth {
        return None;
    }

    Some(phrase!(
        "if the gear of {teeth} teeth is a ring, add `internal = true` to its mesh",
        teeth = count(largest.teeth)
    ))
}

/// Two planets in mesh make a triangle with the central axis.
fn out_of_reach(planet: &Planet, mate: &Mate, planets: &[Planet]) -> Option<Diagnostic> {
    let other = planets.iter().find(|other| other.body == mate.body)?;
    let inner = planet.orbit()?;
    let outer = other.orbit()?;
    let distance = mate.mesh.center_distance()?;

    // Both planets see the mesh, and only the inner one reports it.
    let is_inner = (inner, planet.body) < (outer, other.body);
    let slack = SHIFTED_TEETH / 2.0 * mate.mesh.module()?;
    let reach = outer - inner - slack..=outer + inner + slack;
    if !is_inner || reach.contains(&distance) {
        return None;
    }

    let message = phrase!(
        "these planets stand {inner} and {outer} from the axis, so they cannot mesh {distance} \
         apart",
        inner = LENGTH.of(inner),
        outer = LENGTH.of(outer),
        distance = LENGTH.of(distance),
    );
    let hint = "check the teeth and the modules";
    Some(Diagnostic::warning(mate.mesh.span, message).hint(hint))
}

fn ring_without_room(mesh: MeshBlock) -> Option<Diagnostic> {
    let [first, second] = mesh.tooth_counts();
    if !mesh.internal() || first != second {
        return None;
    }

    let message = "a ring with as many teeth as its pinion is a rigid coupling, and no mesh";
    let hint = "check the teeth; bodies that turn as one are one `member`";
    Some(mesh.teeth.warning(message).hint(hint))
}
