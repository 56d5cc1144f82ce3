//! The oscillator's section of the report.

use std::f64::consts::TAU;

use super::motion::{self, System};
use super::solve::{MAGNIFICATION, NATURAL_FREQUENCY, Oscillator, Steady};
use crate::drawing::symbols::{LINE, LOAD, MOTION};
use crate::drawing::{Align, Pen, Scene};
use crate::eval::Block;
use crate::numeric::plane::xy;
use crate::numeric::{Curve, Harmonic, formula, peak, spaced};
use crate::report::{Axis, Chart, Look, Section, Size, Table, var};
use crate::units::measure::*;

/// Harmonics that are listed, the strongest in the response.
const LISTED: usize = 12;

pub fn sketch(block: &Block) -> Scene {
    let (mut scene, is_damped) = (Scene::sketch(), block.number("damping_ratio") > 0.0);
    let height = if is_damped { 3.5 } else { 0.0 };
    scene.ground(xy(0.0, 8.0), xy(0.0, -8.0));
    scene.spring(xy(0.0, height), xy(28.0, height));
    scene.name("k", xy(14.0, height + 1.8), xy(0.0, 1.0));
    if is_damped {
        scene.damper(xy(0.0, -3.5), xy(28.0, -3.5));
        scene.name("ζ", xy(14.0, -5.4), xy(0.0, -1.0));
    }
    scene.rectangle(Pen::BODY, xy(28.0, -7.0), xy(48.0, 7.0));
    scene.write("m", xy(38.0, 0.0), Align::Centre);
    scene.arrow(LOAD, xy(48.0, 0.0), xy(62.0, 0.0));
    scene.name("F(φ)", xy(62.0, 0.0), xy(1.0, 0.0));
    scene.line(LINE.wide(0.2), [xy(38.0, 7.0), xy(38.0, 11.5)]);
    scene.arrow(MOTION, xy(38.0, 10.0), xy(47.0, 10.0));
    scene.name("x", xy(47.0, 10.0), xy(1.0, 0.0));
    if block.curve("friction").max() > 0.0 {
        scene.ground(xy(24.0, -7.3), xy(52.0, -7.3));
        scene.name("friction R", xy(52.0, -7.3), xy(1.0, 0.0));
    }
    scene
}

pub fn write(oscillator: &Oscillator, block: &Block, section: &mut Section) {
    section.heading("Response");
    let natural = section.step(
        "Natural frequency",
        "omega_n",
        ANGULAR_SPEED,
        NATURAL_FREQUENCY,
        [&block.var("stiffness"), &block.var("mass")],
    );
    let Some(steady) = &oscillator.steady else { return };
    let speed = var("omega", ANGULAR_SPEED.of(block.number("speed")));
    section.step(
        "Order that would resonate",
        "j_n",
        NUMBER,
        formula!(|natural, speed| natural / speed),
        [&natural, &speed],
    );
    let (force, friction, motion) = (block.curve("force"), block.curve("friction"), &steady.displacement);
    let chart = Chart::cycle("Force on the mass", "Shaft angle φ", motion.period(), Axis::new("Force", FORCE))
        .sized(Size::Half)
        .extremes(&force);
    section.chart(if friction.max() > 0.0 {
        chart.curve("force", &force).curve("friction", &friction)
    } else {
        chart.curve("", &force)
    });
    section.chart(
        Chart::of_curve("Steady displacement", "Shaft angle φ", Axis::new("Displacement x", LENGTH), motion)
            .sized(Size::Half),
    );
    if !steady.harmonics.is_empty() {
        spectrum(steady, block, section);
    }
    let [high, low] =
        [("x_max", motion.max()), ("x_min", motion.min())].map(|(symbol, value)| var(symbol, LENGTH.of(value)));
    let amplitude =
        section.step("Amplitude", "X", LENGTH, formula!(|high, low| (high - low) / 2.0), [&high, &low]).quantity.value;
    if amplitude > 0.0 {
        section.chart(decay(oscillator, block, amplitude));
    }
}

