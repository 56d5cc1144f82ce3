//! The physical quantities that have a name, and the units in which they show.

use super::dimension::Flavour;
use super::spelling::Notation;
use super::{Dimension, Origin, Quantity, Unit, Wording};

/// A physical quantity as an engineer names it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Measure {
    /// With its article: "a torque".
    pub name: &'static str,
    pub dimension: Dimension,
    /// The coherent SI unit.
    si: &'static str,
    ladder: Ladder,
}

/// Units for display in rising order, each after the size in SI from which it serves.
type Ladder = &'static [(f64, &'static str)];

/// Zero has no size, so it shows in the everyday unit: the one that suits this size in SI.
const EVERYDAY_SIZE: f64 = 0.5;

/// The same for a stress, whose everyday unit is the megapascal.
const EVERYDAY_STRESS: f64 = 1e6;

/// From the exponents of mass, length and time.
const fn measure(name: &'static str, [mass, length, time]: [i16; 3], si: &'static str) -> Measure {
    Measure {
        name,
        dimension: Dimension::new(mass, length, time),
        si,
        ladder: &[],
    }
}

/// An angle times a power of time.
const fn angular(name: &'static str, time: i16, si: &'static str) -> Measure {
    Measure {
        name,
        dimension: Dimension::angular(time),
        si,
        ladder: &[],
    }
}

// Numbers, angles and their rates.
pub const NUMBER: Measure = measure("a plain number", [0, 0, 0], "");
pub const PERCENT: Measure = NUMBER.shown(&[(0.0, "%")]);
pub const ANGLE: Measure = angular("an angle", 0, "rad").shown(&[(0.0, "deg")]);
pub const ANGULAR_SPEED: Measure = angular("a rotational speed", -1, "rad/s");
pub const SPEED: Measure = ANGULAR_SPEED.shown(&[(0.0, "rpm")]);
pub const FREQUENCY: Measure = angular("a frequency", -1, "rad/s").shown(&[(0.0, "Hz")]);
pub const ANGULAR_ACCELERATION: Measure = angular("an angular acceleration", -2, "rad/s^2");
pub const ANGULAR_JERK: Measure = angular("an angular jerk", -3, "rad/s^3");
pub const ANGULAR_SNAP: Measure = angular("an angular snap", -4, "rad/s^4");
pub const RATE: Measure = measure("a plain rate", [0, 0, -1], "1/s");

pub const TIME: Measure = measure("a time", [0, 0, 1], "s").shown(&[(0.0, "ms"), (0.1, "s")]);
pub const TEMPERATURE: Measure = Measure {
    dimension: Dimension::TEMPERATURE,
    ..measure("a temperature", [0; 3], "K")
};

// Geometry and motion.
pub const LENGTH: Measure = measure("a length", [0, 1, 0], "m").shown(&[(0.0, "mm"), (10.0, "m")]);
pub const AREA: Measure =
    measure("an area", [0, 2, 0], "m^2").shown(&[(0.0, "mm^2"), (0.1, "m^2")]);
pub const VOLUME: Measure = measure("a volume or section modulus", [0, 3, 0], "m^3").shown(&[
    (0.0, "mm^3"),
    (1e-6, "cm^3"),
    (0.1, "m^3"),
]);
pub const SECOND_MOMENT: Measure = measure("a second moment of area", [0, 4, 0], "m^4").shown(&[
    (0.0, "mm^4"),
    (1e-8, "cm^4"),
    (1e-2, "m^4"),
]);
pub const VELOCITY: Measure = measure("a velocity", [0, 1, -1], "m/s");
pub const ACCELERATION: Measure = measure("an acceleration", [0, 1, -2], "m/s^2");
pub const JERK: Measure = measure("a jerk", [0, 1, -3], "m/s^3");
pub const SNAP: Measure = measure("a snap", [0, 1, -4], "m/s^4");

// Masses.
pub const MASS: Measure = measure("a mass", [1, 0, 0], "kg").shown(&[(0.0, "g"), (0.01, "kg")]);
pub const LINE_DENSITY: Measure = measure("a mass per length", [1, -1, 0], "kg/m");
pub const DENSITY: Measure = measure("a density", [1, -3, 0], "kg/m^3");
pub const UNBALANCE: Measure =
    measure("an unbalance", [1, 1, 0], "kg*m").shown(&[(0.0, "kg*mm"), (1.0, "kg*m")]);
pub const INERTIA: Measure = measure("a moment of inertia", [1, 2, 0], "kg*m^2")
    .shown(&[(0.0, "kg*mm^2"), (1e-3, "kg*m^2")]);

