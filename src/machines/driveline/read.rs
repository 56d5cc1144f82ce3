//! From a `driveline` block to its reduced system and its excitation.

use super::excitation::Excitation;
use super::system::{Disc, Shaft};
use crate::diagnostic::{Diagnostic, Failure, Fallible, both, gather, quoted};
use crate::eval::Block;
use crate::machines::engine::Engine;
use crate::machines::material::Material;
use crate::machines::{below, exclusive, tube};
use crate::numeric::{Curve, Harmonic, turn};

pub fn check_ratio(part: &Block) -> Fallible<()> {
    if part.number("speed_ratio") != 0.0 {
        return Ok(());
    }
    Err(part
        .error("speed_ratio", "a speed ratio cannot be 0")
        .hint("to hold the end of a shaft, leave out its `to`")
        .into())
}

pub fn check_shaft(part: &Block) -> Fallible<()> {
    check_ratio(part)?;
    exclusive(part.input("stiffness"), part.input("length"))?;
    if part.has("bore") {
        below(
            part.input("bore"),
            part.need("diameter", "beside `bore`")?,
            "the diameter",
        )?;
    }
    if !(part.has("stiffness") || (part.has("diameter") && part.has("length"))) {
        Err(
            Diagnostic::error(part.span, format!("`{}` needs a stiffness", part.name))
                .hint("give `stiffness`, or `diameter`, `length` and `material`"),
        )?;
    }
    Ok(())
}

pub fn ratio(part: &Block) -> f64 {
    part.number("speed_ratio").abs()
}

/// A warning for a shaft that turns at another speed than the discs at its ends, which it may if both are gears.
pub fn stray_ratio(block: &Block, shaft: &Block) -> Option<Diagnostic> {
    let ends = ["from", "to"].map(|end| block.part_in(shaft, end).ok().flatten());
    let is_stray = !shaft.has("speed_ratio")
        && ends
            .iter()
            .flatten()
            .all(|disc| (ratio(disc) - 1.0).abs() > 1e-9);
    is_stray.then(|| {
        Diagnostic::warning(
            shaft.span,
            format!(
                "`{}` turns at the reference speed, but none of its discs does",
                shaft.name
            ),
        )
        .hint("give the shaft its own `speed_ratio`, or `speed_ratio = 1` if this is meant")
    })
}

pub fn ring(part: &Block) -> Option<[f64; 2]> {
    Some([
        part.optional("diameter")?,
        part.optional("bore").unwrap_or(0.0),
    ])
}

pub fn section_modulus(part: &Block) -> Option<f64> {
    part.optional("section_modulus")
        .or(ring(part).map(|ring| tube::TORSION_MODULUS.of(ring)))
}

/// The engine and the index of the throw that a disc stands for.
pub fn throw(part: &Block) -> Option<(&Engine, usize)> {
    part.solution("throw")
        .zip(part.other("throw").map(|throw| throw.index))
}

/// What a throw's rods and pistons add to a disc.
pub fn moving_inertia(part: &Block) -> f64 {
    throw(part).map_or(0.0, |(engine, index)| {
        engine.stations_on(index).count() as f64 * engine.cylinder.mean_inertia()
    })
}

fn disc(block: &Block, part: &Block) -> Fallible<Disc> {
    if let Some(named) = part.other("throw") {
        Engine::timed(part, "throw")?;
        if let Some(engine) = block
            .other("engine")
            .filter(|engine| engine.find(named.id).is_none())
        {
            Err(part
                .error(
                    "throw",
                    format!("`{}` is no throw of `{}`", named.name, engine.name),
                )
                .hint("name a throw of the driveline's `engine`"))?;
        }
        if let Some(twin) = block.all("disc").take(part.index).find(|other| {
            other
                .other("throw")
                .is_some_and(|other| other.id == named.id)
        }) {
            Err(part
                .error(
                    "throw",
                    format!("the throw `{}` is already on `{}`", named.name, twin.name),
                )
                .hint("its pistons would count twice; give each disc its own throw"))?;
        }
    }
    let (inertia, square) = (
        part.number("inertia") + moving_inertia(part),
        ratio(part) * ratio(part),
    );
    if inertia == 0.0 {
        Err(part
            .error(
                "inertia",
                format!("`{}` needs an inertia above 0", part.name),
            )
            .hint("for a mere joint of shafts, give it a small one, such as a hub's"))?;
    }
    Ok(Disc {
        inertia: inertia * square,
        damping: part.number("damping") * square,
    })
}

fn shaft(block: &Block, part: &Block) -> Fallible<Shaft> {
    let (from, to) = (
        block
            .part_in(part, "from")?
            .ok_or_else(Failure::upstream)?
            .index,
        block.part_in(part, "to")?.map(|disc| disc.index),
    );
    if to == Some(from) {
        Err(part
            .error("to", format!("`{}` starts and ends at one disc", part.name))
            .hint("name two different discs"))?;
    }
    let stiffness = match (part.optional("stiffness"), ring(part)) {
        (None, Some([outer, inner])) => tube::TORSIONAL_STIFFNESS.of([
            Material::named_by(part.input("material"))
                .need("shear_modulus", "for the stiffness of a shaft")?,
            outer,
            inner,
            part.number("length"),
        ]),
        (given, _) => given.ok_or_else(Failure::upstream)?,
    };
    let square = ratio(part) * ratio(part);
    Ok(Shaft {
        from,
        to,
        stiffness: stiffness * square,
        damping: part.number("damping") * square,
    })
}

