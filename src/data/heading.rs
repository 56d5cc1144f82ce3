//! The name and the unit of a column, out of the one cell that heads it.

use super::spelling::{self, is_one};
use crate::units::Unit;

const BRACKETS: [(char, char); 4] = [('[', ']'), ('(', ')'), ('{', '}'), ('（', '）')];

/// What may join a name and its unit, as in `torque/Nm` and `torque_Nm`.
const JOINTS: [char; 4] = ['/', ',', '_', ' '];

/// The most brackets and joints at which a unit is sought, so that a long cell costs little.
const TRIED_BRACKETS: usize = 8;
const TRIED_JOINTS: usize = 16;

#[derive(Debug, Clone)]
pub struct Heading {
    /// As it was written.
    pub text: String,
    /// Without the unit.
    pub name: String,
    pub unit: Stated,
}

/// What a header says of a column's unit.
#[derive(Debug, Clone, PartialEq)]
pub enum Stated {
    Nothing,
    /// In brackets or in a row of units.
    Certain(Unit),
    /// At the end of the name, as in `torque_Nm`, where it may be chance.
    Likely(Unit),
    /// Brackets that hold no known unit.
    Unknown(String),
}

/// How well a heading fits the name that is asked for, from best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    AsWritten,
    ButForTheUnit,
    ButForCaseAndSpaces,
}

impl Heading {
    pub fn parse(text: &str) -> Self {
        let text = text.trim();
        let (name, unit) = name_and_unit(text);
        Self {
            text: text.into(),
            name: name.trim_end_matches([' ', ',', '_']).into(),
            unit,
        }
    }

    pub fn fit(&self, wanted: &str) -> Option<Fit> {
        let loose = |text: &str| text.to_lowercase().replace([' ', '_', '\u{a0}', '\n'], "");
        if self.text == wanted {
            Some(Fit::AsWritten)
        } else if self.name == wanted.trim() {
            Some(Fit::ButForTheUnit)
        } else if loose(&self.text) == loose(wanted) || loose(&self.name) == loose(wanted) {
            Some(Fit::ButForCaseAndSpaces)
        } else {
            None
        }
    }
}

/// Whether a cell, read as a heading, leaves no doubt of its unit.
pub fn has_certain_unit(cell: &str) -> bool {
    matches!(Heading::parse(cell).unit, Stated::Certain(_))
}

/// Tries the ways to write a unit, from the most certain to the least.
fn name_and_unit(text: &str) -> (&str, Stated) {
    if let Some((name, unit)) = unit_in_brackets(text) {
        return (name, Stated::Certain(unit));
    }
    if let Some((name, unit)) = unit_as_suffix(text) {
        return (name, Stated::Likely(unit));
    }
    if let Some((name, inside)) = final_brackets(text).last() {
        return (name, Stated::Unknown(inside.into()));
    }

    // The heading may be nothing but a unit.
    match spelling::unit(text) {
        Some(unit) if is_meant_as_unit(text) && !is_one(unit) => (text, Stated::Likely(unit)),
        _ => (text, Stated::Nothing),
    }
}

/// As in `torque (N m)` and `torque [Nm] measured`.
fn unit_in_brackets(text: &str) -> Option<(&str, Unit)> {
    for (name, inside) in final_brackets(text).take(TRIED_BRACKETS) {
        if let Some(unit) = spelling::unit(inside) {
            return Some((name, unit));
        }
    }

    // Square brackets hold a unit wherever they stand.
    let (name, rest) = text.split_once('[')?;
    let (inside, _) = rest.split_once(']')?;
    Some((name, spelling::unit(inside)?))
}

/// For each bracket that the last character may close: what stands before it, and what inside.
fn final_brackets(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let closed = BRACKETS
        .into_iter()
        .filter_map(move |(open, close)| Some((open, text.strip_suffix(close)?)));
    closed.flat_map(|(open, unclosed)| {
        let openings = unclosed.match_indices(open);
        openings.map(move |(at, bracket)| (&unclosed[..at], &unclosed[at + bracket.len()..]))
    })
}

/// As in `torque_Nm`, `torque / N m` and `torque in Nm`.
fn unit_as_suffix(text: &str) -> Option<(&str, Unit)> {
    let joints = text.match_indices(JOINTS).filter(|&(at, _)| at > 0);
    for (at, joint) in joints.take(TRIED_JOINTS) {
        let suffix = text[at + joint.len()..].trim();
        let is_announced = joint == "/" || joint == "," || suffix.starts_with("in ");
        let suffix = suffix.strip_prefix("in ").unwrap_or(suffix);

        if let Some(unit) = spelling::unit(suffix)
            && !is_one(unit)
            && (is_announced || is_meant_as_unit(suffix))
        {
            return Some((&text[..at], unit));
        }
    }
    None
}

/// Whether a text that spells a unit is meant as one. A letter alone is more often an index, as in
/// `F_t`, and `min` and `in` are words too, as in `M_min`.
fn is_meant_as_unit(unit: &str) -> bool {
    match unit {
        "N" | "J" | "°" | "%" => true,
        "min" | "in" => false,
        _ => unit.chars().count() > 1,
    }
}
