//! The sketches of a beam, with its supports and the loads of one plane. Heights are millimetres on
//! the page, from the beam's axis.

use super::declaration::{BeamBlock, FORCE_PER_LENGTH, PointBlock, SupportBlock};
use super::effect::Plane;
use super::read::{self, Load};
use super::sections::{CrossSection, Sections};
use super::solve::Beam;
use super::statics::Action;
use crate::drawing::symbols::{LINE, LOAD};
use crate::drawing::{Pen, Scene, millimetres};
use crate::numeric::plane::{Vec2, xy};
use crate::numeric::{peak, spaced};
use crate::phrase::{Phrase, phrase};
use crate::report::Section;
use crate::units::measure::{FORCE, TORQUE};

/// The length of any beam on the page.
const DRAWN_LENGTH: f64 = 140.0;
/// Half the depth of the stiffest section, and of a beam that has no section.
const HALF_DEPTH: f64 = 2.8;
const HALF_DEPTH_WITHOUT_SECTION: f64 = 1.5;
/// A clamp this near to an end on the page is drawn as a wall.
const NEAR_END: f64 = 1.0;

/// The heights that the arrows of a force and of a spread load reach.
const FORCE_TOP: f64 = HALF_DEPTH + 13.0;
const SPREAD_TOP: f64 = HALF_DEPTH + 6.0;
/// The arrows of a spread load are no farther apart than this.
const SPREAD_PITCH: f64 = 5.0;

/// The height of the line on which the places are marked.
const RULER: f64 = -17.0;
/// It has room for about this many.
const MOST_MARKS: usize = 24;

const UP: Vec2 = xy(0.0, 1.0);
const DOWN: Vec2 = xy(0.0, -1.0);

/// Adds a sketch of each plane that has loads, or of the first if neither has.
pub fn add_sketches(beam: &Beam, block: BeamBlock, section: &mut Section) {
    let loads = read::loads(block);
    for plane in Plane::BOTH {
        let has_loads = loads.iter().any(|load| load.plane == plane);
        if has_loads || (plane == Plane::Xy && loads.is_empty()) {
            let scene = sketch(beam, block, &loads, plane);
            section.figure(caption(beam, block, plane), scene);
        }
    }
}

fn caption(beam: &Beam, block: BeamBlock, plane: Plane) -> Phrase {
    let name = &block.name;
    let axis = plane.axis();
    if beam.period.is_some() {
        phrase!(
            "The beam “{name}” in the x–{axis} plane, each load at its largest; places in mm",
            name,
            axis,
        )
    } else {
        phrase!(
            "The beam “{name}” in the x–{axis} plane; places in mm",
            name,
            axis,
        )
    }
}

fn sketch(beam: &Beam, block: BeamBlock, loads: &[Load], plane: Plane) -> Scene {
    let mut sketch = Sketch {
        scene: Scene::sketch(),
        scale: DRAWN_LENGTH / block.length(),
        sections: &beam.sections,
        half_depths: half_depths(&beam.sections, plane),
    };

    sketch.body();
    for support in block.supports() {
        sketch.support(support);
    }
    for point in block.points() {
        sketch.point(point);
    }
    for load in loads {
        if load.plane == plane && load.size.peak() > 0.0 {
            sketch.load(load.action, load.size.worst().value);
        }
    }
    sketch.axes(plane);
    sketch.marks(&beam.stations);
    sketch.scene
}

/// The depth drawn follows the fourth root of the second moment, as a diameter does.
fn half_depths(sections: &Sections, plane: Plane) -> Vec<f64> {
    let depth = |section: &CrossSection| section.second_moment_or_one(plane).sqrt().sqrt();
    let depths = sections.all().iter().map(depth);
    let deepest = peak(depths.clone());
    depths.map(|depth| HALF_DEPTH * depth / deepest).collect()
}

struct Sketch<'a> {
    scene: Scene,
    /// Millimetres on the page for a metre along the beam.
    scale: f64,
    sections: &'a Sections,
    /// Of each section.
    half_depths: Vec<f64>,
}

