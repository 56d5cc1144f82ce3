//! A solved cam, and the outputs that it gives.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use super::contour::{self, Lamina};
use super::dynamics::{Dynamics, HERTZ, UNBALANCE_FORCE, curvature_sum};
use super::geometry::Disc;
use super::programme::{Programme, Seam, Span};
use super::read::DERIVATIVES;
use crate::drawing::{degrees, millimetres};
use crate::eval::{Block, Impulse, Omission, Provenance, Reading, Solved};
use crate::machines::material::Material;
use crate::numeric::Curve;
use crate::report::Section;

pub struct Cam {
    pub programme: Programme,
    /// The cam, and its conjugate if it has one.
    pub discs: Vec<Disc>,
    pub dynamics: Dynamics,
    pub laminas: [OnceLock<Lamina>; 2],
    pub forces: [OnceLock<Curve>; 2],
}

/// The mass properties of one disc.
pub struct Body {
    pub mass: f64,
    pub inertia: f64,
    pub eccentricity: f64,
}

fn absent(reason: impl Into<String>) -> Reading {
    Reading::Absent(Into::<String>::into(reason).into())
}

/// The width of the first disc or of the second.
pub fn width(block: &Block, index: usize) -> Result<f64, Reading> {
    let own = block
        .one("conjugate")
        .filter(|_| index == 1)
        .and_then(|conjugate| conjugate.optional("width"));
    own.or(block.optional("width"))
        .ok_or_else(|| block.lacks("width"))
}

impl Cam {
    pub fn oscillates(&self) -> bool {
        self.discs[0].follower.pivot.is_some()
    }

    /// A sentence on how far apart the two followers of a conjugate pair are fixed.
    pub fn follower_spread(&self) -> Option<String> {
        let [first, second] = &self.discs[..] else {
            return None;
        };
        let spread = first.start() + second.start() + second.rest - first.rest;
        let parts = match (self.oscillates(), first.follower.roller) {
            (true, Some(_)) => "arms",
            (false, Some(_)) => "rollers' centres",
            (_, None) => "faces",
        };
        let spread = if self.oscillates() {
            degrees(spread).to_string()
        } else {
            millimetres(spread).to_string() + " mm"
        };
        let along = if self.oscillates() { "" } else { " in y" };
        Some(format!(
            "The two discs have their x axes in line, and the follower's two {parts} are {spread} apart{along}."
        ))
    }

    /// The lift, or its time derivative of some order.
    pub fn motion(&self, order: usize) -> Curve {
        let rate = libm::pow(self.dynamics.omega, order as f64);
        self.programme.curve(|lift| lift[order] * rate)
    }

    pub fn pressure_angle(&self, index: usize) -> Curve {
        let contact = self.discs[index].contacts();
        self.programme
            .curve(|lift| contact(lift).pressure_angle)
            .never_negative()
    }

    pub fn contact_force(&self, index: usize) -> &Curve {
        self.forces[index].get_or_init(|| {
            let is_paired = self.discs.len() > 1;
            let curve = self.dynamics.curve(
                &self.programme,
                self.dynamics.contact_force(&self.discs[index], is_paired),
            );
            if is_paired {
                curve.never_negative()
            } else {
                curve
            }
        })
    }

    pub fn contact_stress(&self, block: &Block, index: usize) -> Result<Curve, Reading> {
        let (material, disc) = (
            Material::named_by(block.input("material")),
            &self.discs[index],
        );
        let (modulus, poisson, width) = (
            material.get("youngs_modulus")?,
            material.get("poisson")?,
            width(block, index)?,
        );
        if disc.follower.roller == Some(0.0) {
            return Err(absent("it has no bound under a knife edge"));
        }
        let (contact, force) = (disc.contacts(), self.dynamics.contact_force(disc, true));
        let stress = |angle, lift| {
            HERTZ.of([
                force(angle, lift),
                modulus,
                curvature_sum(disc, disc.curvature_radius(contact(lift))),
                width,
                poisson,
            ])
        };
        Ok(self
            .dynamics
            .curve(&self.programme, stress)
            .never_negative())
    }

