//! A block as its own kind sees it.

use crate::eval::block::Block;
use crate::eval::schema::{Kind, Output};
use crate::report::{OutputId, OutputName};

/// A block with typed fields, as [`kind!`](super::kind) makes it. It is cheap to copy, and derefs
/// to its [`Block`].
pub trait View<'a>: Copy {
    /// The enum of its outputs.
    type Output: DeclaredOutput;
    /// What its machine can be asked for. Without nested blocks, that is one of its own outputs.
    type Query;

    /// The word that starts such a block in a spec.
    const NAME: &'static str;
    const KIND: &'static Kind;

    /// The view of a block that is known to be of this kind.
    fn new(block: &'a Block) -> Self;

    fn block(self) -> &'a Block;

    /// The query for a declared output of `part`, which is such a block or one inside it.
    fn query(part: &'a Block, output: &str) -> Option<Self::Query>;

    /// The view of a block, if it is of this kind or of one that is declared `like` it.
    fn of(block: &'a Block) -> Option<Self> {
        let is_alike = block
            .kind
            .like
            .is_some_and(|model| std::ptr::eq(model, Self::KIND));
        (block.is(Self::KIND) || is_alike).then(|| Self::new(block))
    }

    /// One of its outputs, for the step of the report that shows it.
    fn output(self, output: Self::Output) -> OutputId {
        OutputId::new(self.block().id.number(), output.into())
    }
}

/// The enum of a kind's outputs.
pub trait DeclaredOutput: Copy + Into<OutputName> {
    const ALL: &'static [Output];

    fn named(name: &str) -> Option<Self>;
}

/// The outputs of a kind that has none.
#[derive(Clone, Copy)]
pub enum NoOutput {}

impl DeclaredOutput for NoOutput {
    const ALL: &'static [Output] = &[];

    fn named(_: &str) -> Option<Self> {
        None
    }
}

impl From<NoOutput> for OutputName {
    fn from(output: NoOutput) -> Self {
        match output {}
    }
}
