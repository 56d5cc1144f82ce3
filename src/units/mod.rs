//! Dimensions, units, and numbers that carry them.

mod dimension;
mod error;
pub mod measure;
mod number;
mod quantity;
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
