//! The oscillator's section of the report.

use std::f64::consts::TAU;

use super::declaration::{OscillatorBlock, OscillatorOutput};
use super::motion::{self, System};
use super::solve::{AMPLITUDE, MAGNIFICATION, NATURAL_FREQUENCY, Oscillator, Steady, UNBOUNDED};
use crate::eval::kind::View;
use crate::numeric::plane::xy;
use crate::numeric::{Curve, Harmonic, formula, peak, spaced};
use crate::phrase::{Phrase, phrase};
use crate::report::{Axis, Chart, Look, Section, Size, Table, var};
use crate::units::measure::{ANGLE, ANGULAR_SPEED, FORCE, LENGTH, NUMBER, TIME};

/// How many harmonics are listed, the strongest in the response.
const LISTED_HARMONICS: usize = 12;

/// Below this magnification the marks lie too close along the axis to bear their orders.
const LABELLED_MAGNIFICATION: f64 = 0.3;

/// The free swings in the chart of the decay.
const DECAY_SWINGS: f64 = 8.0;

pub fn write(oscillator: &Oscillator, block: OscillatorBlock, section: &mut Section) {
    section.heading("Response");
    let natural_frequency = section
        .showing(block.output(OscillatorOutput::NaturalFrequency))
        .step(
            "Natural frequency",
            "omega_n",
            ANGULAR_SPEED,
            NATURAL_FREQUENCY,
            [&block.stiffness.var(), &block.mass.var()],
        );

    let Some(steady) = &oscillator.steady else {
        return;
    };
    let speed = var("omega", ANGULAR_SPEED.of(steady.speed));
    section.step(
        "Order that would resonate",
        "j_n",
        NUMBER,
        formula!(|natural, speed| natural / speed),
        [&natural_frequency, &speed],
    );

    section.chart(force_chart(block, steady));
    section.chart(displacement_chart(steady));
    if let Some(spectrum) = Spectrum::of(block, steady) {
        section.chart(spectrum.force_chart());
        section.chart(spectrum.magnification_chart());
        section.table(spectrum.table());
    }

    let highest = var("x_max", LENGTH.of(steady.displacement.max()));
    let lowest = var("x_min", LENGTH.of(steady.displacement.min()));
    section
        .showing(block.output(OscillatorOutput::Amplitude))
        .step("Amplitude", "X", LENGTH, AMPLITUDE, [&highest, &lowest]);
    if steady.amplitude() > 0.0 {
        section.chart(decay_chart(oscillator, block, steady.amplitude()));
    }
}

fn force_chart(block: OscillatorBlock, steady: &Steady) -> Chart {
    let force = block.force();
    let period = steady.displacement.period();
    let chart = Chart::cycle(
        "Force on the mass",
        "Shaft angle φ",
        period,
        Axis::new("Force", FORCE),
    )
    .sized(Size::Half)
    .extremes(&force);

    if block.has_friction() {
        chart
            .curve("force", &force)
            .curve("friction", &block.friction())
    } else {
        chart.curve("", &force)
    }
}

fn displacement_chart(steady: &Steady) -> Chart {
    let axis = Axis::new("Displacement x", LENGTH);
    Chart::of_curve(
        "Steady displacement",
        "Shaft angle φ",
        axis,
        &steady.displacement,
    )
    .sized(Size::Half)
}

/// The harmonics of the force that move the mass the most.
struct Spectrum<'a> {
    block: OscillatorBlock<'a>,
    steady: &'a Steady,
    /// By rising order.
    listed: Vec<Harmonic>,
}

impl<'a> Spectrum<'a> {
    /// Absent if the force is constant.
    fn of(block: OscillatorBlock<'a>, steady: &'a Steady) -> Option<Self> {
        let spectrum = Self {
            block,
            steady,
            listed: Vec::new(),
        };
        let strength =
            |harmonic: &Harmonic| harmonic.amplitude() * spectrum.magnification(harmonic);

        let mut listed = steady.harmonics.clone();
        listed.sort_by(|a, b| strength(b).total_cmp(&strength(a)));
        listed.truncate(LISTED_HARMONICS);
        listed.sort_by(|a, b| a.order.total_cmp(&b.order));
        (!listed.is_empty()).then_some(Self { listed, ..spectrum })
    }

    fn magnification_at(&self, frequency_ratio: f64) -> f64 {
        MAGNIFICATION.of([frequency_ratio, self.block.damping_ratio()])
    }

    /// Only friction lets a harmonic lie in an undamped resonance, and then the value is cut off.
    fn magnification(&self, harmonic: &Harmonic) -> f64 {
        self.magnification_at(self.steady.frequency_ratio(harmonic))
            .min(UNBOUNDED)
    }

