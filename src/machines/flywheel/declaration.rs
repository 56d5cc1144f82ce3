//! The fields and outputs of a `flywheel` and of its wheels.

use crate::diagnostic::Fallible;
use crate::eval::kind::{Name, kind};
use crate::eval::schema::{Field, Output};
use crate::machines::checks::below;
use crate::machines::material;
use crate::numeric::Curve;
use crate::phrase::phrase;
use crate::units::measure::{
    ENERGY, INERTIA, LENGTH, MASS, NUMBER, POWER, SPEED, STRESS, TORQUE, VELOCITY,
};

/// Two sizes of a wheel are one within this share, which covers the rounding of units and formulas.
pub const SAME_SIZE: f64 = 1e-9;

kind! {
    name: "flywheel",
    summary: "Sizes the inertia that holds a machine's speed fluctuation to a target, and the \
        wheels that carry it",
    fields: FlywheelBlock {
        speed: f64 =
            Field::quantity("n", SPEED, "Mean speed. Halfway between the highest and the lowest")
                .positive(),
        delta_target: Option<f64> = Field::quantity(
            "delta_t",
            NUMBER,
            "Allowed speed fluctuation. The range of the speed over its mean; needed to size \
             anything",
        )
        .positive()
        .below(2.0),
        torque: Curve = Field::quantity(
            "M",
            TORQUE,
            "Torque on the shaft. Positive accelerates, and a constant drive or load balances its \
             mean",
        ),
        machine_inertia: Curve =
            Field::quantity("J_m", INERTIA, "The machine's own reduced inertia").amount(),
        installed_inertia: f64 = Field::quantity(
            "J_0",
            INERTIA,
            "Other inertia already fitted. What no `wheel` describes",
        )
        .amount(),
    },
    outputs: FlywheelOutput {
        mean_torque: MeanTorque = Output::number("M_m", TORQUE, "Mean torque"),
        power: Power =
            Output::number("P", POWER, "Mean power. Negative for a machine that consumes it"),
        energy_swing: EnergySwing = Output::number("DeltaE", ENERGY, "Energy swing"),
        required_inertia: RequiredInertia =
            Output::number("J_req", INERTIA, "Inertia to add to the machine's own").sized(),
        inertia: Inertia = Output::number(
            "J_f",
            INERTIA,
            "Inertia fitted. The wheels and what is installed, or the required value if there are \
             neither",
        ),
        delta: Delta = Output::number("delta", NUMBER, "Achieved speed fluctuation"),
        min_speed: MinSpeed = Output::number("n_min", SPEED, "Lowest speed"),
        max_speed: MaxSpeed = Output::number("n_max", SPEED, "Highest speed"),
        work: Work = Output::curve("A", ENERGY, "Work of the torque less its mean, from 0°"),
        speed_curve: SpeedCurve = Output::curve("n", SPEED, "Speed over the cycle"),
    },
    nested: FlywheelQuery {
        wheels: Wheel = Named<WheelBlock>,
    },
}

kind! {
    name: "wheel",
    summary: "A rim, optionally on a web and a hub. Without `rim_width` it is sized",
    check: check_wheel,
    fields: WheelBlock {
        material: Name = material::field("Material. It needs `density`"),
        outer_diameter: f64 = Field::quantity("D", LENGTH, "Outer diameter").positive(),
        rim_thickness: f64 = Field::quantity(
            "t",
            LENGTH,
            "Radial thickness of the rim. Half the diameter makes a plain disc, which may have a \
             `bore`",
        )
        .positive(),
        rim_width: Option<f64> = Field::quantity("b", LENGTH, "Width of the rim").positive(),
        web_thickness: Option<f64> =
            Field::quantity("b_w", LENGTH, "Thickness of the web").at_least(0.0),
        hub_diameter: Option<f64> =
            Field::quantity("d_h", LENGTH, "Outer diameter of the hub").positive(),
        hub_width: Option<f64> =
            Field::quantity("b_h", LENGTH, "Width of the hub. That of the web by default")
                .positive(),
        bore: Option<f64> = Field::quantity("d_0", LENGTH, "Diameter of the bore").at_least(0.0),
        share: Option<f64> = Field::quantity(
            "s",
            NUMBER,
            "Share of the missing inertia. Sized wheels without one divide the rest equally",
        )
        .positive(),
        round_to: Option<f64> =
            Field::quantity("", LENGTH, "Step to which the width is rounded up").positive(),
    },
    outputs: WheelOutput {
        rim_width: RimWidth = Output::number("b", LENGTH, "Width of the rim").sized(),
        mass: Mass = Output::number("m", MASS, "Mass"),
        inertia: Inertia = Output::number("J", INERTIA, "Moment of inertia"),
        rim_speed: RimSpeed =
            Output::number("v", VELOCITY, "Rim speed. At the outer diameter and the highest speed"),
        stress: Stress = Output::number(
            "sigma",
            STRESS,
            "Largest hoop stress. At the inside of the rim and the highest speed",
        ),
        safety: Safety = Output::number("k", NUMBER, "Safety against yield"),
    },
}

impl WheelBlock<'_> {
    /// Whether its rim reaches to its axis, or to its bore if it has one.
    pub fn is_solid(self) -> bool {
        self.rim_thickness() >= self.outer_diameter() / 2.0 * (1.0 - SAME_SIZE)
    }

    /// Whether the width of its rim is left to be found.
    pub fn is_sized(self) -> bool {
        !self.rim_width.is_given()
    }
}

/// Checks that the rim fits the wheel, the hub the rim, and the bore whatever lies round it.
fn check_wheel(wheel: WheelBlock) -> Fallible<()> {
    check_rim(wheel)?;

    let has_hub = wheel.hub_diameter.is_given() || wheel.hub_width.is_given();
    let inner_diameter = (wheel.outer_diameter() - 2.0 * wheel.rim_thickness()).max(0.0);

    // A hub or a bore may reach right up to the rim. `below` refuses a value at its limit, so the
    // limit lies just beyond.
    let room_inside = inner_diameter * (1.0 + SAME_SIZE);
    if has_hub {
        return check_hub(wheel, room_inside);
    }
    if wheel.is_solid() {
        return below(wheel.bore, wheel.outer_diameter(), "the outer diameter");
    }

    let hint = "for a plain disc with a bore, make `rim_thickness` half the diameter";
    below(
        wheel.bore,
        room_inside.next_up(),
        "the rim's inner diameter",
    )
    .map_err(|failure| failure.map(|error| error.hint(hint)))
}

fn check_rim(wheel: WheelBlock) -> Fallible<()> {
    let radius = wheel.outer_diameter() / 2.0;
    if wheel.rim_thickness() <= radius * (1.0 + SAME_SIZE) {
        return Ok(());
    }

    let message = phrase!(
        "the rim is {thickness} thick, which is more than the wheel's radius of {radius}",
        thickness = wheel.rim_thickness,
        radius = LENGTH.of(radius),
    );
    let hint = "`rim_thickness` is radial: half the difference of the rim's two diameters";
    Err(wheel.rim_thickness.error(message).hint(hint).into())
}

fn check_hub(wheel: WheelBlock, room_inside: f64) -> Fallible<()> {
    let hub_diameter = wheel.hub_diameter.need("for its hub")?;
    below(wheel.hub_diameter, room_inside, "the rim's inner diameter")?;

    if !wheel.web_thickness.is_given() {
        wheel.hub_width.need("for its hub")?;
    }
    below(wheel.bore, hub_diameter, "the hub's diameter")
}
