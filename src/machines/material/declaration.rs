//! The fields of a `material`.

use crate::diagnostic::Fallible;
use crate::eval::kind::{Input, View, kind};
use crate::eval::schema::Field;
use crate::phrase::phrase;
use crate::units::measure::{DENSITY, NUMBER, STRESS};

/// A strength may equal the tensile strength in another unit, and so exceed it by rounding.
const ROUNDING: f64 = 1e-9;

kind! {
    name: "material",
    summary: "Properties of a material. Each is optional, and a block that needs a missing one \
        says so",
    check: check_strengths,
    fields: MaterialBlock {
        density: Option<f64> = Field::quantity("rho", DENSITY, "Density").positive(),
        youngs_modulus: Option<f64> = stress("E", "Young's modulus"),
        shear_modulus: Option<f64> = stress("G", "Shear modulus"),
        poisson: Option<f64> = Field::quantity("nu", NUMBER, "Poisson's ratio")
            .above(-1.0)
            .at_most(0.5),
        yield_strength: Option<f64> = stress("R_e", "Yield strength"),
        tensile_strength: Option<f64> = stress("R_m", "Tensile strength"),
        bending_endurance: Option<f64> = stress("sigma_e", "Endurance limit in reversed bending"),
        torsion_endurance: Option<f64> = stress("tau_e", "Endurance limit in reversed torsion"),
    },
}

const fn stress(symbol: &'static str, help: &'static str) -> Field {
    Field::quantity(symbol, STRESS, help).positive()
}

/// The field with which a block names its material.
pub const fn field(help: &'static str) -> Field {
    Field::naming(&[MaterialBlock::NAME], help)
}

fn check_strengths(material: MaterialBlock) -> Fallible<()> {
    let Some(tensile) = material.tensile_strength() else {
        return Ok(());
    };
    let is_too_high = |strength: &Input| {
        strength
            .number()
            .is_some_and(|value| value > tensile * (1.0 + ROUNDING))
    };
    let strengths = [
        material.yield_strength,
        material.bending_endurance,
        material.torsion_endurance,
    ];
    let Some(strength) = strengths.into_iter().find(is_too_high) else {
        return Ok(());
    };

    let message = phrase!(
        "`{field}` is {strength}, which is above the tensile strength of {tensile}",
        field = strength.name(),
        strength,
        tensile = material.tensile_strength,
    );
    Err(strength
        .error(message)
        .hint("check both values and their units")
        .into())
}
