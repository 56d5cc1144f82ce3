//! Finds where a function switches, peaks or swings fast, before it is sampled.
//!
//! Samples of a function's value miss whatever happens between them. The values inside it do not: the two sides of a
//! comparison approach each other smoothly, however narrow the pulse that they cut out, and the angle of a sine
//! runs evenly, however high its order. So those inner values are watched, and the scan looks closer where they say.

use std::f64::consts::{FRAC_PI_2, TAU};

/// The width to which a switch is narrowed down.
const SHARP: f64 = 4e-13;
/// Closer than this, a value that only touches its level is not followed.
const TOUCH: f64 = 1e-9;
/// A peak narrower than this is a pole.
const NARROWEST_PEAK: f64 = 1e-7;
/// Features wider than this, which is under a degree, show in any sampling.
pub const WIDE: f64 = 0.013;
/// How many pieces of a curve that is read may lie between two samples.
pub const PIECES: usize = 64;

/// A value inside a function, in one call.
#[derive(Debug, Clone, Copy)]
pub struct Watch {
    /// Tells it from the others.
    pub site: usize,
    pub value: f64,
    pub effect: Effect,
}

/// What a watched value does to its function.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Effect {
    /// The function jumps or kinks where the value leaves the band between two levels.
    Switch { band: i64, low: f64, high: f64 },
    /// The function peaks or steps where the value comes within about this of 0. Without a size, only the closest approach counts.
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

    /// A switch at each whole number, of which this is the one below the value.
    pub fn whole(below: f64) -> Self {
        Self::Switch {
            band: below as i64,
            low: below,
            high: below + 1.0,
        }
    }
}

#[derive(Default)]
pub struct Features {
    /// The angles at which it may jump or kink, rising, each with the site of the value that switches.
    pub breaks: Vec<(f64, Option<usize>)>,
    /// Angles at which a sampling has to start, to see its narrow features.
    pub seeds: Vec<f64>,
    /// How often its fastest part swings.
    pub swings: f64,
    /// How often the product of its two fastest parts would swing.
    pub beats: f64,
}

struct Sample {
    angle: f64,
    watches: Vec<Watch>,
}

/// Scans between rising angles. It stops early once there are more than `most_swings`.
pub fn scan<E>(
    angles: &[f64],
    most_swings: f64,
    mut watch: impl FnMut(f64) -> Result<Vec<Watch>, E>,
) -> Result<Features, E> {
    let mut sample = |angle: f64| watch(angle).map(|watches| Sample { angle, watches });
    let mut features = Features::default();
    let mut left = sample(angles[0])?;
    let mut ahead = Vec::new();
    let mut stops = angles[1..].iter();
    let mut guesses = 0;

    while features.swings <= most_swings {
        let right = match ahead.pop() {
            Some(right) => right,
            None => match stops.next() {
                Some(&angle) => sample(angle)?,
                None => break,
            },
        };
        let width = right.angle - left.angle;
        let halfway = left.angle + width / 2.0;
        let sharp = SHARP.max(8.0 * f64::EPSILON * right.angle.abs());

        if let Some(switch) = first_switch(&left, &right) {
            if width <= sharp {
                features
                    .breaks
                    .push((halfway, switch.map(|(watch, _)| watch.site)));
                (left, guesses) = (right, 0);
                continue;
            }
            // Most values run straight, so one guess finds the switch. Halving in between bounds the cost of the rest.
            guesses += 1;
            let guess = switch
                .and_then(|(from, to)| crossing(from, to))
                .filter(|_| guesses % 3 != 0);
            let places = match guess.map(|share| left.angle + share * width) {
                Some(angle) => vec![angle + 0.4 * sharp, angle - 0.4 * sharp],
                None => vec![halfway],
            };
            let inside: Vec<f64> = places
                .into_iter()
                .filter(|&angle| left.angle < angle && angle < right.angle)
                .collect();
            ahead.push(right);
            for angle in if inside.is_empty() {
                vec![halfway]
            } else {
                inside
            } {
                ahead.push(sample(angle)?);
            }
            continue;
        }

        if width > TOUCH {
            let middle = sample(halfway)?;
            let needs = needs(&left, &middle, &right);
            if needs != Need::Nothing {
                features
                    .seeds
                    .extend((needs == Need::Seed && width < 2.0 * WIDE).then_some(halfway));
                ahead.extend([right, middle]);
                continue;
            }
        }
        let swung = left
            .watches
            .iter()
            .zip(&right.watches)
            .filter(|(from, _)| from.effect == Effect::Swing);
        let (fastest, next) =
            two_largest(swung.map(|(from, to)| (to.value - from.value).abs() / TAU));
        features.swings += fastest;
        features.beats += fastest + next;
        left = right;
    }
    Ok(features)
}

