//! A group that cannot be split, solved by Newton's method.
//!
//! Each link has the coordinates x, y and its angle. Lengths count in units of the mechanism's
//! size, so that they weigh like angles.

use nalgebra::{DMatrix, DVector};

use super::body::{Load, Motion, Order, Pose, Spin};
use super::mechanism::{Link, Mechanism, Seat, State};
use crate::numeric::plane::{Vec2, angle, cross, direction, left, turned, xy};

const COORDINATES_OF_A_LINK: usize = 3;

const MOST_ITERATIONS: usize = 60;

/// The error is about the square of the last step, so after one this small only rounding is left.
const FINAL_STEP: f64 = 1e-8;

/// A longer step is cut to this, so that it does not leap to another assembly.
const LONGEST_STEP: f64 = 0.3;

/// The equations of a group.
pub struct Loops {
    links: Vec<usize>,
    pub constraints: Vec<Constraint>,
    size: f64,
}

/// One scalar equation.
#[derive(Clone, Copy)]
pub enum Constraint {
    /// A seat lies, in x or in y, where the first side of its pin does. The constraint for y comes
    /// right after that for x.
    Pin {
        seat: Seat,
        first: PinSide,
        component: Component,
    },
    /// A slider's pin lies on its guide.
    Guide { pin: PinSide, slider: usize },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Component {
    X,
    Y,
}

/// One side of a pin. Until the loops are closed, each member has the pin at a place of its own.
#[derive(Clone, Copy)]
pub enum PinSide {
    /// This node, which was placed before the group.
    Placed(usize),
    /// Its seat on one of the group's links.
    Seated(Seat),
}

/// The group at one crank angle.
#[derive(Clone)]
pub struct Solution {
    pub angle: f64,
    coordinates: Motion<DVector<f64>>,
    /// That of the Jacobian. Its sign differs between neighbouring assemblies.
    has_positive_determinant: bool,
}

impl Component {
    fn unit(self) -> Vec2 {
        match self {
            Self::X => xy(1.0, 0.0),
            Self::Y => xy(0.0, 1.0),
        }
    }
}

impl PinSide {
    fn motion(self, state: &State) -> Motion {
        match self {
            Self::Placed(node) => state.nodes[node],
            Self::Seated(seat) => state.seat(seat),
        }
    }

    fn link(self) -> Option<usize> {
        match self {
            Self::Placed(_) => None,
            Self::Seated(seat) => Some(seat.link),
        }
    }
}

impl Solution {
    /// The coordinates at a crank angle nearby.
    pub fn predict(&self, angle: f64) -> DVector<f64> {
        let Motion {
            position,
            velocity,
            acceleration,
        } = &self.coordinates;
        let step = angle - self.angle;
        position + velocity * step + acceleration * (step * step / 2.0)
    }

    pub fn may_be_same_assembly(&self, other: &Self) -> bool {
        self.has_positive_determinant == other.has_positive_determinant
    }
}

impl Loops {
    /// `is_placed` tells for each node whether an earlier group places it.
    pub fn new(
        mechanism: &Mechanism,
        links: &[usize],
        sliders: &[usize],
        is_placed: &[bool],
    ) -> Self {
        let seats_of = |node: usize| {
            let links = links.iter();
            links.filter_map(move |&link| mechanism.links[link].seat(node))
        };
        let first_side = |node: usize| {
            if is_placed[node] {
                Some(PinSide::Placed(node))
            } else {
                seats_of(node).next().map(PinSide::Seated)
            }
        };

        let mut constraints = Vec::new();
        for node in 0..mechanism.nodes.len() {
            let Some(first) = first_side(node) else {
                continue;
            };
            for seat in seats_of(node).filter(|seat| first.link() != Some(seat.link)) {
                constraints.extend(
                    [Component::X, Component::Y].map(|component| Constraint::Pin {
                        seat,
                        first,
                        component,
                    }),
                );
            }
        }
        for &slider in sliders {
            if let Some(pin) = first_side(mechanism.sliders[slider].node) {
                constraints.push(Constraint::Guide { pin, slider });
            }
        }

        Self {
            links: links.to_vec(),
            constraints,
            size: mechanism.size(),
        }
    }