    pub fn drive_torque(&self) -> Curve {
        self.dynamics.curve(&self.programme, |angle, lift| {
            self.dynamics.demand(angle, lift) * lift[1]
        })
    }

    pub fn body(&self, block: &Block, index: usize) -> Result<Body, Reading> {
        let (per_area, disc) = (
            Material::named_by(block.input("material")).get("density")? * width(block, index)?,
            &self.discs[index],
        );
        let outline = || contour::trace(disc, &self.programme, 0.0, 1e-6 * disc.base);
        let lamina = self.laminas[index]
            .get_or_init(|| Lamina::of(&outline(), block.optional("bore").unwrap_or(0.0)));
        let eccentricity =
            crate::numeric::denoised(lamina.first_moment.norm() / lamina.area, 1e4 * disc.base);
        Ok(Body {
            mass: per_area * lamina.area,
            inertia: per_area * lamina.polar_moment,
            eccentricity,
        })
    }

    /// A peak of the forces, which a jump in velocity leaves without bound.
    fn unless_struck(&self, value: impl FnOnce() -> Reading) -> Reading {
        match self
            .programme
            .jumps(1)
            .next()
            .filter(|_| self.dynamics.mass > 0.0)
        {
            Some(seam) => absent(format!(
                "the velocity jumps at {}, so the force has no bound",
                degrees(seam.angle)
            )),
            None => value(),
        }
    }

    /// The peak without bound that a curve leaves out, where a derivative of this order jumps.
    fn impulse(&self, block: &Block, order: usize) -> Option<Impulse> {
        let angles: Vec<f64> = self.programme.jumps(order).map(|seam| seam.angle).collect();
        let cause = format!(
            "the {} of `{}` jumps at {}",
            DERIVATIVES[order - 1],
            block.name,
            degrees(*angles.first()?)
        );
        let turns = 0..(self.dynamics.period / TAU).round() as u32;
        let angles = turns
            .flat_map(|turn| {
                angles
                    .iter()
                    .map(move |angle| angle + f64::from(turn) * TAU)
            })
            .collect();
        Some(Impulse {
            angles,
            cancels_in_the_mean: true,
            cause: cause.into(),
            cure: "use a law that starts and ends without a jump, such as `cycloidal` or `poly345`"
                .into(),
        })
    }

    fn segment_output(&self, index: usize, name: &str) -> Reading {
        let (segment, order) = (
            &self.programme.segments[index],
            if name == "peak_velocity" { 1 } else { 2 },
        );
        if name == "coefficients" {
            return segment.coefficients().map_or_else(
                || Reading::Needs("a polynomial law and a stroke".into()),
                Reading::List,
            );
        }
        // A jump belongs to the segment that is in motion there.
        let next = (index + 1) % self.programme.segments.len();
        let moves = |own: f64, other: f64| own.abs() > 1e-5 * other.abs();
        let is_its_own = |seam: &Seam| {
            let [before, after] = [seam.before[1], seam.after[1]];
            (seam.segment == index && moves(after, before))
                || (seam.segment == next && moves(before, after))
        };
        if let Some(seam) = self
            .programme
            .jumps(1)
            .find(is_its_own)
            .filter(|_| order == 2)
        {
            return absent(format!(
                "the velocity jumps at {}, so the acceleration has no bound",
                degrees(seam.angle)
            ));
        }
        let spans: Vec<Span> = self
            .programme
            .spans
            .iter()
            .copied()
            .filter(|span| span.segment == index)
            .collect();
        (self
            .programme
            .greatest_in(&spans, |_, lift| lift[order].abs())
            .value
            * libm::pow(self.dynamics.omega, order as f64))
        .into()
    }
}

