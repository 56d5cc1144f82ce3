//! Names, order, expressions and requirements: from a spec's tree to its values. It knows no machine kind.

mod block;
mod domain;
pub mod field;
mod find;
mod interpret;
pub mod kind;
pub mod lint;
mod order;
pub mod program;
mod provenance;
mod require;
mod resolve;
mod run;
pub mod schema;
mod state;
mod value;

pub use block::{Block, BlockId, Context, Given, Instance, Reading, Reference, Solved};
pub use domain::Choices;
pub use interpret::Interpreter;
pub use order::{Mask, Plan};
pub use provenance::{Impulse, Omission, Provenance};
pub use require::{Check, Verdict};
pub use resolve::resolve;
pub use run::{Runner, overriding};
pub use state::State;
pub use value::{Signal, Value};
