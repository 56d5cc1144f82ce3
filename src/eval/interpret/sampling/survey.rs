//! What a function does over a stretch of angles: where it switches, and what it reads.

use std::f64::consts::TAU;

use super::subject::{SAME_VALUE, Subject, Traced};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::interpret::trace::{Cycle, Site, Trace};
use crate::limits;
use crate::numeric::scan::{Effect, Features, Watch};
use crate::numeric::{Curve, extent, peak, spaced};
use crate::phrase::phrase;
use crate::units::measure::NUMBER;

/// Calls that are spread evenly over the period, and at most as many again between its breaks.
const PROBES: usize = 24;

/// Where a probe lies in its stretch. The odd share keeps it off the round angles at which
/// functions change.
const PROBE_OFFSET: f64 = 0.371;

/// The cells in a turn from which the scan starts, if a curve decides where the function switches.
const CELLS_BESIDE_A_CURVE: f64 = 240.0;

/// The calls that the survey and the fit make for each point of a table that is read.
const CALLS_FOR_A_POINT: usize = 16;

/// How far inside its period a function is called at the ends, where it may have no value.
const INSIDE: f64 = 1e-9;

/// Breaks that are closer than this are one, and get no probe between them.
const NARROWEST_STRETCH: f64 = 100.0 * INSIDE;

/// A break that is found this close to a threshold is that threshold, but for rounding.
const AT_A_THRESHOLD: f64 = 1e-11;

/// Two periods, or two rates of an angle, that differ by less than this share are the same.
pub const SAME_PERIOD: f64 = 1e-9;

/// One call of the function, with all that happened in it.
pub struct Probe {
    pub angle: f64,
    pub value: f64,
    pub trace: Trace,
}

pub struct Survey {
    pub period: f64,
    /// There are at least [`PROBES`].
    pub probes: Vec<Probe>,
    pub features: Features,
    /// The angles that the argument itself is compared with, rising.
    pub thresholds: Vec<f64>,
    /// The curves that are read at the argument itself.
    curves: Vec<Curve>,
}

impl Subject<'_, '_> {
    pub fn survey(&mut self, period: f64) -> Fallible<Survey> {
        let mut survey = Survey::new(period);
        for index in 0..PROBES {
            let angle = period * (index as f64 + PROBE_OFFSET) / PROBES as f64;
            let Traced { value, trace } = self.traced_at(angle)?;
            survey.add_probe(angle, value?, trace);
        }

        self.free_calls = CALLS_FOR_A_POINT * survey.points_read();
        survey.features = self.scan(&survey.starting_angles())?;
        if survey.features.swings > limits::SWINGS {
            return Err(self.too_many_swings().into());
        }

        // What happens between two close breaks escapes the even probes.
        for angle in survey.angles_between_breaks() {
            let Traced { value, trace } = self.traced_at(angle)?;
            if let Ok(value) = value {
                survey.add_probe(angle, value, trace);
            }
        }

        survey.thresholds.sort_by(f64::total_cmp);
        survey.thresholds.dedup();
        Ok(survey)
    }

    /// Whether the function has the probes' values again, one stretch later.
    pub fn repeats(&mut self, survey: &Survey, stretch: f64) -> bool {
        let noise = SAME_VALUE * peak(survey.values());
        survey.probes.iter().all(|probe| {
            let later = self.value_of(self.function, probe.angle + stretch);
            later.is_some_and(|later| (later - probe.value).abs() <= noise)
        })
    }

    fn too_many_swings(&self) -> Diagnostic {
        let message = phrase!(
            "`{name}` swings more than the limit of {limit} times in one period",
            name = self.node().name,
            limit = NUMBER.exactly(limits::SWINGS)
        );
        let hint = "check the factor of its angle, which counts cycles in a turn, or leave out the \
                    fastest wave";
        Diagnostic::error(self.span, message).hint(hint)
    }
}

impl Survey {
    fn new(period: f64) -> Self {
        Self {
            period,
            probes: Vec::new(),
            features: Features::default(),
            thresholds: Vec::new(),
            curves: Vec::new(),
        }
    }

