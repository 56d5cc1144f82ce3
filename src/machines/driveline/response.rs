//! The vibratory torque in each shaft over a range of speeds.

use std::f64::consts::TAU;

use super::excitation::{Excitation, Family};
use super::system::{Phasor, System, Transfer};
use crate::numeric::roots::{Sample, highest_among};
use crate::numeric::{peak, spaced, turn};

/// Samples in one cycle of the highest order. A peak between two of them is then at most 8 % higher.
const SAMPLES: usize = 8;

pub struct Response<'a> {
    pub transfer: Transfer,
    excitation: &'a Excitation,
    shafts: usize,
    /// For each order, the inputs of its steady and its inertial part.
    inputs: Vec<[Vec<Phasor>; 2]>,
    /// For each family and each of its orders, the cosines and the sines at even steps through its period.
    waves: Vec<Vec<[Vec<f32>; 2]>>,
}

impl<'a> Response<'a> {
    pub fn new(system: &System, excitation: &'a Excitation) -> Self {
        let transfer = system.transfer();
        let inputs = excitation
            .orders()
            .map(|order| {
                [
                    transfer.input(&order.steady),
                    transfer.input(&order.inertial),
                ]
            })
            .collect();
        let waves = |family: &Family| {
            let steps = SAMPLES * family.orders.last().map_or(1, |order| order.cycles).max(1);
            let circle: Vec<Phasor> = spaced(0.0, TAU, steps).map(turn).collect();
            let wave = |cycles: usize, part: fn(&Phasor) -> f64| {
                (0..steps)
                    .map(|step| part(&circle[step * cycles % steps]) as f32)
                    .collect()
            };
            family
                .orders
                .iter()
                .map(|order| {
                    [
                        wave(order.cycles, |point| point.re),
                        wave(order.cycles, |point| point.im),
                    ]
                })
                .collect()
        };
        Self {
            transfer,
            excitation,
            shafts: system.shafts.len(),
            inputs,
            waves: excitation.families.iter().map(waves).collect(),
        }
    }

    /// For each order, the steady state at a speed.
    pub fn states(&self, speed: f64, mut each: impl FnMut(&[Phasor])) {
        let (mut state, mut work) = (Vec::new(), Vec::new());
        for (order, [steady, inertial]) in self.excitation.orders().zip(&self.inputs) {
            state.clear();
            state.extend(
                steady
                    .iter()
                    .zip(inertial)
                    .map(|(steady, inertial)| steady + inertial * (speed * speed)),
            );
            self.transfer
                .respond(order.order * speed, &mut state, &mut work);
            each(&state);
        }
    }

    /// The largest magnitude of the reduced torque in some shafts, with all orders in phase.
    pub fn torques(&self, speed: f64, shafts: std::ops::Range<usize>) -> Vec<f64> {
        let mut phasors = vec![Vec::with_capacity(self.inputs.len()); shafts.len()];
        self.states(speed, |state| {
            phasors
                .iter_mut()
                .zip(shafts.clone())
                .for_each(|(own, shaft)| own.push(self.transfer.torque(shaft, state)))
        });
        let total = |mut phasors: &[Phasor]| {
            let peaks = self
                .excitation
                .families
                .iter()
                .zip(&self.waves)
                .map(|(family, waves)| {
                    crest(
                        family,
                        waves,
                        phasors.split_off(..waves.len()).unwrap_or_default(),
                    )
                });
            peaks.sum()
        };
        phasors.iter().map(|own| total(own)).collect()
    }

    /// An even grid of `intervals`, and speeds across each resonance that is too sharp for it.
    pub fn speeds(&self, [low, high]: [f64; 2], intervals: usize) -> Vec<f64> {
        let low = low.max(1e-4 * high);
        let step = (high - low) / intervals as f64;
        let mut speeds: Vec<f64> = spaced(low, high, intervals).collect();
        for (&(frequency, decay), order) in self.transfer.poles.iter().flat_map(|pole| {
            self.excitation
                .orders()
                .map(move |order| (pole, order.order))
        }) {
            let (center, width) = (
                frequency / order,
                (decay / order).max(1e-7 * frequency / order),
            );
            // The other orders shift the peak of the sum by a part of the width.
            let offsets = if decay > 1e-9 * frequency {
                &[-3.0, -1.0, -0.35, 0.0, 0.35, 1.0, 3.0][..]
            } else {
                &[]
            };
            speeds.extend(
                offsets
                    .iter()
                    .filter(|_| width < 3.0 * step)
                    .map(|offset| center + offset * width)
                    .filter(|speed| (low..high).contains(speed)),
            );
        }
        speeds.sort_by(f64::total_cmp);
        speeds.dedup_by(|a, b| *a - *b < 1e-12 * *b);
        speeds
    }

