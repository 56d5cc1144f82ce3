//! From a `balance` block to its weights, and to what they leave.

use std::f64::consts::TAU;

use libm::pow;
use nalgebra::Complex;

use super::declaration::{BalanceBlock, Method};
use crate::diagnostic::Fallible;
use crate::eval::BlockId;
use crate::machines::engine::{Engine, Free, Shake, VectorPair};
use crate::numeric::{Formula, denoised, formula, magnitude, peak, turn};
use crate::phrase::{Phrase, phrase};

pub const THROW_MASS: Formula<5> = formula!(
    |own, rods, rotating, share, reciprocating| own + rods * (rotating + share * reciprocating)
);
pub const THROW_WEIGHT: Formula<3> = formula!(|m, r, radius| m * r / (2.0 * radius));
pub const END_WEIGHT: Formula<3> =
    formula!(|force, radius, omega| force / (radius * pow(omega, 2.0)));
pub const SHAFT_WEIGHT: Formula<3> =
    formula!(|force, radius, omega| force / (radius * pow(2.0 * omega, 2.0)));

/// Weights within this share of each other are equal, so that rounding does not choose one.
const SAME_MASS: f64 = 1e-9;

pub struct Balance {
    /// The block of the engine that it is for.
    pub engine: BlockId,
    /// Of the counterweights' centres.
    pub radius: f64,
    /// For each throw, the mass on each of its two webs.
    pub throw_weights: Vec<f64>,
    /// The rotating force and moment that remain with the weights on the throws alone.
    pub unbalance: Shake,
    /// Two by rising position, or none.
    pub end_weights: Vec<EndWeight>,
    pub shaft_weights: Option<ShaftWeights>,
    pub remaining: Free,
}

#[derive(Debug, Clone, Copy)]
pub struct EndWeight {
    pub mass: f64,
    /// It trails, as a throw's does.
    pub angle: f64,
    pub position: f64,
}

/// The masses on the balance shaft that turns with the crank, and on the one that turns against it.
#[derive(Debug, Clone, Copy)]
pub struct ShaftWeights {
    pub forward: f64,
    pub backward: f64,
}

impl ShaftWeights {
    pub fn heavier(self) -> f64 {
        peak([self.forward, self.backward])
    }
}

impl Balance {
    /// Of two equal ones, it is the first.
    pub fn heavier_end_weight(&self) -> Option<EndWeight> {
        match self.end_weights[..] {
            [first, second] if is_lighter(first.mass, second.mass) => Some(second),
            _ => self.end_weights.first().copied(),
        }
    }

    /// Of all the weights that the crankshaft carries.
    pub fn mass_on_crankshaft(&self) -> f64 {
        let on_throws = 2.0 * self.throw_weights.iter().sum::<f64>();
        let at_ends: f64 = self.end_weights.iter().map(|weight| weight.mass).sum();
        on_throws + at_ends
    }
}

/// Whether a mass is less than another by more than rounding.
pub fn is_lighter(mass: f64, other: f64) -> bool {
    other > mass * (1.0 + SAME_MASS)
}

pub fn balance(block: BalanceBlock) -> Fallible<Balance> {
    let engine = Engine::named_by(block.engine)?;
    let cylinder = &engine.cylinder;

    // A throw has a weight on each of its two webs. They stand opposite the pin, so they count as a
    // negative mass at the throw's own angle.
    let throw_weights = throw_weights(block, engine)?;
    let weighted_throws = engine.throws.iter().zip(&throw_weights);
    let of_throw_weights: Shake = weighted_throws
        .map(|(throw, mass)| {
            shake_of_weight(block, engine, -2.0 * mass, throw.angle, throw.position)
        })
        .sum();

    // The share of the reciprocating mass that is to be balanced counts as if it turned.
    let big_end_mass =
        cylinder.rotating_mass + block.reciprocating_share() * cylinder.reciprocating_mass;
    let unbalance = engine.rotating_shake(big_end_mass) + of_throw_weights;
    let end_weights = end_weights(block, engine, &unbalance)?;
    let of_end_weights: Shake = end_weights
        .iter()
        .map(|end| shake_of_weight(block, engine, end.mass, end.angle, end.position))
        .sum();

    // All that turns with the shaft is of order 1, so `first_order` takes it in. `rotating` still
    // holds the balanced share of the reciprocating mass, so it is 0 if the weights do their job.
    let free = engine.free();
    let mut remaining = Free {
        first_order: free.first_order + free.rotating + of_throw_weights + of_end_weights,
        second_order: free.second_order,
        rotating: unbalance + of_end_weights,
    };

    // Balance shafts cancel the force of order 2. They lie in the middle, so its moment stays.
    let mut shaft_weights = None;
    if let Some(radius) = block.shaft_radius() {
        shaft_weights = Some(weights_for_shafts(
            &free.second_order,
            radius,
            cylinder.speed,
        ));
        remaining.second_order.force = VectorPair::default();
    }

    Ok(Balance {
        engine: block.engine().id,
        radius: block.radius(),
        throw_weights,
        unbalance,
        end_weights,
        shaft_weights,
        remaining,
    })
}

