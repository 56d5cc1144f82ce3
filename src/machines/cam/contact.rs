//! Where a follower touches its cam.

use std::f64::consts::{FRAC_PI_2, PI};

use libm::{acos, asin, atan2, pow, sqrt};

use crate::numeric::plane::{Vec2, cross, direction, left, xy};
use crate::numeric::{Formula, formula};

/// Of a translating roller's centre, on the base circle.
pub const ROLLER_HEIGHT: Formula<3> =
    formula!(|base, roller, offset| sqrt(pow(base + roller, 2.0) - pow(offset, 2.0)));

/// Of a roller's arm from the line of centres, on the base circle. It is the law of cosines.
pub const ARM_ANGLE: Formula<4> = formula!(|pivot, arm, base, roller| acos(
    (pow(pivot, 2.0) + pow(arm, 2.0) - pow(base + roller, 2.0)) / (2.0 * pivot * arm)
));

/// Of an oscillating flat face from the line of centres, on the base circle.
pub const FACE_ANGLE: Formula<3> = formula!(|base, offset, pivot| asin((base + offset) / pivot));

#[derive(Debug, Clone, Copy)]
pub struct Follower {
    /// Absent for a flat face.
    pub roller_radius: Option<f64>,
    pub offset: f64,
    /// Absent if it translates.
    pub pivot_distance: Option<f64>,
    /// Only a roller that oscillates uses it.
    pub arm_length: f64,
}

/// Where a follower is, with the derivatives by the cam angle.
#[derive(Debug, Clone, Copy)]
pub struct Pose {
    /// The height of a translating follower, or the angle of an arm from the line of centres.
    pub position: f64,
    pub velocity: f64,
    pub acceleration: f64,
}

/// Where and how the follower touches the cam, in the frame's axes.
#[derive(Debug, Clone, Copy)]
pub struct Contact {
    /// The roller's centre, or the point of contact on a flat face.
    pub pitch: Vec2,
    /// Out of the cam.
    pub normal: Vec2,
    /// The distance of the roller's centre, or of the face, from the cam's axis.
    pub reach: f64,
    /// Of the pitch curve, or of a flat follower's profile. Positive is convex, and infinite is
    /// straight.
    pub pitch_curvature_radius: f64,
    pub pressure_angle: f64,
    /// The contact force times this is the force or torque that lifts the follower.
    pub lever: f64,
}

/// Where a roller's centre is, and its first two derivatives by the follower's position.
struct RollerPath {
    center: Vec2,
    heading: Vec2,
    bend: Vec2,
}

/// A flat face as the line that supports the cam. The rates are by the cam angle.
struct Support {
    normal: Vec2,
    /// From the cam's axis.
    distance: f64,
    distance_rate: f64,
    distance_acceleration: f64,
    /// How fast the normal turns, as the cam sees it.
    turn_rate: f64,
    turn_acceleration: f64,
}

impl Follower {
    pub fn is_flat(self) -> bool {
        self.roller_radius.is_none()
    }

    pub fn is_knife_edge(self) -> bool {
        self.roller_radius == Some(0.0)
    }

    /// How far the pitch curve lies outside the profile: the roller's radius, or 0 without one.
    pub fn radius(self) -> f64 {
        self.roller_radius.unwrap_or(0.0)
    }

    /// The base radii between which it can touch the base circle.
    pub fn base_range(self) -> (f64, f64) {
        let arm = self.arm_length;
        let (smallest, largest) = match (self.roller_radius, self.pivot_distance) {
            (Some(roller), None) => (self.offset.abs() - roller, f64::INFINITY),
            (Some(roller), Some(pivot)) => ((pivot - arm).abs() - roller, pivot + arm - roller),
            (None, None) => (0.0, f64::INFINITY),
            (None, Some(pivot)) => (-pivot - self.offset, pivot - self.offset),
        };
        (smallest.max(0.0), largest)
    }

    /// Its [`Pose::position`] on a base circle.
    pub fn position_on(self, base_radius: f64) -> f64 {
        match (self.roller_radius, self.pivot_distance) {
            (Some(roller), None) => ROLLER_HEIGHT.of([base_radius, roller, self.offset]),
            (Some(roller), Some(pivot)) => {
                ARM_ANGLE.of([pivot, self.arm_length, base_radius, roller])
            }
            (None, None) => base_radius,
            (None, Some(pivot)) => FACE_ANGLE.of([base_radius, self.offset, pivot]),
        }
    }

