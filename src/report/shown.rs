//! How the unit of a column, an axis or a result is chosen.

use crate::phrase::{Form, Phrase};
use crate::units::measure::PERCENT;
use crate::units::{Measure, Quantity};

/// A larger share is cut to this, so that it is still finite in per cent.
const LARGEST_SHARE: f64 = 1e300;

/// The unit in which a row of numbers shows.
#[derive(Debug, Clone, Copy)]
pub enum Shown {
    /// The one among the measure's units that suits their size.
    As(Measure),
    /// The unit that this quantity shows in.
    Like(Quantity),
}

impl Shown {
    /// An SI value with its unit. For a column or an axis, the largest value chooses the unit of
    /// all.
    pub fn of(self, value: f64) -> Quantity {
        match self {
            Self::As(measure) => measure.of(value),
            Self::Like(quantity) => quantity.with(value).pinned(),
        }
    }
}

impl From<Measure> for Shown {
    fn from(measure: Measure) -> Self {
        Self::As(measure)
    }
}

impl From<Quantity> for Shown {
    fn from(quantity: Quantity) -> Self {
        Self::Like(quantity)
    }
}

/// The unit in which a quantity shows, for a column's heading or a cell of its own.
pub fn unit_of(quantity: Quantity) -> Phrase {
    Phrase::figure(quantity, Form::UnitAlone)
}

/// The plain number that gives a share in per cent. [`percent_sign`] is its unit.
pub fn percentage(share: f64) -> Quantity {
    Quantity::plain(100.0 * share.clamp(-LARGEST_SHARE, LARGEST_SHARE))
}

pub fn percent_sign() -> Phrase {
    unit_of(PERCENT.of(1.0))
}
