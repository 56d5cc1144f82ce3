//! The beam's section of the report.

use libm::{fabs, hypot};

use super::read::{RECTANGLE_MODULUS, RECTANGLE_MOMENT};
use super::solve::{Beam, Effect, Worst};
use crate::drawing::degrees;
use crate::eval::{Block, Reading};
use crate::machines::tube;
use crate::numeric::{denoised, formula, spaced};
use crate::report::{Axis, Chart, DataFile, Section, var};
use crate::units::Measure;
use crate::units::measure::*;

const DIAGRAMS: [(Effect, &str, Measure, &[&str]); 4] = [
    (Effect::Shear, "Shear force", FORCE, &["max_shear"]),
    (Effect::Moment, "Bending moment", TORQUE, &["max_moment"]),
    (Effect::Stress, "Bending stress", STRESS, &["max_stress"]),
    (
        Effect::Deflection,
        "Deflection",
        LENGTH,
        &["max_deflection"],
    ),
];

pub fn write(beam: &Beam, block: &Block, section: &mut Section) {
    properties(block, section);
    section.heading("Diagrams");
    section.prose("The shear force is the sum of the forces to the left. The moment is positive where it bends the beam concave toward +y or +z.");
    let places: Vec<(usize, f64)> = beam
        .stations
        .windows(2)
        .enumerate()
        .flat_map(|(index, ends)| spaced(0.0, ends[1] - ends[0], 24).map(move |x| (index, x)))
        .collect();
    let x = |&(index, offset): &(usize, f64)| beam.stations[index] + offset;
    let mut file = DataFile::new(format!("{}-diagrams", block.name)).numbers(
        "x",
        LENGTH,
        places.iter().map(x),
    );
    for (effect, title, measure, outputs) in DIAGRAMS {
        let Some(worst) = beam
            .largest(block, effect)
            .ok()
            .filter(|worst| worst.value > 0.0)
        else {
            continue;
        };
        let fields = beam.fields(worst.angle);
        let line = |side: usize| {
            places
                .iter()
                .map(|&place| {
                    (
                        x(&place),
                        denoised(beam.components(effect, &fields, place)[side], worst.value),
                    )
                })
                .collect::<Vec<_>>()
        };
        let mut lines: Vec<(&str, Vec<(f64, f64)>)> =
            [("x–y plane", line(0)), ("x–z plane", line(1))].into();
        lines.retain(|(_, points)| points.iter().any(|point| point.1 != 0.0));
        let mut mark = beam.components(effect, &fields, worst.place).iter().sum();
        if lines.len() > 1 {
            lines.push((
                "resultant",
                places
                    .iter()
                    .map(|&place| (x(&place), beam.resultant(effect, &fields, place)))
                    .collect(),
            ));
            mark = worst.value;
        }
        let caption = if beam.period.is_some() {
            format!("{title} at {}, its worst angle", degrees(worst.angle))
        } else {
            title.into()
        };
        let mut chart = Chart::new(
            caption,
            Axis::new("x", LENGTH).between(0.0, block.number("length")),
            Axis::new(title, measure).with_zero(),
        )
        .old_showing(outputs);
        for (name, points) in lines {
            let header = format!(
                "{} {}",
                title.to_lowercase(),
                name.trim_end_matches(" plane").replace('–', "")
            )
            .replace(' ', "_");
            file = file.numbers(&header, measure, points.iter().map(|point| point.1));
            chart = chart.line(name, points);
        }
        section.chart(chart.mark((x(&worst.place), mark)));
    }
    section.data.push(file);
    if let Some(worst) = beam
        .largest(block, Effect::Stress)
        .ok()
        .filter(|worst| worst.value > 0.0)
    {
        stress(beam, worst, section);
    }
    if let Some(period) = beam.period {
        let mut chart = Chart::cycle(
            "Forces of the supports over the cycle",
            "Shaft angle",
            period,
            Axis::new("Force", FORCE),
        );
        for (part, (side, axis)) in block
            .all("support")
            .take(6)
            .flat_map(|part| [(0, "y"), (1, "z")].map(|side| (part, side)))
        {
            if let Reading::Curve(curve) =
                beam.over_cycle(|angle| beam.reaction(side, part.index, angle))
                && curve.peak() > 0.0
            {
                chart = chart.curve(format!("{} in {axis}", part.name), &curve);
            }
        }
        section.chart(chart);
    }
}

fn properties(block: &Block, section: &mut Section) {
    let shaped: Vec<&Block> = block
        .all("section")
        .filter(|part| part.has("diameter") || part.has("width"))
        .collect();
    if !shaped.is_empty() {
        section.heading("Sections");
    }
    for part in shaped {
        let of = |what: &str| {
            if block.all("section").count() > 1 {
                format!("{what} of {}", part.name)
            } else {
                what.into()
            }
        };
        if part.has("diameter") {
            let (outer, inner) = (
                part.var("diameter"),
                if part.has("bore") {
                    part.var("bore")
                } else {
                    var("d", LENGTH.exactly(0.0))
                },
            );
            section.step(
                &of("Second moment"),
                "I",
                SECOND_MOMENT,
                tube::SECOND_MOMENT,
                [&outer, &inner],
            );
            section.step(
                &of("Section modulus"),
                "W",
                VOLUME,
                tube::BENDING_MODULUS,
                [&outer, &inner],
            );
        } else {
            let (width, height) = (part.var("width"), part.var("height"));
            for (axis, sides) in [("z", [&width, &height]), ("y", [&height, &width])] {
                section.step(
                    &of(&format!("Second moment about {axis}")),
                    &format!("I_{axis}"),
                    SECOND_MOMENT,
                    RECTANGLE_MOMENT,
                    sides,
                );
                section.step(
                    &of(&format!("Section modulus about {axis}")),
                    &format!("W_{axis}"),
                    VOLUME,
                    RECTANGLE_MODULUS,
                    sides,
                );
            }
        }
    }
}

fn stress(beam: &Beam, worst: Worst, section: &mut Section) {
    let Some((cross, Ok(moduli))) = beam
        .section_of(worst.place.0)
        .map(|cross| (cross, &cross.moduli))
    else {
        return;
    };
    let [about_z, about_y] =
        beam.components(Effect::Moment, &beam.fields(worst.angle), worst.place);
    let [about_z, about_y] = [("M_z", about_z), ("M_y", about_y)]
        .map(|(symbol, moment)| var(symbol, TORQUE.of(moment.abs())));
    let label = format!(
        "Largest stress, at x = {}",
        LENGTH
            .of(beam.stations[worst.place.0] + worst.place.1)
            .print()
    );
    if cross.has_corners {
        let [w_z, w_y] = [("W_z", moduli[0]), ("W_y", moduli[1])]
            .map(|(symbol, modulus)| var(symbol, VOLUME.of(modulus)));
        section.step(
            &label,
            "sigma_max",
            STRESS,
            formula!(|a, w_a, b, w_b| fabs(a) / w_a + fabs(b) / w_b),
            [&about_z, &w_z, &about_y, &w_y],
        );
    } else {
        section.step(
            &label,
            "sigma_max",
            STRESS,
            formula!(|a, b, w| hypot(a, b) / w),
            [&about_z, &about_y, &var("W", VOLUME.of(moduli[0]))],
        );
    }
}
