//! `engine`: the crank train of a piston engine or compressor of any layout.

mod assumptions;
pub mod cylinder;
mod drawing;
mod firing;
pub mod free;
mod report;
mod solve;

use super::literature;
use crate::eval::schema::{Count, Field, Kind, Machine, Output, Period, Shape};
use crate::units::measure::*;

pub use solve::{Engine, field};

pub static MACHINE: Machine = Machine {
    kind: &Kind::new(
        "engine",
        "Forces, torque and free forces of the crank train of a piston engine or compressor",
        &[
            Field::new("speed", "n", SPEED, "Speed").positive(),
            Field::of("strokes", Shape::Whole, "Strokes in one cycle. 4 or 2; a compressor has 2").default(4.0),
            Field::new("bore", "D", LENGTH, "Bore").positive(),
            Field::new("stroke", "s", LENGTH, "Stroke").positive(),
            Field::new("rod_length", "l", LENGTH, "Length of the rod").positive(),
            Field::new("compression_ratio", "epsilon", NUMBER, "Compression ratio. It places the p–V diagram")
                .above(1.0)
                .optional(),
            Field::new("pressure", "p", STRESS, "Absolute pressure over one cycle. Without it there is no gas force")
                .curve()
                .at_least(0.0)
                .period(|block| Period::Usual(solve::period(block)))
                .optional(),
            Field::new("firing_tdc", "phi_0", ANGLE, "Angle of firing top dead centre on the pressure curve")
                .default(0.0),
            Field::new("crankcase_pressure", "p_0", STRESS, "Pressure under the piston").at_least(0.0).default(1e5),
            Field::new("piston_mass", "m_p", MASS, "Mass of the piston with its pin and rings").amount(),
            Field::new("rod_mass", "m_r", MASS, "Mass of the rod").amount(),
            Field::new(
                "rod_center",
                "l_c",
                LENGTH,
                "Rod's centre of mass from the big end. Needed if the rod has mass",
            )
            .at_least(0.0)
            .optional(),
            Field::of("firing_order", Shape::References(&["cylinder"]), "Firing order").optional(),
        ],
    )
    .outputs(&[
        Output::old_curve(
            "piston_travel",
            "x",
            LENGTH,
            "Travel of the piston from top dead centre. This and the next eight are for the first cylinder to fire",
        ),
        Output::old_curve("piston_velocity", "v", VELOCITY, "Velocity of the piston, positive toward the crank"),
        Output::old_curve("piston_acceleration", "a", ACCELERATION, "Acceleration of the piston"),
        Output::old_curve("gas_force", "F_g", FORCE, "Gas force"),
        Output::old_curve("rod_force", "F_rod", FORCE, "Force along the rod, positive in compression"),
        Output::old_curve("side_force", "F_n", FORCE, "Force on the cylinder wall"),
        Output::old_curve("tangential_force", "F_t", FORCE, "Force on the pin in the sense of rotation"),
        Output::old_curve(
            "radial_force",
            "F_r",
            FORCE,
            "Force on the pin toward the axis. The rod's rotating mass is not in it",
        ),
        Output::old_curve("cylinder_torque", "M_c", TORQUE, "Torque of one cylinder"),
        Output::old_curve("torque", "M", TORQUE, "Torque of the engine at constant speed, inertia included")
            .old_made_of("reduced_inertia", "gas_torque"),
        Output::old_curve("gas_torque", "M_g", TORQUE, "Torque of the gas forces alone. For a flywheel's `torque`"),
        Output::old_curve(
            "reduced_inertia",
            "J",
            INERTIA,
            "Inertia of pistons, rods and throws, reduced to the crank. For a flywheel's `machine_inertia`",
        ),
        Output::new("displacement", "V_d", VOLUME.shown(&[(0.0, "cm^3"), (1e-3, "L")]), "Displacement"),
        Output::new("mean_piston_speed", "c_m", VELOCITY, "Mean piston speed"),
        Output::new("imep", "p_i", STRESS, "Indicated mean effective pressure"),
        Output::new("indicated_power", "P_i", POWER, "Indicated power"),
        Output::new(
            "firing_angles",
            "phi_f",
            ANGLE,
            "Firing angles after the first. In the order in which the cylinders are written",
        )
        .shape(Shape::List),
        free::OUTPUTS[0],
        free::OUTPUTS[1],
        free::OUTPUTS[2],
        free::OUTPUTS[3],
        free::OUTPUTS[4],
        free::OUTPUTS[5],
    ])
    .nested(&[Count::Named.of(&THROW), Count::Named.of(&CYLINDER)])
    .check(solve::check),
    method: &[
        "The kinematics are exact. With the crank angle `alpha` from top dead centre and the rod's angle `beta`:",
        "`x == r * (1 - cos(alpha)) + l * (1 - cos(beta))`",
        "`sin(beta) == lambda * sin(alpha)`",
        "The rod is split into a mass that goes with the piston and one that turns with the pin. The gas force and the inertia force add up to \
         `F`, which loads the pin tangentially and radially:",
        "`F == (p - p_0) * A - m_rec * ddot(x)`",
        "`F_t == F * sin(alpha + beta) / cos(beta)`",
        "`F_r == F * cos(alpha + beta) / cos(beta)`",
        "Every cylinder has the same cycle, delayed by its firing angle. The free forces of each order are added as vectors along the \
         cylinders' axes, and their moments are taken about the middle between the outer throws.",
    ],
    assumptions: "The speed is constant, the parts are rigid and there is no friction or gravity. Each cylinder's axis meets that of the \
        crankshaft, and each rod runs on the pin itself. Splitting the rod keeps its mass and its centre, but not its exact inertia.",
    literature: &[literature::PRIBORSKY],
    starter: include_str!("starter.mech"),
    solve: solve::solve,
};

static THROW: Kind = Kind::new(
    "throw",
    "A crank pin with its webs",
    &[
        Field::new(
            "angle",
            "theta",
            ANGLE,
            "Angle by which it trails the first",
        )
        .default(0.0),
        Field::new(
            "position",
            "z",
            LENGTH,
            "Position of its middle along the shaft",
        )
        .default(0.0),
        Field::new(
            "rotating_mass",
            "m_t",
            MASS,
            "Its unbalanced mass, reduced to the crank radius. Without the rods",
        )
        .amount(),
    ],
);

static CYLINDER: Kind = Kind::new(
    "cylinder",
    "A cylinder. It is at top dead centre when the shaft has turned by its throw's angle plus its bank",
    &[
        Field::reference("throw", &["throw"], "Throw that it drives"),
        Field::new("bank", "gamma", ANGLE, "Angle of its axis, in the sense of rotation").default(0.0),
        Field::new("offset", "e", LENGTH, "Offset along the shaft from the middle of its throw").default(0.0),
        Field::new(
            "fires",
            "phi_f",
            ANGLE,
            "Angle at which it fires after the first. By default the most even that the order allows",
        )
        .optional(),
    ],
);
