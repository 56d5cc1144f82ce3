//! The sketch of a train: one view along the axes for each stage, with the pitch circles to scale.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use super::solve::{Gears, Tie, bodies, tie_blocks};
use crate::drawing::symbols::{LINE, MOTION};
use crate::drawing::{Colour, Pen, Scene, millimetres};
use crate::eval::Block;
use crate::numeric::plane::{Vec2, bounds, direction, xy};

const PAGE_WIDTH: f64 = 168.0;

/// Meshes or belts that hang together and share a carrier.
struct Stage<'a> {
    ties: Vec<(&'a Tie, &'a Block)>,
    /// Where each body's axis lies.
    axes: BTreeMap<usize, Vec2>,
    /// Each wheel's body, radius, and text.
    wheels: Vec<(usize, f64, String)>,
    ropes: Vec<[Vec2; 2]>,
}

pub fn train(gears: &Gears, block: &Block) -> Scene {
    let mut open: Vec<(&Tie, &Block)> = gears.ties.iter().zip(tie_blocks(block)).collect();
    let (mut scene, mut corner, mut height) = (Scene::sketch(), Vec2::zeros(), 0.0f64);
    while !open.is_empty() {
        let mut stage = Stage {
            ties: vec![open.remove(0)],
            axes: BTreeMap::new(),
            wheels: Vec::new(),
            ropes: Vec::new(),
        };
        while let Some(next) = open.iter().position(|&next| stage.takes(next)) {
            stage.ties.push(open.remove(next));
        }
        stage.arrange(gears, block);
        let view = stage.draw(gears, &bodies(block)).lettered();
        let (low, high) = view.bounds();
        if corner.x + high.x - low.x > PAGE_WIDTH {
            (corner, height) = (xy(0.0, corner.y - height - 6.0), 0.0);
        }
        scene.add(view, corner - xy(low.x, high.y));
        (corner.x, height) = (corner.x + high.x - low.x + 10.0, height.max(high.y - low.y));
    }
    scene
}

