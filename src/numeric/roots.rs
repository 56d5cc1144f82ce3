//! Roots and peaks of a function of one variable.
//!
//! A root is found by regula falsi: the chord between two points of opposite sign crosses 0 near
//! the root, and the point there replaces the end of its own sign. On a curved function one end
//! would stay for ever, so its value is scaled down each time that it does (Anderson and Björck).
//! Where that is slow too, as at a jump, the bracket is halved.
//!
//! A peak is found by golden section, which needs no slopes and so copes with kinks.

use std::convert::Infallible;

/// More than the 2100 or so halvings that lead from the widest bracket to neighbouring floats.
const MOST_STEPS: usize = 2200;
/// A bracket that this many steps have not halved is bisected.
const STEPS_TO_HALVE: usize = 3;

/// The smaller part of the golden section, (3 − √5) / 2.
const GOLDEN: f64 = 0.381_966_011_250_105_1;

/// How many of a function's sampled peaks are refined. The highest sample may be on the wrong one.
const PEAKS_REFINED: usize = 4;
/// A sampled peak that is lower than the highest by this share is taken to be lower in truth.
const CONTENDING: f64 = 0.1;
/// Steps of golden section for each peak. They narrow its place about 6000 times.
const PEAK_STEPS: usize = 18;
/// A peak must be higher than an earlier one by this share, so that rounding does not choose.
const CLEARLY_HIGHER: f64 = 1e-11;

/// A point of a function.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    pub x: f64,
    pub y: f64,
}

/// Two points between which a function changes its sign.
struct Bracket {
    ends: [Sample; 2],
    /// The heights between which the chord is drawn: the ends' values, or less.
    heights: [f64; 2],
    last_moved: Option<usize>,
}

impl Bracket {
    fn new(a: Sample, b: Sample) -> Self {
        Self {
            ends: [a, b],
            heights: [a.y, b.y],
            last_moved: None,
        }
    }

    /// Where the chord crosses 0.
    fn crossing(&self) -> f64 {
        let [a, b] = self.ends;
        let [height_a, height_b] = self.heights;
        a.x + (b.x - a.x) * (height_a / (height_a - height_b))
    }

    /// Puts a point in place of the end that has its sign.
    fn move_end_to(&mut self, point: Sample) {
        let has_sign_of_first = (point.y < 0.0) == (self.ends[0].y < 0.0);
        let (moved, kept) = if has_sign_of_first { (0, 1) } else { (1, 0) };

        // Lowering an end that stays again draws the next crossing toward it.
        if self.last_moved == Some(moved) {
            let progress = 1.0 - point.y / self.ends[moved].y;
            self.heights[kept] *= if progress > 0.0 { progress } else { 0.5 };
        }

        self.ends[moved] = point;
        self.heights[moved] = point.y;
        self.last_moved = Some(moved);
    }
}

/// Narrows a change of sign to neighbouring floats, and returns the ends on the sides of `a` and of
/// `b`. With both, the caller can choose the safe one or tell a root from a jump.
///
/// It stops early where the function fails.
pub fn narrow<E>(
    mut function: impl FnMut(f64) -> Result<f64, E>,
    a: Sample,
    b: Sample,
) -> Result<(Sample, Sample), E> {
    let mut bracket = Bracket::new(a, b);
    let mut earlier_width = f64::INFINITY;
    for step in 1..=MOST_STEPS {
        if let Some(&root) = bracket.ends.iter().find(|end| end.y == 0.0) {
            return Ok((root, root));
        }

        let [a, b] = bracket.ends;
        let low = a.x.min(b.x);
        let high = a.x.max(b.x);
        let width = high - low;
        let middle = low + width / 2.0;
        let has_no_float_inside = middle <= low || middle >= high;
        if has_no_float_inside {
            break;
        }

        let mut is_slow = false;
        if step.is_multiple_of(STEPS_TO_HALVE) {
            is_slow = width > earlier_width / 2.0;
            earlier_width = width;
        }

        let crossing = bracket.crossing();
        let x = if is_slow || !crossing.is_finite() {
            middle
        } else {
            crossing.clamp(low.next_up(), high.next_down())
        };
        bracket.move_end_to(Sample { x, y: function(x)? });
    }
    Ok(bracket.ends.into())
}

