//! Each throw as a beam on two bearings. Vectors are in the throw's axes: x outward, y in the sense of rotation.

use std::f64::consts::TAU;

use super::shape::Shape;
use crate::machines::balance::Balance;
use crate::machines::engine::Engine;
use crate::numeric::plane::{Vec2, direction, turned, xy};
use crate::numeric::{Extreme, spaced};

/// A force on a throw, at a distance from the middle of its pin toward the output.
type Load = (f64, Vec2);

/// What the shaft carries at one throw.
#[derive(Debug, Clone, Copy, Default)]
pub struct Inner {
    /// On the bearings before and after it.
    pub bearings: [Vec2; 2],
    /// A moment is given by the direction of the fibre that it stretches.
    pub pin_moment: Vec2,
    pub pin_torque: f64,
    /// In the webs before and after the pin: the moment, and the radial tension.
    pub webs: [(Vec2, f64); 2],
    /// At the fillets of the main journals.
    pub fillets: [Vec2; 2],
    /// In the main journal after it.
    pub torque: f64,
}

pub struct Model<'a> {
    engine: &'a Engine,
    shape: Shape,
    /// The throws from the free end to the output.
    pub order: Vec<usize>,
    /// 1 if the positions rise toward the output, and else −1.
    pub sense: f64,
    /// For each throw in that order, the loads that turn with it.
    steady: Vec<Vec<Load>>,
}

/// The least and the greatest value of the cycle.
#[derive(Debug, Clone, Copy)]
pub struct Range {
    pub low: Extreme,
    pub high: Extreme,
}

impl Range {
    pub const EMPTY: Self = Self {
        low: Extreme {
            angle: 0.0,
            value: f64::INFINITY,
        },
        high: Extreme {
            angle: 0.0,
            value: f64::NEG_INFINITY,
        },
    };

    pub fn include(&mut self, angle: f64, value: f64) {
        // Of two equal peaks, rounding must not choose.
        let noise = 1e-12 * value.abs();
        if value < self.low.value - noise {
            self.low = Extreme { angle, value };
        }
        if value > self.high.value + noise {
            self.high = Extreme { angle, value };
        }
    }

    pub fn width(self) -> f64 {
        self.high.value - self.low.value
    }
}

impl<'a> Model<'a> {
    pub fn new(engine: &'a Engine, shape: Shape, balance: Option<&Balance>) -> Self {
        let throws = &engine.throws;
        let sense = if throws[throws.len() - 1].position < throws[0].position {
            -1.0
        } else {
            1.0
        };
        let mut order: Vec<usize> = (0..throws.len()).collect();
        order.sort_by(|&a, &b| {
            (sense * throws[a].position).total_cmp(&(sense * throws[b].position))
        });
        let whirl = balance.map_or(0.0, |balance| balance.radius)
            * engine.cylinder.omega
            * engine.cylinder.omega;
        let own = |&index: &usize| {
            let weight = balance.map_or(0.0, |balance| balance.throw_weights[index]);
            let weights =
                [-1.0, 1.0].map(|side| (side * shape.web_offset(), xy(-weight * whirl, 0.0)));
            let rods = engine.stations_on(index).map(|station| {
                (
                    sense * station.offset,
                    xy(engine.cylinder.rotating * engine.whirl(), 0.0),
                )
            });
            [(0.0, xy(throws[index].mass * engine.whirl(), 0.0))]
                .into_iter()
                .chain(weights)
                .chain(rods)
                .collect()
        };
        let mut steady: Vec<Vec<Load>> = order.iter().map(own).collect();
        for weight in balance.iter().flat_map(|balance| &balance.end_weights) {
            let distance = |place: usize| sense * (weight.position - throws[order[place]].position);
            let nearest = (0..order.len())
                .min_by(|&a, &b| distance(a).abs().total_cmp(&distance(b).abs()))
                .unwrap_or(0);
            steady[nearest].push((
                distance(nearest),
                direction(throws[order[nearest]].angle - weight.angle) * (weight.mass * whirl),
            ));
        }
        Self {
            engine,
            shape,
            order,
            sense,
            steady,
        }
    }

    /// Every quarter of a degree, and both sides of each corner of the pressure.
    pub fn angles(&self) -> Vec<f64> {
        let period = self.engine.period;
        let mut angles: Vec<f64> = spaced(0.0, period, (period / TAU * 1440.0).round() as usize)
            .chain(self.engine.breaks().map(|angle| angle.rem_euclid(period)))
            .collect();
        angles.sort_by(f64::total_cmp);
        angles.dedup_by(|a, b| *a - *b < 1e-10);
        let pressure = &self.engine.cylinder.overpressure;
        let jumps = pressure.breaks(period).filter(|&angle| {
            (pressure.at(angle) - pressure.at(angle - 1e-9)).abs() > 1e-6 * pressure.scale()
        });
        angles.extend(jumps.flat_map(|angle| {
            self.engine
                .stations
                .iter()
                .map(move |station| (angle + station.fires - 1e-9).rem_euclid(period))
        }));
        angles
    }

    /// For each throw from the free end on.
    pub fn at(&self, angle: f64) -> Vec<Inner> {
        let (shape, span, mut torque, mut loads) = (self.shape, self.shape.span(), 0.0, Vec::new());
        let throw = |(&index, steady): (&usize, &Vec<Load>)| {
            loads.clone_from(steady);
            let before = torque;
            for station in self.engine.stations_on(index) {
                let (instant, offset) = (
                    self.engine.cylinder.at(angle - station.fires),
                    self.sense * station.offset,
                );
                loads.push((offset, xy(-instant.radial, instant.tangential)));
                torque += instant.tangential * shape.radius;
            }
            let first: Vec2 = loads
                .iter()
                .map(|(at, force)| force * (0.5 - at / span))
                .sum();
            let total: Vec2 = loads.iter().map(|(_, force)| force).sum();
            let left_of = |cut: f64| loads.iter().filter(move |(at, _)| *at < cut);
            let moment = |cut: f64| {
                first * (cut + span / 2.0)
                    - left_of(cut)
                        .map(|(at, force)| force * (cut - at))
                        .sum::<Vec2>()
            };
            // A web carries what is not hung on it or outside it.
            let shear = |cut: f64| first - left_of(cut).map(|(_, force)| force).sum::<Vec2>();
            let (web, face) = (shape.web_offset(), shape.pin.length / 2.0);
            Inner {
                bearings: [first, total - first],
                pin_moment: moment(0.0),
                pin_torque: before + shear(-face * (1.0 - 1e-9)).y * shape.radius,
                webs: [
                    (moment(-web), shear(-face * (1.0 - 1e-9)).x),
                    (moment(web), -shear(face * (1.0 - 1e-9)).x),
                ],
                fillets: [-1.0, 1.0].map(|side| moment(side * (face + shape.thickness))),
                torque,
            }
        };
        self.order.iter().zip(&self.steady).map(throw).collect()
    }

    /// The load on a main bearing from the throws beside it, in the axes of a throw at angle 0.
    pub fn bearing(&self, inners: &[Inner], index: usize) -> Vec2 {
        let share = |place: Option<usize>, side: usize| {
            Some(turned(
                inners.get(place?)?.bearings[side],
                direction(-self.engine.throws[self.order[place?]].angle),
            ))
        };
        share(index.checked_sub(1), 1).unwrap_or_default()
            + share(Some(index), 0).unwrap_or_default()
    }
}
