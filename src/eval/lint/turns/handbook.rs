//! The numbers with which a handbook's formula converts units, and which have no place where units
//! convert themselves.

use super::factor::Factor;
use super::role::Role;

/// How far a handbook's rounding takes a constant from its value: 0.105 for 0.1047.
const HANDBOOK_ROUNDING: f64 = 3e-3;

/// No ratio or count of teeth is larger than this.
const LARGEST_RATIO: f64 = 5000.0;

/// A number of a handbook. Without the minutes, the millimetres and the like that it converts, it
/// would be `coefficient * pi^pi_power`: the 9549 of `9549 * P / n` would be `1 / (2 * pi)`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Conversion {
    pub number: f64,
    pub coefficient: f64,
    pub pi_power: f64,
    /// The share by which a formula's number may differ from `number`.
    tolerance: f64,
}

impl Conversion {
    /// A number that only converts units, so that nothing stays of it.
    const fn of_units(number: f64) -> Self {
        Self::with_pi(number, 1.0, 0.0)
    }

    /// A number of which a plain coefficient stays.
    const fn with_coefficient(number: f64, coefficient: f64) -> Self {
        Self::with_pi(number, coefficient, 0.0)
    }

    /// A number that also divides by 2π.
    const fn over_two_pi(number: f64) -> Self {
        Self::with_pi(number, 0.5, -1.0)
    }

    const fn with_pi(number: f64, coefficient: f64, pi_power: f64) -> Self {
        Self {
            number,
            coefficient,
            pi_power,
            tolerance: HANDBOOK_ROUNDING,
        }
    }

    /// For a number that nobody rounds, such as 60. So 60.1 is another number.
    const fn exact(self) -> Self {
        Self {
            tolerance: 0.0,
            ..self
        }
    }

    /// Whether a factor is this number, as a handbook would round it.
    pub fn matches(self, factor: &Factor) -> bool {
        // A number with a name is most likely a ratio or a count, unless it is too large for one.
        let may_convert = match factor.role {
            Role::Literal => true,
            Role::NamedNumber => self.number > LARGEST_RATIO,
            _ => false,
        };
        let is_close = (factor.quantity.value / self.number - 1.0).abs() <= self.tolerance;
        may_convert && !factor.is_rooted && is_close
    }

    /// The one of these conversions that a factor is.
    pub fn among(conversions: &[Self], factor: &Factor) -> Option<Self> {
        let mut conversions = conversions.iter().copied();
        conversions.find(|conversion| conversion.matches(factor))
    }
}

/// Between rpm, hertz and rad/s.
pub const OF_SPEEDS: &[Conversion] = &[
    Conversion::over_two_pi(9.549),
    Conversion::over_two_pi(0.1592),
    Conversion::with_pi(0.1047, 2.0, 1.0),
];

/// Between a speed and another quantity.
pub const OF_OTHER_QUANTITIES: &[Conversion] = &[
    // Between a power and its torque, in watts, kilowatts and horsepower.
    Conversion::over_two_pi(974.0),
    Conversion::over_two_pi(716.2),
    Conversion::over_two_pi(5252.0),
    Conversion::over_two_pi(7024.0),
    Conversion::over_two_pi(7121.0),
    Conversion::over_two_pi(9549.0),
    Conversion::over_two_pi(63_025.0),
    Conversion::over_two_pi(71_620.0),
    Conversion::over_two_pi(97_400.0),
    Conversion::over_two_pi(9.549e6),
    Conversion::with_pi(1.047e-4, 2.0, 1.0),
    // Between a diameter and its rim speed or rim force.
    Conversion::with_pi(5.236e-5, 1.0, 1.0),
    Conversion::with_pi(0.05236, 1.0, 1.0),
    Conversion::with_pi(0.2618, 1.0, 1.0),
    Conversion::with_pi(3.82, 1.0, -1.0),
    Conversion::with_pi(19.1, 1.0, -1.0),
    Conversion::with_pi(318.3, 1.0, -1.0),
    Conversion::with_pi(19_099.0, 1.0, -1.0),
    Conversion::with_pi(126_050.0, 1.0, -1.0),
    Conversion::with_pi(1.91e7, 1.0, -1.0),
    // Beside the square of a speed.
    Conversion::with_pi(0.005483, 2.0, 2.0),
    Conversion::with_pi(0.01097, 4.0, 2.0),
    Conversion::with_pi(91.19, 0.25, -2.0),
    Conversion::with_pi(182.4, 0.5, -2.0),
    // Minutes together with millimetres, bars or a million turns.
    Conversion::of_units(60_000.0),
    Conversion::of_units(600_000.0),
    Conversion::with_coefficient(16_667.0, 1e6),
];

/// The seconds in a minute, in half of one and in two. Each may as well be a count of teeth or a
/// ratio.
pub const MINUTE: Conversion = Conversion::of_units(60.0).exact();
pub const HALF_MINUTE: Conversion = Conversion::with_coefficient(30.0, 0.5).exact();
pub const TWO_MINUTES: Conversion = Conversion::with_coefficient(120.0, 2.0).exact();

/// The squares of 30 and 60, beside the square of a speed.
pub const SQUARED_MINUTES: [Conversion; 2] = [
    Conversion::with_coefficient(900.0, 0.25).exact(),
    Conversion::of_units(3600.0).exact(),
];

/// From bars and litres to kilowatts, for two strokes and for four.
pub const OF_ENGINES: [Conversion; 2] = [
    Conversion::of_units(600.0).exact(),
    Conversion::with_coefficient(1200.0, 2.0).exact(),
];

/// From bars and cubic centimetres to the torque of a pump: 20 beside a π, or 20π.
pub const OF_PUMPS: [Conversion; 2] = [
    Conversion::with_coefficient(20.0, 2.0).exact(),
    Conversion::with_pi(62.83, 2.0, 1.0),
];

/// From turns a minute to degrees a second.
pub const DEGREES_A_SECOND: Conversion = Conversion::of_units(6.0).exact();

/// The 22 of `22 / 7`, which stands for π. So it is 7π.
pub const TWENTY_TWO: Conversion = Conversion::with_pi(22.0, 7.0, 1.0).exact();

/// The degrees in half a turn and in a whole one.
pub const HALF_TURN: Conversion = Conversion::with_pi(180.0, 1.0, 1.0).exact();
pub const FULL_TURN: Conversion = Conversion::with_pi(360.0, 2.0, 1.0).exact();

/// The degrees in a radian, and the radians in a degree.
pub const OF_DEGREES: [Conversion; 2] = [Conversion::of_units(57.3), Conversion::of_units(0.01745)];

pub const INCHES_IN_A_FOOT: Conversion = Conversion::of_units(12.0).exact();

/// Numbers that convert lengths, volumes and powers, and have nothing to do with turns.
pub const SCALES: [Conversion; 6] = [
    INCHES_IN_A_FOOT,
    // The kp·m/s in a metric horsepower.
    Conversion::of_units(75.0).exact(),
    // The cubic inches in a gallon.
    Conversion::of_units(231.0).exact(),
    Conversion::of_units(1000.0).exact(),
    // The kp·m/min in a metric horsepower, and the ft·lbf/min in an imperial one.
    Conversion::of_units(4500.0).exact(),
    Conversion::of_units(33_000.0),
];
