//! From a train to its speeds, its loads and its reduced inertia.

use nalgebra::DMatrix;

use super::declaration::{GearsBlock, MeshBlock};
use super::equilibrium::{self, Drive, Equilibrium, Fault};
use super::train::{Body, Train};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::phrase::{counted, phrase, quoted};

pub struct Gears {
    pub equilibrium: Equilibrium,
    /// Absent if no member can serve as the reference.
    pub reduction: Option<Reduction>,
}

impl Gears {
    /// The magnitude of the torque that a mesh puts on its first gear.
    pub fn mesh_torque(&self, mesh: MeshBlock) -> f64 {
        // The meshes come first among the ties, and the teeth are the first gear's coefficient.
        let [teeth, _] = mesh.tooth_counts();
        (self.equilibrium.multipliers[mesh.index] * teeth).abs()
    }
}

/// The train as one of its members feels it.
pub struct Reduction {
    pub reference: usize,
    /// The speed of each body while the reference has a speed of 1.
    pub ratios: Vec<f64>,
    /// Each body's inertia or mass times the square of its ratio.
    pub inertias: Vec<f64>,
}

impl Reduction {
    fn new(train: &Train, reference: usize, ratios: Vec<f64>) -> Self {
        let reduced = |(body, ratio): (&Body, &f64)| body.inertia() * ratio * ratio;
        Self {
            reference,
            inertias: train.bodies.iter().zip(&ratios).map(reduced).collect(),
            ratios,
        }
    }

    pub fn total_inertia(&self) -> f64 {
        self.inertias.iter().sum()
    }
}

pub fn gears(block: GearsBlock, train: &Train) -> Fallible<Gears> {
    if train.bodies.is_empty() {
        let message = phrase!("`{name}` has no members", name = block.name);
        let hint = "`mechc new gears` prints an example";
        return Err(Diagnostic::error(block.span, message).hint(hint).into());
    }

    let equations = DMatrix::from_fn(train.ties.len(), train.bodies.len(), |tie, body| {
        train.ties[tie].coefficient_of(body)
    });
    let drives: Vec<Drive> = train.bodies.iter().copied().map(drive).collect();
    let equilibrium =
        equilibrium::solve(&equations, &drives).map_err(|fault| explain(fault, block, train))?;

    Ok(Gears {
        reduction: reduction(train, &equations, drives, &equilibrium.speeds),
        equilibrium,
    })
}

fn drive(body: Body) -> Drive {
    match body.speed() {
        Some(speed) => Drive::Speed(speed),
        None => Drive::Load(body.load().number().unwrap_or(0.0)),
    }
}

/// The reference is the first member whose speed is prescribed and is not 0.
fn reduction(
    train: &Train,
    equations: &DMatrix<f64>,
    mut drives: Vec<Drive>,
    speeds: &[f64],
) -> Option<Reduction> {
    let is_driven_member = |&index: &usize| {
        let body = train.bodies[index];
        !body.is_slide() && body.speed().is_some()
    };
    let driven_members = || (0..train.bodies.len()).filter(is_driven_member);
    if let Some(reference) = driven_members().find(|&member| speeds[member] != 0.0) {
        let ratios = speeds.iter().map(|speed| speed / speeds[reference]);
        return Some(Reduction::new(train, reference, ratios.collect()));
    }
    if speeds.iter().any(|&speed| speed != 0.0) {
        return None;
    }

    // A train at rest is given a virtual motion.
    let reference = driven_members().next()?;
    drives[reference] = Drive::Speed(1.0);
    let virtual_motion = equilibrium::solve(equations, &drives).ok()?;
    Some(Reduction::new(train, reference, virtual_motion.speeds))
}

fn explain(fault: Fault, block: GearsBlock, train: &Train) -> Diagnostic {
    let driven = train.bodies.iter().filter(|body| body.speed().is_some());
    let driven: Vec<&str> = driven.map(|body| &*body.name).collect();

    match fault {
        Fault::Count { mobility: 0 } => {
            let message = phrase!(
                "`{name}` is locked: its meshes and belts allow no motion",
                name = block.name
            );
            let hint = "check the teeth and the carriers of each closed loop";
            Diagnostic::error(block.span, message).hint(hint)
        }
        Fault::Count { mobility } => wrong_count(block, mobility, &driven),
        Fault::Undetermined(loose) => {
            let message = phrase!(
                "the prescribed speeds depend on each other, and leave {loose} free",
                loose = quoted(loose.iter().map(|&body| train.name(body)), "and")
            );
            let hint = phrase!(
                "move the `speed` of one of {driven} to a member that is still free",
                driven = quoted(&driven, "and")
            );
            Diagnostic::error(block.span, message).hint(hint)
        }
    }
}

/// `driven` names the bodies whose speeds are prescribed.
fn wrong_count(block: GearsBlock, mobility: usize, driven: &[&str]) -> Diagnostic {
    let given = match driven.len() {
        0 => "none".into(),
        count => phrase!("{count}: {names}", count, names = quoted(driven, "and")),
    };
    let message = phrase!(
        "`{name}` needs {needed}, one for each degree of freedom, but has {given}",
        name = block.name,
        needed = counted(mobility, "prescribed speed"),
        given,
    );

    let hint = match mobility.checked_sub(driven.len()) {
        Some(lacking) => phrase!(
            "give {lacking} more a `speed`; `speed = 0` holds a member",
            lacking
        ),
        None => phrase!(
            "remove {surplus}, or give a `torque` in its place",
            surplus = counted(driven.len() - mobility, "speed")
        ),
    };
    Diagnostic::error(block.span, message).hint(hint)
}
