//! `driveline`: torsional vibration of discs and shafts, geared and branched too.

mod assumptions;
mod drawing;
mod excitation;
mod read;
mod report;
mod response;
mod solve;
mod system;

use super::{engine, literature, material};
use crate::eval::schema::{Count, Field, Kind, Machine, Output, Shape};
use crate::units::measure::*;

pub static MACHINE: Machine = Machine {
    kind: &Kind::new(
        "driveline",
        "Natural frequencies and forced torsional vibration of discs and shafts, geared and branched too",
        &[
            Field::new("speed_range", "n", SPEED, "Range of the reference speed")
                .shape(Shape::Range)
                .at_least(0.0)
                .optional(),
            engine::field().optional(),
            Field::new(
                "max_order",
                "nu_max",
                NUMBER,
                "Highest order of an excitation. It counts per turn of its own disc",
            )
            .positive()
            .at_most(200.0)
            .default(12.0),
            Field::new(
                "damping_ratio",
                "zeta",
                NUMBER,
                "Modal damping ratio. It adds to the damping of discs and shafts",
            )
            .amount()
            .at_most(1.0),
        ],
    )
    .outputs(&[
        Output::new(
            "frequencies",
            "f",
            FREQUENCY,
            "Natural frequencies. Undamped and rising, without the rigid-body mode",
        )
        .shape(Shape::List),
        Output::new("critical_speeds", "n_c", SPEED, "Speeds in the range at which an order excites a mode")
            .shape(Shape::List),
    ])
    .nested(&[Count::Named.of(&DISC), Count::Any.of(&SHAFT)]),
    method: &[
        "The inertias `vector(J)`, stiffnesses `vector(K)` and damping `vector(C)` are reduced to the reference speed with the square of their speed ratios. The natural frequencies \
         and the mode shapes `vector(a)` solve the symmetric problem",
        "`(vector(K) - omega^2 * vector(J)) * vector(a) == 0`",
        "For each order `nu` of the reference speed `Omega`, with the imaginary unit `j`, the angles `vector(theta)` of the discs solve",
        "`(vector(K) - (nu * Omega)^2 * vector(J) + j * nu * Omega * vector(C)) * vector(theta) == vector(M_nu)`",
        "The orders add with their phases, and a shaft's vibratory torque is the largest magnitude of that sum, without the mean. The speed range is \
         sampled across every damped resonance, and the highest peaks are then refined.",
    ],
    assumptions: "The system is linear, the shafts have no inertia, and gears have no play. The speed is steady at every point of the range. A \
        throw has the cycle mean of its varying inertia. Its gas torque stays as given, and its inertia torque goes with the square of the \
        speed. Excitations whose periods do not repeat together add their peaks.",
    literature: &[literature::PRIBORSKY],
    starter: include_str!("starter.mech"),
    solve: solve::solve,
};

const RATIO: Field = Field::new(
    "speed_ratio",
    "i",
    NUMBER,
    "Its speed over the reference speed. Its other values hold at its own speed and in its own sense of rotation, so the sign has no effect",
)
.default(1.0);

static DISC: Kind = Kind::new(
    "disc",
    "A rigid inertia",
    &[
        Field::new("inertia", "J", INERTIA, "Inertia. With that of its throw, it must be above 0").amount(),
        RATIO,
        Field::new("damping", "c", TORSIONAL_DAMPING, "Damping to the frame").amount(),
        Field::new("excitation", "M", TORQUE, "Torque on it, against its own angle").curve().optional(),
        Field::reference(
            "throw",
            &["throw"],
            "Throw of the engine. Written as in `motor.front`, it adds that throw's rods and pistons, and their torque in firing phase",
        )
        .optional(),
    ],
)
.outputs(&[Output::new(
    "mode_shape",
    "a",
    NUMBER,
    "Its amplitude in each mode. Reduced to the reference speed, with the first disc at 1 unless that is a node",
)
.shape(Shape::List)])
.check(read::check_ratio);

static SHAFT: Kind = Kind::new(
    "shaft",
    "A torsional spring, given by its stiffness or by its dimensions",
    &[
        Field::reference("from", &["disc"], "First disc"),
        Field::reference(
            "to",
            &["disc"],
            "Second disc. Without it, that end is held or turns evenly",
        )
        .optional(),
        Field::new("stiffness", "k", TORSIONAL_STIFFNESS, "Stiffness")
            .positive()
            .optional(),
        Field::new("diameter", "D", LENGTH, "Diameter")
            .positive()
            .optional(),
        Field::new("bore", "d", LENGTH, "Diameter of the bore")
            .at_least(0.0)
            .optional(),
        Field::new("length", "l", LENGTH, "Length")
            .positive()
            .optional(),
        material::old_field("Material").optional(),
        RATIO,
        Field::new("damping", "c", TORSIONAL_DAMPING, "Damping across it").amount(),
        Field::new(
            "section_modulus",
            "W_t",
            VOLUME,
            "Section modulus in torsion. From the diameter by default",
        )
        .positive()
        .optional(),
    ],
)
.outputs(&[
    Output::new("stiffness", "k", TORSIONAL_STIFFNESS, "Stiffness"),
    Output::new(
        "max_torque",
        "M_v",
        TORQUE,
        "Largest vibratory torque in the range. The elastic one, without the mean",
    ),
    Output::new("max_stress", "tau_v", STRESS, "Largest vibratory stress"),
    Output::new(
        "worst_speed",
        "n_v",
        SPEED,
        "Reference speed at which they occur",
    ),
])
.check(read::check_shaft);
