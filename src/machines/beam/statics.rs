//! A beam in one plane, integrated exactly from station to station.

use nalgebra::{DMatrix, DVector, Dyn, LU};

use crate::numeric::polynomial;

#[derive(Debug, Clone, Copy)]
pub struct Support {
    pub at: f64,
    pub is_clamped: bool,
}

/// A force is positive along the deflection, and a couple where it raises the slope.
#[derive(Debug, Clone, Copy)]
pub enum Action {
    Force(f64),
    Couple(f64),
    /// A force per length between two places.
    Spread(f64, f64),
}

/// A beam whose every support, step and load lies at a station.
pub struct Plane {
    pub stations: Vec<f64>,
    /// Between each station and the next: the largest second moment over the one there.
    flexibility: Vec<f64>,
    /// The reactions that are sought: a force at each support, then a couple at each clamped one.
    unknowns: Vec<Action>,
    factors: LU<f64, Dyn, Dyn>,
}

/// Between two stations, in powers of the distance from the first.
#[derive(Debug, Clone, Copy, Default)]
pub struct Field {
    pub moment: [f64; 3],
    /// For a bending stiffness of 1 in the stiffest section.
    pub deflection: [f64; 5],
}

pub struct Response {
    pub fields: Vec<Field>,
    /// In the order of the unknowns.
    pub reactions: Vec<f64>,
}

/// The shear force, the moment, the slope and the deflection just past a station.
type Cut = [f64; 4];

impl Plane {
    /// `second_moment` gives that of the section at a place, in any unit.
    pub fn new(
        stations: Vec<f64>,
        supports: &[Support],
        second_moment: impl Fn(f64) -> f64,
    ) -> Self {
        let moments: Vec<f64> = stations
            .windows(2)
            .map(|ends| second_moment(ends[0].midpoint(ends[1])))
            .collect();
        let largest = crate::numeric::peak(moments.iter().copied());
        let couples = supports
            .iter()
            .filter(|support| support.is_clamped)
            .map(|support| Action::Couple(support.at));
        let unknowns: Vec<Action> = supports
            .iter()
            .map(|support| Action::Force(support.at))
            .chain(couples)
            .collect();
        let flexibility = moments.iter().map(|moment| largest / moment).collect();
        let mut plane = Self {
            stations,
            flexibility,
            unknowns,
            factors: DMatrix::zeros(0, 0).lu(),
        };
        let reactions = plane
            .unknowns
            .iter()
            .map(|&action| plane.conditions(&[(action, 1.0)], [0.0; 2]));
        let columns: Vec<DVector<f64>> = reactions
            .chain([[1.0, 0.0], [0.0, 1.0]].map(|start| plane.conditions(&[], start)))
            .collect();
        plane.factors = DMatrix::from_columns(&columns).lu();
        plane
    }

    pub fn station(&self, at: f64) -> usize {
        let after = self
            .stations
            .partition_point(|&station| station < at)
            .clamp(1, self.stations.len() - 1);
        if at - self.stations[after - 1] <= self.stations[after] - at {
            after - 1
        } else {
            after
        }
    }

    /// Integrates from the left end, where `start` is the slope and the deflection.
    fn march(&self, actions: &[(Action, f64)], start: [f64; 2]) -> (Vec<Field>, Vec<Cut>) {
        // At each station: the force, the couple, and the change of the force per length.
        let mut steps = vec![[0.0; 3]; self.stations.len()];
        for &(action, size) in actions {
            match action {
                Action::Force(at) => steps[self.station(at)][0] += size,
                Action::Couple(at) => steps[self.station(at)][1] += size,
                Action::Spread(from, to) => [(from, size), (to, -size)]
                    .into_iter()
                    .for_each(|(at, change)| steps[self.station(at)][2] += change),
            }
        }
        let ([mut shear, mut moment, mut spread], [mut slope, mut deflection]) = ([0.0; 3], start);
        let (mut fields, mut cuts) = (Vec::new(), Vec::new());
        for (index, [force, couple, change]) in steps.into_iter().enumerate() {
            (shear, moment, spread) = (shear + force, moment - couple, spread + change);
            cuts.push([shear, moment, slope, deflection]);
            let Some(&soft) = self.flexibility.get(index) else {
                break;
            };
            let field = Field {
                moment: [moment, shear, spread / 2.0],
                deflection: [
                    deflection,
                    slope,
                    soft * moment / 2.0,
                    soft * shear / 6.0,
                    soft * spread / 24.0,
                ],
            };
            let width = self.stations[index + 1] - self.stations[index];
            (shear, moment) = (
                polynomial::slope(&field.moment, width),
                polynomial::value(&field.moment, width),
            );
            (slope, deflection) = (
                polynomial::slope(&field.deflection, width),
                polynomial::value(&field.deflection, width),
            );
            fields.push(field);
        }
        (fields, cuts)
    }

    /// What must be 0: the motion at each support, and the shear force and the moment past the right end.
    fn conditions(&self, actions: &[(Action, f64)], start: [f64; 2]) -> DVector<f64> {
        let (_, cuts) = self.march(actions, start);
        let motion = |&action: &Action| match action {
            Action::Couple(at) => cuts[self.station(at)][2],
            Action::Force(at) | Action::Spread(at, _) => cuts[self.station(at)][3],
        };
        DVector::from_vec(
            self.unknowns
                .iter()
                .map(motion)
                .chain(cuts[cuts.len() - 1][..2].iter().copied())
                .collect(),
        )
    }

    pub fn respond(&self, loads: &[(Action, f64)]) -> Response {
        let count = self.unknowns.len();
        let mut solution = DVector::zeros(count + 2);
        let all = |solution: &DVector<f64>| {
            loads
                .iter()
                .copied()
                .chain(self.unknowns.iter().copied().zip(solution.iter().copied()))
                .collect::<Vec<_>>()
        };
        // The second round wins back the digits that many supports cost.
        for _ in 0..2 {
            let misfit = self.conditions(&all(&solution), [solution[count], solution[count + 1]]);
            solution -= self
                .factors
                .solve(&misfit)
                .unwrap_or_else(|| misfit * f64::NAN);
        }
        Response {
            fields: self
                .march(&all(&solution), [solution[count], solution[count + 1]])
                .0,
            reactions: solution.as_slice()[..count].into(),
        }
    }
}

/// The places in rising order, with those that only rounding tells apart merged.
pub fn stations(length: f64, places: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut stations: Vec<f64> = places
        .into_iter()
        .map(|place| place.min(length))
        .chain([0.0, length])
        .collect();
    stations.sort_by(f64::total_cmp);
    stations.dedup_by(|a, b| *a - *b <= 1e-9 * length);
    stations
}
