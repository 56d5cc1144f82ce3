//! The data files of curves.

use crate::eval::{Block, Instance, Signal, Value};
use crate::numeric::spaced;
use crate::report::DataFile;
use crate::units::measure::ANGLE;

const STEPS_PER_DEGREE: f64 = 2.0;

/// A short period gets finer steps, so that its curve still has a shape.
const FEWEST_STEPS: usize = 180;

/// One column of a file.
struct NamedCurve {
    name: String,
    signal: Signal,
}

/// The file of a curve that the spec defines.
pub fn of_signal(name: &str, signal: &Signal) -> DataFile {
    let curve = NamedCurve {
        name: name.into(),
        signal: signal.clone(),
    };
    file(name, &[curve])
}

/// The file of all the curves that a machine and its parts give, if there are any.
pub fn of_outputs(instance: &Instance) -> Option<DataFile> {
    let curves = curves_of_part(instance, &instance.block, "");
    if curves.is_empty() {
        return None;
    }
    Some(file(&instance.block.name, &curves))
}

/// Each is named by its path within the machine, and `prefix` is the start of that.
fn curves_of_part(instance: &Instance, part: &Block, prefix: &str) -> Vec<NamedCurve> {
    let mut curves = Vec::new();
    for output in part.kind.outputs {
        if let Ok(Ok(Value::Curve(signal))) = instance.read(part, output) {
            let name = format!("{prefix}{}", output.name);
            curves.push(NamedCurve { name, signal });
        }
    }
    for inner in &part.nested {
        let inner_prefix = format!("{prefix}{}.", inner.name);
        curves.extend(curves_of_part(instance, inner, &inner_prefix));
    }
    curves
}

/// Curves side by side, over their longest period.
fn file(name: &str, curves: &[NamedCurve]) -> DataFile {
    let periods = curves.iter().map(|named| named.signal.curve.period());
    let period = periods.fold(0.0, f64::max);
    let steps = (period.to_degrees() * STEPS_PER_DEGREE).round() as usize;
    let angles = spaced(0.0, period, steps.max(FEWEST_STEPS));

    let mut file = DataFile::new(name).numbers("angle", ANGLE, angles.clone());
    for NamedCurve { name, signal } in curves {
        let values = angles.clone().map(|angle| signal.curve.at(angle));
        file = file.numbers(name, signal.kind, values);
    }
    file
}