/// The root of a function whose sign differs at `a` and `b`, taken on the side of `b`.
pub fn root(mut function: impl FnMut(f64) -> f64, a: f64, b: f64) -> f64 {
    let [a, b] = [a, b].map(|x| Sample { x, y: function(x) });
    root_between(function, a, b)
}

/// As [`root`], with the values at the ends known.
pub fn root_between(mut function: impl FnMut(f64) -> f64, a: Sample, b: Sample) -> f64 {
    let Ok((_, on_side_of_b)) = narrow(|x| Ok::<_, Infallible>(function(x)), a, b);
    on_side_of_b.x
}

/// The highest point between `low` and `high` of a function with one peak there.
pub fn summit(
    mut function: impl FnMut(f64) -> f64,
    mut low: f64,
    mut high: f64,
    steps: usize,
) -> Sample {
    let mut sample = |x| Sample { x, y: function(x) };
    let mut left = sample(low + GOLDEN * (high - low));
    let mut right = sample(high - GOLDEN * (high - low));

    // The peak cannot lie past the lower of the two inner points. The higher one divides what
    // remains in the golden section again, so each step needs only one new point.
    for _ in 0..steps {
        if left.y >= right.y {
            high = right.x;
            right = left;
            left = sample(low + GOLDEN * (high - low));
        } else {
            low = left.x;
            left = right;
            right = sample(high - GOLDEN * (high - low));
        }
    }
    if left.y >= right.y { left } else { right }
}

/// The highest point of a function with many peaks, given rising places close enough to show each.
///
/// `rough` may be a cheaper form of `exact`. The few best of its peaks are refined.
pub fn highest(
    places: &[f64],
    rough: impl FnMut(f64) -> f64,
    exact: impl FnMut(f64) -> f64,
) -> Sample {
    let values: Vec<f64> = places.iter().copied().map(rough).collect();
    highest_among(places, &values, exact)
}

/// As [`highest`], with the rough values at the places known.
pub fn highest_among(places: &[f64], values: &[f64], mut exact: impl FnMut(f64) -> f64) -> Sample {
    let peaks = peaks_from_the_top(&values[..places.len()]);
    let Some(&top) = peaks.first() else {
        // Only NaNs leave a function without a peak.
        return Sample {
            x: places[0],
            y: f64::NAN,
        };
    };
    let floor = values[top] - CONTENDING * values[top].abs();
    let best_peaks = peaks.into_iter().take(PEAKS_REFINED);

    let mut best = Sample {
        x: places[0],
        y: f64::NEG_INFINITY,
    };
    for peak in best_peaks.filter(|&peak| values[peak] >= floor) {
        // Golden section only comes near a peak that lies right on its place, as at a jump.
        let on_place = Sample {
            x: places[peak],
            y: exact(places[peak]),
        };
        let (before, after) = neighbours(peak, places.len());
        let refined = summit(&mut exact, places[before], places[after], PEAK_STEPS);

        for sample in [on_place, refined] {
            if sample.y - best.y > CLEARLY_HIGHER * sample.y.abs() {
                best = sample;
            }
        }
    }
    best
}

/// The indices of the values that no neighbour exceeds, the highest first.
fn peaks_from_the_top(values: &[f64]) -> Vec<usize> {
    let is_peak = |&index: &usize| {
        let (before, after) = neighbours(index, values.len());
        values[index] >= values[before].max(values[after])
    };
    let mut peaks: Vec<usize> = (0..values.len()).filter(is_peak).collect();

    // With fewer digits, the first of two equal peaks stays first, whatever the rounding.
    peaks.sort_by(|&a, &b| (values[b] as f32).total_cmp(&(values[a] as f32)));
    peaks
}

/// The indices before and after `index`, among `count`. An end is its own missing neighbour.
pub(super) fn neighbours(index: usize, count: usize) -> (usize, usize) {
    (index.saturating_sub(1), (index + 1).min(count - 1))
}
