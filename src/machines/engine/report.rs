//! The engine's section of the report.

use libm::{cos, pow};

use super::cylinder::{Instant, PISTON_AREA, RECIPROCATING_MASS, ROTATING_MASS};
use super::solve::{Engine, INDICATED_POWER, MEAN_PISTON_SPEED};
use crate::eval::Block;
use crate::numeric::{Curve, denoised, formula, peak, spaced};
use crate::report::{Axis, Chart, Look, Section, Size, Table, Var, var};
use crate::units::measure::*;

const ANGLE_TITLE: &str = "Crank angle φ";
/// Orders of the torque that are listed.
const ORDERS: f64 = 12.0;

pub fn write(engine: &Engine, block: &Block, section: &mut Section) {
    section.heading("Dimensions and masses");
    let (stroke, rod, count) = (
        block.var("stroke"),
        block.var("rod_length"),
        var("i", NUMBER.exactly(engine.stations.len() as f64)),
    );
    let omega = section.step(
        "Angular speed",
        "omega",
        ANGULAR_SPEED,
        formula!(|n| n),
        [&block.var("speed")],
    );
    let radius = section.step(
        "Crank radius",
        "r",
        stroke.quantity,
        formula!(|stroke| stroke / 2.0),
        [&stroke],
    );
    section.step(
        "Rod ratio",
        "lambda",
        NUMBER,
        formula!(|r, l| r / l),
        [&radius, &rod],
    );
    let area = section.step(
        "Area of the piston",
        "A",
        AREA,
        PISTON_AREA,
        [&block.var("bore")],
    );
    section.step(
        "Displacement of the `i` cylinders",
        "V_d",
        VOLUME,
        formula!(|count, area, stroke| count * area * stroke),
        [&count, &area, &stroke],
    );
    section.step(
        "Mean piston speed",
        "c_m",
        VELOCITY,
        MEAN_PISTON_SPEED,
        [&stroke, &omega],
    );
    let mut reciprocating = var("m_rec", MASS.of(engine.cylinder.reciprocating));
    if block.has("rod_center") {
        let (mass, center) = (block.var("rod_mass"), block.var("rod_center"));
        reciprocating = section.step(
            "Reciprocating mass",
            "m_rec",
            MASS,
            RECIPROCATING_MASS,
            [&block.var("piston_mass"), &mass, &center, &rod],
        );
        section.step(
            "Rotating mass of a rod",
            "m_rot",
            MASS,
            ROTATING_MASS,
            [&mass, &center, &rod],
        );
    }
    kinematics(engine, section);
    if block.has("pressure") {
        indicator(engine, block, section);
        let work = section.result(
            "Indicated work of one cylinder",
            "W_i == integral(p, V)",
            ENERGY.of(engine.work()),
        );
        section.step(
            "Indicated mean effective pressure",
            "p_i",
            STRESS,
            formula!(|work, area, stroke| work / (area * stroke)),
            [&work, &area, &stroke],
        );
        section.step(
            "Indicated power, with the cycle's angle `Phi`",
            "P_i",
            POWER,
            INDICATED_POWER,
            [
                &count,
                &work,
                &omega,
                &var("Phi", ANGLE.shown(&[(0.0, "rad")]).of(engine.period)),
            ],
        );
    }
    forces(engine, section);
    torque(engine, block, section);
    free_forces(engine, [&reciprocating, &radius, &omega], section);
}

