//! Follows each group through the cycle, so that the mechanism can then be placed at any crank angle.

use std::f64::consts::TAU;

use super::dyad::Dyad;
use super::faults::Fault;
use super::groups::{self, Group, Method};
use super::jam::{self, TOUCH};
use super::mechanism::{Mechanism, Node, Pose, State};
use super::newton::{Loops, Solution};
use crate::numeric::plane::{Vec2, direction};
use crate::numeric::roots::{Sample, summit};

/// Crank angles in one turn at which a group's margin is looked at.
const SCAN: usize = 90;
/// Within this angle of a change point the closed forms lose their digits, so the state is interpolated.
pub const WINDOW: f64 = 0.015;
/// Turns of the crank within which the motion must repeat.
const TURNS: f64 = 8.0;
/// The largest and the smallest step of the crank in Newton's method, and the most steps.
const STEP: f64 = TAU / 360.0;
const SMALLEST_STEP: f64 = 1e-8;
const MOST_STEPS: usize = 100_000;

/// How one group runs.
struct Course {
    /// Its assembly just before crank angle 0.
    sign: f64,
    /// The angles at which it passes into its other assembly, rising.
    flips: Vec<f64>,
    /// For Newton's method to start from.
    solutions: Vec<Solution>,
    period: f64,
}

pub struct Kinematics {
    pub mechanism: Mechanism,
    pub groups: Vec<Group>,
    courses: Vec<Course>,
    /// Each change point, with its group.
    pub change_points: Vec<(f64, usize)>,
    /// Places at which a group all but meets its other assembly.
    pub near_misses: Vec<(f64, usize)>,
    /// The crank angle after which the motion repeats.
    pub period: f64,
}

/// The offsets and weights that interpolate across a change point, at `offset` from it.
pub fn across_window(offset: f64) -> [(f64, f64); 8] {
    let nodes = [-4.0, -3.0, -2.0, -1.0, 1.0, 2.0, 3.0, 4.0].map(|node| node * WINDOW);
    nodes.map(|node| {
        (
            node,
            nodes
                .iter()
                .filter(|&&other| other != node)
                .map(|other| (offset - other) / (node - other))
                .product(),
        )
    })
}

impl Kinematics {
    pub fn new(mechanism: Mechanism) -> Result<Self, Fault> {
        let groups = groups::split(&mechanism)?;
        let mut this = Self {
            mechanism,
            groups,
            courses: Vec::new(),
            change_points: Vec::new(),
            near_misses: Vec::new(),
            period: TAU,
        };
        for index in 0..this.groups.len() {
            let plain = Course {
                sign: 1.0,
                flips: Vec::new(),
                solutions: Vec::new(),
                period: this.period,
            };
            match &this.groups[index].method {
                Method::Crank => this.courses.push(plain),
                &Method::Dyad(dyad) => this.follow_dyad(dyad, plain)?,
                Method::Newton(loops) => {
                    let course = this.follow_loops(loops, plain)?;
                    this.repeat_until(course.period);
                    this.courses.push(course);
                }
            }
        }
        Ok(this)
    }

    /// The change point near an angle, if there is one, and the angle's offset from it.
    pub fn window(&self, angle: f64) -> Option<(f64, f64)> {
        let offsets = self
            .change_points
            .iter()
            .map(|&(at, _)| libm::remainder(angle - at, self.period));
        offsets
            .into_iter()
            .find(|offset| offset.abs() < WINDOW)
            .map(|offset| (angle - offset, offset))
    }

    /// Places all groups that have been followed.
    pub fn place(&self, angle: f64, state: &mut State) {
        let Some((center, offset)) = self.window(angle) else {
            return self.place_directly(angle, state);
        };
        let mut sample = state.clone();
        state.nodes.fill(Default::default());
        state.links.fill(Pose::default());
        for (node, weight) in across_window(offset) {
            self.place_directly(center + node, &mut sample);
            state.add(&sample, weight);
        }
        // The pivots must stay exact, because the state is used again.
        let blank = self.mechanism.blank();
        (0..blank.nodes.len())
            .filter(|&node| matches!(self.mechanism.nodes[node], Node::Pivot(_)))
            .for_each(|node| state.nodes[node] = blank.nodes[node]);
    }

