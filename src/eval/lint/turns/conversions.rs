//! The numbers with which a handbook's formula converts units, and which have no place where units convert themselves.

use super::factor::{Factor, sweeps_a_volume};
use super::formula::Formula;
use super::role::Role;
use crate::units::Count;
use crate::units::measure::{STRESS, TIME, TORQUE, VELOCITY, VOLUME};

#[derive(Debug, Clone, Copy)]
pub struct Conversion {
    pub number: f64,
    /// Without the minutes and the millimetres, it is this multiple of a power of π.
    pub rest: f64,
    pub pi_power: f64,
}

const fn conversion(number: f64, rest: f64, pi_power: f64) -> Conversion {
    Conversion {
        number,
        rest,
        pi_power,
    }
}

const fn per_turn(number: f64) -> Conversion {
    conversion(number, 0.5, -1.0)
}

/// Between rpm, hertz and rad/s.
const OF_SPEEDS: &[Conversion] = &[
    per_turn(9.549),
    per_turn(0.1592),
    conversion(0.1047, 2.0, 1.0),
];

/// Beside a speed that stays one, these would be ratios.
const OF_OTHER_QUANTITIES: &[Conversion] = &[
    // Between a power and its torque, in watts, kilowatts and horsepower.
    per_turn(974.0),
    per_turn(716.2),
    per_turn(5252.0),
    per_turn(7024.0),
    per_turn(7121.0),
    per_turn(9549.0),
    per_turn(63_025.0),
    per_turn(71_620.0),
    per_turn(97_400.0),
    per_turn(9.549e6),
    conversion(1.047e-4, 2.0, 1.0),
    // Between a diameter and its rim speed or rim force.
    conversion(5.236e-5, 1.0, 1.0),
    conversion(0.05236, 1.0, 1.0),
    conversion(0.2618, 1.0, 1.0),
    conversion(3.82, 1.0, -1.0),
    conversion(19.1, 1.0, -1.0),
    conversion(318.3, 1.0, -1.0),
    conversion(19_099.0, 1.0, -1.0),
    conversion(126_050.0, 1.0, -1.0),
    conversion(1.91e7, 1.0, -1.0),
    // Beside the square of a speed.
    conversion(0.005483, 2.0, 2.0),
    conversion(0.01097, 4.0, 2.0),
    conversion(91.19, 0.25, -2.0),
    conversion(182.4, 0.5, -2.0),
    // Minutes together with millimetres, bars or a million turns.
    conversion(60_000.0, 1.0, 0.0),
    conversion(600_000.0, 1.0, 0.0),
    conversion(16_667.0, 1e6, 0.0),
];

/// The seconds in a minute, and their kin. Each may as well be a count of teeth or a ratio.
const MINUTE: Conversion = conversion(60.0, 1.0, 0.0);
const HALF_MINUTE: Conversion = conversion(30.0, 0.5, 0.0);
const TWO_MINUTES: Conversion = conversion(120.0, 2.0, 0.0);
const SQUARED_MINUTES: [Conversion; 2] =
    [conversion(900.0, 0.25, 0.0), conversion(3600.0, 1.0, 0.0)];
/// From bars and litres to kilowatts, for two strokes and for four.
const OF_ENGINES: [Conversion; 2] = [conversion(600.0, 1.0, 0.0), conversion(1200.0, 2.0, 0.0)];
/// From bars and cubic centimetres to the torque of a pump: 20 beside a π, or 20π.
const OF_PUMPS: [Conversion; 2] = [conversion(20.0, 2.0, 0.0), conversion(62.83, 2.0, 1.0)];
/// From turns a minute to degrees a second.
const DEGREES_A_SECOND: Conversion = conversion(6.0, 1.0, 0.0);
/// As in 22/7.
const SEVEN_PI: Conversion = conversion(22.0, 7.0, 1.0);

/// Numbers that convert lengths, volumes and powers. They count as such only in a formula that is a handbook's anyway.
const INCHES_IN_A_FOOT: f64 = 12.0;
const SCALES: [f64; 6] = [INCHES_IN_A_FOOT, 75.0, 231.0, 1000.0, 4500.0, 33_000.0];

