//! What a factor stands for, as far as its name, its value and its unit tell.
//!
//! `r * n` is right and `lead * n` is not, and only the name shows which is which. A role decides
//! whether there is a warning, and never changes a value.

use std::f64::consts::PI;

use crate::eval::program::Node;
use crate::units::Quantity;
use crate::units::measure::{ENERGY, LENGTH, VOLUME};

/// How far a number may lie from π, as a share of it: 3.14 is π, but 3.15 is a gear ratio.
const PI_ROUNDING: f64 = 6e-4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    /// π, or a number that stands for it, with its multiple of π.
    Pi(f64),
    /// Another number without a unit, written in the formula itself.
    Literal,
    /// A number without a unit that has a name, or is computed.
    NamedNumber,
    /// A radius or an amplitude, which goes with radians.
    Radius,
    Diameter,
    /// A length or a work for each turn: a lead, a stroke, a circumference.
    PerTurn,
    SectionModulus,
    Other,
}

/// How engineers name what has a role, in lower case.
struct Naming {
    role: Role,
    /// What a name may start with, as `d` does `d_1`.
    symbols: &'static [&'static str],
    /// What a name or a description may hold anywhere.
    words: &'static [&'static str],
}

const OF_LENGTHS: &[Naming] = &[
    Naming {
        role: Role::Radius,
        symbols: &["r", "e"],
        words: &["radius", "eccentricity", "amplitude", "arm", "offset"],
    },
    Naming {
        role: Role::Diameter,
        symbols: &["d"],
        words: &["diameter", "dia"],
    },
    Naming {
        role: Role::PerTurn,
        symbols: &["f", "fz", "fn", "p", "s", "lambda", "λ"],
        words: &[
            "lead",
            "pitch",
            "feed",
            "stroke",
            "circumference",
            "perimeter",
            "advance",
            "wavelength",
        ],
    },
];

const OF_VOLUMES: &[Naming] = &[Naming {
    role: Role::SectionModulus,
    symbols: &["w", "z", "s", "wt", "wp", "wb", "zp"],
    words: &["modulus"],
}];

impl Role {
    pub fn of_node(node: &Node, quantity: Quantity) -> Self {
        let description = node.description.as_deref().unwrap_or("");
        Self::of_described(&node.name, description, quantity)
    }

    pub fn of_name(name: &str, quantity: Quantity) -> Self {
        Self::of_described(name, "", quantity)
    }

    /// As far as the quantity alone tells.
    pub fn of_unnamed(quantity: Quantity) -> Self {
        if quantity.dimension == ENERGY.dimension {
            // Joules are the work of a turn. The work of a radian would be written as a torque.
            Self::PerTurn
        } else if quantity.is_bare() {
            Self::NamedNumber
        } else {
            Self::Other
        }
    }

    pub fn of_literal(quantity: Quantity) -> Self {
        if !quantity.is_bare() {
            return Self::of_unnamed(quantity);
        }
        let is_near = |multiple: &f64| (quantity.value / (multiple * PI) - 1.0).abs() < PI_ROUNDING;
        [1.0, 2.0]
            .into_iter()
            .find(is_near)
            .map_or(Self::Literal, Self::Pi)
    }

    pub fn is_radial(self) -> bool {
        matches!(self, Self::Radius | Self::Diameter)
    }

    /// Of a path such as `main.rim.radius`, only the last name counts.
    fn of_described(path: &str, description: &str, quantity: Quantity) -> Self {
        let namings = if quantity.dimension == LENGTH.dimension {
            OF_LENGTHS
        } else if quantity.dimension == VOLUME.dimension {
            OF_VOLUMES
        } else {
            return Self::of_unnamed(quantity);
        };

        let name = path.rsplit('.').next().unwrap_or(path).to_lowercase();
        let symbol = words(&name).next().unwrap_or("");
        let by_symbol = namings
            .iter()
            .find(|naming| naming.symbols.contains(&symbol));
        let by_word_in = |text: &str| namings.iter().find(|naming| naming.has_word_in(text));

        // A word says more than a symbol, so `s_radius` is a radius. Only `r` and `d` say more
        // than a word, so `d_pitch` is a diameter.
        let naming = by_symbol
            .filter(|_| matches!(symbol, "r" | "d"))
            .or_else(|| by_word_in(&name))
            .or_else(|| by_word_in(&description.to_lowercase()))
            .or(by_symbol);
        naming.map_or(Self::Other, |naming| naming.role)
    }
}

impl Naming {
    /// Whether the text has one of its words, or the plural of one.
    fn has_word_in(&self, text: &str) -> bool {
        let is_known = |word: &str| self.words.contains(&word);
        words(text).any(|word| is_known(word) || word.strip_suffix('s').is_some_and(is_known))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphabetic())
        .filter(|word| !word.is_empty())
}
