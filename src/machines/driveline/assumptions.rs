//! Checks what a driveline assumes: shafts without inertia, and no order above the highest that matters.

use std::f64::consts::PI;

use super::read;
use super::solve::Driveline;
use crate::diagnostic::Diagnostic;
use crate::eval::{Block, Omission};
use crate::machines::material::Material;
use crate::machines::{pace, tube};
use crate::units::measure::{FREQUENCY, INERTIA, NUMBER, SPEED, TORQUE, TORSIONAL_STIFFNESS};

/// The speed of a shear wave in steel, aluminium and titanium alike, in m/s. It stands in for a density that is not given.
const SHEAR_WAVE: f64 = 3200.0;
/// The share by which a frequency may be too high. That is about the width of a resonance.
const FREQUENCY_ERROR: f64 = 0.02;
/// Modes up to this multiple of the highest excitation take part in the response.
const REACH: f64 = 1.25;
/// Orders are looked at up to this multiple of `max_order`.
const FURTHER_ORDERS: f64 = 4.0;
/// The share of a shaft's peak torque from which a resonance that is left out matters.
const NOTICEABLE: f64 = 0.5;

/// Warnings for excitations that do not hold over the range, or that count something twice or not at all.
pub fn of_excitations(block: &Block, [low, high]: [f64; 2]) -> Vec<Diagnostic> {
    let hint = "for an engine, give the disc its `throw`, which follows the speed; otherwise narrow `speed_range` to that speed";
    let mut warnings = Vec::new();
    for disc in block.all("disc") {
        let speeds = low * read::ratio(disc)..=high * read::ratio(disc);
        let first = doubled_engine(disc)
            .or_else(|| pace::outside(disc, speeds, hint).pop())
            .or_else(|| lost_inertia(disc));
        warnings.extend(first);
    }
    warnings
}

fn doubled_engine(disc: &Block) -> Option<Diagnostic> {
    let engine = &disc.references("throw").next()?.owner.as_ref()?.block.name;
    disc.signal("excitation")?
        .provenance
        .paces()
        .iter()
        .find(|pace| pace.machine == *engine)?;
    let message = format!(
        "`{}` has the torque of `{engine}` from its `throw`, and again from this",
        disc.name
    );
    Some(Diagnostic::warning(disc.span_of("excitation"), message).hint("remove `excitation`"))
}

fn lost_inertia(disc: &Block) -> Option<Diagnostic> {
    let excitation = disc.signal("excitation")?;
    let machine = excitation.provenance.omitted_by(Omission::Inertia)?;
    let message = format!(
        "this leaves out the inertia forces of `{machine}`, which excite the driveline too"
    );
    let hint = "for an engine, give the disc its `throw`; otherwise take the negative `drive_torque`, at one speed at a time";
    Some(Diagnostic::warning(disc.span_of("excitation"), message).hint(hint))
}

/// A warning if the throws of one crankshaft turn at different speeds.
pub fn torn_crankshaft(block: &Block) -> Option<Diagnostic> {
    let throws = || {
        block
            .all("disc")
            .filter_map(|disc| Some((disc, read::throw(disc)?.0)))
    };
    throws().find_map(|(disc, engine)| {
        let (first, _) = throws().find(|(_, other)| std::ptr::eq(*other, engine))?;
        (read::ratio(first) != read::ratio(disc)).then(|| {
            let message = format!(
                "`{}` and `{}` are throws of one crankshaft, but turn at different speeds",
                first.name, disc.name
            );
            Diagnostic::warning(disc.span, message).hint("give both the same `speed_ratio`")
        })
    })
}

/// The inertia of a shaft at its own speed, if its dimensions are given.
fn own_inertia(shaft: &Block) -> Option<f64> {
    let material = Material::named_by(shaft.input("material"));
    let density = material.get("density").or(material
        .get("shear_modulus")
        .map(|modulus| modulus / (SHEAR_WAVE * SHEAR_WAVE)));
    Some(
        density.ok()?
            * 2.0
            * tube::SECOND_MOMENT.of(read::ring(shaft)?)
            * shaft.optional("length")?,
    )
}

impl Driveline {
    /// The highest frequency that is excited in the range, if any is.
    fn highest_excitation(&self) -> Option<f64> {
        Some(
            self.range?[1]
                * self
                    .excitation
                    .orders()
                    .map(|order| order.order)
                    .reduce(f64::max)?,
        )
    }

