//! Follows a group that has no closed form through the cycle, each solution starting the next.

use std::f64::consts::TAU;

use super::fault::MotionFault;
use super::jam;
use super::kinematics::{Course, Kinematics, LONGEST_PERIOD};
use super::mechanism::State;
use super::newton::{Loops, Solution};

/// The longest step of the crank.
const LONGEST_STEP: f64 = TAU / 360.0;
/// A group that needs a shorter step than this has locked.
const SHORTEST_STEP: f64 = 1e-8;
const MOST_STEPS: usize = 100_000;

/// A solution that is farther than this from its prediction may belong to another assembly.
const LARGEST_SURPRISE: f64 = 1e-4;
/// A link is back if it misses its start by this share: far above rounding, and far below the
/// distance to another assembly.
const RETURNED: f64 = 1e-6;

/// Crank angles in one turn at which a group is tried that does not close at 0.
const TRIED_ANGLES: u32 = 72;

/// The senses of the crank.
const FORWARD: f64 = 1.0;
const BACKWARD: f64 = -1.0;

/// The course of the next group, until it is back where it started.
pub fn find(kinematics: &Kinematics, group: usize, loops: &Loops) -> Result<Course, MotionFault> {
    let mechanism = &kinematics.mechanism;
    let mut start = kinematics.state(0.0);
    let Some(guess) = loops.guess(mechanism, &start) else {
        return Err(MotionFault::Ambiguous);
    };
    let Some(mut last) = loops.solve(mechanism, 0.0, guess, &mut start) else {
        return Err(why_unclosed(kinematics, loops));
    };

    let mut course = Course::new(kinematics.period);
    let mut stepper = Stepper::new(kinematics, loops, start.clone());
    while course.period <= LONGEST_PERIOD {
        while last.angle < course.period {
            let next = stepper.advance(&last, course.period);
            let Some(next) = next.filter(|_| course.solutions.len() < MOST_STEPS) else {
                let first = course.solutions.first().unwrap_or(&last);
                let behind = lock_angle(kinematics, loops, first, BACKWARD);
                let behind = behind.unwrap_or(-kinematics.period);
                return Err(jam::outside(behind, last.angle, kinematics.period));
            };
            course.solutions.push(std::mem::replace(&mut last, next));
        }

        if is_back(kinematics, group, &stepper.state, &start) {
            return Ok(course);
        }
        course.period += kinematics.period;
    }
    Err(MotionFault::Aperiodic)
}

/// Whether each link of a group lies as it did at the start.
fn is_back(kinematics: &Kinematics, group: usize, state: &State, start: &State) -> bool {
    let size = kinematics.mechanism.size();
    kinematics.groups[group].members.links.iter().all(|&link| {
        let now = state.links[link];
        let then = start.links[link];
        let turn = (now.axis - then.axis).norm();
        let shift = (now.origin.position - then.origin.position).norm();
        turn + shift / size < RETURNED
    })
}

/// Why a group does not close at crank angle 0: it may do so at others, and then the crank jams.
fn why_unclosed(kinematics: &Kinematics, loops: &Loops) -> MotionFault {
    let solution_at = |angle: f64| {
        let mut state = kinematics.state(angle);
        let guess = loops.guess(&kinematics.mechanism, &state)?;
        loops.solve(&kinematics.mechanism, angle, guess, &mut state)
    };

    // The rough places of the joints are those at 0, so the nearest angles come first.
    let mut angles = (1..=TRIED_ANGLES / 2)
        .map(|count| f64::from(count) * TAU / f64::from(TRIED_ANGLES))
        .flat_map(|angle| [angle, -angle]);
    let Some(start) = angles.find_map(solution_at) else {
        return MotionFault::Unassembled;
    };

    let ahead = lock_angle(kinematics, loops, &start, FORWARD);
    let behind = lock_angle(kinematics, loops, &start, BACKWARD);
    match (behind, ahead) {
        (Some(behind), Some(ahead)) => jam::outside(behind, ahead, kinematics.period),
        // It runs, but Newton's method did not find it from those places.
        _ => MotionFault::Ambiguous,
    }
}

/// The angle at which the group locks on its way from a solution, if it does within a period.
fn lock_angle(kinematics: &Kinematics, loops: &Loops, start: &Solution, sense: f64) -> Option<f64> {
    let goal = start.angle + sense * kinematics.period;
    let mut stepper = Stepper::new(kinematics, loops, kinematics.mechanism.blank_state());

    let mut last = start.clone();
    for _ in 0..MOST_STEPS {
        match stepper.advance(&last, goal) {
            Some(next) if next.angle == goal => return None,
            Some(next) => last = next,
            None => break,
        }
    }
    Some(last.angle)
}

/// Turns the crank in steps that adapt themselves.
struct Stepper<'a> {
    kinematics: &'a Kinematics,
    loops: &'a Loops,
    step: f64,
    /// At the last angle that was tried.
    state: State,
}

impl<'a> Stepper<'a> {
    fn new(kinematics: &'a Kinematics, loops: &'a Loops, state: State) -> Self {
        Self {
            kinematics,
            loops,
            step: LONGEST_STEP,
            state,
        }
    }

    /// The next solution toward an angle, unless the group locks.
    fn advance(&mut self, last: &Solution, goal: f64) -> Option<Solution> {
        while self.step >= SHORTEST_STEP {
            let angle = goal.clamp(last.angle - self.step, last.angle + self.step);
            if let Some(next) = self.continued(last, angle) {
                self.step = (2.0 * self.step).min(LONGEST_STEP);
                return Some(next);
            }
            self.step /= 2.0;
        }
        None
    }

    /// The solution at an angle, if it follows smoothly from the last.
    fn continued(&mut self, last: &Solution, angle: f64) -> Option<Solution> {
        let mechanism = &self.kinematics.mechanism;
        let state = &mut self.state;
        let predicted = last.predict(angle);
        self.kinematics.place(angle, state);
        let next = self
            .loops
            .solve(mechanism, angle, predicted.clone(), state)?;

        let surprise = (next.predict(angle) - predicted).amax();
        (next.may_be_same_assembly(last) && surprise < LARGEST_SURPRISE).then_some(next)
    }
}
