//! The drawing of a cam, and its sketch in the report. Both show it at a cam angle of 0°.
//!
//! A `scale` is the millimetres of paper for a metre of the cam. Bare numbers are millimetres of
//! paper.

mod face;
mod follower;
mod sheet;
mod sketch;
mod table;

pub use sheet::sheet;
pub use sketch::sketch;
