//! Where a follower touches its cam.
//!
//! The conjugate is the mirror image of a cam that turns the other way and has the remaining lift, so one set of
//! formulas serves both.

use std::f64::consts::{FRAC_PI_2, PI};

use super::programme::{Lift, Programme};
use crate::numeric::plane::{Vec2, cross, direction, left, turned, xy};
use crate::numeric::{Extreme, extent};

#[derive(Debug, Clone, Copy)]
pub struct Follower {
    /// Absent for a flat face.
    pub roller: Option<f64>,
    pub offset: f64,
    /// The distance of the pivot, if it oscillates.
    pub pivot: Option<f64>,
    pub arm: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Disc {
    pub follower: Follower,
    pub base: f64,
    /// 1 for counter-clockwise, −1 for clockwise.
    pub sense: f64,
    /// 1 for the first cam, −1 for the conjugate.
    pub side: f64,
    /// The lift at which the follower is on the base circle.
    pub rest: f64,
}

/// In the frame's axes.
#[derive(Debug, Clone, Copy)]
pub struct Contact {
    /// The roller's centre, or the point of contact on a flat face.
    pub pitch: Vec2,
    /// Out of the cam.
    pub normal: Vec2,
    /// The distance of the roller's centre, or of the face, from the cam's axis.
    pub reach: f64,
    /// Of the pitch curve, or of a flat follower's profile. Positive is convex, and infinite is straight.
    pub pitch_curvature_radius: f64,
    pub pressure_angle: f64,
    /// The contact force times this is the force or torque that lifts the follower.
    pub lever: f64,
}

impl Follower {
    pub fn radius(self) -> f64 {
        self.roller.unwrap_or(0.0)
    }

    /// The base radii between which it can touch the base circle.
    pub fn base_range(self) -> (f64, f64) {
        let (low, high) = match (self.roller, self.pivot) {
            (Some(roller), None) => (self.offset.abs() - roller, f64::INFINITY),
            (Some(roller), Some(pivot)) => {
                ((pivot - self.arm).abs() - roller, pivot + self.arm - roller)
            }
            (None, None) => (0.0, f64::INFINITY),
            (None, Some(pivot)) => (-pivot - self.offset, pivot - self.offset),
        };
        (low.max(0.0), high)
    }
}

impl Disc {
    /// On the base circle: the height of a translating follower, or the angle of an arm from the line of centres.
    pub fn start(&self) -> f64 {
        let Follower {
            roller,
            offset,
            pivot,
            arm,
        } = self.follower;
        let prime = self.base + self.follower.radius();
        match (roller, pivot) {
            (Some(_), None) => (prime * prime - offset * offset).sqrt(),
            (Some(_), Some(pivot)) => {
                libm::acos((pivot * pivot + arm * arm - prime * prime) / (2.0 * pivot * arm))
            }
            (None, None) => self.base,
            (None, Some(pivot)) => libm::asin((self.base + offset) / pivot),
        }
    }

    /// The contact at each lift.
    pub fn contacts(self) -> impl Fn(Lift) -> Contact + Copy {
        let (start, sense) = (self.start(), self.sense * self.side);
        move |[s, v, a, _]| {
            let motion = [
                start + self.side * (s - self.rest),
                self.side * v,
                self.side * a,
            ];
            let contact = if self.follower.roller.is_some() {
                roller(self.follower, sense, motion)
            } else {
                flat(self.follower, sense, motion)
            };
            let mirrored = |vector: Vec2| xy(vector.x, self.side * vector.y);
            Contact {
                pitch: mirrored(contact.pitch),
                normal: mirrored(contact.normal),
                ..contact
            }
        }
    }

    /// A point of the frame at a cam angle, in the cam's own axes.
    pub fn on_cam(&self, point: Vec2, angle: f64) -> Vec2 {
        turned(point, direction(-self.sense * angle))
    }

    /// The profile's radius at a contact. It is negative in a hollow, and where the profile is undercut.
    pub fn curvature_radius(&self, contact: Contact) -> f64 {
        contact.pitch_curvature_radius - self.follower.radius()
    }

    pub fn max_pressure_angle(&self, programme: &Programme) -> Extreme {
        let contact = self.contacts();
        programme.greatest(|_, lift| contact(lift).pressure_angle)
    }

