//! The nodes that some nodes read, or are read by.

use crate::eval::program::{NodeId, Program};

/// A set of nodes.
#[derive(Clone)]
pub struct Mask(Vec<bool>);

impl Mask {
    /// These nodes and all that they read, directly or not.
    pub fn upstream(program: &Program, nodes: impl IntoIterator<Item = NodeId>) -> Self {
        Self::reached(program, nodes, |node| &program.nodes[node].reads)
    }

    /// These nodes and all that read them, directly or not.
    pub fn downstream(program: &Program, nodes: impl IntoIterator<Item = NodeId>) -> Self {
        let mut readers = vec![Vec::new(); program.nodes.len()];
        for (reader, node) in program.nodes.iter().enumerate() {
            for &read in &node.reads {
                readers[read].push(reader);
            }
        }
        Self::reached(program, nodes, |node| &readers[node])
    }

    /// All that can be reached from the starts, by going from neighbour to neighbour.
    fn reached<'a>(
        program: &Program,
        starts: impl IntoIterator<Item = NodeId>,
        neighbours: impl Fn(NodeId) -> &'a [NodeId],
    ) -> Self {
        let mut is_reached = vec![false; program.nodes.len()];
        let mut to_visit: Vec<NodeId> = starts.into_iter().collect();
        while let Some(node) = to_visit.pop() {
            if !is_reached[node] {
                is_reached[node] = true;
                to_visit.extend(neighbours(node));
            }
        }
        Self(is_reached)
    }

    pub fn has(&self, node: NodeId) -> bool {
        self.0[node]
    }
}
