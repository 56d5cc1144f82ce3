//! The drawing of a cam, and its sketch in the report. Both show it at a cam angle of 0°.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::contour;
use super::geometry::Disc;
use super::outputs::{Cam, width};
use super::programme::{Programme, Segment};
use crate::drawing::symbols::{LINE, MOTION};
use crate::drawing::{Align, Colour, Pen, Scene, Sheet, degrees, diameter, millimetres, radius};
use crate::eval::Block;
use crate::machines::material::Material;
use crate::numeric::plane::{Vec2, angle, direction, left, xy};
use crate::numeric::{peak, spaced};
use crate::units::measure::SPEED;
use crate::units::{Digits, Number};

fn outline(disc: &Disc, programme: &Programme, distance: f64, tolerance: f64) -> Vec<Vec2> {
    contour::trace(disc, programme, distance, tolerance)
        .into_iter()
        .map(|(_, point)| point)
        .collect()
}

fn scaled(points: &[Vec2], k: f64) -> impl Iterator<Item = Vec2> {
    points.iter().map(move |point| point * k)
}

/// Draws the follower, and gives the point of it that its dimensions refer to.
fn follower(scene: &mut Scene, pen: Pen, disc: &Disc, programme: &Programme, k: f64) -> Vec2 {
    let (contact, pivot) = (
        disc.contacts()(programme.at(0.0)),
        disc.follower.pivot.map(|pivot| xy(pivot * k, 0.0)),
    );
    let stem = xy(0.0, disc.side * (disc.follower.radius() * k + 14.0));
    let Some(roller) = disc.follower.roller else {
        let (low, high) = disc.face(programme);
        let (foot, along) = match pivot {
            Some(pivot) => (
                pivot - contact.normal * (disc.follower.offset * k),
                left(contact.normal) * disc.side,
            ),
            None => (xy(0.0, contact.pitch.y * k), xy(1.0, 0.0)),
        };
        let anchor = pivot.unwrap_or(foot + along * (disc.follower.offset * k));
        let reach = if pivot.is_some() {
            0.0
        } else {
            disc.follower.offset
        };
        let ends = [
            if pivot.is_some() {
                0.0
            } else {
                low.min(reach) * k - 3.0
            },
            high.max(reach) * k + 3.0,
        ]
        .map(|distance| foot + along * distance);
        scene.polygon(
            pen,
            [
                ends[0],
                ends[1],
                ends[1] + contact.normal * 2.5,
                ends[0] + contact.normal * 2.5,
            ],
        );
        scene.line(
            pen,
            if pivot.is_some() {
                [anchor, foot]
            } else {
                [anchor + contact.normal * 2.5, anchor + stem]
            },
        );
        return if pivot.is_some() { foot } else { anchor };
    };
    let center = contact.pitch * k;
    scene.circle(pen, center, (roller * k).max(0.3));
    scene.line(
        Pen { fill: None, ..pen },
        [center, pivot.unwrap_or(center + stem)],
    );
    center
}

pub fn sketch(cam: &Cam) -> Scene {
    let (mut scene, programme, first) = (Scene::sketch(), &cam.programme, &cam.discs[0]);
    let outlines: Vec<Vec<Vec2>> = cam
        .discs
        .iter()
        .map(|disc| outline(disc, programme, 0.0, 3e-4 * disc.base))
        .collect();
    let size =
        peak(outlines.iter().flatten().map(|point| point.norm())) + 2.0 * first.follower.radius();
    let k = (32.0 / size).min(90.0 / first.follower.pivot.unwrap_or(0.0));
    for ((disc, points), name) in cam
        .discs
        .iter()
        .zip(&outlines)
        .zip(["cam", "conjugate"])
        .rev()
    {
        scene.polygon(
            if disc.side > 0.0 {
                Pen::BODY
            } else {
                LINE.dashed(&[1.6, 0.8])
            },
            scaled(points, k),
        );
        let anchor = follower(&mut scene, LINE, disc, programme, k);
        let nose = points
            .iter()
            .max_by(|a, b| (a.norm() - a.x).total_cmp(&(b.norm() - b.x)))
            .copied()
            .unwrap_or_default();
        scene.name(name, nose * k, nose);
        scene.pin(anchor);
    }
    scene.circle(
        Pen::THIN.coloured(Colour::GREY),
        Vec2::zeros(),
        first.base * k,
    );
    for center in [Vec2::zeros()]
        .into_iter()
        .chain(first.follower.pivot.map(|pivot| xy(pivot * k, 0.0)))
    {
        scene.bearing(center);
        scene.pin(center);
    }
    scene.turning_arrow(
        MOTION,
        Vec2::zeros(),
        (0.6 * first.base * k).max(4.0),
        FRAC_PI_2 - first.sense,
        FRAC_PI_2 + first.sense,
    );
    scene
}

