//! The sketch of a train: one view along the axes for each stage, with the pitch circles to scale.
//! Its coordinates are millimetres on the page.

use std::f64::consts::FRAC_PI_4;

use super::stage::{Stage, Wheel, stages};
use super::train::Train;
use crate::drawing::symbols::{LINE, MOTION};
use crate::drawing::{Colour, Pen, Scene};
use crate::numeric::plane::{Vec2, bounds, direction, left, xy};
use crate::phrase::{Phrase, phrase};

const PAGE_WIDTH: f64 = 168.0;

/// Between the views in a row, and between the rows.
const VIEW_GAP: f64 = 10.0;
const ROW_GAP: f64 = 6.0;

/// The room for the wheels of one view. A single mesh or belt needs less height.
const VIEW_WIDTH: f64 = 105.0;
const VIEW_HEIGHT: f64 = 58.0;
const SINGLE_TIE_HEIGHT: f64 = 40.0;

/// The arrow of a wheel's sense has its middle at this angle, where no name stands.
const ARROW_ANGLE: f64 = 3.7;

const ROPE: Pen = LINE.wide(0.5);
const WHEEL_AT_REST: Pen = LINE.wide(0.9);
const CARRIER: Pen = LINE.wide(1.1).coloured(Colour::GREY);

/// The views stand in rows, aligned at their tops.
pub fn sketch(train: &Train, speeds: &[f64]) -> Scene {
    let mut scene = Scene::sketch();
    let mut top_left = Vec2::zeros();
    let mut row_height: f64 = 0.0;
    for stage in stages(train) {
        let view = StageView::new(train, speeds, &stage).draw().lettered();
        let (low, high) = view.bounds();
        if top_left.x + high.x - low.x > PAGE_WIDTH {
            top_left = xy(0.0, top_left.y - row_height - ROW_GAP);
            row_height = 0.0;
        }

        scene.add(view, top_left - xy(low.x, high.y));
        top_left.x = top_left.x + high.x - low.x + VIEW_GAP;
        row_height = row_height.max(high.y - low.y);
    }
    scene
}

struct StageView<'a> {
    train: &'a Train<'a>,
    speeds: &'a [f64],
    stage: &'a Stage<'a>,
    /// Millimetres on the page for each metre.
    scale: f64,
    /// The height of the lowest point of any wheel or axis.
    bottom: f64,
    scene: Scene,
}

impl<'a> StageView<'a> {
    fn new(train: &'a Train, speeds: &'a [f64], stage: &'a Stage) -> Self {
        let corners_of = |wheel: &Wheel| {
            let axis = stage.axes[&wheel.body];
            [1.0, -1.0].map(|side| axis + xy(side, side) * wheel.radius)
        };
        let corners = stage.wheels.iter().flat_map(corners_of);
        let (low, high) = bounds(corners.chain(stage.axes.values().copied()));

        let height = match stage.ties.len() {
            1 => SINGLE_TIE_HEIGHT,
            _ => VIEW_HEIGHT,
        };
        let scale = (VIEW_WIDTH / (high.x - low.x)).min(height / (high.y - low.y));
        Self {
            train,
            speeds,
            stage,
            scale,
            bottom: low.y * scale,
            scene: Scene::sketch(),
        }
    }

    fn axis(&self, body: usize) -> Vec2 {
        self.stage.axes[&body] * self.scale
    }

    fn draw(mut self) -> Scene {
        let stage = self.stage;
        for rope in &stage.ropes {
            self.scene.line(ROPE, rope.map(|end| end * self.scale));
        }

        // The names alternate between the lower right and the upper left, to stay apart.
        let name_angles = [-FRAC_PI_4, 3.0 * FRAC_PI_4].into_iter().cycle();
        for (wheel, name_angle) in stage.wheels.iter().zip(name_angles) {
            self.wheel(wheel, direction(name_angle));
        }

        match stage.ties[0].carrier {
            Some(slide) if self.train.bodies[slide].is_slide() => self.carrying_slide(slide),
            Some(carrier) => self.planet_carrier(carrier),
            None => {}
        }

        for &body in stage.axes.keys() {
            let axis = self.axis(body);
            if self.train.bodies[body].is_slide() {
                self.slide(body, axis);
            } else {
                self.scene.pin(axis);
            }
        }
        self.scene
    }

