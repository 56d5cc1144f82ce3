//! `cam`: a disc cam, from its motion programme to a profile that can be cut.

mod contour;
mod drawing;
mod dynamics;
mod geometry;
mod law;
mod outputs;
mod programme;
mod read;
mod report;
mod solve;

use std::f64::consts::FRAC_PI_2;

use super::{literature, material};
use crate::eval::schema::{Absent, Count, Field, Kind, Machine, Output, Shape};
use crate::units::measure::*;

pub static MACHINE: Machine = Machine {
    kind: &Kind::new(
        "cam",
        "A disc cam, from its motion programme to a profile that can be cut",
        &[
            Field::new("speed", "n", SPEED, "Speed").positive(),
            Field::of("rotation", Shape::Choice(&["ccw", "cw"]), "Sense of rotation").absent(Absent::Choice("ccw")),
            Field::new(
                "base_radius",
                "r_0",
                LENGTH,
                "Radius of the base circle. Without it, the smallest is found that meets the limits and fits the cutter",
            )
            .positive()
            .optional(),
            Field::new("pressure_angle_limit", "alpha_lim", ANGLE, "Largest allowed pressure angle")
                .positive()
                .below(FRAC_PI_2)
                .optional(),
            Field::new("curvature_radius_limit", "rho_lim", LENGTH, "Smallest allowed convex radius of the profile")
                .at_least(0.0)
                .optional(),
            Field::new("width", "b", LENGTH, "Width of the disc").positive().optional(),
            Field::new("bore", "d", LENGTH, "Diameter of the bore").at_least(0.0).optional(),
            material::old_field("Material of the cam and its follower").optional(),
            Field::new("cutter_radius", "r_c", LENGTH, "Radius of the cutter").positive().optional(),
            Field::new("tolerance", "", LENGTH, "Tolerance of the exported contour")
                .at_least(1e-8)
                .at_most(1e-3)
                .default(2e-6),
        ],
    )
    .outputs(OUTPUTS)
    .nested(&[Count::One.of(&FOLLOWER), Count::Optional.of(&CONJUGATE), Count::Any.of(&SEGMENT)]),
    method: &[
        "The segments give the lift `s` and its derivatives by the cam angle `phi` exactly. The profile is the envelope of the follower as the \
         cam sees it, so its normal and its radius of curvature `rho` follow in closed form. The pressure angle `alpha` lies between that \
         normal and the direction in which the roller's centre moves.",
        "The cam overcomes the follower's inertia, its load `F_L` and its spring. With the lever `l`, which is 1 for a translating follower \
         and the distance from the pivot to the roller's centre or to the contact for an oscillating one, the contact force is",
        "`N == (m * ddot(s) + F_L + F_0 + c * s) / (l * cos(alpha))`",
        "Where it would be negative, the conjugate cam takes over, or else the follower lifts off. The contact stress is Hertz's for a line.",
    ],
    assumptions: "The cam turns about the origin at a constant speed. A translating follower moves along +y. An oscillating one has its \
        pivot on +x and touches the cam above the x axis. The base circle belongs to the lowest lift that a segment ends at. All parts are rigid, so the follower \
        does not vibrate, and there is no friction, play or gravity.",
    literature: &[literature::SIMON],
    starter: include_str!("starter.mech"),
    solve: solve::solve,
};

/// Of the cam and of its conjugate.
const OUTPUTS: &[Output] = &[
    Output::old_curve("lift", "s", LENGTH, "Lift").or(ANGLE),
    Output::old_curve("velocity", "v", VELOCITY, "Velocity of the follower").or(ANGULAR_SPEED),
    Output::old_curve(
        "acceleration",
        "a",
        ACCELERATION,
        "Acceleration of the follower",
    )
    .or(ANGULAR_ACCELERATION),
    Output::old_curve("jerk", "j", JERK, "Jerk of the follower").or(ANGULAR_JERK),
    Output::old_curve(
        "pitch_radius",
        "R",
        LENGTH,
        "Distance from the cam's axis to the roller's centre, or to the flat face",
    ),
    Output::old_curve(
        "pressure_angle",
        "alpha",
        ANGLE,
        "Magnitude of the pressure angle",
    ),
    Output::old_curve(
        "contact_force",
        "N",
        FORCE,
        "Contact force. It is negative where a single cam loses its follower",
    ),
    Output::old_curve("contact_stress", "p", STRESS, "Hertz's contact stress"),
    Output::old_curve(
        "load_torque",
        "M_L",
        TORQUE,
        "Load and spring reduced to the camshaft. Positive drives; for a flywheel's `torque`",
    ),
    Output::old_curve(
        "drive_torque",
        "M_D",
        TORQUE,
        "Torque that holds the speed constant, inertia included",
    )
    .old_made_of("reduced_inertia", "load_torque"),
    Output::old_curve(
        "reduced_inertia",
        "J_red",
        INERTIA,
        "The follower's inertia reduced to the camshaft. The disc's own `inertia` is not in it",
    ),
    Output::new("base_radius", "r_0", LENGTH, "Radius of the base circle").sized(),
    Output::new(
        "max_pressure_angle",
        "alpha_max",
        ANGLE,
        "Largest pressure angle",
    ),
    Output::new(
        "min_curvature_radius",
        "rho_min",
        LENGTH,
        "Smallest convex radius of the profile",
    ),
    Output::new(
        "min_hollow_radius",
        "rho_h",
        LENGTH,
        "Smallest concave radius of the profile",
    ),
    Output::new(
        "min_contact_force",
        "N_min",
        FORCE,
        "Smallest contact force",
    ),
    Output::new("max_contact_force", "N_max", FORCE, "Largest contact force"),
    Output::new(
        "separation_speed",
        "n_s",
        SPEED,
        "Speed at which the follower starts to lift off",
    ),
    Output::new(
        "max_contact_stress",
        "p_max",
        STRESS,
        "Largest contact stress",
    ),
    Output::new(
        "face_width",
        "w",
        LENGTH,
        "Length of the flat face that the contact runs over",
    ),
    Output::new("mass", "m_d", MASS, "Mass of the disc"),
    Output::new("inertia", "J_d", INERTIA, "Inertia of the disc"),
    Output::new(
        "eccentricity",
        "e_d",
        LENGTH,
        "Distance of the disc's centre of mass from the axis",
    ),
    Output::new("unbalance", "F_u", FORCE, "Unbalance force of the disc"),
];

