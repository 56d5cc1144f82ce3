//! What a kind gets for its nested blocks, by the [`Count`] that it declares.

use std::marker::PhantomData;

use super::view::View;
use crate::eval::block::Block;
use crate::eval::schema::{Count, Nested};

pub type One<'a, V> = V;
pub type Optional<'a, V> = Option<V>;
pub type Named<'a, V> = Parts<'a, V>;
pub type Any<'a, V> = Parts<'a, V>;

/// The nested blocks of one kind, in the order of the text.
#[derive(Clone)]
pub struct Parts<'a, V> {
    blocks: std::slice::Iter<'a, Block>,
    view: PhantomData<V>,
}

impl<'a, V: View<'a>> Parts<'a, V> {
    pub fn of(parent: &'a Block) -> Self {
        Self {
            blocks: parent.nested.iter(),
            view: PhantomData,
        }
    }

    /// The block of which the declaration asks for exactly one.
    pub fn only(mut self) -> V {
        self.next()
            .expect("a machine is solved only when it has the blocks that it must have")
    }
}

impl<'a, V: View<'a>> Iterator for Parts<'a, V> {
    type Item = V;

    fn next(&mut self) -> Option<V> {
        self.blocks.find(|block| block.is(V::KIND)).map(V::new)
    }
}

impl Nested {
    /// For [`kind!`](super::kind).
    pub const fn of<V: View<'static>>(count: Count) -> Self {
        let mut inner_kinds = V::KIND.nested;
        while let [inner, rest @ ..] = inner_kinds {
            assert!(
                inner.kind.outputs.is_empty(),
                "only a machine and the blocks directly in it may have outputs"
            );
            inner_kinds = rest;
        }
        Self {
            kind: V::KIND,
            count,
        }
    }
}
