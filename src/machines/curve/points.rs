//! Puts raw points into rising order within one period, or says why that cannot be.

use super::source::Data;
use crate::data::Problem;
use crate::numeric::{Interpolation, extent};
use crate::units::measure::ANGLE;

/// The share of the period by which a rounded last angle, such as 6.2832, may miss its end.
const ROUNDING: f64 = 3e-5;
/// The share of the values' range by which the two ends may differ and still be one point.
const SAME_ENDS: f64 = 0.02;

#[derive(Default)]
pub struct Arranged {
    pub points: Vec<(f64, f64)>,
    pub remarks: Vec<String>,
    pub warnings: Vec<Problem>,
}

#[derive(Clone, Copy)]
struct Point {
    angle: f64,
    value: f64,
    row: u32,
}

pub fn arrange(
    data: &Data,
    period: f64,
    interpolation: Interpolation,
) -> Result<Arranged, Problem> {
    if data.values.len() < 2 && (data.file.is_some() || data.values.is_empty()) {
        return Err(Problem::new(
            "a curve needs at least two points",
            "add rows, or use a constant in place of the curve",
        ));
    }
    let mut arranged = Arranged::default();
    let angles = data
        .angles
        .clone()
        .unwrap_or_else(|| even_angles(data, period, &mut arranged));
    let mut points: Vec<Point> = angles
        .into_iter()
        .zip(&data.values)
        .zip(&data.rows)
        .map(|((angle, &value), &row)| Point { angle, value, row })
        .collect();
    order(&mut points, period)?;
    points.dedup_by(|a, b| (a.angle, a.value) == (b.angle, b.value));
    let (first, last) = (points[0], points[points.len() - 1]);
    let span = last.angle - first.angle;
    // In radians, two decimals are common: 6.28, 12.57.
    let rounding = if (span * 100.0 - (span * 100.0).round()).abs() < 1e-9 {
        0.005
    } else {
        period * ROUNDING
    };
    if span > period + rounding {
        let message = format!(
            "the angles span {}, which is more than the period of {}",
            ANGLE.of(span),
            ANGLE.of(period)
        );
        return Err(Problem::new(
            message,
            "give `period` (720 deg for a four-stroke cycle), and check the unit of the angles",
        ));
    }
    let steps = points.windows(2).map(|pair| pair[1].angle - pair[0].angle);
    let (widest, gap) = (steps.fold(0.0, f64::max), period - span);
    if gap <= rounding.min(widest / 2.0) && points.len() > 1 {
        close(&mut points, data, period, interpolation, &mut arranged)?;
    } else if gap > 0.1 * period
        && gap > 1.5 * widest
        && points.len() > 1
        && (interpolation != Interpolation::Hold || data.file.is_some())
    {
        let message = format!(
            "the angles cover only {} of the period of {}, and the rest is bridged",
            ANGLE.of(span),
            ANGLE.of(period)
        );
        arranged.warnings.push(Problem::new(
            message,
            "check `period` and the unit of the angles, or add points",
        ));
    }
    if let Some(pair) = points
        .windows(2)
        .find(|pair| pair[0].angle == pair[1].angle)
        .filter(|_| interpolation == Interpolation::Spline)
    {
        let message = format!(
            "the angle {} has two values, and a spline cannot jump",
            ANGLE.of(pair[1].angle)
        );
        return Err(Problem::new(
            message,
            "remove one of them, or use `interpolation = linear`",
        )
        .in_row(pair[1].row));
    }
    if let Some(three) = points
        .windows(3)
        .find(|three| three[0].angle == three[2].angle)
    {
        let message = format!(
            "the angle {} has more than two values",
            ANGLE.of(three[2].angle)
        );
        return Err(Problem::new(
            message,
            "two make a jump; if the angles were rounded, save them with more digits",
        )
        .in_row(three[2].row));
    }
    Ok(Arranged {
        points: points
            .into_iter()
            .map(|point| (point.angle, point.value))
            .collect(),
        ..arranged
    })
}

fn ends_agree(data: &Data, first: f64, last: f64) -> bool {
    let (low, high) = extent(data.values.iter().copied());
    (last - first).abs() <= SAME_ENDS * (high - low)
}

