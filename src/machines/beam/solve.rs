//! A solved beam: the worst place and the worst angle for each quantity.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use super::modes;
use super::read::{self, Load, Section as CrossSection};
use super::statics::{Action, Field, Plane, Response, Support, stations};
use crate::diagnostic::{Diagnostic, Fallible, both};
use crate::eval::{Block, Context, Provenance, Reading, Solved};
use crate::machines::cycle;
use crate::machines::material::Material;
use crate::numeric::roots::{highest, summit};
use crate::numeric::{Curve, Sampler, denoised, peak, polynomial, spaced};
use crate::report::Section;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Shear,
    Moment,
    Stress,
    Deflection,
    Slope,
}

#[derive(Debug, Clone, Copy)]
pub struct Worst {
    pub angle: f64,
    /// The field between two stations, and the distance into it.
    pub place: (usize, f64),
    pub value: f64,
}

pub struct Beam {
    pub sections: Vec<CrossSection>,
    pub supports: Vec<Support>,
    pub stations: Vec<f64>,
    /// Each with its plane and its size over the cycle. The constant loads of a plane are one case.
    cases: Vec<(usize, Curve, Response)>,
    /// Absent if all loads are constant.
    pub period: Option<f64>,
    /// Of the stiffest section, in each plane.
    pub stiffness: Result<[f64; 2], Reading>,
    worst: [OnceLock<Worst>; 5],
    frequencies: OnceLock<Result<Vec<f64>, Reading>>,
}

pub fn solve(block: &Block, _: &mut Context) -> Fallible<Box<dyn Solved>> {
    read::check_places(block)?;
    let ((sections, supports), loads) = (
        both(read::sections(block), read::supports(block))?,
        read::loads(block),
    );
    let places = loads.iter().flat_map(|load| match load.action {
        Action::Force(at) | Action::Couple(at) => [at, at],
        Action::Spread(from, to) => [from, to],
    });
    let stations = stations(
        block.number("length"),
        places.chain(steps(block, &sections, &supports)),
    );
    let varying = || {
        loads
            .iter()
            .filter(|load| load.size.as_constant().is_none())
    };
    let period = varying()
        .next()
        .map(|first| cycle(block, first.size.period(), varying().map(|load| &load.size)))
        .transpose()?;
    let mut cases = Vec::new();
    for side in 0..2 {
        let plane = Plane::new(stations.clone(), &supports, |x| {
            second_moment(&sections, side, x)
        });
        let own = |load: &&Load| load.plane == side;
        let constant: Vec<(Action, f64)> = loads
            .iter()
            .filter(own)
            .filter_map(|load| Some((load.action, load.size.as_constant()?)))
            .collect();
        cases.push((side, Curve::constant(1.0, TAU), plane.respond(&constant)));
        cases.extend(varying().filter(own).map(|load| {
            (
                side,
                load.size.clone(),
                plane.respond(&[(load.action, 1.0)]),
            )
        }));
    }
    let stiffness = Material::named_by(block.input("material"))
        .get("youngs_modulus")
        .and_then(|modulus| {
            let moments: Vec<[f64; 2]> =
                of_sections(block, &sections, |section| section.second_moments.clone())?;
            Ok([0, 1].map(|side| modulus * peak(moments.iter().map(|moments| moments[side]))))
        });
    Ok(Box::new(Beam {
        sections,
        supports,
        stations,
        cases,
        period,
        stiffness,
        worst: Default::default(),
        frequencies: OnceLock::new(),
    }))
}

fn steps<'a>(
    block: &'a Block,
    sections: &'a [CrossSection],
    supports: &'a [Support],
) -> impl Iterator<Item = f64> + 'a {
    let points = block.all("point").map(|point| point.number("at"));
    sections
        .iter()
        .map(|section| section.from)
        .chain(supports.iter().map(|support| support.at))
        .chain(points)
}

fn section_at(sections: &[CrossSection], x: f64) -> Option<&CrossSection> {
    sections.get(sections.partition_point(|section| section.from <= x).max(1) - 1)
}

/// A beam of one section needs none for its reactions and moments.
fn second_moment(sections: &[CrossSection], side: usize, x: f64) -> f64 {
    section_at(sections, x)
        .and_then(|section| section.second_moments.as_ref().ok())
        .map_or(1.0, |moments| moments[side])
}

