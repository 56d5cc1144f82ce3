//! The cross-sections along a beam.

use libm::pow;

use super::declaration::{BeamBlock, SectionBlock};
use super::effect::{PerPlane, Plane};
use super::statics::SAME_PLACE;
use crate::diagnostic::Fallible;
use crate::eval::Reading;
use crate::eval::kind::Input;
use crate::machines::material::Material;
use crate::machines::tube;
use crate::numeric::{Formula, formula};
use crate::phrase::phrase;
use crate::units::measure::LENGTH;

/// For a rectangle that bends across its side `h`.
pub const RECTANGLE_MOMENT: Formula<2> = formula!(|b, h| b * pow(h, 3.0) / 12.0);
pub const RECTANGLE_MODULUS: Formula<2> = formula!(|b, h| b * pow(h, 2.0) / 6.0);

/// Where the spec leaves out a property, its `Err` tells an output that needs it what is lacking.
pub struct CrossSection {
    pub from: f64,
    pub to: f64,
    pub second_moments: Result<PerPlane<f64>, Reading>,
    pub moduli: Result<PerPlane<f64>, Reading>,
    pub area: Option<f64>,
    /// Whether the stresses of the two planes add up, at a corner.
    pub has_corners: bool,
}

impl CrossSection {
    fn new(section: SectionBlock, from: f64, to: f64) -> Self {
        if let Some(diameter) = section.diameter() {
            let diameters = [diameter, section.bore().unwrap_or(0.0)];
            return Self {
                from,
                to,
                second_moments: Ok([tube::SECOND_MOMENT.of(diameters); 2]),
                moduli: Ok([tube::BENDING_MODULUS.of(diameters); 2]),
                area: Some(tube::AREA.of(diameters)),
                has_corners: false,
            };
        }

        if let (Some(width), Some(height)) = (section.width(), section.height()) {
            let sides_by_plane = [[width, height], [height, width]];
            return Self {
                from,
                to,
                second_moments: Ok(sides_by_plane.map(|sides| RECTANGLE_MOMENT.of(sides))),
                moduli: Ok(sides_by_plane.map(|sides| RECTANGLE_MODULUS.of(sides))),
                area: Some(width * height),
                has_corners: true,
            };
        }

        let in_both_planes = |property: Input| match property.number() {
            Some(value) => Ok([value; 2]),
            None => Err(property.lacks()),
        };
        Self {
            from,
            to,
            second_moments: in_both_planes(section.second_moment),
            moduli: in_both_planes(section.section_modulus),
            area: None,
            has_corners: false,
        }
    }

    /// Its second moment, or else 1. Only a beam of one section may lack it, and then the reactions
    /// and moments do not depend on it.
    pub fn second_moment_or_one(&self, plane: Plane) -> f64 {
        let moments = self.second_moments.as_ref();
        moments.map_or(1.0, |moments| moments[plane.index()])
    }
}

/// From left to right. They cover the beam, unless there are none.
pub struct Sections(Vec<CrossSection>);

impl Sections {
    pub fn read(block: BeamBlock) -> Fallible<Self> {
        let parts: Vec<SectionBlock> = block.sections().collect();
        let mut sections = Vec::new();
        let mut end_of_last = 0.0;
        for (index, &part) in parts.iter().enumerate() {
            let start_of_next = parts.get(index + 1).and_then(|next| next.from());
            let from = part.from().unwrap_or(end_of_last);
            let to = part.to().or(start_of_next).unwrap_or(block.length());
            check_extent(part, from, to)?;

            // The reactions depend on how stiff each step is beside the others.
            if parts.len() > 1 && !part.has_shape() {
                part.second_moment.need("as a section of a stepped beam")?;
            }
            sections.push((CrossSection::new(part, from, to), part));
            end_of_last = to;
        }

        sections.sort_by(|(a, _), (b, _)| a.from.total_cmp(&b.from));
        check_cover(&sections, block.length())?;
        let sections = sections.into_iter().map(|(section, _)| section);
        Ok(Self(sections.collect()))
    }

    pub fn all(&self) -> &[CrossSection] {
        &self.0
    }

    /// Which one holds a place. At a step, it is the one to the right.
    pub fn index_at(&self, x: f64) -> usize {
        let started = self.0.partition_point(|section| section.from <= x);
        started.saturating_sub(1)
    }

    pub fn at(&self, x: f64) -> Option<&CrossSection> {
        self.0.get(self.index_at(x))
    }

    /// As [`CrossSection::second_moment_or_one`], for a beam that may have no section at all.
    pub fn second_moment_or_one(&self, plane: Plane, x: f64) -> f64 {
        let section = self.at(x);
        section.map_or(1.0, |section| section.second_moment_or_one(plane))
    }

    /// A property of each, or what to answer for an output that needs it.
    pub fn each<T>(
        &self,
        block: BeamBlock,
        property: impl Fn(&CrossSection) -> Result<T, Reading>,
    ) -> Result<Vec<T>, Reading> {
        if self.0.is_empty() {
            let needed = phrase!("`section {{ … }}` in `{name}`", name = block.name);
            return Err(Reading::Needs(needed));
        }
        self.0.iter().map(property).collect()
    }

    pub fn masses_per_length(&self, block: BeamBlock) -> Result<Vec<f64>, Reading> {
        self.each(block, |section| {
            if let Some(given) = block.mass_per_length() {
                return Ok(given);
            }
            let area = section.area.ok_or_else(|| block.mass_per_length.lacks())?;
            Ok(area * Material::named_by(block.material).density().get()?)
        })
    }
}

fn check_extent(section: SectionBlock, from: f64, to: f64) -> Fallible<()> {
    if to > from {
        return Ok(());
    }

    let message = phrase!(
        "this section starts at {from} and ends at {to}",
        from = LENGTH.of(from),
        to = LENGTH.of(to),
    );
    let hint = "give each section of a stepped shaft `from` and `to`";
    Err(section.to.error(message).hint(hint).into())
}

/// Rejects the first gap or overlap among sorted sections.
fn check_cover(sections: &[(CrossSection, SectionBlock)], length: f64) -> Fallible<()> {
    let mut covered = 0.0;
    for (section, part) in sections {
        check_seam(covered, section.from, length, part.from)?;
        covered = section.to;
    }

    match sections.last() {
        Some((_, last)) => check_seam(covered, length, length, last.to),
        None => Ok(()),
    }
}

/// Rejects a field unless what lies to the left ends where what lies to the right starts.
fn check_seam(end: f64, start: f64, beam_length: f64, field: Input) -> Fallible<()> {
    if (end - start).abs() <= SAME_PLACE * beam_length {
        return Ok(());
    }

    let left = LENGTH.of(end.min(start));
    let right = LENGTH.of(end.max(start));
    let message = if start > end {
        phrase!(
            "there is no section between {left} and {right}",
            left,
            right
        )
    } else {
        phrase!(
            "two sections overlap between {left} and {right}",
            left,
            right
        )
    };
    let hint = "the sections must cover the beam, each starting where the one before ends";
    Err(field.error(message).hint(hint).into())
}
