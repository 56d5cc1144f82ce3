//! The view of a disc along its axis, with its follower and its dimensions.

use std::f64::consts::PI;

use super::follower::{self, PLATE_THICKNESS};
use crate::drawing::{Pen, Scene, degrees, diameter, millimetres, radius};
use crate::machines::cam::contour;
use crate::machines::cam::declaration::CamBlock;
use crate::machines::cam::disc::Disc;
use crate::machines::cam::programme::Programme;
use crate::numeric::plane::{Vec2, angle, direction, xy};
use crate::phrase::phrase;

/// The most segments whose starts are marked, so that their labels find room.
const MARKED_SEGMENTS: usize = 16;

const AXIS: Vec2 = xy(0.0, 0.0);

pub fn view(
    block: CamBlock,
    programme: &Programme,
    disc: &Disc,
    profile: &[Vec2],
    scale: f64,
) -> Scene {
    let nose = profile
        .iter()
        .copied()
        .max_by(|a, b| a.norm().total_cmp(&b.norm()))
        .unwrap_or_default();
    let mut face = Face {
        scene: Scene::view(),
        block,
        programme,
        disc,
        scale,
        outer_radius: (nose.norm() + disc.follower.radius()) * scale,
    };

    face.draw_profile(profile);
    face.draw_pitch_curve();
    face.draw_follower();
    face.draw_rotation();
    face.dimension_base_and_bore(nose);
    face.mark_segments();
    face.scene
}

struct Face<'a> {
    scene: Scene,
    block: CamBlock<'a>,
    programme: &'a Programme,
    disc: &'a Disc,
    scale: f64,
    /// Of the circle round the pitch curve, on paper.
    outer_radius: f64,
}