/// The centrifugal force of a counterweight, and its moment.
fn shake_of_weight(
    block: BalanceBlock,
    engine: &Engine,
    mass: f64,
    angle: f64,
    position: f64,
) -> Shake {
    let speed = engine.cylinder.speed;
    let acceleration = block.radius() * speed * speed;
    Shake::rotating(
        turn(-angle) * (mass * acceleration),
        position - engine.middle(),
    )
}

/// Ends the error for a field that only some methods need.
fn for_the_method(block: BalanceBlock) -> Phrase {
    phrase!("for the method `{method}`", method = block.method().word())
}

fn throw_weights(block: BalanceBlock, engine: &Engine) -> Fallible<Vec<f64>> {
    let count = engine.throws.len();
    Ok(match block.method() {
        Method::PerThrow => (0..count)
            .map(|throw| balancing_weight(block, engine, throw))
            .collect(),
        Method::EndPlanes => vec![0.0; count],
        Method::Combined => vec![block.throw_weight.need(for_the_method(block))?; count],
    })
}

/// The weight on each web that balances one throw by itself.
fn balancing_weight(block: BalanceBlock, engine: &Engine, throw: usize) -> f64 {
    let cylinder = &engine.cylinder;
    let mass = THROW_MASS.of([
        engine.throws[throw].mass,
        engine.stations_on(throw).count() as f64,
        cylinder.rotating_mass,
        block.reciprocating_share(),
        cylinder.reciprocating_mass,
    ]);
    THROW_WEIGHT.of([mass, cylinder.crank_radius, block.radius()])
}

/// The two weights that cancel the force and the moment of `unbalance`, if the method has them.
fn end_weights(
    block: BalanceBlock,
    engine: &Engine,
    unbalance: &Shake,
) -> Fallible<Vec<EndWeight>> {
    if block.method() == Method::PerThrow {
        return Ok(Vec::new());
    }
    let span = block.span.need(for_the_method(block))?;
    if span == 0.0 {
        let error = block.span.error("the two end planes coincide");
        return Err(error.hint("give the distance between them").into());
    }

    // What is only rounding must not give a weight, nor set its angle.
    let mut force = unbalance.force.forward;
    if unbalance.peak_force() == 0.0 {
        force = Complex::default();
    }
    let mut moment = unbalance.moment.forward;
    if unbalance.peak_moment() == 0.0 {
        moment = Complex::default();
    }

    // Each plane takes half the force, and one force of the couple that makes the moment.
    // `side` is −1 for the plane at the lower position, and 1 for the other.
    let weight_on = |side: f64| {
        let needed_force = -(force / 2.0 + moment * (side / span));
        EndWeight {
            mass: END_WEIGHT.of([
                magnitude(needed_force),
                block.radius(),
                engine.cylinder.speed,
            ]),
            angle: trailing_angle(needed_force),
            position: engine.middle() + side * span / 2.0,
        }
    };
    Ok(vec![weight_on(-1.0), weight_on(1.0)])
}

/// The angle by which a vector trails a throw at the angle 0.
fn trailing_angle(vector: Complex<f64>) -> f64 {
    if vector.norm_sqr() == 0.0 {
        return 0.0;
    }

    // A tiny negative angle would wrap round to 360°, so noise is removed. Adding 0 turns −0 to 0.
    let behind = -denoised(vector.im, vector.re) + 0.0;
    libm::atan2(behind, vector.re).rem_euclid(TAU)
}

/// Each shaft cancels the part of the force of order 2 that turns as it does.
fn weights_for_shafts(second_order: &Shake, radius: f64, speed: f64) -> ShaftWeights {
    let peak_force = second_order.peak_force();
    let weight_for = |part: Complex<f64>| {
        let force = if peak_force == 0.0 {
            0.0
        } else {
            denoised(magnitude(part), peak_force)
        };
        SHAFT_WEIGHT.of([force, radius, speed])
    };
    ShaftWeights {
        forward: weight_for(second_order.force.forward),
        backward: weight_for(second_order.force.backward),
    }
}
