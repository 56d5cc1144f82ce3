//! What a quantity measures, as powers of the base quantities.

/// Exponents count in sixtieths, so that roots up to the sixth stay exact.
const ONE: i16 = 60;
/// The largest exponent.
const MOST: i32 = 100 * ONE as i32;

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

/// Powers of mass, length, time and temperature, and whether an angle is carried.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Dimension {
    base: [i16; 4],
    /// Kept only by pure angles and their rates: the radian is 1 everywhere else.
    angle: i16,
    pub(super) flavour: Flavour,
}

impl Dimension {
    pub const NONE: Self = Self::new(0, 0, 0);
    pub(super) const TEMPERATURE: Self = Self {
        base: [0, 0, 0, ONE],
        ..Self::NONE
    };

    pub const fn new(mass: i16, length: i16, time: i16) -> Self {
        Self {
            base: [mass * ONE, length * ONE, time * ONE, 0],
            angle: 0,
            flavour: Flavour::None,
        }
    }

    /// An angle per a power of time.
    pub(super) const fn angular(time: i16) -> Self {
        Self {
            angle: ONE,
            ..Self::new(0, 0, time)
        }
    }

    pub(super) const fn flavoured(self, flavour: Flavour) -> Self {
        Self { flavour, ..self }
    }

    /// Whether the two are the same to physics, where the radian is 1.
    pub fn same_base(self, other: Self) -> bool {
        self.base == other.base
    }

    /// Whether this is a number or an angle.
    pub fn is_dimensionless(self) -> bool {
        self.base == [0; 4]
    }

    /// Whether this is a number and no angle.
    pub fn is_plain(self) -> bool {
        self.is_dimensionless() && self.angle == 0
    }

    /// Whether this is a speed of rotation, a frequency or a plain rate.
    pub fn is_rate(self) -> bool {
        self.base == [0, 0, -ONE, 0]
    }

    pub fn carries_angle(self) -> bool {
        self.angle == ONE
    }

    pub fn is_angle(self) -> bool {
        self.is_dimensionless() && self.carries_angle()
    }

    /// Whether the angle stands in it with any power.
    pub fn has_angle(self) -> bool {
        self.angle != 0
    }

    pub fn angle_power(self) -> f64 {
        f64::from(self.angle) / f64::from(ONE)
    }

    pub fn time_power(self) -> f64 {
        f64::from(self.base[2]) / f64::from(ONE)
    }

    /// The power of the length, if this is nothing else: 1 for a length, 3 for a volume.
    pub fn length_power(self) -> Option<f64> {
        let [0, length, 0, 0] = self.base else {
            return None;
        };
        Some(f64::from(length) / f64::from(ONE))
    }

    /// Whether this is a number or a rate of some order, which alone keep their angle.
    pub(super) fn is_pure(self) -> bool {
        matches!(self.base, [0, 0, ..=0, 0])
    }

    pub(super) fn with_angle(self, has_angle: bool) -> Self {
        Self {
            angle: if has_angle { ONE } else { 0 },
            ..self
        }
    }

    /// The dimension of a product, or `None` if an exponent gets out of hand.
    pub fn times(self, other: Self) -> Option<Self> {
        if other.is_plain() {
            return Some(self);
        }
        if self.is_plain() {
            return Some(other);
        }
        let product = self.raw_times(other)?.normalised();
        let is_energy = product.same_base(Self::new(1, 2, -2))
            && (self.makes_energy(other) || other.makes_energy(self));
        Some(if is_energy {
            product.flavoured(Flavour::Energy)
        } else {
            product
        })
    }

    pub fn over(self, other: Self) -> Option<Self> {
        self.times(other.raw_power(-1.0)?)
    }

    /// The dimension of a power, or `None` if an exponent is no simple fraction.
    pub fn power(self, exponent: f64) -> Option<Self> {
        if self.is_dimensionless() {
            return Some(self.raw_power(exponent).unwrap_or(Self::NONE));
        }
        self.raw_power(exponent).map(Self::normalised)
    }

    pub(super) fn raw_times(self, other: Self) -> Option<Self> {
        let mut product = Self::NONE;
        let sum = |a: i16, b: i16| {
            Some(i32::from(a) + i32::from(b))
                .filter(|sum| sum.abs() <= MOST)
                .map(|sum| sum as i16)
        };
        for i in 0..4 {
            product.base[i] = sum(self.base[i], other.base[i])?;
        }
        product.angle = sum(self.angle, other.angle)?;
        Some(product)
    }

    pub(super) fn raw_power(self, exponent: f64) -> Option<Self> {
        let scale = |power: i16| {
            let scaled = f64::from(power) * exponent;
            let nearest = (scaled + 0.5f64.copysign(scaled)) as i16;
            ((scaled - f64::from(nearest)).abs() < 1e-6 && i32::from(nearest).abs() <= MOST)
                .then_some(nearest)
        };
        let [mass, length, time, temperature] = self.base;
        let base = [
            scale(mass)?,
            scale(length)?,
            scale(time)?,
            scale(temperature)?,
        ];
        Some(Self {
            base,
            angle: scale(self.angle)?,
            flavour: Flavour::None,
        })
    }

    /// Forgets the angle wherever it does not matter.
    pub(super) fn normalised(self) -> Self {
        if self.is_pure() {
            self
        } else {
            Self { angle: 0, ..self }
        }
    }

    pub(super) fn is_per_angle(self) -> bool {
        self.angle == -ONE && self.normalised().angle == 0
    }

    /// The dimension of a sum. Where the terms disagree on the angle, a rate forgets it, which errs toward an error.
    pub(super) fn merged(self, other: Self) -> Self {
        let angle = if self.angle == other.angle {
            self.angle
        } else if self.is_angle() || other.is_angle() {
            ONE
        } else {
            0
        };
        let flavour = if self.flavour == Flavour::None {
            other.flavour
        } else {
            self.flavour
        };
        Self {
            angle,
            flavour,
            ..self
        }
    }

    /// Whether a product that could be a torque or an energy is, by its factors, an energy.
    fn makes_energy(self, other: Self) -> bool {
        let is = |mass, length, time| self.same_base(Self::new(mass, length, time));
        let through_angle = other.carries_angle() && self.flavour != Flavour::PerAngle;
        is(1, 0, 0) // m·v²
            || is(1, 0, -2) // k·x²
            || is(1, 1, -1) // m·v·v
            || (is(1, 2, -3) && other.angle == 0) // P·t
            || (is(1, 2, 0) && other.angle == 2 * ONE) // J·ω²
            || (is(1, 2, -1) && through_angle) // J·ω·ω
            || (is(1, 2, -2) && (through_angle || other.angle == 2 * ONE)) // M·φ and k·φ²
    }

    /// The base units with their exponents.
    pub(super) fn base_units(self) -> impl Iterator<Item = (&'static str, f64)> {
        let powers = [self.angle]
            .into_iter()
            .chain(self.base)
            .map(|power| f64::from(power) / f64::from(ONE));
        ["rad", "kg", "m", "s", "K"]
            .into_iter()
            .zip(powers)
            .filter(|&(_, power)| power != 0.0)
    }
}
