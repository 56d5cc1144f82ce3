//! A report to Typst source. The layout is in `templates/`, and all text goes in as string
//! literals, in which nothing is markup.

mod document;
mod literal;
mod math;
mod step;
mod symbol;
mod table;
mod text;

pub use document::{sheet_path, write};
