//! Wittenbauer's method: the work and the inertia over one cycle, and what follows for the speed.

use libm::pow;

use crate::numeric::roots::{Sample, root, root_between};
use crate::numeric::{Curve, Formula, denoised, extent, formula, polynomial};

pub const SPEED_MAX: Formula<2> = formula!(|omega, delta| omega * (1.0 + delta / 2.0));
pub const SPEED_MIN: Formula<2> = formula!(|omega, delta| omega * (1.0 - delta / 2.0));
pub const INTERCEPT: Formula<3> =
    formula!(|work, omega, inertia| work - pow(omega, 2.0) / 2.0 * inertia);
pub const REQUIRED_INERTIA: Formula<4> =
    formula!(|upper, lower, omega, delta| (upper - lower) / (pow(omega, 2.0) * delta));

/// At this fluctuation the lowest speed is 0.
pub const STOPPING_FLUCTUATION: f64 = 2.0;

/// In radians, about 1.5°. No interval is wider, so that none holds two peaks that matter.
const WIDEST_INTERVAL: f64 = 0.027;

/// Room for the intervals of one turn, or of two if the curves are plain.
const USUAL_INTERVALS: usize = 512;

/// The torque less its mean is [`denoised`] against this share of the mean, so that a constant
/// torque does no work at all.
const TORQUE_NOISE_SCALE: f64 = 1e-3;

/// In the search for a fluctuation, the energy that cannot be stored is [`denoised`] against this
/// share of the energy that must be. The search ends where that gives 0.
const ENERGY_NOISE_SCALE: f64 = 1e-4;

/// The longest step of the angle in the integration of the motion. The speed's extremes are read at
/// the steps, so it is far shorter than the integration itself needs.
const LONGEST_STEP: f64 = 1e-3;

/// A point of Wittenbauer's loop, or its slope by the angle.
#[derive(Clone, Copy)]
pub struct LoopPoint {
    /// Of the torque less its mean, from 0°.
    pub work: f64,
    /// The machine's own.
    pub inertia: f64,
}

/// One of the two lines that enclose the loop.
#[derive(Clone, Copy)]
pub enum Tangent {
    /// Its slope belongs to the highest speed.
    Upper,
    /// Its slope belongs to the lowest speed.
    Lower,
}

impl Tangent {
    pub const BOTH: [Self; 2] = [Self::Upper, Self::Lower];

    /// The speed that its slope belongs to.
    pub fn speed(self, mean_speed: f64, fluctuation: f64) -> f64 {
        match self {
            Self::Upper => SPEED_MAX.of([mean_speed, fluctuation]),
            Self::Lower => SPEED_MIN.of([mean_speed, fluctuation]),
        }
    }

    fn sign(self) -> f64 {
        match self {
            Self::Upper => 1.0,
            Self::Lower => -1.0,
        }
    }
}

/// Where a tangent touches the loop.
pub struct Touch {
    pub angle: f64,
    /// Where the inertia jumps at that angle, this lies on the side of the jump that is touched.
    pub point: LoopPoint,
    /// Where the tangent cuts the energy axis.
    pub intercept: f64,
}

/// A stretch over which both the work and the inertia are polynomials of the offset from its start.
struct Interval {
    start: f64,
    width: f64,
    work: [f64; 5],
    inertia: [f64; 4],
    /// Kept because each search for a tangent needs it.
    end: LoopPoint,
    end_slope: LoopPoint,
}

impl Interval {
    fn new(start: f64, width: f64, work: [f64; 5], inertia: [f64; 4]) -> Self {
        Self {
            start,
            width,
            work,
            inertia,
            end: LoopPoint {
                work: polynomial::value(&work, width),
                inertia: polynomial::value(&inertia, width),
            },
            end_slope: LoopPoint {
                work: polynomial::slope(&work, width),
                inertia: polynomial::slope(&inertia, width),
            },
        }
    }

