//! The sketch of a cam with its follower.

use std::f64::consts::FRAC_PI_2;

use super::follower;
use crate::drawing::symbols::{LINE, MOTION};
use crate::drawing::{Colour, Pen, Scene};
use crate::machines::cam::contour;
use crate::machines::cam::disc::{Disc, Side};
use crate::machines::cam::programme::Programme;
use crate::machines::cam::solve::Cam;
use crate::numeric::peak;
use crate::numeric::plane::Vec2;

/// Of the profile, as a share of the base radius. On paper it is below a hundredth of a millimetre.
const TOLERANCE: f64 = 3e-4;

/// How far the cam and its roller may reach from the axis on paper.
const ROOM_FOR_CAM: f64 = 32.0;

/// How far from the axis the pivot may lie on paper.
const ROOM_FOR_PIVOT: f64 = 90.0;

pub fn sketch(cam: &Cam) -> Scene {
    let profile_of =
        |disc: &Disc| contour::profile(disc, &cam.programme, TOLERANCE * disc.base_radius);
    let profiles: Vec<Vec<Vec2>> = cam.discs.iter().map(profile_of).collect();

    let first = cam.disc(Side::First);
    let largest_radius = peak(profiles.iter().flatten().map(|point| point.norm()));
    let reach = largest_radius + 2.0 * first.follower.radius();
    let pivot_distance = first.follower.pivot_distance.unwrap_or(0.0);
    let scale = (ROOM_FOR_CAM / reach).min(ROOM_FOR_PIVOT / pivot_distance);

    // The conjugate lies behind the first disc.
    let mut scene = Scene::sketch();
    for (disc, profile) in cam.discs.iter().zip(&profiles).rev() {
        draw_disc(&mut scene, disc, &cam.programme, profile, scale);
    }

    // The base circle, and the bearings of the cam and of the pivot.
    let axis = Vec2::zeros();
    scene.circle(
        Pen::THIN.coloured(Colour::GREY),
        axis,
        first.base_radius * scale,
    );
    for center in [axis].into_iter().chain(follower::pivot(first, scale)) {
        scene.bearing(center);
        scene.pin(center);
    }

    // The sense of rotation, over a radian to each side of the top.
    let arrow_radius = (0.6 * first.base_radius * scale).max(4.0);
    let tail = FRAC_PI_2 - first.sense;
    let tip = FRAC_PI_2 + first.sense;
    scene.turning_arrow(MOTION, axis, arrow_radius, tail, tip);
    scene
}

fn draw_disc(scene: &mut Scene, disc: &Disc, programme: &Programme, profile: &[Vec2], scale: f64) {
    let pen = match disc.side {
        Side::First => Pen::BODY,
        Side::Conjugate => LINE.dashed(&[1.6, 0.8]),
    };
    scene.polygon(pen, profile.iter().map(|point| point * scale));
    let anchor = follower::draw(scene, LINE, disc, programme, scale);

    // The name stands far out and to the left, away from a pivot.
    let remoteness = |point: &Vec2| point.norm() - point.x;
    let named_point = profile
        .iter()
        .copied()
        .max_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))
        .unwrap_or_default();
    scene.name(disc.side.name(), named_point * scale, named_point);
    scene.pin(anchor);
}
