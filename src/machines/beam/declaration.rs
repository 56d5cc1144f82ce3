//! The fields and outputs of a `beam` and of the blocks inside it.

use crate::diagnostic::{Diagnostic, Fallible, Topic, gather};
use crate::eval::kind::{Input, Name, kind};
use crate::eval::schema::{Field, Output};
use crate::machines::checks::{below, exclusive};
use crate::machines::material;
use crate::numeric::Curve;
use crate::phrase::{Phrase, phrase};
use crate::units::Measure;
use crate::units::measure::{
    ANGLE, FORCE, FREQUENCY, LENGTH, LINE_DENSITY, MASS, SECOND_MOMENT, STIFFNESS, STRESS, TORQUE,
    VOLUME,
};

/// A force per length has the dimension of a stiffness.
pub const FORCE_PER_LENGTH: Measure = STIFFNESS;
const SLOPE: Measure = ANGLE.shown(&[(0.0, "mrad")]);

kind! {
    name: "beam",
    summary: "Reactions, moments, stress, deflection and bending frequencies of a straight beam or \
        shaft on any supports",
    fields: BeamBlock {
        length: f64 = Field::quantity("L", LENGTH, "Length").positive(),
        material: Option<Name> = material::field("Material"),
        mass_per_length: Option<f64> =
            Field::quantity("mu", LINE_DENSITY, "Mass per length. From the sections by default")
                .positive(),
    },
    outputs: BeamOutput {
        max_moment: MaxMoment =
            Output::number("M_max", TORQUE, "Largest bending moment. The resultant of both planes"),
        max_shear: MaxShear = Output::number("V_max", FORCE, "Largest shear force"),
        max_stress: MaxStress = Output::number("sigma_max", STRESS, "Largest bending stress"),
        max_deflection: MaxDeflection = Output::number("w_max", LENGTH, "Largest deflection"),
        frequencies: Frequencies = Output::list(
            "f",
            FREQUENCY,
            "Bending natural frequencies. The lowest five, of both planes where they differ",
        ),
    },
    nested: BeamQuery {
        sections: Section = Any<SectionBlock>,
        supports: Support = Named<SupportBlock>,
        loads: Load = Any<LoadBlock>,
        points: Point = Named<PointBlock>,
    },
}

kind! {
    name: "section",
    summary: "The cross-section: round, rectangular, or given by its properties. Several make a \
        stepped shaft",
    check: check_section,
    fields: SectionBlock {
        from: Option<f64> = place("Where it starts. Where the one before ends, by default"),
        to: Option<f64> = place(
            "Where it ends. Where the next one starts, or at the end of the beam, by default",
        ),
        diameter: Option<f64> = Field::quantity("D", LENGTH, "Diameter").positive(),
        bore: Option<f64> = Field::quantity("d", LENGTH, "Diameter of the bore").at_least(0.0),
        width: Option<f64> = Field::quantity("b", LENGTH, "Width, along z").positive(),
        height: Option<f64> = Field::quantity("h", LENGTH, "Height, along y").positive(),
        second_moment: Option<f64> =
            Field::quantity("I", SECOND_MOMENT, "Second moment of area").positive(),
        section_modulus: Option<f64> =
            Field::quantity("W", VOLUME, "Section modulus in bending").positive(),
    },
}

kind! {
    name: "support",
    summary: "A bearing that holds the beam in y and z",
    fields: SupportBlock {
        at: f64 = place("Position"),
        clamped: bool = Field::plain("Whether it also holds the slope").default_flag(false),
    },
    outputs: SupportOutput {
        y: Y = reaction("R_y", FORCE, "Force on the beam in y"),
        z: Z = reaction("R_z", FORCE, "Force on the beam in z"),
        moment_y: MomentY =
            reaction("M_y", TORQUE, "Moment on the beam about y. Only if it is clamped"),
        moment_z: MomentZ =
            reaction("M_z", TORQUE, "Moment on the beam about z. Only if it is clamped"),
        max_reaction: MaxReaction =
            Output::number("R_max", FORCE, "Largest magnitude of the force"),
    },
}

kind! {
    name: "load",
    summary: "Forces and moments `at` a point, or forces per length `from` one place `to` another",
    check: check_load,
    fields: LoadBlock {
        at: Option<f64> = place("Position"),
        from: Option<f64> = place("Start of a spread load"),
        to: Option<f64> = place("End of a spread load"),
        y: Option<Curve> = Field::quantity("F_y", FORCE, "Force in y").or(FORCE_PER_LENGTH),
        z: Option<Curve> = Field::quantity("F_z", FORCE, "Force in z").or(FORCE_PER_LENGTH),
        moment_y: Option<Curve> = Field::quantity("M_y", TORQUE, "Moment about y"),
        moment_z: Option<Curve> = Field::quantity("M_z", TORQUE, "Moment about z"),
    },
}

