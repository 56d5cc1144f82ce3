//! From an `engine` block to its layout and its outputs.

use std::f64::consts::{PI, TAU};
use std::sync::OnceLock;

use super::cylinder::{Cylinder, Instant, PISTON_AREA, RECIPROCATING_MASS, ROTATING_MASS};
use super::firing::{self, within};
use super::free::{Free, Shake};
use crate::diagnostic::{Diagnostic, Failure, Fallible, gather, quoted};
use crate::eval::schema::Field;
use crate::eval::{Block, Context, Omission, Provenance, Reading, Solved};
use crate::machines::below;
use crate::numeric::{Curve, Formula, Sampler, extent, formula, turn};
use crate::report::Section;
use crate::units::measure::{ANGLE, LENGTH};

pub const MEAN_PISTON_SPEED: Formula<2> = formula!(|stroke, omega| stroke * omega / PI);
pub const INDICATED_POWER: Formula<4> =
    formula!(|count, work, omega, cycle| count * work * omega / cycle);

pub struct Throw {
    pub angle: f64,
    pub position: f64,
    pub mass: f64,
}

/// Where a cylinder stands and when it fires.
pub struct Station {
    pub throw: usize,
    pub bank: f64,
    pub offset: f64,
    pub fires: f64,
}

pub struct Engine {
    pub cylinder: Cylinder,
    pub throws: Vec<Throw>,
    pub stations: Vec<Station>,
    pub period: f64,
    /// Whether it is known in which turn of the cycle each cylinder fires.
    pub is_timed: bool,
    /// The torque of the gas and of the inertia, for one cylinder.
    parts: OnceLock<[Curve; 2]>,
}

/// The field with which a block names its engine.
pub const fn field() -> Field {
    Field::reference("engine", &["engine"], "Engine")
}

pub fn period(block: &Block) -> f64 {
    if block.number("strokes") == 2.0 {
        TAU
    } else {
        2.0 * TAU
    }
}

pub fn check(block: &Block) -> Fallible<()> {
    if ![2.0, 4.0].contains(&block.number("strokes")) {
        Err(block
            .error(
                "strokes",
                format!("a cycle has 4 or 2 strokes, not {}", block.shown("strokes")),
            )
            .hint("write `strokes = 2` for a compressor"))?;
    }
    if block.number("rod_length") <= 0.505 * block.number("stroke") {
        let message = format!(
            "the rod must be longer than the crank radius of {}",
            LENGTH.of(block.number("stroke") / 2.0)
        );
        Err(block
            .error("rod_length", message)
            .hint("`rod_length` runs from centre to centre, and is mostly 1.5 to 2 strokes"))?;
    }
    if block.number("rod_mass") > 0.0 {
        block.need("rod_center", "to split the rod's mass")?;
    }
    below(
        block.input("rod_center"),
        block.number("rod_length") * (1.0 + 1e-9),
        "the rod's length",
    )?;
    let pressure = block.curve("pressure");
    if pressure.as_constant().is_none() && (pressure.period() / period(block) - 1.0).abs() > 1e-9 {
        let message = format!(
            "the pressure repeats after {}, but the cycle takes {}",
            ANGLE.of(pressure.period()),
            ANGLE.of(period(block))
        );
        Err(block
            .error("pressure", message)
            .hint("give the curve the cycle's `period`, or change `strokes`"))?;
    }
    Ok(())
}

