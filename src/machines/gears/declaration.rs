//! The fields and outputs of a `gears` block, its bodies, its meshes and its belts.

use std::f64::consts::{FRAC_PI_4, PI};

use crate::diagnostic::Fallible;
use crate::eval::Reference;
use crate::eval::kind::{Input, Name, Names, View, kind};
use crate::eval::schema::{Field, Output};
use crate::machines::checks::exclusive;
use crate::phrase::phrase;
use crate::units::measure::{
    ANGLE, FORCE, INERTIA, LENGTH, MASS, NUMBER, POWER, SPEED, TORQUE, VELOCITY,
};

/// A number of teeth that a formula gives may miss a whole number by this much.
const ROUNDING: f64 = 1e-9;

const DRIVES: Field = Field::plain(
    "Whether its torque or force is meant to drive. As that of a turbine or a sinking load does; \
     without it, that gives a warning",
);

const POWER_PUT_IN: Output = Output::number("P", POWER, "Power put into the train");

kind! {
    name: "gears",
    summary: "Speeds and equilibrium torques of any train of gears, planetary stages, belts and \
        ropes",
    fields: GearsBlock {},
    outputs: GearsOutput {
        mobility: Mobility = Output::number("n_f", NUMBER, "Degrees of freedom"),
        reduced_inertia: ReducedInertia = Output::number(
            "J_red",
            INERTIA,
            "Inertia reduced to the first driven member. It has the train's kinetic energy at the \
             given speeds",
        ),
    },
    nested: GearsQuery {
        members: Member = Named<MemberBlock>,
        slides: Slide = Named<SlideBlock>,
        meshes: Mesh = Any<MeshBlock>,
        belts: Belt = Any<BeltBlock>,
    },
}

kind! {
    name: "member",
    summary: "A body that turns, with all the gears and pulleys on it. With neither `speed` nor \
        `torque` it idles",
    check: check_member,
    fields: MemberBlock {
        speed: Option<f64> =
            Field::quantity("n", SPEED, "Prescribed speed. Its torque is then solved; 0 holds it"),
        torque: Option<f64> = Field::quantity(
            "M",
            TORQUE,
            "Torque applied from outside. A load has the opposite sign of its solved speed",
        ),
        inertia: f64 = Field::quantity("J", INERTIA, "Inertia about its own axis").amount(),
        drives: Option<bool> = DRIVES,
    },
    outputs: MemberOutput {
        speed: Speed = Output::number("n", SPEED, "Speed"),
        torque: Torque = Output::number(
            "M",
            TORQUE,
            "Torque from outside. Positive in the sense of positive speed",
        ),
        power: Power = POWER_PUT_IN,
    },
}

kind! {
    name: "slide",
    summary: "A body that moves in a line",
    check: check_slide,
    fields: SlideBlock {
        velocity: Option<f64> =
            Field::quantity("v", VELOCITY, "Prescribed velocity. Its force is then solved"),
        force: Option<f64> =
            Field::quantity("F", FORCE, "Force applied from outside. Its velocity is then solved"),
        mass: f64 = Field::quantity(
            "m",
            MASS,
            "Mass. It counts in the reduced inertia; give its weight as a force",
        )
        .amount(),
        drives: Option<bool> = DRIVES,
    },
    outputs: SlideOutput {
        velocity: Velocity = Output::number("v", VELOCITY, "Velocity"),
        force: Force = Output::number("F", FORCE, "Force from outside"),
        power: Power = POWER_PUT_IN,
    },
}

kind! {
    name: "mesh",
    summary: "Two gears in mesh",
    check: check_mesh,
    fields: MeshBlock {
        between: Names = Field::naming(&[MemberBlock::NAME], "The two members"),
        teeth: Vec<f64> = Field::quantity("z", NUMBER, "Their numbers of teeth").positive(),
        internal: bool = Field::plain("Whether the larger gear is a ring").default_flag(false),
        carrier: Option<Name> = Field::naming(
            &[MemberBlock::NAME],
            "Member that holds both axes. The frame by default",
        ),
        module: Option<f64> =
            Field::quantity("m", LENGTH, "Module. Needed for forces and centre distances")
                .positive(),
        pressure_angle: f64 = Field::quantity("alpha", ANGLE, "Pressure angle")
            .positive()
            .at_most(FRAC_PI_4)
            .default(PI / 9.0),
    },
    outputs: MeshOutput {
        center_distance: CenterDistance = Output::number("a", LENGTH, "Centre distance"),
        torque: Torque = Output::number("M_a", TORQUE, "Magnitude of the torque on its first gear"),
        tangential_force: TangentialForce = Output::number("F_t", FORCE, "Tangential tooth force"),
        radial_force: RadialForce = Output::number("F_r", FORCE, "Radial tooth force"),
    },
}

