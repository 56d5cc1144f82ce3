//! A solved beam: its response to each load, from which its state at any angle is a sum.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use super::declaration::{BeamBlock, PointBlock};
use super::effect::{Effect, PerPlane, Place, Plane, Worst};
use super::modes::{self, PointMass};
use super::read::{self, Load};
use super::sections::{CrossSection, Sections};
use super::statics::{self, Action, Response, Statics, Support};
use crate::diagnostic::{Fallible, both};
use crate::eval::Reading;
use crate::machines::checks::cycle;
use crate::machines::material::Material;
use crate::numeric::{Curve, Sampler, denoised, peak, spaced};

/// Reactions are solved nearly to the last digit. So noise in them is judged against this share of
/// the largest one, and not against all of it.
pub const NOISE_OF_REACTIONS: f64 = 0.01;

pub struct Beam {
    pub sections: Sections,
    pub supports: Vec<Support>,
    /// The ends, and each place with a support, a step, a point or a load, rising.
    pub stations: Vec<f64>,
    pub cases: Vec<LoadCase>,
    /// Absent if all loads are constant.
    pub period: Option<f64>,
    /// The bending stiffness of the stiffest section.
    pub stiffness: Result<PerPlane<f64>, Reading>,

    /// The worst case of each effect, which is sought when it is first asked for.
    pub worst_by_effect: [OnceLock<Worst>; Effect::COUNT],
    frequencies: OnceLock<Result<Vec<f64>, Reading>>,
}

/// One load that varies, or all the constant loads of a plane.
pub struct LoadCase {
    pub plane: Plane,
    /// What the response is multiplied by, over the cycle.
    pub factor: Curve,
    pub response: Response,
}

pub fn beam(block: BeamBlock) -> Fallible<Beam> {
    read::check_places(block)?;
    let (sections, supports) = both(Sections::read(block), read::supports(block))?;
    let loads = read::loads(block);
    let period = period(block, &loads)?;

    let mut places: Vec<f64> = loads.iter().flat_map(|load| load.action.ends()).collect();
    places.extend(own_places(block, &sections, &supports));
    let stations = statics::stations(block.length(), places);

    let mut cases = Vec::new();
    for plane in Plane::BOTH {
        let second_moment = |x| sections.second_moment_or_one(plane, x);
        let statics = Statics::new(stations.clone(), &supports, second_moment);
        cases.extend(load_cases(plane, &statics, &loads));
    }

    Ok(Beam {
        stiffness: stiffness(block, &sections),
        sections,
        supports,
        stations,
        cases,
        period,
        worst_by_effect: Default::default(),
        frequencies: OnceLock::new(),
    })
}

/// The angle after which all loads repeat, if any varies.
fn period(block: BeamBlock, loads: &[Load]) -> Fallible<Option<f64>> {
    let sizes = loads.iter().map(|load| &load.size);
    let varying: Vec<&Curve> = sizes.filter(|size| size.as_constant().is_none()).collect();
    let Some(first) = varying.first() else {
        return Ok(None);
    };
    cycle(&block, first.period(), varying).map(Some)
}

/// The places that do not come from the loads: each start of a section, support and point.
fn own_places(block: BeamBlock, sections: &Sections, supports: &[Support]) -> Vec<f64> {
    let mut places: Vec<f64> = sections.all().iter().map(|section| section.from).collect();
    places.extend(supports.iter().map(|support| support.at));
    places.extend(block.points().map(PointBlock::at));
    places
}

/// The case of all the constant loads in a plane, and then one for each that varies.
fn load_cases(plane: Plane, statics: &Statics, loads: &[Load]) -> Vec<LoadCase> {
    let case = |factor: Curve, actions: &[(Action, f64)]| LoadCase {
        plane,
        factor,
        response: statics.respond(actions),
    };

    let mut constant_loads = Vec::new();
    let mut cases = Vec::new();
    for load in loads.iter().filter(|load| load.plane == plane) {
        match load.size.as_constant() {
            Some(size) => constant_loads.push((load.action, size)),
            None => cases.push(case(load.size.clone(), &[(load.action, 1.0)])),
        }
    }
    cases.insert(0, case(Curve::constant(1.0, TAU), &constant_loads));
    cases
}

/// Young's modulus times the largest second moment, in each plane.
fn stiffness(block: BeamBlock, sections: &Sections) -> Result<PerPlane<f64>, Reading> {
    let youngs_modulus = Material::named_by(block.material).youngs_modulus().get()?;
    let second_moments = sections.each(block, |section| section.second_moments.clone())?;
    Ok(Plane::BOTH.map(|plane| {
        let in_plane = second_moments.iter().map(|moments| moments[plane.index()]);
        youngs_modulus * peak(in_plane)
    }))
}

impl Beam {
    /// The length of each segment.
    pub fn widths(&self) -> impl Iterator<Item = f64> {
        self.stations.windows(2).map(|ends| ends[1] - ends[0])
    }

