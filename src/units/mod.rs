//! Dimensions, units, and numbers that carry them.
//!
//! A [`Quantity`] is a value in coherent SI with its [`Dimension`]. Its [`Unit`] only says how it
//! is shown, and a [`Measure`] names a dimension and chooses a unit for it.

mod dimension;
mod error;
pub mod measure;
mod number;
mod quantity;
mod spelling;
mod table;
mod turn;
mod unit;
mod wording;

pub use dimension::Dimension;
pub use error::UnitError;
pub use measure::Measure;
pub use number::{Digits, Number};
pub use quantity::{Mismatch, Origin, Quantity};
pub use turn::{Count, Turn};
pub use unit::Unit;
pub use wording::Wording;

#[cfg(test)]
mod tests;
