//! The warning for a miscounted turn, with the product as it should be written.

use std::f64::consts::{PI, TAU};

use super::conversions::Conversion;
use super::factor::{Factor, Operand, Product};
use super::role::Role;
use super::rules::{Cause, Fault};
use crate::diagnostic::{Diagnostic, Span, listed};
use crate::units::measure::{RATE, SPEED, TIME};
use crate::units::{Count, Digits, Number, Quantity, Unit};

/// The warning gives the right value too, in `unit` if it has one, if the product `has_one_value`.
pub fn warning(
    product: &Product,
    fault: &Fault,
    unit: Option<Unit>,
    has_one_value: bool,
    span: Span,
) -> Diagnostic {
    let rewritten = Rewritten::of(product, fault);
    let numbers = product
        .factors()
        .filter(|factor| conversion(factor, fault).is_some());
    let numbers = listed(numbers.map(|factor| factor.quantity.to_string()), "and");

    let message = match fault.cause {
        Cause::Doubled if numbers.is_empty() => {
            "this has a π of its own, but a speed or an angle already contains the 2π of each turn"
                .into()
        }
        Cause::Doubled | Cause::Conversion => {
            format!("this converts units with {numbers}, but units convert by themselves")
        }
        Cause::Divided => {
            "dividing by 2π makes no turns of a speed or an angle, and only makes it smaller".into()
        }
        Cause::PerRadian => {
            "this counts an amount for each radian of the turning, and not for each turn".into()
        }
        Cause::TimeOfRadian => {
            "this is the time of a radian, and not that of a turn or a cycle".to_owned()
        }
        Cause::RadiansAsTurns => {
            "this rate counts radians, and `1 rev` makes it 2π times too large".into()
        }
        Cause::TurnsAsRadians => "this counts turns or cycles, but is taken as radians".into(),
    };

    let value = rewritten.value(product, unit).filter(|_| has_one_value);
    let value = value
        .map(|value| format!(", which is {}", value.text(Digits::RESULT)))
        .unwrap_or_default();
    let otherwise = match fault.cause {
        Cause::PerRadian | Cause::TimeOfRadian if fault.conversions.is_empty() => {
            "\nif it is meant for each radian, write `1 rad` in place of that `1 rev`"
        }
        Cause::TurnsAsRadians if product.result.dimension.is_plain() => {
            "\nif it counts radians, write `* 1 rad`"
        }
        Cause::Conversion | Cause::Doubled | Cause::Divided if !fault.conversions.is_empty() => {
            "\nif the number is a ratio, give it a name with `let`"
        }
        _ => "",
    };
    Diagnostic::warning(span, message)
        .hint(format!("write `{}`{value}{otherwise}", rewritten.text()))
}

fn conversion(factor: &Factor, fault: &Fault) -> Option<Conversion> {
    fault
        .conversions
        .iter()
        .copied()
        .find(|known| factor.is_number(known.number))
}

/// Whether an operand goes into the coefficient: π, a conversion, or a small number that may go with them.
fn is_numeric(operand: &Operand, fault: &Fault) -> bool {
    operand.factors.iter().all(|factor| match factor.role {
        Role::Pi(_) => !factor.is_rooted,
        Role::Number { is_literal: true }
            if [-1.0, 1.0, 2.0, 4.0, 7.0].contains(&factor.quantity.value) =>
        {
            !factor.is_rooted
        }
        _ => conversion(factor, fault).is_some(),
    })
}

/// Whether each conversion stands where it can be left out.
pub fn is_possible(product: &Product, fault: &Fault) -> bool {
    let kept = product
        .operands
        .iter()
        .filter(|operand| !is_numeric(operand, fault));
    kept.flat_map(|operand| &operand.factors)
        .all(|factor| conversion(factor, fault).is_none())
}

/// A product: a coefficient, a power of π, the operands that stay, and an angle that says what it counts.
struct Rewritten<'a> {
    coefficient: f64,
    pi_power: f64,
    kept: Vec<&'a Operand>,
    /// The unit of the angle, and its power.
    counter: Option<(&'static str, f64)>,
    /// Its value over that of the product as it was written.
    gain: f64,
}

