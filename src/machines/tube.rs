//! The round section, solid or hollow, from its outer and inner diameter.

use std::f64::consts::PI;

use libm::pow;

use crate::numeric::{Formula, formula};

pub const AREA: Formula<2> =
    formula!(|outer, inner| PI / 4.0 * (pow(outer, 2.0) - pow(inner, 2.0)));
pub const SECOND_MOMENT: Formula<2> =
    formula!(|outer, inner| PI / 64.0 * (pow(outer, 4.0) - pow(inner, 4.0)));
pub const BENDING_MODULUS: Formula<2> =
    formula!(|outer, inner| PI * (pow(outer, 4.0) - pow(inner, 4.0)) / (32.0 * outer));
pub const TORSION_MODULUS: Formula<2> =
    formula!(|outer, inner| PI * (pow(outer, 4.0) - pow(inner, 4.0)) / (16.0 * outer));
pub const TORSIONAL_STIFFNESS: Formula<4> =
    formula!(|g, outer, inner, l| PI * g * (pow(outer, 4.0) - pow(inner, 4.0)) / (32.0 * l));
