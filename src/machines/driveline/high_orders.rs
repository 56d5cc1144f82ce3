//! Checks that no order above `max_order` has a resonance that matters.

use super::declaration::{DiscBlock, DrivelineBlock, ShaftBlock};
use super::excitation::{Excitation, Order, ROUNDING};
use super::forcing;
use super::response::Peak;
use super::solve::Driveline;
use super::system::System;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::phrase::{Phrase, phrase};
use crate::units::measure::{NUMBER, SPEED, TORQUE};

/// Orders are looked at up to this multiple of `max_order`.
const FURTHER_ORDERS: f64 = 4.0;

/// The share of a shaft's peak torque from which a resonance that is left out matters.
const NOTICEABLE: f64 = 0.5;

/// An order that meets a mode in the range of speeds, and excites it.
#[derive(Clone, Copy)]
struct Resonance {
    order: f64,
    mode: usize,
    speed: f64,
    /// Of the mode, with a modal inertia of 1.
    amplitude: f64,
}

impl Resonance {
    fn of(system: &System, order: &Order, mode: usize, [low, high]: [f64; 2]) -> Option<Self> {
        let frequency = system.frequencies[mode];
        let speed = frequency / order.per_turn;
        if !(low..=high).contains(&speed) {
            return None;
        }

        // At resonance the damping alone takes up the torque. That of an undamped mode is 0, or by
        // rounding just below. The floor makes its amplitude huge and positive: "no bound".
        let modal_torque = system.modal_torque(mode, &order.torques(speed));
        let resistance = (frequency * system.modal_damping(mode)).max(f64::MIN_POSITIVE);
        (modal_torque > 0.0).then_some(Self {
            order: order.per_turn,
            mode,
            speed,
            amplitude: modal_torque / resistance,
        })
    }

    /// At the shaft's own speed.
    fn torque_in(self, system: &System, shaft: ShaftBlock) -> f64 {
        let reduced = system.shafts[shaft.index];
        let twist = reduced.twist(&system.modes, self.mode);
        reduced.stiffness * twist.abs() * self.amplitude / shaft.ratio()
    }
}

/// A warning for the strongest resonance in the range whose order is left out.
pub fn warning(block: DrivelineBlock, driveline: &Driveline) -> Option<Diagnostic> {
    let resonances = dropped_resonances(block, driveline);
    if resonances.is_empty() {
        return None;
    }

    // The peaks are slow to find, so they come second. Either all shafts have one or none has.
    let peaks = block
        .shafts()
        .map(|shaft| driveline.peak(block, shaft).ok());
    let peaks: Vec<Peak> = peaks.collect::<Option<_>>()?;

    let mut largest_share = NOTICEABLE;
    let mut warning = None;
    for resonance in resonances {
        for (shaft, peak) in block.shafts().zip(&peaks) {
            let torque = resonance.torque_in(&driveline.system, shaft);
            let share = torque / peak.torque;
            if share > largest_share {
                largest_share = share;
                warning = Some(left_out(block, resonance, shaft, torque));
            }
        }
    }
    warning
}

/// Those in the range of speeds whose orders `max_order` leaves out.
fn dropped_resonances(block: DrivelineBlock, driveline: &Driveline) -> Vec<Resonance> {
    let system = &driveline.system;
    let (Some(range), Some(highest_frequency)) =
        (block.speed_range(), system.elastic_frequencies().last())
    else {
        return Vec::new();
    };

    // The highest order that can resonate meets the highest mode, on the slowest disc.
    let [lowest_speed, _] = range;
    let lowest_ratio = block
        .discs()
        .map(DiscBlock::ratio)
        .fold(f64::INFINITY, f64::min);
    let highest_resonant = highest_frequency / (lowest_speed * lowest_ratio);
    let last_order = highest_resonant.min(FURTHER_ORDERS * block.max_order());
    if last_order <= block.max_order() {
        return Vec::new();
    }

    // Its warnings are thrown away, since they would name an order that the spec does not give.
    let wider = forcing::excitation(block, last_order, &mut Vec::new());
    let mut resonances = Vec::new();
    for order in wider
        .orders()
        .filter(|order| is_dropped(order.per_turn, &driveline.excitation))
    {
        let modes = system.elastic_modes();
        resonances.extend(modes.filter_map(|mode| Resonance::of(system, order, mode, range)));
    }
    resonances
}

/// An order below the highest that is kept may be dropped too, since `max_order` counts for each
/// disc at its own speed.
fn is_dropped(order: f64, kept: &Excitation) -> bool {
    let is_above_all = kept.highest_order().is_none_or(|highest| order > highest);
    let differs = |other: &Order| (other.per_turn / order - 1.0).abs() > ROUNDING;
    is_above_all || kept.orders().all(differs)
}

fn left_out(
    block: DrivelineBlock,
    resonance: Resonance,
    shaft: ShaftBlock,
    torque: f64,
) -> Diagnostic {
    let size = if torque < limits::RESULT_MAGNITUDE {
        phrase!("about {torque}", torque = TORQUE.of(torque))
    } else {
        Phrase::from("no bound")
    };
    let message = phrase!(
        "order {order} is left out, but resonates at {speed} with {size} in `{shaft}`",
        order = NUMBER.of(resonance.order),
        speed = SPEED.of(resonance.speed),
        size,
        shaft = shaft.name,
    );
    block.max_order.warning(message).hint("raise `max_order`")
}