impl<'a> Rewritten<'a> {
    fn of(product: &'a Product, fault: &Fault) -> Self {
        let mut this = Self {
            coefficient: 1.0,
            pi_power: 0.0,
            kept: Vec::new(),
            counter: None,
            gain: 1.0,
        };
        let changes_counter = matches!(fault.cause, Cause::RadiansAsTurns | Cause::TurnsAsRadians);
        for operand in &product.operands {
            if is_numeric(operand, fault) {
                operand
                    .factors
                    .iter()
                    .for_each(|factor| this.absorb(factor, fault));
            } else if !(changes_counter && operand.factors.iter().all(Factor::is_counter)) {
                this.kept.push(operand);
            }
        }
        this.gain *= libm::pow(TAU, fault.turns);

        let cancels_pi =
            |turns: f64| this.pi_power * turns < 0.0 && this.pi_power.abs() >= turns.abs();
        match fault.cause {
            Cause::Doubled | Cause::Divided if cancels_pi(fault.turns) => {
                this.multiply_by_turns(fault.turns)
            }
            Cause::Divided if fault.turns == 0.0 && cancels_pi(1.0) => {
                this.multiply_by_turns(1.0);
                this.counter = Some(("rev", -1.0));
            }
            // An amount in `mm/rev` needs no further `/ 1 rev`.
            Cause::PerRadian if this.drop_counter(-fault.turns) => {}
            Cause::Divided => this.multiply_by_turns(fault.turns),
            Cause::RadiansAsTurns if product.factors().any(Factor::is_speed) => {}
            Cause::RadiansAsTurns => this.counter = Some(("rad", 1.0)),
            Cause::Conversion => {}
            _ => this.counter = Some(("rev", fault.turns)),
        }
        this
    }

    /// Takes a number or a π into the coefficient.
    fn absorb(&mut self, factor: &Factor, fault: &Fault) {
        let (rest, pi_power) = match (conversion(factor, fault), factor.role) {
            (Some(known), _) => (known.rest, known.pi_power),
            (None, Role::Pi(multiple)) => (multiple, 1.0),
            (None, _) => (factor.quantity.value, 0.0),
        };
        self.coefficient *= libm::pow(rest, factor.power);
        self.pi_power += pi_power * factor.power;
        self.gain *= libm::pow(
            rest * libm::pow(PI, pi_power) / factor.quantity.value,
            factor.power,
        );
    }

    /// Leaves out a `1 rev` with this power, if there is one.
    fn drop_counter(&mut self, power: f64) -> bool {
        let is_it = |operand: &&Operand| matches!(operand.factors[..], [only] if only.is_counter() && only.quantity.count() == Count::Revolutions && only.power == power);
        self.kept
            .iter()
            .position(is_it)
            .map(|index| self.kept.remove(index))
            .is_some()
    }

    fn multiply_by_turns(&mut self, turns: f64) {
        self.coefficient *= libm::pow(2.0, turns);
        self.pi_power += turns;
    }

    fn text(&self) -> String {
        let number = |value: f64| Number::new(value, Digits::WRITTEN).to_string();
        let raised = |base: &str, power: f64| match power.abs() {
            1.0 => base.to_owned(),
            _ if base.contains(' ') => format!("({base})^{}", exponent(power.abs())),
            _ => format!("{base}^{}", exponent(power.abs())),
        };
        let (mut above, mut below) = (Vec::new(), Vec::new());
        match self.coefficient.abs() {
            size if (size - 1.0).abs() < 1e-12 => {}
            size if size < 1.0 => below.push(number(1.0 / size)),
            size => above.push(number(size)),
        }
        if self.pi_power != 0.0 {
            (if self.pi_power > 0.0 {
                &mut above
            } else {
                &mut below
            })
            .push(raised("pi", self.pi_power));
        }
        for operand in &self.kept {
            (if operand.is_divisor {
                &mut below
            } else {
                &mut above
            })
            .push(operand.text.clone());
        }

        let mut tail = String::new();
        if let Some((unit, power)) = self.counter {
            let counter = raised(&format!("1 {unit}"), power);
            match () {
                _ if power < 0.0 => tail = format!(" / {counter}"),
                _ if above.is_empty() => above.push(counter),
                _ => tail = format!(" * {counter}"),
            }
        }
        let sign = if self.coefficient < 0.0 { "-" } else { "" };
        let above = if above.is_empty() {
            "1".into()
        } else {
            above.join(" * ")
        };
        match &below[..] {
            [] => format!("{sign}{above}{tail}"),
            [only] => format!("{sign}{above} / {only}{tail}"),
            _ => format!("{sign}{above} / ({}){tail}", below.join(" * ")),
        }
    }

    fn value(&self, product: &Product, unit: Option<Unit>) -> Option<Quantity> {
        let mut value = product.result.with(product.result.value * self.gain);
        match self.counter {
            Some(_) if value.dimension.same_base(TIME.dimension) => value = TIME.of(value.value),
            Some((_, power)) if power < 0.0 && value.dimension.is_angle() => {
                value = Quantity::plain(value.value)
            }
            Some((_, 1.0)) if value.dimension == RATE.dimension => value = SPEED.of(value.value),
            _ => {}
        }
        unit.map_or(Some(value), |unit| value.shown_in(unit).ok())
            .filter(|value| value.value.is_finite())
    }
}

/// As a spec spells it: `2`, or `(1 / 3)`.
fn exponent(power: f64) -> String {
    let is_whole = |value: f64| (value - value.round()).abs() < 1e-9;
    match (1..=10)
        .map(f64::from)
        .find(|below| is_whole(power * below))
    {
        Some(1.0) => power.round().to_string(),
        Some(below) => format!("({} / {below})", (power * below).round()),
        None => power.to_string(),
    }
}
