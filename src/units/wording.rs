//! What there is to say of dimensions and units, as data.

use super::Dimension;

/// Words for the user. A phrase holds quantities, so this layer cannot make one itself: a
/// `Wording` converts into a phrase, and may be the argument of one.
#[derive(Debug, Clone, PartialEq)]
pub enum Wording {
    Fixed(&'static str),
    /// Calls a dimension that has no name by its SI unit.
    QuantityIn(Dimension),
    /// Says that this name is no unit.
    UnknownUnit(String),
    /// Says that this text breaks the rules for writing a unit.
    MalformedUnit(String),
    /// Suggests this spelling.
    Respelling(String),
    /// Suggests either of two spellings.
    Respellings(&'static str, &'static str),
    /// Suggests the unit whose name is closest to this one.
    ClosestUnit(String),
}
