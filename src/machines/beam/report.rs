//! The beam's section of the report.

use super::bending::{Bending, CORNER_STRESS, ROUND_STRESS};
use super::declaration::{BeamBlock, BeamOutput, SectionBlock};
use super::effect::{Effect, Place, Plane, Worst};
use super::sections::{RECTANGLE_MODULUS, RECTANGLE_MOMENT};
use super::solve::Beam;
use crate::drawing::degrees;
use crate::eval::kind::View;
use crate::machines::tube;
use crate::numeric::denoised;
use crate::phrase::{Phrase, phrase};
use crate::report::{Axis, Chart, DataFile, Section, var};
use crate::units::Measure;
use crate::units::measure::{FORCE, LENGTH, SECOND_MOMENT, STRESS, TORQUE, VOLUME};

/// The count of straight lines that draw a diagram from one station to the next.
const INTERVALS: usize = 24;
/// The forces of only so many supports are charted. More lines could not be told apart.
const CHARTED_SUPPORTS: usize = 6;

/// An effect along the beam.
struct Diagram {
    effect: Effect,
    title: &'static str,
    /// How its columns in the data file start.
    column: &'static str,
    measure: Measure,
    output: BeamOutput,
}

const DIAGRAMS: [Diagram; 4] = [
    Diagram {
        effect: Effect::Shear,
        title: "Shear force",
        column: "shear_force",
        measure: FORCE,
        output: BeamOutput::MaxShear,
    },
    Diagram {
        effect: Effect::Moment,
        title: "Bending moment",
        column: "bending_moment",
        measure: TORQUE,
        output: BeamOutput::MaxMoment,
    },
    Diagram {
        effect: Effect::Stress,
        title: "Bending stress",
        column: "bending_stress",
        measure: STRESS,
        output: BeamOutput::MaxStress,
    },
    Diagram {
        effect: Effect::Deflection,
        title: "Deflection",
        column: "deflection",
        measure: LENGTH,
        output: BeamOutput::MaxDeflection,
    },
];

pub fn write(beam: &Beam, block: BeamBlock, section: &mut Section) {
    write_sections(block, section);
    write_diagrams(beam, block, section);
    if let Some(worst) = beam.largest_if_any(block, Effect::Stress) {
        write_stress(beam, block, worst, section);
    }
    if let Some(period) = beam.period {
        section.chart(support_chart(beam, block, period));
    }
}

/// The properties of each cross-section that is given by its shape.
fn write_sections(block: BeamBlock, section: &mut Section) {
    if block.sections().any(SectionBlock::has_shape) {
        section.heading("Sections");
    }

    let is_stepped = block.sections().count() > 1;
    for part in block.sections() {
        let label = |property: Phrase| {
            if is_stepped {
                phrase!("{property} of {name}", property, name = part.name)
            } else {
                property
            }
        };
        if part.diameter.is_given() {
            write_round(part, label, section);
        } else if part.width.is_given() {
            write_rectangle(part, label, section);
        }
    }
}

fn write_round(part: SectionBlock, label: impl Fn(Phrase) -> Phrase, section: &mut Section) {
    let outer = part.diameter.var();
    let inner = if part.bore.is_given() {
        part.bore.var()
    } else {
        var(part.bore.declaration().symbol, LENGTH.exactly(0.0))
    };

    section.step(
        label("Second moment".into()),
        "I",
        SECOND_MOMENT,
        tube::SECOND_MOMENT,
        [&outer, &inner],
    );
    section.step(
        label("Section modulus".into()),
        "W",
        VOLUME,
        tube::BENDING_MODULUS,
        [&outer, &inner],
    );
}

fn write_rectangle(part: SectionBlock, label: impl Fn(Phrase) -> Phrase, section: &mut Section) {
    let width = part.width.var();
    let height = part.height.var();
    for (axis, sides) in [("z", [&width, &height]), ("y", [&height, &width])] {
        section.step(
            label(phrase!("Second moment about {axis}", axis)),
            &format!("I_{axis}"),
            SECOND_MOMENT,
            RECTANGLE_MOMENT,
            sides,
        );
        section.step(
            label(phrase!("Section modulus about {axis}", axis)),
            &format!("W_{axis}"),
            VOLUME,
            RECTANGLE_MODULUS,
            sides,
        );
    }
}

