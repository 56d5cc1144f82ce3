//! Checks that a driveline's speeds and excitations are what it takes them for, and that its shafts
//! stay elastic.

use super::declaration::{DiscBlock, DrivelineBlock, ShaftBlock};
use super::excitation::ROUNDING;
use super::solve::Driveline;
use crate::diagnostic::{Diagnostic, Topic};
use crate::eval::Omission;
use crate::eval::kind::{Input, View};
use crate::machines::engine::EngineBlock;
use crate::machines::fatigue::Mode;
use crate::machines::material::Material;
use crate::machines::{checks, pace};
use crate::phrase::{phrase, quoted};

/// A warning for each shaft that seems to have been left at the reference speed by mistake.
pub fn stray_shafts(block: DrivelineBlock) -> Vec<Diagnostic> {
    block
        .shafts()
        .filter_map(|shaft| stray_shaft(block, shaft))
        .collect()
}

/// A shaft without `speed_ratio` turns at the reference speed. If none of its discs does, that is
/// right only where a pair of gears stands at each of its ends.
fn stray_shaft(block: DrivelineBlock, shaft: ShaftBlock) -> Option<Diagnostic> {
    let is_at_reference_speed = |end: Input| match end.part_of(block.block) {
        Ok(Some(disc)) => (DiscBlock::new(disc).ratio() - 1.0).abs() <= ROUNDING,
        _ => false,
    };
    if shaft.speed_ratio.is_given()
        || is_at_reference_speed(shaft.from)
        || is_at_reference_speed(shaft.to)
    {
        return None;
    }

    let message = phrase!(
        "`{name}` turns at the reference speed, but none of its discs does",
        name = shaft.name
    );
    let hint = "give the shaft its own `speed_ratio`, or `speed_ratio = 1` if this is meant";
    Some(Diagnostic::warning(shaft.span, message).hint(hint))
}

pub fn warnings(block: DrivelineBlock, driveline: &Driveline) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    warnings.extend(missing_throws(block));
    warnings.extend(checks::damping_in_per_cent(block.damping_ratio));
    warnings.extend(undamped_resonance(block, driveline));
    if let Some(range) = block.speed_range() {
        warnings.extend(
            block
                .discs()
                .filter_map(|disc| unfit_excitation(disc, range)),
        );
    }
    warnings.extend(torn_crankshaft(block));
    warnings
}

fn missing_throws(block: DrivelineBlock) -> Option<Diagnostic> {
    let of_a_disc = || block.discs().find_map(DiscBlock::engine_block);
    let engine = EngineBlock::of(block.engine.other().or_else(of_a_disc)?)?;
    let missing: Vec<&str> = engine
        .throws()
        .filter(|throw| !block.discs().any(|disc| disc.stands_for(throw)))
        .map(|throw| &*throw.block.name)
        .collect();
    if missing.is_empty() {
        return None;
    }

    let message = phrase!(
        "no disc of `{name}` stands for {throws}, whose cylinders are left out",
        name = block.name,
        throws = quoted(missing, "and"),
    );
    let hint = "give each throw a disc, as in `disc front { throw = my_engine.front }`";
    Some(Diagnostic::warning(block.span, message).hint(hint))
}

fn undamped_resonance(block: DrivelineBlock, driveline: &Driveline) -> Option<Diagnostic> {
    let reason = driveline.why_unbounded()?;
    let message = phrase!("in `{name}`, {reason}", name = block.name, reason);
    let hint = "give a `damping_ratio`, or `damping` on a part that moves in this mode";
    Some(Diagnostic::warning(block.span, message).hint(hint))
}

/// One warning at most, for an `excitation` that counts something twice, that does not hold over
/// the range of speeds, or that leaves something out.
fn unfit_excitation(disc: DiscBlock, [low, high]: [f64; 2]) -> Option<Diagnostic> {
    let own_speeds = low * disc.ratio()..=high * disc.ratio();
    let hint = "for an engine, give the disc its `throw`, which follows the speed; otherwise \
                narrow `speed_range` to that speed";
    doubled_engine(disc)
        .or_else(|| pace::outside(disc.block, own_speeds, hint).pop())
        .or_else(|| lost_inertia(disc))
}

/// A warning for a disc that has both a `throw` and an `excitation` from the same engine.
fn doubled_engine(disc: DiscBlock) -> Option<Diagnostic> {
    let engine = &disc.engine_block()?.name;
    let excitation = disc.excitation.signal()?;
    let paces = excitation.provenance.paces();
    if !paces.iter().any(|pace| pace.machine == *engine) {
        return None;
    }

    let message = phrase!(
        "`{name}` has the torque of `{engine}` from its `throw`, and again from this",
        name = disc.name,
        engine,
    );
    Some(disc.excitation.warning(message).hint("remove `excitation`"))
}

/// A warning for an `excitation` without the inertia forces, such as an engine's `gas_torque`.
fn lost_inertia(disc: DiscBlock) -> Option<Diagnostic> {
    let excitation = disc.excitation.signal()?;
    let machine = excitation.provenance.omitted_by(Omission::Inertia)?;

    let message = phrase!(
        "this leaves out the inertia forces of `{machine}`, which excite the driveline too",
        machine
    );
    let hint = "for an engine, give the disc its `throw`; otherwise take the negative \
                `drive_torque`, at one speed at a time";
    let warning = disc.excitation.warning(message).hint(hint);
    Some(warning.about(Topic::MarkedText))
}

/// A warning if the throws of one crankshaft turn at different speeds.
fn torn_crankshaft(block: DrivelineBlock) -> Option<Diagnostic> {
    let engine_of = |disc: &DiscBlock| Some(disc.engine_block()?.id);
    for disc in block.discs().filter(|disc| engine_of(disc).is_some()) {
        let first = block
            .discs()
            .find(|candidate| engine_of(candidate) == engine_of(&disc))?;
        if first.ratio() != disc.ratio() {
            let message = phrase!(
                "`{first}` and `{second}` are throws of one crankshaft, but turn at different \
                 speeds",
                first = first.name,
                second = disc.name,
            );
            let hint = "give both the same `speed_ratio`";
            return Some(Diagnostic::warning(disc.span, message).hint(hint));
        }
    }
    None
}

/// A warning for each shaft whose vibratory stress alone makes it yield, by von Mises.
pub fn overloads(block: DrivelineBlock, driveline: &Driveline) -> Vec<Diagnostic> {
    let hint = "that is √3 times its shear stress; move the resonance, or add damping";
    let mut warnings = Vec::new();
    for shaft in block.shafts() {
        // The peak is slow to find, so the strength is looked for first.
        let material = Material::named_by(shaft.material);
        if material.strength().is_some()
            && let Ok(shear) = driveline.peak_stress(block, shaft)
        {
            let stress = Mode::Torsion.von_mises_factor() * shear;
            warnings.extend(material.overload(stress, shaft.block, hint));
        }
    }
    warnings
}
