//! What a factor stands for, as far as its name, its value and its unit tell.
//!
//! `r * n` is right and `lead * n` is not, and only the name shows which is which. A role decides whether there is
//! a warning, and never changes a value.

use crate::eval::program::Node;
use crate::units::Quantity;
use crate::units::measure::{ENERGY, LENGTH, VOLUME};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    /// π, or a number that stands for it, with its multiple of π.
    Pi(f64),
    /// A number without a unit.
    Number {
        is_literal: bool,
    },
    /// A radius or an amplitude, which goes with radians.
    Radius,
    Diameter,
    /// A length or a work for each turn: a lead, a stroke, a circumference.
    PerTurn,
    SectionModulus,
    Other,
}

/// The letters and the words that name each role.
const RADIUS: [&[&str]; 2] = [
    &["r", "e"],
    &["radius", "eccentricity", "amplitude", "arm", "offset"],
];
const DIAMETER: [&[&str]; 2] = [&["d"], &["diameter", "dia"]];
const PER_TURN: [&[&str]; 2] = [
    &["f", "fz", "fn", "p", "s", "lambda", "λ"],
    &[
        "lead",
        "pitch",
        "feed",
        "stroke",
        "circumference",
        "perimeter",
        "advance",
        "wavelength",
    ],
];
const SECTION_MODULUS: [&[&str]; 2] = [&["w", "z", "s", "wt", "wp", "wb", "zp"], &["modulus"]];

impl Role {
    pub fn of_node(node: &Node, quantity: Quantity) -> Self {
        Self::of_name(
            &node.name,
            node.description.as_deref().unwrap_or(""),
            quantity,
        )
    }

    /// The name may be a path, and the description empty.
    pub fn of_name(name: &str, description: &str, quantity: Quantity) -> Self {
        let name = name.rsplit('.').next().unwrap_or(name).to_lowercase();
        let description = description.to_lowercase();
        let letter = words(&name).next().unwrap_or("");
        let candidates: &[_] = match quantity.dimension {
            dimension if dimension == LENGTH.dimension => &[
                (Self::Radius, RADIUS),
                (Self::Diameter, DIAMETER),
                (Self::PerTurn, PER_TURN),
            ],
            dimension if dimension == VOLUME.dimension => {
                &[(Self::SectionModulus, SECTION_MODULUS)]
            }
            dimension if dimension == ENERGY.dimension => return Self::PerTurn,
            _ if quantity.is_bare() => return Self::Number { is_literal: false },
            _ => return Self::Other,
        };
        // A word says more than a letter, but `d_pitch` is a diameter.
        let has_word = |text: &str| {
            candidates
                .iter()
                .find(|(_, [_, known])| mentions(text, known))
        };
        let has_letter = candidates
            .iter()
            .find(|(_, [letters, _])| letters.contains(&letter));
        let is_radius_letter = has_letter.filter(|_| ["r", "d"].contains(&letter));
        is_radius_letter
            .or(has_word(&name))
            .or(has_word(&description))
            .or(has_letter)
            .map_or(Self::Other, |found| found.0)
    }

    pub fn is_radial(self) -> bool {
        matches!(self, Self::Radius | Self::Diameter)
    }

    pub fn of_literal(quantity: Quantity) -> Self {
        // 3.14 is π, but 3.15 is a gear ratio.
        let is_multiple = |multiple: &f64| {
            (quantity.value / (multiple * std::f64::consts::PI) - 1.0).abs() < 6e-4
        };
        let multiple_of_pi = [1.0, 2.0].into_iter().find(is_multiple);
        match multiple_of_pi {
            _ if !quantity.is_bare() => Self::of_name("", "", quantity),
            Some(multiple) => Self::Pi(multiple),
            None => Self::Number { is_literal: true },
        }
    }
}

/// Whether the text has one of the words, or its plural.
fn mentions(text: &str, known: &[&str]) -> bool {
    words(text).any(|word| {
        known.contains(&word)
            || word
                .strip_suffix('s')
                .is_some_and(|one| known.contains(&one))
    })
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphabetic())
        .filter(|word| !word.is_empty())
}
