//! The report on the fluctuation that the fitted inertia achieves.

use super::charts;
use crate::eval::kind::View;
use crate::machines::flywheel::cycle::SPEED_MAX;
use crate::machines::flywheel::declaration::{FlywheelBlock, FlywheelOutput};
use crate::machines::flywheel::solve::Flywheel;
use crate::machines::flywheel::wheel::Wheel;
use crate::numeric::formula;
use crate::phrase::{Phrase, phrase};
use crate::report::{Math, Section, Var, var};
use crate::units::measure::{ANGULAR_SPEED, INERTIA, NUMBER};

/// Returns the highest speed, at which the rims are then checked.
pub fn write(
    flywheel: &Flywheel,
    block: FlywheelBlock,
    mean_speed: &Var,
    section: &mut Section,
) -> Var {
    write_fitted_inertia(flywheel, block, section);

    // The check divides by the whole inertia, which must then be nowhere 0.
    let can_be_checked = flywheel.inertia + block.machine_inertia().min() > 0.0;
    let origin = Phrase::from(if flywheel.is_still_to_fit {
        "Fluctuation with exactly the required inertia, taken from the target"
    } else {
        "Fluctuation for which Wittenbauer's relation gives `J_f`, found numerically"
    });
    let label = if can_be_checked {
        phrase!("{origin} and checked below", origin)
    } else {
        origin
    };
    let fluctuation = section.showing(block.output(FlywheelOutput::Delta)).result(
        label,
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

    if can_be_checked {
        write_check(flywheel, block, mean_speed, section);
    }
    max_speed
}

fn write_fitted_inertia(flywheel: &Flywheel, block: FlywheelBlock, section: &mut Section) {
    let label = if flywheel.is_still_to_fit {
        "Inertia to fit, taken as exactly the required one"
    } else {
        "Inertia fitted"
    };
    let total = INERTIA.of(flywheel.inertia);
    let section = section.showing(block.output(FlywheelOutput::Inertia));
    if flywheel.wheels.is_empty() {
        section.result(label, "J_f", total);
        return;
    }

    // A `Formula` has a fixed count of arguments, and this sum has a term for each wheel.
    let of_wheels = flywheel.wheels.iter().map(Wheel::inertia);
    let inertias = of_wheels.chain([block.installed_inertia()]);
    let without_unknown = |inertia| (INERTIA.of(inertia), None);
    let working = Math::sum(inertias.map(without_unknown));
    section.equation(
        label,
        vec![Math::parse("J_f"), working, Math::Number(total)],
    );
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
