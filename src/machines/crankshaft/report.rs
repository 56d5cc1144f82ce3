//! The crankshaft's section of the report.

use super::loads::{Inner, Model, Range};
use super::shape::{JOURNAL_LENGTH, SPAN, STIFFNESS, WEB_BENDING, WEB_LENGTH, WEB_TORSION};
use super::solve::{Check, Crankshaft, Moduli, Spot};
use crate::diagnostic::capitalised;
use crate::drawing::degrees;
use crate::eval::Block;
use crate::machines::engine::Engine;
use crate::machines::material::Material;
use crate::machines::{fatigue, tube};
use crate::numeric::spaced;
use crate::report::{Axis, Chart, DataFile, Section, Size, Table, Text, Var, var};
use crate::units::Measure;
use crate::units::measure::*;

const ANGLE_TITLE: &str = "Crank angle φ";
const MPA: Measure = STRESS.shown(&[(0.0, "MPa")]);

struct Writer<'a> {
    shaft: &'a Crankshaft,
    block: &'a Block,
    model: &'a Model<'a>,
    /// Of the throws, from the free end.
    names: Vec<&'a str>,
    /// Every half degree of the cycle.
    samples: Vec<(f64, Vec<Inner>)>,
}

/// `source` is the engine's block.
pub fn write(
    shaft: &Crankshaft,
    block: &Block,
    model: &Model,
    source: &Block,
    section: &mut Section,
) {
    let period = block
        .solution::<Engine>("engine")
        .map_or(0.0, |engine| engine.period);
    let names = model
        .order
        .iter()
        .filter_map(|&index| Some(&*source.all("throw").nth(index)?.name))
        .collect();
    let samples = spaced(0.0, period, (period.to_degrees() * 2.0).round() as usize)
        .map(|angle| (angle, model.at(angle)))
        .collect();
    let writer = Writer {
        shaft,
        block,
        model,
        names,
        samples,
    };
    writer.sections(section);
    writer.loads(section);
    writer.fatigue(section);
    writer.stiffness(section);
}