const ROLLER: Field = Field::new(
    "roller_radius",
    "r_r",
    LENGTH,
    "Radius of the roller. 0 makes a knife edge",
)
.at_least(0.0)
.optional();
const OFFSET: Field = Field::new(
    "offset",
    "e",
    LENGTH,
    "Offset. The x of a translating follower, or how far an oscillating flat face lies from its pivot toward the cam",
);
const ARM: Field = Field::new(
    "arm_length",
    "l",
    LENGTH,
    "Length of the arm. From the pivot to the roller's centre",
)
.positive()
.optional();

static FOLLOWER: Kind = Kind::new(
    "follower",
    "What rides on the cam. For an oscillating one, forces are torques about its pivot",
    &[
        Field::of(
            "motion",
            Shape::Choice(&["translating", "oscillating"]),
            "How it moves",
        )
        .absent(Absent::Choice("translating")),
        ROLLER,
        Field::of(
            "flat",
            Shape::Bool,
            "Whether it has a flat face in place of a roller",
        )
        .optional(),
        OFFSET.default(0.0),
        ARM,
        Field::new(
            "pivot_distance",
            "l_0",
            LENGTH,
            "Distance of the pivot from the cam's axis",
        )
        .positive()
        .optional(),
        Field::new(
            "mass",
            "m",
            MASS,
            "Mass. For a translating follower; 0 by default",
        )
        .at_least(0.0)
        .optional(),
        Field::new(
            "inertia",
            "J",
            INERTIA,
            "Inertia about the pivot. For an oscillating follower; 0 by default",
        )
        .at_least(0.0)
        .optional(),
        Field::new("load", "F_L", FORCE, "Load that opposes lift")
            .or(TORQUE)
            .curve()
            .default(0.0),
        Field::new("spring_rate", "c", STIFFNESS, "Rate of the spring")
            .or(TORSIONAL_STIFFNESS)
            .amount(),
        Field::new(
            "spring_preload",
            "F_0",
            FORCE,
            "Preload of the spring, at the lowest lift",
        )
        .or(TORQUE)
        .amount(),
    ],
)
.check(read::check_follower);

static CONJUGATE: Kind = Kind::new(
    "conjugate",
    "A second cam, whose roller is on the same follower on the other side and rests on its base circle at full lift. Its dimensions \
     default to the first's, and its motion and torques are those of the pair",
    &[
        Field::new("base_radius", "r_0", LENGTH, "Radius of the base circle. Where the first's was sized and would break a limit here, it is sized too").positive().optional(),
        ROLLER,
        OFFSET.optional(),
        ARM,
        Field::new("width", "b", LENGTH, "Width of the disc").positive().optional(),
    ],
)
.outputs(OUTPUTS);

static SEGMENT: Kind = Kind::new(
    "segment",
    "A stretch of the motion. The segments follow each other from 0°, and fill one turn",
    &[
        Field::new("span", "beta", ANGLE, "Cam angle that it takes").positive(),
        Field::of("law", Shape::Choice(law::NAMES), "Law of motion. A fall runs its law backward"),
        Field::new("from", "s_0", LENGTH, "Lift at its start. Only on the first segment; 0 by default").or(ANGLE).optional(),
        Field::new("to", "s_1", LENGTH, "Lift at its end. A dwell needs none").or(ANGLE).optional(),
    ],
)
.outputs(&[
    Output::new("coefficients", "c", NUMBER, "Coefficients of a polynomial law. Of the lift above its lower end over its stroke, in rising powers of its own angle from 0 to 1")
        .shape(Shape::List),
    Output::new("peak_velocity", "v_max", VELOCITY, "Largest magnitude of the velocity").or(ANGULAR_SPEED),
    Output::new("peak_acceleration", "a_max", ACCELERATION, "Largest magnitude of the acceleration").or(ANGULAR_ACCELERATION),
])
.nested(&[Count::Optional.of(&START), Count::Optional.of(&END)]);

const CONDITIONS: &[Field] = &[
    Field::new("velocity", "v", VELOCITY, "Velocity")
        .or(ANGULAR_SPEED)
        .optional(),
    Field::new("acceleration", "a", ACCELERATION, "Acceleration")
        .or(ANGULAR_ACCELERATION)
        .optional(),
    Field::new("jerk", "j", JERK, "Jerk")
        .or(ANGULAR_JERK)
        .optional(),
    Field::new("snap", "", SNAP, "Snap, the rate of the jerk")
        .or(ANGULAR_SNAP)
        .optional(),
];

static START: Kind = Kind::new(
    "start",
    "Conditions at the start of a `polynomial`, as time derivatives at the cam's speed. Each raises the degree by one",
    CONDITIONS,
);
static END: Kind = Kind::new("end", "Conditions at the end of a `polynomial`", CONDITIONS);
