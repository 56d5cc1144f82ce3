//! Finds where a function switches, peaks or swings fast, before it is sampled.
//!
//! Samples of a function's value miss whatever happens between them. The values inside it do not:
//! the two sides of a comparison approach each other smoothly, however narrow the pulse that they
//! cut out, and the angle of a sine runs evenly, however high its order. So those inner values are
//! watched, and the scan looks closer where they say.
//!
//! The scan goes from left to right, one stretch between two calls at a time. If the calls take
//! different courses, it narrows the stretch down to a break. If they do not, a call in the middle
//! shows whether something may hide there, and then each half is scanned in turn.

mod watch;

pub use watch::{Effect, PIECES, Watch};

use watch::{Call, Fork, Need, two_fastest_swings};

/// Features wider than this, which is under a degree, show in any sampling.
pub const WIDE: f64 = 0.013;

/// The width to which a switch is narrowed down.
const SHARP: f64 = 4e-13;
/// At a large angle the floats are too far apart for that, and this share of the angle must do.
const SHARP_SHARE: f64 = 8.0 * f64::EPSILON;
/// A guessed switch is tried this share of the sharp width to each side, so that a right guess
/// leaves a stretch that is narrow enough.
const STRADDLE: f64 = 0.4;
/// One try in so many halves the stretch, which bounds the cost where the guesses are poor.
const TRIES_PER_HALVING: usize = 3;
/// Closer than this, a value that only touches its level is not followed.
const TOUCH: f64 = 1e-9;

#[derive(Default)]
pub struct Features {
    /// The angles at which it may jump or kink, rising, each with the site of the value that
    /// switches.
    pub breaks: Vec<(f64, Option<usize>)>,
    /// Angles at which a sampling has to start, to see its narrow features.
    pub seeds: Vec<f64>,
    /// How often its fastest part swings.
    pub swings: f64,
    /// How often the product of its two fastest parts would swing.
    pub beats: f64,
}

/// Scans between rising angles. It stops early once there are more than `most_swings`.
pub fn scan<E>(
    angles: &[f64],
    most_swings: f64,
    mut watch: impl FnMut(f64) -> Result<Vec<Watch>, E>,
) -> Result<Features, E> {
    let mut call = |angle: f64| watch(angle).map(|watches| Call { angle, watches });
    let mut scan = Scan {
        left: call(angles[0])?,
        call,
        ahead: Vec::new(),
        tries: 0,
        features: Features::default(),
    };

    let mut stops = angles[1..].iter();
    while scan.features.swings <= most_swings {
        let right = if let Some(nearest) = scan.ahead.pop() {
            nearest
        } else if let Some(&angle) = stops.next() {
            (scan.call)(angle)?
        } else {
            break;
        };

        match Fork::between(&scan.left, &right) {
            Some(fork) => scan.close_in_on(fork, right)?,
            None => scan.cross_to(right)?,
        }
    }
    Ok(scan.features)
}

struct Scan<F> {
    /// Calls the function at an angle.
    call: F,
    /// All up to this call is scanned.
    left: Call,
    /// A stack of the calls that are made but not yet passed, with the nearest on top.
    ahead: Vec<Call>,
    /// The tries so far at the next break.
    tries: usize,
    features: Features,
}

impl<E, F: FnMut(f64) -> Result<Call, E>> Scan<F> {
    /// Cuts a stretch that holds a fork, or notes the break if it is narrow enough.
    fn close_in_on(&mut self, fork: Fork, right: Call) -> Result<(), E> {
        let (start, end) = (self.left.angle, right.angle);
        let width = end - start;
        let halfway = start + width / 2.0;

        let sharp = SHARP.max(SHARP_SHARE * end.abs());
        if width <= sharp {
            self.features.breaks.push((halfway, fork.site()));
            self.left = right;
            self.tries = 0;
            return Ok(());
        }
        self.ahead.push(right);
        self.tries += 1;

        // Most values run straight, so one guess finds the switch.
        let mut is_cut = false;
        if !self.tries.is_multiple_of(TRIES_PER_HALVING)
            && let Some(share) = fork.likely_share()
        {
            let guess = start + share * width;
            for angle in [guess + STRADDLE * sharp, guess - STRADDLE * sharp] {
                if start < angle && angle < end {
                    self.ahead.push((self.call)(angle)?);
                    is_cut = true;
                }
            }
        }
        if !is_cut {
            self.ahead.push((self.call)(halfway)?);
        }
        Ok(())
    }

    /// Passes a stretch whose ends take the same course, or halves it if something may hide in it.
    fn cross_to(&mut self, right: Call) -> Result<(), E> {
        let width = right.angle - self.left.angle;
        if width > TOUCH {
            let middle = (self.call)(self.left.angle + width / 2.0)?;
            let need = Need::of_stretch(&self.left, &middle, &right);
            if need == Need::Seed && width < 2.0 * WIDE {
                self.features.seeds.push(middle.angle);
            }
            if need != Need::Nothing {
                self.ahead.extend([right, middle]);
                return Ok(());
            }
        }

        let (fastest, second) = two_fastest_swings(&self.left, &right);
        self.features.swings += fastest;
        self.features.beats += fastest + second;
        self.left = right;
        Ok(())
    }
}
