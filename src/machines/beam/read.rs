//! From a `beam` block to its sections, supports and loads.

use libm::pow;

use super::statics::{Action, Support};
use crate::diagnostic::{Diagnostic, Fallible, gather};
use crate::eval::{Block, Reading};
use crate::machines::{below, exclusive, tube};
use crate::numeric::{Curve, Formula, formula};
use crate::units::measure::{FORCE, LENGTH, STIFFNESS};

pub const RECTANGLE_MOMENT: Formula<2> = formula!(|b, h| b * pow(h, 3.0) / 12.0);
pub const RECTANGLE_MODULUS: Formula<2> = formula!(|b, h| b * pow(h, 2.0) / 6.0);

/// The fields of a load that give its size.
pub const COMPONENTS: [&str; 4] = ["y", "z", "moment_y", "moment_z"];

/// Pairs are for bending in the x–y plane and in the x–z plane.
pub struct Section {
    pub from: f64,
    pub to: f64,
    pub second_moments: Result<[f64; 2], Reading>,
    pub moduli: Result<[f64; 2], Reading>,
    pub area: Option<f64>,
    /// Whether the stresses of the two planes add up, at a corner.
    pub has_corners: bool,
}

/// One component of a load.
pub struct Load {
    /// 0 for x–y, 1 for x–z.
    pub plane: usize,
    pub action: Action,
    pub size: Curve,
}

pub fn check_section(part: &Block) -> Fallible<()> {
    for (first, second) in [
        ("diameter", "width"),
        ("diameter", "height"),
        ("diameter", "second_moment"),
        ("width", "second_moment"),
        ("diameter", "section_modulus"),
        ("width", "section_modulus"),
    ] {
        exclusive(part.input(first), part.input(second))?;
    }
    for (given, needed) in [
        ("bore", "diameter"),
        ("width", "height"),
        ("height", "width"),
    ] {
        if part.has(given) {
            part.need(needed, &format!("beside `{given}`"))?;
        }
    }
    if !["diameter", "width", "second_moment", "section_modulus"]
        .iter()
        .any(|field| part.has(field))
    {
        Err(Diagnostic::error(part.span, "this section has no size")
            .hint("give `diameter`, or `width` and `height`, or `second_moment` and `section_modulus`"))?;
    }
    below(
        part.input("bore"),
        part.optional("diameter").unwrap_or(f64::INFINITY),
        "the diameter",
    )
}

pub fn check_load(part: &Block) -> Fallible<()> {
    exclusive(part.input("at"), part.input("from"))?;
    exclusive(part.input("at"), part.input("to"))?;
    let is_spread = !part.has("at");
    if is_spread && !(part.has("from") && part.has("to")) {
        Err(
            Diagnostic::error(part.span, format!("`{}` needs a place", part.name))
                .hint("give `at`, or both `from` and `to`"),
        )?;
    }
    below(
        part.input("from"),
        part.optional("to").unwrap_or(f64::INFINITY),
        "its end",
    )?;
    let (measure, hint) = if is_spread {
        (
            STIFFNESS,
            "divide it by the length that it is spread over, as in `2 N/mm`",
        )
    } else {
        (FORCE, "give a force, or spread it with `from` and `to`")
    };
    let check = |field: &str| match part.signal(field) {
        Some(_) if is_spread && field.starts_with("moment") => Err(part
            .error(field, "a moment acts at one point")
            .hint("give it a `load` of its own, with `at`")
            .into()),
        Some(signal) if field.len() == 1 && signal.kind.fits(measure.dimension).is_err() => {
            Err(part
                .error(
                    field,
                    format!(
                        "expected {}, found {}",
                        measure.name,
                        signal.kind.dimension.describe()
                    ),
                )
                .hint(hint)
                .into())
        }
        _ => Ok(()),
    };
    gather(COMPONENTS.map(check)).map(drop)
}

/// Rejects every place that lies past the end of the beam.
pub fn check_places(block: &Block) -> Fallible<()> {
    let places = block.nested.iter().flat_map(|part| {
        ["at", "from", "to"]
            .into_iter()
            .filter(|field| part.kind.field_index(field).is_some())
            .map(move |field| (part, field))
    });
    let beyond = places.filter(|(part, field)| {
        part.optional(field)
            .is_some_and(|place| place > block.number("length") * (1.0 + 1e-9))
    });
    let error = |(part, field): (&Block, &str)| {
        let message = format!(
            "{} lies past the end of the beam, which is {} long",
            part.shown(field),
            block.shown("length")
        );
        Err::<(), _>(
            part.error(field, message)
                .hint("places count from the beam's left end")
                .into(),
        )
    };
    gather(beyond.map(error)).map(drop)
}

