//! The report on the inertia that the target requires, and on how the wheels share it.

use libm::pow;

use super::charts;
use crate::eval::kind::View;
use crate::machines::flywheel::cycle::{
    Cycle, INTERCEPT, REQUIRED_INERTIA, SPEED_MAX, SPEED_MIN, Tangent,
};
use crate::machines::flywheel::declaration::{FlywheelBlock, FlywheelOutput};
use crate::machines::flywheel::sizing::{MISSING_INERTIA, WHEEL_INERTIA};
use crate::machines::flywheel::solve::Flywheel;
use crate::numeric::{denoised, formula};
use crate::phrase::{Phrase, phrase};
use crate::report::{Section, Var, var};
use crate::units::measure::{ANGLE, ANGULAR_SPEED, ENERGY, INERTIA, NUMBER};

/// For a flywheel that has a target.
pub fn write(
    flywheel: &Flywheel,
    block: FlywheelBlock,
    mean_speed: &Var,
    energy_swing: &Var,
    section: &mut Section,
) {
    write_required_inertia(flywheel, block, mean_speed, section);
    section.step(
        "For comparison, the whole inertia if it were constant",
        "J_const",
        INERTIA,
        formula!(|swing, omega, delta| swing / (pow(omega, 2.0) * delta)),
        [energy_swing, mean_speed, &block.delta_target.var()],
    );

    if flywheel.sizing.has_sized_wheels() {
        write_shares(flywheel, block, section);
    }
}

fn write_required_inertia(
    flywheel: &Flywheel,
    block: FlywheelBlock,
    mean_speed: &Var,
    section: &mut Section,
) {
    let target = block.delta_target.var();
    let highest = section.step(
        "Highest allowed speed",
        "omega_max",
        ANGULAR_SPEED,
        SPEED_MAX,
        [mean_speed, &target],
    );
    let lowest = section.step(
        "Lowest allowed speed",
        "omega_min",
        ANGULAR_SPEED,
        SPEED_MIN,
        [mean_speed, &target],
    );

    charts::write_loop(flywheel, block, target.quantity.value, section);
    let upper = write_intercept(&flywheel.cycle, Tangent::Upper, &highest, section);
    let lower = write_intercept(&flywheel.cycle, Tangent::Lower, &lowest, section);

    // Where the formula gives less than 0, the output is 0 in its place.
    let is_output = flywheel
        .required_inertia
        .is_some_and(|inertia| inertia > 0.0);
    let output = is_output.then(|| block.output(FlywheelOutput::RequiredInertia));
    let required = section.showing(output).step(
        "Inertia to add to the machine's own",
        "J_req",
        INERTIA,
        REQUIRED_INERTIA,
        [&upper, &lower, mean_speed, &target],
    );
    if required.quantity.value <= 0.0 {
        section
            .prose("The machine's own inertia is enough, so the required inertia is taken as 0.");
    }
}

/// Where the tangent for a speed cuts the energy axis.
fn write_intercept(cycle: &Cycle, tangent: Tangent, speed: &Var, section: &mut Section) -> Var {
    let (name, symbol) = match tangent {
        Tangent::Upper => ("upper tangent", "E_1"),
        Tangent::Lower => ("lower tangent", "E_2"),
    };
    let touch = cycle.touch(tangent, speed.quantity.value);
    let label = phrase!(
        "Intercept of the {tangent}, which touches at {angle}",
        tangent = Phrase::from(name),
        angle = ANGLE.of(touch.angle),
    );

    let touched = touch.point;
    let work = var("A", ENERGY.of(denoised(touched.work, cycle.energy_swing())));
    let inertia = var("J_m", INERTIA.of(touched.inertia));
    section.step(label, symbol, ENERGY, INTERCEPT, [&work, speed, &inertia])
}

fn write_shares(flywheel: &Flywheel, block: FlywheelBlock, section: &mut Section) {
    let sizing = &flywheel.sizing;
    let required = var(
        "J_req",
        INERTIA.of(flywheel.required_inertia.unwrap_or(0.0)),
    );
    let missing = if block.installed_inertia() + sizing.given_inertia > 0.0 {
        let given = var("J_given", INERTIA.of(sizing.given_inertia));
        section.step(
            "Still missing, after what is installed and the wheels of given width",
            "J_miss",
            INERTIA,
            MISSING_INERTIA,
            [&required, &block.installed_inertia.var(), &given],
        )
    } else {
        required
    };

    for (part, &share) in block.wheels().zip(&sizing.shares) {
        if let Some(share) = share {
            let label = phrase!("Share of the wheel “{name}”", name = part.name);
            let share = var("s", NUMBER.of(share));
            section.step(label, "J_s", INERTIA, WHEEL_INERTIA, [&share, &missing]);
        }
    }
}
