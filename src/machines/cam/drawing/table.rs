//! The table of a profile's points, by the cam angle at which they are touched.

use std::f64::consts::TAU;

use crate::drawing::{Align, Pen, Scene};
use crate::machines::cam::disc::Disc;
use crate::machines::cam::programme::Programme;
use crate::machines::cam::solve::Cam;
use crate::numeric::plane::{angle, xy};
use crate::numeric::spaced;
use crate::phrase::{Form, Phrase};
use crate::units::measure::ANGLE;
use crate::units::{Digits, Quantity};

const COLUMNS: usize = 6;
const ROW_HEIGHT: f64 = 5.0;
const COLUMN_WIDTH: f64 = 17.0;

/// By how much the first column is narrower than the others.
const FIRST_COLUMN_SAVING: f64 = 5.0;

/// The most rows that fit the sheet.
const MOST_ROWS: usize = 38;

/// The steps between rows to choose from, in degrees.
const ROUND_STEPS: [f64; 8] = [1.0, 2.0, 2.5, 5.0, 6.0, 7.5, 10.0, 15.0];

/// The even steps round the cam, where it has too many segments to give each a row.
const EVEN_STEPS: usize = 36;

/// Cam angles are shown to this many degrees. A step closer than that to a segment's border would
/// look like a second row for the border.
const SHOWN_DEGREES: f64 = 0.01;

/// An angle may be off by this after it was turned into degrees or back.
const ANGLE_ROUNDING: f64 = 1e-9;

const MILLIMETRES_PER_METRE: f64 = 1e3;

type Row = [Phrase; COLUMNS];

pub fn of_points(cam: &Cam, disc: &Disc) -> Scene {
    let angles = row_angles(&cam.programme);
    let lift_heading = cam.motion.choose("lift", "lift [°]");
    let mut rows = vec![["φ [°]", lift_heading, "x", "y", "radius", "polar [°]"].map(Phrase::from)];
    rows.extend(angles.iter().map(|&cam_angle| row(cam, disc, cam_angle)));

    // The table is centred on the height of the cam's axis.
    let top = rows.len() as f64 * ROW_HEIGHT / 2.0;
    let mut scene = Scene::view();
    write_cells(&mut scene, rows, top);
    draw_rules(&mut scene, &cam.programme, &angles, top);
    scene.write("Points of the profile", xy(0.0, top + 3.5), Align::Left);
    scene
}

/// The cam angles of the rows, in the finest round steps that fit the sheet.
fn row_angles(programme: &Programme) -> Vec<f64> {
    for step in ROUND_STEPS {
        let angles = angles_in_steps(programme, step);
        if angles.len() <= MOST_ROWS {
            return angles;
        }
    }
    spaced(0.0, TAU, EVEN_STEPS).take(EVEN_STEPS).collect()
}

/// The start of each segment, and the multiples of `step` degrees at which the follower moves.
fn angles_in_steps(programme: &Programme, step: f64) -> Vec<f64> {
    let mut in_degrees = Vec::new();
    for segment in &programme.segments {
        let start = segment.start.to_degrees();
        let end = segment.end().to_degrees();
        in_degrees.push(start);

        if !segment.is_at_rest() {
            let multiples = (1..).map(|count| f64::from(count) * step);
            let inside = multiples
                .skip_while(|&multiple| multiple < start + SHOWN_DEGREES)
                .take_while(|&multiple| multiple < end - SHOWN_DEGREES);
            in_degrees.extend(inside);
        }
    }
    in_degrees.into_iter().map(f64::to_radians).collect()
}

/// Its lengths are in millimetres, as all on a drawing are.
fn row(cam: &Cam, disc: &Disc, cam_angle: f64) -> Row {
    let lift = cam.programme.at(cam_angle);
    let contact = disc.contacts()(lift);
    let touched = contact.pitch - contact.normal * disc.follower.radius();
    let point = disc.on_cam(touched, cam_angle) * MILLIMETRES_PER_METRE;

    // Rounding must not turn a polar angle of 0° into 360°.
    let polar_angle = (angle(point).to_degrees() + ANGLE_ROUNDING).rem_euclid(360.0);
    let shown_lift = cam
        .motion
        .choose(lift.value * MILLIMETRES_PER_METRE, lift.value.to_degrees());

    let cell = |number| {
        Phrase::figure(
            Quantity::plain(number),
            Form::NumberAlone(Digits::Decimals(3)),
        )
    };
    [
        Phrase::figure(ANGLE.of(cam_angle), Form::NumberAlone(Digits::AtMost(2))),
        cell(shown_lift),
        cell(point.x),
        cell(point.y),
        cell(point.norm()),
        cell(polar_angle),
    ]
}

/// Each text ends a little short of its column's right rule, and shrinks to fit.
fn write_cells(scene: &mut Scene, rows: Vec<Row>, top: f64) {
    for (line, cells) in rows.into_iter().enumerate() {
        let y = top - (line as f64 + 0.5) * ROW_HEIGHT;
        for (column, cell) in cells.into_iter().enumerate() {
            let x = (column + 1) as f64 * COLUMN_WIDTH - 6.2;
            let room = if column == 0 { 9.6 } else { COLUMN_WIDTH - 2.2 };
            let label = scene.label(cell, xy(x, y)).aligned(Align::Right).sized(2.9);
            scene.write_within(label, room);
        }
    }
}

fn draw_rules(scene: &mut Scene, programme: &Programme, angles: &[f64], top: f64) {
    let pen = Pen::FRAME.wide(0.18);
    let left_of = |column: usize| (column as f64 * COLUMN_WIDTH - FIRST_COLUMN_SAVING).max(0.0);
    let starts_a_segment = |cam_angle: f64| {
        let mut starts = programme.segments.iter().map(|segment| segment.start);
        starts.any(|start| (start - cam_angle).abs() < ANGLE_ROUNDING)
    };

    // A rule lies above each row that starts a segment, and above and below the whole table.
    let mut ruled_lines = Vec::new();
    for (line, &cam_angle) in (1..).zip(angles) {
        if starts_a_segment(cam_angle) {
            ruled_lines.push(line);
        }
    }
    ruled_lines.extend([0, angles.len() + 1]);
    for line in ruled_lines {
        let y = top - line as f64 * ROW_HEIGHT;
        scene.line(pen, [xy(0.0, y), xy(left_of(COLUMNS), y)]);
    }

    for x in (0..=COLUMNS).map(left_of) {
        scene.line(pen, [xy(x, top), xy(x, -top)]);
    }
}
