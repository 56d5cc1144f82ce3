//! The rings of a wheel as they lie on paper.

use crate::machines::flywheel::wheel::{Ring, Wheel};
use crate::numeric::peak;

/// A ring on paper, measured from the wheel's axis and from its middle plane.
#[derive(Clone, Copy)]
pub struct Band {
    pub outer_radius: f64,
    pub inner_radius: f64,
    pub half_width: f64,
}

impl Band {
    pub fn of(ring: Ring, scale: f64) -> Self {
        Self {
            outer_radius: ring.outer_diameter * scale / 2.0,
            inner_radius: ring.inner_diameter * scale / 2.0,
            half_width: ring.width * scale / 2.0,
        }
    }
}

/// The rings that a wheel has, from the inside out.
pub fn bands(wheel: &Wheel, scale: f64) -> Vec<Band> {
    let rings = [wheel.hub, wheel.web, wheel.rim].into_iter();
    rings
        .filter(|ring| ring.exists())
        .map(|ring| Band::of(ring, scale))
        .collect()
}

/// Half the width of the widest band.
pub fn half_width(bands: &[Band]) -> f64 {
    peak(bands.iter().map(|band| band.half_width))
}
