//! From the `segment` blocks of a cam to its motion programme.

use std::f64::consts::TAU;

use super::declaration::{CamBlock, SegmentBlock, StartBlock};
use super::law::{Law, Stretch};
use super::lift::Derivative;
use super::motion::Motion;
use super::programme::{Programme, Segment};
use super::synthesis::{Boundary, Condition, synthesise};
use crate::diagnostic::{Diagnostic, Failure, Fallible, both, gather};
use crate::phrase::phrase;
use crate::units::Quantity;
use crate::units::measure::ANGLE;

/// The angle by which the sum of the spans may miss a turn, for its rounding.
const TURN_ROUNDING: f64 = 1e-8;

/// Two lifts are one within this share, which covers the rounding of units and formulas.
const SAME_LIFT: f64 = 1e-9;

/// Two lifts are one within this much too, since no share of a lift of 0 covers its rounding.
const ZERO_LIFT: f64 = 1e-15;

pub fn programme(block: CamBlock) -> Fallible<Programme> {
    let (Some(first), Some(last)) = (block.segments().next(), block.segments().last()) else {
        let message = phrase!("`{name}` has no segments", name = block.name);
        let hint = "`mechc new cam` prints an example";
        return Err(Diagnostic::error(block.span, message).hint(hint).into());
    };
    let motion = block.follower().motion();

    // Each segment goes on from the angle and the lift at which the one before it ends.
    let first_lift = first.from().unwrap_or(0.0);
    let mut angle = 0.0;
    let mut lift = first_lift;
    let mut segments = Vec::new();
    for part in block.segments() {
        let placed = PlacedSegment {
            part,
            motion,
            speed: block.speed(),
            start: angle,
            from: lift,
            to: part.to().unwrap_or(lift),
        };
        segments.push(placed.segment());
        angle += part.span();
        lift = placed.to;
    }
    let segments = gather(segments);

    // After one turn, the follower must be back where it began.
    let mut failure = Failure::default();
    if (angle - TAU).abs() > TURN_ROUNDING {
        failure.push(unfilled_turn(last, angle));
    }
    if segments.is_ok() && lifts_differ(lift, first_lift) {
        let measure = motion.measure(Derivative::Lift);
        failure.push(lift_does_not_return(
            last,
            measure.of(first_lift),
            measure.of(lift),
        ));
    }

    let (segments, ()) = both(segments, failure.check())?;
    Ok(Programme::new(segments))
}

fn lifts_differ(a: f64, b: f64) -> bool {
    (a - b).abs() > SAME_LIFT * a.abs().max(b.abs()) + ZERO_LIFT
}

fn unfilled_turn(last: SegmentBlock, total_span: f64) -> Diagnostic {
    let message = phrase!(
        "the spans add up to {total}, and must fill 360°",
        total = ANGLE.of(total_span)
    );
    let difference = ANGLE.of((total_span - TAU).abs());
    let hint = if total_span < TAU {
        phrase!("add {difference}", difference)
    } else {
        phrase!("take off {difference}", difference)
    };
    last.span.error(message).hint(hint)
}

fn lift_does_not_return(last: SegmentBlock, start: Quantity, end: Quantity) -> Diagnostic {
    let message = phrase!(
        "the lift ends at {end} at 360°, but starts at {start} at 0°",
        end,
        start
    );
    let hint = "bring the follower back with a further segment, or give the first one `from`";
    last.to.error(message).hint(hint)
}

/// The block of a segment, with its place in the programme.
struct PlacedSegment<'a> {
    part: SegmentBlock<'a>,
    motion: Motion,
    /// Of the cam.
    speed: f64,
    /// The cam angle at which it starts.
    start: f64,
    from: f64,
    to: f64,
}

