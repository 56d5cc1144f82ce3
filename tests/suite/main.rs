//! The compiler as its users meet it. One binary keeps linking short.
//!
//! A *published* value comes from the source named, and a *computed* one from an independent
//! numerical model.

mod assumptions;
mod beam;
mod cam;
#[cfg(feature = "cli")]
mod cli;
mod crankshaft;
mod docs;
mod driveline;
mod engine;
mod flywheel;
mod functions;
mod gears;
mod language;
mod linkage;
mod oscillator;
mod plain_results;
mod released;
mod reports;
mod solving;
mod support;
mod tables;
mod turns;