pub fn sheet(cam: &Cam, block: &Block, index: usize, name: String) -> Sheet {
    let (disc, programme, tolerance) =
        (&cam.discs[index], &cam.programme, block.number("tolerance"));
    let profile = outline(disc, programme, 0.0, tolerance);
    let (reach, bore) = (
        peak(profile.iter().map(|point| point.norm())),
        block.optional("bore").unwrap_or(0.0),
    );
    let draw = |k: f64| {
        let face = face(cam, disc, block, &profile, k);
        let views = match width(block, index) {
            Ok(width) => face.beside(side(&profile, width, bore, k), 10.0),
            Err(_) => face,
        };
        views.beside(table(cam, disc), 12.0)
    };
    let part = format!(
        "{} “{}”",
        if index == 0 {
            "Cam"
        } else {
            "Conjugate of the cam"
        },
        block.name
    );
    let mut sheet = Sheet::new(name, part, 2.0 * reach, draw);
    (sheet.material, sheet.mass) = (
        Material::named_by(block.input("material")).name().into(),
        cam.body(block, index).ok().map(|body| body.mass),
    );
    sheet.notes.push(
        format!(
            "Shown at cam angle φ = 0°, with x to the right and y upward. Speed {}. Largest radius {}.",
            SPEED.of(cam.dynamics.omega).print(),
            radius(reach)
        )
        .into(),
    );
    sheet.notes.push(
        format!(
            "The contour in the DXF and in the profile's CSV file is within {} mm of the true profile.",
            millimetres(tolerance)
        )
        .into(),
    );
    sheet
        .notes
        .extend(block.optional("cutter_radius").map(|cutter| {
            format!(
                "The cutter path's CSV file is for a cutter of {}.",
                radius(cutter)
            )
            .into()
        }));
    sheet.notes.extend(cam.follower_spread().map(Into::into));
    sheet.notes.extend(
        width(block, index)
            .is_err()
            .then(|| "No width is given, so this sheet defines the profile alone.".into()),
    );
    sheet
}

