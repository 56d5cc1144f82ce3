//! Finds where a function switches, peaks or swings fast, before it is sampled.
//!
//! Samples of a function's value miss whatever happens between them. The values inside it do not:
//! the two sides of a comparison approach each other smoothly, however narrow the pulse that they
//! cut out, and the angle of a sine runs evenly, however high its order. So those inner values are
//! watched, and the scan looks closer where they say.
//!
//! Two calls of the function take the same *course* if they meet the same watched values in the
//! same order, and each that can switch lies in the same band. So `if a < 30 deg then x else y` has
//! one course below 30° and another above.
//!
//! The scan goes from left to right, one stretch between two calls at a time. If the calls take
//! different courses, it narrows the stretch down to a *break*. If they do not, a call in the
//! middle shows whether something may hide there, and then each half is scanned in turn. Where the
//! function changes fast within a stretch that a sampling could step over, that middle becomes a
//! *seed*: an angle at which the sampling must look.

mod watch;

pub use watch::{Effect, PIECES_PER_SAMPLE, Watch};

use watch::{Call, Fork, Need, two_fastest_swings};

/// Features wider than this, which is under a degree, show in any sampling.
pub const WIDE: f64 = 0.013;

/// The width to which a switch is narrowed down.
const BREAK_WIDTH: f64 = 4e-13;
/// At a large angle the floats are too far apart for that, and this share of the angle must do.
const BREAK_WIDTH_PER_ANGLE: f64 = 8.0 * f64::EPSILON;
/// The function is called this share of a break's width to each side of a guessed switch. If the
/// guess is right, the stretch between the two calls is then narrow enough.
const STRADDLE: f64 = 0.4;
/// One try in so many halves the stretch, which bounds the cost where the guesses are poor.
const TRIES_PER_HALVING: usize = 3;
/// A stretch this narrow is not halved again. That ends the search at a value that touches its
/// level and never passes it.
const NARROWEST_STRETCH: f64 = 1e-9;

/// What a scan has found out about a function.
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

/// Scans from the first of some rising angles to the last, with a call at each. `watches_at` calls
/// the function, and gives the values that it met. The scan stops early once it has counted more
/// than `most_swings`.
pub fn scan<E>(
    angles: &[f64],
    most_swings: f64,
    mut watches_at: impl FnMut(f64) -> Result<Vec<Watch>, E>,
) -> Result<Features, E> {
    let mut stops = angles.iter();
    let Some(&first_angle) = stops.next() else {
        return Ok(Features::default());
    };

    let mut call_at = |angle: f64| watches_at(angle).map(|watches| Call { angle, watches });
    let mut scanner = Scanner {
        left: call_at(first_angle)?,
        call_at,
        ahead: Vec::new(),
        tries: 0,
        features: Features::default(),
    };

    while scanner.features.swings <= most_swings {
        let right = if let Some(nearest) = scanner.ahead.pop() {
            nearest
        } else if let Some(&angle) = stops.next() {
            (scanner.call_at)(angle)?
        } else {
            break;
        };

        match Fork::between(&scanner.left, &right) {
            Some(fork) => scanner.close_in_on(fork, right)?,
            None => scanner.cross_to(right)?,
        }
    }
    Ok(scanner.features)
}

struct Scanner<F> {
    call_at: F,
    /// All up to this call is scanned.
    left: Call,
    /// A stack of the calls that are made but not yet passed, with the nearest on top.
    ahead: Vec<Call>,
    /// The tries so far at the next break.
    tries: usize,
    features: Features,
}

impl<E, F: FnMut(f64) -> Result<Call, E>> Scanner<F> {
    /// Cuts a stretch that holds a fork, or notes the break if it is narrow enough.
    fn close_in_on(&mut self, fork: Fork, right: Call) -> Result<(), E> {
        let (start, end) = (self.left.angle, right.angle);
        let width = end - start;
        let halfway = start + width / 2.0;

        let break_width = BREAK_WIDTH.max(BREAK_WIDTH_PER_ANGLE * end.abs());
        if width <= break_width {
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
            for angle in [
                guess + STRADDLE * break_width,
                guess - STRADDLE * break_width,
            ] {
                if start < angle && angle < end {
                    self.ahead.push((self.call_at)(angle)?);
                    is_cut = true;
                }
            }
        }
        if !is_cut {
            self.ahead.push((self.call_at)(halfway)?);
        }
        Ok(())
    }

    /// Passes a stretch whose ends take the same course, or halves it if something may hide in it.
    fn cross_to(&mut self, right: Call) -> Result<(), E> {
        let width = right.angle - self.left.angle;
        if width > NARROWEST_STRETCH {
            let middle = (self.call_at)(self.left.angle + width / 2.0)?;
            let need = Need::of_stretch(&self.left, &middle, &right);
            let has_narrow_halves = width < 2.0 * WIDE;
            if need == Need::Samples && has_narrow_halves {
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
