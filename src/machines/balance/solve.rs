//! From a `balance` block to its weights.

use std::f64::consts::TAU;

use libm::pow;
use nalgebra::Complex;

use crate::diagnostic::{Failure, Fallible};
use crate::eval::{Block, BlockId, Context, Reading, Solved};
use crate::machines::engine::Engine;
use crate::machines::engine::free::{Free, Shake, magnitude};
use crate::numeric::{Formula, denoised, formula, peak, turn};
use crate::report::Section;

pub const THROW_MASS: Formula<5> = formula!(
    |own, rods, rotating, share, reciprocating| own + rods * (rotating + share * reciprocating)
);
pub const THROW_WEIGHT: Formula<3> = formula!(|m, r, radius| m * r / (2.0 * radius));
pub const END_WEIGHT: Formula<3> =
    formula!(|force, radius, omega| force / (radius * pow(omega, 2.0)));
pub const SHAFT_WEIGHT: Formula<3> =
    formula!(|force, radius, omega| force / (radius * pow(2.0 * omega, 2.0)));

#[derive(Debug, Clone, Copy)]
pub struct EndWeight {
    pub mass: f64,
    /// It trails, as a throw's does.
    pub angle: f64,
    pub position: f64,
}

pub struct Balance {
    pub engine: BlockId,
    pub radius: f64,
    /// On each web of each throw.
    pub throw_weights: Vec<f64>,
    /// Two, or none.
    pub end_weights: Vec<EndWeight>,
    /// What the throws leave for the end planes.
    pub unbalance: Shake,
    /// On the shaft that turns with the crank, and on the one that turns against it.
    pub shaft_weights: Option<[f64; 2]>,
    pub remaining: Free,
}

pub fn solve(block: &Block, _: &mut Context) -> Fallible<Box<dyn Solved>> {
    let (engine, source): (&Engine, _) = block
        .solution("engine")
        .zip(block.other("engine"))
        .ok_or_else(Failure::upstream)?;
    let (cylinder, method, radius, share) = (
        &engine.cylinder,
        block.text("method").unwrap_or_default(),
        block.number("radius"),
        block.number("reciprocating_share"),
    );
    let purpose = format!("for the method `{method}`");
    let exact = |throw: usize| {
        let mass = THROW_MASS.of([
            engine.throws[throw].mass,
            engine.stations_on(throw).count() as f64,
            cylinder.rotating,
            share,
            cylinder.reciprocating,
        ]);
        THROW_WEIGHT.of([mass, cylinder.radius, radius])
    };
    let throw_weights: Vec<f64> = match method {
        "per_throw" => (0..engine.throws.len()).map(exact).collect(),
        "combined" => vec![block.need("throw_weight", &purpose)?; engine.throws.len()],
        _ => vec![0.0; engine.throws.len()],
    };
    let (middle, whirl) = (engine.middle(), radius * cylinder.omega * cylinder.omega);
    let force = |mass: f64, angle: f64, position: f64| {
        Shake::rotating(turn(-angle) * (mass * whirl), position - middle)
    };
    let on_throws: Shake = engine
        .throws
        .iter()
        .zip(&throw_weights)
        .map(|(throw, weight)| force(-2.0 * weight, throw.angle, throw.position))
        .sum();
    let unbalance: Shake = [
        engine.rotating(cylinder.rotating + share * cylinder.reciprocating),
        on_throws,
    ]
    .into_iter()
    .sum();
    let mut end_weights = Vec::new();
    if method != "per_throw" {
        let span = block.need("span", &purpose)?;
        if span == 0.0 {
            Err(block
                .error("span", "the two end planes coincide")
                .hint("give the distance between them"))?;
        }
        let kept = |vector: Complex<f64>, size: f64| {
            if size == 0.0 {
                Complex::default()
            } else {
                vector
            }
        };
        end_weights.extend([-1.0, 1.0].map(|side| {
            let wanted = -(kept(unbalance.force[0], unbalance.peak_force()) / 2.0
                + kept(unbalance.moment[0], unbalance.peak_moment()) * (side / span));
            let angle = if wanted.norm_sqr() == 0.0 {
                0.0
            } else {
                libm::atan2(-denoised(wanted.im, wanted.re) + 0.0, wanted.re).rem_euclid(TAU)
            };
            EndWeight {
                mass: END_WEIGHT.of([magnitude(wanted), radius, cylinder.omega]),
                angle,
                position: middle + side * span / 2.0,
            }
        }));
    }
    let (free, at_ends) = (
        engine.free(),
        end_weights
            .iter()
            .map(|weight| force(weight.mass, weight.angle, weight.position))
            .sum(),
    );
    let mut second = free.second;
    let shaft_weights = block.optional("shaft_radius").map(|radius| {
        second.force = Default::default();
        free.second.force.map(|part| {
            SHAFT_WEIGHT.of([
                if free.second.peak_force() == 0.0 {
                    0.0
                } else {
                    denoised(magnitude(part), free.second.peak_force())
                },
                radius,
                cylinder.omega,
            ])
        })
    });
    let remaining = Free {
        first: [free.first, free.rotating, on_throws, at_ends]
            .into_iter()
            .sum(),
        second,
        rotating: [unbalance, at_ends].into_iter().sum(),
    };
    Ok(Box::new(Balance {
        engine: source.id,
        radius,
        throw_weights,
        end_weights,
        unbalance,
        shaft_weights,
        remaining,
    }))
}

impl Solved for Balance {
    fn output(&self, block: &Block, _: &Block, name: &str) -> Option<Reading> {
        let heavier = self
            .end_weights
            .iter()
            .reduce(|a, b| if b.mass > a.mass * (1.0 + 1e-9) { b } else { a });
        Some(match name {
            "throw_weight" => peak(self.throw_weights.iter().copied()).into(),
            "end_weight" => heavier.map_or(0.0, |weight| weight.mass).into(),
            "end_angle" => heavier
                .map(|weight| weight.angle)
                .ok_or_else(|| Reading::Absent("the method `per_throw` has no end weights".into()))
                .into(),
            "shaft_weight" => self
                .shaft_weights
                .map(peak)
                .ok_or_else(|| block.lacks("shaft_radius"))
                .into(),
            _ => self.remaining.output(name)?.into(),
        })
    }

    fn sketch(&self, block: &Block, section: &mut Section) {
        if let Some((engine, source)) = block.solution("engine").zip(block.other("engine")) {
            section.figure(
                "The pins and the counterweights from the front, turning counter-clockwise",
                super::report::sketch(self, engine, source),
            );
        }
    }

    fn report(&self, block: &Block, section: &mut Section) {
        if let Some((engine, source)) = block.solution("engine").zip(block.other("engine")) {
            super::report::write(self, block, engine, source, section);
        }
    }
}
