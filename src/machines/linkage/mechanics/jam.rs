//! The crank angles that a mechanism cannot reach.

use std::f64::consts::TAU;

use super::fault::{Jam, MotionFault};
use crate::numeric::roots::{root, summit};
use crate::numeric::spaced;

/// A margin this close to 0 is a change point, and no fault.
pub const TOUCH: f64 = 1e-11;

/// Crank angles in one turn at which the margin is looked at.
const SCAN: f64 = 720.0;
/// The steps of the search for the widest margin.
const SUMMIT_STEPS: usize = 30;

/// For a group whose margin is negative where it does not close, as it is at the angle `stuck`.
pub fn of_margin(mut margin_at: impl FnMut(f64) -> f64, period: f64, stuck: f64) -> MotionFault {
    // The room is negative just where the group does not close.
    let mut room = |angle: f64| {
        let room = margin_at(angle) + TOUCH;
        if room.is_nan() { -1.0 } else { room }
    };
    let count = (SCAN * period / TAU) as usize;
    let mut angles: Vec<f64> = spaced(stuck, stuck + period, count).collect();

    // What little room there is may lie between two of those angles.
    let rooms: Vec<f64> = angles.iter().map(|&angle| room(angle)).collect();
    let best = (1..count)
        .max_by(|&a, &b| rooms[a].total_cmp(&rooms[b]))
        .unwrap_or(1);
    angles[best] = summit(&mut room, angles[best - 1], angles[best + 1], SUMMIT_STEPS).x;

    let mut edges = Vec::new();
    for ends in angles.windows(2) {
        if (room(ends[0]) < 0.0) != (room(ends[1]) < 0.0) {
            edges.push(root(&mut room, ends[0], ends[1]).rem_euclid(period));
        }
    }
    if edges.len() < 2 {
        return MotionFault::Unassembled;
    }

    // The scan began inside a jam, so its last edge is where that one starts.
    edges.rotate_right(1);
    let jam_between = |ends: &[f64]| Jam {
        from: ends[0],
        to: ends[1],
    };
    let mut jams: Vec<Jam> = edges.chunks_exact(2).map(jam_between).collect();
    jams.sort_by(|a, b| a.from.total_cmp(&b.from));
    MotionFault::Locked(jams)
}

/// For a group that lets the crank turn back to `behind` and on to `ahead`, and so jams it at all
/// other angles. If the two are a period or more apart, it jams only at `ahead`.
pub fn outside(behind: f64, ahead: f64, period: f64) -> MotionFault {
    let is_rocking = ahead - behind < period;
    let end = if is_rocking { behind } else { ahead };
    MotionFault::Locked(vec![Jam {
        from: ahead.rem_euclid(period),
        to: end.rem_euclid(period),
    }])
}
