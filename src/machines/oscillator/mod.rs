//! `oscillator`: a mass on a spring under a periodic force.

mod assumptions;
mod motion;
mod report;
mod solve;

use super::literature;
use crate::eval::schema::{Field, Kind, Machine, Output, Shape};
use crate::limits;
use crate::units::measure::*;

pub static MACHINE: Machine = Machine {
    kind: Kind::new(
        "oscillator",
        "The steady motion of a mass on a spring under a periodic force, with viscous damping and dry friction",
        &[
            Field::new("mass", "m", MASS, "Mass").positive(),
            Field::new("stiffness", "k", STIFFNESS, "Rate of the spring").positive(),
            Field::new("speed", "n", SPEED, "Speed of the shaft whose angle the force follows").positive().optional(),
            Field::new("force", "F", FORCE, "Force on the mass").curve().default(0.0),
            Field::new("damping_ratio", "zeta", NUMBER, "Viscous damping ratio").amount().at_most(100.0),
            Field::of("harmonics", Shape::Whole, "Harmonics of the force that are kept. All by default")
                .at_least(1.0)
                .at_most(limits::ORDER)
                .optional(),
            Field::new("friction", "R", FORCE, "Dry friction. It opposes the motion, and can hold the mass still")
                .curve()
                .amount(),
        ],
    )
    .outputs(&[
        Output::new("natural_frequency", "omega_n", ANGULAR_SPEED, "Natural frequency, undamped"),
        Output::new(
            "resonance_margin",
            "Deltar",
            NUMBER,
            "Distance of the force's nearest harmonic from the natural frequency. As a share of the latter; those of the friction do not count",
        ),
        Output::new("amplitude", "X", LENGTH, "Amplitude, as half the range of the displacement"),
        Output::curve("displacement", "x", LENGTH, "Displacement from where the spring is slack"),
        Output::curve("spring_force", "F_k", FORCE, "Force in the spring"),
    ]),
    method: &[
        "The mass obeys",
        "`m * ddot(x) + 2 * zeta * sqrt(k * m) * dot(x) + k * x == F - R * sign(dot(x))`",
        "and stays at rest while `abs(F - k * x) <= R`. Without friction, each harmonic of the force with the frequency ratio `r` is magnified by",
        "`V == 1 / sqrt((1 - r^2)^2 + (2 * zeta * r)^2)`",
        "and the harmonics add in phase. To include all of them, and for friction, the equation is integrated by power series from each stop \
         or start to the next, and the state is sought that repeats after one cycle.",
    ],
    assumptions: "There is one degree of freedom, a linear spring without mass, and a constant speed. The friction is the same at rest as in \
        motion. The motion is the steady one, so starting and passing through a resonance are not covered. Where the mass sticks and only friction damps it, the middle of \
        its motion can depend on how it was started.",
    literature: &[literature::SASSMANN],
    starter: include_str!("starter.mech"),
    solve: solve::solve,
};
