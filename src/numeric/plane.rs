//! Vectors in the plane.

pub type Vec2 = nalgebra::Vector2<f64>;

pub const fn xy(x: f64, y: f64) -> Vec2 {
    Vec2::new(x, y)
}

/// The unit vector at an angle from +x, counter-clockwise.
pub fn direction(angle: f64) -> Vec2 {
    let (sin, cos) = libm::sincos(angle);
    xy(cos, sin)
}

/// The angle of a vector from +x.
pub fn angle(v: Vec2) -> f64 {
    libm::atan2(v.y, v.x)
}

/// The vector turned a quarter turn counter-clockwise.
pub fn left(v: Vec2) -> Vec2 {
    xy(-v.y, v.x)
}

pub fn cross(a: Vec2, b: Vec2) -> f64 {
    a.x * b.y - a.y * b.x
}

/// The vector turned by the angle of a unit vector.
pub fn turned(v: Vec2, by: Vec2) -> Vec2 {
    xy(v.x * by.x - v.y * by.y, v.x * by.y + v.y * by.x)
}

/// The distance from a point to the segment from `a` to `b`.
pub fn segment_distance(point: Vec2, a: Vec2, b: Vec2) -> f64 {
    let (along, offset) = (b - a, point - a);
    let share = if along == Vec2::zeros() {
        0.0
    } else {
        (offset.dot(&along) / along.norm_squared()).clamp(0.0, 1.0)
    };
    (offset - along * share).norm()
}

/// The part of the segment from `a` to `b` that lies in the box from `low` to `high`.
pub fn clipped(a: Vec2, b: Vec2, low: Vec2, high: Vec2) -> Option<[Vec2; 2]> {
    let (mut enter, mut leave) = (0.0f64, 1.0f64);
    for (start, end, low, high) in [(a.x, b.x, low.x, high.x), (a.y, b.y, low.y, high.y)] {
        if start.max(end) < low || start.min(end) > high {
            return None;
        }
        if start != end {
            let (first, second) = (
                (low - start) / (end - start),
                (high - start) / (end - start),
            );
            (enter, leave) = (enter.max(first.min(second)), leave.min(first.max(second)));
        }
    }
    let at = |share: f64| if share == 1.0 { b } else { a + (b - a) * share };
    (enter <= leave).then(|| [at(enter), at(leave)])
}

/// The corners of the box round some points.
pub fn bounds(points: impl IntoIterator<Item = Vec2>) -> (Vec2, Vec2) {
    let empty = (
        xy(f64::INFINITY, f64::INFINITY),
        xy(f64::NEG_INFINITY, f64::NEG_INFINITY),
    );
    points.into_iter().fold(empty, |(low, high), p| {
        (
            xy(low.x.min(p.x), low.y.min(p.y)),
            xy(high.x.max(p.x), high.y.max(p.y)),
        )
    })
}

/// A line with fewer points, which stays within `tolerance` of the given one (Douglas and Peucker).
pub fn simplified(points: &[Vec2], tolerance: f64) -> Vec<Vec2> {
    let mut kept: Vec<Vec2> = points.first().copied().into_iter().collect();
    // Short runs keep the work in step with the count of points, even for noise.
    let mut runs: Vec<(usize, usize)> = (0..points.len().saturating_sub(1))
        .step_by(256)
        .rev()
        .map(|i| (i, (i + 256).min(points.len() - 1)))
        .collect();
    while let Some((first, last)) = runs.pop() {
        let distances = (first + 1..last)
            .map(|i| (segment_distance(points[i], points[first], points[last]), i));
        match distances.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((distance, farthest)) if distance > tolerance => {
                runs.extend([(farthest, last), (first, farthest)])
            }
            _ => kept.push(points[last]),
        }
    }
    kept
}

/// The vector that has given dot products with two others.
pub fn solve_pair([(a, first), (b, second)]: [(Vec2, f64); 2]) -> Vec2 {
    (left(a) * second - left(b) * first) / cross(a, b)
}