pub fn solve(block: &Block, context: &mut Context) -> Fallible<Box<dyn Solved>> {
    let throw = |part: &Block| Throw {
        angle: part.number("angle"),
        position: part.number("position"),
        mass: part.number("rotating_mass"),
    };
    let station = |part: &Block| {
        let throw = block
            .part_in(part, "throw")?
            .ok_or_else(Failure::upstream)?
            .index;
        Ok(Station {
            throw,
            bank: part.number("bank"),
            offset: part.number("offset"),
            fires: 0.0,
        })
    };
    let (rod, center, rod_mass) = (
        block.number("rod_length"),
        block.optional("rod_center").unwrap_or(0.0),
        block.number("rod_mass"),
    );
    let cylinder = Cylinder {
        radius: block.number("stroke") / 2.0,
        rod,
        area: PISTON_AREA.of([block.number("bore")]),
        reciprocating: RECIPROCATING_MASS.of([block.number("piston_mass"), rod_mass, center, rod]),
        rotating: ROTATING_MASS.of([rod_mass, center, rod]),
        omega: block.number("speed"),
        overpressure: block.curve("pressure").affine(
            1.0,
            if block.has("pressure") {
                -block.number("crankcase_pressure")
            } else {
                0.0
            },
        ),
        tdc: block.number("firing_tdc").rem_euclid(period(block)),
    };
    let (throws, stations) = (
        block.all("throw").map(throw).collect(),
        gather(block.all("cylinder").map(station))?,
    );
    let mut engine = Engine {
        cylinder,
        throws,
        stations,
        period: period(block),
        is_timed: true,
        parts: OnceLock::new(),
    };
    if engine.stations.is_empty() {
        Err(
            Diagnostic::error(block.span, format!("`{}` has no cylinder", block.name))
                .hint("add `throw a {}` and `cylinder c1 { throw = a }`"),
        )?;
    }
    engine.time(block)?;
    context.warnings.extend(super::assumptions::warnings(block));
    Ok(Box::new(engine))
}

impl Engine {
    /// The shaft angle at which a cylinder is at top dead centre.
    fn tdc(&self, station: &Station) -> f64 {
        self.throws[station.throw].angle + station.bank
    }

    fn time(&mut self, block: &Block) -> Fallible<()> {
        let (parts, order): (Vec<&Block>, _) = (
            block.all("cylinder").collect(),
            block.parts_in(block, "firing_order")?,
        );
        let count = |part: &Block| order.iter().filter(|listed| listed.id == part.id).count();
        if let Some(part) = parts
            .iter()
            .find(|part| count(part) != 1)
            .filter(|_| block.has("firing_order"))
        {
            let fault = if count(part) == 0 {
                "is missing from"
            } else {
                "stands more than once in"
            };
            Err(block
                .error(
                    "firing_order",
                    format!("`{}` {fault} the firing order", part.name),
                )
                .hint("list every cylinder once"))?;
        }
        let stated = |part: &Block| {
            part.optional("fires")
                .map(|angle| within(angle, self.period))
        };
        let first = order
            .first()
            .or(parts.iter().find(|part| stated(part) == Some(0.0)))
            .or(parts.iter().find(|part| !part.has("fires")))
            .unwrap_or(&parts[0]);
        let tdc = |part: &Block| {
            within(
                self.tdc(&self.stations[part.index]) - self.tdc(&self.stations[first.index]),
                TAU,
            )
        };
        for (part, fires) in parts.iter().filter_map(|part| Some((part, stated(part)?))) {
            if !firing::is_at_tdc(fires, tdc(part)) || (part.id == first.id && fires != 0.0) {
                let message = format!(
                    "`{}` cannot fire {} after `{}`",
                    part.name,
                    ANGLE.of(fires),
                    first.name
                );
                let hint = if part.id == first.id {
                    "the first cylinder fires at 0°".into()
                } else {
                    format!(
                        "it reaches top dead centre at {}, and every 360° from there",
                        ANGLE.of(tdc(part))
                    )
                };
                Err(part.error("fires", message).hint(hint))?;
            }
        }
        let mut angles: Vec<f64> = parts
            .iter()
            .map(|part| stated(part).unwrap_or(tdc(part)))
            .collect();
        if order.is_empty() {
            let is_known = |part: &&Block| part.has("fires") || part.id == first.id;
            self.is_timed = self.period == TAU
                || self.cylinder.overpressure.as_constant().is_some()
                || parts.iter().all(is_known);
        } else {
            let found = firing::most_even(
                &order.iter().map(|part| (tdc(part), stated(part))).collect::<Vec<_>>(),
                self.period,
            )
            .map_err(|place| {
                let message = format!(
                    "this crankshaft cannot give the firing order: no top dead centre is left for `{}` after {}",
                    order[place].name,
                    quoted(order[..place].iter().map(|part| &part.name), "and")
                );
                let tdcs: Vec<String> =
                    parts.iter().take(24).map(|part| format!("{} {}", part.name, ANGLE.of(tdc(part)))).collect();
                block.error("firing_order", message).hint(format!(
                    "the top dead centres are at: {}\nfor cylinders that fire together, give each its `fires`",
                    tdcs.join(", ")
                ))
            })?;
            order
                .iter()
                .zip(found)
                .for_each(|(part, angle)| angles[part.index] = angle);
        }
        self.stations
            .iter_mut()
            .zip(angles)
            .for_each(|(station, angle)| station.fires = angle);
        Ok(())
    }

