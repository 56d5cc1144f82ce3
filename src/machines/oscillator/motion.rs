//! The motion of a sprung mass with dry friction, integrated by power series.
//!
//! Time is the shaft angle, and a force counts as the deflection that it would give at rest.

use nalgebra::Matrix2;

use crate::numeric::plane::{Vec2, xy};
use crate::numeric::roots::root;
use crate::numeric::{Curve, polynomial, spaced};

/// Terms of the series. With a step of at most a fifth of a radian of the free vibration, the next is below rounding.
const TERMS: usize = 12;
/// Stops and starts within one step.
const EVENTS: usize = 6;
/// Cycles that are integrated in search of the periodic state.
const CYCLES: usize = 3000;

pub struct System {
    /// The natural frequency over the shaft's speed.
    ratio: f64,
    damping_ratio: f64,
    /// Each with its start and width, the force and the friction.
    steps: Vec<(f64, f64, [f64; 4], [f64; 4])>,
    size: f64,
}

/// The displacement from an angle on, as a series.
pub struct Arc {
    pub start: f64,
    pub series: [f64; TERMS],
    /// Whether the mass stops or starts here.
    pub is_event: bool,
}

impl System {
    /// `period` is common to both curves.
    pub fn new(ratio: f64, damping_ratio: f64, force: &Curve, friction: &Curve, period: f64) -> Self {
        let widest = (0.2 / (ratio * (2.0 * damping_ratio).max(1.0))).min(period / 360.0);
        let steps =
            Curve::merged(force, friction, period, widest).map(|(a, b)| (a.start, a.width, a.cubic, b.cubic)).collect();
        Self { ratio, damping_ratio, steps, size: force.peak() }
    }

    /// A state is the displacement and the velocity over the natural frequency, so its length measures the energy.
    fn series(&self, state: Vec2, force: [f64; 4]) -> [f64; TERMS] {
        let mut c = [0.0; TERMS];
        (c[0], c[1]) = (state.x, state.y * self.ratio);
        for n in 0..TERMS - 2 {
            let drag = 2.0 * self.damping_ratio * (n + 1) as f64 * c[n + 1];
            c[n + 2] =
                self.ratio * (self.ratio * (force.get(n).unwrap_or(&0.0) - c[n]) - drag) / ((n + 1) * (n + 2)) as f64;
        }
        c
    }

    /// The state one cycle later.
    pub fn run(&self, mut state: Vec2, mut record: impl FnMut(Arc)) -> Vec2 {
        for &(start, width, force, friction) in &self.steps {
            let mut done = 0.0;
            for event in 0..=EVENTS {
                let (force, friction, rest) =
                    (polynomial::shifted(force, done), polynomial::shifted(friction, done), width - done);
                let (series, length) = self.advance(state, force, friction, rest, event == EVENTS);
                record(Arc { start: start + done, series, is_event: event > 0 });
                state = xy(
                    polynomial::value(&series, length),
                    if length < rest { 0.0 } else { polynomial::slope(&series, length) / self.ratio },
                );
                if length >= rest {
                    break;
                }
                done += length;
            }
        }
        state
    }

    /// The motion until the mass next stops or starts, and how long that is.
    fn advance(
        &self,
        state: Vec2,
        force: [f64; 4],
        friction: [f64; 4],
        rest: f64,
        must_finish: bool,
    ) -> ([f64; TERMS], f64) {
        if friction == [0.0; 4] {
            return (self.series(state, force), rest);
        }
        let still = std::array::from_fn(|n| if n == 0 { state.x } else { 0.0 });
        let surplus = |at: f64| (polynomial::value(&force, at) - state.x).abs() - polynomial::value(&friction, at);
        if state.y == 0.0 && (surplus(0.0) < 0.0 || must_finish) {
            return (still, if surplus(rest) > 0.0 && !must_finish { root(surplus, 0.0, rest) } else { rest });
        }
        let sense = if state.y == 0.0 { force[0] - state.x } else { state.y }.signum();
        let series = self.series(state, std::array::from_fn(|n| force[n] - sense * friction[n]));
        let speed = |at: f64| sense * polynomial::slope(&series, at);
        if speed(rest) > 0.0 {
            return (series, rest);
        }
        // From rest, the stop must be sought after the mass has begun to move.
        match spaced(0.0, rest, 16).rev().find(|&at| speed(at) > 0.0) {
            Some(moving) => (series, root(speed, moving, rest).min(rest.next_down())),
            None => (still, rest),
        }
    }

    /// The state that returns after a cycle, unless the motion grows without end.
    ///
    /// Friction and damping never drive two motions apart. So averaging a state with its successor always makes
    /// progress, and Newton's method is tried first only for speed.
    pub fn periodic_state(&self, start: Vec2) -> Option<Vec2> {
        let misfit = |state: Vec2| self.run(state, drop) - state;
        let (mut state, mut gap, mut cycles) = (start, misfit(start), 0);
        let budget = CYCLES.min(20_000_000 / self.steps.len()).max(100);
        while cycles < budget && state.norm() < 1e7 * self.size {
            if gap.norm() <= 1e-12 * self.size.max(state.norm()) {
                return Some(state);
            }
            let nudge = 1e-6 * self.size.max(state.norm());
            let slopes = [xy(nudge, 0.0), xy(0.0, nudge)].map(|step| (misfit(state + step) - gap) / nudge);
            let step = Matrix2::from_columns(&slopes)
                .try_inverse()
                .map(|inverse| -inverse * gap)
                .filter(|step| step.norm() < 1e6 * gap.norm());
            let trials = step.into_iter().flat_map(|step| [1.0, 0.3, 0.1].map(|share| state + step * share));
            if let Some(better) =
                trials.map(|trial| (trial, misfit(trial))).find(|(_, next)| next.norm() < 0.95 * gap.norm())
            {
                (state, gap) = better;
            } else {
                for _ in 0..12 {
                    state += gap * 0.7;
                    gap = misfit(state);
                }
            }
            cycles += 12;
        }
        (gap.norm() <= 1e-8 * self.size && state.norm() < 1e7 * self.size).then_some(state)
    }

    pub fn trace(&self, state: Vec2) -> Vec<Arc> {
        let mut arcs = Vec::new();
        self.run(state, |arc| arcs.push(arc));
        arcs
    }
}

pub fn displacement(arcs: &[Arc], angle: f64) -> f64 {
    let arc = &arcs[arcs.partition_point(|arc| arc.start <= angle).max(1) - 1];
    polynomial::value(&arc.series, angle - arc.start)
}
