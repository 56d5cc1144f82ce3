//! A wheel as three rings: rim, web and hub.

use std::f64::consts::PI;

use libm::pow;

use crate::numeric::{Formula, formula};

pub const INNER_DIAMETER: Formula<2> = formula!(|outer, t| outer - 2.0 * t);
pub const RING_MASS: Formula<4> =
    formula!(|rho, b, outer, inner| PI / 4.0 * rho * b * (pow(outer, 2.0) - pow(inner, 2.0)));
pub const RING_INERTIA: Formula<4> =
    formula!(|rho, b, outer, inner| PI / 32.0 * rho * b * (pow(outer, 4.0) - pow(inner, 4.0)));
pub const RIM_WIDTH: Formula<5> = formula!(|wanted, core, rho, outer, inner| 32.0
    * (wanted - core)
    / (PI * rho * (pow(outer, 4.0) - pow(inner, 4.0))));
pub const RIM_SPEED: Formula<2> = formula!(|omega, outer| omega * outer / 2.0);
pub const SAFETY: Formula<2> = formula!(|strength, stress| strength / stress);

/// At the inside of a free ring in plane stress.
pub const RING_STRESS: Formula<5> = formula!(|rho, omega, nu, outer, inner| rho * pow(omega, 2.0)
    / 16.0
    * ((3.0 + nu) * pow(outer, 2.0) + (1.0 - nu) * pow(inner, 2.0)));

/// A rim, a web or a hub. One that the wheel lacks has no width, or no room between its diameters.
#[derive(Debug, Clone, Copy)]
pub struct Ring {
    pub outer_diameter: f64,
    pub inner_diameter: f64,
    pub width: f64,
}

impl Ring {
    pub fn exists(self) -> bool {
        self.width > 0.0 && self.has_room()
    }

    pub fn has_room(self) -> bool {
        self.outer_diameter > self.inner_diameter
    }

    pub fn mass(self, density: f64) -> f64 {
        RING_MASS.of([
            density,
            self.width,
            self.outer_diameter,
            self.inner_diameter,
        ])
    }

    pub fn inertia(self, density: f64) -> f64 {
        RING_INERTIA.of([
            density,
            self.width,
            self.outer_diameter,
            self.inner_diameter,
        ])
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
    pub fn mass(&self) -> f64 {
        self.total(Ring::mass, &[self.rim, self.web, self.hub])
    }

    pub fn inertia(&self) -> f64 {
        self.total(Ring::inertia, &[self.rim, self.web, self.hub])
    }

    /// The inertia of web and hub.
    pub fn core_inertia(&self) -> f64 {
        self.total(Ring::inertia, &[self.web, self.hub])
    }

    /// The sum of a property, which follows from the density, over those rings that exist.
    fn total(&self, property: fn(Ring, f64) -> f64, rings: &[Ring]) -> f64 {
        let existing = rings.iter().filter(|ring| ring.exists());
        existing.map(|&ring| property(ring, self.density)).sum()
    }

    /// The width of the rim that gives the wheel this inertia. It is negative if web and hub have
    /// more.
    pub fn width_for(&self, inertia: f64) -> f64 {
        RIM_WIDTH.of([
            inertia,
            self.core_inertia(),
            self.density,
            self.rim.outer_diameter,
            self.rim.inner_diameter,
        ])
    }

    pub fn rim_speed(&self, speed: f64) -> f64 {
        RIM_SPEED.of([speed, self.rim.outer_diameter])
    }

    /// The hoop stress at the inside of the rim. A disc on a shaft has a hole even if the spec
    /// gives none, so the ring's formula holds for it too, and gives twice the stress of an unbored
    /// disc.
    pub fn stress(&self, speed: f64) -> f64 {
        RING_STRESS.of([
            self.density,
            speed,
            self.poisson,
            self.rim.outer_diameter,
            self.rim.inner_diameter,
        ])
    }
}
