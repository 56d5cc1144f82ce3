//! Finds the nodes that read each other.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::eval::program::{NodeId, Program};

/// Nodes that all read each other, directly or not. A node on no cycle is a group of its own.
pub struct Group {
    /// Sorted, and never empty.
    pub nodes: Vec<NodeId>,
}

impl Group {
    pub fn contains(&self, node: NodeId) -> bool {
        self.nodes.binary_search(&node).is_ok()
    }

    pub fn is_cycle(&self, program: &Program) -> bool {
        match self.nodes[..] {
            [only] => program.nodes[only].reads.contains(&only),
            _ => true,
        }
    }

    pub fn without(&self, left_out: NodeId) -> Vec<NodeId> {
        let nodes = self.nodes.iter().copied();
        nodes.filter(|&node| node != left_out).collect()
    }
}

/// The groups among some sorted nodes, each after the groups that it reads.
pub fn groups(program: &Program, nodes: &[NodeId]) -> Vec<Group> {
    // A node has the same index in the graph as in `nodes`.
    let mut graph = DiGraph::<NodeId, ()>::with_capacity(nodes.len(), nodes.len());
    for &node in nodes {
        graph.add_node(node);
    }
    for (reader_index, &reader) in nodes.iter().enumerate() {
        for read in &program.nodes[reader].reads {
            if let Ok(read_index) = nodes.binary_search(read) {
                graph.add_edge(NodeIndex::new(reader_index), NodeIndex::new(read_index), ());
            }
        }
    }

    let group_of = |component: Vec<NodeIndex>| {
        let mut nodes: Vec<NodeId> = component.into_iter().map(|index| graph[index]).collect();
        nodes.sort_unstable();
        Group { nodes }
    };
    kosaraju_scc(&graph).into_iter().map(group_of).collect()
}
