//! Decides whether a product miscounts the turn, and how it is put right.

use super::factor::{Factor, Product, sweeps_a_volume};
use super::role::{Role, is_about};
use crate::units::measure::{ENERGY, LENGTH, MASS, POWER, STRESS, TIME, TORQUE, VELOCITY, VOLUME};
use crate::units::{Count, Measure, Quantity, Turn, Unit};

/// What the value of a product is used as.
#[derive(Clone, Copy)]
pub struct Purpose {
    /// The unit in which it is shown.
    pub unit: Option<Unit>,
    pub is_speed: bool,
    /// What its name makes it.
    pub role: Role,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cause {
    /// A 2π beside a speed that already holds it.
    Doubled,
    /// A 2π that is to make turns of a speed or an angle, which stays one.
    Divided,
    /// An amount for each turn, which counts for each radian.
    PerRadian,
    /// The time of a radian, where that of a turn is meant.
    TimeOfRadian,
    /// A rate in radians that is given `1 rev`.
    RadiansAsTurns,
    /// A rate in turns that is taken as radians.
    TurnsAsRadians,
    /// A number that converts a unit, and nothing else.
    Conversion,
}

pub struct Fault {
    pub cause: Cause,
    /// The power of 2π that the product lacks.
    pub turns: f64,
    /// The numbers that convert units, with what stays of each.
    pub conversions: Vec<Conversion>,
}

/// A number in a handbook's formula that converts units.
#[derive(Debug, Clone, Copy)]
pub struct Conversion {
    pub number: f64,
    /// Once the units convert themselves, it is this multiple of a power of π.
    pub rest: f64,
    pub pi_power: f64,
}

const fn conversion(number: f64, rest: f64, pi_power: f64) -> Conversion {
    Conversion { number, rest, pi_power }
}

/// Numbers that occur beside a speed for no other reason.
const HANDBOOK_CONSTANTS: &[Conversion] = &[
    // 60/2π, for watts, kilowatts, horsepower and their torques.
    conversion(9.549, 0.5, -1.0),
    conversion(9549.0, 0.5, -1.0),
    conversion(9.549e6, 0.5, -1.0),
    conversion(974.0, 0.5, -1.0),
    conversion(97_400.0, 0.5, -1.0),
    conversion(716.2, 0.5, -1.0),
    conversion(71_620.0, 0.5, -1.0),
    conversion(7024.0, 0.5, -1.0),
    conversion(7121.0, 0.5, -1.0),
    conversion(5252.0, 0.5, -1.0),
    conversion(63_025.0, 0.5, -1.0),
    conversion(0.1592, 0.5, -1.0),
    conversion(0.1047, 2.0, 1.0),
    // π in a cutting speed or a belt speed.
    conversion(19_099.0, 1.0, -1.0),
    conversion(318.3, 1.0, -1.0),
    conversion(3.82, 1.0, -1.0),
    conversion(0.2618, 1.0, 1.0),
    // Minutes and millimetres together, and a million turns in hours.
    conversion(60_000.0, 1.0, 0.0),
    conversion(600_000.0, 1.0, 0.0),
    conversion(16_667.0, 1e6, 0.0),
];

/// The seconds in a minute, and their half and double. They may as well be teeth or a ratio.
const MINUTE: Conversion = conversion(60.0, 1.0, 0.0);
const HALF_MINUTE: Conversion = conversion(30.0, 0.5, 0.0);
const TWO_MINUTES: Conversion = conversion(120.0, 2.0, 0.0);

/// Numbers that convert lengths, volumes and powers. They count as such only in a formula that is a handbook's anyway.
const SCALES: [f64; 6] = [12.0, 75.0, 231.0, 1000.0, 4500.0, 33_000.0];

const DEGREES: [Conversion; 4] = [
    conversion(180.0, 1.0, 1.0),
    conversion(360.0, 2.0, 1.0),
    conversion(57.3, 1.0, 0.0),
    conversion(0.01745, 1.0, 0.0),
];

pub fn fault(product: &Product, purpose: Purpose) -> Option<Fault> {
    let angles = |counts: fn(&Factor) -> bool| -> f64 {
        product.factors().filter(|factor| counts(factor)).map(Factor::angle_power).sum()
    };
    let (all, speeds, counters) = (angles(|_| true), angles(Factor::is_speed), angles(Factor::is_counter));
    let formula = Formula { product, purpose, result: product.result };
    let is_rate = product.result.dimension.is_rate();

    if is_rate && counters == 1.0 && all == speeds + 1.0 && (speeds == 0.0 || speeds == 1.0) {
        let counter = product.factors().find(|factor| factor.is_counter())?;
        formula.counted_rate(counter.quantity.count() == Count::Revolutions, speeds)
    } else if is_rate && all == 0.0 && product.result.turn == Turn::Inherited && purpose.is_speed {
        formula.counted_rate(false, 0.0)
    } else if speeds != 0.0 && all == speeds {
        formula.uncounted_speed(speeds)
    } else if speeds == 0.0 && all != 0.0 && counters == 0.0 {
        formula.uncounted_angle(all)
    } else {
        None
    }
}

struct Formula<'a> {
    product: &'a Product,
    purpose: Purpose,
    result: Quantity,
}

