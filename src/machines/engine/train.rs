//! A crank train: its layout, and the sums over its cylinders.

use std::f64::consts::PI;
use std::sync::{Arc, OnceLock};

use super::cylinder::{Cylinder, Instant, SECOND_ORDER};
use super::free::{Free, Shake};
use crate::numeric::{Curve, Formula, Sampler, extent, formula, turn};

pub const MEAN_PISTON_SPEED: Formula<2> = formula!(|stroke, omega| stroke * omega / PI);
pub const MEAN_PRESSURE: Formula<3> = formula!(|work, area, stroke| work / (area * stroke));
pub const INDICATED_POWER: Formula<4> =
    formula!(|count, work, omega, cycle| count * work * omega / cycle);

pub struct Throw {
    pub name: Arc<str>,
    /// By which it trails the first.
    pub angle: f64,
    /// Of its middle, along the shaft.
    pub position: f64,
    /// Unbalanced, and reduced to the crank radius.
    pub mass: f64,
}

/// Where a cylinder stands and when it fires.
pub struct Station {
    pub name: Arc<str>,
    /// The index of the throw that it drives.
    pub throw: usize,
    /// The angle of its axis.
    pub bank: f64,
    /// Along the shaft, from the middle of its throw.
    pub offset: f64,
    /// After the first cylinder to fire.
    pub firing_angle: f64,
}

impl Station {
    /// A shaft angle at which its piston is at top dead centre.
    pub fn tdc(&self, throws: &[Throw]) -> f64 {
        throws[self.throw].angle + self.bank
    }
}

/// The two parts of one cylinder's torque.
pub struct TorqueParts {
    pub gas: Curve,
    pub inertia: Curve,
}

pub struct Engine {
    pub cylinder: Cylinder,
    pub throws: Vec<Throw>,
    pub stations: Vec<Station>,
    /// The angle of one working cycle.
    pub period: f64,
    /// Whether the firing angles can be relied on. A four-stroke cylinder is at top dead centre
    /// twice in a cycle, and without `firing_order` or `fires` it could fire at either.
    pub is_timed: bool,
    pub(super) torque_parts: OnceLock<TorqueParts>,
}

impl Engine {
    /// The cylinders that drive the throw with this index.
    pub fn stations_on(&self, throw: usize) -> impl Iterator<Item = &Station> {
        self.stations
            .iter()
            .filter(move |station| station.throw == throw)
    }

    pub fn firing_angles(&self) -> impl Iterator<Item = f64> {
        self.stations.iter().map(|station| station.firing_angle)
    }

    /// The positions of the two outer throws, the lower first.
    pub fn outer_positions(&self) -> (f64, f64) {
        extent(self.throws.iter().map(|throw| throw.position))
    }

    /// The position about which moments are taken.
    pub fn middle(&self) -> f64 {
        let (low, high) = self.outer_positions();
        low.midpoint(high)
    }

    /// Where a cylinder stands along the shaft.
    pub fn position_of(&self, station: &Station) -> f64 {
        self.throws[station.throw].position + station.offset
    }

    /// The forces and moments that shake the frame, without any counterweights.
    pub fn free(&self) -> Free {
        let cylinder = &self.cylinder;
        let first_amplitude = cylinder.reciprocating_mass * cylinder.pin_acceleration();
        let second_amplitude = SECOND_ORDER.of([cylinder.second_order_share(), first_amplitude]);
        Free {
            first_order: self.reciprocating_shake(1.0, first_amplitude),
            second_order: self.reciprocating_shake(2.0, second_amplitude),
            rotating: self.rotating_shake(cylinder.rotating_mass),
        }
    }

    /// The sum of one order of the inertia forces, which has this amplitude in each cylinder.
    fn reciprocating_shake(&self, order: f64, amplitude: f64) -> Shake {
        let middle = self.middle();
        let shake = |station: &Station| {
            let phase = order * station.tdc(&self.throws);
            let arm = self.position_of(station) - middle;
            Shake::reciprocating(amplitude, station.bank, phase, arm)
        };
        self.stations.iter().map(shake).sum()
    }