fn kinematics(engine: &Engine, section: &mut Section) {
    section.heading("Motion of the piston");
    let cylinder = &engine.cylinder;
    let over_turn = |f: &dyn Fn(f64) -> f64| {
        spaced(0.0, std::f64::consts::TAU, 360)
            .map(|alpha| (alpha, f(alpha)))
            .collect::<Vec<_>>()
    };
    let exact = |order: usize| {
        over_turn(&|alpha| {
            cylinder.at(cylinder.tdc + alpha).travel[order] * pow(cylinder.omega, order as f64)
        })
    };
    let chart = |caption: &str, y: Axis| {
        Chart::cycle(
            caption,
            "Angle α from top dead centre",
            std::f64::consts::TAU,
            y,
        )
    };
    let top = |points: &[(f64, f64)]| {
        points
            .iter()
            .copied()
            .reduce(|a, b| if b.1 > a.1 { b } else { a })
            .unwrap_or_default()
    };
    section.chart(
        chart("Travel", Axis::new("Travel x", LENGTH))
            .sized(Size::Half)
            .line("", exact(0))
            .mark(top(&exact(0))),
    );
    section.chart(
        chart("Velocity", Axis::new("Velocity", VELOCITY))
            .sized(Size::Half)
            .line("", exact(1))
            .mark(top(&exact(1))),
    );
    let (first, second) = (engine.whirl(), engine.whirl() * cylinder.second_order());
    let accelerations = chart(
        "Acceleration, with its first two harmonics",
        Axis::new("Acceleration", ACCELERATION),
    )
    .line("exact", exact(2))
    .mark(exact(2)[0]);
    section.chart(
        accelerations
            .line("order 1", over_turn(&|alpha| first * cos(alpha)))
            .line("order 2", over_turn(&|alpha| second * cos(2.0 * alpha))),
    );
}

fn indicator(engine: &Engine, block: &Block, section: &mut Section) {
    section.heading("Pressure and work");
    let (pressure, cylinder) = (block.curve("pressure"), &engine.cylinder);
    let y = || Axis::new("Pressure p", STRESS).with_zero();
    section.chart(
        Chart::cycle(
            "Pressure against the crank angle",
            ANGLE_TITLE,
            engine.period,
            y(),
        )
        .sized(Size::Half)
        .curve("", &pressure)
        .mark((pressure.worst().angle, pressure.max())),
    );
    let clearance = block
        .optional("compression_ratio")
        .map(|ratio| 2.0 * cylinder.radius / (ratio - 1.0));
    let points = spaced(0.0, engine.period, 1440).map(|angle| {
        (
            (cylinder.at(angle).travel[0] + clearance.unwrap_or(0.0)) * cylinder.area,
            pressure.at(angle),
        )
    });
    let x = Axis::new(
        if clearance.is_some() {
            "Volume V"
        } else {
            "Swept volume"
        },
        VOLUME,
    )
    .with_zero();
    section.chart(
        Chart::new("Pressure against the volume", x, y())
            .sized(Size::Half)
            .line("", points),
    );
}

