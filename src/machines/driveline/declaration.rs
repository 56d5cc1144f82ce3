//! The fields and outputs of a `driveline`, its discs and its shafts.

use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::Block;
use crate::eval::kind::{Input, Name, Range, View, kind};
use crate::eval::schema::{Field, Output};
use crate::machines::checks::{below, exclusive};
use crate::machines::engine::{self, Engine, ThrowBlock};
use crate::machines::{material, tube};
use crate::numeric::Curve;
use crate::phrase::phrase;
use crate::units::measure::{
    FREQUENCY, INERTIA, LENGTH, NUMBER, SPEED, STRESS, TORQUE, TORSIONAL_DAMPING,
    TORSIONAL_STIFFNESS, VOLUME,
};

const SPEED_RATIO: Field = Field::quantity(
    "i",
    NUMBER,
    "Its speed over the reference speed. Its other values hold at its own speed and in its own \
     sense of rotation, so the sign has no effect",
)
.default(1.0);

kind! {
    name: "driveline",
    summary: "Natural frequencies and forced torsional vibration of discs and shafts, geared and \
        branched too",
    fields: DrivelineBlock {
        speed_range: Option<Range> =
            Field::quantity("n", SPEED, "Range of the reference speed").at_least(0.0),
        engine: Option<Name> = engine::field(),
        max_order: f64 = Field::quantity(
            "nu_max",
            NUMBER,
            "Highest order of an excitation. It counts per turn of its own disc",
        )
        .positive()
        .at_most(200.0)
        .default(12.0),
        damping_ratio: f64 = Field::quantity(
            "zeta",
            NUMBER,
            "Modal damping ratio. It adds to the damping of discs and shafts",
        )
        .amount()
        .at_most(1.0),
    },
    outputs: DrivelineOutput {
        frequencies: Frequencies = Output::list(
            "f",
            FREQUENCY,
            "Natural frequencies. Undamped and rising, without the rigid-body mode",
        ),
        critical_speeds: CriticalSpeeds =
            Output::list("n_c", SPEED, "Speeds in the range at which an order excites a mode"),
    },
    nested: DrivelineQuery {
        discs: Disc = Named<DiscBlock>,
        shafts: Shaft = Any<ShaftBlock>,
    },
}

kind! {
    name: "disc",
    summary: "A rigid inertia",
    check: check_disc,
    fields: DiscBlock {
        inertia: f64 =
            Field::quantity("J", INERTIA, "Inertia. With that of its throw, it must be above 0")
                .amount(),
        speed_ratio: f64 = SPEED_RATIO,
        damping: f64 = Field::quantity("c", TORSIONAL_DAMPING, "Damping to the frame").amount(),
        excitation: Option<Curve> =
            Field::quantity("M", TORQUE, "Torque on it, against its own angle"),
        throw: Option<Name> = Field::naming(
            &[ThrowBlock::NAME],
            "Throw of the engine. Written as in `motor.front`, it adds that throw's rods and \
             pistons, and their torque in firing phase",
        ),
    },
    outputs: DiscOutput {
        mode_shape: ModeShape = Output::list(
            "a",
            NUMBER,
            "Its amplitude in each mode. Reduced to the reference speed, with the first disc at 1 \
             unless that is a node",
        ),
    },
}