    /// The engine that a block names, if its firing is known.
    pub fn timed<'a>(user: &'a Block, field: &str) -> Fallible<&'a Self> {
        let engine: &Self = user.solution(field).ok_or_else(Failure::upstream)?;
        let hint = "add `firing_order = [ … ]` to the engine";
        if engine.is_timed {
            Ok(engine)
        } else {
            Err(user
                .error(
                    field,
                    format!("`{}` needs the engine's firing order", user.name),
                )
                .hint(hint)
                .into())
        }
    }

    /// The position about which moments are taken.
    pub fn middle(&self) -> f64 {
        let (low, high) = extent(self.throws.iter().map(|throw| throw.position));
        low.midpoint(high)
    }

    pub fn stations_on(&self, throw: usize) -> impl Iterator<Item = &Station> + Clone {
        self.stations
            .iter()
            .filter(move |station| station.throw == throw)
    }

    /// The centrifugal force of a kilogram at the pin.
    pub fn whirl(&self) -> f64 {
        self.cylinder.radius * self.cylinder.omega * self.cylinder.omega
    }

    /// The force of the throws, and of a mass at each rod's big end.
    pub fn rotating(&self, big_end: f64) -> Shake {
        let middle = self.middle();
        let force = |throw: &Throw, mass: f64, offset: f64| {
            Shake::rotating(
                turn(-throw.angle) * (mass * self.whirl()),
                throw.position + offset - middle,
            )
        };
        let rods = self
            .stations
            .iter()
            .map(|station| force(&self.throws[station.throw], big_end, station.offset));
        self.throws
            .iter()
            .map(|throw| force(throw, throw.mass, 0.0))
            .chain(rods)
            .sum()
    }

    pub fn free(&self) -> Free {
        let (middle, first) = (self.middle(), self.cylinder.reciprocating * self.whirl());
        let order = |order: f64, amplitude: f64| {
            let arm =
                |station: &Station| self.throws[station.throw].position + station.offset - middle;
            self.stations
                .iter()
                .map(|station| {
                    Shake::reciprocating(
                        amplitude,
                        station.bank,
                        order * self.tdc(station),
                        arm(station),
                    )
                })
                .sum()
        };
        Free {
            first: order(1.0, first),
            second: order(2.0, first * self.cylinder.second_order()),
            rotating: self.rotating(self.cylinder.rotating),
        }
    }

    /// The angles at which a load of any cylinder may jump or kink.
    pub fn breaks(&self) -> impl Iterator<Item = f64> {
        self.stations.iter().flat_map(|station| {
            self.cylinder
                .overpressure
                .breaks(self.period)
                .map(move |angle| angle + station.fires)
        })
    }

    pub fn of_cylinder(&self, f: impl Fn(Instant) -> f64) -> Curve {
        Sampler::new(self.period)
            .reading([&self.cylinder.overpressure])
            .fit(0.0, |angle| f(self.cylinder.at(angle)))
    }

    fn of_motion(&self, order: usize) -> Curve {
        Sampler::fine(self.period).fit(0.0, |angle| {
            self.cylinder.at(angle).travel[order] * libm::pow(self.cylinder.omega, order as f64)
        })
    }

    /// The sum of one cylinder's curve over all cylinders.
    pub fn of_engine(&self, one: &Curve) -> Curve {
        let breaks = self.stations.iter().flat_map(|station| {
            one.breaks(self.period)
                .map(move |angle| angle + station.fires)
        });
        Sampler::new(self.period)
            .breaks(breaks)
            .fit(one.scale(), |angle| {
                self.stations
                    .iter()
                    .map(|station| one.at(angle - station.fires))
                    .sum()
            })
    }

    /// One cylinder's torque from the gas, and from inertia.
    pub fn torque_parts(&self) -> &[Curve; 2] {
        self.parts.get_or_init(|| {
            let inertia = Sampler::new(self.period).fit(0.0, |angle| {
                self.cylinder.at(angle).inertia * self.cylinder.at(angle).travel[1]
            });
            [
                self.of_cylinder(|instant| instant.gas * instant.travel[1]),
                inertia,
            ]
        })
    }

    pub fn cylinder_torque(&self) -> Curve {
        self.of_cylinder(|instant| instant.tangential * self.cylinder.radius)
    }

    /// Of one cylinder in one cycle.
    pub fn work(&self) -> f64 {
        self.torque_parts()[0].mean() * self.period
    }

    fn reduced_inertia(&self) -> Curve {
        let throws = self.throws.iter().map(|throw| throw.mass).sum::<f64>()
            * self.cylinder.radius
            * self.cylinder.radius;
        let moving = |angle: f64| {
            self.stations
                .iter()
                .map(|station| {
                    self.cylinder
                        .inertia(self.cylinder.at(angle - station.fires))
                })
                .sum::<f64>()
        };
        Sampler::new(self.period)
            .fit(0.0, |angle| throws + moving(angle))
            .never_negative()
    }
}

