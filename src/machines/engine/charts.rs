//! The charts in the engine's section of the report.

use std::f64::consts::TAU;

use libm::{cos, hypot};

use super::cylinder::{Cylinder, Instant, SECOND_ORDER};
use super::train::Engine;
use crate::numeric::{Curve, Harmonic, denoised, magnitude, spaced, turn};
use crate::phrase::Phrase;
use crate::report::{Axis, Chart, Look, Size, Table};
use crate::units::measure::{
    ACCELERATION, FORCE, LENGTH, NUMBER, STRESS, TORQUE, VELOCITY, VOLUME,
};

/// The highest order of the torque that is shown.
const LAST_ORDER: f64 = 12.0;

/// The steps of a line of the piston's motion: one for each degree.
const MOTION_STEPS: usize = 360;

/// The steps of a closed line over the cycle: one for each half degree, in a four-stroke engine.
const LOOP_STEPS: usize = 1440;

/// An empty chart over the engine's working cycle.
pub fn over_the_cycle(engine: &Engine, caption: impl Into<Phrase>, axis: Axis) -> Chart {
    Chart::cycle(caption, "Crank angle φ", engine.period, axis)
}

fn over_a_turn(caption: &'static str, axis: Axis) -> Chart {
    Chart::cycle(caption, "Angle α from top dead centre", TAU, axis)
}

/// The points of a function of the angle from top dead centre.
fn motion_line(value: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    let angles = spaced(0.0, TAU, MOTION_STEPS);
    angles.map(|alpha| (alpha, value(alpha))).collect()
}

/// A small chart of one line, with the first of its highest points marked.
fn motion_chart(caption: &'static str, axis: Axis, line: Vec<(f64, f64)>) -> Chart {
    let mut highest = line[0];
    for &point in &line {
        if point.1 > highest.1 {
            highest = point;
        }
    }
    over_a_turn(caption, axis)
        .sized(Size::Half)
        .line("", line)
        .mark(highest)
}

pub fn travel(cylinder: &Cylinder) -> Chart {
    let line = motion_line(|alpha| cylinder.after_tdc(alpha).travel);
    motion_chart("Travel", Axis::new("Travel x", LENGTH), line)
}

pub fn velocity(cylinder: &Cylinder) -> Chart {
    let line = motion_line(|alpha| cylinder.piston_velocity(cylinder.after_tdc(alpha)));
    motion_chart("Velocity", Axis::new("Velocity", VELOCITY), line)
}

pub fn acceleration(cylinder: &Cylinder) -> Chart {
    let exact = motion_line(|alpha| cylinder.piston_acceleration(cylinder.after_tdc(alpha)));
    let at_tdc = exact[0];
    let first_amplitude = cylinder.pin_acceleration();
    let second_amplitude = SECOND_ORDER.of([cylinder.second_order_share(), first_amplitude]);

    let axis = Axis::new("Acceleration", ACCELERATION);
    over_a_turn("Acceleration, with its first two harmonics", axis)
        .line("exact", exact)
        .mark(at_tdc)
        .line("order 1", motion_line(|alpha| first_amplitude * cos(alpha)))
        .line(
            "order 2",
            motion_line(|alpha| second_amplitude * cos(2.0 * alpha)),
        )
}

fn pressure_axis() -> Axis {
    Axis::new("Pressure p", STRESS).with_zero()
}

pub fn pressure_by_angle(engine: &Engine, pressure: &Curve) -> Chart {
    over_the_cycle(engine, "Pressure against the crank angle", pressure_axis())
        .sized(Size::Half)
        .curve("", pressure)
        .mark((pressure.worst().angle, pressure.max()))
}

pub fn pressure_by_volume(
    engine: &Engine,
    pressure: &Curve,
    compression_ratio: Option<f64>,
) -> Chart {
    // The clearance is the height of the space that is left at top dead centre.
    let cylinder = &engine.cylinder;
    let (title, clearance) = match compression_ratio {
        Some(ratio) => ("Volume V", cylinder.stroke() / (ratio - 1.0)),
        None => ("Swept volume", 0.0),
    };

    let point = |angle: f64| {
        let volume = (cylinder.at(angle).travel + clearance) * cylinder.piston_area;
        (volume, pressure.at(angle))
    };
    let volume_axis = Axis::new(title, VOLUME).with_zero();
    Chart::new("Pressure against the volume", volume_axis, pressure_axis())
        .sized(Size::Half)
        .line("", spaced(0.0, engine.period, LOOP_STEPS).map(point))
}

/// A force in one cylinder over the cycle.
pub struct Force {
    pub name: &'static str,
    pub curve: Curve,
}

