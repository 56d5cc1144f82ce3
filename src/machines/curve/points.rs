//! Puts raw points into rising order within one period, or says why that cannot be.

use super::order::{self, Point, ROUNDED_END};
use super::source::Data;
use super::spacing;
use crate::data::Problem;
use crate::numeric::Interpolation;
use crate::phrase::{Phrase, phrase};
use crate::units::measure::ANGLE;

/// How far an angle in radians with two decimals, such as 6.28 or 12.57, may miss the period's end.
const TWO_DECIMALS: f64 = 0.005;

/// An angle has two decimals if a hundred times it is this close to a whole number.
const HUNDREDTH_ROUNDING: f64 = 1e-9;

/// A gap after the last point is worth a warning above this share of the period, if it is also this
/// many times as wide as any step between the points.
const WIDE_GAP: f64 = 0.1;
const WIDE_GAP_IN_STEPS: f64 = 1.5;

pub struct Arranged {
    /// Angles and values.
    pub points: Vec<(f64, f64)>,
    /// For the report.
    pub remarks: Vec<Phrase>,
    pub warnings: Vec<Problem>,
}

pub fn arrange(
    data: &Data,
    period: f64,
    interpolation: Interpolation,
) -> Result<Arranged, Problem> {
    // A list of one value is a constant, but a file with one has been misread or cut short.
    let fewest_points = if data.is_from_file() { 2 } else { 1 };
    if data.values.len() < fewest_points {
        let hint = "add rows, or use a constant in place of the curve";
        return Err(Problem::new("a curve needs at least two points", hint));
    }

    let mut arranger = Arranger {
        data,
        period,
        interpolation,
        remarks: Vec::new(),
        warnings: Vec::new(),
    };
    let mut points = arranger.raw_points();
    order::make_rising(&mut points, period)?;
    points.dedup_by(|a, b| a.angle == b.angle && a.value == b.value);
    arranger.fit_to_period(&mut points)?;
    check_jumps(&points, interpolation)?;

    Ok(Arranged {
        points: points
            .iter()
            .map(|point| (point.angle, point.value))
            .collect(),
        remarks: arranger.remarks,
        warnings: arranger.warnings,
    })
}

struct Arranger<'a> {
    data: &'a Data,
    period: f64,
    interpolation: Interpolation,
    remarks: Vec<Phrase>,
    warnings: Vec<Problem>,
}

