//! Dimensions, units, and numbers that carry them.

mod dimension;
pub mod measure;
mod number;
mod quantity;
mod table;
mod turn;
mod unit;

pub use dimension::Dimension;
pub use measure::Measure;
pub use number::{Digits, Number};
pub use quantity::{Mismatch, Origin, Quantity};
pub use turn::{Count, Turn};
pub use unit::{Unit, UnitError};

#[cfg(test)]
mod tests;
