//! The balance's section of the report.

use std::f64::consts::{PI, TAU};

use super::declaration::{BalanceBlock, BalanceOutput, Method};
use super::solve::{
    Balance, END_WEIGHT, SHAFT_WEIGHT, ShaftWeights, THROW_MASS, THROW_WEIGHT, is_lighter,
};
use crate::eval::kind::View;
use crate::machines::engine::{Engine, Free};
use crate::numeric::{denoised, magnitude};
use crate::phrase::{Phrase, phrase};
use crate::report::{Section, Table, Var, var};
use crate::units::measure::{ANGLE, ANGULAR_SPEED, FORCE, LENGTH, MASS, NUMBER, TORQUE};

/// The label and the definition of the force in each end plane, by rising position.
const END_FORCES: [(&str, &str); 2] = [
    (
        "Force that the first end weight must give",
        "F_e == abs(vector(F) / 2 - vector(M) / b)",
    ),
    (
        "Force that the second end weight must give",
        "F_e == abs(vector(F) / 2 + vector(M) / b)",
    ),
];

pub fn write(balance: &Balance, block: BalanceBlock, engine: &Engine, section: &mut Section) {
    section.heading("Counterweights");
    match block.method() {
        Method::PerThrow => heaviest_throw_steps(balance, block, engine, section),
        Method::EndPlanes | Method::Combined => end_plane_steps(balance, block, engine, section),
    }
    section.table(weights_table(balance, engine));

    if let Some(weights) = balance.shaft_weights {
        shaft_steps(weights, block, engine, section);
    }
    section.table(comparison_table(&engine.free(), &balance.remaining));
}

fn omega(engine: &Engine) -> Var {
    var("omega", ANGULAR_SPEED.of(engine.cylinder.speed))
}

fn heaviest_throw_steps(
    balance: &Balance,
    block: BalanceBlock,
    engine: &Engine,
    section: &mut Section,
) {
    let weights = &balance.throw_weights;
    let mut heaviest = 0;
    for (throw, &weight) in weights.iter().enumerate() {
        if weight > weights[heaviest] {
            heaviest = throw;
        }
    }

    let cylinder = &engine.cylinder;
    let rod_count = engine.stations_on(heaviest).count();
    let mass = section.step(
        "Mass to balance on a throw with `i` rods",
        "m",
        MASS,
        THROW_MASS,
        [
            &var("m_t", MASS.of(engine.throws[heaviest].mass)),
            &var("i", NUMBER.exactly(rod_count as f64)),
            &var("m_rot", MASS.of(cylinder.rotating_mass)),
            &block.reciprocating_share.var(),
            &var("m_rec", MASS.of(cylinder.reciprocating_mass)),
        ],
    );

    let crank_radius = var("r", LENGTH.of(cylinder.crank_radius));
    section
        .showing(block.output(BalanceOutput::ThrowWeight))
        .step(
            "Weight on each of its webs",
            "m_w",
            MASS,
            THROW_WEIGHT,
            [&mass, &crank_radius, &block.radius.var()],
        );
}

fn end_plane_steps(balance: &Balance, block: BalanceBlock, engine: &Engine, section: &mut Section) {
    section.result(
        "Rotating force that the throws leave",
        "abs(vector(F))",
        FORCE.of(balance.unbalance.peak_force()),
    );
    section.result(
        "Rotating moment that they leave",
        "abs(vector(M))",
        TORQUE.of(balance.unbalance.peak_moment()),
    );

    let speed = engine.cylinder.speed;
    for (weight, (label, definition)) in balance.end_weights.iter().zip(END_FORCES) {
        let force = FORCE.of(weight.mass * balance.radius * speed * speed);
        let force = section.result(label, definition, force);

        // The output is the heavier weight, or both if they are equal.
        let mut others = balance.end_weights.iter();
        let is_output = !others.any(|other| is_lighter(weight.mass, other.mass));
        let output = is_output.then(|| block.output(BalanceOutput::EndWeight));
        section.showing(output).step(
            "Its mass",
            "m_e",
            MASS,
            END_WEIGHT,
            [&force, &block.radius.var(), &omega(engine)],
        );
    }
}

/// A counterweight in the table.
struct Row {
    place: Phrase,
    mass: f64,
    angle: f64,
    position: f64,
}

fn weights_table(balance: &Balance, engine: &Engine) -> Table {
    let mut rows = Vec::new();
    for (throw, &mass) in engine.throws.iter().zip(&balance.throw_weights) {
        if mass > 0.0 {
            rows.push(Row {
                place: phrase!("Each web of “{name}”", name = throw.name),
                mass,
                angle: (throw.angle + PI).rem_euclid(TAU),
                position: throw.position,
            });
        }
    }
    for weight in &balance.end_weights {
        rows.push(Row {
            place: "End plane".into(),
            mass: weight.mass,
            angle: weight.angle,
            position: weight.position,
        });
    }

    Table::new("The counterweights")
        .words("Where", rows.iter().map(|row| &row.place))
        .numbers("Mass", MASS, rows.iter().map(|row| row.mass))
        .numbers("Trailing angle", ANGLE, rows.iter().map(|row| row.angle))
        .numbers("Position", LENGTH, rows.iter().map(|row| row.position))
}

fn shaft_steps(weights: ShaftWeights, block: BalanceBlock, engine: &Engine, section: &mut Section) {
    section.prose(
        "The force of order 2 is the sum of two vectors that turn opposite ways. In an in-line \
         engine each is half its peak.",
    );

    // A force far below that of order 1 in one cylinder is only rounding.
    let cylinder = &engine.cylinder;
    let force_scale = cylinder.reciprocating_mass * cylinder.pin_acceleration();
    let mut step = |label: &'static str, force: f64, weight: f64| {
        let force = var("F_s", FORCE.of(denoised(force, force_scale)));
        let is_output = !is_lighter(weight, weights.heavier());
        let output = is_output.then(|| block.output(BalanceOutput::ShaftWeight));
        section.showing(output).step(
            label,
            "m_s",
            MASS,
            SHAFT_WEIGHT,
            [&force, &block.shaft_radius.var(), &omega(engine)],
        );
    };

    let force = engine.free().second_order.force;
    step(
        "Weight on the shaft that turns with the crank, to cancel the part `F_s` of order 2 that \
         turns so",
        magnitude(force.forward),
        weights.forward,
    );
    step(
        "Weight on the shaft that turns against the crank, to cancel the part `F_s` of order 2 \
         that turns so",
        magnitude(force.backward),
        weights.backward,
    );
}

fn comparison_table(before: &Free, after: &Free) -> Table {
    let table = Table::new("Peak magnitudes before and after balancing")
        .words("", ["Rotating masses", "Order 1", "Order 2"]);
    let table = before.add_columns(table, "Force before", "Moment before");
    after.add_columns(table, "Force after", "Moment after")
}
