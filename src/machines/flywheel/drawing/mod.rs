//! The drawing of a wheel, and the sketch of the shaft.
//!
//! A `scale` is the millimetres of paper for a metre of the wheel. Bare numbers are millimetres of
//! paper.

mod band;
mod cut;
mod sheet;
mod sketch;

pub use sheet::sheet;
pub use sketch::sketch;