    fn add_probe(&mut self, angle: f64, value: f64, trace: Trace) {
        let at_the_argument = trace.cycles.iter().filter(|cycle| cycle.angle == angle);
        for curve in at_the_argument.filter_map(Cycle::curve) {
            if !self.curves.iter().any(|known| known.is(curve)) {
                self.curves.push(curve.clone());
            }
        }

        self.thresholds.extend(&trace.thresholds);
        self.probes.push(Probe {
            angle,
            value,
            trace,
        });
    }

    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.probes.iter().map(|probe| probe.value)
    }

    pub fn traces(&self) -> impl Iterator<Item = &Trace> {
        self.probes.iter().map(|probe| &probe.trace)
    }

    pub fn cycles(&self) -> impl Iterator<Item = &Cycle> {
        self.traces().flat_map(|trace| &trace.cycles)
    }

    pub fn watches(&self) -> impl Iterator<Item = &Watch> {
        self.traces().flat_map(|trace| &trace.watches)
    }

    /// Whether a watched value differs from one probe to another.
    pub fn varies(&self, site: Site) -> bool {
        let value_in = |trace: &Trace| {
            let watch = trace.watches.iter().find(|watch| watch.site == site)?;
            Some(watch.value)
        };
        let (low, high) = extent(self.traces().filter_map(value_in));
        low < high
    }

    /// Where the function may jump or kink.
    pub fn breaks(&self) -> impl Iterator<Item = f64> {
        let thresholds = || self.thresholds.iter().copied();
        let is_new = move |angle: &f64| {
            thresholds().all(|threshold| (threshold - angle).abs() > AT_A_THRESHOLD)
        };
        thresholds()
            .chain(self.scanned_breaks().filter(is_new))
            .chain(self.breaks_of_curves())
    }

    fn scanned_breaks(&self) -> impl Iterator<Item = f64> {
        self.features.breaks.iter().map(|&(angle, _)| angle)
    }

    fn breaks_of_curves(&self) -> impl Iterator<Item = f64> {
        let curves = self.curves.iter();
        curves.flat_map(|curve| curve.breaks(self.period))
    }

    /// The points of all the curves that one call reads, once for each place that reads one.
    fn points_read(&self) -> usize {
        let points_of = |curve: &Curve| {
            let repetitions = (self.period / curve.period()).ceil() as usize;
            curve.break_count() * repetitions
        };
        let points_in = |trace: &Trace| -> usize {
            let curves = trace.cycles.iter().filter_map(Cycle::curve);
            curves.map(points_of).sum()
        };
        self.traces().map(points_in).max().unwrap_or(0)
    }

    /// The angles between which the scan looks closer.
    fn starting_angles(&self) -> Vec<f64> {
        let turns = (self.period / TAU).max(1.0);
        let evenly = |cells_in_a_turn: f64| {
            let cells = (cells_in_a_turn * turns) as usize;
            spaced(INSIDE, self.period - INSIDE, cells)
        };
        if !self.follows_a_curve() {
            return evenly(PROBES as f64).collect();
        }

        let mut angles: Vec<f64> = evenly(CELLS_BESIDE_A_CURVE).collect();
        angles.extend(self.breaks_of_curves().filter(|&angle| angle > INSIDE));
        angles.sort_by(f64::total_cmp);
        angles.dedup();
        angles
    }

    /// Whether a curve may decide where the function switches.
    fn follows_a_curve(&self) -> bool {
        let may_switch = |watch: &Watch| watch.effect != Effect::Pieces && self.varies(watch.site);
        self.cycles().any(|cycle| cycle.curve().is_some()) && self.watches().any(may_switch)
    }

    /// An angle in each stretch between two breaks, or in some of them if there are many.
    fn angles_between_breaks(&self) -> Vec<f64> {
        let mut breaks = vec![0.0, self.period];
        breaks.extend(self.scanned_breaks());
        breaks.extend(self.breaks_of_curves());
        breaks.sort_by(f64::total_cmp);

        let stride = breaks.len() / PROBES + 1;
        breaks
            .windows(2)
            .filter(|ends| ends[1] - ends[0] > NARROWEST_STRETCH)
            .step_by(stride)
            .map(|ends| ends[0] + PROBE_OFFSET * (ends[1] - ends[0]))
            .collect()
    }
}
