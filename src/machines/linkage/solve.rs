//! A solved linkage. Each curve is sampled when it is first asked for.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::forces::Equilibrium;
use super::groups::Method;
use super::mechanism::State;
use super::motion::{Kinematics, WINDOW, across_window};
use super::read::{Parts, position};
use crate::diagnostic::{Diagnostic, Fallible, quoted};
use crate::drawing::degrees;
use crate::eval::{Block, BlockId, Context, Omission, Provenance, Reading, Solved};
use crate::machines::{cycle, pace};
use crate::numeric::plane::angle;
use crate::numeric::{Curve, Sampler, spaced};
use crate::report::Section;

pub struct Linkage {
    pub kinematics: Kinematics,
    /// After which both the motion and the loads repeat.
    pub period: f64,
    /// The reduced inertia and the load torque, which a flywheel needs together.
    reduced: OnceLock<[Curve; 2]>,
    readings: Mutex<BTreeMap<(BlockId, String), Reading>>,
}

pub fn solve(block: &Block, context: &mut Context) -> Fallible<Box<dyn Solved>> {
    let parts = Parts::of(block);
    let kinematics = match Kinematics::new(parts.mechanism()?) {
        Ok(kinematics) => kinematics,
        Err(fault) => Err(parts.explain(&fault, &parts.mechanism()?))?,
    };
    let names = |group: usize| quoted(parts.members(&kinematics.groups[group]), "and");
    if let Some(&(angle, group)) = kinematics.near_misses.first() {
        let message = format!(
            "{} come within a degree of a dead position at a crank angle of {}",
            names(group),
            degrees(angle)
        );
        let hint = "forces and accelerations are extreme there; if a parallelogram is meant, make its opposite sides exactly equal";
        context
            .warnings
            .push(Diagnostic::warning(block.span, message).hint(hint));
    }
    if let Some(&(angle, group)) = kinematics
        .change_points
        .first()
        .filter(|_| kinematics.period > TAU)
    {
        let message = format!(
            "{} pass into their other assembly at a crank angle of {}, so the motion repeats only after {}",
            names(group),
            degrees(angle),
            degrees(kinematics.period)
        );
        let hint = "the links lie in one line there; to keep the assembly, change a length so that they never do";
        context
            .warnings
            .push(Diagnostic::warning(block.span, message).hint(hint));
    }
    context
        .warnings
        .extend(pace::at_other_speeds(block.input("speed")));
    let period = cycle(block, kinematics.period, kinematics.mechanism.loads())?;
    Ok(Box::new(Linkage {
        kinematics,
        period,
        reduced: OnceLock::new(),
        readings: Mutex::default(),
    }))
}

impl Linkage {
    /// Samples functions of the state. Values far below their `sizes` are rounding noise.
    fn fit<const N: usize>(
        &self,
        sampler: Sampler,
        sizes: [f64; N],
        mut f: impl FnMut(f64, &State) -> [f64; N],
    ) -> [Curve; N] {
        let mut state = self.kinematics.mechanism.blank();
        let curves = sampler.fit_all(sizes.map(|size| 0.01 * size), |angle| {
            self.kinematics.place(angle, &mut state);
            f(angle, &state)
        });
        std::array::from_fn(|i| curves[i].clone().levelled(1e-8 * sizes[i]))
    }

    /// A position or one of its derivatives. A stroke is often required to be exactly what the dimensions give.
    fn motion(&self, order: usize, size: f64, f: impl Fn(&State) -> f64) -> Curve {
        let sampler = Sampler::smooth(self.kinematics.period);
        let [curve] = self.fit(
            if order == 0 {
                sampler.precise()
            } else {
                sampler
            },
            [size],
            |_, state| [f(state)],
        );
        curve
    }

    fn loaded(&self) -> Sampler {
        Sampler::smooth(self.period).reading(self.kinematics.mechanism.loads())
    }

    fn crank_length(&self) -> f64 {
        self.kinematics.mechanism.links[0].nodes[1].1.x
    }

    /// The rough size of the forces in it.
    fn force_size(&self) -> f64 {
        let (mechanism, radius) = (&self.kinematics.mechanism, self.crank_length());
        let links = mechanism
            .links
            .iter()
            .map(|link| link.mass + link.inertia / link.nodes[1].1.norm_squared());
        let mass: f64 = links
            .chain(mechanism.sliders.iter().map(|slider| slider.mass))
            .sum();
        let forces: f64 = mechanism
            .forces
            .iter()
            .flat_map(|(_, components)| components)
            .map(Curve::scale)
            .sum();
        let torques: f64 = mechanism
            .torques
            .iter()
            .map(|(_, torque)| torque.scale())
            .sum();
        mass * (radius * mechanism.omega * mechanism.omega + mechanism.gravity.norm())
            + forces
            + torques / mechanism.size()
    }

