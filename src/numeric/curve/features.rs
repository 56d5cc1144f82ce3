//! Where a curve has breaks and narrow features, for whatever samples a function that reads it.

use super::Curve;
use crate::numeric::scan::{PIECES_PER_SAMPLE, WIDE};

/// A stretch may exceed a whole count of periods by this share of a period through rounding alone.
const ROUNDING: f64 = 1e-9;
/// The periods from 0 that are counted, so that a count of breaks cannot overflow.
const MOST_CYCLES: f64 = 1e9;

impl Curve {
    /// The angles between 0 and `stretch` at which it may jump or kink.
    pub fn breaks(&self, stretch: f64) -> impl Iterator<Item = f64> {
        let breaks = &self.data.breaks;
        let period = self.period();

        // Without breaks, there is no need to walk through the periods.
        let cycles = if breaks.is_empty() {
            0
        } else {
            (stretch / period - ROUNDING).ceil() as usize
        };

        let origins = (0..cycles).map(move |cycle| cycle as f64 * period);
        let repeated = origins.flat_map(|origin| breaks.iter().map(move |angle| angle + origin));
        repeated.filter(move |&angle| angle < stretch)
    }

    /// The breaks in one period.
    pub fn break_count(&self) -> usize {
        self.data.breaks.len()
    }

    /// How many breaks lie between 0 and an angle, the last one before it, and the first one after
    /// it. Nothing, if the curve has no breaks.
    pub fn breaks_around(&self, angle: f64) -> Option<(i64, f64, f64)> {
        let breaks = &self.data.breaks;
        if breaks.is_empty() {
            return None;
        }
        let per_cycle = i64::try_from(breaks.len()).ok()?;
        let period = self.period();

        let cycles = (angle / period).floor().clamp(-MOST_CYCLES, MOST_CYCLES);
        let rest = angle - cycles * period;
        let passed_in_rest = breaks.partition_point(|&at| at <= rest);
        let passed = cycles as i64 * per_cycle + passed_in_rest as i64;

        // The breaks are numbered on through all periods, and backward from 0.
        let angle_of = |number: i64| {
            let cycle = number.div_euclid(per_cycle);
            breaks[number.rem_euclid(per_cycle) as usize] + cycle as f64 * period
        };
        Some((passed, angle_of(passed - 1), angle_of(passed)))
    }

    /// How many pieces start between 0 and an angle.
    pub fn pieces_before(&self, angle: f64) -> f64 {
        let cycles = (angle / self.period()).floor();
        let rest = angle - cycles * self.period();
        let passed_in_rest = self.data.knots.partition_point(|&knot| knot <= rest);
        cycles * self.piece_count() as f64 + passed_in_rest as f64
    }

    /// Angles up to `stretch` at which its pieces are so narrow that an even sampling could miss
    /// what they hold.
    pub fn narrow_places(&self, stretch: f64) -> impl Iterator<Item = f64> {
        let runs = self.data.knots.chunks_exact(PIECES_PER_SAMPLE);
        let narrow_runs = runs.filter(|run| run[PIECES_PER_SAMPLE - 1] - run[0] < 2.0 * WIDE);
        let middles = narrow_runs.map(|run| run[PIECES_PER_SAMPLE / 2]);

        let period = self.period();
        middles.flat_map(move |middle| {
            let in_each_cycle = (0..).map(move |cycle| middle + f64::from(cycle) * period);
            in_each_cycle.take_while(move |&angle| angle < stretch)
        })
    }
}
