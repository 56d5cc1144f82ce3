//! The flywheel's section of the report.

mod charts;
mod fluctuation;
mod requirement;
mod wheel;

use super::declaration::{FlywheelBlock, FlywheelOutput};
use super::drawing;
use super::solve::{Flywheel, MEAN_POWER};
use crate::eval::kind::View;
use crate::numeric::formula;
use crate::phrase::phrase;
use crate::report::{Section, Var, var};
use crate::units::measure::{ANGULAR_SPEED, ENERGY, POWER, TORQUE};

pub fn write(flywheel: &Flywheel, block: FlywheelBlock, section: &mut Section) {
    section.heading("Work over the cycle");
    let mean_speed = section.step(
        "Mean angular speed",
        "omega",
        ANGULAR_SPEED,
        formula!(|n| n),
        [&block.speed.var()],
    );
    write_power(flywheel, block, &mean_speed, section);
    let energy_swing = write_energy_swing(flywheel, block, section);

    if block.delta_target.is_given() {
        section.heading("Required inertia");
        requirement::write(flywheel, block, &mean_speed, &energy_swing, section);
    } else {
        charts::write_loop(flywheel, block, flywheel.fluctuation, section);
    }

    for (part, wheel) in block.wheels().zip(&flywheel.wheels) {
        section.heading(phrase!("Wheel “{name}”", name = part.name));
        wheel::write_body(wheel, part, flywheel.sizing.wanted_inertia(part), section);
    }

    section.heading("Achieved fluctuation");
    let max_speed = fluctuation::write(flywheel, block, &mean_speed, section);

    for (part, wheel) in block.wheels().zip(&flywheel.wheels) {
        section.heading(phrase!(
            "Rim of “{name}” at the highest speed",
            name = part.name
        ));
        wheel::write_strength(wheel, part, &max_speed, section);
        if wheel.rim.exists() {
            let sheet = drawing::sheet(block, part, wheel, flywheel.max_speed());
            section.sheets.push(sheet);
        }
    }
}

fn write_power(flywheel: &Flywheel, block: FlywheelBlock, mean_speed: &Var, section: &mut Section) {
    let mean_torque = section
        .showing(block.output(FlywheelOutput::MeanTorque))
        .result(
            "Mean torque",
            "M_m == mean(M)",
            TORQUE.of(flywheel.cycle.mean_torque),
        );
    section.showing(block.output(FlywheelOutput::Power)).step(
        "Mean power",
        "P",
        POWER,
        MEAN_POWER,
        [&mean_torque, mean_speed],
    );
    section.chart(charts::torque(flywheel, block));
}

fn write_energy_swing(flywheel: &Flywheel, block: FlywheelBlock, section: &mut Section) -> Var {
    let work = &flywheel.curves(block).work;
    section.chart(charts::work(work));

    let most = var("max(A)", ENERGY.of(work.max()));
    let least = var("min(A)", ENERGY.of(work.min()));
    section
        .showing(block.output(FlywheelOutput::EnergySwing))
        .step(
            "Energy swing",
            "DeltaE",
            ENERGY,
            formula!(|most, least| most - least),
            [&most, &least],
        )
}
