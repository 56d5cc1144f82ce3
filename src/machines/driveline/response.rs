//! The vibratory torque in each shaft over a range of speeds.

use std::ops::Range;

use super::crest::Waves;
use super::excitation::{Excitation, Order, at_speed};
use super::system::{Phasor, System};
use super::transfer::{Pole, Transfer};
use crate::numeric::roots::highest_among;
use crate::numeric::spaced;

/// The steps of the even grid on which the peaks are sought. Sharp resonances get speeds of their
/// own, so it can be coarse.
const SEARCH_INTERVALS: usize = 48;

/// No speed below this share of the top speed is sampled. At rest a free system has no steady
/// state.
const LEAST_SPEED_SHARE: f64 = 1e-4;

/// Where a resonance is sampled, in half widths from its middle. The other orders shift the peak of
/// the sum by a part of the width.
const ACROSS_A_RESONANCE: [f64; 7] = [-3.0, -1.0, -0.35, 0.0, 0.35, 1.0, 3.0];

/// The even grid itself resolves a resonance whose half width spans this many of its steps.
const BROAD_RESONANCE: f64 = 3.0;

/// A pole that decays by less than this share of its frequency is undamped but for rounding. Its
/// resonance is not sampled, since the equations are singular there.
const UNDAMPED: f64 = 1e-9;

/// A half width counts as this share of the speed at least, so that its samples stay apart.
const LEAST_WIDTH: f64 = 1e-7;

/// Speeds within this share of each other are sampled once.
const SAME_SPEED: f64 = 1e-12;

/// The largest vibratory torque in a shaft, and the reference speed at which it occurs.
#[derive(Debug, Clone, Copy)]
pub struct Peak {
    pub speed: f64,
    pub torque: f64,
}

/// The steady and the inertial torques of one order, each as an input of the [`Transfer`].
struct OrderInput {
    per_turn: f64,
    steady: Vec<Phasor>,
    inertial: Vec<Phasor>,
}

pub struct Response {
    transfer: Transfer,
    shaft_count: usize,
    /// For each order, family by family.
    inputs: Vec<OrderInput>,
    /// For each family.
    waves: Vec<Waves>,
}

impl Response {
    pub fn new(system: &System, excitation: &Excitation) -> Self {
        let transfer = Transfer::of(system);
        let input = |order: &Order| OrderInput {
            per_turn: order.per_turn,
            steady: transfer.input(&order.steady),
            inertial: transfer.input(&order.inertial),
        };
        Self {
            inputs: excitation.orders().map(input).collect(),
            waves: excitation.families.iter().map(Waves::of).collect(),
            shaft_count: system.shafts.len(),
            transfer,
        }
    }

    /// Puts the steady state of one order at a speed into `state`.
    fn solve(
        &self,
        input: &OrderInput,
        speed: f64,
        state: &mut Vec<Phasor>,
        scratch: &mut Vec<Phasor>,
    ) {
        state.clear();
        state.extend(at_speed(&input.steady, &input.inertial, speed));
        self.transfer
            .respond(input.per_turn * speed, state, scratch);
    }

    /// The amplitude of a disc under one order alone. `frequency` is that order's at `speed`.
    pub fn disc_amplitude(
        &self,
        disc: usize,
        order_index: usize,
        speed: f64,
        frequency: f64,
    ) -> f64 {
        let mut state = Vec::new();
        self.solve(
            &self.inputs[order_index],
            speed,
            &mut state,
            &mut Vec::new(),
        );
        self.transfer.disc_amplitude(disc, frequency, &state)
    }

    /// For each shaft, the largest magnitude of its reduced torque at a speed.
    pub fn torques(&self, speed: f64) -> Vec<f64> {
        self.torques_in(0..self.shaft_count, speed)
    }

    fn torques_in(&self, shafts: Range<usize>, speed: f64) -> Vec<f64> {
        // For each shaft, its torque in each order.
        let mut phasors = vec![Vec::with_capacity(self.inputs.len()); shafts.len()];
        let mut state = Vec::new();
        let mut scratch = Vec::new();
        for input in &self.inputs {
            self.solve(input, speed, &mut state, &mut scratch);
            for (of_shaft, shaft) in phasors.iter_mut().zip(shafts.clone()) {
                of_shaft.push(self.transfer.shaft_torque(shaft, &state));
            }
        }
        phasors
            .iter()
            .map(|of_shaft| self.largest_sum(of_shaft))
            .collect()
    }

    /// The orders of a family add with their phases. Families drift apart, so their peaks add.
    fn largest_sum(&self, mut phasors: &[Phasor]) -> f64 {
        let crest_of_next_family = |waves: &Waves| {
            let (own, later) = phasors.split_at(waves.order_count());
            phasors = later;
            waves.highest_crest(own)
        };
        self.waves.iter().map(crest_of_next_family).sum()
    }

    /// An even grid of `intervals`, and speeds across each resonance that is too sharp for it.
    pub fn speeds(&self, [low, high]: [f64; 2], intervals: usize) -> Vec<f64> {
        let low = low.max(LEAST_SPEED_SHARE * high);
        let step = (high - low) / intervals as f64;
        let mut speeds: Vec<f64> = spaced(low, high, intervals).collect();

        let is_damped = |pole: &&Pole| pole.decay > UNDAMPED * pole.frequency;
        for pole in self.transfer.poles.iter().filter(is_damped) {
            for order in self.inputs.iter().map(|input| input.per_turn) {
                let middle = pole.frequency / order;
                let half_width = (pole.decay / order).max(LEAST_WIDTH * pole.frequency / order);
                if half_width < BROAD_RESONANCE * step {
                    let across = ACROSS_A_RESONANCE.map(|offset| middle + offset * half_width);
                    speeds.extend(across.iter().filter(|&speed| (low..high).contains(speed)));
                }
            }
        }

        speeds.sort_by(f64::total_cmp);
        speeds.dedup_by(|speed, before| *speed - *before < SAME_SPEED * *before);
        speeds
    }

    /// For each shaft, the peak of its reduced torque in a range of speeds.
    pub fn peaks(&self, range: [f64; 2]) -> Vec<Peak> {
        let speeds = self.speeds(range, SEARCH_INTERVALS);
        let rows: Vec<Vec<f64>> = speeds.iter().map(|&speed| self.torques(speed)).collect();

        let peak_in = |shaft: usize| {
            let sampled: Vec<f64> = rows.iter().map(|torques| torques[shaft]).collect();
            let exact = |speed: f64| self.torques_in(shaft..shaft + 1, speed)[0];
            let highest = highest_among(&speeds, &sampled, exact);
            Peak {
                speed: highest.x,
                torque: highest.y,
            }
        };
        (0..self.shaft_count).map(peak_in).collect()
    }
}
