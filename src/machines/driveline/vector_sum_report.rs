//! The classical check of a crankshaft's resonances, in the driveline's section of the report.

use super::critical_report::{MILLIRADIANS, resonant_amplitude};
use super::declaration::{DiscBlock, DrivelineBlock};
use super::forcing::{self, phase_sum};
use super::system::{Phasor, System};
use crate::machines::engine::Engine;
use crate::numeric::{Harmonic, denoised, magnitude};
use crate::phrase::phrase;
use crate::report::{Axis, Chart, DataFile, Look, Section, Table};
use crate::units::Quantity;
use crate::units::measure::{NUMBER, SPEED, TORQUE};

/// The table has room for this many of the lowest modes.
const LISTED_MODES: usize = 2;

/// An amplitude of this many radians comes only from a mode without damping, and is left blank.
const UNBOUNDED_AMPLITUDE: f64 = 1e3;

/// How the orders excite one mode. Each list has an item for each order.
struct ModeColumns {
    number: usize,
    /// The reference speeds of the resonances.
    speeds: Vec<f64>,
    vector_sums: Vec<f64>,
    amplitudes: Vec<Option<f64>>,
}

impl ModeColumns {
    fn of(system: &System, block: DrivelineBlock, harmonics: &[Harmonic], mode: usize) -> Self {
        let crank = block.discs().find(|disc| disc.throw.is_given());
        let crank_ratio = crank.map_or(1.0, DiscBlock::ratio);
        let shape = system.shape(mode);

        let mut columns = Self {
            number: system.mode_number(mode),
            speeds: Vec::new(),
            vector_sums: Vec::new(),
            amplitudes: Vec::new(),
        };
        for harmonic in harmonics {
            let speed = system.frequencies[mode] / (harmonic.order * crank_ratio);
            let vector_sum = vector_sum(block, &shape, harmonic.order);
            let amplitude = resonant_amplitude(system, mode, harmonic.amplitude() * vector_sum);

            columns.speeds.push(speed);
            columns.vector_sums.push(vector_sum);
            columns
                .amplitudes
                .push((amplitude < UNBOUNDED_AMPLITUDE).then_some(amplitude));
        }
        columns
    }
}

/// The sum over all cylinders of the amplitude of each one's throw, turned by its firing phase.
fn vector_sum(block: DrivelineBlock, shape: &[f64], order: f64) -> f64 {
    let term = |disc: DiscBlock| {
        let phases = phase_sum(disc.engine_throw()?, order);
        Some(phases * shape[disc.index] * disc.ratio())
    };
    let sum: Phasor = block.discs().filter_map(term).sum();
    denoised(magnitude(sum), 1.0)
}

struct VectorSums {
    /// Of the torque of one cylinder.
    harmonics: Vec<Harmonic>,
    modes: Vec<ModeColumns>,
}

pub fn write(system: &System, block: DrivelineBlock, engine: &Engine, section: &mut Section) {
    section.prose(
        "In a mode with the amplitudes `a_z` at the throws, the cylinders with the firing angles \
         `phi_z` add up to `epsilon`. With one cylinder's harmonic `M_nu` and the mode's damping \
         `c`, the balance of work gives the classical amplitude in resonance, for the first \
         disc that is no node:",
    );
    section.prose("`epsilon == abs(total(a_z * exp(j * nu * phi_z), z))`");
    section.prose("`Phi == M_nu * epsilon / (omega * c)`");

    let harmonics = forcing::harmonics(&engine.cylinder_torque(), block.max_order());
    let listed = system.elastic_modes().take(LISTED_MODES);
    let modes = listed
        .map(|mode| ModeColumns::of(system, block, &harmonics, mode))
        .collect();
    let sums = VectorSums { harmonics, modes };

    section.chart(sums.chart(block.max_order()));
    section.table(sums.table(engine.cylinder.speed));
    section.data.push(sums.data_file(&block.name));
}

impl VectorSums {
    fn orders(&self) -> impl Iterator<Item = f64> {
        self.harmonics.iter().map(|harmonic| harmonic.order)
    }

    fn torques(&self) -> impl Iterator<Item = f64> {
        self.harmonics.iter().map(|harmonic| harmonic.amplitude())
    }

    fn chart(&self, max_order: f64) -> Chart {
        let mut chart = Chart::new(
            "Vector sums",
            Axis::new("Order", NUMBER).between(0.0, max_order + 0.5),
            Axis::new("Vector sum ε", NUMBER).with_zero(),
        );
        for mode in &self.modes {
            let name = phrase!("mode {number}", number = mode.number);
            let bars = self.orders().zip(mode.vector_sums.iter().copied());
            chart = chart.series(name, Look::Bars, bars);
        }
        chart
    }

    fn table(&self, engine_speed: f64) -> Table {
        let caption = phrase!(
            "The orders, with the harmonics at {speed}",
            speed = SPEED.of(engine_speed)
        );
        let mut table = Table::new(caption)
            .numbers("Order", NUMBER, self.orders())
            .numbers("Harmonic", TORQUE, self.torques());
        let decimals = 3;
        for mode in &self.modes {
            let heading = phrase!("Speed, mode {number}", number = mode.number);
            table = table
                .numbers(heading, SPEED, mode.speeds.clone())
                .fixed(
                    "ε",
                    Quantity::plain(1.0),
                    decimals,
                    mode.vector_sums.clone(),
                )
                .numbers("Φ", MILLIRADIANS, mode.amplitudes.clone());
        }
        table
    }

    fn data_file(self, driveline_name: &str) -> DataFile {
        let mut file = DataFile::new(format!("{driveline_name}-orders"))
            .numbers("order", NUMBER, self.orders())
            .numbers("harmonic", TORQUE, self.torques());
        for mode in self.modes {
            let number = mode.number;
            file = file
                .numbers(&format!("speed_{number}"), SPEED, mode.speeds)
                .numbers(&format!("vector_sum_{number}"), NUMBER, mode.vector_sums)
                .numbers(
                    &format!("amplitude_{number}"),
                    MILLIRADIANS,
                    mode.amplitudes,
                );
        }
        file
    }
}
