//! The motion of a sprung mass with dry friction, integrated by power series.
//!
//! Time is the shaft angle, and a force counts as the deflection that it would give at rest: 10 N
//! on a spring of 2 N/mm is 5 mm.

use nalgebra::Matrix2;

use crate::numeric::plane::{Vec2, xy};
use crate::numeric::roots::root;
use crate::numeric::{Curve, polynomial, spaced};

/// The longest step, in radians of the free vibration.
const LONGEST_STEP: f64 = 0.2;
/// Terms of the series. Within the longest step, the next is below rounding.
const TERMS: usize = 12;
/// A slow vibration still gets this many steps, so that no stop or start slips through.
const FEWEST_STEPS: f64 = 360.0;
/// The most stops and starts within one step.
const MOST_EVENTS: usize = 6;
/// The parts into which a step is cut, to find a moment before a stop at which the mass moves.
const PROBES: usize = 16;

/// The search for the periodic state may integrate as many cycles as have this many steps together,
/// but no fewer and no more than the two bounds below.
const STEP_BUDGET: usize = 20_000_000;
const FEWEST_CYCLES: usize = 100;
const MOST_CYCLES: usize = 3000;
/// What one round of the search is counted as, and the cycles that it averages if Newton fails.
const CYCLES_IN_A_ROUND: usize = 12;

/// A state returns if it misses itself by this share, which is little more than rounding.
const PERIODIC: f64 = 1e-12;
/// Once the cycles are spent this will do, as it is still far below the accuracy of a curve.
const NEARLY_PERIODIC: f64 = 1e-8;
/// A motion this many times the deflection at rest grows without end.
const RUNAWAY: f64 = 1e7;
/// A resonance grows only in proportion to time, and may be far from [`RUNAWAY`] when the cycles
/// are spent. It is still growing if as many again would add this many deflections at rest.
const STILL_GROWING: f64 = 10.0;
/// The share by which a state is moved to find the slopes: well above rounding, and still linear.
const NUDGE: f64 = 1e-6;
/// A step of Newton's this many times the misfit comes from slopes that are only noise.
const WILD_STEP: f64 = 1e6;
/// The shares of Newton's step that are tried in turn.
const STEP_SHARES: [f64; 3] = [1.0, 0.3, 0.1];
/// One of them is taken if it leaves less than this share of the misfit.
const CLEARLY_BETTER: f64 = 0.95;
/// The share of the way to its successor by which averaging moves a state. The whole way would let
/// it circle for ever.
const AVERAGING: f64 = 0.7;

/// The coefficients of a cubic, from the constant up.
type Cubic = [f64; 4];
type Series = [f64; TERMS];

/// Its `x` is the displacement, and its `y` the velocity over the natural frequency. So its length
/// measures the energy.
type State = Vec2;

pub fn at_rest(displacement: f64) -> State {
    xy(displacement, 0.0)
}

/// Why no state was found that returns after a cycle.
pub enum Unsettled {
    Grows,
    OutOfCycles,
}

/// A sprung mass, with one cycle of its loads cut into steps.
pub struct System {
    /// The natural frequency over the shaft's speed.
    resonant_order: f64,
    damping_ratio: f64,
    steps: Vec<Step>,
    /// The largest deflection that the force would give at rest.
    static_deflection: f64,
}

/// A stretch over which both loads are cubics.
#[derive(Clone, Copy)]
struct Step {
    start: f64,
    width: f64,
    force: Cubic,
    friction: Cubic,
}

impl Step {
    /// What is left of it once this much is done.
    fn after(self, done: f64) -> Self {
        Self {
            start: self.start + done,
            width: self.width - done,
            force: polynomial::shifted(self.force, done),
            friction: polynomial::shifted(self.friction, done),
        }
    }
}

/// The motion through one cycle.
pub struct Trace {
    /// By rising angle.
    pieces: Vec<Piece>,
}

/// The motion from an angle up to the next step or event.
struct Piece {
    start: f64,
    /// The displacement, in powers of the angle since `start`.
    series: Series,
    /// Whether the mass stops or starts at `start`.
    is_event: bool,
}

