//! The follower's motion over one turn.

use std::f64::consts::TAU;

use super::law::{Condition, Stretch};
use crate::numeric::roots::summit;
use crate::numeric::{Curve, Extreme, Sampler, spaced};

/// The lift and its first three derivatives by the cam angle.
pub type Lift = [f64; 4];

pub struct Segment {
    pub start: f64,
    pub span: f64,
    pub from: f64,
    pub to: f64,
    /// The lift is its lower end plus `scale` times the law.
    pub scale: f64,
    pub law: Vec<Stretch>,
    pub runs_backward: bool,
    /// What a synthesised law was made from.
    pub conditions: Vec<Condition>,
}

/// A smooth part of the motion.
#[derive(Clone, Copy)]
pub struct Span {
    pub start: f64,
    pub end: f64,
    pub segment: usize,
    stretch: usize,
}

/// Where one span ends and the next begins.
pub struct Seam {
    pub angle: f64,
    pub before: Lift,
    pub after: Lift,
    /// The segment that goes on from it.
    pub segment: usize,
}

pub struct Programme {
    pub segments: Vec<Segment>,
    pub spans: Vec<Span>,
    /// The least and the greatest lift at the ends of the segments.
    pub lowest: f64,
    pub highest: f64,
}

impl Segment {
    /// Of its lift above the lower end, over its stroke, if its law is one polynomial.
    pub fn coefficients(&self) -> Option<Vec<f64>> {
        let [law] = &self.law[..] else { return None };
        let mut coefficients = law
            .as_polynomial()
            .filter(|_| self.from != self.to)?
            .to_vec();
        if self.runs_backward {
            // The standard polynomials are symmetric, so their fall is 1 less their rise.
            coefficients
                .iter_mut()
                .for_each(|coefficient| *coefficient = 0.0 - *coefficient);
            coefficients[0] += 1.0;
        }
        Some(coefficients)
    }
}

impl Programme {
    pub fn new(segments: Vec<Segment>) -> Self {
        let mut spans = Vec::new();
        for (index, segment) in segments.iter().enumerate() {
            let angle = |u: f64| {
                segment.start + segment.span * if segment.runs_backward { 1.0 - u } else { u }
            };
            spans.extend(segment.law.iter().enumerate().map(
                |(stretch, Stretch { start, end, .. })| Span {
                    start: angle(*start).min(angle(*end)),
                    end: angle(*start).max(angle(*end)),
                    segment: index,
                    stretch,
                },
            ));
        }
        spans.sort_by(|a, b| a.start.total_cmp(&b.start));
        let (lowest, highest) = crate::numeric::extent(segments.iter().map(|segment| segment.to));
        Self {
            segments,
            spans,
            lowest,
            highest,
        }
    }

    /// The lift by the law of one span, which holds up to both of its ends.
    pub fn within(&self, span: Span, angle: f64) -> Lift {
        let segment = &self.segments[span.segment];
        let (u, rate) = ((angle - segment.start) / segment.span, 1.0 / segment.span);
        let (u, rate) = if segment.runs_backward {
            (1.0 - u, -rate)
        } else {
            (u, rate)
        };
        let [f, a, b, c] = segment.law[span.stretch]
            .at(u)
            .map(|term| term * segment.scale);
        [
            segment.from.min(segment.to) + f,
            a * rate,
            b * rate * rate,
            c * rate * rate * rate,
        ]
    }

    pub fn at(&self, angle: f64) -> Lift {
        let angle = angle.rem_euclid(TAU);
        self.within(
            self.spans[self
                .spans
                .partition_point(|span| span.start <= angle + 1e-13)
                .max(1)
                - 1],
            angle,
        )
    }

    /// The seams at which the derivative of this order jumps.
    pub fn jumps(&self, order: usize) -> impl Iterator<Item = Seam> {
        let size = crate::numeric::peak(self.spans.iter().flat_map(|&span| {
            spaced(span.start, span.end, 4).map(move |angle| self.within(span, angle)[order])
        }));
        let befores = self.spans.iter().cycle().skip(self.spans.len() - 1);
        let seams = befores.zip(&self.spans).map(|(&before, &after)| Seam {
            angle: after.start,
            before: self.within(before, before.end),
            after: self.within(after, after.start),
            segment: after.segment,
        });
        // Conditions that are typed to a few digits leave a small mismatch.
        seams.filter(move |seam| (seam.after[order] - seam.before[order]).abs() > 1e-5 * size)
    }

    /// The largest value of a function of the angle and the lift. A NaN counts as infinite.
    pub fn greatest(&self, f: impl Fn(f64, Lift) -> f64) -> Extreme {
        self.greatest_in(&self.spans, f)
    }

    pub fn greatest_in(&self, spans: &[Span], f: impl Fn(f64, Lift) -> f64) -> Extreme {
        const SAMPLES: usize = 64;
        let mut best = Extreme {
            angle: 0.0,
            value: f64::NEG_INFINITY,
        };
        for &span in spans {
            let value = |angle: f64| {
                Some(f(angle, self.within(span, angle)))
                    .filter(|value| !value.is_nan())
                    .unwrap_or(f64::INFINITY)
            };
            let samples: Vec<(f64, f64)> = spaced(span.start, span.end, SAMPLES)
                .map(|angle| (angle, value(angle)))
                .collect();
            for (i, &here) in samples.iter().enumerate() {
                let (before, after) = (samples[i.saturating_sub(1)], samples[(i + 1).min(SAMPLES)]);
                let is_peak = here.1 >= before.1.max(after.1)
                    && here.1 - before.1.min(after.1) > 1e-12 * here.1.abs();
                let top = is_peak
                    .then(|| summit(value, before.0, after.0, 28))
                    .map(|top| (top.x, top.y));
                for (angle, value) in [here].into_iter().chain(top) {
                    // Of two equal peaks, rounding must not choose the angle.
                    best = Extreme {
                        angle: if value - best.value > 1e-10 * value.abs().min(1e30) {
                            angle
                        } else {
                            best.angle
                        },
                        value: best.value.max(value),
                    };
                }
            }
        }
        best
    }

    pub fn sampler(&self, period: f64) -> Sampler {
        let turns = 0..(period / TAU).round() as usize;
        Sampler::new(period).breaks(turns.flat_map(|turn| {
            self.spans
                .iter()
                .map(move |span| span.start + turn as f64 * TAU)
        }))
    }

    pub fn curve(&self, f: impl Fn(Lift) -> f64) -> Curve {
        self.sampler(TAU).fit(0.0, |angle| f(self.at(angle)))
    }
}
