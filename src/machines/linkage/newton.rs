//! A group that cannot be split, solved by Newton's method. Each link has the coordinates x, y and its angle.

use nalgebra::{DMatrix, DVector};

use super::mechanism::{Mechanism, Motion, Node, Pose, State};
use crate::numeric::plane::{Vec2, angle, cross, direction, left, turned, xy};

const ITERATIONS: usize = 60;

/// A node as one member sees it: a point of one of the group's links, or a node placed before.
#[derive(Clone, Copy)]
pub struct End {
    pub node: usize,
    pub on: Option<(usize, Vec2)>,
}

/// One scalar equation.
#[derive(Clone, Copy)]
pub enum Closure {
    /// Two ends of a pin agree along a unit vector.
    Pin([End; 2], Vec2),
    /// A slider's pin lies on its guide.
    Guide(End, usize),
}

pub struct Loops {
    links: Vec<usize>,
    pub closures: Vec<Closure>,
    size: f64,
}

/// The coordinates at one crank angle, and their first two derivatives.
#[derive(Clone)]
pub struct Solution {
    pub angle: f64,
    coordinates: [DVector<f64>; 3],
    /// The sign of the Jacobian's determinant, which differs between neighbouring assemblies.
    pub sense: bool,
}

impl End {
    pub fn motion(self, state: &State) -> Motion {
        self.on.map_or(state.nodes[self.node], |(link, local)| {
            state.links[link].at(local)
        })
    }
}

impl Solution {
    pub fn predict(&self, angle: f64) -> DVector<f64> {
        let ([q, v, a], step) = (&self.coordinates, angle - self.angle);
        q + v * step + a * (step * step / 2.0)
    }
}

impl Loops {
    pub fn new(
        mechanism: &Mechanism,
        links: &[usize],
        sliders: &[usize],
        is_placed: &[bool],
    ) -> Self {
        let ends = |node: usize| {
            let own = links
                .iter()
                .filter_map(move |&link| Some(Some((link, mechanism.links[link].local(node)?))));
            is_placed[node]
                .then_some(None)
                .into_iter()
                .chain(own)
                .map(move |on| End { node, on })
        };
        let mut closures = Vec::new();
        for (first, node) in
            (0..mechanism.nodes.len()).filter_map(|node| Some((ends(node).next()?, node)))
        {
            closures.extend(ends(node).skip(1).flat_map(|end| {
                [xy(1.0, 0.0), xy(0.0, 1.0)].map(|unit| Closure::Pin([end, first], unit))
            }));
        }
        closures.extend(sliders.iter().filter_map(|&slider| {
            Some(Closure::Guide(
                ends(mechanism.sliders[slider].node).next()?,
                slider,
            ))
        }));
        Self {
            links: links.to_vec(),
            closures,
            size: mechanism.size(),
        }
    }

    /// Coordinates from the joints' rough places, or else the link that has too few of them.
    pub fn guess(&self, mechanism: &Mechanism, state: &State) -> Result<DVector<f64>, usize> {
        let mut places: Vec<Option<Vec2>> = mechanism
            .nodes
            .iter()
            .map(|node| {
                if let &Node::Joint(near) = node {
                    near
                } else {
                    None
                }
            })
            .collect();
        let ends = self.closures.iter().map(|closure| match closure {
            Closure::Pin([_, end], _) | Closure::Guide(end, _) => end,
        });
        ends.filter(|end| end.on.is_none())
            .for_each(|end| places[end.node] = Some(state.nodes[end.node].p));
        let (mut q, mut open) = (DVector::zeros(3 * self.links.len()), self.links.clone());
        while let Some(&first) = open.first() {
            let pose = |link: usize| {
                let mut known = mechanism.links[link]
                    .nodes
                    .iter()
                    .filter_map(|&(node, local)| Some((local, places[node]?)));
                let (a, b) = known
                    .next()
                    .and_then(|a| Some((a, known.find(|b| b.0 != a.0)?)))?;
                let turn = angle(b.1 - a.1) - angle(b.0 - a.0);
                Some((link, a.1 - turned(a.0, direction(turn)), turn))
            };
            let (link, origin, turn) = open.iter().find_map(|&link| pose(link)).ok_or(first)?;
            q.rows_mut(3 * self.column(link).unwrap_or(0), 3)
                .copy_from_slice(&[origin.x / self.size, origin.y / self.size, turn]);
            mechanism.links[link]
                .nodes
                .iter()
                .for_each(|&(node, local)| {
                    _ = places[node].get_or_insert(origin + turned(local, direction(turn)))
                });
            open.retain(|&other| other != link);
        }
        Ok(q)
    }

