//! The fields and outputs of a `cam` and of the blocks inside it.

use std::f64::consts::FRAC_PI_2;

use super::disc::Side;
use super::law::Law;
use super::motion::Motion;
use crate::diagnostic::{Failure, Fallible, gather};
use crate::eval::Reading;
use crate::eval::kind::{Input, Name, View, choice, kind};
use crate::eval::schema::{Field, Output};
use crate::machines::material;
use crate::numeric::Curve;
use crate::phrase::phrase;
use crate::report::OutputId;
use crate::units::measure::{
    ACCELERATION, ANGLE, ANGULAR_ACCELERATION, ANGULAR_JERK, ANGULAR_SNAP, ANGULAR_SPEED, FORCE,
    INERTIA, JERK, LENGTH, MASS, NUMBER, SNAP, SPEED, STIFFNESS, STRESS, TORQUE,
    TORSIONAL_STIFFNESS, VELOCITY,
};

choice! {
    pub enum Rotation {
        CounterClockwise = "ccw",
        Clockwise = "cw",
    }
}

kind! {
    name: "cam",
    summary: "A disc cam, from its motion programme to a profile that can be cut",
    fields: CamBlock {
        speed: f64 = Field::quantity("n", SPEED, "Speed").positive(),
        rotation: Rotation =
            Field::plain("Sense of rotation").default_choice(Rotation::CounterClockwise.word()),
        base_radius: Option<f64> = Field::quantity(
            "r_0",
            LENGTH,
            "Radius of the base circle. Without it, the smallest is found that meets the limits \
             and fits the cutter",
        )
        .positive(),
        pressure_angle_limit: Option<f64> =
            Field::quantity("alpha_lim", ANGLE, "Largest allowed pressure angle")
                .positive()
                .below(FRAC_PI_2),
        curvature_radius_limit: Option<f64> =
            Field::quantity("rho_lim", LENGTH, "Smallest allowed convex radius of the profile")
                .at_least(0.0),
        width: Option<f64> = WIDTH,
        bore: Option<f64> = Field::quantity("d", LENGTH, "Diameter of the bore").at_least(0.0),
        material: Option<Name> = material::field("Material of the cam and its follower"),
        cutter_radius: Option<f64> =
            Field::quantity("r_c", LENGTH, "Radius of the cutter").positive(),
        tolerance: f64 = Field::quantity("", LENGTH, "Tolerance of the exported contour")
            .at_least(1e-8)
            .at_most(1e-3)
            .default(2e-6),
    },
    outputs: CamOutput {
        lift: Lift = Output::curve("s", LENGTH, "Lift").or(ANGLE),
        velocity: Velocity =
            Output::curve("v", VELOCITY, "Velocity of the follower").or(ANGULAR_SPEED),
        acceleration: Acceleration =
            Output::curve("a", ACCELERATION, "Acceleration of the follower")
                .or(ANGULAR_ACCELERATION),
        jerk: Jerk = Output::curve("j", JERK, "Jerk of the follower").or(ANGULAR_JERK),
        pitch_radius: PitchRadius = Output::curve(
            "R",
            LENGTH,
            "Distance from the cam's axis to the roller's centre, or to the flat face",
        ),
        pressure_angle: PressureAngle =
            Output::curve("alpha", ANGLE, "Magnitude of the pressure angle"),
        contact_force: ContactForce = Output::curve(
            "N",
            FORCE,
            "Contact force. It is negative where a single cam loses its follower",
        ),
        contact_stress: ContactStress = Output::curve("p", STRESS, "Hertz's contact stress"),
        load_torque: LoadTorque = Output::curve(
            "M_L",
            TORQUE,
            "Load and spring reduced to the camshaft. Positive drives; for a flywheel's `torque`",
        ),
        drive_torque: DriveTorque =
            Output::curve("M_D", TORQUE, "Torque that holds the speed constant, inertia included")
                .made_of(CamOutput::ReducedInertia.name(), CamOutput::LoadTorque.name()),
        reduced_inertia: ReducedInertia = Output::curve(
            "J_red",
            INERTIA,
            "The follower's inertia reduced to the camshaft. The disc's own `inertia` is not in it",
        ),
        base_radius: BaseRadius =
            Output::number("r_0", LENGTH, "Radius of the base circle").sized(),
        max_pressure_angle: MaxPressureAngle =
            Output::number("alpha_max", ANGLE, "Largest pressure angle"),
        min_curvature_radius: MinCurvatureRadius =
            Output::number("rho_min", LENGTH, "Smallest convex radius of the profile"),
        min_hollow_radius: MinHollowRadius =
            Output::number("rho_h", LENGTH, "Smallest concave radius of the profile"),
        min_contact_force: MinContactForce =
            Output::number("N_min", FORCE, "Smallest contact force"),
        max_contact_force: MaxContactForce =
            Output::number("N_max", FORCE, "Largest contact force"),
        separation_speed: SeparationSpeed =
            Output::number("n_s", SPEED, "Speed at which the follower starts to lift off"),
        max_contact_stress: MaxContactStress =
            Output::number("p_max", STRESS, "Largest contact stress"),
        face_width: FaceWidth =
            Output::number("w", LENGTH, "Length of the flat face that the contact runs over"),
        mass: Mass = Output::number("m_d", MASS, "Mass of the disc"),
        inertia: Inertia = Output::number("J_d", INERTIA, "Inertia of the disc"),
        eccentricity: Eccentricity =
            Output::number("e_d", LENGTH, "Distance of the disc's centre of mass from the axis"),
        unbalance: Unbalance = Output::number("F_u", FORCE, "Unbalance force of the disc"),
    },
    nested: CamQuery {
        follower: Follower = One<FollowerBlock>,
        conjugate: Conjugate = Optional<ConjugateBlock>,
        segments: Segment = Any<SegmentBlock>,
    },
}

