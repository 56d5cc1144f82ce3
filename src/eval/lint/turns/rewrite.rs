//! A faulty product as it should be written.

use std::f64::consts::{PI, TAU};

use super::factor::Factor;
use super::fault::{Cause, Fault};
use super::product::{Operand, Product};
use super::role::Role;
use super::side::{Side, on_opposite_sides};
use crate::units::measure::{RATE, SPEED, TIME};
use crate::units::{Count, Digits, Number, Quantity, Unit};

/// The numbers that go with a π: a sign, the 1 of a reciprocal, and those of 2π, 4π² and 22/7.
const COMPANIONS_OF_PI: [f64; 5] = [-1.0, 1.0, 2.0, 4.0, 7.0];

/// A coefficient this close to 1 is 1 but for rounding, and is left out.
const COEFFICIENT_ROUNDING: f64 = 1e-12;

/// An exponent this close to a fraction is that fraction but for rounding.
const EXPONENT_ROUNDING: f64 = 1e-9;

/// An exponent that needs a larger denominator is written as a decimal.
const LARGEST_DENOMINATOR: u32 = 10;

/// Whether each conversion can be left out. One cannot if it shares its operand with a quantity, as
/// the 60 of `(n / 60)^2` does.
pub fn is_possible(product: &Product, fault: &Fault) -> bool {
    product
        .operands
        .iter()
        .filter(|operand| !is_numeric(operand, fault))
        .flat_map(|operand| &operand.factors)
        .all(|factor| fault.conversion(factor).is_none())
}

/// Whether an operand goes into the coefficient: it has only π, conversions, and small numbers that
/// may go with them.
fn is_numeric(operand: &Operand, fault: &Fault) -> bool {
    operand.factors.iter().all(|factor| {
        let goes_with_pi =
            factor.role == Role::Literal && COMPANIONS_OF_PI.contains(&factor.quantity.value);
        if factor.is_pi() || goes_with_pi {
            !factor.is_rooted
        } else {
            fault.conversion(factor).is_some()
        }
    })
}

/// A product of a coefficient, a power of π, the operands that stay, and perhaps a unit angle.
pub struct Rewritten<'a> {
    original: &'a Product,
    coefficient: f64,
    pi_power: f64,
    kept: Vec<&'a Operand>,
    unit_angle: Option<UnitAngle>,
    /// Its value over that of the original.
    value_ratio: f64,
}

/// `1 rev` or `1 rad`, which says what is counted.
#[derive(Clone, Copy)]
struct UnitAngle {
    code: &'static str,
    power: f64,
}

impl UnitAngle {
    const RADIAN: Self = Self {
        code: "1 rad",
        power: 1.0,
    };

    fn turns(power: f64) -> Self {
        Self {
            code: "1 rev",
            power,
        }
    }
}

impl<'a> Rewritten<'a> {
    pub fn of(original: &'a Product, fault: &Fault) -> Self {
        let mut rewritten = Self {
            original,
            coefficient: 1.0,
            pi_power: 0.0,
            kept: Vec::new(),
            unit_angle: None,
            value_ratio: 1.0,
        };

        let has_wrong_unit_angle =
            matches!(fault.cause, Cause::RadiansAsTurns | Cause::TurnsAsRadians);
        for operand in &original.operands {
            let is_replaced =
                has_wrong_unit_angle && operand.factors.iter().all(Factor::is_unit_angle);
            if is_numeric(operand, fault) {
                for factor in &operand.factors {
                    rewritten.absorb(factor, fault);
                }
            } else if !is_replaced {
                rewritten.kept.push(operand);
            }
        }

        rewritten.correct_turns(fault);
        rewritten
    }

    /// Takes a number or a π into the coefficient, without the units that it converts.
    fn absorb(&mut self, factor: &Factor, fault: &Fault) {
        let (coefficient, pi_power) = match (fault.conversion(factor), factor.role) {
            (Some(conversion), _) => (conversion.coefficient, conversion.pi_power),
            (None, Role::Pi(multiple)) => (multiple, 1.0),
            (None, _) => (factor.quantity.value, 0.0),
        };
        self.coefficient *= libm::pow(coefficient, factor.power);
        self.pi_power += pi_power * factor.power;

        let new_value = coefficient * libm::pow(PI, pi_power);
        self.value_ratio *= libm::pow(new_value / factor.quantity.value, factor.power);
    }

    /// Puts the turns right: by cancelling a π where there is one, and else with a unit angle.
    fn correct_turns(&mut self, fault: &Fault) {
        let power = fault.two_pi_power;
        self.value_ratio *= libm::pow(TAU, power);

        match fault.cause {
            Cause::Conversion => {}
            // `pi * d * n` becomes `d * n / 2`.
            Cause::ExtraTwoPi if self.has_pi_to_cancel(power) => self.multiply_by_two_pi(power),
            // `n * t / (2 * pi)` becomes `n * t / 1 rev`.
            Cause::DividedByTwoPi if power == 0.0 && self.has_pi_to_cancel(1.0) => {
                self.multiply_by_two_pi(1.0);
                self.unit_angle = Some(UnitAngle::turns(-1.0));
            }
            Cause::DividedByTwoPi => self.multiply_by_two_pi(power),
            // An amount in `mm/rev` needs no further `/ 1 rev`.
            Cause::PerRadian => match self.position_of_turns(-power) {
                Some(position) => {
                    self.kept.remove(position);
                }
                None => self.unit_angle = Some(UnitAngle::turns(power)),
            },
            // `n * d1 / d2 * 1 rev` is a speed already once its `1 rev` is gone.
            Cause::RadiansAsTurns if self.original.factors().any(Factor::is_speed) => {}
            Cause::RadiansAsTurns => self.unit_angle = Some(UnitAngle::RADIAN),
            Cause::ExtraTwoPi | Cause::TimeOfRadian | Cause::TurnsAsRadians => {
                self.unit_angle = Some(UnitAngle::turns(power));
            }
        }
    }

