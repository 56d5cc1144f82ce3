//! The largest magnitude of a sum of orders.
//!
//! This runs for every shaft at every speed. Samples in single precision find the crests quickly,
//! and Newton's method then finds their exact heights. Angles are scaled so that the period of the
//! orders' family is 2π.

use std::f64::consts::TAU;

use super::excitation::Family;
use super::system::Phasor;
use crate::numeric::{peak, spaced, turn};

/// Samples in one cycle of the highest order. A crest between two of them is then at most 8 %
/// higher.
const SAMPLES_PER_CYCLE: usize = 8;

/// Given those 8 %, a sample below this share of the largest cannot lie beside the highest crest.
const PROMISING_SAMPLE: f32 = 0.9;

/// A parabola misjudges a crest by about 1 %, so one that it puts below this share of the best is
/// not the highest. Of the others, only this many are refined.
const PROMISING_CREST: f64 = 0.98;
const REFINED_CRESTS: usize = 4;

/// The parabola's top is so close to the crest that more steps would change nothing that shows.
const NEWTON_STEPS: usize = 2;

/// It keeps three equal samples from dividing by 0.
const LEAST_BEND: f64 = 1e-30;

/// One order at even steps through the period.
struct Wave {
    cycles: usize,
    cosines: Vec<f32>,
    sines: Vec<f32>,
}

/// The top of a parabola through three samples.
struct Estimate {
    angle: f64,
    height: f64,
}

/// The sum of the orders at one angle, with its first two derivatives.
#[derive(Default)]
struct Derivatives {
    value: f64,
    slope: f64,
    bend: f64,
}

/// The orders of one family, ready to be summed with any amplitudes and phases.
pub struct Waves {
    steps: usize,
    waves: Vec<Wave>,
}

impl Waves {
    pub fn of(family: &Family) -> Self {
        let most_cycles = family.orders.last().map_or(1, |order| order.per_period);
        let steps = SAMPLES_PER_CYCLE * most_cycles.max(1);

        // Every wave goes round the same points of a circle, only faster.
        let circle: Vec<Phasor> = spaced(0.0, TAU, steps).map(turn).collect();
        let wave = |cycles: usize| {
            let points = (0..steps).map(|step| circle[step * cycles % steps]);
            Wave {
                cycles,
                cosines: points.clone().map(|point| point.re as f32).collect(),
                sines: points.map(|point| point.im as f32).collect(),
            }
        };
        Self {
            steps,
            waves: family
                .orders
                .iter()
                .map(|order| wave(order.per_period))
                .collect(),
        }
    }

    pub fn order_count(&self) -> usize {
        self.waves.len()
    }

    /// The largest magnitude of their sum, with one phasor for each order.
    pub fn highest_crest(&self, phasors: &[Phasor]) -> f64 {
        let scale = peak(
            phasors
                .iter()
                .map(|phasor| phasor.re.abs() + phasor.im.abs()),
        );

        // `peak` passes over a NaN, so a scale of 0 alone does not show that all are 0.
        if scale == 0.0 && phasors.iter().all(|phasor| phasor.re == 0.0) {
            return 0.0;
        }
        if !phasors.iter().all(|phasor| phasor.norm_sqr().is_finite()) {
            return f64::NAN;
        }

        let estimates = estimates(&self.sampled_magnitudes(phasors, scale));
        let promising = estimates
            .iter()
            .take(REFINED_CRESTS)
            .take_while(|crest| crest.height >= PROMISING_CREST * estimates[0].height);
        peak(promising.map(|crest| self.height_near(crest.angle, phasors)))
    }

    /// The magnitude of the sum at each step. It is divided by `scale` to fit single precision.
    fn sampled_magnitudes(&self, phasors: &[Phasor], scale: f64) -> Vec<f32> {
        let mut samples = vec![0.0f32; self.steps];
        for (wave, phasor) in self.waves.iter().zip(phasors) {
            let real = (phasor.re / scale) as f32;
            let imaginary = (phasor.im / scale) as f32;
            let points = wave.cosines.iter().zip(&wave.sines);
            for (sample, (cos, sin)) in samples.iter_mut().zip(points) {
                *sample += real * cos - imaginary * sin;
            }
        }

        for sample in &mut samples {
            *sample = sample.abs();
        }
        samples
    }

    /// The height of the crest near an angle, by Newton's method on the slope.
    fn height_near(&self, mut angle: f64, phasors: &[Phasor]) -> f64 {
        let longest_step = TAU / self.steps as f64;
        let mut height = 0.0;
        for _ in 0..NEWTON_STEPS {
            let Derivatives { value, slope, bend } = self.sum_at(angle, phasors);

            // Where the sum bends away from 0, a step would lead to a trough of the magnitude.
            let step = if bend * value < 0.0 {
                (-slope / bend).clamp(-longest_step, longest_step)
            } else {
                0.0
            };
            angle += step;
            height = (value + slope * step / 2.0).abs();
        }
        height
    }

    fn sum_at(&self, angle: f64, phasors: &[Phasor]) -> Derivatives {
        // The orders rise, so each one's rotation follows from the last one's by multiplication.
        let one_cycle = turn(angle);
        let mut rotation = Phasor::new(1.0, 0.0);
        let mut cycles_done = 0;

        let mut sum = Derivatives::default();
        for (wave, phasor) in self.waves.iter().zip(phasors) {
            for _ in cycles_done..wave.cycles {
                rotation *= one_cycle;
            }
            cycles_done = wave.cycles;

            let term = phasor * rotation;
            let cycles = wave.cycles as f64;
            sum.value += term.re;
            sum.slope -= cycles * term.im;
            sum.bend -= cycles * cycles * term.re;
        }
        sum
    }
}

/// The crests among the samples of one period that may be the highest, the most promising first.
fn estimates(samples: &[f32]) -> Vec<Estimate> {
    let steps = samples.len();
    let largest = samples.iter().copied().fold(0.0, f32::max);

    let mut estimates = Vec::new();
    for (step, &here) in samples.iter().enumerate() {
        if here < PROMISING_SAMPLE * largest {
            continue;
        }
        let before = samples[(step + steps - 1) % steps];
        let after = samples[(step + 1) % steps];
        if here < before.max(after) {
            continue;
        }

        // The top of the parabola lies within half a step.
        let [before, here, after] = [before, here, after].map(f64::from);
        let bend = (2.0 * here - before - after).max(LEAST_BEND);
        let shift = (0.5 * (after - before) / bend).clamp(-0.5, 0.5);
        estimates.push(Estimate {
            angle: (step as f64 + shift) * TAU / steps as f64,
            height: here + (after - before) * shift / 4.0,
        });
    }

    estimates.sort_by(|a, b| b.height.total_cmp(&a.height));
    estimates
}
