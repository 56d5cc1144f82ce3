//! The crankshaft from the side, with the output on the right.
//!
//! The shaft is measured in metres, and the gaps between its dimensions in millimetres of paper.

use std::f64::consts::PI;

use super::layout::{Layout, Placement, Weight};
use super::shape::{Journal, Shape};
use crate::drawing::{Pen, Scene, degrees, diameter, millimetres};
use crate::numeric::extent;
use crate::numeric::plane::{Vec2, direction, xy};

/// A pin that is closer to the axis than this on paper gets no centre line of its own.
const ON_THE_AXIS: f64 = 0.5;

/// A length that is shorter than this on paper has no room for its number between its neighbours.
const SHORT_DIMENSION: f64 = 13.0;

/// On paper, how far the centre lines of a pin and of the shaft reach past what they belong to.
const PIN_AXIS_OVERHANG: f64 = 2.0;
const AXIS_OVERHANG: f64 = 4.0;

/// On paper, from the outline to the first row of dimensions above it and to its left.
const FIRST_ROW: f64 = 9.0;
/// From there to the second row.
const ROW_PITCH: f64 = 8.0;

/// The same for the rows below the shaft.
const FIRST_ROW_BELOW: f64 = 11.0;
const ROW_PITCH_BELOW: f64 = 9.0;

/// On paper, from the outline up to the angle of a throw. That of the first clears a row of
/// dimensions.
const ANGLE_GAP: f64 = 2.0;
const FIRST_ANGLE_GAP: f64 = 15.0;

/// `scale` is the millimetres of paper for a metre.
pub fn draw(layout: &Layout, scale: f64) -> Scene {
    let shape = layout.shape;
    let mut view = SideView {
        layout,
        shape,
        scale,
        scene: Scene::view(),
        left: -shape.outer_face() - shape.main.length,
        right: layout.length() - shape.outer_face() - shape.main.length,
        bottom: -shape.main.diameter / 2.0,
        top: shape.main.diameter / 2.0,
    };

    view.shaft();
    for weight in &layout.web_weights {
        view.web_weight(weight);
    }
    for weight in &layout.end_weights {
        view.end_weight(weight);
    }
    view.axis();

    view.dimensions_above();
    view.pitches_of_throws();
    view.angles_of_throws();
    view.overall_lengths();
    view.dimensions_on_the_left();
    view.scene
}

struct SideView<'a> {
    layout: &'a Layout,
    shape: Shape,
    scale: f64,
    scene: Scene,
    /// The ends of the shaft.
    left: f64,
    right: f64,
    /// How far the parts that are drawn so far reach.
    bottom: f64,
    top: f64,
}