impl Sketch<'_> {
    /// The point on the page for a place along the beam and a height.
    fn at(&self, x: f64, height: f64) -> Vec2 {
        xy(x * self.scale, height)
    }

    fn half_depth_at(&self, x: f64) -> f64 {
        let of_section = self.half_depths.get(self.sections.index_at(x));
        of_section.copied().unwrap_or(HALF_DEPTH_WITHOUT_SECTION)
    }

    fn body(&mut self) {
        let sections = self.sections.all();
        if sections.is_empty() {
            self.bar(0.0, DRAWN_LENGTH / self.scale, HALF_DEPTH_WITHOUT_SECTION);
        }
        for (index, section) in sections.iter().enumerate() {
            self.bar(section.from, section.to, self.half_depths[index]);
        }
    }

    fn bar(&mut self, from: f64, to: f64, half_depth: f64) {
        let low = self.at(from, -half_depth);
        let high = self.at(to, half_depth);
        self.scene.rectangle(Pen::BODY, low, high);
    }

    fn support(&mut self, support: SupportBlock) {
        let x = support.at() * self.scale;
        let half_depth = self.half_depth_at(support.at());
        let scene = &mut self.scene;

        // The hatching of a wall or a jaw lies on its side away from the beam.
        if !support.clamped() {
            scene.bearing(xy(x, -half_depth));
        } else if x < NEAR_END {
            scene.ground(xy(x, 6.0), xy(x, -6.0));
        } else if x > DRAWN_LENGTH - NEAR_END {
            scene.ground(xy(x, -6.0), xy(x, 6.0));
        } else {
            scene.ground(xy(x + 3.0, half_depth), xy(x - 3.0, half_depth));
            scene.ground(xy(x - 3.0, -half_depth), xy(x + 3.0, -half_depth));
        }

        let name = Phrase::verbatim(&*support.name);
        scene.name(name, xy(x, -half_depth - 5.6), DOWN);
    }

    fn point(&mut self, point: PointBlock) {
        let on_axis = self.at(point.at(), 0.0);
        let underside = self.at(point.at(), -self.half_depth_at(point.at()));
        self.scene.pin(on_axis);

        let name = Phrase::verbatim(&*point.name);
        self.scene.name(name, underside, xy(0.5, -1.0));
    }

    /// The arrows of a load, which show its sign, and its magnitude above them.
    fn load(&mut self, action: Action, size: f64) {
        let (measure, top) = match action {
            Action::Force(at) => {
                self.arrow(at, FORCE_TOP, size);
                (FORCE, self.at(at, FORCE_TOP))
            }
            Action::Couple(at) => {
                // A little more than half a turn, over the top of the beam.
                let center = self.at(at, 0.0);
                let top = 1.57;
                let half_sweep = 1.7 * size.signum();
                let from = top - half_sweep;
                let to = top + half_sweep;
                self.scene.turning_arrow(LOAD, center, 6.0, from, to);
                (TORQUE, center + xy(-4.2, 4.2))
            }
            Action::Spread { from, to } => {
                let gaps = ((to - from) * self.scale / SPREAD_PITCH).ceil() as usize;
                for x in spaced(from, to, gaps) {
                    self.arrow(x, SPREAD_TOP, size);
                }
                let ends = [from, to].map(|x| self.at(x, SPREAD_TOP));
                self.scene.line(LOAD.wide(0.25), ends);
                (FORCE_PER_LENGTH, self.at(from.midpoint(to), SPREAD_TOP))
            }
        };
        self.scene.name(measure.of(size.abs()), top, UP);
    }

    /// An arrow between the top of the beam and a height, which points up for a positive size.
    fn arrow(&mut self, x: f64, height: f64, size: f64) {
        let bottom = self.at(x, self.half_depth_at(x));
        let top = self.at(x, height);
        if size > 0.0 {
            self.scene.arrow(LOAD, bottom, top);
        } else {
            self.scene.arrow(LOAD, top, bottom);
        }
    }

    fn axes(&mut self, plane: Plane) {
        let x_tip = xy(DRAWN_LENGTH + 8.0, RULER);
        self.scene.arrow(Pen::THIN, xy(0.0, RULER), x_tip);
        self.scene.name("x", x_tip, xy(1.0, 0.0));

        let tip = xy(-12.0, 10.0);
        self.scene.arrow(LINE.wide(0.25), xy(tip.x, 0.0), tip);
        self.scene.name(plane.axis(), tip, UP);
    }

    fn marks(&mut self, stations: &[f64]) {
        let stride = stations.len() / MOST_MARKS + 1;
        for &station in stations.iter().step_by(stride) {
            let top = self.at(station, RULER + 1.0);
            let bottom = self.at(station, RULER - 1.0);
            self.scene.line(Pen::THIN, [top, bottom]);
            self.scene.name(millimetres(station), bottom, DOWN);
        }
    }
}