kind! {
    name: "shaft",
    summary: "A torsional spring, given by its stiffness or by its dimensions",
    check: check_shaft,
    fields: ShaftBlock {
        from: Name = Field::naming(&[DiscBlock::NAME], "First disc"),
        to: Option<Name> = Field::naming(
            &[DiscBlock::NAME],
            "Second disc. Without it, that end is held or turns evenly",
        ),
        stiffness: Option<f64> = Field::quantity("k", TORSIONAL_STIFFNESS, "Stiffness").positive(),
        diameter: Option<f64> = Field::quantity("D", LENGTH, "Diameter").positive(),
        bore: Option<f64> = Field::quantity("d", LENGTH, "Diameter of the bore").at_least(0.0),
        length: Option<f64> = Field::quantity("l", LENGTH, "Length").positive(),
        material: Option<Name> = material::field("Material"),
        speed_ratio: f64 = SPEED_RATIO,
        damping: f64 = Field::quantity("c", TORSIONAL_DAMPING, "Damping across it").amount(),
        section_modulus: Option<f64> = Field::quantity(
            "W_t",
            VOLUME,
            "Section modulus in torsion. From the diameter by default",
        )
        .positive(),
    },
    outputs: ShaftOutput {
        stiffness: Stiffness = Output::number("k", TORSIONAL_STIFFNESS, "Stiffness"),
        max_torque: MaxTorque = Output::number(
            "M_v",
            TORQUE,
            "Largest vibratory torque in the range. The elastic one, without the mean",
        ),
        max_stress: MaxStress = Output::number("tau_v", STRESS, "Largest vibratory stress"),
        worst_speed: WorstSpeed =
            Output::number("n_v", SPEED, "Reference speed at which they occur"),
    },
}

/// The throw that a disc stands for.
#[derive(Clone, Copy)]
pub struct EngineThrow<'a> {
    pub engine: &'a Engine,
    pub index: usize,
}

impl<'a> DiscBlock<'a> {
    /// Its speed ratio without the sign.
    pub fn ratio(self) -> f64 {
        self.speed_ratio().abs()
    }

    pub fn is_excited(self) -> bool {
        self.excitation.is_given() || self.throw.is_given()
    }

    pub fn engine_throw(self) -> Option<EngineThrow<'a>> {
        Some(EngineThrow {
            engine: self.throw.solution()?,
            index: self.throw.other()?.index,
        })
    }

    /// The block of the engine that its throw is in.
    pub fn engine_block(self) -> Option<&'a Block> {
        Some(&self.throw()?.owner.as_ref()?.block)
    }

    pub fn stands_for(self, throw: &Block) -> bool {
        self.throw.other().is_some_and(|own| own.id == throw.id)
    }
}

impl ShaftBlock<'_> {
    /// Its speed ratio without the sign.
    pub fn ratio(self) -> f64 {
        self.speed_ratio().abs()
    }

    /// The outer and the inner diameter, for the formulas of a tube.
    pub fn diameters(self) -> Option<[f64; 2]> {
        Some([self.diameter()?, self.bore().unwrap_or(0.0)])
    }

    /// Its section modulus, as given or else from its diameters.
    pub fn torsion_modulus(self) -> Option<f64> {
        let of_tube = self
            .diameters()
            .map(|sizes| tube::TORSION_MODULUS.of(sizes));
        self.section_modulus().or(of_tube)
    }
}

fn check_disc(disc: DiscBlock) -> Fallible<()> {
    check_ratio(disc.speed_ratio)
}

fn check_shaft(shaft: ShaftBlock) -> Fallible<()> {
    check_ratio(shaft.speed_ratio)?;
    exclusive(shaft.stiffness, shaft.length)?;
    if shaft.bore.is_given() {
        let diameter = shaft.diameter.need("beside `bore`")?;
        below(shaft.bore, diameter, "the diameter")?;
    }

    let has_dimensions = shaft.diameter.is_given() && shaft.length.is_given();
    if !shaft.stiffness.is_given() && !has_dimensions {
        let message = phrase!("`{name}` needs a stiffness", name = shaft.name);
        let hint = "give `stiffness`, or `diameter`, `length` and `material`";
        return Err(Diagnostic::error(shaft.span, message).hint(hint).into());
    }
    Ok(())
}

fn check_ratio(ratio: Input) -> Fallible<()> {
    if ratio.number() != Some(0.0) {
        return Ok(());
    }

    let hint = "to hold the end of a shaft, leave out its `to`";
    Err(ratio.error("a speed ratio cannot be 0").hint(hint).into())
}
