//! The fields and outputs of an `oscillator`.

use crate::eval::kind::kind;
use crate::eval::schema::{Field, Output};
use crate::limits;
use crate::numeric::Curve;
use crate::units::measure::{ANGULAR_SPEED, FORCE, LENGTH, MASS, NUMBER, SPEED, STIFFNESS};

kind! {
    name: "oscillator",
    summary: "The steady motion of a mass on a spring under a periodic force, with viscous \
        damping and dry friction",
    fields: OscillatorBlock {
        mass: f64 = Field::quantity("m", MASS, "Mass").positive(),
        stiffness: f64 = Field::quantity("k", STIFFNESS, "Rate of the spring").positive(),
        speed: Option<f64> =
            Field::quantity("n", SPEED, "Speed of the shaft whose angle the force follows")
                .positive(),
        force: Curve = Field::quantity("F", FORCE, "Force on the mass").default(0.0),
        damping_ratio: f64 =
            Field::quantity("zeta", NUMBER, "Viscous damping ratio").amount().at_most(100.0),
        harmonics: Option<usize> =
            Field::plain("Harmonics of the force that are kept. All by default")
                .at_least(1.0)
                .at_most(limits::ORDER),
        friction: Curve = Field::quantity(
            "R",
            FORCE,
            "Dry friction. It opposes the motion, and can hold the mass still",
        )
        .amount(),
    },
    outputs: OscillatorOutput {
        natural_frequency: NaturalFrequency =
            Output::number("omega_n", ANGULAR_SPEED, "Natural frequency, undamped"),
        resonance_margin: ResonanceMargin = Output::number(
            "Deltar",
            NUMBER,
            "Distance of the force's nearest harmonic from the natural frequency. As a share of \
             the latter; those of the friction do not count",
        ),
        amplitude: Amplitude =
            Output::number("X", LENGTH, "Amplitude, as half the range of the displacement"),
        displacement: Displacement =
            Output::curve("x", LENGTH, "Displacement from where the spring is slack"),
        spring_force: SpringForce = Output::curve("F_k", FORCE, "Force in the spring"),
    },
}

impl OscillatorBlock<'_> {
    pub fn is_damped(self) -> bool {
        self.damping_ratio() > 0.0
    }

    pub fn has_friction(self) -> bool {
        self.friction().max() > 0.0
    }
}
