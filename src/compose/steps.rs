//! Checks each step that shows an output against that output, so that the printed number is the
//! judged one.

use crate::diagnostic::Diagnostic;
use crate::eval::{Instance, Value};
use crate::phrase::{Phrase, phrase};
use crate::report::{Item, OutputId, Pick, Run, Section, Step};
use crate::units::{Digits, Quantity};

/// A step may take another road than the solver, such as a closed form in place of a fitted curve.
/// Within this share the two differ by a tenth of the last printed digit at most.
const AGREEMENT: f64 = 1e-5;

/// Enough to show any difference above [`AGREEMENT`].
const TELLING_DIGITS: Digits = Digits::Significant(7);

/// Marks each step whose result is not the output that it claims to be. That is a fault of the
/// kind, and whoever signs the report must see it.
pub fn check(instance: &Instance, section: &mut Section) {
    for item in &mut section.items {
        if let Item::Step(step) = item
            && let Some(discrepancy) = discrepancy(instance, step)
        {
            let remark = Run::Strong(phrase!(" ({discrepancy})", discrepancy));
            step.label = std::mem::take(&mut step.label).then(remark);
            section.discrepancies.push(warning(instance, &discrepancy));
        }
    }
}

fn warning(instance: &Instance, discrepancy: &Phrase) -> Diagnostic {
    let message = phrase!(
        "a step in the report of `{name}` is marked: {discrepancy}",
        name = instance.block.name,
        discrepancy,
    );
    Diagnostic::warning(instance.block.span, message).hint(
        "check that value by other means before you sign, and report the fault with this spec",
    )
}

fn discrepancy(instance: &Instance, step: &Step) -> Option<Phrase> {
    let claim = step.claim?;
    let output = claim.output.name.as_str();
    let Some((printed, judged)) = step.result().zip(judged(instance, claim.output)) else {
        return Some(phrase!(
            "this step cannot be checked against `{output}`, which is a fault of mechc",
            output
        ));
    };

    let allowed = AGREEMENT * judged.value.abs() + claim.noise;
    if (printed.value - judged.value).abs() <= allowed {
        return None;
    }
    Some(phrase!(
        "this step gives {printed}, but `{output}` is judged as {judged}, which is a fault of \
         mechc",
        printed = Phrase::rounded(printed, TELLING_DIGITS),
        output,
        judged = Phrase::rounded(judged, TELLING_DIGITS),
    ))
}

/// The number that a requirement would read.
fn judged(instance: &Instance, id: OutputId) -> Option<Quantity> {
    let parts = instance.block.with_parts();
    let part = parts
        .into_iter()
        .find(|part| part.id.number() == id.block)?;
    let output = part.kind.output(id.name.as_str())?;
    let value = instance.read(part, output).ok()?.ok()?;

    match (id.pick, value) {
        (Pick::Whole, Value::Number(number)) => Some(number),
        (Pick::At(angle), Value::Curve(signal)) => Some(signal.kind.with(signal.curve.at(angle))),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Compilation;
    use crate::report::Math;

    #[test]
    fn each_step_that_is_off_by_its_last_digit_is_found() {
        let design = Compilation::new("specs/crusher.mech", &[]).design;
        let nodes = 0..design.program.nodes.len();
        let mut falsified = 0;
        let mut found = 0;
        for instance in nodes.filter_map(|node| design.base.state.instance(node)) {
            let mut section = Section::default();
            instance.solved.report(&instance.block, &mut section);
            for item in &mut section.items {
                if let Item::Step(step @ Step { claim: Some(_), .. }) = item
                    && let Some(Math::Number(result)) = step.sides.last_mut()
                {
                    result.value *= 1.0001;
                    falsified += 1;
                }
            }

            check(instance, &mut section);
            found += section.discrepancies.len();
        }
        assert!(falsified > 0);
        assert_eq!(found, falsified);
    }
}
