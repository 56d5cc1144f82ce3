//! The warning for a function of which one period does not hold all that its author wrote.

use crate::diagnostic::Diagnostic;
use crate::eval::program::Node;
use crate::phrase::{Phrase, phrase};
use crate::units::Quantity;
use crate::units::measure::ANGLE;

/// An angle that a search has found shows to a thousandth of a degree, which hides its noise.
const PARTS_OF_A_DEGREE: f64 = 1e3;

/// Why the curve may not be what the author of the function meant. Angles are in radians.
pub enum Doubt<'a> {
    /// The function compares its angle with this one, which lies outside the period.
    SwitchesAt(f64),
    /// It takes a new course from this angle, at which the period ends.
    BranchAbove(f64),
    /// This end of the period cuts a pulse off.
    PulsePast(f64),
    /// It calls another function at an angle that lies outside that one's period.
    CallsOutside {
        callee: &'a str,
        angle: f64,
    },
    /// It runs through only a part of another function.
    CallsOnlyPart {
        callee: &'a str,
        from: f64,
        to: f64,
    },
    RepeatsAfter(f64),
    /// What it reads has this period, which does not fit its own.
    CurveRepeatsAfter(f64),
    CurvesNeverRepeat,
    CurveReadUnevenly,
}

impl Doubt<'_> {
    /// For a function that has become a curve over this period.
    pub fn warning(&self, function: &Node, period: f64) -> Diagnostic {
        let name = &function.name;
        let message = phrase!(
            "`{name}` serves as a curve from {start} to {end}, but {fault}",
            name,
            start = ANGLE.of(0.0),
            end = ANGLE.of(period),
            fault = self.fault()
        );

        let general = phrase!(
            "to choose its period, write `curve NAME {{ y = {name}, period = … }}`",
            name
        );
        let hint = match self.cure() {
            Some(cure) => phrase!("{cure}; {general}", cure, general),
            None => general,
        };
        Diagnostic::warning(function.span, message).hint(hint)
    }

    /// Goes on from "but".
    fn fault(&self) -> Phrase {
        match *self {
            Self::SwitchesAt(angle) => {
                phrase!("compares its angle with {angle}", angle = rounded(angle))
            }
            Self::BranchAbove(end) => phrase!(
                "has a branch for the angles above {end}",
                end = rounded(end)
            ),
            Self::PulsePast(end) => {
                phrase!("has a pulse that reaches past {end}", end = rounded(end))
            }
            Self::CallsOutside { callee, angle } => phrase!(
                "calls `{callee}` at {angle}, and a function does not repeat",
                callee,
                angle = rounded(angle)
            ),
            Self::CallsOnlyPart { callee, from, to } => phrase!(
                "calls `{callee}` only from {from} to {to}",
                callee,
                from = rounded(from),
                to = rounded(to)
            ),
            Self::RepeatsAfter(period) => {
                phrase!("repeats after {period}", period = ANGLE.of(period))
            }
            Self::CurveRepeatsAfter(period) => phrase!(
                "reads a curve that repeats after {period}",
                period = ANGLE.of(period)
            ),
            Self::CurvesNeverRepeat => {
                "has no period, because the curves that it reads never repeat together".into()
            }
            Self::CurveReadUnevenly => {
                "has no period, because it reads a curve at an angle that runs unevenly".into()
            }
        }
    }

    /// What may serve better than another period.
    fn cure(&self) -> Option<Phrase> {
        match *self {
            Self::SwitchesAt(angle) if angle < 0.0 => {
                Some("write a stretch across 0° as `a < 20 deg or a > 340 deg`".into())
            }
            Self::PulsePast(_) => Some(Phrase::from(
                "to let it come in at the other end, measure from its middle `m` with \
                 `mod(a - m + 180 deg, 360 deg) - 180 deg`",
            )),
            Self::CallsOutside { callee, .. } | Self::CallsOnlyPart { callee, .. } => {
                Some(phrase!(
                    "make `{callee}` repeat with `curve repeated {{ y = {callee} }}`, and read \
                     that in its place",
                    callee
                ))
            }
            _ => None,
        }
    }
}

fn rounded(angle: f64) -> Quantity {
    let degrees = (angle.to_degrees() * PARTS_OF_A_DEGREE).round() / PARTS_OF_A_DEGREE;
    ANGLE.of(degrees.to_radians())
}
