//! Follows a dyad through the cycle: where it jams or changes its assembly, and how it starts.

use std::f64::consts::TAU;

use super::dyad::{Assembly, Dyad};
use super::fault::{Jam, MotionFault};
use super::groups::Method;
use super::jam::{self, TOUCH};
use super::kinematics::{Course, Kinematics, LONGEST_PERIOD, Meeting};
use super::mechanism::{Seat, State};
use crate::numeric::roots::{Sample, summit};

/// Crank angles in one turn at which the margin is looked at, for a dyad right after the crank.
const SCAN: usize = 90;
/// A later one may be driven by a group that moves abruptly, so it is looked at more closely.
const CLOSE_SCAN: usize = 8 * SCAN;

/// A dip below this margin is searched, however flat it is. That takes in all near misses.
const LOW_MARGIN: f64 = 1e-3;
/// The steps of the search for the bottom of a dip.
const DIP_STEPS: usize = 40;
/// The margin at one degree from a dead position.
const NEAR_MISS: f64 = 3e-4;
/// The bottom of a dip is found only to this angle, so a change point this close to 0 lies at 0.
const AT_THE_START: f64 = 1e-6;

/// Lengths and speeds that differ by less than this share count as the same.
const SAME: f64 = 1e-6;
/// Where the two assemblies are compared in motion. They avoid the quarter turns, at which change
/// points tend to lie.
const PROBED_ANGLES: [f64; 3] = [0.5, 1.5, 2.5];

/// Adds the course of the next group, with its change points.
pub fn add(kinematics: &mut Kinematics, group: usize, dyad: Dyad) -> Result<(), MotionFault> {
    let Dips { flips, near_misses } = scan(kinematics, group, dyad)?;

    // Crossed guides have only one assembly, and none where they are parallel.
    let has_two_assemblies = !matches!(dyad, Dyad::Crossed { .. });
    if !has_two_assemblies && !flips.is_empty() {
        let jams = flips.iter().map(|&at| Jam { from: at, to: at });
        return Err(MotionFault::Locked(jams.collect()));
    }

    let meeting = |&angle: &f64| Meeting { angle, group };
    let near_misses = near_misses.iter().map(meeting);
    kinematics.near_misses.extend(near_misses);
    kinematics.change_points.extend(flips.iter().map(meeting));

    // After an odd count of flips it is in its other assembly, and needs another period to return.
    let mut course = Course::new(kinematics.period);
    course.flips.extend(&flips);
    if flips.len() % 2 == 1 {
        let later_flips = flips.iter().map(|flip| flip + kinematics.period);
        course.flips.extend(later_flips);
        course.period *= 2.0;
        kinematics.repeat_until(course.period);
    }
    if course.period > LONGEST_PERIOD {
        return Err(MotionFault::Aperiodic);
    }

    kinematics.courses.push(course);
    if has_two_assemblies {
        kinematics.courses[group].assembly = meant_assembly(kinematics, group)?;
    }
    Ok(())
}

/// The crank angles at which a dyad's margin falls to 0 or close to it.
#[derive(Default)]
struct Dips {
    /// The change points, where it touches 0 and the dyad passes into its other assembly. Rising.
    flips: Vec<f64>,
    /// Where it comes within a degree of a dead position.
    near_misses: Vec<f64>,
}

/// Looks at the margin over one period of the earlier groups, and fails where it is negative.
fn scan(kinematics: &Kinematics, group: usize, dyad: Dyad) -> Result<Dips, MotionFault> {
    let period = kinematics.period;
    let mut state = kinematics.mechanism.blank_state();
    let mut margin_at = |angle: f64| {
        kinematics.place(angle, &mut state);
        dyad.margin(&kinematics.mechanism, &state)
    };

    let is_right_after_the_crank = matches!(kinematics.groups[group - 1].method, Method::Crank);
    let count_in_a_turn = if is_right_after_the_crank {
        SCAN
    } else {
        CLOSE_SCAN
    };
    let count = (period / TAU).round() as usize * count_in_a_turn;
    let step = period / count as f64;
    let angles = (0..count).map(|index| index as f64 * step);
    let margins: Vec<f64> = angles.clone().map(&mut margin_at).collect();

    let is_degenerate = |margin: &f64| margin.is_nan() || margin.abs() <= TOUCH;
    if margins.iter().all(is_degenerate) {
        return Err(MotionFault::Unassembled);
    }
    if margins[0] < -TOUCH || !margins[0].is_finite() {
        return Err(jam::of_margin(margin_at, period, 0.0));
    }

    let mut dips = Dips::default();
    for (index, angle) in angles.enumerate() {
        let is_dip = is_deep_dip(&margins, index);
        let (lowest_at, lowest) = if is_dip {
            let depth = |angle: f64| -margin_at(angle);
            let Sample { x, y } = summit(depth, angle - step, angle + step, DIP_STEPS);
            (x, -y)
        } else {
            (angle, margins[index])
        };

        let wrapped = lowest_at.rem_euclid(period);
        if lowest < -TOUCH {
            return Err(jam::of_margin(margin_at, period, wrapped));
        } else if is_dip && lowest <= TOUCH {
            let is_at_the_start = lowest_at.abs() < AT_THE_START;
            dips.flips.push(if is_at_the_start { 0.0 } else { wrapped });
        } else if is_dip && lowest < NEAR_MISS {
            dips.near_misses.push(wrapped);
        }
    }
    dips.flips.sort_by(f64::total_cmp);
    Ok(dips)
}

