//! The fields and outputs of a `linkage`, and of the blocks inside it.

use crate::diagnostic::{Diagnostic, Fallible, Topic};
use crate::eval::Value;
use crate::eval::kind::{Custom, Name, View, kind};
use crate::eval::schema::{Field, Output};
use crate::machines::checks::exclusive;
use crate::numeric::Curve;
use crate::numeric::plane::Vec2;
use crate::phrase::phrase;
use crate::units::measure::{
    ACCELERATION, ANGLE, ANGULAR_ACCELERATION, ANGULAR_SPEED, FORCE, INERTIA, LENGTH, MASS, SPEED,
    TORQUE, VELOCITY,
};

kind! {
    name: "linkage",
    summary: "Motion and forces of a planar mechanism of pins and sliders, driven by one crank",
    fields: LinkageBlock {
        speed: f64 = Field::quantity(
            "n",
            SPEED,
            "Speed of the crank. It turns counter-clockwise, and its angle counts from +x",
        )
        .at_least(0.0),
        gravity: Option<Vec2> =
            Field::quantity("g", ACCELERATION, "Gravity. A vector, such as `(0, -9.81) m/s^2`"),
    },
    outputs: LinkageOutput {
        reduced_inertia: ReducedInertia = Output::curve(
            "J",
            INERTIA,
            "Inertia reduced to the crank. For a flywheel's `machine_inertia`",
        ),
        load_torque: LoadTorque = Output::curve(
            "M_L",
            TORQUE,
            "Forces and gravity reduced to the crank. Positive drives; for a flywheel's `torque`",
        ),
        drive_torque: DriveTorque =
            Output::curve("M_D", TORQUE, "Torque that holds the speed constant, inertia included")
                .made_of(LinkageOutput::ReducedInertia.name(), LinkageOutput::LoadTorque.name()),
        shaking_force: ShakingForce =
            Output::curve("F_s", FORCE, "Magnitude of the sum of the inertia forces"),
        min_transmission_angle: MinTransmissionAngle = Output::number(
            "mu_min",
            ANGLE,
            "Smallest transmission angle. The acute one, over all two-link groups with a pin in \
             the middle",
        ),
    },
    nested: LinkageQuery {
        pivots: Pivot = Named<PivotBlock>,
        joints: Joint = Named<JointBlock>,
        cranks: Crank = Named<CrankBlock>,
        links: Link = Named<LinkBlock>,
        points: Point = Named<PointBlock>,
        sliders: Slider = Named<SliderBlock>,
        forces: Force = Any<ForceBlock>,
        torques: Torque = Any<TorqueBlock>,
    },
}

const NODES: &[&str] = &[JointBlock::NAME, PivotBlock::NAME, PointBlock::NAME];
const LINKS: &[&str] = &[LinkBlock::NAME, CrankBlock::NAME];

const PIN_REACTION: Output = Output::curve(
    "R",
    FORCE,
    "Magnitude of the pin force. Where more than two members meet, the largest",
);

kind! {
    name: "pivot",
    summary: "A pin on the frame",
    fields: PivotBlock {
        at: Vec2 = Field::quantity("", LENGTH, "Position"),
    },
    outputs: PivotOutput {
        reaction: Reaction = PIN_REACTION,
    },
}

kind! {
    name: "joint",
    summary: "A pin that moves",
    fields: JointBlock {
        near: Option<Vec2> = Field::quantity(
            "",
            LENGTH,
            "Rough position at crank angle 0. It picks the assembly, and is needed wherever there \
             is a choice",
        ),
    },
    outputs: NodeOutput {
        x: X = Output::curve("x", LENGTH, "Position in x"),
        y: Y = Output::curve("y", LENGTH, "Position in y"),
        vx: VelocityX = Output::curve("v_x", VELOCITY, "Velocity in x"),
        vy: VelocityY = Output::curve("v_y", VELOCITY, "Velocity in y"),
        speed: Speed = Output::curve("v", VELOCITY, "Magnitude of the velocity"),
        ax: AccelerationX = Output::curve("a_x", ACCELERATION, "Acceleration in x"),
        ay: AccelerationY = Output::curve("a_y", ACCELERATION, "Acceleration in y"),
        acceleration: Acceleration =
            Output::curve("a", ACCELERATION, "Magnitude of the acceleration"),
        reaction: Reaction = PIN_REACTION,
    },
}

kind! {
    name: "crank",
    summary: "The one driving link, which turns about the pivot `from`",
    fields: CrankBlock like LinkBlock,
    outputs: LinkOutput,
}