    /// `sense` is 1 for a cam that turns counter-clockwise, and −1 for one that turns clockwise.
    pub fn contact(self, sense: f64, pose: Pose) -> Contact {
        if self.is_flat() {
            self.flat_contact(sense, pose)
        } else {
            self.roller_contact(sense, pose)
        }
    }

    fn roller_contact(self, sense: f64, pose: Pose) -> Contact {
        let RollerPath {
            center,
            heading,
            bend,
        } = self.roller_path(pose.position);
        let Pose {
            velocity,
            acceleration,
            ..
        } = pose;

        // The first two derivatives of the pitch curve are the velocity and the acceleration of
        // the centre as the turning cam sees it, with the Coriolis and the centrifugal term.
        let tangent = heading * velocity - left(center) * sense;
        let tangent_rate = heading * acceleration + bend * (velocity * velocity)
            - left(heading) * (2.0 * sense * velocity)
            - center;

        let normal = left(tangent) * (sense / tangent.norm());
        let lever = heading.dot(&normal);
        Contact {
            pitch: center,
            normal,
            reach: center.norm(),
            pitch_curvature_radius: -tangent.norm_squared() / tangent_rate.dot(&normal),
            pressure_angle: atan2(cross(heading, normal).abs(), lever),
            lever,
        }
    }

    fn roller_path(self, position: f64) -> RollerPath {
        let Some(pivot) = self.pivot_distance else {
            return RollerPath {
                center: xy(self.offset, position),
                heading: xy(0.0, 1.0),
                bend: Vec2::zeros(),
            };
        };

        let arm = direction(PI - position) * self.arm_length;
        RollerPath {
            center: xy(pivot, 0.0) + arm,
            heading: -left(arm),
            bend: -arm,
        }
    }

    /// Let `p` be the face's distance from the axis, as a function of the angle of its normal on
    /// the cam: the profile's support function. Then the contact lies `p′` along the face, and the
    /// profile's radius there is `p + p″`.
    fn flat_contact(self, sense: f64, pose: Pose) -> Contact {
        let face = self.support(sense, pose);
        let turn_rate = face.turn_rate;
        let point =
            face.normal * face.distance + left(face.normal) * (face.distance_rate / turn_rate);

        // A face that turns as fast as the cam has no envelope.
        let has_envelope = turn_rate * sense < 0.0;
        let curvature_radius = if has_envelope {
            let numerator = face.distance_acceleration * turn_rate
                - face.distance_rate * face.turn_acceleration;
            face.distance + numerator / (turn_rate * turn_rate * turn_rate)
        } else {
            f64::NEG_INFINITY
        };

        // Only a face that is offset from its pivot moves aslant to its normal.
        let (lever, pressure_angle) = match self.pivot_distance {
            None => (1.0, 0.0),
            Some(pivot) => {
                let lever = cross(face.normal, point - xy(pivot, 0.0));
                (lever, atan2(self.offset.abs(), lever))
            }
        };
        Contact {
            pitch: point,
            normal: face.normal,
            reach: face.distance,
            pitch_curvature_radius: curvature_radius,
            pressure_angle,
            lever,
        }
    }

    fn support(self, sense: f64, pose: Pose) -> Support {
        let Pose {
            position,
            velocity,
            acceleration,
        } = pose;
        let Some(pivot) = self.pivot_distance else {
            return Support {
                normal: xy(0.0, 1.0),
                distance: position,
                distance_rate: velocity,
                distance_acceleration: acceleration,
                turn_rate: -sense,
                turn_acceleration: 0.0,
            };
        };

        // How far the pivot lies from the cam's axis, across the face and along it.
        let normal = direction(FRAC_PI_2 - position);
        let across = pivot * normal.x;
        let along = pivot * normal.y;
        Support {
            normal,
            distance: across - self.offset,
            distance_rate: along * velocity,
            distance_acceleration: along * acceleration - across * velocity * velocity,
            turn_rate: -sense - velocity,
            turn_acceleration: -acceleration,
        }
    }
}
