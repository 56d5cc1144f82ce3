//! Text to a tree with spans.

mod expression;
mod grammar;
mod mistakes;
mod scan;
mod statement;
pub mod tree;

pub use statement::{parse, parse_assignment, parse_expression};
