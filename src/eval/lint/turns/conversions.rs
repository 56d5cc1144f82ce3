//! Tells a number that converts units from the same number as a ratio or a count.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::factor::Factor;
use super::formula::Formula;
use super::handbook::{
    Conversion, DEGREES_A_SECOND, FULL_TURN, HALF_MINUTE, HALF_TURN, INCHES_IN_A_FOOT, MINUTE,
    OF_DEGREES, OF_ENGINES, OF_OTHER_QUANTITIES, OF_PUMPS, OF_SPEEDS, SCALES, SEVEN_PI,
    SQUARED_MINUTES, TWO_MINUTES,
};
use super::role::Role;
use crate::units::Count;
use crate::units::measure::{STRESS, TIME, TORQUE, VELOCITY, VOLUME};

/// The numbers of teeth that a wheel is likely to have.
const LIKELY_TEETH: RangeInclusive<f64> = 5.0..=300.0;

/// A scale above this is unlikely to be a count or a ratio, as 12 and 75 may well be.
const LARGEST_AMBIGUOUS_SCALE: f64 = 100.0;

impl Formula<'_> {
    /// The conversions in a formula with a speed. The sign is 0 if the speed is only the result.
    pub fn conversions(&self, sign: f64) -> Vec<Conversion> {
        // Beside a speed that stays one, most numbers are ratios: `n / 19.1`, but `d * n / 19.1`.
        let stays_a_speed = self.dimension().is_rate() && sign != 0.0;
        let has_pi = self.pi_power() != 0.0;

        let mut likely = OF_SPEEDS.to_vec();
        if !stays_a_speed {
            likely.extend(OF_OTHER_QUANTITIES);
        }
        for minutes in [MINUTE, HALF_MINUTE, TWO_MINUTES] {
            if !self.is_in_a_gear_ratio(minutes) && (has_pi || self.converts_minutes(minutes, sign))
            {
                likely.push(minutes);
            }
        }
        // `900 * W / (pi^2 * n^2)`
        if has_pi && self.speed_power().abs() == 2.0 {
            likely.extend(SQUARED_MINUTES);
        }
        // `p * V * n / 1200`
        if self.sweeps_a_volume(sign) {
            likely.extend(OF_ENGINES);
        }
        // `30 deg / (6 * n)`
        if self.is_the_time_of_some_degrees() && self.power_of_conversion(DEGREES_A_SECOND) < 0.0 {
            likely.push(DEGREES_A_SECOND);
        }
        // `22 / 7 * d * n`
        if !stays_a_speed && self.power_of_constant(7.0) * self.power_of_conversion(SEVEN_PI) < 0.0
        {
            likely.push(SEVEN_PI);
        }
        // `360 * n * t`
        if self.dimension().is_angle() && self.power_of_conversion(FULL_TURN) * sign > 0.0 {
            likely.push(FULL_TURN);
        }

        likely.retain(|&conversion| self.holds(conversion));
        likely.extend(self.conversion_of_a_pump());
        likely
    }

    /// The number in the torque of a pump, which needs no speed: `V * p / 62.8`.
    pub fn conversion_of_a_pump(&self) -> Option<Conversion> {
        let is_a_pump = self.gives(TORQUE) && self.has(STRESS) && self.has(VOLUME);
        if !is_a_pump {
            return None;
        }
        OF_PUMPS
            .into_iter()
            .find(|&conversion| self.holds(conversion) && self.pi_power_with(&[conversion]) == -1.0)
    }

    /// The number that converts between degrees and radians: `57.3 * d / L`, `phi * pi / 180`.
    pub fn conversion_of_degrees(&self, sign: f64) -> Option<Conversion> {
        if let Some(conversion) = OF_DEGREES.into_iter().find(|&known| self.holds(known)) {
            return Some(conversion);
        }

        // 180 and 360 convert if they stand against a π, or if they take the angle's share of a
        // turn, as in `L * phi / 360`.
        [HALF_TURN, FULL_TURN].into_iter().find(|&degrees| {
            let power = self.power_of_conversion(degrees);
            let stands_against_pi = power * self.pi_power() < 0.0;
            let takes_a_share = power * sign < 0.0 && !self.dimension().has_angle();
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
                scale == INCHES_IN_A_FOOT && has_inches && self.power_of_conversion(scale) < 0.0;
            let is_likely = has_pi || makes_feet || scale.number > LARGEST_AMBIGUOUS_SCALE;
            if is_likely && self.holds(scale) {
                conversions.push(scale);
            }
        }
        conversions
    }

    pub fn power_of_conversion(&self, conversion: Conversion) -> f64 {
        self.power_of_constant(conversion.number)
    }

    fn holds(&self, conversion: Conversion) -> bool {
        self.power_of_conversion(conversion) != 0.0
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
    fn converts_minutes(&self, minutes: Conversion, sign: f64) -> bool {
        if sign == 0.0 {
            return minutes == MINUTE;
        }
        let is_in_rpm = self.counts(Count::Revolutions);
        let divides_the_speed = self.power_of_conversion(minutes) * sign < 0.0;

        // To give another speed, turns a minute are divided by 60, and cycles a second or radians
        // are multiplied. So in `n * 60 / z` it is a count of teeth.
        if self.dimension().is_rate() && divides_the_speed != is_in_rpm {
            return false;
        }
        // A module times the teeth, halved, is a radius: `3 mm * 30 * n / 2`.
        if sign > 0.0 && !divides_the_speed && self.gives(VELOCITY) && self.is_halved(sign) {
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
            self.counts(Count::Cycles) || self.changes_unit() || self.sweeps_a_volume(sign)
        }
    }

    /// Whether a count of teeth stands on the other side of the line, as in `n * 20 / 60`.
    fn is_in_a_gear_ratio(&self, conversion: Conversion) -> bool {
        let own_power = self.power_of_conversion(conversion);
        let is_the_other_wheel = |factor: &Factor| {
            let is_written_here = factor.role == Role::Literal && !factor.is_rooted;
            let is_teeth = factor.is_whole() && LIKELY_TEETH.contains(&factor.quantity.value);
            is_written_here && is_teeth && factor.power * own_power < 0.0
        };
        let only_gears_the_speed =
            self.dimension().is_rate() || self.dimension().is_angle() || self.has_radius();
        self.factors().any(is_the_other_wheel) && only_gears_the_speed && !self.changes_unit()
    }
}