    fn last_order(&self) -> f64 {
        peak(self.listed.iter().map(|harmonic| harmonic.order))
    }

    fn force_chart(&self) -> Chart {
        let last_order = self.last_order();
        let shown = self
            .steady
            .harmonics
            .iter()
            .filter(|harmonic| harmonic.order <= last_order);
        let bars = shown.map(|harmonic| (harmonic.order, harmonic.amplitude()));

        let orders = Axis::new("Order", NUMBER).between(0.0, (last_order + 1.0).max(6.0));
        let amplitudes = Axis::new("Amplitude", FORCE).with_zero();
        Chart::new("Spectrum of the force", orders, amplitudes)
            .sized(Size::Half)
            .series("", Look::Bars, bars)
    }

    fn magnification_chart(&self) -> Chart {
        // The axes hold all the marks, and the resonance unless its peak would flatten them.
        let last_ratio = (1.1 * self.last_order() / self.steady.resonant_order).max(2.0);
        let highest_mark = peak(
            self.listed
                .iter()
                .map(|harmonic| self.magnification(harmonic)),
        );
        let resonance_peak = self.magnification_at(1.0).min(5.0);
        let top = (1.3 * highest_mark).max(resonance_peak).max(1.2);

        // The line has most of its points around the resonance, where it may leave the chart.
        let ratios = spaced(0.0, 2.0, 400).chain(spaced(2.0, last_ratio, 100));
        let line = ratios.map(|ratio| (ratio, self.magnification_at(ratio).min(10.0 * top)));
        let mut chart = Chart::new(
            "Magnification, with the orders of the force",
            Axis::new("Frequency ratio r", NUMBER).between(0.0, last_ratio),
            Axis::new("Magnification V", NUMBER).between(0.0, top),
        )
        .sized(Size::Half)
        .line("", line);

        let has_few_marks = self.listed.len() < 4;
        for harmonic in &self.listed {
            let magnification = self.magnification(harmonic);
            let is_labelled = has_few_marks || magnification > LABELLED_MAGNIFICATION;
            let label = if is_labelled {
                NUMBER.of(harmonic.order).into()
            } else {
                Phrase::default()
            };
            chart = chart.remark(
                (self.steady.frequency_ratio(harmonic), magnification),
                label,
            );
        }
        chart
    }

    fn table(&self) -> Table {
        let caption = if self.block.has_friction() {
            "The main harmonics, and their response if there were no friction"
        } else {
            "The main harmonics and their response"
        };
        let note = phrase!(
            "Each term is its amplitude times cos(order · φ + phase). The mean force is {mean}.",
            mean = FORCE.of(self.block.force().mean()),
        );

        let rows = || self.listed.iter();
        let displacement = |harmonic: &Harmonic| {
            harmonic.amplitude() * self.magnification(harmonic) / self.block.stiffness()
        };
        Table::new(caption)
            .numbers("Order", NUMBER, rows().map(|harmonic| harmonic.order))
            .numbers("Force", FORCE, rows().map(|harmonic| harmonic.amplitude()))
            .fixed(
                "Phase",
                ANGLE.of(1.0),
                1,
                rows().map(|harmonic| harmonic.phase()),
            )
            .numbers(
                "Ratio r",
                NUMBER,
                rows().map(|harmonic| self.steady.frequency_ratio(harmonic)),
            )
            .numbers(
                "Magnification",
                NUMBER,
                rows().map(|harmonic| self.magnification(harmonic)),
            )
            .numbers("Displacement", LENGTH, rows().map(displacement))
            .note(note)
    }
}

/// The free vibration, with the mean friction.
fn decay_chart(oscillator: &Oscillator, block: OscillatorBlock, amplitude: f64) -> Chart {
    // Time is the angle of the free vibration itself, so the resonant order is 1.
    let span = DECAY_SWINGS * TAU;
    let friction = block.friction().mean() / block.stiffness();
    let no_force = Curve::constant(0.0, span);
    let system = System::new(
        1.0,
        block.damping_ratio(),
        &no_force,
        &Curve::constant(friction, span),
        span,
    );
    let arcs = system.trace(xy(amplitude, 0.0));

    let time_at = |angle: f64| angle / oscillator.natural_frequency;
    let points =
        spaced(0.0, span, 640).map(|angle| (time_at(angle), motion::displacement(&arcs, angle)));
    let caption = if friction > 0.0 {
        "Free decay after release at the amplitude, with the mean friction"
    } else {
        "Free vibration after release at the amplitude"
    };
    let time = Axis::new("Time", TIME).between(0.0, time_at(span));
    let displacement = Axis::new("Displacement x", LENGTH).with_zero();
    Chart::new(caption, time, displacement).line("", points)
}
