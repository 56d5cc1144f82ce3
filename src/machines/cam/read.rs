//! From a `cam` block to its follower and its motion programme.

use std::f64::consts::TAU;

use super::geometry::Follower;
use super::law::{self, Condition, Stretch};
use super::programme::{Programme, Segment};
use crate::diagnostic::{Diagnostic, Failure, Fallible, gather};
use crate::eval::Block;
use crate::units::Measure;
use crate::units::measure::*;

/// The names of the derivatives, from the first.
pub const DERIVATIVES: [&str; 4] = ["velocity", "acceleration", "jerk", "snap"];

/// The quantity of the lift's derivative of some order.
pub fn measure(order: usize, oscillates: bool) -> Measure {
    let pairs = [
        (LENGTH, ANGLE),
        (VELOCITY, ANGULAR_SPEED),
        (ACCELERATION, ANGULAR_ACCELERATION),
        (JERK, ANGULAR_JERK),
        (SNAP, ANGULAR_SNAP),
    ];
    if oscillates {
        pairs[order].1
    } else {
        pairs[order].0
    }
}

pub fn oscillates(follower: &Block) -> bool {
    follower.text("motion") == Some("oscillating")
}

/// Rejects a field that has the quantity of the other kind of follower.
fn suits(part: &Block, field: &str, measure: Measure, oscillates: bool) -> Fallible<()> {
    let Some(given) = part
        .signal(field)
        .map(|signal| signal.kind)
        .filter(|given| given.fits(measure.dimension).is_err())
    else {
        return Ok(());
    };
    let motion = if oscillates {
        "an oscillating"
    } else {
        "a translating"
    };
    let error = part.error(
        field,
        format!(
            "for {motion} follower `{field}` is {}, but this is {}",
            measure.name,
            given.dimension.describe()
        ),
    );
    Err(error
        .hint(format!(
            "give it in a unit such as `{}`, or change the follower's `motion`",
            measure.unit_for(0.0).code()
        ))
        .into())
}

pub fn check_follower(part: &Block) -> Fallible<()> {
    let (swings, is_flat) = (oscillates(part), part.flag("flat"));
    let refuse = |field: &str, applies: bool, hint: &str| match part
        .optional(field)
        .filter(|&value| part.has(field) && value != 0.0)
    {
        Some(_) if !applies => Err(part
            .error(field, format!("`{field}` does not apply to this follower"))
            .hint(hint)
            .into()),
        _ => Ok(()),
    };
    let need = |field: &str, applies: bool, purpose: &str| {
        if applies {
            part.need(field, purpose).map(drop)
        } else {
            Ok(())
        }
    };
    let [force, rate] = if swings {
        [TORQUE, TORSIONAL_STIFFNESS]
    } else {
        [FORCE, STIFFNESS]
    };
    let checks = [
        refuse(
            "roller_radius",
            !is_flat,
            "a flat follower has no roller; remove one of the two",
        ),
        refuse("mass", !swings, "give the `inertia` about the pivot"),
        refuse(
            "inertia",
            swings,
            "give its `mass`, or `motion = oscillating`",
        ),
        refuse(
            "arm_length",
            swings,
            "remove it, or add `motion = oscillating`",
        ),
        refuse(
            "pivot_distance",
            swings,
            "remove it, or add `motion = oscillating`",
        ),
        refuse(
            "offset",
            !swings || is_flat,
            "`arm_length` and `pivot_distance` place the roller",
        ),
        need("roller_radius", !is_flat, "or `flat = true`"),
        need("pivot_distance", swings, "to oscillate"),
        need("arm_length", swings && !is_flat, "to oscillate"),
        suits(part, "load", force, swings),
        suits(part, "spring_preload", force, swings),
        suits(part, "spring_rate", rate, swings),
    ];
    gather(checks).map(drop)
}

/// The follower as the first cam has it, or with the dimensions that the conjugate gives.
pub fn follower(part: &Block, conjugate: Option<&Block>) -> Follower {
    let size = |field: &str| {
        conjugate
            .and_then(|conjugate| conjugate.optional(field))
            .or(part.optional(field))
    };
    let roller = if part.flag("flat") {
        conjugate.and_then(|conjugate| conjugate.optional("roller_radius"))
    } else {
        size("roller_radius")
    };
    Follower {
        roller,
        offset: size("offset").unwrap_or(0.0),
        pivot: part.optional("pivot_distance"),
        arm: size("arm_length").unwrap_or(0.0),
    }
}