impl Stage<'_> {
    fn takes(&self, (tie, part): (&Tie, &Block)) -> bool {
        let (first, kind) = self.ties[0];
        let touches = self
            .ties
            .iter()
            .any(|(other, _)| other.bodies.iter().any(|body| tie.bodies.contains(body)));
        touches
            && tie.carrier == first.carrier
            && part.kind.name == kind.kind.name
            && (self.ties.len() < 4 || tie.carrier.is_some())
    }

    fn arrange(&mut self, gears: &Gears, block: &Block) {
        let usual_module = self
            .ties
            .iter()
            .filter(|(_, part)| part.kind.name == "mesh")
            .find_map(|(_, mesh)| mesh.optional("module"))
            .unwrap_or(1e-3);
        let span = crate::numeric::peak(self.ties.iter().flat_map(|(tie, _)| tie.sizes));
        let mut planets = 0.0;
        for &(tie, part) in &self.ties {
            let is_mesh = part.kind.name == "mesh";
            // A planet is placed from its central gear, which stands at the origin.
            let is_placed = |side: usize| self.axes.contains_key(&tie.bodies[side]);
            let from = usize::from(
                !is_placed(0) && (is_placed(1) || gears.is_planet(block, tie.bodies[0])),
            );
            let (own, other) = (tie.bodies[from], tie.bodies[1 - from]);
            let start = *self.axes.entry(own).or_default();
            let mut radii = tie.sizes.map(|size| {
                if is_mesh {
                    size * part.optional("module").unwrap_or(usual_module) / 2.0
                } else {
                    size
                }
            });
            if is_mesh {
                let distance = if part.flag("internal") {
                    (radii[0] - radii[1]).abs()
                } else {
                    radii[0] + radii[1]
                };
                let is_central = tie.carrier.is_some()
                    && start != Vec2::zeros()
                    && !gears.is_planet(block, other);
                let end = *self.axes.entry(other).or_insert_with(|| match tie.carrier {
                    None => start + xy(distance, 0.0),
                    Some(_) if is_central => Vec2::zeros(),
                    Some(_) if start == Vec2::zeros() => {
                        planets += 1.0;
                        direction(FRAC_PI_2 + (planets - 1.0) * 2.094) * distance
                    }
                    Some(_) => {
                        start + direction(crate::numeric::plane::angle(start) - 1.2) * distance
                    }
                });
                // Without a module, the circles are made to touch.
                if !part.has("module") && distance > 0.0 && end != start {
                    radii = radii.map(|radius| radius * (end - start).norm() / distance);
                }
            } else if tie.carrier.is_some() || radii[1] == 0.0 {
                let rise = (2.6 * span + 0.2 * radii[0].abs()) * if from == 0 { -1.0 } else { 1.0 };
                let end = *self
                    .axes
                    .entry(other)
                    .or_insert(start + xy(radii[from] - radii[1 - from], rise));
                self.ropes
                    .push([start + xy(radii[from], 0.0), end + xy(radii[1 - from], 0.0)]);
            } else {
                let end = *self
                    .axes
                    .entry(other)
                    .or_insert(start + xy(radii[0].abs() + radii[1].abs() + 0.8 * span, 0.0));
                let turn = libm::acos(
                    ((radii[from] - radii[1 - from]) * radii[from].signum() / (end - start).norm())
                        .clamp(-1.0, 1.0),
                );
                let normals = [turn, -turn].map(|turn| {
                    direction(crate::numeric::plane::angle(end - start) + turn)
                        * radii[from].signum()
                });
                self.ropes.extend(
                    normals.map(|normal| {
                        [start + normal * radii[from], end + normal * radii[1 - from]]
                    }),
                );
            }
            for side in (0..2).filter(|&side| radii[side] != 0.0) {
                let size = if is_mesh {
                    format!("z = {}", tie.sizes[side])
                } else {
                    format!("r = {} mm", millimetres(radii[side].abs()))
                };
                let is_drawn = |wheel: &(usize, f64, String)| {
                    wheel.0 == tie.bodies[side] && (wheel.1 / radii[side].abs() - 1.0).abs() < 1e-6
                };
                if !self.wheels.iter().any(is_drawn) {
                    self.wheels
                        .push((tie.bodies[side], radii[side].abs(), size));
                }
            }
        }
    }

    fn draw(&self, gears: &Gears, bodies: &[&Block]) -> Scene {
        let (mut scene, speeds) = (Scene::sketch(), &gears.solution.speeds);
        let corners = self.wheels.iter().flat_map(|(body, radius, _)| {
            [1.0, -1.0].map(|side| self.axes[body] + xy(side, side) * *radius)
        });
        let (low, high) = bounds(corners.chain(self.axes.values().copied()));
        let k = (105.0 / (high.x - low.x))
            .min(if self.ties.len() > 1 { 58.0 } else { 40.0 } / (high.y - low.y));
        let carrier = self.ties[0].0.carrier;
        self.ropes
            .iter()
            .for_each(|rope| scene.line(LINE.wide(0.5), rope.map(|end| end * k)));
        for (index, (body, radius, size)) in self.wheels.iter().enumerate() {
            let (center, radius, is_held) = (self.axes[body] * k, radius * k, speeds[*body] == 0.0);
            scene.circle(if is_held { LINE.wide(0.9) } else { LINE }, center, radius);
            let toward = direction(if index % 2 == 0 {
                -FRAC_PI_4
            } else {
                3.0 * FRAC_PI_4
            });
            scene.name(
                format!(
                    "{}, {size}{}",
                    bodies[*body].name,
                    if is_held { ", at rest" } else { "" }
                ),
                center + toward * radius,
                toward,
            );
            let is_largest = self
                .wheels
                .iter()
                .all(|other| other.0 != *body || other.1 * k <= radius);
            if is_largest && !is_held {
                let (reach, sweep) = (
                    if radius > 5.0 {
                        radius - 2.0
                    } else {
                        radius + 2.0
                    },
                    (6.0 / radius).min(0.9) * speeds[*body].signum(),
                );
                scene.turning_arrow(MOTION, center, reach, 3.7 - sweep, 3.7 + sweep);
            }
        }
        let slide = |scene: &mut Scene, body: usize, top: Vec2| {
            scene.rectangle(Pen::BODY, top - xy(4.0, 6.0), top + xy(4.0, 0.0));
            let travel = xy(
                0.0,
                if speeds[body] == 0.0 {
                    0.0
                } else {
                    3.5f64.copysign(speeds[body])
                },
            );
            scene.arrow(
                MOTION,
                top - xy(7.0, 3.0) - travel,
                top - xy(7.0, 3.0) + travel,
            );
            scene.name(&*bodies[body].name, top + xy(4.0, -3.0), xy(1.0, 0.0));
        };
        let bar = LINE.wide(1.1).coloured(Colour::GREY);
        match carrier {
            Some(carrier) if bodies[carrier].kind.name == "slide" => {
                let (axis, top) = (self.axes[&self.ties[0].0.bodies[1]] * k, low.y * k - 4.0);
                scene.line(bar, [axis, xy(axis.x, top)]);
                slide(&mut scene, carrier, xy(axis.x, top));
            }
            Some(carrier) => {
                let arms: Vec<Vec2> = self
                    .axes
                    .values()
                    .map(|axis| axis * k)
                    .filter(|axis| *axis != Vec2::zeros())
                    .collect();
                arms.iter()
                    .for_each(|&arm| scene.line(bar, [Vec2::zeros(), arm]));
                let at = arms.first().map_or(Vec2::zeros(), |arm| arm * 0.7);
                if speeds[carrier] != 0.0 {
                    scene.arrow(
                        MOTION,
                        at,
                        at + crate::numeric::plane::left(at)
                            .try_normalize(0.0)
                            .unwrap_or_default()
                            * 6.0f64.copysign(speeds[carrier]),
                    );
                }
                scene.name(
                    format!("{} (carrier)", bodies[carrier].name),
                    at,
                    xy(1.0, 0.0),
                );
            }
            None => {}
        }
        for (&body, axis) in &self.axes {
            if bodies[body].kind.name == "slide" {
                slide(&mut scene, body, axis * k)
            } else {
                scene.pin(axis * k)
            }
        }
        scene
    }
}
