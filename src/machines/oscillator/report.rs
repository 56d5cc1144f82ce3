//! The oscillator's section of the report.

use std::f64::consts::TAU;

use super::declaration::{OscillatorBlock, OscillatorOutput};
use super::motion::{self, System};
use super::solve::{NATURAL_FREQUENCY, Oscillator, RESONANT_ORDER};
use super::steady::{AMPLITUDE, MAGNIFICATION, Steady, UNBOUNDED};
use crate::eval::kind::View;
use crate::numeric::{Curve, Harmonic, peak, spaced};
use crate::phrase::{Phrase, phrase};
use crate::report::{Axis, Chart, Look, Section, Size, Table, var};
use crate::units::measure::{ANGLE, ANGULAR_SPEED, FORCE, LENGTH, NUMBER, TIME};

/// How many harmonics are listed, the strongest in the response.
const LISTED_HARMONICS: usize = 12;

/// Below this magnification the marks lie too close along the axis to bear their orders.
const LABELLED_MAGNIFICATION: f64 = 0.3;

/// Up to this many marks have room for their orders wherever they lie.
const FEW_MARKS: usize = 3;

/// The magnification's axis grows to hold the peak of the resonance only up to this height. A
/// higher one would flatten the marks.
const HIGHEST_SHOWN_PEAK: f64 = 5.0;

/// The magnification's line has many steps up to this frequency ratio, around the resonance, and
/// few beyond. The chart always reaches this far.
const NEAR_RATIO: f64 = 2.0;
const NEAR_STEPS: usize = 400;
const FAR_STEPS: usize = 100;

/// The free swings in the chart of the decay, and the steps of its line.
const DECAY_SWINGS: f64 = 8.0;
const DECAY_STEPS: usize = 640;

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

    let (Some(steady), Some(speed)) = (&oscillator.steady, block.speed()) else {
        return;
    };
    let speed = var("omega", ANGULAR_SPEED.of(speed));
    section.step(
        "Order that would resonate",
        "j_n",
        NUMBER,
        RESONANT_ORDER,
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

    /// It is cut off, since with friction a harmonic may lie right in an undamped resonance.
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
        // The axes hold all the marks with a margin, and the magnification of 1 at rest.
        let last_ratio = (1.1 * self.last_order() / self.steady.resonant_order).max(NEAR_RATIO);
        let highest_mark = peak(
            self.listed
                .iter()
                .map(|harmonic| self.magnification(harmonic)),
        );
        let resonance_peak = self.magnification_at(1.0).min(HIGHEST_SHOWN_PEAK);
        let top = (1.3 * highest_mark).max(resonance_peak).max(1.2);

        // At the resonance the line may leave the chart, and is cut off far above it.
        let near_ratios = spaced(0.0, NEAR_RATIO, NEAR_STEPS);
        let ratios = near_ratios.chain(spaced(NEAR_RATIO, last_ratio, FAR_STEPS));
        let line = ratios.map(|ratio| (ratio, self.magnification_at(ratio).min(10.0 * top)));
        let mut chart = Chart::new(
            "Magnification, with the orders of the force",
            Axis::new("Frequency ratio r", NUMBER).between(0.0, last_ratio),
            Axis::new("Magnification V", NUMBER).between(0.0, top),
        )
        .sized(Size::Half)
        .line("", line);

        let has_few_marks = self.listed.len() <= FEW_MARKS;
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
    // Time is the angle of the free vibration itself, as if the shaft ran at the natural frequency.
    let resonant_order = 1.0;
    let span = DECAY_SWINGS * TAU;
    let friction = block.friction().mean() / block.stiffness();
    let no_force = Curve::constant(0.0, span);
    let system = System::new(
        resonant_order,
        block.damping_ratio(),
        &no_force,
        &Curve::constant(friction, span),
        span,
    );
    let trace = system.trace(motion::at_rest(amplitude));

    let time_at = |angle: f64| angle / oscillator.natural_frequency;
    let points =
        spaced(0.0, span, DECAY_STEPS).map(|angle| (time_at(angle), trace.displacement(angle)));
    let caption = if friction > 0.0 {
        "Free decay after release at the amplitude, with the mean friction"
    } else {
        "Free vibration after release at the amplitude"
    };
    let time = Axis::new("Time", TIME).between(0.0, time_at(span));
    let displacement = Axis::new("Displacement x", LENGTH).with_zero();
    Chart::new(caption, time, displacement).line("", points)
}
