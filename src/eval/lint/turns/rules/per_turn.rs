//! Tells a formula that counts turns from one that needs radians, by what stands beside its speed
//! or its angle.

use crate::eval::lint::turns::formula::Formula;
use crate::eval::lint::turns::handbook::Conversion;
use crate::eval::lint::turns::role::Role;
use crate::eval::lint::turns::side::Side;
use crate::units::Count;
use crate::units::measure::{ENERGY, LENGTH, MASS, POWER, VELOCITY, VOLUME};

/// The speed or the angle of a formula.
pub struct Turning<'a> {
    pub formula: &'a Formula<'a>,
    /// The power with which it stands in the formula. It is not 0.
    pub power: f64,
    /// The power of π on its side of the line, with the π that hides in conversions. It is 1 in
    /// `pi * d * n` and in `v / (pi * n)`, and -1 in `n / pi`.
    pub pi_power: f64,
    /// Whether the formula has a number that converts units.
    pub is_converted: bool,
}

impl<'a> Turning<'a> {
    pub fn new(formula: &'a Formula<'a>, power: f64, conversions: &[Conversion]) -> Self {
        Self {
            formula,
            power,
            pi_power: formula.pi_power_with(conversions) * power.signum(),
            is_converted: !conversions.is_empty(),
        }
    }

    pub fn side(&self) -> Side {
        if self.power > 0.0 {
            Side::Above
        } else {
            Side::Below
        }
    }

    /// Whether it is multiplied by what happens once in each turn, as in `lead * n`, or divides
    /// something to give such an amount, as in `30 L/min / n`.
    pub fn has_amount_per_turn(&self) -> bool {
        let formula = self.formula;
        if formula.dimension().is_rate() {
            return false;
        }
        // Whoever writes rad/s beside a volume or a work means radians.
        if formula.counts(Count::Radians) {
            return self.has_named_amount() && self.pi_power == 0.0 && !formula.has(ENERGY);
        }
        // `p * V * n`, `pi / 4 * d^2 * h * n`
        if formula.sweeps_a_volume(self.side()) {
            return !self.is_a_flow_through_a_rim();
        }
        // Any other π is left to the rule for an extra 2π.
        if self.pi_power >= 1.0 {
            return false;
        }

        if self.has_named_amount() {
            true
        } else if self.side() == Side::Below {
            self.gives_amount_per_turn()
        } else {
            self.counts_strokes() || self.counts_pieces()
        }
    }

    /// Catches `lead * n` and `500 J * n`. Lets `stroke / 2 * n` pass.
    fn has_named_amount(&self) -> bool {
        let power = self.formula.power_of_role(Role::PerTurn);
        self.side().power_here(power) >= 1.0 && !self.halves_a_length()
    }

    /// Half a stroke is a radius, but half a power is that of a four-stroke.
    fn halves_a_length(&self) -> bool {
        self.formula.is_halved(self.side()) && !self.formula.gives(POWER)
    }

    /// Lets `pi * d * b * n * d / 2` pass, the mantle of an impeller times its rim speed. The area
    /// of a piston would have a 4 in it.
    fn is_a_flow_through_a_rim(&self) -> bool {
        let formula = self.formula;
        let is_quartered = formula
            .numbers()
            .any(|number| [4.0, 0.25].contains(&number.quantity.value));
        let diameters = formula
            .factors()
            .filter(|factor| factor.role == Role::Diameter);
        self.pi_power == 1.0
            && diameters.count() == 2
            && formula.is_halved(Side::Above)
            && !is_quartered
    }

    /// Catches a power, a flow or a velocity over a speed, where what one turn takes of it is
    /// meant: `P / n -> J`, `30 L/min / n`.
    fn gives_amount_per_turn(&self) -> bool {
        let formula = self.formula;
        if formula.is_shown_as_work() {
            return true;
        }
        let gives_an_advance = formula.gives(LENGTH) && self.is_length_an_advance();
        formula.dimensioned().count() == 2 && (formula.gives(VOLUME) || gives_an_advance)
    }

    /// `10 m/s / n` may be a radius. But `340 m/s / f` is a wavelength, and `300 mm/min / (n * z)`
    /// the feed of a tooth.
    fn is_length_an_advance(&self) -> bool {
        let formula = self.formula;
        let role = formula.purpose.role;
        let is_over_teeth = formula
            .numbers()
            .any(|number| number.is_whole() && number.power < 0.0);
        formula.counts(Count::Cycles)
            || role == Role::PerTurn
            || (is_over_teeth && !role.is_radial())
    }

    /// Catches `2 * 80 mm * n`, `z * 12.7 mm * n` and `6.8 m * f`. A rim speed has no whole factor,
    /// but two strokes a turn and the teeth of a sprocket have. Lets `40 mm * n` pass.
    fn counts_strokes(&self) -> bool {
        let formula = self.formula;
        let is_a_length_times_the_speed =
            formula.gives(VELOCITY) && formula.dimensioned().count() == 2;
        if !is_a_length_times_the_speed || formula.has_radius() || self.halves_a_length() {
            return false;
        }

        // With a number below the line, a count is a part of a gear ratio.
        let has_count = formula.is_multiplied_by_a_count()
            && formula.numbers().all(|number| number.power > 0.0);
        has_count || self.is_converted || formula.counts(Count::Cycles)
    }

    /// Catches `0.2 kg * n`, a mass in each turn. Lets the damping `2 * 0.05 * m * n` pass, which
    /// has a 2 and a share.
    fn counts_pieces(&self) -> bool {
        let formula = self.formula;
        let has_share = formula.numbers().any(|number| number.quantity.value < 1.0);
        let is_damping = formula.is_doubled() && has_share;
        !is_damping
            && formula.dimensioned().count() == 2
            && formula.counts(Count::Revolutions)
            && formula.power_of_measure(MASS) == 1.0
    }
}
