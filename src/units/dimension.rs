//! What a quantity measures, as powers of the base quantities.

/// The exponent 1. Exponents count in sixtieths, so that roots up to the sixth stay exact.
const ONE: i16 = 60;

/// No physical quantity comes near the hundredth power, and an `i16` holds it.
const LARGEST_EXPONENT: i32 = 100 * ONE as i32;

/// How far a scaled exponent may lie from a whole number of sixtieths: a power such as `1 / 3`
/// arrives rounded.
const EXPONENT_ROUNDING: f64 = 1e-6;

/// Tells apart quantities that physics does not, for display only.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Flavour {
    #[default]
    None,
    /// J rather than N·m.
    Energy,
    /// N·m/rad rather than N·m.
    PerAngle,
}

/// The exponents of the base quantities, in sixtieths.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
struct Base {
    mass: i16,
    length: i16,
    time: i16,
    temperature: i16,
}

impl Base {
    const NONE: Self = Self::new(0, 0, 0);
    const RATE: Self = Self::new(0, 0, -1);
    const MASS: Self = Self::new(1, 0, 0);
    const STIFFNESS: Self = Self::new(1, 0, -2);
    const MOMENTUM: Self = Self::new(1, 1, -1);
    const INERTIA: Self = Self::new(1, 2, 0);
    const ANGULAR_MOMENTUM: Self = Self::new(1, 2, -1);
    const TORQUE: Self = Self::new(1, 2, -2);
    const POWER: Self = Self::new(1, 2, -3);

    /// From whole exponents.
    const fn new(mass: i16, length: i16, time: i16) -> Self {
        Self {
            mass: mass * ONE,
            length: length * ONE,
            time: time * ONE,
            temperature: 0,
        }
    }
}

/// Powers of mass, length, time and temperature, and whether an angle is carried.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Dimension {
    base: Base,
    /// The exponent of the angle. Only angles and their rates keep it: elsewhere the radian is 1.
    angle: i16,
    pub(super) flavour: Flavour,
}

impl Dimension {
    pub const NONE: Self = Self::new(0, 0, 0);
    pub(super) const TEMPERATURE: Self = Self {
        base: Base {
            temperature: ONE,
            ..Base::NONE
        },
        ..Self::NONE
    };

    pub const fn new(mass: i16, length: i16, time: i16) -> Self {
        Self {
            base: Base::new(mass, length, time),
            angle: 0,
            flavour: Flavour::None,
        }
    }

    /// An angle times a power of time.
    pub(super) const fn angular(time: i16) -> Self {
        Self {
            angle: ONE,
            ..Self::new(0, 0, time)
        }
    }

    pub(super) const fn flavoured(self, flavour: Flavour) -> Self {
        Self { flavour, ..self }
    }

    pub(super) fn with_angle(self, has_angle: bool) -> Self {
        Self {
            angle: if has_angle { ONE } else { 0 },
            ..self
        }
    }

    /// Whether the two are the same to physics, where the radian is 1.
    pub fn same_base(self, other: Self) -> bool {
        self.base == other.base
    }

    /// Whether this is a number or an angle.
    pub fn is_dimensionless(self) -> bool {
        self.base == Base::NONE
    }

    /// Whether this is a number and no angle.
    pub fn is_plain(self) -> bool {
        self.is_dimensionless() && self.angle == 0
    }

    pub fn is_angle(self) -> bool {
        self.is_dimensionless() && self.carries_angle()
    }

    /// Whether this is a speed of rotation, a frequency or a plain rate.
    pub fn is_rate(self) -> bool {
        self.base == Base::RATE
    }

    /// Whether this is a number, 1/s, 1/s² or the like. Only these keep an angle as a factor.
    pub(super) fn has_room_for_angle(self) -> bool {
        let base = self.base;
        base.mass == 0 && base.length == 0 && base.temperature == 0 && base.time <= 0
    }

    pub(super) fn is_torque_or_energy(self) -> bool {
        self.base == Base::TORQUE
    }

    /// Whether it is an amount for each angle. Only a dimension that is not normalised can be.
    pub(super) fn is_per_angle(self) -> bool {
        self.angle == -ONE && !self.has_room_for_angle()
    }

    /// Whether the angle stands in it exactly once, as in an angle or a speed.
    pub fn carries_angle(self) -> bool {
        self.angle == ONE
    }

    /// Whether the angle stands in it with any power.
    pub fn has_angle(self) -> bool {
        self.angle != 0
    }

    pub fn angle_power(self) -> f64 {
        from_sixtieths(self.angle)
    }

    pub(super) fn time_power(self) -> f64 {
        from_sixtieths(self.base.time)
    }

    /// The power of the length, if this is nothing else: 1 for a length, 3 for a volume.
    pub fn length_power(self) -> Option<f64> {
        let others = Base {
            length: 0,
            ..self.base
        };
        (others == Base::NONE).then(|| from_sixtieths(self.base.length))
    }

