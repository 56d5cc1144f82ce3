//! What a curve carries from the machine that gave it, so that the block or the formula that takes
//! it can be checked.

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
    /// Whether the curve holds at this speed only, as an inertia force does and a position does
    /// not.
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

impl Impulse {
    /// For another curve that is made from this one, and need not share its angles.
    pub(super) fn anywhere(&self) -> Self {
        Self {
            angles: Vec::new(),
            ..self.clone()
        }
    }
}

impl Provenance {
    /// Of an output of the machine that has this `speed` field.
    pub fn at(speed: Input, is_binding: bool) -> Self {
        let Some(value) = speed.number() else {
            return Self::default();
        };
        let pace = Pace {
            machine: speed.block.name.clone(),
            speed: value,
            is_binding,
            omission: None,
        };
        Self::new(Facts {
            paces: vec![pace],
            impulse: None,
        })
    }

    /// Of a curve that is made from several.
    pub fn joined<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut all = Facts::default();
        for part in parts {
            for pace in part.paces() {
                // The formula may supply the direction that a magnitude lacks, as a factor.
                let mut pace = pace.clone();
                if pace.omission == Some(Omission::Direction) {
                    pace.omission = None;
                }
                if !all.paces.contains(&pace) {
                    all.paces.push(pace);
                }
            }

            // The periods may differ, so the angles no longer hold.
            if all.impulse.is_none() {
                all.impulse = part.impulse().map(Impulse::anywhere);
            }
        }
        Self::new(all)
    }

    fn new(facts: Facts) -> Self {
        if facts.paces.is_empty() && facts.impulse.is_none() {
            return Self::default();
        }
        Self(Some(Arc::new(facts)))
    }

    /// A copy to change.
    fn facts(&self) -> Facts {
        self.0.as_deref().cloned().unwrap_or_default()
    }

    pub fn paces(&self) -> &[Pace] {
        self.0.as_ref().map_or(&[], |facts| &facts.paces)
    }

    pub fn impulse(&self) -> Option<&Impulse> {
        self.0.as_ref()?.impulse.as_ref()
    }

    /// The machine whose curve leaves this out.
    pub fn omitted_by(&self, omission: Omission) -> Option<&str> {
        let omits = |pace: &&Pace| pace.omission == Some(omission);
        Some(&self.paces().iter().find(omits)?.machine)
    }

    pub fn with_impulse(&self, impulse: Option<Impulse>) -> Self {
        Self::new(Facts {
            paces: self.paces().to_vec(),
            impulse,
        })
    }

    pub fn omitting(&self, omission: Option<Omission>) -> Self {
        let mut facts = self.facts();
        for pace in &mut facts.paces {
            pace.omission = omission;
        }
        Self::new(facts)
    }

    /// Of a curve such as `c^2` or `abs(c)`, in which the impulses of `c` no longer cancel in the
    /// mean as they do in `2 * c`.
    pub fn after_nonlinear_formula(&self) -> Self {
        let mut facts = self.facts();
        if let Some(impulse) = &mut facts.impulse {
            impulse.cancels_in_the_mean = false;
        }
        Self::new(facts)
    }

    /// Of a curve on a shaft that turns this many times as fast.
    pub fn geared(&self, ratio: f64) -> Self {
        let mut facts = self.facts();
        for pace in &mut facts.paces {
            pace.speed *= ratio;
        }
        Self::new(facts)
    }
}