pub fn parts(block: &Block) -> Fallible<(Vec<Disc>, Vec<Shaft>)> {
    let (discs, shafts) = both(
        gather(block.all("disc").map(|part| disc(block, part))),
        gather(block.all("shaft").map(|part| shaft(block, part))),
    )?;
    if shafts.is_empty() {
        Err(Diagnostic::error(
            block.span,
            format!("`{}` has no shaft, so nothing can vibrate", block.name),
        )
        .hint("`mechc new driveline` prints an example"))?;
    }
    // The frame counts as one more disc.
    let mut joined = petgraph::unionfind::UnionFind::new(discs.len() + 1);
    shafts
        .iter()
        .for_each(|shaft| _ = joined.union(shaft.from, shaft.to.unwrap_or(discs.len())));
    let apart: Vec<&Block> = block
        .all("disc")
        .filter(|part| !joined.equiv(0, part.index))
        .collect();
    if let (Some(first), Some(lone)) = (block.one("disc"), apart.first()) {
        let message = format!(
            "no shaft joins {} to `{}`",
            quoted(apart.iter().map(|part| &part.name), "and"),
            first.name
        );
        Err(Diagnostic::error(lone.span, message)
            .hint("add a shaft; two gears in mesh are one disc, with the inertia of both reduced to its speed"))?;
    }
    Ok((discs, shafts))
}

/// The harmonics of a curve up to an order.
pub fn harmonics(curve: &Curve, max_order: f64) -> Vec<Harmonic> {
    curve.harmonics(
        (max_order / curve.base_order() * (1.0 + 1e-9)).min(crate::limits::ORDER) as usize,
    )
}

pub fn excitation(block: &Block, max_order: f64, warnings: &mut Vec<Diagnostic>) -> Excitation {
    let mut excitation = Excitation::new(block.all("disc").count());
    let mut known: Vec<(&Engine, [Vec<Harmonic>; 2])> = Vec::new();
    for part in block.all("disc") {
        if let Some(curve) = part
            .signal("excitation")
            .map(|signal| signal.curve)
            .filter(|curve| curve.as_constant().is_none())
        {
            let kept = harmonics(&curve, max_order);
            let (power, all) = (
                kept.iter()
                    .map(|harmonic| harmonic.phasor.norm_sqr() / 2.0)
                    .sum::<f64>(),
                curve.affine(1.0, -curve.mean()).rms(),
            );
            if power < 0.8 * all * all {
                let message = format!(
                    "much of the excitation of `{}` lies above order {}, and is left out",
                    part.name,
                    crate::units::measure::NUMBER.of(max_order)
                );
                warnings.push(
                    Diagnostic::warning(part.span_of("excitation"), message)
                        .hint("raise `max_order`"),
                );
            }
            excitation.add(part.index, ratio(part), curve.period(), kept, false);
        }
        let Some((engine, index)) = throw(part) else {
            continue;
        };
        if !known.iter().any(|(other, _)| std::ptr::eq(*other, engine)) {
            known.push((
                engine,
                engine
                    .torque_parts()
                    .each_ref()
                    .map(|curve| harmonics(curve, max_order)),
            ));
        }
        let parts = known
            .iter()
            .filter(|(other, _)| std::ptr::eq(*other, engine))
            .flat_map(|(_, parts)| parts.iter().zip([false, true]));
        for (harmonics, is_inertial) in parts {
            let scale = if is_inertial {
                1.0 / (engine.cylinder.omega * engine.cylinder.omega)
            } else {
                1.0
            };
            let summed = |&Harmonic { order, phasor }: &Harmonic| Harmonic {
                order,
                phasor: phasor * scale * phase_sum(engine, index, order),
            };
            excitation.add(
                part.index,
                ratio(part),
                engine.period,
                harmonics.iter().map(summed),
                is_inertial,
            );
        }
    }
    let engine = block.other("engine").or_else(|| {
        block
            .all("disc")
            .find_map(|part| Some(&part.references("throw").next()?.owner.as_ref()?.block))
    });
    let is_placed = |throw: &&Block| {
        block.all("disc").any(|part| {
            part.other("throw")
                .is_some_and(|named| named.id == throw.id)
        })
    };
    let missing: Vec<&str> = engine
        .iter()
        .flat_map(|engine| engine.all("throw"))
        .filter(|throw| !is_placed(throw))
        .map(|throw| &*throw.name)
        .collect();
    if !missing.is_empty() {
        let message = format!(
            "no disc of `{}` stands for {}, whose cylinders are left out",
            block.name,
            quoted(missing, "and")
        );
        warnings.push(
            Diagnostic::warning(block.span, message)
                .hint("give each throw a disc, as in `disc front { throw = my_engine.front }`"),
        );
    }
    excitation
}

/// The sum of the phases of a throw's cylinders in one order.
pub fn phase_sum(engine: &Engine, throw: usize, order: f64) -> super::system::Phasor {
    let sum: super::system::Phasor = engine
        .stations_on(throw)
        .map(|station| turn(-order * station.fires))
        .sum();
    if sum.norm_sqr() < 1e-20 {
        Default::default()
    } else {
        sum
    }
}
