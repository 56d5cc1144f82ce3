//! Groups of two members, in closed form.

use super::body::{Motion, Order, Pose, Spin};
use super::mechanism::{Mechanism, Seat, Slider, State};
use crate::numeric::plane::{Vec2, cross, left, solve_pair, turned, xy};

#[derive(Debug, Clone, Copy)]
pub enum Dyad {
    /// Two links, and the node that pins them together.
    Pinned { arms: [Arm; 2], middle: usize },
    /// A link whose end slides on a placed guide.
    Sliding { arm: Arm, slider: usize },
    /// A link that hangs on a placed node, and along which a placed pin slides.
    Slotted { anchor: Seat, slider: usize },
    /// A pin that slides on two placed guides.
    Crossed { sliders: [usize; 2] },
}

/// A link that hangs on a placed node.
#[derive(Debug, Clone, Copy)]
pub struct Arm {
    pub anchor: Seat,
    /// From there to the group's middle joint, in the link's axes.
    pub local_reach: Vec2,
}

/// One of the two ways in which a dyad closes. They differ in the sign of a square root.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Assembly {
    Positive,
    Negative,
}

impl Assembly {
    pub fn other(self) -> Self {
        match self {
            Self::Positive => Self::Negative,
            Self::Negative => Self::Positive,
        }
    }

    /// Where the assemblies meet, rounding can leave the square below zero.
    fn root(self, square: f64) -> f64 {
        let root = square.max(0.0).sqrt();
        match self {
            Self::Positive => root,
            Self::Negative => -root,
        }
    }
}

impl Arm {
    /// From the anchor to the middle joint, in the frame's axes.
    pub fn reach(&self, state: &State) -> Vec2 {
        turned(self.local_reach, state.links[self.anchor.link].axis)
    }

    fn length_squared(&self) -> f64 {
        self.local_reach.norm_squared()
    }

    /// Places the link so that it has this reach in the frame's axes.
    fn place(&self, reach: Vec2, spin: Spin, state: &mut State) {
        let Seat { link, node, local } = self.anchor;
        let turn_back = xy(self.local_reach.x, -self.local_reach.y);
        let axis = turned(reach, turn_back) / self.length_squared();
        state.links[link] = Pose::about(&state.nodes[node], local, axis, spin);
    }
}

impl Dyad {
    /// How far it is from a dead position, as a smooth number without a unit. It is 0 where the
    /// two assemblies meet, and negative where it cannot be assembled.
    pub fn margin(&self, mechanism: &Mechanism, state: &State) -> f64 {
        let guide = |slider: usize| state.guide(&mechanism.sliders[slider]);
        match *self {
            // The squared sine of the angle between the links, by the law of cosines.
            Self::Pinned { arms, .. } => {
                let [from, to] = arms.map(|arm| state.position(arm.anchor.node));
                let [first, second] = arms.map(|arm| arm.length_squared());
                let excess = first + second - (to - from).norm_squared();
                1.0 - excess * excess / (4.0 * first * second)
            }
            // The squared cosine of the angle between the link and the guide.
            Self::Sliding { arm, slider } => {
                let distance = guide(slider).across(&state.nodes[arm.anchor.node]).position;
                1.0 - distance * distance / arm.length_squared()
            }
            // The squared distance from the anchor to the pin along the slot, in crank lengths.
            Self::Slotted { anchor, slider } => {
                let pin = state.position(mechanism.sliders[slider].node);
                let span = pin - state.position(anchor.node);
                let offset = anchor.local.y;
                (span.norm_squared() - offset * offset) / mechanism.crank().end().norm_squared()
            }
            // The squared sine of the angle between the guides.
            Self::Crossed { sliders } => {
                let [first, second] = sliders.map(|slider| guide(slider).axis);
                let sine = cross(first, second);
                sine * sine
            }
        }
    }

    /// Places its links, or its pin if it has none.
    pub fn place(&self, mechanism: &Mechanism, assembly: Assembly, state: &mut State) {
        match *self {
            Self::Pinned { arms, .. } => place_pinned(arms, assembly, state),
            Self::Sliding { arm, slider } => {
                place_sliding(arm, &mechanism.sliders[slider], assembly, state);
            }
            Self::Slotted { anchor, slider } => {
                place_slotted(anchor, &mechanism.sliders[slider], assembly, state);
            }
            Self::Crossed { sliders } => {
                place_crossed(sliders.map(|slider| &mechanism.sliders[slider]), state);
            }
        }
    }

