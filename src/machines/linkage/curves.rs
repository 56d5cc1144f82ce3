//! Samples the motion and the forces of a mechanism into curves over the crank angle.

use std::f64::consts::{PI, TAU};
use std::sync::OnceLock;

use super::mechanics::body::Order;
use super::mechanics::equilibrium::Equilibrium;
use super::mechanics::groups::Method;
use super::mechanics::kinematics::{Kinematics, Knot, WINDOW};
use super::mechanics::mechanism::{Force, Link, State};
use super::mechanics::reduction::reduce;
use crate::numeric::{Curve, Sampler, plane, spaced};

/// A curve is fitted as if it reached at least this share of its expected size, so that the fit
/// does not chase the noise in one that is all but zero.
const LEAST_SCALE: f64 = 0.01;
/// A curve that varies by less than this share of its expected size is constant but for rounding.
const NOISE: f64 = 1e-8;

/// The expected size of an angle, in radians.
const ANGLE_SIZE: f64 = 1.0;

/// A transmission angle below this is a dead position, which the fit misses by a little.
const DEAD_ANGLE: f64 = 1e-6;

/// The two distances from a change point at which a force is probed. One that has a pole there is
/// eight times as large at the nearer one.
const FAR_PROBE: f64 = WINDOW / 8.0;
const NEAR_PROBE: f64 = WINDOW / 64.0;
/// A force that grows by more than this factor between the probes has no bound.
const UNBOUNDED_GROWTH: f64 = 4.0;
/// So close to a change point, rounding alone gives forces up to this share of the expected size.
const PROBE_NOISE: f64 = 1e-4;

/// Crank angles in one turn at which the whole turns of a link are counted.
const TRACKED_ANGLES: f64 = 720.0;
/// A link's angle starts nearest to this, so one that points along −x starts at +180°.
const JUST_ABOVE_ZERO: f64 = 1e-9;
/// In one period a link's angle changes by 0 or by whole turns. A change above this is the latter.
const TURNED_ROUND: f64 = 1.0;

pub struct Curves {
    pub kinematics: Kinematics,
    /// After which both the motion and the loads repeat.
    period: f64,
    reduction: OnceLock<Reduction>,
}

/// A flywheel needs both, so they are sampled together.
struct Reduction {
    inertia: Curve,
    load_torque: Curve,
}

/// The transmission angle of one group.
pub struct Transmission {
    pub group: usize,
    pub angle: Curve,
}

/// A force grows without bound toward this crank angle.
pub struct Unbounded {
    pub change_point: f64,
}

impl Curves {
    pub fn new(kinematics: Kinematics, period: f64) -> Self {
        Self {
            kinematics,
            period,
            reduction: OnceLock::new(),
        }
    }

    /// A position, a velocity or an acceleration. `value` takes it from the state, whose rates
    /// count per radian of the crank, and the curve has them per second.
    pub fn linear(&self, order: Order, value: impl Fn(&State) -> f64) -> Curve {
        self.in_time(order, self.crank_length(), value)
    }

    /// As [`Self::linear`], for an angular speed or acceleration.
    pub fn angular(&self, order: Order, value: impl Fn(&State) -> f64) -> Curve {
        self.in_time(order, ANGLE_SIZE, value)
    }

    fn in_time(&self, order: Order, size: f64, value: impl Fn(&State) -> f64) -> Curve {
        let speed = self.kinematics.mechanism.speed;
        let (sampler, rate) = match order {
            // A stroke is often required to be exactly what the dimensions give.
            Order::Position => (self.motion_sampler().precise(), 1.0),
            Order::Velocity => (self.motion_sampler(), speed),
            Order::Acceleration => (self.motion_sampler(), speed * speed),
        };
        self.fit(sampler, size * rate, |_, state| value(state) * rate)
    }

