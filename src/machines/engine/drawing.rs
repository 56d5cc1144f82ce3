//! The sketch of an engine's layout. Its coordinates are millimetres on the page.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::train::{Engine, Station};
use crate::drawing::symbols::{LINE, MOTION};
use crate::drawing::{Align, Colour, Pen, Scene, degrees};
use crate::numeric::extent;
use crate::numeric::plane::{Vec2, cross, direction, xy};
use crate::phrase::{Phrase, joined, phrase};

/// Banks that are closer than this angle are drawn as one.
const SAME_BANK: f64 = 1e-6;

/// The shaft is drawn this far past the angle 0, so that crank and rod do not hide each other.
const SHAFT_ANGLE: f64 = 0.9;

/// From the shaft to a piston at top dead centre.
const PISTON_REACH: f64 = 30.0;

/// From the shaft to the end of a bank's centre line.
const BANK_REACH: f64 = 36.0;

/// Of a bank with more cylinders than this, only the first and the last are named.
const NAMED_CYLINDERS: usize = 4;

/// Between the two views.
const VIEW_GAP: f64 = 10.0;

/// In the side view, the room for the whole shaft and for one throw, and the crank radius.
const LONGEST_SHAFT: f64 = 84.0;
const LONGEST_THROW: f64 = 22.0;
const THROW_HEIGHT: f64 = 8.0;

/// The heights above the axis at which a throw's cylinders, its name and its angle are written.
const CYLINDERS_LEVEL: f64 = 12.0;
const NAME_LEVEL: f64 = -12.5;
const ANGLE_LEVEL: f64 = -16.5;

/// Between the texts of neighbouring throws.
const TEXT_GAP: f64 = 0.6;

const SHAFT: Pen = LINE.wide(0.8);

pub fn sketch(engine: &Engine) -> Scene {
    front_view(engine).beside(side_view(engine), VIEW_GAP)
}

fn front_view(engine: &Engine) -> Scene {
    let cylinder = &engine.cylinder;
    let scale = PISTON_REACH / (cylinder.crank_radius + cylinder.rod_length);
    let crank_radius = cylinder.crank_radius * scale;
    let rod_length = cylinder.rod_length * scale;

    let zero = direction_of_zero(engine);
    let throws = engine.throws.iter();
    let pins: Vec<Vec2> = throws
        .map(|throw| direction(zero + SHAFT_ANGLE - throw.angle) * crank_radius)
        .collect();

    let mut scene = Scene::sketch();
    let centre = Vec2::zeros();
    scene.circle(Pen::THIN.coloured(Colour::GREY), centre, crank_radius);

    // Each rod with its piston. The first cylinder of a bank also draws the bank's centre line.
    for (index, station) in engine.stations.iter().enumerate() {
        let axis = direction(zero + station.bank);
        rod_and_piston(&mut scene, pins[station.throw], axis, rod_length);

        let earlier = &engine.stations[..index];
        if !earlier.iter().any(|other| share_a_bank(other, station)) {
            let end = axis * BANK_REACH;
            scene.line(Pen::CENTRE, [centre, end]);
            let up_and_outward = xy(0.2 * axis.x, 1.0);
            scene.name(names_in_bank(engine, station), end, up_and_outward);
        }
    }

    // The cranks, and below them the sense of rotation.
    for pin in pins {
        scene.line(SHAFT, [centre, pin]);
        scene.pin(pin);
    }
    scene.pin(centre);
    let arrow_radius = crank_radius + 3.0;
    let (tail_angle, tip_angle) = (-2.2, -0.9);
    scene.turning_arrow(MOTION, centre, arrow_radius, tail_angle, tip_angle);
    scene
}

/// The direction on the page of the bank 0, such that the banks lie evenly about the vertical.
fn direction_of_zero(engine: &Engine) -> f64 {
    // The small shift makes a bank of ±180° count as +180°, whatever its rounding.
    let bank = |station: &Station| libm::remainder(station.bank - SAME_BANK, TAU);
    let (lowest, highest) = extent(engine.stations.iter().map(bank));
    FRAC_PI_2 - lowest.midpoint(highest)
}

fn rod_and_piston(scene: &mut Scene, pin: Vec2, axis: Vec2, rod_length: f64) {
    let rod_across = cross(axis, pin);
    let rod_along = (rod_length * rod_length - rod_across * rod_across).sqrt();
    let piston = axis * (pin.dot(&axis) + rod_along);

    scene.line(LINE, [pin, piston]);
    scene.slider(piston, axis);
    scene.pin(piston);
}

fn share_a_bank(first: &Station, second: &Station) -> bool {
    (direction(first.bank) - direction(second.bank)).norm() < SAME_BANK
}

fn names_in_bank(engine: &Engine, member: &Station) -> Phrase {
    let bank = engine
        .stations
        .iter()
        .filter(|station| share_a_bank(station, member));
    let names: Vec<&str> = bank.map(|station| &*station.name).collect();
    match names[..] {
        [first, .., last] if names.len() > NAMED_CYLINDERS => {
            phrase!("{first} … {last}", first, last)
        }
        _ => joined(names, ", "),
    }
}

/// The throws in the order of their positions, evenly spaced, with the one written first upright.
fn side_view(engine: &Engine) -> Scene {
    let mut throws: Vec<_> = engine.throws.iter().enumerate().collect();
    throws.sort_by(|(_, a), (_, b)| a.position.total_cmp(&b.position));

    let pitch = (LONGEST_SHAFT / throws.len() as f64).min(LONGEST_THROW);
    let mut scene = Scene::sketch();
    for (place, (index, throw)) in throws.into_iter().enumerate() {
        let middle = (place as f64 + 0.5) * pitch;
        let height = THROW_HEIGHT * libm::cos(throw.angle - engine.throws[0].angle);
        let corners = [
            (-0.5, 0.0),
            (-0.25, 0.0),
            (-0.25, height),
            (0.25, height),
            (0.25, 0.0),
            (0.5, 0.0),
        ];
        scene.line(SHAFT, corners.map(|(x, y)| xy(middle + x * pitch, y)));

        let room = pitch - TEXT_GAP;
        let name = scene.label(Phrase::verbatim(&*throw.name), xy(middle, NAME_LEVEL));
        scene.write_within(name.aligned(Align::Centre), room);
        let angle = scene.label(degrees(throw.angle), xy(middle, ANGLE_LEVEL));
        scene.write_within(angle.aligned(Align::Centre), room);
        let names = engine.stations_on(index).map(|station| &station.name);
        let cylinders = scene.label(joined(names, ", "), xy(middle, CYLINDERS_LEVEL));
        scene.write_within(cylinders, room);
    }
    scene
}
