//! A wheel as three rings: rim, web and hub.

use std::f64::consts::PI;

use libm::pow;

use crate::numeric::{Formula, formula};

pub const INNER_DIAMETER: Formula<2> = formula!(|outer, t| outer - 2.0 * t);
pub const MASS: Formula<4> =
    formula!(|rho, b, outer, inner| PI / 4.0 * rho * b * (pow(outer, 2.0) - pow(inner, 2.0)));
pub const INERTIA: Formula<4> =
    formula!(|rho, b, outer, inner| PI / 32.0 * rho * b * (pow(outer, 4.0) - pow(inner, 4.0)));
pub const WIDTH: Formula<5> = formula!(|wanted, others, rho, outer, inner| 32.0
    * (wanted - others)
    / (PI * rho * (pow(outer, 4.0) - pow(inner, 4.0))));
pub const RIM_SPEED: Formula<2> = formula!(|omega, outer| omega * outer / 2.0);
/// At the inside of a free ring in plane stress.
pub const RING_STRESS: Formula<5> = formula!(|rho, omega, nu, outer, inner| rho * pow(omega, 2.0)
    / 16.0
    * ((3.0 + nu) * pow(outer, 2.0) + (1.0 - nu) * pow(inner, 2.0)));

/// Taken where the material gives none.
pub const USUAL_POISSON: f64 = 0.3;

/// Diameters and width. A part that a wheel lacks has no width.
#[derive(Debug, Clone, Copy)]
pub struct Ring {
    pub outer: f64,
    pub inner: f64,
    pub width: f64,
}

impl Ring {
    pub fn exists(self) -> bool {
        self.width > 0.0 && self.outer > self.inner
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Wheel {
    pub density: f64,
    pub poisson: f64,
    pub rim: Ring,
    pub web: Ring,
    pub hub: Ring,
}

impl Wheel {
    fn sum(&self, formula: Formula<4>, rings: &[Ring]) -> f64 {
        rings
            .iter()
            .filter(|ring| ring.exists())
            .map(|ring| formula.of([self.density, ring.width, ring.outer, ring.inner]))
            .sum()
    }

    pub fn mass(&self) -> f64 {
        self.sum(MASS, &[self.rim, self.web, self.hub])
    }

    pub fn inertia(&self) -> f64 {
        self.sum(INERTIA, &[self.rim, self.web, self.hub])
    }

    /// The inertia of web and hub.
    pub fn core_inertia(&self) -> f64 {
        self.sum(INERTIA, &[self.web, self.hub])
    }

    /// The width of the rim that gives the wheel this inertia. It is negative if web and hub have more.
    pub fn width_for(&self, inertia: f64) -> f64 {
        WIDTH.of([
            inertia,
            self.core_inertia(),
            self.density,
            self.rim.outer,
            self.rim.inner,
        ])
    }

    /// A disc on a shaft has a hole even if the spec gives none, so the ring's stress holds: twice that of a whole disc.
    pub fn stress(&self, omega: f64) -> f64 {
        RING_STRESS.of([
            self.density,
            omega,
            self.poisson,
            self.rim.outer,
            self.rim.inner,
        ])
    }
}