    pub fn state(&self, angle: f64) -> State {
        let mut state = self.mechanism.blank();
        self.place(angle, &mut state);
        state
    }

    pub fn place_directly(&self, angle: f64, state: &mut State) {
        let mechanism = &self.mechanism;
        for (group, course) in self.groups.iter().zip(&self.courses) {
            let own = if (0.0..course.period).contains(&angle) {
                angle
            } else {
                angle.rem_euclid(course.period)
            };
            match &group.method {
                Method::Crank => {
                    state.links[0] = Pose {
                        origin: state.nodes[mechanism.links[0].nodes[0].0],
                        axis: direction(angle),
                        w: 1.0,
                        e: 0.0,
                    }
                }
                Method::Dyad(dyad) => {
                    let is_flipped = course.flips.partition_point(|&flip| flip <= own) % 2 == 1;
                    dyad.place(
                        mechanism,
                        if is_flipped {
                            -course.sign
                        } else {
                            course.sign
                        },
                        state,
                    );
                }
                Method::Newton(loops) => {
                    let before = &course.solutions[course
                        .solutions
                        .partition_point(|solution| solution.angle <= own)
                        .max(1)
                        - 1];
                    if loops
                        .solve(mechanism, own, before.predict(own), state)
                        .is_none()
                    {
                        state.links[group.links[0]].axis *= f64::NAN;
                    }
                }
            }
            group
                .places
                .iter()
                .for_each(|&(node, link, local)| state.nodes[node] = state.links[link].at(local));
        }
    }

    /// Lengthens the period to a multiple of itself.
    fn repeat_until(&mut self, period: f64) {
        let (old, count) = (self.period, (period / self.period).round() as usize);
        self.change_points = (0..count)
            .flat_map(|turn| {
                self.change_points
                    .iter()
                    .map(move |&(at, group)| (at + turn as f64 * old, group))
            })
            .collect();
        self.period = period;
    }

    fn follow_dyad(&mut self, dyad: Dyad, mut course: Course) -> Result<(), Fault> {
        let (index, period) = (self.courses.len(), self.period);
        let mut state = self.mechanism.blank();
        let mut margin = |angle: f64| {
            self.place(angle, &mut state);
            dyad.margin(&self.mechanism, &state)
        };
        // After a group that moves abruptly, the next must be looked at more closely.
        let count = (period / TAU).round() as usize * if index > 1 { 8 * SCAN } else { SCAN };
        let step = period / count as f64;
        let margins: Vec<f64> = (0..count).map(|i| margin(i as f64 * step)).collect();
        if margins
            .iter()
            .all(|margin| margin.is_nan() || margin.abs() <= TOUCH)
        {
            return Err(Fault::Unassembled(index));
        }
        if margins[0] < -TOUCH || !margins[0].is_finite() {
            return Err(jam::of_margin(index, margin, period, 0.0));
        }
        let mut near_misses = Vec::new();
        for (i, &here) in margins.iter().enumerate() {
            let (at, before, after) = (
                i as f64 * step,
                margins[(i + count - 1) % count],
                margins[(i + 1) % count],
            );
            let is_dip =
                here < before && here <= after && here < 2.0 * (before + after - 2.0 * here) + 1e-3;
            let lowest = if is_dip {
                summit(|angle| -margin(angle), at - step, at + step, 40)
            } else {
                Sample { x: at, y: -here }
            };
            if lowest.y > TOUCH {
                return Err(jam::of_margin(
                    index,
                    margin,
                    period,
                    lowest.x.rem_euclid(period),
                ));
            } else if is_dip && lowest.y >= -TOUCH {
                course.flips.push(if lowest.x.abs() < 1e-6 {
                    0.0
                } else {
                    lowest.x.rem_euclid(period)
                });
            } else if is_dip && lowest.y > -3e-4 {
                near_misses.push((lowest.x.rem_euclid(period), index));
            }
        }
        course.flips.sort_by(f64::total_cmp);
        self.near_misses.extend(near_misses);
        if matches!(dyad, Dyad::Crossed(_)) && !course.flips.is_empty() {
            return Err(Fault::Locked(
                index,
                course.flips.iter().map(|&angle| [angle; 2]).collect(),
            ));
        }
        self.change_points
            .extend(course.flips.iter().map(|&flip| (flip, index)));
        if course.flips.len() % 2 == 1 {
            course
                .flips
                .extend(course.flips.clone().into_iter().map(|flip| flip + period));
            course.period *= 2.0;
            self.repeat_until(course.period);
        }
        if course.period > TURNS * TAU {
            return Err(Fault::Aperiodic(index));
        }
        let starts_flat = course.flips.first() == Some(&0.0);
        self.courses.push(course);
        if !matches!(dyad, Dyad::Crossed(_)) {
            self.courses[index].sign = self.assembly(index, starts_flat)?;
        }
        Ok(())
    }

