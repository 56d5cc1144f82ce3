//! Vectors in the plane.

pub type Vec2 = nalgebra::Vector2<f64>;

/// A line is simplified in runs of this many points, so that the work stays in step with their
/// count, even for noise.
const LONGEST_RUN: usize = 256;

pub const fn xy(x: f64, y: f64) -> Vec2 {
    Vec2::new(x, y)
}

/// The unit vector at an angle from +x, counter-clockwise.
pub fn direction(angle: f64) -> Vec2 {
    let (sin, cos) = libm::sincos(angle);
    xy(cos, sin)
}

/// The angle of a vector from +x.
pub fn angle(vector: Vec2) -> f64 {
    libm::atan2(vector.y, vector.x)
}

/// The vector turned a quarter turn counter-clockwise.
pub fn left(vector: Vec2) -> Vec2 {
    xy(-vector.y, vector.x)
}

/// The cross product, which is positive if `b` points to the left of `a`.
pub fn cross(a: Vec2, b: Vec2) -> f64 {
    a.x * b.y - a.y * b.x
}

/// The vector turned by the angle of the unit vector `by`.
pub fn turned(vector: Vec2, by: Vec2) -> Vec2 {
    xy(
        vector.x * by.x - vector.y * by.y,
        vector.x * by.y + vector.y * by.x,
    )
}

/// The distance from a point to the segment from `start` to `end`.
pub fn segment_distance(point: Vec2, start: Vec2, end: Vec2) -> f64 {
    let along = end - start;
    let offset = point - start;

    // How far along the segment its nearest point lies.
    let share = if along == Vec2::zeros() {
        0.0
    } else {
        (offset.dot(&along) / along.norm_squared()).clamp(0.0, 1.0)
    };
    (offset - along * share).norm()
}

/// The part of the segment from `start` to `end` that lies in the box from `low` to `high`.
pub fn clipped(start: Vec2, end: Vec2, low: Vec2, high: Vec2) -> Option<[Vec2; 2]> {
    // The shares of the way at which it enters and leaves the box. Each axis narrows them.
    let mut enter = 0.0_f64;
    let mut leave = 1.0_f64;
    for axis in 0..2 {
        let (from, to) = (start[axis], end[axis]);
        if from.max(to) < low[axis] || from.min(to) > high[axis] {
            return None;
        }
        if from != to {
            let at_low = (low[axis] - from) / (to - from);
            let at_high = (high[axis] - from) / (to - from);
            enter = enter.max(at_low.min(at_high));
            leave = leave.min(at_low.max(at_high));
        }
    }

    // An end that is not cut off stays exactly where it is.
    let point_at = |share: f64| {
        if share == 1.0 {
            end
        } else {
            start + (end - start) * share
        }
    };
    (enter <= leave).then(|| [point_at(enter), point_at(leave)])
}

/// The lower left and the upper right corner of the box round some points.
pub fn bounds(points: impl IntoIterator<Item = Vec2>) -> (Vec2, Vec2) {
    let mut low = xy(f64::INFINITY, f64::INFINITY);
    let mut high = xy(f64::NEG_INFINITY, f64::NEG_INFINITY);
    for point in points {
        low = xy(low.x.min(point.x), low.y.min(point.y));
        high = xy(high.x.max(point.x), high.y.max(point.y));
    }
    (low, high)
}

/// A line with fewer points, which stays within `tolerance` of the given one.
///
/// By Douglas and Peucker's method, a run of points gives way to its chord if none is too far from
/// that, and is otherwise split at the farthest.
pub fn simplified(points: &[Vec2], tolerance: f64) -> Vec<Vec2> {
    let Some(&first_point) = points.first() else {
        return Vec::new();
    };

    // A stack of the first and the last index of each run, with the earliest run on top.
    let end = points.len() - 1;
    let firsts = (0..end).step_by(LONGEST_RUN).rev();
    let mut runs: Vec<(usize, usize)> = firsts
        .map(|first| (first, (first + LONGEST_RUN).min(end)))
        .collect();

    let mut kept = vec![first_point];
    while let Some((first, last)) = runs.pop() {
        let off_chord = |index: usize| segment_distance(points[index], points[first], points[last]);
        let farthest = (first + 1..last)
            .map(|index| (index, off_chord(index)))
            .max_by(|(_, a), (_, b)| a.total_cmp(b));
        match farthest {
            Some((split, distance)) if distance > tolerance => {
                runs.push((split, last));
                runs.push((first, split));
            }
            _ => kept.push(points[last]),
        }
    }
    kept
}

/// The vector that has given dot products with two others, by Cramer's rule.
pub fn solve_pair([(a, dot_a), (b, dot_b)]: [(Vec2, f64); 2]) -> Vec2 {
    (left(a) * dot_b - left(b) * dot_a) / cross(a, b)
}