impl Writer<'_> {
    fn journal(&self, part: usize) -> [Var; 3] {
        let (journal, index) = [(self.shaft.shape.main, "j"), (self.shaft.shape.pin, "p")][part];
        [
            ("D", journal.diameter),
            ("d", journal.bore),
            ("l", journal.length),
        ]
        .map(|(letter, value)| var(format!("{letter}_{index}"), LENGTH.exactly(value)))
    }

    fn web(&self) -> [Var; 2] {
        [
            ("b", self.shaft.shape.width),
            ("t", self.shaft.shape.thickness),
        ]
        .map(|(symbol, value)| var(symbol, LENGTH.exactly(value)))
    }

    fn name(&self, spot: Spot) -> String {
        match spot {
            Spot::Main(index, _) => format!("main journal {}", index + 1),
            Spot::Pin(place) => format!("pin of “{}”", self.names[place]),
            Spot::Web(place, side, _) => {
                format!("web {} “{}”", ["before", "after"][side], self.names[place])
            }
        }
    }

    fn sections(&self, section: &mut Section) {
        let ([main, main_bore, main_length], [pin, pin_bore, pin_length], [width, thickness]) =
            (self.journal(0), self.journal(1), self.web());
        section.heading("Sections");
        section.step(
            "Span of a throw",
            "L",
            LENGTH,
            SPAN,
            [&main_length, &thickness, &pin_length],
        );
        section.step(
            "Main journal in torsion",
            "W_t_j",
            VOLUME,
            tube::TORSION_MODULUS,
            [&main, &main_bore],
        );
        section.step(
            "Pin in bending; in torsion it has twice as much",
            "W_b_p",
            VOLUME,
            tube::BENDING_MODULUS,
            [&pin, &pin_bore],
        );
        section.step(
            "Web in bending",
            "W_b_w",
            VOLUME,
            WEB_BENDING,
            [&width, &thickness],
        );
        section.step(
            "Web in torsion",
            "W_t_w",
            VOLUME,
            WEB_TORSION,
            [&width, &thickness],
        );
    }

    fn loads(&self, section: &mut Section) {
        section.heading("Torques and bearing loads");
        let (count, survey, moduli) = (
            self.names.len(),
            self.shaft.survey(self.block, self.model),
            Moduli::of(&self.shaft.shape),
        );
        let period = self.samples[self.samples.len() - 1].0;
        let mut file = DataFile::new(&*self.block.name).numbers(
            "angle",
            ANGLE,
            self.samples.iter().map(|sample| sample.0),
        );
        type Read<'a> = &'a dyn Fn(&[Inner], usize) -> f64;
        let kinds: [(&str, &str, Measure, std::ops::Range<usize>, Read); 3] = [
            (
                "Torque in the main journals",
                "main_torque",
                TORQUE,
                1..count + 1,
                &|inners, index| inners[index - 1].torque,
            ),
            (
                "Torque in the pins",
                "pin_torque",
                TORQUE,
                0..count,
                &|inners, index| inners[index].pin_torque,
            ),
            (
                "Load on the main bearings",
                "bearing_load",
                FORCE,
                0..count + 1,
                &|inners, index| self.model.bearing(inners, index).norm(),
            ),
        ];
        for (caption, header, measure, indices, read) in kinds {
            let mut lines: Vec<(usize, Vec<(f64, f64)>)> = indices
                .map(|index| {
                    (
                        index,
                        self.samples
                            .iter()
                            .map(|(angle, inners)| (*angle, read(inners, index)))
                            .collect(),
                    )
                })
                .collect();
            file = lines.iter().fold(file, |file, (index, points)| {
                file.numbers(
                    &format!("{header}_{}", index + 1),
                    measure,
                    points.iter().map(|point| point.1),
                )
            });
            let range =
                |points: &[(f64, f64)]| crate::numeric::extent(points.iter().map(|point| point.1));
            let (more, is_pin) = (
                if lines.len() > 3 {
                    ", for the three that vary most"
                } else {
                    ""
                },
                header == "pin_torque",
            );
            lines.sort_by_key(|(_, points)| {
                std::cmp::Reverse(((range(points).1 - range(points).0) as f32).to_bits())
            });
            lines.truncate(3);
            lines.sort_by_key(|(index, _)| *index);
            let points = lines.iter().flat_map(|(_, points)| points.iter().copied());
            let worst = points.reduce(|a, b| {
                if b.1.abs() > a.1.abs() * (1.0 + 1e-9) {
                    b
                } else {
                    a
                }
            });
            let chart = Chart::cycle(
                format!("{caption}{more}"),
                ANGLE_TITLE,
                period,
                Axis::new(if measure == FORCE { "Force" } else { "Torque" }, measure),
            )
            .old_showing(if measure == FORCE {
                &["bearing_load"]
            } else {
                &[]
            })
            .mark(worst.unwrap_or_default());
            let name = |index: usize| {
                if is_pin {
                    self.name(Spot::Pin(index))
                } else {
                    self.name(Spot::Main(index, None))
                }
            };
            section.chart(lines.into_iter().fold(chart, |chart, (index, points)| {
                chart.line(name(index), points)
            }));
        }
        section.data.push(file);
        let mut journals: Vec<&Check> = survey
            .checks
            .iter()
            .filter(|check| check.spot.part() < 2)
            .collect();
        journals.dedup_by_key(|check| self.name(check.spot));
        let torque = |check: &Check, value: fn(Range) -> f64| {
            value(check.torsion) * moduli.parts[check.spot.part()][1]
        };
        let bearing = |check: &Check| {
            if let Spot::Main(index, _) = check.spot {
                Some(survey.bearings[index].high)
            } else {
                None
            }
        };
        section.table(
            Table::new(
                "Torques and bearing loads over the cycle; the journals count from the free end",
            )
            .words(
                "Part",
                journals
                    .iter()
                    .map(|check| capitalised(&self.name(check.spot))),
            )
            .numbers(
                "Highest torque",
                TORQUE,
                journals
                    .iter()
                    .map(|check| torque(check, |range| range.high.value)),
            )
            .numbers(
                "Lowest torque",
                TORQUE,
                journals
                    .iter()
                    .map(|check| torque(check, |range| range.low.value)),
            )
            .numbers(
                "Range",
                TORQUE,
                journals.iter().map(|check| torque(check, Range::width)),
            )
            .numbers(
                "Bearing load",
                FORCE,
                journals
                    .iter()
                    .map(|check| bearing(check).map(|peak| peak.value)),
            )
            .numbers(
                "At",
                ANGLE,
                journals
                    .iter()
                    .map(|check| bearing(check).map(|peak| peak.angle)),
            ),
        );
    }

    fn fatigue(&self, section: &mut Section) {
        let (shaft, checks) = (
            self.shaft,
            &self.shaft.survey(self.block, self.model).checks,
        );
        let rows: Vec<&Check> = checks
            .chunk_by(|a, b| self.name(a.spot) == self.name(b.spot))
            .filter_map(|same| shaft.worst(same.iter()))
            .collect();
        section.heading("Fatigue");
        section.table(
            Table::new(
                "Nominal stresses and safety of every part, each at its worse face or fibre",
            )
            .words(
                "Part",
                rows.iter().map(|check| capitalised(&self.name(check.spot))),
            )
            .numbers(
                "Highest σ",
                MPA,
                rows.iter()
                    .map(|check| check.bending.map(|range| range.high.value)),
            )
            .numbers(
                "Lowest σ",
                MPA,
                rows.iter()
                    .map(|check| check.bending.map(|range| range.low.value)),
            )
            .numbers(
                "Highest τ",
                MPA,
                rows.iter().map(|check| check.torsion.high.value),
            )
            .numbers(
                "Lowest τ",
                MPA,
                rows.iter().map(|check| check.torsion.low.value),
            )
            .numbers(
                "Safety",
                NUMBER,
                rows.iter().map(|check| shaft.safety(check)),
            ),
        );
        let Some(governing) = shaft
            .worst(checks.iter())
            .filter(|check| shaft.safety(check).is_finite())
        else {
            return;
        };
        let peaks = |name: &str, range: Range| {
            format!(
                "Its {name} stress is highest at {} and lowest at {}.",
                degrees(range.high.angle),
                degrees(range.low.angle)
            )
        };
        let bending = governing
            .bending
            .map(|range| peaks("normal", range))
            .unwrap_or_default();
        let safety = NUMBER.of(shaft.safety(governing)).print();
        section.paragraph(format!(
            "The {} governs, with a safety of {safety}. {bending} {}",
            self.name(governing.spot),
            peaks("shear", governing.torsion)
        ));
        let (moduli, period) = (
            Moduli::of(&shaft.shape),
            self.samples[self.samples.len() - 1].0,
        );
        let line = |mode: usize| {
            self.samples
                .iter()
                .map(|(angle, inners)| (*angle, governing.spot.stresses(&moduli, inners)[mode]))
                .collect::<Vec<_>>()
        };
        let mut chart = Chart::cycle(
            format!("Nominal stresses in the {}", self.name(governing.spot)),
            ANGLE_TITLE,
            period,
            Axis::new("Stress", MPA),
        )
        .sized(Size::Full);
        let marked = governing.bending.unwrap_or(governing.torsion);
        chart = if governing.bending.is_some() {
            chart.line("normal σ", line(0))
        } else {
            chart
        };
        section.chart(
            chart
                .line("shear τ", line(1))
                .mark((marked.high.angle, marked.high.value))
                .mark((marked.low.angle, marked.low.value)),
        );
        for check in (0..3)
            .filter_map(|part| shaft.worst(checks.iter().filter(|check| check.spot.part() == part)))
        {
            section.heading(format!("The worst of its kind: {}", self.name(check.spot)));
            section.table(self.extreme_loads(check, &moduli));
            fatigue::report::steps(&shaft.cycles(check), section);
            if check.spot == governing.spot {
                fatigue::report::haigh(
                    &shaft.cycles(check),
                    Material::named_by(self.block.input("material")),
                    section,
                );
            }
        }
    }

    /// The way from the loads on a part to the extremes of its stresses.
    fn extreme_loads(&self, check: &Check, moduli: &Moduli) -> Table {
        let ranges = [("σ", check.bending), ("τ", Some(check.torsion))]
            .into_iter()
            .enumerate();
        let rows: Vec<_> = ranges
            .filter_map(|(mode, (symbol, range))| Some((mode, symbol, range?)))
            .flat_map(|(mode, symbol, range)| {
                [("Highest", range.high), ("Lowest", range.low)].map(|(word, at)| {
                    (
                        format!("{word} {symbol}"),
                        mode,
                        at,
                        check.spot.loads(moduli, &self.model.at(at.angle)),
                    )
                })
            })
            .collect();
        let mut table = Table::default()
            .words("", rows.iter().map(|(name, ..)| name.as_str()))
            .fixed(
                "Crank angle",
                ANGLE.of(1.0),
                1,
                rows.iter().map(|(_, _, at, _)| at.angle),
            )
            .numbers(
                "Moment",
                TORQUE,
                rows.iter().map(|(_, mode, _, loads)| loads[2 * mode]),
            )
            .numbers(
                "Modulus",
                VOLUME,
                rows.iter()
                    .map(|(_, mode, ..)| moduli.parts[check.spot.part()][*mode]),
            );
        let mut note = "Each stress is its moment over its modulus.";
        if let Spot::Web(..) = check.spot {
            table = table.numbers(
                "Tension",
                FORCE,
                rows.iter()
                    .map(|(_, mode, _, loads)| (*mode == 0).then_some(loads[1])),
            );
            note = "Each stress is its moment over its modulus, plus the tension over the area `b * t`.";
        }
        table
            .numbers("Stress", MPA, rows.iter().map(|(_, _, at, _)| at.value))
            .note(Text::prose(note))
    }

    fn stiffness(&self, section: &mut Section) {
        let Some(modulus) = Material::named_by(self.block.input("material")).var("shear_modulus")
        else {
            return;
        };
        let ([main, main_bore, main_length], [pin, pin_bore, pin_length], [width, thickness]) =
            (self.journal(0), self.journal(1), self.web());
        section.heading("Torsional stiffness of a throw");
        section.prose("By Ker Wilson's formula, each part twists like a length of solid shaft with the diameter of the main journal.");
        let journal = section.step(
            "The main journal",
            "L_j",
            LENGTH,
            JOURNAL_LENGTH,
            [&main, &main_length, &main, &main_bore],
        );
        let crank = section.step(
            "The pin",
            "L_p",
            LENGTH,
            JOURNAL_LENGTH,
            [&main, &pin_length, &pin, &pin_bore],
        );
        let webs = section.step(
            "The two webs",
            "L_w",
            LENGTH,
            WEB_LENGTH,
            [
                &main,
                &var("r", LENGTH.exactly(self.shaft.shape.radius)),
                &main,
                &pin,
                &thickness,
                &width,
            ],
        );
        section.step(
            "Stiffness",
            "c",
            TORSIONAL_STIFFNESS,
            STIFFNESS,
            [&modulus, &main, &journal, &crank, &webs],
        );
    }
}