impl Trace {
    pub fn displacement(&self, angle: f64) -> f64 {
        let started = self.pieces.partition_point(|piece| piece.start <= angle);
        let piece = &self.pieces[started.saturating_sub(1)];
        polynomial::value(&piece.series, angle - piece.start)
    }

    /// The angles at which the mass stops or starts.
    pub fn events(&self) -> impl Iterator<Item = f64> {
        let events = self.pieces.iter().filter(|piece| piece.is_event);
        events.map(|piece| piece.start)
    }
}

/// How fast the free motion changes with the shaft angle. Heavy damping makes the decay faster than
/// the vibration.
pub fn fastest_rate(resonant_order: f64, damping_ratio: f64) -> f64 {
    resonant_order * (2.0 * damping_ratio).max(1.0)
}

impl System {
    /// `period` is common to both curves.
    pub fn new(
        resonant_order: f64,
        damping_ratio: f64,
        force: &Curve,
        friction: &Curve,
        period: f64,
    ) -> Self {
        let widest =
            (LONGEST_STEP / fastest_rate(resonant_order, damping_ratio)).min(period / FEWEST_STEPS);
        let steps = Curve::merged(force, friction, period, widest)
            .map(|(force, friction)| Step {
                start: force.start,
                width: force.width,
                force: force.cubic,
                friction: friction.cubic,
            })
            .collect();
        Self {
            resonant_order,
            damping_ratio,
            steps,
            static_deflection: force.peak(),
        }
    }

    pub fn trace(&self, start: State) -> Trace {
        let mut pieces = Vec::new();
        self.run(start, |piece| pieces.push(piece));
        Trace { pieces }
    }

    /// The state one cycle later.
    fn run(&self, mut state: State, mut record: impl FnMut(Piece)) -> State {
        for step in &self.steps {
            let mut done = 0.0;
            for events_so_far in 0..=MOST_EVENTS {
                let rest = step.after(done);
                let must_finish = events_so_far == MOST_EVENTS;
                let (series, length) = self.advance(state, rest, must_finish);
                record(Piece {
                    start: rest.start,
                    series,
                    is_event: events_so_far > 0,
                });

                // At a stop or a start the mass is exactly at rest.
                let ends_in_event = length < rest.width;
                let velocity = if ends_in_event {
                    0.0
                } else {
                    polynomial::slope(&series, length)
                };
                state = xy(
                    polynomial::value(&series, length),
                    velocity / self.resonant_order,
                );
                if length >= rest.width {
                    break;
                }
                done += length;
            }
        }
        state
    }

    /// The motion until the mass next stops or starts or the step ends, and the angle that this
    /// takes. With `must_finish`, a mass at rest stays so to the end of the step.
    fn advance(&self, state: State, step: Step, must_finish: bool) -> (Series, f64) {
        let Step {
            width,
            force,
            friction,
            ..
        } = step;
        if friction == [0.0; 4] {
            return (self.series(state, force), width);
        }

        // The mass sticks until the force overcomes the spring and the friction.
        let mut stuck = [0.0; TERMS];
        stuck[0] = state.x;
        let surplus = |at: f64| {
            (polynomial::value(&force, at) - state.x).abs() - polynomial::value(&friction, at)
        };
        let is_at_rest = state.y == 0.0;
        if is_at_rest && (surplus(0.0) < 0.0 || must_finish) {
            let breaks_loose = surplus(width) > 0.0 && !must_finish;
            let length = if breaks_loose {
                root(surplus, 0.0, width)
            } else {
                width
            };
            return (stuck, length);
        }

        // It slides, with the friction against it.
        let drive = if is_at_rest {
            force[0] - state.x
        } else {
            state.y
        };
        let sense = drive.signum();
        let net_force = std::array::from_fn(|power| force[power] - sense * friction[power]);
        let sliding = self.series(state, net_force);
        let speed = |at: f64| sense * polynomial::slope(&sliding, at);
        if speed(width) > 0.0 {
            return (sliding, width);
        }

        // From rest, the stop must be sought after the mass has begun to move.
        match spaced(0.0, width, PROBES).rev().find(|&at| speed(at) > 0.0) {
            Some(moving) => (sliding, root(speed, moving, width).min(width.next_down())),
            None => (stuck, width),
        }
    }

