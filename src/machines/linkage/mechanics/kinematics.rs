//! Places a mechanism at any crank angle, from the course that each of its groups takes.

use std::f64::consts::TAU;

use super::body::{Pose, Spin};
use super::dyad::Assembly;
use super::groups::{Group, Method};
use super::mechanism::{CRANK, Mechanism, State};
use super::newton::Solution;
use crate::numeric::plane::direction;

/// Within this angle of a change point the closed forms lose their digits, so the state is
/// interpolated.
pub const WINDOW: f64 = 0.015;

/// The motion must repeat within eight turns of the crank.
pub const LONGEST_PERIOD: f64 = 8.0 * TAU;

pub struct Kinematics {
    pub mechanism: Mechanism,
    pub groups: Vec<Group>,
    /// One for each group that has been followed so far.
    pub(super) courses: Vec<Course>,
    /// Where a group passes into its other assembly.
    pub change_points: Vec<Meeting>,
    /// Where a group all but meets its other assembly.
    pub near_misses: Vec<Meeting>,
    /// The crank angle after which the motion repeats.
    pub period: f64,
}

/// A crank angle at which the two assemblies of a group come together.
#[derive(Clone, Copy)]
pub struct Meeting {
    pub angle: f64,
    pub group: usize,
}

/// What picks the assembly of one group at each crank angle.
pub(super) struct Course {
    pub period: f64,
    /// Of a dyad, just before crank angle 0.
    pub assembly: Assembly,
    /// The angles at which a dyad passes into its other assembly, rising.
    pub flips: Vec<f64>,
    /// For Newton's method to start from, by rising angle.
    pub solutions: Vec<Solution>,
}

/// A crank angle that is within [`WINDOW`] of a change point.
#[derive(Clone, Copy)]
pub struct Window {
    change_point: f64,
    /// From the change point to that angle.
    offset: f64,
}

/// A crank angle whose value goes into an interpolation.
pub struct Knot {
    pub angle: f64,
    pub weight: f64,
}

impl Course {
    pub fn new(period: f64) -> Self {
        Self {
            period,
            assembly: Assembly::Positive,
            flips: Vec::new(),
            solutions: Vec::new(),
        }
    }

    /// The same crank angle within the first period.
    fn wrapped(&self, angle: f64) -> f64 {
        if (0.0..self.period).contains(&angle) {
            angle
        } else {
            angle.rem_euclid(self.period)
        }
    }

    fn assembly_at(&self, angle: f64) -> Assembly {
        let flips_passed = self.flips.partition_point(|&flip| flip <= angle);
        if flips_passed % 2 == 1 {
            self.assembly.other()
        } else {
            self.assembly
        }
    }

    fn solution_before(&self, angle: f64) -> &Solution {
        let is_passed = |solution: &Solution| solution.angle <= angle;
        &self.solutions[self.solutions.partition_point(is_passed).saturating_sub(1)]
    }
}

impl Window {
    /// Lagrange's interpolation, from four angles on each side of the change point.
    pub fn knots(self) -> [Knot; 8] {
        let offsets = [-4.0, -3.0, -2.0, -1.0, 1.0, 2.0, 3.0, 4.0].map(|count| count * WINDOW);
        offsets.map(|own| {
            let others = offsets.iter().filter(|&&other| other != own);
            let factors = others.map(|other| (self.offset - other) / (own - other));
            Knot {
                angle: self.change_point + own,
                weight: factors.product(),
            }
        })
    }
}

impl Kinematics {
    /// With no group followed yet.
    pub(super) fn new(mechanism: Mechanism, groups: Vec<Group>) -> Self {
        Self {
            mechanism,
            groups,
            courses: Vec::new(),
            change_points: Vec::new(),
            near_misses: Vec::new(),
            period: TAU,
        }
    }

    /// The window of a change point, if the angle lies in one.
    pub fn window(&self, angle: f64) -> Option<Window> {
        let offset_from = |point: &Meeting| libm::remainder(angle - point.angle, self.period);
        let mut offsets = self.change_points.iter().map(offset_from);
        let offset = offsets.find(|offset| offset.abs() < WINDOW)?;
        Some(Window {
            change_point: angle - offset,
            offset,
        })
    }

    pub fn state(&self, angle: f64) -> State {
        let mut state = self.mechanism.blank_state();
        self.place(angle, &mut state);
        state
    }

    /// Places all groups that have been followed.
    pub fn place(&self, angle: f64, state: &mut State) {
        let Some(window) = self.window(angle) else {
            return self.place_directly(angle, state);
        };

        let mut sample = state.clone();
        state.clear();
        for knot in window.knots() {
            self.place_directly(knot.angle, &mut sample);
            state.add_weighted(&sample, knot.weight);
        }

        // The pivots must stay exact, because the state is used again.
        self.mechanism.place_pivots(state);
    }

    fn place_directly(&self, angle: f64, state: &mut State) {
        let mechanism = &self.mechanism;
        for (group, course) in self.groups.iter().zip(&self.courses) {
            let wrapped = course.wrapped(angle);
            match &group.method {
                Method::Crank => {
                    state.links[CRANK] = Pose {
                        origin: state.nodes[mechanism.crank_pivot().node],
                        axis: direction(angle),
                        spin: Spin::steady(1.0),
                    };
                }
                Method::Dyad(dyad) => dyad.place(mechanism, course.assembly_at(wrapped), state),
                Method::Newton(loops) => {
                    let start = course.solution_before(wrapped).predict(wrapped);
                    if loops.solve(mechanism, wrapped, start, state).is_none() {
                        // A NaN keeps loops that did not close from passing for a result.
                        state.links[group.members.links[0]].axis *= f64::NAN;
                    }
                }
            }

            for &seat in &group.seats {
                state.nodes[seat.node] = state.seat(seat);
            }
        }
    }

    /// Lengthens the period to a multiple of itself, and repeats the change points to fill it.
    pub(super) fn repeat_until(&mut self, period: f64) {
        let repeats = (period / self.period).round() as usize;
        let in_one_period = std::mem::take(&mut self.change_points);
        for repeat in 0..repeats {
            for point in &in_one_period {
                let angle = point.angle + repeat as f64 * self.period;
                self.change_points.push(Meeting { angle, ..*point });
            }
        }
        self.period = period;
    }
}
