//! The stretches into which a period is cut for sampling.

use super::samples::STEPS;

/// How far inside a cell the function is read at a break, to get the value on that side.
const INSIDE: f64 = 1e-11;
/// Edges closer than this become one, so that a cell has room for its samples between two breaks.
const SAME_EDGE: f64 = 10.0 * INSIDE;

/// Where two cells meet.
#[derive(Clone, Copy)]
pub struct Edge {
    pub angle: f64,
    /// Whether the function may jump or kink here.
    pub is_break: bool,
}

impl Edge {
    pub fn smooth(angle: f64) -> Self {
        Self {
            angle,
            is_break: false,
        }
    }

    pub fn at_break(angle: f64) -> Self {
        Self {
            angle,
            is_break: true,
        }
    }

    /// How far the samples keep away from it.
    fn clearance(self) -> f64 {
        if self.is_break { INSIDE } else { 0.0 }
    }
}

/// The edges in rising order from 0 to the period, with only one of any that nearly coincide.
pub fn merged_edges(mut edges: Vec<Edge>, period: f64) -> Vec<Edge> {
    edges.sort_by(|a, b| a.angle.total_cmp(&b.angle));

    // The place of a break matters, and that of a smooth edge does not.
    edges.dedup_by(|next, kept| {
        let is_same = next.angle - kept.angle < SAME_EDGE;
        if is_same && next.is_break && !kept.is_break {
            *kept = *next;
        }
        is_same
    });

    // The two ends of the period are one place.
    let last = edges.len() - 1;
    let is_break = edges[0].is_break || edges[last].is_break;
    for (index, angle) in [(0, 0.0), (last, period)] {
        edges[index] = Edge { angle, is_break };
    }
    edges
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub start: Edge,
    pub end: Edge,
    /// How many halvings led to it.
    pub depth: u32,
}

impl Cell {
    /// The cells between neighbouring edges.
    pub fn between(edges: &[Edge]) -> impl Iterator<Item = Self> {
        edges.windows(2).map(|pair| Self {
            start: pair[0],
            end: pair[1],
            depth: 0,
        })
    }

    pub fn width(self) -> f64 {
        self.end.angle - self.start.angle
    }

    /// The angle after some of its even steps.
    pub fn after_steps(self, steps: usize) -> f64 {
        self.start.angle + self.width() * steps as f64 / STEPS as f64
    }

    /// Where one of its samples is taken.
    pub fn sample_angle(self, index: usize) -> f64 {
        let earliest = self.start.angle + self.start.clearance();
        let latest = self.end.angle - self.end.clearance();
        self.after_steps(index).max(earliest).min(latest)
    }

    pub fn halves(self) -> [Self; 2] {
        let middle = Edge::smooth(self.start.angle + self.width() / 2.0);
        let depth = self.depth + 1;
        [(self.start, middle), (middle, self.end)].map(|(start, end)| Self { start, end, depth })
    }
}