impl Arranger<'_> {
    /// In the order given.
    fn raw_points(&mut self) -> Vec<Point> {
        let data = self.data;
        let angles = match &data.angles {
            Some(angles) => angles,
            None => &self.even_angles(),
        };

        let columns = angles.iter().zip(&data.values).zip(&data.rows);
        columns
            .map(|((&angle, &value), &row)| Point { angle, value, row })
            .collect()
    }

    fn even_angles(&mut self) -> Vec<f64> {
        let step = spacing::even_step(self.data, self.period, &mut self.warnings);
        self.remarks.push(phrase!(
            "The values are evenly spaced from 0°, in steps of {step}.",
            step = ANGLE.of(step)
        ));
        (0..self.data.values.len())
            .map(|index| index as f64 * step)
            .collect()
    }

    /// Rejects angles that span more than the period, joins the ends of those that span all of it,
    /// and warns of those that span much less.
    fn fit_to_period(&mut self, points: &mut Vec<Point>) -> Result<(), Problem> {
        let [first, .., last] = points[..] else {
            return Ok(());
        };
        let span = last.angle - first.angle;
        let rounding = rounding_of(span, self.period);
        if span > self.period + rounding {
            return Err(more_than_a_period(span, self.period));
        }

        // The last point is at the period's end if the gap is only rounding. But where the steps
        // are as fine as the rounding, such a gap is simply the last step.
        let gap = self.period - span;
        let steps = points.windows(2).map(|pair| pair[1].angle - pair[0].angle);
        let widest_step = steps.fold(0.0, f64::max);
        if gap <= rounding.min(widest_step / 2.0) {
            return self.join_ends(points);
        }

        // A list of held values needs no point after its last change.
        let is_gap_meant = self.interpolation == Interpolation::Hold && !self.data.is_from_file();
        let is_gap_wide = gap > WIDE_GAP * self.period && gap > WIDE_GAP_IN_STEPS * widest_step;
        if is_gap_wide && !is_gap_meant {
            self.warnings.push(bridged_gap(span, self.period));
        }
        Ok(())
    }

    /// For a last point that lies one period after the first. It is dropped if it repeats the
    /// first, and otherwise makes a jump.
    fn join_ends(&mut self, points: &mut Vec<Point>) -> Result<(), Problem> {
        let first = points[0];
        let last_index = points.len() - 1;
        let last = points[last_index];
        if first.value == last.value || self.interpolation == Interpolation::Hold {
            points.pop();
            return Ok(());
        }

        // Measured ends differ a little, but a difference that is typed into a list is a jump,
        // unless the curve is a spline and cannot have one.
        let start = self.data.unit.with(first.value);
        let end = self.data.unit.with(last.value);
        let is_spline = self.interpolation == Interpolation::Spline;
        let should_meet = self.data.is_from_file() || is_spline;
        if should_meet && self.data.ends_agree(first.value, last.value) {
            self.remarks.push(phrase!(
                "The data end at {end} and start at {start}; the start serves for both.",
                end,
                start
            ));
            points.pop();
            return Ok(());
        }

        let jump = phrase!(
            "the period ends at {end} and starts again at {start}",
            end,
            start
        );
        if is_spline {
            let message = phrase!("{jump}, and a spline cannot jump", jump);
            let hint = "check `period`, or use `interpolation = linear`";
            return Err(Problem::new(message, hint).in_row(last.row));
        }
        if should_meet {
            let message = phrase!("{jump}, so the curve jumps there", jump);
            let hint = "check `period`, if no jump is meant";
            self.warnings
                .push(Problem::new(message, hint).in_row(last.row));
        }
        points[last_index].angle = first.angle + self.period;
        Ok(())
    }
}

/// How far the span of the angles may miss the period, for the digits that they were saved with.
fn rounding_of(span: f64, period: f64) -> f64 {
    let hundredths = span * 100.0;
    if (hundredths - hundredths.round()).abs() < HUNDREDTH_ROUNDING {
        TWO_DECIMALS
    } else {
        period * ROUNDED_END
    }
}

fn more_than_a_period(span: f64, period: f64) -> Problem {
    let message = phrase!(
        "the angles span {span}, which is more than the period of {period}",
        span = ANGLE.of(span),
        period = ANGLE.of(period),
    );
    let hint = "give `period` (720 deg for a four-stroke cycle), and check the unit of the angles";
    Problem::new(message, hint)
}

fn bridged_gap(span: f64, period: f64) -> Problem {
    let message = phrase!(
        "the angles cover only {span} of the period of {period}, and the rest is bridged",
        span = ANGLE.of(span),
        period = ANGLE.of(period),
    );
    let hint = "check `period` and the unit of the angles, or add points";
    Problem::new(message, hint)
}

/// Two values at one angle make a jump, which a spline cannot have. Three make no sense.
fn check_jumps(points: &[Point], interpolation: Interpolation) -> Result<(), Problem> {
    if interpolation == Interpolation::Spline
        && let Some(second) = last_at_one_angle(points, 2)
    {
        let message = phrase!(
            "the angle {angle} has two values, and a spline cannot jump",
            angle = ANGLE.of(second.angle)
        );
        let hint = "remove one of them, or use `interpolation = linear`";
        return Err(Problem::new(message, hint).in_row(second.row));
    }

    if let Some(third) = last_at_one_angle(points, 3) {
        let message = phrase!(
            "the angle {angle} has more than two values",
            angle = ANGLE.of(third.angle)
        );
        let hint = "two make a jump; if the angles were rounded, save them with more digits";
        return Err(Problem::new(message, hint).in_row(third.row));
    }
    Ok(())
}

/// Finds the first place where `count` neighbours share one angle, and gives the last of them.
fn last_at_one_angle(points: &[Point], count: usize) -> Option<Point> {
    let mut runs = points.windows(count);
    let run = runs.find(|run| run[0].angle == run[count - 1].angle)?;
    run.last().copied()
}
