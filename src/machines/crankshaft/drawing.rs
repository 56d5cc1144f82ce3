//! The drawing of a crankshaft, and the sketch of its beam model.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::loads::Model;
use super::shape::{Journal, Shape};
use super::solve::Crankshaft;
use crate::drawing::symbols::LOAD;
use crate::drawing::{Pen, Scene, Sheet, arc_points, degrees, diameter, millimetres, radius};
use crate::eval::Block;
use crate::machines::balance::Balance;
use crate::machines::engine::Engine;
use crate::machines::material::Material;
use crate::numeric::plane::{Vec2, direction, turned, xy};
use crate::numeric::{extent, peak};
use crate::units::measure::MASS;

pub fn throw(shape: &Shape) -> Scene {
    let ((low, high), mut scene) = (shape.web_reach(), Scene::sketch());
    let k = (90.0 / shape.span()).min(36.0 / (high - low));
    let (face, back, half) = (
        shape.pin.length * k / 2.0,
        (shape.pin.length / 2.0 + shape.thickness) * k,
        shape.span() * k / 2.0,
    );
    let (main, pin, height) = (
        shape.main.diameter * k / 2.0,
        shape.pin.diameter * k / 2.0,
        shape.radius * k,
    );
    scene.rectangle(Pen::BODY, xy(-face, height - pin), xy(face, height + pin));
    for side in [-1.0, 1.0] {
        scene.rectangle(
            Pen::BODY,
            xy(side * face, low * k),
            xy(side * back, high * k),
        );
        scene.rectangle(
            Pen::BODY,
            xy(side * back, -main),
            xy(side * (2.0 * half - back), main),
        );
        scene.bearing(xy(side * half, -main));
    }
    let web = shape.web_offset() * k;
    scene.line(
        Pen::CENTRE,
        [
            (-half, 0.0),
            (-web, 0.0),
            (-web, height),
            (web, height),
            (web, 0.0),
            (half, 0.0),
        ]
        .map(|(x, y)| xy(x, y)),
    );
    scene.arrow(LOAD, xy(0.0, height + pin + 10.0), xy(0.0, height + pin));
    scene.name("rods", xy(0.0, height + pin + 8.0), xy(1.0, 0.0));
    scene.name("to the output", xy(2.0 * half - back, 0.0), xy(1.0, 0.0));
    scene.horizontal(
        xy(-half, -main - 5.0),
        xy(half, -main - 5.0),
        (low * k).min(-main) - 12.0,
        millimetres(shape.span()),
    );
    scene
}

/// A counterweight as a sector of the web's thickness.
#[derive(Clone, Copy)]
struct Weight {
    /// Along the shaft from the first pin, and the direction of its centre in the end view.
    position: f64,
    toward: f64,
    mass: f64,
    half_angle: f64,
    outer: f64,
    is_on_web: bool,
}

/// Everything in metres, with the first throw pointing up.
struct Layout {
    shape: Shape,
    /// Each throw's position and direction.
    throws: Vec<(f64, f64)>,
    weights: Vec<Weight>,
    weight_radius: f64,
}