/// Whether the last value closes the period is told by which reading gives round steps, and by the values.
fn even_angles(data: &Data, period: f64, arranged: &mut Arranged) -> Vec<f64> {
    let (values, count) = (&data.values, data.values.len());
    let is_round = |steps: usize| {
        let thousandths = period.to_degrees() * 1000.0 / steps as f64;
        (thousandths - thousandths.round()).abs() < 1e-6
            || (steps >= 64 && (steps.is_power_of_two() || steps.is_multiple_of(100)))
    };
    let (are_equal, are_near) = (
        count > 2 && values[0] == values[count - 1],
        count > 2 && ends_agree(data, values[0], values[count - 1]),
    );
    let repeats =
        data.repeats_first
            .unwrap_or_else(|| match (is_round(count - 1), is_round(count)) {
                (true, false) if are_near => true,
                (false, true) => false,
                (would_close, would_not) => {
                    if are_near || (would_close && !would_not) {
                        let reading = if are_equal {
                            "repeat the first"
                        } else {
                            "be a point of its own"
                        };
                        let message =
                            format!("the last of the {count} values is taken to {reading}");
                        arranged.warnings.push(Problem::new(
                            message,
                            "settle it with `repeats_first = true` or `repeats_first = false`",
                        ));
                    }
                    are_equal
                }
            });
    let step = period / (count - usize::from(repeats)).max(1) as f64;
    arranged.remarks.push(format!(
        "The values are evenly spaced from 0°, in steps of {}.",
        ANGLE.of(step).print()
    ));
    (0..count).map(|index| index as f64 * step).collect()
}

/// Turns falling angles round, and undoes a return to 0 in the middle of the table.
fn order(points: &mut [Point], period: f64) -> Result<(), Problem> {
    let falling = points
        .windows(2)
        .filter(|pair| pair[1].angle < pair[0].angle)
        .count();
    if falling
        > points
            .windows(2)
            .filter(|pair| pair[1].angle > pair[0].angle)
            .count()
    {
        points.reverse();
    }
    let backward = |points: &[Point]| {
        points
            .windows(2)
            .position(|pair| pair[1].angle < pair[0].angle)
            .map(|index| index + 1)
    };
    let Some(turn) = backward(points) else {
        return Ok(());
    };
    let (before, after) = (points[turn - 1], points[turn]);
    let wraps = before.angle - after.angle > period / 2.0
        && points[points.len() - 1].angle <= points[0].angle + period * ROUNDING;
    let (before, after) = match backward(&points[turn..]) {
        None if wraps && after.angle + period * (1.0 + 1e-12) >= before.angle => {
            points[turn..]
                .iter_mut()
                .for_each(|point| point.angle = (point.angle + period).max(before.angle));
            // The end of one period and the start of the next are one angle.
            if points[turn].angle - before.angle < 1e-9 {
                points[turn].angle = before.angle;
            }
            return Ok(());
        }
        Some(next) if wraps => (points[turn + next - 1], points[turn + next]),
        _ => (before, after),
    };
    let [first, second] = if before.row < after.row {
        [before, after]
    } else {
        [after, before]
    };
    let message = format!(
        "the angle {} is out of order after {}",
        ANGLE.of(second.angle),
        ANGLE.of(first.angle)
    );
    Err(Problem::new(
        message,
        "the angles must all rise or all fall, through one period",
    )
    .in_row(second.row))
}

/// Deals with a last point that lies one period after the first.
fn close(
    points: &mut Vec<Point>,
    data: &Data,
    period: f64,
    interpolation: Interpolation,
    arranged: &mut Arranged,
) -> Result<(), Problem> {
    let (first, index) = (points[0], points.len() - 1);
    let last = points[index];
    let [start, end] = [first, last].map(|point| data.kind.with(point.value));
    let is_measured = data.file.is_some() || interpolation == Interpolation::Spline;
    if first.value == last.value || interpolation == Interpolation::Hold {
        points.pop();
    } else if is_measured && ends_agree(data, first.value, last.value) {
        arranged.remarks.push(format!(
            "The data end at {} and start at {}; the start serves for both.",
            end.print(),
            start.print()
        ));
        points.pop();
    } else {
        let message = format!("the period ends at {end} and starts again at {start}");
        if interpolation == Interpolation::Spline {
            return Err(Problem::new(
                message + ", and a spline cannot jump",
                "check `period`, or use `interpolation = linear`",
            )
            .in_row(last.row));
        }
        arranged.warnings.extend(is_measured.then(|| {
            Problem::new(
                message + ", so the curve jumps there",
                "check `period`, if no jump is meant",
            )
            .in_row(last.row)
        }));
        points[index].angle = first.angle + period;
    }
    Ok(())
}