    /// The smallest convex radius of the profile, corners aside. Below 0 it is undercut.
    pub fn sharpest(&self, programme: &Programme) -> Extreme {
        let (contact, is_flat) = (self.contacts(), self.follower.roller.is_none());
        let worst = programme.greatest(|_, lift| {
            if is_flat {
                -contact(lift).pitch_curvature_radius
            } else {
                1.0 / contact(lift).pitch_curvature_radius
            }
        });
        Extreme {
            value: if is_flat {
                -worst.value
            } else {
                1.0 / worst.value - self.follower.radius()
            },
            ..worst
        }
    }

    /// The angles at which the velocity drops as this cam sees it, so that the profile has a sharp edge.
    pub fn edges(&self, programme: &Programme) -> impl Iterator<Item = f64> {
        programme
            .jumps(1)
            .filter(|seam| self.side * (seam.after[1] - seam.before[1]) < 0.0)
            .map(|seam| seam.angle)
    }

    /// The smallest concave radius of the profile, if it has a hollow.
    pub fn deepest_hollow(&self, programme: &Programme) -> Option<Extreme> {
        let (roller, contact) = (self.follower.roller?, self.contacts());
        // Where the velocity leaps, the profile wraps round the roller.
        if let Some(seam) = programme
            .jumps(1)
            .find(|seam| self.side * (seam.after[1] - seam.before[1]) > 0.0)
        {
            return Some(Extreme {
                angle: seam.angle,
                value: roller,
            });
        }
        let worst = programme.greatest(|_, lift| -1.0 / contact(lift).pitch_curvature_radius);
        (worst.value > 0.0).then(|| Extreme {
            value: 1.0 / worst.value + roller,
            ..worst
        })
    }

    /// The stretch of a flat face that is touched: in x, or from the pivot.
    pub fn face(&self, programme: &Programme) -> (f64, f64) {
        let contact = self.contacts();
        let along = |lift| {
            if self.follower.pivot.is_some() {
                contact(lift).lever
            } else {
                contact(lift).pitch.x
            }
        };
        extent(
            [1.0, -1.0].map(|sign| sign * programme.greatest(|_, lift| sign * along(lift)).value),
        )
    }
}

fn roller(follower: Follower, sense: f64, [s, v, a]: [f64; 3]) -> Contact {
    // The roller's centre, and its first two derivatives by the lift.
    let (center, path, bend) = match follower.pivot {
        None => (xy(follower.offset, s), xy(0.0, 1.0), Vec2::zeros()),
        Some(pivot) => {
            let arm = direction(PI - s) * follower.arm;
            (xy(pivot, 0.0) + arm, -left(arm), -arm)
        }
    };
    let tangent = path * v - left(center) * sense;
    let turn = path * a + bend * (v * v) - left(path) * (2.0 * sense * v) - center;
    let normal = left(tangent) * (sense / tangent.norm());
    Contact {
        pitch: center,
        normal,
        reach: center.norm(),
        pitch_curvature_radius: -tangent.norm_squared() / turn.dot(&normal),
        pressure_angle: libm::atan2(cross(path, normal).abs(), path.dot(&normal)),
        lever: path.dot(&normal),
    }
}

/// By the support function: the distance `p` of the face from the axis, against the direction of its normal on the cam.
fn flat(follower: Follower, sense: f64, [s, v, a]: [f64; 3]) -> Contact {
    let (normal, [p, dp, ddp], [turn, swing]) = match follower.pivot {
        None => (xy(0.0, 1.0), [s, v, a], [-sense, 0.0]),
        Some(pivot) => {
            let normal = direction(FRAC_PI_2 - s);
            let (sin, cos) = (pivot * normal.x, pivot * normal.y);
            (
                normal,
                [sin - follower.offset, cos * v, cos * a - sin * v * v],
                [-sense - v, -a],
            )
        }
    };
    let point = normal * p + left(normal) * (dp / turn);
    let lever = follower
        .pivot
        .map_or(1.0, |pivot| cross(normal, point - xy(pivot, 0.0)));
    // A face that turns as fast as the cam has no envelope.
    let radius = if turn * sense < 0.0 {
        p + (ddp * turn - dp * swing) / (turn * turn * turn)
    } else {
        f64::NEG_INFINITY
    };
    let pressure_angle = libm::atan2(
        if follower.pivot.is_some() {
            follower.offset.abs()
        } else {
            0.0
        },
        lever,
    );
    Contact {
        pitch: point,
        normal,
        reach: p,
        pitch_curvature_radius: radius,
        pressure_angle,
        lever,
    }
}
