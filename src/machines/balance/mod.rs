//! `balance`: an engine's counterweights and balance shafts, and what remains.

mod report;
mod solve;

use super::engine::{self, free};
use super::literature;
use crate::eval::schema::{Absent, Field, Kind, Machine, Output, Shape};
use crate::units::measure::*;

pub use solve::Balance;

pub static MACHINE: Machine = Machine {
    kind: &Kind::new(
        "balance",
        "Counterweights and balance shafts of an engine, and the forces and moments that remain",
        &[
            engine::field(),
            Field::of(
                "method",
                Shape::Choice(&["per_throw", "end_planes", "combined"]),
                "Method. A field that it does not use is ignored",
            )
            .absent(Absent::Choice("per_throw")),
            Field::new(
                "radius",
                "r_w",
                LENGTH,
                "Radius of the counterweights' centres",
            )
            .positive(),
            Field::new(
                "span",
                "b",
                LENGTH,
                "Distance between the end planes. They lie evenly about the middle",
            )
            .at_least(0.0)
            .optional(),
            Field::new(
                "throw_weight",
                "m_c",
                MASS,
                "Weight on each web, for the combined method",
            )
            .at_least(0.0)
            .optional(),
            Field::new(
                "reciprocating_share",
                "k",
                NUMBER,
                "Share of the reciprocating masses that is balanced",
            )
            .amount()
            .at_most(1.0),
            Field::new(
                "shaft_radius",
                "r_s",
                LENGTH,
                "Radius of the weights on a pair of second-order balance shafts",
            )
            .positive()
            .optional(),
        ],
    )
    .outputs(&[
        Output::new(
            "throw_weight",
            "m_w",
            MASS,
            "Weight on each of a throw's two webs. The largest, if the throws differ",
        )
        .sized(),
        Output::new(
            "end_weight",
            "m_e",
            MASS,
            "Weight in an end plane. The heavier of the two, or else the one at the lower position",
        )
        .sized(),
        Output::new(
            "end_angle",
            "theta_e",
            ANGLE,
            "Angle of that weight. It trails as the throws' angles do",
        ),
        Output::new(
            "shaft_weight",
            "m_s",
            MASS,
            "Weight on each balance shaft. The larger, if they differ",
        )
        .sized(),
        free::OUTPUTS[0],
        free::OUTPUTS[1],
        free::OUTPUTS[2],
        free::OUTPUTS[3],
        free::OUTPUTS[4],
        free::OUTPUTS[5],
    ]),
    method: &[
        "The mass to balance on a throw is its own, that of its big ends, and the share `k` of its reciprocating masses. Weights on the \
         throws stand opposite their pins, one on each web. Two weights in the end planes cancel both the force and the moment that the \
         throws leave. Two shafts that turn at twice the speed, one each way, cancel the force of order 2.",
        "What remains of order 1 is the vector sum of the reciprocating masses, the rotating masses and all weights.",
    ],
    assumptions: "The crankshaft is rigid, so the end planes leave the inner moments that the bearings carry. The balance shafts' weights \
        lie in the middle plane, and their rolling moment is left out.",
    literature: &[literature::PRIBORSKY],
    starter: include_str!("starter.mech"),
    solve: solve::solve,
};
