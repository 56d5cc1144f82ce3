//! The values inside a function that a scan watches, and what two or three calls of it reveal.

use std::f64::consts::{FRAC_PI_2, TAU};

/// How many pieces of a curve that is read may lie between two samples.
pub const PIECES_PER_SAMPLE: usize = 64;

/// A peak narrower than this is a pole.
const NARROWEST_PEAK: f64 = 1e-7;
/// How far the angle of a sine may run between two samples, so that no swing is missed.
const LONGEST_SWING: f64 = FRAC_PI_2;
/// A value that runs more than this many times the size of its peak may pass right over it.
const TRAVEL_PER_PEAK: f64 = 4.0;
/// The flanks of a peak reach this many times its size from 0.
const FLANK_PER_PEAK: f64 = 20.0;

/// The *rise* of a value is its change from end to end of a stretch, and its *bulge* is how far its
/// middle lies off the chord. A parabola turns back inside if its rise is less than four times its
/// bulge. This is twice that, to leave room for other shapes.
const RISE_PER_BULGE: f64 = 8.0;
/// A parabola dips past its samples by less than its bulge. This too leaves room for other shapes.
const DIP_PER_BULGE: f64 = 4.0;

/// A value inside a function, in one call.
#[derive(Debug, Clone, Copy)]
pub struct Watch {
    /// The place in the function that computes it, which is the same in every call.
    pub site: usize,
    pub value: f64,
    pub effect: Effect,
}

/// What a watched value does to its function.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Effect {
    /// The function jumps or kinks where the value leaves the band from `low` to `high`. The bands
    /// are numbered, so that two calls can be compared.
    Switch { band: i64, low: f64, high: f64 },
    /// The function peaks or steps where the value comes within about this size of 0, as `exp(x)`
    /// does within 1. Without a size, it peaks where the value comes closest to 0, as `1 / x` does.
    Peak(Option<f64>),
    /// The function swings once while the value grows by 2π.
    Swing,
    /// The value counts the pieces of a curve that is read.
    Pieces,
}

impl Effect {
    /// A switch where the value passes 0.
    pub fn sign(value: f64) -> Self {
        if value > 0.0 {
            Self::Switch {
                band: 1,
                low: 0.0,
                high: f64::INFINITY,
            }
        } else {
            Self::Switch {
                band: 0,
                low: f64::NEG_INFINITY,
                high: 0.0,
            }
        }
    }

    /// A switch at each whole number, as in `floor(x)`. `below` is the one just below the value.
    pub fn whole(below: f64) -> Self {
        Self::Switch {
            band: below as i64,
            low: below,
            high: below + 1.0,
        }
    }
}

/// The watched values of one call of the function, in the order in which it met them.
pub struct Call {
    pub angle: f64,
    pub watches: Vec<Watch>,
}

/// How two calls of a function take different courses.
#[derive(Clone, Copy)]
pub enum Fork {
    /// One value lies in different bands.
    Switch { from: Watch, to: Watch },
    /// They meet different values, and no watched one says why.
    Unexplained,
}

impl Fork {
    /// The first difference in course between two calls.
    pub fn between(left: &Call, right: &Call) -> Option<Self> {
        for (&from, &to) in left.watches.iter().zip(&right.watches) {
            if from.site != to.site {
                return Some(Self::Unexplained);
            }
            if let Effect::Switch { band: before, .. } = from.effect
                && let Effect::Switch { band: after, .. } = to.effect
                && before != after
            {
                return Some(Self::Switch { from, to });
            }
        }
        (left.watches.len() != right.watches.len()).then_some(Self::Unexplained)
    }

    /// The site of the value that switches.
    pub fn site(self) -> Option<usize> {
        match self {
            Self::Switch { from, .. } => Some(from.site),
            Self::Unexplained => None,
        }
    }

    /// The share of the way at which the value would leave its first band, if it ran straight.
    pub fn likely_share(self) -> Option<f64> {
        let Self::Switch { from, to } = self else {
            return None;
        };
        let Effect::Switch { low, high, .. } = from.effect else {
            return None;
        };

        let level = if to.value > from.value { high } else { low };
        let share = (level - from.value) / (to.value - from.value);
        share.is_finite().then(|| share.clamp(0.0, 1.0))
    }
}

