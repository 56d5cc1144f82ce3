//! A report and its drawings in plain lines, whose changes can be read in a diff.

mod chart;
mod document;
mod math;
mod scene;
mod table;
mod text;

pub use document::report;
pub use scene::sheets;