    /// The assembly nearest to the joints' rough places. At a change point both are, and the steadier one is meant.
    fn assembly(&mut self, index: usize, starts_flat: bool) -> Result<f64, Fault> {
        let nears = |this: &Self| -> Vec<(usize, Vec2)> {
            let near = |&(node, ..): &(usize, usize, Vec2)| {
                if let Node::Joint(Some(near)) = this.mechanism.nodes[node] {
                    Some((node, near))
                } else {
                    None
                }
            };
            this.groups[index].places.iter().filter_map(near).collect()
        };
        let starts = self.in_both_assemblies(index, |this| this.state(0.0));
        let size = self.mechanism.size();
        let is_apart = |&(node, ..): &(usize, usize, Vec2)| {
            (starts[0].nodes[node].p - starts[1].nodes[node].p).norm() > 1e-6 * size
        };
        let [first, second] = if starts_flat && !self.groups[index].places.iter().any(is_apart) {
            self.in_both_assemblies(index, |this| this.unrest(index))
        } else {
            let distances = starts.map(|state| {
                nears(self)
                    .iter()
                    .map(|&(node, near)| (state.nodes[node].p - near).norm())
                    .sum::<f64>()
            });
            if (distances[0] - distances[1]).abs() <= 1e-6 * distances[0] {
                return Err(Fault::Ambiguous(index));
            }
            distances
        };
        Ok(if first <= second { 1.0 } else { -1.0 })
    }

    fn in_both_assemblies<T>(&mut self, index: usize, measure: impl Fn(&Self) -> T) -> [T; 2] {
        [1.0, -1.0].map(|sign| {
            self.courses[index].sign = sign;
            measure(self)
        })
    }

    /// How unevenly a group's links turn. A branch on which its joints stand still is never the one that is meant.
    fn unrest(&self, index: usize) -> f64 {
        let (group, states) = (
            &self.groups[index],
            [0.5, 1.5, 2.5].map(|angle| self.state(angle)),
        );
        let stands = |&(node, ..): &(usize, usize, Vec2)| {
            states
                .iter()
                .all(|state| state.nodes[node].v.norm() < 1e-6 * self.mechanism.size())
        };
        if group.places.iter().any(stands) {
            return f64::INFINITY;
        }
        states
            .iter()
            .flat_map(|state| group.links.iter().map(|&link| state.links[link].e.abs()))
            .sum()
    }

