//! The order in which nodes are evaluated, and which of them a change reaches.

mod errors;
mod groups;
mod mask;
mod plan;

pub use mask::Mask;
pub use plan::Plan;
pub(super) use plan::Step;