fn of_sections<T>(
    block: &Block,
    sections: &[CrossSection],
    property: impl Fn(&CrossSection) -> Result<T, Reading>,
) -> Result<Vec<T>, Reading> {
    if sections.is_empty() {
        Err(block.lacks("section { … }"))
    } else {
        sections.iter().map(property).collect()
    }
}

impl Beam {
    /// The fields of both planes at an angle.
    pub fn fields(&self, angle: f64) -> Vec<[Field; 2]> {
        let mut fields = vec![[Field::default(); 2]; self.stations.len() - 1];
        for (side, size, response) in &self.cases {
            let size = size.at(angle);
            for (sum, field) in fields
                .iter_mut()
                .map(|sum| &mut sum[*side])
                .zip(&response.fields)
            {
                sum.moment
                    .iter_mut()
                    .chain(&mut sum.deflection)
                    .zip(field.moment.iter().chain(&field.deflection))
                    .for_each(|(sum, term)| *sum += size * term);
            }
        }
        fields
    }

    pub fn section_of(&self, field: usize) -> Option<&CrossSection> {
        section_at(
            &self.sections,
            self.stations[field].midpoint(self.stations[field + 1]),
        )
    }

    /// An effect in each plane, at a distance into a field.
    pub fn components(
        &self,
        effect: Effect,
        fields: &[[Field; 2]],
        (index, x): (usize, f64),
    ) -> [f64; 2] {
        let moduli = || {
            self.section_of(index)
                .and_then(|section| section.moduli.as_ref().ok())
                .copied()
                .unwrap_or([1.0; 2])
        };
        let stiffness = |side: usize| {
            self.stiffness
                .as_ref()
                .map_or(1.0, |stiffness| stiffness[side])
        };
        [0, 1].map(|side| {
            let field = &fields[index][side];
            match effect {
                Effect::Shear => polynomial::slope(&field.moment, x),
                Effect::Moment => polynomial::value(&field.moment, x),
                Effect::Stress => polynomial::value(&field.moment, x) / moduli()[side],
                Effect::Deflection => polynomial::value(&field.deflection, x) / stiffness(side),
                Effect::Slope => polynomial::slope(&field.deflection, x) / stiffness(side),
            }
        })
    }

    pub fn resultant(&self, effect: Effect, fields: &[[Field; 2]], place: (usize, f64)) -> f64 {
        let [y, z] = self.components(effect, fields, place);
        if effect == Effect::Stress
            && self
                .section_of(place.0)
                .is_some_and(|section| section.has_corners)
        {
            y.abs() + z.abs()
        } else {
            (y * y + z * z).sqrt()
        }
    }

    /// The worst place at one angle. Unless it `is_exact`, the samples are not refined.
    fn worst_at(&self, effect: Effect, angle: f64, is_exact: bool) -> Worst {
        let (fields, mut worst) = (
            self.fields(angle),
            Worst {
                angle,
                place: (0, 0.0),
                value: 0.0,
            },
        );
        for (index, width) in self
            .stations
            .windows(2)
            .map(|ends| ends[1] - ends[0])
            .enumerate()
        {
            let value = |x: f64| self.resultant(effect, &fields, (index, x));
            let count = if is_exact { 32 } else { 8 };
            let best = spaced(0.0, width, count)
                .map(|x| (x, value(x)))
                .reduce(|a, b| if b.1 > a.1 { b } else { a })
                .unwrap_or_default();
            let refined = is_exact
                .then(|| {
                    summit(
                        value,
                        (best.0 - width / 32.0).max(0.0),
                        (best.0 + width / 32.0).min(width),
                        30,
                    )
                })
                .map(|top| (top.x, top.y));
            for (x, value) in [best].into_iter().chain(refined) {
                if value > worst.value * (1.0 + 1e-12) || value.is_nan() {
                    worst = Worst {
                        angle,
                        place: (index, x),
                        value,
                    };
                }
            }
        }
        worst
    }

