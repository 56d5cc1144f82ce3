//! When each cylinder fires.

use std::f64::consts::TAU;

/// Angles closer than this are the same, since a spec gives 720° / 7 to a few digits.
const SAME: f64 = 2e-3;

/// An angle within one turn. One just short of a full turn counts as 0.
pub fn within(angle: f64, period: f64) -> f64 {
    let angle = angle.rem_euclid(period);
    if period - angle < SAME || angle < 1e-9 {
        0.0
    } else {
        angle
    }
}

pub fn is_at_tdc(fires: f64, tdc: f64) -> bool {
    libm::remainder(fires - tdc, TAU).abs() < SAME
}

/// The most even firing angles, or the place in the order of the first cylinder that finds none.
///
/// For each cylinder in the order, `cylinders` holds its top dead centre after the first's, and its angle if that is stated.
pub fn most_even(cylinders: &[(f64, Option<f64>)], period: f64) -> Result<Vec<f64>, usize> {
    // For each choice for the latest cylinder, the best way to it and the sum of the squares of its intervals.
    let mut ways: Vec<(f64, Vec<f64>)> = vec![(0.0, vec![0.0])];
    let cheapest = |ways: &[(f64, Vec<f64>)], angle: f64, least: f64| {
        let extended = ways
            .iter()
            .map(|(cost, way)| (cost, way, angle - way[way.len() - 1]))
            .filter(|(.., interval)| *interval >= least);
        let costed = extended.map(|(cost, way, interval)| {
            (cost + interval * interval, [&way[..], &[angle]].concat())
        });
        costed.reduce(|a, b| if b.0 < a.0 - 1e-9 { b } else { a })
    };
    for (place, &(tdc, stated)) in cylinders.iter().enumerate().skip(1) {
        let choices: Vec<f64> = stated.map_or_else(
            || {
                [tdc, tdc + TAU]
                    .into_iter()
                    .filter(|&angle| angle < period - SAME)
                    .collect()
            },
            |angle| vec![angle],
        );
        // Only angles that are stated may coincide.
        ways = choices
            .into_iter()
            .filter_map(|angle| cheapest(&ways, angle, if stated.is_some() { -SAME } else { SAME }))
            .collect();
        if ways.is_empty() {
            return Err(place);
        }
    }
    cheapest(&ways, period, 0.0)
        .map(|(_, way)| way[..cylinders.len()].to_vec())
        .ok_or(0)
}
