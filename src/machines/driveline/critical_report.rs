//! The Campbell diagram and the critical speeds in the driveline's section of the report.

use super::response::Response;
use super::solve::{Critical, Driveline};
use super::system::System;
use crate::numeric::peak;
use crate::phrase::{Phrase, phrase};
use crate::report::{Axis, Chart, Look, Size, Table};
use crate::units::Measure;
use crate::units::measure::{ANGLE, FREQUENCY, NUMBER, SPEED};

pub const MILLIRADIANS: Measure = ANGLE.shown(&[(0.0, "mrad")]);

/// More modes, orders or crossings than these would make the diagram unreadable.
const CHARTED_MODES: usize = 6;
const CHARTED_ORDERS: usize = 60;
const MARKED_CROSSINGS: usize = 200;

/// A mode above this multiple of the highest excitation would only flatten the diagram.
const CHARTED_REACH: f64 = 1.6;

/// The orders in the diagram of a driveline that nothing excites.
const USUAL_ORDERS: [f64; 3] = [1.0, 2.0, 3.0];

/// How many critical speeds are listed, the strongest.
const LISTED_CRITICALS: usize = 30;

pub fn mode_name(system: &System, mode: usize) -> Phrase {
    phrase!(
        "mode {number}, {frequency}",
        number = system.mode_number(mode),
        frequency = FREQUENCY.of(system.frequencies[mode]),
    )
}

pub fn campbell_diagram(driveline: &Driveline, [low, high]: [f64; 2]) -> Chart {
    let system = &driveline.system;
    let mut orders: Vec<f64> = driveline
        .excitation
        .orders()
        .map(|order| order.per_turn)
        .collect();
    if orders.is_empty() {
        orders = USUAL_ORDERS.into();
    }

    // Both axes have a margin.
    let last_speed = 1.05 * high;
    let last_frequency = 1.15 * highest_charted_frequency(system, &orders, high);
    let mut chart = Chart::new(
        "Campbell diagram: the orders of the reference speed against the natural frequencies, and \
         the speed range",
        Axis::new("Reference speed", SPEED).between(0.0, last_speed),
        Axis::new("Frequency", FREQUENCY).between(0.0, last_frequency),
    )
    .sized(Size::Tall);

    // Where names crowd, the whole orders get theirs first.
    orders.truncate(CHARTED_ORDERS);
    orders.sort_by_key(|order| order.fract() != 0.0);
    for order in orders {
        let ray = [0.0, last_speed].map(|speed| (speed, order * speed));
        chart = chart.series(NUMBER.of(order), Look::Guide, ray);
    }

    for mode in system.elastic_modes().take(CHARTED_MODES) {
        let frequency = system.frequencies[mode];
        if frequency < last_frequency {
            let level = [(0.0, frequency), (last_speed, frequency)];
            chart = chart.line(mode_name(system, mode), level);
        }
    }

    for critical in driveline.criticals.iter().take(MARKED_CROSSINGS) {
        chart = chart.remark((critical.speed, system.frequencies[critical.mode]), "");
    }
    chart.upright("from", low).upright("to", high)
}

/// The diagram always holds the first mode and the first order, and the modes near the excitation.
fn highest_charted_frequency(system: &System, orders: &[f64], top_speed: f64) -> f64 {
    let frequencies = system.elastic_frequencies();
    let highest_excitation = peak(orders.iter().copied()) * top_speed;

    let mut highest = frequencies[0].max(orders[0] * top_speed);
    for &frequency in frequencies.iter().take(CHARTED_MODES) {
        if frequency <= CHARTED_REACH * highest_excitation {
            highest = highest.max(frequency);
        }
    }
    highest
}

/// The amplitude of the reference disc when a mode resonates, from the balance between the work of
/// the excitation and that of the damping. `torque` is for the shape with that disc at 1.
pub fn resonant_amplitude(system: &System, mode: usize, torque: f64) -> f64 {
    let reference = system.reference_amplitude(mode);
    let damping = system.modal_damping(mode) / (reference * reference);
    torque / (system.frequencies[mode] * damping)
}

/// From the resonant mode alone.
fn classical_amplitude(system: &System, critical: &Critical) -> f64 {
    let torque = critical.modal_torque / system.reference_amplitude(critical.mode).abs();
    resonant_amplitude(system, critical.mode, torque)
}

/// From all the modes.
fn direct_amplitude(system: &System, response: &Response, critical: &Critical) -> f64 {
    let disc = system.reference_disc(critical.mode);
    let frequency = system.frequencies[critical.mode];
    response.disc_amplitude(disc, critical.order_index, critical.speed, frequency)
}

pub fn table(driveline: &Driveline, response: &Response) -> Table {
    let system = &driveline.system;
    let classical = |critical: &Critical| classical_amplitude(system, critical);
    let direct = |critical: &Critical| direct_amplitude(system, response, critical);

    let mut listed = driveline.criticals.clone();
    listed.sort_by(|a, b| classical(b).total_cmp(&classical(a)));
    listed.truncate(LISTED_CRITICALS);
    listed.sort_by(|a, b| a.speed.total_cmp(&b.speed));

    let caption = if listed.len() < driveline.criticals.len() {
        "The strongest critical speeds in the range"
    } else {
        "Critical speeds in the range"
    };
    let rows = || listed.iter();
    let mode_numbers = rows().map(|critical| system.mode_number(critical.mode) as f64);
    let table = Table::new(caption)
        .numbers("Speed", SPEED, rows().map(|critical| critical.speed))
        .numbers("Mode", NUMBER, mode_numbers)
        .numbers("Order", NUMBER, rows().map(|critical| critical.order));
    if driveline.why_unbounded().is_some() {
        return table;
    }

    table
        .numbers("Classical amplitude", MILLIRADIANS, rows().map(classical))
        .numbers("Direct solution", MILLIRADIANS, rows().map(direct))
        .note(
            "Amplitudes of the first disc that is no node, in that order and with the harmonics \
             at that speed. The classical one counts the resonant mode alone.",
        )
}