impl Force {
    pub fn new(engine: &Engine, name: &'static str, value: fn(Instant) -> f64) -> Self {
        Self {
            name,
            curve: engine.load_curve(value),
        }
    }
}

pub fn forces(engine: &Engine, caption: &'static str, forces: &[Force]) -> Chart {
    let mut chart = over_the_cycle(engine, caption, Axis::new("Force", FORCE));
    for force in forces {
        chart = chart.curve(force.name, &force.curve);
    }
    chart.extremes_among(forces.iter().map(|force| &force.curve))
}

/// The polar diagram of the load on the pin, with the centrifugal force of the big end.
pub fn pin_load(engine: &Engine) -> Chart {
    let cylinder = &engine.cylinder;
    let centrifugal_force = cylinder.rotating_mass * cylinder.pin_acceleration();
    let load = |angle: f64| {
        let instant = cylinder.at(angle);
        (
            instant.tangential_force,
            centrifugal_force - instant.radial_force,
        )
    };
    let loads: Vec<(f64, f64)> = spaced(0.0, engine.period, LOOP_STEPS).map(load).collect();

    let size = |(tangential, outward): (f64, f64)| hypot(tangential, outward);
    let largest = loads
        .iter()
        .copied()
        .max_by(|&a, &b| size(a).total_cmp(&size(b)));
    let largest = largest.unwrap_or_default();

    Chart::new(
        "Polar diagram of one rod's load on the pin",
        Axis::new("Tangential", FORCE).with_zero(),
        Axis::new("Outward", FORCE).with_zero(),
    )
    .sized(Size::Square)
    .line("", loads)
    .remark(largest, FORCE.of(size(largest)))
}

/// Whether the torque of the whole engine is known, and is not just that of one cylinder.
pub fn shows_the_sum(engine: &Engine) -> bool {
    engine.is_timed && engine.stations.len() > 1
}

pub fn torque(engine: &Engine, cylinder_torque: &Curve) -> Chart {
    let axis = Axis::new("Torque", TORQUE);
    let mut chart = over_the_cycle(engine, "Torque at constant speed", axis);

    let mut marked = cylinder_torque.clone();
    if shows_the_sum(engine) {
        marked = engine.summed(cylinder_torque);
        chart = chart.curve("engine", &marked);
    }
    chart
        .curve("one cylinder", cylinder_torque)
        .extremes(&marked)
        .level("mean", marked.mean())
}

/// The low harmonics of the torque.
pub struct Orders<'a> {
    engine: &'a Engine,
    /// Those of one cylinder.
    harmonics: Vec<Harmonic>,
}

impl<'a> Orders<'a> {
    pub fn of(engine: &'a Engine, cylinder_torque: &Curve) -> Self {
        let count = (LAST_ORDER / cylinder_torque.base_order()).round() as usize;
        Self {
            engine,
            harmonics: cylinder_torque.harmonics(count),
        }
    }

    fn orders(&self) -> impl Iterator<Item = f64> {
        self.harmonics.iter().map(|harmonic| harmonic.order)
    }

    fn cylinder_amplitudes(&self) -> impl Iterator<Item = f64> {
        self.harmonics.iter().map(|harmonic| harmonic.amplitude())
    }

    /// The cylinders add up with the phases that their firing angles have in each order.
    fn engine_amplitudes(&self) -> impl Iterator<Item = f64> {
        self.harmonics.iter().map(|harmonic| {
            let delays = self.engine.firing_angles();
            let phases = delays.map(|delay| turn(harmonic.order * delay));
            harmonic.amplitude() * denoised(magnitude(phases.sum()), 1.0)
        })
    }

    pub fn chart(&self) -> Chart {
        let chart = Chart::new(
            "Orders of the torque",
            Axis::new("Order", NUMBER).between(0.0, LAST_ORDER + 0.5),
            Axis::new("Amplitude", TORQUE).with_zero(),
        );
        let cylinder_bars = self.orders().zip(self.cylinder_amplitudes());
        let mut chart = chart.series("one cylinder", Look::Bars, cylinder_bars);
        if shows_the_sum(self.engine) {
            let engine_bars = self.orders().zip(self.engine_amplitudes());
            chart = chart.series("engine", Look::Bars, engine_bars);
        }
        chart
    }

    pub fn table(&self) -> Table {
        let mut table = Table::new("Amplitudes of the orders")
            .numbers("Order", NUMBER, self.orders())
            .numbers("Cylinder", TORQUE, self.cylinder_amplitudes());
        if shows_the_sum(self.engine) {
            table = table.numbers("Engine", TORQUE, self.engine_amplitudes());
        }
        table.folded(3)
    }
}
