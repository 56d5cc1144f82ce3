//! The schematic of a driveline, laid out as a tree from its first disc.

use super::read;
use super::solve::Driveline;
use crate::drawing::symbols::{LINE, LOAD};
use crate::drawing::{Pen, Scene};
use crate::eval::Block;
use crate::numeric::peak;
use crate::numeric::plane::{Vec2, xy};
use crate::units::measure::NUMBER;

const ROW: f64 = 34.0;

/// The column and the row of each disc. A branch starts a new row.
fn places(line: &Driveline) -> Vec<Vec2> {
    let mut places: Vec<Option<Vec2>> = vec![None; line.discs.len()];
    let mut rows = 0.0;
    // A part that hangs only on the frame starts at the left again.
    let mut open: Vec<(usize, f64, Option<f64>)> = (0..places.len())
        .rev()
        .map(|disc| (disc, 0.0, None))
        .collect();
    while let Some((disc, column, row)) = open.pop() {
        if places[disc].is_some() {
            continue;
        }
        let row = row.unwrap_or_else(|| {
            rows += 1.0;
            rows - 1.0
        });
        places[disc] = Some(xy(column, row));
        let ends = line.system.shafts.iter().filter_map(|shaft| {
            shaft.to.and_then(|to| {
                if shaft.from == disc {
                    Some(to)
                } else {
                    (to == disc).then_some(shaft.from)
                }
            })
        });
        let next: Vec<usize> = ends.filter(|&other| places[other].is_none()).collect();
        open.extend(
            next.into_iter()
                .enumerate()
                .rev()
                .map(|(branch, other)| (other, column + 1.0, (branch == 0).then_some(row))),
        );
    }
    places.into_iter().flatten().collect()
}

pub fn schematic(line: &Driveline, block: &Block) -> Scene {
    let (mut scene, places) = (Scene::sketch(), places(line));
    let pitch = (145.0 / peak(places.iter().map(|place| place.x)).max(1.0)).clamp(10.0, 36.0);
    let at = |disc: usize| xy(places[disc].x * pitch, -places[disc].y * ROW);
    let name = |part: &Block| {
        if read::ratio(part) == 1.0 {
            part.name.to_string()
        } else {
            format!(
                "{}, i = {}",
                part.name,
                NUMBER.of(read::ratio(part)).print()
            )
        }
    };
    for (shaft, part) in line.system.shafts.iter().zip(block.all("shaft")) {
        let start = at(shaft.from);
        let end = shaft.to.map_or(
            start + xy(if start.x == 0.0 { -0.6 } else { 0.6 } * pitch, 0.0),
            at,
        );
        let (left, right) = if start.x <= end.x {
            (start, end)
        } else {
            (end, start)
        };
        let corner = xy(
            left.x + if left.y == right.y { 0.0 } else { 0.4 * pitch },
            right.y,
        );
        // A shaft that closes a loop in one row goes round below.
        let is_loop = left.y == right.y && right.x - left.x > 1.5 * pitch;
        let drop = xy(0.0, if is_loop { -15.0 } else { 0.0 });
        scene.line(LINE.wide(0.7), [left, corner + drop, right + drop, right]);
        scene.name(name(part), (corner + right) / 2.0 + drop, xy(0.0, 1.0));
        if shaft.to.is_none() {
            let up = xy(0.0, 4.0f64.copysign(start.x - end.x));
            scene.ground(end + up, end - up);
        }
    }
    let largest = peak(line.discs.iter().map(|disc| disc.inertia));
    for (disc, part) in line.discs.iter().zip(block.all("disc")) {
        let (center, half) = (
            at(part.index),
            xy(
                1.6,
                (11.0 * (disc.inertia / largest).sqrt().sqrt()).max(3.5),
            ),
        );
        scene.rectangle(Pen::BODY, center - half, center + half);
        scene.name(name(part), center - xy(0.0, half.y), xy(0.0, -1.0));
        if part.has("excitation") || part.has("throw") {
            scene.turning_arrow(LOAD, center + xy(0.0, half.y), 3.2, 0.2, 2.9);
        }
    }
    scene
}