kind! {
    name: "link",
    summary: "A rigid link. A `point` on it gives it further joints",
    fields: LinkBlock {
        from: Name = Field::naming(NODES, "First end. It is the origin of the link's axes"),
        to: Name = Field::naming(NODES, "Second end. The link's x axis points to it"),
        length: f64 = Field::quantity("l", LENGTH, "Length").positive(),
        mass: f64 = Field::quantity("m", MASS, "Mass").amount(),
        center: Option<Vec2> = Field::quantity(
            "",
            LENGTH,
            "Centre of mass. In the link's axes; its middle by default",
        ),
        inertia: f64 = Field::quantity("J", INERTIA, "Inertia about the centre of mass").amount(),
    },
    outputs: LinkOutput {
        angle: Angle = Output::curve(
            "theta",
            ANGLE,
            "Angle of its x axis. It starts between −180° and 180°, and goes on without a jump",
        ),
        angular_speed: AngularSpeed = Output::curve("omega", ANGULAR_SPEED, "Angular speed"),
        angular_acceleration: AngularAcceleration =
            Output::curve("epsilon", ANGULAR_ACCELERATION, "Angular acceleration"),
    },
}

kind! {
    name: "point",
    summary: "A point fixed to a link. It can serve as a joint",
    fields: PointBlock {
        on: Name = Field::naming(LINKS, "Link that carries it"),
        at: Vec2 = Field::quantity("", LENGTH, "Position in the link's axes"),
    },
    outputs: NodeOutput,
}

kind! {
    name: "slider",
    summary: "A block on a pin, which slides on a fixed guide or along a link",
    check: check_slider,
    fields: SliderBlock {
        joint: Name = Field::naming(NODES, "Its pin"),
        through: Option<Custom> = Field::custom(
            "a point `(x, y)`, or the name of a `pivot`",
            "Point on a fixed guide. The position counts from it",
        ),
        direction: Option<f64> = Field::quantity("", ANGLE, "Direction of a fixed guide, from +x"),
        on: Option<Name> = Field::naming(
            LINKS,
            "Link along whose axis it slides. The position counts from its `from`",
        ),
        mass: f64 = Field::quantity("m", MASS, "Mass").amount(),
    },
    outputs: SliderOutput {
        position: Position = Output::curve("s", LENGTH, "Position along the guide"),
        velocity: Velocity = Output::curve("v", VELOCITY, "Velocity along the guide"),
        acceleration: Acceleration =
            Output::curve("a", ACCELERATION, "Acceleration along the guide"),
        reaction: Reaction = Output::curve("N", FORCE, "Magnitude of the force across the guide"),
    },
}

kind! {
    name: "force",
    summary: "A force from outside, in the frame's axes",
    fields: ForceBlock {
        at: Name = Field::naming(NODES, "Where it acts"),
        x: Curve = Field::quantity("F_x", FORCE, "Component in x").default(0.0),
        y: Curve = Field::quantity("F_y", FORCE, "Component in y").default(0.0),
    },
}

kind! {
    name: "torque",
    summary: "A torque from outside",
    fields: TorqueBlock {
        on: Name = Field::naming(LINKS, "Link on which it acts"),
        value: Curve = Field::quantity("T", TORQUE, "Torque, positive counter-clockwise"),
    },
}

/// A slider has exactly one guide.
fn check_slider(slider: SliderBlock) -> Fallible<()> {
    exclusive(slider.on, slider.through)?;
    exclusive(slider.on, slider.direction)?;

    if !slider.through().is_none_or(is_point_or_pivot) {
        let error = slider.through.error("expected a point or a pivot");
        let hint = "write a point with its unit, as in `(0, 20) mm`";
        return Err(error.hint(hint).about(Topic::Mismatch).into());
    }

    let has_fixed_guide = slider.through.is_given() && slider.direction.is_given();
    if !(has_fixed_guide || slider.on.is_given()) {
        let message = phrase!("`{name}` needs a guide", name = slider.name);
        let hint = "give `through` and `direction` for a fixed guide, or `on` for a link's axis";
        return Err(Diagnostic::error(slider.span, message).hint(hint).into());
    }
    Ok(())
}

fn is_point_or_pivot(value: &Value) -> bool {
    match value {
        Value::Point(coordinates) => coordinates
            .iter()
            .all(|coordinate| coordinate.fits(LENGTH.dimension).is_ok()),
        Value::Block(reference) => reference.kind == PivotBlock::NAME,
        _ => false,
    }
}
