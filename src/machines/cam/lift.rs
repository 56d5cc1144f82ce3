//! The follower's lift at one cam angle, with its derivatives.

use crate::phrase::Phrase;

/// A lift and its first three derivatives. These are by the cam angle, and so hold at any speed.
#[derive(Debug, Clone, Copy, Default)]
pub struct Lift {
    pub value: f64,
    pub velocity: f64,
    pub acceleration: f64,
    pub jerk: f64,
}

/// One of the four parts of a [`Lift`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Derivative {
    Lift = 0,
    Velocity = 1,
    Acceleration = 2,
    Jerk = 3,
}

impl Lift {
    pub fn get(self, derivative: Derivative) -> f64 {
        match derivative {
            Derivative::Lift => self.value,
            Derivative::Velocity => self.velocity,
            Derivative::Acceleration => self.acceleration,
            Derivative::Jerk => self.jerk,
        }
    }
}

impl Derivative {
    pub const ALL: [Self; 4] = [Self::Lift, Self::Velocity, Self::Acceleration, Self::Jerk];

    pub fn name(self) -> Phrase {
        Phrase::from(match self {
            Self::Lift => "lift",
            Self::Velocity => "velocity",
            Self::Acceleration => "acceleration",
            Self::Jerk => "jerk",
        })
    }

    /// The factor that turns it from a derivative by the cam angle into one by time.
    pub fn time_factor(self, speed: f64) -> f64 {
        libm::pow(speed, f64::from(self as u8))
    }
}
