//! The dimensions of a crankshaft, and what follows from them alone.

use std::f64::consts::PI;

use libm::{fmax, fmin, pow, sin};

use crate::machines::tube;
use crate::numeric::roots::root;
use crate::numeric::{Formula, formula};

pub const SPAN: Formula<3> = formula!(|main, web, pin| main + 2.0 * web + pin);
pub const WEB_BENDING: Formula<2> = formula!(|b, t| b * pow(t, 2.0) / 6.0);
/// Saint-Venant's torsion of a rectangle, in the usual approximation.
pub const WEB_TORSION: Formula<2> =
    formula!(|b, t| pow(b * t, 2.0) / (3.0 * fmax(b, t) + 1.8 * fmin(b, t)));
/// Ker Wilson's lengths of a solid shaft of the diameter `e` that twist as much as a journal and as the two webs.
pub const JOURNAL_LENGTH: Formula<4> = formula!(|e, l, outer, inner| pow(e, 4.0)
    * (l + 0.4 * outer)
    / (pow(outer, 4.0) - pow(inner, 4.0)));
pub const WEB_LENGTH: Formula<6> =
    formula!(|e, r, main, pin, t, b| pow(e, 4.0) * (r - 0.2 * (main + pin)) / (t * pow(b, 3.0)));
pub const STIFFNESS: Formula<5> =
    formula!(|g, e, main, pin, webs| PI * g * pow(e, 4.0) / (32.0 * (main + pin + webs)));

#[derive(Debug, Clone, Copy)]
pub struct Journal {
    pub diameter: f64,
    pub bore: f64,
    pub length: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Shape {
    pub main: Journal,
    pub pin: Journal,
    pub thickness: f64,
    pub width: f64,
    pub radius: f64,
    pub oil_hole: f64,
}

impl Journal {
    pub fn ring(self) -> [f64; 2] {
        [self.diameter, self.bore]
    }
}

impl Shape {
    /// From the middle of one main journal to that of the next.
    pub fn span(&self) -> f64 {
        SPAN.of([self.main.length, self.thickness, self.pin.length])
    }

    /// From the middle of the pin to that of a web.
    pub fn web_offset(&self) -> f64 {
        (self.pin.length + self.thickness) / 2.0
    }

    /// How far a web reaches along its throw, behind the axis and beyond it. It just covers the journal and the pin.
    pub fn web_reach(&self) -> (f64, f64) {
        (
            (-self.main.diameter / 2.0).min(self.radius - self.pin.diameter / 2.0),
            (self.radius + self.pin.diameter / 2.0).max(self.main.diameter / 2.0),
        )
    }

    pub fn stiffness(&self, shear_modulus: f64) -> f64 {
        let e = self.main.diameter;
        let [main, pin] = [self.main, self.pin]
            .map(|journal| JOURNAL_LENGTH.of([e, journal.length, journal.diameter, journal.bore]));
        STIFFNESS.of([
            shear_modulus,
            e,
            main,
            pin,
            WEB_LENGTH.of([
                e,
                self.radius,
                e,
                self.pin.diameter,
                self.thickness,
                self.width,
            ]),
        ])
    }

    /// Of the whole shaft, whose main journals have this length in all. The bores run through the webs.
    pub fn volume(&self, throws: usize, journals: f64) -> f64 {
        let ((low, high), holes) = (
            self.web_reach(),
            tube::AREA.of([self.main.bore, 0.0]) + tube::AREA.of([self.pin.bore, 0.0]),
        );
        let web = self.thickness * ((high - low) * self.width - holes).max(0.0);
        journals * tube::AREA.of(self.main.ring())
            + throws as f64 * (self.pin.length * tube::AREA.of(self.pin.ring()) + 2.0 * web)
    }

    /// The half angle and the outer radius of a sector round the main journal that has this area, and its centre at `radius`.
    pub fn sector(&self, area: f64, radius: f64) -> (f64, f64) {
        let inner = self.main.diameter / 2.0;
        let outer = |half: f64| (area / half + inner * inner).sqrt();
        let centre =
            |half: f64| 2.0 / 3.0 * (pow(outer(half), 3.0) - pow(inner, 3.0)) * sin(half) / area;
        let half = root(|half| centre(half) - radius, 1e-9, PI);
        (half, outer(half))
    }
}