/// How often the fastest and the second fastest part swing between two calls of the same course.
pub fn two_fastest_swings(left: &Call, right: &Call) -> (f64, f64) {
    let mut fastest = 0.0_f64;
    let mut second = 0.0_f64;
    for (from, to) in left.watches.iter().zip(&right.watches) {
        if from.effect == Effect::Swing {
            let swings = (to.value - from.value).abs() / TAU;
            second = second.max(fastest.min(swings));
            fastest = fastest.max(swings);
        }
    }
    (fastest, second)
}

/// What a stretch needs, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Nothing,
    /// A closer look, since a switch may hide here.
    Look,
    /// A closer look, since the function itself changes fast here. If the stretch is narrow, it
    /// also gets a seed.
    Samples,
}

impl Need {
    /// What a stretch needs whose two ends take the same course.
    pub fn of_stretch(left: &Call, middle: &Call, right: &Call) -> Self {
        if Fork::between(left, middle).is_some() {
            return Self::Look;
        }

        let width = right.angle - left.angle;
        let mut greatest = Self::Nothing;
        for (index, watch) in left.watches.iter().enumerate() {
            let path = Path {
                start: watch.value,
                middle: middle.watches[index].value,
                end: right.watches[index].value,
            };
            greatest = greatest.max(Self::of_value(watch.effect, path, width));
        }
        greatest
    }

    /// What one watched value asks for, over a stretch of this width.
    fn of_value(effect: Effect, path: Path, width: f64) -> Self {
        let (need, applies) = match effect {
            Effect::Switch { low, high, .. } => {
                (Self::Look, path.may_reach(low) || path.may_reach(high))
            }
            Effect::Peak(None) => {
                // A value that changes its sign passes through 0, which makes a pole and no peak.
                let may_come_closest = path.keeps_its_sign() && path.may_reach(0.0);
                (Self::Samples, width > NARROWEST_PEAK && may_come_closest)
            }
            Effect::Peak(Some(size)) => {
                let may_skip_peak = path.travel() > TRAVEL_PER_PEAK * size
                    && path.nears_zero(FLANK_PER_PEAK * size);
                (Self::Samples, may_skip_peak)
            }
            Effect::Swing => (Self::Samples, path.travel() > LONGEST_SWING),
            Effect::Pieces => (Self::Samples, path.travel() > PIECES_PER_SAMPLE as f64),
        };
        if applies { need } else { Self::Nothing }
    }
}

/// One watched value at the ends and in the middle of a stretch.
#[derive(Clone, Copy)]
struct Path {
    start: f64,
    middle: f64,
    end: f64,
}

impl Path {
    fn values(self) -> impl Iterator<Item = f64> {
        [self.start, self.middle, self.end].into_iter()
    }

    /// How far it runs, there and back.
    fn travel(self) -> f64 {
        (self.middle - self.start).abs() + (self.end - self.middle).abs()
    }

    fn keeps_its_sign(self) -> bool {
        self.values().all(|value| value * self.start > 0.0)
    }

    /// How near to a level it is seen to come.
    fn clearance(self, level: f64) -> f64 {
        let distances = self.values().map(|value| (value - level).abs());
        distances.fold(f64::INFINITY, f64::min)
    }

    /// Whether it may turn back between its samples, and reach a level as it does.
    fn may_reach(self, level: f64) -> bool {
        let rise = (self.end - self.start).abs();
        let bulge = (self.middle - self.start.midpoint(self.end)).abs();
        let may_turn_back = RISE_PER_BULGE * bulge > rise;
        may_turn_back && self.clearance(level) < DIP_PER_BULGE * bulge
    }

    /// Whether it passes 0, may reach it, or comes within a distance of it.
    fn nears_zero(self, distance: f64) -> bool {
        !self.keeps_its_sign() || self.may_reach(0.0) || self.clearance(0.0) < distance
    }
}