pub fn sections(block: &Block) -> Fallible<Vec<Section>> {
    let (parts, length): (Vec<&Block>, _) =
        (block.all("section").collect(), block.number("length"));
    let mut sections: Vec<(Section, &Block)> = Vec::new();
    for (index, &part) in parts.iter().enumerate() {
        let from = part
            .optional("from")
            .or(sections.last().map(|(before, _)| before.to))
            .unwrap_or(0.0);
        let to = part
            .optional("to")
            .or(parts.get(index + 1).and_then(|next| next.optional("from")))
            .unwrap_or(length);
        if to <= from {
            Err(part
                .error(
                    "to",
                    format!(
                        "this section starts at {} and ends at {}",
                        LENGTH.of(from),
                        LENGTH.of(to)
                    ),
                )
                .hint("give each section of a stepped shaft `from` and `to`"))?;
        }
        if parts.len() > 1 && !["diameter", "width"].iter().any(|field| part.has(field)) {
            part.need("second_moment", "as a section of a stepped beam")?;
        }
        sections.push((section(part, from, to), part));
    }
    sections.sort_by(|a, b| a.0.from.total_cmp(&b.0.from));
    let ends = [0.0]
        .into_iter()
        .chain(sections.iter().map(|(section, _)| section.to));
    let starts = sections
        .iter()
        .map(|(section, part)| (section.from, *part, "from"))
        .chain(sections.last().map(|(_, part)| (length, *part, "to")));
    if let Some((end, (start, part, field))) = ends
        .zip(starts)
        .find(|(end, (start, ..))| (end - start).abs() > 1e-9 * length)
    {
        let fault = if start > end {
            "there is no section"
        } else {
            "two sections overlap"
        };
        let message = format!(
            "{fault} between {} and {}",
            LENGTH.of(end.min(start)),
            LENGTH.of(end.max(start))
        );
        Err(part
            .error(field, message)
            .hint("the sections must cover the beam, each starting where the one before ends"))?;
    }
    Ok(sections.into_iter().map(|(section, _)| section).collect())
}

fn section(part: &Block, from: f64, to: f64) -> Section {
    let given = |field: &str| {
        part.optional(field)
            .map(|value| [value; 2])
            .ok_or_else(|| part.lacks(field))
    };
    let plain = Section {
        from,
        to,
        second_moments: given("second_moment"),
        moduli: given("section_modulus"),
        area: None,
        has_corners: false,
    };
    if let Some(diameter) = part.optional("diameter") {
        let round = [diameter, part.optional("bore").unwrap_or(0.0)];
        Section {
            second_moments: Ok([tube::SECOND_MOMENT.of(round); 2]),
            moduli: Ok([tube::BENDING_MODULUS.of(round); 2]),
            area: Some(tube::AREA.of(round)),
            ..plain
        }
    } else if let Some((b, h)) = part.optional("width").zip(part.optional("height")) {
        let both = |formula: Formula<2>| Ok([formula.of([b, h]), formula.of([h, b])]);
        Section {
            second_moments: both(RECTANGLE_MOMENT),
            moduli: both(RECTANGLE_MODULUS),
            area: Some(b * h),
            has_corners: true,
            ..plain
        }
    } else {
        plain
    }
}

pub fn supports(block: &Block) -> Fallible<Vec<Support>> {
    let supports: Vec<Support> = block
        .all("support")
        .map(|part| Support {
            at: part.number("at"),
            is_clamped: part.flag("clamped"),
        })
        .collect();
    for part in block.all("support") {
        if let Some(twin) = block.all("support").take(part.index).find(|other| {
            (other.number("at") - part.number("at")).abs() <= 1e-6 * block.number("length")
        }) {
            Err(part
                .error(
                    "at",
                    format!("`{}` stands where `{}` does", part.name, twin.name),
                )
                .hint("move one, or use one support with `clamped = true`"))?;
        }
    }
    if supports.len() < 2 && !supports.iter().any(|support| support.is_clamped) {
        let message = format!(
            "`{}` is free to {}",
            block.name,
            if supports.is_empty() {
                "move"
            } else {
                "turn about its only support"
            }
        );
        Err(Diagnostic::error(block.span, message)
            .hint("it needs two supports, or one with `clamped = true`"))?;
    }
    Ok(supports)
}

pub fn loads(block: &Block) -> Vec<Load> {
    let mut loads = Vec::new();
    for part in block.all("load") {
        let force = part.optional("at").map_or_else(
            || Action::Spread(part.number("from"), part.number("to")),
            Action::Force,
        );
        let couple = Action::Couple(part.optional("at").unwrap_or(0.0));
        // A positive moment about y lowers the slope in z.
        let components = [
            ("y", 0, force, 1.0),
            ("z", 1, force, 1.0),
            ("moment_z", 0, couple, 1.0),
            ("moment_y", 1, couple, -1.0),
        ];
        let given = components.into_iter().filter(|(field, ..)| part.has(field));
        loads.extend(given.map(|(field, plane, action, sign)| Load {
            plane,
            action,
            size: part.curve(field).affine(sign, 0.0),
        }));
    }
    loads
}