pub fn programme(block: &Block, swings: bool) -> Fallible<Programme> {
    let parts: Vec<&Block> = block.all("segment").collect();
    let (Some(first), Some(last)) = (parts.first(), parts.last()) else {
        return Err(
            Diagnostic::error(block.span, format!("`{}` has no segments", block.name))
                .hint("`mechc new cam` prints an example")
                .into(),
        );
    };
    let (lift, origin) = (measure(0, swings), first.optional("from").unwrap_or(0.0));
    let (mut start, mut from) = (0.0, origin);
    let segments = gather(parts.iter().map(|part| {
        let (span, to) = (part.number("span"), part.optional("to").unwrap_or(from));
        let segment = segment(part, block.number("speed"), swings, [start, span, from, to]);
        (start, from) = (start + span, to);
        segment
    }));
    let mut failure = Failure::default();
    if (start - TAU).abs() > 1e-8 {
        let hint = format!(
            "{} {}",
            if start < TAU { "add" } else { "take off" },
            ANGLE.of((start - TAU).abs())
        );
        failure.push(
            last.error(
                "span",
                format!(
                    "the spans add up to {}, and must fill 360°",
                    ANGLE.of(start)
                ),
            )
            .hint(hint),
        );
    }
    if segments.is_ok() && differ(from, origin) {
        let message = format!(
            "the lift ends at {} at 360°, but starts at {} at 0°",
            lift.of(from),
            lift.of(origin)
        );
        failure.push(
            last.error("to", message).hint(
                "bring the follower back with a further segment, or give the first one `from`",
            ),
        );
    }
    crate::diagnostic::both(segments, failure.check())
        .map(|(segments, ())| Programme::new(segments))
}

fn differ(a: f64, b: f64) -> bool {
    (a - b).abs() > 1e-9 * a.abs().max(b.abs()) + 1e-15
}

fn segment(
    part: &Block,
    omega: f64,
    swings: bool,
    [start, span, from, to]: [f64; 4],
) -> Fallible<Segment> {
    let (name, lift) = (part.text("law").unwrap_or_default(), measure(0, swings));
    gather(["from", "to"].map(|field| suits(part, field, lift, swings)))?;
    if part
        .optional("from")
        .is_some_and(|given| differ(given, from))
    {
        let message = format!(
            "the lift would jump at {}: the segment before ends at {}",
            ANGLE.of(start),
            lift.of(from)
        );
        Err(part
            .error("from", message)
            .hint("remove `from`; only the first segment takes it"))?;
    }
    match name {
        "dwell" if differ(from, to) => Err(part
            .error(
                "to",
                format!(
                    "a dwell stays at {}, where it starts at {}",
                    lift.of(from),
                    ANGLE.of(start)
                ),
            )
            .hint("remove `to`, or choose a law that moves"))?,
        "dwell" => {}
        _ => _ = part.need("to", "as the lift that it ends at")?,
    }
    let mut segment = Segment {
        start,
        span,
        from,
        to,
        scale: (to - from).abs(),
        law: law::standard(name),
        runs_backward: to < from,
        conditions: Vec::new(),
    };
    if name != "polynomial" {
        let Some(extra) = part.nested.first() else {
            return Ok(segment);
        };
        return Err(
            Diagnostic::error(extra.span, format!("the law `{name}` takes no conditions"))
                .hint("remove them, or write `law = polynomial`")
                .into(),
        );
    }
    // A polynomial may swing out and come back to where it began.
    (segment.scale, segment.runs_backward) =
        (if differ(from, to) { segment.scale } else { 1.0 }, false);
    for (u, kind, value) in [(0.0, "start", from), (1.0, "end", to)] {
        segment.conditions.push(Condition {
            u,
            order: 0,
            value: (value - from.min(to)) / segment.scale,
        });
        for (order, field, end) in (1..)
            .zip(DERIVATIVES)
            .filter_map(|(order, field)| Some((order, field, part.one(kind)?)))
        {
            suits(end, field, measure(order, swings), swings)?;
            segment
                .conditions
                .extend(end.optional(field).map(|rate| Condition {
                    u,
                    order,
                    value: rate * libm::pow(span / omega, order as f64) / segment.scale,
                }));
        }
    }
    let coefficients = law::synthesise(&segment.conditions).ok_or_else(|| {
        let (degree, place) = (segment.conditions.len() - 1, ANGLE.of(start));
        Diagnostic::error(
            part.span,
            format!(
                "the conditions of `{}`, from {place}, fix no unique polynomial of degree {degree}",
                part.name
            ),
        )
        .hint("prescribe the lower derivatives too, such as the velocity, or leave out the highest")
    })?;
    Ok(Segment {
        law: vec![Stretch::of_polynomial(coefficients)],
        ..segment
    })
}
