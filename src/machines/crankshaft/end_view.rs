//! The crankshaft from its free end, with the first throw pointing up.
//!
//! The shaft is measured in metres, and the gaps between its dimensions in millimetres of paper.

use std::f64::consts::{FRAC_PI_2, PI};

use super::layout::{Layout, Weight};
use super::shape::Shape;
use crate::drawing::{Pen, Scene, degrees, diameter, millimetres, radius};
use crate::numeric::plane::{Vec2, direction, xy};
use crate::phrase::phrase;

/// Throws whose angles are closer than this hide one another.
const SAME_ANGLE: f64 = 1e-6;

/// How far beyond the outermost part each of these lies, on paper.
const ROTATION_ARROW_GAP: f64 = 3.5;
const ANGLE_ARC_GAP: f64 = 5.0;
const CENTRE_LINE_GAP: f64 = 10.0;
const WEB_WIDTH_GAP: f64 = 15.0;

/// Every second arc between pins lies this much farther out, so that neighbours do not meet.
const ARC_STAGGER: f64 = 3.5;

/// The first pin is dimensioned from the left, with its bore below its diameter.
const PIN_LEADER: Leader = Leader {
    toward: 2.9,
    spread: 0.35,
};
const PIN_BORE_LEADER: Leader = Leader {
    toward: 3.4,
    spread: 0.35,
};

/// To the right. The outer diameter of the main journal is in the side view.
const MAIN_BORE_LEADER: Leader = Leader {
    toward: 0.4,
    spread: 0.3,
};

/// The direction of the oil hole's leader, which is to the upper left.
const TOWARD_OIL_HOLE_TEXT: f64 = 2.3;

/// Of the dot at the centre of a weight.
const DOT_RADIUS: f64 = 0.6;

const AXIS: Vec2 = xy(0.0, 0.0);

/// Where the leader to a circle may lie.
struct Leader {
    /// Its preferred direction from the centre, in radians counter-clockwise from the right.
    toward: f64,
    /// How far it may turn from that, to keep its text clear.
    spread: f64,
}

/// `scale` is the millimetres of paper for a metre.
pub fn draw(layout: &Layout, scale: f64) -> Scene {
    let mut view = EndView {
        layout,
        shape: layout.shape,
        scale,
        scene: Scene::view(),
        reach: layout.reach() * scale,
        first_pin: xy(0.0, layout.shape.crank_radius * scale),
    };

    let web = first_web(layout).map(|corner| corner * scale);
    view.scene.line(Pen::OUTLINE, web);
    view.pins();
    view.main_journal_and_bores();
    view.dimensions();
    view.oil_hole();

    // One weight stands for all those on the webs.
    if let Some(weight) = layout.web_weights.first() {
        view.weight(Pen::OUTLINE, weight);
    }
    for weight in &layout.end_weights {
        view.weight(Pen::PHANTOM, weight);
    }

    view.sense_of_rotation();
    view.scene
}

/// The outline of the first web, as far as it is not part of its counterweight.
fn first_web(layout: &Layout) -> [Vec2; 6] {
    let half_width = layout.shape.web_width / 2.0;
    let start = start_of_first_web(layout);
    let lower_corner = xy(half_width, start.y);
    let upper_corner = xy(half_width, layout.shape.web_top());

    let mirrored = |point: Vec2| xy(-point.x, point.y);
    [
        start,
        lower_corner,
        upper_corner,
        mirrored(upper_corner),
        mirrored(lower_corner),
        mirrored(start),
    ]
}

/// Where the right flank of the first web's counterweight leaves the web. Without such a point,
/// the outline starts in the middle of the web's bottom.
fn start_of_first_web(layout: &Layout) -> Vec2 {
    let shape = layout.shape;
    let middle_of_bottom = xy(0.0, shape.web_bottom());

    // Only the first web lies before the first pin.
    let mut weights = layout.web_weights.iter();
    let Some(weight) = weights.find(|weight| weight.placement.position < 0.0) else {
        return middle_of_bottom;
    };

    // The flank is a ray from the axis. It meets the web's side or its end, whichever is nearer.
    let flank = direction(weight.half_angle - FRAC_PI_2);
    let to_side = shape.web_width / 2.0 / flank.x;
    let to_end = if flank.y < 0.0 {
        shape.web_bottom() / flank.y
    } else {
        shape.web_top() / flank.y
    };
    let to_edge = to_side.min(to_end);
    if weight.outer_radius > to_edge {
        flank * to_edge
    } else {
        middle_of_bottom
    }
}

struct EndView<'a> {
    layout: &'a Layout,
    shape: Shape,
    scale: f64,
    scene: Scene,
    /// The farthest that anything lies from the axis, on paper.
    reach: f64,
    /// Its centre on paper.
    first_pin: Vec2,
}

