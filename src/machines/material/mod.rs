//! `material`: the properties that other blocks ask for.

use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::schema::{Field, Kind, Machine};
use crate::eval::{Block, Reading, Solved};
use crate::report::{Section, Var};
use crate::units::measure::{DENSITY, NUMBER, STRESS};

pub static MACHINE: Machine = Machine {
    kind: Kind::new(
        "material",
        "Properties of a material. Each is optional, and a block that needs a missing one says so",
        &[
            Field::new("density", "rho", DENSITY, "Density").positive().optional(),
            strength("youngs_modulus", "E", "Young's modulus"),
            strength("shear_modulus", "G", "Shear modulus"),
            Field::new("poisson", "nu", NUMBER, "Poisson's ratio").above(-1.0).at_most(0.5).optional(),
            strength("yield_strength", "R_e", "Yield strength"),
            strength("tensile_strength", "R_m", "Tensile strength"),
            strength("bending_endurance", "sigma_e", "Endurance limit in reversed bending"),
            strength("torsion_endurance", "tau_e", "Endurance limit in reversed torsion"),
        ],
    )
    .check(check),
    method: &[],
    assumptions: "",
    literature: &[],
    starter: include_str!("starter.mech"),
    solve: |_, _| Ok(Box::new(Properties)),
};

const fn strength(name: &'static str, symbol: &'static str, help: &'static str) -> Field {
    Field::new(name, symbol, STRESS, help).positive().optional()
}

fn check(block: &Block) -> Fallible<()> {
    let Some(tensile) = block.optional("tensile_strength") else { return Ok(()) };
    let exceeds = |field: &&str| block.optional(field).is_some_and(|strength| strength > tensile * (1.0 + 1e-9));
    let Some(field) = ["yield_strength", "bending_endurance", "torsion_endurance"].into_iter().find(exceeds) else {
        return Ok(());
    };
    let message = format!(
        "`{field}` is {}, which is above the tensile strength of {}",
        block.shown(field),
        block.shown("tensile_strength")
    );
    Err(block.error(field, message).hint("check both values and their units").into())
}

struct Properties;

impl Solved for Properties {
    fn output(&self, _: &Block, _: &Block, _: &str) -> Option<Reading> {
        None
    }

    fn report(&self, _: &Block, _: &mut Section) {}
}

/// The field with which a block names its material.
pub const fn field(help: &'static str) -> Field {
    Field::reference("material", &["material"], help)
}

/// The material of a block, which may be absent.
#[derive(Clone, Copy)]
pub struct Material<'a> {
    user: &'a Block,
    block: Option<&'a Block>,
}

impl<'a> Material<'a> {
    pub fn of(user: &'a Block) -> Self {
        Self { user, block: user.other("material") }
    }

    pub fn name(self) -> String {
        self.block.map(|block| block.name.replace('_', " ")).unwrap_or_default()
    }

    /// A property, or what to answer for an output that needs it.
    pub fn get(self, property: &str) -> Result<f64, Reading> {
        let block = self.block.ok_or_else(|| self.user.lacks("material"))?;
        block.optional(property).ok_or_else(|| block.lacks(property))
    }

    pub fn var(self, property: &str) -> Option<Var> {
        self.block.filter(|block| block.has(property)).map(|block| block.var(property))
    }

    /// The yield strength, or else the tensile strength.
    pub fn strength(self) -> Option<f64> {
        self.get("yield_strength").or(self.get("tensile_strength")).ok()
    }

    /// A warning if a stress in `part` is above the strength.
    pub fn overload(self, stress: f64, part: &Block, hint: &str) -> Option<Diagnostic> {
        let strength = self.strength()?;
        (stress > strength).then(|| {
            let message = format!(
                "the peak stress in `{}` is {}, which is above the material's strength of {}",
                part.name,
                STRESS.of(stress),
                STRESS.of(strength)
            );
            Diagnostic::warning(part.span, message).hint(hint)
        })
    }

    /// A property without which the block cannot be solved.
    pub fn need(self, property: &str, purpose: &str) -> Fallible<f64> {
        let block = self.block.ok_or_else(|| self.user.missing("material", purpose))?;
        block.optional(property).ok_or_else(|| {
            // The error stands at the material, so that it comes once for all its users.
            let error = Diagnostic::error(block.span, format!("`{}` needs `{property}` {purpose}", block.name));
            error
                .label(self.user.span_of("material"), "used here")
                .hint(format!("add `{property} = …` to `{}`", block.name))
                .into()
        })
    }
}
