//! Whether a follower slides or swings, which decides the quantities of its lift and its forces.

use super::lift::Derivative;
use crate::diagnostic::Fallible;
use crate::eval::kind::{Input, choice};
use crate::phrase::{Phrase, phrase};
use crate::units::Measure;
use crate::units::measure::{
    ACCELERATION, ANGLE, ANGULAR_ACCELERATION, ANGULAR_JERK, ANGULAR_SPEED, JERK, LENGTH, VELOCITY,
};

choice! {
    pub enum Motion {
        Translating = "translating",
        Oscillating = "oscillating",
    }
}

impl Motion {
    /// The one of two things that suits it.
    pub fn choose<T>(self, translating: T, oscillating: T) -> T {
        match self {
            Self::Translating => translating,
            Self::Oscillating => oscillating,
        }
    }

    /// The quantity of the lift, or of one of its derivatives by time.
    pub fn measure(self, derivative: Derivative) -> Measure {
        match derivative {
            Derivative::Lift => self.choose(LENGTH, ANGLE),
            Derivative::Velocity => self.choose(VELOCITY, ANGULAR_SPEED),
            Derivative::Acceleration => self.choose(ACCELERATION, ANGULAR_ACCELERATION),
            Derivative::Jerk => self.choose(JERK, ANGULAR_JERK),
        }
    }

    /// Rejects a field that has the quantity of the other kind of follower. The alternative that
    /// the field declares is the quantity for an oscillating one.
    pub fn check_quantity(self, input: Input) -> Fallible<()> {
        let Some(given) = input.signal().map(|signal| signal.kind) else {
            return Ok(());
        };
        let field = input.declaration();
        let expected = self.choose(field.measure, field.alternative.unwrap_or(field.measure));
        if given.fits(expected.dimension).is_ok() {
            return Ok(());
        }

        let follower = self.choose("a translating follower", "an oscillating follower");
        let message = phrase!(
            "for {follower} `{field}` is {expected}, but this is {given}",
            follower = Phrase::from(follower),
            field = field.name,
            expected = Phrase::from(expected.name),
            given = given.dimension.describe(),
        );
        let hint = phrase!(
            "give it in a unit such as `{unit}`, or change the follower's `motion`",
            unit = expected.unit_for(0.0).code()
        );
        Err(input.error(message).hint(hint).into())
    }
}
