//! Wittenbauer's method: the work and the inertia over one cycle, and what follows for the speed.

use crate::numeric::roots::{Sample, root, root_between};
use crate::numeric::{Curve, Extreme, Formula, denoised, extent, formula, polynomial};
use libm::pow;

/// No interval is wider, so that none holds two peaks that matter.
const WIDEST: f64 = 0.027;

pub const SPEED_MAX: Formula<2> = formula!(|omega, delta| omega * (1.0 + delta / 2.0));
pub const SPEED_MIN: Formula<2> = formula!(|omega, delta| omega * (1.0 - delta / 2.0));
pub const INTERCEPT: Formula<3> =
    formula!(|work, omega, inertia| work - pow(omega, 2.0) / 2.0 * inertia);
pub const REQUIRED: Formula<4> =
    formula!(|upper, lower, omega, delta| (upper - lower) / (pow(omega, 2.0) * delta));

/// A stretch over which both the work and the inertia are polynomials.
struct Interval {
    start: f64,
    width: f64,
    work: [f64; 5],
    inertia: [f64; 4],
    /// At its end: the work and its slope, and the inertia and its slope.
    end: [[f64; 2]; 2],
}

pub struct Cycle {
    intervals: Vec<Interval>,
    pub period: f64,
    pub mean_torque: f64,
}

/// Where the two tangents cut the energy axis, and the angles at which they touch the loop.
pub struct Tangents {
    pub upper: Extreme,
    pub lower: Extreme,
}

impl Cycle {
    /// `period` is common to both curves.
    pub fn new(torque: &Curve, inertia: &Curve, period: f64) -> Self {
        let mean_torque = torque.mean();
        let (mut intervals, mut done) = (Vec::with_capacity(512), 0.0);
        for (mut excess, inertia) in Curve::merged(torque, inertia, period, WIDEST) {
            excess.cubic[0] = denoised(excess.cubic[0] - mean_torque, 1e-3 * mean_torque);
            let work = polynomial::integral(excess.cubic, done);
            let at_end = |terms: &[f64]| {
                [
                    polynomial::value(terms, excess.width),
                    polynomial::slope(terms, excess.width),
                ]
            };
            let end = [at_end(&work), at_end(&inertia.cubic)];
            intervals.push(Interval {
                start: excess.start,
                width: excess.width,
                work,
                inertia: inertia.cubic,
                end,
            });
            done = end[0][0];
        }
        Self {
            intervals,
            period,
            mean_torque,
        }
    }

    /// The work and the machine's inertia at an angle within the period.
    pub fn at(&self, angle: f64) -> (f64, f64) {
        let interval = &self.intervals[self
            .intervals
            .partition_point(|interval| interval.start <= angle)
            .max(1)
            - 1];
        (
            polynomial::value(&interval.work, angle - interval.start),
            polynomial::value(&interval.inertia, angle - interval.start),
        )
    }

    /// The largest (`sign` = 1) or smallest (−1) value of A − ½ω²J.
    fn extreme(&self, omega: f64, sign: f64) -> Extreme {
        let slope = omega * omega / 2.0;
        let mut best = Extreme {
            angle: 0.0,
            value: f64::NEG_INFINITY,
        };
        let g = |work: f64, inertia: f64| sign * (work - slope * inertia);
        for Interval {
            start,
            width,
            work,
            inertia,
            end,
        } in &self.intervals
        {
            let mut consider = |offset: f64, value: f64| {
                if value > best.value {
                    best = Extreme {
                        angle: start + offset,
                        value,
                    };
                }
            };
            consider(0.0, g(work[0], inertia[0]));
            consider(*width, g(end[0][0], end[1][0]));
            if g(work[1], inertia[1]) > 0.0 && g(end[0][1], end[1][1]) < 0.0 {
                let terms: [f64; 5] =
                    std::array::from_fn(|i| g(work[i], *inertia.get(i).unwrap_or(&0.0)));
                let offset = root(
                    |offset| denoised(polynomial::slope(&terms, offset), terms[1]),
                    0.0,
                    *width,
                );
                consider(offset, polynomial::value(&terms, offset));
            }
        }
        Extreme {
            value: sign * best.value,
            ..best
        }
    }

    pub fn energy_swing(&self) -> f64 {
        self.extreme(0.0, 1.0).value - self.extreme(0.0, -1.0).value
    }

    pub fn tangents(&self, omega: f64, delta: f64) -> Tangents {
        Tangents {
            upper: self.extreme(SPEED_MAX.of([omega, delta]), 1.0),
            lower: self.extreme(SPEED_MIN.of([omega, delta]), -1.0),
        }
    }

    /// The constant inertia to add. It is negative if the machine's own is more than enough.
    pub fn required_inertia(&self, omega: f64, delta: f64) -> f64 {
        let Tangents { upper, lower } = self.tangents(omega, delta);
        REQUIRED.of([upper.value, lower.value, omega, delta])
    }

    /// The fluctuation with an added inertia, unless the machine comes to a stop.
    pub fn fluctuation(&self, omega: f64, added: f64) -> Option<f64> {
        let shortfall = |delta: f64| {
            let Tangents { upper, lower } = self.tangents(omega, delta);
            let needed = upper.value - lower.value;
            denoised(needed - added * omega * omega * delta, 1e-4 * needed)
        };
        let [steady, stopping] = [0.0, 2.0].map(|x| Sample { x, y: shortfall(x) });
        if steady.y <= 0.0 {
            return Some(0.0);
        }
        (stopping.y < 0.0).then(|| root_between(shortfall, stopping, steady))
    }

    /// The speed at each angle, from the kinetic energy.
    pub fn speed(&self, omega: f64, delta: f64, added: f64) -> impl Fn(f64) -> f64 {
        let highest = SPEED_MAX.of([omega, delta]);
        let at_zero = added * highest * highest / 2.0 - self.extreme(highest, 1.0).value;
        move |angle| {
            let (work, inertia) = self.at(angle);
            if delta == 0.0 || inertia + added <= 0.0 {
                omega
            } else {
                (2.0 * (at_zero + work).max(0.0) / (inertia + added)).sqrt()
            }
        }
    }

    /// The lowest and the highest speed in one cycle of J·φ″ + ½J′·φ′² = M, integrated by Runge and Kutta's method.
    pub fn simulate(&self, start_speed: f64, added: f64) -> (f64, f64) {
        let (mut speed, mut speeds) = (start_speed, vec![start_speed]);
        let mut inertia_before = self.intervals[0].inertia[0] + added;
        for Interval {
            width,
            work,
            inertia,
            ..
        } in &self.intervals
        {
            let total = |x: f64| polynomial::value(inertia, x) + added;
            let rate = |x: f64, speed: f64| {
                (polynomial::slope(work, x) - polynomial::slope(inertia, x) * speed * speed / 2.0)
                    / (total(x) * speed)
            };
            // Where the inertia jumps, the energy stays.
            speed *= (inertia_before / total(0.0)).sqrt();
            speeds.push(speed);
            let steps = (width / 1e-3).ceil().max(1.0);
            let h = width / steps;
            for x in (0..steps as usize).map(|step| step as f64 * h) {
                let k1 = rate(x, speed);
                let k2 = rate(x + h / 2.0, speed + h / 2.0 * k1);
                let k3 = rate(x + h / 2.0, speed + h / 2.0 * k2);
                speed += h / 6.0 * (k1 + 2.0 * k2 + 2.0 * k3 + rate(x + h, speed + h * k3));
                speeds.push(speed);
            }
            inertia_before = total(*width);
        }
        extent(speeds)
    }
}
