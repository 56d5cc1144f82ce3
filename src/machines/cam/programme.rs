//! The follower's motion over one turn.

use std::f64::consts::TAU;

use super::law::Stretch;
use super::lift::{Derivative, Lift};
use super::synthesis::Condition;
use crate::numeric::roots::summit;
use crate::numeric::{Curve, Extreme, Sampler, extent, peak, spaced};

/// A step below this share of a derivative's size is no jump. Conditions that are typed to a few
/// digits leave such a mismatch.
pub const SMALLEST_JUMP: f64 = 1e-5;

/// The steps across each piece that give a rough size of a derivative.
const SIZE_STEPS: usize = 4;

/// An angle that rounding leaves this far short of a piece's start belongs to that piece.
const SEAM_ROUNDING: f64 = 1e-13;

/// The steps across each piece in the search for peaks. A piece is smooth and has few of them.
const SEARCH_STEPS: usize = 64;

/// The golden sections that refine a peak. They narrow its place to a millionth of two steps.
const SUMMIT_ITERATIONS: usize = 28;

/// A sample that stands less than this share above its lower neighbour lies on a level stretch.
const LEVEL: f64 = 1e-12;

/// Peaks within this share are equal, so that rounding does not choose between their angles.
const EQUAL_PEAKS: f64 = 1e-10;

/// An infinite peak counts as this large for [`EQUAL_PEAKS`]. With an infinite margin, it would not
/// be clearly higher than anything.
const INFINITE_SIZE: f64 = 1e30;

pub struct Segment {
    /// The cam angle at which it starts.
    pub start: f64,
    /// The cam angle that it takes.
    pub span: f64,
    /// The lift at its start.
    pub from: f64,
    /// The lift at its end.
    pub to: f64,
    /// The lift is its lower end plus `scale` times the law.
    pub scale: f64,
    pub law: Vec<Stretch>,
    /// Whether its law runs from 1 to 0, as a standard law does in a fall.
    pub runs_backward: bool,
    /// What a synthesised law was made from.
    pub conditions: Vec<Condition>,
}

impl Segment {
    pub fn end(&self) -> f64 {
        self.start + self.span
    }

    pub fn is_synthesised(&self) -> bool {
        !self.conditions.is_empty()
    }

    pub fn is_at_rest(&self) -> bool {
        self.from == self.to && !self.is_synthesised()
    }

    /// The coefficients of (lift − lower end) / stroke, in rising powers of the share of its span.
    /// Absent unless it has a stroke, and its law is one polynomial.
    pub fn coefficients(&self) -> Option<Vec<f64>> {
        let [stretch] = &self.law[..] else {
            return None;
        };
        if self.from == self.to {
            return None;
        }

        let mut coefficients = stretch.as_polynomial()?.to_vec();
        if self.runs_backward {
            // The standard polynomials are symmetric, so their fall is 1 less their rise.
            // Subtracting, unlike negating, makes no −0.
            for coefficient in &mut coefficients {
                *coefficient = 0.0 - *coefficient;
            }
            coefficients[0] += 1.0;
        }
        Some(coefficients)
    }

    /// The cam angle at a place in its law.
    fn angle_at(&self, u: f64) -> f64 {
        let progress = if self.runs_backward { 1.0 - u } else { u };
        self.start + self.span * progress
    }
}

/// A smooth part of the motion: one stretch of one segment's law, between two cam angles.
#[derive(Clone, Copy)]
pub struct Piece {
    pub start: f64,
    pub end: f64,
    /// The index of its segment, and that of its stretch in the segment's law.
    segment: usize,
    stretch: usize,
}

/// Where one piece ends and the next begins.
pub struct Seam {
    pub angle: f64,
    pub before: Lift,
    pub after: Lift,
    /// The index of the segment that goes on from it.
    pub segment: usize,
}

impl Seam {
    /// By how much a derivative rises there.
    pub fn step(&self, derivative: Derivative) -> f64 {
        self.after.get(derivative) - self.before.get(derivative)
    }
}

