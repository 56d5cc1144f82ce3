//! The fields and outputs of a `balance`.

use crate::eval::kind::{Name, choice, kind};
use crate::eval::schema::{Field, Output};
use crate::machines::engine;
use crate::units::measure::{ANGLE, LENGTH, MASS, NUMBER};

choice! {
    /// Where the counterweights are.
    pub enum Method {
        /// On each throw, as heavy as that throw needs.
        PerThrow = "per_throw",
        /// In two planes only.
        EndPlanes = "end_planes",
        /// A given weight on every throw, and the rest in two planes.
        Combined = "combined",
    }
}

kind! {
    name: "balance",
    summary: "Counterweights and balance shafts of an engine, and the forces and moments that \
        remain",
    fields: BalanceBlock {
        engine: Name = engine::field(),
        method: Method = Field::plain("Method. A field that it does not use is ignored")
            .default_choice(Method::PerThrow.word()),
        radius: f64 =
            Field::quantity("r_w", LENGTH, "Radius of the counterweights' centres").positive(),
        span: Option<f64> = Field::quantity(
            "b",
            LENGTH,
            "Distance between the end planes. They lie evenly about the middle",
        )
        .at_least(0.0),
        throw_weight: Option<f64> =
            Field::quantity("m_c", MASS, "Weight on each web, for the combined method")
                .at_least(0.0),
        reciprocating_share: f64 =
            Field::quantity("k", NUMBER, "Share of the reciprocating masses that is balanced")
                .amount()
                .at_most(1.0),
        shaft_radius: Option<f64> = Field::quantity(
            "r_s",
            LENGTH,
            "Radius of the weights on a pair of second-order balance shafts",
        )
        .positive(),
    },
    outputs: BalanceOutput {
        throw_weight: ThrowWeight = Output::number(
            "m_w",
            MASS,
            "Weight on each of a throw's two webs. The largest, if the throws differ",
        )
        .sized(),
        end_weight: EndWeight = Output::number(
            "m_e",
            MASS,
            "Weight in an end plane. The heavier of the two, or else the one at the lower position",
        )
        .sized(),
        end_angle: EndAngle = Output::number(
            "theta_e",
            ANGLE,
            "Angle of that weight. It trails as the throws' angles do",
        ),
        shaft_weight: ShaftWeight =
            Output::number("m_s", MASS, "Weight on each balance shaft. The larger, if they differ")
                .sized(),
        free_force_1: FreeForce1 = engine::FREE_FORCE_1,
        free_force_2: FreeForce2 = engine::FREE_FORCE_2,
        free_moment_1: FreeMoment1 = engine::FREE_MOMENT_1,
        free_moment_2: FreeMoment2 = engine::FREE_MOMENT_2,
        rotating_force: RotatingForce = engine::ROTATING_FORCE,
        rotating_moment: RotatingMoment = engine::ROTATING_MOMENT,
    },
}
