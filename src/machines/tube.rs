//! The round section, solid or hollow, from its outer and inner diameter.

use std::f64::consts::PI;

use libm::pow;

use crate::numeric::{Formula, formula};

pub const AREA: Formula<2> =
    formula!(|outer, inner| PI / 4.0 * (pow(outer, 2.0) - pow(inner, 2.0)));

/// The second moment of area about a diameter. The polar one is twice as large.
pub const SECOND_MOMENT: Formula<2> =
    formula!(|outer, inner| PI / 64.0 * (pow(outer, 4.0) - pow(inner, 4.0)));

/// A bending moment over the normal stress at the surface.
pub const BENDING_MODULUS: Formula<2> =
    formula!(|outer, inner| PI * (pow(outer, 4.0) - pow(inner, 4.0)) / (32.0 * outer));

/// A torque over the shear stress at the surface.
pub const TORSION_MODULUS: Formula<2> =
    formula!(|outer, inner| PI * (pow(outer, 4.0) - pow(inner, 4.0)) / (16.0 * outer));

/// Of a shaft with the shear modulus `g` and the length `l`.
pub const TORSIONAL_STIFFNESS: Formula<4> =
    formula!(|g, outer, inner, l| PI * g * (pow(outer, 4.0) - pow(inner, 4.0)) / (32.0 * l));
