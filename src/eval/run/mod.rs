//! Evaluates the nodes of a plan.

mod assemble;
mod find;
mod overriding;
mod runner;

pub use overriding::overriding;
pub use runner::Runner;
