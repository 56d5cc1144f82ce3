//! Puts points into the order of rising angles.

use crate::data::Problem;
use crate::phrase::phrase;
use crate::units::measure::ANGLE;

/// The share of the period by which a rounded last angle, such as 6.2832, may miss its end.
pub const ROUNDED_END: f64 = 3e-5;

/// An angle that is moved on by one period may fall short of the one before it by this share of the
/// period, for rounding. So 0° may follow 360°.
const PERIOD_ROUNDING: f64 = 1e-12;

/// The end of one period and the start of the next are one angle if they are closer than this.
const SAME_ANGLE: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Point {
    pub angle: f64,
    pub value: f64,
    /// Its row in the file, or its place in the list.
    pub row: u32,
}

/// Turns falling angles round, and undoes a return to 0 in the middle of the table: 180°, 270°, 0°,
/// 90° become 180°, 270°, 360°, 450°.
pub fn make_rising(points: &mut [Point], period: f64) -> Result<(), Problem> {
    if mostly_fall(points) {
        points.reverse();
    }
    let Some(drop) = first_drop(points) else {
        return Ok(());
    };

    // A return to 0 drops by most of a period, and the table then ends no later than it began.
    let before = points[drop - 1].angle;
    let after = points[drop].angle;
    let ends_by_its_start =
        points[points.len() - 1].angle <= points[0].angle + period * ROUNDED_END;
    let is_return = before - after > period / 2.0 && ends_by_its_start;
    if !is_return {
        return Err(out_of_order(points, drop));
    }

    // There may be only one, and it may go back by no more than a period.
    if let Some(next_drop) = first_drop(&points[drop..]) {
        return Err(out_of_order(points, drop + next_drop));
    }
    if after + period * (1.0 + PERIOD_ROUNDING) < before {
        return Err(out_of_order(points, drop));
    }

    move_to_next_period(&mut points[drop..], period, before);
    Ok(())
}

fn mostly_fall(points: &[Point]) -> bool {
    let pairs = || points.windows(2);
    let falls = pairs().filter(|pair| pair[1].angle < pair[0].angle).count();
    let rises = pairs().filter(|pair| pair[1].angle > pair[0].angle).count();
    falls > rises
}

/// The index of the first point whose angle is below that of the point before it.
fn first_drop(points: &[Point]) -> Option<usize> {
    (1..points.len()).find(|&index| points[index].angle < points[index - 1].angle)
}

/// Adds a period to each angle. `reached` is the angle of the point before them, which none may
/// fall short of.
fn move_to_next_period(points: &mut [Point], period: f64, reached: f64) {
    for point in points.iter_mut() {
        point.angle = (point.angle + period).max(reached);
    }
    if points[0].angle - reached < SAME_ANGLE {
        points[0].angle = reached;
    }
}

/// It names the two points of a drop in the order of the table, which may have been turned round.
fn out_of_order(points: &[Point], drop: usize) -> Problem {
    let mut pair = [points[drop], points[drop - 1]];
    pair.sort_by_key(|point| point.row);
    let [earlier, later] = pair;

    let message = phrase!(
        "the angle {later} is out of order after {earlier}",
        later = ANGLE.of(later.angle),
        earlier = ANGLE.of(earlier.angle),
    );
    let hint = "the angles must all rise or all fall, through one period";
    Problem::new(message, hint).in_row(later.row)
}
