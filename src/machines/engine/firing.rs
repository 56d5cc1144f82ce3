//! The firing angles that a crankshaft allows, and the most even choice among them.

use std::f64::consts::TAU;

/// Angles closer than this are the same, since a spec gives 720° / 7 to a few digits.
const SAME_ANGLE: f64 = 2e-3;

/// An angle, or a difference of sums of squared angles, below this is only rounding.
const ROUNDING: f64 = 1e-9;

/// The angle brought into `0..period`. One just short of a full period counts as 0.
pub fn wrapped(angle: f64, period: f64) -> f64 {
    let angle = angle.rem_euclid(period);
    if period - angle < SAME_ANGLE || angle < ROUNDING {
        0.0
    } else {
        angle
    }
}

pub fn is_at_tdc(angle: f64, tdc: f64) -> bool {
    libm::remainder(angle - tdc, TAU).abs() < SAME_ANGLE
}

/// A cylinder in the firing order. Its angles count from the firing of the first.
#[derive(Clone, Copy)]
pub struct Slot {
    /// Its top dead centre in the first turn.
    pub tdc: f64,
    /// Its firing angle, if the spec gives that.
    pub stated: Option<f64>,
}

impl Slot {
    /// The angles at which it may fire.
    fn choices(self, period: f64) -> Vec<f64> {
        if let Some(angle) = self.stated {
            return vec![angle];
        }
        let mut tdcs = vec![self.tdc, self.tdc + TAU];
        tdcs.retain(|&angle| angle < period - SAME_ANGLE);
        tdcs
    }

    /// How soon it may follow the cylinder before it. With a stated angle it may fire together with
    /// that one, give or take `SAME_ANGLE`. Otherwise it must fire later.
    fn least_interval(self) -> f64 {
        if self.stated.is_some() {
            -SAME_ANGLE
        } else {
            SAME_ANGLE
        }
    }
}

/// Firing angles for the first few cylinders of the order.
struct Sequence {
    angles: Vec<f64>,
    /// The sum of the squares of its intervals, which is least when they are equal.
    unevenness: f64,
}

/// A cylinder of the order has no top dead centre left after those before it have fired.
pub struct NoTdcLeft {
    /// Its place in the order, from 0.
    pub place: usize,
}

/// The firing angles that keep the order and have the most even intervals.
pub fn most_even(order: &[Slot], period: f64) -> Result<Vec<f64>, NoTdcLeft> {
    // For each choice of the latest cylinder, only the best sequence that leads to it is kept.
    let mut sequences = vec![Sequence {
        angles: vec![0.0],
        unevenness: 0.0,
    }];
    for (place, slot) in order.iter().enumerate().skip(1) {
        let choices = slot.choices(period).into_iter();
        sequences = choices
            .filter_map(|angle| best_ending_at(&sequences, angle, slot.least_interval()))
            .collect();
        if sequences.is_empty() {
            return Err(NoTdcLeft { place });
        }
    }

    // The last interval ends where the first cylinder fires again.
    let Some(mut cycle) = best_ending_at(&sequences, period, 0.0) else {
        return Err(NoTdcLeft { place: 0 });
    };
    cycle.angles.pop();
    Ok(cycle.angles)
}

/// The most even way to go on from one of the sequences to `angle`. Of equal ones, it is the first.
fn best_ending_at(sequences: &[Sequence], angle: f64, least_interval: f64) -> Option<Sequence> {
    let mut best: Option<Sequence> = None;
    for sequence in sequences {
        let interval = angle - sequence.angles.last()?;
        let unevenness = sequence.unevenness + interval * interval;
        let is_better = best
            .as_ref()
            .is_none_or(|best| unevenness < best.unevenness - ROUNDING);

        if interval >= least_interval && is_better {
            let angles = [&sequence.angles[..], &[angle]].concat();
            best = Some(Sequence { angles, unevenness });
        }
    }
    best
}
