//! The dimensions of a crankshaft, and what follows from them alone.

use std::f64::consts::PI;

use libm::{fmax, fmin, pow};

use crate::machines::tube;
use crate::numeric::{Formula, formula};

pub const SPAN: Formula<3> = formula!(|main, web, pin| main + 2.0 * web + pin);

/// The section moduli of a web of the width `b` and the thickness `t`. That in torsion is
/// Saint-Venant's for a rectangle, in the usual approximation.
pub const WEB_BENDING_MODULUS: Formula<2> = formula!(|b, t| b * pow(t, 2.0) / 6.0);
pub const WEB_TORSION_MODULUS: Formula<2> =
    formula!(|b, t| pow(b * t, 2.0) / (3.0 * fmax(b, t) + 1.8 * fmin(b, t)));

/// Ker Wilson's lengths of a solid shaft of the diameter `e` that twists as much as a journal, and
/// as the two webs.
pub const JOURNAL_LENGTH: Formula<4> = formula!(|e, l, outer, inner| pow(e, 4.0)
    * (l + 0.4 * outer)
    / (pow(outer, 4.0) - pow(inner, 4.0)));
pub const WEB_LENGTH: Formula<6> =
    formula!(|e, r, main, pin, t, b| pow(e, 4.0) * (r - 0.2 * (main + pin)) / (t * pow(b, 3.0)));

/// The stiffness of a throw, from those lengths and the shear modulus `g`.
pub const STIFFNESS: Formula<5> =
    formula!(|g, e, main, pin, webs| PI * g * pow(e, 4.0) / (32.0 * (main + pin + webs)));

/// A main journal or a crank pin.
#[derive(Debug, Clone, Copy)]
pub struct Journal {
    pub diameter: f64,
    pub bore: f64,
    pub length: f64,
}

impl Journal {
    /// The outer and the inner diameter, for the formulas of a tube.
    pub fn diameters(self) -> [f64; 2] {
        [self.diameter, self.bore]
    }

    fn area(self) -> f64 {
        tube::AREA.of(self.diameters())
    }

    fn bore_area(self) -> f64 {
        tube::AREA.of([self.bore, 0.0])
    }

    /// The length of a solid shaft of this diameter that twists as much.
    fn equivalent_length(self, diameter: f64) -> f64 {
        JOURNAL_LENGTH.of([diameter, self.length, self.diameter, self.bore])
    }
}

/// What all the throws have in common.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    pub main: Journal,
    pub pin: Journal,
    /// Along the shaft.
    pub web_thickness: f64,
    pub web_width: f64,
    pub crank_radius: f64,
    /// From the outward direction, in the sense of rotation.
    pub oil_hole_angle: f64,
}

impl Shape {
    /// From the middle of one main journal to that of the next.
    pub fn span(&self) -> f64 {
        SPAN.of([self.main.length, self.web_thickness, self.pin.length])
    }

    /// The length of a pin with its two webs.
    pub fn throw_length(&self) -> f64 {
        self.span() - self.main.length
    }

    /// From the middle of the pin to the face of a web that touches it.
    pub fn inner_face(&self) -> f64 {
        self.pin.length / 2.0
    }

    /// From the middle of the pin to the face of a web that touches the main journal.
    pub fn outer_face(&self) -> f64 {
        self.inner_face() + self.web_thickness
    }

    /// From the middle of the pin to that of a web.
    pub fn web_offset(&self) -> f64 {
        (self.pin.length + self.web_thickness) / 2.0
    }

    /// Where a web starts, counted from the axis toward the pin. It just covers both journals.
    pub fn web_bottom(&self) -> f64 {
        (-self.main.diameter / 2.0).min(self.crank_radius - self.pin.diameter / 2.0)
    }

    /// Where it ends.
    pub fn web_top(&self) -> f64 {
        (self.crank_radius + self.pin.diameter / 2.0).max(self.main.diameter / 2.0)
    }

    /// Of one throw, by Ker Wilson's formula.
    pub fn torsional_stiffness(&self, shear_modulus: f64) -> f64 {
        let diameter = self.main.diameter;
        let main = self.main.equivalent_length(diameter);
        let pin = self.pin.equivalent_length(diameter);
        let webs = WEB_LENGTH.of([
            diameter,
            self.crank_radius,
            self.main.diameter,
            self.pin.diameter,
            self.web_thickness,
            self.web_width,
        ]);
        STIFFNESS.of([shear_modulus, diameter, main, pin, webs])
    }

    /// Of a whole shaft, whose outer throws are `distance` apart. It ends in a full main journal.
    pub fn length(&self, distance: f64) -> f64 {
        distance + self.span() + self.main.length
    }

    /// Of such a shaft, without counterweights.
    pub fn volume(&self, throw_count: usize, distance: f64) -> f64 {
        // Both bores run through the webs.
        let outline = (self.web_top() - self.web_bottom()) * self.web_width;
        let holes = self.main.bore_area() + self.pin.bore_area();
        let web = self.web_thickness * (outline - holes).max(0.0);
        let throw = self.pin.length * self.pin.area() + 2.0 * web;

        // The main journals fill what the throws leave of the length.
        let count = throw_count as f64;
        let length_of_mains = self.length(distance) - count * self.throw_length();
        length_of_mains * self.main.area() + count * throw
    }
}
