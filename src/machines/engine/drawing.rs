//! The sketch of an engine's layout.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::solve::{Engine, Station};
use crate::drawing::symbols::{LINE, MOTION};
use crate::drawing::{Align, Colour, Pen, Scene, degrees};
use crate::eval::Block;
use crate::numeric::extent;
use crate::numeric::plane::{Vec2, cross, direction, xy};

pub fn layout(engine: &Engine, block: &Block) -> Scene {
    front(engine, block).beside(along(engine, block), 10.0)
}

/// The cylinders' banks lie evenly about the vertical, and the shaft stands a little past the first top dead centre.
fn front(engine: &Engine, block: &Block) -> Scene {
    let (mut scene, cylinder) = (Scene::sketch(), &engine.cylinder);
    let (low, high) = extent(
        engine
            .stations
            .iter()
            .map(|station| libm::remainder(station.bank - 1e-6, TAU)),
    );
    let (upright, k) = (
        FRAC_PI_2 - low.midpoint(high),
        30.0 / (cylinder.radius + cylinder.rod),
    );
    let (radius, rod) = (cylinder.radius * k, cylinder.rod * k);
    let pin = |throw: usize| direction(upright + 0.9 - engine.throws[throw].angle) * radius;
    scene.circle(Pen::THIN.coloured(Colour::GREY), Vec2::zeros(), radius);
    for (index, station) in engine.stations.iter().enumerate() {
        let (axis, pin) = (direction(upright + station.bank), pin(station.throw));
        let piston =
            axis * (pin.dot(&axis) + (rod * rod - cross(axis, pin) * cross(axis, pin)).sqrt());
        scene.line(LINE, [pin, piston]);
        scene.slider(piston, axis);
        scene.pin(piston);
        let shares_bank =
            |other: &Station| (direction(other.bank) - direction(station.bank)).norm() < 1e-6;
        if !engine.stations[..index].iter().any(shares_bank) {
            scene.line(Pen::CENTRE, [Vec2::zeros(), axis * 36.0]);
            let names: Vec<&str> = block
                .all("cylinder")
                .zip(&engine.stations)
                .filter(|(_, other)| shares_bank(other))
                .map(|(part, _)| &*part.name)
                .collect();
            let names = if names.len() > 4 {
                format!("{} … {}", names[0], names[names.len() - 1])
            } else {
                names.join(", ")
            };
            scene.name(names, axis * 36.0, xy(0.2 * axis.x, 1.0));
        }
    }
    for throw in 0..engine.throws.len() {
        scene.line(LINE.wide(0.8), [Vec2::zeros(), pin(throw)]);
        scene.pin(pin(throw));
    }
    scene.pin(Vec2::zeros());
    scene.turning_arrow(MOTION, Vec2::zeros(), radius + 3.0, -2.2, -0.9);
    scene
}

fn along(engine: &Engine, block: &Block) -> Scene {
    let mut scene = Scene::sketch();
    let mut order: Vec<&Block> = block.all("throw").collect();
    order.sort_by(|a, b| {
        engine.throws[a.index]
            .position
            .total_cmp(&engine.throws[b.index].position)
    });
    let pitch = (84.0 / order.len() as f64).min(22.0);
    for (place, part) in order.iter().enumerate() {
        let throw = &engine.throws[part.index];
        let (middle, height) = (
            (place as f64 + 0.5) * pitch,
            8.0 * libm::cos(throw.angle - engine.throws[0].angle),
        );
        let corners = [
            (-0.5, 0.0),
            (-0.25, 0.0),
            (-0.25, height),
            (0.25, height),
            (0.25, 0.0),
            (0.5, 0.0),
        ];
        scene.line(
            LINE.wide(0.8),
            corners.map(|(x, y)| xy(middle + x * pitch, y)),
        );
        for (text, y) in [
            (part.name.to_string(), -12.5),
            (degrees(throw.angle).to_string(), -16.5),
        ] {
            scene.write_within(
                scene.label(text, xy(middle, y)).aligned(Align::Centre),
                pitch - 0.6,
            );
        }
        let names: Vec<&str> = block
            .all("cylinder")
            .filter(|cylinder| engine.stations[cylinder.index].throw == part.index)
            .map(|cylinder| &*cylinder.name)
            .collect();
        scene.write_within(scene.label(names.join(", "), xy(middle, 12.0)), pitch - 0.6);
    }
    scene
}