    /// Coordinates from the joints' rough places, unless a link has too few of them.
    pub fn guess(&self, mechanism: &Mechanism, state: &State) -> Option<DVector<f64>> {
        let mut places: Vec<Option<Vec2>> =
            mechanism.nodes.iter().map(|node| node.near()).collect();
        for constraint in &self.constraints {
            let (Constraint::Pin { first: side, .. } | Constraint::Guide { pin: side, .. }) =
                *constraint;
            if let PinSide::Placed(node) = side {
                places[node] = Some(state.position(node));
            }
        }

        // Each link that is laid down gives rough places to its other nodes.
        let mut coordinates = DVector::zeros(self.coordinate_count());
        let mut open_links = self.links.clone();
        while !open_links.is_empty() {
            let (link, pose) = open_links
                .iter()
                .find_map(|&link| Some((link, RoughPose::of(&mechanism.links[link], &places)?)))?;
            open_links.retain(|&other| other != link);

            let origin = pose.origin / self.size;
            coordinates
                .rows_mut(self.first_coordinate(link)?, COORDINATES_OF_A_LINK)
                .copy_from_slice(&[origin.x, origin.y, pose.angle]);
            for seat in &mechanism.links[link].seats {
                let place = pose.origin + turned(seat.local, direction(pose.angle));
                places[seat.node].get_or_insert(place);
            }
        }
        Some(coordinates)
    }

    /// Closes the loops from a start, and leaves the group in the state.
    pub fn solve(
        &self,
        mechanism: &Mechanism,
        angle: f64,
        start: DVector<f64>,
        state: &mut State,
    ) -> Option<Solution> {
        let mut coordinates = Motion {
            velocity: DVector::zeros(start.len()),
            acceleration: DVector::zeros(start.len()),
            position: start,
        };

        let mut last_step = f64::INFINITY;
        for _ in 0..MOST_ITERATIONS {
            self.place(&coordinates, state);
            let factors = self.jacobian(mechanism, state).lu();

            // The loops are closed. Their derivatives are linear, so each takes one step.
            if last_step < FINAL_STEP {
                for order in [Order::Velocity, Order::Acceleration] {
                    coordinates[order] = -factors.solve(&self.gaps(mechanism, state, order))?;
                    self.place(&coordinates, state);
                }
                return Some(Solution {
                    angle,
                    coordinates,
                    has_positive_determinant: factors.determinant() > 0.0,
                });
            }

            let step = factors.solve(&self.gaps(mechanism, state, Order::Position))?;
            last_step = step.amax();
            if !last_step.is_finite() {
                return None;
            }
            coordinates.position -= step * (LONGEST_STEP / last_step).min(1.0);
        }
        None
    }

    /// The force in each constraint that balances the loads, which are those of all the mechanism's
    /// links. At a dead position they are NaN.
    pub fn forces(&self, mechanism: &Mechanism, state: &State, loads: &[Load]) -> DVector<f64> {
        let opposed_load = |&link: &usize| {
            let Load { force, moment } = loads[link];
            let opposed_moment = cross(state.links[link].origin.position, force) - moment;
            [-force.x, -force.y, opposed_moment / self.size]
        };
        let entries = self.links.iter().flat_map(opposed_load);
        let needed = DVector::from_iterator(self.coordinate_count(), entries);

        let factors = self.jacobian(mechanism, state).transpose().lu();
        factors.solve(&needed).unwrap_or_else(|| needed * f64::NAN)
    }

    fn coordinate_count(&self) -> usize {
        COORDINATES_OF_A_LINK * self.links.len()
    }

