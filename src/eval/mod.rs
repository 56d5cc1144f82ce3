//! Names, order, expressions and requirements: from a spec's tree to its values. It knows no
//! machine kind.
//!
//! [`resolve()`] turns the text into a [`program`], a graph of nodes. A [`Plan`] puts the nodes in
//! order. A [`Runner`] goes through the plan, has an [`Interpreter`] evaluate each node, and keeps
//! the results in a [`State`].

mod block;
pub mod field;
mod interpret;
pub mod kind;
pub mod lint;
mod member;
mod mismatch;
mod noise;
mod order;
pub mod program;
mod provenance;
mod resolve;
mod run;
pub mod schema;
mod state;
mod value;
mod verdict;

pub use block::{Block, BlockId, Context, Given, Instance, Reading, Reference};
pub use interpret::{Choices, GridEnd, Interpreter};
pub use order::{Mask, Plan};
pub use provenance::{Impulse, Omission, Provenance};
pub use resolve::resolve;
pub use run::{Runner, overriding};
pub use state::State;
pub use value::{Signal, Value};
pub use verdict::{Check, Verdict};
