//! The worst place and the worst angle for each effect.

use std::f64::consts::TAU;

use super::bending::Bending;
use super::declaration::BeamBlock;
use super::effect::{Effect, Place, Worst};
use super::sections::CrossSection;
use super::solve::{Beam, NOISE_OF_REACTIONS};
use crate::eval::Reading;
use crate::numeric::roots::{Sample, highest, summit};
use crate::numeric::{denoised, peak, spaced};

/// The cycle is searched in steps of a degree, or in finer ones if it is short.
const ANGLES_PER_TURN: f64 = 360.0;
const FEWEST_ANGLES: f64 = 90.0;
/// A load is also read this far before each of its breaks, for its value on that side of a jump.
const BEFORE_A_BREAK: f64 = 1e-10;

/// The intervals at which a segment is sampled.
const ROUGH_INTERVALS: usize = 8;
const FINE_INTERVALS: usize = 32;
/// Steps of golden section, which find a smooth peak's value to about 14 digits.
const SUMMIT_STEPS: usize = 30;
/// A place must be worse than an earlier one by this share, so that rounding does not choose.
const CLEARLY_WORSE: f64 = 1e-12;

/// Stations within this share of the beam's length from a point count as that point.
const AT_A_POINT: f64 = 1e-6;

#[derive(Clone, Copy)]
enum Search {
    /// By a few samples, to compare many angles.
    Rough,
    /// By more samples, of which the best is refined.
    Exact,
}

impl Beam {
    /// The largest value of an effect, or what the spec lacks for it.
    pub fn largest(&self, block: BeamBlock, effect: Effect) -> Result<Worst, Reading> {
        self.check_inputs(block, effect)?;

        let mut worst = self.worst(effect);
        if self.is_unbent(block) {
            worst.value = 0.0;
        }
        Ok(worst)
    }

    /// The same, but only if it is known and above 0.
    pub fn largest_if_any(&self, block: BeamBlock, effect: Effect) -> Option<Worst> {
        let worst = self.largest(block, effect).ok()?;
        (worst.value > 0.0).then_some(worst)
    }

    /// The largest value of an effect just before and just after a station.
    pub fn largest_at(&self, block: BeamBlock, effect: Effect, at: f64) -> Result<f64, Reading> {
        let largest_anywhere = self.largest(block, effect)?.value;
        if largest_anywhere == 0.0 {
            return Ok(0.0);
        }

        let sides = self.sides_of(at, AT_A_POINT * block.length());
        let largest = self.max_over_cycle(|angle| {
            let bending = Bending::at(self, angle);
            peak(sides.iter().map(|&side| bending.resultant(effect, side)))
        });
        Ok(denoised(largest, largest_anywhere))
    }

    /// A stress needs the section moduli, and a deflection or a slope needs the stiffness.
    fn check_inputs(&self, block: BeamBlock, effect: Effect) -> Result<(), Reading> {
        let moduli = |section: &CrossSection| section.moduli.clone();
        match effect {
            Effect::Shear | Effect::Moment => Ok(()),
            Effect::Stress => self.sections.each(block, moduli).map(drop),
            Effect::Deflection | Effect::Slope => self.stiffness.clone().map(drop),
        }
    }

    /// The ends of segments that lie within a tolerance of a place.
    fn sides_of(&self, at: f64, tolerance: f64) -> Vec<Place> {
        let mut sides = Vec::new();
        for (segment, ends) in self.stations.windows(2).enumerate() {
            for end in ends.iter().filter(|&end| (end - at).abs() <= tolerance) {
                let offset = end - ends[0];
                sides.push(Place { segment, offset });
            }
        }
        sides
    }

    /// Whether the moments are only rounding, as where each load stands right on a support.
    fn is_unbent(&self, block: BeamBlock) -> bool {
        let mut largest_reaction = 0.0_f64;
        for case in &self.cases {
            let factor = case.factor.scale();
            let reactions = case.response.reactions.iter();
            let largest_in_case = peak(reactions.map(|reaction| reaction * factor));
            largest_reaction = largest_reaction.max(largest_in_case);
        }

        let scale = NOISE_OF_REACTIONS * largest_reaction * block.length();
        denoised(self.worst(Effect::Moment).value, scale) == 0.0
    }

    fn worst(&self, effect: Effect) -> Worst {
        *self.worst_by_effect[effect as usize].get_or_init(|| {
            let angle = self.worst_angle(effect);
            self.worst_at(effect, angle, Search::Exact)
        })
    }

    fn worst_angle(&self, effect: Effect) -> f64 {
        let Some(period) = self.period else {
            return 0.0;
        };

        let steps = (period / TAU * ANGLES_PER_TURN).max(FEWEST_ANGLES);
        let mut angles: Vec<f64> = spaced(0.0, period, steps as usize).collect();
        for case in &self.cases {
            for angle in case.factor.breaks(period) {
                angles.extend([angle - BEFORE_A_BREAK, angle]);
            }
        }
        angles.sort_by(f64::total_cmp);
        angles.dedup();

        let rough = |angle| self.worst_at(effect, angle, Search::Rough).value;
        let exact = |angle| self.worst_at(effect, angle, Search::Exact).value;
        highest(&angles, rough, exact).x
    }

    /// The worst place at one angle.
    fn worst_at(&self, effect: Effect, angle: f64, search: Search) -> Worst {
        let bending = Bending::at(self, angle);
        let in_segment = |segment: usize, sample: Sample| Worst {
            angle,
            place: Place {
                segment,
                offset: sample.x,
            },
            value: sample.y,
        };

        let mut worst = in_segment(0, Sample { x: 0.0, y: 0.0 });
        for (segment, width) in self.widths().enumerate() {
            let value_at = |offset| bending.resultant(effect, Place { segment, offset });
            for sample in peak_candidates(value_at, width, search) {
                // A NaN must come out, so that the output is rejected.
                if sample.y > worst.value * (1.0 + CLEARLY_WORSE) || sample.y.is_nan() {
                    worst = in_segment(segment, sample);
                }
            }
        }
        worst
    }
}

/// The highest sample of a function from 0 to `width`, and in an exact search the peak near it.
fn peak_candidates(
    value_at: impl Fn(f64) -> f64,
    width: f64,
    search: Search,
) -> impl Iterator<Item = Sample> {
    let intervals = match search {
        Search::Rough => ROUGH_INTERVALS,
        Search::Exact => FINE_INTERVALS,
    };
    let sample_at = |x| Sample { x, y: value_at(x) };
    let mut best = sample_at(0.0);
    for sample in spaced(0.0, width, intervals).skip(1).map(sample_at) {
        if sample.y > best.y {
            best = sample;
        }
    }

    let refined = match search {
        Search::Rough => None,
        Search::Exact => {
            let interval = width / intervals as f64;
            let low = (best.x - interval).max(0.0);
            let high = (best.x + interval).min(width);
            Some(summit(value_at, low, high, SUMMIT_STEPS))
        }
    };
    [best].into_iter().chain(refined)
}
