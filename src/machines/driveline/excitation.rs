//! The harmonic torques on a driveline, by orders of its reference speed.

use std::f64::consts::TAU;

use super::system::Phasor;
use crate::numeric::{Harmonic, common_multiple};

/// Excitations that take more turns than this to repeat together count as unrelated.
const MOST_TURNS: f64 = 12.0;

/// The share by which orders, speeds or periods that are the same may differ through rounding.
pub const ROUNDING: f64 = 1e-9;

/// How a torque depends on the speed.
#[derive(Debug, Clone, Copy)]
pub enum Growth {
    /// Not at all, as that of the gas.
    Steady,
    /// With the square of the speed. Its harmonics are those at a speed of 1.
    Inertial,
}

/// Where a periodic torque acts, and how.
#[derive(Debug, Clone, Copy)]
pub struct Source {
    pub disc: usize,
    /// The disc's speed over the reference speed. It is positive.
    pub ratio: f64,
    /// In the disc's own angle.
    pub period: f64,
    pub growth: Growth,
}

/// One order, with a reduced torque for each disc.
pub struct Order {
    /// Its cycles in one turn at the reference speed.
    pub per_turn: f64,
    /// Its cycles in the period of its family.
    pub per_period: usize,
    pub steady: Vec<Phasor>,
    /// The part that goes with the square of the speed, for a speed of 1.
    pub inertial: Vec<Phasor>,
}

impl Order {
    pub fn torques(&self, speed: f64) -> Vec<Phasor> {
        at_speed(&self.steady, &self.inertial, speed).collect()
    }
}

/// For each entry, its steady part plus its inertial part times the square of the speed.
pub fn at_speed(
    steady: &[Phasor],
    inertial: &[Phasor],
    speed: f64,
) -> impl Iterator<Item = Phasor> {
    let parts = steady.iter().zip(inertial);
    parts.map(move |(steady, inertial)| steady + inertial * (speed * speed))
}

/// Orders that repeat together, so that their phases count. The orders 0.5, 1, 1.5, … of a
/// four-stroke engine are one family. Those of a pump geared to it at 1.137 are another.
pub struct Family {
    period: f64,
    /// Rising.
    pub orders: Vec<Order>,
}

impl Family {
    /// The period that it would have with a torque of this period, unless the two are unrelated.
    fn period_with(&self, period: f64) -> Option<f64> {
        let longest = (MOST_TURNS * TAU).max(period).max(self.period);
        common_multiple(self.period, period).filter(|&common| common <= longest * (1.0 + ROUNDING))
    }

    /// The order with these cycles per turn. If there is none yet, one without torques is inserted.
    fn order_mut(&mut self, per_turn: f64, disc_count: usize) -> &mut Order {
        let is_lower = |order: &Order| order.per_turn < per_turn * (1.0 - ROUNDING);
        let is_higher = |order: &Order| order.per_turn > per_turn * (1.0 + ROUNDING);

        let place = self.orders.partition_point(is_lower);
        if self.orders.get(place).is_none_or(is_higher) {
            let order = Order {
                per_turn,
                per_period: 0,
                steady: vec![Phasor::default(); disc_count],
                inertial: vec![Phasor::default(); disc_count],
            };
            self.orders.insert(place, order);
        }
        &mut self.orders[place]
    }
}

pub struct Excitation {
    disc_count: usize,
    pub families: Vec<Family>,
}

impl Excitation {
    pub fn new(disc_count: usize) -> Self {
        Self {
            disc_count,
            families: Vec::new(),
        }
    }

    /// Adds the harmonics of a torque, whose orders count in turns of its own disc.
    pub fn add(&mut self, source: Source, harmonics: impl IntoIterator<Item = Harmonic>) {
        let Source { disc, ratio, .. } = source;
        let disc_count = self.disc_count;
        let family = self.family_for(source.period / ratio);

        // Reducing a torque to the reference speed takes one factor of the ratio. An inertial one
        // takes two more, since it goes with the square of the disc's own speed.
        for harmonic in harmonics {
            if harmonic.amplitude() > 0.0 {
                let order = family.order_mut(harmonic.order * ratio, disc_count);
                match source.growth {
                    Growth::Steady => order.steady[disc] += harmonic.phasor * ratio,
                    Growth::Inertial => {
                        order.inertial[disc] += harmonic.phasor * (ratio * ratio * ratio);
                    }
                }
            }
        }

        // The period may have grown.
        for order in &mut family.orders {
            order.per_period = (order.per_turn * family.period / TAU).round() as usize;
        }
    }

    /// The first family that repeats together with this period, or else a new one. Its own period
    /// becomes the common one.
    fn family_for(&mut self, period: f64) -> &mut Family {
        let is_related = |family: &Family| family.period_with(period).is_some();
        let related = self.families.iter().position(is_related);
        let index = related.unwrap_or(self.families.len());
        if related.is_none() {
            let orders = Vec::new();
            self.families.push(Family { period, orders });
        }

        let family = &mut self.families[index];
        family.period = family.period_with(period).unwrap_or(period);
        family
    }

    /// Family by family.
    pub fn orders(&self) -> impl Iterator<Item = &Order> {
        self.families.iter().flat_map(|family| &family.orders)
    }

    /// Absent if nothing is excited.
    pub fn highest_order(&self) -> Option<f64> {
        self.orders().map(|order| order.per_turn).reduce(f64::max)
    }
}