fn face(cam: &Cam, disc: &Disc, block: &Block, profile: &[Vec2], k: f64) -> Scene {
    let (mut scene, programme, origin) = (Scene::view(), &cam.programme, Vec2::zeros());
    let (roller, contact) = (disc.follower.radius(), disc.contacts());
    let nose = profile
        .iter()
        .copied()
        .max_by(|a, b| a.norm().total_cmp(&b.norm()))
        .unwrap_or_default();
    let outer = (nose.norm() + roller) * k;
    scene.polygon(Pen::PROFILE, scaled(profile, k));
    scene.circle(Pen::THIN, origin, disc.base * k);
    scene.centre_lines(origin, outer);
    if roller > 0.0 {
        let pitch = outline(disc, programme, roller, block.number("tolerance"));
        scene.polygon(Pen::THIN.dashed(Pen::CENTRE.dashes), scaled(&pitch, k));
        let lowest = pitch
            .iter()
            .copied()
            .min_by(|a, b| (a.x + disc.side * a.y).total_cmp(&(b.x + disc.side * b.y)))
            .unwrap_or_default();
        scene.callout(lowest * k, angle(lowest), "pitch curve".into());
    }
    let anchor = follower(&mut scene, Pen::PHANTOM, disc, programme, k);
    let beyond = disc.side * (outer.max(anchor.y.abs() + roller * k) + 17.0);
    if let Some(pivot) = disc.follower.pivot {
        let center = xy(pivot * k, 0.0);
        scene.circle(Pen::PHANTOM.dashed(&[]), center, 2.0);
        scene.centre_lines(center, 2.0);
        scene.horizontal(
            origin,
            center,
            -disc.side * (outer + 12.0),
            millimetres(pivot),
        );
        match disc.follower.roller {
            Some(_) => scene.aligned(
                anchor,
                center,
                disc.side * (roller * k + 8.0),
                millimetres(disc.follower.arm),
            ),
            None if disc.follower.offset != 0.0 => scene.aligned(
                anchor,
                center,
                -disc.side * disc.follower.offset.signum() * 10.0,
                millimetres(disc.follower.offset.abs()),
            ),
            None => {}
        }
    } else if disc.follower.offset != 0.0 {
        scene.horizontal(
            xy(0.0, disc.side * outer),
            anchor,
            beyond,
            millimetres(disc.follower.offset.abs()),
        );
    }
    if roller > 0.0 {
        scene.radial(
            anchor,
            roller * k,
            [disc.side * 2.4, 0.6],
            format!("roller {}", diameter(2.0 * roller)).into(),
        );
    } else if disc.follower.roller.is_none() {
        let (low, high) = disc.face(programme);
        let touch = contact(programme.at(0.0));
        scene.callout(
            touch.pitch * k + touch.normal * 2.5,
            disc.side * 2.3,
            format!("flat face, {} in use", millimetres(high - low)).into(),
        );
    }
    let turn = -disc.side * PI / 4.0;
    scene.turning_arrow(
        Pen::THIN.wide(0.35),
        origin,
        outer + 6.0,
        turn - disc.sense * 12.0 / outer.max(20.0),
        turn + disc.sense * 12.0 / outer.max(20.0),
    );
    scene.radial(
        origin,
        disc.base * k,
        [angle(-nose) + 0.3, 1.2],
        format!("base {}", radius(disc.base)).into(),
    );
    if let Some(bore) = block.optional("bore").filter(|&bore| bore > 0.0) {
        scene.circle(Pen::OUTLINE, origin, bore * k / 2.0);
        scene.radial(
            origin,
            bore * k / 2.0,
            [angle(nose) + 0.5, 3.0],
            diameter(bore),
        );
    }
    for (segment, part) in programme.segments.iter().zip(block.all("segment")).take(16) {
        let touch = contact(programme.at(segment.start));
        let [inner, outer] = [-roller * k, 5.0]
            .map(|distance| disc.on_cam(touch.pitch * k + touch.normal * distance, segment.start));
        scene.line(Pen::THIN, [inner, outer]);
        scene.name(
            format!("φ = {}: {}", degrees(segment.start), part.name),
            outer,
            direction(angle(outer)),
        );
    }
    scene
}

fn side(profile: &[Vec2], width: f64, bore: f64, k: f64) -> Scene {
    let (mut scene, half) = (Scene::view(), width * k / 2.0);
    let (low, high) = crate::numeric::extent(profile.iter().map(|point| point.y * k));
    scene.rectangle(Pen::OUTLINE, xy(-half, low), xy(half, high));
    for y in [-bore, bore]
        .into_iter()
        .filter(|&edge| edge != 0.0)
        .map(|edge| edge * k / 2.0)
    {
        scene.line(Pen::HIDDEN, [xy(-half, y), xy(half, y)]);
    }
    scene.line(Pen::CENTRE, [xy(-half - 3.0, 0.0), xy(half + 3.0, 0.0)]);
    scene.horizontal(
        xy(-half, high),
        xy(half, high),
        high + 9.0,
        millimetres(width),
    );
    scene
}