    /// Goes on from its value at crank angle 0, so a link that turns right round jumps only where
    /// the period ends.
    pub fn link_angle(&self, link: usize) -> Curve {
        let period = self.kinematics.period;
        let nearest_to = |reference: f64, state: &State| {
            let angle = plane::angle(state.links[link].axis);
            reference + libm::remainder(angle - reference, TAU)
        };

        // The fit asks in any order, so the whole turns are counted beforehand.
        let steps = (period / TAU * TRACKED_ANGLES) as usize;
        let mut references = Vec::with_capacity(steps + 1);
        let mut reference = JUST_ABOVE_ZERO;
        for crank_angle in spaced(0.0, period, steps) {
            reference = nearest_to(reference, &self.kinematics.state(crank_angle));
            references.push(reference);
        }

        let turns_round = (references[steps] - references[0]).abs() > TURNED_ROUND;
        let jump = turns_round.then_some(0.0);
        let sampler = self.motion_sampler().precise().breaks(jump);
        self.fit(sampler, ANGLE_SIZE, |crank_angle, state| {
            let step = (crank_angle / period * steps as f64) as usize;
            nearest_to(references[step], state)
        })
    }

    /// For each group that has one.
    pub fn transmissions(&self) -> Vec<Transmission> {
        let mechanism = &self.kinematics.mechanism;
        let start = self.kinematics.state(0.0);

        let mut transmissions = Vec::new();
        for (index, group) in self.kinematics.groups.iter().enumerate() {
            if let Method::Dyad(dyad) = group.method
                && dyad.transmission_angle(mechanism, &start).is_some()
            {
                let angle = self.fit(self.motion_sampler(), ANGLE_SIZE, |_, state| {
                    dyad.transmission_angle(mechanism, state).unwrap_or(0.0)
                });
                transmissions.push(Transmission {
                    group: index,
                    angle,
                });
            }
        }
        transmissions
    }

    /// The smallest acute transmission angle of all groups. Absent if none has one.
    pub fn min_transmission_angle(&self) -> Option<f64> {
        let acute = |Transmission { angle, .. }| angle.min().min(PI - angle.max());
        let acute_angles = self.transmissions().into_iter().map(acute);
        let least = acute_angles.reduce(f64::min)?;
        Some(if least < DEAD_ANGLE { 0.0 } else { least })
    }

    pub fn reduced_inertia(&self) -> Curve {
        self.reduction().inertia.clone().never_negative()
    }

    pub fn load_torque(&self) -> Curve {
        self.reduction().load_torque.clone()
    }

    fn reduction(&self) -> &Reduction {
        self.reduction.get_or_init(|| {
            // The inertia is a sum of squares, so it has no noise from terms that cancel.
            let sizes = [0.0, self.torque_size()];
            let [inertia, load_torque] =
                self.fit_all(self.load_sampler(), sizes, |angle, state| {
                    let reduced = reduce(&self.kinematics.mechanism, angle, state);
                    [reduced.inertia, reduced.load_torque]
                });
            Reduction {
                inertia,
                load_torque,
            }
        })
    }

    pub fn drive_torque(&self) -> Curve {
        self.fit(self.load_sampler(), self.torque_size(), |angle, state| {
            reduce(&self.kinematics.mechanism, angle, state).drive_torque
        })
    }

    pub fn shaking_force(&self) -> Curve {
        // The loads have no part in it, so they may be read at any angle.
        let magnitude = self.fit(self.motion_sampler(), self.force_size(), |_, state| {
            let reduced = reduce(&self.kinematics.mechanism, 0.0, state);
            reduced.shaking_force.norm()
        });
        magnitude.never_negative()
    }