pub struct Programme {
    pub segments: Vec<Segment>,
    /// By rising angle.
    pub pieces: Vec<Piece>,
    /// The least lift at the ends of the segments.
    pub lowest: f64,
    /// The greatest lift at the ends of the segments.
    pub highest: f64,
}

impl Programme {
    pub fn new(segments: Vec<Segment>) -> Self {
        let mut pieces = Vec::new();
        for (segment_index, segment) in segments.iter().enumerate() {
            for (stretch_index, stretch) in segment.law.iter().enumerate() {
                let one_end = segment.angle_at(stretch.start);
                let other_end = segment.angle_at(stretch.end);
                pieces.push(Piece {
                    start: one_end.min(other_end),
                    end: one_end.max(other_end),
                    segment: segment_index,
                    stretch: stretch_index,
                });
            }
        }
        pieces.sort_by(|a, b| a.start.total_cmp(&b.start));

        let (lowest, highest) = extent(segments.iter().map(|segment| segment.to));
        Self {
            segments,
            pieces,
            lowest,
            highest,
        }
    }

    pub fn stroke(&self) -> f64 {
        self.highest - self.lowest
    }

    /// The lift by the law of one piece, which holds up to both of its ends.
    pub fn within(&self, piece: Piece, angle: f64) -> Lift {
        let segment = &self.segments[piece.segment];

        // The place in the law, and how fast it changes with the cam angle.
        let mut u = (angle - segment.start) / segment.span;
        let mut rate = 1.0 / segment.span;
        if segment.runs_backward {
            u = 1.0 - u;
            rate = -rate;
        }

        let law = segment.law[piece.stretch].at(u);
        Lift {
            value: segment.from.min(segment.to) + law.value * segment.scale,
            velocity: law.velocity * segment.scale * rate,
            acceleration: law.acceleration * segment.scale * rate * rate,
            jerk: law.jerk * segment.scale * rate * rate * rate,
        }
    }

    /// The lift at any cam angle. At a seam it is that of the piece which starts there.
    pub fn at(&self, angle: f64) -> Lift {
        let angle = angle.rem_euclid(TAU);
        let started = self
            .pieces
            .partition_point(|piece| piece.start <= angle + SEAM_ROUNDING);
        self.within(self.pieces[started.saturating_sub(1)], angle)
    }

    /// The index of the segment that holds an angle of the first turn.
    pub fn segment_at(&self, angle: f64) -> usize {
        let started = self
            .segments
            .partition_point(|segment| segment.start <= angle);
        started.saturating_sub(1)
    }

    /// The seams at which a derivative jumps.
    pub fn jumps(&self, derivative: Derivative) -> impl Iterator<Item = Seam> {
        let size = self.rough_size(derivative);
        self.seams()
            .filter(move |seam| seam.step(derivative).abs() > SMALLEST_JUMP * size)
    }

    /// The first seam at which the velocity jumps.
    pub fn first_impact(&self) -> Option<Seam> {
        self.jumps(Derivative::Velocity).next()
    }

    fn seams(&self) -> impl Iterator<Item = Seam> {
        // The last piece comes before the first.
        let earlier_pieces = self.pieces.iter().cycle().skip(self.pieces.len() - 1);
        earlier_pieces
            .zip(&self.pieces)
            .map(|(&earlier, &later)| Seam {
                angle: later.start,
                before: self.within(earlier, earlier.end),
                after: self.within(later, later.start),
                segment: later.segment,
            })
    }

    fn rough_size(&self, derivative: Derivative) -> f64 {
        let samples = |&piece: &Piece| {
            let angles = spaced(piece.start, piece.end, SIZE_STEPS);
            angles.map(move |angle| self.within(piece, angle).get(derivative))
        };
        peak(self.pieces.iter().flat_map(samples))
    }

