//! The balance's section of the report.

use std::f64::consts::{FRAC_PI_2, PI};

use super::solve::{Balance, END_WEIGHT, SHAFT_WEIGHT, THROW_MASS, THROW_WEIGHT};
use crate::drawing::symbols::{LINE, MOTION};
use crate::drawing::{Colour, Scene};
use crate::eval::Block;
use crate::machines::engine::Engine;
use crate::machines::engine::free::magnitude;
use crate::numeric::plane::{Vec2, direction};
use crate::report::{Section, Table, var};
use crate::units::measure::*;

/// `source` is the engine's block.
pub fn sketch(balance: &Balance, engine: &Engine, source: &Block) -> Scene {
    let mut scene = Scene::sketch();
    let toward = |angle: f64| direction(FRAC_PI_2 - angle);
    let mut names: Vec<(Vec2, String)> = Vec::new();
    let mut name = |at: Vec2, text: String| match names
        .iter_mut()
        .find(|(other, _)| (other - at).norm() < 1e-6)
    {
        Some((_, before)) if before.len() < 40 => *before += &format!("; {text}"),
        Some(_) => {}
        None => names.push((at, text)),
    };
    for (throw, part) in engine.throws.iter().zip(source.all("throw")) {
        scene.line(LINE.wide(0.8), [Vec2::zeros(), toward(throw.angle) * 17.0]);
        name(toward(throw.angle) * 18.0, format!("pin {}", part.name));
    }
    let on_throws = engine
        .throws
        .iter()
        .zip(&balance.throw_weights)
        .map(|(throw, &mass)| (throw.angle + PI, mass, 8.0, "2 × "));
    for (angle, mass, reach, prefix) in on_throws
        .chain(
            balance
                .end_weights
                .iter()
                .map(|weight| (weight.angle, weight.mass, 12.5, "end, ")),
        )
        .filter(|weight| weight.1 > 0.0)
    {
        scene.line(LINE, [Vec2::zeros(), toward(angle) * reach]);
        scene.circle(
            LINE.filled(if reach > 10.0 {
                Colour::GREY
            } else {
                Colour::SILVER
            }),
            toward(angle) * reach,
            2.0,
        );
        let side = toward(angle) * reach + toward(angle + FRAC_PI_2) * 2.0;
        name(side, format!("{prefix}{}", MASS.of(mass).print()));
    }
    engine
        .throws
        .iter()
        .for_each(|throw| scene.pin(toward(throw.angle) * 17.0));
    scene.pin(Vec2::zeros());
    scene.turning_arrow(MOTION, Vec2::zeros(), 20.0, 2.0, 2.6);
    for (at, text) in names {
        let mut parts: Vec<&str> = text.split("; ").collect();
        parts.dedup();
        scene.name(parts.join("; "), at, at);
    }
    scene
}

pub fn write(
    balance: &Balance,
    block: &Block,
    engine: &Engine,
    source: &Block,
    section: &mut Section,
) {
    let (cylinder, radius) = (&engine.cylinder, block.var("radius"));
    let omega = var("omega", ANGULAR_SPEED.of(cylinder.omega));
    section.heading("Counterweights");
    if block.text("method") == Some("per_throw") {
        let heaviest = (0..engine.throws.len())
            .rev()
            .max_by(|&a, &b| balance.throw_weights[a].total_cmp(&balance.throw_weights[b]))
            .unwrap_or(0);
        let [own, rotating, reciprocating] = [
            ("m_t", engine.throws[heaviest].mass),
            ("m_rot", cylinder.rotating),
            ("m_rec", cylinder.reciprocating),
        ]
        .map(|(symbol, mass)| var(symbol, MASS.of(mass)));
        let rods = var(
            "i",
            NUMBER.exactly(engine.stations_on(heaviest).count() as f64),
        );
        let mass = section.step(
            "Mass to balance on a throw with `i` rods",
            "m",
            MASS,
            THROW_MASS,
            [
                &own,
                &rods,
                &rotating,
                &block.var("reciprocating_share"),
                &reciprocating,
            ],
        );
        section.step(
            "Weight on each of its webs",
            "m_w",
            MASS,
            THROW_WEIGHT,
            [&mass, &var("r", LENGTH.of(cylinder.radius)), &radius],
        );
    } else {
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
        for (weight, (name, sign)) in balance
            .end_weights
            .iter()
            .zip([("first", "-"), ("second", "+")])
        {
            let force = FORCE.of(weight.mass * balance.radius * cylinder.omega * cylinder.omega);
            let force = section.result(
                &format!("Force that the {name} end weight must give"),
                &format!("F_e == abs(vector(F) / 2 {sign} vector(M) / b)"),
                force,
            );
            section.step(
                "Its mass",
                "m_e",
                MASS,
                END_WEIGHT,
                [&force, &radius, &omega],
            );
        }
    }
    let on_throws = engine
        .throws
        .iter()
        .zip(source.all("throw"))
        .zip(&balance.throw_weights)
        .filter(|(_, mass)| **mass > 0.0);
    let on_throws = on_throws.map(|((throw, part), &mass)| {
        (
            format!("Each web of “{}”", part.name),
            mass,
            (throw.angle + PI).rem_euclid(2.0 * PI),
            throw.position,
        )
    });
    let rows: Vec<_> = on_throws
        .chain(balance.end_weights.iter().map(|weight| {
            (
                "End plane".into(),
                weight.mass,
                weight.angle,
                weight.position,
            )
        }))
        .collect();
    section.table(
        Table::new("The counterweights")
            .words("Where", rows.iter().map(|row| row.0.as_str()))
            .numbers("Mass", MASS, rows.iter().map(|row| row.1))
            .numbers("Trailing angle", ANGLE, rows.iter().map(|row| row.2))
            .numbers("Position", LENGTH, rows.iter().map(|row| row.3)),
    );
    let free = engine.free();
    if balance.shaft_weights.is_some() {
        section.prose("The force of order 2 is the sum of two vectors that turn opposite ways. In an in-line engine each is half its peak.");
        for (part, sense) in free.second.force.into_iter().zip(["with", "against"]) {
            let force = var(
                "F_s",
                FORCE.of(crate::numeric::denoised(
                    magnitude(part),
                    cylinder.reciprocating * engine.whirl(),
                )),
            );
            let label = format!(
                "Weight on the shaft that turns {sense} the crank, to cancel the part `F_s` of order 2 that turns so"
            );
            section.step(
                &label,
                "m_s",
                MASS,
                SHAFT_WEIGHT,
                [&force, &block.var("shaft_radius"), &omega],
            );
        }
    }
    let table = Table::new("Peak magnitudes before and after balancing")
        .words("", ["Rotating masses", "Order 1", "Order 2"]);
    section.table(
        balance
            .remaining
            .columns(free.columns(table, " before"), " after"),
    );
}