// The fields that the conjugate shares with the first cam and its follower.
const WIDTH: Field = Field::quantity("b", LENGTH, "Width of the disc").positive();
const ROLLER_RADIUS: Field =
    Field::quantity("r_r", LENGTH, "Radius of the roller. 0 makes a knife edge").at_least(0.0);
const OFFSET: Field = Field::quantity(
    "e",
    LENGTH,
    "Offset. The x of a translating follower, or how far an oscillating flat face lies from its \
     pivot toward the cam",
);
const ARM_LENGTH: Field = Field::quantity(
    "l",
    LENGTH,
    "Length of the arm. From the pivot to the roller's centre",
)
.positive();

kind! {
    name: "follower",
    summary: "What rides on the cam. For an oscillating one, forces are torques about its pivot",
    check: check_follower,
    fields: FollowerBlock {
        motion: Motion = Field::plain("How it moves").default_choice(Motion::Translating.word()),
        roller_radius: Option<f64> = ROLLER_RADIUS,
        flat: Option<bool> = Field::plain("Whether it has a flat face in place of a roller"),
        offset: f64 = OFFSET.default(0.0),
        arm_length: Option<f64> = ARM_LENGTH,
        pivot_distance: Option<f64> =
            Field::quantity("l_0", LENGTH, "Distance of the pivot from the cam's axis").positive(),
        mass: Option<f64> =
            Field::quantity("m", MASS, "Mass. For a translating follower; 0 by default")
                .at_least(0.0),
        inertia: Option<f64> = Field::quantity(
            "J",
            INERTIA,
            "Inertia about the pivot. For an oscillating follower; 0 by default",
        )
        .at_least(0.0),
        load: Curve =
            Field::quantity("F_L", FORCE, "Load that opposes lift").or(TORQUE).default(0.0),
        spring_rate: f64 =
            Field::quantity("c", STIFFNESS, "Rate of the spring").or(TORSIONAL_STIFFNESS).amount(),
        spring_preload: f64 =
            Field::quantity("F_0", FORCE, "Preload of the spring, at the lowest lift")
                .or(TORQUE)
                .amount(),
    },
}

kind! {
    name: "conjugate",
    summary: "A second cam, whose roller is on the same follower on the other side and rests on \
        its base circle at full lift. Its dimensions default to the first's, and its motion and \
        torques are those of the pair",
    fields: ConjugateBlock {
        base_radius: Option<f64> = Field::quantity(
            "r_0",
            LENGTH,
            "Radius of the base circle. Where the first's was sized and would break a limit here, \
             it is sized too",
        )
        .positive(),
        roller_radius: Option<f64> = ROLLER_RADIUS,
        offset: Option<f64> = OFFSET,
        arm_length: Option<f64> = ARM_LENGTH,
        width: Option<f64> = WIDTH,
    },
    outputs: CamOutput,
}