    /// The coefficients of one power of the offset. The power 0 gives the point at its start, and
    /// the power 1 the slope there.
    fn term(&self, power: usize) -> LoopPoint {
        LoopPoint {
            work: self.work[power],
            inertia: self.inertia.get(power).copied().unwrap_or(0.0),
        }
    }

    fn at(&self, offset: f64) -> LoopPoint {
        LoopPoint {
            work: polynomial::value(&self.work, offset),
            inertia: polynomial::value(&self.inertia, offset),
        }
    }

    fn total_inertia(&self, offset: f64, added_inertia: f64) -> f64 {
        polynomial::value(&self.inertia, offset) + added_inertia
    }

    /// The speed one step further on, by Runge and Kutta's method.
    fn speed_after_step(&self, offset: f64, step: f64, speed: f64, added_inertia: f64) -> f64 {
        let speed_slope = |offset: f64, speed: f64| {
            let torque = polynomial::slope(&self.work, offset);
            let inertia_torque = polynomial::slope(&self.inertia, offset) * speed * speed / 2.0;
            (torque - inertia_torque) / (self.total_inertia(offset, added_inertia) * speed)
        };

        let k1 = speed_slope(offset, speed);
        let k2 = speed_slope(offset + step / 2.0, speed + step / 2.0 * k1);
        let k3 = speed_slope(offset + step / 2.0, speed + step / 2.0 * k2);
        let k4 = speed_slope(offset + step, speed + step * k3);
        speed + step / 6.0 * (k1 + 2.0 * k2 + 2.0 * k3 + k4)
    }
}

pub struct Cycle {
    intervals: Vec<Interval>,
    pub period: f64,
    pub mean_torque: f64,
}

impl Cycle {
    /// `period` is common to both curves.
    pub fn new(torque: &Curve, inertia: &Curve, period: f64) -> Self {
        let mean_torque = torque.mean();
        let mut intervals = Vec::with_capacity(USUAL_INTERVALS);
        let mut work_done = 0.0;
        for (torque, inertia) in Curve::merged(torque, inertia, period, WIDEST_INTERVAL) {
            // A constant drive or load balances the mean, so only the excess does work.
            let mut excess = torque.cubic;
            excess[0] = denoised(excess[0] - mean_torque, TORQUE_NOISE_SCALE * mean_torque);
            let work = polynomial::integral(excess, work_done);

            let interval = Interval::new(torque.start, torque.width, work, inertia.cubic);
            work_done = interval.end.work;
            intervals.push(interval);
        }

        Self {
            intervals,
            period,
            mean_torque,
        }
    }

    /// The point of the loop at an angle within the period.
    pub fn at(&self, angle: f64) -> LoopPoint {
        let started = self
            .intervals
            .partition_point(|interval| interval.start <= angle);
        let interval = &self.intervals[started.saturating_sub(1)];
        interval.at(angle - interval.start)
    }

    /// The tangent for a speed touches the loop where A − ½ω²J is largest or smallest.
    pub fn touch(&self, tangent: Tangent, speed: f64) -> Touch {
        // The sign makes the search for either tangent one for a highest point.
        let sign = tangent.sign();
        let slope = speed * speed / 2.0;
        let height = |point: LoopPoint| sign * (point.work - slope * point.inertia);

        let mut highest = f64::NEG_INFINITY;
        let mut best_place = (&self.intervals[0], 0.0);
        for interval in &self.intervals {
            let mut consider = |offset: f64, value: f64| {
                if value > highest {
                    highest = value;
                    best_place = (interval, offset);
                }
            };
            consider(0.0, height(interval.term(0)));
            consider(interval.width, height(interval.end));

            // If it rises at the start and falls at the end, it has a peak between them.
            let start_slope = height(interval.term(1));
            if start_slope > 0.0 && height(interval.end_slope) < 0.0 {
                let terms: [f64; 5] = std::array::from_fn(|power| height(interval.term(power)));
                let slope_at = |offset| denoised(polynomial::slope(&terms, offset), start_slope);
                let offset = root(slope_at, 0.0, interval.width);
                consider(offset, polynomial::value(&terms, offset));
            }
        }

        let (interval, offset) = best_place;
        Touch {
            angle: interval.start + offset,
            point: interval.at(offset),
            intercept: sign * highest,
        }
    }

