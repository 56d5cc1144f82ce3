//! `linkage`: a planar mechanism of pins and sliders that a crank drives.

mod assumptions;
mod drawing;
mod dyad;
mod faults;
mod forces;
mod groups;
mod jam;
mod mechanism;
mod motion;
mod newton;
mod read;
mod report;
mod solve;
#[cfg(test)]
mod tests;

use super::literature;
use crate::eval::schema::{Count, Field, Kind, Machine, Output, Shape};
use crate::units::measure::*;

pub static MACHINE: Machine = Machine {
    kind: &Kind::new(
        "linkage",
        "Motion and forces of a planar mechanism of pins and sliders, driven by one crank",
        &[
            Field::new(
                "speed",
                "n",
                SPEED,
                "Speed of the crank. It turns counter-clockwise, and its angle counts from +x",
            )
            .at_least(0.0),
            Field::new("gravity", "g", ACCELERATION, "Gravity. A vector, such as `(0, -9.81) m/s^2`")
                .shape(Shape::Point)
                .optional(),
        ],
    )
    .outputs(&[
        Output::old_curve(
            "reduced_inertia",
            "J",
            INERTIA,
            "Inertia reduced to the crank. For a flywheel's `machine_inertia`",
        ),
        Output::old_curve(
            "load_torque",
            "M_L",
            TORQUE,
            "Forces and gravity reduced to the crank. Positive drives; for a flywheel's `torque`",
        ),
        Output::old_curve("drive_torque", "M_D", TORQUE, "Torque that holds the speed constant, inertia included")
            .old_made_of("reduced_inertia", "load_torque"),
        Output::old_curve("shaking_force", "F_s", FORCE, "Magnitude of the sum of the inertia forces"),
        Output::new(
            "min_transmission_angle",
            "mu_min",
            ANGLE,
            "Smallest transmission angle. The acute one, over all two-link groups with a pin in the middle",
        ),
    ])
    .nested(&[
        Count::Named.of(&PIVOT),
        Count::Named.of(&JOINT),
        Count::Named.of(&CRANK),
        Count::Named.of(&LINK),
        Count::Named.of(&POINT),
        Count::Named.of(&SLIDER),
        Count::Any.of(&FORCE_LOAD),
        Count::Any.of(&TORQUE_LOAD),
    ]),
    method: &[
        "The mechanism is split into groups that can each be placed once those before them are. A group of two members is solved in \
         closed form, and a larger one by Newton's method. Velocities and accelerations follow exactly from the derivatives of the loop \
         equations. Each group keeps its assembly, and goes smoothly through a change point. Where both assemblies meet at crank angle 0, \
         the one that moves more evenly is taken.",
        "A prime marks the derivative by the crank angle `phi`. By the equality of kinetic energy and by virtual power, with the centres \
         of mass `r_i` and the angles `theta_i` of the links:",
        "`J == total(m_i * abs(prime(r_i))^2 + J_i * prime(theta_i)^2, i)`",
        "`M_L == total(F_k * prime(r_k), k) + total(T_k * prime(theta_k), k) + total(m_i * g * prime(r_i), i)`",
        "`M_D == 1 / 2 * prime(J) * omega^2 - M_L`",
        "The joint forces follow from the equilibrium of each group with its inertia forces, from the last group back to the crank.",
    ],
    assumptions: "The links are rigid and lie in one plane, the joints have no play and no friction, and the crank turns at a constant speed. \
        A slider is a point mass at its joint, and a link without a given centre of mass has it in its middle. \
        Links may pass through each other, and guides have no ends.",
    literature: &[literature::HORKY, literature::SASSMANN],
    starter: include_str!("starter.mech"),
    solve: solve::solve,
};

const PLACES: &[&str] = &["joint", "pivot", "point"];
const LINKS: &[&str] = &["link", "crank"];

const REACTION: Output = Output::old_curve(
    "reaction",
    "R",
    FORCE,
    "Magnitude of the pin force. Where more than two members meet, the largest",
);

const MOTION: &[Output] = &[
    Output::old_curve("x", "x", LENGTH, "Position in x"),
    Output::old_curve("y", "y", LENGTH, "Position in y"),
    Output::old_curve("vx", "v_x", VELOCITY, "Velocity in x"),
    Output::old_curve("vy", "v_y", VELOCITY, "Velocity in y"),
    Output::old_curve("speed", "v", VELOCITY, "Magnitude of the velocity"),
    Output::old_curve("ax", "a_x", ACCELERATION, "Acceleration in x"),
    Output::old_curve("ay", "a_y", ACCELERATION, "Acceleration in y"),
    Output::old_curve(
        "acceleration",
        "a",
        ACCELERATION,
        "Magnitude of the acceleration",
    ),
    REACTION,
];