    /// The largest value of a function of the angle and the lift. A NaN counts as infinite.
    pub fn greatest(&self, function: impl Fn(f64, Lift) -> f64) -> Extreme {
        self.greatest_in(&self.pieces, function)
    }

    /// The smallest value of a function of the lift. A NaN counts as infinitely small.
    pub fn least(&self, function: impl Fn(Lift) -> f64) -> Extreme {
        let negated = self.greatest(|_, lift| -function(lift));
        Extreme {
            value: -negated.value,
            ..negated
        }
    }

    /// As [`Self::greatest`], within one segment.
    pub fn greatest_in_segment(
        &self,
        index: usize,
        function: impl Fn(f64, Lift) -> f64,
    ) -> Extreme {
        let pieces = self.pieces.iter().filter(|piece| piece.segment == index);
        self.greatest_in(pieces, function)
    }

    fn greatest_in<'a>(
        &self,
        pieces: impl IntoIterator<Item = &'a Piece>,
        function: impl Fn(f64, Lift) -> f64,
    ) -> Extreme {
        let mut best = Extreme {
            angle: 0.0,
            value: f64::NEG_INFINITY,
        };
        for &piece in pieces {
            let value_at = |angle: f64| {
                let value = function(angle, self.within(piece, angle));
                if value.is_nan() { f64::INFINITY } else { value }
            };
            best = search_piece(piece, value_at, best);
        }
        best
    }

    /// A sampler that knows the seams of all the turns in a period.
    pub fn sampler(&self, period: f64) -> Sampler {
        let seams = self.pieces.iter().map(|piece| piece.start);
        Sampler::new(period).breaks(in_each_turn(seams, period))
    }

    /// A function of the lift, as a curve over one turn.
    pub fn curve(&self, function: impl Fn(Lift) -> f64) -> Curve {
        self.sampler(TAU).fit(0.0, |angle| function(self.at(angle)))
    }
}

/// The angles at which the turns of a period start.
pub fn turn_starts(period: f64) -> impl Iterator<Item = f64> {
    let turns = (period / TAU).round() as u32;
    (0..turns).map(|turn| f64::from(turn) * TAU)
}

/// Angles of the first turn, repeated in each turn of a period.
pub fn in_each_turn(
    angles: impl Iterator<Item = f64> + Clone,
    period: f64,
) -> impl Iterator<Item = f64> {
    turn_starts(period).flat_map(move |start| angles.clone().map(move |angle| angle + start))
}

/// The highest point of a function over a piece, unless `best` is higher.
fn search_piece(piece: Piece, value_at: impl Fn(f64) -> f64, mut best: Extreme) -> Extreme {
    let samples: Vec<Extreme> = spaced(piece.start, piece.end, SEARCH_STEPS)
        .map(|angle| Extreme {
            angle,
            value: value_at(angle),
        })
        .collect();

    for (index, &here) in samples.iter().enumerate() {
        best = higher(best, here);

        // A peak lies somewhere between the neighbours of the sample that shows it.
        let before = samples[index.saturating_sub(1)];
        let after = samples[(index + 1).min(SEARCH_STEPS)];
        let is_peak = here.value >= before.value.max(after.value)
            && here.value - before.value.min(after.value) > LEVEL * here.value.abs();
        if is_peak {
            let top = summit(&value_at, before.angle, after.angle, SUMMIT_ITERATIONS);
            best = higher(
                best,
                Extreme {
                    angle: top.x,
                    value: top.y,
                },
            );
        }
    }
    best
}

/// The higher of two points. Of two equal ones, the earlier keeps its angle.
fn higher(earlier: Extreme, later: Extreme) -> Extreme {
    let margin = EQUAL_PEAKS * later.value.abs().min(INFINITE_SIZE);
    let is_clearly_higher = later.value - earlier.value > margin;
    Extreme {
        angle: if is_clearly_higher {
            later.angle
        } else {
            earlier.angle
        },
        value: earlier.value.max(later.value),
    }
}