    pub fn worst(&self, effect: Effect) -> Worst {
        *self.worst[effect as usize].get_or_init(|| {
            let angle = self.period.map_or(0.0, |period| {
                let breaks = self
                    .cases
                    .iter()
                    .flat_map(|(_, size, _)| size.breaks(period))
                    .flat_map(|angle| [angle - 1e-10, angle]);
                let mut angles: Vec<f64> =
                    spaced(0.0, period, (period / TAU * 360.0).max(90.0) as usize)
                        .chain(breaks)
                        .collect();
                angles.sort_by(f64::total_cmp);
                angles.dedup();
                highest(
                    &angles,
                    |angle| self.worst_at(effect, angle, false).value,
                    |angle| self.worst_at(effect, angle, true).value,
                )
                .x
            });
            self.worst_at(effect, angle, true)
        })
    }

    /// The largest value of an effect, if the inputs allow it.
    pub fn largest(&self, block: &Block, effect: Effect) -> Result<Worst, Reading> {
        match effect {
            Effect::Stress => {
                of_sections(block, &self.sections, |section| section.moduli.clone()).map(drop)?
            }
            Effect::Deflection | Effect::Slope => self.stiffness.clone().map(drop)?,
            Effect::Shear | Effect::Moment => {}
        }
        // A load that stands right on a support leaves only rounding.
        let force = peak(self.cases.iter().flat_map(|(_, size, response)| {
            response
                .reactions
                .iter()
                .map(|reaction| reaction * size.scale())
        }));
        let is_idle = denoised(
            self.worst(Effect::Moment).value,
            0.01 * force * block.number("length"),
        ) == 0.0;
        Ok(Worst {
            value: if is_idle {
                0.0
            } else {
                self.worst(effect).value
            },
            ..self.worst(effect)
        })
    }

    /// The largest value of an effect just before and just after a station.
    fn at_point(&self, block: &Block, effect: Effect, at: f64) -> Result<f64, Reading> {
        let (largest, near) = (
            self.largest(block, effect)?.value,
            1e-6 * block.number("length"),
        );
        let ends = self
            .stations
            .windows(2)
            .enumerate()
            .flat_map(|(index, ends)| {
                [
                    (ends[0], (index, 0.0)),
                    (ends[1], (index, ends[1] - ends[0])),
                ]
            });
        let sides: Vec<(usize, f64)> = ends
            .filter(|(end, _)| (end - at).abs() <= near)
            .map(|(_, place)| place)
            .collect();
        let value = self.peak_over_cycle(|angle| {
            let fields = self.fields(angle);
            peak(
                sides
                    .iter()
                    .map(|&place| self.resultant(effect, &fields, place)),
            )
        });
        Ok(if largest == 0.0 {
            0.0
        } else {
            denoised(value, largest)
        })
    }

    /// One of the unknown reactions of a plane, at an angle.
    pub fn reaction(&self, side: usize, unknown: usize, angle: f64) -> f64 {
        let share = |(_, size, response): &(usize, Curve, Response)| {
            size.at(angle)
                * denoised(
                    response.reactions[unknown],
                    0.01 * peak(response.reactions.iter().copied()),
                )
        };
        self.cases
            .iter()
            .filter(|case| case.0 == side)
            .map(share)
            .sum()
    }

    pub fn over_cycle(&self, f: impl Fn(f64) -> f64) -> Reading {
        match self.period {
            Some(period) => Reading::Curve(
                Sampler::new(period)
                    .reading(self.cases.iter().map(|(_, size, _)| size))
                    .fit(0.0, f),
            ),
            None => f(0.0).into(),
        }
    }

    fn peak_over_cycle(&self, f: impl Fn(f64) -> f64) -> f64 {
        if let Reading::Curve(curve) = self.over_cycle(&f) {
            curve.max()
        } else {
            f(0.0)
        }
    }

    pub fn second_moment(&self, side: usize, x: f64) -> f64 {
        second_moment(&self.sections, side, x)
    }

    /// Of each section.
    pub fn masses_per_length(&self, block: &Block) -> Result<Vec<f64>, Reading> {
        let own_mass = |section: &CrossSection| {
            Ok(section.area.ok_or_else(|| block.lacks("mass_per_length"))?
                * Material::named_by(block.input("material")).get("density")?)
        };
        of_sections(block, &self.sections, |section| {
            block
                .optional("mass_per_length")
                .map_or_else(|| own_mass(section), Ok)
        })
    }