    /// A warning for the shaft whose inertia lowers a frequency most, if the shafts together lower it noticeably.
    pub fn heavy_shaft(&self, block: &Block) -> Option<Diagnostic> {
        let system = &self.system;
        let shafts: Vec<(&Block, f64)> = block
            .all("shaft")
            .filter_map(|shaft| Some((shaft, own_inertia(shaft)?)))
            .collect();
        let matters = |&mode: &usize| {
            mode == system.elastic().start
                || self
                    .highest_excitation()
                    .is_none_or(|highest| system.frequencies[mode] <= REACH * highest)
        };
        let amplitudes = |shaft: &Block, mode: usize| {
            let ends = system.shafts[shaft.index];
            (
                system.modes[(ends.from, mode)],
                ends.to.map_or(0.0, |to| system.modes[(to, mode)]),
            )
        };

        for mode in system.elastic().filter(matters) {
            // Rayleigh's quotient, with a twist that runs evenly along each shaft. The discs have a modal inertia of 1.
            let added = |&(shaft, inertia): &(&Block, f64)| {
                let (a, b) = amplitudes(shaft, mode);
                inertia * libm::pow(read::ratio(shaft), 2.0) * (a * a + a * b + b * b) / 3.0
            };
            let lowered =
                system.frequencies[mode] / (1.0 + shafts.iter().map(added).sum::<f64>()).sqrt();
            if lowered >= (1.0 - FREQUENCY_ERROR) * system.frequencies[mode] {
                continue;
            }

            let &(shaft, inertia) = shafts.iter().max_by(|a, b| added(a).total_cmp(&added(b)))?;
            let (a, b) = amplitudes(shaft, mode);
            let message = format!(
                "the inertia of `{}`, about {}, is left out; with that of the shafts, mode {} falls from {} to about {}",
                shaft.name,
                INERTIA.of(inertia),
                mode + 1 - system.elastic().start,
                FREQUENCY.of(system.frequencies[mode]),
                FREQUENCY.of(lowered)
            );
            let hint = format!(
                "add {} to each disc at its ends, and give it a `stiffness` of {} in place of its `length`; split a long one with further discs",
                INERTIA.of(inertia * (a * a + a * b + b * b) / (3.0 * (a * a + b * b))),
                TORSIONAL_STIFFNESS.of(self.own_stiffness(shaft))
            );
            return Some(Diagnostic::warning(shaft.span, message).hint(hint));
        }

        // Between heavy discs a shaft has a mode of its own, in which half a wave fits its length.
        shafts.into_iter().find_map(|(shaft, inertia)| {
            let own = PI * (self.own_stiffness(shaft) / inertia).sqrt();
            (own <= self.highest_excitation()?).then(|| {
                let message = format!(
                    "`{}` has a mode of its own at about {}, which is excited but left out",
                    shaft.name,
                    FREQUENCY.of(own)
                );
                Diagnostic::warning(shaft.span, message)
                    .hint("split it with further discs that carry its inertia, and give each part its `stiffness`")
            })
        })
    }

    /// A warning for each shaft whose vibratory stress alone makes it yield, by von Mises.
    pub fn overloads(&self, block: &Block) -> Vec<Diagnostic> {
        let overload = |shaft: &Block| {
            let material = Material::named_by(shaft.input("material"));
            material.strength()?;
            let shear = self.peak(block, shaft).ok()?.y / read::section_modulus(shaft)?;
            material.overload(
                3f64.sqrt() * shear,
                shaft,
                "that is √3 times its shear stress; move the resonance, or add damping",
            )
        };
        block.all("shaft").filter_map(overload).collect()
    }

    /// A warning for the strongest resonance in the range whose order lies above `max_order`.
    pub fn dropped_resonance(&self, block: &Block) -> Option<Diagnostic> {
        let (system, [low, high]) = (&self.system, self.range?);
        let highest_kept = self
            .excitation
            .orders()
            .map(|order| order.order)
            .fold(0.0, f64::max);
        let slowest_disc = block
            .all("disc")
            .map(read::ratio)
            .fold(f64::INFINITY, f64::min);
        let needed = (system.frequencies[system.elastic()].last()? / (low * slowest_disc))
            .min(FURTHER_ORDERS * block.number("max_order"));
        if needed <= block.number("max_order") {
            return None;
        }

        let wider = read::excitation(block, needed, &mut Vec::new());
        let is_dropped = |order: f64| {
            order > highest_kept
                || self
                    .excitation
                    .orders()
                    .all(|kept| (kept.order / order - 1.0).abs() > 1e-9)
        };
        let mut worst: Option<(f64, Diagnostic)> = None;
        for order in wider.orders().filter(|order| is_dropped(order.order)) {
            for mode in system
                .elastic()
                .filter(|&mode| (low..=high).contains(&(system.frequencies[mode] / order.order)))
            {
                let speed = system.frequencies[mode] / order.order;
                let work = system.modal_torque(mode, &order.torques(speed));
                // At resonance the damping alone takes up the work.
                let amplitude = work
                    / (system.frequencies[mode] * system.damping[(mode, mode)])
                        .max(f64::MIN_POSITIVE);
                for (part, shaft) in block
                    .all("shaft")
                    .zip(&system.shafts)
                    .filter(|_| work > 0.0)
                {
                    let twist = system.modes[(shaft.from, mode)]
                        - shaft.to.map_or(0.0, |to| system.modes[(to, mode)]);
                    let torque = shaft.stiffness * twist.abs() * amplitude / read::ratio(part);
                    let share = torque / self.peak(block, part).ok()?.y;
                    if share > worst.as_ref().map_or(NOTICEABLE, |(known, _)| *known) {
                        let size = if torque < crate::limits::RESULT_MAGNITUDE {
                            format!("about {}", TORQUE.of(torque))
                        } else {
                            "no bound".into()
                        };
                        let message = format!(
                            "order {} is left out, but resonates at {} with {size} in `{}`",
                            NUMBER.of(order.order),
                            SPEED.of(speed),
                            part.name
                        );
                        worst = Some((
                            share,
                            Diagnostic::warning(block.span_of("max_order"), message)
                                .hint("raise `max_order`"),
                        ));
                    }
                }
            }
        }
        worst.map(|(_, warning)| warning)
    }
}
