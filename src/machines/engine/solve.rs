//! From an `engine` block to its crank train.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use super::cylinder::{CRANK_RADIUS, Cylinder, PISTON_AREA, RECIPROCATING_MASS, ROTATING_MASS};
use super::declaration::{CylinderBlock, EngineBlock, ThrowBlock};
use super::timing::timing;
use super::train::{Engine, Station, Throw};
use crate::diagnostic::{Diagnostic, Failure, Fallible, gather};
use crate::eval::kind::Input;
use crate::numeric::Curve;
use crate::phrase::phrase;

pub fn engine(block: EngineBlock) -> Fallible<Engine> {
    let throws: Vec<Throw> = block.throws().map(throw).collect();
    let mut stations = gather(block.cylinders().map(|cylinder| station(block, cylinder)))?;
    if stations.is_empty() {
        let message = phrase!("`{name}` has no cylinder", name = block.name);
        let hint = "add `throw a {}` and `cylinder c1 { throw = a }`";
        return Err(Diagnostic::error(block.span, message).hint(hint).into());
    }

    let tdcs: Vec<f64> = stations
        .iter()
        .map(|station| station.tdc(&throws))
        .collect();
    let timing = timing(block, &tdcs)?;
    for (station, angle) in stations.iter_mut().zip(timing.angles) {
        station.firing_angle = angle;
    }

    // With two strokes, or a constant pressure, every turn of the shaft is the same. It then does
    // not matter in which turn a cylinder fires.
    let cylinder = cylinder(block);
    let are_turns_alike = block.period() == TAU || cylinder.overpressure.as_constant().is_some();
    Ok(Engine {
        cylinder,
        throws,
        stations,
        period: block.period(),
        is_timed: timing.is_complete || are_turns_alike,
        torque_parts: OnceLock::new(),
    })
}

fn throw(block: ThrowBlock) -> Throw {
    Throw {
        name: block.name.clone(),
        angle: block.angle(),
        position: block.position(),
        mass: block.rotating_mass(),
    }
}

/// Its firing angle is 0 until the timing of all cylinders is known.
fn station(engine: EngineBlock, cylinder: CylinderBlock) -> Fallible<Station> {
    let throw = cylinder.throw.part_of(engine.block)?;
    Ok(Station {
        name: cylinder.name.clone(),
        throw: throw.ok_or_else(Failure::upstream)?.index,
        bank: cylinder.bank(),
        offset: cylinder.offset(),
        firing_angle: 0.0,
    })
}

fn cylinder(block: EngineBlock) -> Cylinder {
    let overpressure = match block.pressure() {
        Some(pressure) => pressure.affine(1.0, -block.crankcase_pressure()),
        None => Curve::constant(0.0, TAU),
    };

    // Only a rod without mass may lack its centre.
    let rod_center = block.rod_center().unwrap_or(0.0);
    let rod_length = block.rod_length();
    let rod_mass = block.rod_mass();
    let piston_mass = block.piston_mass();
    Cylinder {
        crank_radius: CRANK_RADIUS.of([block.stroke()]),
        rod_length,
        piston_area: PISTON_AREA.of([block.bore()]),
        reciprocating_mass: RECIPROCATING_MASS.of([piston_mass, rod_mass, rod_center, rod_length]),
        rotating_mass: ROTATING_MASS.of([rod_mass, rod_center, rod_length]),
        speed: block.speed(),
        overpressure,
        firing_tdc: block.firing_tdc().rem_euclid(block.period()),
    }
}

impl Engine {
    /// The engine that a field names, or of which it names a part.
    pub fn named_by(field: Input<'_>) -> Fallible<&Self> {
        field.solution().ok_or_else(Failure::upstream)
    }

    /// The same, for a block that needs to know when each cylinder fires.
    pub fn timed(field: Input<'_>) -> Fallible<&Self> {
        let engine = Self::named_by(field)?;
        if engine.is_timed {
            return Ok(engine);
        }

        let message = phrase!(
            "`{name}` needs the engine's firing order",
            name = field.block.name
        );
        let hint = "add `firing_order = [ … ]` to the engine";
        Err(field.error(message).hint(hint).into())
    }
}
