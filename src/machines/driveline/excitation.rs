//! The harmonic torques on a driveline, by orders of its reference speed.

use std::f64::consts::TAU;

use super::system::Phasor;
use crate::numeric::{Harmonic, common_multiple};

/// Excitations that take more turns than this to repeat together count as unrelated.
const TURNS: f64 = 12.0;

/// One order, with a reduced torque for each disc.
pub struct Order {
    pub order: f64,
    /// How many of its cycles fit into its family's period.
    pub cycles: usize,
    pub steady: Vec<Phasor>,
    /// The part that goes with the square of the speed, for a speed of 1.
    pub inertial: Vec<Phasor>,
}

/// Orders that repeat together, so that their phases count.
pub struct Family {
    period: f64,
    pub orders: Vec<Order>,
}

pub struct Excitation {
    discs: usize,
    pub families: Vec<Family>,
}

impl Order {
    pub fn torques(&self, speed: f64) -> Vec<Phasor> {
        self.steady
            .iter()
            .zip(&self.inertial)
            .map(|(steady, inertial)| steady + inertial * (speed * speed))
            .collect()
    }
}

impl Excitation {
    pub fn new(discs: usize) -> Self {
        Self {
            discs,
            families: Vec::new(),
        }
    }

    /// Adds the harmonics of a torque with this period, on a disc with this speed ratio.
    pub fn add(
        &mut self,
        disc: usize,
        ratio: f64,
        period: f64,
        harmonics: impl IntoIterator<Item = Harmonic>,
        is_inertial: bool,
    ) {
        let period = period / ratio.abs();
        let shared = |family: &Family| {
            common_multiple(family.period, period).filter(|&common| {
                common <= (TURNS * TAU).max(period).max(family.period) * (1.0 + 1e-9)
            })
        };
        let index = self
            .families
            .iter()
            .position(|family| shared(family).is_some())
            .unwrap_or_else(|| {
                self.families.push(Family {
                    period,
                    orders: Vec::new(),
                });
                self.families.len() - 1
            });
        let family = &mut self.families[index];
        family.period = shared(family).unwrap_or(period);
        for Harmonic { order, phasor } in harmonics
            .into_iter()
            .filter(|harmonic| harmonic.amplitude() > 0.0)
        {
            let (order, zeros) = (order * ratio.abs(), vec![Phasor::default(); self.discs]);
            let place = family
                .orders
                .partition_point(|other| other.order < order * (1.0 - 1e-9));
            if family
                .orders
                .get(place)
                .is_none_or(|other| other.order > order * (1.0 + 1e-9))
            {
                family.orders.insert(
                    place,
                    Order {
                        order,
                        cycles: 0,
                        steady: zeros.clone(),
                        inertial: zeros,
                    },
                );
            }
            let (own, scale) = (
                &mut family.orders[place],
                ratio.abs() * if is_inertial { ratio * ratio } else { 1.0 },
            );
            (if is_inertial {
                &mut own.inertial
            } else {
                &mut own.steady
            })[disc] += phasor * scale;
        }
        family
            .orders
            .iter_mut()
            .for_each(|order| order.cycles = (order.order * family.period / TAU).round() as usize);
    }

    pub fn orders(&self) -> impl Iterator<Item = &Order> + Clone {
        self.families.iter().flat_map(|family| &family.orders)
    }
}