    fn machine_output(&self, name: &str) -> Option<Reading> {
        let (mechanism, force) = (&self.kinematics.mechanism, self.force_size());
        let torque = force * self.crank_length();
        let reduced = || {
            self.reduced.get_or_init(|| {
                self.fit(self.loaded(), [0.0, torque], |angle, state| {
                    let sum = mechanism.reduced(angle, state);
                    [sum.inertia, sum.load_torque]
                })
            })
        };
        Some(match name {
            "reduced_inertia" => Reading::Curve(reduced()[0].clone().never_negative()),
            "load_torque" => (&reduced()[1]).into(),
            "drive_torque" => (&self.fit(self.loaded(), [torque], |angle, state| {
                [mechanism.reduced(angle, state).drive_torque]
            })[0])
                .into(),
            "shaking_force" => Reading::Curve(
                self.motion(2, force, |state| {
                    mechanism.reduced(0.0, state).shaking_force.norm()
                })
                .never_negative(),
            ),
            "min_transmission_angle" => {
                let acute = self
                    .transmission_angles()
                    .into_iter()
                    .map(|(_, curve)| curve.min().min(PI - curve.max()));
                let least = acute
                    .reduce(f64::min)
                    .map(|least| if least < 1e-6 { 0.0 } else { least });
                least
                    .ok_or_else(|| {
                        Reading::Absent("it has no two-link group with a pin in the middle".into())
                    })
                    .into()
            }
            _ => return None,
        })
    }

    /// For each group that has one.
    pub fn transmission_angles(&self) -> Vec<(usize, Curve)> {
        let (mechanism, start) = (&self.kinematics.mechanism, self.kinematics.state(0.0));
        let dyads = self
            .kinematics
            .groups
            .iter()
            .enumerate()
            .filter_map(|(index, group)| {
                if let Method::Dyad(dyad) = group.method {
                    Some((index, dyad))
                } else {
                    None
                }
            });
        let angled = dyads.filter(|(_, dyad)| dyad.transmission_angle(mechanism, &start).is_some());
        angled
            .map(|(index, dyad)| {
                (
                    index,
                    self.motion(1, 1.0, |state| {
                        dyad.transmission_angle(mechanism, state).unwrap_or(0.0)
                    }),
                )
            })
            .collect()
    }

    /// A force in a joint, unless it grows without bound toward a change point.
    fn force(&self, read: impl Fn(&Equilibrium) -> f64) -> Reading {
        let (kinematics, size) = (&self.kinematics, self.force_size());
        let (mut state, mut forces) = (
            kinematics.mechanism.blank(),
            Equilibrium::new(&kinematics.mechanism, &kinematics.groups),
        );
        let mut at = |angle: f64| {
            kinematics.place(angle, &mut state);
            forces.solve(angle, &state);
            read(&forces)
        };
        let turns = spaced(
            0.0,
            self.period,
            (self.period / kinematics.period).round() as usize,
        )
        .rev()
        .skip(1);
        for center in turns.flat_map(|turn| {
            kinematics
                .change_points
                .iter()
                .map(move |(at, _)| at + turn)
        }) {
            if [1.0, -1.0].into_iter().any(|side| {
                at(center + side * WINDOW / 64.0)
                    > 4.0 * at(center + side * WINDOW / 8.0) + 1e-4 * size
            }) {
                return Reading::Absent(
                    format!(
                        "with rigid links it grows without bound at the change point at {}",
                        degrees(center)
                    )
                    .into(),
                );
            }
        }
        let curve = self
            .loaded()
            .fit(0.01 * size, |angle| match kinematics.window(angle) {
                // The square is smooth where the magnitude has a kink.
                Some((center, offset)) => across_window(offset)
                    .into_iter()
                    .map(|(node, weight)| weight * libm::pow(at(center + node), 2.0))
                    .sum::<f64>()
                    .max(0.0)
                    .sqrt(),
                None => at(angle),
            });
        Reading::Curve(curve.levelled(1e-8 * size).never_negative())
    }

    /// Goes on from its value at crank angle 0, so a link that turns right round jumps only where the period ends.
    fn link_angle(&self, link: usize) -> Curve {
        let (period, steps) = (
            self.kinematics.period,
            (self.kinematics.period / TAU * 720.0) as usize,
        );
        let nearest = |reference: f64, state: &State| {
            reference + libm::remainder(angle(state.links[link].axis) - reference, TAU)
        };
        let track = |reference: &mut f64, at: f64| {
            *reference = nearest(*reference, &self.kinematics.state(at));
            Some(*reference)
        };
        let references: Vec<f64> = spaced(0.0, period, steps).scan(1e-9, track).collect();
        let sampler = Sampler::smooth(period)
            .precise()
            .breaks(((references[steps] - references[0]).abs() > 1.0).then_some(0.0));
        let [curve] = self.fit(sampler, [1.0], |at, state| {
            [nearest(
                references[(at / period * steps as f64) as usize],
                state,
            )]
        });
        curve
    }

