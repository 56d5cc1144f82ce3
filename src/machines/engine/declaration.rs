//! The fields and outputs of an `engine`, its throws and its cylinders.

use std::f64::consts::TAU;

use super::cylinder::CRANK_RADIUS;
use super::free::{
    FREE_FORCE_1, FREE_FORCE_2, FREE_MOMENT_1, FREE_MOMENT_2, ROTATING_FORCE, ROTATING_MOMENT,
};
use crate::diagnostic::Fallible;
use crate::eval::kind::{Name, Names, View, kind};
use crate::eval::schema::{Field, Output, Period};
use crate::machines::checks::below;
use crate::numeric::Curve;
use crate::phrase::phrase;
use crate::units::Measure;
use crate::units::measure::{
    ACCELERATION, ANGLE, FORCE, INERTIA, LENGTH, MASS, NUMBER, POWER, SPEED, STRESS, TORQUE,
    VELOCITY, VOLUME,
};

/// The share by which two equal values may differ when they are written in different units.
pub const ROUNDING: f64 = 1e-9;

/// As a share of the stroke, so 1 % more than the crank radius. A rod as short as the radius would
/// come to lie across the cylinder, and its force would have no bound.
const SHORTEST_ROD: f64 = 0.505;

/// One bar, in pascals.
pub const ATMOSPHERE: f64 = 1e5;

const CAPACITY: Measure = VOLUME.shown(&[(0.0, "cm^3"), (1e-3, "L")]);

kind! {
    name: "engine",
    summary: "Forces, torque and free forces of the crank train of a piston engine or compressor",
    check: check_engine,
    fields: EngineBlock {
        speed: f64 = Field::quantity("n", SPEED, "Speed").positive(),
        strokes: usize =
            Field::plain("Strokes in one cycle. 4 or 2; a compressor has 2").default(4.0),
        bore: f64 = Field::quantity("D", LENGTH, "Bore").positive(),
        stroke: f64 = Field::quantity("s", LENGTH, "Stroke").positive(),
        rod_length: f64 = Field::quantity("l", LENGTH, "Length of the rod").positive(),
        compression_ratio: Option<f64> =
            Field::quantity("epsilon", NUMBER, "Compression ratio. It places the p–V diagram")
                .above(1.0),
        pressure: Option<Curve> = Field::quantity(
            "p",
            STRESS,
            "Absolute pressure over one cycle. Without it there is no gas force",
        )
        .at_least(0.0)
        .period(|block| Period::Usual(EngineBlock::new(block).period())),
        firing_tdc: f64 =
            Field::quantity("phi_0", ANGLE, "Angle of firing top dead centre on the pressure curve")
                .default(0.0),
        crankcase_pressure: f64 = Field::quantity("p_0", STRESS, "Pressure under the piston")
            .at_least(0.0)
            .default(ATMOSPHERE),
        piston_mass: f64 =
            Field::quantity("m_p", MASS, "Mass of the piston with its pin and rings").amount(),
        rod_mass: f64 = Field::quantity("m_r", MASS, "Mass of the rod").amount(),
        rod_center: Option<f64> = Field::quantity(
            "l_c",
            LENGTH,
            "Rod's centre of mass from the big end. Needed if the rod has mass",
        )
        .at_least(0.0),
        firing_order: Option<Names> = Field::naming(&[CylinderBlock::NAME], "Firing order"),
    },
    outputs: EngineOutput {
        piston_travel: PistonTravel = Output::curve(
            "x",
            LENGTH,
            "Travel of the piston from top dead centre. This and the next eight are for the first \
             cylinder to fire",
        ),
        piston_velocity: PistonVelocity =
            Output::curve("v", VELOCITY, "Velocity of the piston, positive toward the crank"),
        piston_acceleration: PistonAcceleration =
            Output::curve("a", ACCELERATION, "Acceleration of the piston"),
        gas_force: GasForce = Output::curve("F_g", FORCE, "Gas force"),
        rod_force: RodForce =
            Output::curve("F_rod", FORCE, "Force along the rod, positive in compression"),
        side_force: SideForce = Output::curve("F_n", FORCE, "Force on the cylinder wall"),
        tangential_force: TangentialForce =
            Output::curve("F_t", FORCE, "Force on the pin in the sense of rotation"),
        radial_force: RadialForce = Output::curve(
            "F_r",
            FORCE,
            "Force on the pin toward the axis. The rod's rotating mass is not in it",
        ),
        cylinder_torque: CylinderTorque = Output::curve("M_c", TORQUE, "Torque of one cylinder"),
        torque: Torque =
            Output::curve("M", TORQUE, "Torque of the engine at constant speed, inertia included")
                .made_of(EngineOutput::ReducedInertia.name(), EngineOutput::GasTorque.name()),
        gas_torque: GasTorque = Output::curve(
            "M_g",
            TORQUE,
            "Torque of the gas forces alone. For a flywheel's `torque`",
        ),
        reduced_inertia: ReducedInertia = Output::curve(
            "J",
            INERTIA,
            "Inertia of pistons, rods and throws, reduced to the crank. For a flywheel's \
             `machine_inertia`",
        ),
        displacement: Displacement = Output::number("V_d", CAPACITY, "Displacement"),
        mean_piston_speed: MeanPistonSpeed = Output::number("c_m", VELOCITY, "Mean piston speed"),
        imep: Imep = Output::number("p_i", STRESS, "Indicated mean effective pressure"),
        indicated_power: IndicatedPower = Output::number("P_i", POWER, "Indicated power"),
        firing_angles: FiringAngles = Output::list(
            "phi_f",
            ANGLE,
            "Firing angles after the first. In the order in which the cylinders are written",
        ),
        free_force_1: FreeForce1 = FREE_FORCE_1,
        free_force_2: FreeForce2 = FREE_FORCE_2,
        free_moment_1: FreeMoment1 = FREE_MOMENT_1,
        free_moment_2: FreeMoment2 = FREE_MOMENT_2,
        rotating_force: RotatingForce = ROTATING_FORCE,
        rotating_moment: RotatingMoment = ROTATING_MOMENT,
    },
    nested: EngineQuery {
        throws: Throw = Named<ThrowBlock>,
        cylinders: Cylinder = Named<CylinderBlock>,
    },
}

