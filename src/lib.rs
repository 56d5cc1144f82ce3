//! A compiler for machine design: from a short `.mech` spec to a checked calculation report with drawings.
//!
//! ```
//! let crusher = mechc::Compilation::new("specs/crusher.mech", &["target = 0.08"]);
//! assert_eq!(crusher.status(), mechc::Status::Passed);
//! assert!(crusher.results_json().contains("drive.free.rim_width"));
//! ```

#![forbid(unsafe_code)]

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
mod render;
mod report;
mod syntax;
#[cfg(test)]
mod testing;
mod units;

pub use cli::run;
pub use compilation::{Compilation, Error, Status};
