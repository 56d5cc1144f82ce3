//! One disc of a cam with its follower, and the features of its profile.
//!
//! The conjugate is the mirror image of a cam that turns the other way, and whose lift is what the
//! first disc's lacks of the highest. So one set of formulas serves both.

use super::contact::{Contact, Follower, Pose};
use super::lift::{Derivative, Lift};
use super::programme::Programme;
use crate::numeric::plane::{Vec2, direction, turned, xy};
use crate::numeric::{Extreme, Formula, extent, formula};
use crate::phrase::Phrase;

/// The sum of the curvatures of a profile and of its follower. A flat face adds none.
pub const CURVATURES_UNDER_FACE: Formula<1> = formula!(|profile| 1.0 / profile);
pub const CURVATURES_UNDER_ROLLER: Formula<2> =
    formula!(|profile, roller| 1.0 / profile + 1.0 / roller);

/// Which disc of a cam is meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    First,
    Conjugate,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::First, Self::Conjugate];

    /// Its place among the discs.
    pub fn index(self) -> usize {
        self as usize
    }

    /// The factor that mirrors the conjugate's lift and its y axis.
    pub fn sign(self) -> f64 {
        match self {
            Self::First => 1.0,
            Self::Conjugate => -1.0,
        }
    }

    pub fn name(self) -> Phrase {
        Phrase::from(match self {
            Self::First => "cam",
            Self::Conjugate => "conjugate",
        })
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Disc {
    pub side: Side,
    pub follower: Follower,
    pub base_radius: f64,
    /// The lift at which the follower is on the base circle.
    pub base_lift: f64,
    /// 1 for counter-clockwise, −1 for clockwise.
    pub sense: f64,
}

impl Disc {
    /// Whether the follower cannot touch the base circle.
    pub fn is_out_of_reach(&self) -> bool {
        let (smallest, largest) = self.follower.base_range();
        self.base_radius <= smallest || self.base_radius >= largest
    }

    /// The follower's [`Pose::position`] on the base circle.
    pub fn base_position(&self) -> f64 {
        self.follower.position_on(self.base_radius)
    }

    /// The contact at each lift.
    pub fn contacts(self) -> impl Fn(Lift) -> Contact + Copy {
        let base_position = self.base_position();
        let mirror = self.side.sign();
        move |lift| {
            let pose = Pose {
                position: base_position + mirror * (lift.value - self.base_lift),
                velocity: mirror * lift.velocity,
                acceleration: mirror * lift.acceleration,
            };
            let contact = self.follower.contact(self.sense * mirror, pose);
            Contact {
                pitch: xy(contact.pitch.x, mirror * contact.pitch.y),
                normal: xy(contact.normal.x, mirror * contact.normal.y),
                ..contact
            }
        }
    }

    /// A point of the frame at a cam angle, in the cam's own axes.
    pub fn on_cam(&self, point: Vec2, angle: f64) -> Vec2 {
        turned(point, direction(-self.sense * angle))
    }

    /// The profile's radius at a contact. It is negative in a hollow and in an undercut.
    pub fn curvature_radius(&self, contact: Contact) -> f64 {
        contact.pitch_curvature_radius - self.follower.radius()
    }

    /// The sum of the curvatures of the profile and of the follower, at a contact.
    pub fn curvature_sum(&self, contact: Contact) -> f64 {
        let profile_radius = self.curvature_radius(contact);
        match self.follower.roller_radius {
            Some(roller_radius) => CURVATURES_UNDER_ROLLER.of([profile_radius, roller_radius]),
            None => CURVATURES_UNDER_FACE.of([profile_radius]),
        }
    }

    pub fn max_pressure_angle(&self, programme: &Programme) -> Extreme {
        let contact_at = self.contacts();
        programme.greatest(|_, lift| contact_at(lift).pressure_angle)
    }

    /// The smallest convex radius of the profile, edges aside. Below 0 it is undercut.
    pub fn sharpest(&self, programme: &Programme) -> Extreme {
        let contact_at = self.contacts();
        let Some(roller_radius) = self.follower.roller_radius else {
            return programme.least(|lift| contact_at(lift).pitch_curvature_radius);
        };

        // The radius jumps from +∞ to −∞ where a hollow begins. The curvature passes through 0
        // there, so that is searched.
        let curvature = programme.greatest(|_, lift| 1.0 / contact_at(lift).pitch_curvature_radius);
        Extreme {
            angle: curvature.angle,
            value: 1.0 / curvature.value - roller_radius,
        }
    }

    /// The angles at which the velocity drops as this disc sees it, which makes a sharp edge.
    pub fn edges(&self, programme: &Programme) -> impl Iterator<Item = f64> {
        programme
            .jumps(Derivative::Velocity)
            .filter(|seam| self.side.sign() * seam.step(Derivative::Velocity) < 0.0)
            .map(|seam| seam.angle)
    }

    pub fn first_edge(&self, programme: &Programme) -> Option<f64> {
        self.edges(programme).next()
    }

    /// The smallest concave radius of the profile, if it has a hollow.
    pub fn tightest_hollow(&self, programme: &Programme) -> Option<Extreme> {
        let roller_radius = self.follower.roller_radius?;

        // Where the velocity leaps, the profile wraps round the roller.
        let leap = programme
            .jumps(Derivative::Velocity)
            .find(|seam| self.side.sign() * seam.step(Derivative::Velocity) > 0.0);
        if let Some(seam) = leap {
            return Some(Extreme {
                angle: seam.angle,
                value: roller_radius,
            });
        }

        let contact_at = self.contacts();
        let concavity =
            programme.greatest(|_, lift| -1.0 / contact_at(lift).pitch_curvature_radius);
        (concavity.value > 0.0).then(|| Extreme {
            angle: concavity.angle,
            value: 1.0 / concavity.value + roller_radius,
        })
    }

    /// The two ends of the stretch of a flat face that is touched, the lower first. Each is an x,
    /// or for an oscillating face a distance from the pivot.
    pub fn touched_face(&self, programme: &Programme) -> (f64, f64) {
        let contact_at = self.contacts();
        let place_on_face = |lift| match self.follower.pivot_distance {
            Some(_) => contact_at(lift).lever,
            None => contact_at(lift).pitch.x,
        };

        let farthest = programme.greatest(|_, lift| place_on_face(lift));
        let nearest = programme.least(place_on_face);
        extent([farthest.value, nearest.value])
    }

    /// The length of that stretch.
    pub fn face_width(&self, programme: &Programme) -> f64 {
        let (nearest, farthest) = self.touched_face(programme);
        farthest - nearest
    }
}