impl Solved for Engine {
    fn output(&self, block: &Block, _: &Block, name: &str) -> Option<Reading> {
        let (cylinder, count) = (&self.cylinder, self.stations.len() as f64);
        let (swept, curve) = (
            2.0 * cylinder.radius * cylinder.area,
            |f: fn(Instant) -> f64| Reading::Curve(self.of_cylinder(f)),
        );
        Some(match name {
            "piston_travel" => Reading::Curve(self.of_motion(0).never_negative()),
            "piston_velocity" => Reading::Curve(self.of_motion(1)),
            "piston_acceleration" => Reading::Curve(self.of_motion(2)),
            "gas_force" => Reading::Curve(cylinder.overpressure.affine(cylinder.area, 0.0)),
            "rod_force" => curve(|instant| instant.rod),
            "side_force" => curve(|instant| instant.side),
            "tangential_force" => curve(|instant| instant.tangential),
            "radial_force" => curve(|instant| instant.radial),
            "cylinder_torque" => Reading::Curve(self.cylinder_torque()),
            "torque" | "gas_torque" | "firing_angles" if !self.is_timed => {
                block.lacks("firing_order")
            }
            "torque" => Reading::Curve(self.of_engine(&self.cylinder_torque())),
            "gas_torque" => Reading::Curve(self.of_engine(&self.torque_parts()[0])),
            "firing_angles" => {
                Reading::List(self.stations.iter().map(|station| station.fires).collect())
            }
            "reduced_inertia" => Reading::Curve(self.reduced_inertia()),
            "displacement" => (count * swept).into(),
            "mean_piston_speed" => MEAN_PISTON_SPEED
                .of([2.0 * cylinder.radius, cylinder.omega])
                .into(),
            "imep" | "indicated_power" if !block.has("pressure") => block.lacks("pressure"),
            "imep" => (self.work() / swept).into(),
            "indicated_power" => INDICATED_POWER
                .of([count, self.work(), cylinder.omega, self.period])
                .into(),
            _ => self.free().output(name)?.into(),
        })
    }

    fn provenance(&self, block: &Block, _: &Block, name: &str) -> Provenance {
        let is_binding = match name {
            "piston_travel" | "gas_force" | "gas_torque" | "reduced_inertia" => false,
            "piston_velocity" | "piston_acceleration" => true,
            _ => self.cylinder.reciprocating > 0.0,
        };
        let omits_inertia = name == "gas_torque" && self.cylinder.reciprocating > 0.0;
        Provenance::at(block.input("speed"), is_binding)
            .omitting(omits_inertia.then_some(Omission::Inertia))
    }

    fn doubts(&self, block: &Block) -> Vec<Diagnostic> {
        let swept = 2.0 * self.cylinder.radius * self.cylinder.area;
        super::assumptions::negative_work(block, || self.work() / swept)
            .into_iter()
            .collect()
    }

    fn sketch(&self, block: &Block, section: &mut Section) {
        let caption = format!(
            "The crank train “{}” from the front, turning counter-clockwise, and its throws along the shaft",
            block.name
        );
        section.figure(caption, super::drawing::layout(self, block));
    }

    fn report(&self, block: &Block, section: &mut Section) {
        super::report::write(self, block, section);
    }
}