fn spectrum(steady: &Steady, block: &Block, section: &mut Section) {
    let (zeta, stiffness) = (block.number("damping_ratio"), block.number("stiffness"));
    let gain = |harmonic: &Harmonic| MAGNIFICATION.of([harmonic.order / steady.ratio, zeta]).min(1e6);
    let mut listed = steady.harmonics.clone();
    listed.sort_by(|a, b| (b.amplitude() * gain(b)).total_cmp(&(a.amplitude() * gain(a))));
    listed.truncate(LISTED);
    listed.sort_by(|a, b| a.order.total_cmp(&b.order));
    let last = listed[listed.len() - 1].order;
    let bars = steady
        .harmonics
        .iter()
        .filter(|harmonic| harmonic.order <= last)
        .map(|harmonic| (harmonic.order, harmonic.amplitude()));
    let (x, y) =
        (Axis::new("Order", NUMBER).between(0.0, (last + 1.0).max(6.0)), Axis::new("Amplitude", FORCE).with_zero());
    section.chart(Chart::new("Spectrum of the force", x, y).sized(Size::Half).series("", Look::Bars, bars));

    let (end, top) = (
        (1.1 * last / steady.ratio).max(2.0),
        (1.3 * peak(listed.iter().map(gain))).max(MAGNIFICATION.of([1.0, zeta]).min(5.0)).max(1.2),
    );
    let curve =
        spaced(0.0, 2.0, 400).chain(spaced(2.0, end, 100)).map(|r| (r, MAGNIFICATION.of([r, zeta]).min(10.0 * top)));
    let (x, y) = (
        Axis::new("Frequency ratio r", NUMBER).between(0.0, end),
        Axis::new("Magnification V", NUMBER).between(0.0, top),
    );
    let chart = Chart::new("Magnification, with the orders of the force", x, y).sized(Size::Half).line("", curve);
    let name = |harmonic: &Harmonic| {
        if gain(harmonic) > 0.3 || listed.len() < 4 { NUMBER.of(harmonic.order).print() } else { String::new() }
    };
    section.chart(
        listed.iter().fold(chart, |chart, harmonic| {
            chart.remark((harmonic.order / steady.ratio, gain(harmonic)), name(harmonic))
        }),
    );
    let caption = if block.curve("friction").max() > 0.0 {
        "The main harmonics, and their response if there were no friction"
    } else {
        "The main harmonics and their response"
    };
    section.table(
        Table::new(caption)
            .numbers("Order", NUMBER, listed.iter().map(|harmonic| harmonic.order))
            .numbers("Force", FORCE, listed.iter().map(|harmonic| harmonic.amplitude()))
            .fixed("Phase", ANGLE.of(1.0), 1, listed.iter().map(|harmonic| harmonic.phase()))
            .numbers("Ratio r", NUMBER, listed.iter().map(|harmonic| harmonic.order / steady.ratio))
            .numbers("Magnification", NUMBER, listed.iter().map(gain))
            .numbers(
                "Displacement",
                LENGTH,
                listed.iter().map(|harmonic| harmonic.amplitude() * gain(harmonic) / stiffness),
            )
            .note(format!(
                "Each term is its amplitude times cos(order · φ + phase). The mean force is {}.",
                FORCE.of(block.curve("force").mean()).print()
            )),
    );
}

/// Eight periods of the free vibration, with the mean friction.
fn decay(oscillator: &Oscillator, block: &Block, amplitude: f64) -> Chart {
    let (span, friction) = (8.0 * TAU, block.curve("friction").mean() / block.number("stiffness"));
    let arcs = System::new(
        1.0,
        block.number("damping_ratio"),
        &Curve::constant(0.0, span),
        &Curve::constant(friction, span),
        span,
    )
    .trace(xy(amplitude, 0.0));
    let points = spaced(0.0, span, 640).map(|angle| (angle / oscillator.natural, motion::displacement(&arcs, angle)));
    let caption = if friction > 0.0 {
        "Free decay after release at the amplitude, with the mean friction"
    } else {
        "Free vibration after release at the amplitude"
    };
    Chart::new(
        caption,
        Axis::new("Time", TIME).between(0.0, span / oscillator.natural),
        Axis::new("Displacement x", LENGTH).with_zero(),
    )
    .line("", points)
}