    /// The centrifugal forces of the throws, and of a mass at each rod's big end.
    pub fn rotating_shake(&self, big_end_mass: f64) -> Shake {
        let middle = self.middle();
        let at_pin = |throw: &Throw, mass: f64, offset: f64| {
            let force = turn(-throw.angle) * (mass * self.cylinder.pin_acceleration());
            Shake::rotating(force, throw.position + offset - middle)
        };

        let throws = self
            .throws
            .iter()
            .map(|throw| at_pin(throw, throw.mass, 0.0));
        let big_ends = self
            .stations
            .iter()
            .map(|station| at_pin(&self.throws[station.throw], big_end_mass, station.offset));
        throws.chain(big_ends).sum()
    }

    /// A curve of the piston's motion, which is smooth whatever the pressure does.
    pub fn motion_curve(&self, value: impl Fn(Instant) -> f64) -> Curve {
        Sampler::fine(self.period).fit(0.0, |angle| value(self.cylinder.at(angle)))
    }

    /// A curve of a load in one cylinder, which has the corners of the pressure.
    pub fn load_curve(&self, value: impl Fn(Instant) -> f64) -> Curve {
        Sampler::new(self.period)
            .reading([&self.cylinder.overpressure])
            .fit(0.0, |angle| value(self.cylinder.at(angle)))
    }

    /// The angles at which a curve of one cylinder may jump or kink in any of the cylinders.
    pub fn breaks_of(&self, curve: &Curve) -> impl Iterator<Item = f64> {
        let delayed = |delay: f64| curve.breaks(self.period).map(move |angle| angle + delay);
        self.firing_angles().flat_map(delayed)
    }

    /// The sum of one cylinder's curve over all cylinders, each delayed by its firing angle.
    pub fn summed(&self, curve: &Curve) -> Curve {
        let sum_at = |angle: f64| {
            self.firing_angles()
                .map(|delay| curve.at(angle - delay))
                .sum()
        };
        Sampler::new(self.period)
            .breaks(self.breaks_of(curve))
            .fit(curve.scale(), sum_at)
    }

    pub fn cylinder_torque(&self) -> Curve {
        self.load_curve(|instant| instant.tangential_force * self.cylinder.crank_radius)
    }

    pub fn torque_parts(&self) -> &TorqueParts {
        let inertia_torque = |angle: f64| {
            let instant = self.cylinder.at(angle);
            instant.inertia_force * instant.lever
        };
        self.torque_parts.get_or_init(|| TorqueParts {
            gas: self.load_curve(|instant| instant.gas_force * instant.lever),
            inertia: Sampler::new(self.period).fit(0.0, inertia_torque),
        })
    }

    /// The inertia of the throws, rods and pistons, reduced to the crank.
    pub fn reduced_inertia(&self) -> Curve {
        let cylinder = &self.cylinder;
        let mass_of_throws: f64 = self.throws.iter().map(|throw| throw.mass).sum();
        let of_throws = mass_of_throws * cylinder.crank_radius * cylinder.crank_radius;

        let of_cylinders = |angle: f64| {
            let instants = self.firing_angles().map(|delay| cylinder.at(angle - delay));
            instants
                .map(|instant| cylinder.reduced_inertia(instant))
                .sum::<f64>()
        };
        Sampler::new(self.period)
            .fit(0.0, |angle| of_throws + of_cylinders(angle))
            .never_negative()
    }

    pub fn displacement(&self) -> f64 {
        let swept_volume = self.cylinder.stroke() * self.cylinder.piston_area;
        self.stations.len() as f64 * swept_volume
    }

    pub fn mean_piston_speed(&self) -> f64 {
        MEAN_PISTON_SPEED.of([self.cylinder.stroke(), self.cylinder.speed])
    }

    /// Of the gas in one cylinder, in one cycle.
    pub fn indicated_work(&self) -> f64 {
        self.torque_parts().gas.mean() * self.period
    }

    pub fn mean_effective_pressure(&self) -> f64 {
        let cylinder = &self.cylinder;
        MEAN_PRESSURE.of([
            self.indicated_work(),
            cylinder.piston_area,
            cylinder.stroke(),
        ])
    }

    pub fn indicated_power(&self) -> f64 {
        let count = self.stations.len() as f64;
        INDICATED_POWER.of([
            count,
            self.indicated_work(),
            self.cylinder.speed,
            self.period,
        ])
    }
}