kind! {
    name: "throw",
    summary: "A crank pin with its webs",
    fields: ThrowBlock {
        angle: f64 =
            Field::quantity("theta", ANGLE, "Angle by which it trails the first").default(0.0),
        position: f64 =
            Field::quantity("z", LENGTH, "Position of its middle along the shaft").default(0.0),
        rotating_mass: f64 = Field::quantity(
            "m_t",
            MASS,
            "Its unbalanced mass, reduced to the crank radius. Without the rods",
        )
        .amount(),
    },
}

kind! {
    name: "cylinder",
    summary: "A cylinder. It is at top dead centre when the shaft has turned by its throw's angle \
        plus its bank",
    fields: CylinderBlock {
        throw: Name = Field::naming(&[ThrowBlock::NAME], "Throw that it drives"),
        bank: f64 = Field::quantity("gamma", ANGLE, "Angle of its axis, in the sense of rotation")
            .default(0.0),
        offset: f64 =
            Field::quantity("e", LENGTH, "Offset along the shaft from the middle of its throw")
                .default(0.0),
        fires: Option<f64> = Field::quantity(
            "phi_f",
            ANGLE,
            "Angle at which it fires after the first. By default the most even that the order \
             allows",
        ),
    },
}

/// The field with which a block names its engine.
pub const fn field() -> Field {
    Field::naming(&[EngineBlock::NAME], "Engine")
}

impl EngineBlock<'_> {
    /// The angle of one working cycle.
    pub fn period(self) -> f64 {
        // This is asked while the fields are still being evaluated, so `strokes` may be absent.
        if self.strokes.number() == Some(2.0) {
            TAU
        } else {
            2.0 * TAU
        }
    }
}

fn check_engine(engine: EngineBlock) -> Fallible<()> {
    check_strokes(engine)?;
    check_rod(engine)?;
    check_pressure(engine)
}

fn check_strokes(engine: EngineBlock) -> Fallible<()> {
    if matches!(engine.strokes(), 2 | 4) {
        return Ok(());
    }

    let message = phrase!(
        "a cycle has 4 or 2 strokes, not {strokes}",
        strokes = engine.strokes
    );
    let hint = "write `strokes = 2` for a compressor";
    Err(engine.strokes.error(message).hint(hint).into())
}

fn check_rod(engine: EngineBlock) -> Fallible<()> {
    if engine.rod_length() <= SHORTEST_ROD * engine.stroke() {
        let message = phrase!(
            "the rod must be longer than the crank radius of {radius}",
            radius = LENGTH.of(CRANK_RADIUS.of([engine.stroke()]))
        );
        let hint = "`rod_length` runs from centre to centre, and is mostly 1.5 to 2 strokes";
        return Err(engine.rod_length.error(message).hint(hint).into());
    }

    if engine.rod_mass() > 0.0 {
        engine.rod_center.need("to split the rod's mass")?;
    }
    let small_end = engine.rod_length() * (1.0 + ROUNDING);
    below(engine.rod_center, small_end, "the rod's length")
}

fn check_pressure(engine: EngineBlock) -> Fallible<()> {
    let Some(pressure) = engine.pressure() else {
        return Ok(());
    };

    let has_other_period = (pressure.period() / engine.period() - 1.0).abs() > ROUNDING;
    if has_other_period && pressure.as_constant().is_none() {
        let message = phrase!(
            "the pressure repeats after {period}, but the cycle takes {cycle}",
            period = ANGLE.of(pressure.period()),
            cycle = ANGLE.of(engine.period()),
        );
        let hint = "give the curve the cycle's `period`, or change `strokes`";
        return Err(engine.pressure.error(message).hint(hint).into());
    }
    Ok(())
}
