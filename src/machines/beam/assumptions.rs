//! Checks what a beam assumes: it is elastic, slender, light, bent only a little, and loaded slowly.

use super::read;
use super::solve::{Beam, Effect};
use super::statics::{Action, Plane};
use crate::diagnostic::{Diagnostic, listed};
use crate::eval::Block;
use crate::machines::material::Material;
use crate::numeric::{GAUSS, peak, polynomial, spaced};
use crate::units::measure::{ANGLE, FORCE, FREQUENCY, LENGTH, NUMBER, STIFFNESS, TORQUE};

/// The share from which an effect that is left out matters.
const NOTICEABLE: f64 = 0.2;
/// At this slope, in radians, the curvature is out by 6 %.
const STEEPEST: f64 = 0.2;
const GRAVITY: f64 = 9.80665;
/// Young's modulus over the shear modulus of a metal, and over the share of a solid section that carries the shear.
const SHEAR_COMPLIANCE: f64 = 2.6 / 0.85;
/// The harmonics of a load that are compared with the first natural frequency.
const HARMONICS: usize = 24;

impl Beam {
    pub fn warnings(&self, block: &Block) -> Vec<Diagnostic> {
        let hint = "the beam is taken to stay elastic; make it stronger";
        let overload = self.largest(block, Effect::Stress).ok().and_then(|worst| {
            Material::named_by(block.input("material")).overload(worst.value, block, hint)
        });
        [
            overload,
            self.steep(block),
            self.stubby(block),
            self.heavy(block),
            self.shaken(block),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    fn steep(&self, block: &Block) -> Option<Diagnostic> {
        let worst = self.largest(block, Effect::Deflection).ok()?;
        let fields = self.fields(worst.angle);
        let slope = peak(
            self.places()
                .map(|(place, _)| self.resultant(Effect::Slope, &fields, place)),
        );
        (slope > STEEPEST).then(|| {
            let message = format!(
                "`{}` bends to a slope of {}, but its method holds only for small deflections",
                block.name,
                ANGLE.of(slope)
            );
            Diagnostic::warning(block.span, message)
                .hint("check the units of its loads and its section, or make it stiffer")
        })
    }

    /// Compares the work of the shear forces with that of the moments.
    fn stubby(&self, block: &Block) -> Option<Diagnostic> {
        let worst = self
            .largest(block, Effect::Deflection)
            .ok()
            .filter(|worst| worst.value > 0.0)?;
        let fields = self.fields(worst.angle);
        let (mut bending, mut shear) = (0.0, 0.0);
        for (place, width) in self.places() {
            let section = self.section_of(place.0)?;
            let moments = self.components(Effect::Moment, &fields, place);
            let second_moments = section.second_moments.as_ref().ok()?;
            bending += width
                * (0..2)
                    .map(|side| moments[side] * moments[side] / second_moments[side])
                    .sum::<f64>();
            shear += width
                * SHEAR_COMPLIANCE
                * libm::pow(self.resultant(Effect::Shear, &fields, place), 2.0)
                / section.area?;
        }
        (shear > NOTICEABLE * bending).then(|| {
            let message = format!(
                "`{}` is so short that shear, which is left out, adds about {:.0} % to its deflection",
                block.name,
                100.0 * shear / bending
            );
            Diagnostic::warning(block.span, message)
                .hint("allow for that in its deflection and its frequencies; if only its stresses matter, give it no `youngs_modulus`")
        })
    }

    /// The weights for which no load stands, each with how to give it. A load of 0 says that the beam stands upright.
    fn lost_weights(&self, block: &Block) -> Vec<(Action, f64, String)> {
        let loads = read::loads(block);
        let has_load = |fits: &dyn Fn(Action, f64) -> bool| {
            loads.iter().any(|load| {
                load.size
                    .as_constant()
                    .is_some_and(|size| fits(load.action, size.abs()))
            })
        };
        let mut weights = Vec::new();

        // A spread load may hold the beam's own weight among others.
        for (section, mass) in self
            .sections
            .iter()
            .zip(self.masses_per_length(block).unwrap_or_default())
        {
            let weight = GRAVITY * mass;
            let covers = |action: Action| matches!(action, Action::Spread(from, to) if from < section.to && to > section.from);
            if !has_load(&|action, size| covers(action) && (size == 0.0 || size > 0.5 * weight)) {
                let place = format!(
                    "{} from {} to {}",
                    STIFFNESS.of(weight),
                    LENGTH.of(section.from),
                    LENGTH.of(section.to)
                );
                weights.push((Action::Spread(section.from, section.to), weight, place));
            }
        }

        // A gear or a pulley has its working force at the same place, so the weight must be a load of its own.
        for point in block
            .all("point")
            .filter(|point| point.number("mass") > 0.0)
        {
            let (place, weight) = (point.number("at"), GRAVITY * point.number("mass"));
            let is_there =
                |action: Action| matches!(action, Action::Force(at) if (at - place).abs() < 1e-9);
            if !has_load(&|action, size| {
                is_there(action) && (size == 0.0 || (size / weight - 1.0).abs() < 0.1)
            }) {
                weights.push((
                    Action::Force(place),
                    weight,
                    format!("{} at {}", FORCE.of(weight), LENGTH.of(place)),
                ));
            }
        }
        weights
    }

    fn heavy(&self, block: &Block) -> Option<Diagnostic> {
        let largest = self
            .largest(block, Effect::Moment)
            .ok()
            .filter(|worst| worst.value > 0.0)?
            .value;
        let (weights, places): (Vec<_>, Vec<_>) = self
            .lost_weights(block)
            .into_iter()
            .map(|(action, weight, place)| ((action, weight), place))
            .unzip();

        let plane = Plane::new(self.stations.clone(), &self.supports, |x| {
            self.second_moment(0, x)
        });
        let fields = plane.respond(&weights).fields;
        let moment = peak(
            fields
                .iter()
                .zip(self.stations.windows(2))
                .flat_map(|(field, ends)| {
                    spaced(0.0, ends[1] - ends[0], 8).map(|x| polynomial::value(&field.moment, x))
                }),
        );
        (moment > NOTICEABLE * largest).then(|| {
            let message = format!(
                "the weight of `{}` and of what it carries is left out, but bends it with {}, beside {} from its loads",
                block.name,
                TORQUE.of(moment),
                TORQUE.of(largest)
            );
            let hint = format!(
                "give each as a `load` of its own: {}; if the beam stands upright, give them as 0",
                listed(places, "and")
            );
            Diagnostic::warning(block.span, message).hint(hint)
        })
    }

    /// Only a load that comes from a machine says how fast it varies.
    fn shaken(&self, block: &Block) -> Option<Diagnostic> {
        let fields = block
            .all("load")
            .flat_map(|load| read::COMPONENTS.map(|field| (load, field)));
        fields.into_iter().find_map(|(load, field)| {
            let signal = load.signal(field)?;
            let pace = signal.provenance.paces().first()?;
            let natural = *self.frequencies(block).as_ref().ok()?.first()?;
            // A damping ratio of 0.02 bounds the magnification.
            let excess = |order: f64| {
                let square = libm::pow(order * pace.speed / natural, 2.0);
                square / (1.0 - square).abs().max(0.04)
            };
            let added = signal.curve.harmonics(HARMONICS).into_iter().map(|term| (term.order, term.amplitude() * excess(term.order)));
            let (order, added) = added.max_by(|a, b| a.1.total_cmp(&b.1))?;
            (added > NOTICEABLE * signal.curve.peak()).then(|| {
                let message = format!(
                    "this load does not vary slowly: its order {} from `{}` has {}, and `{}` has a natural frequency of {}",
                    NUMBER.of(order),
                    pace.machine,
                    FREQUENCY.of(order * pace.speed),
                    block.name,
                    FREQUENCY.of(natural)
                );
                Diagnostic::warning(load.span_of(field), message).hint("make the beam stiffer, or find the magnified load with an `oscillator`")
            })
        })
    }

    /// Gauss's points along the beam, each with the length that it stands for.
    fn places(&self) -> impl Iterator<Item = ((usize, f64), f64)> {
        self.stations
            .windows(2)
            .enumerate()
            .flat_map(|(index, ends)| {
                let width = ends[1] - ends[0];
                GAUSS.map(|(node, weight)| ((index, node * width), weight * width))
            })
    }
}
