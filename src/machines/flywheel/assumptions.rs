//! Checks that a flywheel is given the whole of its machine, and that its wheels suit the formulas.

use super::declaration::{FlywheelBlock, WheelBlock};
use super::solve::Flywheel;
use super::wheel::Wheel;
use crate::diagnostic::{Diagnostic, Topic};
use crate::eval::Omission;
use crate::machines::material::Material;
use crate::machines::pace;
use crate::phrase::phrase;
use crate::units::measure::{LENGTH, NUMBER};

/// From this fluctuation on, inertia forces at the highest speed are a fifth above those at the
/// mean.
const UNSTEADY: f64 = 0.2;

/// The share by which rounding may take a fluctuation past the target that it was sized to.
const TARGET_ROUNDING: f64 = 1e-9;

pub fn warnings(block: FlywheelBlock, flywheel: &Flywheel) -> Vec<Diagnostic> {
    let mut warnings = pace::at_other_speeds(block.speed);
    warnings.extend(lost_inertia(block));
    warnings.extend(unsteady_machine(block, flywheel.fluctuation));
    for (part, wheel) in block.wheels().zip(&flywheel.wheels) {
        warnings.extend(overload(part, wheel.stress(flywheel.max_speed())));
        warnings.extend(sized_as_a_drum(part, wheel));
    }
    warnings
}

/// A warning for a torque such as a cam's `load_torque`, given without the inertia that goes with
/// it.
fn lost_inertia(block: FlywheelBlock) -> Option<Diagnostic> {
    if block.machine_inertia.is_given() {
        return None;
    }
    let torque = block.torque.signal()?;
    let machine = torque.provenance.omitted_by(Omission::Inertia)?;

    let message = phrase!(
        "this torque leaves out the inertia of `{machine}`, and `{name}` has no `machine_inertia`",
        machine,
        name = block.name,
    );
    let hint = phrase!(
        "add `machine_inertia = {machine}.reduced_inertia`, geared as the torque is; 0 confirms \
         that it does not count",
        machine
    );
    let warning = block.torque.warning(message).hint(hint);
    Some(warning.about(Topic::MarkedText))
}

/// A warning for a large fluctuation, if the curves come from a machine that was solved at a
/// constant speed.
fn unsteady_machine(block: FlywheelBlock, fluctuation: f64) -> Option<Diagnostic> {
    let is_unsteady = fluctuation > UNSTEADY * (1.0 + TARGET_ROUNDING);
    if !is_unsteady {
        return None;
    }
    let signals = [block.torque.signal(), block.machine_inertia.signal()];
    let pace = signals
        .iter()
        .flatten()
        .find_map(|signal| signal.provenance.paces().first())?;

    let message = phrase!(
        "the speed of `{name}` fluctuates by {fluctuation}, but the forces of `{machine}` are \
         those at a constant speed",
        name = block.name,
        fluctuation = NUMBER.of(fluctuation),
        machine = pace.machine,
    );
    let hint = "add inertia, or check its forces at this flywheel's `max_speed` too";
    Some(Diagnostic::warning(block.span, message).hint(hint))
}

fn overload(part: WheelBlock, stress: f64) -> Option<Diagnostic> {
    let hint = "use a smaller wheel or a stronger material";
    Material::named_by(part.material).overload(stress, &part, hint)
}

fn sized_as_a_drum(part: WheelBlock, wheel: &Wheel) -> Option<Diagnostic> {
    let is_a_drum = wheel.rim.width > wheel.rim.outer_diameter;
    if !(part.is_sized() && is_a_drum) {
        return None;
    }

    let message = phrase!(
        "`{name}` comes out {width} wide, which is more than its diameter; its stress of a flat \
         ring holds only roughly",
        name = part.name,
        width = LENGTH.of(wheel.rim.width),
    );
    let hint = "make `outer_diameter` or `rim_thickness` larger, or confirm it with `rim_width`";
    Some(Diagnostic::warning(part.span, message).hint(hint))
}