kind! {
    name: "segment",
    summary: "A stretch of the motion. The segments follow each other from 0°, and fill one turn",
    fields: SegmentBlock {
        span: f64 = Field::quantity("beta", ANGLE, "Cam angle that it takes").positive(),
        law: Law = Field::plain("Law of motion. A fall runs its law backward"),
        from: Option<f64> = Field::quantity(
            "s_0",
            LENGTH,
            "Lift at its start. Only on the first segment; 0 by default",
        )
        .or(ANGLE),
        to: Option<f64> =
            Field::quantity("s_1", LENGTH, "Lift at its end. A dwell needs none").or(ANGLE),
    },
    outputs: SegmentOutput {
        coefficients: Coefficients = Output::list(
            "c",
            NUMBER,
            "Coefficients of a polynomial law. Of the lift above its lower end over its stroke, \
             in rising powers of its own angle from 0 to 1",
        ),
        peak_velocity: PeakVelocity =
            Output::number("v_max", VELOCITY, "Largest magnitude of the velocity")
                .or(ANGULAR_SPEED),
        peak_acceleration: PeakAcceleration =
            Output::number("a_max", ACCELERATION, "Largest magnitude of the acceleration")
                .or(ANGULAR_ACCELERATION),
    },
    nested: SegmentQuery {
        start: Start = Optional<StartBlock>,
        end: End = Optional<EndBlock>,
    },
}

kind! {
    name: "start",
    summary: "Conditions at the start of a `polynomial`, as time derivatives at the cam's speed. \
        Each raises the degree by one",
    fields: StartBlock {
        velocity: Option<f64> = Field::quantity("v", VELOCITY, "Velocity").or(ANGULAR_SPEED),
        acceleration: Option<f64> =
            Field::quantity("a", ACCELERATION, "Acceleration").or(ANGULAR_ACCELERATION),
        jerk: Option<f64> = Field::quantity("j", JERK, "Jerk").or(ANGULAR_JERK),
        snap: Option<f64> =
            Field::quantity("", SNAP, "Snap, the rate of the jerk").or(ANGULAR_SNAP),
    },
}

kind! {
    name: "end",
    summary: "Conditions at the end of a `polynomial`",
    fields: EndBlock like StartBlock,
}

impl CamBlock<'_> {
    /// The width of one of its discs, or what to answer for an output that needs it.
    pub fn width_of(self, side: Side) -> Result<f64, Reading> {
        let width = match side {
            Side::First => self.width(),
            Side::Conjugate => self
                .conjugate()
                .and_then(ConjugateBlock::width)
                .or(self.width()),
        };
        width.ok_or_else(|| self.width.lacks())
    }

    /// An output of one of its discs, for the step of the report that shows it.
    pub fn output_of(self, side: Side, output: CamOutput) -> Option<OutputId> {
        match side {
            Side::First => Some(self.output(output)),
            Side::Conjugate => Some(self.conjugate()?.output(output)),
        }
    }
}

impl FollowerBlock<'_> {
    pub fn is_flat(self) -> bool {
        self.flat() == Some(true)
    }
}

fn check_follower(follower: FollowerBlock) -> Fallible<()> {
    let motion = follower.motion();
    let checks = [
        refuse_needless_fields(follower),
        require_dimensions(follower),
        motion.check_quantity(follower.load),
        motion.check_quantity(follower.spring_preload),
        motion.check_quantity(follower.spring_rate),
    ];
    gather(checks).map(drop)
}

/// Rejects the fields that belong to another kind of follower, unless they are 0.
fn refuse_needless_fields(follower: FollowerBlock) -> Fallible<()> {
    let mut failure = Failure::default();
    let mut refuse = |input: Input, hint: &'static str| {
        if input.number().is_some_and(|value| value != 0.0) {
            let message = phrase!(
                "`{field}` does not apply to this follower",
                field = input.name()
            );
            failure.push(input.error(message).hint(hint));
        }
    };

    if follower.is_flat() {
        refuse(
            follower.roller_radius,
            "a flat follower has no roller; remove one of the two",
        );
    }
    match follower.motion() {
        Motion::Translating => {
            refuse(
                follower.inertia,
                "give its `mass`, or `motion = oscillating`",
            );
            for dimension in [follower.arm_length, follower.pivot_distance] {
                refuse(dimension, "remove it, or add `motion = oscillating`");
            }
        }
        Motion::Oscillating => {
            refuse(follower.mass, "give the `inertia` about the pivot");
            if !follower.is_flat() {
                refuse(
                    follower.offset,
                    "`arm_length` and `pivot_distance` place the roller",
                );
            }
        }
    }
    failure.check()
}

fn require_dimensions(follower: FollowerBlock) -> Fallible<()> {
    let has_roller = !follower.is_flat();
    let mut dimensions = Vec::new();
    if has_roller {
        dimensions.push(follower.roller_radius.need("or `flat = true`"));
    }
    if follower.motion() == Motion::Oscillating {
        dimensions.push(follower.pivot_distance.need("to oscillate"));
        if has_roller {
            dimensions.push(follower.arm_length.need("to oscillate"));
        }
    }
    gather(dimensions).map(drop)
}