impl PlacedSegment<'_> {
    fn segment(&self) -> Fallible<Segment> {
        self.check_lifts()?;
        match self.part.law().stretches() {
            Some(law) => self.with_standard_law(law),
            None => self.with_synthesised_law(),
        }
    }

    fn check_lifts(&self) -> Fallible<()> {
        let part = self.part;
        gather([part.from, part.to].map(|lift| self.motion.check_quantity(lift)))?;

        if part
            .from()
            .is_some_and(|given| lifts_differ(given, self.from))
        {
            let message = phrase!(
                "the lift would jump at {angle}: the segment before ends at {lift}",
                angle = ANGLE.of(self.start),
                lift = self.starting_lift(),
            );
            let hint = "remove `from`; only the first segment takes it";
            return Err(part.from.error(message).hint(hint).into());
        }

        if part.law() != Law::Dwell {
            part.to.need("as the lift that it ends at")?;
        } else if lifts_differ(self.from, self.to) {
            let message = phrase!(
                "a dwell stays at {lift}, where it starts at {angle}",
                lift = self.starting_lift(),
                angle = ANGLE.of(self.start),
            );
            let hint = "remove `to`, or choose a law that moves";
            return Err(part.to.error(message).hint(hint).into());
        }
        Ok(())
    }

    fn starting_lift(&self) -> Quantity {
        self.motion.measure(Derivative::Lift).of(self.from)
    }

    fn with_standard_law(&self, law: Vec<Stretch>) -> Fallible<Segment> {
        if let Some(conditions) = self.part.nested.first() {
            let message = phrase!(
                "the law `{law}` takes no conditions",
                law = self.part.law().word()
            );
            let hint = "remove them, or write `law = polynomial`";
            return Err(Diagnostic::error(conditions.span, message)
                .hint(hint)
                .into());
        }

        Ok(Segment {
            start: self.start,
            span: self.part.span(),
            from: self.from,
            to: self.to,
            scale: (self.to - self.from).abs(),
            law,
            runs_backward: self.to < self.from,
            conditions: Vec::new(),
        })
    }

    fn with_synthesised_law(&self) -> Fallible<Segment> {
        let end = self.part.end().map(|end| *end);
        let mut conditions = self.conditions_at(Boundary::Start, self.from, self.part.start())?;
        conditions.extend(self.conditions_at(Boundary::End, self.to, end)?);

        let Some(coefficients) = synthesise(&conditions) else {
            return Err(self.no_polynomial(conditions.len() - 1).into());
        };
        Ok(Segment {
            start: self.start,
            span: self.part.span(),
            from: self.from,
            to: self.to,
            scale: self.polynomial_scale(),
            law: vec![Stretch::of_polynomial(coefficients)],
            runs_backward: false,
            conditions,
        })
    }

    /// Its [`Segment::scale`]: the stroke, or 1 for a polynomial that swings out and comes back to
    /// where it began.
    fn polynomial_scale(&self) -> f64 {
        if lifts_differ(self.from, self.to) {
            (self.to - self.from).abs()
        } else {
            1.0
        }
    }

    /// The conditions at one end: its lift, and the derivatives that the spec prescribes there.
    fn conditions_at(
        &self,
        boundary: Boundary,
        lift: f64,
        prescribed: Option<StartBlock>,
    ) -> Fallible<Vec<Condition>> {
        let scale = self.polynomial_scale();
        let mut conditions = vec![Condition {
            boundary,
            order: 0,
            value: (lift - self.from.min(self.to)) / scale,
        }];
        let Some(given) = prescribed else {
            return Ok(conditions);
        };

        // The spec gives derivatives by time, and the law needs them by `u`.
        let duration = self.part.span() / self.speed;
        let derivatives = [given.velocity, given.acceleration, given.jerk, given.snap];
        for (order, derivative) in (1..).zip(derivatives) {
            self.motion.check_quantity(derivative)?;
            if let Some(rate) = derivative.number() {
                let value = rate * libm::pow(duration, order as f64) / scale;
                conditions.push(Condition {
                    boundary,
                    order,
                    value,
                });
            }
        }
        Ok(conditions)
    }

    fn no_polynomial(&self, degree: usize) -> Diagnostic {
        let message = phrase!(
            "the conditions of `{name}`, from {angle}, fix no unique polynomial of degree {degree}",
            name = self.part.name,
            angle = ANGLE.of(self.start),
            degree,
        );
        let hint =
            "prescribe the lower derivatives too, such as the velocity, or leave out the highest";
        Diagnostic::error(self.part.block.span, message).hint(hint)
    }
}