fn forces(engine: &Engine, section: &mut Section) {
    section.heading("Forces in one cylinder");
    type Force = (&'static str, fn(Instant) -> f64);
    let piston: [Force; 3] = [
        ("sum F", |at| at.gas + at.inertia),
        ("gas", |at| at.gas),
        ("inertia", |at| at.inertia),
    ];
    let crank: [Force; 4] = [
        ("rod", |at| at.rod),
        ("side", |at| at.side),
        ("tangential", |at| at.tangential),
        ("radial", |at| at.radial),
    ];
    let mut all: Vec<(&str, Curve)> = Vec::new();
    for (caption, forces) in [
        ("Forces along the cylinder's axis", &piston[..]),
        ("Forces in the rod, on the wall and on the pin", &crank),
    ] {
        let curves: Vec<(&str, Curve)> = forces
            .iter()
            .map(|&(name, force)| (name, engine.of_cylinder(force)))
            .collect();
        let chart = Chart::cycle(
            caption,
            ANGLE_TITLE,
            engine.period,
            Axis::new("Force", FORCE),
        )
        .extremes_among(curves.iter().map(|(_, curve)| curve));
        section.chart(
            curves
                .iter()
                .fold(chart, |chart, (name, curve)| chart.curve(*name, curve)),
        );
        all.extend(curves);
    }
    let extremes: Vec<_> = all.iter().map(|(_, curve)| curve.extremes()).collect();
    let like = FORCE.of(peak(all.iter().map(|(_, curve)| curve.peak())));
    section.table(
        Table::new("Extremes of the forces")
            .words("Force", all.iter().map(|(name, _)| *name))
            .numbers("Largest", like, extremes.iter().map(|(_, high)| high.value))
            .fixed(
                "At",
                ANGLE.of(1.0),
                1,
                extremes.iter().map(|(_, high)| high.angle),
            )
            .numbers("Smallest", like, extremes.iter().map(|(low, _)| low.value))
            .fixed(
                "At",
                ANGLE.of(1.0),
                1,
                extremes.iter().map(|(low, _)| low.angle),
            ),
    );
    let relief = engine.cylinder.rotating * engine.whirl();
    let loads: Vec<(f64, f64)> = spaced(0.0, engine.period, 1440)
        .map(|angle| engine.cylinder.at(angle))
        .map(|at| (at.tangential, relief - at.radial))
        .collect();
    let worst = loads
        .iter()
        .copied()
        .max_by(|a, b| libm::hypot(a.0, a.1).total_cmp(&libm::hypot(b.0, b.1)))
        .unwrap_or_default();
    let chart = Chart::new(
        "Polar diagram of one rod's load on the pin",
        Axis::new("Tangential", FORCE).with_zero(),
        Axis::new("Outward", FORCE).with_zero(),
    );
    section.chart(
        chart
            .sized(Size::Square)
            .line("", loads)
            .remark(worst, FORCE.of(libm::hypot(worst.0, worst.1)).print()),
    );
}

fn torque(engine: &Engine, block: &Block, section: &mut Section) {
    section.heading("Torque");
    let one = engine.cylinder_torque();
    let mut chart = Chart::cycle(
        "Torque at constant speed",
        ANGLE_TITLE,
        engine.period,
        Axis::new("Torque", TORQUE),
    );
    let is_summed = engine.is_timed && engine.stations.len() > 1;
    if is_summed {
        let angles = engine.stations.iter().map(|station| station.fires);
        let table = Table::new("Firing angles after the first cylinder")
            .words("Cylinder", block.all("cylinder").map(|part| &*part.name));
        section.table(table.numbers("Fires at", ANGLE, angles).folded(4));
        let total = engine.of_engine(&one);
        chart = chart
            .curve("engine", &total)
            .extremes(&total)
            .level("mean", total.mean());
    } else {
        chart = chart.extremes(&one).level("mean", one.mean());
    }
    section.chart(chart.curve("one cylinder", &one));
    let harmonics = one.harmonics((ORDERS / one.base_order()).round() as usize);
    let phases = |order: f64| {
        super::free::magnitude(
            engine
                .stations
                .iter()
                .map(|station| crate::numeric::turn(order * station.fires))
                .sum(),
        )
    };
    let (own, whole) = (
        harmonics.iter().map(|term| (term.order, term.amplitude())),
        harmonics.iter().map(|term| {
            (
                term.order,
                term.amplitude() * denoised(phases(term.order), 1.0),
            )
        }),
    );
    let bars = Chart::new(
        "Orders of the torque",
        Axis::new("Order", NUMBER).between(0.0, ORDERS + 0.5),
        Axis::new("Amplitude", TORQUE).with_zero(),
    );
    let bars = bars.series("one cylinder", Look::Bars, own.clone());
    let table = Table::new("Amplitudes of the orders")
        .numbers("Order", NUMBER, own.clone().map(|bar| bar.0))
        .numbers("Cylinder", TORQUE, own.map(|bar| bar.1));
    section.chart(if is_summed {
        bars.series("engine", Look::Bars, whole.clone())
    } else {
        bars
    });
    section.table(
        if is_summed {
            table.numbers("Engine", TORQUE, whole.map(|bar| bar.1))
        } else {
            table
        }
        .folded(3),
    );
}

fn free_forces(engine: &Engine, [mass, radius, omega]: [&Var; 3], section: &mut Section) {
    section.heading("Free forces and moments");
    let first = section.step(
        "Inertia force of order 1 in one cylinder",
        "F_I",
        FORCE,
        formula!(|m, r, omega| m * r * pow(omega, 2.0)),
        [mass, radius, omega],
    );
    let share = var("A_2", NUMBER.of(engine.cylinder.second_order()));
    section.step(
        "Of order 2, with the exact Fourier coefficient `A_2`, which is a little above `lambda`",
        "F_II",
        FORCE,
        formula!(|share, force| share * force),
        [&share, &first],
    );
    let table = Table::new("Peak magnitudes of the vector sums, without counterweights").words(
        "",
        [
            "Rotating masses",
            "Reciprocating, order 1",
            "Reciprocating, order 2",
        ],
    );
    section.table(engine.free().columns(table, ""));
}
