//! The schematic of a driveline, laid out as a tree from its first disc. Its coordinates are
//! millimetres on the page.

use super::declaration::DrivelineBlock;
use super::system::{Shaft, System};
use crate::drawing::symbols::{LINE, LOAD};
use crate::drawing::{Pen, Scene};
use crate::numeric::peak;
use crate::numeric::plane::{Vec2, xy};
use crate::phrase::{Phrase, phrase};
use crate::units::measure::NUMBER;

const ROW_HEIGHT: f64 = 34.0;

/// The columns share this width, as far as their distance stays within the two limits.
const WIDTH: f64 = 145.0;
const LEAST_PITCH: f64 = 10.0;
const GREATEST_PITCH: f64 = 36.0;

/// A disc is drawn from the side, as an upright bar.
const LARGEST_RADIUS: f64 = 11.0;
const SMALLEST_RADIUS: f64 = 3.5;
const HALF_THICKNESS: f64 = 1.6;

/// The arrow of a torque arches over the top of its disc. Its ends are angles on the page.
const ARROW_RADIUS: f64 = 3.2;
const ARROW_TAIL: f64 = 0.2;
const ARROW_TIP: f64 = 2.9;

/// How far below its row a shaft runs that has to pass other discs.
const DETOUR_DEPTH: f64 = 15.0;

pub fn schematic(system: &System, block: DrivelineBlock) -> Scene {
    let cells = cells(system);
    let last_column = peak(cells.iter().map(|cell| cell.column as f64));
    let pitch = (WIDTH / last_column.max(1.0)).clamp(LEAST_PITCH, GREATEST_PITCH);
    let centre = |cell: &Cell| xy(cell.column as f64 * pitch, -(cell.row as f64) * ROW_HEIGHT);
    let centres: Vec<Vec2> = cells.iter().map(centre).collect();

    let mut scene = Scene::sketch();
    for (shaft, part) in system.shafts.iter().zip(block.shafts()) {
        let label = label(&part.name, part.ratio());
        let start = centres[shaft.from];
        match shaft.to {
            Some(to) => draw_shaft(&mut scene, [start, centres[to]], pitch, label),
            None => draw_held_shaft(&mut scene, start, pitch, label),
        }
    }

    let largest_inertia = peak(system.discs.iter().map(|disc| disc.inertia));
    for (disc, part) in system.discs.iter().zip(block.discs()) {
        // As for a real disc of one thickness, the radius goes with the fourth root of the inertia.
        let relative_size = (disc.inertia / largest_inertia).sqrt().sqrt();
        let radius = (LARGEST_RADIUS * relative_size).max(SMALLEST_RADIUS);
        let centre = centres[part.index];
        let to_corner = xy(HALF_THICKNESS, radius);
        scene.rectangle(Pen::BODY, centre - to_corner, centre + to_corner);

        // Its name stands below it, and the arrow of its torque above.
        let to_rim = xy(0.0, radius);
        scene.name(
            label(&part.name, part.ratio()),
            centre - to_rim,
            xy(0.0, -1.0),
        );
        if part.is_excited() {
            scene.turning_arrow(LOAD, centre + to_rim, ARROW_RADIUS, ARROW_TAIL, ARROW_TIP);
        }
    }
    scene
}

fn label(name: &str, ratio: f64) -> Phrase {
    if ratio == 1.0 {
        Phrase::verbatim(name)
    } else {
        phrase!("{name}, i = {ratio}", name, ratio = NUMBER.of(ratio))
    }
}

fn draw_shaft(scene: &mut Scene, [start, end]: [Vec2; 2], pitch: f64, label: Phrase) {
    let (left, right) = if start.x <= end.x {
        (start, end)
    } else {
        (end, start)
    };

    // A shaft to another row slants to that row first, and then runs level.
    let is_in_one_row = left.y == right.y;
    let slant = if is_in_one_row { 0.0 } else { 0.4 * pitch };
    let corner = xy(left.x + slant, right.y);

    // A shaft that passes other discs of its row, to close a loop, goes round below them.
    let closes_a_loop = is_in_one_row && right.x - left.x > 1.5 * pitch;
    let detour = xy(0.0, if closes_a_loop { -DETOUR_DEPTH } else { 0.0 });

    scene.line(
        LINE.wide(0.7),
        [left, corner + detour, right + detour, right],
    );
    scene.name(label, (corner + right) / 2.0 + detour, xy(0.0, 1.0));
}

/// A short shaft to a wall, which stands left of the first column and right of any other.
fn draw_held_shaft(scene: &mut Scene, start: Vec2, pitch: f64, label: Phrase) {
    let side = if start.x == 0.0 { -1.0 } else { 1.0 };
    let wall = start + xy(side * 0.6 * pitch, 0.0);
    draw_shaft(scene, [start, wall], pitch, label);

    // The sense of the wall's line puts its hatching on the far side.
    let along = xy(0.0, side * 4.0);
    scene.ground(wall - along, wall + along);
}

/// Where a disc stands in the tree.
#[derive(Clone, Copy)]
struct Cell {
    column: usize,
    row: usize,
}

/// A disc that waits for its cell.
struct Visit {
    disc: usize,
    column: usize,
    /// Absent if it starts a new row.
    row: Option<usize>,
}

/// Depth first: a disc's first neighbour goes on in its row, and each other one starts a new row.
fn cells(system: &System) -> Vec<Cell> {
    let mut cells: Vec<Option<Cell>> = vec![None; system.discs.len()];
    let mut row_count = 0;

    // A part that hangs only on the frame is reached from no other, and starts at the left again.
    let from_the_left = |disc: usize| Visit {
        disc,
        column: 0,
        row: None,
    };
    let mut stack: Vec<Visit> = (0..cells.len()).rev().map(from_the_left).collect();

    while let Some(Visit { disc, column, row }) = stack.pop() {
        if cells[disc].is_some() {
            continue;
        }
        let row = row.unwrap_or(row_count);
        row_count = row_count.max(row + 1);
        cells[disc] = Some(Cell { column, row });

        let neighbours = system
            .shafts
            .iter()
            .filter_map(|shaft| other_end(shaft, disc));
        let unplaced: Vec<usize> = neighbours.filter(|&other| cells[other].is_none()).collect();
        for (branch, neighbour) in unplaced.into_iter().enumerate().rev() {
            stack.push(Visit {
                disc: neighbour,
                column: column + 1,
                row: (branch == 0).then_some(row),
            });
        }
    }
    cells.into_iter().flatten().collect()
}

/// The disc that a shaft joins to this one, if it does.
fn other_end(shaft: &Shaft, disc: usize) -> Option<usize> {
    if shaft.from == disc {
        shaft.to
    } else if shaft.to == Some(disc) {
        Some(shaft.from)
    } else {
        None
    }
}