/// A chart of each effect at its worst angle, and one data file with all their lines.
fn write_diagrams(beam: &Beam, block: BeamBlock, section: &mut Section) {
    section.heading("Diagrams");
    section.prose(
        "The shear force is the sum of the forces to the left. The moment is positive where it \
         bends the beam concave toward +y or +z.",
    );

    let places: Vec<Place> = beam.places(INTERVALS).collect();
    let distances = || places.iter().map(|&place| beam.x(place));
    let mut file = DataFile::new(format!("{}-diagrams", block.name));
    file = file.numbers("x", LENGTH, distances());

    for diagram in &DIAGRAMS {
        let Some(worst) = beam.largest_if_any(block, diagram.effect) else {
            continue;
        };
        let bending = Bending::at(beam, worst.angle);
        let lines = lines(&bending, diagram.effect, worst, &places);

        // The mark lies on the resultant, or else on the only line, which has a sign.
        let marked_value = if lines.len() > 1 {
            worst.value
        } else {
            bending.components(diagram.effect, worst.place).iter().sum()
        };

        let mut chart = empty_chart(diagram, beam, block, worst);
        for line in lines {
            let header = format!("{}_{}", diagram.column, line.column);
            file = file.numbers(&header, diagram.measure, line.values.iter().copied());
            chart = chart.line(line.name, distances().zip(line.values));
        }
        section.chart(chart.mark((beam.x(worst.place), marked_value)));
    }
    section.data.push(file);
}

fn empty_chart(diagram: &Diagram, beam: &Beam, block: BeamBlock, worst: Worst) -> Chart {
    let title = Phrase::from(diagram.title);
    let caption = if beam.period.is_some() {
        let angle = degrees(worst.angle);
        phrase!("{title} at {angle}, its worst angle", title, angle)
    } else {
        title.clone()
    };

    let along = Axis::new("x", LENGTH).between(0.0, block.length());
    let values = Axis::new(title, diagram.measure).with_zero();
    Chart::new(caption, along, values).showing([diagram.output])
}

/// One line of a diagram.
struct Line {
    name: &'static str,
    /// How its column in the data file ends.
    column: &'static str,
    values: Vec<f64>,
}

/// A line for each plane that has the effect, and their resultant if both do.
fn lines(bending: &Bending, effect: Effect, worst: Worst, places: &[Place]) -> Vec<Line> {
    let mut lines = Vec::new();
    for plane in Plane::BOTH {
        let (name, column) = match plane {
            Plane::Xy => ("x–y plane", "xy"),
            Plane::Xz => ("x–z plane", "xz"),
        };
        let value_at = |&place| denoised(bending.component(effect, plane, place), worst.value);
        let values: Vec<f64> = places.iter().map(value_at).collect();
        if values.iter().any(|&value| value != 0.0) {
            lines.push(Line {
                name,
                column,
                values,
            });
        }
    }

    if lines.len() > 1 {
        let value_at = |&place| bending.resultant(effect, place);
        lines.push(Line {
            name: "resultant",
            column: "resultant",
            values: places.iter().map(value_at).collect(),
        });
    }
    lines
}

/// The step from the moments at the worst place to the largest stress.
fn write_stress(beam: &Beam, block: BeamBlock, worst: Worst, section: &mut Section) {
    let Some(cross_section) = beam.section_at(worst.place) else {
        return;
    };
    let Ok([modulus_z, modulus_y]) = cross_section.moduli else {
        return;
    };

    // Bending in the x–y plane is about z.
    let bending = Bending::at(beam, worst.angle);
    let [about_z, about_y] = bending.components(Effect::Moment, worst.place);
    let moment_z = var("M_z", TORQUE.of(about_z.abs()));
    let moment_y = var("M_y", TORQUE.of(about_y.abs()));

    let x = LENGTH.of(beam.x(worst.place));
    let label = phrase!("Largest stress, at x = {x}", x);
    let section = section.showing(block.output(BeamOutput::MaxStress));
    if cross_section.has_corners {
        let modulus_z = var("W_z", VOLUME.of(modulus_z));
        let modulus_y = var("W_y", VOLUME.of(modulus_y));
        let arguments = [&moment_z, &modulus_z, &moment_y, &modulus_y];
        section.step(label, "sigma_max", STRESS, CORNER_STRESS, arguments);
    } else {
        let modulus = var("W", VOLUME.of(modulus_z));
        let arguments = [&moment_z, &moment_y, &modulus];
        section.step(label, "sigma_max", STRESS, ROUND_STRESS, arguments);
    }
}

fn support_chart(beam: &Beam, block: BeamBlock, period: f64) -> Chart {
    let caption = "Forces of the supports over the cycle";
    let mut chart = Chart::cycle(caption, "Shaft angle", period, Axis::new("Force", FORCE));
    for support in block.supports().take(CHARTED_SUPPORTS) {
        for plane in Plane::BOTH {
            let force = beam.curve(|angle| beam.support_force(support.index, plane, angle));
            if let Some(force) = force.filter(|force| force.peak() > 0.0) {
                let name = phrase!("{name} in {axis}", name = support.name, axis = plane.axis());
                chart = chart.curve(name, &force);
            }
        }
    }
    chart
}