    /// For each shaft, the worst speed and its reduced torque.
    pub fn peaks(&self, range: [f64; 2]) -> Vec<Sample> {
        let speeds = self.speeds(range, 48);
        let rows: Vec<Vec<f64>> = speeds
            .iter()
            .map(|&speed| self.torques(speed, 0..self.shafts))
            .collect();
        let of_shaft = |shaft: usize| {
            highest_among(
                &speeds,
                &rows.iter().map(|row| row[shaft]).collect::<Vec<_>>(),
                |speed| self.torques(speed, shaft..shaft + 1)[0],
            )
        };
        (0..self.shafts).map(of_shaft).collect()
    }
}

/// The largest magnitude of a sum of orders. Samples in single precision find the crests, and Newton's method their heights.
fn crest(family: &Family, waves: &[[Vec<f32>; 2]], phasors: &[Phasor]) -> f64 {
    let (Some([first, _]), scale) = (
        waves.first(),
        peak(
            phasors
                .iter()
                .map(|phasor| phasor.re.abs() + phasor.im.abs()),
        ),
    ) else {
        return 0.0;
    };
    if scale == 0.0 || !phasors.iter().all(|phasor| phasor.norm_sqr().is_finite()) {
        return if scale == 0.0 && phasors.iter().all(|phasor| phasor.re == 0.0) {
            0.0
        } else {
            f64::NAN
        };
    }
    let mut sum = vec![0.0f32; first.len()];
    for ([cosines, sines], phasor) in waves.iter().zip(phasors) {
        let (re, im) = ((phasor.re / scale) as f32, (phasor.im / scale) as f32);
        sum.iter_mut()
            .zip(cosines.iter().zip(sines))
            .for_each(|(sum, (cos, sin))| *sum += re * cos - im * sin);
    }
    let (steps, largest) = (
        sum.len(),
        sum.iter()
            .fold(0.0f32, |largest, value| largest.max(value.abs())),
    );
    let around = |i: usize| {
        [
            sum[(i + steps - 1) % steps].abs(),
            sum[i].abs(),
            sum[(i + 1) % steps].abs(),
        ]
    };
    // A parabola through three samples tells which crests can be the highest.
    let estimate = |i: usize| {
        let [before, here, after] = around(i).map(f64::from);
        let shift =
            (0.5 * (after - before) / (2.0 * here - before - after).max(1e-30)).clamp(-0.5, 0.5);
        (
            (i as f64 + shift) * TAU / steps as f64,
            here + (after - before) * shift / 4.0,
        )
    };
    let is_crest = |&i: &usize| {
        sum[i].abs() >= 0.9 * largest && sum[i].abs() >= around(i)[0].max(around(i)[2])
    };
    let mut crests: Vec<(f64, f64)> = (0..steps).filter(is_crest).map(estimate).collect();
    crests.sort_by(|a, b| b.1.total_cmp(&a.1));
    let height = |&(mut angle, _): &(f64, f64)| {
        let mut top = 0.0;
        for _ in 0..2 {
            let (unit, mut power, mut reached, [mut value, mut slope, mut bend]) =
                (turn(angle), Phasor::new(1.0, 0.0), 0, [0.0; 3]);
            for (order, phasor) in family.orders.iter().zip(phasors) {
                power = (reached..order.cycles).fold(power, |power, _| power * unit);
                let (term, k) = (phasor * power, order.cycles as f64);
                (reached, value, slope, bend) = (
                    order.cycles,
                    value + term.re,
                    slope - k * term.im,
                    bend - k * k * term.re,
                );
            }
            let step = if bend * value < 0.0 {
                (-slope / bend).clamp(-TAU / steps as f64, TAU / steps as f64)
            } else {
                0.0
            };
            (angle, top) = (angle + step, (value + slope * step / 2.0).abs());
        }
        top
    };
    peak(
        crests
            .iter()
            .take(4)
            .take_while(|crest| crest.1 >= 0.98 * crests[0].1)
            .map(height),
    )
}