fn two_largest(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((0.0, 0.0), |(first, second), value| {
        (first.max(value), second.max(first.min(value)))
    })
}

/// Whether the function takes another course at two samples, with the value that decides it, if one does.
fn first_switch(left: &Sample, right: &Sample) -> Option<Option<(Watch, Watch)>> {
    for (&from, &to) in left.watches.iter().zip(&right.watches) {
        match (from.effect, to.effect) {
            _ if from.site != to.site => return Some(None),
            (Effect::Switch { band: first, .. }, Effect::Switch { band: second, .. })
                if first != second =>
            {
                return Some(Some((from, to)));
            }
            _ => {}
        }
    }
    (left.watches.len() != right.watches.len()).then_some(None)
}

/// The share of the way at which a straight run would leave its first band.
fn crossing(from: Watch, to: Watch) -> Option<f64> {
    let Effect::Switch { low, high, .. } = from.effect else {
        return None;
    };
    let level = if to.value > from.value { high } else { low };
    Some((level - from.value) / (to.value - from.value))
        .filter(|share| share.is_finite())
        .map(|share| share.clamp(0.0, 1.0))
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Nothing,
    /// A switch may hide here.
    Look,
    /// The function itself changes fast here.
    Seed,
}

/// What a stretch needs whose two ends take the same course.
fn needs(left: &Sample, middle: &Sample, right: &Sample) -> Need {
    if first_switch(left, middle).is_some() {
        return Need::Look;
    }
    let width = right.angle - left.angle;
    let need = |index: usize| {
        let values = [left, middle, right].map(|sample| sample.watches[index].value);
        let [start, between, end] = values;
        let travel = (between - start).abs() + (end - between).abs();
        let bulge = (between - start.midpoint(end)).abs();
        let clearance = |level: f64| {
            values
                .iter()
                .map(|value| (value - level).abs())
                .fold(f64::INFINITY, f64::min)
        };

        // A parabola turns back inside the stretch if it bulges by a quarter of its rise, and dips by less than its bulge.
        // The factors leave room for other shapes.
        let may_reach =
            |level: f64| 8.0 * bulge > (end - start).abs() && clearance(level) < 4.0 * bulge;
        let keeps_sign = values.iter().all(|value| value * start > 0.0);
        match left.watches[index].effect {
            Effect::Switch { low, high, .. } if may_reach(low) || may_reach(high) => Need::Look,
            Effect::Peak(None) if width > NARROWEST_PEAK && keeps_sign && may_reach(0.0) => {
                Need::Seed
            }
            Effect::Peak(Some(size))
                if travel > 4.0 * size
                    && (!keeps_sign || may_reach(0.0) || clearance(0.0) < 20.0 * size) =>
            {
                Need::Seed
            }
            Effect::Swing if travel > FRAC_PI_2 => Need::Seed,
            Effect::Pieces if travel > PIECES as f64 => Need::Seed,
            _ => Need::Nothing,
        }
    };
    (0..left.watches.len())
        .map(need)
        .max()
        .unwrap_or(Need::Nothing)
}