    /// The intercepts of the upper and of the lower tangent.
    fn intercepts(&self, mean_speed: f64, fluctuation: f64) -> [f64; 2] {
        Tangent::BOTH.map(|tangent| {
            let speed = tangent.speed(mean_speed, fluctuation);
            self.touch(tangent, speed).intercept
        })
    }

    /// The range of the work, which lies between the two level tangents.
    pub fn energy_swing(&self) -> f64 {
        self.touch(Tangent::Upper, 0.0).intercept - self.touch(Tangent::Lower, 0.0).intercept
    }

    /// The constant inertia to add. It is 0 if the machine's own is more than enough.
    pub fn required_inertia(&self, mean_speed: f64, fluctuation: f64) -> f64 {
        let [upper, lower] = self.intercepts(mean_speed, fluctuation);
        REQUIRED_INERTIA
            .of([upper, lower, mean_speed, fluctuation])
            .max(0.0)
    }

    /// The fluctuation with an added inertia, unless the machine comes to a stop.
    pub fn fluctuation(&self, mean_speed: f64, added_inertia: f64) -> Option<f64> {
        // The energy that the added inertia cannot store within a fluctuation.
        let shortfall = |fluctuation: f64| {
            let [upper, lower] = self.intercepts(mean_speed, fluctuation);
            let needed = upper - lower;
            let stored = added_inertia * mean_speed * mean_speed * fluctuation;
            denoised(needed - stored, ENERGY_NOISE_SCALE * needed)
        };
        let sample = |x| Sample { x, y: shortfall(x) };

        let steady = sample(0.0);
        if steady.y <= 0.0 {
            return Some(0.0);
        }
        let stopping = sample(STOPPING_FLUCTUATION);
        (stopping.y < 0.0).then(|| root_between(shortfall, stopping, steady))
    }

    /// The speed at each angle, from the kinetic energy.
    pub fn speed_by_angle(
        &self,
        mean_speed: f64,
        fluctuation: f64,
        added_inertia: f64,
    ) -> impl Fn(f64) -> f64 {
        // The kinetic energy at 0° is that at the highest speed, less the work done up to there.
        let highest = SPEED_MAX.of([mean_speed, fluctuation]);
        let intercept = self.touch(Tangent::Upper, highest).intercept;
        let starting_energy = added_inertia * highest * highest / 2.0 - intercept;

        move |angle| {
            let point = self.at(angle);
            let total_inertia = point.inertia + added_inertia;
            if fluctuation == 0.0 || total_inertia <= 0.0 {
                return mean_speed;
            }
            let energy = (starting_energy + point.work).max(0.0);
            (2.0 * energy / total_inertia).sqrt()
        }
    }

    /// The lowest and the highest speed in one cycle of J·φ″ + ½J′·φ′² = M, by integration.
    pub fn simulate(&self, starting_speed: f64, added_inertia: f64) -> (f64, f64) {
        let mut speed = starting_speed;
        let mut speeds = vec![speed];
        let mut inertia_before = self.intervals[0].inertia[0] + added_inertia;
        for interval in &self.intervals {
            // Where the inertia jumps, the energy stays.
            speed *= (inertia_before / interval.total_inertia(0.0, added_inertia)).sqrt();
            speeds.push(speed);

            let step_count = (interval.width / LONGEST_STEP).ceil().max(1.0);
            let step = interval.width / step_count;
            for index in 0..step_count as usize {
                speed = interval.speed_after_step(index as f64 * step, step, speed, added_inertia);
                speeds.push(speed);
            }
            inertia_before = interval.total_inertia(interval.width, added_inertia);
        }
        extent(speeds)
    }
}
