//! A part that is checked for fatigue, as the spec gives it.

use super::declaration::GivenFactors;
use super::strength::{ByMode, Factors, Mode};
use crate::eval::Block;
use crate::machines::material::{Material, Property};

#[derive(Clone, Copy)]
pub struct StressedPart<'a> {
    pub block: &'a Block,
    pub material: Material<'a>,
    pub given_factors: ByMode<Option<GivenFactors<'a>>>,
}

impl<'a> StressedPart<'a> {
    /// `bending` and `torsion` are the blocks in `block` that hold its factors.
    pub fn new(
        block: &'a Block,
        material: Material<'a>,
        bending: Option<impl Into<GivenFactors<'a>>>,
        torsion: Option<impl Into<GivenFactors<'a>>>,
    ) -> Self {
        Self {
            block,
            material,
            given_factors: ByMode {
                bending: bending.map(Into::into),
                torsion: torsion.map(Into::into),
            },
        }
    }

    /// Neutral, if the part has no block for this mode.
    pub fn factors(&self, mode: Mode) -> Factors {
        self.given_factors[mode].map_or(Factors::NEUTRAL, |given| given.values)
    }

    pub fn endurance(&self, mode: Mode) -> Property<'a> {
        match mode {
            Mode::Bending => self.material.bending_endurance(),
            Mode::Torsion => self.material.torsion_endurance(),
        }
    }
}
