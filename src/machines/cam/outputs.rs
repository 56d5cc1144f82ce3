//! The outputs of a solved cam, and why some have no value.

use super::declaration::{CamBlock, CamOutput, SegmentOutput};
use super::disc::{Disc, Side};
use super::dynamics::UNBALANCE_FORCE;
use super::lift::Derivative;
use super::programme::{Programme, SMALLEST_JUMP, Seam};
use super::solve::{Body, Cam};
use crate::drawing::degrees;
use crate::eval::Reading;
use crate::phrase::phrase;

/// An output of the cam itself or of its conjugate.
pub fn of_disc(cam: &Cam, block: CamBlock, side: Side, output: CamOutput) -> Reading {
    let programme = &cam.programme;
    let disc = cam.disc(side);
    let body = || cam.body(block, disc);
    let unbalance =
        |body: Body| UNBALANCE_FORCE.of([body.mass, body.eccentricity, cam.dynamics.speed]);

    match output {
        CamOutput::Lift => Reading::Curve(cam.motion_curve(Derivative::Lift)),
        CamOutput::Velocity => Reading::Curve(cam.motion_curve(Derivative::Velocity)),
        CamOutput::Acceleration => Reading::Curve(cam.motion_curve(Derivative::Acceleration)),
        CamOutput::Jerk => Reading::Curve(cam.motion_curve(Derivative::Jerk)),
        CamOutput::PitchRadius => Reading::Curve(cam.pitch_radius(disc)),
        CamOutput::PressureAngle => Reading::Curve(cam.pressure_angle(disc)),
        CamOutput::ContactForce => cam.contact_force(disc).into(),
        CamOutput::ContactStress => match cam.contact_stress(block, disc) {
            Ok(stress) => Reading::Curve(stress),
            Err(absence) => absence,
        },
        CamOutput::LoadTorque => Reading::Curve(cam.load_torque()),
        CamOutput::DriveTorque => Reading::Curve(cam.drive_torque()),
        CamOutput::ReducedInertia => Reading::Curve(cam.reduced_inertia()),
        CamOutput::BaseRadius => disc.base_radius.into(),
        CamOutput::MaxPressureAngle => disc.max_pressure_angle(programme).value.into(),
        CamOutput::MinCurvatureRadius => match disc.first_edge(programme) {
            Some(_) => Reading::Number(0.0),
            None => disc.sharpest(programme).value.into(),
        },
        CamOutput::MinHollowRadius => match disc.tightest_hollow(programme) {
            Some(hollow) => hollow.value.into(),
            None => Reading::Absent("its profile is convex".into()),
        },
        CamOutput::MinContactForce => unless_struck(cam, || cam.contact_force(disc).min().into()),
        CamOutput::MaxContactForce => unless_struck(cam, || cam.contact_force(disc).max().into()),
        CamOutput::SeparationSpeed => separation_speed(cam),
        CamOutput::MaxContactStress => max_contact_stress(cam, block, disc),
        CamOutput::FaceWidth if disc.follower.is_flat() => disc.face_width(programme).into(),
        CamOutput::FaceWidth => Reading::Needs("`flat = true` in the follower".into()),
        CamOutput::Mass => body().map(|body| body.mass).into(),
        CamOutput::Inertia => body().map(|body| body.inertia).into(),
        CamOutput::Eccentricity => body().map(|body| body.eccentricity).into(),
        CamOutput::Unbalance => body().map(unbalance).into(),
    }
}

/// The reading of a peak of the forces, unless a jump in velocity leaves them without bound.
fn unless_struck(cam: &Cam, peak: impl FnOnce() -> Reading) -> Reading {
    match cam.first_blow() {
        Some(angle) => Reading::Absent(phrase!(
            "the velocity jumps at {angle}, so the force has no bound",
            angle = degrees(angle)
        )),
        None => peak(),
    }
}

fn separation_speed(cam: &Cam) -> Reading {
    if cam.has_conjugate() {
        return Reading::Absent("a conjugate pair holds its follower at any speed".into());
    }
    unless_struck(cam, || {
        match cam.dynamics.separation_speed(&cam.programme) {
            Some(speed) => speed.into(),
            None => Reading::Absent("the follower stays on at any speed".into()),
        }
    })
}

fn max_contact_stress(cam: &Cam, block: CamBlock, disc: &Disc) -> Reading {
    if let Some(edge) = disc.first_edge(&cam.programme) {
        let reason = phrase!(
            "the profile has a sharp edge at {angle}",
            angle = degrees(edge)
        );
        return Reading::Absent(reason);
    }
    unless_struck(cam, || {
        cam.contact_stress(block, disc)
            .map(|stress| stress.max())
            .into()
    })
}

/// An output of the segment with this index.
pub fn of_segment(cam: &Cam, index: usize, output: SegmentOutput) -> Reading {
    let programme = &cam.programme;
    match output {
        SegmentOutput::Coefficients => match programme.segments[index].coefficients() {
            Some(coefficients) => Reading::List(coefficients),
            None => Reading::Needs("a polynomial law and a stroke".into()),
        },
        SegmentOutput::PeakVelocity => peak_in_segment(cam, index, Derivative::Velocity).into(),
        SegmentOutput::PeakAcceleration => match impact_of_segment(programme, index) {
            Some(seam) => Reading::Absent(phrase!(
                "the velocity jumps at {angle}, so the acceleration has no bound",
                angle = degrees(seam.angle)
            )),
            None => peak_in_segment(cam, index, Derivative::Acceleration).into(),
        },
    }
}

/// The largest magnitude of a derivative by time.
fn peak_in_segment(cam: &Cam, index: usize, derivative: Derivative) -> f64 {
    let peak = cam
        .programme
        .greatest_in_segment(index, |_, lift| lift.get(derivative).abs());
    peak.value * derivative.time_factor(cam.dynamics.speed)
}

/// A jump in velocity at either end of a segment, if the segment moves there. So the jump from a
/// dwell into a `linear` rise belongs to the rise alone.
fn impact_of_segment(programme: &Programme, index: usize) -> Option<Seam> {
    let next_index = (index + 1) % programme.segments.len();
    programme.jumps(Derivative::Velocity).find(|seam| {
        let before = seam.before.velocity.abs();
        let after = seam.after.velocity.abs();
        let starts_in_motion = seam.segment == index && after > SMALLEST_JUMP * before;
        let ends_in_motion = seam.segment == next_index && before > SMALLEST_JUMP * after;
        starts_in_motion || ends_in_motion
    })
}
