//! `gears`: speeds and torques of a train of gears, belts and ropes.

mod assumptions;
mod drawing;
mod fit;
mod report;
mod solve;
mod train;

use std::f64::consts::{FRAC_PI_4, PI};

use super::exclusive;
use crate::eval::schema::{Absent, Count, Field, Kind, Machine, Output, Shape};
use crate::units::measure::*;

pub static MACHINE: Machine = Machine {
    kind: &Kind::new(
        "gears",
        "Speeds and equilibrium torques of any train of gears, planetary stages, belts and ropes",
        &[],
    )
    .outputs(&[
        Output::new("mobility", "n_f", NUMBER, "Degrees of freedom"),
        Output::new(
            "reduced_inertia",
            "J_red",
            INERTIA,
            "Inertia reduced to the first driven member. It has the train's kinetic energy at the given speeds",
        ),
    ])
    .nested(&[Count::Named.of(&MEMBER), Count::Named.of(&SLIDE), Count::Any.of(&MESH), Count::Any.of(&BELT)]),
    method: &[
        "Each mesh and each belt ties the speeds by one linear equation. Seen from its carrier `c`, a mesh rolls without slip, with the \
         minus sign for an internal one, and a belt or rope keeps its length:",
        "`z_a * (omega_a - omega_c) + z_b * (omega_b - omega_c) == 0`",
        "`omega_a * r_a == v_c + omega_b * r_b`",
        "With as many prescribed speeds as degrees of freedom, these equations give all speeds. By the principle of virtual power, the \
         torques and forces from outside do no work in any motion that the equations allow, which gives those of the driven members:",
        "`total(M_i * omega_i, i) + total(F_k * v_k, k) == 0`",
    ],
    assumptions: "The speeds are constant, the parts are rigid, and there is no friction, so the efficiency is 1. Parallel paths, such as \
        several planets, are taken to share the load evenly. Centre distances are those of gears without profile shift. The strength of the teeth is \
        not checked.",
    literature: &[],
    starter: include_str!("starter.mech"),
    solve: solve::solve,
};

const DRIVES: Field = Field::of(
    "drives",
    Shape::Bool,
    "Whether its torque or force is meant to drive. As that of a turbine or a sinking load does; without it, that gives a warning",
)
.optional();

static MEMBER: Kind = Kind::new(
    "member",
    "A body that turns, with all the gears and pulleys on it. With neither `speed` nor `torque` it idles",
    &[
        Field::new("speed", "n", SPEED, "Prescribed speed. Its torque is then solved; 0 holds it").optional(),
        Field::new(
            "torque",
            "M",
            TORQUE,
            "Torque applied from outside. A load has the opposite sign of its solved speed",
        )
        .optional(),
        Field::new("inertia", "J", INERTIA, "Inertia about its own axis").amount(),
        DRIVES,
    ],
)
.outputs(&[
    Output::new("speed", "n", SPEED, "Speed"),
    Output::new("torque", "M", TORQUE, "Torque from outside. Positive in the sense of positive speed"),
    Output::new("power", "P", POWER, "Power put into the train"),
])
.check(|member| {
    let hint = "a motor gets its `speed`, and its torque follows from the `torque` of the loads";
    exclusive(member.input("speed"), member.input("torque")).map_err(|failure| failure.map(|error| error.hint(hint)))
});

static SLIDE: Kind = Kind::new(
    "slide",
    "A body that moves in a line",
    &[
        Field::new(
            "velocity",
            "v",
            VELOCITY,
            "Prescribed velocity. Its force is then solved",
        )
        .optional(),
        Field::new(
            "force",
            "F",
            FORCE,
            "Force applied from outside. Its velocity is then solved",
        )
        .optional(),
        Field::new(
            "mass",
            "m",
            MASS,
            "Mass. It counts in the reduced inertia; give its weight as a force",
        )
        .amount(),
        DRIVES,
    ],
)
.outputs(&[
    Output::new("velocity", "v", VELOCITY, "Velocity"),
    Output::new("force", "F", FORCE, "Force from outside"),
    Output::new("power", "P", POWER, "Power put into the train"),
])
.check(|slide| exclusive(slide.input("velocity"), slide.input("force")));

static MESH: Kind = Kind::new(
    "mesh",
    "Two gears in mesh",
    &[
        Field::of("between", Shape::References(&["member"]), "The two members"),
        Field::new("teeth", "z", NUMBER, "Their numbers of teeth")
            .shape(Shape::List)
            .positive(),
        Field::of("internal", Shape::Bool, "Whether the larger gear is a ring")
            .absent(Absent::Bool(false)),
        Field::reference(
            "carrier",
            &["member"],
            "Member that holds both axes. The frame by default",
        )
        .optional(),
        Field::new(
            "module",
            "m",
            LENGTH,
            "Module. Needed for forces and centre distances",
        )
        .positive()
        .optional(),
        Field::new("pressure_angle", "alpha", ANGLE, "Pressure angle")
            .positive()
            .at_most(FRAC_PI_4)
            .default(PI / 9.0),
    ],
)
.outputs(&[
    Output::new("center_distance", "a", LENGTH, "Centre distance"),
    Output::new(
        "torque",
        "M_a",
        TORQUE,
        "Magnitude of the torque on its first gear",
    ),
    Output::new("tangential_force", "F_t", FORCE, "Tangential tooth force"),
    Output::new("radial_force", "F_r", FORCE, "Radial tooth force"),
])
.check(solve::check_mesh);

static BELT: Kind = Kind::new(
    "belt",
    "A belt, chain or rope between two pulleys, or from one pulley to a slide",
    &[
        Field::of(
            "between",
            Shape::References(&["member", "slide"]),
            "The two bodies. The second may be a slide, for a winch or a rack",
        ),
        Field::new(
            "radii",
            "r",
            LENGTH,
            "Radius of each pulley. A negative one takes the rope off the other side",
        )
        .shape(Shape::List),
        Field::reference(
            "carrier",
            &["slide"],
            "Slide that carries the second pulley",
        )
        .optional(),
    ],
)
.outputs(&[Output::new("pull", "F", FORCE, "Force that it transmits")])
.check(solve::check_belt);