    pub fn frequencies(&self, block: &Block) -> &Result<Vec<f64>, Reading> {
        self.frequencies
            .get_or_init(|| self.find_frequencies(block))
    }

    fn find_frequencies(&self, block: &Block) -> Result<Vec<f64>, Reading> {
        let stiffness = self.stiffness.clone()?;
        let masses = self.masses_per_length(block)?;
        let mass = |x: f64| {
            masses[self
                .sections
                .partition_point(|section| section.from <= x)
                .max(1)
                - 1]
        };
        let steps = stations(
            block.number("length"),
            steps(block, &self.sections, &self.supports),
        );
        let planes = if self
            .sections
            .iter()
            .any(|section| section.second_moments.as_ref().is_ok_and(|[a, b]| a != b))
        {
            2
        } else {
            1
        };
        let carried: Vec<(f64, f64)> = block
            .all("point")
            .map(|point| (point.number("at"), point.number("mass")))
            .filter(|&(_, mass)| mass > 0.0)
            .collect();
        let of_plane = |side: usize| {
            modes::frequencies(
                &steps,
                &self.supports,
                |x| second_moment(&self.sections, side, x),
                mass,
                &carried,
            )
            .into_iter()
            .map(move |unit| unit * stiffness[side].sqrt())
        };
        let mut all: Vec<f64> = (0..planes).flat_map(of_plane).collect();
        all.sort_by(f64::total_cmp);
        all.truncate(modes::COUNT);
        Ok(all)
    }
}

impl Solved for Beam {
    fn output(&self, block: &Block, part: &Block, name: &str) -> Option<Reading> {
        let largest = |effect| self.largest(block, effect).map(|worst| worst.value).into();
        let at_point = |effect| self.at_point(block, effect, part.number("at")).into();
        let couple = || {
            self.supports.len()
                + self.supports[..part.index]
                    .iter()
                    .filter(|support| support.is_clamped)
                    .count()
        };
        Some(match name {
            "max_moment" => largest(Effect::Moment),
            "max_shear" => largest(Effect::Shear),
            "max_stress" => largest(Effect::Stress),
            "max_deflection" => largest(Effect::Deflection),
            "frequencies" => self
                .frequencies(block)
                .clone()
                .map_or_else(|absent| absent, Reading::List),
            "y" | "z" => {
                self.over_cycle(|angle| self.reaction(usize::from(name == "z"), part.index, angle))
            }
            "moment_y" | "moment_z" if !part.flag("clamped") => part.lacks("clamped = true"),
            "moment_y" => self.over_cycle(|angle| -self.reaction(1, couple(), angle)),
            "moment_z" => self.over_cycle(|angle| self.reaction(0, couple(), angle)),
            "max_reaction" => self
                .peak_over_cycle(|angle| {
                    libm::hypot(
                        self.reaction(0, part.index, angle),
                        self.reaction(1, part.index, angle),
                    )
                })
                .into(),
            "moment" => at_point(Effect::Moment),
            "stress" => at_point(Effect::Stress),
            "deflection" => at_point(Effect::Deflection),
            "slope" => at_point(Effect::Slope),
            _ => return None,
        })
    }

    fn provenance(&self, block: &Block, _: &Block, _: &str) -> Provenance {
        let signals: Vec<_> = block
            .all("load")
            .flat_map(|load| read::COMPONENTS.map(|field| load.signal(field)))
            .flatten()
            .collect();
        Provenance::joined(signals.iter().map(|signal| &signal.provenance))
    }

    fn doubts(&self, block: &Block) -> Vec<Diagnostic> {
        self.warnings(block)
    }

    fn sketch(&self, block: &Block, section: &mut Section) {
        let loads = read::loads(block);
        let when = if self.period.is_some() {
            ", each load at its largest"
        } else {
            ""
        };
        for side in (0..2).filter(|&side| {
            loads.iter().any(|load| load.plane == side) || (side == 0 && loads.is_empty())
        }) {
            let caption = format!(
                "The beam “{}” in the x–{} plane{when}; places in mm",
                block.name,
                ["y", "z"][side]
            );
            section.figure(caption, super::drawing::plane(self, block, &loads, side));
        }
    }

    fn report(&self, block: &Block, section: &mut Section) {
        super::report::write(self, block, section);
    }
}
