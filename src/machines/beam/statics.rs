//! A beam in one plane, integrated exactly from station to station.
//!
//! Every support, step and load lies at a *station*, so between two stations the moment and the
//! deflection are polynomials. Given all forces and how the left end lies, they follow in one march
//! to the right. The unknown reactions and the unknown slope and deflection at the left end enter
//! that linearly, and are fixed by as many conditions: the supports stay in place, and the right
//! end is free.

use nalgebra::{DMatrix, DVector, Dyn, LU};

use crate::numeric::{peak, polynomial};

/// Only rounding tells apart places that lie within this share of the beam's length.
pub const SAME_PLACE: f64 = 1e-9;

/// The conditions are solved a second time for what the first solution misses, which wins back the
/// digits that many supports cost.
const ROUNDS: usize = 2;

#[derive(Debug, Clone, Copy)]
pub struct Support {
    pub at: f64,
    pub is_clamped: bool,
}

/// How and where a load acts. A force is positive along the deflection, and a couple where it
/// raises the slope.
#[derive(Debug, Clone, Copy)]
pub enum Action {
    Force(f64),
    Couple(f64),
    /// A force per length.
    Spread {
        from: f64,
        to: f64,
    },
}

impl Action {
    /// Where it starts and where it ends.
    pub fn ends(self) -> [f64; 2] {
        match self {
            Self::Force(at) | Self::Couple(at) => [at, at],
            Self::Spread { from, to } => [from, to],
        }
    }
}

/// The beam between two stations, in powers of the distance from the first.
#[derive(Debug, Clone, Copy, Default)]
pub struct Segment {
    pub moment: [f64; 3],
    /// For a bending stiffness of 1 in the stiffest section.
    pub deflection: [f64; 5],
}

impl Segment {
    pub fn add_multiple(&mut self, factor: f64, other: &Self) {
        for (sum, term) in self.moment.iter_mut().zip(other.moment) {
            *sum += factor * term;
        }
        for (sum, term) in self.deflection.iter_mut().zip(other.deflection) {
            *sum += factor * term;
        }
    }

    fn cut_at(&self, offset: f64) -> Cut {
        Cut {
            shear: polynomial::slope(&self.moment, offset),
            moment: polynomial::value(&self.moment, offset),
            slope: polynomial::slope(&self.deflection, offset),
            deflection: polynomial::value(&self.deflection, offset),
        }
    }
}

pub struct Response {
    pub segments: Vec<Segment>,
    /// The force at each support, and then the couple at each clamped one.
    pub reactions: Vec<f64>,
}

/// Where among the reactions the couple of a clamped support stands.
pub fn index_of_couple(supports: &[Support], support: usize) -> usize {
    let earlier = supports[..support].iter();
    supports.len() + earlier.filter(|other| other.is_clamped).count()
}

/// The two ends and the places in rising order, with those that only rounding tells apart merged.
pub fn stations(length: f64, places: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut stations: Vec<f64> = places.into_iter().map(|x| x.min(length)).collect();
    stations.extend([0.0, length]);
    stations.sort_by(f64::total_cmp);
    stations.dedup_by(|next, kept| *next - *kept <= SAME_PLACE * length);
    stations
}

/// A beam on its supports, ready to be solved for any loads.
pub struct Statics {
    beam: FreeBeam,
    /// How each of the reactions acts.
    reactions: Vec<Action>,
    /// How each unknown changes each condition. The unknowns are the reactions, and then the slope
    /// and the deflection at the left end.
    influences: LU<f64, Dyn, Dyn>,
}

impl Statics {
    /// `second_moment` gives that of the section at a place, in any unit.
    pub fn new(
        stations: Vec<f64>,
        supports: &[Support],
        second_moment: impl Fn(f64) -> f64,
    ) -> Self {
        let beam = FreeBeam::new(stations, second_moment);

        let clamped = supports.iter().filter(|support| support.is_clamped);
        let forces = supports.iter().map(|support| Action::Force(support.at));
        let couples = clamped.map(|support| Action::Couple(support.at));
        let reactions: Vec<Action> = forces.chain(couples).collect();

        let mut columns = Vec::new();
        for &reaction in &reactions {
            let march = beam.march(&[(reaction, 1.0)], Cut::default());
            columns.push(beam.misfits(&march, &reactions));
        }
        let unit_slope = Cut::free_end(1.0, 0.0);
        let unit_deflection = Cut::free_end(0.0, 1.0);
        for left_end in [unit_slope, unit_deflection] {
            let march = beam.march(&[], left_end);
            columns.push(beam.misfits(&march, &reactions));
        }

        Self {
            beam,
            reactions,
            influences: DMatrix::from_columns(&columns).lu(),
        }
    }

    /// Solves it for some actions, each with its size. Where that fails, all is NaN.
    pub fn respond(&self, loads: &[(Action, f64)]) -> Response {
        let count = self.reactions.len();
        let mut unknowns = DVector::zeros(count + 2);
        for _ in 0..ROUNDS {
            let march = self.march(loads, unknowns.as_slice());
            let misfits = self.beam.misfits(&march, &self.reactions);
            let correction = self.influences.solve(&misfits);
            unknowns -= correction.unwrap_or_else(|| misfits * f64::NAN);
        }

        Response {
            segments: self.march(loads, unknowns.as_slice()).segments,
            reactions: unknowns.as_slice()[..count].to_vec(),
        }
    }