    /// The base units that stand in it, with their exponents.
    pub(super) fn base_units(self) -> impl Iterator<Item = (&'static str, f64)> {
        let exponents = [
            ("rad", self.angle),
            ("kg", self.base.mass),
            ("m", self.base.length),
            ("s", self.base.time),
            ("K", self.base.temperature),
        ];
        exponents
            .into_iter()
            .filter(|&(_, exponent)| exponent != 0)
            .map(|(unit, exponent)| (unit, from_sixtieths(exponent)))
    }

    /// The dimension of a product, or `None` if an exponent gets out of hand.
    pub fn times(self, other: Self) -> Option<Self> {
        // A plain number leaves the flavour as it is.
        if other.is_plain() {
            return Some(self);
        }
        if self.is_plain() {
            return Some(other);
        }

        let product = self.raw_times(other)?.normalised();
        if product.is_torque_or_energy() && (self.makes_energy(other) || other.makes_energy(self)) {
            return Some(product.flavoured(Flavour::Energy));
        }
        Some(product)
    }

    /// The dimension of a quotient, or `None` if an exponent gets out of hand.
    pub fn over(self, other: Self) -> Option<Self> {
        self.times(other.raw_power(-1.0)?)
    }

    /// The dimension of a power, or `None` if an exponent is no simple fraction.
    pub fn power(self, exponent: f64) -> Option<Self> {
        // An angle is a number too, so it may be raised to any power.
        if self.is_dimensionless() {
            return Some(self.raw_power(exponent).unwrap_or(Self::NONE));
        }
        self.raw_power(exponent).map(Self::normalised)
    }

    /// The dimension of a sum.
    pub(super) fn merged(self, other: Self) -> Self {
        // An angle plus a ratio is an angle. Rates that disagree on the angle lose it, so that a
        // doubtful sum is refused where a speed is expected.
        let angle = if self.angle == other.angle {
            self.angle
        } else if self.is_angle() || other.is_angle() {
            ONE
        } else {
            0
        };
        let flavour = match self.flavour {
            Flavour::None => other.flavour,
            own => own,
        };
        Self {
            angle,
            flavour,
            ..self
        }
    }

    /// A product that keeps every angle and no flavour.
    pub(super) fn raw_times(self, other: Self) -> Option<Self> {
        Some(Self {
            base: Base {
                mass: exponent_sum(self.base.mass, other.base.mass)?,
                length: exponent_sum(self.base.length, other.base.length)?,
                time: exponent_sum(self.base.time, other.base.time)?,
                temperature: exponent_sum(self.base.temperature, other.base.temperature)?,
            },
            angle: exponent_sum(self.angle, other.angle)?,
            flavour: Flavour::None,
        })
    }

    /// A power that keeps every angle and no flavour.
    pub(super) fn raw_power(self, exponent: f64) -> Option<Self> {
        Some(Self {
            base: Base {
                mass: scaled_exponent(self.base.mass, exponent)?,
                length: scaled_exponent(self.base.length, exponent)?,
                time: scaled_exponent(self.base.time, exponent)?,
                temperature: scaled_exponent(self.base.temperature, exponent)?,
            },
            angle: scaled_exponent(self.angle, exponent)?,
            flavour: Flavour::None,
        })
    }

    /// Forgets the angle wherever it does not matter.
    pub(super) fn normalised(self) -> Self {
        if self.has_room_for_angle() {
            self
        } else {
            self.with_angle(false)
        }
    }

    /// Whether a product that could be a torque or an energy is, by its factors, an energy.
    fn makes_energy(self, other: Self) -> bool {
        // A torsional stiffness times its angle is a torque.
        let acts_through_angle = other.carries_angle() && self.flavour != Flavour::PerAngle;
        let has_squared_angle = other.angle == 2 * ONE;
        match self.base {
            // m·v², k·x² and m·v·v
            Base::MASS | Base::STIFFNESS | Base::MOMENTUM => true,
            // P·t, but not P/ω
            Base::POWER => !other.has_angle(),
            // J·ω²
            Base::INERTIA => has_squared_angle,
            // J·ω·ω
            Base::ANGULAR_MOMENTUM => acts_through_angle,
            // M·φ and k·φ²
            Base::TORQUE => acts_through_angle || has_squared_angle,
            _ => false,
        }
    }
}

fn from_sixtieths(exponent: i16) -> f64 {
    f64::from(exponent) / f64::from(ONE)
}

/// Absent if it is too large.
fn exponent_sum(first: i16, second: i16) -> Option<i16> {
    let sum = i32::from(first) + i32::from(second);
    (sum.abs() <= LARGEST_EXPONENT).then_some(sum as i16)
}

/// Absent if it is too large, or no whole number of sixtieths.
fn scaled_exponent(exponent: i16, factor: f64) -> Option<i16> {
    let scaled = f64::from(exponent) * factor;

    // The cast cuts toward zero, so half a step away from zero makes it round.
    let nearest = (scaled + 0.5f64.copysign(scaled)) as i16;
    let is_whole = (scaled - f64::from(nearest)).abs() < EXPONENT_ROUNDING;
    (is_whole && i32::from(nearest).abs() <= LARGEST_EXPONENT).then_some(nearest)
}