    /// Solves x″ = j²·(force − x) − 2·ζ·j·x′ term by term, where j is the resonant order.
    fn series(&self, state: State, force: Cubic) -> Series {
        let order = self.resonant_order;
        let mut terms = [0.0; TERMS];
        terms[0] = state.x;
        terms[1] = state.y * order;

        for power in 0..TERMS - 2 {
            let pull = order * (force.get(power).unwrap_or(&0.0) - terms[power]);
            let drag = 2.0 * self.damping_ratio * (power + 1) as f64 * terms[power + 1];
            terms[power + 2] = order * (pull - drag) / ((power + 1) * (power + 2)) as f64;
        }
        terms
    }

    /// The state that returns after a cycle.
    ///
    /// Friction and damping never drive two motions apart. So averaging a state with its successor
    /// always makes progress, and Newton's method is tried first only for speed.
    pub fn periodic_state(&self) -> Result<State, Unsettled> {
        let scale = self.static_deflection;
        if scale == 0.0 {
            return Ok(at_rest(0.0));
        }
        let cycles = (STEP_BUDGET / self.steps.len()).clamp(FEWEST_CYCLES, MOST_CYCLES);
        let is_bounded = |state: State| state.norm() < RUNAWAY * scale;

        let mut trial = self.trial(at_rest(0.0));
        for _ in (0..cycles).step_by(CYCLES_IN_A_ROUND) {
            if !is_bounded(trial.state) {
                return Err(Unsettled::Grows);
            }
            if trial.misfit.norm() <= PERIODIC * scale.max(trial.state.norm()) {
                return Ok(trial.state);
            }
            trial = self
                .newton_step(trial)
                .unwrap_or_else(|| self.averaged(trial));
        }

        if !is_bounded(trial.state) || trial.growth() * cycles as f64 > STILL_GROWING * scale {
            Err(Unsettled::Grows)
        } else if trial.misfit.norm() <= NEARLY_PERIODIC * scale {
            Ok(trial.state)
        } else {
            Err(Unsettled::OutOfCycles)
        }
    }

    fn trial(&self, state: State) -> Trial {
        Trial {
            state,
            misfit: self.run(state, drop) - state,
        }
    }

    /// A clearly better trial, if the whole step or a part of it gives one.
    fn newton_step(&self, from: Trial) -> Option<Trial> {
        let nudge = NUDGE * self.static_deflection.max(from.state.norm());
        let slope_along = |step: Vec2| (self.trial(from.state + step).misfit - from.misfit) / nudge;
        let slopes =
            Matrix2::from_columns(&[slope_along(xy(nudge, 0.0)), slope_along(xy(0.0, nudge))]);

        let step = -slopes.try_inverse()? * from.misfit;
        let is_sound = step.norm() < WILD_STEP * from.misfit.norm();
        if !is_sound {
            return None;
        }

        let mut trials = STEP_SHARES
            .into_iter()
            .map(|share| self.trial(from.state + step * share));
        trials.find(|trial| trial.misfit.norm() < CLEARLY_BETTER * from.misfit.norm())
    }

    /// Moves a state most of the way to its successor, again and again.
    fn averaged(&self, mut trial: Trial) -> Trial {
        for _ in 0..CYCLES_IN_A_ROUND {
            trial = self.trial(trial.state + trial.misfit * AVERAGING);
        }
        trial
    }
}

/// A state, and by how much it misses itself one cycle later.
#[derive(Clone, Copy)]
struct Trial {
    state: State,
    misfit: Vec2,
}

impl Trial {
    /// How much longer the state is one cycle later.
    fn growth(self) -> f64 {
        (self.state + self.misfit).norm() - self.state.norm()
    }
}
