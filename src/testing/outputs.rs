//! Every output of every kind can be read, and each step that shows one is checked against it.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use super::{examples_and_starters, report, specs_in};
use crate::eval::schema::{Kind, Output, Shape};
use crate::eval::{Block, Instance, Value};
use crate::phrase::Medium;
use crate::report::{Item, Math, Section, Step};
use crate::{Compilation, machines};

/// The specs in `tests/outputs/` give the outputs and steps that no example and no starter has.
static SPECS: LazyLock<Vec<Compilation>> = LazyLock::new(|| {
    let further = specs_in("tests/outputs");
    examples_and_starters().chain(further).collect()
});

/// A conjugate has all the outputs of a cam, but a pair holds its follower at any speed.
const NEVER_GIVEN: &str = "cam conjugate.separation_speed";

fn instances() -> impl Iterator<Item = &'static Instance> {
    SPECS.iter().flat_map(|spec| {
        let nodes = 0..spec.design.program.nodes.len();
        nodes.filter_map(|node| spec.design.base.state.instance(node).map(Arc::as_ref))
    })
}

/// Each output of a machine and of its parts that has a value.
fn readings(instance: &Instance) -> Vec<(&Block, &'static Output, Value)> {
    let mut readings = Vec::new();
    for part in instance.block.with_parts() {
        for output in part.kind.outputs {
            if let Ok(value) = instance.read(part, output).unwrap() {
                readings.push((part, output, value));
            }
        }
    }
    readings
}

fn path(machine: &Kind, part: &Kind, output: &Output) -> String {
    format!("{} {}.{}", machine.name, part.name, output.name)
}

#[test]
fn every_output_of_every_kind_has_a_value_of_its_shape() {
    let mut unread = BTreeSet::new();
    for machine in machines::ALL.iter().map(|machine| machine.kind) {
        let nested = machine.nested.iter().map(|nested| nested.kind);
        for part in nested.chain([machine]) {
            unread.extend(
                part.outputs
                    .iter()
                    .map(|output| path(machine, part, output)),
            );
        }
    }
    assert!(unread.remove(NEVER_GIVEN));

    for instance in instances() {
        for (part, output, value) in readings(instance) {
            let path = path(instance.block.kind, part.kind, output);
            let has_its_shape = matches!(
                (output.shape, value),
                (Shape::Scalar | Shape::Custom(_), Value::Number(_))
                    | (Shape::Curve | Shape::Custom(_), Value::Curve(_))
                    | (Shape::List, Value::List(_))
            );
            assert!(has_its_shape, "`{path}` is not of its declared shape");
            unread.remove(&path);
        }
    }
    assert!(
        unread.is_empty(),
        "no starter and no spec in `specs/` or `tests/outputs/` gives {unread:#?}"
    );
}

#[test]
fn the_steps_agree_with_the_outputs_that_they_show() {
    let discrepancies = SPECS.iter().flat_map(|spec| report(spec).discrepancies);
    let discrepancies: Vec<String> = discrepancies
        .map(|warning| warning.message.render(Medium::Terminal))
        .collect();
    assert!(discrepancies.is_empty(), "{discrepancies:#?}");
}

#[test]
fn a_step_with_the_symbol_and_the_value_of_an_output_says_that_it_shows_it() {
    let mut unclaimed = BTreeSet::new();
    for instance in instances() {
        let mut section = Section::default();
        instance.solved.report(&instance.block, &mut section);
        let readings = readings(instance);

        for item in &section.items {
            let Item::Step(step @ Step { claim: None, .. }) = item else {
                continue;
            };
            let shown = readings
                .iter()
                .filter(|(_, output, value)| looks_like(step, output, value));
            unclaimed.extend(
                shown.map(|(part, output, _)| path(instance.block.kind, part.kind, output)),
            );
        }
    }
    assert!(
        unclaimed.is_empty(),
        "put `showing` before the steps for {unclaimed:#?}"
    );
}

fn looks_like(step: &Step, output: &Output, value: &Value) -> bool {
    let Some(result) = step.result() else {
        return false;
    };
    let is_its_value = |number: f64| (number - result.value).abs() <= 1e-6 * number.abs();
    step.sides[0] == Math::parse(output.symbol)
        && value
            .numbers()
            .iter()
            .any(|number| is_its_value(number.value))
}