    /// Places that cut each segment into equal intervals, with both sides of every station.
    pub fn places(&self, intervals: usize) -> impl Iterator<Item = Place> {
        self.widths().enumerate().flat_map(move |(segment, width)| {
            spaced(0.0, width, intervals).map(move |offset| Place { segment, offset })
        })
    }

    /// The distance of a place from the left end.
    pub fn x(&self, place: Place) -> f64 {
        self.stations[place.segment] + place.offset
    }

    pub fn section_at(&self, Place { segment, .. }: Place) -> Option<&CrossSection> {
        let middle = self.stations[segment].midpoint(self.stations[segment + 1]);
        self.sections.at(middle)
    }

    /// The force of a support on the beam, at an angle.
    pub fn support_force(&self, support: usize, plane: Plane, angle: f64) -> f64 {
        self.reaction(support, plane, angle)
    }

    /// The moment of a clamped support on the beam, about the axis that is normal to the plane.
    pub fn support_moment(&self, support: usize, plane: Plane, angle: f64) -> f64 {
        let index = statics::index_of_couple(&self.supports, support);
        plane.sign_of_moment() * self.reaction(index, plane, angle)
    }

    /// One of [`Response::reactions`], summed over the load cases of a plane.
    fn reaction(&self, index: usize, plane: Plane, angle: f64) -> f64 {
        let share = |case: &LoadCase| {
            let reactions = &case.response.reactions;
            let scale = NOISE_OF_REACTIONS * peak(reactions.iter().copied());
            case.factor.at(angle) * denoised(reactions[index], scale)
        };
        let in_plane = self.cases.iter().filter(|case| case.plane == plane);
        in_plane.map(share).sum()
    }

    /// A function of the angle as a curve, unless all loads are constant.
    pub fn curve(&self, value_at: impl Fn(f64) -> f64) -> Option<Curve> {
        let factors = self.cases.iter().map(|case| &case.factor);
        let sampler = Sampler::new(self.period?).reading(factors);
        Some(sampler.fit(0.0, value_at))
    }

    /// A function of the angle as a curve, or as a number if all loads are constant.
    pub fn over_cycle(&self, value_at: impl Fn(f64) -> f64) -> Reading {
        match self.curve(&value_at) {
            Some(curve) => Reading::Curve(curve),
            None => Reading::Number(value_at(0.0)),
        }
    }

    pub fn max_over_cycle(&self, value_at: impl Fn(f64) -> f64) -> f64 {
        match self.curve(&value_at) {
            Some(curve) => curve.max(),
            None => value_at(0.0),
        }
    }

    /// The largest magnitude of a support's force.
    pub fn max_reaction(&self, support: usize) -> f64 {
        self.max_over_cycle(|angle| {
            let [y, z] = Plane::BOTH.map(|plane| self.support_force(support, plane, angle));
            libm::hypot(y, z)
        })
    }

    /// The lowest natural frequencies, rising.
    pub fn frequencies(&self, block: BeamBlock) -> &Result<Vec<f64>, Reading> {
        self.frequencies
            .get_or_init(|| self.find_frequencies(block))
    }

    fn find_frequencies(&self, block: BeamBlock) -> Result<Vec<f64>, Reading> {
        let stiffness = self.stiffness.clone()?;
        let places = own_places(block, &self.sections, &self.supports);
        let own_stations = statics::stations(block.length(), places);
        let masses = self.point_masses(block, &own_stations)?;

        let mut frequencies = Vec::new();
        for &plane in self.distinct_planes() {
            let second_moment = |x| self.sections.second_moment_or_one(plane, x);
            let at_unit_stiffness =
                modes::frequencies(&own_stations, &self.supports, second_moment, &masses);
            let factor = stiffness[plane.index()].sqrt();
            frequencies.extend(at_unit_stiffness.iter().map(|frequency| frequency * factor));
        }

        frequencies.sort_by(f64::total_cmp);
        frequencies.truncate(modes::COUNT);
        Ok(frequencies)
    }

    /// The masses that it carries, and then its own.
    fn point_masses(
        &self,
        block: BeamBlock,
        own_stations: &[f64],
    ) -> Result<Vec<PointMass>, Reading> {
        let carried = |point: PointBlock| PointMass {
            at: point.at(),
            mass: point.mass(),
        };
        let mut masses: Vec<PointMass> = block.points_with_mass().map(carried).collect();

        let by_section = self.sections.masses_per_length(block)?;
        let mass_per_length = |x| by_section[self.sections.index_at(x)];
        masses.extend(modes::lumped(own_stations, &self.supports, mass_per_length));
        Ok(masses)
    }

    /// Both planes, or only one if the beam vibrates alike in them.
    fn distinct_planes(&self) -> &'static [Plane] {
        let differs =
            |section: &CrossSection| matches!(section.second_moments, Ok([a, b]) if a != b);
        if self.sections.all().iter().any(differs) {
            &Plane::BOTH
        } else {
            &[Plane::Xy]
        }
    }
}
