//! The report on the fluctuation that the fitted inertia achieves.

use super::charts;
use crate::eval::kind::View;
use crate::machines::flywheel::cycle::SPEED_MAX;
use crate::machines::flywheel::declaration::{FlywheelBlock, FlywheelOutput};
use crate::machines::flywheel::solve::Flywheel;
use crate::machines::flywheel::wheel::Wheel;
use crate::numeric::formula;
use crate::report::{Math, Section, Var, var};
use crate::units::measure::{ANGULAR_SPEED, INERTIA, NUMBER};

/// Gives the highest speed.
pub fn write(
    flywheel: &Flywheel,
    block: FlywheelBlock,
    mean_speed: &Var,
    section: &mut Section,
) -> Var {
    write_fitted_inertia(flywheel, block, section);
    let fluctuation = section.showing(block.output(FlywheelOutput::Delta)).result(
        "Fluctuation for which Wittenbauer's relation gives `J_f`, found numerically and checked \
         below",
        "delta",
        NUMBER.of(flywheel.fluctuation),
    );
    let max_speed = section
        .showing(block.output(FlywheelOutput::MaxSpeed))
        .step(
            "Highest speed",
            "omega_1",
            ANGULAR_SPEED,
            SPEED_MAX,
            [mean_speed, &fluctuation],
        );
    section.chart(charts::speed(flywheel, block));

    // The equation of motion is divided by the inertia, which must then be nowhere 0.
    if flywheel.inertia + block.machine_inertia().min() > 0.0 {
        write_check(flywheel, block, mean_speed, section);
    }
    max_speed
}

fn write_fitted_inertia(flywheel: &Flywheel, block: FlywheelBlock, section: &mut Section) {
    let total = Math::Number(INERTIA.of(flywheel.inertia));
    let working = if flywheel.wheels.is_empty() {
        total.clone()
    } else {
        let of_wheels = flywheel.wheels.iter().map(Wheel::inertia);
        let parts = of_wheels.chain([block.installed_inertia()]);
        Math::sum(parts.map(|inertia| (INERTIA.of(inertia), None)))
    };

    let is_still_to_fit =
        flywheel.wheels.is_empty() && flywheel.inertia != block.installed_inertia();
    let label = if is_still_to_fit {
        "Inertia to fit, taken as exactly the required one"
    } else {
        "Inertia fitted"
    };
    section
        .showing(block.output(FlywheelOutput::Inertia))
        .equation(label, vec![Math::parse("J_f"), working, total]);
}

/// The fluctuation once more, by a method that is independent of Wittenbauer's.
fn write_check(flywheel: &Flywheel, block: FlywheelBlock, mean_speed: &Var, section: &mut Section) {
    section.prose(
        "As a check, the equation of motion is integrated over one cycle from the speed at 0°, \
         with `J == J_m + J_f`:",
    );
    section.prose("`J * ddot(phi) + 1 / 2 * diff(J, phi) * dot(phi)^2 == M - M_m`");

    let starting_speed = flywheel.curves(block).speed.at(0.0);
    let (lowest, highest) = flywheel.cycle.simulate(starting_speed, flywheel.inertia);
    let highest = var("max(dot(phi))", ANGULAR_SPEED.of(highest));
    let lowest = var("min(dot(phi))", ANGULAR_SPEED.of(lowest));
    section.step(
        "Fluctuation of the integrated motion",
        "delta_check",
        NUMBER,
        formula!(|high, low, omega| (high - low) / omega),
        [&highest, &lowest, mean_speed],
    );
}
