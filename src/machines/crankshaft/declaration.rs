//! The fields and outputs of a `crankshaft` and of its parts.

use crate::diagnostic::Fallible;
use crate::eval::kind::{Name, View, kind};
use crate::eval::schema::{Field, Output};
use crate::machines::balance::BalanceBlock;
use crate::machines::checks::below;
use crate::machines::fatigue::{BendingFactorsBlock, TorsionFactorsBlock};
use crate::machines::{engine, material};
use crate::units::measure::{ANGLE, FORCE, LENGTH, MASS, NUMBER, TORQUE, TORSIONAL_STIFFNESS};

const PART_SAFETY: Output = Output::number("n", NUMBER, "Fatigue safety of the worst one");

kind! {
    name: "crankshaft",
    summary: "Fatigue safety, bearing loads, torsional stiffness and drawing of an engine's \
        crankshaft",
    fields: CrankshaftBlock {
        engine: Name = engine::field(),
        material: Name = material::field("Material"),
        balance: Option<Name> = Field::naming(&[BalanceBlock::NAME], "Counterweights"),
    },
    outputs: CrankshaftOutput {
        safety: Safety = Output::number("n", NUMBER, "Fatigue safety of the worst part"),
        bearing_load: BearingLoad =
            Output::number("F_b", FORCE, "Largest load on any main bearing"),
        bearing_loads: BearingLoads = Output::list(
            "F_b",
            FORCE,
            "Largest load on each main bearing. From the free end to the output",
        ),
        throw_stiffness: ThrowStiffness =
            Output::number("c", TORSIONAL_STIFFNESS, "Torsional stiffness of one throw"),
        mass: Mass = Output::number("m", MASS, "Mass with the counterweights"),
    },
    nested: CrankshaftQuery {
        main: Main = One<MainBlock>,
        pin: Pin = One<PinBlock>,
        web: Web = One<WebBlock>,
    },
}

kind! {
    name: "main",
    summary: "The main journals",
    check: check_main,
    fields: MainBlock {
        diameter: f64 = diameter("D_j"),
        bore: f64 = bore("d_j"),
        length: f64 = length("l_j"),
    },
    outputs: JournalOutput {
        safety: Safety = PART_SAFETY,
        torque_range: TorqueRange =
            Output::number("DeltaM", TORQUE, "Largest range of the torque in any one"),
    },
    nested: MainQuery {
        bending: Bending = Optional<BendingFactorsBlock>,
        torsion: Torsion = Optional<TorsionFactorsBlock>,
    },
}

kind! {
    name: "pin",
    summary: "The crank pins",
    check: check_pin,
    fields: PinBlock {
        diameter: f64 = diameter("D_p"),
        bore: f64 = bore("d_p"),
        length: f64 = length("l_p"),
        oil_hole_angle: f64 = Field::quantity(
            "theta",
            ANGLE,
            "Angle of the oil hole from the outward direction. It counts in the sense of rotation",
        )
        .default(0.0),
    },
    outputs: JournalOutput,
    nested: PinQuery {
        bending: Bending = Optional<BendingFactorsBlock>,
        torsion: Torsion = Optional<TorsionFactorsBlock>,
    },
}

kind! {
    name: "web",
    summary: "The webs",
    fields: WebBlock {
        thickness: f64 = Field::quantity("t", LENGTH, "Thickness, along the shaft").positive(),
        width: f64 = Field::quantity("b", LENGTH, "Width").positive(),
    },
    outputs: WebOutput {
        safety: Safety = PART_SAFETY,
    },
    nested: WebQuery {
        bending: Bending = Optional<BendingFactorsBlock>,
        torsion: Torsion = Optional<TorsionFactorsBlock>,
    },
}

const fn diameter(symbol: &'static str) -> Field {
    Field::quantity(symbol, LENGTH, "Diameter").positive()
}

const fn bore(symbol: &'static str) -> Field {
    Field::quantity(symbol, LENGTH, "Diameter of the bore").amount()
}

const fn length(symbol: &'static str) -> Field {
    Field::quantity(symbol, LENGTH, "Length").positive()
}

fn check_main(main: MainBlock) -> Fallible<()> {
    below(main.bore, main.diameter(), "the diameter")
}

fn check_pin(pin: PinBlock) -> Fallible<()> {
    below(pin.bore, pin.diameter(), "the diameter")
}
