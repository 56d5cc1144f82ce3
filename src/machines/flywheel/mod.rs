//! `flywheel`: the inertia that holds the speed fluctuation to a target, and the wheels that carry it.

mod assumptions;
mod cycle;
mod drawing;
mod report;
mod solve;
mod wheel;

use super::{literature, material};
use crate::eval::schema::{Count, Field, Kind, Machine, Output};
use crate::units::measure::*;

pub static MACHINE: Machine = Machine {
    kind: &Kind::new(
        "flywheel",
        "Sizes the inertia that holds a machine's speed fluctuation to a target, and the wheels that carry it",
        &[
            Field::new("speed", "n", SPEED, "Mean speed. Halfway between the highest and the lowest").positive(),
            Field::new(
                "delta_target",
                "delta_t",
                NUMBER,
                "Allowed speed fluctuation. The range of the speed over its mean; needed to size anything",
            )
            .positive()
            .below(2.0)
            .optional(),
            Field::new(
                "torque",
                "M",
                TORQUE,
                "Torque on the shaft. Positive accelerates, and a constant drive or load balances its mean",
            )
            .curve(),
            Field::new("machine_inertia", "J_m", INERTIA, "The machine's own reduced inertia").curve().amount(),
            Field::new("installed_inertia", "J_0", INERTIA, "Other inertia already fitted. What no `wheel` describes")
                .amount(),
        ],
    )
    .outputs(&[
        Output::new("mean_torque", "M_m", TORQUE, "Mean torque"),
        Output::new("power", "P", POWER, "Mean power. Negative for a machine that consumes it"),
        Output::new("energy_swing", "DeltaE", ENERGY, "Energy swing"),
        Output::new("required_inertia", "J_req", INERTIA, "Inertia to add to the machine's own").sized(),
        Output::new(
            "inertia",
            "J_f",
            INERTIA,
            "Inertia fitted. The wheels and what is installed, or the required value if there are neither",
        ),
        Output::new("delta", "delta", NUMBER, "Achieved speed fluctuation"),
        Output::new("min_speed", "n_min", SPEED, "Lowest speed"),
        Output::new("max_speed", "n_max", SPEED, "Highest speed"),
        Output::old_curve("work", "A", ENERGY, "Work of the torque less its mean, from 0°"),
        Output::old_curve("speed_curve", "n", SPEED, "Speed over the cycle"),
    ])
    .nested(&[Count::Named.of(&WHEEL)]),
    method: &[
        "Wittenbauer's method, evaluated exactly. A constant torque balances the mean `M_m` of the torque, and the rest does the work",
        "`A(phi) == integral(M - M_m, phi, 0, phi)`",
        "Over a cycle, the point `(J_m(phi), A(phi))` runs round a closed loop. Its tangents with the slopes `omega_max^2 / 2` and \
         `omega_min^2 / 2` cut the energy axis at `E_1` and `E_2`, whose distance gives the inertia to add:",
        "`J_req == (max(A - omega_max^2 / 2 * J_m) - min(A - omega_min^2 / 2 * J_m)) / (omega^2 * delta_t)`",
        "The same relation, solved for `delta` with the inertia that is fitted, gives the achieved fluctuation. Integrating the equation \
         of motion checks it.",
    ],
    assumptions: "Speed, torque and inertias belong to the shaft whose angle the curves follow. A wheel that is geared to turn `i` times as fast \
        needs `1 / i^2` of the inertia found there. The machine runs steadily, its parts are rigid, and the torque depends on the angle alone, so a motor's slip does not help. \
        Wheels are bodies of revolution without fillets or holes. The stress is that of the rim as a free rotating ring; web, hub, key and \
        belt pull are not checked.",
    literature: &[literature::HORKY],
    starter: include_str!("starter.mech"),
    solve: solve::solve,
};

static WHEEL: Kind = Kind::new(
    "wheel",
    "A rim, optionally on a web and a hub. Without `rim_width` it is sized",
    &[
        material::old_field("Material. It needs `density`"),
        Field::new("outer_diameter", "D", LENGTH, "Outer diameter").positive(),
        Field::new(
            "rim_thickness",
            "t",
            LENGTH,
            "Radial thickness of the rim. Half the diameter makes a plain disc, which may have a `bore`",
        )
        .positive(),
        Field::new("rim_width", "b", LENGTH, "Width of the rim").positive().optional(),
        Field::new("web_thickness", "b_w", LENGTH, "Thickness of the web").at_least(0.0).optional(),
        Field::new("hub_diameter", "d_h", LENGTH, "Outer diameter of the hub").positive().optional(),
        Field::new("hub_width", "b_h", LENGTH, "Width of the hub. That of the web by default").positive().optional(),
        Field::new("bore", "d_0", LENGTH, "Diameter of the bore").at_least(0.0).optional(),
        Field::new(
            "share",
            "s",
            NUMBER,
            "Share of the missing inertia. Sized wheels without one divide the rest equally",
        )
        .positive()
        .optional(),
        Field::new("round_to", "", LENGTH, "Step to which the width is rounded up").positive().optional(),
    ],
)
.outputs(&[
    Output::new("rim_width", "b", LENGTH, "Width of the rim").sized(),
    Output::new("mass", "m", MASS, "Mass"),
    Output::new("inertia", "J", INERTIA, "Moment of inertia"),
    Output::new("rim_speed", "v", VELOCITY, "Rim speed. At the outer diameter and the highest speed"),
    Output::new("stress", "sigma", STRESS, "Largest hoop stress. At the inside of the rim and the highest speed"),
    Output::new("safety", "k", NUMBER, "Safety against yield"),
])
.check(solve::check_wheel);
