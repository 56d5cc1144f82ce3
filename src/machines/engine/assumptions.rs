//! Checks what an engine assumes.

use crate::diagnostic::Diagnostic;
use crate::eval::Block;
use crate::machines::pace;
use crate::units::measure::{ANGLE, LENGTH, STRESS};

/// No throttle leaves less than this in a cylinder, in pascals. A trace that goes lower counts from the atmosphere.
const DEEPEST_VACUUM: f64 = 5e3;
const FIND_TDC: &str = "set `firing_tdc` to the angle of the curve at which compression ends";

pub fn warnings(block: &Block) -> Vec<Diagnostic> {
    let checks = [
        late_compression(block),
        gauge_pressure(block),
        coinciding_throws(block).or_else(|| overlapping_cylinders(block)),
    ];
    checks
        .into_iter()
        .flatten()
        .chain(pace::at_other_speeds(block.input("speed")))
        .collect()
}

fn late_compression(block: &Block) -> Option<Diagnostic> {
    let pressure = block.curve("pressure");
    let (low, high) = pressure.extremes();
    let tdc = block.number("firing_tdc").rem_euclid(pressure.period());
    (pressure.at(tdc) - low.value < 0.1 * (high.value - low.value)).then(|| {
        let message = format!(
            "the pressure is low at the firing top dead centre of {}, and peaks at {}",
            ANGLE.of(tdc),
            ANGLE.of(high.angle)
        );
        Diagnostic::warning(block.span_of("firing_tdc"), message).hint(FIND_TDC)
    })
}

/// Only a compressor takes work in, and that has two strokes. An engine that is merely turned over loses little.
pub fn negative_work(block: &Block, mean_pressure: impl FnOnce() -> f64) -> Option<Diagnostic> {
    let is_fired = block.has("pressure")
        && block.number("strokes") == 4.0
        && late_compression(block).is_none();
    let mean_pressure = is_fired.then(mean_pressure)?;
    (mean_pressure < -0.03 * block.curve("pressure").max()).then(|| {
        let message = format!(
            "`{}` takes work in: its mean effective pressure is {}",
            block.name,
            STRESS.of(mean_pressure)
        );
        Diagnostic::warning(block.span_of("firing_tdc"), message).hint(FIND_TDC)
    })
}

fn gauge_pressure(block: &Block) -> Option<Diagnostic> {
    let lowest = block.curve("pressure").min();
    (block.has("pressure") && !block.has("crankcase_pressure") && lowest < DEEPEST_VACUUM).then(|| {
        let message = format!("`pressure` falls to {}, but it must be absolute, with 1 bar under the piston", STRESS.of(lowest));
        Diagnostic::warning(block.span_of("pressure"), message)
            .hint("if it counts from the atmosphere, add `crankcase_pressure = 0`; if it is absolute, add `crankcase_pressure = 1 bar`")
    })
}

/// Each two of the parts of one kind.
fn pairs<'a>(block: &'a Block, kind: &'a str) -> impl Iterator<Item = (&'a Block, &'a Block)> {
    block.all(kind).flat_map(move |second| {
        block
            .all(kind)
            .take(second.index)
            .map(move |first| (first, second))
    })
}

fn coinciding_throws(block: &Block) -> Option<Diagnostic> {
    pairs(block, "throw")
        .find(|(first, second)| first.number("position") == second.number("position"))?;
    let message = format!(
        "throws of `{}` have the same position, so their forces give no moment",
        block.name
    );
    Some(
        Diagnostic::warning(block.span, message)
            .hint("give each throw its `position` along the shaft"),
    )
}

fn overlapping_cylinders(block: &Block) -> Option<Diagnostic> {
    let position = |cylinder: &Block| {
        Some(block.part_in(cylinder, "throw").ok()??.number("position") + cylinder.number("offset"))
    };
    pairs(block, "cylinder").find_map(|(first, second)| {
        let is_one_bank = libm::remainder(
            first.number("bank") - second.number("bank"),
            std::f64::consts::TAU,
        )
        .abs()
            < 1e-9;
        let pitch = (position(first)? - position(second)?).abs();
        (is_one_bank && pitch < block.number("bore") * (1.0 - 1e-9)).then(|| {
            let message = format!(
                "`{}` and `{}` are {} apart in one bank, so their bores of {} overlap",
                first.name,
                second.name,
                LENGTH.of(pitch),
                block.shown("bore")
            );
            Diagnostic::warning(second.span, message)
                .hint("check the throws' `position`, and each cylinder's `throw` and `bank`")
        })
    })
}