impl EndView<'_> {
    /// The radius on paper of a circle with this diameter.
    fn radius_of(&self, diameter: f64) -> f64 {
        diameter * self.scale / 2.0
    }

    /// One pin in each direction that a throw has, and the angles between them.
    fn pins(&mut self) {
        let throws = self.layout.throws.iter();
        let mut angles: Vec<f64> = throws.map(|throw| throw.trailing_angle()).collect();
        angles.sort_by(f64::total_cmp);
        angles.dedup_by(|angle, before| *angle - *before < SAME_ANGLE);

        // The first pin lies behind its web. The webs of the others are not drawn.
        let pin_radius = self.radius_of(self.shape.pin.diameter);
        for (index, angle) in angles.iter().enumerate() {
            let pen = if index == 0 {
                Pen::HIDDEN
            } else {
                Pen::PHANTOM
            };
            let outward = direction(FRAC_PI_2 - angle);
            let centre = outward * (self.shape.crank_radius * self.scale);
            self.scene.circle(pen, centre, pin_radius);
            self.scene.line(
                Pen::CENTRE,
                [AXIS, outward * (self.reach + CENTRE_LINE_GAP)],
            );
        }

        for (index, pair) in angles.windows(2).enumerate() {
            let arc_radius = self.reach + ANGLE_ARC_GAP + (index % 2) as f64 * ARC_STAGGER;
            let rays = [FRAC_PI_2 - pair[0], FRAC_PI_2 - pair[1]];
            self.scene
                .angular(AXIS, arc_radius, rays, degrees(pair[1] - pair[0]));
        }
    }

    fn main_journal_and_bores(&mut self) {
        let Shape {
            main,
            pin,
            web_width,
            ..
        } = self.shape;
        self.scene
            .circle(Pen::OUTLINE, AXIS, self.radius_of(main.diameter));

        // The centre lines across the first pin and through the axis.
        let across = xy(self.radius_of(pin.diameter) + 1.5, 0.0);
        self.scene.line(
            Pen::CENTRE,
            [self.first_pin - across, self.first_pin + across],
        );
        self.scene
            .centre_lines(AXIS, self.radius_of(main.diameter.max(web_width)));

        for (centre, bore) in [(AXIS, main.bore), (self.first_pin, pin.bore)] {
            if bore > 0.0 {
                self.scene
                    .circle(Pen::OUTLINE, centre, self.radius_of(bore));
            }
        }
    }

    fn dimensions(&mut self) {
        let Shape {
            main,
            pin,
            web_width,
            ..
        } = self.shape;

        // The width of the web stands above all else.
        let half_width = web_width * self.scale / 2.0;
        let top = self.shape.web_top() * self.scale;
        let level = self.reach + WEB_WIDTH_GAP;
        let text = millimetres(web_width);
        self.scene
            .horizontal(xy(-half_width, top), xy(half_width, top), level, text);

        self.diameter(self.first_pin, pin.diameter, PIN_LEADER);
        if pin.bore > 0.0 {
            self.diameter(self.first_pin, pin.bore, PIN_BORE_LEADER);
        }
        if main.bore > 0.0 {
            self.diameter(AXIS, main.bore, MAIN_BORE_LEADER);
        }
    }

    fn diameter(&mut self, centre: Vec2, size: f64, Leader { toward, spread }: Leader) {
        let radius = self.radius_of(size);
        self.scene
            .radial(centre, radius, [toward, spread], diameter(size));
    }

    /// A hidden line from the bore of the first pin to its surface, and its angle.
    fn oil_hole(&mut self) {
        let angle = self.shape.oil_hole_angle;
        let outward = direction(FRAC_PI_2 + angle);
        let start = self.first_pin + outward * self.radius_of(self.shape.pin.bore);
        let mouth = self.first_pin + outward * self.radius_of(self.shape.pin.diameter);

        self.scene.line(Pen::HIDDEN, [start, mouth]);
        let text = phrase!("oil hole at {angle}", angle = degrees(angle));
        self.scene.callout(mouth, TOWARD_OIL_HOLE_TEXT, text);
    }

    /// Its outline, a dot at its centre, and its outer radius.
    fn weight(&mut self, pen: Pen, weight: &Weight) {
        let scale = self.scale;
        let toward = weight.placement.toward;
        let outline = self.layout.outline(weight);
        self.scene.polygon(pen, outline.map(|point| point * scale));

        let centre = direction(toward) * (self.layout.weight_radius * scale);
        self.scene.circle(Pen::THIN.solid(), centre, DOT_RADIUS);

        // The leader stays on the arc, to one side of its middle.
        let spread = 0.4 * weight.half_angle.min(1.2);
        let leader = [toward - spread, spread];
        let text = radius(weight.outer_radius);
        self.scene
            .radial(AXIS, weight.outer_radius * scale, leader, text);
    }

    /// An arrow on the lower left, about 20 mm long on a large view and shorter on a small one.
    fn sense_of_rotation(&mut self) {
        let start = PI + 0.25;
        let end = start + 20.0 / self.reach.max(30.0);
        self.scene.turning_arrow(
            Pen::THIN.wide(0.35),
            AXIS,
            self.reach + ROTATION_ARROW_GAP,
            start,
            end,
        );
    }
}
