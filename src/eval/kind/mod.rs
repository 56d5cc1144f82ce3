//! What a kind is written with: [`kind!`] to declare it, and [`Solution`] to solve it.
//!
//! The rest of `eval` sees a kind as plain data. This folder gives the kind itself a typed view of
//! that data.

mod declare;
mod field_type;
mod input;
pub mod nested;
mod solution;
mod view;

pub(crate) use declare::{choice, kind};
pub use field_type::{Custom, FieldType, Name, Names, Range, Text};
pub use input::Input;
pub use solution::{Solution, solver};
pub use view::{DeclaredOutput, NoOutput, View};