pub fn sheet(shaft: &Crankshaft, block: &Block, model: &Model) -> Option<Sheet> {
    let (engine, balance, shape) = (
        block.solution::<Engine>("engine")?,
        block.solution::<Balance>("balance"),
        shaft.shape,
    );
    let first = &engine.throws[model.order[0]];
    let place = |position: f64, angle: f64| {
        (
            model.sense * (position - first.position),
            FRAC_PI_2 - (angle - first.angle),
        )
    };
    let throws: Vec<(f64, f64)> = model
        .order
        .iter()
        .map(|&index| place(engine.throws[index].position, engine.throws[index].angle))
        .collect();
    // Without a density, the weights are drawn in steel.
    let (density, weight_radius) = (
        Material::named_by(block.input("material"))
            .get("density")
            .unwrap_or(7850.0),
        balance.map_or(0.0, |balance| balance.radius),
    );
    let weight = |(position, toward): (f64, f64), mass: f64, is_on_web: bool| {
        let (half_angle, outer) = shape.sector(mass / (density * shape.thickness), weight_radius);
        Weight {
            position,
            toward,
            mass,
            half_angle,
            outer,
            is_on_web,
        }
    };
    let mut weights = Vec::new();
    if let Some(balance) = balance {
        for (&(position, toward), mass) in throws
            .iter()
            .zip(
                model
                    .order
                    .iter()
                    .map(|&index| balance.throw_weights[index]),
            )
            .filter(|(_, mass)| *mass > 0.0)
        {
            weights.extend([-1.0, 1.0].map(|side| {
                weight(
                    (position + side * shape.web_offset(), toward + PI),
                    mass,
                    true,
                )
            }));
        }
        weights.extend(
            balance
                .end_weights
                .iter()
                .filter(|end| end.mass > 0.0)
                .map(|end| weight(place(end.position, end.angle), end.mass, false)),
        );
    }
    let layout = Layout {
        shape,
        throws,
        weights,
        weight_radius,
    };
    let draw = |k: f64| {
        let (side, end) = (layout.side(k).lettered(), layout.end(k).lettered());
        let width = |view: &Scene| view.bounds().1.x - view.bounds().0.x;
        // A long shaft needs the whole width for itself.
        let is_long = width(&side) + 6.0 + width(&end) > Sheet::WIDTH && layout.throws.len() > 2;
        if is_long {
            side.above(end, 6.0)
        } else {
            side.beside(end, 6.0)
        }
    };
    let mut sheet = Sheet::new(
        block.name.to_string(),
        format!("Crankshaft “{}”", block.name),
        layout.length(),
        draw,
    );
    (sheet.material, sheet.mass) = (
        Material::named_by(block.input("material")).name().into(),
        shaft.mass(block).ok(),
    );
    sheet
        .notes
        .push("The output is on the right, and the end view is from the left. An angle over a pin says how far it trails the first.".into());
    sheet.notes.push("The webs' outline is schematic, but for width and thickness. The oil hole's angle counts from the outward direction.".into());
    if !layout.weights.is_empty() {
        sheet.notes.push(
            format!(
                "Counterweights: sectors as thick as a web, with their mass centred at {}. Any such shape serves.",
                radius(weight_radius)
            )
            .into(),
        );
    }
    let describe = |weight: &Weight| {
        let angle = degrees(trailing(weight.toward));
        format!(
            "{} at {angle} over {}",
            MASS.of(weight.mass).print(),
            degrees(2.0 * weight.half_angle)
        )
    };
    for (place, is_on_web) in [
        ("On each web", true),
        ("In the end planes, in phantom lines", false),
    ] {
        let weights = layout
            .weights
            .iter()
            .filter(|weight| weight.is_on_web == is_on_web)
            .step_by(if is_on_web { 2 } else { 1 });
        let texts: Vec<String> = match weights.clone().next() {
            Some(first) if is_on_web && weights.clone().all(|weight| weight.mass == first.mass) => {
                vec![format!(
                    "{} opposite the pin, over {}",
                    MASS.of(first.mass).print(),
                    degrees(2.0 * first.half_angle)
                )]
            }
            _ => weights.map(describe).collect(),
        };
        sheet
            .notes
            .extend((!texts.is_empty()).then(|| format!("{place}: {}.", texts.join("; ")).into()));
    }
    Some(sheet)
}

/// How far a direction in the end view trails the first throw.
fn trailing(toward: f64) -> f64 {
    (FRAC_PI_2 - toward + 1e-9).rem_euclid(TAU) - 1e-9
}

impl Layout {
    fn length(&self) -> f64 {
        self.throws[self.throws.len() - 1].0 + self.shape.span() + self.shape.main.length
    }

    fn web(&self, toward: f64) -> [Vec2; 4] {
        let ((low, high), half) = (self.shape.web_reach(), self.shape.width / 2.0);
        [
            xy(low, -half),
            xy(high, -half),
            xy(high, half),
            xy(low, half),
        ]
        .map(|corner| turned(corner, direction(toward)))
    }

