//! The sketch of a beam with its supports and the loads of one plane.

use super::read::Load;
use super::solve::Beam;
use super::statics::Action;
use crate::drawing::symbols::{LINE, LOAD};
use crate::drawing::{Pen, Scene, millimetres};
use crate::eval::Block;
use crate::numeric::plane::xy;
use crate::numeric::{peak, spaced};
use crate::units::measure::{FORCE, STIFFNESS, TORQUE};

const LENGTH: f64 = 140.0;
/// The height of the line on which the places are marked.
const RULER: f64 = -17.0;

pub fn plane(beam: &Beam, block: &Block, loads: &[Load], side: usize) -> Scene {
    let (mut scene, k) = (Scene::sketch(), LENGTH / block.number("length"));
    // The depth drawn follows the fourth root of the second moment, as a diameter does.
    let depths: Vec<f64> = beam
        .sections
        .iter()
        .map(|section| {
            section
                .second_moments
                .as_ref()
                .map_or(1.0, |moments| moments[side].sqrt().sqrt())
        })
        .collect();
    let half = |index: usize| {
        depths
            .get(index)
            .map_or(1.5, |depth| 2.8 * depth / peak(depths.iter().copied()))
    };
    let half_at = |x: f64| {
        half(
            beam.sections
                .partition_point(|section| section.from <= x)
                .max(1)
                - 1,
        )
    };
    let spans: Vec<(f64, f64)> = if depths.is_empty() {
        vec![(0.0, LENGTH / k)]
    } else {
        beam.sections
            .iter()
            .map(|section| (section.from, section.to))
            .collect()
    };
    for (index, (from, to)) in spans.into_iter().enumerate() {
        scene.rectangle(
            Pen::BODY,
            xy(from * k, -half(index)),
            xy(to * k, half(index)),
        );
    }
    for (support, part) in beam.supports.iter().zip(block.all("support")) {
        let (x, half) = (support.at * k, half_at(support.at));
        match support.is_clamped {
            true if x < 1.0 => scene.ground(xy(x, 6.0), xy(x, -6.0)),
            true if x > LENGTH - 1.0 => scene.ground(xy(x, -6.0), xy(x, 6.0)),
            true => [1.0, -1.0].into_iter().for_each(|side| {
                scene.ground(
                    xy(x + 3.0 * side, half * side),
                    xy(x - 3.0 * side, half * side),
                )
            }),
            false => scene.bearing(xy(x, -half)),
        }
        scene.name(&*part.name, xy(x, -half - 5.6), xy(0.0, -1.0));
    }
    for point in block.all("point") {
        let at = xy(point.number("at") * k, 0.0);
        scene.pin(at);
        scene.name(
            &*point.name,
            at - xy(0.0, half_at(point.number("at"))),
            xy(0.5, -1.0),
        );
    }
    for load in loads
        .iter()
        .filter(|load| load.plane == side && load.size.peak() > 0.0)
    {
        let size = load.size.worst().value;
        let arrow = |scene: &mut Scene, x: f64, length: f64| {
            let (foot, head) = (xy(x * k, half_at(x)), xy(x * k, 2.8 + length));
            if size > 0.0 {
                scene.arrow(LOAD, foot, head)
            } else {
                scene.arrow(LOAD, head, foot)
            }
        };
        let (text, top) = match load.action {
            Action::Force(at) => {
                arrow(&mut scene, at, 13.0);
                (FORCE.of(size.abs()), xy(at * k, 15.8))
            }
            Action::Couple(at) => {
                scene.turning_arrow(
                    LOAD,
                    xy(at * k, 0.0),
                    6.0,
                    1.57 - 1.7 * size.signum(),
                    1.57 + 1.7 * size.signum(),
                );
                (TORQUE.of(size.abs()), xy(at * k - 4.2, 4.2))
            }
            Action::Spread(from, to) => {
                spaced(from, to, ((to - from) * k / 5.0).ceil() as usize)
                    .for_each(|x| arrow(&mut scene, x, 6.0));
                scene.line(LOAD.wide(0.25), [xy(from * k, 8.8), xy(to * k, 8.8)]);
                (STIFFNESS.of(size.abs()), xy(from.midpoint(to) * k, 8.8))
            }
        };
        scene.name(text.print(), top, xy(0.0, 1.0));
    }
    scene.arrow(Pen::THIN, xy(0.0, RULER), xy(LENGTH + 8.0, RULER));
    scene.name("x", xy(LENGTH + 8.0, RULER), xy(1.0, 0.0));
    scene.arrow(LINE.wide(0.25), xy(-12.0, 0.0), xy(-12.0, 10.0));
    scene.name(["y", "z"][side], xy(-12.0, 10.0), xy(0.0, 1.0));
    for &station in beam.stations.iter().step_by(beam.stations.len() / 24 + 1) {
        scene.line(
            Pen::THIN,
            [xy(station * k, RULER + 1.0), xy(station * k, RULER - 1.0)],
        );
        scene.name(
            millimetres(station),
            xy(station * k, RULER - 1.0),
            xy(0.0, -1.0),
        );
    }
    scene
}
