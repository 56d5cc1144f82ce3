//! A name of the spec that is read as a part of the unit before it.

use super::literal::{literal, number_and_unit};
use crate::diagnostic::Diagnostic;
use crate::eval::lint::Linter;
use crate::eval::program::{Code, Node, Op, Task};
use crate::phrase::phrase;
use crate::units::measure::{
    ANGLE, AREA, ENERGY, FORCE, LENGTH, MASS, POWER, STIFFNESS, STRESS, TEMPERATURE, TORQUE,
    TORSIONAL_STIFFNESS, VOLUME,
};
use crate::units::{Dimension, Measure, Unit};

/// Which units are suspected of holding a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Suspicion {
    /// Only those that no engineer writes. `5 N*m` is fine beside a mass `m`.
    UnusualUnits,
    AnyUnit,
}

/// Catches `20 kN/m*L^2`, whose `L` is read as a litre although the spec defines `L`. The code
/// stands in the node `owner`.
pub fn swallowed_name(
    linter: Linter,
    owner: &Node,
    code: &Code,
    suspicion: Suspicion,
) -> Option<Diagnostic> {
    let has_unit = matches!(code.op, Op::WithUnit(..))
        || literal(code).is_some_and(|quantity| quantity.unit.is_some());
    if !has_unit {
        return None;
    }

    let (number, unit) = number_and_unit(linter.text(code.span).trim_start_matches('+'));
    let pieces = pieces(unit);
    let is_suspect = |piece: &Piece| suspicion == Suspicion::AnyUnit || !piece.is_usual();
    let is_defined = |piece: &Piece| is_a_value(linter, owner, piece.name());
    let first = pieces
        .iter()
        .position(|piece| is_suspect(piece) && is_defined(piece))?;

    // From there on each piece becomes an operand: a name as it is, and a unit with a 1 before it.
    let mut meant = format!("{number} {}", pieces[first].before);
    for piece in &pieces[first..] {
        let operator = if piece.divides { '/' } else { '*' };
        let one = if is_defined(piece) { "" } else { "1 " };
        let operand = piece.text.replace('²', "^2").replace('³', "^3");
        meant += &format!(" {operator} {one}{operand}");
    }

    let name = pieces[first].name();
    let message = phrase!(
        "in `{unit}`, `{name}` is a unit and not your `{name}`",
        unit,
        name
    );
    let hint = phrase!(
        "a unit ends at the first space, so write `{meant}`; if the unit is meant, rename your \
         `{name}`",
        meant,
        name
    );
    Some(Diagnostic::warning(code.span, message).hint(hint))
}

/// Whether a name means a value that a formula in the node `owner` could multiply by.
fn is_a_value(linter: Linter, owner: &Node, name: &str) -> bool {
    if let Task::Function { parameters, .. } = &owner.task
        && parameters.iter().any(|parameter| parameter == name)
    {
        return true;
    }

    let defines_a_value = |node: &Node| {
        matches!(
            node.task,
            Task::Let { .. } | Task::Equation { .. } | Task::Unknown(_)
        )
    };
    let mut nodes = linter.program.nodes.iter();
    nodes.any(|node| node.name == name && defines_a_value(node) && !std::ptr::eq(node, owner))
}

/// One factor of a unit after the first, as it is written.
struct Piece<'a> {
    /// The unit before its operator.
    before: &'a str,
    divides: bool,
    /// With its power.
    text: &'a str,
}

/// The factors after the first that stand outside brackets.
fn pieces(unit: &str) -> Vec<Piece<'_>> {
    let is_outside_brackets = |offset: usize| {
        let before = &unit[..offset];
        before.matches('(').count() == before.matches(')').count()
    };
    let mut operators = unit
        .match_indices(Unit::OPERATORS)
        .filter(|&(offset, _)| is_outside_brackets(offset))
        .peekable();

    let mut pieces = Vec::new();
    while let Some((offset, operator)) = operators.next() {
        let end = operators.peek().map_or(unit.len(), |&(next, _)| next);
        pieces.push(Piece {
            before: &unit[..offset],
            divides: operator == "/",
            text: &unit[offset + operator.len()..end],
        });
    }
    pieces
}

impl Piece<'_> {
    /// Without its power.
    fn name(&self) -> &str {
        let end = self.text.find(|character: char| !character.is_alphabetic());
        &self.text[..end.unwrap_or(self.text.len())]
    }

    /// Whether engineers write this factor in this place. Only the units that are also popular
    /// names are in doubt.
    fn is_usual(&self) -> bool {
        if self.divides {
            self.is_usual_divisor()
        } else if self.before.contains('/') {
            // Only a damping is multiplied after a division: `N/m*s`.
            self.text == "s"
                && self.before.ends_with("/m")
                && self.follows(&[STIFFNESS, TORSIONAL_STIFFNESS])
        } else {
            self.is_usual_multiplier()
        }
    }

    fn is_usual_multiplier(&self) -> bool {
        match self.name() {
            // `N*m`, `kg*m^2`, `MPa*m^0.5`
            "m" => self.follows(&[FORCE, MASS, STRESS]),
            // `N*s`, `N*m*s`, `Pa*s`, `W*s`
            "s" => self.follows(&[FORCE, TORQUE, STRESS, POWER]),
            // `kW*h`
            "h" => self.follows(&[POWER]),
            "L" | "l" | "t" | "g" | "N" | "W" | "J" | "K" | "min" => false,
            _ => true,
        }
    }

    fn is_usual_divisor(&self) -> bool {
        // This tells `J` from `N*m`, which `follows` does not.
        let follows_energy = || self.dimension_before() == ENERGY.dimension;
        match self.name() {
            "h" => self.is_usual_per_hour(),
            // `kg/L`, `kW/L`, `MJ/L`, `km/L`
            "L" | "l" => self.follows(&[MASS, POWER]) || follows_energy() || self.before == "km",
            // `kW/t`, `J/g`
            "t" | "g" => self.follows(&[POWER]) || follows_energy(),
            // `mm/N`, `rad/N`
            "N" => self.follows(&[LENGTH, ANGLE]),
            // `K/W`
            "W" => self.follows(&[TEMPERATURE]),
            "J" => false,
            _ => true,
        }
    }

    /// `L/h`, `km/h` and `g/kW/h` are usual. In `N*m/h` and `mm²/h`, a height is more likely.
    fn is_usual_per_hour(&self) -> bool {
        let is_a_throughput =
            self.follows(&[VOLUME, MASS, ENERGY, ANGLE, AREA]) && !self.before.contains(['N', '²']);
        is_a_throughput || ["km", "m", "1"].contains(&self.before) || self.before.ends_with("/kW")
    }

    /// Whether the unit before it measures one of these.
    fn follows(&self, measures: &[Measure]) -> bool {
        let before = self.dimension_before();
        measures
            .iter()
            .any(|measure| before.same_base(measure.dimension))
    }

    fn dimension_before(&self) -> Dimension {
        Unit::parse(self.before).map_or(Dimension::NONE, |unit| unit.dimension())
    }
}
