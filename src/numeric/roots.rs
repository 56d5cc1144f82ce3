//! Roots and peaks of a function of one variable.

/// Far more than bisection needs to reach the last bit from any bracket.
const ITERATIONS: usize = 2200;

/// A point of a function.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    pub x: f64,
    pub y: f64,
}

/// Narrows a change of sign to neighbouring floats, and returns the ends on the sides of `a` and of `b`.
///
/// This is regula falsi with the Anderson–Björck weights, which bisects whenever it is slow. The caller gets both
/// ends, to choose the safe one or to tell a root from a jump. It stops early where the function fails.
pub fn narrow<E>(
    mut f: impl FnMut(f64) -> Result<f64, E>,
    a: Sample,
    b: Sample,
) -> Result<(Sample, Sample), E> {
    let mut ends = [a, b];
    let mut weights = [a.y, b.y];
    let mut last_side = 2;
    let mut earlier_width = f64::INFINITY;
    for iteration in 0..ITERATIONS {
        let [a, b] = ends;
        if let Some(&root) = ends.iter().find(|end| end.y == 0.0) {
            return Ok((root, root));
        }
        let (low, high) = (a.x.min(b.x), a.x.max(b.x));
        let middle = low + (high - low) / 2.0;
        if middle <= low || middle >= high {
            break;
        }
        let secant = a.x + (b.x - a.x) * (weights[0] / (weights[0] - weights[1]));
        let mut is_slow = !secant.is_finite();
        if iteration % 3 == 2 {
            is_slow |= high - low > earlier_width / 2.0;
            earlier_width = high - low;
        }
        let x = if is_slow {
            middle
        } else {
            secant.clamp(low.next_up(), high.next_down())
        };
        let y = f(x)?;
        let side = usize::from((y < 0.0) != (a.y < 0.0));
        if side == last_side {
            let weight = 1.0 - y / ends[side].y;
            weights[1 - side] *= if weight > 0.0 { weight } else { 0.5 };
        }
        (ends[side], weights[side], last_side) = (Sample { x, y }, y, side);
    }
    Ok((ends[0], ends[1]))
}

/// The root of a function whose sign differs at `a` and `b`, taken on the side of `b`.
pub fn root(mut f: impl FnMut(f64) -> f64, a: f64, b: f64) -> f64 {
    let (a, b) = (Sample { x: a, y: f(a) }, Sample { x: b, y: f(b) });
    root_between(f, a, b)
}

/// As [`root`], with the values at the ends known.
pub fn root_between(mut f: impl FnMut(f64) -> f64, a: Sample, b: Sample) -> f64 {
    let Ok((_, end)) = narrow(|x| Ok::<_, std::convert::Infallible>(f(x)), a, b);
    end.x
}

/// The highest point between `low` and `high` of a function with one peak there, by golden section.
pub fn summit(
    mut f: impl FnMut(f64) -> f64,
    mut low: f64,
    mut high: f64,
    iterations: usize,
) -> Sample {
    const GOLDEN: f64 = 0.381_966_011_250_105_1;
    let mut sample = |x| Sample { x, y: f(x) };
    let mut left = sample(low + GOLDEN * (high - low));
    let mut right = sample(high - GOLDEN * (high - low));
    for _ in 0..iterations {
        if left.y >= right.y {
            (high, right) = (right.x, left);
            left = sample(low + GOLDEN * (high - low));
        } else {
            (low, left) = (left.x, right);
            right = sample(high - GOLDEN * (high - low));
        }
    }
    if left.y >= right.y { left } else { right }
}

/// The highest point of a function with many peaks, given places close enough to show each.
///
/// `rough` may be a cheaper form of `exact`. The few best of its peaks are refined.
pub fn highest(
    places: &[f64],
    rough: impl FnMut(f64) -> f64,
    exact: impl FnMut(f64) -> f64,
) -> Sample {
    highest_among(
        places,
        &places.iter().copied().map(rough).collect::<Vec<_>>(),
        exact,
    )
}

/// As [`highest`], with the values at the places known.
pub fn highest_among(places: &[f64], values: &[f64], mut exact: impl FnMut(f64) -> f64) -> Sample {
    const PEAKS: usize = 4;
    let around = |i: usize| (i.saturating_sub(1), (i + 1).min(places.len() - 1));
    let mut peaks: Vec<usize> = (0..places.len())
        .filter(|&i| values[i] >= values[around(i).0].max(values[around(i).1]))
        .collect();
    // Of two equal peaks the first stays first, whatever the rounding.
    peaks.sort_by(|&a, &b| (values[b] as f32).total_cmp(&(values[a] as f32)));
    let mut best = Sample {
        x: places[0],
        y: if peaks.is_empty() {
            f64::NAN
        } else {
            f64::NEG_INFINITY
        },
    };
    for &i in peaks
        .iter()
        .take(PEAKS)
        .filter(|&&i| values[i] >= values[peaks[0]] - 0.1 * values[peaks[0]].abs())
    {
        let own = Sample {
            x: places[i],
            y: exact(places[i]),
        };
        for sample in [
            own,
            summit(&mut exact, places[around(i).0], places[around(i).1], 18),
        ] {
            if sample.y - best.y > 1e-11 * sample.y.abs() {
                best = sample;
            }
        }
    }
    best
}
