//! `crankshaft`: fatigue safety, bearing loads, stiffness and the drawing of a crankshaft.

mod drawing;
mod loads;
mod report;
mod shape;
mod solve;

use super::{below, engine, fatigue, literature, material};
use crate::eval::schema::{Count, Field, Kind, Machine, Nested, Output, Shape};
use crate::units::measure::*;

pub static MACHINE: Machine = Machine {
    kind: &Kind::new(
        "crankshaft",
        "Fatigue safety, bearing loads, torsional stiffness and drawing of an engine's crankshaft",
        &[
            engine::field(),
            material::old_field("Material"),
            Field::reference("balance", &["balance"], "Counterweights").optional(),
        ],
    )
    .outputs(&[
        Output::new("safety", "n", NUMBER, "Fatigue safety of the worst part"),
        Output::new(
            "bearing_load",
            "F_b",
            FORCE,
            "Largest load on any main bearing",
        ),
        Output::new(
            "bearing_loads",
            "F_b",
            FORCE,
            "Largest load on each main bearing. From the free end to the output",
        )
        .shape(Shape::List),
        Output::new(
            "throw_stiffness",
            "c",
            TORSIONAL_STIFFNESS,
            "Torsional stiffness of one throw",
        ),
        Output::new("mass", "m", MASS, "Mass with the counterweights"),
    ])
    .nested(&[
        Count::One.of(&MAIN),
        Count::One.of(&PIN),
        Count::One.of(&WEB),
    ]),
    method: &[
        "Each throw is a beam on two simple supports in the middles of its main journals. Over the whole cycle it carries its rods with \
         their big ends at their offsets, its own rotating mass at the middle of the pin, and the counterweights in their planes. The torque \
         of the throws before it passes through, and the output is taken after the last.",
        "A main journal is twisted by the torque `M_j` that it passes on. A pin is bent at its oil hole, which is in its middle, and twisted by \
         `M_j + R_t * r`, where `R_t` is the tangential load on the bearing before it. A web is bent and pulled by the radial load on its \
         bearing and twisted by the tangential one; both of its faces are checked. The highest and the lowest stress of the cycle give the \
         fatigue safety: the endurance limit over the amplitude, weighted by the part's factors, plus a share of the mean.",
    ],
    assumptions: "The shaft is taken as cut at each main bearing, so neighbouring throws do not clamp each other, and the bearings are rigid. \
        Main journals are bent only if they have `bending` factors, and then at their fillets. Torsional vibration, the bending of a web in \
        its own plane, and loads from a flywheel, propeller or belt are left out. Stresses are nominal: fillets and oil holes count only \
        through the notch factors. The rotating mass of a throw is the one given for the engine, and is not derived from these \
        dimensions. The mass counts the webs as rectangles.",
    literature: &[literature::PRIBORSKY],
    starter: include_str!("starter.mech"),
    solve: solve::solve,
};

static BENDING: Kind = Kind::new(
    "bending",
    "The part's fatigue factors in bending",
    &fatigue::FACTORS,
);
static TORSION: Kind = Kind::new(
    "torsion",
    "The part's fatigue factors in torsion",
    &fatigue::FACTORS,
);
static FACTORS: [Nested; 2] = [Count::Optional.of(&BENDING), Count::Optional.of(&TORSION)];

const fn journal([diameter, bore, length]: [&'static str; 3]) -> [Field; 3] {
    [
        Field::new("diameter", diameter, LENGTH, "Diameter").positive(),
        Field::new("bore", bore, LENGTH, "Diameter of the bore").amount(),
        Field::new("length", length, LENGTH, "Length").positive(),
    ]
}

const PIN_SIZES: [Field; 3] = journal(["D_p", "d_p", "l_p"]);
const SAFETY: Output = Output::new("safety", "n", NUMBER, "Fatigue safety of the worst one");
const TORQUE_RANGE: Output = Output::new(
    "torque_range",
    "DeltaM",
    TORQUE,
    "Largest range of the torque in any one",
);

static MAIN: Kind = Kind::new("main", "The main journals", &journal(["D_j", "d_j", "l_j"]))
    .outputs(&[SAFETY, TORQUE_RANGE])
    .nested(&FACTORS)
    .check(|part| below(part.input("bore"), part.number("diameter"), "the diameter"));

static PIN: Kind = Kind::new(
    "pin",
    "The crank pins",
    &[
        PIN_SIZES[0],
        PIN_SIZES[1],
        PIN_SIZES[2],
        Field::new(
            "oil_hole_angle",
            "theta",
            ANGLE,
            "Angle of the oil hole from the outward direction. It counts in the sense of rotation",
        )
        .default(0.0),
    ],
)
.outputs(&[SAFETY, TORQUE_RANGE])
.nested(&FACTORS)
.check(|part| below(part.input("bore"), part.number("diameter"), "the diameter"));

static WEB: Kind = Kind::new(
    "web",
    "The webs",
    &[
        Field::new("thickness", "t", LENGTH, "Thickness, along the shaft").positive(),
        Field::new("width", "b", LENGTH, "Width").positive(),
    ],
)
.outputs(&[SAFETY])
.nested(&FACTORS);
