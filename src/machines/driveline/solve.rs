//! A solved driveline.

use std::sync::OnceLock;

use super::excitation::Excitation;
use super::read;
use super::response::Response;
use super::system::{Disc, System};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::{Block, Context, Reading, Solved};
use crate::numeric::roots::Sample;
use crate::report::Section;
use crate::units::measure::{NUMBER, SPEED};

/// A speed in the range at which an order meets a mode.
#[derive(Debug, Clone, Copy)]
pub struct Critical {
    pub mode: usize,
    /// Its place among all orders, and its value.
    pub order: (usize, f64),
    pub speed: f64,
    /// The work of its torques on the mode. It is 0 if they cancel.
    pub torque: f64,
}

pub struct Driveline {
    pub discs: Vec<Disc>,
    pub system: System,
    pub excitation: Excitation,
    pub range: Option<[f64; 2]>,
    /// Those that are excited, by rising speed.
    pub criticals: Vec<Critical>,
    /// Why the response has no bound, if it has none.
    pub runaway: Option<String>,
    peaks: OnceLock<Vec<Sample>>,
}

pub fn solve(block: &Block, context: &mut Context) -> Fallible<Box<dyn Solved>> {
    let (discs, shafts) = read::parts(block)?;
    context.warnings.extend(
        block
            .all("shaft")
            .filter_map(|shaft| read::stray_ratio(block, shaft)),
    );
    let system = System::new(&discs, shafts, block.number("damping_ratio")).ok_or_else(|| {
        Diagnostic::error(
            block.span,
            format!(
                "the natural frequencies of `{}` lie too far apart to compute",
                block.name
            ),
        )
        .hint("check the units, and join discs that an all but rigid shaft connects into one")
    })?;
    let (excitation, range) = (
        read::excitation(block, block.number("max_order"), &mut context.warnings),
        <[f64; 2]>::try_from(block.numbers("speed_range")).ok(),
    );
    let mut criticals = Vec::new();
    for (mode, (index, order)) in system.elastic().flat_map(|mode| {
        excitation
            .orders()
            .enumerate()
            .map(move |order| (mode, order))
    }) {
        let speed = system.frequencies[mode] / order.order;
        if range
            .is_some_and(|[low, high]| (low * (1.0 - 1e-9)..=high * (1.0 + 1e-9)).contains(&speed))
        {
            criticals.push(Critical {
                mode,
                order: (index, order.order),
                speed,
                torque: system.modal_torque(mode, &order.torques(speed)),
            });
        }
    }
    criticals.retain(|critical| critical.torque > 0.0);
    criticals.sort_by(|a, b| a.speed.total_cmp(&b.speed));
    let is_undamped = |critical: &&Critical| {
        system.damping[(critical.mode, critical.mode)] < 1e-8 * system.frequencies[critical.mode]
    };
    let runaway = criticals.iter().find(is_undamped).map(
        |Critical {
             mode, order, speed, ..
         }| {
            format!(
                "order {} excites the undamped mode {} at {}, so the torque has no bound",
                NUMBER.of(order.1),
                mode + 1 - system.elastic().start,
                SPEED.of(*speed)
            )
        },
    );
    let warn = |reason: &String| {
        Diagnostic::warning(block.span, format!("in `{}`, {reason}", block.name))
            .hint("give a `damping_ratio`, or `damping` on a part that moves in this mode")
    };
    context.warnings.extend(runaway.iter().map(warn));
    context.warnings.extend(
        range
            .into_iter()
            .flat_map(|range| super::assumptions::of_excitations(block, range)),
    );
    context
        .warnings
        .extend(super::assumptions::torn_crankshaft(block));
    let driveline = Driveline {
        discs,
        system,
        excitation,
        range,
        criticals,
        runaway,
        peaks: OnceLock::new(),
    };
    context.warnings.extend(driveline.heavy_shaft(block));
    Ok(Box::new(driveline))
}

impl Driveline {
    /// A shaft's stiffness at its own speed.
    pub fn own_stiffness(&self, shaft: &Block) -> f64 {
        let reduced = self.system.shafts[shaft.index].stiffness;
        shaft
            .optional("stiffness")
            .unwrap_or(reduced / (read::ratio(shaft) * read::ratio(shaft)))
    }

    /// A shaft's worst speed, and its torque there at its own speed.
    pub fn peak(&self, block: &Block, shaft: &Block) -> Result<Sample, Reading> {
        let range = self.range.ok_or_else(|| block.lacks("speed_range"))?;
        if let Some(reason) = &self.runaway {
            return Err(Reading::Needs(format!("damping: {reason}").into()));
        }
        if !block
            .all("disc")
            .any(|disc| disc.has("excitation") || disc.has("throw"))
        {
            return Err(Reading::Needs("`excitation` or `throw` on a disc".into()));
        }
        let Sample { x, y } = self
            .peaks
            .get_or_init(|| Response::new(&self.system, &self.excitation).peaks(range))
            [shaft.index];
        Ok(Sample {
            x,
            y: y / read::ratio(shaft),
        })
    }
}

impl Solved for Driveline {
    fn output(&self, block: &Block, part: &Block, name: &str) -> Option<Reading> {
        let system = &self.system;
        Some(match name {
            "frequencies" => Reading::List(system.frequencies[system.elastic()].into()),
            "critical_speeds" if self.range.is_none() => block.lacks("speed_range"),
            "critical_speeds" => Reading::List(
                self.criticals
                    .iter()
                    .map(|critical| critical.speed)
                    .collect(),
            ),
            "mode_shape" => Reading::List(
                system
                    .elastic()
                    .map(|mode| system.shape(mode)[part.index])
                    .collect(),
            ),
            "stiffness" => self.own_stiffness(part).into(),
            "max_torque" => self.peak(block, part).map(|peak| peak.y).into(),
            "max_stress" => read::section_modulus(part)
                .ok_or_else(|| part.lacks("section_modulus"))
                .and_then(|modulus| Ok(self.peak(block, part)?.y / modulus))
                .into(),
            "worst_speed" => self.peak(block, part).map(|peak| peak.x).into(),
            _ => return None,
        })
    }

    fn doubts(&self, block: &Block) -> Vec<Diagnostic> {
        self.overloads(block)
            .into_iter()
            .chain(self.dropped_resonance(block))
            .collect()
    }

    fn sketch(&self, block: &Block, section: &mut Section) {
        section.figure(
            format!(
                "The driveline “{}”; the size of a disc follows its reduced inertia",
                block.name
            ),
            super::drawing::schematic(self, block),
        );
    }

    fn report(&self, block: &Block, section: &mut Section) {
        super::report::write(self, block, section);
    }
}