kind! {
    name: "point",
    summary: "A place at which results are wanted, such as a shoulder or a gear, with the mass \
        that it carries",
    fields: PointBlock {
        at: f64 = place("Position"),
        mass: f64 = Field::quantity(
            "m",
            MASS,
            "Mass carried. It lowers the frequencies; give its weight as a load",
        )
        .amount(),
    },
    outputs: PointOutput {
        moment: Moment = Output::number(
            "M",
            TORQUE,
            "Bending moment. Like the others, the largest resultant of the cycle and of both sides",
        ),
        stress: Stress = Output::number("sigma", STRESS, "Nominal bending stress"),
        deflection: Deflection = Output::number("w", LENGTH, "Deflection"),
        slope: Slope = Output::number("theta", SLOPE, "Slope"),
    },
}

/// A distance from the beam's left end.
const fn place(help: &'static str) -> Field {
    Field::quantity("x", LENGTH, help).at_least(0.0)
}

const fn reaction(symbol: &'static str, measure: Measure, help: &'static str) -> Output {
    Output::number(symbol, measure, help).varying("a number, or a curve if a load is one")
}

impl<'a> BeamBlock<'a> {
    /// The fields of all its loads that give their sizes.
    pub fn load_sizes(self) -> impl Iterator<Item = Input<'a>> {
        let sizes = |load: LoadBlock<'a>| [load.y, load.z, load.moment_y, load.moment_z];
        self.loads().flat_map(sizes)
    }

    pub fn points_with_mass(self) -> impl Iterator<Item = PointBlock<'a>> {
        self.points().filter(|point| point.mass() > 0.0)
    }
}

impl SectionBlock<'_> {
    /// Whether it is round or rectangular, and not given by its properties.
    pub fn has_shape(self) -> bool {
        self.diameter.is_given() || self.width.is_given()
    }
}

fn check_section(section: SectionBlock) -> Fallible<()> {
    exclusive(section.diameter, section.width)?;
    exclusive(section.diameter, section.height)?;
    for property in [section.second_moment, section.section_modulus] {
        exclusive(section.diameter, property)?;
        exclusive(section.width, property)?;
    }

    need_beside(section.diameter, section.bore)?;
    need_beside(section.height, section.width)?;
    need_beside(section.width, section.height)?;

    let has_properties = section.second_moment.is_given() || section.section_modulus.is_given();
    if !section.has_shape() && !has_properties {
        let error = Diagnostic::error(section.span, "this section has no size");
        let hint =
            "give `diameter`, or `width` and `height`, or `second_moment` and `section_modulus`";
        return Err(error.hint(hint).into());
    }

    match section.diameter() {
        Some(diameter) => below(section.bore, diameter, "the diameter"),
        None => Ok(()),
    }
}

/// Requires one field if another is given.
fn need_beside(needed: Input, other: Input) -> Fallible<()> {
    if other.is_given() && !needed.is_given() {
        let purpose = phrase!("beside `{other}`", other = other.name());
        return Err(needed.missing(purpose).into());
    }
    Ok(())
}

fn check_load(load: LoadBlock) -> Fallible<()> {
    exclusive(load.at, load.from)?;
    exclusive(load.at, load.to)?;

    let has_both_ends = load.from.is_given() && load.to.is_given();
    if !load.at.is_given() && !has_both_ends {
        let message = phrase!("`{name}` needs a place", name = load.name);
        let hint = "give `at`, or both `from` and `to`";
        return Err(Diagnostic::error(load.span, message).hint(hint).into());
    }
    if let Some(end) = load.to() {
        below(load.from, end, "its end")?;
    }

    gather([
        check_force(load, load.y),
        check_force(load, load.z),
        check_moment(load, load.moment_y),
        check_moment(load, load.moment_z),
    ])?;
    Ok(())
}

/// A force at a point is a force, and a spread one is a force per length.
fn check_force(load: LoadBlock, force: Input) -> Fallible<()> {
    let Some(signal) = force.signal() else {
        return Ok(());
    };
    let (measure, hint) = if load.at.is_given() {
        (FORCE, "give a force, or spread it with `from` and `to`")
    } else {
        let hint = "divide it by the length that it is spread over, as in `2 N/mm`";
        (FORCE_PER_LENGTH, hint)
    };
    if signal.kind.fits(measure.dimension).is_ok() {
        return Ok(());
    }

    let message = phrase!(
        "expected {expected}, found {found}",
        expected = Phrase::from(measure.name),
        found = signal.kind.dimension.describe(),
    );
    let error = force.error(message).hint(hint).about(Topic::Mismatch);
    Err(error.into())
}

fn check_moment(load: LoadBlock, moment: Input) -> Fallible<()> {
    if moment.is_given() && !load.at.is_given() {
        let error = moment.error("a moment acts at one point");
        return Err(error.hint("give it a `load` of its own, with `at`").into());
    }
    Ok(())
}