impl SideView<'_> {
    fn line(&mut self, pen: Pen, from: Vec2, to: Vec2) {
        self.scene.line(pen, [from * self.scale, to * self.scale]);
    }

    fn rectangle(&mut self, pen: Pen, corner: Vec2, opposite: Vec2) {
        self.scene
            .rectangle(pen, corner * self.scale, opposite * self.scale);
    }

    /// Keeps the dimensions clear of a part that reaches this far.
    fn make_room(&mut self, bottom: f64, top: f64) {
        self.bottom = self.bottom.min(bottom);
        self.top = self.top.max(top);
    }

    /// The height of the axis of a throw's pin.
    fn pin_height(&self, throw: Placement) -> f64 {
        self.shape.crank_radius * direction(throw.toward).y
    }

    /// The main journals and the throws in turn. A journal's bore runs on through the webs.
    fn shaft(&mut self) {
        let Shape {
            main,
            web_thickness,
            ..
        } = self.shape;
        let mut start = self.left;
        let mut bore_start = self.left;
        for &throw in &self.layout.throws {
            let end = throw.position - self.shape.outer_face();
            self.journal(main, 0.0, [start, end], [bore_start, end + web_thickness]);
            self.pin(throw);
            self.webs(throw);

            start = throw.position + self.shape.outer_face();
            bore_start = start - web_thickness;
        }
        self.journal(main, 0.0, [start, self.right], [bore_start, self.right]);
    }

    /// A journal or a pin whose axis is at `height`. Its body and its bore each run between two
    /// positions along the shaft.
    fn journal(
        &mut self,
        journal: Journal,
        height: f64,
        [start, end]: [f64; 2],
        [bore_start, bore_end]: [f64; 2],
    ) {
        let radius = journal.diameter / 2.0;
        self.rectangle(
            Pen::OUTLINE,
            xy(start, height - radius),
            xy(end, height + radius),
        );

        if journal.bore > 0.0 {
            let bore_radius = journal.bore / 2.0;
            for edge in [height - bore_radius, height + bore_radius] {
                self.line(Pen::HIDDEN, xy(bore_start, edge), xy(bore_end, edge));
            }
        }
    }

    fn pin(&mut self, throw: Placement) {
        let shape = self.shape;
        let height = self.pin_height(throw);
        let start = throw.position - shape.inner_face();
        let end = throw.position + shape.inner_face();
        let bore = [start - shape.web_thickness, end + shape.web_thickness];
        self.journal(shape.pin, height, [start, end], bore);

        // Its centre line.
        let level = height * self.scale;
        if level.abs() > ON_THE_AXIS {
            let from = (throw.position - shape.outer_face()) * self.scale - PIN_AXIS_OVERHANG;
            let to = (throw.position + shape.outer_face()) * self.scale + PIN_AXIS_OVERHANG;
            self.scene
                .line(Pen::CENTRE, [xy(from, level), xy(to, level)]);
        }
    }

    /// Each web is a box, turned with its throw. It shows its outline and its nearest edge.
    fn webs(&mut self, throw: Placement) {
        let corners = self.layout.web_corners(throw.toward);
        let (bottom, top) = extent(corners.map(|corner| corner.y));
        let mut nearest = corners[0];
        for corner in corners {
            if corner.x > nearest.x {
                nearest = corner;
            }
        }

        for side in [-1.0, 1.0] {
            let inner = throw.position + side * self.shape.inner_face();
            let outer = throw.position + side * self.shape.outer_face();
            self.rectangle(Pen::OUTLINE, xy(inner, bottom), xy(outer, top));
            self.line(Pen::OUTLINE, xy(inner, nearest.y), xy(outer, nearest.y));
        }
        self.make_room(bottom, top);
    }

    /// Only what stands out beyond its web adds to the outline.
    fn web_weight(&mut self, weight: &Weight) {
        let (bottom, top) = self.heights_of(weight);
        let web = self.layout.web_corners(weight.placement.toward + PI);
        let (web_bottom, web_top) = extent(web.map(|corner| corner.y));

        if bottom < web_bottom {
            self.slab(Pen::OUTLINE, weight, web_bottom, bottom);
        }
        if top > web_top {
            self.slab(Pen::OUTLINE, weight, web_top, top);
        }
        self.make_room(bottom, top);
    }

    fn end_weight(&mut self, weight: &Weight) {
        let (bottom, top) = self.heights_of(weight);
        if top > bottom {
            self.slab(Pen::PHANTOM, weight, bottom, top);
        }
        self.make_room(bottom, top);
    }

    /// The lowest and the highest point of a weight.
    fn heights_of(&self, weight: &Weight) -> (f64, f64) {
        extent(self.layout.outline(weight).map(|point| point.y))
    }

    /// The part of a weight between two heights.
    fn slab(&mut self, pen: Pen, weight: &Weight, from: f64, to: f64) {
        let middle = weight.placement.position;
        let half_thickness = self.shape.web_thickness / 2.0;
        self.rectangle(
            pen,
            xy(middle - half_thickness, from),
            xy(middle + half_thickness, to),
        );
    }

    fn axis(&mut self) {
        let from = xy(self.left * self.scale - AXIS_OVERHANG, 0.0);
        let to = xy(self.right * self.scale + AXIS_OVERHANG, 0.0);
        self.scene.line(Pen::CENTRE, [from, to]);
    }

    /// The distance along the shaft between two of its points, at a level on paper.
    fn length(&mut self, from: Vec2, to: Vec2, level: f64) {
        let text = millimetres((to.x - from.x).abs());
        self.scene
            .horizontal(from * self.scale, to * self.scale, level, text);
    }

    /// On a small scale, the length of the first pin needs a row of its own, this much higher.
    fn lift_of_pin_length(&self) -> f64 {
        let shape = self.shape;
        let shortest = shape
            .web_thickness
            .min(shape.pin.length)
            .min(shape.main.length);
        if shortest * self.scale < SHORT_DIMENSION {
            ROW_PITCH
        } else {
            0.0
        }
    }

    /// The lengths of the first main journal, the first pin and the web after it.
    fn dimensions_above(&mut self) {
        let shape = self.shape;
        let on_web = |position: f64| xy(position, shape.web_top());
        let shaft_end = xy(self.left, shape.main.diameter / 2.0);
        let level = self.top * self.scale + FIRST_ROW;
        let pin_level = level + self.lift_of_pin_length();

        self.length(shaft_end, on_web(-shape.outer_face()), level);
        self.length(
            on_web(-shape.inner_face()),
            on_web(shape.inner_face()),
            pin_level,
        );
        self.length(
            on_web(shape.inner_face()),
            on_web(shape.outer_face()),
            level,
        );
    }

    /// They stand in the first row below the shaft.
    fn pitches_of_throws(&mut self) {
        let pin_radius = self.shape.pin.diameter / 2.0;
        let under_pin =
            |throw: &Placement| xy(throw.position, self.pin_height(*throw) - pin_radius);
        let under_pins: Vec<Vec2> = self.layout.throws.iter().map(under_pin).collect();

        let level = self.bottom * self.scale - FIRST_ROW_BELOW;
        for pair in under_pins.windows(2) {
            self.length(pair[0], pair[1], level);
        }
    }

    /// A row each for the span of the end planes and the whole length, below any pitches.
    fn overall_lengths(&mut self) {
        let bottom = self.bottom * self.scale;
        let has_pitches = self.layout.throws.len() > 1;
        let taken_by_pitches = if has_pitches { ROW_PITCH_BELOW } else { 0.0 };
        let mut level = bottom - (FIRST_ROW_BELOW + taken_by_pitches);

        if let [first, second] = self.layout.end_weights[..] {
            let under = |weight: Weight| xy(weight.placement.position, bottom / self.scale);
            self.length(under(first), under(second), level);
            level -= ROW_PITCH_BELOW;
        }

        let underside = -self.shape.main.diameter / 2.0;
        self.length(xy(self.left, underside), xy(self.right, underside), level);
    }

    /// Over each pin stands its trailing angle. That of the first is above the lengths there.
    fn angles_of_throws(&mut self) {
        if self.layout.throws.len() == 1 {
            return;
        }

        let top = self.top * self.scale;
        for (place, throw) in self.layout.throws.iter().enumerate() {
            let level = match place {
                0 => top + FIRST_ANGLE_GAP + self.lift_of_pin_length(),
                _ => top + ANGLE_GAP,
            };
            let over_pin = xy(throw.position * self.scale, level);
            self.scene
                .name(degrees(throw.trailing_angle()), over_pin, xy(0.0, 1.0));
        }
    }

    /// The diameter of the main journal, and the crank radius.
    fn dimensions_on_the_left(&mut self) {
        let shape = self.shape;
        let left = self.left * self.scale;

        let radius = shape.main.diameter / 2.0 * self.scale;
        let text = diameter(shape.main.diameter);
        self.scene
            .vertical(xy(left, -radius), xy(left, radius), left - FIRST_ROW, text);

        // This one runs from the end of the first pin's centre line.
        let pin_axis = xy(
            -shape.outer_face() * self.scale - PIN_AXIS_OVERHANG,
            shape.crank_radius * self.scale,
        );
        let text = millimetres(shape.crank_radius);
        self.scene.vertical(
            xy(left, 0.0),
            pin_axis,
            left - (FIRST_ROW + ROW_PITCH),
            text,
        );
    }
}
