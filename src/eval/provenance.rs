//! What a curve carries from the machine that gave it, so that the block or the formula that takes it can be checked.

use std::sync::Arc;

use super::kind::Input;
use crate::phrase::Phrase;

/// It is cheap to clone, and most curves have none.
#[derive(Debug, Clone, Default)]
pub struct Provenance(Option<Arc<Facts>>);

#[derive(Debug, Clone, Default)]
struct Facts {
    paces: Vec<Pace>,
    impulse: Option<Impulse>,
}

/// The speed at which a machine ran through the angles of a curve.
#[derive(Debug, Clone, PartialEq)]
pub struct Pace {
    pub machine: Arc<str>,
    pub speed: f64,
    /// Whether the curve holds at this speed only, as an inertia force does and a position does not.
    pub is_binding: bool,
    pub omission: Option<Omission>,
}

/// What a curve leaves out that some of its readers need.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Omission {
    /// It is the torque of the loads alone, in a machine whose parts have inertia.
    Inertia,
    /// It is the magnitude of a force that changes its direction.
    Direction,
}

/// An infinite peak of no width, which the curve itself leaves out.
#[derive(Debug, Clone)]
pub struct Impulse {
    /// Where they occur, within the curve's period. Empty if they may be anywhere.
    pub angles: Vec<f64>,
    /// Whether they rise and fall alike, as they do until a square or a magnitude is taken.
    pub cancels_in_the_mean: bool,
    /// As in "the velocity of `feed` jumps at 0°".
    pub cause: Phrase,
    pub cure: Phrase,
}

impl Provenance {
    /// Of an output of the machine that has this `speed` field.
    pub fn at(speed: Input, is_binding: bool) -> Self {
        let machine = speed.block.name.clone();
        let pace = speed.number().map(|speed| Pace {
            machine,
            speed,
            is_binding,
            omission: None,
        });
        Self::new(Facts {
            paces: pace.into_iter().collect(),
            impulse: None,
        })
    }

    fn new(facts: Facts) -> Self {
        Self((!facts.paces.is_empty() || facts.impulse.is_some()).then(|| Arc::new(facts)))
    }

    fn facts(&self) -> Facts {
        self.0.as_deref().cloned().unwrap_or_default()
    }

    pub fn with_impulse(&self, impulse: Option<Impulse>) -> Self {
        Self::new(Facts {
            impulse,
            ..self.facts()
        })
    }

    pub fn omitting(&self, omission: Option<Omission>) -> Self {
        let mut facts = self.facts();
        facts
            .paces
            .iter_mut()
            .for_each(|pace| pace.omission = omission);
        Self::new(facts)
    }

    /// The machine whose curve leaves this out.
    pub fn omitted_by(&self, omission: Omission) -> Option<&str> {
        self.paces()
            .iter()
            .find(|pace| pace.omission == Some(omission))
            .map(|pace| &*pace.machine)
    }

    pub fn paces(&self) -> &[Pace] {
        self.0.as_ref().map_or(&[], |facts| &facts.paces)
    }

    pub fn impulse(&self) -> Option<&Impulse> {
        self.0.as_ref()?.impulse.as_ref()
    }

    /// Of a curve that is made from several.
    pub fn joined<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut all = Facts::default();
        for part in parts {
            for pace in part.paces() {
                // A formula may well give a magnitude its direction.
                let pace = Pace {
                    omission: pace
                        .omission
                        .filter(|&omission| omission != Omission::Direction),
                    ..pace.clone()
                };
                if !all.paces.contains(&pace) {
                    all.paces.push(pace);
                }
            }
            // The periods may differ, so the angles no longer hold.
            let impulse = part.impulse().map(|impulse| Impulse {
                angles: Vec::new(),
                ..impulse.clone()
            });
            all.impulse = all.impulse.or(impulse);
        }
        Self::new(all)
    }

    /// Of a curve that is no sum of multiples of the ones that it is made from.
    pub fn distorted(&self) -> Self {
        self.with_impulse(self.impulse().map(|impulse| Impulse {
            cancels_in_the_mean: false,
            ..impulse.clone()
        }))
    }

    /// Of a curve on a shaft that turns this many times as fast.
    pub fn geared(&self, ratio: f64) -> Self {
        let mut facts = self.facts();
        facts.paces.iter_mut().for_each(|pace| pace.speed *= ratio);
        Self::new(facts)
    }
}