impl Solved for Cam {
    fn output(&self, block: &Block, part: &Block, name: &str) -> Option<Reading> {
        if part.kind.name == "segment" {
            return Some(self.segment_output(part.index, name));
        }
        let index = usize::from(part.id != block.id);
        let (
            Self {
                programme,
                dynamics,
                ..
            },
            disc,
        ) = (self, &self.discs[index]);
        let (contact, edge) = (disc.contacts(), disc.edges(programme).next());
        let body = |value: &dyn Fn(Body) -> f64| self.body(block, index).map(value).into();
        Some(match name {
            "lift" => Reading::Curve(self.motion(0)),
            "velocity" => Reading::Curve(self.motion(1)),
            "acceleration" => Reading::Curve(self.motion(2)),
            "jerk" => Reading::Curve(self.motion(3)),
            "pitch_radius" => Reading::Curve(programme.curve(|lift| contact(lift).reach)),
            "pressure_angle" => Reading::Curve(self.pressure_angle(index)),
            "contact_force" => self.contact_force(index).into(),
            "contact_stress" => self
                .contact_stress(block, index)
                .map_or_else(|absent| absent, Reading::Curve),
            "load_torque" => Reading::Curve(dynamics.curve(programme, |angle, lift| {
                -dynamics.resistance(angle, lift) * lift[1]
            })),
            "drive_torque" => Reading::Curve(self.drive_torque()),
            "reduced_inertia" => Reading::Curve(
                programme
                    .curve(|lift| dynamics.mass * lift[1] * lift[1])
                    .never_negative(),
            ),
            "base_radius" => disc.base.into(),
            "max_pressure_angle" => disc.max_pressure_angle(programme).value.into(),
            "min_curvature_radius" => edge
                .map_or_else(|| disc.sharpest(programme).value, |_| 0.0)
                .into(),
            "min_hollow_radius" => disc.deepest_hollow(programme).map_or_else(
                || absent("its profile is convex"),
                |hollow| hollow.value.into(),
            ),
            "min_contact_force" => self.unless_struck(|| self.contact_force(index).min().into()),
            "max_contact_force" => self.unless_struck(|| self.contact_force(index).max().into()),
            "separation_speed" if self.discs.len() > 1 => {
                absent("a conjugate pair holds its follower at any speed")
            }
            "separation_speed" => self.unless_struck(|| {
                dynamics
                    .separation_speed(programme)
                    .ok_or_else(|| absent("the follower stays on at any speed"))
                    .into()
            }),
            "max_contact_stress" => match edge {
                Some(angle) => absent(format!(
                    "the profile has a sharp edge at {}",
                    degrees(angle)
                )),
                None => self.unless_struck(|| {
                    self.contact_stress(block, index)
                        .map(|stress| stress.max())
                        .into()
                }),
            },
            "face_width" if disc.follower.roller.is_some() => {
                Reading::Needs("`flat = true` in the follower".into())
            }
            "face_width" => (disc.face(programme).1 - disc.face(programme).0).into(),
            "mass" => body(&|body| body.mass),
            "inertia" => body(&|body| body.inertia),
            "eccentricity" => body(&|body| body.eccentricity),
            "unbalance" => {
                body(&|body| UNBALANCE_FORCE.of([body.mass, body.eccentricity, dynamics.omega]))
            }
            _ => return None,
        })
    }

    fn provenance(&self, block: &Block, part: &Block, name: &str) -> Provenance {
        let has_mass = self.dynamics.mass > 0.0;
        let has_edge = self.discs[usize::from(part.id != block.id)]
            .edges(&self.programme)
            .next()
            .is_some();
        let (is_binding, impulse) = match name {
            "velocity" => (true, None),
            "acceleration" => (true, self.impulse(block, 1)),
            "jerk" => (
                true,
                self.impulse(block, 1).or_else(|| self.impulse(block, 2)),
            ),
            "contact_force" | "drive_torque" => {
                (has_mass, self.impulse(block, 1).filter(|_| has_mass))
            }
            "contact_stress" => (
                has_mass,
                self.impulse(block, 1).filter(|_| has_mass || has_edge),
            ),
            _ => (false, None),
        };
        Provenance::at(block.input("speed"), is_binding)
            .omitting((name == "load_torque" && has_mass).then_some(Omission::Inertia))
            .with_impulse(impulse)
    }

    fn is_alternative(&self) -> bool {
        self.oscillates()
    }

    fn sketch(&self, block: &Block, section: &mut Section) {
        section.figure(
            format!(
                "The cam “{}” with its follower at a cam angle of 0°, to scale",
                block.name
            ),
            super::drawing::sketch(self),
        );
    }

    fn report(&self, block: &Block, section: &mut Section) {
        super::report::write(self, block, section);
    }
}