impl Formula<'_> {
    /// A product in which a speed stands with this power, and nothing says whether it counts turns or radians.
    fn uncounted_speed(&self, speeds: f64) -> Option<Fault> {
        let sign = speeds.signum();
        let conversions = self.conversions(sign);
        let pis = self.pi_power(&conversions) * sign;
        let is_converted = !conversions.is_empty();
        let counts_turns = self.count() != Count::Radians;

        let (cause, turns) = if pis <= -1.0 {
            // π against the speed makes turns of it, as in `2 * pi / omega`. That is right, unless a speed remains.
            match () {
                _ if self.result.dimension.is_angle() => (Cause::Divided, 0.0),
                _ if self.result.dimension.carries_angle() => (Cause::Divided, speeds),
                _ if is_converted => (Cause::Conversion, 0.0),
                _ => return None,
            }
        } else if speeds.abs() == 1.0 && self.has_amount_per_turn(sign, pis, is_converted) {
            (Cause::PerRadian, -speeds)
        } else if pis >= speeds.abs() && self.is_pi_a_turn(sign, pis / speeds.abs()) {
            (Cause::Doubled, -speeds)
        } else if speeds == -1.0 && counts_turns && self.gives(TIME) && !self.has_length() {
            (Cause::TimeOfRadian, 1.0)
        } else if speeds.fract() != 0.0 && self.product.power_of(|factor| factor.is(TIME.dimension)) == speeds {
            // The turns of a life, under the root of a bearing's formula.
            (Cause::PerRadian, -speeds)
        } else if speeds == 1.0 && self.result.dimension.is_rate() && self.divides_into_turns() {
            (Cause::TurnsAsRadians, 1.0)
        } else if is_converted && self.result.dimension.is_angle() {
            (Cause::PerRadian, -speeds)
        } else if is_converted {
            (Cause::Conversion, 0.0)
        } else {
            return None;
        };
        Some(Fault { cause, turns, conversions: self.with_scales(conversions) })
    }

    /// A rate that is made a speed, by `1 rev`, by `1 rad`, or by being used as one.
    fn counted_rate(&self, is_taken_as_turns: bool, speeds: f64) -> Option<Fault> {
        let mut conversions = self.conversions(if speeds == 0.0 { 0.0 } else { 1.0 });
        let pis = self.pi_power(&conversions);
        if pis <= -1.0 {
            conversions = self.with_scales(conversions);
        }

        let has_root = self.product.factors().any(|factor| factor.is_rooted);
        // A coefficient before a root may hold the 2π, as the 0.56 of a cantilever does.
        let is_bare_root = self.product.factors().all(|factor| {
            factor.is_rooted || factor.is_counter() || conversions.iter().any(|known| factor.is_number(known.number))
        });
        let is_per_minute =
            self.dimensioned().all(|factor| factor.quantity.unit.is_some_and(|unit| unit.mentions("min")))
                && self.dimensioned().all(|factor| factor.quantity.dimension.is_rate());
        let is_in_turns = pis <= -1.0 || (!has_root && (is_per_minute || self.divides_into_turns()));
        let is_in_radians =
            if has_root { is_bare_root } else { pis >= 1.0 || speeds == 1.0 || self.divides_into_radians() };

        let (cause, turns) = match () {
            _ if is_in_turns && !is_taken_as_turns => (Cause::TurnsAsRadians, 1.0),
            _ if is_in_radians && !is_in_turns && is_taken_as_turns => (Cause::RadiansAsTurns, -1.0),
            _ if conversions.is_empty() => return None,
            _ => (Cause::Conversion, 0.0),
        };
        Some(Fault { cause, turns, conversions })
    }

    /// A product in which an angle stands with this power.
    fn uncounted_angle(&self, angles: f64) -> Option<Fault> {
        let sign = angles.signum();
        let degrees = DEGREES.into_iter().find(|known| self.literals().any(|factor| factor.is_number(known.number)));
        if let Some(degrees) = degrees.filter(|degrees| !self.has_teeth_beside(degrees.number)) {
            return Some(Fault { cause: Cause::Conversion, turns: 0.0, conversions: vec![degrees] });
        }

        let mut own = self.product.factors().filter(|factor| factor.angle_power() != 0.0);
        let is_in_turns =
            own.all(|factor| factor.quantity.dimension.is_angle() && factor.quantity.count() != Count::Radians);
        let pis = self.pi_power(&[]) * sign;
        let cause = match () {
            _ if self.result.dimension.angle_power() != 0.0 => return None,
            _ if angles.fract() != 0.0 && own.all(|factor| factor.quantity.turn != Turn::PerAngle) => Cause::PerRadian,
            _ if !is_in_turns || angles.abs() != 1.0 || pis <= -1.0 => return None,
            _ if self.has_amount_per_turn(sign, pis, false) => Cause::PerRadian,
            _ if pis >= 1.0 && self.is_pi_a_turn(sign, pis) => Cause::Doubled,
            _ => return None,
        };
        Some(Fault { cause, turns: -angles, conversions: Vec::new() })
    }

    /// Whether a speed with this sign of the power is multiplied by what happens once in each turn.
    fn has_amount_per_turn(&self, sign: f64, pis: f64, is_converted: bool) -> bool {
        let product = self.product;
        let count = self.count();
        let is_halved =
            product.factors().any(|factor| factor.halves(sign)) && !self.result.dimension.same_base(POWER.dimension);
        let is_named = product.power_of(|factor| factor.role == Role::PerTurn) * sign >= 1.0;
        if self.result.dimension.is_rate() {
            return false;
        }
        if count == Count::Radians {
            return is_named
                && !is_halved
                && pis == 0.0
                && !product.factors().any(|factor| factor.is(ENERGY.dimension));
        }
        if sweeps_a_volume(product.factors(), sign) {
            return true;
        }
        if pis >= 1.0 {
            return false;
        }

        let has_radius = product.factors().any(|factor| factor.role == Role::Radius);
        let is_alone = self.dimensioned().count() == 2;
        if sign < 0.0 {
            let is_wavelength = count == Count::Cycles;
            let is_work = self.purpose.unit.is_some_and(|unit| unit.dimension() == ENERGY.dimension);
            let is_displacement = self.gives(VOLUME) && is_alone;
            let is_advance = self.gives(LENGTH) && is_alone && (is_wavelength || self.purpose.role == Role::PerTurn);
            return (is_named && !is_halved) || is_displacement || is_advance || is_work;
        }

        // A rim speed has no whole factor, but two strokes a turn and the teeth of a sprocket have.
        let numbers = || product.factors().filter(|factor| matches!(factor.role, Role::Number { .. }));
        let has_count = numbers().any(|factor| factor.is_whole() && factor.power > 0.0)
            && (is_converted || numbers().all(|factor| factor.power > 0.0));
        let is_stroke =
            self.gives(VELOCITY) && is_alone && !has_radius && (has_count || is_converted || count == Count::Cycles);
        let is_throughput =
            is_alone && count == Count::Revolutions && product.power_of(|factor| factor.is(MASS.dimension)) == 1.0;
        ((is_named || is_stroke) && !is_halved) || is_throughput
    }

    /// Whether a π beside the speed is that of a turn, and not that of a circle's area or of a round section.
    fn is_pi_a_turn(&self, sign: f64, pis_for_each_speed: f64) -> bool {
        let product = self.product;
        let lengths = product.power_of(|factor| factor.is(LENGTH.dimension) && factor.power * sign > 0.0) * sign;
        let has_section = lengths >= 2.0
            || self.result.dimension.length_power().is_some_and(|power| power.abs() >= 2.0)
            || self.gives(STRESS)
            || product.factors().any(|factor| factor.is(STRESS.dimension));
        let is_usual = self.result.dimension.is_rate()
            || self.result.dimension.is_dimensionless()
            || [VELOCITY, POWER, TORQUE].into_iter().any(|measure| self.gives(measure));
        let is_squared = product.power_of(Factor::is_speed).abs() >= 2.0;
        pis_for_each_speed >= 2.0 || is_squared || (!has_section && (is_usual || self.count() != Count::Radians))
    }

    /// Whether a rate is a flow over what one turn takes of it: `v / lead`, `Q / V`, or a belt's `2 * v / L` in hertz.
    fn divides_into_turns(&self) -> bool {
        let product = self.product;
        let has_velocity = product.factors().any(|factor| factor.is(VELOCITY.dimension) || factor.role == Role::Radius);
        let is_over_a_length = product.power_of(|factor| factor.is(LENGTH.dimension) && factor.role == Role::Other)
            == -1.0
            && has_velocity;
        let is_in_cycles =
            self.purpose.unit.is_some_and(|unit| Quantity::written(1.0, Some(unit)).count() == Count::Cycles);
        let has_count = product.factors().any(|factor| factor.is_whole() && factor.power > 0.0);
        let is_halved = product.factors().any(|factor| factor.halves(-1.0) && self.is_over(Role::PerTurn));
        let is_over_a_volume = product.power_of(|factor| factor.is(VOLUME.dimension)) == -1.0;
        (self.is_over(Role::PerTurn) && !is_halved && (has_velocity || self.count_of_speeds() == 0))
            || is_over_a_volume
            || (is_over_a_length
                && (is_in_cycles || (has_count && self.count_of_speeds() == 1 && !self.has_ratio_of_numbers())))
    }

    /// Whether a rate is a velocity over a radius, or a power over a torque.
    fn divides_into_radians(&self) -> bool {
        let is_over_a_torque = self.product.power_of(|factor| factor.quantity.dimension == TORQUE.dimension) == -1.0;
        let has = |measure: Measure| self.product.power_of(|factor| factor.is(measure.dimension)) == 1.0;
        let has_coefficient = self.product.factors().any(|factor| {
            matches!(factor.role, Role::Number { .. }) && ![0.5, 1.0, 2.0].contains(&factor.quantity.value.abs())
        });
        (has(VELOCITY) && self.is_over(Role::Radius) && !has_coefficient) || (has(POWER) && is_over_a_torque)
    }

    /// The numbers that convert units. `sign` is that of the speed's power, and 0 without one.
    fn conversions(&self, sign: f64) -> Vec<Conversion> {
        let mut found: Vec<Conversion> = HANDBOOK_CONSTANTS
            .iter()
            .copied()
            .filter(|known| self.product.factors().any(|factor| factor.is_number(known.number)))
            .collect();
        let has_pi = self.pi_power(&[]) != 0.0;
        for known in [MINUTE, HALF_MINUTE, TWO_MINUTES] {
            let Some(factor) = self.literals().find(|factor| factor.quantity.value == known.number) else { continue };
            // To give another speed, turns a minute are divided by 60, and cycles a second or radians are multiplied.
            let shrinks = factor.power * sign < 0.0;
            let is_in_direction =
                sign == 0.0 || !self.result.dimension.is_rate() || shrinks == (self.count() == Count::Revolutions);
            let changes_unit =
                self.purpose.unit.is_some_and(|unit| Quantity::written(1.0, Some(unit)).count() != self.count());
            let is_ratio = self.has_teeth_beside(known.number) && self.result.dimension.is_rate() && !changes_unit;
            let is_likely = match () {
                _ if known.number == MINUTE.number => !is_ratio,
                _ if self.count() == Count::Cycles => known.number == TWO_MINUTES.number && !is_ratio,
                _ if sign == 0.0 => false,
                _ if known.number == HALF_MINUTE.number => self.gives(VELOCITY) && !self.has(Role::Radius),
                _ => sweeps_a_volume(self.product.factors(), sign),
            };
            if has_pi || (is_in_direction && is_likely) {
                found.push(known);
            }
        }
        found
    }

    fn with_scales(&self, mut conversions: Vec<Conversion>) -> Vec<Conversion> {
        let has_pi = self.pi_power(&conversions) != 0.0;
        let is_scale = |number: &f64| {
            (has_pi || *number > 100.0) && self.literals().any(|factor| factor.quantity.value == *number)
        };
        conversions.extend(SCALES.into_iter().filter(is_scale).map(|number| conversion(number, 1.0, 0.0)));
        conversions
    }

    /// The power of π outside roots, with that inside the conversions.
    fn pi_power(&self, conversions: &[Conversion]) -> f64 {
        let of_factor = |factor: &Factor| match conversions.iter().find(|known| factor.is_number(known.number)) {
            Some(known) => known.pi_power * factor.power,
            None if matches!(factor.role, Role::Pi(_)) && !factor.is_rooted => factor.power,
            None => 0.0,
        };
        self.product.factors().map(of_factor).sum()
    }

    /// Whether a whole number stands on the other side of the fraction from this one, as in `20 / 60`.
    fn has_teeth_beside(&self, number: f64) -> bool {
        let own = self.product.power_of(|factor| factor.is_number(number));
        self.literals().any(|factor| factor.is_whole() && factor.quantity.value > 4.0 && factor.power * own < 0.0)
    }

    fn has_ratio_of_numbers(&self) -> bool {
        self.product.factors().any(|factor| factor.is_whole() && factor.power < 0.0 && factor.quantity.value > 2.0)
    }

    /// What the unit of its speed or angle counts.
    fn count(&self) -> Count {
        let turning = self.product.factors().filter(|factor| factor.angle_power() != 0.0 && !factor.is_counter());
        turning.map(|factor| factor.quantity.count()).find(|&count| count != Count::Radians).unwrap_or(Count::Radians)
    }

    fn count_of_speeds(&self) -> usize {
        self.product.factors().filter(|factor| factor.is_speed()).count()
    }

    fn gives(&self, measure: Measure) -> bool {
        self.result.dimension.same_base(measure.dimension)
    }

    fn has_length(&self) -> bool {
        self.product.factors().any(|factor| factor.is(LENGTH.dimension))
    }

    fn has(&self, role: Role) -> bool {
        self.product.factors().any(|factor| factor.role == role)
    }

    fn is_over(&self, role: Role) -> bool {
        self.product.power_of(|factor| factor.role == role) == -1.0
    }

    fn dimensioned(&self) -> impl Iterator<Item = &Factor> {
        self.product.factors().filter(|factor| !factor.quantity.dimension.is_dimensionless())
    }

    fn literals(&self) -> impl Iterator<Item = &Factor> {
        self.product.factors().filter(|factor| factor.role == Role::Number { is_literal: true } && !factor.is_rooted)
    }
}

impl Factor {
    /// Whether it is this number, as a handbook would round it.
    pub fn is_number(&self, number: f64) -> bool {
        // A short number may be anyone's ratio, so it must be the very one, and have no name.
        let is_short = number < 1000.0 && number.fract() == 0.0 && number != 974.0;
        match self.role {
            Role::Number { is_literal } if !self.is_rooted => {
                let is_telling = is_literal || number > 100.0 && !is_short || number == 9.549;
                is_telling
                    && if is_short { self.quantity.value == number } else { is_about(self.quantity.value, number) }
            }
            _ => false,
        }
    }

    /// Whether it is a whole number from 2, such as a count of teeth.
    fn is_whole(&self) -> bool {
        matches!(self.role, Role::Number { .. }) && self.quantity.value >= 2.0 && self.quantity.value.fract() == 0.0
    }
}