    /// From 0 to 180°: between the two links, or between the link and the normal of its guide.
    pub fn transmission_angle(&self, mechanism: &Mechanism, state: &State) -> Option<f64> {
        let [first, second] = match *self {
            Self::Pinned { arms, .. } => arms.map(|arm| arm.reach(state)),
            Self::Sliding { arm, slider } => {
                let guide = state.guide(&mechanism.sliders[slider]);
                [arm.reach(state), left(guide.axis)]
            }
            Self::Slotted { .. } | Self::Crossed { .. } => return None,
        };
        Some(libm::atan2(cross(first, second).abs(), first.dot(&second)))
    }
}

fn place_pinned([first, second]: [Arm; 2], assembly: Assembly, state: &mut State) {
    let from = state.nodes[first.anchor.node];
    let to = state.nodes[second.anchor.node];

    // The middle joint lies where two circles cross. Its place counts in shares of the span.
    let span = to.position - from.position;
    let per_square = 1.0 / span.norm_squared();
    let along = 0.5 + 0.5 * (first.length_squared() - second.length_squared()) * per_square;
    let across = assembly.root(first.length_squared() * per_square - along * along);
    let first_reach = span * along + left(span) * across;
    let second_reach = first_reach - span;

    // Both links turn so as to close the gap that the joint would open if they did not.
    let per_area = 1.0 / cross(first_reach, second_reach);
    let closing = |gap: Vec2| [second_reach, first_reach].map(|reach| gap.dot(&reach) * per_area);
    let [first_speed, second_speed] = closing(to.velocity - from.velocity);

    let first_centrifugal = first_reach * (first_speed * first_speed);
    let second_centrifugal = second_reach * (second_speed * second_speed);
    let [first_acceleration, second_acceleration] =
        closing(to.acceleration - second_centrifugal - from.acceleration + first_centrifugal);

    let first_spin = Spin::new(first_speed, first_acceleration);
    let second_spin = Spin::new(second_speed, second_acceleration);
    first.place(first_reach, first_spin, state);
    second.place(second_reach, second_spin, state);
}

fn place_sliding(arm: Arm, slider: &Slider, assembly: Assembly, state: &mut State) {
    let guide = state.guide(slider);
    let anchor = state.nodes[arm.anchor.node];

    let distance = guide.across(&anchor).position;
    let along = assembly.root(arm.length_squared() - distance * distance);
    let reach = guide.axis * along - left(guide.axis) * distance;

    // The link turns so that its end does not leave the guide.
    let drift = |spin: Spin| guide.across(&anchor.beyond(reach, spin));
    let speed = -drift(Spin::NONE).velocity / along;
    let acceleration = -drift(Spin::steady(speed)).acceleration / along;
    arm.place(reach, Spin::new(speed, acceleration), state);
}

fn place_slotted(seat: Seat, slider: &Slider, assembly: Assembly, state: &mut State) {
    let pin = state.nodes[slider.node];
    let anchor = state.nodes[seat.node];

    // The slot is the link's x axis, which need not pass through the anchor.
    let span = pin.position - anchor.position;
    let offset = seat.local.y;
    let along = assembly.root(span.norm_squared() - offset * offset);
    let axis = turned(span, xy(along, offset)) / span.norm_squared();

    // The link turns so that the pin does not leave the slot.
    let pose = |spin: Spin| Pose::about(&anchor, seat.local, axis, spin);
    let speed = pose(Spin::NONE).across(&pin).velocity / along;
    let acceleration = pose(Spin::steady(speed)).across(&pin).acceleration / along;
    state.links[seat.link] = pose(Spin::new(speed, acceleration));
}

fn place_crossed(sliders: [&Slider; 2], state: &mut State) {
    let guides = sliders.map(|slider| state.guide(slider));

    // The pin's distance from both guides must be 0, and so must its derivatives. Each of those is
    // linear in the pin's own derivative of that order, once the lower ones are known.
    let mut pin = Motion::default();
    for order in [Order::Position, Order::Velocity, Order::Acceleration] {
        let conditions = guides.map(|guide| (left(guide.axis), -guide.across(&pin)[order]));
        pin[order] = solve_pair(conditions);
    }
    state.nodes[sliders[0].node] = pin;
}