    /// Whether it has enough π on the other side of the line to cancel this power of 2π.
    fn has_pi_to_cancel(&self, power: f64) -> bool {
        on_opposite_sides(self.pi_power, power) && self.pi_power.abs() >= power.abs()
    }

    fn multiply_by_two_pi(&mut self, power: f64) {
        self.coefficient *= libm::pow(2.0, power);
        self.pi_power += power;
    }

    /// Where a `1 rev` with this power stands among the operands that stay.
    fn position_of_turns(&self, power: f64) -> Option<usize> {
        self.kept.iter().position(|operand| {
            let [only] = operand.factors[..] else {
                return false;
            };
            only.is_unit_angle()
                && only.quantity.count() == Count::Revolutions
                && only.power == power
        })
    }

    /// As a spec spells it.
    pub fn code(&self) -> String {
        let mut above = Vec::new();
        let mut below = Vec::new();

        let size = self.coefficient.abs();
        let is_one = (size - 1.0).abs() < COEFFICIENT_ROUNDING;
        if !is_one && size < 1.0 {
            below.push(number_code(1.0 / size));
        } else if !is_one {
            above.push(number_code(size));
        }
        if self.pi_power > 0.0 {
            above.push(power_code("pi", self.pi_power));
        } else if self.pi_power < 0.0 {
            below.push(power_code("pi", -self.pi_power));
        }
        for operand in &self.kept {
            match operand.side {
                Side::Above => above.push(operand.text.clone()),
                Side::Below => below.push(operand.text.clone()),
            }
        }

        // The unit angle comes last, unless it is all that there is above the line.
        let mut tail = String::new();
        if let Some(UnitAngle { code, power }) = self.unit_angle {
            let unit_angle = power_code(code, power.abs());
            if power < 0.0 {
                tail = format!(" / {unit_angle}");
            } else if above.is_empty() {
                above.push(unit_angle);
            } else {
                tail = format!(" * {unit_angle}");
            }
        }

        let sign = if self.coefficient < 0.0 { "-" } else { "" };
        format!("{sign}{}{tail}", fraction_code(&above, &below))
    }

    /// Its value, in the unit if there is one. Absent unless it has one value, which fits the unit.
    pub fn value(&self, unit: Option<Unit>) -> Option<Quantity> {
        if !self.original.has_one_value {
            return None;
        }

        let result = self.original.result;
        let mut value = result.with(result.value * self.value_ratio);
        if let Some(unit_angle) = self.unit_angle {
            value = with_unit_angle(value, unit_angle);
        }
        if let Some(unit) = unit {
            value = value.shown_in(unit).ok()?;
        }
        value.value.is_finite().then_some(value)
    }
}

/// The kind of quantity that a unit angle makes of a value: a period, a number of turns or a
/// speed.
fn with_unit_angle(quantity: Quantity, unit_angle: UnitAngle) -> Quantity {
    let dimension = quantity.dimension;
    if dimension.same_base(TIME.dimension) {
        TIME.of(quantity.value)
    } else if dimension.is_angle() && unit_angle.power < 0.0 {
        Quantity::plain(quantity.value)
    } else if dimension == RATE.dimension && unit_angle.power == 1.0 {
        SPEED.of(quantity.value)
    } else {
        quantity
    }
}

fn number_code(value: f64) -> String {
    Number::new(value, Digits::WRITTEN).to_string()
}

fn fraction_code(above: &[String], below: &[String]) -> String {
    let numerator = if above.is_empty() {
        "1".into()
    } else {
        above.join(" * ")
    };
    match below {
        [] => numerator,
        [only] => format!("{numerator} / {only}"),
        _ => format!("{numerator} / ({})", below.join(" * ")),
    }
}

/// `pi`, `pi^2` or `(1 rev)^2`.
fn power_code(base: &str, power: f64) -> String {
    if power == 1.0 {
        base.to_owned()
    } else if base.contains(' ') {
        format!("({base})^{}", exponent_code(power))
    } else {
        format!("{base}^{}", exponent_code(power))
    }
}

/// `2`, or `(1 / 3)`.
fn exponent_code(power: f64) -> String {
    for denominator in 1..=LARGEST_DENOMINATOR {
        let scaled = power * f64::from(denominator);
        let numerator = scaled.round();
        if (scaled - numerator).abs() < EXPONENT_ROUNDING {
            return match denominator {
                1 => numerator.to_string(),
                _ => format!("({numerator} / {denominator})"),
            };
        }
    }
    power.to_string()
}
