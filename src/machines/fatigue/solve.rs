//! From a `fatigue` block to its stress cycles.

use super::declaration::{FatigueBlock, mode_keyword};
use super::part::StressedPart;
use super::strength::{Cycle, Mode, YIELD_SAFETY, equivalent_stress, safety_reading};
use crate::diagnostic::{Diagnostic, Fallible, gather};
use crate::eval::Reading;
use crate::machines::material::Material;
use crate::phrase::phrase;

pub struct Fatigue {
    /// One for each mode that is given, with bending first.
    pub cycles: Vec<Cycle>,
}

impl Fatigue {
    pub fn safety_in(&self, block: FatigueBlock, mode: Mode) -> Reading {
        match self.cycles.iter().find(|cycle| cycle.mode == mode) {
            Some(cycle) => safety_reading(cycle.safety()),
            None => Reading::Needs(phrase!(
                "`{kind} {{ … }}` in `{name}`",
                kind = mode_keyword(mode),
                name = block.name,
            )),
        }
    }

    pub fn yield_safety(&self, block: FatigueBlock) -> Reading {
        let stress = equivalent_stress(&self.cycles);
        match Material::named_by(block.material).yield_strength().get() {
            Ok(strength) => safety_reading(YIELD_SAFETY.of([strength, stress])),
            Err(lack) => lack,
        }
    }
}

pub fn stressed_part(block: FatigueBlock<'_>) -> StressedPart<'_> {
    let material = Material::named_by(block.material);
    StressedPart::new(block.block, material, block.bending(), block.torsion())
}

pub fn fatigue(block: FatigueBlock, part: &StressedPart) -> Fallible<Fatigue> {
    let mut cycles = Vec::new();
    if let Some(bending) = block.bending() {
        cycles.push(cycle(part, Mode::Bending, bending.min(), bending.max()));
    }
    if let Some(torsion) = block.torsion() {
        cycles.push(cycle(part, Mode::Torsion, torsion.min(), torsion.max()));
    }

    if cycles.is_empty() {
        let message = phrase!("`{name}` has no stresses", name = block.name);
        let hint = "add `bending { max = …, min = … }` or `torsion { … }`";
        return Err(Diagnostic::error(block.span, message).hint(hint).into());
    }
    Ok(Fatigue {
        cycles: gather(cycles)?,
    })
}

fn cycle(part: &StressedPart, mode: Mode, min: f64, max: f64) -> Fallible<Cycle> {
    let purpose = phrase!("for the safety in {mode}", mode = mode.noun());
    Ok(Cycle {
        mode,
        min,
        max,
        endurance: part.endurance(mode).need(purpose)?,
        factors: part.factors(mode),
    })
}
