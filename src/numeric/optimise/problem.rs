//! What is minimised, and which of two points is the better.

use std::ops::Range;

use super::space::Axis;

/// A value below this is taken as 0, and is left out when a typical size is found.
const NIL: f64 = 1e-300;
/// Slacks of these sizes need no scaling. Most are such, since a slack is a share of its limit
/// unless that limit is 0.
const ORDINARY_SLACKS: Range<f64> = 1e-1..1e1;
/// A slack that is mostly below this is noise, which scaling would blow up.
const FAINT_SLACK: f64 = 1e-8;
/// A violation up to this is only rounding, so the point passes safely.
const ROUNDING: f64 = 1e-14;

/// The function that is minimised. It gives `None` where it cannot be evaluated.
pub type Function<'a> = dyn Fn(&[f64]) -> Option<Trial> + Sync + 'a;

/// The outcome at one point.
#[derive(Debug, Clone)]
pub struct Trial {
    pub objective: f64,
    /// Each is at least 0 where its constraint holds.
    pub slacks: Vec<f64>,
    /// Whether all constraints hold, by the caller's own judgement.
    pub passed: bool,
}

#[derive(Debug, Clone)]
pub struct Candidate {
    pub point: Vec<f64>,
    pub trial: Trial,
}

impl Candidate {
    /// Tries a point.
    pub(super) fn at(point: Vec<f64>, function: &Function) -> Option<Self> {
        let trial = function(&point)?;
        Some(Self { point, trial })
    }
}

/// The lower rank is the better, and the fields count in their order. So passing safely comes
/// first, then passing within the caller's tolerance, then nearness to passing.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Rank {
    pub fails: bool,
    pub violation: f64,
    pub objective: f64,
}

pub struct Problem<'a> {
    pub axes: &'a [Axis],
    pub function: &'a Function<'a>,
    /// Typical sizes, which bring the objective and each slack to the order of 1.
    objective_scale: f64,
    pub slack_scales: Vec<f64>,
}

impl<'a> Problem<'a> {
    /// Takes the typical sizes from a sample. Nothing, if that is empty.
    pub fn new(axes: &'a [Axis], function: &'a Function<'a>, sample: &[Candidate]) -> Option<Self> {
        let trials = || sample.iter().map(|candidate| &candidate.trial);
        let constraint_count = trials().map(|trial| trial.slacks.len()).max()?;

        let mut slack_scales = Vec::with_capacity(constraint_count);
        for constraint in 0..constraint_count {
            let slacks = trials().filter_map(|trial| trial.slacks.get(constraint));
            let size = typical_size(slacks.copied());
            let needs_scaling = !ORDINARY_SLACKS.contains(&size) && size > FAINT_SLACK;
            slack_scales.push(if needs_scaling { size } else { 1.0 });
        }

        Some(Self {
            axes,
            function,
            objective_scale: typical_size(trials().map(|trial| trial.objective)),
            slack_scales,
        })
    }

    pub fn is_whole(&self, axis: usize) -> bool {
        self.axes[axis].is_whole()
    }

    pub fn is_pure_grid(&self) -> bool {
        self.axes.iter().all(|axis| axis.is_whole())
    }

    pub fn scaled_objective(&self, trial: &Trial) -> f64 {
        trial.objective / self.objective_scale
    }

    /// By how much the constraints fail, all together. Only large slacks are scaled for this.
    pub fn violation(&self, trial: &Trial) -> f64 {
        let shortfall = |(slack, scale): (&f64, &f64)| (-slack / scale.max(1.0)).max(0.0);
        let slacks = trial.slacks.iter().zip(&self.slack_scales);
        slacks.map(shortfall).sum()
    }

    pub fn rank(&self, trial: &Trial) -> Rank {
        let violation = self.violation(trial);
        let passes_safely = trial.passed && violation <= ROUNDING;
        Rank {
            fails: !trial.passed,
            violation: if passes_safely { 0.0 } else { violation },
            objective: trial.objective,
        }
    }

    pub fn is_better(&self, trial: &Trial, than: &Trial) -> bool {
        self.rank(trial) < self.rank(than)
    }

    /// Replaces `best` by `rival`, if that is better.
    pub fn keep_better(&self, best: &mut Candidate, rival: Candidate) {
        if self.is_better(&rival.trial, &best.trial) {
            *best = rival;
        }
    }
}

/// The median of the magnitudes that are not 0, or 1 if there are none.
fn typical_size(values: impl Iterator<Item = f64>) -> f64 {
    let mut sizes: Vec<f64> = values.map(f64::abs).filter(|&size| size > NIL).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() / 2).copied().unwrap_or(1.0)
}
