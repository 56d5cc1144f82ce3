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
            .or_else(|| unfitting_teeth(block, planet))
            .or_else(|| planet_mates.find_map(|mate| out_of_reach(planet, mate, &planets)))
    };
    let mut warnings: Vec<Diagnostic> = planets.iter().filter_map(first_misfit).collect();

    let meshes = train.ties.iter().filter_map(Tie::mesh);
    warnings.extend(meshes.filter_map(ring_without_room));
    warnings
}

/// Finds exchanged teeth, as in `between = [planet, ring], teeth = [72, 27]` for a planet that has
/// 27 in its other mesh. The larger gear of an internal mesh is the ring, whichever comes first.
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
    Some(warning.maybe_hint(forgotten_internal(planet)))
}

/// For a planet between a sun and a ring that has the same teeth in both meshes. It is taken to be
/// one gear with one module, so even without modules the ring needs the sun's teeth plus twice the
/// planet's.
fn unfitting_teeth(block: &Block, planet: &Planet) -> Option<Diagnostic> {
    let (sun, ring) = match &planet.central_mates[..] {
        [first, second] if first.teeth <= second.teeth => (first, second),
        [first, second] => (second, first),
        _ => return None,
    };
    let have_modules = sun.mesh.module.is_given() && ring.mesh.module.is_given();
    let is_unstepped = sun.planet_teeth == ring.planet_teeth && !have_modules;
    let do_orbits_differ = (sun.orbit_diameter() - ring.orbit_diameter()).abs() > SHIFTED_TEETH;
    if !(is_unstepped && do_orbits_differ) {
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
        teeth = count(sun.orbit_diameter() + sun.planet_teeth)
    );
    let warning = Diagnostic::warning(ring.mesh.span, message).hint(hint);
    Some(warning.maybe_hint(forgotten_internal(planet)))
}

/// A hint, if a planet has no ring, and its largest mate is large enough to be one.
fn forgotten_internal(planet: &Planet) -> Option<Phrase> {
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

/// A warning if two planets cannot mesh: their distances from the central axis and from each other
/// must make a triangle.
fn out_of_reach(planet: &Planet, mate: &Mate, planets: &[Planet]) -> Option<Diagnostic> {
    let other = planets.iter().find(|other| other.body == mate.body)?;
    let inner = planet.orbit()?;
    let outer = other.orbit()?;
    let distance = mate.mesh.center_distance()?;

    // Both planets see the mesh, and only the inner one reports it.
    let is_inner = (inner, planet.body) < (outer, other.body);

    // Each tooth moves a centre distance by half a module.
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