    fn read(&self, block: &Block, part: &Block, name: &str) -> Option<Reading> {
        let (parts, mechanism) = (Parts::of(block), &self.kinematics.mechanism);
        let rates = [1.0, mechanism.omega, mechanism.omega * mechanism.omega];
        let curve = |order: usize, size: f64, f: &dyn Fn(&State) -> f64| {
            self.motion(order, size * rates[order], |state| f(state) * rates[order])
        };
        let radius = self.crank_length();
        if let Some(node) = position(&parts.nodes, part) {
            let vector = |order: usize, state: &State| {
                [
                    state.nodes[node].p,
                    state.nodes[node].v,
                    state.nodes[node].a,
                ][order]
            };
            return Some(
                match (
                    name,
                    ["x", "y", "vx", "vy", "ax", "ay"]
                        .iter()
                        .position(|&known| known == name),
                ) {
                    (_, Some(index)) => Reading::Curve(curve(index / 2, radius, &|state| {
                        vector(index / 2, state)[index % 2]
                    })),
                    ("speed", _) => Reading::Curve(
                        curve(1, radius, &|state| vector(1, state).norm()).never_negative(),
                    ),
                    ("acceleration", _) => Reading::Curve(
                        curve(2, radius, &|state| vector(2, state).norm()).never_negative(),
                    ),
                    _ => self.force(|forces| forces.reaction(node)),
                },
            );
        }
        if let Some(link) = position(&parts.links, part) {
            return Some(Reading::Curve(match name {
                "angle" => self.link_angle(link),
                "angular_speed" => curve(1, 1.0, &|state| state.links[link].w),
                _ => curve(2, 1.0, &|state| state.links[link].e),
            }));
        }
        let Some(index) = position(&parts.sliders, part) else {
            return self.machine_output(name);
        };
        let slider = &mechanism.sliders[index];
        Some(
            match ["position", "velocity", "acceleration"]
                .iter()
                .position(|&known| known == name)
            {
                Some(order) => Reading::Curve(curve(order, radius, &|state| {
                    state.guide(slider).along(&state.nodes[slider.node])[order]
                })),
                None => self.force(|forces| forces.normals[index].abs()),
            },
        )
    }
}

impl Solved for Linkage {
    fn output(&self, block: &Block, part: &Block, name: &str) -> Option<Reading> {
        let (key, readings) = ((part.id, name.to_owned()), || {
            self.readings.lock().unwrap_or_else(PoisonError::into_inner)
        });
        if let Some(reading) = readings().get(&key) {
            return Some(reading.clone());
        }
        self.read(block, part, name)
            .inspect(|reading| _ = readings().insert(key, reading.clone()))
    }

    fn provenance(&self, block: &Block, _: &Block, name: &str) -> Provenance {
        let mechanism = &self.kinematics.mechanism;
        let has_inertia = mechanism.links[1..]
            .iter()
            .any(|link| link.mass > 0.0 || link.inertia > 0.0)
            || mechanism.sliders.iter().any(|slider| slider.mass > 0.0);
        let is_binding = match name {
            "x" | "y" | "angle" | "position" | "reduced_inertia" | "load_torque" => false,
            "drive_torque" => has_inertia,
            "reaction" | "shaking_force" => has_inertia || mechanism.links[0].mass > 0.0,
            _ => true,
        };
        let omission = match name {
            "load_torque" if has_inertia => Some(Omission::Inertia),
            "reaction" | "shaking_force" => Some(Omission::Direction),
            _ => None,
        };
        Provenance::at(block.input("speed"), is_binding).omitting(omission)
    }

    fn doubts(&self, block: &Block) -> Vec<Diagnostic> {
        super::assumptions::point_masses(&self.kinematics, &Parts::of(block))
    }

    fn sketch(&self, block: &Block, section: &mut Section) {
        let angle = super::drawing::clearest_angle(&self.kinematics);
        let caption = format!(
            "The mechanism “{}” at a crank angle of {}, to scale",
            block.name,
            degrees(angle)
        );
        section.figure(
            caption,
            super::drawing::mechanism(&self.kinematics, &Parts::of(block), angle),
        );
    }

    fn report(&self, block: &Block, section: &mut Section) {
        super::report::write(self, &Parts::of(block), section);
    }
}
