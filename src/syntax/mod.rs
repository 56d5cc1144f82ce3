//! Text to a tree with spans.
//!
//! The `parser` applies the grammar to one statement or member at a time, so that it can go on
//! after an error. `statement` and `expression` make trees of what the grammar took, and `mistakes`
//! explains what it did not take.

mod builder;
mod expression;
mod grammar;
mod mistakes;
mod parser;
mod scan;
mod statement;
pub mod tree;

pub use parser::{parse, parse_assignment, parse_expression};
