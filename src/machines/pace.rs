//! Checks that a block takes each curve at the speed at which that curve was computed.

use std::ops::RangeInclusive;

use crate::diagnostic::Diagnostic;
use crate::eval::{Block, Value};
use crate::units::measure::SPEED;

/// Speeds within this share count as one. Inertia forces then differ by twice as much.
const SAME_SPEED: f64 = 0.01;

/// A warning for each curve of a machine that holds only at another speed than its own.
pub fn at_other_speeds(machine: &Block) -> Vec<Diagnostic> {
    let Some(speed) = machine.optional("speed") else { return Vec::new() };
    let hint = "give both blocks one speed, or read the curve at a geared angle, as in `c(a / 3)`; \
                a `load_torque` with its `reduced_inertia` holds at any speed";
    machine.with_parts().into_iter().flat_map(|part| outside(part, speed..=speed, hint)).collect()
}

/// A warning for each curve of one block that holds at a single speed, and is used at others.
pub fn outside(part: &Block, speeds: RangeInclusive<f64>, hint: &str) -> Vec<Diagnostic> {
    let (slowest, fastest) = speeds.into_inner();
    let used = if slowest == fastest {
        format!("at {}", SPEED.of(slowest))
    } else {
        format!("from {} to {}", SPEED.of(slowest), SPEED.of(fastest))
    };
    let mut warnings = Vec::new();
    for (field, given) in part.kind.fields.iter().zip(&part.fields) {
        let Some(Value::Curve(signal)) = given.as_ref().map(|given| &given.value) else { continue };
        let differs = |own: f64| [slowest, fastest].iter().any(|speed| (speed - own).abs() > SAME_SPEED * own);
        if let Some(pace) = signal.provenance.paces().iter().find(|pace| pace.is_binding && differs(pace.speed)) {
            let message = format!(
                "`{}` comes from `{}` and holds only at {}, but `{}` takes it {used}",
                field.name,
                pace.machine,
                SPEED.of(pace.speed),
                part.name
            );
            warnings.push(Diagnostic::warning(part.span_of(field.name), message).hint(hint));
        }
    }
    warnings
}