    /// The deflection at a place that is one of the stations.
    pub fn deflection(&self, response: &Response, at: f64) -> f64 {
        // The right end starts no segment.
        let index = self.beam.station(at).min(response.segments.len() - 1);
        let offset = at - self.beam.stations[index];
        polynomial::value(&response.segments[index].deflection, offset)
    }

    /// Integrates with the loads and with these values of the unknowns.
    fn march(&self, loads: &[(Action, f64)], unknowns: &[f64]) -> March {
        let count = self.reactions.len();
        let (sizes, slope, deflection) = (&unknowns[..count], unknowns[count], unknowns[count + 1]);
        let reactions = self.reactions.iter().copied().zip(sizes.iter().copied());
        let actions: Vec<(Action, f64)> = loads.iter().copied().chain(reactions).collect();

        self.beam.march(&actions, Cut::free_end(slope, deflection))
    }
}

/// The state of the beam at one place.
#[derive(Clone, Copy, Default)]
struct Cut {
    shear: f64,
    moment: f64,
    slope: f64,
    deflection: f64,
}

impl Cut {
    fn free_end(slope: f64, deflection: f64) -> Self {
        Self {
            slope,
            deflection,
            ..Self::default()
        }
    }
}

/// All that acts at one station.
#[derive(Clone, Copy, Default)]
struct Applied {
    force: f64,
    couple: f64,
    /// By how much the force per length changes there.
    spread: f64,
}

/// The beam as it is integrated from its left end to its right.
struct March {
    segments: Vec<Segment>,
    /// Just past each station.
    cuts: Vec<Cut>,
}

/// The beam without its supports.
struct FreeBeam {
    stations: Vec<f64>,
    /// Of each segment: the largest second moment over its own.
    flexibilities: Vec<f64>,
}

impl FreeBeam {
    fn new(stations: Vec<f64>, second_moment: impl Fn(f64) -> f64) -> Self {
        let middles = stations.windows(2).map(|ends| ends[0].midpoint(ends[1]));
        let moments: Vec<f64> = middles.map(second_moment).collect();
        let largest = peak(moments.iter().copied());
        Self {
            stations,
            flexibilities: moments.iter().map(|moment| largest / moment).collect(),
        }
    }

    /// Which station is nearest to a place.
    fn station(&self, at: f64) -> usize {
        let passed = self.stations.partition_point(|&station| station < at);
        let after = passed.clamp(1, self.stations.len() - 1);
        let before = after - 1;
        if at - self.stations[before] <= self.stations[after] - at {
            before
        } else {
            after
        }
    }

    fn by_station(&self, actions: &[(Action, f64)]) -> Vec<Applied> {
        let mut applied = vec![Applied::default(); self.stations.len()];
        for &(action, size) in actions {
            match action {
                Action::Force(at) => applied[self.station(at)].force += size,
                Action::Couple(at) => applied[self.station(at)].couple += size,
                Action::Spread { from, to } => {
                    applied[self.station(from)].spread += size;
                    applied[self.station(to)].spread -= size;
                }
            }
        }
        applied
    }

    /// Integrates from the left end to the right.
    fn march(&self, actions: &[(Action, f64)], left_end: Cut) -> March {
        let mut segments = Vec::with_capacity(self.flexibilities.len());
        let mut cuts = Vec::with_capacity(self.stations.len());
        let mut cut = left_end;
        let mut spread = 0.0;
        for (index, applied) in self.by_station(actions).into_iter().enumerate() {
            cut.shear += applied.force;
            cut.moment -= applied.couple;
            spread += applied.spread;
            cuts.push(cut);

            // The right end starts no segment.
            let Some(&flexibility) = self.flexibilities.get(index) else {
                break;
            };

            // The spread load integrates twice to the moment, and that twice to the deflection.
            let segment = Segment {
                moment: [cut.moment, cut.shear, spread / 2.0],
                deflection: [
                    cut.deflection,
                    cut.slope,
                    flexibility * cut.moment / 2.0,
                    flexibility * cut.shear / 6.0,
                    flexibility * spread / 24.0,
                ],
            };
            cut = segment.cut_at(self.stations[index + 1] - self.stations[index]);
            segments.push(segment);
        }
        March { segments, cuts }
    }

    /// What must be 0: the motion that each reaction prevents, and then the shear force and the
    /// moment past the right end.
    fn misfits(&self, march: &March, reactions: &[Action]) -> DVector<f64> {
        let cut_at = |at: f64| march.cuts[self.station(at)];
        let motion = |reaction: &Action| match *reaction {
            Action::Couple(at) => cut_at(at).slope,
            Action::Force(at) | Action::Spread { from: at, .. } => cut_at(at).deflection,
        };

        let right_end = march.cuts[march.cuts.len() - 1];
        let mut misfits: Vec<f64> = reactions.iter().map(motion).collect();
        misfits.extend([right_end.shear, right_end.moment]);
        DVector::from_vec(misfits)
    }
}
