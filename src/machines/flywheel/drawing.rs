//! The drawing of a wheel, and the sketch of the shaft.

use super::wheel::{Ring, Wheel};
use crate::drawing::symbols::{LINE, LOAD};
use crate::drawing::{Align, Pen, Scene, Sheet, diameter, millimetres};
use crate::eval::Block;
use crate::machines::material::Material;
use crate::numeric::peak;
use crate::numeric::plane::{Vec2, xy};
use crate::units::measure::{INERTIA, SPEED};

pub fn sheet(wheel: &Wheel, flywheel: &Block, part: &Block, max_speed: f64) -> Sheet {
    let draw = |k: f64| face(wheel, k).beside(cut(wheel, k), 14.0);
    let mut sheet = Sheet::new(
        format!("{}-{}", flywheel.name, part.name),
        format!("Wheel “{}”", part.name),
        wheel.rim.outer,
        draw,
    );
    (sheet.material, sheet.mass) = (
        Material::named_by(part.input("material")).name().into(),
        Some(wheel.mass()),
    );
    sheet.notes.push(
        format!(
            "Symmetric about its middle plane. Moment of inertia {}. The rim is calculated for {}.",
            INERTIA.of(wheel.inertia()).print(),
            SPEED.of(max_speed).print()
        )
        .into(),
    );
    if !wheel.web.exists()
        && wheel.web.outer > wheel.web.inner
        && !(part.has("bore") && wheel.hub.inner == wheel.rim.inner)
    {
        sheet.notes.push(
            "What carries the rim is not specified, and is left out of the mass and the inertia."
                .into(),
        );
    }
    sheet
}

/// The rings that it has, from the inside out, with their radii and half widths on paper.
fn rings(wheel: &Wheel, k: f64) -> Vec<Ring> {
    let scaled = |ring: Ring| Ring {
        outer: ring.outer * k / 2.0,
        inner: ring.inner * k / 2.0,
        width: ring.width * k / 2.0,
    };
    [wheel.hub, wheel.web, wheel.rim]
        .into_iter()
        .filter(|ring| ring.exists())
        .map(scaled)
        .collect()
}

fn face(wheel: &Wheel, k: f64) -> Scene {
    let (mut scene, rings, outer) = (Scene::view(), rings(wheel, k), wheel.rim.outer * k / 2.0);
    let mut edges: Vec<(f64, f64)> = rings
        .iter()
        .flat_map(|ring| [(ring.inner, ring.width), (ring.outer, ring.width)])
        .collect();
    edges.retain(|edge| edge.0 > 0.0);
    // Where two rings of one width meet, there is no edge.
    for meeting in edges
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|meeting| meeting.len() == 1 || meeting[0].1 != meeting[1].1)
    {
        scene.circle(Pen::OUTLINE, Vec2::zeros(), meeting[0].0);
    }
    scene.centre_lines(Vec2::zeros(), outer);
    for side in [1.0, -1.0] {
        let mark = xy(0.0, side * (outer + 8.0));
        scene.line(
            Pen::OUTLINE.wide(0.7),
            [
                xy(0.0, side * (outer + 4.0)),
                xy(0.0, side * (outer + 10.0)),
            ],
        );
        scene.arrow(Pen::THIN.wide(0.35), mark - xy(9.0, 0.0), mark);
        scene
            .labels
            .push(scene.label("A", mark - xy(12.5, 0.0)).sized(5.0));
    }
    scene
}

/// The cut faces about `center`, and the edges behind them.
fn cut_faces(scene: &mut Scene, rings: &[Ring], center: Vec2) {
    for body in rings.chunk_by(|inner, outer| inner.outer == outer.inner) {
        let right: Vec<Vec2> = body
            .iter()
            .flat_map(|ring| [xy(ring.width, ring.inner), xy(ring.width, ring.outer)])
            .collect();
        let upper: Vec<Vec2> = right
            .iter()
            .copied()
            .chain(right.iter().rev().map(|corner| xy(-corner.x, corner.y)))
            .collect();
        let lower = upper.iter().rev().map(|corner| xy(corner.x, -corner.y));
        let halves: Vec<Vec<Vec2>> = if body[0].inner == 0.0 {
            vec![upper.iter().copied().chain(lower).collect()]
        } else {
            vec![upper.clone(), lower.collect()]
        };
        halves.iter().for_each(|half| {
            scene.section(
                &half
                    .iter()
                    .map(|corner| corner + center)
                    .collect::<Vec<_>>(),
            )
        });
    }
    for (index, ring) in rings.iter().enumerate() {
        // A ring's face is seen edge on, down to the first ring inside it that is at least as wide.
        let covered = rings[..index]
            .iter()
            .rev()
            .find(|inner| inner.width >= ring.width);
        let spans = match covered {
            Some(inner) => vec![[inner.outer, ring.inner], [-inner.outer, -ring.inner]],
            None => vec![[-ring.inner, ring.inner]],
        };
        for (span, side) in spans
            .iter()
            .filter(|span| span[0] != span[1])
            .flat_map(|span| [(span, 1.0), (span, -1.0)])
        {
            scene.line(
                Pen::OUTLINE,
                span.map(|y| center + xy(side * ring.width, y)),
            );
        }
    }
}

