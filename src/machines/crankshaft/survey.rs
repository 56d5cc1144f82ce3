//! The extremes of every stress and of every bearing load over the cycle.

use std::f64::consts::TAU;

use super::loads::Model;
use super::spots::{Part, Sections, Spot};
use crate::machines::engine::Engine;
use crate::machines::fatigue::Mode;
use crate::numeric::{Extreme, peak, spaced};

/// One sample for every quarter of a degree.
const SAMPLES_PER_TURN: f64 = 1440.0;

/// Angles that are closer than this differ only by rounding, and are sampled once.
const SAME_ANGLE: f64 = 1e-10;

/// This far before a jump, the pressure has the value from which it jumps.
const JUST_BEFORE: f64 = 1e-9;

/// If the pressure changes by more than this share of its scale within `JUST_BEFORE`, it jumps.
const LEAST_JUMP: f64 = 1e-6;

/// Peaks within this share of each other are equal, so that rounding does not choose the later one.
const SAME_PEAK: f64 = 1e-12;

/// The least and the greatest value of the cycle.
#[derive(Debug, Clone, Copy)]
pub struct Range {
    pub low: Extreme,
    pub high: Extreme,
}

impl Range {
    const EMPTY: Self = Self {
        low: Extreme {
            angle: 0.0,
            value: f64::INFINITY,
        },
        high: Extreme {
            angle: 0.0,
            value: f64::NEG_INFINITY,
        },
    };

    /// Widens it to hold a value. Of equal peaks it keeps the one that it met first.
    fn include(&mut self, angle: f64, value: f64) {
        let noise = SAME_PEAK * value.abs();
        if value < self.low.value - noise {
            self.low = Extreme { angle, value };
        }
        if value > self.high.value + noise {
            self.high = Extreme { angle, value };
        }
    }

    pub fn width(self) -> f64 {
        self.high.value - self.low.value
    }
}

/// The stresses at one spot.
pub struct Check {
    pub spot: Spot,
    /// Absent if the spot is not bent.
    pub bending: Option<Range>,
    pub torsion: Range,
}

impl Check {
    /// The range of the stress in each mode that is checked, with bending first.
    pub fn ranges(&self) -> impl Iterator<Item = (Mode, Range)> + use<> {
        let bending = self.bending.map(|range| (Mode::Bending, range));
        bending.into_iter().chain([(Mode::Torsion, self.torsion)])
    }
}

pub struct Survey {
    pub sections: Sections,
    /// In the order of [`Spot::all`].
    pub checks: Vec<Check>,
    /// For each main journal, the largest load on its bearing.
    pub bearing_peaks: Vec<Extreme>,
}

impl Survey {
    pub fn of(model: &Model, are_mains_bent: bool) -> Self {
        let sections = Sections::of(&model.shape);
        let unchecked = |spot: Spot| Check {
            spot,
            bending: spot.is_bent().then_some(Range::EMPTY),
            torsion: Range::EMPTY,
        };
        let spots = Spot::all(model.throw_count(), are_mains_bent);
        let mut checks: Vec<Check> = spots.into_iter().map(unchecked).collect();
        let mut bearings = vec![Range::EMPTY; model.throw_count() + 1];

        for angle in sampled_angles(model.engine) {
            let throws = model.at(angle);
            for check in &mut checks {
                let stresses = sections.stresses_at(check.spot, &throws);
                if let Some(bending) = &mut check.bending {
                    bending.include(angle, stresses.bending);
                }
                check.torsion.include(angle, stresses.torsion);
            }
            for (journal, bearing) in bearings.iter_mut().enumerate() {
                bearing.include(angle, model.bearing_load(&throws, journal));
            }
        }

        Self {
            sections,
            checks,
            bearing_peaks: bearings.iter().map(|range| range.high).collect(),
        }
    }

    pub fn checks_of(&self, part: Part) -> impl Iterator<Item = &Check> {
        self.checks
            .iter()
            .filter(move |check| check.spot.part() == part)
    }

    /// The torque that gives this shear stress in a part.
    pub fn torque_for(&self, part: Part, stress: f64) -> f64 {
        stress * self.sections.moduli[part].torsion
    }

    /// The largest range of the torque in any part of one sort.
    pub fn torque_range(&self, part: Part) -> f64 {
        let checks = self.checks_of(part);
        peak(checks.map(|check| self.torque_for(part, check.torsion.width())))
    }

    pub fn bearing_loads(&self) -> impl Iterator<Item = f64> {
        self.bearing_peaks.iter().map(|peak| peak.value)
    }
}

/// An even grid, and each corner of the pressure in each cylinder, since a peak may lie there.
fn sampled_angles(engine: &Engine) -> Vec<f64> {
    let period = engine.period;
    let pressure = &engine.cylinder.overpressure;

    let steps = (period / TAU * SAMPLES_PER_TURN).round() as usize;
    let mut angles: Vec<f64> = spaced(0.0, period, steps).collect();
    angles.extend(
        engine
            .breaks_of(pressure)
            .map(|angle| angle.rem_euclid(period)),
    );
    angles.sort_by(f64::total_cmp);
    angles.dedup_by(|angle, before| *angle - *before < SAME_ANGLE);

    // A jump has two sides, and so far only the later one is sampled.
    for corner in pressure.breaks(period) {
        let change = pressure.at(corner) - pressure.at(corner - JUST_BEFORE);
        if change.abs() > LEAST_JUMP * pressure.scale() {
            let just_before = |delay: f64| (corner + delay - JUST_BEFORE).rem_euclid(period);
            angles.extend(engine.firing_angles().map(just_before));
        }
    }
    angles
}
