//! The planets of a train, and the gears that they mesh with.

use super::declaration::MeshBlock;
use super::train::{Tie, Train};

/// Centre distances within this share of each other differ only by rounding.
const SAME_DISTANCE: f64 = 1e-9;

pub struct Planet<'a> {
    pub body: usize,
    /// The suns and rings that it meshes with.
    pub central_mates: Vec<Mate<'a>>,
    /// The other planets that it meshes with.
    pub planet_mates: Vec<Mate<'a>>,
}

impl Planet<'_> {
    /// From the central axis, by each mesh that has a module. They ought to agree.
    pub fn center_distances(&self) -> Vec<f64> {
        let mates = self.central_mates.iter();
        mates
            .filter_map(|mate| mate.mesh.center_distance())
            .collect()
    }

    /// From the central axis, by its first mesh with a central gear.
    pub fn orbit(&self) -> Option<f64> {
        self.central_mates.first()?.mesh.center_distance()
    }
}

/// Whether some centre distances are all the same, but for rounding.
pub fn agree(distances: &[f64]) -> bool {
    let is_as_first = |distance: &f64| (distance - distances[0]).abs() <= SAME_DISTANCE * distance;
    distances.iter().all(is_as_first)
}

/// A gear that a planet meshes with.
pub struct Mate<'a> {
    pub mesh: MeshBlock<'a>,
    pub body: usize,
    pub teeth: f64,
    /// Those that the planet has in this mesh.
    pub planet_teeth: f64,
}

impl<'a> Mate<'a> {
    fn of(planet: usize, tie: &Tie<'a>) -> Option<Self> {
        let planet_side = tie.bodies.iter().position(|&body| body == planet)?;
        Some(Self {
            mesh: tie.mesh()?,
            body: tie.bodies[1 - planet_side],
            teeth: tie.sizes[1 - planet_side],
            planet_teeth: tie.sizes[planet_side],
        })
    }

    /// Twice the centre distance, in modules. For a sun or a ring, that is the diameter of the
    /// circle on which the planet's axis runs.
    pub fn orbit_diameter(&self) -> f64 {
        if self.mesh.internal() {
            (self.teeth - self.planet_teeth).abs()
        } else {
            self.teeth + self.planet_teeth
        }
    }
}

impl<'a> Train<'a> {
    /// Whether a body idles, and has several meshes, all carried by one other member.
    pub fn is_planet(&self, body: usize) -> bool {
        let involves_it = |tie: &&Tie| tie.joins(body) || tie.carrier == Some(body);
        let own_ties: Vec<&Tie> = self.ties.iter().filter(involves_it).collect();
        let [first, _, ..] = own_ties[..] else {
            return false;
        };

        let is_other_member = |carrier: usize| carrier != body && !self.bodies[carrier].is_slide();
        self.bodies[body].idles()
            && first.carrier.is_some_and(is_other_member)
            && own_ties.iter().all(|tie| tie.carrier == first.carrier)
    }

    pub fn planets(&self) -> Vec<Planet<'a>> {
        let bodies = 0..self.bodies.len();
        let planets: Vec<usize> = bodies.filter(|&body| self.is_planet(body)).collect();

        let with_mates = |&body: &usize| {
            let mates = self.ties.iter().filter_map(|tie| Mate::of(body, tie));
            let (planet_mates, central_mates) =
                mates.partition(|mate| planets.contains(&mate.body));
            Planet {
                body,
                central_mates,
                planet_mates,
            }
        };
        planets.iter().map(with_mates).collect()
    }
}