    /// The first web in the end view, as far as it is not part of its counterweight.
    fn first_web(&self) -> Vec<Vec2> {
        let ((low, high), half) = (self.shape.web_reach(), self.shape.width / 2.0);
        let weight = self
            .weights
            .iter()
            .find(|weight| weight.is_on_web && weight.position < 0.0);
        let edge = weight.map_or(xy(0.0, -1.0), |weight| {
            direction(weight.half_angle - FRAC_PI_2)
        });
        let reach = (half / edge.x).min(if edge.y < 0.0 {
            low / edge.y
        } else {
            high / edge.y
        });
        let end = if weight.is_some_and(|weight| weight.outer > reach) {
            edge * reach
        } else {
            xy(0.0, low)
        };
        let right = [end, xy(half, end.y), xy(half, high)];
        right
            .into_iter()
            .chain(
                right
                    .into_iter()
                    .rev()
                    .map(|corner| xy(-corner.x, corner.y)),
            )
            .collect()
    }

    fn outline(&self, weight: &Weight) -> Vec<Vec2> {
        let (from, to) = (
            weight.toward - weight.half_angle,
            weight.toward + weight.half_angle,
        );
        arc_points(Vec2::zeros(), weight.outer, from, to)
            .chain(arc_points(
                Vec2::zeros(),
                self.shape.main.diameter / 2.0,
                to,
                from,
            ))
            .collect()
    }

    /// The farthest that anything lies from the axis.
    fn reach(&self) -> f64 {
        peak(
            self.weights
                .iter()
                .map(|weight| weight.outer)
                .chain(self.web(0.0).map(|corner| corner.norm())),
        )
    }

    fn side(&self, k: f64) -> Scene {
        let (mut scene, shape) = (Scene::view(), self.shape);
        let (face, back) = (
            shape.pin.length / 2.0,
            shape.pin.length / 2.0 + shape.thickness,
        );
        let (start, end) = (
            -back - shape.main.length,
            self.length() - back - shape.main.length,
        );
        let cylinder = |scene: &mut Scene,
                        journal: Journal,
                        [from, to]: [f64; 2],
                        height: f64,
                        [before, after]: [f64; 2]| {
            scene.rectangle(
                Pen::OUTLINE,
                xy(from, height - journal.diameter / 2.0) * k,
                xy(to, height + journal.diameter / 2.0) * k,
            );
            for y in [-0.5, 0.5]
                .map(|side| height + side * journal.bore)
                .into_iter()
                .filter(|_| journal.bore > 0.0)
            {
                scene.line(
                    Pen::HIDDEN,
                    [xy(from - before, y) * k, xy(to + after, y) * k],
                );
            }
        };
        let (mut from, mut top, mut bottom) =
            (start, shape.main.diameter / 2.0, -shape.main.diameter / 2.0);
        for (index, &(position, toward)) in self.throws.iter().enumerate() {
            cylinder(
                &mut scene,
                shape.main,
                [from, position - back],
                0.0,
                [
                    if index > 0 { shape.thickness } else { 0.0 },
                    shape.thickness,
                ],
            );
            let height = shape.radius * direction(toward).y;
            cylinder(
                &mut scene,
                shape.pin,
                [position - face, position + face],
                height,
                [shape.thickness; 2],
            );
            if height.abs() * k > 0.5 {
                scene.line(
                    Pen::CENTRE,
                    [
                        xy((position - back) * k - 2.0, height * k),
                        xy((position + back) * k + 2.0, height * k),
                    ],
                );
            }
            let corners = self.web(toward);
            let ((low, high), nearest) = (
                extent(corners.map(|corner| corner.y)),
                corners
                    .into_iter()
                    .reduce(|a, b| if b.x > a.x { b } else { a })
                    .unwrap_or_default(),
            );
            for side in [-1.0, 1.0] {
                scene.rectangle(
                    Pen::OUTLINE,
                    xy(position + side * face, low) * k,
                    xy(position + side * back, high) * k,
                );
                scene.line(
                    Pen::OUTLINE,
                    [face, back].map(|x| xy(position + side * x, nearest.y) * k),
                );
            }
            (from, top, bottom) = (position + back, top.max(high), bottom.min(low));
        }
        cylinder(
            &mut scene,
            shape.main,
            [from, end],
            0.0,
            [shape.thickness, 0.0],
        );
        for weight in &self.weights {
            let (low, high) = extent(self.outline(weight).into_iter().map(|point| point.y));
            let pen = if weight.is_on_web {
                Pen::OUTLINE
            } else {
                Pen::PHANTOM
            };
            let [left, right] = [-0.5, 0.5].map(|side| weight.position + side * shape.thickness);
            // Only what stands out beyond its web adds to the outline.
            let web = if weight.is_on_web {
                extent(self.web(weight.toward + PI).map(|corner| corner.y))
            } else {
                (low, low)
            };
            for (edge, tip) in [(web.0, low), (web.1, high)]
                .into_iter()
                .zip([-1.0, 1.0])
                .filter(|((edge, tip), side)| (tip - edge) * side > 0.0)
                .map(|(ends, _)| ends)
            {
                scene.rectangle(pen, xy(left, edge) * k, xy(right, tip) * k);
            }
            (top, bottom) = (top.max(high), bottom.min(low));
        }
        scene.line(
            Pen::CENTRE,
            [xy(start * k - 4.0, 0.0), xy(end * k + 4.0, 0.0)],
        );
        self.side_dimensions(&mut scene, k, [start, end], [bottom * k, top * k]);
        scene
    }