kind! {
    name: "belt",
    summary: "A belt, chain or rope between two pulleys, or from one pulley to a slide",
    check: check_belt,
    fields: BeltBlock {
        between: Names = Field::naming(
            &[MemberBlock::NAME, SlideBlock::NAME],
            "The two bodies. The second may be a slide, for a winch or a rack",
        ),
        radii: Vec<f64> = Field::quantity(
            "r",
            LENGTH,
            "Radius of each pulley. A negative one takes the rope off the other side",
        ),
        carrier: Option<Name> =
            Field::naming(&[SlideBlock::NAME], "Slide that carries the second pulley"),
    },
    outputs: BeltOutput {
        pull: Pull = Output::number("F", FORCE, "Force that it transmits"),
    },
}

fn check_member(member: MemberBlock) -> Fallible<()> {
    let hint = "a motor gets its `speed`, and its torque follows from the `torque` of the loads";
    exclusive(member.speed, member.torque).map_err(|failure| failure.map(|error| error.hint(hint)))
}

fn check_slide(slide: SlideBlock) -> Fallible<()> {
    exclusive(slide.velocity, slide.force)
}

/// The two bodies that a mesh or a belt joins.
fn pair(between: Input<'_>) -> Fallible<[&Reference; 2]> {
    let bodies: Vec<&Reference> = between.references().collect();
    if let [first, second] = bodies[..]
        && first.id != second.id
    {
        return Ok([first, second]);
    }

    let kind = between.block.kind.name;
    let message = phrase!("a {kind} joins two different bodies", kind);
    let hint = "write `between = [a, b]`";
    Err(between.error(message).hint(hint).into())
}

fn check_mesh(mesh: MeshBlock) -> Fallible<()> {
    let gears = pair(mesh.between)?;

    let teeth = mesh.teeth();
    let is_count = |teeth: &f64| teeth.round() >= 1.0 && (teeth - teeth.round()).abs() <= ROUNDING;
    if teeth.len() != 2 || !teeth.iter().all(is_count) {
        let message = "expected two whole numbers of teeth";
        let hint = "write them in the order of `between`, as in `teeth = [20, 40]`";
        return Err(mesh.teeth.error(message).hint(hint).into());
    }

    if let Some(carrier) = mesh.carrier()
        && gears.iter().any(|gear| gear.id == carrier.id)
    {
        let message = phrase!("`{name}` cannot carry its own mesh", name = carrier.name);
        let hint = "name the member that holds both axes";
        return Err(mesh.carrier.error(message).hint(hint).into());
    }
    Ok(())
}

fn check_belt(belt: BeltBlock) -> Fallible<()> {
    let is_slide = |body: &Reference| body.kind == SlideBlock::NAME;
    let [first, second] = pair(belt.between)?;
    let has_carrier = belt.carrier.is_given();
    if is_slide(first) || (is_slide(second) && has_carrier) {
        let message = "a slide can only be the second body of a belt without a carrier";
        let hint = "write `between = [drum, slide]`";
        return Err(belt.between.error(message).hint(hint).into());
    }

    // On a carried pulley, a radius of 0 is a rope that ends at its axis.
    let (pulley_count, message) = if is_slide(second) {
        (1, "expected one radius that is not 0")
    } else {
        (2, "expected two radii that are not 0")
    };
    let radii = belt.radii();
    if radii.len() != pulley_count || radii[0] == 0.0 || (radii.contains(&0.0) && !has_carrier) {
        let hint = "give one for each pulley in `between`, as in `radii = [100, 250] mm`";
        return Err(belt.radii.error(message).hint(hint).into());
    }
    Ok(())
}
