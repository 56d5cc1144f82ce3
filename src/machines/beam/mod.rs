//! `beam`: a straight beam or shaft on any supports, loaded in two planes.

mod assumptions;
mod drawing;
mod modes;
mod read;
mod report;
mod solve;
mod statics;

use super::{literature, material};
use crate::eval::schema::{Absent, Count, Field, Kind, Machine, Output, Shape};
use crate::units::measure::*;

pub static MACHINE: Machine = Machine {
    kind: &Kind::new(
        "beam",
        "Reactions, moments, stress, deflection and bending frequencies of a straight beam or shaft on any supports",
        &[
            Field::new("length", "L", LENGTH, "Length").positive(),
            material::old_field("Material").optional(),
            Field::new("mass_per_length", "mu", LINE_DENSITY, "Mass per length. From the sections by default")
                .positive()
                .optional(),
        ],
    )
    .outputs(&[
        Output::new("max_moment", "M_max", TORQUE, "Largest bending moment. The resultant of both planes"),
        Output::new("max_shear", "V_max", FORCE, "Largest shear force"),
        Output::new("max_stress", "sigma_max", STRESS, "Largest bending stress"),
        Output::new("max_deflection", "w_max", LENGTH, "Largest deflection"),
        Output::new(
            "frequencies",
            "f",
            FREQUENCY,
            "Bending natural frequencies. The lowest five, of both planes where they differ",
        )
        .shape(Shape::List),
    ])
    .nested(&[Count::Any.of(&SECTION), Count::Named.of(&SUPPORT), Count::Any.of(&LOAD), Count::Named.of(&POINT)]),
    method: &[
        "Euler and Bernoulli's beam. x runs along it, and the axes are right-handed. In each of the two planes the deflection `w` follows from",
        "`E * I * diff(w, x, 2) == M`",
        "which is integrated exactly from load to load. Equilibrium and the conditions at the supports give the reactions, also where the \
         beam is statically indeterminate. Where loads vary, the worst place and the worst angle of the cycle govern. The natural \
         frequencies come from the same deflections, with the mass at Gauss points.",
    ],
    assumptions: "Deflections are small, supports are rigid, and loads vary slowly beside the first natural frequency. Self-weight, shear \
        deformation, axial force, torsion and notches are left out. A carried mass has no weight and no rotary inertia. A section given by its second \
        moment and modulus is taken to be alike about every axis.",
    literature: &[literature::SASSMANN],
    starter: include_str!("starter.mech"),
    solve: solve::solve,
};

const fn size(name: &'static str, symbol: &'static str, help: &'static str) -> Field {
    Field::new(name, symbol, LENGTH, help).positive().optional()
}

const fn place(name: &'static str, help: &'static str) -> Field {
    Field::new(name, "x", LENGTH, help).at_least(0.0).optional()
}

static SECTION: Kind = Kind::new(
    "section",
    "The cross-section: round, rectangular, or given by its properties. Several make a stepped shaft",
    &[
        place("from", "Where it starts. Where the one before ends, by default"),
        place("to", "Where it ends. Where the next one starts, or at the end of the beam, by default"),
        size("diameter", "D", "Diameter"),
        Field::new("bore", "d", LENGTH, "Diameter of the bore").at_least(0.0).optional(),
        size("width", "b", "Width, along z"),
        size("height", "h", "Height, along y"),
        Field::new("second_moment", "I", SECOND_MOMENT, "Second moment of area").positive().optional(),
        Field::new("section_modulus", "W", VOLUME, "Section modulus in bending").positive().optional(),
    ],
)
.check(read::check_section);

const VARYING: Shape = Shape::Custom("a number, or a curve if a load is one");

static SUPPORT: Kind = Kind::new(
    "support",
    "A bearing that holds the beam in y and z",
    &[
        place("at", "Position").absent(Absent::Error),
        Field::of("clamped", Shape::Bool, "Whether it also holds the slope")
            .absent(Absent::Bool(false)),
    ],
)
.outputs(&[
    Output::new("y", "R_y", FORCE, "Force on the beam in y").shape(VARYING),
    Output::new("z", "R_z", FORCE, "Force on the beam in z").shape(VARYING),
    Output::new(
        "moment_y",
        "M_y",
        TORQUE,
        "Moment on the beam about y. Only if it is clamped",
    )
    .shape(VARYING),
    Output::new(
        "moment_z",
        "M_z",
        TORQUE,
        "Moment on the beam about z. Only if it is clamped",
    )
    .shape(VARYING),
    Output::new(
        "max_reaction",
        "R_max",
        FORCE,
        "Largest magnitude of the force",
    ),
]);

static POINT: Kind = Kind::new(
    "point",
    "A place at which results are wanted, such as a shoulder or a gear, with the mass that it carries",
    &[
        place("at", "Position").absent(Absent::Error),
        Field::new("mass", "m", MASS, "Mass carried. It lowers the frequencies; give its weight as a load").amount(),
    ],
)
.outputs(&[
    Output::new(
        "moment",
        "M",
        TORQUE,
        "Bending moment. Like the others, the largest resultant of the cycle and of both sides",
    ),
    Output::new("stress", "sigma", STRESS, "Nominal bending stress"),
    Output::new("deflection", "w", LENGTH, "Deflection"),
    Output::new("slope", "theta", ANGLE.shown(&[(0.0, "mrad")]), "Slope"),
]);

static LOAD: Kind = Kind::new(
    "load",
    "Forces and moments `at` a point, or forces per length `from` one place `to` another",
    &[
        place("at", "Position"),
        place("from", "Start of a spread load"),
        place("to", "End of a spread load"),
        Field::new("y", "F_y", FORCE, "Force in y")
            .or(STIFFNESS)
            .curve()
            .optional(),
        Field::new("z", "F_z", FORCE, "Force in z")
            .or(STIFFNESS)
            .curve()
            .optional(),
        Field::new("moment_y", "M_y", TORQUE, "Moment about y")
            .curve()
            .optional(),
        Field::new("moment_z", "M_z", TORQUE, "Moment about z")
            .curve()
            .optional(),
    ],
)
.check(read::check_load);