    /// The next solution toward an angle, unless the group locks. The step adapts itself.
    fn advance(
        &self,
        loops: &Loops,
        last: &Solution,
        toward: f64,
        step: &mut f64,
        state: &mut State,
    ) -> Option<Solution> {
        while *step >= SMALLEST_STEP {
            let angle = toward.clamp(last.angle - *step, last.angle + *step);
            let predicted = last.predict(angle);
            self.place(angle, state);
            // A solution far from the prediction may belong to another assembly.
            let is_smooth = |next: &Solution| {
                next.sense == last.sense && (next.predict(angle) - &predicted).amax() < 1e-4
            };
            if let Some(next) = loops
                .solve(&self.mechanism, angle, predicted.clone(), state)
                .filter(is_smooth)
            {
                *step = (2.0 * *step).min(STEP);
                return Some(next);
            }
            *step /= 2.0;
        }
        None
    }

    /// The angle at which the group locks on its way from a solution, if it does within a period.
    fn reach(&self, loops: &Loops, start: &Solution, sense: f64) -> Option<f64> {
        let toward = start.angle + sense * self.period;
        let (mut last, mut step, mut state) = (start.clone(), STEP, self.mechanism.blank());
        for _ in 0..MOST_STEPS {
            match self.advance(loops, &last, toward, &mut step, &mut state) {
                Some(next) if next.angle == toward => return None,
                Some(next) => last = next,
                None => break,
            }
        }
        Some(last.angle)
    }

    /// Why a group does not close at crank angle 0: it may do so at others, and then the crank jams.
    fn unclosed(&self, loops: &Loops) -> Fault {
        let index = self.courses.len();
        let solution_at = |angle: f64| {
            let mut state = self.state(angle);
            let guess = loops.guess(&self.mechanism, &state).ok()?;
            loops.solve(&self.mechanism, angle, guess, &mut state)
        };
        // The rough places of the joints are those at 0, so the nearest angles come first.
        let mut angles = (1..=36)
            .flat_map(|count| [1.0, -1.0].map(|sense| sense * f64::from(count) * TAU / 72.0));
        let Some(start) = angles.find_map(solution_at) else {
            return Fault::Unassembled(index);
        };
        match [1.0, -1.0].map(|sense| self.reach(loops, &start, sense)) {
            [Some(ahead), Some(behind)] => jam::beyond(index, [behind, ahead], self.period),
            // It runs, but Newton's method did not find it from those places.
            _ => Fault::Ambiguous(index),
        }
    }

    fn follow_loops(&self, loops: &Loops, mut course: Course) -> Result<Course, Fault> {
        let (index, mechanism, mut state) = (self.courses.len(), &self.mechanism, self.state(0.0));
        let guess = loops
            .guess(mechanism, &state)
            .map_err(|_| Fault::Ambiguous(index))?;
        let mut last = loops
            .solve(mechanism, 0.0, guess, &mut state)
            .ok_or_else(|| self.unclosed(loops))?;
        let (start, mut step) = (state.clone(), STEP);
        loop {
            let next = self.advance(loops, &last, course.period, &mut step, &mut state);
            let Some(next) = next.filter(|_| course.solutions.len() < MOST_STEPS) else {
                let behind = self.reach(loops, course.solutions.first().unwrap_or(&last), -1.0);
                return Err(jam::beyond(
                    index,
                    [behind.unwrap_or(-self.period), last.angle],
                    self.period,
                ));
            };
            course.solutions.push(std::mem::replace(&mut last, next));
            if last.angle < course.period {
                continue;
            }
            let is_back = |&link: &usize| {
                let (now, then) = (state.links[link], start.links[link]);
                (now.axis - then.axis).norm()
                    + (now.origin.p - then.origin.p).norm() / mechanism.size()
                    < 1e-6
            };
            if self.groups[index].links.iter().all(is_back) {
                return Ok(course);
            }
            course.period += self.period;
            if course.period > TURNS * TAU {
                return Err(Fault::Aperiodic(index));
            }
        }
    }
}
