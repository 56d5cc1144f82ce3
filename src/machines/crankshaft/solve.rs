//! From a `crankshaft` block to the safety of its parts.

use std::sync::OnceLock;

use super::declaration::CrankshaftBlock;
use super::loads::Model;
use super::shape::{Journal, Shape};
use super::spots::{ByPart, Part};
use super::survey::{Check, Range, Survey};
use crate::diagnostic::Diagnostic;
use crate::eval::Reading;
use crate::machines::balance::Balance;
use crate::machines::engine::Engine;
use crate::machines::fatigue::{self, ByMode, Cycle, Factors, Mode, StressedPart};
use crate::machines::material::Material;

/// Safeties within this share of each other are equal, so that rounding does not choose the worst.
const SAME_SAFETY: f64 = 1e-9;

pub struct Crankshaft {
    pub shape: Shape,
    /// The material's endurance limits, or the answer for an output that needs a missing one.
    endurance: Result<ByMode<f64>, Reading>,
    factors: ByPart<ByMode<Factors>>,
    /// It is slow, and the mass and the stiffness do not need it.
    survey: OnceLock<Survey>,
}

pub fn crankshaft(block: CrankshaftBlock, engine: &Engine) -> Crankshaft {
    let factors = |part: Part| {
        let stressed = stressed_part(block, part);
        ByMode {
            bending: stressed.factors(Mode::Bending),
            torsion: stressed.factors(Mode::Torsion),
        }
    };
    Crankshaft {
        shape: shape(block, engine),
        endurance: endurance(Material::named_by(block.material)),
        factors: ByPart::from_fn(factors),
        survey: OnceLock::new(),
    }
}

fn shape(block: CrankshaftBlock, engine: &Engine) -> Shape {
    let main = block.main();
    let pin = block.pin();
    let web = block.web();
    Shape {
        main: Journal {
            diameter: main.diameter(),
            bore: main.bore(),
            length: main.length(),
        },
        pin: Journal {
            diameter: pin.diameter(),
            bore: pin.bore(),
            length: pin.length(),
        },
        web_thickness: web.thickness(),
        web_width: web.width(),
        crank_radius: engine.cylinder.crank_radius,
        oil_hole_angle: pin.oil_hole_angle(),
    }
}

fn endurance(material: Material) -> Result<ByMode<f64>, Reading> {
    Ok(ByMode {
        bending: material.bending_endurance().get()?,
        torsion: material.torsion_endurance().get()?,
    })
}

fn stressed_part(block: CrankshaftBlock<'_>, part: Part) -> StressedPart<'_> {
    let material = Material::named_by(block.material);
    match part {
        Part::Main => {
            let main = block.main();
            StressedPart::new(main.block, material, main.bending(), main.torsion())
        }
        Part::Pin => {
            let pin = block.pin();
            StressedPart::new(pin.block, material, pin.bending(), pin.torsion())
        }
        Part::Web => {
            let web = block.web();
            StressedPart::new(web.block, material, web.bending(), web.torsion())
        }
    }
}

impl Crankshaft {
    pub fn model<'a>(&self, block: CrankshaftBlock, engine: &'a Engine) -> Model<'a> {
        Model::new(engine, self.shape, block.balance.solution())
    }

    pub fn survey(&self, block: CrankshaftBlock, engine: &Engine) -> &Survey {
        self.survey.get_or_init(|| {
            let are_mains_bent = block.main().bending().is_some();
            Survey::of(&self.model(block, engine), are_mains_bent)
        })
    }

    /// Empty if the material lacks its endurance limits.
    pub fn cycles(&self, check: &Check) -> Vec<Cycle> {
        let Ok(endurance) = &self.endurance else {
            return Vec::new();
        };
        let cycle = |(mode, range): (Mode, Range)| Cycle {
            mode,
            min: range.low.value,
            max: range.high.value,
            endurance: endurance[mode],
            factors: self.factors[check.spot.part()][mode],
        };
        check.ranges().map(cycle).collect()
    }

    pub fn safety(&self, check: &Check) -> f64 {
        fatigue::combined_safety(&self.cycles(check))
    }

    /// The check with the least safety. Of equal ones, it is the first.
    pub fn worst<'a>(&self, checks: impl IntoIterator<Item = &'a Check>) -> Option<&'a Check> {
        let mut checks = checks.into_iter();
        let mut worst = checks.next()?;
        for check in checks {
            if self.safety(check) < self.safety(worst) * (1.0 - SAME_SAFETY) {
                worst = check;
            }
        }
        Some(worst)
    }

    /// The least safety among the parts of one sort, or with `None` in the whole shaft.
    pub fn least_safety(
        &self,
        block: CrankshaftBlock,
        engine: &Engine,
        part: Option<Part>,
    ) -> Reading {
        if let Err(lack) = &self.endurance {
            return lack.clone();
        }

        let survey = self.survey(block, engine);
        let worst = match part {
            Some(part) => self.worst(survey.checks_of(part)),
            None => self.worst(&survey.checks),
        };
        fatigue::safety_reading(worst.map_or(f64::INFINITY, |check| self.safety(check)))
    }

    /// The warnings of a fatigue check, such as for yielding, for the worst journal, pin and web.
    pub fn fatigue_warnings(&self, block: CrankshaftBlock, engine: &Engine) -> Vec<Diagnostic> {
        let survey = self.survey(block, engine);
        let mut warnings = Vec::new();
        for part in Part::ALL {
            if let Some(worst) = self.worst(survey.checks_of(part)) {
                let stressed = stressed_part(block, part);
                warnings.extend(fatigue::warnings(&stressed, &self.cycles(worst)));
            }
        }
        warnings
    }

    pub fn throw_stiffness(&self, block: CrankshaftBlock) -> Result<f64, Reading> {
        let shear_modulus = Material::named_by(block.material).shear_modulus().get()?;
        Ok(self.shape.torsional_stiffness(shear_modulus))
    }

    /// With the counterweights.
    pub fn mass(&self, block: CrankshaftBlock, engine: &Engine) -> Result<f64, Reading> {
        let density = Material::named_by(block.material).density().get()?;
        let (first, last) = engine.outer_positions();
        let volume = self.shape.volume(engine.throws.len(), last - first);

        let balance: Option<&Balance> = block.balance.solution();
        Ok(density * volume + balance.map_or(0.0, Balance::mass_on_crankshaft))
    }
}
