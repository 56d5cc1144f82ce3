//! The periodic things that a function reads, and how fast it runs through each.

use std::collections::BTreeMap;

use super::subject::Subject;
use super::survey::{SAME_PERIOD, Survey};
use crate::diagnostic::Fallible;
use crate::eval::interpret::trace::{Cycle, Site, Source, Trace};
use crate::eval::provenance::Provenance;

/// The step from which the rate of an angle is taken, where the function does not go on for a
/// whole period.
const SHORT_STEP: f64 = 1e-4;

/// Two rates that differ by less than this share are the same. It allows for the rounding in a
/// short step.
const SAME_RATE: f64 = 1e-7;

/// Something periodic that the function reads, taken over all the probes. In `sin(2 * a)` it is a
/// wave, whose angle runs at the rate 2.
pub struct Reading<'a> {
    key: Key,
    pub cycle: &'a Cycle,
    /// Absent if the angle runs unevenly.
    pub rate: Option<f64>,
    /// Whether it is read at the function's own angle.
    pub is_direct: bool,
    /// Whether it is still read one period later.
    pub goes_on: bool,
}

/// Tells the readings of one call apart, and finds them again in another.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    site: Site,
    /// How often the site came before, since a function may be called twice.
    visit: usize,
}

impl Reading<'_> {
    /// The angle of the function after which it repeats.
    pub fn period(&self) -> Option<f64> {
        Some(self.cycle.period / self.speed()?)
    }

    /// The magnitude of its rate, if it runs evenly and does not stand still.
    fn speed(&self) -> Option<f64> {
        self.rate.filter(|&rate| rate != 0.0).map(f64::abs)
    }

    /// A constant does not count, since it fits any period.
    pub fn is_of_a_curve(&self) -> bool {
        let curve = self.cycle.curve();
        curve.is_some_and(|curve| curve.as_constant().is_none())
    }

    /// Takes in the same reading at another probe.
    fn merge(&mut self, other: &Self) {
        if let (Some(own), Some(other)) = (self.rate, other.rate) {
            let agrees = (other - own).abs() <= SAME_RATE * own.abs();
            self.rate = agrees.then_some(own);
        }
        self.is_direct &= other.is_direct;
    }
}

impl Subject<'_, '_> {
    /// Each periodic thing that the function reads, once.
    pub fn readings<'s>(&mut self, survey: &'s Survey) -> Fallible<Vec<Reading<'s>>> {
        let mut readings: Vec<Reading> = Vec::new();
        for probe in &survey.probes {
            if probe.trace.cycles.is_empty() {
                continue;
            }
            let period_later = self.traced_at(probe.angle + survey.period)?.trace;
            let step_later = self.traced_at(probe.angle + SHORT_STEP)?.trace;

            for (key, cycle) in keyed_cycles(&probe.trace) {
                let long_rate = rate_of(key, cycle, &period_later, survey.period);
                let short_rate = || rate_of(key, cycle, &step_later, SHORT_STEP);

                // Within the period, `mod(a, 360 deg)` equals `a` too. Only its rate differs.
                let keeps_pace = long_rate.is_none_or(|rate| (rate - 1.0).abs() < SAME_PERIOD);
                let is_direct = cycle.angle == probe.angle && keeps_pace;
                let reading = Reading {
                    key,
                    cycle,
                    rate: is_direct.then_some(1.0).or(long_rate).or_else(short_rate),
                    is_direct,
                    goes_on: long_rate.is_some(),
                };

                match readings.iter_mut().find(|known| known.key == key) {
                    Some(known) => known.merge(&reading),
                    None => readings.push(reading),
                }
            }
        }
        Ok(readings)
    }

    /// What the curves that the function reads pass on to it, each geared to the function's own
    /// angle.
    pub fn provenance(&mut self, survey: &Survey) -> Fallible<Provenance> {
        // Finding the rates takes calls, which most functions are spared.
        if survey
            .cycles()
            .all(|cycle| paced_provenance(cycle).is_none())
        {
            return Ok(Provenance::default());
        }

        let geared = |reading: &Reading| {
            let provenance = paced_provenance(reading.cycle)?;
            Some(provenance.geared(1.0 / reading.speed()?))
        };
        let parts: Vec<Provenance> = self.readings(survey)?.iter().filter_map(geared).collect();
        Ok(Provenance::joined(&parts))
    }
}

/// The provenance of the curve that is read here, if it tells of a machine's speed.
fn paced_provenance(cycle: &Cycle) -> Option<&Provenance> {
    match &cycle.source {
        Source::Curve(signal) if !signal.provenance.paces().is_empty() => Some(&signal.provenance),
        _ => None,
    }
}

/// How fast the angle of a cycle runs, if the call that came one stretch later read it too.
fn rate_of(key: Key, cycle: &Cycle, later: &Trace, stretch: f64) -> Option<f64> {
    let (_, later) = keyed_cycles(later).find(|&(other, _)| other == key)?;
    Some((later.angle - cycle.angle) / stretch)
}

fn keyed_cycles(trace: &Trace) -> impl Iterator<Item = (Key, &Cycle)> {
    let mut visits: BTreeMap<Site, usize> = BTreeMap::new();
    trace.cycles.iter().map(move |cycle| {
        let visit = visits.entry(cycle.site).or_default();
        let key = Key {
            site: cycle.site,
            visit: *visit,
        };
        *visit += 1;
        (key, cycle)
    })
}
