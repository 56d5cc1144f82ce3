//! The widths of the rims that the spec leaves open.

use super::declaration::{FlywheelBlock, WheelBlock};
use super::wheel::Wheel;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::numeric::{Formula, formula};
use crate::phrase::{Phrase, phrase};
use crate::units::measure::{INERTIA, NUMBER};

pub const MISSING_INERTIA: Formula<3> =
    formula!(|required, installed, given| required - installed - given);
pub const WHEEL_INERTIA: Formula<2> = formula!(|share, missing| share * missing);

/// Shares that rounding leaves this far short of 1 add up to 1.
const SHARE_ROUNDING: f64 = 1e-9;

/// A rim is wider by this share than the formula says, so that rounding cannot make it miss the
/// target.
const WIDTH_MARGIN: f64 = 1e-13;

/// A width that is above a multiple of `round_to` by less than this share is not rounded up to the
/// next. It exceeds [`WIDTH_MARGIN`], so that the margin alone never adds a step.
const STEP_ROUNDING: f64 = 1e-12;

/// How the required inertia is divided.
pub struct Sizing {
    /// For each wheel that is sized, its share of the missing inertia.
    pub shares: Vec<Option<f64>>,
    /// Of the wheels whose width is given.
    pub given_inertia: f64,
    /// What the sized wheels must have together. It is negative if there is enough without them.
    pub missing_inertia: f64,
}

impl Sizing {
    pub fn new(block: FlywheelBlock, wheels: &[Wheel], required_inertia: f64) -> Fallible<Self> {
        let given_wheels = block.wheels().filter(|part| !part.is_sized());
        let given_inertia = given_wheels.map(|part| wheels[part.index].inertia()).sum();
        let missing_inertia =
            MISSING_INERTIA.of([required_inertia, block.installed_inertia(), given_inertia]);
        Ok(Self {
            shares: shares(block)?,
            given_inertia,
            missing_inertia,
        })
    }

    pub fn has_sized_wheels(&self) -> bool {
        self.shares.iter().any(Option::is_some)
    }

    /// The inertia that a wheel is sized for, if it is sized.
    pub fn wanted_inertia(&self, part: WheelBlock) -> Option<f64> {
        Some(WHEEL_INERTIA.of([self.shares[part.index]?, self.missing_inertia]))
    }

    /// Gives a sized wheel its width, with a warning if it needs no rim.
    pub fn size_rim(&self, part: WheelBlock, wheel: &mut Wheel) -> Option<Diagnostic> {
        let wanted_inertia = self.wanted_inertia(part)?;
        let exact_width = wheel.width_for(wanted_inertia);

        // A rim is never narrower than its web.
        let width = (exact_width * (1.0 + WIDTH_MARGIN)).max(wheel.web.width);
        wheel.rim.width = match part.round_to() {
            Some(step) => (width / step * (1.0 - STEP_ROUNDING)).ceil() * step,
            None => width,
        };

        (exact_width <= wheel.web.width).then(|| needless_rim(part, wheel, wanted_inertia))
    }
}

/// If every sized wheel has a `share`, they count in proportion: 2 and 1 give ⅔ and ⅓. Otherwise
/// the wheels without one divide what is left of 1.
fn shares(block: FlywheelBlock) -> Fallible<Vec<Option<f64>>> {
    let sized_wheels = || block.wheels().filter(|part| part.is_sized());
    let unshared_wheels = || sized_wheels().filter(|part| !part.share.is_given());
    let given_total: f64 = sized_wheels().filter_map(WheelBlock::share).sum();

    if given_total >= 1.0 - SHARE_ROUNDING
        && let Some(part) = unshared_wheels().next()
    {
        return Err(nothing_left(part, given_total).into());
    }

    let unshared_count = unshared_wheels().count();
    let share_of = |part: WheelBlock| match part.share() {
        Some(share) if unshared_count == 0 => share / given_total,
        Some(share) => share,
        None => (1.0 - given_total) / unshared_count as f64,
    };
    let shares = block
        .wheels()
        .map(|part| part.is_sized().then(|| share_of(part)));
    Ok(shares.collect())
}

fn nothing_left(part: WheelBlock, given_total: f64) -> Diagnostic {
    let message = phrase!(
        "the other shares add up to {total}, which leaves nothing for `{name}`",
        total = NUMBER.of(given_total),
        name = part.name,
    );
    let hint = "give every sized wheel a `share`, and they count in proportion";
    Diagnostic::error(part.span, message).hint(hint)
}

fn needless_rim(part: WheelBlock, wheel: &Wheel, wanted_inertia: f64) -> Diagnostic {
    let rim = if wheel.web.width > 0.0 {
        "no rim beyond its web"
    } else {
        "no rim"
    };
    let message = phrase!(
        "`{name}` needs {rim}: its share of the missing inertia is {inertia}",
        name = part.name,
        rim = Phrase::from(rim),
        inertia = INERTIA.of(wanted_inertia.max(0.0)),
    );
    let hint = "make it smaller, give it a `rim_width`, or leave it out";
    Diagnostic::warning(part.span, message).hint(hint)
}
