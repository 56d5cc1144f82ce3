//! From a `driveline` block to its modes, its critical speeds and its peak torques.

use std::sync::OnceLock;

use super::declaration::{DiscBlock, DrivelineBlock, ShaftBlock};
use super::excitation::{Excitation, ROUNDING};
use super::forcing;
use super::response::{Peak, Response};
use super::system::{Parts, System};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::Reading;
use crate::numeric::{Formula, formula};
use crate::phrase::{Phrase, phrase};
use crate::units::measure::{NUMBER, SPEED};

pub const SHEAR_STRESS: Formula<2> = formula!(|torque, modulus| torque / modulus);

/// A mode whose damping is below this share of its frequency has none, but for rounding.
const UNDAMPED: f64 = 1e-8;

/// A speed in the range at which an order excites a mode.
#[derive(Debug, Clone, Copy)]
pub struct Critical {
    pub speed: f64,
    pub mode: usize,
    /// In cycles for each turn at the reference speed.
    pub order: f64,
    /// The place of that order among all those of the excitation.
    pub order_index: usize,
    /// How strongly the order excites the mode.
    pub modal_torque: f64,
}

pub struct Driveline {
    pub system: System,
    pub excitation: Excitation,
    /// By rising speed.
    pub criticals: Vec<Critical>,
    /// For each shaft, at the reference speed. They are slow to find, and not always read.
    peaks: OnceLock<Vec<Peak>>,
}

pub fn driveline(
    block: DrivelineBlock,
    parts: Parts,
    warnings: &mut Vec<Diagnostic>,
) -> Fallible<Driveline> {
    let Some(system) = System::new(parts, block.damping_ratio()) else {
        let message = phrase!(
            "the natural frequencies of `{name}` lie too far apart to compute",
            name = block.name
        );
        let hint = "check the units, and join discs that an all but rigid shaft connects into one";
        return Err(Diagnostic::error(block.span, message).hint(hint).into());
    };

    let excitation = forcing::excitation(block, block.max_order(), warnings);
    let criticals = match block.speed_range() {
        Some(range) => criticals(&system, &excitation, range),
        None => Vec::new(),
    };
    Ok(Driveline {
        system,
        excitation,
        criticals,
        peaks: OnceLock::new(),
    })
}

fn criticals(system: &System, excitation: &Excitation, [low, high]: [f64; 2]) -> Vec<Critical> {
    let range = low * (1.0 - ROUNDING)..=high * (1.0 + ROUNDING);
    let mut criticals = Vec::new();
    for mode in system.elastic_modes() {
        for (order_index, order) in excitation.orders().enumerate() {
            let speed = system.frequencies[mode] / order.per_turn;
            if range.contains(&speed) {
                criticals.push(Critical {
                    speed,
                    mode,
                    order: order.per_turn,
                    order_index,
                    modal_torque: system.modal_torque(mode, &order.torques(speed)),
                });
            }
        }
    }

    // An order whose torques cancel in a mode meets it, but does not excite it.
    criticals.retain(|critical| critical.modal_torque > 0.0);
    criticals.sort_by(|a, b| a.speed.total_cmp(&b.speed));
    criticals
}

impl Driveline {
    /// Why the response has no bound, if it has none.
    pub fn why_unbounded(&self) -> Option<Phrase> {
        let system = &self.system;
        let is_undamped =
            |mode: usize| system.modal_damping(mode) < UNDAMPED * system.frequencies[mode];
        let critical = self
            .criticals
            .iter()
            .find(|critical| is_undamped(critical.mode))?;

        Some(phrase!(
            "order {order} excites the undamped mode {mode} at {speed}, so the torque has no bound",
            order = NUMBER.of(critical.order),
            mode = system.mode_number(critical.mode),
            speed = SPEED.of(critical.speed),
        ))
    }

    pub fn critical_speeds(&self) -> Vec<f64> {
        self.criticals
            .iter()
            .map(|critical| critical.speed)
            .collect()
    }

    /// A disc's amplitude in each elastic mode.
    pub fn mode_shape(&self, disc: DiscBlock) -> Vec<f64> {
        let modes = self.system.elastic_modes();
        modes
            .map(|mode| self.system.shape(mode)[disc.index])
            .collect()
    }

    /// A shaft's stiffness at its own speed.
    pub fn own_stiffness(&self, shaft: ShaftBlock) -> f64 {
        let reduced = self.system.shafts[shaft.index].stiffness;
        shaft
            .stiffness()
            .unwrap_or(reduced / (shaft.ratio() * shaft.ratio()))
    }

    /// A shaft's worst reference speed, and the torque that the shaft itself carries there.
    pub fn peak(&self, block: DrivelineBlock, shaft: ShaftBlock) -> Result<Peak, Reading> {
        let Some(range) = block.speed_range() else {
            return Err(block.speed_range.lacks());
        };
        if let Some(reason) = self.why_unbounded() {
            return Err(Reading::Needs(phrase!("damping: {reason}", reason)));
        }
        if !block.discs().any(DiscBlock::is_excited) {
            return Err(Reading::Needs("`excitation` or `throw` on a disc".into()));
        }

        let find_peaks = || Response::new(&self.system, &self.excitation).peaks(range);
        let reduced = self.peaks.get_or_init(find_peaks)[shaft.index];
        Ok(Peak {
            speed: reduced.speed,
            torque: reduced.torque / shaft.ratio(),
        })
    }

    pub fn peak_stress(&self, block: DrivelineBlock, shaft: ShaftBlock) -> Result<f64, Reading> {
        let Some(modulus) = shaft.torsion_modulus() else {
            return Err(shaft.section_modulus.lacks());
        };
        Ok(SHEAR_STRESS.of([self.peak(block, shaft)?.torque, modulus]))
    }
}