    /// Where a link's coordinates start, if it belongs to the group.
    fn first_coordinate(&self, link: usize) -> Option<usize> {
        let index = self.links.iter().position(|&own| own == link)?;
        Some(COORDINATES_OF_A_LINK * index)
    }

    fn place(&self, coordinates: &Motion<DVector<f64>>, state: &mut State) {
        let Motion {
            position,
            velocity,
            acceleration,
        } = coordinates;
        for (first, &link) in (0..).step_by(COORDINATES_OF_A_LINK).zip(&self.links) {
            let linear = |values: &DVector<f64>| xy(values[first], values[first + 1]) * self.size;
            let angular = |values: &DVector<f64>| values[first + 2];
            state.links[link] = Pose {
                origin: Motion {
                    position: linear(position),
                    velocity: linear(velocity),
                    acceleration: linear(acceleration),
                },
                axis: direction(angular(position)),
                spin: Spin::new(angular(velocity), angular(acceleration)),
            };
        }
    }

    /// How far the loops are open, or a derivative of that.
    fn gaps(&self, mechanism: &Mechanism, state: &State, order: Order) -> DVector<f64> {
        let gap = |constraint: &Constraint| match *constraint {
            Constraint::Pin {
                seat,
                first,
                component,
            } => {
                let unit = component.unit();
                state.seat(seat)[order].dot(&unit) - first.motion(state)[order].dot(&unit)
            }
            Constraint::Guide { pin, slider } => {
                let guide = state.guide(&mechanism.sliders[slider]);
                guide.across(&pin.motion(state))[order]
            }
        };
        let gaps = self
            .constraints
            .iter()
            .map(|constraint| gap(constraint) / self.size);
        DVector::from_iterator(self.constraints.len(), gaps)
    }

    /// The derivatives of the gaps by the coordinates. A row is also the load on the links from a
    /// unit force in its constraint, and is built as that.
    fn jacobian(&self, mechanism: &Mechanism, state: &State) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(self.constraints.len(), self.coordinate_count());
        for (row, constraint) in self.constraints.iter().enumerate() {
            // The frame and the links of earlier groups have no columns.
            let mut push = |link: Option<usize>, force: Vec2, at: Vec2| {
                let Some(link) = link else { return };
                let Some(column) = self.first_coordinate(link) else {
                    return;
                };
                let lever = at - state.links[link].origin.position;
                matrix[(row, column)] += force.x;
                matrix[(row, column + 1)] += force.y;
                matrix[(row, column + 2)] += cross(lever, force) / self.size;
            };

            match *constraint {
                Constraint::Pin {
                    seat,
                    first,
                    component,
                } => {
                    let unit = component.unit();
                    push(Some(seat.link), unit, state.seat(seat).position);
                    push(first.link(), -unit, first.motion(state).position);
                }
                Constraint::Guide { pin, slider } => {
                    let slider = &mechanism.sliders[slider];
                    let normal = left(state.guide(slider).axis);
                    let at = pin.motion(state).position;
                    push(pin.link(), normal, at);
                    push(slider.guide.link(), -normal, at);
                }
            }
        }
        matrix
    }
}

/// About where a link lies.
struct RoughPose {
    origin: Vec2,
    angle: f64,
}

impl RoughPose {
    /// From the first two of its nodes that have a rough place and sit apart on it.
    fn of(link: &Link, places: &[Option<Vec2>]) -> Option<Self> {
        let with_place = |seat: &Seat| Some((seat.local, places[seat.node]?));
        let mut known = link.seats.iter().filter_map(with_place);
        let (first_local, first_place) = known.next()?;
        let (second_local, second_place) = known.find(|&(local, _)| local != first_local)?;

        let angle = angle(second_place - first_place) - angle(second_local - first_local);
        let origin = first_place - turned(first_local, direction(angle));
        Some(Self { origin, angle })
    }
}