    fn side_dimensions(
        &self,
        scene: &mut Scene,
        k: f64,
        [start, end]: [f64; 2],
        [bottom, top]: [f64; 2],
    ) {
        let shape = self.shape;
        let (face, back, main, crown) = (
            shape.pin.length / 2.0,
            shape.pin.length / 2.0 + shape.thickness,
            shape.main.diameter / 2.0,
            shape.web_reach().1,
        );
        let length = |scene: &mut Scene, a: Vec2, b: Vec2, level: f64| {
            scene.horizontal(a * k, b * k, level, millimetres((b.x - a.x).abs()))
        };
        // On a small scale, the lengths of the first throw need a row each.
        let step = if shape.thickness.min(shape.pin.length).min(shape.main.length) * k < 13.0 {
            8.0
        } else {
            0.0
        };
        length(scene, xy(start, main), xy(-back, crown), top + 9.0);
        length(scene, xy(-face, crown), xy(face, crown), top + 9.0 + step);
        length(scene, xy(face, crown), xy(back, crown), top + 9.0);
        let mut level = bottom - 11.0;
        for pair in self.throws.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|(position, toward)| {
                xy(
                    position,
                    shape.radius * direction(toward).y - shape.pin.diameter / 2.0,
                )
            });
            length(scene, a, b, bottom - 11.0);
            level = bottom - 20.0;
        }
        for &(position, toward) in self.throws.iter().filter(|_| self.throws.len() > 1) {
            let level = if position == 0.0 {
                top + 15.0 + step
            } else {
                top + 2.0
            };
            scene.name(
                degrees(trailing(toward)),
                xy(position * k, level),
                xy(0.0, 1.0),
            );
        }
        if let [a, b] = self
            .weights
            .iter()
            .filter(|weight| !weight.is_on_web)
            .collect::<Vec<_>>()[..]
        {
            length(
                scene,
                xy(a.position, bottom / k),
                xy(b.position, bottom / k),
                level,
            );
            level -= 9.0;
        }
        length(scene, xy(start, -main), xy(end, -main), level);
        scene.vertical(
            xy(start, -main) * k,
            xy(start, main) * k,
            start * k - 9.0,
            diameter(shape.main.diameter),
        );

        scene.vertical(
            xy(start * k, 0.0),
            xy(-back * k - 2.0, shape.radius * k),
            start * k - 17.0,
            millimetres(shape.radius),
        );
    }

    fn end(&self, k: f64) -> Scene {
        let (mut scene, shape, origin, reach) =
            (Scene::view(), self.shape, Vec2::zeros(), self.reach() * k);
        let mut angles: Vec<f64> = self
            .throws
            .iter()
            .map(|&(_, toward)| trailing(toward))
            .collect();
        angles.sort_by(f64::total_cmp);
        angles.dedup_by(|a, b| *a - *b < 1e-6);
        for (index, toward) in angles.iter().map(|angle| FRAC_PI_2 - angle).enumerate() {
            let (pen, center) = (
                if index == 0 { Pen::OUTLINE } else { Pen::THIN },
                direction(toward) * (shape.radius * k),
            );
            if index == 0 {
                scene.line(pen, self.first_web().into_iter().map(|corner| corner * k));
            }
            scene.circle(
                if index == 0 {
                    Pen::HIDDEN
                } else {
                    Pen::PHANTOM
                },
                center,
                shape.pin.diameter * k / 2.0,
            );
            scene.line(Pen::CENTRE, [origin, direction(toward) * (reach + 10.0)]);
        }
        for (pair, index) in angles.windows(2).zip(0..) {
            scene.angular(
                origin,
                reach + 5.0 + f64::from(index % 2) * 3.5,
                [FRAC_PI_2 - pair[0], FRAC_PI_2 - pair[1]],
                degrees(pair[1] - pair[0]),
            );
        }
        let (pin, crown) = (xy(0.0, shape.radius * k), shape.web_reach().1 * k);
        scene.circle(Pen::OUTLINE, origin, shape.main.diameter * k / 2.0);
        scene.line(
            Pen::CENTRE,
            [-1.0, 1.0].map(|side| pin + xy(side * (shape.pin.diameter * k / 2.0 + 1.5), 0.0)),
        );
        scene.centre_lines(origin, shape.main.diameter.max(shape.width) * k / 2.0);
        for (center, bore) in [(origin, shape.main.bore), (pin, shape.pin.bore)]
            .into_iter()
            .filter(|(_, bore)| *bore > 0.0)
        {
            scene.circle(Pen::OUTLINE, center, bore * k / 2.0);
        }
        scene.horizontal(
            xy(-shape.width * k / 2.0, crown),
            xy(shape.width * k / 2.0, crown),
            reach + 15.0,
            millimetres(shape.width),
        );
        scene.radial(
            pin,
            shape.pin.diameter * k / 2.0,
            [2.9, 0.35],
            diameter(shape.pin.diameter),
        );
        if shape.pin.bore > 0.0 {
            scene.radial(
                pin,
                shape.pin.bore * k / 2.0,
                [3.4, 0.35],
                diameter(shape.pin.bore),
            );
        }
        if shape.main.bore > 0.0 {
            scene.radial(
                origin,
                shape.main.bore * k / 2.0,
                [0.4, 0.3],
                diameter(shape.main.bore),
            );
        }
        let hole = direction(FRAC_PI_2 + shape.oil_hole);
        scene.line(
            Pen::HIDDEN,
            [shape.pin.bore, shape.pin.diameter].map(|size| pin + hole * (size * k / 2.0)),
        );
        scene.callout(
            pin + hole * (shape.pin.diameter * k / 2.0),
            2.3,
            format!("oil hole at {}", degrees(shape.oil_hole)).into(),
        );
        let on_web = self.weights.iter().find(|weight| weight.is_on_web);
        let at_ends = self.weights.iter().filter(|weight| !weight.is_on_web);
        for weight in on_web.into_iter().chain(at_ends) {
            scene.polygon(
                if weight.is_on_web {
                    Pen::OUTLINE
                } else {
                    Pen::PHANTOM
                },
                self.outline(weight).into_iter().map(|point| point * k),
            );
            let center = direction(weight.toward) * (self.weight_radius * k);
            scene.circle(Pen::THIN.solid(), center, 0.6);
            let spread = 0.4 * weight.half_angle.min(1.2);
            scene.radial(
                origin,
                weight.outer * k,
                [weight.toward - spread, spread],
                radius(weight.outer),
            );
        }
        scene.turning_arrow(
            Pen::THIN.wide(0.35),
            origin,
            reach + 3.5,
            PI + 0.25,
            PI + 0.25 + 20.0 / reach.max(30.0),
        );
        scene
    }
}
