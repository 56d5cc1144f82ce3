//! Checks that the gears of a train fit each other.

use super::solve::{Gears, agree, bodies};
use crate::diagnostic::{Diagnostic, listed};
use crate::eval::Block;
use crate::units::measure::LENGTH;

/// Profile shift takes up a ring that has this many teeth more or fewer than its sun and planet ask for.
const SHIFTED_TEETH: f64 = 2.0;

/// A mesh as one of its gears sees it.
struct Mate<'a> {
    mesh: &'a Block,
    body: usize,
    own_teeth: f64,
    teeth: f64,
}

impl Mate<'_> {
    fn is_internal(&self) -> bool {
        self.mesh.flag("internal")
    }

    /// Twice the centre distance, in modules.
    fn span(&self) -> f64 {
        if self.is_internal() {
            (self.teeth - self.own_teeth).abs()
        } else {
            self.teeth + self.own_teeth
        }
    }
}

impl Gears {
    pub fn misfits(&self, block: &Block) -> Vec<Diagnostic> {
        let planets: Vec<usize> = (0..bodies(block).len())
            .filter(|&body| self.is_planet(block, body))
            .collect();
        let of_planet = |&planet: &usize| {
            let (paired, central): (Vec<Mate>, Vec<Mate>) = self
                .mates(block, planet)
                .into_iter()
                .partition(|mate| planets.contains(&mate.body));
            let name = &bodies(block)[planet].name;
            planet_as_a_ring(name, &central)
                .or_else(|| self.unequal_distances(bodies(block)[planet], &central))
                .or_else(|| unequal_spans(name, &central))
                .or_else(|| {
                    paired
                        .iter()
                        .find_map(|mate| self.out_of_reach(block, planet, mate, &planets))
                })
        };
        let mut warnings: Vec<Diagnostic> = planets.iter().filter_map(of_planet).collect();
        warnings.extend(block.all("mesh").filter_map(ring_without_room));
        warnings
    }

    fn mates<'a>(&self, block: &'a Block, gear: usize) -> Vec<Mate<'a>> {
        let mate = |mesh: &'a Block| {
            let tie = &self.ties[mesh.index];
            let own = tie.bodies.iter().position(|&body| body == gear)?;
            Some(Mate {
                mesh,
                body: tie.bodies[1 - own],
                own_teeth: tie.sizes[own],
                teeth: tie.sizes[1 - own],
            })
        };
        block.all("mesh").filter_map(mate).collect()
    }

    fn unequal_distances(&self, planet: &Block, central: &[Mate]) -> Option<Diagnostic> {
        let distances: Vec<f64> = central
            .iter()
            .filter_map(|mate| self.center_distance(mate.mesh))
            .collect();
        (!agree(&distances)).then(|| {
            let distances = listed(
                distances
                    .iter()
                    .map(|&distance| LENGTH.of(distance).to_string()),
                "and",
            );
            let message = format!(
                "the centre distances of the planet `{}` do not agree: {distances}",
                planet.name
            );
            let hint =
                "change the teeth or a module; a small difference can be taken up by profile shift";
            Diagnostic::warning(planet.span, message)
                .hint(hint)
                .maybe_hint(lost_ring(central))
        })
    }

    /// Two planets in mesh make a triangle with the central axis.
    fn out_of_reach(
        &self,
        block: &Block,
        planet: usize,
        mate: &Mate,
        planets: &[usize],
    ) -> Option<Diagnostic> {
        let orbit = |gear: usize| {
            let mates = self.mates(block, gear);
            self.center_distance(
                mates
                    .iter()
                    .find(|mate| !planets.contains(&mate.body))?
                    .mesh,
            )
        };
        let (inner, outer, between) = (
            orbit(planet)?,
            orbit(mate.body)?,
            self.center_distance(mate.mesh)?,
        );
        let slack = SHIFTED_TEETH / 2.0 * mate.mesh.number("module");
        let is_triangle = (outer - inner - slack..=outer + inner + slack).contains(&between);
        (!is_triangle && (inner, planet) < (outer, mate.body)).then(|| {
            let [inner, outer, between] = [inner, outer, between].map(|length| LENGTH.of(length));
            let message =
                format!("these planets stand {inner} and {outer} from the axis, so they cannot mesh {between} apart");
            Diagnostic::warning(mate.mesh.span, message).hint("check the teeth and the modules")
        })
    }
}

/// The larger gear of an internal mesh is the ring, whichever is written first.
fn planet_as_a_ring(planet: &str, central: &[Mate]) -> Option<Diagnostic> {
    let mate = central
        .iter()
        .find(|mate| mate.is_internal() && mate.own_teeth > mate.teeth)?;
    central
        .iter()
        .any(|other| other.own_teeth == mate.teeth)
        .then(|| {
            let message = format!(
                "the planet `{planet}` has {} teeth here, which makes it the ring",
                mate.own_teeth
            );
            Diagnostic::warning(mate.mesh.span_of("teeth"), message)
                .hint("write the teeth in the order of `between`")
        })
}

/// One gear has one module, so without modules its teeth alone say whether it fits.
fn unequal_spans(planet: &str, central: &[Mate]) -> Option<Diagnostic> {
    let [first, second] = central else {
        return None;
    };
    let (sun, ring) = if first.teeth <= second.teeth {
        (first, second)
    } else {
        (second, first)
    };
    let is_one_gear =
        sun.own_teeth == ring.own_teeth && !(sun.mesh.has("module") && ring.mesh.has("module"));
    (is_one_gear && (sun.span() - ring.span()).abs() > SHIFTED_TEETH).then(|| {
        let message =
            format!("the planet `{planet}` does not fit between gears of {} and {} teeth", sun.teeth, ring.teeth);
        let fitting = sun.span() + sun.own_teeth;
        let hint = format!("a ring that fits has {fitting} teeth; for a stepped planet, give each mesh its `module`");
        Diagnostic::warning(ring.mesh.span, message).hint(hint).maybe_hint(lost_ring(central))
    })
}

/// A hint, if a planet would fit with its larger mate as a ring.
fn lost_ring(central: &[Mate]) -> Option<String> {
    let ring = central.iter().max_by(|a, b| a.teeth.total_cmp(&b.teeth))?;
    (!central.iter().any(Mate::is_internal) && ring.teeth > 2.0 * ring.own_teeth).then(|| {
        format!(
            "if the gear of {} teeth is a ring, add `internal = true` to its mesh",
            ring.teeth
        )
    })
}

fn ring_without_room(mesh: &Block) -> Option<Diagnostic> {
    let teeth = mesh.numbers("teeth");
    (mesh.flag("internal") && teeth[0] == teeth[1]).then(|| {
        Diagnostic::warning(
            mesh.span_of("teeth"),
            "a ring with as many teeth as its pinion is a rigid coupling, and no mesh",
        )
        .hint("check the teeth; bodies that turn as one are one `member`")
    })
}