const fn point(name: &'static str, help: &'static str) -> Field {
    Field::new(name, "", LENGTH, help).shape(Shape::Point)
}

static PIVOT: Kind =
    Kind::new("pivot", "A pin on the frame", &[point("at", "Position")]).outputs(&[REACTION]);

static JOINT: Kind = Kind::new(
    "joint",
    "A pin that moves",
    &[point(
        "near",
        "Rough position at crank angle 0. It picks the assembly, and is needed wherever there is a choice",
    )
    .optional()],
)
.outputs(MOTION);

const BAR: &[Field] = &[
    Field::reference(
        "from",
        PLACES,
        "First end. It is the origin of the link's axes",
    ),
    Field::reference("to", PLACES, "Second end. The link's x axis points to it"),
    Field::new("length", "l", LENGTH, "Length").positive(),
    Field::new("mass", "m", MASS, "Mass").amount(),
    point(
        "center",
        "Centre of mass. In the link's axes; its middle by default",
    )
    .optional(),
    Field::new("inertia", "J", INERTIA, "Inertia about the centre of mass").amount(),
];

const TURNING: &[Output] = &[
    Output::old_curve(
        "angle",
        "theta",
        ANGLE,
        "Angle of its x axis. It starts between −180° and 180°, and goes on without a jump",
    ),
    Output::old_curve("angular_speed", "omega", ANGULAR_SPEED, "Angular speed"),
    Output::old_curve(
        "angular_acceleration",
        "epsilon",
        ANGULAR_ACCELERATION,
        "Angular acceleration",
    ),
];

static CRANK: Kind = Kind::new(
    "crank",
    "The one driving link, which turns about the pivot `from`",
    BAR,
)
.outputs(TURNING);

static LINK: Kind = Kind::new(
    "link",
    "A rigid link. A `point` on it gives it further joints",
    BAR,
)
.outputs(TURNING);

static POINT: Kind = Kind::new(
    "point",
    "A point fixed to a link. It can serve as a joint",
    &[
        Field::reference("on", LINKS, "Link that carries it"),
        point("at", "Position in the link's axes"),
    ],
)
.outputs(MOTION);

static SLIDER: Kind = Kind::new(
    "slider",
    "A block on a pin, which slides on a fixed guide or along a link",
    &[
        Field::reference("joint", PLACES, "Its pin"),
        Field::of(
            "through",
            Shape::Custom("a point `(x, y)`, or the name of a `pivot`"),
            "Point on a fixed guide. The position counts from it",
        )
        .optional(),
        Field::new(
            "direction",
            "",
            ANGLE,
            "Direction of a fixed guide, from +x",
        )
        .optional(),
        Field::reference(
            "on",
            LINKS,
            "Link along whose axis it slides. The position counts from its `from`",
        )
        .optional(),
        Field::new("mass", "m", MASS, "Mass").amount(),
    ],
)
.outputs(&[
    Output::old_curve("position", "s", LENGTH, "Position along the guide"),
    Output::old_curve("velocity", "v", VELOCITY, "Velocity along the guide"),
    Output::old_curve(
        "acceleration",
        "a",
        ACCELERATION,
        "Acceleration along the guide",
    ),
    Output::old_curve(
        "reaction",
        "N",
        FORCE,
        "Magnitude of the force across the guide",
    ),
])
.check(read::check_slider);

static FORCE_LOAD: Kind = Kind::new(
    "force",
    "A force from outside, in the frame's axes",
    &[
        Field::reference("at", PLACES, "Where it acts"),
        Field::new("x", "F_x", FORCE, "Component in x")
            .curve()
            .default(0.0),
        Field::new("y", "F_y", FORCE, "Component in y")
            .curve()
            .default(0.0),
    ],
);

static TORQUE_LOAD: Kind = Kind::new(
    "torque",
    "A torque from outside",
    &[
        Field::reference("on", LINKS, "Link on which it acts"),
        Field::new("value", "T", TORQUE, "Torque, positive counter-clockwise").curve(),
    ],
);