impl Face<'_> {
    /// 1 if the follower is above the axis, and −1 if it is below.
    fn up(&self) -> f64 {
        self.disc.side.sign()
    }

    /// The roller's radius on paper, or 0 without one.
    fn roller_radius(&self) -> f64 {
        self.disc.follower.radius() * self.scale
    }

    fn draw_profile(&mut self, profile: &[Vec2]) {
        self.scene
            .polygon(Pen::PROFILE, profile.iter().map(|point| point * self.scale));
        self.scene
            .circle(Pen::THIN, AXIS, self.disc.base_radius * self.scale);
        self.scene.centre_lines(AXIS, self.outer_radius);
    }

    fn draw_pitch_curve(&mut self) {
        // Without a roller, it is the profile itself.
        let distance = self.disc.follower.radius();
        if distance <= 0.0 {
            return;
        }
        let curve = contour::outline(self.disc, self.programme, distance, self.block.tolerance());
        let chain_line = Pen::THIN.dashed(Pen::CENTRE.dashes);
        self.scene
            .polygon(chain_line, curve.iter().map(|point| point * self.scale));

        // Its name stands to the left, on the side away from the follower.
        let toward_follower = |point: &Vec2| point.x + self.up() * point.y;
        let named_point = curve
            .iter()
            .copied()
            .min_by(|a, b| toward_follower(a).total_cmp(&toward_follower(b)))
            .unwrap_or_default();
        self.scene.callout(
            named_point * self.scale,
            angle(named_point),
            "pitch curve".into(),
        );
    }

    fn draw_follower(&mut self) {
        let anchor = follower::draw(
            &mut self.scene,
            Pen::PHANTOM,
            self.disc,
            self.programme,
            self.scale,
        );
        match self.disc.follower.pivot_distance {
            Some(pivot_distance) => self.dimension_arm(anchor, pivot_distance),
            None => self.dimension_offset(anchor),
        }

        if self.disc.follower.is_flat() {
            self.label_flat_face();
        } else if !self.disc.follower.is_knife_edge() {
            self.label_roller(anchor);
        }
    }

    /// The pivot of an oscillating follower, and where its roller or its face lies from there.
    fn dimension_arm(&mut self, anchor: Vec2, pivot_distance: f64) {
        let follower = self.disc.follower;
        let pivot = xy(pivot_distance * self.scale, 0.0);
        self.scene.circle(Pen::PHANTOM.dashed(&[]), pivot, 2.0);
        self.scene.centre_lines(pivot, 2.0);

        // The pivot's distance stands on the side away from the follower.
        let height = -self.up() * (self.outer_radius + 12.0);
        self.scene
            .horizontal(AXIS, pivot, height, millimetres(pivot_distance));

        if !follower.is_flat() {
            let aside = self.up() * (self.roller_radius() + 8.0);
            self.scene
                .aligned(anchor, pivot, aside, millimetres(follower.arm_length));
        } else if follower.offset != 0.0 {
            let aside = -self.up() * follower.offset.signum() * 10.0;
            self.scene
                .aligned(anchor, pivot, aside, millimetres(follower.offset.abs()));
        }
    }

    /// The offset of a translating follower, beyond the end of its stem.
    fn dimension_offset(&mut self, anchor: Vec2) {
        let offset = self.disc.follower.offset;
        if offset == 0.0 {
            return;
        }

        let occupied = self.outer_radius.max(anchor.y.abs() + self.roller_radius());
        let height = self.up() * (occupied + 17.0);
        let on_centre_line = xy(0.0, self.up() * self.outer_radius);
        self.scene
            .horizontal(on_centre_line, anchor, height, millimetres(offset.abs()));
    }

    /// Its leader comes from the left, on the side away from the cam.
    fn label_roller(&mut self, center: Vec2) {
        let text = phrase!(
            "roller {size}",
            size = diameter(2.0 * self.disc.follower.radius())
        );
        self.scene
            .radial(center, self.roller_radius(), [self.up() * 2.4, 0.6], text);
    }

    /// Its leader points at the back of the plate, above the contact.
    fn label_flat_face(&mut self) {
        let contact = self.disc.contacts()(self.programme.at(0.0));
        let back_of_plate = contact.pitch * self.scale + contact.normal * PLATE_THICKNESS;
        let width = millimetres(self.disc.face_width(self.programme));
        let text = phrase!("flat face, {width} in use", width);
        self.scene.callout(back_of_plate, self.up() * 2.3, text);
    }

    /// A short arrow outside the pitch curve, to the right and away from the follower.
    fn draw_rotation(&mut self) {
        let middle = -self.up() * PI / 4.0;
        let half_sweep = self.disc.sense * 12.0 / self.outer_radius.max(20.0);
        self.scene.turning_arrow(
            Pen::THIN.wide(0.35),
            AXIS,
            self.outer_radius + 6.0,
            middle - half_sweep,
            middle + half_sweep,
        );
    }

    /// The base circle's leader comes from opposite the nose, where the profile is close to it.
    fn dimension_base_and_bore(&mut self, nose: Vec2) {
        let base_radius = self.disc.base_radius;
        let text = phrase!("base {size}", size = radius(base_radius));
        self.scene.radial(
            AXIS,
            base_radius * self.scale,
            [angle(-nose) + 0.3, 1.2],
            text,
        );

        if let Some(bore) = self.block.bore().filter(|&bore| bore > 0.0) {
            let bore_radius = bore * self.scale / 2.0;
            self.scene.circle(Pen::OUTLINE, AXIS, bore_radius);
            self.scene
                .radial(AXIS, bore_radius, [angle(nose) + 0.5, 3.0], diameter(bore));
        }
    }

    /// A named tick where each segment starts, from the profile to outside the pitch curve.
    fn mark_segments(&mut self) {
        let contact_at = self.disc.contacts();
        let segments = self.programme.segments.iter().zip(self.block.segments());
        for (segment, part) in segments.take(MARKED_SEGMENTS) {
            let contact = contact_at(self.programme.at(segment.start));
            let beyond_pitch = |distance: f64| {
                let in_frame = contact.pitch * self.scale + contact.normal * distance;
                self.disc.on_cam(in_frame, segment.start)
            };
            let inner_end = beyond_pitch(-self.roller_radius());
            let outer_end = beyond_pitch(5.0);

            let text = phrase!(
                "φ = {start}: {name}",
                start = degrees(segment.start),
                name = part.name
            );
            self.scene.line(Pen::THIN, [inner_end, outer_end]);
            self.scene
                .name(text, outer_end, direction(angle(outer_end)));
        }
    }
}