fn cut(wheel: &Wheel, k: f64) -> Scene {
    let (mut scene, rings) = (Scene::view(), rings(wheel, k));
    let (rim, half) = (
        rings[rings.len() - 1],
        peak(rings.iter().map(|ring| ring.width)),
    );
    let true_size = |paper: f64| 2.0 * paper / k;
    cut_faces(&mut scene, &rings, Vec2::zeros());
    scene.line(Pen::CENTRE, [xy(-half - 4.0, 0.0), xy(half + 4.0, 0.0)]);
    scene
        .labels
        .push(scene.label("A–A", xy(0.0, rim.outer + 20.0)).sized(5.0));

    let mut across = |ring: Ring, radius: f64, x: f64, text: crate::phrase::Phrase| {
        let face = ring.width.copysign(x);
        scene.vertical(xy(face, -radius), xy(face, radius), x, text);
    };
    let core = rings[0];
    let mut left = -half - 12.0;
    if rings.len() > 1 && core.inner > 0.0 {
        across(core, core.inner, left, diameter(true_size(core.inner)));
        left -= 10.0;
    }
    if wheel.hub.exists() && core.outer < rim.inner {
        across(core, core.outer, left, diameter(wheel.hub.outer));
    }
    // Room for the widths that stand beside the web.
    let right = half + 16.0;
    across(
        rim,
        rim.outer,
        right + if rim.inner > 0.0 { 10.0 } else { 0.0 },
        diameter(wheel.rim.outer),
    );
    if rim.inner > 0.0 {
        across(
            rim,
            rim.inner,
            right,
            format!("({})", diameter(wheel.rim.inner)).into(),
        );
        scene.vertical(
            xy(-rim.width, rim.inner),
            xy(-rim.width, rim.outer),
            -half - 12.0,
            millimetres(true_size(rim.outer - rim.inner) / 2.0),
        );
    }

    let mut width = |ring: Ring, from: f64, y: f64| {
        scene.horizontal(
            xy(-ring.width, from),
            xy(ring.width, from),
            y,
            millimetres(true_size(ring.width)),
        )
    };
    width(rim, rim.outer, rim.outer + 9.0);
    let (pocket, mut below) = (
        rim.inner - core.outer.min(wheel.web.inner * k / 2.0),
        -rim.outer - 2.0,
    );
    for &ring in rings[..rings.len() - 1].iter().rev() {
        let is_hub = wheel.hub.exists() && ring.outer == core.outer;
        match () {
            _ if is_hub && pocket > 16.0 && ring.width < rim.width => width(
                ring,
                -ring.outer,
                -ring.outer - pocket.min(22.0) / 2.0 - 2.0,
            ),
            _ if !is_hub && pocket > 12.0 => width(
                ring,
                rim.inner - pocket / 2.0 - 1.0,
                rim.inner - pocket / 2.0 - 1.0,
            ),
            _ => {
                below -= 9.0;
                width(ring, -ring.outer, below)
            }
        }
    }
    scene
}

/// The machine and the wheels on one shaft, which is rigid in this model.
pub fn shaft(block: &Block, wheels: &[Wheel]) -> Scene {
    let mut scene = Scene::sketch();
    let k = (30.0 / peak(wheels.iter().map(|wheel| wheel.rim.outer))).min(
        60.0 / wheels
            .iter()
            .map(|w| w.rim.width.max(w.hub.width))
            .sum::<f64>(),
    );
    scene.rectangle(Pen::BODY, xy(-26.0, -8.0), xy(0.0, 8.0));
    scene.write("machine", xy(-13.0, 0.0), Align::Centre);
    scene.arrow(LOAD, xy(-38.0, 0.0), xy(-28.0, 0.0));
    scene.arrow(LOAD, xy(-38.0, 0.0), xy(-30.2, 0.0));
    scene.name("torque M", xy(-35.0, 0.0), xy(0.0, 1.0));
    let mut x = 8.0;
    let mut place = |scene: &mut Scene, name: &str, half: f64| {
        let room = (2.0 * half).max(scene.width_of(name)) + 8.0;
        scene.write(name, xy(x + room / 2.0, -18.5), Align::Centre);
        x += room;
        xy(x - room / 2.0, 0.0)
    };
    if wheels.is_empty() || block.number("installed_inertia") > 0.0 {
        let center = place(
            &mut scene,
            if block.has("installed_inertia") {
                "installed"
            } else {
                "flywheel"
            },
            2.0,
        );
        scene.rectangle(Pen::BODY, center - xy(2.0, 13.0), center + xy(2.0, 13.0));
    }
    for (wheel, part) in wheels
        .iter()
        .zip(block.all("wheel"))
        .filter(|(wheel, _)| wheel.rim.exists())
    {
        let rings = rings(wheel, k);
        let center = place(
            &mut scene,
            &part.name,
            peak(rings.iter().map(|ring| ring.width)),
        );
        for (ring, side) in rings.iter().flat_map(|ring| [(ring, 1.0), (ring, -1.0)]) {
            scene.rectangle(
                Pen::BODY,
                center + xy(-ring.width, side * ring.inner),
                center + xy(ring.width, side * ring.outer),
            );
        }
    }
    scene.line(LINE.wide(0.9), [Vec2::zeros(), xy(x + 6.0, 0.0)]);
    [4.5, x + 3.0]
        .into_iter()
        .for_each(|x| scene.bearing(xy(x, -0.5)));
    scene
}
