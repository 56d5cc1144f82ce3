//! Checks what a flywheel assumes.

use super::cycle::SPEED_MAX;
use super::wheel::Wheel;
use crate::diagnostic::Diagnostic;
use crate::eval::{Block, Omission};
use crate::machines::material::Material;
use crate::machines::pace;
use crate::units::measure::{LENGTH, NUMBER};

/// From this fluctuation on, inertia forces at the highest speed are a fifth above those at the mean.
const UNSTEADY: f64 = 0.2;

/// `delta` is the fluctuation that is achieved.
pub fn warnings(block: &Block, wheels: &[Wheel], delta: f64) -> Vec<Diagnostic> {
    let mut warnings = pace::at_other_speeds(block.input("speed"));
    warnings.extend(lost_inertia(block));
    warnings.extend(unsteady_machine(block, delta));
    let top_speed = SPEED_MAX.of([block.number("speed"), delta]);
    for (part, wheel) in block.all("wheel").zip(wheels) {
        warnings.extend(Material::named_by(part.input("material")).overload(
            wheel.stress(top_speed),
            part,
            "use a smaller wheel or a stronger material",
        ));
        warnings.extend(sized_as_a_drum(part, wheel));
    }
    warnings
}

fn lost_inertia(block: &Block) -> Option<Diagnostic> {
    let torque = block
        .signal("torque")
        .filter(|_| !block.has("machine_inertia"))?;
    let machine = torque.provenance.omitted_by(Omission::Inertia)?;
    let message = format!(
        "this torque leaves out the inertia of `{machine}`, and `{}` has no `machine_inertia`",
        block.name
    );
    let hint = format!(
        "add `machine_inertia = {machine}.reduced_inertia`, geared as the torque is; 0 confirms that it does not count"
    );
    Some(Diagnostic::warning(block.span_of("torque"), message).hint(hint))
}

/// The machine that gives the curves was solved at a constant speed.
fn unsteady_machine(block: &Block, delta: f64) -> Option<Diagnostic> {
    let signals = ["torque", "machine_inertia"].map(|field| block.signal(field));
    let pace = signals
        .iter()
        .flatten()
        .find_map(|signal| signal.provenance.paces().first())?;
    (delta > UNSTEADY * (1.0 + 1e-9)).then(|| {
        let message = format!(
            "the speed of `{}` fluctuates by {}, but the forces of `{}` are those at a constant speed",
            block.name,
            NUMBER.of(delta),
            pace.machine
        );
        Diagnostic::warning(block.span, message)
            .hint("add inertia, or check its forces at this flywheel's `max_speed` too")
    })
}

fn sized_as_a_drum(part: &Block, wheel: &Wheel) -> Option<Diagnostic> {
    (!part.has("rim_width") && wheel.rim.width > wheel.rim.outer).then(|| {
        let message = format!(
            "`{}` comes out {} wide, which is more than its diameter; its stress of a flat ring holds only roughly",
            part.name,
            LENGTH.of(wheel.rim.width)
        );
        Diagnostic::warning(part.span, message)
            .hint("make `outer_diameter` or `rim_thickness` larger, or confirm it with `rim_width`")
    })
}