/// The start of each segment, and the finest round steps outside the dwells that fit the sheet.
fn table_angles(programme: &Programme) -> Vec<f64> {
    const ROWS: usize = 38;
    let every = |step: f64| {
        let of_segment = |segment: &Segment| {
            let (start, end) = (
                segment.start.to_degrees(),
                (segment.start + segment.span).to_degrees(),
            );
            let is_dwell = segment.from == segment.to && segment.conditions.is_empty();
            let steps = (1..)
                .map(move |count| f64::from(count) * step)
                .skip_while(move |&at| at < start + 0.01);
            [start]
                .into_iter()
                .chain(steps.take_while(move |&at| !is_dwell && at < end - 0.01))
        };
        programme
            .segments
            .iter()
            .flat_map(of_segment)
            .map(f64::to_radians)
            .collect::<Vec<_>>()
    };
    let fitting = [1.0, 2.0, 2.5, 5.0, 6.0, 7.5, 10.0, 15.0]
        .into_iter()
        .map(every)
        .find(|angles| angles.len() <= ROWS);
    fitting.unwrap_or_else(|| spaced(0.0, TAU, 36).take(36).collect())
}

/// Points of the profile, by the cam angle at which they are touched.
fn table(cam: &Cam, disc: &Disc) -> Scene {
    const ROW: f64 = 5.0;
    const WIDTH: f64 = 17.0;
    let (mut scene, contact, rule) = (Scene::view(), disc.contacts(), Pen::FRAME.wide(0.18));
    let fixed = |value: f64| Number::new(value, Digits::Decimals(3)).print();
    let angles = table_angles(&cam.programme);
    let row = |&at: &f64| {
        let lift = cam.programme.at(at);
        let point = disc.on_cam(
            contact(lift).pitch - contact(lift).normal * disc.follower.radius(),
            at,
        ) * 1e3;
        let lift = if cam.oscillates() {
            lift[0].to_degrees()
        } else {
            lift[0] * 1e3
        };
        [
            degrees(at).to_string().replace('°', ""),
            fixed(lift),
            fixed(point.x),
            fixed(point.y),
            fixed(point.norm()),
            fixed((angle(point).to_degrees() + 1e-9).rem_euclid(360.0)),
        ]
    };
    let headings = [
        "φ [°]",
        if cam.oscillates() {
            "lift [°]"
        } else {
            "lift"
        },
        "x",
        "y",
        "radius",
        "polar [°]",
    ]
    .map(String::from);
    let (top, right) = ((angles.len() + 1) as f64 * ROW / 2.0, 6.0 * WIDTH - 5.0);
    for (line, cells) in [headings]
        .into_iter()
        .chain(angles.iter().map(row))
        .enumerate()
    {
        for (column, cell) in cells.into_iter().enumerate() {
            let at = xy(
                (column + 1) as f64 * WIDTH - 6.2,
                top - (line as f64 + 0.5) * ROW,
            );
            scene.write_within(
                scene.label(cell, at).aligned(Align::Right).sized(2.9),
                if column == 0 { 9.6 } else { WIDTH - 2.2 },
            );
        }
    }
    let starts = (1..).zip(&angles).filter(|(_, at)| {
        cam.programme
            .segments
            .iter()
            .any(|segment| (segment.start - **at).abs() < 1e-9)
    });
    starts
        .map(|(line, _)| line)
        .chain([0, angles.len() + 1])
        .map(|line| top - line as f64 * ROW)
        .for_each(|y| scene.line(rule, [xy(0.0, y), xy(right, y)]));
    (0..=6)
        .map(|column| (f64::from(column) * WIDTH - 5.0).max(0.0))
        .for_each(|x| scene.line(rule, [xy(x, top), xy(x, -top)]));
    scene.write("Points of the profile", xy(0.0, top + 3.5), Align::Left);
    scene
}