    /// The magnitude of a force in a joint.
    pub fn joint_force(&self, magnitude: impl Fn(&Equilibrium) -> f64) -> Result<Curve, Unbounded> {
        let kinematics = &self.kinematics;
        let size = self.force_size();
        let mut state = kinematics.mechanism.blank_state();
        let mut equilibrium = Equilibrium::new(kinematics);
        let mut force_at = |angle: f64| {
            kinematics.place(angle, &mut state);
            equilibrium.solve(angle, &state);
            magnitude(&equilibrium)
        };

        for change_point in self.change_points() {
            for side in [1.0, -1.0] {
                let near = force_at(change_point + side * NEAR_PROBE);
                let far = force_at(change_point + side * FAR_PROBE);
                if near > UNBOUNDED_GROWTH * far + PROBE_NOISE * size {
                    return Err(Unbounded { change_point });
                }
            }
        }

        let curve = self.load_sampler().fit(LEAST_SCALE * size, |angle| {
            let Some(window) = kinematics.window(angle) else {
                return force_at(angle);
            };

            // Close to a change point the force is interpolated. That is done on its square, which
            // is smooth where the magnitude has a kink.
            let term = |knot: Knot| knot.weight * libm::pow(force_at(knot.angle), 2.0);
            let square: f64 = window.knots().into_iter().map(term).sum();
            square.max(0.0).sqrt()
        });
        Ok(curve.levelled(NOISE * size).never_negative())
    }

    /// The crank angles of all change points in the period of the loads, in which the motion may
    /// repeat several times. Those of the last repeat come first.
    fn change_points(&self) -> impl Iterator<Item = f64> {
        let repeats = (self.period / self.kinematics.period).round() as usize;
        let starts = spaced(0.0, self.period, repeats).rev().skip(1);
        starts.flat_map(|start| {
            let points = self.kinematics.change_points.iter();
            points.map(move |point| point.angle + start)
        })
    }

    /// For what follows from the motion alone.
    fn motion_sampler(&self) -> Sampler {
        Sampler::smooth(self.kinematics.period)
    }

    /// For what the loads enter, with their jumps and their period.
    fn load_sampler(&self) -> Sampler {
        Sampler::smooth(self.period).reading(self.kinematics.mechanism.loads())
    }

    /// Samples a function of the crank angle and the state, whose values are expected to be of
    /// about this size. Those far below it are rounding noise.
    fn fit(&self, sampler: Sampler, size: f64, value: impl Fn(f64, &State) -> f64) -> Curve {
        let [curve] = self.fit_all(sampler, [size], |angle, state| [value(angle, state)]);
        curve
    }

    /// As [`Self::fit`], for several functions at once.
    fn fit_all<const N: usize>(
        &self,
        sampler: Sampler,
        sizes: [f64; N],
        values: impl Fn(f64, &State) -> [f64; N],
    ) -> [Curve; N] {
        let mut state = self.kinematics.mechanism.blank_state();
        let curves = sampler.fit_all(sizes.map(|size| LEAST_SCALE * size), |angle| {
            self.kinematics.place(angle, &mut state);
            values(angle, &state)
        });
        std::array::from_fn(|index| curves[index].clone().levelled(NOISE * sizes[index]))
    }

    fn crank_length(&self) -> f64 {
        self.kinematics.mechanism.crank().length()
    }

    /// The rough size of the torques at the crank.
    fn torque_size(&self) -> f64 {
        self.force_size() * self.crank_length()
    }

    /// The rough size of the forces in the mechanism.
    fn force_size(&self) -> f64 {
        let mechanism = &self.kinematics.mechanism;

        // All masses count as if they sat on the crank pin.
        let at_its_end = |link: &Link| link.mass + link.inertia / link.end().norm_squared();
        let link_masses = mechanism.links.iter().map(at_its_end);
        let slider_masses = mechanism.sliders.iter().map(|slider| slider.mass);
        let mass: f64 = link_masses.chain(slider_masses).sum();
        let centripetal = self.crank_length() * mechanism.speed * mechanism.speed;
        let acceleration = centripetal + mechanism.gravity.norm();

        let components = mechanism.forces.iter().flat_map(Force::components);
        let forces: f64 = components.map(Curve::scale).sum();
        let torque_curves = mechanism.torques.iter().map(|torque| &torque.value);
        let torques: f64 = torque_curves.map(Curve::scale).sum();
        mass * acceleration + forces + torques / mechanism.size()
    }
}