    fn column(&self, link: usize) -> Option<usize> {
        self.links.iter().position(|&own| own == link)
    }

    /// Lengths count in units of the mechanism's size, so that they weigh like angles.
    fn set(&self, [q, v, a]: &[DVector<f64>; 3], state: &mut State) {
        for (i, &link) in (0..).step_by(3).zip(&self.links) {
            let origin = |q: &DVector<f64>| xy(q[i], q[i + 1]) * self.size;
            state.links[link] = Pose {
                origin: Motion {
                    p: origin(q),
                    v: origin(v),
                    a: origin(a),
                },
                axis: direction(q[i + 2]),
                w: v[i + 2],
                e: a[i + 2],
            };
        }
    }

    /// How far the loops are open, or a derivative of that.
    fn gaps(&self, mechanism: &Mechanism, state: &State, order: usize) -> DVector<f64> {
        let gap = |closure: &Closure| match *closure {
            Closure::Pin(ends, unit) => ends
                .map(|end| end.motion(state))
                .map(|end| [end.p, end.v, end.a][order].dot(&unit))
                .into_iter()
                .reduce(|a, b| a - b)
                .unwrap_or(0.0),
            Closure::Guide(end, slider) => state
                .guide(&mechanism.sliders[slider])
                .across(&end.motion(state))[order],
        };
        DVector::from_iterator(
            self.closures.len(),
            self.closures.iter().map(|closure| gap(closure) / self.size),
        )
    }

    /// Row by row, it is also the load on the links from a unit force in each closure.
    fn jacobian(&self, mechanism: &Mechanism, state: &State) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(self.closures.len(), 3 * self.links.len());
        for (row, closure) in self.closures.iter().enumerate() {
            let link = |end: End| end.on.map(|(link, _)| link);
            let (ends, unit) = match *closure {
                Closure::Pin(ends, unit) => {
                    (ends.map(|end| (link(end), end.motion(state).p)), unit)
                }
                Closure::Guide(end, slider) => {
                    let slider = &mechanism.sliders[slider];
                    (
                        [link(end), slider.guide.link()].map(|link| (link, end.motion(state).p)),
                        left(state.guide(slider).axis),
                    )
                }
            };
            for ((link, at), unit) in ends.into_iter().zip([unit, -unit]) {
                let Some((link, column)) = link.and_then(|link| Some((link, self.column(link)?)))
                else {
                    continue;
                };
                let entries = [
                    unit.x,
                    unit.y,
                    cross(at - state.links[link].origin.p, unit) / self.size,
                ];
                entries
                    .into_iter()
                    .zip(3 * column..)
                    .for_each(|(entry, column)| matrix[(row, column)] += entry);
            }
        }
        matrix
    }

    /// Closes the loops from a start, and leaves the group in the state.
    pub fn solve(
        &self,
        mechanism: &Mechanism,
        angle: f64,
        start: DVector<f64>,
        state: &mut State,
    ) -> Option<Solution> {
        let zeros = DVector::zeros(start.len());
        let mut coordinates = [start, zeros.clone(), zeros];
        let mut last_step = f64::INFINITY;
        for _ in 0..ITERATIONS {
            self.set(&coordinates, state);
            let factors = self.jacobian(mechanism, state).lu();
            // The error is about the square of the last step.
            if last_step < 1e-8 {
                for order in 1..=2 {
                    coordinates[order] = -factors.solve(&self.gaps(mechanism, state, order))?;
                    self.set(&coordinates, state);
                }
                return Some(Solution {
                    angle,
                    coordinates,
                    sense: factors.determinant() > 0.0,
                });
            }
            let step = factors.solve(&self.gaps(mechanism, state, 0))?;
            last_step = Some(step.amax()).filter(|size| size.is_finite())?;
            coordinates[0] -= step * (0.3 / last_step).min(1.0);
        }
        None
    }

    /// The force in each closure that balances a force and a moment about the origin on each link.
    pub fn forces(
        &self,
        mechanism: &Mechanism,
        state: &State,
        load: impl Fn(usize) -> (Vec2, f64),
    ) -> DVector<f64> {
        let entries = |&link: &usize| {
            let (force, moment) = load(link);
            [
                -force.x,
                -force.y,
                (cross(state.links[link].origin.p, force) - moment) / self.size,
            ]
        };
        let loads =
            DVector::from_iterator(3 * self.links.len(), self.links.iter().flat_map(entries));
        self.jacobian(mechanism, state)
            .transpose()
            .lu()
            .solve(&loads)
            .unwrap_or_else(|| loads * f64::NAN)
    }
}
