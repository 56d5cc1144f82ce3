//! A user's files to text and numbers.
//!
//! Every file comes in through [`Inputs`]. A table then takes these steps, which [`columns`] joins:
//!
//! 1. [`delimited`] or [`workbook`] splits it into a [`grid`] of cells.
//! 2. [`table`] finds its [`layout`], the [`start`] of its numbers and its [`header`].
//! 3. [`selection`] chooses the columns of the angles and the values.
//! 4. [`points`] reads their numbers, and [`column`](mod@column) gives each its unit.

mod appearance;
mod column;
mod columns;
mod decimal;
mod delimited;
mod grid;
mod header;
mod heading;
mod inputs;
mod layout;
mod lookup;
mod number;
mod package;
mod points;
mod problem;
mod records;
mod request;
mod selection;
mod sniff;
mod spelling;
mod start;
mod table;
mod text;
mod workbook;

pub use column::Column;
pub use inputs::{Inputs, beside};
pub use problem::{Problem, file_name};
pub use request::{Request, Selector, Setting};
pub use text::decode;