/// Whether a sample is a minimum that bends so sharply that it may reach 0 between its neighbours.
fn is_deep_dip(margins: &[f64], index: usize) -> bool {
    let count = margins.len();
    let before = margins[(index + count - 1) % count];
    let here = margins[index];
    let after = margins[(index + 1) % count];

    let bend = before + after - 2.0 * here;
    here < before && here <= after && here < 2.0 * bend + LOW_MARGIN
}

/// The assembly that starts nearest to the joints' rough places. If both start at the same place,
/// as a flat parallelogram and its crossed form do, the one that moves more evenly is meant.
fn meant_assembly(kinematics: &mut Kinematics, group: usize) -> Result<Assembly, MotionFault> {
    let starts = in_both_assemblies(kinematics, group, |kinematics| kinematics.state(0.0));

    let size = kinematics.mechanism.size();
    let is_apart = |seat: &Seat| {
        let [positive, negative] = starts.each_ref().map(|start| start.position(seat.node));
        (positive - negative).norm() > SAME * size
    };
    let starts_at_a_flip = kinematics.courses[group].flips.first() == Some(&0.0);
    let start_alike = starts_at_a_flip && !kinematics.groups[group].seats.iter().any(is_apart);

    let [positive, negative] = if start_alike {
        in_both_assemblies(kinematics, group, |kinematics| {
            unevenness(kinematics, group)
        })
    } else {
        let distance = |start: State| distance_from_rough_places(kinematics, group, &start);
        let [positive, negative] = starts.map(distance);
        if (positive - negative).abs() <= SAME * positive {
            return Err(MotionFault::Ambiguous);
        }
        [positive, negative]
    };

    if positive <= negative {
        Ok(Assembly::Positive)
    } else {
        Ok(Assembly::Negative)
    }
}

/// For the positive assembly, and then for the negative one.
fn in_both_assemblies<T>(
    kinematics: &mut Kinematics,
    group: usize,
    measure: impl Fn(&Kinematics) -> T,
) -> [T; 2] {
    [Assembly::Positive, Assembly::Negative].map(|assembly| {
        kinematics.courses[group].assembly = assembly;
        measure(kinematics)
    })
}

/// Summed over those of the group's joints that have one.
fn distance_from_rough_places(kinematics: &Kinematics, group: usize, state: &State) -> f64 {
    let distance = |seat: &Seat| {
        let near = kinematics.mechanism.nodes[seat.node].near()?;
        Some((state.position(seat.node) - near).norm())
    };
    let seats = &kinematics.groups[group].seats;
    seats.iter().filter_map(distance).sum()
}

/// How unevenly a group's links turn.
fn unevenness(kinematics: &Kinematics, group: usize) -> f64 {
    let group = &kinematics.groups[group];
    let states = PROBED_ANGLES.map(|angle| kinematics.state(angle));

    // An assembly in which one of its joints stands still is never the one that is meant.
    let standstill = SAME * kinematics.mechanism.size();
    let stands_still = |seat: &Seat| {
        let mut velocities = states.iter().map(|state| state.nodes[seat.node].velocity);
        velocities.all(|velocity| velocity.norm() < standstill)
    };
    if group.seats.iter().any(stands_still) {
        return f64::INFINITY;
    }

    let mut unevenness = 0.0;
    for state in &states {
        for &link in &group.members.links {
            unevenness += state.links[link].spin.acceleration.abs();
        }
    }
    unevenness
}
