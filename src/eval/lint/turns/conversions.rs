//! Tells a number that converts units from the same number as a ratio or a count.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::factor::Factor;
use super::formula::Formula;
use super::handbook::{
    Conversion, DEGREES_A_SECOND, FULL_TURN, HALF_MINUTE, HALF_TURN, INCHES_IN_A_FOOT, MINUTE,
    OF_DEGREES, OF_ENGINES, OF_OTHER_QUANTITIES, OF_PUMPS, OF_SPEEDS, SCALES, SQUARED_MINUTES,
    TWENTY_TWO, TWO_MINUTES,
};
use super::side::{Side, on_opposite_sides};
use crate::units::Count;
use crate::units::measure::{STRESS, TIME, TORQUE, VELOCITY, VOLUME};

/// The numbers of teeth that a wheel is likely to have.
const LIKELY_TEETH: RangeInclusive<f64> = 5.0..=300.0;

/// A scale above this is unlikely to be a count or a ratio, as 12 and 75 may well be.
const LARGEST_AMBIGUOUS_SCALE: f64 = 100.0;

impl Formula<'_> {
    /// The conversions in a formula whose speed stands on this side of the line. Without a side,
    /// the speed is no factor but the result.
    pub fn conversions(&self, speed_side: Option<Side>) -> Vec<Conversion> {
        // Beside a speed that stays one, most numbers are ratios: 19.1 is a ratio in `n / 19.1`,
        // but converts in `d * n / 19.1`.
        let stays_a_speed = self.dimension().is_rate() && speed_side.is_some();
        let has_pi = self.pi_power() != 0.0;

        // The numbers that would convert units, if a formula of this kind contained them.
        let mut candidates = OF_SPEEDS.to_vec();
        if !stays_a_speed {
            candidates.extend(OF_OTHER_QUANTITIES);
        }
        for minutes in [MINUTE, HALF_MINUTE, TWO_MINUTES] {
            let may_convert = has_pi || self.converts_minutes(minutes, speed_side);
            if may_convert && !self.is_in_a_gear_ratio(minutes) {
                candidates.push(minutes);
            }
        }
        // `900 * W / (pi^2 * n^2)`
        if has_pi && self.speed_power().abs() == 2.0 {
            candidates.extend(SQUARED_MINUTES);
        }
        // `p * V * n / 1200`
        if speed_side.is_some_and(|side| self.sweeps_a_volume(side)) {
            candidates.extend(OF_ENGINES);
        }
        // `30 deg / (6 * n)`
        if self.is_the_time_of_some_degrees() && self.has_on(Side::Below, DEGREES_A_SECOND) {
            candidates.push(DEGREES_A_SECOND);
        }
        // `22 / 7 * d * n`
        if !stays_a_speed && self.has_twenty_two_sevenths() {
            candidates.push(TWENTY_TWO);
        }
        // `360 * n * t`
        let has_360_beside_speed = speed_side.is_some_and(|side| self.has_on(side, FULL_TURN));
        if self.dimension().is_angle() && has_360_beside_speed {
            candidates.push(FULL_TURN);
        }

        candidates.retain(|&conversion| self.contains(conversion));
        candidates.extend(self.conversion_of_a_pump());
        candidates
    }

    /// The number in the torque of a pump, which needs no speed: `V * p / 62.8`.
    pub fn conversion_of_a_pump(&self) -> Option<Conversion> {
        let is_a_pump = self.gives(TORQUE) && self.has(STRESS) && self.has(VOLUME);
        if !is_a_pump {
            return None;
        }
        OF_PUMPS.into_iter().find(|&conversion| {
            self.contains(conversion) && self.pi_power_with(&[conversion]) == -1.0
        })
    }

    /// The number that converts between degrees and radians: `57.3 * d / L`, `phi * pi / 180`.
    /// Without a side, the angle is no factor but the result.
    pub fn conversion_of_degrees(&self, angle_side: Option<Side>) -> Option<Conversion> {
        if let Some(conversion) = OF_DEGREES.into_iter().find(|&known| self.contains(known)) {
            return Some(conversion);
        }

        // 180 and 360 convert if they stand against a π, or if they take the angle's share of a
        // turn, as in `L * phi / 360`.
        [HALF_TURN, FULL_TURN].into_iter().find(|&degrees| {
            let power = self.power_of_conversion(degrees);
            let stands_against_pi = on_opposite_sides(power, self.pi_power());
            let divides_the_angle = angle_side.is_some_and(|side| side.opposite().has(power));
            let takes_a_share = divides_the_angle && !self.dimension().has_angle();
            stands_against_pi || (takes_a_share && !self.is_in_a_gear_ratio(degrees))
        })
    }

    /// These conversions and the scales, such as the 1000 of `pi * d * n / 1000`. A scale counts
    /// only in a formula that is known to be a handbook's.
    pub fn with_scales(&self, mut conversions: Vec<Conversion>) -> Vec<Conversion> {
        let has_pi = self.pi_power_with(&conversions) != 0.0;
        let has_inches = self.factors().any(|factor| factor.is_written_in("in"));
        for scale in SCALES {
            let makes_feet =
                scale == INCHES_IN_A_FOOT && has_inches && self.has_on(Side::Below, scale);
            let is_likely = has_pi || makes_feet || scale.number > LARGEST_AMBIGUOUS_SCALE;
            if is_likely && self.contains(scale) {
                conversions.push(scale);
            }
        }
        conversions
    }

    fn contains(&self, conversion: Conversion) -> bool {
        self.power_of_conversion(conversion) != 0.0
    }

    fn has_on(&self, side: Side, conversion: Conversion) -> bool {
        side.has(self.power_of_conversion(conversion))
    }

    fn has_twenty_two_sevenths(&self) -> bool {
        let is_seven = |factor: &Factor| factor.is_plain_literal() && factor.quantity.value == 7.0;
        on_opposite_sides(
            self.power_of_conversion(TWENTY_TWO),
            self.power_of(is_seven),
        )
    }

    /// Whether it is the time that a speed in rpm takes for an angle that is no whole turn. Whole
    /// turns are shared among cylinders, so in `720 deg / (6 * n)` the 6 is a count.
    fn is_the_time_of_some_degrees(&self) -> bool {
        let is_part_of_a_turn = |factor: &Factor| {
            factor.quantity.dimension.is_angle() && factor.quantity.value % TAU != 0.0
        };
        self.gives(TIME) && self.counts(Count::Revolutions) && self.factors().any(is_part_of_a_turn)
    }

    /// Whether 30, 60 or 120 stands for minutes, where there is no π to show it.
    fn converts_minutes(&self, minutes: Conversion, speed_side: Option<Side>) -> bool {
        let Some(side) = speed_side else {
            return minutes == MINUTE;
        };
        let is_in_rpm = self.counts(Count::Revolutions);
        let divides_the_speed = self.has_on(side.opposite(), minutes);

        // From one unit of speed to another, a handbook divides rpm by 60, and multiplies hertz
        // or rad/s by it. A 60 that goes the other way is a count of teeth, as in `n * 60 / z`.
        if self.dimension().is_rate() && divides_the_speed != is_in_rpm {
            return false;
        }
        // A module times the teeth, halved, is a radius: `3 mm * 30 * n / 2`.
        let multiplies_the_speed = side == Side::Above && !divides_the_speed;
        if multiplies_the_speed && self.gives(VELOCITY) && self.is_halved(side) {
            return false;
        }

        if minutes == MINUTE {
            true
        } else if minutes == HALF_MINUTE {
            // The mean speed of a piston: `stroke * n / 30`.
            self.gives(VELOCITY) && is_in_rpm && !self.has_radius()
        } else if self.dimension().is_angle() {
            // The cycles of a four-stroke: `n * t / 120`.
            divides_the_speed && is_in_rpm
        } else {
            // The synchronous speed of a motor, `120 * f / 4`, or the firing rate or the power of a
            // four-stroke, `4 * n / 120 -> Hz` and `p * V * n / 120`.
            self.counts(Count::Cycles) || self.changes_unit() || self.sweeps_a_volume(side)
        }
    }

    /// Whether a count of teeth stands on the other side of the line, as in `n * 20 / 60`.
    fn is_in_a_gear_ratio(&self, conversion: Conversion) -> bool {
        let own_power = self.power_of_conversion(conversion);
        let is_the_other_wheel = |factor: &Factor| {
            let is_teeth = factor.is_whole() && LIKELY_TEETH.contains(&factor.quantity.value);
            factor.is_plain_literal() && is_teeth && on_opposite_sides(factor.power, own_power)
        };
        let only_gears_the_speed =
            self.dimension().is_rate() || self.dimension().is_angle() || self.has_radius();
        self.factors().any(is_the_other_wheel) && only_gears_the_speed && !self.changes_unit()
    }
}