const HALF_TURN: Conversion = conversion(180.0, 1.0, 1.0);
const FULL_TURN: Conversion = conversion(360.0, 2.0, 1.0);
const OF_DEGREES: [Conversion; 2] = [conversion(57.3, 1.0, 0.0), conversion(0.01745, 1.0, 0.0)];

impl Formula<'_> {
    /// Those in a formula with a speed. `sign` is that of the speed's power, and 0 if the speed is only the result.
    pub fn conversions(&self, sign: f64) -> Vec<Conversion> {
        let stays_a_speed = self.result.dimension.is_rate() && sign != 0.0;
        let others = if stays_a_speed {
            &[]
        } else {
            OF_OTHER_QUANTITIES
        };
        let mut found: Vec<Conversion> = OF_SPEEDS
            .iter()
            .chain(others)
            .copied()
            .filter(|known| self.holds(*known))
            .collect();

        let has_pi = self.pi_power(&[]) != 0.0;
        let is_swept = sweeps_a_volume(self.product.factors(), sign);
        let mut consider = |known: Conversion, is_likely: bool| {
            found.extend((is_likely && self.holds(known)).then_some(known))
        };
        for known in [MINUTE, HALF_MINUTE, TWO_MINUTES] {
            consider(
                known,
                !self.is_a_ratio(known) && (has_pi || self.converts_minutes(known, sign)),
            );
        }
        SQUARED_MINUTES
            .into_iter()
            .for_each(|known| consider(known, has_pi && self.speed_power().abs() == 2.0));
        OF_ENGINES
            .into_iter()
            .for_each(|known| consider(known, is_swept));
        consider(
            DEGREES_A_SECOND,
            self.times_some_degrees() && self.power_of_number(6.0) < 0.0,
        );
        consider(
            SEVEN_PI,
            !stays_a_speed && self.power_of_number(7.0) * self.power_of_number(22.0) < 0.0,
        );
        consider(
            FULL_TURN,
            self.result.dimension.is_angle() && self.power_of_number(360.0) * sign > 0.0,
        );
        found.extend(self.conversion_of_a_pump());
        found
    }

    /// The number in the torque of a pump, which needs no speed.
    pub fn conversion_of_a_pump(&self) -> Option<Conversion> {
        let is_a_pump = self.gives(TORQUE) && self.has(STRESS) && self.has(VOLUME);
        let divides_by_a_turn =
            |known: &Conversion| self.holds(*known) && self.pi_power(&[*known]) == -1.0;
        OF_PUMPS
            .into_iter()
            .filter(|_| is_a_pump)
            .find(divides_by_a_turn)
    }

    /// Whether it is the time that a speed in rpm takes for an angle that is no whole turn. Whole turns are shared
    /// among cylinders, so there a 6 is a count.
    fn times_some_degrees(&self) -> bool {
        let is_part_of_a_turn = |factor: &Factor| {
            factor.quantity.dimension.is_angle()
                && factor.quantity.value % std::f64::consts::TAU != 0.0
        };
        self.gives(TIME)
            && self.count() == Count::Revolutions
            && self.product.factors().any(is_part_of_a_turn)
    }

    /// The 360 that makes degrees of a number of turns.
    pub fn full_turn(&self) -> Option<Conversion> {
        (self.power_of_number(FULL_TURN.number) == 1.0).then_some(FULL_TURN)
    }

    /// Whether 30, 60 or 120 stands for minutes, where there is no π to show it.
    fn converts_minutes(&self, known: Conversion, sign: f64) -> bool {
        // To give another speed, turns a minute are divided by 60, and cycles a second or radians are multiplied.
        let shrinks = self.power_of_number(known.number) * sign < 0.0;
        if sign != 0.0
            && self.result.dimension.is_rate()
            && shrinks != (self.count() == Count::Revolutions)
        {
            return false;
        }
        // A module times the teeth, halved, is a radius.
        if sign > 0.0 && !shrinks && self.gives(VELOCITY) && self.is_halved(sign) {
            return false;
        }
        match known.number {
            60.0 => true,
            _ if sign == 0.0 => false,
            30.0 => {
                self.gives(VELOCITY) && self.count() == Count::Revolutions && !self.has_radius()
            }
            // The cycles of a four-stroke.
            _ if self.result.dimension.is_angle() => shrinks && self.count() == Count::Revolutions,
            // The synchronous speed of a motor, or the power of a four-stroke.
            _ => {
                self.count() == Count::Cycles
                    || self.changes_unit()
                    || sweeps_a_volume(self.product.factors(), sign)
            }
        }
    }

    /// Whether a count of teeth stands on the other side of the fraction, as in `n * 20 / 60`.
    fn is_a_ratio(&self, known: Conversion) -> bool {
        let own = self.power_of_number(known.number);
        let is_teeth =
            |factor: &Factor| factor.is_whole() && (5.0..=300.0).contains(&factor.quantity.value);
        let has_teeth = self
            .literals()
            .any(|factor| is_teeth(factor) && factor.power * own < 0.0);
        let only_gears_the_speed = self.result.dimension.is_rate()
            || self.result.dimension.is_angle()
            || self.has_radius();
        has_teeth && only_gears_the_speed && !self.changes_unit()
    }

    /// The number that converts between degrees and radians. `sign` is that of the angle's power.
    pub fn conversion_of_degrees(&self, sign: f64) -> Option<Conversion> {
        let pis = self.pi_power(&[]);
        let takes_a_share = !self.result.dimension.has_angle();
        let converts = |known: &Conversion| {
            let power = self.power_of_number(known.number);
            power * pis < 0.0 || (takes_a_share && power * sign < 0.0 && !self.is_a_ratio(*known))
        };
        OF_DEGREES
            .into_iter()
            .find(|known| self.holds(*known))
            .or([HALF_TURN, FULL_TURN].into_iter().find(converts))
    }

    pub fn with_scales(&self, mut conversions: Vec<Conversion>) -> Vec<Conversion> {
        let has_pi = self.pi_power(&conversions) != 0.0;
        let has_inches = self
            .product
            .factors()
            .any(|factor| factor.quantity.unit.is_some_and(|unit| unit.mentions("in")));
        let is_scale = |number: &f64| {
            let power = self.power_of_number(*number);
            power != 0.0
                && (has_pi
                    || *number > 100.0
                    || (*number == INCHES_IN_A_FOOT && has_inches && power < 0.0))
        };
        conversions.extend(
            SCALES
                .into_iter()
                .filter(is_scale)
                .map(|number| conversion(number, 1.0, 0.0)),
        );
        conversions
    }

    /// The power of π outside roots, with that inside the conversions.
    pub fn pi_power(&self, conversions: &[Conversion]) -> f64 {
        let of_factor = |factor: &Factor| match conversions
            .iter()
            .find(|known| factor.is_number(known.number))
        {
            Some(known) => known.pi_power * factor.power,
            None if matches!(factor.role, Role::Pi(_)) && !factor.is_rooted => factor.power,
            None => 0.0,
        };
        self.product.factors().map(of_factor).sum()
    }

    fn holds(&self, known: Conversion) -> bool {
        self.power_of_number(known.number) != 0.0
    }

    fn power_of_number(&self, number: f64) -> f64 {
        self.product.power_of(|factor| factor.is_number(number))
    }
}

impl Factor {
    /// Whether it is this constant, as a handbook would round it.
    pub fn is_number(&self, constant: f64) -> bool {
        let Role::Number { is_literal } = self.role else {
            return false;
        };
        // A number with a name is most likely a ratio or a count, unless it is far too large for one.
        let is_telling = !self.is_rooted && (is_literal || constant > 5000.0);
        // Nobody rounds 60 or 360, so 60.1 is another number.
        let is_exact = [(1.0, 300.0), (10.0, 5000.0)]
            .iter()
            .any(|&(step, below)| constant % step == 0.0 && constant < below);
        let allowed = if is_exact { 0.0 } else { 3e-3 };
        is_telling && (self.quantity.value / constant - 1.0).abs() <= allowed
    }
}
