//! A material as the block that names it sees it.

use super::declaration::MaterialBlock;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::kind::{Input, View};
use crate::eval::{Block, Reading};
use crate::phrase::{Phrase, phrase};
use crate::report::Var;
use crate::units::measure::STRESS;

/// The material of a block, which may be absent.
#[derive(Clone, Copy)]
pub struct Material<'a> {
    /// As `material = steel` in a wheel.
    naming_field: Input<'a>,
    block: Option<&'a Block>,
}

/// One property of such a material, which may be absent too.
#[derive(Clone, Copy)]
pub struct Property<'a> {
    naming_field: Input<'a>,
    /// The material's field for it. Absent if no material is named.
    input: Option<Input<'a>>,
}

impl<'a> Material<'a> {
    pub fn named_by(naming_field: Input<'a>) -> Self {
        Self {
            naming_field,
            block: naming_field.other(),
        }
    }

    /// For the title block of a drawing: `cast_iron` gives "cast iron", and no material nothing.
    pub fn name(self) -> String {
        self.block
            .map(|block| block.name.replace('_', " "))
            .unwrap_or_default()
    }

    fn property(self, field: fn(MaterialBlock<'a>) -> Input<'a>) -> Property<'a> {
        Property {
            naming_field: self.naming_field,
            input: self.block.and_then(MaterialBlock::of).map(field),
        }
    }

    pub fn density(self) -> Property<'a> {
        self.property(|material| material.density)
    }

    pub fn youngs_modulus(self) -> Property<'a> {
        self.property(|material| material.youngs_modulus)
    }

    pub fn shear_modulus(self) -> Property<'a> {
        self.property(|material| material.shear_modulus)
    }

    pub fn poisson(self) -> Property<'a> {
        self.property(|material| material.poisson)
    }

    pub fn yield_strength(self) -> Property<'a> {
        self.property(|material| material.yield_strength)
    }

    pub fn tensile_strength(self) -> Property<'a> {
        self.property(|material| material.tensile_strength)
    }

    pub fn bending_endurance(self) -> Property<'a> {
        self.property(|material| material.bending_endurance)
    }

    pub fn torsion_endurance(self) -> Property<'a> {
        self.property(|material| material.torsion_endurance)
    }

    /// The yield strength, or else the tensile strength.
    pub fn strength(self) -> Option<f64> {
        self.yield_strength()
            .number()
            .or(self.tensile_strength().number())
    }

    /// A warning if a stress in `part` is above the strength.
    pub fn overload(
        self,
        stress: f64,
        part: &Block,
        hint: impl Into<Phrase>,
    ) -> Option<Diagnostic> {
        let strength = self.strength().filter(|&strength| stress > strength)?;
        let message = phrase!(
            "the peak stress in `{part}` is {stress}, which is above the material's strength of \
             {strength}",
            part = part.name,
            stress = STRESS.of(stress),
            strength = STRESS.of(strength),
        );
        Some(Diagnostic::warning(part.span, message).hint(hint))
    }
}

impl Property<'_> {
    /// Its value in SI.
    pub fn number(self) -> Option<f64> {
        self.input?.number()
    }

    /// Its value, or what to answer for an output that needs it.
    pub fn get(self) -> Result<f64, Reading> {
        self.number()
            .ok_or_else(|| self.input.unwrap_or(self.naming_field).lacks())
    }

    /// Its value, without which the block cannot be solved.
    pub fn need(self, purpose: impl Into<Phrase>) -> Fallible<f64> {
        let Some(input) = self.input else {
            return Err(self.naming_field.missing(purpose).into());
        };

        // The error stands at the material, so that it comes once for all its users.
        let missing = || {
            input
                .missing(purpose)
                .label(self.naming_field.span(), "used here")
                .into()
        };
        input.number().ok_or_else(missing)
    }

    /// Its symbol and value for a step, if it is given.
    pub fn var(self) -> Option<Var> {
        self.input.filter(|input| input.is_given()).map(Input::var)
    }
}
