//! The two sides of the line, if a product is written as one fraction.

/// In `P / (2 * pi * n)`, the `P` stands above, and the rest below.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Above,
    Below,
}

impl Side {
    /// Where a factor with this power stands. With the power 0 it stands nowhere.
    pub fn of(power: f64) -> Option<Self> {
        [Self::Above, Self::Below]
            .into_iter()
            .find(|side| side.has(power))
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Above => Self::Below,
            Self::Below => Self::Above,
        }
    }

    /// Whether a factor with this power stands on this side.
    pub fn has(self, power: f64) -> bool {
        self.power_here(power) > 0.0
    }

    /// How often a factor with this power stands on this side: `d^-3` stands 3 times below, and -3
    /// times above.
    pub fn power_here(self, power: f64) -> f64 {
        match self {
            Self::Above => power,
            Self::Below => -power,
        }
    }
}

/// Whether factors with these powers both stand above the line, or both below.
pub fn on_one_side(first_power: f64, second_power: f64) -> bool {
    Side::of(first_power).is_some_and(|side| side.has(second_power))
}

/// Whether the line stands between factors with these powers.
pub fn on_opposite_sides(first_power: f64, second_power: f64) -> bool {
    on_one_side(first_power, -second_power)
}
