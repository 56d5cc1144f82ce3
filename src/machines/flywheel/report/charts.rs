//! The charts of a flywheel's section.

use libm::pow;

use crate::machines::flywheel::cycle::{Cycle, LoopPoint, Tangent};
use crate::machines::flywheel::declaration::FlywheelBlock;
use crate::machines::flywheel::solve::Flywheel;
use crate::numeric::{Curve, spaced};
use crate::phrase::phrase;
use crate::report::{Axis, Chart, Look, Section, Size};
use crate::units::measure::{ANGLE, ENERGY, INERTIA, TORQUE};

const ANGLE_TITLE: &str = "Shaft angle φ";

/// The sides of the polygon that stands for the loop.
const LOOP_SIDES: usize = 1440;

/// The tangents run to this many times the machine's largest inertia, a little past the loop.
const TANGENT_REACH: f64 = 1.05;

pub fn torque(flywheel: &Flywheel, block: FlywheelBlock) -> Chart {
    let axis = Axis::new("Torque M", TORQUE);
    Chart::of_curve("Torque on the shaft", ANGLE_TITLE, axis, &block.torque())
        .level("mean", flywheel.cycle.mean_torque)
}

pub fn work(work: &Curve) -> Chart {
    let axis = Axis::new("Work A", ENERGY);
    Chart::of_curve("Work of the torque less its mean", ANGLE_TITLE, axis, work)
}

/// In the unit of the spec's speed, and between the speeds that the target allows.
pub fn speed(flywheel: &Flywheel, block: FlywheelBlock) -> Chart {
    let axis = Axis::new("Speed n", block.speed.var().quantity);
    let speed = &flywheel.curves(block).speed;
    let mut chart = Chart::of_curve("Speed of the shaft", ANGLE_TITLE, axis, speed);

    if let Some(target) = block.delta_target() {
        for tangent in Tangent::BOTH {
            chart = chart.level("allowed", tangent.speed(flywheel.mean_speed, target));
        }
    }
    chart
}

/// Wittenbauer's loop with the tangents for a fluctuation, or why there is none to show.
pub fn write_loop(
    flywheel: &Flywheel,
    block: FlywheelBlock,
    fluctuation: f64,
    section: &mut Section,
) {
    let own_inertia = block.machine_inertia();
    if own_inertia.as_constant().is_some() {
        section.paragraph(
            "The machine's inertia is constant, so the loop is a straight line, and the tangents \
             touch its ends.",
        );
        return;
    }

    let cycle = &flywheel.cycle;
    let angles = spaced(0.0, cycle.period, LOOP_SIDES).chain([0.0]);
    let mut chart = Chart::new(
        "Wittenbauer's loop of work against inertia, with its tangents",
        Axis::new("The machine's inertia", INERTIA),
        Axis::new("Work A", ENERGY),
    )
    .sized(Size::Tall)
    .line("loop", angles.map(|angle| plotted(cycle.at(angle))));

    let last_inertia = TANGENT_REACH * own_inertia.max();
    for tangent in Tangent::BOTH {
        let speed = tangent.speed(flywheel.mean_speed, fluctuation);
        chart = with_tangent(chart, cycle, tangent, speed, last_inertia);
    }
    section.chart(chart);
}

/// Adds a tangent, with marks where it cuts the energy axis and where it touches the loop.
fn with_tangent(
    chart: Chart,
    cycle: &Cycle,
    tangent: Tangent,
    speed: f64,
    last_inertia: f64,
) -> Chart {
    let (name, symbol) = match tangent {
        Tangent::Upper => ("tangent at the highest speed", "E₁"),
        Tangent::Lower => ("tangent at the lowest speed", "E₂"),
    };

    let touch = cycle.touch(tangent, speed);
    let slope = pow(speed, 2.0) / 2.0;
    let ends = [0.0, last_inertia].map(|inertia| (inertia, touch.intercept + slope * inertia));
    let touching_angle = phrase!("φ = {angle}", angle = ANGLE.of(touch.angle));
    chart
        .series(name, Look::Line, ends)
        .remark((0.0, touch.intercept), symbol)
        .remark(plotted(touch.point), touching_angle)
}

fn plotted(point: LoopPoint) -> (f64, f64) {
    (point.inertia, point.work)
}
