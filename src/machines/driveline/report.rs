//! The driveline's section of the report.

use super::declaration::{DiscBlock, DrivelineBlock, ShaftBlock, ShaftOutput};
use super::reduction::moving_inertia;
use super::response::Response;
use super::solve::{Driveline, SHEAR_STRESS};
use super::system::System;
use super::{critical_report, vector_sum_report, vibration_report};
use crate::eval::kind::View;
use crate::machines::material::Material;
use crate::machines::tube;
use crate::numeric::peak;
use crate::phrase::{Phrase, phrase};
use crate::report::{Axis, Chart, Look, Section, Table, Var, var};
use crate::units::measure::{
    INERTIA, LENGTH, NUMBER, SPEED, STRESS, TORQUE, TORSIONAL_DAMPING, TORSIONAL_STIFFNESS, VOLUME,
};

/// How many of the lowest modes are drawn and listed.
const SHOWN_MODES: usize = 4;

/// A point that breaks the line of a chart.
const GAP: (f64, f64) = (f64::NAN, f64::NAN);

pub fn write(driveline: &Driveline, block: DrivelineBlock, section: &mut Section) {
    section.heading("The reduced system");
    for shaft in block.shafts() {
        stiffness_step(shaft, section);
    }
    section.table(discs_table(&driveline.system, block));
    if block.shafts().any(|shaft| shaft.ratio() != 1.0) {
        section.table(shafts_table(&driveline.system, block));
    }

    section.heading("Natural frequencies and mode shapes");
    mode_shapes(&driveline.system, block, section);

    if let Some(throw) = block.discs().find_map(DiscBlock::engine_throw) {
        section.heading("Vector sums of the orders");
        vector_sum_report::write(&driveline.system, block, throw.engine, section);
    }
    if let Some(range) = block.speed_range() {
        over_the_range(driveline, block, range, section);
    }
}

fn over_the_range(
    driveline: &Driveline,
    block: DrivelineBlock,
    range: [f64; 2],
    section: &mut Section,
) {
    section.heading("Critical speeds");
    section.chart(critical_report::campbell_diagram(driveline, range));
    if driveline.excitation.orders().next().is_none() {
        return;
    }

    let response = Response::new(&driveline.system, &driveline.excitation);
    if driveline.criticals.is_empty() {
        section.paragraph("No order excites a mode within the speed range.");
    } else {
        section.table(critical_report::table(driveline, &response));
    }

    if driveline.why_unbounded().is_none() {
        section.heading("Forced vibration");
        vibration_report::write(driveline, block, &response, range, section);
        for shaft in block.shafts() {
            stress_steps(driveline, block, shaft, section);
        }
    }
}

fn bore(shaft: ShaftBlock) -> Var {
    var("d", LENGTH.exactly(shaft.bore().unwrap_or(0.0)))
}

/// For a shaft that is given by its dimensions.
fn stiffness_step(shaft: ShaftBlock, section: &mut Section) {
    if shaft.stiffness.is_given() {
        return;
    }
    let Some(shear_modulus) = Material::named_by(shaft.material).shear_modulus().var() else {
        return;
    };

    section.showing(shaft.output(ShaftOutput::Stiffness)).step(
        phrase!("Stiffness of “{name}”", name = shaft.name),
        "k",
        TORSIONAL_STIFFNESS,
        tube::TORSIONAL_STIFFNESS,
        [
            &shear_modulus,
            &shaft.diameter.var(),
            &bore(shaft),
            &shaft.length.var(),
        ],
    );
}

fn disc_names(block: DrivelineBlock) -> impl Iterator<Item = Phrase> {
    block.discs().map(|disc| Phrase::verbatim(&*disc.name))
}

fn discs_table(system: &System, block: DrivelineBlock) -> Table {
    let mut table = Table::new("The discs at the reference speed")
        .words("Disc", disc_names(block))
        .numbers(
            "Own inertia",
            INERTIA,
            block.discs().map(DiscBlock::inertia),
        );
    if block.discs().any(|disc| disc.throw.is_given()) {
        table = table.numbers(
            "Rods and pistons",
            INERTIA,
            block.discs().map(moving_inertia),
        );
    }

    let inertias = system.discs.iter().map(|disc| disc.inertia);
    let dampings = system.discs.iter().map(|disc| disc.damping);
    table
        .numbers("Speed ratio", NUMBER, block.discs().map(DiscBlock::ratio))
        .numbers("Reduced inertia", INERTIA, inertias)
        .numbers("Reduced damping", TORSIONAL_DAMPING, dampings)
}

fn shafts_table(system: &System, block: DrivelineBlock) -> Table {
    let names = block.shafts().map(|shaft| Phrase::verbatim(&*shaft.name));
    let stiffnesses = system.shafts.iter().map(|shaft| shaft.stiffness);
    let dampings = system.shafts.iter().map(|shaft| shaft.damping);
    Table::new("The shafts at the reference speed")
        .words("Shaft", names)
        .numbers("Speed ratio", NUMBER, block.shafts().map(ShaftBlock::ratio))
        .numbers("Reduced stiffness", TORSIONAL_STIFFNESS, stiffnesses)
        .numbers("Reduced damping", TORSIONAL_DAMPING, dampings)
}

fn mode_shapes(system: &System, block: DrivelineBlock, section: &mut Section) {
    let mut chart = Chart::new(
        "Mode shapes, each scaled to its largest amplitude",
        Axis::new("Disc", NUMBER).named(disc_names(block)),
        Axis::new("Amplitude", NUMBER).with_zero(),
    );
    let mut table =
        Table::new("Mode shapes at the reference speed").words("Disc", disc_names(block));

    for mode in system.elastic_modes().take(SHOWN_MODES) {
        let name = critical_report::mode_name(system, mode);
        let shape = system.shape(mode);
        chart = chart.series(&name, Look::Dotted, shape_lines(system, &shape));
        table = table.numbers(name.capitalised(), NUMBER, shape);
    }
    section.chart(chart);
    section.table(table);
}

/// One line for each shaft, so that a branch does not join the disc that is written before it.
fn shape_lines(system: &System, shape: &[f64]) -> Vec<(f64, f64)> {
    let largest = peak(shape.iter().copied());
    let point = |disc: usize| (disc as f64, shape[disc] / largest);

    let mut points = Vec::new();
    for shaft in &system.shafts {
        let end = shaft.to.unwrap_or(shaft.from);
        points.extend([point(shaft.from), point(end), GAP]);
    }
    points
}

/// For a shaft whose section and peak torque are known.
fn stress_steps(
    driveline: &Driveline,
    block: DrivelineBlock,
    shaft: ShaftBlock,
    section: &mut Section,
) {
    let (Some(modulus), Ok(peak)) = (shaft.torsion_modulus(), driveline.peak(block, shaft)) else {
        return;
    };

    if !shaft.section_modulus.is_given() {
        section.step(
            phrase!("Section modulus of “{name}”", name = shaft.name),
            "W_t",
            VOLUME,
            tube::TORSION_MODULUS,
            [&shaft.diameter.var(), &bore(shaft)],
        );
    }

    let label = phrase!(
        "Vibratory stress in “{name}” at {speed}",
        name = shaft.name,
        speed = SPEED.of(peak.speed),
    );
    let torque = var("M_v", TORQUE.of(peak.torque));
    let modulus = var("W_t", VOLUME.of(modulus));
    section.showing(shaft.output(ShaftOutput::MaxStress)).step(
        label,
        "tau_v",
        STRESS,
        SHEAR_STRESS,
        [&torque, &modulus],
    );
}
