//! Groups of two members, in closed form.

use super::mechanism::{Mechanism, Motion, Pose, State};
use crate::numeric::plane::{Vec2, cross, left, solve_pair, turned, xy};

/// A link that hangs on a placed node.
#[derive(Debug, Clone, Copy)]
pub struct Arm {
    pub link: usize,
    pub anchor: usize,
    /// The anchor in the link's axes.
    pub local: Vec2,
    /// From there to the group's middle joint.
    pub reach: Vec2,
}

#[derive(Debug, Clone, Copy)]
pub enum Dyad {
    /// Two links, and the node that pins them together.
    Pinned([Arm; 2], usize),
    /// A link whose end slides on a placed guide.
    Sliding(Arm, usize),
    /// A link along which a placed pin slides.
    Slotted(Arm, usize),
    /// A pin that slides on two placed guides.
    Crossed([usize; 2]),
}

impl Arm {
    /// The link's pose when its reach lies along `arm`.
    fn pose(&self, state: &State, arm: Vec2, w: f64, e: f64) -> Pose {
        let axis = turned(arm, xy(self.reach.x, -self.reach.y)) / self.reach.norm_squared();
        Pose::about(&state.nodes[self.anchor], self.local, axis, w, e)
    }

    /// Its reach in the frame's axes.
    pub fn arm(&self, state: &State) -> Vec2 {
        turned(self.reach, state.links[self.link].axis)
    }
}

impl Dyad {
    /// Its links and its sliders.
    pub fn members(&self) -> (Vec<usize>, Vec<usize>) {
        match *self {
            Self::Pinned(arms, _) => (arms.map(|arm| arm.link).into(), Vec::new()),
            Self::Sliding(arm, slider) | Self::Slotted(arm, slider) => {
                (vec![arm.link], vec![slider])
            }
            Self::Crossed(sliders) => (Vec::new(), sliders.into()),
        }
    }

    /// A smooth measure of about 1 that is negative where it cannot be assembled, and 0 where its two assemblies meet.
    pub fn margin(&self, mechanism: &Mechanism, state: &State) -> f64 {
        match *self {
            Self::Pinned([a, b], _) => {
                let (first, second) = (a.reach.norm_squared(), b.reach.norm_squared());
                let excess = first + second
                    - (state.nodes[b.anchor].p - state.nodes[a.anchor].p).norm_squared();
                1.0 - excess * excess / (4.0 * first * second)
            }
            Self::Sliding(arm, slider) => {
                let [distance, ..] = state
                    .guide(&mechanism.sliders[slider])
                    .across(&state.nodes[arm.anchor]);
                1.0 - distance * distance / arm.reach.norm_squared()
            }
            Self::Slotted(arm, slider) => {
                let span =
                    state.nodes[mechanism.sliders[slider].node].p - state.nodes[arm.anchor].p;
                (span.norm_squared() - arm.local.y * arm.local.y)
                    / mechanism.links[0].nodes[1].1.norm_squared()
            }
            Self::Crossed(sliders) => {
                let [first, second] =
                    sliders.map(|slider| state.guide(&mechanism.sliders[slider]).axis);
                cross(first, second) * cross(first, second)
            }
        }
    }

    /// Places it in the assembly that `sign` picks.
    pub fn place(&self, mechanism: &Mechanism, sign: f64, state: &mut State) {
        let root = |square: f64| sign * square.max(0.0).sqrt();
        match *self {
            Self::Pinned([a, b], _) => {
                let (from, to) = (state.nodes[a.anchor], state.nodes[b.anchor]);
                let (span, first) = (to.p - from.p, a.reach.norm_squared());
                let per_square = 1.0 / span.norm_squared();
                let along = 0.5 + 0.5 * (first - b.reach.norm_squared()) * per_square;
                let arm_a = span * along + left(span) * root(first * per_square - along * along);
                let arm_b = arm_a - span;
                let per_area = 1.0 / cross(arm_a, arm_b);
                let rates = |gap: Vec2| (gap.dot(&arm_b) * per_area, gap.dot(&arm_a) * per_area);
                let (wa, wb) = rates(to.v - from.v);
                let (ea, eb) = rates(to.a - arm_b * (wb * wb) - from.a + arm_a * (wa * wa));
                (state.links[a.link], state.links[b.link]) =
                    (a.pose(state, arm_a, wa, ea), b.pose(state, arm_b, wb, eb));
            }
            Self::Sliding(link, slider) => {
                let (guide, anchor) = (
                    state.guide(&mechanism.sliders[slider]),
                    state.nodes[link.anchor],
                );
                let [distance, ..] = guide.across(&anchor);
                let along = root(link.reach.norm_squared() - distance * distance);
                let arm = guide.axis * along - left(guide.axis) * distance;
                let w = -guide.across(&anchor.beyond(arm, 0.0, 0.0))[1] / along;
                let e = -guide.across(&anchor.beyond(arm, w, 0.0))[2] / along;
                state.links[link.link] = link.pose(state, arm, w, e);
            }
            Self::Slotted(
                Arm {
                    link,
                    anchor,
                    local,
                    ..
                },
                slider,
            ) => {
                let (pin, anchor) = (
                    state.nodes[mechanism.sliders[slider].node],
                    state.nodes[anchor],
                );
                let span = pin.p - anchor.p;
                let along = root(span.norm_squared() - local.y * local.y);
                let pose = |w, e| {
                    Pose::about(
                        &anchor,
                        local,
                        turned(span, xy(along, local.y)) / span.norm_squared(),
                        w,
                        e,
                    )
                };
                let w = pose(0.0, 0.0).across(&pin)[1] / along;
                state.links[link] = pose(w, pose(w, 0.0).across(&pin)[2] / along);
            }
            Self::Crossed(sliders) => {
                let guides = sliders.map(|slider| state.guide(&mechanism.sliders[slider]));
                let close = |pin: &Motion, order: usize| {
                    solve_pair(guides.map(|guide| (left(guide.axis), -guide.across(pin)[order])))
                };
                let mut pin = Motion::default();
                pin.p = close(&pin, 0);
                pin.v = close(&pin, 1);
                pin.a = close(&pin, 2);
                state.nodes[mechanism.sliders[sliders[0]].node] = pin;
            }
        }
    }

    /// From 0 to 180°: between the two links, or between the link and the normal of its guide.
    pub fn transmission_angle(&self, mechanism: &Mechanism, state: &State) -> Option<f64> {
        let (first, second) = match *self {
            Self::Pinned([a, b], _) => (a.arm(state), b.arm(state)),
            Self::Sliding(link, slider) => (
                link.arm(state),
                left(state.guide(&mechanism.sliders[slider]).axis),
            ),
            Self::Slotted(..) | Self::Crossed(_) => return None,
        };
        Some(libm::atan2(cross(first, second).abs(), first.dot(&second)))
    }
}