// Loads, and what follows from them.
pub const FORCE: Measure =
    measure("a force", [1, 1, -2], "N").shown(&[(0.0, "N"), (1e4, "kN"), (1e7, "MN")]);
pub const STIFFNESS: Measure =
    measure("a force per length", [1, 0, -2], "N/m").shown(&[(0.0, "N/m"), (1e3, "N/mm")]);
pub const TORQUE: Measure = measure("a torque", [1, 2, -2], "N*m");
pub const ENERGY: Measure = measure("an energy", [1, 2, -2], "J").flavoured(Flavour::Energy);
pub const TORSIONAL_STIFFNESS: Measure =
    measure("a torsional stiffness", [1, 2, -2], "N*m/rad").flavoured(Flavour::PerAngle);
pub const TORSIONAL_DAMPING: Measure =
    measure("a torsional damping", [1, 2, -1], "N*m*s/rad").flavoured(Flavour::PerAngle);
pub const POWER: Measure =
    measure("a power", [1, 2, -3], "W").shown(&[(0.0, "W"), (1e3, "kW"), (1e7, "MW")]);
pub const STRESS: Measure = measure("a stress or pressure", [1, -1, -2], "Pa").shown(&[
    (0.0, "Pa"),
    (1e3, "kPa"),
    (1e5, "MPa"),
    (1e10, "GPa"),
]);

/// The measures by which a computed value is recognised.
const NAMED: &[Measure] = &[
    NUMBER,
    ANGLE,
    ANGULAR_SPEED,
    ANGULAR_ACCELERATION,
    RATE,
    TIME,
    TEMPERATURE,
    LENGTH,
    AREA,
    VOLUME,
    SECOND_MOMENT,
    VELOCITY,
    ACCELERATION,
    JERK,
    MASS,
    LINE_DENSITY,
    DENSITY,
    UNBALANCE,
    INERTIA,
    FORCE,
    STIFFNESS,
    TORQUE,
    ENERGY,
    TORSIONAL_STIFFNESS,
    TORSIONAL_DAMPING,
    POWER,
    STRESS,
    measure("a momentum", [1, 1, -1], "N*s"),
    measure("an angular momentum", [1, 2, -1], "N*m*s"),
    measure("a bending stiffness", [1, 3, -2], "N*m^2"),
];

impl Measure {
    /// The same quantity, shown in other units.
    pub const fn shown(self, ladder: Ladder) -> Self {
        Self { ladder, ..self }
    }

    const fn flavoured(self, flavour: Flavour) -> Self {
        Self {
            dimension: self.dimension.flavoured(flavour),
            ..self
        }
    }

    /// A result of this measure, from its SI value.
    pub fn of(self, value: f64) -> Quantity {
        Quantity {
            unit: Some(self.unit_for(value)),
            ..Quantity::computed(value, self.dimension)
        }
    }

    /// A value of this measure that is known exactly, such as a default.
    pub fn exactly(self, value: f64) -> Quantity {
        Quantity {
            origin: Origin::Written,
            ..self.of(value)
        }
    }

    /// The unit that suits values of this size.
    pub fn unit_for(self, value: f64) -> Unit {
        let size = if value != 0.0 {
            value.abs()
        } else if self.dimension == STRESS.dimension {
            EVERYDAY_STRESS
        } else {
            EVERYDAY_SIZE
        };

        let highest_rung = self.ladder.iter().rfind(|&&(from, _)| size >= from);
        Unit::known(highest_rung.map_or(self.si, |&(_, unit)| unit))
    }

    /// The measure of this dimension, or else that of the same one without its flavour.
    pub(super) fn recognise(dimension: Dimension) -> Option<Self> {
        let find = |wanted| NAMED.iter().find(|measure| measure.dimension == wanted);
        find(dimension)
            .or_else(|| find(dimension.flavoured(Flavour::None)))
            .copied()
    }
}

impl Dimension {
    /// What an error calls it: "a torque".
    pub fn describe(self) -> Wording {
        match Measure::recognise(self) {
            Some(measure) => Wording::Fixed(measure.name),
            None => Wording::QuantityIn(self),
        }
    }

    /// The coherent SI unit, as a spec spells it.
    pub fn si_code(self) -> String {
        match Measure::recognise(self) {
            Some(measure) => measure.si.into(),
            None => Notation::Code.spell(self.base_units()),
        }
    }

    /// The coherent SI unit, as a report prints it.
    pub fn si_symbol(self) -> String {
        match Measure::recognise(self) {
            Some(measure) => Unit::known(measure.si).symbol(),
            None => Notation::Print.spell(self.base_units()),
        }
    }
}
