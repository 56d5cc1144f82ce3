//! From a `linkage` block to its motion. Each curve is sampled when it is first asked for.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::curves::Curves;
use super::declaration::LinkageBlock;
use super::mechanics::follow::follow;
use super::mechanics::groups;
use super::mechanics::kinematics::Kinematics;
use super::outputs::{Key, Wanted};
use super::parts::Parts;
use super::{faults, read};
use crate::diagnostic::Fallible;
use crate::eval::Reading;
use crate::machines::checks::cycle;

pub struct Linkage {
    pub curves: Curves,
    /// The outputs that have been read.
    readings: Mutex<BTreeMap<Key, Reading>>,
}

pub fn kinematics(parts: &Parts) -> Fallible<Kinematics> {
    let mechanism = read::mechanism(parts)?;
    let groups = groups::split(&mechanism)
        .map_err(|fault| faults::of_structure(&fault, &mechanism, parts))?;
    follow(mechanism, groups).map_err(|group| faults::of_motion(&group, parts).into())
}

impl Linkage {
    pub fn new(block: LinkageBlock, kinematics: Kinematics) -> Fallible<Self> {
        let period = cycle(&block, kinematics.period, kinematics.mechanism.loads())?;
        Ok(Self {
            curves: Curves::new(kinematics, period),
            readings: Mutex::default(),
        })
    }

    pub fn kinematics(&self) -> &Kinematics {
        &self.curves.kinematics
    }

    /// Computes an output, unless it has been read before.
    pub fn reading(&self, wanted: Wanted) -> Reading {
        if let Some(reading) = self.readings().get(&wanted.key()) {
            return reading.clone();
        }

        // Sampling is slow, so it runs without the lock.
        let reading = wanted.compute(&self.curves);
        self.readings().insert(wanted.key(), reading.clone());
        reading
    }

    fn readings(&self) -> MutexGuard<'_, BTreeMap<Key, Reading>> {
        self.readings.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