    fn wheel(&mut self, wheel: &Wheel, toward_name: Vec2) {
        let centre = self.axis(wheel.body);
        let radius = wheel.radius * self.scale;
        let speed = self.speeds[wheel.body];

        let name = self.train.name(wheel.body);
        let label = phrase!("{name}, {size}", name, size = wheel.size);
        let (pen, label) = if speed == 0.0 {
            (WHEEL_AT_REST, phrase!("{label}, at rest", label))
        } else {
            (LINE, label)
        };
        self.scene.circle(pen, centre, radius);
        let on_rim = centre + toward_name * radius;
        self.scene.name(label, on_rim, toward_name);

        // A body shows its sense once, on its largest wheel.
        let wheels = self.stage.wheels.iter();
        let is_largest = wheels
            .filter(|other| other.body == wheel.body)
            .all(|other| other.radius * self.scale <= radius);
        if is_largest && speed != 0.0 {
            self.sense_of_rotation(centre, radius, speed);
        }
    }

    /// The arrow is about 12 long, and lies inside the rim unless the wheel is too small.
    fn sense_of_rotation(&mut self, centre: Vec2, radius: f64, speed: f64) {
        let reach = if radius > 5.0 {
            radius - 2.0
        } else {
            radius + 2.0
        };
        let half_sweep = (6.0 / radius).min(0.9) * speed.signum();
        let tail = ARROW_ANGLE - half_sweep;
        let tip = ARROW_ANGLE + half_sweep;
        self.scene.turning_arrow(MOTION, centre, reach, tail, tip);
    }

    /// A block that hangs from `top`, with its sense of motion on the left.
    fn slide(&mut self, body: usize, top: Vec2) {
        let lower_left = top - xy(4.0, 6.0);
        let upper_right = top + xy(4.0, 0.0);
        self.scene.rectangle(Pen::BODY, lower_left, upper_right);

        let velocity = self.speeds[body];
        let half_arrow = if velocity == 0.0 {
            Vec2::zeros()
        } else {
            xy(0.0, f64::copysign(3.5, velocity))
        };
        let middle = top - xy(7.0, 3.0);
        self.scene
            .arrow(MOTION, middle - half_arrow, middle + half_arrow);

        let name = Phrase::verbatim(self.train.name(body));
        self.scene.name(name, top + xy(4.0, -3.0), xy(1.0, 0.0));
    }

    /// It hangs below all else, from the pulley that it carries.
    fn carrying_slide(&mut self, slide: usize) {
        let [_, pulley] = self.stage.ties[0].bodies;
        let axis = self.axis(pulley);
        let top = xy(axis.x, self.bottom - 4.0);
        self.scene.line(CARRIER, [axis, top]);
        self.slide(slide, top);
    }

    /// An arm from the origin to each planet. The first bears the name and the sense of motion.
    fn planet_carrier(&mut self, carrier: usize) {
        let axes = self.stage.axes.keys().map(|&body| self.axis(body));
        let arms: Vec<Vec2> = axes.filter(|&axis| axis != Vec2::zeros()).collect();
        for &arm in &arms {
            self.scene.line(CARRIER, [Vec2::zeros(), arm]);
        }

        let on_arm = arms.first().map_or(Vec2::zeros(), |arm| arm * 0.7);
        let speed = self.speeds[carrier];
        if speed != 0.0 {
            let ahead = left(on_arm).try_normalize(0.0).unwrap_or_default();
            let tip = on_arm + ahead * f64::copysign(6.0, speed);
            self.scene.arrow(MOTION, on_arm, tip);
        }

        let label = phrase!("{name} (carrier)", name = self.train.name(carrier));
        self.scene.name(label, on_arm, xy(1.0, 0.0));
    }
}
