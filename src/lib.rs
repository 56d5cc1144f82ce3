//! A compiler for machine design: from a short `.mech` spec to a checked calculation report with
//! drawings.
//!
//! ```
//! let crusher = mechc::Compilation::new("specs/crusher.mech", &["target = 0.08"]);
//! assert_eq!(crusher.status(), mechc::Status::Passed);
//! assert!(crusher.results_json().contains("drive.free.rim_width"));
//! ```
//!
//! Two features are on by default: `pdf` typesets `report.pdf`, and `cli` gives the command line.

#![forbid(unsafe_code)]
// Records, the summary for a terminal and the like have the command line as their only caller.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

#[cfg(feature = "cli")]
mod cli;
mod compilation;
mod compose;
mod data;
mod design;
mod diagnostic;
mod drawing;
mod eval;
mod fonts;
mod limits;
mod machines;
mod numeric;
mod phrase;
mod render;
mod report;
mod syntax;
#[cfg(test)]
mod testing;
mod units;

#[cfg(feature = "cli")]
pub use cli::run;
pub use compilation::{Compilation, Error, Status};
