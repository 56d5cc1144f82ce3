//! The bent beam at one angle of the cycle.

use libm::{fabs, hypot};

use super::effect::{Effect, PerPlane, Place, Plane};
use super::solve::Beam;
use super::statics::Segment;
use crate::numeric::{Formula, formula, polynomial};

/// From the moment and the section modulus of each plane. At a corner, their stresses add up.
pub const CORNER_STRESS: Formula<4> = formula!(|a, w_a, b, w_b| fabs(a) / w_a + fabs(b) / w_b);

/// What [`Bending::resultant`] comes to without corners, for the report. That function takes the
/// root of the squares of the two stresses, as for any effect, which differs only by rounding.
pub const ROUND_STRESS: Formula<3> = formula!(|a, b, w| hypot(a, b) / w);

pub struct Bending<'a> {
    beam: &'a Beam,
    segments: Vec<PerPlane<Segment>>,
}

impl<'a> Bending<'a> {
    /// The sum of all load cases at an angle.
    pub fn at(beam: &'a Beam, angle: f64) -> Self {
        let mut segments = vec![[Segment::default(); 2]; beam.stations.len() - 1];
        for case in &beam.cases {
            let factor = case.factor.at(angle);
            for (sums, segment) in segments.iter_mut().zip(&case.response.segments) {
                sums[case.plane.index()].add_multiple(factor, segment);
            }
        }
        Self { beam, segments }
    }

    /// An effect in one plane. A section modulus or a stiffness that is not known counts as 1.
    pub fn component(&self, effect: Effect, plane: Plane, place: Place) -> f64 {
        let Segment { moment, deflection } = &self.segments[place.segment][plane.index()];
        let offset = place.offset;
        match effect {
            Effect::Shear => polynomial::slope(moment, offset),
            Effect::Moment => polynomial::value(moment, offset),
            Effect::Stress => polynomial::value(moment, offset) / self.modulus(plane, place),
            Effect::Deflection => polynomial::value(deflection, offset) / self.stiffness(plane),
            Effect::Slope => polynomial::slope(deflection, offset) / self.stiffness(plane),
        }
    }

    pub fn components(&self, effect: Effect, place: Place) -> PerPlane<f64> {
        Plane::BOTH.map(|plane| self.component(effect, plane, place))
    }

    /// The magnitude of an effect from both planes together.
    pub fn resultant(&self, effect: Effect, place: Place) -> f64 {
        if effect == Effect::Stress && self.has_corners(place) {
            let [moment_xy, moment_xz] = self.components(Effect::Moment, place);
            let [modulus_xy, modulus_xz] = Plane::BOTH.map(|plane| self.modulus(plane, place));
            return CORNER_STRESS.of([moment_xy, modulus_xy, moment_xz, modulus_xz]);
        }

        let [y, z] = self.components(effect, place);
        (y * y + z * z).sqrt()
    }

    fn has_corners(&self, place: Place) -> bool {
        let section = self.beam.section_at(place);
        section.is_some_and(|section| section.has_corners)
    }

    fn modulus(&self, plane: Plane, place: Place) -> f64 {
        match self.beam.section_at(place).map(|section| &section.moduli) {
            Some(Ok(moduli)) => moduli[plane.index()],
            Some(Err(_)) | None => 1.0,
        }
    }

    fn stiffness(&self, plane: Plane) -> f64 {
        let stiffness = self.beam.stiffness.as_ref();
        stiffness.map_or(1.0, |stiffness| stiffness[plane.index()])
    }
}
